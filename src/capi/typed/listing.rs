//! Which tags a directory has, and the names of tags and of their values.

use std::ffi::c_char;

use super::arguments::{fill_array, fill_struct, fill_text, growable, narrow};
use super::call::{FTIFFStatus, call, give, not_found, on};
use super::children::count_children;
use super::tags::{FTIFFTags, absent, family_of};
use super::texts::static_text;
use crate::Directory;
use crate::capi::pointer;
use crate::container::child_family;
use crate::tags::{self, Family, FieldType};

/// One tag of a directory.
#[repr(C)]
pub struct FTIFFTagInfo {
    pub struct_size: usize,
    /// Its name in its standard, such as "ImageWidth", or "" if it is unknown. The text is static.
    pub name: *const c_char,
    /// How many values it has; for text, bytes with the NULs. For a pointer tag, how many children.
    pub count: usize,
    pub tag: u32,
    /// Its field type, such as `TIFF_SHORT`. `TIFF_IFD` means that it has children and no values.
    pub field_type: u32,
}

growable!(FTIFFTagInfo);

fn name(family: Family, tag: u16) -> *const c_char {
    static_text(tags::find(family, tag).map_or("", |info| info.name))
}

/// The numbers of all the tags, pointer tags too, as an array in ascending order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFListTags(
    tags: *const FTIFFTags,
    numbers: *mut u32,
    capacity: usize,
    count: *mut usize,
) -> FTIFFStatus {
    let list = |directory: &Directory, _| {
        let mut all: Vec<u32> =
            directory.iter().map(|(tag, _)| tag).chain(directory.child_tags()).map(u32::from).collect();
        all.sort_unstable();
        unsafe { fill_array(&all, numbers, capacity, count) }
    };
    unsafe { on(tags, |tags| tags.read(list)) }
}

/// A tag's name, type and count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetTagInfo(tags: *const FTIFFTags, tag: u32, info: *mut FTIFFTagInfo) -> FTIFFStatus {
    let describe = |directory: &Directory, family| {
        let number = narrow(tag, "the tag")?;
        let (kind, count) = match (count_children(directory, number), directory.get(number)) {
            (0, None) => return Err(absent(family, number)),
            (0, Some(value)) if child_family(number, value.field_type()).is_none() => {
                (value.field_type(), value.count())
            }
            (children, _) => (FieldType::Ifd, children),
        };
        let struct_size = size_of::<FTIFFTagInfo>();
        Ok(FTIFFTagInfo { struct_size, name: name(family, number), count, tag, field_type: kind as u32 })
    };
    unsafe { on(tags, |tags| fill_struct(info, || tags.read(describe))) }
}

/// The name of a tag of an `FTIFF_FAMILY`, or "" if it is unknown. The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFTagName(family: u32, tag: u32) -> *const c_char {
    let known = family_of(family).ok().zip(u16::try_from(tag).ok());
    known.map_or(c"".as_ptr(), |(family, tag)| name(family, tag))
}

/// The number of the tag with this name, whatever the case of its letters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFFindTag(family: u32, name: *const c_char, tag: *mut u32) -> FTIFFStatus {
    let find = || {
        let name = unsafe { pointer::string(name, "the name") }?.to_string_lossy();
        let info = tags::find_by_name(family_of(family)?, &name);
        Ok(info.ok_or_else(|| not_found(format!("no tag is named {name:?}")))?.number.into())
    };
    call(|| unsafe { give(tag, find) })
}

/// A coded value of a tag in words, such as a Compression or a Flash, given as `FTIFFGetText` gives text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFDescribeValue(
    family: u32,
    tag: u32,
    value: u64,
    text: *mut c_char,
    capacity: usize,
    length: *mut usize,
) -> FTIFFStatus {
    call(|| {
        let (family, tag) = (family_of(family)?, narrow(tag, "the tag")?);
        let words = tags::find(family, tag).and_then(|info| info.meaning(value));
        let words = words.ok_or_else(|| not_found(format!("{} has no words for {value}", tags::label(family, tag))))?;
        unsafe { fill_text(words.as_bytes(), text.cast(), capacity, length) }
    })
}
