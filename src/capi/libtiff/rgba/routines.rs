//! The library's own `get` and `put` routines, which a program may call, replace or chain to.

use std::ffi::{c_int, c_uchar};
use std::ptr::null_mut;

use super::image::{TIFFRGBAImage, TIFFRGBAPut};
use crate::capi::guard::{catching, with_hooks, without_handle};
use crate::capi::pointer::{self, Shared};
use crate::compat::rgba::{Fill, PutCall, PutSamples, RgbaSource};
use crate::limits::Buffer;
use crate::{Error, Result};

/// A static, so that each function has one address to be recognised by.
static OWN_PUTS: [TIFFRGBAPut; 2] =
    [TIFFRGBAPut { separate: Some(put_planes) }, TIFFRGBAPut { contig: Some(put_chunky) }];

pub(super) fn own_put(is_chunky: bool) -> TIFFRGBAPut {
    OWN_PUTS[usize::from(is_chunky)]
}

fn address(put: TIFFRGBAPut) -> Option<usize> {
    // SAFETY: every member is an optional function.
    unsafe { put.any }.map(|put| put as usize)
}

/// # Safety
/// The image has been begun, and `raster` has `width` times `height` pixels.
pub(super) unsafe extern "C-unwind" fn get(
    img: Shared<TIFFRGBAImage>,
    raster: *mut u32,
    width: u32,
    height: u32,
) -> c_int {
    // A `put` routine may change the struct, so no reference to it is kept.
    let image = img.optional().copied().unwrap_or_default();
    with_hooks(image.tif, c"TIFFRGBAImageGet", 0, |tif| {
        // SAFETY: the image has been begun.
        let source = unsafe { image.source() }?;
        let Some(mut fill) = catching(|| Fill::new(&tif.libtiff, source, image.request(width, height)))? else {
            return Ok(1);
        };
        // SAFETY: the length is within the raster. No slice of it is alive while the program's `put` writes to it.
        let pixels = |len| unsafe { pointer::output(raster, len, "the raster") };
        let len = fill.raster_len();
        if address(image.put) == address(own_put(image.isContig != 0)) {
            return catching(|| fill.paint(pixels(len)?)).map(|()| 1);
        }
        pixels(len)?;
        let mut buffer = Buffer::default();
        for piece in fill.pieces(false) {
            let mut call = catching(|| fill.prepare_put(&piece, buffer))?;
            // SAFETY: the call was prepared for this image and this raster.
            unsafe { call_put(img, source, raster, &mut call) }?;
            buffer = call.samples;
        }
        catching(|| pixels(len).map(|pixels| fill.mirror(pixels))).map(|()| 1)
    })
}

/// # Safety
/// `call` was prepared for the image's `source`, and its rectangle lies within `raster`.
unsafe fn call_put(
    img: Shared<TIFFRGBAImage>,
    source: &RgbaSource,
    raster: *mut u32,
    call: &mut PutCall,
) -> Result<()> {
    let PutCall { position: (x, y), size: (width, height), skews: (from_skew, to_skew), .. } = *call;
    let (out, samples) = (raster.wrapping_add(call.first_pixel), call.samples.as_mut_ptr().cast::<c_uchar>());
    let [r, g, b, a] = call.planes.map(|offset| offset.map_or(null_mut(), |offset| samples.wrapping_add(offset)));
    let put = img.get("the RGBA image")?.put;
    let outer_phase = source.phase.replace(call.phase);
    // SAFETY: the number of planes says which member the program has set, and it gets the arguments of its type.
    let outcome = unsafe {
        match source.layout.planes() {
            1 => put.contig.map(|put| put(img, out, x, y, width, height, from_skew, to_skew, r)),
            _ => put.separate.map(|put| put(img, out, x, y, width, height, from_skew, to_skew, r, g, b, a)),
        }
    };
    source.phase.set(outer_phase);
    outcome.ok_or_else(|| Error::usage("the RGBA image has no put routine"))
}

/// # Safety
/// The image has been begun, and the other arguments describe samples and a raster as `get` does for a `put` routine.
unsafe extern "C-unwind" fn put_planes(
    img: Shared<TIFFRGBAImage>,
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
    let (width, height) = (width as usize, height as usize);
    without_handle(c"TIFFRGBAImageGet", (), || {
        // SAFETY: the image has been begun.
        let source = unsafe { img.get("the RGBA image")?.source() }?;
        if width == 0 || height == 0 {
            return Ok(());
        }
        // SAFETY: no more is asked for than the size and the skew cover.
        let plane = |index: usize, len| unsafe { pointer::input([red, green, blue, alpha][index], len, "a plane") };
        let (samples, step) =
            (PutSamples::new(source, (width, height), from_skew, plane)?, width as isize + to_skew as isize);
        for y in 0..height {
            // SAFETY: the raster has these rows, and only one of them is borrowed at a time.
            samples.paint(y, unsafe { pointer::output(out.wrapping_offset(y as isize * step), width, "the raster") }?);
        }
        Ok(())
    });
}

/// # Safety
/// As for [`put_planes`].
unsafe extern "C-unwind" fn put_chunky(
    img: Shared<TIFFRGBAImage>,
    out: *mut u32,
    x: u32,
    y: u32,
    width: u32,
    height: u32,
    from_skew: i32,
    to_skew: i32,
    samples: *mut c_uchar,
) {
    // SAFETY: chunky samples are one plane, which is read from the first of the four.
    unsafe { put_planes(img, out, x, y, width, height, from_skew, to_skew, samples, samples, samples, samples) }
}
