//! Sequences of libtiff calls that write, read and update a file: see `c/calls.c`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| ferrotiff_fuzz::c::fuzz_calls(data.as_ptr(), data.len()));
