//! Codes one row, given its changes (ITU-T T.4, clauses 4.1.1 and 4.2.1.3).

use super::bits::BitWriter;
use super::changes::{Changes, FIRST};
use super::codes::{Code, HORIZONTAL, LONGEST_MAKE_UP, MAKE_UP_STEP, PASS, RUN_CODES, VERTICAL, make_up_index};

/// The codes of a run that needs at most one make-up code.
#[inline(always)]
fn short_run_code(color: usize, run: u32) -> Code {
    let codes = &RUN_CODES[color & 1];
    let terminating = codes[(run % MAKE_UP_STEP) as usize];
    if run < MAKE_UP_STEP { terminating } else { codes[make_up_index(run)].then(terminating) }
}

#[inline(always)]
fn write_run(writer: &mut BitWriter, color: usize, mut run: u32) {
    while run >= LONGEST_MAKE_UP + MAKE_UP_STEP {
        writer.put(RUN_CODES[0][make_up_index(LONGEST_MAKE_UP)]);
        run -= LONGEST_MAKE_UP;
    }
    writer.put(short_run_code(color, run));
}

#[inline(always)]
fn write_two_runs(writer: &mut BitWriter, color: usize, first: u32, second: u32) {
    if first | second < LONGEST_MAKE_UP {
        writer.put_two(short_run_code(color, first), short_run_code(color + 1, second));
    } else {
        write_run(writer, color, first);
        write_run(writer, color + 1, second);
    }
}

#[inline(always)]
pub(super) fn write_1d(writer: &mut BitWriter, row: &Changes) {
    let (pairs, last) = row.places[FIRST..=row.end].as_chunks();
    let mut place = 0;
    for &[white_end, black_end] in pairs {
        write_two_runs(writer, 0, white_end - place, black_end - white_end);
        place = black_end;
    }
    if let [white_end] = last {
        write_run(writer, 0, white_end - place);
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
            if above[next - 1] > place {
                cold_path();
                next -= 2;
            }
            next += 1;
        } else {
            writer.put(HORIZONTAL);
            write_two_runs(writer, index, change - place, places[index + 1] - change);
            place = places[index + 1];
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

/// Keeps a rare step a branch. As a conditional move it would make each code wait for the one before.
#[cold]
fn cold_path() {}
