//! Encodes a stream: the transforms that make the pixels easier to compress, and then the transformed pixels.

use super::write_image::{BitSink, put_main_image, put_side_image};
use super::{COLOUR, PALETTE, PREDICTOR, Pixel, SUBTRACT_GREEN, choose_transforms, pixels_per_byte};
use crate::heartbeat;

/// Returns the stream, without the header that gives the size.
pub(crate) fn encode(pixels: Vec<Pixel>, width: usize) -> Vec<u8> {
    let palette = palette_of(&pixels);
    let indexed = palette.as_ref().map(|palette| indexed(&pixels, width, palette));
    let other = palette.is_none_or(|palette| palette.len() > 16).then(|| direct(pixels, width));
    indexed.into_iter().chain(other).min_by_key(Vec::len).unwrap_or_default()
}

fn start_transform(kind: u32, bits: &mut BitSink) {
    bits.put(kind << 1 | 1, 3);
}

/// Ends the transforms and writes the pixels. Returns the stream, and how many pixels are copies.
fn end(pixels: &[Pixel], width: usize, mut bits: BitSink) -> (Vec<u8>, usize) {
    bits.put(0, 1);
    let copied = put_main_image(pixels, width, &mut bits);
    (bits.finish(), copied)
}

fn direct(mut pixels: Vec<Pixel>, width: usize) -> Vec<u8> {
    let mut bits = BitSink::default();
    start_transform(SUBTRACT_GREEN, &mut bits);
    for [red, green, blue, _] in &mut pixels {
        (*red, *blue) = (red.wrapping_sub(*green), blue.wrapping_sub(*green));
    }
    let (stream, copied) = predicted(&pixels, width, bits.clone());
    // In drawings and text, prediction may hide more repeats than it gains.
    if copied > pixels.len() / 2 { std::cmp::min_by_key(stream, end(&pixels, width, bits).0, Vec::len) } else { stream }
}

fn predicted(pixels: &[Pixel], width: usize, mut bits: BitSink) -> (Vec<u8>, usize) {
    let mut put_tiles = |kind, tile_bits: u32, tiles: &[Pixel]| {
        start_transform(kind, &mut bits);
        bits.put(tile_bits - 2, 3);
        put_side_image(tiles, width.div_ceil(1 << tile_bits), &mut bits);
    };
    let (mut residues, predictors) = choose_transforms::predict(pixels, width);
    put_tiles(PREDICTOR, choose_transforms::PREDICTOR_TILE_BITS, &predictors);
    let factors = choose_transforms::decorrelate(&mut residues, width);
    if factors.iter().any(|tile| tile[..3] != [0; 3]) {
        put_tiles(COLOUR, choose_transforms::COLOUR_TILE_BITS, &factors);
    }
    end(&residues, width, bits)
}

/// The colours in order, if there are at most 256.
fn palette_of(pixels: &[Pixel]) -> Option<Vec<u32>> {
    let mut palette = Vec::new();
    let runs = heartbeat::pieces(pixels).flat_map(|piece| piece.chunk_by(Pixel::eq));
    for colour in runs.map(|run| u32::from_be_bytes(run[0])) {
        match palette.binary_search(&colour) {
            Ok(_) => {}
            Err(_) if palette.len() == 256 => return None,
            Err(place) => palette.insert(place, colour),
        }
    }
    heartbeat::goes_on(0).then_some(palette)
}

fn indexed(pixels: &[Pixel], width: usize, palette: &[u32]) -> Vec<u8> {
    let mut bits = BitSink::default();
    start_transform(PALETTE, &mut bits);
    bits.put(palette.len() as u32 - 1, 8);
    let mut before = [0; 4];
    let colours = palette.iter().map(|colour| colour.to_be_bytes());
    let steps: Vec<_> =
        colours.map(|colour| choose_transforms::minus(colour, std::mem::replace(&mut before, colour))).collect();
    put_side_image(&steps, steps.len(), &mut bits);

    let per_byte = pixels_per_byte(palette.len());
    let index = |pixel: &Pixel| palette.partition_point(|&colour| colour < u32::from_be_bytes(*pixel));
    let bundle = |group: &[Pixel]| group.iter().rfold(0, |byte, pixel| byte << (8 / per_byte) | index(pixel)) as u8;
    let packed_width = width.div_ceil(per_byte);
    let mut bundled = vec![[0; 4]; pixels.len() / width * packed_width];
    for (row, out) in
        pixels.chunks(width).zip(bundled.chunks_mut(packed_width)).take_while(|_| heartbeat::goes_on(width))
    {
        row.chunks(per_byte).zip(out).for_each(|(group, pixel)| pixel[1] = bundle(group));
    }
    end(&bundled, packed_width, bits).0
}
