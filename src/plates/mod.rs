//! Printing plates: one gray or bilevel file for each ink, as Ghostscript's `tiffsep` and `tiffsep1` write them.
//!
//! ```no_run
//! use ferrotiff::plates::{self, Form, PlateOptions};
//!
//! let files = ["job(Cyan).tif", "job(Magenta).tif", "job(Yellow).tif", "job(Black).tif", "job(Gold).tif"];
//! let mut options = PlateOptions::default();
//! options.form = Some(Form::FinalPage);
//! plates::merge(&files, "page.fp", &options, &mut |_| true)?;
//! plates::flatten("page.fp", "proof.tif", &options, &mut |_| true)?;
//! plates::split("page.fp", "again(%s).tif", &options, &mut |_| true)?;
//! # Ok::<(), ferrotiff::Error>(())
//! ```

mod line_work;
mod merge;
mod names;
mod separate;
mod set;

use crate::codec::CodecOptions;
use crate::profile::it::Ink;
use crate::tags::{self, Compression};
use crate::{
    Directory, Error, ErrorKind, OpenOptions, Page, PageList, Progress, Region, Result, SizeClass, WriteOptions,
};
pub use merge::merge;
pub use separate::{flatten, split};

const BAND_BYTES: usize = 1 << 20;
/// The tags that are as true of a page as of each of its plates.
const SHARED_TAGS: [u16; 14] = [
    tags::DOCUMENT_NAME,
    tags::IMAGE_DESCRIPTION,
    tags::ORIENTATION,
    tags::X_RESOLUTION,
    tags::Y_RESOLUTION,
    tags::X_POSITION,
    tags::Y_POSITION,
    tags::RESOLUTION_UNIT,
    tags::SOFTWARE,
    tags::DATE_TIME,
    tags::ARTIST,
    tags::HOST_COMPUTER,
    tags::TARGET_PRINTER,
    tags::COPYRIGHT,
];

/// What plates are merged into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// A separated TIFF page with a sample for each ink.
    Page,
    /// TIFF/IT line work, which holds up to 255 mixtures of inks beside bare paper.
    LineWork,
    /// A TIFF/IT final page. Its one component lies beside it, and is LW if the plates fit that and else CT.
    FinalPage,
}

/// How to merge, split or flatten. Each job ignores what does not concern it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PlateOptions {
    /// What to merge into. By default the ending `.lw` or `.fp` of the output chooses, and any other gives a page.
    pub form: Option<Form>,
    /// The ink of each plate that is merged. By default its file's name or its PageName says.
    pub names: Vec<String>,
    /// The process colours that spot inks look like.
    pub inks: Vec<Ink>,
    /// The pages to take. By default all are.
    pub pages: Option<PageList>,
    /// The compression of what is written. By default it is LZW, or Group 4 for one bit.
    pub compression: Option<Compression>,
    /// The pixels an inch to flatten or split at. By default they are those of the finest component.
    pub resolution: Option<f64>,
    /// The limits and the threads.
    pub open: OpenOptions,
}

impl PlateOptions {
    fn write_options(&self) -> WriteOptions {
        let OpenOptions { limits, threads } = self.open;
        WriteOptions { size_class: SizeClass::BigIfNeeded, limits, threads, ..WriteOptions::default() }
    }

    fn compression_for(&self, bits: u16) -> Compression {
        self.compression.unwrap_or(if bits > 1 { Compression::LZW } else { Compression::GROUP4 })
    }

    fn page_list(&self) -> PageList {
        self.pages.clone().unwrap_or_else(PageList::all)
    }

    /// The look that was given for the ink called `name`.
    fn look_of(&self, name: &str) -> Option<[u8; 4]> {
        self.inks.iter().rfind(|ink| names::is_same(&ink.name, name)).map(|ink| ink.cmyk)
    }
}

fn codec() -> CodecOptions {
    let mut codec = CodecOptions::default();
    codec.webp.lossless = true;
    codec
}

/// Gives `directory` the shared tags of `page` in place of its own.
fn share_tags(page: &Page, directory: &mut Directory) {
    for tag in SHARED_TAGS {
        directory.remove(tag);
        page.directory().get(tag).inspect(|&value| _ = directory.set(tag, value.clone()));
    }
}

/// Hands `work` bands of whole rows from the top down, and reports each. A band has a multiple of `unit` rows.
fn each_band(
    (width, height): (u32, u32),
    (row_bytes, unit): (usize, u32),
    progress: &mut Progress,
    mut work: impl FnMut(Region) -> Result<()>,
) -> Result<()> {
    let rows = ((BAND_BYTES / row_bytes.max(1)).max(1) as u32).checked_next_multiple_of(unit).unwrap_or(height);
    (0..height).step_by(rows as usize).try_for_each(|y| match progress(f64::from(y) / f64::from(height)) {
        true => work(Region { x: 0, y, width, height: rows.min(height - y) }),
        false => Err(Error::new(ErrorKind::Cancelled, "the work on the plates was cancelled")),
    })
}

/// The rows to read at once, so that no tile is decoded twice.
fn band_unit(page: &Page) -> u32 {
    if page.layout().is_tiled() { page.layout().segment_size().1 } else { 1 }
}

fn invert(bytes: &mut [u8]) {
    bytes.iter_mut().for_each(|byte| *byte = !*byte);
}
