//! A graph in Graphviz's language.

use petgraph::dot::{Config, Dot};
use petgraph::graph::{DiGraph, NodeIndex};
use texgraph::Program;

/// The nodes of the file itself: a `Use` is one box.
pub fn render(program: &Program) -> String {
    let mut graph = DiGraph::<(String, &str), &str>::new();
    let boxes: Vec<_> = (program.nodes().iter())
        .map(|node| {
            let label = node
                .name
                .as_ref()
                .map_or(node.kind.to_owned(), |name| format!("{name}: {}", node.kind));
            node.parent.is_none().then(|| graph.add_node((label, "box")))
        })
        .collect();
    for (node, &to) in program.nodes().iter().zip(&boxes) {
        graph.extend_with_edges(node.inputs.iter().filter_map(|&input| boxes[input].zip(to)));
    }
    for (name, node) in program.outputs() {
        let output = graph.add_node((name.clone(), "ellipse"));
        graph.extend_with_edges(boxes[*node].map(|node| (node, output)));
    }
    // Graphviz reads `&name;` in a label as a character.
    let labels = graph
        .map(|_, (label, _)| label.replace('&', "&amp;").replace(char::is_control, " "), |_, _| "");
    let shape = |_, (node, _): (NodeIndex, _)| format!("shape = {}", graph[node].1);
    let config = [Config::EdgeNoLabel, Config::RankDir(petgraph::dot::RankDir::LR)];
    Dot::with_attr_getters(&labels, &config, &|_, _| String::new(), &shape).to_string()
}
