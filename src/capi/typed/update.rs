//! Changing and removing the pages that a file has.

use super::arguments::narrow;
use super::call::{FTIFFStatus, Outcome, call_on};
use super::tags::FTIFFTags;
use crate::capi::handle::TIFF;
use crate::capi::pointer::{self, In, Shared};
use crate::image::rules::TagChanges;
use crate::{Directory, Result, Writer};

/// Translates the arguments that say how to change a directory of `tif`. `added` may be NULL.
pub(super) fn tag_changes(tif: &TIFF, added: In<FTIFFTags>, removed: &[u32]) -> Outcome<TagChanges> {
    let removed = removed.iter().map(|&tag| narrow(tag, "a tag")).collect::<Outcome<_>>()?;
    let added = added.optional().map_or(Ok(Directory::new()), |tags| tags.for_file(tif))?;
    Ok(TagChanges::new(removed, added)?)
}

impl TIFF {
    pub(super) fn change_page(&self, index: u32, change: impl FnOnce(&mut Writer) -> Result<()>) -> Outcome {
        let offset = self.shared.page_offset(index)?;
        Ok(self.navigate(|directories| directories.changing(offset, || self.with_writer(change)))?)
    }
}

/// Changes page `index` without moving its pixels: takes out the `removed_count` tags in `removed`, and then puts in
/// the tags and children of `changes`, which may be NULL. Children replace those under the same tag.
///
/// Tags that describe the pixels, such as Compression, are not checked against them, so that wrong ones can be
/// corrected.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFUpdatePage(
    tif: Shared<TIFF>,
    index: u32,
    changes: In<FTIFFTags>,
    removed: *const u32,
    removed_count: usize,
) -> FTIFFStatus {
    // SAFETY: the header requires `removed_count` initialised items at `removed`.
    let removed = unsafe { pointer::input(removed, removed_count, "the array of removed tags") };
    let update = |tif: &TIFF| {
        let changes = tag_changes(tif, changes, removed?)?;
        tif.change_page(index, |writer| writer.update_page(index, |directory| changes.apply(directory)))
    };
    call_on(tif, update)
}

/// Takes page `index` off the file's chain. Its bytes stay in the file. The only page cannot be removed.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFRemovePage(tif: Shared<TIFF>, index: u32) -> FTIFFStatus {
    let remove = |tif: &TIFF| {
        let offset = tif.shared.page_offset(index)?;
        Ok(tif.navigate(|directories| {
            directories.removing(offset, || tif.with_writer(|writer| writer.remove_page(index)))
        })?)
    };
    call_on(tif, remove)
}
