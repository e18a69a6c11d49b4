//! The stretches of a file that lie between those with an owner.

use std::cell::Cell;
use std::ops::Range;

use super::owners::{Owner, Span};
use crate::Result;
use crate::container::Container;
use crate::limits::Reservation;

const PIECE: u64 = 64 << 10;

/// Bytes without an owner that are more than fill.
#[derive(Clone, Debug)]
pub(crate) struct Gap {
    pub range: Range<u64>,
    /// The offset of its first byte that is not zero, or that a tag points to.
    first_data: u64,
    /// The owners of the bytes on either side.
    pub(super) neighbours: [Owner; 2],
    /// The private tags that lead to it.
    pub holders: Vec<u16>,
    /// Whether a number in a private tag falls within it, which may or may not be an offset.
    pub may_be_in_use: bool,
    /// Whether the byte count of an uncompressed segment covers it, although the image has no rows for it.
    pub is_in_segment: bool,
    /// Whether it holds the directory of a page that is not known to be dead.
    pub has_page: Cell<bool>,
}

impl Gap {
    pub fn length(&self) -> u64 {
        self.range.end - self.range.start
    }

    /// The gap without the zeros that lead up to its data.
    pub fn data(&self) -> Range<u64> {
        self.first_data..self.range.end
    }

    /// Whether `other` has the same bytes at the same offset as `source`.
    pub fn is_in(&self, source: &Container, other: &Container) -> Result<bool> {
        let [mut ours, mut theirs] = [(); 2].map(|()| vec![0; self.length().min(PIECE) as usize]);
        for start in self.range.clone().step_by(PIECE as usize) {
            let length = (self.range.end - start).min(PIECE) as usize;
            source.read(start, &mut ours[..length])?;
            if other.read_some(start, &mut theirs[..length])? < length || ours[..length] != theirs[..length] {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The gaps of a file, in order.
#[derive(Default)]
pub(crate) struct Gaps {
    gaps: Vec<Gap>,
    _memory: Option<Reservation>,
}

/// The offset of the first byte in `range` that is not zero. `None` if the range is only fill.
fn first_data(source: &Container, range: &Range<u64>) -> Result<Option<u64>> {
    /// Writers fill spare room with one of these.
    const FILLS: [u8; 3] = [0, b' ', 0xff];
    let mut piece = vec![0; (range.end - range.start).min(PIECE) as usize];
    let mut fill = None;
    for start in range.clone().step_by(PIECE as usize) {
        let piece = &mut piece[..(range.end - start).min(PIECE) as usize];
        source.read(start, piece)?;
        let fill = *fill.get_or_insert(piece[0]);
        match piece.iter().position(|&byte| byte != fill || !FILLS.contains(&fill)) {
            Some(at) if fill == 0 => return Ok(Some(start + at as u64)),
            Some(_) => return Ok(Some(range.start)),
            None => {}
        }
    }
    Ok(None)
}

impl Gaps {
    /// The gaps that `spans` leave in a file of `size` bytes.
    pub(super) fn between(source: &Container, spans: &mut [Span], size: u64) -> Result<Self> {
        spans.sort_unstable_by_key(|span| span.range.start);
        let (mut gaps, mut memory) = (Vec::new(), source.budget.reserve_nothing());
        let (mut reached, mut before, mut counted_to) = (0, Owner::Other, 0);
        let end = Span { range: size..size, counted_to: size, owner: Owner::Other };
        for span in spans.iter().take_while(|span| span.range.start < size).chain([&end]) {
            let range = reached..span.range.start;
            let is_word_padding = range.start % 2 == 1 && range.end == range.start + 1;
            if !range.is_empty()
                && !is_word_padding
                && let Some(first_data) = first_data(source, &range)?
            {
                memory.grow(2 * size_of::<Gap>(), "the survey of the file")?;
                let (neighbours, is_in_segment) = ([before, span.owner], range.end <= counted_to + 1);
                let (holders, may_be_in_use, has_page) = Default::default();
                gaps.push(Gap { range, first_data, neighbours, holders, may_be_in_use, is_in_segment, has_page });
            }
            if span.range.end > reached {
                (reached, before, counted_to) = (span.range.end, span.owner, span.counted_to.min(size));
            }
        }
        Ok(Self { gaps, _memory: Some(memory) })
    }

    pub fn is_empty(&self) -> bool {
        self.gaps.is_empty()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Gap> {
        self.gaps.iter()
    }

    pub(super) fn filtered(&self, keep: impl FnMut(&&Gap) -> bool) -> Self {
        Self { gaps: self.gaps.iter().filter(keep).cloned().collect(), _memory: None }
    }

    fn first_beyond(&self, offset: u64) -> usize {
        self.gaps.partition_point(|gap| gap.range.end <= offset)
    }

    pub fn containing(&self, offset: u64) -> Option<&Gap> {
        self.gaps.get(self.first_beyond(offset)).filter(|gap| gap.range.contains(&offset))
    }

    /// The gap whose data begins at `offset`, after padding at most.
    pub fn starting_at(&self, offset: u64) -> Option<&Gap> {
        /// A block may start with a number whose first bytes are zero.
        const LEADING_ZEROS: u64 = 8;
        self.containing(offset).filter(|gap| {
            let is_at_data = offset <= gap.first_data && gap.first_data - offset < LEADING_ZEROS;
            is_at_data || offset == gap.range.start || offset == gap.range.start.next_multiple_of(2)
        })
    }

    /// Records that `tag` leads to the gaps that overlap `range`.
    pub(super) fn hold(&mut self, range: Range<u64>, tag: u16) {
        let first = self.first_beyond(range.start);
        for gap in self.gaps[first..].iter_mut().take_while(|gap| gap.range.start < range.end) {
            gap.first_data = gap.first_data.min(range.start).max(gap.range.start);
            if !gap.holders.contains(&tag) {
                gap.holders.push(tag);
            }
        }
    }

    /// Records that `offset` may point into a gap, and says whether there is one.
    pub(super) fn doubt(&mut self, offset: u64) -> bool {
        let index = self.first_beyond(offset);
        let gap = self.gaps.get_mut(index).filter(|gap| gap.data().contains(&offset));
        gap.map(|gap| gap.may_be_in_use = true).is_some()
    }

    pub(super) fn try_retain(&mut self, mut keep: impl FnMut(&Gap) -> Result<bool>) -> Result<()> {
        for gap in std::mem::take(&mut self.gaps) {
            if keep(&gap)? {
                self.gaps.push(gap);
            }
        }
        Ok(())
    }
}

/// The ranges in order, with those that touch or overlap joined.
pub(crate) fn merged(mut ranges: Vec<Range<u64>>) -> Vec<Range<u64>> {
    ranges.sort_unstable_by_key(|range| range.start);
    ranges.dedup_by(|next, run| {
        let touches = next.start <= run.end;
        if touches {
            run.end = run.end.max(next.end);
        }
        touches
    });
    ranges
}
