//! Finds how many groups of prefix codes a stream has (RFC 9649, 3.7.2.2), which no header states.

use super::{FIRST_CACHED, FIRST_LENGTH, LENGTH_ORDER, PALETTE, SUBTRACT_GREEN, alphabets, pixels_per_byte};
use crate::codec::low_first_bits::Bits;

const MOST_TRANSFORMS: usize = 4;

/// 1 to 65,536, or `None` if the stream is damaged in front of the groups.
pub(super) fn count(stream: &[u8], mut width: usize, height: usize) -> Option<usize> {
    let bits = &mut Bits { data: stream, position: 0 };
    let walk_tiles = |bits: &mut Bits, width: usize| {
        let side = 4 << bits.take(3);
        walk_side_image(bits, width.div_ceil(side) * height.div_ceil(side))
    };
    for _ in 0..=MOST_TRANSFORMS {
        if bits.take(1) == 0 {
            cached_colours(bits);
            return if bits.take(1) == 0 { Some(1) } else { Some(walk_tiles(bits, width)? + 1) };
        }
        match bits.take(2) as u32 {
            SUBTRACT_GREEN => {}
            PALETTE => {
                let colours = bits.take(8) + 1;
                walk_side_image(bits, colours)?;
                width = width.div_ceil(pixels_per_byte(colours));
            }
            _ => _ = walk_tiles(bits, width)?,
        }
    }
    None
}

fn cached_colours(bits: &mut Bits) -> usize {
    if bits.take(1) == 1 { 1 << bits.take(4) } else { 0 }
}

/// Passes over an image, and gives the highest number that a pixel holds in its red and green.
fn walk_side_image(bits: &mut Bits, pixels: usize) -> Option<usize> {
    let [green, red, blue, alpha, distance] = alphabets(cached_colours(bits)).map(|size| Code::read(bits, size));
    let [green, red, blue, alpha, distance] = [green?, red?, blue?, alpha?, distance?];
    let (mut done, mut highest) = (0, 0);
    // Copies and the cache only repeat earlier pixels.
    while done < pixels && !bits.overran() {
        done += match green.next(bits)? {
            low @ ..FIRST_LENGTH => {
                highest = highest.max(red.next(bits)? << 8 | low);
                blue.next(bits)?;
                alpha.next(bits)?;
                1
            }
            symbol @ FIRST_LENGTH..FIRST_CACHED => {
                let length = copy_number(symbol - FIRST_LENGTH, bits);
                copy_number(distance.next(bits)?, bits);
                length
            }
            _ => 1,
        };
    }
    Some(highest)
}

/// The length or distance code that a symbol and the bits after it stand for.
fn copy_number(symbol: usize, bits: &mut Bits) -> usize {
    if symbol < 4 {
        return symbol + 1;
    }
    let extra_bits = symbol as u32 / 2 - 1;
    ((2 + symbol % 2) << extra_bits) + bits.take(extra_bits) + 1
}

/// A prefix code that is read bit by bit: side images are too small to pay for tables.
struct Code {
    /// The length and symbol of each code word, shortest first.
    words: Vec<(usize, usize)>,
    /// How many have each length.
    counts: [usize; 16],
}

impl Code {
    fn new(mut words: Vec<(usize, usize)>) -> Self {
        let mut counts = [0; 16];
        words.retain(|&(length, _)| length > 0);
        words.sort_by_key(|&(length, _)| length);
        words.iter().for_each(|&(length, _)| counts[length] += 1);
        Self { words, counts }
    }

    fn read(bits: &mut Bits, alphabet: usize) -> Option<Self> {
        let words = if bits.take(1) == 1 { read_simple(bits) } else { read_lengths(bits, alphabet)? };
        words.iter().all(|&(_, symbol)| symbol < alphabet).then(|| Self::new(words))
    }

    fn next(&self, bits: &mut Bits) -> Option<usize> {
        if let [(_, only)] = self.words[..] {
            return Some(only);
        }
        let (ahead, mut place, mut shorter) = (bits.peek(), 0, 0);
        for (length, &count) in self.counts.iter().enumerate().skip(1) {
            place = 2 * place + (ahead >> (length - 1) & 1) as usize;
            if place < count {
                bits.position += length;
                return Some(self.words[shorter + place].1);
            }
            (place, shorter) = (place - count, shorter + count);
        }
        None
    }
}

