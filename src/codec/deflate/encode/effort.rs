//! What each level tries.

use super::costs::BIT;
use super::tokens::Counts;

#[derive(Clone, Copy)]
pub struct Effort {
    /// Repeats of bytes that cost less than this as literals are not looked for.
    pub key_cost: u16,
    /// The earlier places tried for a match: at least so many, and more where matches are long or many.
    pub fewest_tries: usize,
    pub most_tries: usize,
    /// How often the cheapest parse is worked out, each time with better costs. 0 for the greedy parse.
    pub passes: usize,
}

impl Effort {
    /// `None` for level 0, which stores.
    pub fn of(level: usize) -> Option<Self> {
        let (key_bits, fewest_tries, most_tries, passes) = match level {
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
        Some(Self { key_cost: key_bits * BIT as u16, fewest_tries, most_tries, passes })
    }

    /// Searching longer pays where most symbols are matches, as in text and line art.
    #[inline(always)]
    pub fn after(self, counts: &Counts) -> Self {
        let (matches, symbols) = (counts.distances.iter().sum::<u32>(), counts.main.iter().sum::<u32>());
        let sixteenths = (16 * matches / symbols.max(1)) as usize;
        Self { fewest_tries: self.fewest_tries.max(self.most_tries * sixteenths * sixteenths / 128), ..self }
    }

    /// The tries that are in order once a match of `length` is known.
    #[inline(always)]
    pub fn tries(self, length: usize) -> usize {
        self.most_tries.min(self.fewest_tries + length * length / 20)
    }
}
