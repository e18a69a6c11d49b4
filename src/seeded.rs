//! The settings of the property tests.

use proptest::test_runner::{Config, RngSeed};

/// The same `count` cases on every run, so that no file need remember a failure.
pub fn cases(count: u32) -> Config {
    Config { cases: count, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
