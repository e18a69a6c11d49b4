//! Decodes a stream: the list of transforms, the entropy-coded pixels, and then the inverse transforms.

use fearless_simd::{Level, dispatch};

use super::read_image::{read_main_image, read_side_image};
use super::{COLOUR, PREDICTOR, Pixel, SUBTRACT_GREEN, TileMap, damaged, inverse, pixels_per_byte};
use crate::Result;
use crate::codec::low_first_bits::LowFirstBits;
use crate::limits::{Budget, Buffer};

/// A transform and its data (RFC 9649, 3.5).
enum Transform {
    Predictor(TileMap),
    Colour(TileMap),
    SubtractGreen,
    /// Each colour is stored as its difference from the one before.
    Palette(Buffer<Pixel>),
}

/// Fills `pixels`, which are the whole picture, in rows of `width`.
pub(crate) fn decode(stream: &[u8], width: usize, pixels: &mut [Pixel], budget: &Budget) -> Result<()> {
    let (bits, height) = (&mut LowFirstBits { data: stream, position: 0 }, pixels.len() / width);
    // A palette may bundle several pixels into one, so each transform has its own width.
    let (mut transforms, mut coded_width, mut seen) = (Vec::new(), width, [false; 4]);
    while bits.take(1) == 1 {
        let kind = bits.take(2);
        if std::mem::replace(&mut seen[kind], true) {
            return Err(damaged("a transform is used twice"));
        }
        let transform = match kind as u32 {
            PREDICTOR => Transform::Predictor(TileMap::read(bits, coded_width, height, budget)?),
            COLOUR => Transform::Colour(TileMap::read(bits, coded_width, height, budget)?),
            SUBTRACT_GREEN => Transform::SubtractGreen,
            _ => {
                let colours = bits.take(8) + 1;
                Transform::Palette(read_side_image(bits, colours, 1, budget)?)
            }
        };
        let bundled = if let Transform::Palette(palette) = &transform { pixels_per_byte(palette.len()) } else { 1 };
        transforms.push((transform, coded_width));
        coded_width = coded_width.div_ceil(bundled);
    }
    read_main_image(bits, coded_width, &mut pixels[..coded_width * height], budget)?;
    for &(ref transform, width) in transforms.iter().rev() {
        let pixels = &mut pixels[..width * height];
        match transform {
            Transform::Predictor(modes) => inverse::predictor(pixels, width, modes),
            Transform::Colour(factors) => dispatch!(Level::new(), _ => inverse::colour(pixels, width, factors)),
            Transform::SubtractGreen => dispatch!(Level::new(), _ => inverse::subtract_green(pixels)),
            Transform::Palette(differences) => inverse::palette(pixels, width, differences),
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::super::matches::Match;
    use super::super::write_image::{BitSink, put_main_image, put_side_image, put_with_matches};
    use super::*;
    use crate::codec::testing::noise;
    use crate::codec::webp::tests::decode_with_reference;
    use crate::{ErrorKind, Limits};

    /// Writes a code of one or two 8-bit symbols.
    fn put_simple_code(symbols: &[u8], bits: &mut BitSink) {
        bits.put(0b101 | (symbols.len() as u32 - 1) << 1, 3);
        symbols.iter().for_each(|&symbol| bits.put(symbol.into(), 8));
    }

    /// Decodes with both decoders, which must agree.
    fn checked_pixels(bits: BitSink, width: usize, height: usize) -> Vec<Pixel> {
        let (stream, mut pixels) = (bits.finish(), vec![[7; 4]; width * height]);
        decode(&stream, width, &mut pixels, &Budget::default()).unwrap();
        assert!(pixels.as_flattened() == decode_with_reference(&stream, width, height));
        pixels
    }

    fn noisy_pixels(count: usize, seed: u64) -> Vec<Pixel> {
        noise(4 * count, seed).as_chunks().0.to_vec()
    }

    /// A picture whose tiles of 4 by 4 pixels name these groups. Each group codes one pixel, which holds its number.
    fn with_groups(tiles: &[u16], across: usize) -> BitSink {
        let mut bits = BitSink::default();
        // No transform, no cache, then groups.
        bits.put(0b100, 3 + 3);
        let pixels = tiles.iter().map(|tile| tile.to_be_bytes()).map(|[high, low]| [high, low, 0, 0]);
        put_side_image(&pixels.collect::<Vec<_>>(), across, &mut bits);
        for [high, low] in (0..=*tiles.iter().max().unwrap()).map(u16::to_be_bytes) {
            [low, high, 0, 255, 0].iter().for_each(|&symbol| put_simple_code(&[symbol], &mut bits));
        }
        bits
    }

    #[test]
    fn each_tile_is_read_with_its_group() {
        let tiles: Vec<u16> = noise(100, 1).iter().map(|&byte| u16::from(byte) * 3).collect();
        for (at, pixel) in checked_pixels(with_groups(&tiles, 10), 37, 40).into_iter().enumerate() {
            assert_eq!(u16::from_be_bytes([pixel[0], pixel[1]]), tiles[at / 37 / 4 * 10 + at % 37 / 4]);
        }
    }

    #[test]
    fn only_groups_in_use_take_memory_and_they_are_held_to_the_budget() {
        let budget = Budget::new(Limits { total_memory: 1 << 20, ..Limits::default() });
        let mut pixels = [[7; 4]; 400];
        decode(&with_groups(&[u16::MAX], 1).finish(), 1, &mut pixels[..1], &budget).unwrap();
        assert_eq!(pixels[0], [255, 255, 0, 255]);
        let many = with_groups(&(0..100).collect::<Vec<_>>(), 100).finish();
        assert_eq!(decode(&many, 400, &mut pixels, &budget).unwrap_err().kind(), ErrorKind::Limit);
    }

    #[test]
    fn every_predictor_and_any_colour_factors_agree_with_the_reference() {
        let (width, height) = (30, 29);
        let mut bits = BitSink::default();
        bits.put(COLOUR << 1 | 1, 3 + 3);
        put_side_image(&noisy_pixels(64, 1), 8, &mut bits);
        bits.put(PREDICTOR << 1 | 1, 3 + 3);
        put_side_image(&(0..64).map(|tile| [0, (tile + tile / 8) % 14, 0, 0]).collect::<Vec<_>>(), 8, &mut bits);
        bits.put(0, 1);
        put_main_image(&noisy_pixels(width * height, 2), width, &mut bits);
        checked_pixels(bits, width, height);
    }

    #[test]
    fn a_transform_may_not_repeat() {
        let refusal = decode(&[0b101_101, 0], 1, &mut [[0; 4]], &Budget::default()).unwrap_err();
        assert!(refusal.to_string().contains("used twice"));
    }

    #[test]
    fn every_nearby_distance_agrees_with_the_reference() {
        // In the narrow picture, some of the distances would be under 1.
        for width in [2, 20] {
            let pixels = noisy_pixels(1400, 3);
            // The pixels under these copies are not written, so both decoders must work them out.
            let copies = (1..=125).map(|code| Match { start: 200 + 9 * code, len: 5, distance_code: code });
            let mut bits = BitSink::default();
            // No transform, no cache and one group.
            bits.put(0, 3);
            put_with_matches(&pixels, copies.collect(), &mut bits);
            assert!(checked_pixels(bits, width, pixels.len() / width) != pixels);
        }
    }
}
