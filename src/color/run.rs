//! The unit of work of the general converter: a run of one channel's values, short enough to stay in the cache.

use fearless_simd::{Level, dispatch};

use super::Depth;

/// A multiple of 8, so that a run of any depth starts on a byte.
pub(super) const RUN: usize = 256;

/// Loops cover a whole run even if fewer pixels are left: a fixed length makes the best vector code.
pub(super) type Run = [f32; RUN];

/// Calls `work` compiled for the widest vectors that the processor has.
#[inline(always)]
pub(super) fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    dispatch!(Level::new(), _ => work())
}

/// Replaces each value by a function of itself.
#[inline(always)]
pub(super) fn update(run: &mut Run, change: impl Fn(f32) -> f32) {
    vectorized(
        #[inline(always)]
        || {
            for value in run {
                *value = change(*value);
            }
        },
    );
}

/// Fills `to` with a function of the same pixel's values in `from`.
#[inline(always)]
pub(super) fn map<const FROM: usize, const TO: usize>(
    from: &[Run],
    to: &mut [Run],
    change: impl Fn([f32; FROM]) -> [f32; TO],
) {
    let (from, to) = (&from[..FROM], &mut to[..TO]);
    vectorized(
        #[inline(always)]
        || {
            // Results go to a local array first: the compiler cannot tell that `to` overlaps nothing that is read.
            let mut results = [[0.0; RUN]; TO];
            for x in 0..RUN {
                let values = change(std::array::from_fn(|channel| from[channel][x]));
                for channel in 0..TO {
                    results[channel][x] = values[channel];
                }
            }
            to.copy_from_slice(&results);
        },
    );
}

/// [`map`] of the first three runs onto themselves.
#[inline(always)]
pub(super) fn replace(runs: &mut [Run], change: impl Fn([f32; 3]) -> [f32; 3]) {
    let [first, second, third, ..] = runs else { return };
    vectorized(
        #[inline(always)]
        || {
            for x in 0..RUN {
                [first[x], second[x], third[x]] = change([first[x], second[x], third[x]]);
            }
        },
    );
}

/// Divides 0 to 1 into even cells. It returns each value's cell, and replaces the value by its place in that cell.
#[inline(always)]
pub(super) fn split(run: &mut Run, cells: usize) -> [u32; RUN] {
    let (mut found, scale, last) = ([0; RUN], cells as f32, cells as i32 - 1);
    for (value, found) in run.iter_mut().zip(&mut found) {
        let place = unit(*value) * scale;
        let below = if place > 0.5 { place - 0.5 } else { 0.0 };
        let cell = (nearest_integer(below) as i32).min(last);
        (*value, *found) = (place - cell as f32, cell as u32);
    }
    found
}

/// Combines each value with the same pixel's value in `other`.
#[inline(always)]
pub(super) fn combine(run: &mut Run, other: &Run, change: impl Fn(f32, f32) -> f32) {
    vectorized(
        #[inline(always)]
        || {
            for (value, &other) in run.iter_mut().zip(other) {
                *value = change(*value, other);
            }
        },
    );
}

/// Limits a value to 0 to 1. NaN gives 0.
#[inline(always)]
pub(super) fn unit(value: f32) -> f32 {
    let positive = if value > 0.0 { value } else { 0.0 };
    if positive < 1.0 { positive } else { 1.0 }
}

/// Rounds a value from 0 to 2^23. Unlike a cast, this needs no saturation and so becomes vector code.
#[inline(always)]
pub(super) fn nearest_integer(value: f32) -> u32 {
    (value + 8_388_608.0).to_bits() & 0x7F_FFFF
}

/// Writes as many pixels as `out` holds, with a sample from each of `channels`.
pub(super) fn store(channels: &[Run], depth: Depth, out: &mut [u8]) {
    match depth {
        Depth::U8 => store_as(channels, out, |value| [nearest_integer(unit(value) * 255.0) as u8]),
        Depth::U16 => store_as(channels, out, |value| (nearest_integer(unit(value) * 65535.0) as u16).to_ne_bytes()),
        Depth::F32 => store_as(channels, out, f32::to_ne_bytes),
    }
}

fn store_as<const BYTES: usize>(channels: &[Run], out: &mut [u8], encode: impl Fn(f32) -> [u8; BYTES]) {
    let out = out.as_chunks_mut().0;
    match channels.len() {
        1 => interleave::<1, BYTES>(channels, out, encode),
        3 => interleave::<3, BYTES>(channels, out, encode),
        4 => interleave::<4, BYTES>(channels, out, encode),
        count => {
            for (x, pixel) in out.chunks_exact_mut(count).enumerate() {
                pixel.iter_mut().zip(channels).for_each(|(sample, run)| *sample = encode(run[x]));
            }
        }
    }
}

fn interleave<const COUNT: usize, const BYTES: usize>(
    channels: &[Run],
    out: &mut [[u8; BYTES]],
    encode: impl Fn(f32) -> [u8; BYTES],
) {
    let channels = &channels[..COUNT];
    vectorized(
        #[inline(always)]
        || {
            for (x, pixel) in (0..RUN).zip(out.as_chunks_mut::<COUNT>().0) {
                for channel in 0..COUNT {
                    pixel[channel] = encode(channels[channel][x]);
                }
            }
        },
    );
}
