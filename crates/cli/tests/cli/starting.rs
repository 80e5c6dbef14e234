//! `new`, `completions`, help, and the flags that commands share.

use std::collections::BTreeSet;

use crate::support::Folder;

#[test]
fn each_starter_is_clean_and_renders() {
    let folder = Folder::with(&[]);
    for kind in ["texture", "material", "terrain"] {
        folder.ok(&format!("new {kind} --kind {kind}"));
        let checked = folder.ok(&format!("check {kind}.ron"));
        assert!(
            checked.stderr.is_empty() && !checked.text().contains("not tile"),
            "{}",
            checked.stderr
        );
        folder.ok(&format!("render {kind}.ron --size 32 -o out/"));
    }
    assert_eq!(folder.list("out").len(), 1 + 5 + 2);
    folder.write("mine.ron", "White");
    folder.refuses("new out/", "is a folder");
    folder.refuses("new mine.ron", "exists already");
    assert_eq!(folder.read("mine.ron"), b"White");
}

fn commands(folder: &Folder) -> Vec<String> {
    let help = folder.ok("--help");
    let listed = help.text().lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    names.filter(|name| *name != "help").map(str::to_owned).collect()
}

#[test]
fn every_command_has_an_example_and_is_completed() {
    let folder = Folder::with(&[]);
    let (commands, script) = (commands(&folder), folder.ok("completions bash"));
    assert!(commands.len() >= 9, "{commands:?}");
    for command in &commands {
        let help = folder.ok(&format!("{command} --help"));
        assert!(
            help.text()
                .split_once("\nExample")
                .is_some_and(|(_, example)| example.contains(command)),
            "{command}"
        );
        assert!(script.text().contains(command));
    }
    assert!(
        ["zsh", "fish", "powershell"]
            .iter()
            .all(|shell| folder.ok(&format!("completions {shell}")).text().contains("tolerance"))
    );
}

#[test]
fn root_confines_what_a_graph_reads() {
    let uses = |path: &str| format!("Use(path: {path:?})");
    let folder = Folder::with(&[
        ("in/a.ron", &uses("b.ron")),
        ("in/b.ron", "White"),
        ("in/c.ron", &uses("../d.ron")),
        ("d.ron", "White"),
    ]);
    folder.ok("check in/a.ron --root in");
    folder.ok("check in/c.ron");
    for command in ["check", "render", "test", "preview", "mesh -o out.stl"] {
        folder.refuses(&format!("{command} in/c.ron --root in"), "outside the root folder");
    }
    folder.refuses("check in/a.ron --root nowhere", "--root nowhere");
}

#[test]
fn the_manual_names_every_flag() {
    let docs = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs")).unwrap();
    let pages = docs.map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
    let manual: String = pages.map(|page| std::fs::read_to_string(page).unwrap()).collect();
    let flags = |text: &str| -> BTreeSet<String> {
        let words = text.split(|c: char| !c.is_ascii_lowercase() && c != '-');
        words.filter(|word| word.starts_with("--")).map(str::to_owned).collect()
    };
    let folder = Folder::with(&[]);
    let help = |command: &String| folder.ok(&format!("{command} --help")).text().to_owned();
    let offered = flags(&commands(&folder).iter().map(help).collect::<String>());
    assert!(offered.len() > 50, "{offered:?}");
    assert_eq!(&offered - &flags(&manual), BTreeSet::new());
}

#[test]
fn each_command_takes_a_folder_and_the_graph_s_name_in_its_path() {
    let folder = Folder::with(&[("g.ron", "Perlin")]);
    for (command, extension) in
        [("preview", "png"), ("sheet --sweep seed=1", "png"), ("mesh --format stl", "stl")]
    {
        let name = command.split(' ').next().unwrap();
        folder.ok(&format!("{command} g.ron --size 8 -o out/"));
        folder.ok(&format!("{command} g.ron --size 8 -o named/{{graph}}-{name}.{extension}"));
        folder.refuses(&format!("{command} g.ron -o {{grahp}}.{extension}"), "`graph`?");
    }
    assert_eq!(folder.list("out"), ["g.stl", "g_preview.png", "g_sheet.png"]);
    assert_eq!(folder.list("named"), ["g-mesh.stl", "g-preview.png", "g-sheet.png"]);
    folder.refuses("mesh g.ron -o out/", "needs --format");
}

#[test]
fn flags_for_a_graph_are_refused_with_an_image() {
    let folder = Folder::with(&[("g.ron", "Perlin")]);
    folder.ok("render g.ron --size 8");
    for flag in ["--root .", "--maps color", "--set a=1"] {
        folder.refuses(&format!("mesh g.png -o m.glb {flag}"), "for a graph");
    }
}
