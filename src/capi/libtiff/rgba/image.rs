//! `TIFFRGBAImage`: the state that callers hold, adjust and hook their own routines into.

use std::ffi::{CStr, c_char, c_int, c_uchar};
use std::ptr::null_mut;

use super::fill::fill;
use super::lab::TIFFCIELabToRGB;
use super::paint::{Rows, Target, paint};
use super::source::Source;
use super::ycbcr::{TIFFRGBValue, TIFFYCbCrToRGB, WithTables};
use crate::capi::guard::{catching, with_handle, without_handle};
use crate::capi::libtiff::TIFF;
use crate::capi::pointer;
use crate::color::Alpha;
use crate::image::Layout;
use crate::tags::{self, ExtraSample, Orientation};
use crate::{Error, Result};

/// Converts chunky samples. After the image come the first pixel of the raster, its x and y, the width and height, the
/// pixels to skip after each row of the samples and of the raster, and the samples.
pub type tileContigRoutine =
    Option<unsafe extern "C-unwind" fn(*mut TIFFRGBAImage, *mut u32, u32, u32, u32, u32, i32, i32, *mut c_uchar)>;
/// The same for the planes of red, green, blue and alpha.
pub type tileSeparateRoutine = Option<
    unsafe extern "C-unwind" fn(
        *mut TIFFRGBAImage,
        *mut u32,
        u32,
        u32,
        u32,
        u32,
        i32,
        i32,
        *mut c_uchar,
        *mut c_uchar,
        *mut c_uchar,
        *mut c_uchar,
    ),
>;

/// The routine that converts decoded samples. `isContig` says which member counts.
#[derive(Clone, Copy)]
#[repr(C)]
pub union TIFFRGBAPut {
    pub any: Option<unsafe extern "C-unwind" fn(*mut TIFFRGBAImage)>,
    pub contig: tileContigRoutine,
    pub separate: tileSeparateRoutine,
}

/// An image that is being read as RGBA. Set the offsets and `req_orientation`, or replace `get` or `put`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct TIFFRGBAImage {
    pub tif: *mut TIFF,
    pub stoponerr: c_int,
    /// This and the next five, and `photometric`, describe the samples that `put` is given.
    pub isContig: c_int,
    pub alpha: c_int,
    pub width: u32,
    pub height: u32,
    pub bitspersample: u16,
    pub samplesperpixel: u16,
    pub orientation: u16,
    /// The corner at which the raster starts.
    pub req_orientation: u16,
    pub photometric: u16,
    /// A palette's colours, from 0 to 255.
    pub redcmap: *mut u16,
    pub greencmap: *mut u16,
    pub bluecmap: *mut u16,
    /// Fills a raster of the given width and height.
    pub get: Option<unsafe extern "C-unwind" fn(*mut TIFFRGBAImage, *mut u32, u32, u32) -> c_int>,
    pub put: TIFFRGBAPut,
    /// The library's own.
    pub Map: *mut TIFFRGBValue,
    /// NULL, like `PALmap`, `UaToAa` and `Bitdepth16To8`.
    pub BWmap: *mut *mut u32,
    pub PALmap: *mut *mut u32,
    pub ycbcr: *mut TIFFYCbCrToRGB,
    pub cielab: *mut TIFFCIELabToRGB,
    pub UaToAa: *mut u8,
    pub Bitdepth16To8: *mut u8,
    /// The first row and column to read.
    pub row_offset: c_int,
    pub col_offset: c_int,
}

/// A palette that `put` can be given has at most 8 bits.
type ColorMap = [[u16; 256]; 3];

impl TIFFRGBAImage {
    /// One that holds nothing, and so may be ended.
    fn empty(tif: *mut TIFF) -> Self {
        // SAFETY: numbers, pointers and optional functions may all be zero.
        Self { tif, ..unsafe { std::mem::zeroed() } }
    }

