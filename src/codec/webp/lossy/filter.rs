//! The loop filter, which smooths the edges between blocks, sixteen pixels of an edge at a time.

use super::plane::Plane;
use crate::heartbeat;

#[derive(Clone, Copy)]
pub(super) struct Strength {
    /// The largest difference across an edge that is still smoothed. 0 turns the filter off.
    edge: u8,
    /// The largest difference between neighbours on either side of such an edge.
    interior: u8,
    /// A greater difference next to the edge counts as detail (high edge variance), and fewer pixels are changed.
    detail: u8,
}

impl Strength {
    pub fn new(level: i32, sharpness: u8) -> Self {
        let level = level.clamp(0, 63) as u8;
        let interior = if sharpness == 0 { level } else { (level >> sharpness.div_ceil(4)).min(9 - sharpness) }.max(1);
        let edge = if level == 0 { 0 } else { 2 * level + interior };
        Self { edge, interior, detail: u8::from(level >= 15) + u8::from(level >= 40) }
    }
}

/// How one macroblock is filtered.
#[derive(Clone, Copy)]
pub(super) struct Filtering {
    pub strength: Strength,
    /// Whether the edges between its subblocks are filtered too.
    pub inside: bool,
}

/// Four lines before an edge and four after it.
type EdgeLines = [[u8; 16]; 8];

#[inline(always)]
fn smooth<const SIMPLE: bool, const OUTER: bool>(lines: &mut EdgeLines, strength: Strength) {
    let limit = strength.edge + if OUTER { 4 } else { 0 };
    let narrow = |value: i16| value.clamp(-128, 127);
    let step = |a: u8, b: u8| a.saturating_sub(b) | b.saturating_sub(a);
    let [before4, before3, before2, before1, after1, after2, after3, after4] = lines;
    for at in 0..16 {
        let [p3, p2, p1, p0] = [before4[at], before3[at], before2[at], before1[at]];
        let [q0, q1, q2, q3] = [after1[at], after2[at], after3[at], after4[at]];
        let near = step(p1, p0).max(step(q1, q0));
        let far = step(p3, p2).max(step(p2, p1)).max(step(q3, q2)).max(step(q2, q1));
        let across = step(p0, q0).saturating_add(step(p0, q0)).saturating_add(step(p1, q1) / 2);
        let applies = (across <= limit) & (SIMPLE | (near.max(far) <= strength.interior));
        let detail = SIMPLE | (near > strength.detail);

        let outer_taps = if OUTER | detail { narrow(i16::from(p1) - i16::from(q1)) } else { 0 };
        let jump = if applies { narrow(outer_taps + 3 * (i16::from(q0) - i16::from(p0))) } else { 0 };
        let (down, up) = ((jump + 4).min(127) >> 3, (jump + 3).min(127) >> 3);
        let wide = |weight: i16| if detail { 0 } else { (weight * jump + 63) >> 7 };
        let (up, down) = if OUTER & !detail { (wide(27), wide(27)) } else { (up, down) };
        let second = if OUTER {
            wide(18)
        } else if detail {
            0
        } else {
            (down + 1) >> 1
        };
        let third = if OUTER { wide(9) } else { 0 };
        let moved = |pixel: u8, by: i16| (i16::from(pixel) + by).clamp(0, 255) as u8;
        (before3[at], before2[at], before1[at]) = (moved(p2, third), moved(p1, second), moved(p0, up));
        (after1[at], after2[at], after3[at]) = (moved(q0, -down), moved(q1, -second), moved(q2, -third));
    }
}

/// Interleaves the two halves. Four rounds turn 16 rows of 8 into 8 lines of 16, and three more turn them back.
#[inline(always)]
fn perfect_shuffle(lines: &EdgeLines) -> EdgeLines {
    let mut out = [[0; 16]; 8];
    let (first, second) = lines.as_flattened().split_at(64);
    for (pair, (&first, &second)) in out.as_flattened_mut().as_chunks_mut().0.iter_mut().zip(first.iter().zip(second)) {
        *pair = [first, second];
    }
    out
}

/// Filters the edge above or left of (`x`, `y`): 16 pixels of one plane, or 8 of each of two.
#[inline(always)]
fn filter_edge<const LEN: usize, const SIMPLE: bool>(
    planes: &mut [Plane],
    x: usize,
    y: usize,
    left: bool,
    strength: Strength,
) {
    let mut lines = [[0; 16]; 8];
    for (index, plane) in planes.iter().enumerate() {
        if left {
            let rows = &mut lines.as_flattened_mut().as_chunks_mut::<8>().0[index * LEN..][..LEN];
            (y..).zip(rows).for_each(|(y, row)| *row = *plane.run(x - 4, y));
        } else {
            (y - 4..).zip(&mut lines).for_each(|(y, line)| line.as_chunks_mut::<LEN>().0[index] = *plane.run(x, y));
        }
    }
    if left {
        lines = perfect_shuffle(&perfect_shuffle(&perfect_shuffle(&perfect_shuffle(&lines))));
    }
    if (if left { x } else { y }).is_multiple_of(LEN) {
        smooth::<SIMPLE, true>(&mut lines, strength);
    } else {
        smooth::<SIMPLE, false>(&mut lines, strength);
    }
    if left {
        lines = perfect_shuffle(&perfect_shuffle(&perfect_shuffle(&lines)));
    }
    for (index, plane) in planes.iter_mut().enumerate() {
        if left {
            let rows = &lines.as_flattened().as_chunks::<8>().0[index * LEN..][..LEN];
            (y..).zip(rows).for_each(|(y, row)| *plane.run_mut(x - 4, y) = *row);
        } else {
            (y - 3..).zip(&lines[1..7]).for_each(|(y, line)| *plane.run_mut(x, y) = line.as_chunks::<LEN>().0[index]);
        }
    }
}

#[inline(always)]
fn filter_square<const SIDE: usize, const SIMPLE: bool>(
    planes: &mut [Plane],
    x: usize,
    y: usize,
    filtering: Filtering,
) {
    let Filtering { strength, inside } = filtering;
    for left in [true, false] {
        let first = if (left && x == 0) || (!left && y == 0) { 4 } else { 0 };
        for offset in (first..if inside { SIDE } else { 4 }).step_by(4) {
            let (x, y) = if left { (x + offset, y) } else { (x, y + offset) };
            filter_edge::<SIDE, SIMPLE>(planes, x, y, left, strength);
        }
    }
}

#[inline(always)]
pub(super) fn apply(planes: &mut [Plane; 3], filterings: &[Filtering], simple: bool) {
    let across = planes[0].width / 16;
    let (luma, chroma) = planes.split_at_mut(1);
    for (index, &filtering) in filterings.iter().enumerate().filter(|(_, filtering)| filtering.strength.edge > 0) {
        let (x, y) = (index % across * 16, index / across * 16);
        if x == 0 && !heartbeat::goes_on(across << 8) {
            return;
        }
        if simple {
            filter_square::<16, true>(luma, x, y, filtering);
        } else {
            filter_square::<16, false>(luma, x, y, filtering);
            filter_square::<8, false>(chroma, x / 2, y / 2, filtering);
        }
    }
}
