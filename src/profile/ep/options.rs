//! The choices made when a frame is written.

/// How the main image is compressed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coding {
    /// Not at all.
    #[default]
    Uncompressed,
    /// Baseline JPEG, for samples of 8 bits. RGB is stored as YCbCr.
    Jpeg,
    /// Lossless JPEG, for samples of 2 to 16 bits. The standard does not oblige readers to decode it.
    LosslessJpeg,
}

/// How to store a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Uncompressed by default.
    pub coding: Coding,
    /// The quality of baseline JPEG, from 1 to 100. 90 by default.
    pub quality: u8,
    /// Store colour as YCbCr, with this many pixels across and down for each chroma sample.
    ///
    /// Without it, baseline JPEG takes 2 by 2 as far as that divides the size, and the other codings keep the samples.
    pub subsampling: Option<(u16, u16)>,
    /// The thumbnail's longer side at most, from 1 to 256. 160 by default.
    pub thumbnail_size: u32,
}

impl Options {
    /// The defaults, with this coding.
    pub const fn new(coding: Coding) -> Self {
        Self { coding, quality: 90, subsampling: None, thumbnail_size: 160 }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new(Coding::default())
    }
}
