//! Graphs that are built from others: ports, materials, local graphs, rounds and presets.

mod custom;
mod formulas;
mod graphs;
mod layer;
mod materials;
mod moving;
mod ports;
mod resolution;
mod scatter;
mod sharing;

use texgraph::{Evaluator, Program, Render, Request, Texture};

use crate::support::*;

const SIZE: (usize, usize) = (45, 31);

/// A graph of these named nodes and one output.
fn with_nodes(nodes: &str, output: &str) -> String {
    format!(r#"Graph(nodes: {{{nodes}}}, outputs: {{"out": {output}}})"#)
}

fn small(text: &str) -> Program {
    compile(text, SIZE.0, SIZE.1)
}

fn picture(text: &str) -> Texture {
    render(text, SIZE.0, SIZE.1)
}

fn all_outputs(program: &Program) -> Render {
    Evaluator::default().render(program, &Request::default()).unwrap()
}

fn output_names(program: &Program) -> Vec<&str> {
    program.outputs().iter().map(|(name, _)| name.as_str()).collect()
}

fn warnings(text: &str) -> String {
    let program = small(text);
    program.warnings().iter().chain(program.unused()).map(ToString::to_string).collect()
}

#[track_caller]
fn assert_same(new_form: &str, old_form: &str) {
    assert!(picture(new_form) == picture(old_form), "{new_form}\nis not\n{old_form}");
}
