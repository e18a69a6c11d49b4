//! The optimal parse of the high levels. It finds the cheapest path through all the matches that were found.

use std::ops::Range;

use super::costs::SymbolCosts;
use super::search::Search;
use super::tokens::{SymbolCounts, TokenList};
use crate::codec::deflate::alphabet::{LONGEST_MATCH, SHORTEST_MATCH};

/// A match, or a literal if the length is 1.
#[derive(Clone, Copy)]
struct Move {
    length: u16,
    distance: u16,
}

const LITERAL: Move = Move { length: 1, distance: 0 };

#[derive(Default)]
pub struct OptimalParser {
    /// The matches of each position in turn, each longer and farther than the one before.
    matches: Vec<Move>,
    /// For each position, the index of its first match.
    starts: Vec<usize>,
    /// For each position, the least cost from there to the end, and the first move of that path.
    remaining: Vec<i32>,
    moves: Vec<Move>,
}

impl OptimalParser {
    /// Parses `range` and up to one match beyond it, and returns where it ended. `recent` are the counts before it.
    #[inline(always)]
    pub fn parse(
        &mut self,
        search: Search<'_>,
        costs: &SymbolCosts,
        recent: &SymbolCounts,
        range: Range<usize>,
        tokens: &mut TokenList,
    ) -> usize {
        let known = tokens.as_slice().len();
        // The path is planned past the end, so that its last match is chosen like any other.
        let planned = range.start..search.data.len().min(range.end + LONGEST_MATCH);
        let bytes = &search.data[planned.clone()];
        self.find_matches(search, planned);
        self.plan(bytes, costs);
        for _ in 1..search.effort.passes {
            self.follow(bytes, range.len(), tokens);
            let counts = recent.followed_by(&SymbolCounts::of(&tokens.as_slice()[known..]));
            tokens.truncate(known);
            self.plan(bytes, &SymbolCosts::after(&counts));
        }
        range.start + self.follow(bytes, range.len(), tokens)
    }

    #[inline(always)]
    fn find_matches(&mut self, search: Search<'_>, range: Range<usize>) {
        self.matches.clear();
        self.starts.clear();
        let mut longest = LITERAL;
        for at in range {
            self.starts.push(self.matches.len());
            // Well inside a long match, continuing it is as good as anything that a search would find.
            if usize::from(longest.length) > LONGEST_MATCH / 2 {
                longest.length = search.length_ahead(at, longest.distance.into()) as u16;
                self.matches.push(longest);
                continue;
            }
            // The previous byte's match is always tried, however far down the chain it is.
            let continued = (longest.distance > 0).then_some(longest.distance.into());
            longest = LITERAL;
            let linked = search.chains.distances(at).take(search.effort.max_tries);
            linked.chain(search.row_above(at)).chain(continued).for_each(|distance| {
                let known = usize::from(longest.length);
                if known >= SHORTEST_MATCH && !search.may_cover(at + known, distance) {
                    return;
                }
                let length = search.length_ahead(at, distance);
                if length >= SHORTEST_MATCH.max(known + 1) {
                    longest = Move { length: length as u16, distance: distance as u16 };
                    self.matches.push(longest);
                }
            });
        }
        self.starts.push(self.matches.len());
    }

    #[inline(always)]
    fn plan(&mut self, bytes: &[u8], costs: &SymbolCosts) {
        const LENGTH_BITS: u32 = LONGEST_MATCH.ilog2() + 1;
        self.remaining.clear();
        self.remaining.resize(bytes.len() + 1, 0);
        self.moves.resize(bytes.len(), LITERAL);
        for (at, &byte) in bytes.iter().enumerate().rev() {
            let ahead = &self.remaining[at..];
            let mut best = (i32::from(costs.literals[usize::from(byte)]) + ahead[1], LITERAL);
            let mut shortest = SHORTEST_MATCH;
            for found in &self.matches[self.starts[at]..self.starts[at + 1]] {
                let beyond = ahead.len().min(usize::from(found.length) + 1);
                // Cost and length share one number, so that the search for the least vectorises.
                let ranked = |length: usize| (costs.length(length) + ahead[length]) << LENGTH_BITS | length as i32;
                let Some(least) = (shortest..beyond).map(ranked).min() else { break };
                let cost = (least >> LENGTH_BITS) + costs.distance(found.distance.into());
                if cost < best.0 {
                    best = (cost, Move { length: (least % (1 << LENGTH_BITS)) as u16, ..*found });
                }
                shortest = beyond;
            }
            (self.remaining[at], self.moves[at]) = best;
        }
    }

    /// Follows the plan for at least `count` bytes, and returns how many it covered.
    fn follow(&self, bytes: &[u8], count: usize, tokens: &mut TokenList) -> usize {
        let mut at = 0;
        while at < count {
            let Move { length, distance } = self.moves[at];
            match length {
                1 => tokens.push_literals(&bytes[at..], 1),
                _ => tokens.push_match(length.into(), distance.into()),
            }
            at += usize::from(length);
        }
        at
    }
}
