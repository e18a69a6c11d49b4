//! Decodes an entropy-coded image: literals, copies of earlier pixels, and entries of the colour cache (RFC 9649, 3.6).

use std::sync::LazyLock;

use super::read_codes::{CodeGroup, GroupLengths, next_symbol};
use super::{FIRST_CACHED, FIRST_LENGTH, NEARBY_CODES, Pixel, TileMap, cache_slot, cut_short, damaged};
use crate::codec::low_first_bits::LowFirstBits;
use crate::limits::{Budget, Buffer, make_room};
use crate::{Result, heartbeat};

const MAX_CACHE_BITS: u32 = 11;

/// The pixels that the first distance codes name, as columns to the left and rows up (3.6.2.2.1). They are the earlier
/// pixels of a window of 16 by 8, nearest first.
static NEARBY: LazyLock<Vec<(isize, isize)>> = LazyLock::new(|| {
    let window = (0..8).flat_map(|up| (-7..=8).map(move |left| (left, up)));
    let mut offsets: Vec<(isize, isize)> = window.filter(|&(left, up)| up > 0 || left > 0).collect();
    offsets.sort_by_key(|&(left, up)| (left * left + up * up, left.abs(), left < 0));
    offsets
});

/// The most recent pixel of each hash value.
struct ColourCache {
    /// The bits of a hash value, or 0 if the image has no cache.
    bits: u32,
    pixels: Box<[Pixel; 1 << MAX_CACHE_BITS]>,
}

impl ColourCache {
    fn read(bits: &mut LowFirstBits) -> Result<Self> {
        match (bits.take(1) == 1).then(|| bits.take(4) as u32) {
            size @ (None | Some(1..=MAX_CACHE_BITS)) => {
                Ok(Self { bits: size.unwrap_or(0), pixels: bytemuck::zeroed_box() })
            }
            Some(_) => Err(damaged("the colour cache has an impossible size")),
        }
    }

    fn len(&self) -> usize {
        if self.bits == 0 { 0 } else { 1 << self.bits }
    }

    #[inline(always)]
    fn insert(&mut self, pixels: &[Pixel]) {
        if self.bits > 0 {
            for &pixel in pixels {
                self.pixels[cache_slot(pixel, self.bits) % self.pixels.len()] = pixel;
            }
        }
    }
}

impl TileMap {
    /// Reads the size of the tiles of a picture of `width` by `height`, and their pixels.
    pub fn read(bits: &mut LowFirstBits, width: usize, height: usize, budget: &Budget) -> Result<Self> {
        let side_bits = 2 + bits.take(3) as u32;
        let (across, down) = (width.div_ceil(1 << side_bits), height.div_ceil(1 << side_bits));
        Ok(Self { side_bits, across, pixels: read_side_image(bits, across, down, budget)? })
    }
}

/// Reads the small image that describes a transform or the groups. It has one group of codes.
pub(super) fn read_side_image(
    bits: &mut LowFirstBits,
    width: usize,
    height: usize,
    budget: &Budget,
) -> Result<Buffer<Pixel>> {
    let mut pixels = budget.zeroed(width * height, "the tiles of a WebP picture")?;
    let mut cache = ColourCache::read(bits)?;
    read_with_one_group(bits, width, &mut pixels, &mut cache)?;
    Ok(pixels)
}

fn read_with_one_group(
    bits: &mut LowFirstBits,
    width: usize,
    pixels: &mut [Pixel],
    cache: &mut ColourCache,
) -> Result<()> {
    let group = CodeGroup::new(&GroupLengths::read(bits, cache.len())?);
    read_pixels(bits, width, pixels, cache, |at| (&group, at + width))
}

