//! Running out of memory is exit 2 with a message, wherever it happens.

use std::process::Command;

use crate::support::Folder;

/// Runs with ever more address space, from too little until it is enough. Gives the refusals.
fn refusals(graph: &str, arguments: &str) -> Vec<String> {
    let (folder, mut refusals) = (Folder::with(&[("g.ron", graph)]), Vec::new());
    let finish = |mebibytes: usize, arguments: &str| {
        let script = format!("ulimit -v {}; exec \"$0\" {arguments} --threads 1", mebibytes << 10);
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_texgraph")]).current_dir(folder.path(""));
        // A second arena would take 64 MiB of address space at a stroke.
        shell.env("MALLOC_ARENA_MAX", "1").output().unwrap()
    };
    // The program itself must fit.
    let mut limits = (16..400).step_by(3);
    limits.find(|&limit| finish(limit, "render g.ron --size 2 -o -").status.success());
    for limit in limits {
        let output = finish(limit, arguments);
        if output.status.success() {
            return refusals;
        }
        let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
        let is_refusal = output.status.code() == Some(2) && stderr.contains("not enough memory");
        assert!(is_refusal, "{arguments} in {limit} MiB: {}: {stderr}", output.status);
        assert_eq!(folder.list(""), ["g.ron"], "{arguments} in {limit} MiB");
        refusals.push(stderr);
    }
    panic!("{arguments} never fits");
}

#[test]
fn encoders_name_the_file_that_they_have_no_room_for() {
    let graph = r##"Opacity(input: "#c84", amount: Expr(code: "x < 0.5"))"##;
    for out in [
        "a.gif",
        "a.webp",
        "a.apng",
        "a.gif --frames 2",
        "a.dds --alpha-cutoff 0.5 --bc 3",
        "a.png --pad",
    ] {
        let refusals = refusals(graph, &format!("render g.ron --size 900 -o {out}"));
        assert!(refusals.iter().any(|it| it.contains("cannot write a.")), "{out}: {refusals:?}");
    }
}

#[test]
fn meshes_previews_and_nodes_end_in_a_message_too() {
    let adaptive = refusals("White", "mesh g.ron --size 300 --max-error 0 -o a.glb");
    assert!(adaptive.iter().any(|it| it.contains("an adaptive mesh")), "{adaptive:?}");
    for (graph, arguments) in [
        ("Material(albedo: White, height: White)", "mesh g.ron --size 600 -o a.glb"),
        (
            "Material(albedo: White, height: White)",
            "preview g.ron --size 8 --map-size 500 -o a.png",
        ),
        ("MakeSeamless(input: Ramp)", "render g.ron --size 1500 -o a.png"),
    ] {
        assert!(refusals(graph, arguments).len() > 1, "{arguments}");
    }
}
