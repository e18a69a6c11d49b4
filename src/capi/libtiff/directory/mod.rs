//! Moving among directories, and writing them.

mod chop;
mod custom;
mod navigate;
mod place;
mod shared;
mod write;

pub(super) use chop::STRIP_BYTES;
pub(super) use place::Place;