/// Reads the picture itself, whose tiles may each name a group of codes (3.7.2.2).
pub(super) fn read_main_image(
    bits: &mut LowFirstBits,
    width: usize,
    pixels: &mut [Pixel],
    budget: &Budget,
) -> Result<()> {
    const PURPOSE: &str = "WebP's prefix codes";
    let mut cache = ColourCache::read(bits)?;
    if bits.take(1) == 0 {
        return read_with_one_group(bits, width, pixels, &mut cache);
    }
    let tiles = TileMap::read(bits, width, pixels.len() / width, budget)?;
    let number_of = |&[high, low, ..]: &Pixel| usize::from(u16::from_be_bytes([high, low]));
    // A few bytes can describe a group, and its tables take kilobytes. So only the groups that tiles name get tables.
    let mut indexes = vec![None; tiles.pixels.iter().map(number_of).max().unwrap_or(0) + 1];
    tiles.pixels.iter().for_each(|tile| indexes[number_of(tile)] = Some(0));
    let (mut groups, used) = (Vec::new(), indexes.iter().flatten().count());
    let mut reservation = budget.reserve(used.saturating_sub(1) * CodeGroup::BYTES, PURPOSE)?;
    make_room(&mut groups, used, PURPOSE)?;
    for index in &mut indexes {
        let lengths = GroupLengths::read(bits, cache.len())?;
        if let Some(index) = index {
            *index = groups.len();
            groups.push(CodeGroup::new(&lengths));
            reservation.grow(groups[*index].subtable_bytes(), PURPOSE)?;
        }
    }
    read_pixels(bits, width, pixels, &mut cache, |at| {
        let (x, y) = (at % width, at / width);
        let tile = x >> tiles.side_bits;
        let group = &groups[indexes[number_of(&tiles.row(y)[tile])].unwrap_or(0)];
        (group, at - x + width.min((tile + 1) << tiles.side_bits))
    })
}

/// `group_at` gives the group of codes for a pixel, and the first pixel for which it must be asked again.
fn read_pixels<'a>(
    shared: &mut LowFirstBits,
    width: usize,
    pixels: &mut [Pixel],
    cache: &mut ColourCache,
    group_at: impl Fn(usize) -> (&'a CodeGroup, usize),
) -> Result<()> {
    // A local copy can stay in registers.
    let (mut bits, mut at, mut counted) = (*shared, 0, 0);
    while at < pixels.len() {
        if at - counted >= 1 << 16 {
            heartbeat::count(at - std::mem::replace(&mut counted, at))?;
        }
        let (group, end) = group_at(at);
        while at < end.min(pixels.len()) {
            let mut ahead = bits.peek();
            let pixel = match next_symbol(&group.green, &mut ahead, &mut bits) {
                green @ ..FIRST_LENGTH => group.rest_of_literal(green as u8, ahead, &mut bits),
                symbol @ FIRST_LENGTH..FIRST_CACHED => {
                    let length = copy_number(symbol - FIRST_LENGTH, &mut bits);
                    let symbol = next_symbol(&group.distance, &mut bits.peek(), &mut bits);
                    let distance = distance_of(copy_number(symbol, &mut bits), width);
                    if distance > at || length > pixels.len() - at {
                        return Err(if bits.overran() { cut_short() } else { damaged("a copy leaves the picture") });
                    }
                    repeat(&mut pixels[at - distance..at + length], distance);
                    at += length;
                    // An overlapping copy only repeats its last `distance` pixels.
                    cache.insert(&pixels[at - length.min(distance)..at]);
                    continue;
                }
                symbol => cache.pixels[(symbol - FIRST_CACHED) % cache.pixels.len()],
            };
            pixels[at] = pixel;
            cache.insert(&[pixel]);
            at += 1;
        }
        if bits.overran() {
            return Err(cut_short());
        }
    }
    *shared = bits;
    Ok(())
}

/// The length or distance code that a symbol and the bits after it stand for.
#[inline(always)]
fn copy_number(symbol: usize, bits: &mut LowFirstBits) -> usize {
    if symbol < 4 {
        return symbol + 1;
    }
    let extra_bits = symbol as u32 / 2 - 1;
    ((2 + symbol % 2) << extra_bits) + bits.take(extra_bits) + 1
}

#[inline(always)]
fn distance_of(code: usize, width: usize) -> usize {
    if code > NEARBY_CODES {
        return code - NEARBY_CODES;
    }
    let (left, up) = NEARBY[code - 1];
    (up * width as isize + left).max(1) as usize
}

/// Fills `pixels` with repeats of the first `known` of them.
#[inline(always)]
fn repeat(pixels: &mut [Pixel], mut known: usize) {
    if let (1, &mut [only, ..]) = (known, &mut *pixels) {
        return pixels.fill(only);
    }
    while known < pixels.len() {
        let count = known.min(pixels.len() - known);
        pixels.copy_within(..count, known);
        known += count;
    }
}
