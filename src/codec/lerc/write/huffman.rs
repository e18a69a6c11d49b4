//! LERC's Huffman coding of lossless 8-bit samples, or of their differences from a neighbour.

use super::{Raster, blocks};
use crate::codec::lerc::format::coding::{HUFFMAN_DIFFERENCES, HUFFMAN_VALUES};
use crate::codec::lerc::sample::{DataType, Number};
use crate::codec::prefix_code::{LONGEST_WORD, code_lengths, words_by_symbol};
use crate::heartbeat;

const TABLE_VERSION: usize = 4;

/// Returns the coding byte, the code table and the coded samples, if they take less than `to_beat` bytes.
pub(super) fn code<T: Number>(raster: &Raster<T>, to_beat: usize) -> Option<Vec<u8>> {
    let bias = if T::DATA_TYPE == DataType::I8 { 0x80 } else { 0 };
    let values = match raster.mask {
        None if raster.depth == raster.stride => raster.samples.iter().map(|value| byte(value) ^ bias).collect(),
        _ => raster.pixels().flatten().map(|value| byte(value) ^ bias).collect(),
    };
    let plans = [(HUFFMAN_DIFFERENCES, differences(raster, bias)), (HUFFMAN_VALUES, values)].map(|(mode, symbols)| {
        let counts = count(&symbols);
        heartbeat::count(0).ok()?;
        let lengths: [u8; 256] = code_lengths(&counts, LONGEST_WORD).try_into().ok()?;
        let bits: u64 = counts.iter().zip(lengths).map(|(&count, length)| u64::from(count) * u64::from(length)).sum();
        let (mut out, codes) = (vec![mode], codes(&lengths));
        put_table(&lengths, &codes, &mut out);
        Some((out.len() + 4 * bits.div_ceil(32) as usize + 4, out, symbols, lengths, codes))
    });
    let (size, mut out, symbols, lengths, codes) = plans.into_iter().flatten().min_by_key(|plan| plan.0)?;
    (size < to_beat).then(|| {
        out.reserve(size);
        put_codes(heartbeat::pieces(&symbols).flatten().copied(), &lengths, &codes, &mut out);
        // Readers look one word ahead.
        out.extend([0; 4]);
        out
    })
}

fn byte<T: Number>(value: &T) -> u8 {
    value.bit_pattern() as u8
}

/// Takes each sample's difference from the pixel to its left, or else above it, or else from the last one coded.
fn differences<T: Number>(raster: &Raster<T>, bias: u8) -> Vec<u8> {
    let mut symbols = Vec::with_capacity(raster.samples.len());
    for sample in 0..raster.depth {
        let at = |pixel: usize| byte(&raster.samples[pixel * raster.stride + sample]);
        let mut last = 0;
        for first in (0..raster.height).map(|row| row * raster.width).take_while(|_| heartbeat::goes_on(raster.width)) {
            let mut pixels = first..first + raster.width;
            while let Some(start) = pixels.find(|&pixel| raster.has(pixel)) {
                let end = raster.mask.and_then(|mask| pixels.find(|&pixel| !mask[pixel])).unwrap_or(pixels.end);
                pixels.start = end;
                let above = start.checked_sub(raster.width).filter(|&pixel| raster.has(pixel));
                last = above.map_or(last, at);
                symbols.extend(
                    (start..end).map(at).map(|value| value.wrapping_sub(std::mem::replace(&mut last, value)) ^ bias),
                );
            }
        }
    }
    symbols
}

fn count(symbols: &[u8]) -> [u32; 256] {
    // With four tables, a run of one symbol does not wait for the same counter.
    let mut tables = [[0; 256]; 4];
    let (groups, rest) = symbols.as_chunks::<4>();
    for group in heartbeat::pieces(groups).flatten() {
        tables.iter_mut().zip(group).for_each(|(table, &symbol)| table[usize::from(symbol)] += 1);
    }
    rest.iter().for_each(|&symbol| tables[0][usize::from(symbol)] += 1);
    std::array::from_fn(|symbol| tables.iter().map(|table| table[symbol]).sum())
}

/// The canonical code, mirrored: the longest words get the smallest numbers, because readers skip leading zeros.
fn codes(lengths: &[u8; 256]) -> [u32; 256] {
    let mut mirrored = *lengths;
    mirrored.reverse();
    let words = words_by_symbol::<true>(&mirrored);
    std::array::from_fn(|symbol| !words[255 - symbol].bits & !u32::MAX.unbounded_shl(lengths[symbol].into()))
}

fn put_table(lengths: &[u8; 256], codes: &[u32; 256], out: &mut Vec<u8>) {
    // The table leaves out the longest stretch of unused symbols, wrapping around if it must.
    let (mut gap, mut longest_gap, mut first) = (0, 0, 0);
    for place in 0..512 {
        gap = if lengths[place % 256] == 0 { gap + 1 } else { 0 };
        if gap > longest_gap {
            (longest_gap, first) = (gap, (place + 1) % 256);
        }
    }
    let end = first + 256 - longest_gap;
    out.extend([TABLE_VERSION, 256, first, end].iter().flat_map(|&field| (field as u32).to_le_bytes()));
    let listed: Vec<u32> = (first..end).map(|place| lengths[place % 256].into()).collect();
    blocks::put_list(&listed, listed.iter().fold(0, |most, &length| most.max(length)), out);
    put_codes((first..end).filter(|place| lengths[place % 256] > 0).map(|place| place as u8), lengths, codes, out);
}

/// Appends code words, most significant bit first, in little-endian 32-bit words.
fn put_codes(symbols: impl Iterator<Item = u8>, lengths: &[u8; 256], codes: &[u32; 256], out: &mut Vec<u8>) {
    let (mut pending, mut count) = (0_u64, 0);
    for symbol in symbols.map(usize::from) {
        pending = pending << lengths[symbol] | u64::from(codes[symbol]);
        count += u32::from(lengths[symbol]);
        if count >= 32 {
            count -= 32;
            out.extend_from_slice(&((pending >> count) as u32).to_le_bytes());
        }
    }
    if count > 0 {
        out.extend_from_slice(&((pending << (32 - count)) as u32).to_le_bytes());
    }
}
