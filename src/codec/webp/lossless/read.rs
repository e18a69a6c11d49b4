//! Has `image-webp` decode a stream, once the budget allows what it will allocate.

use std::io::Cursor;

use image_webp::WebPDecoder;

use super::groups;
use crate::codec::memory::reserve_available;
use crate::codec::webp::container;
use crate::limits::Budget;
use crate::{Error, Result};

/// The most that the crate's tables take for one group of codes.
const GROUP_BYTES: usize = 32 << 10;

/// `out` takes the whole picture, as RGB or RGBA.
pub(crate) fn decode(stream: &[u8], width: usize, height: usize, out: &mut [u8], budget: &Budget) -> Result<()> {
    let damaged = |cause: &dyn std::fmt::Display| Error::format(format!("bad lossless WebP data: {cause}"));
    // Ten bytes can ask for 6 KB of tables, 65,536 times over, however small the picture is.
    let groups = groups::count(stream, width, height).ok_or_else(|| damaged(&"a transform or code is malformed"))?;
    let _tables = reserve_available(budget, (groups - 1) * GROUP_BYTES, "WebP's prefix codes")?;
    // The crate wants a file, whose header also picks the samples that come back.
    let _copy = budget.reserve(stream.len(), "WebP data")?;
    let mut file = Vec::new();
    container::put_lossless(stream, width, height, out.len() == 4 * width * height, &mut file)?;
    WebPDecoder::new(Cursor::new(file)).and_then(|mut decoder| decoder.read_image(out)).map_err(|error| damaged(&error))
}
