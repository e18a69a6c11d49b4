//! A file through ferrotiff and through the libtiff that `FUZZ_REFERENCE` names: see `c/reference.c`.

#![no_main]

use ferrotiff_fuzz::{mutate::tags_or_bytes, seeds::sow_files};

libfuzzer_sys::fuzz_target!(init: sow_files(), |data: &[u8]| {
    ferrotiff_fuzz::c::fuzz_reference(data.as_ptr(), data.len());
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    tags_or_bytes(data, size, most, seed)
});
