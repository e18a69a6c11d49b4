//! Pages: finding them, and what they say of themselves.

use std::sync::{Arc, OnceLock};

use super::arguments::item;
use super::call::{FTIFFStatus, FileRef, Object, Outcome, call_on, create_from, free, not_found, store};
use super::file::shared;
use super::options::{FTIFFCodecOptions, FTIFFFormat, codec_options};
use super::profile::KeptColors;
use super::readers::Readers;
use super::structs::{InStruct, OutStruct, fill_struct, growable};
use super::tags::FTIFFTags;
use crate::capi::handle::{SharedFile, TIFF};
use crate::capi::pointer::{In, Out, Owned, Shared};
use crate::tags::Family;
use crate::{Alpha, Layout, Page, Warnings};

/// One image of an open file. It never changes, and any number of threads may use it at once.
pub struct FTIFFPage {
    page: Page,
    pub(super) file: FileRef,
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

    fn file(&self) -> Option<Arc<SharedFile>> {
        self.file.open().ok()
    }
}

impl FTIFFPage {
    pub(super) fn new(page: Page, file: FileRef) -> Self {
        Self { page, file, sub_pages: OnceLock::new(), readers: Readers::default(), colors: OnceLock::new() }
    }

    /// The page, for any work that may read the file. It fails if the file has been closed.
    pub(super) fn open(&self) -> Outcome<&Page> {
        self.file.open().map(|_| &self.page)
    }

    fn sub_pages(&self) -> Outcome<&[Page]> {
        let page = self.open()?;
        if let Some(known) = self.sub_pages.get() {
            return Ok(known);
        }
        let found = page.sub_pages()?;
        Ok(self.sub_pages.get_or_init(|| found))
    }
}

/// Counts the file's pages, which are the directories of its main chain that hold an image.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFCountPages(tif: Shared<TIFF>, count: Out<u32>) -> FTIFFStatus {
    call_on(shared(tif), |file| store(count, || Ok(file.page_count()?)))
}

/// Gets page `index`, counted from 0. libtiff's current directory stays as it is.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetPage(tif: Shared<TIFF>, index: u32, page: Out<Owned<FTIFFPage>>) -> FTIFFStatus {
    create_from(shared(tif), page, |file| Ok(FTIFFPage::new(file.page(index)?, FileRef::of(file))))
}

/// Gets the image whose directory is at `offset`, such as the one that `TIFFCurrentDirOffset` gives.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetPageAt(tif: Shared<TIFF>, offset: u64, page: Out<Owned<FTIFFPage>>) -> FTIFFStatus {
    create_from(shared(tif), page, |file| Ok(FTIFFPage::new(file.reader.page_at(offset)?, FileRef::of(file))))
}

/// Counts the images in the page's SubIFDs: reduced sizes, masks, or a camera's main image.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFCountSubPages(page: In<FTIFFPage>, count: Out<u32>) -> FTIFFStatus {
    call_on(page, |page| store(count, || Ok(page.sub_pages()?.len() as u32)))
}

/// Gets image `index` of the page's SubIFDs, as a page of its own.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetSubPage(page: In<FTIFFPage>, index: u32, sub_page: Out<Owned<FTIFFPage>>) -> FTIFFStatus {
    let get = |page: &FTIFFPage| {
        Ok(FTIFFPage::new(item(page.sub_pages()?, index as usize, "sub-page")?.clone(), page.file.clone()))
    };
    create_from(page, sub_page, get)
}

/// Gets the same image as a new page, whose samples are read in another form: see `FTIFF_CODEC_JPEG_YCBCR` and
/// `FTIFF_CODEC_LOG_FLOAT`.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetPageWithOptions(
    page: In<FTIFFPage>,
    codec: InStruct<FTIFFCodecOptions>,
    other: Out<Owned<FTIFFPage>>,
) -> FTIFFStatus {
    let get =
        |page: &FTIFFPage| Ok(FTIFFPage::new(page.open()?.with_options(codec_options(codec)?)?, page.file.clone()));
    create_from(page, other, get)
}

/// Frees a page and the decoders that it keeps.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFFreePage(page: Owned<FTIFFPage>) {
    free(page)
}

/// Gets the page's size and the form of its samples.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetPageLayout(page: In<FTIFFPage>, layout: OutStruct<FTIFFLayout>) -> FTIFFStatus {
    call_on(page, |page| fill_struct(layout, || Ok(page.page.layout().into())))
}

/// Finds the sample that `FTIFFDecodeRegion` takes for alpha, or returns `FTIFF_ERROR_NOT_FOUND` if there is none.
///
/// It is the first one that ExtraSamples calls alpha. Many writers leave that tag out, so without it the fourth of four
/// RGB samples and the second of two gray ones count as straight alpha.
///
/// `sample` gets its index, counted from 0. `is_premultiplied` gets 1 if the stored colours are multiplied by it, and
/// otherwise 0. Either may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetAlpha(page: In<FTIFFPage>, sample: Out<u32>, is_premultiplied: Out<u32>) -> FTIFFStatus {
    call_on(page, |page| {
        let (index, form) = page.page.alpha_sample().ok_or_else(|| not_found("the page has no alpha sample"))?;
        sample.put(index.into());
        is_premultiplied.put((form == Alpha::Premultiplied).into());
        Ok(())
    })
}

/// Gets the plainest format for showing the page: gray or RGB, with alpha if it has any, and 16 bits if it has over 8.
///
/// No flag is set. Add those that you want, and pass the format to `FTIFFDecodeRegion`.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetNaturalFormat(page: In<FTIFFPage>, format: OutStruct<FTIFFFormat>) -> FTIFFStatus {
    call_on(page, |page| fill_struct(format, || Ok(page.page.natural_format().into())))
}

/// Gets a copy of the page's tags, repaired, with Exif, GPS and the like as children. The copy can describe a new image
/// in any file, because it lacks the SubIFDs and the tags that locate strips, tiles, free space and old-style JPEG
/// data.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetPageTags(page: In<FTIFFPage>, tags: Out<Owned<FTIFFTags>>) -> FTIFFStatus {
    let get = |own: &FTIFFPage| {
        let directory = own.open()?.portable_directory(&mut Warnings::default())?;
        Ok(FTIFFTags::new(directory, Family::Image))
    };
    create_from(page, tags, get)
}

/// Gets a copy of all the page's tags as the file has them, with all its children, SubIFDs too.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetStoredTags(page: In<FTIFFPage>, tags: Out<Owned<FTIFFTags>>) -> FTIFFStatus {
    let get = |own: &FTIFFPage| {
        let directory = own.file.open()?.reader.tree(own.page.stored().offset, Family::Image)?;
        Ok(FTIFFTags::new(directory, Family::Image))
    };
    create_from(page, tags, get)
}
