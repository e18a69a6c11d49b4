//! The fast way to read a row. It gives up on anything unusual, which [`super::read_damaged`] then reads.

use super::bits::BitReader;
use super::changes::FIRST;
use super::lookup::{Mode, Run, RunPair};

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
pub(super) fn read_2d(reader: &mut BitReader, width: u32, above: &[u32], places: &mut [u32]) -> Option<usize> {
    // `place` is T.4's a0, and `above[next]` its b1.
    let (mut place, mut end, mut next) = (0, FIRST, FIRST);
    loop {
        let (mode, length) = Mode::find(reader.ready());
        reader.refill();
        reader.skip(length);
        match mode {
            Mode::Vertical(offset) => {
                let change = above[next].wrapping_add_signed(offset.into());
                if change < place || change > width {
                    return None;
                }
                place = change;
                *places.get_mut(end)? = place;
                end += 1;
                next = if above[next - 1] > place { next - 1 } else { next + 1 };
            }
            Mode::Horizontal => {
                let middle = read_run(reader, end, place, width)?;
                place = read_run(reader, end + 1, middle, width)?;
                places.get_mut(end..end + 2)?.copy_from_slice(&[middle, place]);
                end += 2;
            }
            Mode::Pass => {
                place = above[next + 1];
                next += 2;
            }
            Mode::Other => return None,
        }
        if place == width {
            return Some(end);
        }
        while above[next] <= place {
            next += 2;
        }
    }
}
