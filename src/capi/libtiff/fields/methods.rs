//! `TIFFSetField`, `TIFFGetField` and the tag methods behind them, which programs may replace.

use std::ffi::{CStr, c_int};
use std::ptr::null_mut;
use std::sync::{Mutex, PoisonError};

use super::convention::{Form, Origin};
use crate::Result;
use crate::capi::guard::{peek, with_handle};
use crate::capi::libtiff::TIFF;
use crate::capi::libtiff::types::{TIFFExtendProc, TIFFTagMethods, va_list};
use crate::capi::variadic::Arguments;
use crate::image::SEGMENT_TAGS;
use crate::tags::{self, Compression, Family};

unsafe extern "C-unwind" {
    fn TIFFSetField(tif: *mut std::ffi::c_void, tag: u32, ...) -> c_int;
}

pub(crate) const METHODS: TIFFTagMethods =
    TIFFTagMethods { vsetfield: Some(set_method), vgetfield: Some(get_method), printdir: None };

static EXTENDER: Mutex<TIFFExtendProc> = Mutex::new(None);

unsafe extern "C-unwind" fn set_method(tif: *mut TIFF, tag: u32, list: va_list) -> c_int {
    let set = |tif: &TIFF| {
        let mut fields = tif.fields_mut()?;
        if fields.is_replaying {
            return Ok(1);
        }
        let (convention, before) = (fields.check_settable(tag)?, fields.compression());
        fields.set(&convention, &mut unsafe { Arguments::new(list) }, &tif.container)?;
        let after = fields.compression();
        drop(fields);
        if after == before { Ok(1) } else { tif.announce_scheme(after.0).map(|()| 1) }
    };
    unsafe { with_handle(tif, c"TIFFSetField", 0, set) }
}

unsafe extern "C-unwind" fn get_method(tif: *mut TIFF, tag: u32, list: va_list) -> c_int {
    let get = |tif: &TIFF| {
        let (mut fields, arguments) = (tif.fields_mut()?, &mut unsafe { Arguments::new(list) });
        let Some(convention) = fields.convention(tag) else { return Ok(false) };
        match SEGMENT_TAGS.iter().position(|&known| Some(known) == convention.number()) {
            Some(position) if fields.family == Family::Image => {
                drop(fields);
                Ok(tif.expose_column(position % 2)?.map(|column| arguments.put(column)).is_some())
            }
            _ => fields.get(&convention, arguments),
        }
    };
    unsafe { with_handle(tif, c"TIFFGetField", false, get) }.into()
}

impl TIFF {
    /// Lets the program register its tags and replace the methods. Nothing may be borrowed.
    pub(crate) fn call_extender(&self) {
        self.methods.set(METHODS);
        let extender = *EXTENDER.lock().unwrap_or_else(PoisonError::into_inner);
        extender.inspect(|extender| unsafe { extender(self.as_ptr()) });
    }

    /// A program that has replaced `vsetfield` sees each value that was read, and may keep its own tags itself.
    pub(crate) fn replay_tags(&self) -> Result<()> {
        if self
            .methods
            .get()
            .vsetfield
            .is_none_or(|method| std::ptr::fn_addr_eq(method, set_method as unsafe extern "C-unwind" fn(_, _, _) -> _))
        {
            return Ok(());
        }
        let tags: Vec<u32> = self.fields()?.directory().iter().map(|(tag, _)| tag.into()).collect();
        let tif = self.as_ptr().cast();
        for tag in tags {
            let mut fields = self.fields_mut()?;
            let Some(convention) = fields.convention(tag).filter(|found| found.form != Form::Special) else {
                continue;
            };
            let Some(value) = fields.copy(&convention)? else { continue };
            fields.is_replaying = convention.origin != Origin::Program;
            if !fields.is_replaying {
                fields.unset(tag);
            }
            drop(fields);
            let (address, integer) = (value.as_terminated_bytes().as_ptr(), value.integer::<i128>(0).unwrap_or(0));
            unsafe {
                match if convention.form == Form::Array(1) { Form::One } else { convention.form } {
                    Form::Counted16 | Form::Counted32 => TIFFSetField(tif, tag, value.count() as u32, address),
                    Form::Pair => TIFFSetField(tif, tag, integer as u32, value.integer::<u32>(1).unwrap_or(0)),
                    Form::One if convention.element.is_real() => TIFFSetField(tif, tag, value.real(0).unwrap_or(0.0)),
                    Form::One if convention.element.size() == 8 => TIFFSetField(tif, tag, integer as u64),
                    Form::One => TIFFSetField(tif, tag, integer as u32),
                    _ => TIFFSetField(tif, tag, address),
                }
            };
        }
        self.fields_mut().map(|mut fields| (fields.is_dirty, fields.is_replaying) = (false, false))
    }

