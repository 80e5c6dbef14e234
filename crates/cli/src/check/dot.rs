//! A graph in Graphviz's language.

use petgraph::dot::{Config, Dot};
use petgraph::graph::{DiGraph, EdgeReference, NodeIndex};
use texgraph::Checked;

/// The nodes of the file itself: a `Use` is one box, and a port is a label on an arrow.
pub fn render(checked: &Checked) -> String {
    let mut graph = DiGraph::<(String, &str), &str>::new();
    let own_boxes: Vec<_> = (checked.nodes.iter())
        .map(|node| {
            let label = node
                .name
                .as_ref()
                .map_or(node.kind.to_owned(), |name| format!("{name}: {}", node.kind));
            (node.parent.is_none() && node.port.is_none()).then(|| graph.add_node((label, "box")))
        })
        .collect();
    let source = |node: usize| match &checked.nodes[node].port {
        Some(port) => Some((own_boxes[port.node]?, port.name.as_str())),
        None => Some((own_boxes[node]?, "")),
    };
    for (node, &to) in checked.nodes.iter().zip(&own_boxes) {
        let arrows = node.inputs.iter().filter_map(|&input| source(input).zip(to));
        graph.extend_with_edges(arrows.map(|((from, port), to)| (from, to, port)));
    }
    for (name, node) in &checked.outputs {
        let output = graph.add_node((name.clone(), "ellipse"));
        graph.extend_with_edges(source(*node).map(|(from, port)| (from, output, port)));
    }
    // Graphviz reads `&name;` in a label as a character.
    let text = |label: &str| label.replace('&', "&amp;").replace(char::is_control, " ");
    let labels = graph.map(|_, (label, _)| text(label), |_, port| text(port));
    let shape = |_, (node, _): (NodeIndex, _)| format!("shape = {}", graph[node].1);
    let port = |_, edge: EdgeReference<String>| match edge.weight().as_str() {
        "" => String::new(),
        port => format!("label = \"{}\"", port.replace('\\', "\\\\").replace('"', "\\\"")),
    };
    let config = [Config::EdgeNoLabel, Config::RankDir(petgraph::dot::RankDir::LR)];
    Dot::with_attr_getters(&labels, &config, &port, &shape).to_string()
}
