//! JPEG (ITU-T T.81) in TIFF, as Technical Note 2 has it.
//!
//! The codec is our own, so that rows are streamed, tables outlive a segment and every allocation counts against the
//! memory budget.

mod annex_k;
mod batch;
mod colors;
mod decode;
mod encode;
mod frame;
mod kernels;
pub(crate) mod markers;
mod planes;
mod prediction;
mod scheme;
mod slicing;
mod tables;

#[cfg(test)]
pub(crate) mod tests;

pub(crate) use colors::{ColorMarkers, StreamColors};
pub(super) use decode::decoder;
pub(crate) use frame::{Component, Frame, Process, Scan, peek_frame};
pub(crate) use slicing::{LONGEST_SIDE, Slicing};
pub(crate) use tables::{Class, HuffmanTable};

use super::Setup;
use crate::tags::Photometric;

pub(crate) use scheme::MOST_HEADER_BYTES;
pub(super) use scheme::{SCHEMES, read_tags};

/// How the caller's rows relate to the components of a stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum RowForm {
    /// One sample of each component for each pixel.
    Samples,
    /// RGB pixels for YCbCr components.
    Rgb,
    /// CMYK pixels for YCCK components.
    Inks,
    /// YCbCr data units that cover this many pixels.
    DataUnits { across: usize, down: usize },
}

/// The most components of a frame that are read or written. Each may need a scan, and libtiff allows 100 of those.
const MAX_COMPONENTS: u16 = 100;

impl RowForm {
    /// The form that the tags ask for.
    fn of(setup: &Setup) -> Self {
        let (across, down) = setup.subsampling;
        if setup.photometric != Photometric::YCBCR || setup.samples != 3 {
            Self::Samples
        } else if setup.options.jpeg.as_rgb {
            Self::Rgb
        } else if across > 1 || down > 1 {
            Self::DataUnits { across: across.max(1).into(), down: down.max(1).into() }
        } else {
            Self::Samples
        }
    }

    /// The samples in one of the caller's rows.
    fn row_samples(self, width: usize, components: usize) -> usize {
        match self {
            Self::DataUnits { across, down } => width.div_ceil(across) * (across * down + 2),
            Self::Samples | Self::Rgb | Self::Inks => width * components,
        }
    }
}
