//! The checker, TIFF/IT and TIFF/EP.

mod camera;
mod check;
mod compose;
mod constants;
mod convert;
mod final_page;
mod folder;
mod frame_writer;
mod frames;
mod inks;
mod it;
mod runs;

pub(super) use inks::KeptColors;
