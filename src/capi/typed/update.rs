//! Changing and removing the pages that a file has.

use super::arguments::narrow;
use super::call::{FTIFFStatus, Outcome, misuse, object, on};
use super::tags::FTIFFTags;
use crate::capi::handle::TIFF;
use crate::capi::pointer;
use crate::image::SEGMENT_TAGS;
use crate::tags::{self, Family};
use crate::{Directory, Result, Writer};

/// What to take out of a directory, and what to put in.
pub(super) struct Changes {
    removed: Vec<u16>,
    added: Directory,
}

impl Changes {
    pub unsafe fn new(tif: &TIFF, added: *const FTIFFTags, removed: *const u32, count: usize) -> Outcome<Self> {
        let removed = unsafe { pointer::slice(removed, count, "the array of removed tags") }?;
        let changes = Self {
            removed: removed.iter().map(|&tag| narrow(tag, "a tag")).collect::<Outcome<_>>()?,
            added: if added.is_null() { Directory::new() } else { unsafe { object(added) }?.for_file(tif)? },
        };
        let is_lost = |tag: &u16| changes.removed.contains(tag) && !changes.added.contains(*tag);
        if let Some(tag) = [tags::IMAGE_WIDTH, tags::IMAGE_LENGTH].into_iter().find(is_lost) {
            return Err(misuse(format!("{} cannot be removed: every page needs it", tags::label(Family::Image, tag))));
        }
        match SEGMENT_TAGS.into_iter().find(|tag| changes.removed.contains(tag) || changes.added.contains(*tag)) {
            Some(tag) => {
                Err(misuse(format!("{} cannot be changed: it locates the pixels", tags::label(Family::Image, tag))))
            }
            None => Ok(changes),
        }
    }

    pub fn apply(self, directory: &mut Directory) {
        self.removed.iter().for_each(|&tag| _ = directory.remove(tag));
        directory.merge(self.added);
    }
}

impl TIFF {
    pub(super) fn change_page(&self, index: u32, change: impl FnOnce(&mut Writer) -> Result<()>) -> Outcome {
        let offset = self.require_page(index)?;
        Ok(self.navigate(|directories| directories.changing(offset, || self.with_writer(change)))?)
    }
}

/// Changes page `index` without moving its pixels: takes out the `removed_count` tags in `removed`, and then puts in
/// the tags and children of `changes`, which may be NULL. Children replace those under the same tag.
///
/// Tags that describe the pixels, such as Compression, are not checked against them, so that wrong ones can be mended.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFUpdatePage(
    tif: *mut TIFF,
    index: u32,
    changes: *const FTIFFTags,
    removed: *const u32,
    removed_count: usize,
) -> FTIFFStatus {
    let update = |tif: &TIFF| {
        let changes = unsafe { Changes::new(tif, changes, removed, removed_count) }?;
        tif.change_page(index, |writer| writer.update_page(index, |directory| changes.apply(directory)))
    };
    unsafe { on(tif, update) }
}

/// Takes page `index` off the file's chain. Its bytes stay in the file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFRemovePage(tif: *mut TIFF, index: u32) -> FTIFFStatus {
    let remove = |tif: &TIFF| {
        let offset = tif.require_page(index)?;
        Ok(tif.navigate(|directories| {
            directories.removing(offset, || tif.with_writer(|writer| writer.remove_page(index)))
        })?)
    };
    unsafe { on(tif, remove) }
}
