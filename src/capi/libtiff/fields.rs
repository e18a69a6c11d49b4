//! Setting, getting and listing tags.

use std::ffi::c_int;
use std::ptr::null_mut;

use crate::capi::guard::{catching, peek, with_handle, with_hooks};
use crate::capi::handle::TIFF;
use crate::capi::hooks::EXTENDER;
use crate::capi::pointer::Shared;
use crate::capi::types::{TIFFExtendProc, TIFFTagMethods, va_list};
use crate::capi::variadic::Arguments;
use crate::compat::Handle;
use crate::sync::lock;

/// Replaces the function that is called before each image directory, and returns the old one for it to chain to.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFSetTagExtender(extender: TIFFExtendProc) -> TIFFExtendProc {
    std::mem::replace(&mut lock(&EXTENDER), extender)
}

/// The handle's tag methods, for an extender to replace. They are reset for each directory.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFAccessTagMethods(tif: Shared<TIFF>) -> *mut TIFFTagMethods {
    peek(tif, null_mut(), |tif| tif.methods.as_ptr())
}

/// `TIFFSetField` with a `va_list`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFVSetField(tif: Shared<TIFF>, tag: u32, ap: va_list) -> c_int {
    let find =
        |tif: &TIFF| catching(|| tif.libtiff.fields_mut()?.check_settable(tag)).map(|_| tif.methods.get().vsetfield);
    // SAFETY: the method gets the arguments that the program gave for the tag.
    with_hooks(tif, c"TIFFSetField", None, find).map_or(0, |method| unsafe { method(tif, tag, ap) })
}

/// `TIFFGetField` with a `va_list`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFVGetField(tif: Shared<TIFF>, tag: u32, ap: va_list) -> c_int {
    let find = |tif: &TIFF| catching(|| Ok(tif.libtiff.fields_mut()?.convention(tag).and(tif.methods.get().vgetfield)));
    // SAFETY: the method gets the pointers that the program gave for the tag.
    with_hooks(tif, c"TIFFGetField", None, find).map_or(0, |method| unsafe { method(tif, tag, ap) })
}

/// `TIFFGetFieldDefaulted` with a `va_list`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFVGetFieldDefaulted(tif: Shared<TIFF>, tag: u32, ap: va_list) -> c_int {
    // SAFETY: the two calls have the same contract.
    if unsafe { TIFFVGetField(tif, tag, ap) } != 0 {
        return 1;
    }
    with_handle(tif, c"TIFFGetFieldDefaulted", 0, |handle| {
        let default = handle.fields_mut()?.get_default(tag)?;
        // SAFETY: the reply was made from the tag's convention, so it fits the pointers that the program gave.
        default.map_or(Ok(0), |reply| unsafe { Arguments::new(ap).store(reply) }.map(|()| 1))
    })
}

/// Removes a tag from the current directory. 0 if the tag is unknown.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFUnsetField(tif: Shared<TIFF>, tag: u32) -> c_int {
    with_handle(tif, c"TIFFUnsetField", 0, |handle| {
        let mut fields = handle.fields_mut()?;
        Ok(fields.require(tag).is_some().then(|| fields.unset(tag)).is_some().into())
    })
}

/// How many tags `TIFFGetTagListEntry` has: those of the current directory that are not built in.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFGetTagListCount(tif: Shared<TIFF>) -> c_int {
    with_handle(tif, c"TIFFGetTagListCount", 0, |handle| Ok(handle.fields_mut()?.listed().len() as c_int))
}

/// One tag of that list, or -1 past its end.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFGetTagListEntry(tif: Shared<TIFF>, tag_index: c_int) -> u32 {
    let entry = |handle: &Handle| Ok(handle.fields_mut()?.listed().get(tag_index as usize).copied());
    with_handle(tif, c"TIFFGetTagListEntry", None, entry).unwrap_or(u32::MAX)
}
