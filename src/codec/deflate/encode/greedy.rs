//! The greedy parse. It takes the match that saves most, which replaces the previous one if it extends back over it.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::costs::{BIT, SymbolCosts};
use super::search::Search;
use super::tokens::TokenList;
use crate::codec::deflate::alphabet::{LONGEST_MATCH, SHORTEST_MATCH};

#[derive(Clone, Copy)]
struct Candidate {
    start: usize,
    end: usize,
    distance: usize,
    /// The cost that the match saves over literals.
    gain: i32,
}

impl Candidate {
    fn empty(at: usize) -> Self {
        Self { start: at, end: at, distance: 0, gain: 0 }
    }
}

struct GreedyParser<'a> {
    search: Search<'a>,
    costs: &'a SymbolCosts,
    first: usize,
    /// The running cost of literals from `first` on.
    sums: &'a [u16],
    /// The last match, which the next may still replace.
    previous: Candidate,
}

/// Parses `range` and up to one match beyond it, and returns where it ended.
#[inline(always)]
pub fn parse(
    search: Search<'_>,
    costs: &SymbolCosts,
    range: Range<usize>,
    sums: &mut Vec<u16>,
    tokens: &mut TokenList,
) -> usize {
    let data = search.data;
    let bytes = &data[range.start..data.len().min(range.end + LONGEST_MATCH)];
    sums.resize(sums.len().max(bytes.len() + 1), 0);
    costs.running_sums(bytes, sums);
    let mut parser = GreedyParser { search, costs, first: range.start, sums, previous: Candidate::empty(range.start) };
    let (mut at, mut written) = (range.start, range.start);
    loop {
        at = search.chains.next_linked(at.min(range.end), range.end);
        let previous = parser.previous;
        let found = if at < range.end { parser.best_match(at) } else { Candidate::empty(previous.end) };
        if at < range.end && found.gain == 0 {
            at += 1;
            continue;
        }
        if previous.gain > 0 && found.start >= previous.end {
            tokens.push_literals(&data[written..], previous.start - written);
            tokens.push_match(previous.end - previous.start, previous.distance);
            written = previous.end;
        }
        if at == range.end {
            tokens.push_literals(&data[written..], range.end.saturating_sub(written));
            return written.max(range.end);
        }
        (parser.previous, at) = (found, found.end);
    }
}

impl GreedyParser<'_> {
    /// Finds the match through `at` that saves most, after the previous one or in its place. It is empty if none saves.
    #[inline(always)]
    fn best_match(&self, at: usize) -> Candidate {
        let search = self.search;
        // A match that saves under a bit is more likely to be in the way of a better one.
        let mut best = (Candidate::empty(at), self.previous.gain + BIT);
        let mut distances = search.chains.distances(at);
        if let Some(distance) = distances.next() {
            best = self.better_of(best, at, distance);
        }
        if let Some(distance) = search.row_above(at)
            && search.may_cover(best.0.end, distance)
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
                    Some(distance) if search.may_cover(end, distance) => break distance,
                    Some(_) => {}
                    None => return best.0,
                }
            };
            best = self.better_of(best, at, promising);
        }
        best.0
    }

    /// Compares the match at `distance` with the best so far. The gain beside each includes that of the previous match.
    #[inline(always)]
    fn better_of(&self, best: (Candidate, i32), at: usize, distance: usize) -> (Candidate, i32) {
        let ahead = self.search.length_ahead(at, distance);
        let behind = self.search.length_behind(at, distance, (at - self.previous.start).min(LONGEST_MATCH - ahead));
        let (start, end) = (at - behind, at + ahead);
        let up_to_end = self.sums[end - self.first];
        let distance_cost = self.costs.distance(distance);
        let gain_from = |start: usize| {
            let literals = i32::from(up_to_end.wrapping_sub(self.sums[start - self.first]));
            let gain = literals - self.costs.length(end - start) - distance_cost;
            select_unpredictable(end - start < SHORTEST_MATCH, 0, gain)
        };
        let after = start.max(self.previous.end);
        let (gain_instead, gain_after) = (gain_from(start), gain_from(after));
        let replaces = gain_instead > gain_after + self.previous.gain;
        let (start, gain) = select_unpredictable(replaces, (start, gain_instead), (after, gain_after));
        let total = gain_instead.max(gain_after + self.previous.gain);
        select_unpredictable((ahead > 0) & (total > best.1), (Candidate { start, end, distance, gain }, total), best)
    }
}
