//! A TIFF library with a safe core and libtiff's C interface.
//!
//! - A [`Reader`] is an open file, and gives [`Page`]s. Any number of threads may read from either.
//! - A page gives its tags as a [`Directory`], any rectangle of its own samples through [`Page::reader`], and pixels in
//!   a chosen [`PixelFormat`] through [`Page::pixels`].
//! - A [`Writer`] adds, copies, changes and removes pages.
//! - [`profile`] has TIFF/IT, TIFF/EP and the conformance checker.
//!
//! The default feature `capi` exports libtiff's symbols. Turn it off in a program that also links libtiff.

#![deny(unsafe_code)]
#![warn(missing_docs)]
#![cfg_attr(
    not(feature = "capi"),
    allow(dead_code, unused_imports, reason = "parts of the core serve the C interfaces alone")
)]

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

mod diagnostics;
mod error;
mod limits;
#[cfg(test)]
mod seeded;
mod sync;

mod sys;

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
