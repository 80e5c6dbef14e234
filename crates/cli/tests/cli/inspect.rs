//! `check` and `nodes`.

use crate::support::Folder;

#[test]
fn check_reports_every_graph_and_writes_nothing() {
    let folder = Folder::with(&[("good.ron", "Perlin"), ("bad.ron", "Perlin(\n  scael: 4)")]);
    folder.ok("check good.ron");
    let stderr = folder.exits(2, "check bad.ron good.ron").stderr;
    assert!(stderr.contains("bad.ron:2:3") && stderr.contains("good.ron: ok"), "{stderr}");
    assert_eq!(folder.list("").len(), 2);
}

#[test]
fn nodes_describes_the_catalogue() {
    let folder = Folder::with(&[]);
    let listed = folder.ok("nodes");
    let all = folder.ok("nodes --json").json();
    assert!(
        all.as_array()
            .unwrap()
            .iter()
            .all(|node| listed.text().contains(node["name"].as_str().unwrap()))
    );
    assert!(folder.ok("nodes Blur").text().contains("sigma: a number, from 0 to 8 (default 0.01)"));
    assert_eq!(folder.ok("nodes Voronoi --json").json()["settings"][2]["choices"][2], "Edges");
    folder.refuses("nodes Vornoi", "`Voronoi`?");
}