fn read_simple(bits: &mut Bits) -> Vec<(usize, usize)> {
    let (count, first_bits) = (1 + bits.take(1), if bits.take(1) == 1 { 8 } else { 1 });
    [first_bits, 8][..count].iter().map(|&width| (1, bits.take(width))).collect()
}

fn read_lengths(bits: &mut Bits, alphabet: usize) -> Option<Vec<(usize, usize)>> {
    let mut step_lengths = [0; LENGTH_ORDER.len()];
    LENGTH_ORDER[..4 + bits.take(4)].iter().for_each(|&step| step_lengths[step] = bits.take(3));
    let steps = Code::new(step_lengths.into_iter().zip(0..).collect());
    let mut steps_left = alphabet;
    if bits.take(1) == 1 {
        let width = 2 + 2 * bits.take(3) as u32;
        steps_left = 2 + bits.take(width);
    }
    let (mut words, mut symbol, mut latest) = (Vec::new(), 0, 8);
    while symbol < alphabet && steps_left > 0 {
        let (length, count) = match steps.next(bits)? {
            16 => (latest, 3 + bits.take(2)),
            17 => (0, 3 + bits.take(3)),
            18 => (0, 11 + bits.take(7)),
            length => (length, 1),
        };
        if length > 0 {
            words.extend((symbol..symbol + count).map(|symbol| (length, symbol)));
            latest = length;
        }
        (symbol, steps_left) = (symbol + count, steps_left - 1);
    }
    Some(words)
}

#[cfg(test)]
mod tests {
    use super::super::entropy::{self, put_side_image};
    use super::super::{PREDICTOR, decode};
    use super::*;
    use crate::codec::testing::noise;
    use crate::limits::Budget;
    use crate::{ErrorKind, Limits};

    /// A black picture with a predictor, whose 4 by 4 tiles name these groups.
    fn stream(tiles: &[u16], across: usize) -> Vec<u8> {
        let mut bits = entropy::Bits::default();
        bits.put(PREDICTOR << 1 | 1, 3 + 3);
        put_side_image(&tiles.iter().map(|&tile| [0, tile as u8 % 14, 0, 0]).collect::<Vec<_>>(), across, &mut bits);
        // No more transforms, no cache, and groups.
        bits.put(0b100, 3 + 3);
        let pixels = tiles.iter().map(|tile| tile.to_be_bytes()).map(|[high, low]| [high, low, 0, 0]);
        put_side_image(&pixels.collect::<Vec<_>>(), across, &mut bits);
        // Each group has five codes of the one symbol 0.
        (0..=*tiles.iter().max().unwrap()).for_each(|_| bits.put(0x11111, 20));
        bits.finish()
    }

    #[test]
    fn the_highest_group_of_any_tile_counts() {
        for seed in 0..40 {
            let some: Vec<u16> = noise(20, seed).iter().map(|&byte| u16::from(byte) << (seed % 4)).collect();
            let tiles = [some.repeat(4), vec![1; 19], vec![seed as u16 * 50]].concat();
            let data = stream(&tiles, 10);
            assert_eq!(count(&data, 37, 40), tiles.iter().max().map(|&highest| usize::from(highest) + 1));
            decode(&data, 37, 40, &mut [0; 37 * 40 * 3], &Budget::default()).unwrap();
        }
    }

    #[test]
    fn the_groups_of_one_pixel_are_held_to_the_budget() {
        let budget = Budget::new(Limits { total_memory: 1 << 20, ..Limits::default() });
        let mut pixel = [7; 4];
        decode(&stream(&[9], 1), 1, 1, &mut pixel, &budget).unwrap();
        assert_eq!(pixel, [0, 0, 0, 255]);
        let refusal = decode(&stream(&[u16::MAX], 1), 1, 1, &mut pixel, &budget).unwrap_err();
        assert_eq!(refusal.kind(), ErrorKind::Limit);
    }
}
