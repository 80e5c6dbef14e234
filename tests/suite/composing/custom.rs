//! Nodes of an embedder's own have ports as the built-in ones do.

use texgraph::node::*;
use texgraph::{Loader, Options, SourceFile};

use super::{SIZE, all_outputs, picture, with_nodes};

choice! {
    pub enum Part {
        /// The value as it is.
        AsGiven,
        /// Twice the value.
        TimesTwo,
    }
}

node! {
    /// Has a port for each `output`, and one more.
    Parts {
        /// What to show a part of.
        input: Signal,
        /// Which part.
        output: Part = AsGiven,
    } => port("negative", "One less the value.")
}

impl Node for Parts {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let negative = builder.each_channel([self.input], |[value]| 1.0 - value);
        builder.port("negative", negative);
        let factor = if self.output == Part::TimesTwo { 2.0 } else { 1.0 };
        Ok(builder.each_channel([self.input], move |[value]| value * factor))
    }
}

node! {
    /// Halves every port of its input, but for `id`.
    Halved {
        /// What to halve.
        input: Signal,
    } => moves("input")
}

impl Node for Halved {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let factor = if builder.passed().is_some_and(|port| port.name == "id") { 1.0 } else { 0.5 };
        Ok(builder.each_channel([self.input], move |[value]| value * factor))
    }
}

node! {
    /// A material whose roughness is its height.
    Roughened {
        /// The material to change.
        input: Maps,
    }
}

impl Node for Roughened {
    fn build(mut self, builder: &mut Builder) -> Result<Signal, Problem> {
        self.input.roughness = self.input.height;
        builder.material(self.input, "albedo").ok_or_else(|| Problem::new("input", "it has no map"))
    }
}

#[test]
fn custom_nodes_give_pass_on_and_take_ports() {
    let loader = [Parts::declaration(), Halved::declaration(), Roughened::declaration()];
    let loader = loader.into_iter().fold(Loader::default(), Loader::node);
    let nodes = r#""p": Parts(input: Perlin), "h": Halved(input: Bricks), "r": Roughened(input: Material(height: White))"#;
    for (port, expected) in [
        ("p.times_two", "Multiply(a: Perlin, b: 2)"),
        ("p.negative", "Invert(input: Perlin)"),
        ("h.mask", "Multiply(a: Bricks(output: Mask), b: 0.5)"),
        ("h.id", "Bricks(output: Id)"),
        ("r.roughness", "White"),
    ] {
        let graph = loader
            .parse(SourceFile::new("g.ron", &with_nodes(nodes, &format!("{port:?}"))))
            .unwrap();
        let program = graph.compile(&Options::default().size(SIZE.0, SIZE.1)).unwrap();
        assert!(*all_outputs(&program).main() == picture(expected), "{port}");
    }
    let ports: Vec<String> =
        Parts::declaration().ports().into_iter().map(|(name, _)| name).collect();
    assert_eq!(ports, ["as_given", "times_two", "negative"]);
}
