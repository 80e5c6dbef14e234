//! The samples that a mesh stands on.

use texgraph_eval::RequestExt;
use texgraph_node::api::color::luma;

use super::ExportError;
use crate::{Evaluator, Format, OutOfMemory, Program, Rect, Request, Texture, TextureMut};

/// A gray texture from a function of each pixel's index.
pub(super) fn gray_texture(
    width: usize,
    height: usize,
    value: impl Fn(usize) -> f32,
) -> Result<Texture, OutOfMemory> {
    let mut texture = TextureMut::new(Format::Gray, width, height)?;
    for plane in texture.planes().iter() {
        plane.iter_mut().enumerate().for_each(|(index, out)| *out = value(index));
    }
    Ok(texture.finish())
}

/// A texture's brightness.
pub(super) fn gray(texture: &Texture) -> Result<Texture, OutOfMemory> {
    if texture.format() == Format::Gray {
        return Ok(texture.clone());
    }
    let planes = texture.planes().rgb();
    gray_texture(texture.width(), texture.height(), |index| luma(planes.map(|plane| plane[index])))
}

/// The heights of `region` and of one more sample all round, which the normals on its border need.
///
/// Where there is nothing beyond the frame, as with an image (`is_bounded`) or a node that needs
/// the whole frame, the slope at the border carries on.
pub(super) fn with_apron(
    evaluator: &Evaluator,
    program: &Program,
    request: Request,
    region: Rect,
    is_bounded: bool,
) -> Result<Texture, ExportError> {
    request.clone().region(region).rect(program)?;
    let (wanted, frame) = (region.grow(1, 1), program.frame());
    if !is_bounded && request.clone().region(wanted).rect(program).is_ok() {
        return Ok(gray(evaluator.render(program, &request.region(wanted))?.main())?);
    }
    let [columns, rows] = crate::node::Axis::BOTH.map(|axis| {
        let along = wanted.along(axis);
        let inside = along.start.max(0)..along.end.min(frame.size(axis) as i64);
        if frame.wraps(axis) { along } else { inside }
    });
    let known = Rect::spanning(columns, rows);
    if !known.contains(region) {
        let (width, height) = (frame.width, frame.height);
        let message = format!("the region must lie within the {width}x{height} heights");
        return Err(ExportError::Unsuitable(message));
    }
    let heights = gray(evaluator.render(program, &request.region(known))?.main())?;
    let continued = |index: usize| {
        let x = (index % wanted.width) as i64 + wanted.x - known.x;
        let y = (index / wanted.width) as i64 + wanted.y - known.y;
        let row = |y: usize| extend(x, known.width, |x| heights.samples()[y * known.width + x]);
        extend(y, known.height, row)
    };
    Ok(gray_texture(wanted.width, wanted.height, continued)?)
}

/// One of `count` samples, or the linear continuation one step past either end.
fn extend(at: i64, count: usize, sample: impl Fn(usize) -> f32) -> f32 {
    let inside = |at: i64| at.clamp(0, count as i64 - 1);
    let edge = inside(at);
    let value = sample(edge as usize);
    if edge == at { value } else { value + (value - sample(inside(2 * edge - at) as usize)) }
}
