//! Editing tags by name.

use std::ffi::c_void;

use super::super::arguments::{check_flags, utf8};
use super::super::call::{FTIFFProgress, FTIFFStatus, Outcome, call, call_on, object, progress_callback};
use super::notes::{FTIFFNotes, give};
use super::{chosen_pages, path};
use crate::TagEdits;
use crate::capi::handle::TIFF;
use crate::capi::pointer::{self, Address, Out, Owned, Shared, Text, UserData};

/// A flag of `FTIFFEditFile`: a file that has to be written anew is replaced even if a warning is a loss.
pub const FTIFF_EDIT_ALLOW_LOSS: u32 = 1;

/// One change to a tag.
#[repr(C)]
pub struct FTIFFTagEdit<'a> {
    /// The tag, such as "Artist", "315", "Exif:LensModel" or "65000:short". "GPS" and "Exif" can be removed whole.
    pub name: Text<'a>,
    /// The value as a person would type it, or the bytes of a profile or a packet. NULL removes the tag.
    pub value: Address<c_void>,
    /// The bytes of the value, without a closing NUL.
    pub size: usize,
}

/// # Safety
/// `edits` points to `count` valid items, and the value of each to `size` initialised bytes unless it is NULL.
unsafe fn tag_edits(edits: *const FTIFFTagEdit, count: usize, pages: Text) -> Outcome<TagEdits> {
    let mut list = TagEdits::new();
    list.pages = chosen_pages(pages)?;
    // SAFETY: the caller promises the items.
    for edit in unsafe { pointer::input(edits, count, "the array of edits") }? {
        let name = utf8(edit.name, "a tag's name")?;
        match edit.value.0.is_null() {
            true => list.remove(name)?,
            // SAFETY: the caller promises the bytes.
            false => list.set(name, unsafe { pointer::input(edit.value.0.cast::<u8>(), edit.size, "a value") }?)?,
        };
    }
    Ok(list)
}

/// Makes `count` edits, in their order, to the tags of the file at `path`, and erases the old values from its bytes.
///
/// The values are checked, and the file gets all the edits or none. `pages` is a list such as "2,5-last", or NULL for
/// all. `flags` is 0 or `FTIFF_EDIT_ALLOW_LOSS`. `notes`, which may be NULL, gets the warnings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFEditFile(
    path: Text,
    edits: *const FTIFFTagEdit,
    count: usize,
    pages: Text,
    flags: u32,
    progress: FTIFFProgress,
    user: UserData,
    notes: Out<Owned<FTIFFNotes>>,
) -> FTIFFStatus {
    let edit = || {
        check_flags(flags, FTIFF_EDIT_ALLOW_LOSS)?;
        // SAFETY: the header requires `count` initialised items at `edits`, each with its bytes.
        let mut edits = unsafe { tag_edits(edits, count, pages) }?;
        edits.allows_loss = flags & FTIFF_EDIT_ALLOW_LOSS != 0;
        Ok(edits.apply(self::path(path, "the path")?, &mut progress_callback(progress, user))?)
    };
    call(|| give(notes, edit))
}

/// Fills `tif`, which must have no pages, with a copy of `from` that is edited as by `FTIFFEditFile`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFCopyEdited(
    tif: Shared<TIFF>,
    from: Shared<TIFF>,
    edits: *const FTIFFTagEdit,
    count: usize,
    pages: Text,
    progress: FTIFFProgress,
    user: UserData,
) -> FTIFFStatus {
    call_on(tif, |tif| {
        // SAFETY: the header requires `count` initialised items at `edits`, each with its bytes.
        let (edits, mut progress) = (unsafe { tag_edits(edits, count, pages) }?, progress_callback(progress, user));
        object(from)?.shared.with_reader(|from| tif.with_writer(|writer| edits.copy(from, writer, &mut progress)))?;
        Ok(())
    })
}
