//! How tall a graph says that its terrain is.

use texgraph_lang::edit::Editor;

use crate::declare::Catalogue;
use crate::material::Map;
use crate::{NodeInfo, Program};

/// The graph's relief, unless that is only the default of a `NormalMap`. That default suits the
/// grain of a surface, and would flatten a terrain whose graph says nothing of its height.
pub(super) fn stated_relief(program: &Program) -> Option<f64> {
    let is_stated = || program.has_material() || normal_map(program).is_none_or(has_height);
    program.relief().filter(|_| is_stated())
}

/// The `NormalMap` that the output `normal` comes from, through any nodes that move or pass it.
fn normal_map(program: &Program) -> Option<&NodeInfo> {
    let (_, last) = program.outputs().iter().find(|(name, _)| name == Map::Normal.name())?;
    let nodes = program.nodes();
    let mut upstream =
        std::iter::successors(Some(&nodes[*last]), |node| Some(&nodes[*node.inputs.first()?]));
    upstream.find(|node| node.kind == "NormalMap")
}

fn has_height(node: &NodeInfo) -> bool {
    let text = node.location.file().text();
    let Ok(editor) = Editor::new(text, Catalogue::built_in()) else { return true };
    let mut nodes = editor.outline().nodes.into_iter();
    let written = nodes.find(|written| written.span.start == node.location.span().start);
    written.is_none_or(|node| node.settings.iter().any(|setting| setting.name == "height"))
}
