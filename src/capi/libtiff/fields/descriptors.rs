//! The exported view of tag descriptors.

use std::ffi::{c_char, c_int};
use std::ptr::{from_ref, null};

use super::convention::{Convention, Form, Origin, TIFFField, label};
use crate::capi::guard::with_handle;
use crate::capi::libtiff::constants::TIFF_ANY;
use crate::capi::libtiff::types::{TIFFDataType, TIFFFieldInfo};
use crate::capi::libtiff::{Level, TIFF};
use crate::capi::pointer;
use crate::tags::FieldType;

fn data_type(convention: &Convention) -> TIFFDataType {
    if convention.is_any_type { TIFF_ANY } else { convention.kind as TIFFDataType }
}

/// The descriptor of `tag`, if there is one of type `dt`, which may be `TIFF_ANY`. Otherwise NULL, without a message.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFFindField(tif: *mut TIFF, tag: u32, dt: TIFFDataType) -> *const TIFFField {
    let has_type = |field: &&TIFFField| dt == TIFF_ANY || dt == data_type(&field.convention);
    let find = |tif: &TIFF| Ok(tif.fields_mut()?.descriptor(tag).filter(has_type).map_or(null(), from_ref));
    unsafe { with_handle(tif, c"TIFFFindField", null(), find) }
}

/// The descriptor of `tag`. Otherwise NULL, with a warning.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFFieldWithTag(tif: *mut TIFF, tag: u32) -> *const TIFFField {
    let find = |tif: &TIFF| {
        let mut fields = tif.fields_mut()?;
        Ok(fields.require(tag).map(from_ref).unwrap_or_else(|| {
            tif.messages.push(Level::Warning, format_args!("{} is not registered", label(fields.family, tag)));
            null()
        }))
    };
    unsafe { with_handle(tif, c"TIFFFieldWithTag", null(), find) }
}

/// The descriptor with this name. Otherwise NULL, with a warning.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFFieldWithName(tif: *mut TIFF, name: *const c_char) -> *const TIFFField {
    let find = |tif: &TIFF| {
        let name = unsafe { pointer::string(name, "the name") }?;
        Ok(tif.fields_mut()?.find_by_name(name).map(from_ref).unwrap_or_else(|| {
            tif.messages.push(Level::Warning, format_args!("no tag is named {name:?}"));
            null()
        }))
    };
    unsafe { with_handle(tif, c"TIFFFieldWithName", null(), find) }
}

/// Registers `n` tags for the current directory. One that has a descriptor keeps it. 0 on success, else -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFMergeFieldInfo(tif: *mut TIFF, info: *const TIFFFieldInfo, n: u32) -> c_int {
    let merge = |tif: &TIFF| {
        for info in unsafe { pointer::slice(info, n as usize, "the array of fields") }? {
            tif.fields_mut()?.merge(info, unsafe { pointer::string(info.field_name, "the name") }.unwrap_or_default());
        }
        Ok(0)
    };
    unsafe { with_handle(tif, c"TIFFMergeFieldInfo", -1, merge) }
}

unsafe fn ask<T: Default>(field: *const TIFFField, question: impl FnOnce(&Convention) -> T) -> T {
    unsafe { pointer::reference(field, "the field") }.map(|field| question(&field.convention)).unwrap_or_default()
}

/// The tag's name.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFFieldName(field: *const TIFFField) -> *const c_char {
    unsafe { pointer::reference(field, "the field") }.map_or(null(), |field| field.name.as_ptr())
}

/// The bytes that one value takes in a file; 0 for an unknown type.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFDataWidth(dt: TIFFDataType) -> c_int {
    let known = u16::try_from(dt).ok().and_then(FieldType::from_code);
    known.map_or((dt == TIFF_ANY).into(), |kind| kind.size() as c_int)
}

fn value_size(convention: &Convention) -> c_int {
    match convention.form {
        Form::Special => 1,
        Form::Pair => 4,
        _ => convention.element.size() as c_int,
    }
}

fn count_size(convention: &Convention) -> c_int {
    match convention.form {
        Form::Counted16 => 2,
        Form::Counted32 => 4,
        _ => 0,
    }
}

/// The tag's number.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFFieldTag(field: *const TIFFField) -> u32 {
    unsafe { ask(field, |convention| convention.tag) }
}

/// The tag's type in a file.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFFieldDataType(field: *const TIFFField) -> TIFFDataType {
    unsafe { ask(field, data_type) }
}

/// Whether a count goes before the values.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFFieldPassCount(field: *const TIFFField) -> c_int {
    unsafe { ask(field, |convention| convention.passes_count().into()) }
}

/// How many values `TIFFGetField` gives, or `TIFF_VARIABLE`, `TIFF_VARIABLE2` or `TIFF_SPP`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFFieldReadCount(field: *const TIFFField) -> c_int {
    unsafe { ask(field, |convention| convention.read_count.into()) }
}

/// How many values `TIFFSetField` takes, or `TIFF_VARIABLE`, `TIFF_VARIABLE2` or `TIFF_SPP`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFFieldWriteCount(field: *const TIFFField) -> c_int {
    unsafe { ask(field, |convention| convention.write_count.into()) }
}

/// The bytes of one value in the caller's memory: 4 or 8 for a fraction.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFFieldSetGetSize(field: *const TIFFField) -> c_int {
    unsafe { ask(field, value_size) }
}

/// The bytes of the count that goes before the values: 0, 2 or 4.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFFieldSetGetCountSize(field: *const TIFFField) -> c_int {
    unsafe { ask(field, count_size) }
}

/// Whether the descriptor was made up for a tag that nobody registered.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFFieldIsAnonymous(field: *const TIFFField) -> c_int {
    unsafe { ask(field, |convention| (convention.origin == Origin::Anonymous).into()) }
}
