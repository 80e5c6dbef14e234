use std::path::PathBuf;

use crate::prelude::*;
use crate::shared::copy;
use crate::shared::resample::{self, Resampling};
use crate::shared::settings::closed_borders;

choice! {
    pub enum Content {
        /// Colour, weighted by its alpha wherever pixels mix. EXR and HDR are encoded to sRGB.
        Color,
        /// Numbers as they are in the file, such as normals or packed masks.
        Data,
    }
}

choice! {
    pub enum Filter {
        /// Straight lines between pixels.
        Linear,
        /// A cubic spline. It is softer, and leaves no creases in an enlarged height map.
        Smooth,
        /// Enlarged pixels stay square.
        Nearest,
    }
}

node! {
    /// A picture from a file, stretched to the frame.
    ///
    /// It reads PNG, JPEG, TIFF, EXR, WebP, TGA, BMP, HDR, DDS, GIF and R16 at full depth. Samples
    /// are untouched when the sizes agree, and averaged when the picture shrinks. A graph without a
    /// `size` takes that of its largest image. On a wrapped axis the picture repeats, with a seam
    /// unless it was made to tile.
    Image {
        /// The file, relative to the graph.
        path: PathBuf,
        /// What its channels mean. A gray file is always data.
        kind: Content = Color,
        /// How pixels mix when the sizes differ.
        filter: Filter = Linear,
        /// What lies beyond the picture. `Auto` is the far side on a wrapped axis, and else the
        /// nearest pixel.
        edge: Edge = Auto,
        /// What to do if the file has a colour profile or a gamma that is not sRGB.
        profile: OtherSpace = Warn,
    } => example(r#"Image(path: "docs/images/sample.png")"#)
}

impl Node for Image {
    fn build(self, builder: &mut Builder) -> Result<Signal, Problem> {
        let is_color = self.kind == Content::Color;
        if !is_color && self.profile == OtherSpace::Convert {
            builder.warn(Problem::new("profile", "data is never converted"));
        }
        let image = builder.image("path", &self.path, is_color, self.profile)?;
        Ok(stretched(builder, image, self.filter, self.edge))
    }
}

/// A file's pixels on the graph's frame.
pub(super) fn stretched(
    builder: &mut Builder,
    image: Signal,
    filter: Filter,
    edge: Edge,
) -> Signal {
    builder.breaks_seams([true; 2]);
    let (from, to) = (image.frame(), builder.frame());
    if from == to && from.wrap == [true; 2] {
        return builder.ready_for(image, edge);
    }
    let borders = match edge {
        Edge::Auto => closed_borders(to),
        edge => image.borders(edge),
    };
    if (from.width, from.height) == (to.width, to.height) {
        let image = builder.ready_for(image, edge);
        return copy::shifted(builder, image, borders, [0; 2]);
    }
    let weighted = builder.premultiplied(image, edge);
    let resized =
        resample::to_frame(builder, weighted, borders, |from, to| filter.resampling(from, to));
    builder.straight(resized)
}

impl Filter {
    /// No weight is negative, so alpha and heights never leave their range.
    fn resampling(self, from: usize, to: usize) -> Resampling {
        match self {
            Self::Smooth if from != to => Resampling::smooth(from, to),
            Self::Nearest => Resampling::square(from, to),
            _ => Resampling::linear(from, to),
        }
    }
}
