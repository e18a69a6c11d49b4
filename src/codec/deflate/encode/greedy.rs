//! The quick parse: take the match that saves most, and let it replace the one before if it reaches back over it.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::costs::{BIT, Costs};
use super::search::Search;
use super::tokens::Tokens;
use crate::codec::deflate::alphabet::{LONGEST_MATCH, SHORTEST_MATCH};

#[derive(Clone, Copy)]
struct Match {
    start: usize,
    end: usize,
    distance: usize,
    /// What it saves over literals.
    gain: i32,
}

impl Match {
    fn empty(at: usize) -> Self {
        Self { start: at, end: at, distance: 0, gain: 0 }
    }
}

struct Parser<'a> {
    search: Search<'a>,
    costs: &'a Costs,
    first: usize,
    /// The running cost of literals from `first` on.
    sums: &'a [u16],
    /// The last match, which the next may still replace.
    held: Match,
}

/// Parses `range` and up to one match beyond it, and returns where it ended.
#[inline(always)]
pub fn parse(
    search: Search<'_>,
    costs: &Costs,
    range: Range<usize>,
    sums: &mut Vec<u16>,
    tokens: &mut Tokens,
) -> usize {
    let data = search.data;
    let bytes = &data[range.start..data.len().min(range.end + LONGEST_MATCH)];
    sums.resize(sums.len().max(bytes.len() + 1), 0);
    costs.running_sums(bytes, sums);
    let mut parser = Parser { search, costs, first: range.start, sums, held: Match::empty(range.start) };
    let (mut at, mut written) = (range.start, range.start);
    loop {
        at = search.links.next_linked(at.min(range.end), range.end);
        let held = parser.held;
        let found = if at < range.end { parser.best_match(at) } else { Match::empty(held.end) };
        if at < range.end && found.gain == 0 {
            at += 1;
            continue;
        }
        if held.gain > 0 && found.start >= held.end {
            tokens.push_literals(&data[written..], held.start - written);
            tokens.push_match(held.end - held.start, held.distance);
            written = held.end;
        }
        if at == range.end {
            tokens.push_literals(&data[written..], range.end.saturating_sub(written));
            return written.max(range.end);
        }
        (parser.held, at) = (found, found.end);
    }
}

impl Parser<'_> {
    /// The match through `at` that saves most, together with the held one or in its place. Empty if none does.
    #[inline(always)]
    fn best_match(&self, at: usize) -> Match {
        let search = self.search;
        // A match that saves under a bit is more likely to be in the way of a better one.
        let mut best = (Match::empty(at), self.held.gain + BIT);
        let mut distances = search.links.distances(at);
        if let Some(distance) = distances.next() {
            best = self.better_of(best, at, distance);
        }
        if let Some(distance) = search.row_above(at)
            && search.may_pass(best.0.end, distance)
        {
            best = self.better_of(best, at, distance);
        }
        let mut tries = 1;
        while best.0.end - at < LONGEST_MATCH {
            let (allowed, end) = (search.effort.tries(best.0.end - at), best.0.end);
            let promising = loop {
                if tries >= allowed {
                    return best.0;
                }
                tries += 1;
                match distances.next() {
                    Some(distance) if search.may_pass(end, distance) => break distance,
                    Some(_) => {}
                    None => return best.0,
                }
            };
            best = self.better_of(best, at, promising);
        }
        best.0
    }

    /// Weighs the match at `distance` against the best so far, which comes with its gain including the held match's.
    #[inline(always)]
    fn better_of(&self, best: (Match, i32), at: usize, distance: usize) -> (Match, i32) {
        let ahead = self.search.length_ahead(at, distance);
        let behind = self.search.length_behind(at, distance, (at - self.held.start).min(LONGEST_MATCH - ahead));
        let (start, end) = (at - behind, at + ahead);
        let up_to_end = self.sums[end - self.first];
        let distance_cost = self.costs.distance(distance);
        let gain_from = |start: usize| {
            let literals = i32::from(up_to_end.wrapping_sub(self.sums[start - self.first]));
            let gain = literals - self.costs.length(end - start) - distance_cost;
            select_unpredictable(end - start < SHORTEST_MATCH, 0, gain)
        };
        let after = start.max(self.held.end);
        let (gain_instead, gain_after) = (gain_from(start), gain_from(after));
        let replaces = gain_instead > gain_after + self.held.gain;
        let (start, gain) = select_unpredictable(replaces, (start, gain_instead), (after, gain_after));
        let total = gain_instead.max(gain_after + self.held.gain);
        select_unpredictable((ahead > 0) & (total > best.1), (Match { start, end, distance, gain }, total), best)
    }
}
