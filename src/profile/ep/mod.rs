//! TIFF/EP (ISO 12234-2), the format of electronic still cameras.
//!
//! A file holds one [`Frame`], or a burst of them: a main image, its thumbnail and the [`Camera`] data. [`frames`]
//! reads them, [`write_frame`] and [`FrameWriter`] write them, and [`edit`] changes the camera data in place.

mod camera;
mod cfa;
mod chroma;
mod codes;
mod conformance;
mod copy;
mod edit;
mod exif;
mod field;
mod gps;
mod options;
mod placement;
mod plan;
mod reader;
mod table;
mod thumbnail;
mod values;
mod writer;

pub use camera::Camera;
pub use cfa::{CfaPattern, raw_samples, read_raw_samples};
pub use codes::{ExposureProgram, Filter, Flash, FlashMode, FocalPlaneUnit, LightSource, MeteringMode, SensingMethod};
pub use copy::copy_frame;
pub use edit::edit;
pub use gps::{DistanceUnit, Gps, GpsStatus, LatitudeRef, LongitudeRef, MeasureMode, North};
pub use options::{Coding, Options};
pub(super) use placement::describes_image;
pub use reader::{Frame, frame_at, frames, main_image};
pub use table::Table;
pub use values::{BatteryLevel, DateTime, Fraction, IsoSpeed, Measure, SubjectLocation, TimeZones};
pub use writer::{FrameWriter, write_frame};

/// The version of TIFF/EP that this library knows and writes.
pub const VERSION: [u8; 4] = [1, 0, 0, 0];

#[cfg(doctest)]
#[doc = include_str!("../../../docs/tiff-ep.md")]
struct Manual;
