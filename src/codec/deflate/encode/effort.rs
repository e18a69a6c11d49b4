//! How hard each compression level searches.

use super::costs::BIT;
use super::tokens::SymbolCounts;

#[derive(Clone, Copy)]
pub struct Effort {
    /// The search ignores repeats whose bytes cost less than this as literals.
    pub key_cost: u16,
    /// How many earlier positions are tried for a match. The number rises where matches are long or frequent.
    pub min_tries: usize,
    pub max_tries: usize,
    /// How often the optimal parse is computed, each time with better costs. 0 selects the greedy parse.
    pub passes: usize,
}

impl Effort {
    /// Returns `None` for level 0, which stores.
    pub fn of(level: usize) -> Option<Self> {
        let (key_bits, min_tries, max_tries, passes) = match level {
            0 => return None,
            1 => (25, 1, 1, 0),
            2 => (24, 1, 4, 0),
            3 => (23, 1, 8, 0),
            4 => (23, 1, 16, 0),
            5 => (23, 1, 32, 0),
            6 => (23, 1, 64, 0),
            7 => (21, 8, 128, 0),
            8 => (20, 32, 512, 0),
            9 => (17, 32, 32, 2),
            10 => (16, 64, 64, 2),
            11 => (14, 128, 128, 3),
            _ => (12, 384, 384, 3),
        };
        Some(Self { key_cost: key_bits * BIT as u16, min_tries, max_tries, passes })
    }

    /// Adapts the effort to recent counts.
    /// A longer search pays where most symbols are matches, as in text and line art.
    #[inline(always)]
    pub fn after(self, counts: &SymbolCounts) -> Self {
        let (matches, symbols) = (counts.distances.iter().sum::<u32>(), counts.main.iter().sum::<u32>());
        let sixteenths = (16 * matches / symbols.max(1)) as usize;
        Self { min_tries: self.min_tries.max(self.max_tries * sixteenths * sixteenths / 128), ..self }
    }

    /// How many positions to try in all, once a match of `length` is known.
    #[inline(always)]
    pub fn tries(self, length: usize) -> usize {
        self.max_tries.min(self.min_tries + length * length / 20)
    }
}
