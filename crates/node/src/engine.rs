//! What the compiler and the evaluator need, and a node never sees.

use std::any::Any;
use std::ops::Range;

pub use crate::build::{Host, NodeSet, Setup, snake_case};
pub use crate::formula::BUILT_IN_NAMES;
pub use crate::kernel::{Patch, TileInput, Workers, copy_rows};
pub use crate::problem::Report;
pub use crate::samples::Recycler;
pub use crate::signal::Wire;
pub use crate::steps::{
    Group, Input, Joint, Key, Reach, Step, Steps, TileKernel, WholeKernel, Work,
};
pub use crate::suggest::{list, nearest};

use crate::api::{Border, Builder, Problem, Sibling, Signal, Source, Tile, Whole};
use crate::declare::{Field, Purpose, Value};
use crate::{
    Declaration, Format, Frame, Limits, OutOfMemory, Planes, PlanesMut, Rect, Simd, Texture,
    TextureMut,
};

/// A hash of this crate's source.
pub const SOURCE_HASH: &str = env!("TEXGRAPH_SOURCE_HASH");

/// Builds a node from a value for each of its fields.
pub fn build(
    host: &mut dyn Host,
    setup: Setup,
    declaration: &Declaration,
    values: Vec<Value>,
) -> Result<Signal, Problem> {
    Builder::new(host, setup).build(declaration, values)
}

/// Adds the step for a number or a colour that stands for an input.
pub fn uniform(steps: &mut Steps, setup: Setup, value: &Value) -> Signal {
    match *value {
        Value::Color(color) => crate::build::uniform(steps, setup, color.format(), color.0),
        Value::Number(number) => {
            crate::build::uniform(steps, setup, Format::Gray, [number as f32; 4])
        }
        _ => unreachable!("a constant is a number or a colour"),
    }
}

/// The name of the port for each choice of a node's `output`, in order.
pub fn output_ports(declaration: &Declaration) -> Vec<String> {
    declaration.output_ports().into_iter().map(|(name, _)| name).collect()
}

/// What the compiler must do for a field.
pub fn purpose(field: &Field) -> Purpose {
    field.purpose
}

/// The adjustable limit on a field's numbers, if it has one.
pub fn limit(field: &Field, limits: &Limits) -> Option<usize> {
    field.limit.map(|limit| limit(limits))
}

/// `inputs` are in the order that the step declared them.
pub fn tile<'a>(rect: Rect, frame: Frame, simd: Simd, inputs: &'a [TileInput<'a>]) -> Tile<'a> {
    Tile { rect, frame, simd, inputs }
}

/// The step that has `joint`, as a joint kernel is handed it.
pub fn sibling<'a>(joint: &'a Joint, tile: Tile<'a>, out: PlanesMut<'a>) -> Sibling<'a, dyn Any> {
    Sibling { part: &*joint.part, tile, out }
}

/// `inputs` are in the order that the step declared them.
pub fn whole<'a>(
    frame: Frame,
    simd: Simd,
    inputs: &'a [Planes<'a>],
    workers: &'a dyn Workers,
) -> Whole<'a> {
    Whole { frame, simd, inputs, workers }
}

/// `patches` must cover the footprint of whatever is read. Where they overlap they agree.
pub fn source(patches: &[Patch], frame: Frame, borders: [Border; 2]) -> Source<'_> {
    Source { patches, frame, borders }
}

/// The one patch that holds `rect` as it stands, if there is one.
pub fn holder<'a>(source: &Source<'a>, rect: Rect) -> Option<&'a Patch> {
    source.holder(rect)
}

/// The pixels that must exist for `range` to be read through `border`. The pieces may overlap.
pub fn footprint(border: Border, range: Range<i64>, size: usize) -> Vec<Range<i64>> {
    border.footprint(range, size)
}

/// A frame of this size.
pub fn frame(width: usize, height: usize, wrap: [bool; 2]) -> Frame {
    Frame { width, height, wrap }
}

/// A texture that starts out holding anything.
pub fn recycled(
    recycler: &Recycler,
    format: Format,
    width: usize,
    height: usize,
) -> Result<TextureMut, OutOfMemory> {
    TextureMut::recycled(recycler, format, width, height)
}

/// A hash of a texture's size, format and every bit, the same on every platform.
pub fn digest(texture: &Texture) -> [u8; 32] {
    let (width, height, format) = (texture.width(), texture.height(), texture.format());
    let mut hasher = blake3::Hasher::new();
    hasher.update(format!("{width} {height} {}", format as u8).as_bytes());
    for samples in texture.samples().chunks(1 << 14) {
        let bytes: Vec<[u8; 4]> = samples.iter().map(|sample| sample.to_le_bytes()).collect();
        hasher.update(bytes.as_flattened());
    }
    hasher.finalize().into()
}
