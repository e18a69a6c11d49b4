//! Compares the tags of a page and its copy.

use super::differs;
use crate::copy::{Survey, may_change};
use crate::edit::detach_from_series;
use crate::tags::{self, Family};
use crate::{Directory, Page, Result, Value, Warnings};

pub(super) fn compare(old: &Page, new: &Page, survey: &Survey, has_all_pages: bool) -> Result<()> {
    let is_reordered = old.container().format.order != new.container().format.order;
    // Offsets are corrected and structures are swapped, so only the size of such a value is sure to stay.
    let is_rewritten = |tag, value: &Value| survey.is_in_use(tag) || is_reordered && !is_swapped_by_type(tag, value);
    let ignored = &mut Warnings::default();
    let mut directories = [old.portable_directory(ignored)?, new.portable_directory(ignored)?];
    for directory in directories.iter_mut().filter(|_| !has_all_pages) {
        directory.remove(tags::PAGE_NUMBER);
        detach_from_series(directory, ignored);
    }
    compare_trees(&directories[0], &directories[1], Family::Image, &is_rewritten)
}

fn is_swapped_by_type(tag: u16, value: &Value) -> bool {
    let is_packet = [tags::XMP, tags::ICC_PROFILE, tags::PHOTOSHOP].contains(&tag);
    is_packet || !matches!(value.field_type(), tags::FieldType::Byte | tags::FieldType::Undefined)
}

fn compare_trees(
    old: &Directory,
    new: &Directory,
    family: Family,
    is_rewritten: &dyn Fn(u16, &Value) -> bool,
) -> Result<()> {
    for (tag, value) in old.iter().filter(|&(tag, _)| family != Family::Image || !may_change(tag)) {
        let label = tags::label(family, tag);
        let copied = new.get(tag).ok_or_else(|| differs(format_args!("{label} is missing")))?;
        // A classic file has 64-bit integers in 32 bits.
        let is_equal =
            copied == value || copied.field_type() != value.field_type() && copied.numbers().eq(value.numbers());
        if !(is_equal || is_rewritten(tag, value) && copied.count() == value.count()) {
            return Err(differs(format_args!("{label} has changed")));
        }
    }
    for tag in old.child_tags() {
        let (label, family) =
            (tags::label(Family::Image, tag), crate::container::child_family(tag, tags::FieldType::Ifd));
        if old.children(tag).len() > new.children(tag).len() {
            return Err(differs(format_args!("{label} is missing")));
        }
        for (old, new) in old.children(tag).iter().zip(new.children(tag)) {
            compare_trees(old, new, family.unwrap_or_default(), is_rewritten).map_err(|error| error.at(label))?;
        }
    }
    Ok(())
}