    pub(super) fn begin(tif: &TIFF, stop_on_error: c_int) -> Result<Self> {
        let source = Source::begin(tif)?;
        let (layout, converter) = (&source.layout, &source.converter);
        let orientation = tif.fields()?.directory().integer(tags::ORIENTATION).filter(|code| (1..=8).contains(code));
        let color_map = converter.palette().map(|colors| {
            let channel =
                |channel: usize| std::array::from_fn(|at| colors.get(at).map_or(0, |color| color[channel].into()));
            Box::into_raw(Box::<ColorMap>::new([0, 1, 2].map(channel))).cast::<u16>()
        });
        let channel = |channel: usize| color_map.map_or(null_mut(), |map| map.wrapping_add(256 * channel));
        let lab = converter.lab_white().map(|white| Box::new(TIFFCIELabToRGB::for_rasters(white)));
        Ok(Self {
            stoponerr: stop_on_error,
            isContig: (layout.planes() == 1).into(),
            alpha: match converter.alpha() {
                Some(Alpha::Straight) => ExtraSample::UNASSOCIATED_ALPHA.0.into(),
                Some(Alpha::Premultiplied) => ExtraSample::ASSOCIATED_ALPHA.0.into(),
                // libtiff announces a plane of black as alpha.
                None => (converter.planes() == 4).into(),
            },
            width: layout.width,
            height: layout.height,
            bitspersample: layout.bits,
            samplesperpixel: layout.samples,
            orientation: orientation.unwrap_or(Orientation::TOP_LEFT.0),
            req_orientation: Orientation::BOTTOM_LEFT.0,
            photometric: source.photometric.0,
            redcmap: channel(0),
            greencmap: channel(1),
            bluecmap: channel(2),
            get: Some(get),
            put: own_put(layout.planes() == 1),
            ycbcr: converter.ycbcr_encoding().map_or(null_mut(), WithTables::allocate).cast(),
            cielab: lab.map_or(null_mut(), Box::into_raw),
            Map: Box::into_raw(Box::new(source)).cast(),
            ..Self::empty(tif.as_ptr())
        })
    }

    pub(super) unsafe fn source<'a>(&self) -> Result<&'a Source> {
        unsafe { pointer::reference(self.Map.cast(), "the state from TIFFRGBAImageBegin") }
    }

    pub(super) unsafe fn end(&mut self) {
        unsafe {
            pointer::reclaim::<Source>(std::mem::take(&mut self.Map).cast());
            pointer::reclaim::<ColorMap>(std::mem::take(&mut self.redcmap).cast());
            pointer::reclaim::<WithTables>(std::mem::take(&mut self.ycbcr).cast());
            pointer::reclaim(std::mem::take(&mut self.cielab));
        }
        (self.greencmap, self.bluecmap) = (null_mut(), null_mut());
    }

    /// Where in a raster the image goes and how many rows it has there: a raster that is too tall has it at the end.
    pub(super) fn fit(&self, raster: *mut u32, width: u32, height: u32) -> (*mut u32, u32) {
        let rows = height.min(self.height.saturating_sub(self.row_offset as u32));
        let spare = if raster.is_null() { 0 } else { (height - rows) as usize * width as usize };
        (raster.wrapping_add(spare), rows)
    }
}

/// Statics, because a function may have several addresses and [`has_own_put`] compares them.
static OWN_PUTS: [TIFFRGBAPut; 2] =
    [TIFFRGBAPut { separate: Some(put_planes) }, TIFFRGBAPut { contig: Some(put_chunky) }];

fn own_put(is_chunky: bool) -> TIFFRGBAPut {
    OWN_PUTS[usize::from(is_chunky)]
}

pub(super) fn has_own_put(image: &TIFFRGBAImage) -> bool {
    // SAFETY: every member is an optional function.
    unsafe { image.put.any.map(|put| put as usize) == own_put(image.isContig != 0).any.map(|put| put as usize) }
}

/// The bytes of a plane's row that hold its first `pixels`.
pub(super) fn span_bytes(layout: &Layout, pixels: usize) -> usize {
    let (across, down) = (usize::from(layout.subsampling.0), usize::from(layout.subsampling.1));
    match layout.planes() {
        1 if (across, down) != (1, 1) => pixels.div_ceil(across) * (across * down + 2),
        planes => (pixels * usize::from(layout.samples / planes) * usize::from(layout.bits)).div_ceil(8),
    }
}

unsafe extern "C-unwind" fn get(img: *mut TIFFRGBAImage, raster: *mut u32, w: u32, h: u32) -> c_int {
    let tif = unsafe { pointer::reference(img, "the RGBA image") }.map_or(null_mut(), |image| image.tif);
    unsafe { with_handle(tif, c"TIFFRGBAImageGet", 0, |tif| fill(tif, img, raster, w, h).map(|()| 1)) }
}

