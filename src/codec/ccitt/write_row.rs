//! Codes one row, given its changes (ITU-T T.4, clauses 4.1.1 and 4.2.1.3).

use super::bits::BitWriter;
use super::changes::{Changes, FIRST};
use super::codes::{HORIZONTAL, LONGEST_MAKE_UP, MAKE_UP_STEP, PASS, RUN_CODES, VERTICAL, make_up_index};

#[inline(always)]
fn write_run(writer: &mut BitWriter, color: usize, mut run: u32) {
    let codes = &RUN_CODES[color & 1];
    while run >= LONGEST_MAKE_UP + MAKE_UP_STEP {
        writer.put(codes[make_up_index(LONGEST_MAKE_UP)]);
        run -= LONGEST_MAKE_UP;
    }
    let terminating = codes[(run % MAKE_UP_STEP) as usize];
    writer.put(if run < MAKE_UP_STEP { terminating } else { codes[make_up_index(run)].then(terminating) });
}

#[inline(always)]
pub(super) fn write_1d(writer: &mut BitWriter, row: &Changes) {
    for (color, ends) in row.places[FIRST - 1..=row.end].windows(2).enumerate() {
        write_run(writer, color, ends[1] - ends[0]);
    }
}

#[inline(always)]
pub(super) fn write_2d(writer: &mut BitWriter, width: u32, above: &[u32], places: &[u32]) {
    // T.4's a0 is `place`, its a1 `places[index]` and its b1 `above[next]`.
    let (mut place, mut index, mut next) = (0, FIRST, FIRST);
    loop {
        let change = places[index];
        if above[next + 1] < change {
            writer.put(PASS);
            place = above[next + 1];
            next += 2;
            continue;
        }
        if let Some(&code) = VERTICAL.get((change + 3).wrapping_sub(above[next]) as usize) {
            writer.put(code);
            place = change;
            index += 1;
            next = if above[next - 1] > place { next - 1 } else { next + 1 };
        } else {
            writer.put(HORIZONTAL);
            write_run(writer, index, change - place);
            place = places[index + 1];
            write_run(writer, index + 1, place - change);
            index += 2;
        }
        if place == width {
            return;
        }
        while above[next] <= place {
            next += 2;
        }
    }
}
