//! Where a raster's pixels come from, and what converts them.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use crate::capi::libtiff::TIFF;
use crate::capi::libtiff::constants::*;
use crate::codec::{CodecOptions, SgiLogForm};
use crate::color::Description;
use crate::color::raster::{RasterConverter, RasterReader};
use crate::image::{Coding, Layout, Page};
use crate::tags::{self, Compression, ExtraSample, Photometric, Planar, SampleFormat};
use crate::{Error, Result};

/// The state behind a `TIFFRGBAImage`, whose `Map` points here.
#[repr(C)]
pub(super) struct Source {
    /// A program that takes `Map` for libtiff's table finds one that changes nothing.
    identity: [u8; 256],
    /// The samples that `put` is given.
    pub layout: Layout,
    pub photometric: Photometric,
    pub converter: Arc<RasterConverter>,
    /// For an image that libtiff refuses: it reaches `put` as 8-bit RGBA, not as its segments.
    pub reader: Option<RefCell<RasterReader>>,
    /// While `put` runs: the column and line, within their byte or data unit, at which its samples start.
    pub phase: Cell<(usize, usize)>,
}

/// What the samples mean once the codec has made them fit for display.
fn displayed(layout: &Layout) -> Photometric {
    match (layout.compression, layout.photometric) {
        (Compression::SGILOG, Photometric::LOG_L) => Photometric::MIN_IS_BLACK,
        (Compression::SGILOG | Compression::SGILOG24, Photometric::LOG_LUV) => Photometric::RGB,
        (_, other) => other,
    }
}

impl TIFF {
    /// Has the codec give colours for display, as libtiff does. That lasts until the directory is left.
    pub(super) fn display_coding(&self) -> Result<Arc<Coding>> {
        let layout = &self.coding()?.layout;
        if displayed(layout) != layout.photometric {
            self.fields_mut()?.choose(TIFFTAG_SGILOGDATAFMT, SGILOGDATAFMT_8BIT)?;
        } else if (layout.compression, layout.photometric, layout.planes())
            == (Compression::JPEG, Photometric::YCBCR, 1)
        {
            self.fields_mut()?.choose(TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB)?;
        }
        self.coding()
    }
}

impl Source {
    /// Prepares the handle, and says how its image is to be converted.
    pub fn begin(tif: &TIFF) -> Result<Self> {
        tif.coding()?.scheme()?;
        Self::new(tif, tif.display_coding()?.layout.clone())
    }

    /// Says whether [`Self::begin`] would succeed, and changes nothing.
    pub fn check(tif: &TIFF) -> Result<()> {
        tif.coding()?.scheme()?;
        let mut options = CodecOptions::default();
        (options.jpeg.as_rgb, options.sgilog.form) = (true, Some(SgiLogForm::Display8));
        let layout = Layout::of(tif.fields()?.directory(), &options)?;
        Self::new(tif, layout).map(drop)
    }

    fn new(tif: &TIFF, mut layout: Layout) -> Result<Self> {
        let mut photometric = displayed(&layout);
        let direct = {
            let fields = tif.fields()?;
            // libtiff shows the first sample as gray, whatever the other tags suggest.
            let is_guess = !fields.directory().contains(tags::PHOTOMETRIC_INTERPRETATION);
            if is_guess && photometric != Photometric::MIN_IS_WHITE {
                photometric = Photometric::MIN_IS_BLACK;
            }
            let description = Description::new(&layout, fields.directory(), &tif.container.budget);
            RasterConverter::new(&Description { photometric, ..description })?
        };
        let (converter, reader) = match direct {
            Some(converter) => (converter, None),
            None => {
                let reader = RasterReader::new(&stored_page(tif, &layout)?)?;
                (photometric, layout.planar, layout.subsampling) = (Photometric::RGB, Planar::CHUNKY, (1, 1));
                (layout.samples, layout.bits, layout.mixed_bits, layout.format) = (4, 8, None, SampleFormat::UNSIGNED);
                layout.extra_samples = vec![ExtraSample::ASSOCIATED_ALPHA];
                (RasterConverter::for_premultiplied_rgba(), Some(RefCell::new(reader)))
            }
        };
        let identity = std::array::from_fn(|value| value as u8);
        Ok(Self { identity, layout, photometric, converter: Arc::new(converter), reader, phase: Cell::default() })
    }
}

/// The current image as the file has it.
fn stored_page(tif: &TIFF, layout: &Layout) -> Result<Page> {
    if tif.offset.get() == 0 || tif.pixels()?.is_dirty() {
        return Err(Error::usage("an image of this kind can be read as RGBA only once its directory is written"));
    }
    let page = Page::load(&tif.container, &tif.workers, tif.container.read_stored(tif.offset.get())?)?;
    if (page.layout().width, page.layout().height) != (layout.width, layout.height) {
        return Err(Error::usage("ImageWidth (256) or ImageLength (257) has been set to other than the file's"));
    }
    Ok(page)
}
