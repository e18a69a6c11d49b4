//! The libtiff release whose interface this is.

/// The date of the release, as YYYYMMDD.
pub const TIFFLIB_VERSION: u32 = 20260627;
pub const TIFFLIB_MAJOR_VERSION: u32 = 4;
pub const TIFFLIB_MINOR_VERSION: u32 = 7;
pub const TIFFLIB_MICRO_VERSION: u32 = 2;
