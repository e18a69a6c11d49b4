//! Tags as data: numbers, names, types, counts, defaults and the meanings of their values.
//!
//! The constants here are the tags of image directories. Those of other directories are in [`exif`], [`gps`] and
//! [`interoperability`].

mod codes;
mod defaults;
mod field_type;
mod info;
mod lookup;

mod dng;
mod ep;
pub mod exif;
mod extensions;
pub mod gps;
pub mod interoperability;
mod it;
mod tiff6;

pub(crate) use codes::open_code;
pub use codes::{Compression, ExtraSample, Orientation, Photometric, Planar, Predictor, SampleFormat};
pub(crate) use defaults::{Implied, default_of, gamma_curve};
pub use field_type::FieldType;
pub use info::{Count, DefaultValue, Family, TagInfo};
pub use lookup::{all, find, find_by_name, label};
pub use {dng::*, ep::*, extensions::*, it::*, tiff6::*};
