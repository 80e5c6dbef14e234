use std::path::PathBuf;

use super::image::{Filter, stretched};
use crate::prelude::*;

node! {
    /// The heights in an elevation file, stretched to the frame.
    ///
    /// It reads all that `texgraph mesh` does: GeoTIFF, SRTM `.hgt`, ESRI `.asc`, raw samples and
    /// pictures. Voids are filled smoothly from their rims, with a warning. Beyond the file the
    /// nearest height goes on. A graph without a `size` takes that of its largest file.
    Heightmap {
        /// The file, relative to the graph.
        path: PathBuf,
        /// The heights that become 0 and 1, if not the lowest and the highest. They are in metres,
        /// or from 0 to 1 for a plain picture. Heights beyond them are not clipped.
        range: Option<(f32, f32)>,
        /// How samples mix when the sizes differ.
        filter: Filter = Smooth,
        /// How a picture's channels stand for heights.
        encoding: HeightEncoding = Gray,
        /// A stored value that marks a void, besides any that the file names.
        nodata: Option<f64>,
        /// The samples of a file with no header. Unless it is square, its size must be in its name,
        /// as in `land_640x200.raw`.
        raw: Option<RawSample>,
    } => example(r#"Heightmap(path: "docs/images/sample.asc")"#)
}

impl Node for Heightmap {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        if self.range.is_some_and(|(low, high)| !(high - low).is_normal()) {
            return Err(Problem::new("range", "its ends must differ, by a finite amount"));
        }
        let mut reading = HeightReading::default();
        (reading.encoding, reading.nodata, reading.raw) = (self.encoding, self.nodata, self.raw);
        let (heights, extremes) = builder.heights("path", &self.path, &reading)?;
        let heights = stretched(builder, heights, self.filter, Edge::Clamp);
        let (low, high) = self.range.unwrap_or(extremes.into());
        // Resampling may round a height to just beyond the extremes.
        let (least, most) = if self.range.is_some() { (f32::MIN, f32::MAX) } else { (0.0, 1.0) };
        Ok(builder.each_channel([heights], move |[height]| {
            math::clamp(math::divide(height - low, high - low), least, most)
        }))
    }
}
