//! The interface between the image layer and the codecs.

use std::sync::Arc;

use super::{CodecOptions, Input, it};
use crate::limits::Budget;
use crate::tags::{Compression, ExtraSample, Photometric, SampleFormat};
use crate::{Error, Result, Warnings};

/// The parameters that all segments of an image share. Samples are described in the form that the caller sees.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "lerc"), allow(dead_code, reason = "some fields serve optional codecs alone"))]
pub(crate) struct Setup {
    pub compression: Compression,
    pub photometric: Photometric,
    /// Samples per pixel within one segment: 1 if `planar`.
    pub samples: u16,
    pub bits: u16,
    pub format: SampleFormat,
    /// Whether each sample has its own segments (PlanarConfiguration 2).
    pub planar: bool,
    /// YCbCrSubSampling as stored, across then down; `(1, 1)` for anything but YCbCr.
    pub subsampling: (u16, u16),
    pub extra_samples: Vec<ExtraSample>,
    /// How many segments there are, and the decoded size of the largest.
    pub segment_count: u32,
    pub segment_bytes: usize,
    /// Whether the file is big-endian.
    pub big_endian: bool,
    /// The value of JPEGTables.
    pub jpeg_tables: Option<Arc<[u8]>>,
    pub it: it::Parameters,
    /// The caller's choices, except where the directory records others.
    pub options: CodecOptions,
    /// The samples go to or come from libtiff's calls, so what libtiff does with the same data counts.
    pub is_for_libtiff: bool,
    pub budget: Budget,
}

/// The size of one segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    /// The width in pixels: that of the tile or the image, and less in a subsampled chroma plane.
    pub width: u32,
    /// The height in pixels. The last strip has only the remaining rows, but a tile is always whole.
    pub height: u32,
    /// The bytes of one decoded row, never 0. In chunky subsampled YCbCr a row is one row of data units.
    pub row_bytes: usize,
    /// How many such rows there are.
    pub rows: u32,
    /// The sample that a planar segment holds; otherwise 0.
    pub plane: u16,
}

impl Shape {
    /// The decoded size. Layouts are checked so that it fits.
    pub fn bytes(&self) -> usize {
        self.row_bytes * self.rows as usize
    }
}

/// A decoder's failure, after the first `produced` bytes of the call's output were filled correctly.
#[derive(Debug)]
pub(crate) struct Shortfall {
    pub produced: usize,
    pub error: Error,
}

impl From<Error> for Shortfall {
    fn from(error: Error) -> Self {
        Self { produced: 0, error }
    }
}

/// Decodes the segments of one image, one after another and in any order.
///
/// No input may make it panic or loop. The pixels do not depend on how rows are split into calls, nor on how the input
/// is split into windows.
pub(crate) trait Decoder: Send {
    /// Starts a segment, forgetting the last one even if that failed or was left half done.
    fn begin(&mut self, shape: Shape) -> Result<()>;

    /// Fills every byte of `out` with the next whole rows. The previous contents of `out` are ignored.
    ///
    /// The calls for one segment never ask for more than its shape. After a failure, the next call is `begin`.
    fn decode(&mut self, input: &mut dyn Input, out: &mut [u8], warnings: &mut Warnings) -> Result<(), Shortfall>;
}

/// Encodes the segments of one image.
///
/// The bytes depend neither on how rows are split into calls nor on earlier segments, so any thread may encode any
/// segment. `out` is only appended to, and the caller may empty it between calls.
pub(crate) trait Encoder: Send {
    /// Starts a segment. libtiff's callers may go on to give fewer or more rows than `shape` has.
    fn begin(&mut self, shape: Shape) -> Result<()>;

    /// Takes the next rows. Only a segment's last call may end in the middle of a row.
    fn encode(&mut self, rows: &[u8], out: &mut Vec<u8>) -> Result<()>;

    /// Ends the segment.
    fn finish(&mut self, out: &mut Vec<u8>) -> Result<()>;

    /// Encodes a whole segment. A scheme that normally buffers its rows can skip that copy here.
    fn encode_segment(&mut self, shape: Shape, rows: &[u8], out: &mut Vec<u8>) -> Result<()> {
        self.begin(shape)?;
        self.encode(rows, out)?;
        self.finish(out)
    }

    /// The value for the JPEGTables tag, known as soon as the encoder exists.
    fn shared_tables(&self) -> Option<Vec<u8>> {
        None
    }
}
