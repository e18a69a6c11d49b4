//! What is known about each tag: its number, name, types, count, default, and the meanings of its values.
//!
//! [`Tag`], [`ExifTag`], [`GpsTag`] and [`InteroperabilityTag`] name tags with their Rust types, for use with
//! [`Tags`](crate::Tags). The constants of this module are the bare numbers of the tags in image directories, for use
//! with [`Directory`](crate::Directory). [`exif`], [`gps`] and [`interoperability`] have the numbers of the others.

mod codes;
mod defaults;
mod field_type;
mod info;
mod lookup;
pub(crate) mod rational;
mod typed;
mod typed_value;

mod dng;
mod ep;
pub mod exif;
mod extensions;
pub mod gps;
pub mod interoperability;
mod it;
pub(crate) mod ndpi;
mod tiff6;

pub(crate) use codes::open_code;
pub use codes::{Compression, ExtraSample, Orientation, Photometric, Planar, Predictor, ResolutionUnit, SampleFormat};
pub(crate) use defaults::{Implied, default_of, gamma_curve};
pub use field_type::FieldType;
pub use info::{Count, DefaultValue, Family, TagInfo};
pub use lookup::{all, find, find_by_name, label};
pub(crate) use typed::describes_storage;
pub use typed::{Editable, ExifTag, GpsTag, InteroperabilityTag, ReadOnly, Tag};
pub use typed_value::{IntoTagValue, TagValue};
pub use {dng::*, ep::*, extensions::*, it::*, tiff6::*};
