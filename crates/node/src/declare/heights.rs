//! What must be said of an elevation file, where the file does not say it.

crate::choice! {
    /// How an image's channels stand for heights.
    pub enum HeightEncoding {
        /// One number for each height, or the brightness of a colour.
        Gray,
        /// Mapbox's: the three bytes count decimetres above -10,000 m.
        TerrainRgb,
        /// Mapzen's: the three bytes count 256ths of a metre above -32,768 m.
        Terrarium,
    }
}

#[allow(clippy::derivable_impls, reason = "`choice!` takes no attributes")]
impl Default for HeightEncoding {
    fn default() -> Self {
        Self::Gray
    }
}

crate::choice! {
    /// The type and the byte order of the samples in a file with no header.
    pub enum RawSample {
        /// Unsigned bytes.
        U8,
        /// Signed bytes.
        I8,
        /// Unsigned, 16 bits, little-endian.
        U16Le,
        /// Unsigned, 16 bits, big-endian.
        U16Be,
        /// Signed, 16 bits, little-endian.
        I16Le,
        /// Signed, 16 bits, big-endian.
        I16Be,
        /// Unsigned, 32 bits, little-endian.
        U32Le,
        /// Unsigned, 32 bits, big-endian.
        U32Be,
        /// Signed, 32 bits, little-endian.
        I32Le,
        /// Signed, 32 bits, big-endian.
        I32Be,
        /// Floats of 32 bits, little-endian.
        F32Le,
        /// Floats of 32 bits, big-endian.
        F32Be,
        /// Floats of 64 bits, little-endian.
        F64Le,
        /// Floats of 64 bits, big-endian.
        F64Be,
    }
}

/// How to read an elevation file. The default goes by the file alone.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct HeightReading {
    /// How an image's channels stand for heights.
    pub encoding: HeightEncoding,
    /// A value that marks a void, besides any that the file names: a number as it is stored, or
    /// metres in an encoded image.
    pub nodata: Option<f64>,
    /// Reads the file as rows of these samples, with no header.
    pub raw: Option<RawSample>,
    /// The width and height of a file with no header. Without it, the file must be square or have
    /// its size in its name, as in `land_640x200.raw`.
    pub raw_size: Option<(usize, usize)>,
}
