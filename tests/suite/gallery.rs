//! The graphs in `graphs/`. `cargo run -- test graphs --update` writes their goldens anew.

use texgraph::golden::Suite;

#[test]
fn every_output_matches_its_golden_and_every_golden_has_a_graph() {
    let report = Suite::default().run([crate::support::root().join("graphs")]);
    assert!(report.passed() && report.orphans.is_empty(), "{report}");
}
