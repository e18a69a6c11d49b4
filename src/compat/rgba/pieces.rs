//! Cutting a rectangle of the image into the pieces that are decoded and converted at one time.

use std::ops::Range;

/// A rectangle of the image that lies within one segment.
pub(crate) struct Piece {
    /// The column and the row of that segment's top left corner.
    pub(super) origin: (u32, u32),
    pub(super) columns: Range<u32>,
    pub(super) rows: Range<u32>,
}

/// The parts of `range` between the multiples of `step`, each with the multiple that it starts at or after.
fn cut(range: Range<u32>, step: u32) -> impl Iterator<Item = (u32, Range<u32>)> {
    let starts = (range.start - range.start % step..range.end).step_by(step as usize);
    starts.map(move |start| (start, start.max(range.start)..start.saturating_add(step).min(range.end)))
}

/// The pieces of a rectangle, in the order of their segments. None is higher than `most_rows`.
pub(super) fn pieces(
    (columns, rows): (Range<u32>, Range<u32>),
    (segment_width, segment_height): (u32, u32),
    most_rows: u32,
) -> impl Iterator<Item = Piece> {
    cut(rows, segment_height).flat_map(move |(top, rows)| {
        cut(columns.clone(), segment_width).flat_map(move |(left, columns)| {
            cut(rows.start - top..rows.end - top, most_rows).map(move |(_, lines)| Piece {
                origin: (left, top),
                columns: columns.clone(),
                rows: top + lines.start..top + lines.end,
            })
        })
    })
}
