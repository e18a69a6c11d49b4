//! libtiff's functions. Each wraps its pointers and calls [`crate::compat`].
//!
//! The doc comments of public items become `tiffio.h`.

mod accessors;
mod arithmetic;
mod codecs;
mod descriptors;
mod directories;
mod fields;
#[cfg(feature = "sgilog")]
mod log_luv;
mod memory;
mod messages;
mod open;
mod open_options;
#[cfg(wide_names)]
mod open_wide;
mod print;
mod read;
mod rgba;
mod sizes;
mod swab;
mod write;
