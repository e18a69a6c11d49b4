//! Pages: finding them, and what they say of themselves.

use std::sync::{Arc, OnceLock};

use super::Journal;
use super::arguments::{fill_struct, growable, item};
use super::call::{FTIFFStatus, Home, Object, Outcome, free, give, make_from, not_found, on};
use super::options::{FTIFFCodecOptions, codec_options};
use super::profile::KeptColors;
use super::readers::Readers;
use super::tags::FTIFFTags;
use crate::capi::handle::TIFF;
use crate::tags::Family;
use crate::{Layout, Page, Warnings};

/// One image of an open file. It never changes, and any number of threads may use it at once.
pub struct FTIFFPage {
    page: Page,
    home: Home,
    sub_pages: OnceLock<Vec<Page>>,
    pub(super) readers: Readers,
    pub(super) colors: OnceLock<KeptColors>,
}

/// The shape of an image's samples, as `FTIFFReadRegion` gives them and `FTIFFWriteRows` takes them.
///
/// A pixel's samples are together, however the file keeps them. Those of 8, 16, 24, 32 and 64 bits are in the machine's
/// byte order. Others are packed, highest bit first, and each row starts on a byte.
#[repr(C)]
pub struct FTIFFLayout {
    pub struct_size: usize,
    /// The bytes of one whole row.
    pub row_bytes: usize,
    pub width: u32,
    pub height: u32,
    /// Samples in a pixel.
    pub samples: u32,
    /// The bits of a sample; of the widest, if they differ.
    pub bits: u32,
    /// The bits of all the samples of a pixel.
    pub pixel_bits: u32,
    /// A `SAMPLEFORMAT` value.
    pub sample_format: u32,
    /// A `PHOTOMETRIC` value. It is RGB where JPEG turns YCbCr into that.
    pub photometric: u32,
    /// How many of the last samples are extra ones, such as alpha.
    pub extra_samples: u32,
    /// A `COMPRESSION` value.
    pub compression: u32,
    /// The sets of segments: `samples` if the file keeps them apart, else 1.
    pub planes: u32,
    /// 1 if the segments are tiles, 0 if they are strips.
    pub is_tiled: u32,
    pub segment_width: u32,
    pub segment_height: u32,
    /// Segments are numbered across, then down, then through the planes.
    pub segment_count: u32,
}

growable!(FTIFFLayout);

impl From<&Layout> for FTIFFLayout {
    fn from(layout: &Layout) -> Self {
        Self {
            struct_size: size_of::<Self>(),
            row_bytes: layout.row_bytes(layout.width),
            width: layout.width,
            height: layout.height,
            samples: layout.samples.into(),
            bits: layout.bits.into(),
            pixel_bits: layout.pixel_bits() as u32,
            sample_format: layout.format.0.into(),
            photometric: layout.photometric.0.into(),
            extra_samples: layout.extra_samples.len() as u32,
            compression: layout.compression.0.into(),
            planes: layout.planes().into(),
            is_tiled: layout.is_tiled().into(),
            segment_width: layout.segment_size().0,
            segment_height: layout.segment_size().1,
            segment_count: layout.segment_count(),
        }
    }
}

impl Object for FTIFFPage {
    const NAME: &str = "the page";

    fn journal(&self) -> Option<Arc<Journal>> {
        self.home.open().ok()
    }
}

impl FTIFFPage {
    pub(super) fn new(page: Page, home: Home) -> Outcome<Self> {
        home.open()?.note(page.warnings());
        Ok(Self { page, home, sub_pages: OnceLock::new(), readers: Readers::default(), colors: OnceLock::new() })
    }

    /// The page and its file's journal, if the file is still open.
    pub(super) fn open(&self) -> Outcome<(&Page, Arc<Journal>)> {
        Ok((&self.page, self.home.open()?))
    }

    fn sub_pages(&self) -> Outcome<&[Page]> {
        let ((page, journal), mut warnings) = (self.open()?, Warnings::default());
        if let Some(known) = self.sub_pages.get() {
            return Ok(known);
        }
        let found = page.sub_pages_with_warnings(&mut warnings)?;
        journal.note(warnings.as_slice());
        Ok(self.sub_pages.get_or_init(|| found))
    }
}

