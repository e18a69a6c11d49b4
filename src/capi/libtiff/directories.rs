//! Reading, starting and writing directories.

use std::ffi::{CStr, c_int, c_void};

use crate::capi::guard::{flushing, peek, status, with_handle, with_hooks};
use crate::capi::handle::TIFF;
use crate::capi::hooks::navigate;
use crate::capi::pointer::{self, Out, Shared};
use crate::capi::types::{TIFFDataType, tdir_t, tmsize_t, toff_t};
use crate::compat::{Arrival, Directories, Purpose};
use crate::tags::{Family, FieldType};
use crate::{Error, Result, Value};

/// Gives 1 if `step` arrives at a directory, and otherwise 0.
fn arrives(tif: Shared<TIFF>, function: &CStr, step: impl FnOnce(Directories) -> Result<Option<Arrival>>) -> c_int {
    with_hooks(tif, function, false, |tif| navigate(tif, step)).into()
}

/// Gives 1 if `step` succeeds, whichever directory is current then, and otherwise 0.
pub(super) fn succeeds(
    tif: Shared<TIFF>,
    function: &CStr,
    step: impl FnOnce(Directories) -> Result<Option<Arrival>>,
) -> c_int {
    with_hooks(tif, function, 0, |tif| navigate(tif, step).map(|_| 1))
}

/// Reads the next directory that holds an image. 0 at the end, or on failure.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFReadDirectory(tif: Shared<TIFF>) -> c_int {
    arrives(tif, c"TIFFReadDirectory", |directories| directories.read_next())
}

/// Reads directory `dirn` of the main chain, counted from 0.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFSetDirectory(tif: Shared<TIFF>, dirn: tdir_t) -> c_int {
    arrives(tif, c"TIFFSetDirectory", |directories| directories.read_number(dirn))
}

/// Reads the image directory at `diroff`, such as a SubIFD.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFSetSubDirectory(tif: Shared<TIFF>, diroff: u64) -> c_int {
    arrives(tif, c"TIFFSetSubDirectory", |directories| directories.read_at(diroff))
}

/// Whether no directory follows the current one.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFLastDirectory(tif: Shared<TIFF>) -> c_int {
    peek(tif, true, |tif| tif.libtiff.directories().is_last()).into()
}

/// How many directories the main chain has.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFNumberOfDirectories(tif: Shared<TIFF>) -> tdir_t {
    with_handle(tif, c"TIFFNumberOfDirectories", 0, |handle| handle.directories().count())
}

/// Takes directory `dirn`, counted from 1, off the chain and starts a new one. Its bytes stay in the file.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFUnlinkDirectory(tif: Shared<TIFF>, dirn: tdir_t) -> c_int {
    succeeds(tif, c"TIFFUnlinkDirectory", |directories| directories.unlink(dirn).map(Some))
}

/// Starts a new image directory, dropping unwritten changes. 0 on success.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFCreateDirectory(tif: Shared<TIFF>) -> c_int {
    1 - succeeds(tif, c"TIFFCreateDirectory", |directories| directories.create().map(Some))
}

/// Forgets the values of the current directory.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFFreeDirectory(tif: Shared<TIFF>) {
    status(tif, c"TIFFFreeDirectory", |handle| handle.directories().clear());
}

/// Writes the current directory and starts a new one.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFWriteDirectory(tif: Shared<TIFF>) -> c_int {
    succeeds(tif, c"TIFFWriteDirectory", |directories| directories.write(Purpose::Final))
}

/// Writes the current directory as far as it has come, and keeps it current.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFCheckpointDirectory(tif: Shared<TIFF>) -> c_int {
    succeeds(tif, c"TIFFCheckpointDirectory", |directories| directories.write(Purpose::Checkpoint))
}

/// `TIFFWriteDirectory`, but a directory that is in the file moves to its end. It keeps its place on the chain.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFRewriteDirectory(tif: Shared<TIFF>) -> c_int {
    succeeds(tif, c"TIFFRewriteDirectory", |directories| directories.write(Purpose::Rewrite))
}

/// Writes pending pixels, and the directory if it has changed.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFFlush(tif: Shared<TIFF>) -> c_int {
    succeeds(tif, c"TIFFFlush", |directories| directories.flush())
}

