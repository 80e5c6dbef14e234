//! The setting for images whose colours are not sRGB.

crate::choice! {
    /// What becomes of an image with a colour profile or a gamma that is not sRGB.
    pub enum OtherSpace {
        /// Keep the samples, with a warning.
        Warn,
        /// Convert the colours to sRGB.
        Convert,
        /// Keep the samples.
        Ignore,
    }
}
