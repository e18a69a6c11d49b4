//! The directories under a directory's pointer tags.

use super::arguments::narrow;
use super::call::{FTIFFStatus, call_on, create_from, not_found, object};
use super::tags::FTIFFTags;
use crate::Directory;
use crate::capi::pointer::{In, Out, Owned, Shared};
use crate::container::{child_family, child_offsets};
use crate::tags::{self, FieldType};

/// Counts the children under `tag`. In libtiff's current directory some of them may still be offsets.
pub(super) fn count_children(directory: &Directory, tag: u16) -> usize {
    let pointers = directory.get(tag).filter(|value| child_family(tag, value.field_type()).is_some());
    directory.children(tag).len() + pointers.map_or(0, |pointers| child_offsets(pointers).count())
}

/// Gets a copy of child `index` under a pointer tag. Exif and GPS have only child 0.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFGetChild(
    tags: In<FTIFFTags>,
    tag: u32,
    index: usize,
    child: Out<Owned<FTIFFTags>>,
) -> FTIFFStatus {
    let get = |tags: &FTIFFTags| {
        let tag = narrow(tag, "the tag")?;
        tags.read_tree(|parent| {
            let missing = || not_found(format!("{} has no child {index}", tags::label(parent.family, tag)));
            let child = parent.directory.children(tag).get(index).ok_or_else(missing)?.clone();
            Ok(FTIFFTags::new(child, child_family(tag, FieldType::Ifd).unwrap_or_default()))
        })
    };
    create_from(tags, child, get)
}

/// Adds a copy of `child` under a pointer tag: `TIFFTAG_EXIFIFD`, `TIFFTAG_GPSIFD`, `TIFFTAG_SUBIFD` or one of the
/// caller's own. It is written with its parent, and the library fills in the offsets.
#[unsafe(no_mangle)]
pub extern "C" fn FTIFFAddChild(tags: Shared<FTIFFTags>, tag: u32, child: In<FTIFFTags>) -> FTIFFStatus {
    call_on(tags, |tags| tags.add_child(narrow(tag, "the tag")?, object(child)?.snapshot()?))
}
