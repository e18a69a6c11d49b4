//! Checks a file against the profile that its length picks.

#![no_main]

use ferrotiff::profile::check::{Profile, check};

libfuzzer_sys::fuzz_target!(init: ferrotiff_fuzz::sow_files(), |data: &[u8]| {
    let profiles = [Profile::Auto, Profile::Baseline, Profile::Tiff6, Profile::Ep, Profile::It, Profile::ItP1, Profile::ItP2];
    _ = ferrotiff_fuzz::open(data).and_then(|file| check(&file, profiles[data.len() % profiles.len()]));
});
