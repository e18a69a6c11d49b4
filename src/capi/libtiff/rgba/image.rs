//! `TIFFRGBAImage`: the state that callers hold, adjust and hook their own routines into.

use std::ffi::{CStr, c_char, c_int, c_uchar};
use std::ptr::{from_mut, null_mut};

use super::lab::TIFFCIELabToRGB;
use super::routines::{get, own_put};
use super::ycbcr::{TIFFRGBValue, TIFFYCbCrToRGB, WithTables};
use crate::capi::guard::{catching, status, with_handle, without_handle};
use crate::capi::handle::TIFF;
use crate::capi::pointer::{self, In, InOut, Out, Owned, Shared};
use crate::compat::Handle;
use crate::compat::rgba::{Request, RgbaSource, check_accepted};
use crate::tags::Orientation;
use crate::{Error, Result};

/// Converts chunky samples. After the image come the first pixel of the raster, its x and y, the width and height, the
/// pixels to skip after each row of the samples and of the raster, and the samples.
pub type tileContigRoutine =
    Option<unsafe extern "C-unwind" fn(Shared<TIFFRGBAImage>, *mut u32, u32, u32, u32, u32, i32, i32, *mut c_uchar)>;
/// The same for the planes of red, green, blue and alpha.
pub type tileSeparateRoutine = Option<
    unsafe extern "C-unwind" fn(
        Shared<TIFFRGBAImage>,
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
    pub any: Option<unsafe extern "C-unwind" fn(Shared<TIFFRGBAImage>)>,
    pub contig: tileContigRoutine,
    pub separate: tileSeparateRoutine,
}

/// An image that is being read as RGBA. Set the offsets and `req_orientation`, or replace `get` or `put`.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct TIFFRGBAImage {
    pub tif: Shared<'static, TIFF>,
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
    pub get: Option<unsafe extern "C-unwind" fn(Shared<TIFFRGBAImage>, *mut u32, u32, u32) -> c_int>,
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

impl Default for TIFFRGBAPut {
    fn default() -> Self {
        Self { any: None }
    }
}

/// All that a `TIFFRGBAImage` points to. Its `Map` owns this.
#[repr(C)]
struct State {
    /// A program that takes `Map` for libtiff's table finds one that changes nothing.
    identity: [u8; 256],
    source: RgbaSource,
    /// A palette that `put` can be given has at most 8 bits.
    color_map: Vec<[u16; 256]>,
    ycbcr: Option<Box<WithTables>>,
    lab: Option<Box<TIFFCIELabToRGB>>,
}

impl State {
    fn new(source: RgbaSource) -> Self {
        let converter = &source.converter;
        let channel = |colors: &[[u8; 3]], channel: usize| {
            std::array::from_fn(|index| colors.get(index).map_or(0, |color| color[channel].into()))
        };
        Self {
            identity: std::array::from_fn(|value| value as u8),
            color_map: converter.palette().map_or(Vec::new(), |colors| (0..3).map(|at| channel(colors, at)).collect()),
            ycbcr: converter.ycbcr_encoding().map(WithTables::boxed),
            lab: converter.lab_white().map(|white| Box::new(TIFFCIELabToRGB::for_rasters(white))),
            source,
        }
    }
}

impl TIFFRGBAImage {
    fn begin(tif: Shared<'static, TIFF>, handle: &Handle, stoponerr: c_int) -> Result<Self> {
        let state = Box::leak(Box::new(State::new(RgbaSource::begin(handle)?)));
        let [redcmap, greencmap, bluecmap] =
            [0, 1, 2].map(|channel| state.color_map.get_mut(channel).map_or(null_mut(), |map| map.as_mut_ptr()));
        let (source, layout) = (&state.source, &state.source.layout);
        Ok(Self {
            tif,
            stoponerr,
            isContig: (layout.planes() == 1).into(),
            alpha: source.alpha().into(),
            width: layout.width,
            height: layout.height,
            bitspersample: layout.bits,
            samplesperpixel: layout.samples,
            orientation: source.orientation,
            req_orientation: Orientation::BOTTOM_LEFT.0,
            photometric: source.photometric.0,
            redcmap,
            greencmap,
            bluecmap,
            get: Some(get),
            put: own_put(layout.planes() == 1),
            ycbcr: state.ycbcr.as_deref_mut().map_or(null_mut(), from_mut).cast(),
            cielab: state.lab.as_deref_mut().map_or(null_mut(), from_mut),
            Map: from_mut(state).cast(),
            ..Self::default()
        })
    }

