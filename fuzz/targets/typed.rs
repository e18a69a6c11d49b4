//! Sequences of the typed interface's calls that write, read and update a file: see `c/typed.c`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| ferrotiff_fuzz::c::fuzz_typed(data.as_ptr(), data.len()));
