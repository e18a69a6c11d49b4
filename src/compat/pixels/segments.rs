//! libtiff's conventions for the sizes and numbers of strips and tiles.

use crate::codec::Shape;
use crate::compat::directory::STRIP_BYTES;
use crate::compat::fields::Fields;
use crate::image::Layout;
use crate::image::geometry::{Geometry, stated_subsampling};
use crate::{Error, Result};

/// The kind of segment that a call is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Segments {
    Strips,
    Tiles,
}

impl Segments {
    pub(super) fn are_tiles(self) -> bool {
        self == Self::Tiles
    }

    /// Refuses an image that has the other kind.
    pub(in crate::compat) fn check(self, is_tiled: bool) -> Result<()> {
        match (self, is_tiled) {
            (Self::Strips, true) => Err(Error::usage("the image is in tiles, not in strips or scanlines")),
            (Self::Tiles, false) => Err(Error::usage("the image is in strips, not in tiles")),
            _ => Ok(()),
        }
    }
}

/// What one call decodes or encodes.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    Scanline {
        row: u32,
        sample: u16,
    },
    /// The first `size` bytes of a strip or a tile. A negative size stands for all of it.
    Segment {
        kind: Segments,
        index: u32,
        size: isize,
    },
    /// The whole tile that holds a point of a sample.
    TileAt {
        point: [u32; 3],
        sample: u16,
    },
}

/// The size to read. libtiff's -1, like any negative size, stands for all there is.
pub(super) fn at_most(size: isize, all: usize) -> usize {
    usize::try_from(size).map_or(all, |size| size.min(all))
}

/// As much of a segment as the caller's buffer is made for: `TIFFTileSize` counts one slice of a volume's tile.
pub(super) fn first_slice(layout: &Layout, index: u32) -> Shape {
    let shape = layout.shape(index);
    Shape { rows: shape.rows / layout.segment_depth(), ..shape }
}

/// Refuses an image whose rows do not have the sizes that libtiff's calls give, by which callers size their buffers.
pub(super) fn check_sizes(geometry: &Geometry, layout: &Layout) -> Result<()> {
    if let Some(bits) = &layout.mixed_bits {
        let message = format!("samples of {bits:?} bits are read by the RGBA calls or ferrotiff.h only");
        return Err(Error::unsupported(message));
    }
    geometry.check_describes(layout)
}

/// The number of the tile at a point of a sample. libtiff gives 1 for an image whose tiles have no size.
pub(crate) fn tile_number(geometry: &Geometry, point: [u32; 3], sample: u16) -> u32 {
    geometry.tile_at(point, sample).unwrap_or(1)
}

/// [`tile_number`] for a point that must lie within the image.
pub(super) fn tile_holding(geometry: &Geometry, point: [u32; 3], sample: u16) -> Result<u32> {
    geometry.check_tile(point, sample).map(|()| tile_number(geometry, point, sample))
}

/// What a segment's width and height must be multiples of for the codec's sake.
fn block_size(fields: &Fields) -> [u32; 2] {
    let side = fields.scheme().block_size;
    stated_subsampling(fields.directory()).map(|factor| side.map_or(1, |side| side * u32::from(factor.max(1))))
}

/// A RowsPerStrip that suits the codec: near `request`, or for strips of about 8 KB if that is not positive.
pub(crate) fn default_strip_rows(fields: &mut Fields, request: u32) -> u32 {
    let geometry = fields.geometry();
    let fitting = || (STRIP_BYTES / geometry.scanline_size().unwrap_or(1)).max(1) as u32;
    let rows = if request.cast_signed() < 1 { fitting() } else { request };
    if rows < geometry.image[1] { rows.next_multiple_of(block_size(fields)[1]) } else { rows }
}

/// A tile's width (axis 0) or height (1) near `request` that the format and the codec allow, or 256 by default.
pub(crate) fn default_tile_side(fields: &Fields, axis: usize, request: u32) -> u32 {
    if request.cast_signed() < 1 { 256 } else { request }
        .next_multiple_of(16)
        .next_multiple_of(block_size(fields)[axis])
}