/// The library's conversion, for a program's `put` that chains to it.
unsafe fn put(img: *mut TIFFRGBAImage, out: *mut u32, size: [u32; 2], skews: [i32; 2], planes: [*mut c_uchar; 4]) {
    without_handle(c"TIFFRGBAImageGet", (), || {
        let source = unsafe { pointer::reference(img, "the RGBA image")?.source() }?;
        let ([width, height], layout) = (size.map(|pixels| pixels as usize), &source.layout);
        if width == 0 || height == 0 {
            return Ok(());
        }
        let row_pixels =
            width.checked_add_signed(skews[0] as isize).ok_or_else(|| Error::usage("the skew is too small"))?;
        let (start, lines) = (source.phase.get(), layout.rows_per_unit(0) as usize);
        let rows = Rows { row_bytes: span_bytes(layout, row_pixels), lines, start };
        let len = (start.1 + height - 1) / lines * rows.row_bytes + span_bytes(layout, start.0 + width);
        // Gray comes as red, green and blue.
        let planes = if source.converter.planes() == 2 { [0, 3, 0, 0].map(|plane| planes[plane]) } else { planes };
        let mut slices = [&[][..]; 4];
        for (slice, plane) in slices.iter_mut().zip(planes).take(source.converter.planes()) {
            *slice = unsafe { pointer::slice(plane, len, "a plane") }?;
        }
        let target = Target { first_pixel: out, step: width as isize + skews[1] as isize, width, height };
        unsafe { paint(&source.converter, slices, rows, target) }
    });
}

unsafe extern "C-unwind" fn put_chunky(
    img: *mut TIFFRGBAImage,
    out: *mut u32,
    _x: u32,
    _y: u32,
    width: u32,
    height: u32,
    from_skew: i32,
    to_skew: i32,
    samples: *mut c_uchar,
) {
    unsafe { put(img, out, [width, height], [from_skew, to_skew], [samples; 4]) }
}

unsafe extern "C-unwind" fn put_planes(
    img: *mut TIFFRGBAImage,
    out: *mut u32,
    _x: u32,
    _y: u32,
    width: u32,
    height: u32,
    from_skew: i32,
    to_skew: i32,
    red: *mut c_uchar,
    green: *mut c_uchar,
    blue: *mut c_uchar,
    alpha: *mut c_uchar,
) {
    unsafe { put(img, out, [width, height], [from_skew, to_skew], [red, green, blue, alpha]) }
}

/// Runs `work`, whose error goes to the caller's buffer and not to a handler.
unsafe fn explain(tif: *mut TIFF, function: &CStr, emsg: *mut c_char, work: impl FnOnce(&TIFF) -> Result<()>) -> c_int {
    const ROOM: usize = 1024;
    let outcome = unsafe { with_handle(tif, function, None, |tif| Ok(Some(catching(|| work(tif))))) };
    let Err(error) = outcome.unwrap_or_else(|| Err(Error::usage("the TIFF handle is NULL"))) else { return 1 };
    let text = error.to_string();
    let len = text.len().min(ROOM - 1);
    if let Ok(out) = unsafe { pointer::bytes_mut(emsg.cast(), len + 1, "the message") } {
        out[..len].copy_from_slice(&text.as_bytes()[..len]);
        out[len] = 0;
    }
    0
}

/// 1 if the current image can be read as RGBA. Otherwise 0, with the reason in the 1024 bytes of `emsg`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFRGBAImageOK(tif: *mut TIFF, emsg: *mut c_char) -> c_int {
    unsafe { explain(tif, c"TIFFRGBAImageOK", emsg, Source::check) }
}

/// Sets `img` up for the current image and returns 1, or fails like `TIFFRGBAImageOK`. With `stop`, damage ends a read.
///
/// It sets JPEGCOLORMODE to RGB and SGILOGDATAFMT to 8 bits where those apply.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFRGBAImageBegin(
    img: *mut TIFFRGBAImage,
    tif: *mut TIFF,
    stop: c_int,
    emsg: *mut c_char,
) -> c_int {
    unsafe {
        pointer::put(img, TIFFRGBAImage::empty(tif));
        explain(tif, c"TIFFRGBAImageBegin", emsg, |tif| {
            pointer::reference(img, "the RGBA image")?;
            TIFFRGBAImage::begin(tif, stop).map(|image| pointer::put(img, image))
        })
    }
}

/// Fills a raster of `w` by `h` pixels from the offsets on. What the image does not reach is left alone. 1 on success.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFRGBAImageGet(img: *mut TIFFRGBAImage, raster: *mut u32, w: u32, h: u32) -> c_int {
    let copy = || unsafe { pointer::reference(img, "the RGBA image") }.map(|image| Some(*image));
    let Some(image) = without_handle(c"TIFFRGBAImageGet", None, copy) else { return 0 };
    let (raster, rows) = image.fit(raster, w, h);
    match image.get {
        Some(get) => unsafe { get(img, raster, w, rows) },
        None => unsafe {
            with_handle(image.tif, c"TIFFRGBAImageGet", 0, |_| Err(Error::usage("there is no get routine")))
        },
    }
}

/// Frees what `TIFFRGBAImageBegin` allocated.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFRGBAImageEnd(img: *mut TIFFRGBAImage) {
    without_handle(c"TIFFRGBAImageEnd", (), || unsafe {
        pointer::reference_mut(img, "the RGBA image").map(|image| image.end())
    });
}
