//! Finding, registering and inspecting the descriptors of tags.

use std::ffi::{c_char, c_int};
use std::ptr::{from_ref, null};

use crate::capi::guard::with_handle;
use crate::capi::handle::TIFF;
use crate::capi::pointer::{self, In, Shared, Text};
use crate::capi::types::{TIFFDataType, TIFFFieldInfo};
use crate::compat::constants::TIFF_ANY;
use crate::compat::fields::{Convention, Origin, Registration, TIFFField, label};
use crate::tags::FieldType;

/// The descriptor of `tag`, if there is one of type `dt`, which may be `TIFF_ANY`. Otherwise NULL, without a message.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFFindField(tif: Shared<TIFF>, tag: u32, dt: TIFFDataType) -> *const TIFFField {
    let has_type = |field: &&TIFFField| dt == TIFF_ANY || dt == field.convention.data_type();
    with_handle(tif, c"TIFFFindField", null(), |handle| {
        Ok(handle.fields_mut()?.descriptor(tag).filter(has_type).map_or(null(), from_ref))
    })
}

/// The descriptor of `tag`. Otherwise NULL, with a warning.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFFieldWithTag(tif: Shared<TIFF>, tag: u32) -> *const TIFFField {
    with_handle(tif, c"TIFFFieldWithTag", null(), |handle| {
        let mut fields = handle.fields_mut()?;
        Ok(fields.require(tag).map(from_ref).unwrap_or_else(|| {
            handle.messages.warn(format_args!("{} is not registered", label(fields.family, tag)));
            null()
        }))
    })
}

/// The descriptor with this name. Otherwise NULL, with a warning.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFFieldWithName(tif: Shared<TIFF>, name: Text) -> *const TIFFField {
    with_handle(tif, c"TIFFFieldWithName", null(), |handle| {
        let name = name.get("the name")?;
        Ok(handle.fields_mut()?.find_by_name(name).map(from_ref).unwrap_or_else(|| {
            handle.messages.warn(format_args!("no tag is named {name:?}"));
            null()
        }))
    })
}

/// Registers `n` tags for the current directory. One that has a descriptor keeps it. 0 on success, else -1.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn TIFFMergeFieldInfo(tif: Shared<TIFF>, info: *const TIFFFieldInfo, n: u32) -> c_int {
    with_handle(tif, c"TIFFMergeFieldInfo", -1, |handle| {
        // SAFETY: the program gives `n` descriptions.
        for info in unsafe { pointer::input(info, n as usize, "the array of fields") }? {
            handle.fields_mut()?.merge(&Registration {
                tag: info.field_tag,
                // SAFETY: each description has a name, or NULL.
                name: unsafe { Text::new(info.field_name) }.optional().unwrap_or_default(),
                data_type: info.field_type,
                read_count: info.field_readcount,
                write_count: info.field_writecount,
                passes_count: info.field_passcount != 0,
                is_hidden: info.field_bit == 0,
                is_frozen: info.field_oktochange == 0,
            });
        }
        Ok(0)
    })
}

/// The bytes that one value takes in a file; 0 for an unknown type.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFDataWidth(dt: TIFFDataType) -> c_int {
    let known = u16::try_from(dt).ok().and_then(FieldType::from_code);
    known.map_or((dt == TIFF_ANY).into(), |kind| kind.size() as c_int)
}

fn ask<T: Default>(field: In<TIFFField>, question: fn(&Convention) -> T) -> T {
    field.optional().map(|field| question(&field.convention)).unwrap_or_default()
}

/// The tag's name.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFFieldName(field: In<TIFFField>) -> *const c_char {
    field.optional().map_or(null(), |field| field.name.as_ptr())
}

/// The tag's number.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFFieldTag(field: In<TIFFField>) -> u32 {
    ask(field, |convention| convention.tag)
}

/// The tag's type in a file.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFFieldDataType(field: In<TIFFField>) -> TIFFDataType {
    ask(field, Convention::data_type)
}

/// Whether a count goes before the values.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFFieldPassCount(field: In<TIFFField>) -> c_int {
    ask(field, |convention| (convention.count_size() > 0).into())
}

/// How many values `TIFFGetField` gives, or `TIFF_VARIABLE`, `TIFF_VARIABLE2` or `TIFF_SPP`.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFFieldReadCount(field: In<TIFFField>) -> c_int {
    ask(field, |convention| convention.read_count.into())
}

/// How many values `TIFFSetField` takes, or `TIFF_VARIABLE`, `TIFF_VARIABLE2` or `TIFF_SPP`.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFFieldWriteCount(field: In<TIFFField>) -> c_int {
    ask(field, |convention| convention.write_count.into())
}

/// The bytes of one value in the caller's memory: 4 or 8 for a fraction.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFFieldSetGetSize(field: In<TIFFField>) -> c_int {
    ask(field, |convention| convention.value_size() as c_int)
}

/// The bytes of the count that goes before the values: 0, 2 or 4.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFFieldSetGetCountSize(field: In<TIFFField>) -> c_int {
    ask(field, |convention| convention.count_size() as c_int)
}

/// Whether the descriptor was made up for a tag that nobody registered.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn TIFFFieldIsAnonymous(field: In<TIFFField>) -> c_int {
    ask(field, |convention| (convention.origin == Origin::Anonymous).into())
}
