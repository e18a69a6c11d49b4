//! Checks a file against the profile that its length picks.

#![no_main]

use ferrotiff::profile::check::{Profile, check};
use ferrotiff_fuzz::{mutate::tags_or_bytes, open, seeds::sow_files};

libfuzzer_sys::fuzz_target!(init: sow_files(), |data: &[u8]| {
    let profiles = [Profile::Auto, Profile::Baseline, Profile::Tiff6, Profile::Ep, Profile::It, Profile::ItP1, Profile::ItP2];
    _ = open(data).and_then(|file| check(&file, profiles[data.len() % profiles.len()]));
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    tags_or_bytes(data, size, most, seed)
});