    /// # Safety
    /// `Map` is NULL or as `TIFFRGBAImageBegin` set it, and the image is not ended during `'a`.
    pub(super) unsafe fn source<'a>(&self) -> Result<&'a RgbaSource> {
        // SAFETY: this is the caller's promise.
        Ok(&unsafe { In::<State>::new(self.Map.cast()) }.get("the state from TIFFRGBAImageBegin")?.source)
    }

    pub(super) fn request(&self, width: u32, height: u32) -> Request {
        Request {
            offset: (self.col_offset, self.row_offset),
            size: (width, height),
            orientations: (self.orientation, self.req_orientation),
            stops_on_error: self.stoponerr != 0,
        }
    }
}

/// Runs `work`, whose error goes to the caller's buffer and not to a handler. Gives 1 on success, and otherwise 0.
///
/// # Safety
/// `emsg` is NULL or has room for 1024 bytes.
unsafe fn explain(
    tif: Shared<TIFF>,
    function: &CStr,
    emsg: *mut c_char,
    work: impl FnOnce(&Handle) -> Result<()>,
) -> c_int {
    let outcome = with_handle(tif, function, None, |handle| Ok(Some(catching(|| work(handle)))));
    let Err(error) = outcome.unwrap_or_else(|| Err(Error::usage("the TIFF handle is NULL"))) else { return 1 };
    let mut text = error.to_string().into_bytes();
    text.truncate(1023);
    text.push(0);
    // SAFETY: the text has at most 1024 bytes.
    _ = unsafe { pointer::output(emsg.cast(), text.len(), "the message") }.map(|out| out.copy_from_slice(&text));
    0
}

/// 1 if libtiff offers the current image as RGBA. Otherwise 0, with the reason in the 1024 bytes of `emsg`.
///
/// The RGBA calls read more kinds of image than this accepts.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFRGBAImageOK(tif: Shared<TIFF>, emsg: *mut c_char) -> c_int {
    // SAFETY: the program gives room for 1024 bytes.
    unsafe { explain(tif, c"TIFFRGBAImageOK", emsg, check_accepted) }
}

/// Sets `img` up for the current image and returns 1, or 0 with the reason in `emsg`. With `stop`, damage ends a read.
///
/// It sets JPEGCOLORMODE to RGB and SGILOGDATAFMT to 8 bits where those apply.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFRGBAImageBegin(
    img: Out<TIFFRGBAImage>,
    tif: Shared<'static, TIFF>,
    stop: c_int,
    emsg: *mut c_char,
) -> c_int {
    // An image that holds nothing may be ended, as programs do after a failure.
    img.put(TIFFRGBAImage { tif, ..TIFFRGBAImage::default() });
    let begin = |handle: &Handle| {
        let place = img.required("the RGBA image")?;
        TIFFRGBAImage::begin(tif, handle, stop).map(|image| place.put(image))
    };
    // SAFETY: the program gives room for 1024 bytes.
    unsafe { explain(tif, c"TIFFRGBAImageBegin", emsg, begin) }
}

/// Fills a raster of `w` by `h` pixels from the offsets on. What the image does not reach is left alone. 1 on success.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFRGBAImageGet(
    img: Shared<TIFFRGBAImage>,
    raster: *mut u32,
    w: u32,
    h: u32,
) -> c_int {
    let copy = || img.get("the RGBA image").map(|image| Some(*image));
    let Some(image) = without_handle(c"TIFFRGBAImageGet", None, copy) else { return 0 };
    let Some(get) = image.get else {
        return status(image.tif, c"TIFFRGBAImageGet", |_| Err(Error::usage("there is no get routine")));
    };
    let mut request = image.request(w, h);
    let spare = request.fit(image.height);
    // SAFETY: the routine gets the last rows of the program's raster, with their size.
    unsafe { get(img, if raster.is_null() { raster } else { raster.wrapping_add(spare) }, w, request.size.1) }
}

/// Frees what `TIFFRGBAImageBegin` allocated.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFRGBAImageEnd(img: InOut<TIFFRGBAImage>) {
    without_handle(c"TIFFRGBAImageEnd", (), || {
        let image = img.get("the RGBA image")?;
        // SAFETY: `Map` is NULL or the box that `TIFFRGBAImageBegin` made, and is NULL from here on.
        drop(unsafe { Owned::<State>::from_raw(std::mem::take(&mut image.Map).cast()) }.take());
        (image.redcmap, image.greencmap, image.bluecmap, image.ycbcr, image.cielab) = Default::default();
        Ok(())
    });
}
