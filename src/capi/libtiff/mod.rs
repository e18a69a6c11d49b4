//! libtiff's interface, as a façade over the core. Its habits stop here.

mod accessors;
mod client;
mod codecs;
mod constants;
mod directory;
mod fields;
mod growing;
mod handle;
#[cfg(feature = "sgilog")]
mod log_luv;
mod memory;
mod messages;
mod mode;
mod open;
mod open_options;
mod pixels;
mod print;
mod rgba;
mod swab;
mod types;

pub(super) use client::{Client, Procs, never_map, never_unmap, open_descriptor};
pub(super) use handle::TIFF;
pub(super) use messages::{Handlers, Level, deliver};
pub(super) use mode::{Access, Mode};
pub(super) use open::open_container;
pub(super) use open_options::TIFFOpenOptions;
