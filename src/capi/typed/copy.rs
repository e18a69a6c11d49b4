//! Copying pages between files.

use std::ffi::c_void;

use super::call::{FTIFFProgress, FTIFFStatus, Outcome, make_from, object, on, reporter};
use super::options::{FTIFFCodecOptions, FTIFFCopyOptions, copy_options};
use super::page::FTIFFPage;
use super::tags::FTIFFTags;
use crate::capi::handle::TIFF;
use crate::tags::Family;
use crate::{CopyOptions, Directory, Progress};

fn copy(to: &TIFF, page: &FTIFFPage, options: &CopyOptions, progress: &mut Progress) -> Outcome<Directory> {
    let copied = to.data_writer()?.copy_unlinked(page.open()?.0, options, progress)?;
    to.shared.note(&copied.warnings);
    Ok(copied.directory)
}

/// Adds a copy of `page`, which may be of any file, with all its tags and children, unknown ones included.
///
/// Whatever cannot be carried over exactly is a warning on `tif`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFCopyPage(
    tif: *mut TIFF,
    page: *const FTIFFPage,
    options: *const FTIFFCopyOptions,
    codec: *const FTIFFCodecOptions,
    progress: FTIFFProgress,
    user: *mut c_void,
) -> FTIFFStatus {
    let add = |tif: &TIFF| {
        let directory =
            unsafe { copy(tif, object(page)?, &copy_options(options, codec)?, &mut reporter(progress, user)) }?;
        Ok(tif.with_writer(|writer| writer.add_page(directory))?)
    };
    unsafe { on(tif, add) }
}

/// `FTIFFCopyPage` that copies only the data, and gives the tags to change at will, as `FTIFFFinishImage` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFCopyImage(
    tif: *mut TIFF,
    page: *const FTIFFPage,
    options: *const FTIFFCopyOptions,
    codec: *const FTIFFCodecOptions,
    progress: FTIFFProgress,
    user: *mut c_void,
    tags: *mut *mut FTIFFTags,
) -> FTIFFStatus {
    let copy = |tif: &TIFF| {
        let directory =
            unsafe { copy(tif, object(page)?, &copy_options(options, codec)?, &mut reporter(progress, user)) }?;
        Ok(FTIFFTags::new(directory, Family::Image, Some(tif.home())))
    };
    unsafe { make_from(tif, tags, copy) }
}

/// Adds a copy of every directory on the main chain of `from`, those without an image too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFCopyFile(
    tif: *mut TIFF,
    from: *mut TIFF,
    options: *const FTIFFCopyOptions,
    codec: *const FTIFFCodecOptions,
    progress: FTIFFProgress,
    user: *mut c_void,
) -> FTIFFStatus {
    let copy = |tif: &TIFF| {
        let (from, options, mut progress) =
            unsafe { (object(from)?, copy_options(options, codec)?, reporter(progress, user)) };
        let warnings =
            from.with_reader(|from| tif.with_writer(|writer| writer.copy_file(from, &options, &mut progress)))?;
        tif.shared.note(&warnings);
        Ok(())
    };
    unsafe { on(tif, copy) }
}
