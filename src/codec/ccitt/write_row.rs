//! Codes one row, given its changes (ITU-T T.4, clauses 4.1.1 and 4.2.1.3).

use super::bits::CodeWordWriter;
use super::changes::{ChangeList, FIRST};
use super::codes::{CodeWord, HORIZONTAL, LONGEST_MAKE_UP, MAKE_UP_STEP, PASS, RUN_CODES, VERTICAL, make_up_index};

/// The codes of a run that needs at most one make-up code.
#[inline(always)]
fn short_run_code(color: usize, run: u32) -> CodeWord {
    let codes = &RUN_CODES[color & 1];
    let terminating = codes[(run % MAKE_UP_STEP) as usize];
    if run < MAKE_UP_STEP { terminating } else { codes[make_up_index(run)].then(terminating) }
}

#[inline(always)]
fn write_run(writer: &mut CodeWordWriter, color: usize, mut run: u32) {
    while run >= LONGEST_MAKE_UP + MAKE_UP_STEP {
        writer.put(RUN_CODES[0][make_up_index(LONGEST_MAKE_UP)]);
        run -= LONGEST_MAKE_UP;
    }
    writer.put(short_run_code(color, run));
}

#[inline(always)]
fn write_two_runs(writer: &mut CodeWordWriter, color: usize, first: u32, second: u32) {
    if first | second < LONGEST_MAKE_UP {
        writer.put_two(short_run_code(color, first), short_run_code(color + 1, second));
    } else {
        write_run(writer, color, first);
        write_run(writer, color + 1, second);
    }
}

#[inline(always)]
pub(super) fn write_1d(writer: &mut CodeWordWriter, row: &ChangeList) {
    let (pairs, last) = row.positions[FIRST..=row.end].as_chunks();
    let mut position = 0;
    for &[white_end, black_end] in pairs {
        write_two_runs(writer, 0, white_end - position, black_end - white_end);
        position = black_end;
    }
    if let [white_end] = last {
        write_run(writer, 0, white_end - position);
    }
}

#[inline(always)]
pub(super) fn write_2d(writer: &mut CodeWordWriter, width: u32, above: &[u32], positions: &[u32]) {
    // T.4's a0 is `position`, its a1 `positions[index]` and its b1 `above[next]`.
    let (mut position, mut index, mut next) = (0, FIRST, FIRST);
    loop {
        let change = positions[index];
        if above[next + 1] < change {
            writer.put(PASS);
            position = above[next + 1];
            next += 2;
            continue;
        }
        if let Some(&code) = VERTICAL.get((change + 3).wrapping_sub(above[next]) as usize) {
            writer.put(code);
            position = change;
            index += 1;
            if above[next - 1] > position {
                cold_path();
                next -= 2;
            }
            next += 1;
        } else {
            writer.put(HORIZONTAL);
            write_two_runs(writer, index, change - position, positions[index + 1] - change);
            position = positions[index + 1];
            index += 2;
        }
        if position == width {
            return;
        }
        while above[next] <= position {
            next += 2;
        }
    }
}

/// Calling this keeps a rare case a branch. As a conditional move, it would make each code wait for the one before.
#[cold]
fn cold_path() {}
