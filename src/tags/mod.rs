//! Tags as data: numbers, names, types, counts, defaults and the meanings of their values.

mod codes;
mod field_type;

pub use codes::{Compression, ExtraSample, Orientation, Photometric, Planar, Predictor, SampleFormat};
pub use field_type::FieldType;
