//! A TIFF library with a safe core and libtiff's C interface.

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod error;
mod limits;

pub mod tags;

mod sample;

pub mod codec;

#[cfg(feature = "capi")]
mod capi;

pub use error::{Error, ErrorKind, Result, Warning, Warnings};
pub use limits::Limits;
