//! A TIFF library with a safe core and libtiff's C interface.

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod error;
mod limits;

pub mod io;

pub mod tags;

mod container;

mod sample;

pub mod codec;

mod image;

mod color;

pub mod profile;

#[cfg(feature = "capi")]
mod capi;

pub use color::{Alpha, Channels, Depth, PixelFormat, PixelReader};
pub use container::{ByteOrder, Directory, Element, Entry, Rational, SRational, StoredDirectory, Value, Variant};
pub use error::{Error, ErrorKind, Result, Warning, Warnings};
pub use image::{
    Copied, CopyOptions, Extent, ImageWriter, Layout, OpenOptions, Page, Progress, Reader, Region, RegionReader,
    SizeClass, Threads, Tiling, WriteOptions, Writer,
};
pub use limits::Limits;
