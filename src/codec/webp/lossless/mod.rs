//! WebP's lossless stream, from its transforms on.

mod entropy;
mod groups;
mod matches;
mod read;
mod transforms;
mod write;

pub(super) use read::decode;
pub(super) use write::encode;

/// Red, green, blue, alpha.
type Pixel = [u8; 4];

// The kinds of transform.
const PREDICTOR: u32 = 0;
const COLOUR: u32 = 1;
const SUBTRACT_GREEN: u32 = 2;
const PALETTE: u32 = 3;

// The green code also holds the lengths of copies, and then the cache.
const FIRST_LENGTH: usize = 256;
const FIRST_CACHED: usize = FIRST_LENGTH + 24;

/// The order in which the code for a code's lengths lists its own.
const LENGTH_ORDER: [usize; 19] = [17, 18, 0, 1, 2, 3, 4, 5, 16, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// The symbols of the codes for green, red, blue, alpha and distances.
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
