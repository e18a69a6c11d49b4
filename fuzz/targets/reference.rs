//! A file through ferrotiff and through the libtiff that `FUZZ_REFERENCE` names: see `c/reference.c`.

#![no_main]

libfuzzer_sys::fuzz_target!(init: ferrotiff_fuzz::sow_files(), |data: &[u8]| {
    ferrotiff_fuzz::c::fuzz_reference(data.as_ptr(), data.len());
});
