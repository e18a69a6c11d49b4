//! The fast way to read a row. It gives up on anything unusual, which [`super::read_damaged`] then reads.

use std::hint::select_unpredictable;

use fearless_simd::i32x8;
use fearless_simd::prelude::*;

use super::bits::BitReader;
use super::changes::FIRST;
use super::lookup::{Mode, Run, RunPair};
use super::stretch::Stretch;

/// Reads the codes of one run that starts at `start`, and gives its end. The reader must have a code ready.
#[inline(always)]
fn read_run(reader: &mut BitReader, color: usize, start: u32, width: u32) -> Option<u32> {
    let mut place = start;
    loop {
        let run = Run::find(color, reader.ready());
        reader.skip(run.length());
        place += run.pixels();
        if run.length() == 0 || place > width {
            return None;
        }
        if run.terminates() {
            return Some(place);
        }
        reader.refill();
    }
}

/// Reads a 1-D row into `places`, and gives the end of the list.
#[inline(always)]
pub(super) fn read_1d(reader: &mut BitReader, width: u32, places: &mut [u32]) -> Option<usize> {
    let (mut place, mut end) = (0, FIRST);
    loop {
        'pairs: loop {
            reader.refill();
            for _ in 0..56 / RunPair::BITS {
                let pair = RunPair::find(end, reader.ready());
                // At the end of the row the second code may belong to the next one.
                if pair.length() == 0 || place + pair.pixels() >= width {
                    break 'pairs;
                }
                reader.skip(pair.length());
                places.get_mut(end..end + 2)?.copy_from_slice(&[place + pair.first_change(), place + pair.pixels()]);
                place += pair.pixels();
                end += pair.changes();
            }
        }
        reader.refill();
        place = read_run(reader, end, place, width)?;
        *places.get_mut(end)? = place;
        end += 1;
        if place == width {
            return Some(end);
        }
    }
}

/// Reads a 2-D row into `places`, and gives the end of the list.
#[inline(always)]
pub(super) fn read_2d<S: Simd>(
    simd: S,
    reader: &mut BitReader,
    width: u32,
    above: &[u32],
    places: &mut [u32],
) -> Option<usize> {
    const MOST: usize = Stretch::MOST;
    let shifts = i32x8::from_slice(simd, &[0, 4, 8, 12, 16, 20, 24, 28]);
    let unpack = |nibbles: u32| (i32x8::splat(simd, nibbles.cast_signed()) << shifts) >> 28;
    // `place` is T.4's a0, and `above[next]` its b1.
    let (mut place, mut end, mut next) = (0, FIRST, FIRST);
    loop {
        let stretch = Stretch::find(reader.ready());
        reader.refill();
        let near: &[u32; 16] = above.get(next - 1..)?.first_chunk()?;
        let signed: &[i32] = bytemuck::cast_slice(near);
        let changes = i32x8::from_slice(simd, &signed[1..=MOST]);
        let runs = i32x8::from_slice(simd, &signed[2..MOST + 2]) - changes;
        let is_regular = !runs.simd_lt(unpack(stretch.least_runs)).any_true()
            && signed[1] + i32::from(stretch.first_offset) >= place.max(near[0]).cast_signed()
            && stretch.length != 0;
        if is_regular {
            (changes + unpack(stretch.offsets)).store_slice(bytemuck::cast_slice_mut(places.get_mut(end..end + MOST)?));
            reader.skip(stretch.length.into());
            let advance = usize::from(stretch.advance);
            let last = near[advance % near.len()].wrapping_add_signed(stretch.last_offset.into());
            place = select_unpredictable(advance == 0, place, last);
            end += usize::from(stretch.count);
            next += advance;
            if stretch.ends_horizontal {
                let middle = read_run(reader, end, place, width)?;
                place = read_run(reader, end + 1, middle, width)?;
                places.get_mut(end..end + 2)?.copy_from_slice(&[middle, place]);
                end += 2;
            }
        } else {
            // Changes are too close for their offsets, or the row ends.
            for _ in 0..stretch.count.max(1) {
                let (Mode::Vertical(offset), length) = Mode::find(reader.ready()) else { return None };
                reader.skip(length);
                let change = above[next].wrapping_add_signed(offset.into());
                if change < place || change > width {
                    return None;
                }
                place = change;
                *places.get_mut(end)? = place;
                end += 1;
                if place == width {
                    return Some(end);
                }
                next = if above[next - 1] > place { next - 1 } else { next + 1 };
                while above[next] <= place {
                    next += 2;
                }
            }
        }
        if place == width {
            return Some(end);
        }
        while above[next] <= place {
            next += 2;
        }
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use super::super::changes::Changes;
    use super::super::read_damaged;
    use super::*;
    use crate::codec::testing::noise;
    use crate::limits::Budget;

    /// Noise holds codes that no encoder would choose, over rows with changes close together.
    #[test]
    fn accepts_the_same_rows_as_the_slow_way_with_or_without_vector_extensions() {
        let mut accepted = 0;
        for seed in 0..6000 {
            let width = 1 + seed as u32 % 60;
            let (mut above, mut slow) = (Changes::default(), Changes::default());
            above.reset(&Budget::default(), 300, width).unwrap();
            slow.reset(&Budget::default(), 300, width).unwrap();
            let data = noise(72, seed);
            above.find(&data[64..], width);
            let mut slow_reader = BitReader::new(&data, 0);
            let fault = read_damaged::read(&mut slow_reader, width, Some(&above.places), &mut slow);
            let inside = |places: &[u32]| places.iter().copied().filter(|&place| place < width).collect::<Vec<_>>();
            let expected = fault.is_none().then(|| (inside(&slow.places[..slow.end]), slow_reader.position()));
            for level in [Level::baseline(), Level::new()] {
                let (mut reader, mut places) = (BitReader::new(&data, 0), [0; 300]);
                let end = dispatch!(level, simd => read_2d(simd, &mut reader, width, &above.places, &mut places));
                let found = end.map(|end| (inside(&places[..end]), reader.position()));
                let may_be_uncompressed =
                    || data.iter().map(|byte| format!("{byte:08b}")).collect::<String>().contains("0000001111");
                assert!(found == expected || found.is_none() && may_be_uncompressed(), "seed {seed}");
                accepted += usize::from(found.is_some());
            }
        }
        assert!(accepted > 2000, "{accepted}");
    }
}
