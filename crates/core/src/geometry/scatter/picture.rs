//! What each port shows, and the stamps that it is drawn from.

use super::stamp::{self, Stamp};
use super::{Blend, Output, Scatter};
use crate::prelude::*;
use crate::shared::normals;

/// The maps of a material that `vary_value` acts on.
const DARKENED: [&str; 3] = ["albedo", "height", "emission"];

/// What is `divided` by its cover in the end keeps its full value on a rim, as colour does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    Values { darkened: bool, divided: bool },
    Normals { divided: bool },
    Mask,
    Id,
    Uv,
}

pub struct Picture {
    pub content: Content,
    pub format: Format,
    /// Values, cover and the heights that rank normals, where they are needed.
    pub stamps: [Option<Stamp>; 3],
}

/// The content of the port being built, and what its stamps are made from.
pub fn choose(
    builder: &mut Builder,
    node: &Scatter,
) -> Result<(Content, [Option<Signal>; 3]), Problem> {
    let (&Scatter { input, mask, blend, .. }, passed) = (node, builder.passed());
    let output = if passed.is_some() { Output::Value } else { node.output };
    // A graph that merely has an output called `opacity` keeps the main picture that it has alone.
    let declared = builder.maps_of(input)?.filter(|maps| maps.declared && maps.opacity.is_some());
    let (name, owner, maps) = match (&passed, declared) {
        (_, Some(maps)) => (maps.main, input, declared),
        (Some(port), None) => (port.name.as_str(), port.from, builder.maps_of(port.from)?),
        (None, None) => ("", input, None),
    };
    let outline = maps.and_then(|maps| maps.opacity).map(|opacity| outline(builder, opacity, mask));
    let is_over = blend == Blend::Over;
    let content = match (output, name) {
        (Output::Id, _) => Content::Id,
        (Output::Uv, _) => Content::Uv,
        (Output::Mask, _) => Content::Mask,
        (_, "opacity") if outline.is_some() => Content::Mask,
        (_, "normal") if input.format() != Format::Gray => {
            return Ok(of_normals(builder, node, (owner, maps.unwrap_or_default()), outline));
        }
        _ => Content::Values {
            darkened: outline.is_none() || DARKENED.contains(&name),
            divided: outline.is_some() && !input.format().is_color(),
        },
    };
    let (needs_values, needs_cover) = match content {
        Content::Values { divided, .. } => (true, is_over || divided),
        Content::Mask => (false, true),
        _ => (!is_over, is_over),
    };
    let values = needs_values.then(|| stamp::values(builder, input, outline.or(mask)));
    let cover = needs_cover
        .then(|| outline.map_or_else(|| stamp::cover(builder, input, mask), Signal::from));
    Ok((content, [values, cover, None]))
}

/// The opacity times any mask.
fn outline(builder: &mut Builder, opacity: Signal, mask: Option<Gray>) -> Gray {
    let (opacity, mask) = (builder.gray(opacity), mask.map(Signal::from));
    let inputs = [*opacity, mask.unwrap_or_else(|| builder.constant(1.0))];
    let product = builder.part("stamp outline", |builder| {
        builder.each_channel(inputs, |[opacity, mask]| saturate(opacity) * saturate(mask))
    });
    builder.gray(product)
}

/// `owner` is the main picture of what has the normals among its `maps`.
fn of_normals(
    builder: &mut Builder,
    node: &Scatter,
    (owner, maps): (Signal, Maps),
    outline: Option<Gray>,
) -> (Content, [Option<Signal>; 3]) {
    let heights = maps.height.unwrap_or(owner);
    let cover = outline.unwrap_or_else(|| {
        let cut_out = maps.albedo.filter(|albedo| albedo.format() == Format::Rgba);
        let cover = stamp::cover(builder, cut_out.unwrap_or(heights), node.mask);
        builder.gray(cover)
    });
    let data = normals::as_data(builder, node.input);
    let leans = stamp::leans(builder, data, *cover);
    let heights = (node.blend != Blend::Over).then(|| {
        let gray = builder.gray(heights);
        stamp::values(builder, *gray, Some(cover))
    });
    (Content::Normals { divided: outline.is_some() }, [Some(leans), Some(*cover), heights])
}
