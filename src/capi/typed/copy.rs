//! Copying pages between files.

use super::call::{FTIFFProgress, FTIFFStatus, call_on, create_from, object, progress_callback};
use super::options::{FTIFFCodecOptions, FTIFFCopyOptions, copy_options};
use super::page::FTIFFPage;
use super::structs::InStruct;
use super::tags::FTIFFTags;
use crate::capi::handle::TIFF;
use crate::capi::pointer::{In, Out, Owned, Shared, UserData};
use crate::tags::Family;

/// Adds a copy of `page`, which may be of any file, with all its tags and children, unknown ones included.
///
/// Whatever cannot be carried over exactly is a warning on `tif`.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFCopyPage(
    tif: Shared<TIFF>,
    page: In<FTIFFPage>,
    options: InStruct<FTIFFCopyOptions>,
    codec: InStruct<FTIFFCodecOptions>,
    progress: FTIFFProgress,
    user: UserData,
) -> FTIFFStatus {
    let add = |tif: &TIFF| {
        let (page, options, mut progress) =
            (object(page)?, copy_options(options, codec)?, progress_callback(progress, user));
        let (copied, overviews) = tif.data_writer()?.copy_tree(page.open()?, &options, &mut progress)?;
        Ok(tif.with_writer(|writer| writer.add_with_overviews((copied.directory, overviews)))?)
    };
    call_on(tif, add)
}

/// Copies only a page's data, and returns its tags as `FTIFFFinishImage` does. Change them at will, and pass them to
/// `FTIFFAddPage` or `FTIFFAddChild`.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFCopyImage(
    tif: Shared<TIFF>,
    page: In<FTIFFPage>,
    options: InStruct<FTIFFCopyOptions>,
    codec: InStruct<FTIFFCodecOptions>,
    progress: FTIFFProgress,
    user: UserData,
    tags: Out<Owned<FTIFFTags>>,
) -> FTIFFStatus {
    let copy = |tif: &TIFF| {
        let (page, options, mut progress) =
            (object(page)?, copy_options(options, codec)?, progress_callback(progress, user));
        let copied = tif.data_writer()?.copy_unlinked(page.open()?, &options, &mut progress)?;
        Ok(FTIFFTags::new(copied.directory, Family::Image))
    };
    create_from(tif, tags, copy)
}

/// Adds a copy of every directory on the main chain of `from`, those without an image too.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFCopyFile(
    tif: Shared<TIFF>,
    from: Shared<TIFF>,
    options: InStruct<FTIFFCopyOptions>,
    codec: InStruct<FTIFFCodecOptions>,
    progress: FTIFFProgress,
    user: UserData,
) -> FTIFFStatus {
    let copy = |tif: &TIFF| {
        let (from, options, mut progress) =
            (object(from)?, copy_options(options, codec)?, progress_callback(progress, user));
        from.shared.with_reader(|from| tif.with_writer(|writer| writer.copy_file(from, &options, &mut progress)))?;
        Ok(())
    };
    call_on(tif, copy)
}
