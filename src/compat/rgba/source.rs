//! Where a raster's pixels come from, and what converts them.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use crate::codec::{CodecOptions, SgiLogForm};
use crate::color::raster::{RasterConverter, RasterReader};
use crate::color::{Alpha, Description};
use crate::compat::Handle;
use crate::compat::constants::*;
use crate::image::{Coding, Layout, Page};
use crate::tags::{self, ExtraSample, Orientation, Photometric, Planar, SampleFormat};
use crate::{Error, Result};

/// How the current image turns into RGBA: the state behind a `TIFFRGBAImage`.
pub(crate) struct RgbaSource {
    /// The samples that `put` is given.
    pub layout: Layout,
    pub photometric: Photometric,
    pub orientation: u16,
    pub converter: RasterConverter,
    /// The reader of an image that libtiff refuses, which reaches `put` as 8-bit RGBA and not as its segments.
    pub(super) reader: Option<RefCell<RasterReader>>,
    /// While `put` runs, the column and the line, within their byte or data unit, at which its samples start.
    pub phase: Cell<(usize, usize)>,
}

/// What the samples mean once the codec has made them fit for display.
fn displayed(layout: &Layout) -> Photometric {
    let converted = layout.scheme().display_spaces.iter().find(|(stored, _)| *stored == layout.photometric);
    converted.map_or(layout.photometric, |&(_, shown)| shown)
}

/// Has the codec give colours for display, as libtiff does. That lasts until the directory is left.
pub(super) fn display_coding(handle: &Handle) -> Result<Arc<Coding>> {
    let layout = &handle.coding()?.layout;
    if displayed(layout) != layout.photometric {
        handle.fields_mut()?.choose(TIFFTAG_SGILOGDATAFMT, SGILOGDATAFMT_8BIT)?;
    } else if layout.scheme().converts_ycbcr && (layout.photometric, layout.planes()) == (Photometric::YCBCR, 1) {
        handle.fields_mut()?.choose(TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB)?;
    }
    handle.coding()
}

impl RgbaSource {
    /// Prepares the handle, and says how its image is to be converted.
    pub fn begin(handle: &Handle) -> Result<Self> {
        handle.coding()?.scheme()?;
        Self::new(handle, display_coding(handle)?.layout.clone())
    }

    /// Says whether [`Self::begin`] would succeed, and changes nothing.
    pub(super) fn check(handle: &Handle) -> Result<()> {
        handle.coding()?.scheme()?;
        let mut options = CodecOptions::default();
        (options.jpeg.as_rgb, options.sgilog.form) = (true, Some(SgiLogForm::Display8));
        let layout = Layout::of(handle.fields()?.directory(), &options)?;
        Self::new(handle, layout).map(drop)
    }

    /// The kind of alpha that `put` is given, as an ExtraSamples value, or 0.
    pub fn alpha(&self) -> u16 {
        match self.converter.alpha() {
            Some(Alpha::Straight) => ExtraSample::UNASSOCIATED_ALPHA.0,
            Some(Alpha::Premultiplied) => ExtraSample::ASSOCIATED_ALPHA.0,
            // libtiff announces a plane of black as alpha.
            None => (self.converter.planes() == 4).into(),
        }
    }

    fn new(handle: &Handle, mut layout: Layout) -> Result<Self> {
        let mut photometric = displayed(&layout);
        let direct = {
            let fields = handle.fields()?;
            // libtiff shows the first sample as gray, whatever the other tags suggest.
            let is_guess = !fields.directory().contains(tags::PHOTOMETRIC_INTERPRETATION);
            if is_guess && !fields.guesses_colors() && photometric != Photometric::MIN_IS_WHITE {
                photometric = Photometric::MIN_IS_BLACK;
            }
            let description = Description::new(&layout, fields.directory(), &handle.container().budget);
            RasterConverter::new(&Description { photometric, ..description })?
        };
        let (converter, reader) = match direct {
            Some(converter) => (converter, None),
            None => {
                let reader = RasterReader::new(&stored_page(handle, &layout)?)?;
                (photometric, layout.planar, layout.subsampling) = (Photometric::RGB, Planar::CHUNKY, (1, 1));
                (layout.samples, layout.bits, layout.mixed_bits, layout.format) = (4, 8, None, SampleFormat::UNSIGNED);
                layout.extra_samples = vec![ExtraSample::ASSOCIATED_ALPHA];
                (RasterConverter::for_premultiplied_rgba(), Some(RefCell::new(reader)))
            }
        };
        let orientation = handle.fields()?.directory().integer(tags::ORIENTATION).filter(|code| (1..=8).contains(code));
        let orientation = orientation.unwrap_or(Orientation::TOP_LEFT.0);
        Ok(Self { layout, photometric, orientation, converter, reader, phase: Cell::default() })
    }
}

/// The current image as the file has it.
fn stored_page(handle: &Handle, layout: &Layout) -> Result<Page> {
    let offset = handle.directories().source_offset()?;
    if offset == 0 || handle.image()?.is_written_to() {
        return Err(Error::usage("an image of this kind can be read as RGBA only once its directory is written"));
    }
    let page = handle.file.page_at(offset)?;
    if (page.layout().width, page.layout().height) != (layout.width, layout.height) {
        return Err(Error::usage("ImageWidth (256) or ImageLength (257) has been set to other than the file's"));
    }
    Ok(page)
}