    pub(crate) fn set_compression(&self, scheme: u16) -> Result<()> {
        let mut fields = self.fields_mut()?;
        fields.check_settable(tags::COMPRESSION.into())?;
        fields.choose_compression(Compression(scheme));
        drop(fields);
        self.announce_scheme(scheme)
    }
}

/// Replaces the function that is called before each image directory, and returns the old one for it to chain to.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFSetTagExtender(extender: TIFFExtendProc) -> TIFFExtendProc {
    std::mem::replace(&mut EXTENDER.lock().unwrap_or_else(PoisonError::into_inner), extender)
}

/// The handle's tag methods, for an extender to replace. They are reset for each directory.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFAccessTagMethods(tif: *mut TIFF) -> *mut TIFFTagMethods {
    unsafe { peek(tif, null_mut(), |tif| tif.methods.as_ptr()) }
}

/// `TIFFSetField` with a `va_list`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFVSetField(tif: *mut TIFF, tag: u32, ap: va_list) -> c_int {
    let method = |tif: &TIFF| tif.fields_mut()?.check_settable(tag).map(|_| tif.methods.get().vsetfield);
    // The method runs outside the guard, so that a handler's exception can pass through it.
    unsafe { with_handle(tif, c"TIFFSetField", None, method).map_or(0, |method| method(tif, tag, ap)) }
}

/// `TIFFGetField` with a `va_list`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFVGetField(tif: *mut TIFF, tag: u32, ap: va_list) -> c_int {
    let method = |tif: &TIFF| Ok(tif.fields_mut()?.convention(tag).and(tif.methods.get().vgetfield));
    unsafe { with_handle(tif, c"TIFFGetField", None, method).map_or(0, |method| method(tif, tag, ap)) }
}

/// `TIFFGetFieldDefaulted` with a `va_list`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFVGetFieldDefaulted(tif: *mut TIFF, tag: u32, ap: va_list) -> c_int {
    const FUNCTION: &CStr = c"TIFFGetFieldDefaulted";
    let default = |tif: &TIFF| tif.fields_mut()?.get_default(tag, &mut unsafe { Arguments::new(ap) });
    unsafe { TIFFVGetField(tif, tag, ap) != 0 || with_handle(tif, FUNCTION, false, default) }.into()
}

/// Removes a tag from the current directory. 0 if the tag is unknown.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFUnsetField(tif: *mut TIFF, tag: u32) -> c_int {
    let unset = |tif: &TIFF| {
        let mut fields = tif.fields_mut()?;
        Ok(fields.require(tag).is_some().then(|| fields.unset(tag)).is_some())
    };
    unsafe { with_handle(tif, c"TIFFUnsetField", false, unset) }.into()
}

/// How many tags `TIFFGetTagListEntry` has: those of the current directory that are not built in.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFGetTagListCount(tif: *mut TIFF) -> c_int {
    unsafe { with_handle(tif, c"TIFFGetTagListCount", 0, |tif| Ok(tif.fields_mut()?.listed().len() as c_int)) }
}

/// One tag of that list, or -1 past its end.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFGetTagListEntry(tif: *mut TIFF, tag_index: c_int) -> u32 {
    let entry = |tif: &TIFF| Ok(tif.fields_mut()?.listed().get(tag_index as usize).copied());
    unsafe { with_handle(tif, c"TIFFGetTagListEntry", None, entry) }.unwrap_or(u32::MAX)
}
