//! What the adapter in `adapters/libtiff3` needs beyond libtiff's public calls. No library exports these.

use std::ptr::{from_ref, null};

use super::guard::with_handle;
use super::handle::TIFF;
use super::pointer::{In, Out, Shared, Text};
use super::types::TIFFFieldInfo;
use crate::compat::constants::FIELD_CUSTOM;
use crate::compat::fields::{Origin, TIFFField, use_libtiff3_conventions};

#[unsafe(no_mangle)]
extern "C" fn ferrotiff_use_libtiff3_conventions() {
    use_libtiff3_conventions();
}

/// Fills in the struct that libtiff 3.9 shows of a descriptor. The name stays the descriptor's own.
#[unsafe(no_mangle)]
extern "C" fn ferrotiff_describe_field(field: In<TIFFField>, info: Out<TIFFFieldInfo>) {
    let Some(TIFFField { name, convention }) = field.optional() else { return };
    info.put(TIFFFieldInfo {
        field_tag: convention.tag,
        field_readcount: convention.read_count,
        field_writecount: convention.write_count,
        field_type: convention.data_type(),
        // The bits of the built-in tags are private, so programs only tell them from the other two values.
        field_bit: match convention.origin {
            Origin::Ignored => 0,
            Origin::BuiltIn => 1,
            _ => FIELD_CUSTOM,
        },
        field_oktochange: (!convention.is_frozen).into(),
        field_passcount: (convention.count_size() > 0).into(),
        field_name: name.as_ptr().cast_mut(),
    });
}

/// `TIFFFieldWithName` without its warning.
#[unsafe(no_mangle)]
extern "C-unwind" fn ferrotiff_find_field_by_name(tif: Shared<TIFF>, name: Text) -> *const TIFFField {
    with_handle(tif, c"TIFFFindFieldInfoByName", null(), |handle| {
        Ok(handle.fields_mut()?.find_by_name(name.get("the name")?).map_or(null(), from_ref))
    })
}
