//! The directories under a directory's pointer tags.

use super::arguments::narrow;
use super::call::{FTIFFStatus, Outcome, make_from, misuse, not_found, object, on};
use super::tags::{FTIFFTags, check_finished, filled_in};
use crate::Directory;
use crate::container::{child_family, child_offsets};
use crate::image::SEGMENT_TAGS;
use crate::limits::{DEEPEST, check_depth};
use crate::tags::{self, Family, FieldType};

fn depth(directory: &Directory) -> u32 {
    let children = directory.child_tags().flat_map(|tag| directory.children(tag));
    children.map(|child| 1 + depth(child)).max().unwrap_or(0)
}

/// Only libtiff's current directory has pointers that have not been followed.
pub(super) fn count_children(directory: &Directory, tag: u16) -> usize {
    let pointers = directory.get(tag).filter(|value| child_family(tag, value.field_type()).is_some());
    directory.children(tag).len() + pointers.map_or(0, |pointers| child_offsets(pointers).count())
}

fn add_child(parent: &FTIFFTags, tag: u16, child: &FTIFFTags) -> Outcome {
    let (child, label) = (child.snapshot()?, tags::label(Family::Image, tag));
    if SEGMENT_TAGS.contains(&tag) {
        return Err(filled_in(tag));
    }
    if child_family(tag, FieldType::Ifd) != Some(child.family) {
        return Err(misuse(format!("{label} cannot point to a directory of the {:?} family", child.family)));
    }
    check_finished(&child.directory)?;
    // Tags belong to no file, so only the ceiling on every file's limit holds.
    check_depth(1 + depth(&child.directory), DEEPEST)?;
    if child.family != Family::Image && parent.read(|directory, _| Ok(count_children(directory, tag)))? > 0 {
        return Err(misuse(format!("{label} has its one child already: remove the tag to replace it")));
    }
    parent.adopt(tag, child)
}

/// A copy of child `index` under a pointer tag. Exif and GPS have only child 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFGetChild(
    tags: *const FTIFFTags,
    tag: u32,
    index: usize,
    child: *mut *mut FTIFFTags,
) -> FTIFFStatus {
    let get = |tags: &FTIFFTags| {
        let tag = narrow(tag, "the tag")?;
        tags.read_tree(|parent| {
            let missing = || not_found(format!("{} has no child {index}", tags::label(parent.family, tag)));
            let child = parent.directory.children(tag).get(index).ok_or_else(missing)?.clone();
            Ok(FTIFFTags::new(child, child_family(tag, FieldType::Ifd).unwrap_or_default(), parent.home.clone()))
        })
    };
    unsafe { make_from(tags, child, get) }
}

/// Adds a copy of `child` under a pointer tag: `TIFFTAG_EXIFIFD`, `TIFFTAG_GPSIFD`, `TIFFTAG_SUBIFD` or one of the
/// caller's own. It is written with its parent, and the library fills in the offsets.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn FTIFFAddChild(tags: *mut FTIFFTags, tag: u32, child: *const FTIFFTags) -> FTIFFStatus {
    unsafe { on(tags, |tags| add_child(tags, narrow(tag, "the tag")?, object(child)?)) }
}
