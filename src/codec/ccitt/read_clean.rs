//! The fast row reader. It gives up on anything unusual, and [`super::read_damaged`] then reads that row.

use std::hint::select_unpredictable;

use fearless_simd::i32x8;
use fearless_simd::prelude::*;

use super::bits::BitReader;
use super::changes::FIRST;
use super::lookup::{CodingMode, RunEntry, RunPair};
use super::mode_series::ModeSeries;

/// Reads the codes of one run that begins at `start`, and returns its end. The reader must have a code buffered.
#[inline(always)]
fn read_run(reader: &mut BitReader, color: usize, start: u32, width: u32) -> Option<u32> {
    let mut position = start;
    loop {
        let run = RunEntry::find(color, reader.ready());
        reader.skip(run.length());
        position += run.pixels();
        if run.length() == 0 || position > width {
            return None;
        }
        if run.terminates() {
            return Some(position);
        }
        reader.refill();
    }
}

/// Reads a 1-D row into `positions`, and gives the end of the list.
#[inline(always)]
pub(super) fn read_1d(reader: &mut BitReader, width: u32, positions: &mut [u32]) -> Option<usize> {
    let (mut position, mut end) = (0, FIRST);
    loop {
        'pairs: loop {
            reader.refill();
            for _ in 0..56 / RunPair::BITS {
                let pair = RunPair::find(end, reader.ready());
                // At the end of a row, the second code may belong to the next row.
                if pair.length() == 0 || position + pair.pixels() >= width {
                    break 'pairs;
                }
                reader.skip(pair.length());
                positions
                    .get_mut(end..end + 2)?
                    .copy_from_slice(&[position + pair.first_change(), position + pair.pixels()]);
                position += pair.pixels();
                end += pair.changes();
            }
        }
        reader.refill();
        position = read_run(reader, end, position, width)?;
        *positions.get_mut(end)? = position;
        end += 1;
        if position == width {
            return Some(end);
        }
    }
}

/// Reads a 2-D row into `positions`, and gives the end of the list.
#[inline(always)]
pub(super) fn read_2d<S: Simd>(
    simd: S,
    reader: &mut BitReader,
    width: u32,
    above: &[u32],
    positions: &mut [u32],
) -> Option<usize> {
    const MAX_CODES: usize = ModeSeries::MAX_CODES;
    let shifts = i32x8::from_slice(simd, &[0, 4, 8, 12, 16, 20, 24, 28]);
    let unpack = |nibbles: u32| (i32x8::splat(simd, nibbles.cast_signed()) << shifts) >> 28;
    // `position` is T.4's a0, and `above[next]` its b1.
    let (mut position, mut end, mut next) = (0, FIRST, FIRST);
    loop {
        let series = ModeSeries::find(reader.ready());
        reader.refill();
        let near: &[u32; 16] = above.get(next - 1..)?.first_chunk()?;
        let signed: &[i32] = bytemuck::cast_slice(near);
        let changes = i32x8::from_slice(simd, &signed[1..=MAX_CODES]);
        let runs = i32x8::from_slice(simd, &signed[2..MAX_CODES + 2]) - changes;
        let is_regular = !runs.simd_lt(unpack(series.min_runs)).any_true()
            && signed[1] + i32::from(series.first_offset) >= position.max(near[0]).cast_signed()
            && series.length != 0;
        if is_regular {
            (changes + unpack(series.offsets))
                .store_slice(bytemuck::cast_slice_mut(positions.get_mut(end..end + MAX_CODES)?));
            reader.skip(series.length.into());
            let advance = usize::from(series.advance);
            let last = near[advance % near.len()].wrapping_add_signed(series.last_offset.into());
            position = select_unpredictable(advance == 0, position, last);
            end += usize::from(series.count);
            next += advance;
            if series.ends_horizontal {
                let middle = read_run(reader, end, position, width)?;
                position = read_run(reader, end + 1, middle, width)?;
                positions.get_mut(end..end + 2)?.copy_from_slice(&[middle, position]);
                end += 2;
            }
        } else {
            // The changes are too close together for the table, or the row ends here, so take one code at a time.
            for _ in 0..series.count.max(1) {
                let (CodingMode::Vertical(offset), length) = CodingMode::find(reader.ready()) else { return None };
                reader.skip(length);
                let change = above[next].wrapping_add_signed(offset.into());
                if change < position || change > width {
                    return None;
                }
                position = change;
                *positions.get_mut(end)? = position;
                end += 1;
                if position == width {
                    return Some(end);
                }
                next = if above[next - 1] > position { next - 1 } else { next + 1 };
                while above[next] <= position {
                    next += 2;
                }
            }
        }
        if position == width {
            return Some(end);
        }
        while above[next] <= position {
            next += 2;
        }
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use super::super::changes::ChangeList;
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
            let (mut above, mut slow) = (ChangeList::default(), ChangeList::default());
            above.reset(&Budget::default(), 300, width).unwrap();
            slow.reset(&Budget::default(), 300, width).unwrap();
            let data = noise(72, seed);
            above.find(&data[64..], width);
            let mut slow_reader = BitReader::new(&data, 0);
            let fault = read_damaged::read(&mut slow_reader, width, Some(&above.positions), &mut slow, &mut false);
            let inside =
                |positions: &[u32]| positions.iter().copied().filter(|&position| position < width).collect::<Vec<_>>();
            let expected = fault.is_none().then(|| (inside(&slow.positions[..slow.end]), slow_reader.position()));
            for level in [Level::baseline(), Level::new()] {
                let (mut reader, mut positions) = (BitReader::new(&data, 0), [0; 300]);
                let end = dispatch!(level, simd => read_2d(simd, &mut reader, width, &above.positions, &mut positions));
                let found = end.map(|end| (inside(&positions[..end]), reader.position()));
                let may_be_uncompressed =
                    || data.iter().map(|byte| format!("{byte:08b}")).collect::<String>().contains("0000001111");
                assert!(found == expected || found.is_none() && may_be_uncompressed(), "seed {seed}");
                accepted += usize::from(found.is_some());
            }
        }
        assert!(accepted > 2000, "{accepted}");
    }
}
