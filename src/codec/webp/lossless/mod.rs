//! WebP's lossless stream (RFC 9649, section 3), without the header that gives its size.

mod choose_transforms;
mod inverse;
mod matches;
mod read;
mod read_codes;
mod read_image;
mod write;
mod write_image;

pub(super) use read::decode;
pub(super) use write::encode;

use crate::Error;
use crate::limits::Buffer;

/// Red, green, blue and alpha.
pub(super) type Pixel = [u8; 4];

const OPAQUE_BLACK: Pixel = [0, 0, 0, u8::MAX];

// The kinds of transform.
const PREDICTOR: u32 = 0;
const COLOUR: u32 = 1;
const SUBTRACT_GREEN: u32 = 2;
const PALETTE: u32 = 3;

// The alphabet for green goes on with the lengths of copies, and then with the entries of the colour cache.
const FIRST_LENGTH: usize = 256;
const FIRST_CACHED: usize = FIRST_LENGTH + 24;

/// Distance codes up to this one name a pixel nearby. Those above it count pixels back.
const NEARBY_CODES: usize = 120;

/// The order in which the lengths of the run symbols are stored.
const LENGTH_ORDER: [usize; 19] = [17, 18, 0, 1, 2, 3, 4, 5, 16, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// The sizes of the alphabets for green, red, blue, alpha and distances.
fn alphabets(cached_colours: usize) -> [usize; 5] {
    [FIRST_CACHED + cached_colours, 256, 256, 256, 40]
}

/// How many pixels share a byte under a palette.
fn pixels_per_byte(colours: usize) -> usize {
    match colours {
        ..=2 => 8,
        3..=4 => 4,
        5..=16 => 2,
        _ => 1,
    }
}

/// Where a colour cache of 2^`bits` entries keeps `pixel`.
#[inline(always)]
fn cache_slot([red, green, blue, alpha]: Pixel, bits: u32) -> usize {
    (u32::from_be_bytes([alpha, red, green, blue]).wrapping_mul(0x1e35_a7bd) >> (32 - bits)) as usize
}

/// Predictor 11: whichever of `left` and `top` is nearer to `left + top - corner`.
#[inline(always)]
fn select(left: Pixel, top: Pixel, corner: Pixel) -> Pixel {
    let from_corner = |pixel: Pixel| (0..4).map(|at| u32::from(pixel[at].abs_diff(corner[at]))).sum::<u32>();
    std::hint::select_unpredictable(from_corner(top) < from_corner(left), left, top)
}

/// The share of one channel that the colour transform takes from another. The factor is in 32nds.
#[inline(always)]
fn colour_delta(factor: i8, channel: u8) -> u8 {
    ((i16::from(factor) * i16::from(channel.cast_signed())) >> 5) as u8
}

/// A small image with one pixel for each square tile of the picture.
struct TileMap {
    /// A tile is 2^`side_bits` pixels wide.
    side_bits: u32,
    across: usize,
    pixels: Buffer<Pixel>,
}

impl TileMap {
    /// The tiles that row `y` of the picture crosses.
    #[inline(always)]
    fn row(&self, y: usize) -> &[Pixel] {
        &self.pixels[(y >> self.side_bits) * self.across..][..self.across]
    }
}

#[cold]
fn damaged(cause: &str) -> Error {
    Error::format(format!("bad lossless WebP data: {cause}"))
}

fn cut_short() -> Error {
    damaged("it ends before the last row")
}
