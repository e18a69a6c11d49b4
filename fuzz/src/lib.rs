//! What the fuzz targets share.

pub mod images;
pub mod mutate;
pub mod seeds;
mod streams;

use ferrotiff::io::Memory;
use ferrotiff::{Limits, OpenOptions, Page, Reader, Result, Threads, WriteOptions, Writer};

/// The targets in `c/`. Each reads `size` bytes at `data`.
pub mod c {
    unsafe extern "C" {
        pub safe fn fuzz_calls(data: *const u8, size: usize);
        pub safe fn fuzz_typed(data: *const u8, size: usize);
        pub safe fn fuzz_reference(data: *const u8, size: usize);
    }
}

/// They keep each run short, and lie well below the allocation at which `run` tells the fuzzer to stop.
fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.single_allocation, limits.total_memory, limits.directories) = (4 << 20, 32 << 20, 64);
    limits
}

pub fn open(data: &[u8]) -> Result<Reader> {
    let mut options = OpenOptions::default();
    (options.limits, options.threads) = (limits(), Threads::Count(1));
    Reader::new(data.to_vec(), &options)
}

/// A writer on a copy of `data`, or on a new file if that is empty.
pub fn writer(data: &[u8]) -> Result<Writer> {
    let mut options = WriteOptions::default();
    (options.limits, options.threads) = (limits(), Threads::Count(1));
    match data {
        [] => Writer::new(Memory::default(), &options),
        _ => Writer::resume(Memory::from(data.to_vec()), &options),
    }
}

/// Decoding takes time in proportion to the pixels, of which a small file may describe any number.
pub fn is_small(page: &Page) -> bool {
    let layout = page.layout();
    let samples = u128::from(layout.width) * u128::from(layout.height) * u128::from(layout.samples);
    samples <= 1 << 17 && layout.segment_count() <= 1000
}
