//! What the calls for reading and for writing agree on about a strip or tile.

use crate::capi::libtiff::types::tmsize_t;
use crate::codec::Shape;
use crate::image::Layout;
use crate::{Error, Result};

/// libtiff's -1, like any negative size, stands for all there is.
pub(super) fn at_most(size: tmsize_t, all: usize) -> usize {
    usize::try_from(size).map_or(all, |size| size.min(all))
}

pub(super) fn check_kind(is_tiled: bool, wants_tiles: bool) -> Result<()> {
    match (is_tiled, wants_tiles) {
        (true, false) => Err(Error::usage("the image is in tiles, not in strips or scanlines")),
        (false, true) => Err(Error::usage("the image is in strips, not in tiles")),
        _ => Ok(()),
    }
}

/// As much of a segment as the caller's buffer is made for: `TIFFTileSize` counts one slice of a volume's tile.
pub(super) fn first_slice(layout: &Layout, index: u32) -> Shape {
    let shape = layout.shape(index);
    Shape { rows: shape.rows / layout.segment_depth(), ..shape }
}

/// Samples of different widths fit none of the sizes that libtiff's calls give.
pub(super) fn check_one_width(layout: &Layout) -> Result<()> {
    layout.mixed_bits.as_ref().map_or(Ok(()), |bits| {
        Err(Error::unsupported(format!("samples of {bits:?} bits are read by the RGBA calls or ferrotiff.h only")))
    })
}
