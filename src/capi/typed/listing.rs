//! Which tags a directory has, and the names of tags and of their values.

use std::ffi::c_char;

use super::arguments::narrow;
use super::arrays::OutArray;
use super::call::{FTIFFStatus, call, call_on, not_found, store};
use super::children::count_children;
use super::structs::{OutStruct, fill_struct, growable};
use super::tags::{FTIFFTags, absent, family_of};
use super::texts::static_text;
use crate::Directory;
use crate::capi::pointer::{In, Out, Text};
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

/// Gets the numbers of all the tags, pointer tags included, as an array in ascending order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFListTags(
    tags: In<FTIFFTags>,
    numbers: *mut u32,
    capacity: usize,
    count: Out<usize>,
) -> FTIFFStatus {
    // SAFETY: the header requires room for `capacity` items at `numbers`.
    let mut numbers = unsafe { OutArray::new(numbers, capacity, count) };
    let list = |directory: &Directory, _| {
        let mut all: Vec<u32> =
            directory.iter().map(|(tag, _)| tag).chain(directory.child_tags()).map(u32::from).collect();
        all.sort_unstable();
        numbers.copy_from(&all)
    };
    call_on(tags, |tags| tags.read(list))
}

/// Gets a tag's name, type and count.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetTagInfo(tags: In<FTIFFTags>, tag: u32, info: OutStruct<FTIFFTagInfo>) -> FTIFFStatus {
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
    call_on(tags, |tags| fill_struct(info, || tags.read(describe)))
}

/// Returns the name of a tag of an `FTIFF_FAMILY`, or "" if it is unknown. The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFTagName(family: u32, tag: u32) -> *const c_char {
    let known = family_of(family).ok().zip(u16::try_from(tag).ok());
    known.map_or(c"".as_ptr(), |(family, tag)| name(family, tag))
}

/// Finds the number of the tag with this name, ignoring letter case.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFFindTag(family: u32, name: Text, tag: Out<u32>) -> FTIFFStatus {
    let find = || {
        let name = name.get("the name")?.to_string_lossy();
        let info = tags::find_by_name(family_of(family)?, &name);
        Ok(info.ok_or_else(|| not_found(format!("no tag is named {name:?}")))?.number.into())
    };
    call(|| store(tag, find))
}

/// Describes a coded value of a tag in words, such as a Compression or a Flash. The text is stored as by
/// `FTIFFGetText`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFDescribeValue(
    family: u32,
    tag: u32,
    value: u64,
    text: *mut c_char,
    capacity: usize,
    length: Out<usize>,
) -> FTIFFStatus {
    // SAFETY: the header requires room for `capacity` items at `text`.
    let mut text = unsafe { OutArray::new(text.cast(), capacity, length) };
    call(|| {
        let (family, tag) = (family_of(family)?, narrow(tag, "the tag")?);
        let words = tags::find(family, tag).and_then(|info| info.meaning(value));
        let words = words.ok_or_else(|| not_found(format!("{} has no words for {value}", tags::label(family, tag))))?;
        text.copy_text(words.as_bytes())
    })
}
