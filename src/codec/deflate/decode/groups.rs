//! A table that decodes several symbols in one look-up.
//!
//! In noisy samples, literals and short matches alternate too randomly for branch prediction. So every group is decoded
//! the same way: store two literals, copy a fixed number of bytes, and advance by the true count.

use crate::codec::deflate::alphabet::{DISTANCES, FIRST_LENGTH, LENGTHS, Span};
use crate::codec::low_first_bits::low_bits;
use crate::codec::prefix_code::CodeWord;

/// Each group copies this many bytes, which is thus its longest match.
/// The wide copy is slower, but covers more matches.
pub const NARROW_COPY: usize = 16;
pub const WIDE_COPY: usize = 32;

const MAX_BITS: usize = 11;
const SIZE: usize = 1 << MAX_BITS;

/// One or two literals, or an optional literal and a match that does not overlap itself.
///
/// Its bytes are: its length in bits, that length without the distance's extra bits, two literals, the number of
/// literals, the number of bytes that it decodes to, and two bytes for the base of the distance.
#[derive(Clone, Copy)]
#[repr(align(8))]
pub struct Group([u8; 8]);

impl Group {
    /// The next symbol is too long or too unusual for a group.
    const NONE: Self = Self([0; 8]);
    /// Ends a group without a match. Its dummy copy is from 256 bytes back, so that it never waits for a recent store.
    const NO_MATCH: Self = Self([0, 0, 0, 0, 0, 0, 0, 1]);

    fn literal(code_bits: u8, literals: [u8; 2]) -> Self {
        Self([code_bits, code_bits, literals[0], literals[1], 1, 1, 0, 0])
    }

    fn matching(code_bits: u8, length: u8, distance: Span) -> Self {
        let [low, high] = distance.base.to_le_bytes();
        Self([code_bits + distance.extra_bits, code_bits, 0, 0, 0, length, low, high])
    }

    /// Joins two members into one group by adding their bytes, none of which overflows.
    fn then(self, next: Self) -> Self {
        Self((u64::from_ne_bytes(self.0) + u64::from_ne_bytes(next.0)).to_ne_bytes())
    }

    #[inline(always)]
    pub fn literals(&self) -> [u8; 2] {
        [self.0[2], self.0[3]]
    }

    #[inline(always)]
    pub fn literal_count(&self) -> usize {
        self.0[4].into()
    }

    #[inline(always)]
    pub fn decoded_bytes(&self) -> usize {
        self.0[5].into()
    }

    /// The distance, given the bits from the group on.
    #[inline(always)]
    pub fn distance(&self, word: u64) -> usize {
        let extra = low_bits(word, self.0[0].into()).wrapping_shr(self.0[1].into());
        usize::from(u16::from_le_bytes([self.0[6], self.0[7]])) + extra
    }
}

/// Groups with their codes, by the length of the code.
type ByLength = [Vec<(u32, Group)>; MAX_BITS + 1];

/// The groups of one block, by their bits.
pub struct Groups {
    groups: [Group; SIZE],
    /// The next look-up waits only for the size, so the sizes are also kept apart, to stay in the first-level cache.
    sizes: [u8; SIZE],
    /// Whether the groups need [`WIDE_COPY`].
    pub wide: bool,
    /// The literals, prepared to be the first member of a group.
    leaders: ByLength,
    /// The literals and matches, prepared to be the last member.
    followers: ByLength,
}

impl Groups {
    pub fn new() -> Self {
        let (leaders, followers) = Default::default();
        Self { groups: [Group::NONE; SIZE], sizes: [0; SIZE], wide: false, leaders, followers }
    }

    /// Builds the groups from code words that are sorted by length.
    pub fn build(&mut self, main: &[CodeWord], distances: &[CodeWord]) {
        self.list_members(main, distances);
        self.groups[0] = Group::NONE;
        for length in 1..=MAX_BITS {
            self.groups.copy_within(..1 << (length - 1), 1 << (length - 1));
            let mut put = |code: u32, group: Group| self.groups[code as usize % SIZE] = group;
            self.followers[length].iter().for_each(|&(code, group)| put(code, group));
            // A lone literal must be in the first literal byte, so it replaces the follower that was just stored.
            self.leaders[length].iter().for_each(|&(code, group)| put(code, group.then(Group::NO_MATCH)));
            for lead in 1..length {
                for &(first_code, first) in &self.leaders[lead] {
                    for &(code, second) in &self.followers[length - lead] {
                        put(first_code | code << lead, first.then(second));
                    }
                }
            }
        }
        self.sizes.iter_mut().zip(&self.groups).for_each(|(size, group)| *size = u64::from_le_bytes(group.0) as u8);
    }

    fn list_members(&mut self, main: &[CodeWord], distances: &[CodeWord]) {
        let main = &main[..main.partition_point(|code| usize::from(code.length) <= MAX_BITS)];
        // A code's share of the table is about its share of the symbols.
        let needs_wide = |span: Span| (NARROW_COPY + 1..WIDE_COPY).contains(&span.base.into());
        let widened = main.iter().filter(|code| length_span(code).is_some_and(needs_wide));
        self.wide = widened.map(|code| SIZE >> code.length).sum::<usize>() > SIZE / 32;

        self.leaders.iter_mut().chain(&mut self.followers).for_each(Vec::clear);
        for code in main {
            if let Ok(literal) = u8::try_from(code.symbol) {
                let follower = Group::literal(code.length, [0, literal]).then(Group::NO_MATCH);
                self.leaders[usize::from(code.length)].push((code.bits, Group::literal(code.length, [literal, 0])));
                self.followers[usize::from(code.length)].push((code.bits, follower));
            } else if let Some(span) = length_span(code) {
                self.list_matches(code, span, distances);
            }
        }
    }

    fn list_matches(&mut self, code: &CodeWord, lengths: Span, distances: &[CodeWord]) {
        let longest = if self.wide { WIDE_COPY } else { NARROW_COPY };
        let length_bits = code.length + lengths.extra_bits;
        for extra in (0..1 << lengths.extra_bits).take_while(|extra| usize::from(lengths.base + extra) <= longest) {
            let length = lengths.base + extra;
            for distance in distances.iter().take_while(|code| usize::from(length_bits + code.length) <= MAX_BITS) {
                if let Some(&span) = DISTANCES.get(usize::from(distance.symbol)).filter(|span| span.base >= length) {
                    let bits = code.bits | u32::from(extra) << code.length | distance.bits << length_bits;
                    let code_bits = length_bits + distance.length;
                    self.followers[usize::from(code_bits)].push((bits, Group::matching(code_bits, length as u8, span)));
                }
            }
        }
    }

    #[inline(always)]
    pub fn index(word: u64) -> usize {
        word as usize % SIZE
    }

    /// Returns a group's length in bits, which is at most 24, and the group. The length is 0 if there is none.
    #[inline(always)]
    pub fn get(&self, index: usize) -> (u32, &Group) {
        (self.sizes[index].into(), &self.groups[index])
    }
}

fn length_span(code: &CodeWord) -> Option<Span> {
    LENGTHS.get(usize::from(code.symbol).checked_sub(FIRST_LENGTH)?).copied()
}
