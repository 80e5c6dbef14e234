//! `new`, `completions`, help and `--root`.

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
    folder.refuses("new mine.ron", "exists already");
    assert_eq!(folder.read("mine.ron"), b"White");
}

#[test]
fn every_command_has_an_example_and_is_completed() {
    let folder = Folder::with(&[]);
    let (help, script) = (folder.ok("--help"), folder.ok("completions bash"));
    let listed = help.text().lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands: Vec<&str> = listed
        .map_while(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .collect();
    assert!(commands.len() >= 9, "{commands:?}");
    for command in commands {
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