/// Has the current directory written with its offsets and byte counts left out, for `TIFFForceStrileArrayWriting`.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFDeferStrileArrayWriting(tif: Shared<TIFF>) -> c_int {
    status(tif, c"TIFFDeferStrileArrayWriting", |handle| handle.directories().defer_table())
}

/// Writes the offsets and byte counts of a directory that is in the file, and nothing else of it.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFForceStrileArrayWriting(tif: Shared<TIFF>) -> c_int {
    flushing(tif, c"TIFFForceStrileArrayWriting", |handle| handle.directories().force_table())
}

/// Replaces one field of the current directory in the file, and not in the handle.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn _TIFFRewriteField(
    tif: Shared<TIFF>,
    tag: u16,
    datatype: TIFFDataType,
    count: tmsize_t,
    data: *mut c_void,
) -> c_int {
    status(tif, c"_TIFFRewriteField", |handle| {
        let kind = u16::try_from(datatype).ok().and_then(FieldType::from_code);
        let kind = kind.ok_or_else(|| Error::usage(format!("the type {datatype} is unknown")))?;
        // SAFETY: the program gives `count` values of the type.
        let bytes = unsafe { pointer::input(data.cast(), (count as usize).saturating_mul(kind.size()), "the data") }?;
        handle.directories().rewrite_field(tag, &Value::from_bytes(kind, bytes))
    })
}

/// A set of tags for a directory that is no image.
pub struct TIFFFieldArray {
    /// A program that takes this for libtiff's private structure finds no tags, and not whatever lies beside it.
    _zeros: [u64; 3],
}

static EXIF: TIFFFieldArray = TIFFFieldArray { _zeros: [0; 3] };
static GPS: TIFFFieldArray = TIFFFieldArray { _zeros: [0; 3] };

/// Knows an array by its address alone. Any other would have been built from libtiff's private structures.
fn family(array: *const TIFFFieldArray) -> Result<Family> {
    let known = [(&EXIF, Family::Exif), (&GPS, Family::Gps)].into_iter().find(|&(known, _)| std::ptr::eq(known, array));
    known
        .map(|(_, family)| family)
        .ok_or_else(|| Error::unsupported("only the Exif and GPS field arrays are supported"))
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
pub extern "C-unwind" fn TIFFReadCustomDirectory(
    tif: Shared<TIFF>,
    diroff: toff_t,
    infoarray: *const TIFFFieldArray,
) -> c_int {
    status(tif, c"TIFFReadCustomDirectory", |handle| handle.directories().read_custom(diroff, family(infoarray)?))
}

/// Reads the Exif directory at `diroff`.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFReadEXIFDirectory(tif: Shared<TIFF>, diroff: toff_t) -> c_int {
    status(tif, c"TIFFReadEXIFDirectory", |handle| handle.directories().read_custom(diroff, Family::Exif))
}

/// Reads the GPS directory at `diroff`.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFReadGPSDirectory(tif: Shared<TIFF>, diroff: toff_t) -> c_int {
    status(tif, c"TIFFReadGPSDirectory", |handle| handle.directories().read_custom(diroff, Family::Gps))
}

/// Starts a directory with the tags of `infoarray`. 0 on success.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFCreateCustomDirectory(tif: Shared<TIFF>, infoarray: *const TIFFFieldArray) -> c_int {
    1 - status(tif, c"TIFFCreateCustomDirectory", |handle| handle.directories().create_custom(family(infoarray)?))
}

/// Starts an Exif directory. 0 on success.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFCreateEXIFDirectory(tif: Shared<TIFF>) -> c_int {
    1 - status(tif, c"TIFFCreateEXIFDirectory", |handle| handle.directories().create_custom(Family::Exif))
}

/// Starts a GPS directory. 0 on success.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFCreateGPSDirectory(tif: Shared<TIFF>) -> c_int {
    1 - status(tif, c"TIFFCreateGPSDirectory", |handle| handle.directories().create_custom(Family::Gps))
}

/// Writes the current directory without linking to it, and stores its offset for the caller to put in a pointer tag.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFWriteCustomDirectory(tif: Shared<TIFF>, pdiroff: Out<u64>) -> c_int {
    flushing(tif, c"TIFFWriteCustomDirectory", |handle| {
        handle.directories().write(Purpose::Unlinked).map(|_| pdiroff.put(handle.offset.get()))
    })
}