impl TIFF {
    pub(super) fn require_page(&self, index: u32) -> Outcome<u64> {
        match self.find_page(index)? {
            Some(offset) => Ok(offset),
            None => Err(not_found(format!("there is no page {index}: the file has {}", self.page_count()?))),
        }
    }
}

/// How many pages the file has: the directories of its main chain that hold an image.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFCountPages(tif: *mut TIFF, count: *mut u32) -> FTIFFStatus {
    unsafe { on(tif, |tif| give(count, || Ok(tif.page_count()?))) }
}

/// Page `index`, counted from 0. libtiff's current directory stays as it is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetPage(tif: *mut TIFF, index: u32, page: *mut *mut FTIFFPage) -> FTIFFStatus {
    let get = |tif: &TIFF| {
        let page = tif.page_at(tif.require_page(index)?).map_err(|error| error.at(format_args!("page {index}")))?;
        FTIFFPage::new(page, tif.home())
    };
    unsafe { make_from(tif, page, get) }
}

/// The image whose directory is at `offset`, such as the one that `TIFFCurrentDirOffset` gives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetPageAt(tif: *mut TIFF, offset: u64, page: *mut *mut FTIFFPage) -> FTIFFStatus {
    unsafe { make_from(tif, page, |tif| FTIFFPage::new(tif.page_at(offset)?, tif.home())) }
}

/// How many images the page's SubIFDs hold: reduced sizes, masks, or a camera's main image.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFCountSubPages(page: *const FTIFFPage, count: *mut u32) -> FTIFFStatus {
    unsafe { on(page, |page| give(count, || Ok(page.sub_pages()?.len() as u32))) }
}

/// One of those images, as a page of its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetSubPage(
    page: *const FTIFFPage,
    index: u32,
    sub_page: *mut *mut FTIFFPage,
) -> FTIFFStatus {
    let get = |page: &FTIFFPage| {
        FTIFFPage::new(item(page.sub_pages()?, index as usize, "sub-page")?.clone(), page.home.clone())
    };
    unsafe { make_from(page, sub_page, get) }
}

/// The same image with its samples in another form: see `FTIFF_CODEC_JPEG_YCBCR` and `FTIFF_CODEC_LOG_FLOAT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetPageWithOptions(
    page: *const FTIFFPage,
    codec: *const FTIFFCodecOptions,
    other: *mut *mut FTIFFPage,
) -> FTIFFStatus {
    let get = |page: &FTIFFPage| {
        FTIFFPage::new(page.open()?.0.with_options(unsafe { codec_options(codec) }?)?, page.home.clone())
    };
    unsafe { make_from(page, other, get) }
}

/// Frees a page and the decoders that it keeps.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFFreePage(page: *mut FTIFFPage) {
    unsafe { free(page) }
}

/// The shape of the page's samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetPageLayout(page: *const FTIFFPage, layout: *mut FTIFFLayout) -> FTIFFStatus {
    unsafe { on(page, |page| fill_struct(layout, || Ok(page.page.layout().into()))) }
}

/// A copy of the page's tags, repaired, with Exif, GPS and the like as children. It is fit to describe a new image in
/// any file, so it lacks the SubIFDs and the tags that locate data: segments, free space and old-style JPEG's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetPageTags(page: *const FTIFFPage, tags: *mut *mut FTIFFTags) -> FTIFFStatus {
    let get = |own: &FTIFFPage| {
        let ((page, journal), mut warnings) = (own.open()?, Warnings::default());
        let directory = page.metadata(&mut warnings)?;
        journal.note(warnings.as_slice());
        Ok(FTIFFTags::new(directory, Family::Image, Some(own.home.clone())))
    };
    unsafe { make_from(page, tags, get) }
}

/// A copy of all the page's tags as the file has them, with all its children, SubIFDs too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetStoredTags(page: *const FTIFFPage, tags: *mut *mut FTIFFTags) -> FTIFFStatus {
    let get = |own: &FTIFFPage| {
        let ((page, journal), mut warnings) = (own.open()?, Warnings::default());
        let directory = page.container().read_tree(page.stored(), Family::Image, &mut warnings)?;
        journal.note(warnings.as_slice());
        Ok(FTIFFTags::new(directory, Family::Image, Some(own.home.clone())))
    };
    unsafe { make_from(page, tags, get) }
}
