//! A TIFF library with a safe core and libtiff's C interface.

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod error;
mod limits;

pub mod tags;

mod sample;

pub mod codec;

pub use error::{Error, ErrorKind, Result, Warning, Warnings};
pub use limits::Limits;
