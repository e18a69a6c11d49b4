//! Choosing, joining, ordering and splitting pages.

use super::super::call::{FTIFFProgress, FTIFFStatus, Outcome, call_on, misuse, object, progress_callback};
use super::super::file::shared;
use super::super::options::{FTIFFCodecOptions, FTIFFCopyOptions, copy_options};
use super::super::structs::InStruct;
use super::notes::{FTIFFNotes, give};
use super::{chosen_pages, page_list, path};
use crate::capi::handle::TIFF;
use crate::capi::pointer::{self, Out, Owned, Shared, Text, UserData};
use crate::sys::path_of;
use crate::{Result, Writer};

impl TIFF {
    /// Lets `change` move any directories of the chain, and keeps libtiff's current one right.
    fn rearrange<T>(&self, change: impl FnOnce(&mut Writer) -> Result<T>) -> Outcome {
        Ok(self.navigate(|directories| directories.rearranging(|| self.with_writer(change).map(drop)))?)
    }
}

/// Adds copies of some pages of `from`, each with its masks, overviews and thumbnails. PageNumber stays true.
///
/// `pages` is a list such as "2,0-1" or "3-last", counted from 0, or NULL for all. The options are those of
/// `FTIFFCopyFile`.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFCopyPages(
    tif: Shared<TIFF>,
    from: Shared<TIFF>,
    pages: Text,
    options: InStruct<FTIFFCopyOptions>,
    codec: InStruct<FTIFFCodecOptions>,
    progress: FTIFFProgress,
    user: UserData,
) -> FTIFFStatus {
    call_on(tif, |tif| {
        let (pages, options) = (page_list(pages)?, copy_options(options, codec)?);
        let (from, mut progress) = (object(from)?.shared.new_reader()?, progress_callback(progress, user));
        tif.rearrange(|writer| writer.copy_pages(&from, &pages, &options, &mut progress))
    })
}

/// Works like `FTIFFCopyPages`, but puts the copies before page `index`, which may be the number of pages. After a
/// failure the file has the pages that it had.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFInsertPages(
    tif: Shared<TIFF>,
    index: u32,
    from: Shared<TIFF>,
    pages: Text,
    options: InStruct<FTIFFCopyOptions>,
    codec: InStruct<FTIFFCodecOptions>,
    progress: FTIFFProgress,
    user: UserData,
) -> FTIFFStatus {
    call_on(tif, |tif| {
        let (pages, options) = (page_list(pages)?, copy_options(options, codec)?);
        let (from, mut progress) = (object(from)?.shared.new_reader()?, progress_callback(progress, user));
        tif.rearrange(|writer| writer.insert_pages(index, &from, &pages, &options, &mut progress))
    })
}

/// Moves page `from`, with its masks, overviews and thumbnails, to the place that page `to` has now.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFMovePage(tif: Shared<TIFF>, from: u32, to: u32) -> FTIFFStatus {
    call_on(tif, |tif| tif.rearrange(|writer| writer.move_page(from, to)))
}

/// Takes the listed pages off the chain, with their masks, overviews and thumbnails. One page at least must remain.
/// Their bytes stay in the file.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFDeletePages(tif: Shared<TIFF>, pages: Text) -> FTIFFStatus {
    call_on(tif, |tif| {
        let pages = chosen_pages(pages)?.ok_or_else(|| misuse("the list of pages is NULL"))?;
        tif.rearrange(|writer| writer.delete_pages(&pages))
    })
}

/// Adds all the pages of the `count` files at `paths`, of which one is open at a time. PageNumber stays true.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFMergeFiles(
    tif: Shared<TIFF>,
    paths: *const Text,
    count: usize,
    options: InStruct<FTIFFCopyOptions>,
    codec: InStruct<FTIFFCodecOptions>,
    progress: FTIFFProgress,
    user: UserData,
) -> FTIFFStatus {
    // SAFETY: the header requires `count` strings at `paths`.
    let paths = unsafe { pointer::input(paths, count, "the array of paths") };
    call_on(tif, |tif| {
        let (paths, options) = (super::paths(paths?)?, copy_options(options, codec)?);
        tif.rearrange(|writer| writer.merge(&paths, &options, &mut progress_callback(progress, user)))
    })
}

/// Writes each of the listed pages to a file of its own, with its masks, overviews and thumbnails.
///
/// "%d" or "%03d" in `pattern` stands for the page's number. No file gets its name until all are whole. `notes`, which
/// may be NULL, gets the paths and the warnings.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFSplitFile(
    tif: Shared<TIFF>,
    pattern: Text,
    pages: Text,
    options: InStruct<FTIFFCopyOptions>,
    codec: InStruct<FTIFFCodecOptions>,
    progress: FTIFFProgress,
    user: UserData,
    notes: Out<Owned<FTIFFNotes>>,
) -> FTIFFStatus {
    notes.put(Owned::default());
    call_on(shared(tif), |file| {
        give(notes, || {
            let (pattern, pages, options) =
                (path(pattern, "the pattern")?, page_list(pages)?, copy_options(options, codec)?);
            let reader = match file.name().optional().filter(|_| !file.mode.has_callbacks) {
                Some(name) => file.new_reader()?.with_path(path_of(name)),
                None => file.new_reader()?,
            };
            Ok(reader.split(pattern, &pages, &options, &mut progress_callback(progress, user))?)
        })
    })
}
