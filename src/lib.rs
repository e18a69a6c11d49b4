//! A TIFF library with a safe core and libtiff's C interface.
//!
//! ```
//! use ferrotiff::codec::Lzw;
//! use ferrotiff::pixel::{Gray, Rgb};
//! use ferrotiff::{Reader, Tag, Writer, io::Memory};
//!
//! let file = Memory::default();
//! let mut writer = Writer::new(file.clone(), &Default::default())?;
//! writer.new_image::<Gray<u16>>(2, 1).compression(Lzw::new()).tag(Tag::ARTIST, "Anonymous").write(&[0, 65535])?;
//! writer.finish()?;
//!
//! let page = Reader::new(file, &Default::default())?.page(0)?;
//! assert_eq!(page.read_samples::<u16>()?, [0, 65535]);
//! assert_eq!(page.read_pixels::<Rgb<u8>>()?.samples, [0, 0, 0, 255, 255, 255]);
//! assert_eq!(page.tags()?.get(Tag::ARTIST).unwrap(), "Anonymous");
//! # Ok::<(), ferrotiff::Error>(())
//! ```
//!
//! - A [`Reader`] is an open file, and gives [`Page`]s. Any number of threads may read from either.
//! - A page gives its [`Tags`], its [own samples](Page::read_samples), and [pixels](Page::read_pixels) converted to
//!   gray, RGB or CMYK. [`Page::reader`] and [`Page::pixels`] do the same for any rectangle.
//! - A [`Picture`] is a page as it is meant to be seen: upright, in sRGB, with its mask and with square pixels.
//! - A [`Writer`] [adds](Writer::new_image), [copies](Writer::copy_page), [changes](Writer::edit_tags) and removes pages.
//! - A fault that can be repaired is a [`Warning`], which waits in the file's [log](Reader::take_warnings).
//! - [`profile`] has TIFF/IT, TIFF/EP and the conformance checker.
//!
//! `docs/rust.md` is the manual.
//!
//! The default feature `capi` exports libtiff's symbols. Turn it off in a program that also links libtiff.

#![deny(unsafe_code, clippy::undocumented_unsafe_blocks)]
#![warn(missing_docs)]
#![cfg_attr(
    not(feature = "capi"),
    allow(dead_code, unused_imports, reason = "parts of the core serve the C interfaces alone")
)]

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;

mod diagnostics;
mod error;
mod limits;
#[cfg(test)]
mod seeded;
mod sync;

mod sys;

mod heartbeat;

pub mod io;

pub mod tags;

mod container;

mod sample;

pub mod codec;

mod image;

mod color;

mod geometry;

mod copy;

mod edit;

pub mod profile;

mod picture;

mod exchange;

pub mod plates;

mod audit;

#[cfg(feature = "capi")]
mod compat;

#[cfg(feature = "capi")]
mod capi;

pub use audit::{Audit, CompareOptions, Difference, DifferenceKind};
pub use color::{
    Alpha, Channels, CmykProfile, ColorManagement, DecodedPixel, DecodedSample, Depth, Intent, PixelBuffer,
    PixelFormat, PixelReader,
};
pub use container::Branch;
pub use container::{ByteOrder, Directory, Element, Entry, Rational, SRational, StoredDirectory, Value, Variant};
pub use copy::{Copied, CopyOptions, Threshold};
pub use diagnostics::{Warning, Warnings};
pub use edit::{PageList, TagEdits, Written};
pub use error::{Error, ErrorKind, Result};
pub use exchange::{ExportFormat, ExportOptions, ImportFormat};
pub use geometry::{Geometry, Reshaper, Resize, Rotation};
pub use image::{
    Extent, ImageBuilder, ImageWriter, Layout, OpenOptions, Page, Progress, Reader, Region, RegionReader, RowWriter,
    SizeClass, Tags, Threads, Tiling, WriteOptions, Writer, pixel,
};
pub use limits::Limits;
pub use picture::{ImageChoice, Picture, PictureOptions, Stretch};
pub use tags::{ExifTag, GpsTag, Tag};
