//! ICC profiles of versions 2 and 4.
//!
//! A profile becomes a list of [`Step`]s to or from XYZ under D50. The steps run one after another on every pixel. They
//! are never folded into one table, which would round off the corners where a colour leaves the gamut of sRGB.

mod black;
mod curve;
mod grid;
mod profile;
mod tables;
mod transform;

pub(crate) use profile::{DeviceSpace, Profile};
pub(super) use transform::{D50, MOST_CHANNELS, Step, Transform};

/// Why a profile cannot be used.
pub(crate) type Fault = String;
