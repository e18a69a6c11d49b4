//! Where stored pixels go in the upright picture (TIFF 6.0 section 8, Orientation).

use crate::image::Region;
use crate::tags::Orientation;

/// An orientation as three optional steps, in this order: mirror left to right, flip top to bottom, transpose.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Reorientation {
    pub mirrored: bool,
    pub flipped: bool,
    pub transposed: bool,
}

impl Reorientation {
    /// An unknown orientation leaves the image as it is stored.
    pub fn new(Orientation(code): Orientation) -> Self {
        Self {
            mirrored: matches!(code, 2 | 3 | 7 | 8),
            flipped: matches!(code, 3 | 4 | 6 | 7),
            transposed: matches!(code, 5..=8),
        }
    }

    /// The rectangle of a stored image of this size that holds `upright`.
    pub fn stored(self, upright: Region, (width, height): (u32, u32)) -> Region {
        let mut region = match upright {
            Region { x, y, width, height } if self.transposed => Region { x: y, y: x, width: height, height: width },
            same => same,
        };
        if self.mirrored {
            region.x = width - region.x - region.width;
        }
        if self.flipped {
            region.y = height - region.y - region.height;
        }
        region
    }
}

/// Calls a function with the common sizes of a pixel as constants, so that copying one is a plain move.
macro_rules! with_pixel_size {
    ($bytes:expr, $function:ident($($argument:expr),*)) => {
        match $bytes {
            1 => $function(1, $($argument),*),
            2 => $function(2, $($argument),*),
            3 => $function(3, $($argument),*),
            4 => $function(4, $($argument),*),
            6 => $function(6, $($argument),*),
            8 => $function(8, $($argument),*),
            other => $function(other, $($argument),*),
        }
    };
}

/// Reverses the order of a row's pixels.
pub(crate) fn mirror(row: &mut [u8], pixel_bytes: usize) {
    #[inline(always)]
    fn swap_ends(bytes: usize, row: &mut [u8]) {
        let (left, right) = row.split_at_mut(row.len() / 2);
        left.chunks_exact_mut(bytes).zip(right.rchunks_exact_mut(bytes)).for_each(|(a, b)| a.swap_with_slice(b));
    }
    with_pixel_size!(pixel_bytes, swap_ends(row));
}

/// Writes each of `rows` as a column of `out`.
pub(crate) fn transpose(rows: &[u8], row_bytes: usize, pixel_bytes: usize, out: &mut [u8], stride: usize) {
    #[inline(always)]
    fn copy_columns(bytes: usize, rows: &[u8], row_bytes: usize, out: &mut [u8], stride: usize) {
        for (x, line) in (0..row_bytes / bytes).zip(out.chunks_mut(stride)) {
            for (to, row) in line.chunks_exact_mut(bytes).zip(rows.chunks_exact(row_bytes)) {
                to.copy_from_slice(&row[x * bytes..][..bytes]);
            }
        }
    }
    with_pixel_size!(pixel_bytes, copy_columns(rows, row_bytes, out, stride));
}
