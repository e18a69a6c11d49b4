//! Exif and GPS directories, which take the place of the current image directory while they are read or written.

use std::ffi::{CStr, c_int};

use super::write::Purpose;
use crate::capi::guard::with_handle;
use crate::capi::libtiff::TIFF;
use crate::capi::libtiff::types::toff_t;
use crate::capi::pointer;
use crate::image::repair::repair_types;
use crate::tags::Family;
use crate::{Error, Result, Warnings};

/// A set of tags for a directory that is no image.
pub struct TIFFFieldArray {
    family: Family,
}

static EXIF: TIFFFieldArray = TIFFFieldArray { family: Family::Exif };
static GPS: TIFFFieldArray = TIFFFieldArray { family: Family::Gps };

/// Any other array would be built from libtiff's private structures.
fn family(array: *const TIFFFieldArray) -> Result<Family> {
    let known = [&EXIF, &GPS].into_iter().find(|&known| std::ptr::eq(known, array));
    known
        .map(|known| known.family)
        .ok_or_else(|| Error::unsupported("only the Exif and GPS field arrays are supported"))
}

impl TIFF {
    fn read_custom(&self, offset: u64, family: Family) -> Result<()> {
        self.container.refresh();
        let (stored, mut warnings) = (self.container.read_stored(offset)?, Warnings::default());
        let mut directory = self.container.read_fields(&stored, family, &[], &mut warnings)?;
        repair_types(&mut directory, family, &self.container, &mut warnings)?;
        self.messages.forward(&mut warnings);
        self.leave_directory(family)?;
        self.fields_mut()?.adopt(directory);
        self.place()?.stored = Some(stored);
        self.offset.set(offset);
        self.warn_about_unknown_tags()
    }

    fn begin_custom(&self, family: Family) -> Result<()> {
        self.leave_directory(family)?;
        self.place()?.next = 0;
        self.number.set(u32::MAX);
        Ok(())
    }
}

unsafe fn read(tif: *mut TIFF, function: &CStr, offset: toff_t, array: *const TIFFFieldArray) -> c_int {
    unsafe { with_handle(tif, function, 0, |tif| tif.read_custom(offset, family(array)?).map(|()| 1)) }
}

unsafe fn create(tif: *mut TIFF, function: &CStr, array: *const TIFFFieldArray) -> c_int {
    unsafe { with_handle(tif, function, 1, |tif| tif.begin_custom(family(array)?).map(|()| 0)) }
}

/// The tags of an Exif directory.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn _TIFFGetExifFields() -> *const TIFFFieldArray {
    &EXIF
}

/// The tags of a GPS directory.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn _TIFFGetGpsFields() -> *const TIFFFieldArray {
    &GPS
}

/// Reads the directory at `diroff` with the tags of `infoarray`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadCustomDirectory(
    tif: *mut TIFF,
    diroff: toff_t,
    infoarray: *const TIFFFieldArray,
) -> c_int {
    unsafe { read(tif, c"TIFFReadCustomDirectory", diroff, infoarray) }
}

/// Reads the Exif directory at `diroff`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadEXIFDirectory(tif: *mut TIFF, diroff: toff_t) -> c_int {
    unsafe { read(tif, c"TIFFReadEXIFDirectory", diroff, &EXIF) }
}

/// Reads the GPS directory at `diroff`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFReadGPSDirectory(tif: *mut TIFF, diroff: toff_t) -> c_int {
    unsafe { read(tif, c"TIFFReadGPSDirectory", diroff, &GPS) }
}

/// Starts a directory with the tags of `infoarray`. 0 on success.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFCreateCustomDirectory(tif: *mut TIFF, infoarray: *const TIFFFieldArray) -> c_int {
    unsafe { create(tif, c"TIFFCreateCustomDirectory", infoarray) }
}

/// Starts an Exif directory. 0 on success.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFCreateEXIFDirectory(tif: *mut TIFF) -> c_int {
    unsafe { create(tif, c"TIFFCreateEXIFDirectory", &EXIF) }
}

/// Starts a GPS directory. 0 on success.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFCreateGPSDirectory(tif: *mut TIFF) -> c_int {
    unsafe { create(tif, c"TIFFCreateGPSDirectory", &GPS) }
}

/// Writes the current directory without linking to it, and stores its offset for the caller to put in a pointer tag.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFWriteCustomDirectory(tif: *mut TIFF, pdiroff: *mut u64) -> c_int {
    let write = |tif: &TIFF| {
        tif.write_directory(Purpose::Unlinked).map(|()| unsafe { pointer::put(pdiroff, tif.offset.get()) })
    };
    unsafe { with_handle(tif, c"TIFFWriteCustomDirectory", 0, |tif| write(tif).map(|()| 1)) }
}
