//! libtiff's constants under their C names. The headers are generated from these files.

#![allow(dead_code, unused_imports, reason = "most are used only by C callers, through the headers")]

mod compression;
mod data_types;
mod dng_tags;
mod ep_tags;
mod exif_tags;
mod extension_tags;
mod file_header;
mod gps_tags;
mod image_tags;
mod interface;
mod pseudo_tags;
mod version;

pub use compression::*;
pub use data_types::*;
pub use dng_tags::*;
pub use ep_tags::*;
pub use exif_tags::*;
pub use extension_tags::*;
pub use file_header::*;
pub use gps_tags::*;
pub use image_tags::*;
pub use interface::*;
pub use pseudo_tags::*;
pub use version::*;
