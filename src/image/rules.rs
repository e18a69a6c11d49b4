//! The rules that keep a page from being lost when its directory is added or changed.

use crate::container::{Container, Directory, SEGMENT_TAGS, Value, child_family};
use crate::limits::{DEEPEST, check_depth};
use crate::tags::{self, Family, FieldType};
use crate::{Error, Result};

const SIZE_TAGS: [u16; 2] = [tags::IMAGE_WIDTH, tags::IMAGE_LENGTH];

fn label(tag: u16) -> impl std::fmt::Display {
    tags::label(Family::Image, tag)
}

/// A rule that a call would have broken. It is the error's source, so that a front end can add its own advice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Refusal {
    #[error("the directory has no tags, and other readers would take it for the file's end")]
    NoTags,
    #[error("the file would have no page left, and nothing would open it")]
    OnlyPage,
    #[error("the tags have no pixels")]
    NoPixels,
    #[error("the tags point to pixels in another file")]
    OtherFile,
    #[error("{} is missing: every page needs it", label(*.0))]
    SizeMissing(u16),
    #[error("{} cannot be removed: every page needs it", label(*.0))]
    SizeRemoved(u16),
    #[error("{} cannot be changed: it locates the pixels", label(*.0))]
    LocatesPixels(u16),
    #[error("{} would hold offsets or byte counts, which the library fills in", label(*.0))]
    FilledIn(u16),
    #[error("{} cannot be set: it says how the pixels are stored", label(*.0))]
    DescribesStorage(u16),
    #[error("{} cannot point to a directory of the {:?} family", label(*.0), .1)]
    WrongFamily(u16, Family),
    #[error("{} has its one child already: remove the tag to replace it", label(*.0))]
    SecondChild(u16),
}

impl Refusal {
    /// The rule behind `error`, if it is one of these.
    pub fn of(error: &Error) -> Option<Self> {
        std::error::Error::source(error)?.downcast_ref().copied()
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        Self::usage(refusal.to_string()).caused_by(refusal)
    }
}

fn require(holds: bool, refusal: Refusal) -> Result<()> {
    if holds { Ok(()) } else { Err(refusal.into()) }
}

fn children(directory: &Directory) -> impl Iterator<Item = &Directory> {
    directory.child_tags().flat_map(|tag| directory.children(tag))
}

/// Looks through a directory and all below it. It does not recurse, since nothing has limited the tree's depth yet.
fn any_in_tree<'a>(root: &'a Directory, mut test: impl FnMut(&'a Directory) -> bool) -> bool {
    let mut waiting = vec![root];
    while let Some(directory) = waiting.pop() {
        if test(directory) {
            return true;
        }
        waiting.extend(children(directory));
    }
    false
}

/// Whether a directory or one below it points to pixels.
pub(super) fn has_pixels(directory: &Directory) -> bool {
    any_in_tree(directory, Directory::has_offsets)
}

/// Refuses a value that would pass for offsets, where callers must not handle those.
pub(crate) fn check_settable(tag: u16, value: &Value) -> Result<()> {
    require(child_family(tag, value.field_type()).is_none() && !SEGMENT_TAGS.contains(&tag), Refusal::FilledIn(tag))
}

/// Refuses half an image, which readers would skip: a size without pixels, or strips or tiles without a size.
///
/// A directory with neither is metadata, and so is one that was no image in the file that it comes from.
fn check_finished(directory: &Directory) -> Result<()> {
    if directory.had_no_image() {
        return Ok(());
    }
    require(directory.has_offsets() || !directory.contains(tags::IMAGE_WIDTH), Refusal::NoPixels)?;
    let has_segments = directory.contains(tags::STRIP_OFFSETS) || directory.contains(tags::TILE_OFFSETS);
    SIZE_TAGS
        .into_iter()
        .try_for_each(|tag| require(directory.contains(tag) || !has_segments, Refusal::SizeMissing(tag)))
}

/// Refuses a tree with an unfinished image among its SubIFDs, or with offsets that `file` cannot serve.
fn check_tree(root: &Directory, file: &Container) -> Result<()> {
    let mut outcome = Ok(());
    any_in_tree(root, |directory| {
        outcome = directory.children(tags::SUB_IFDS).iter().try_for_each(check_finished);
        outcome.is_err()
    });
    outcome?;
    require(!any_in_tree(root, |directory| !directory.has_its_pixels_in(file)), Refusal::OtherFile)
}

/// Refuses a directory that is about to join the chain of `file`, if a page would be lost.
pub(super) fn check_new_page(directory: &Directory, file: &Container) -> Result<()> {
    let is_empty = directory.iter().len() == 0 && directory.child_tags().next().is_none();
    require(!is_empty || directory.had_no_image(), Refusal::NoTags)?;
    check_finished(directory)?;
    check_tree(directory, file)
}

/// Refuses a change to a page of `file` that would lose it. New offsets may replace the old ones.
pub(super) fn check_update(before: &Directory, after: &Directory, file: &Container) -> Result<()> {
    // Finds a tag that was there, when none is left of those that can stand in for it.
    let lost = |group: &[u16]| {
        let is_gone = !group.iter().any(|&tag| after.contains(tag));
        group.iter().copied().find(|&tag| is_gone && before.contains(tag))
    };
    if let Some(tag) = SIZE_TAGS.into_iter().find_map(|tag| lost(&[tag])) {
        return Err(Refusal::SizeRemoved(tag).into());
    }
    let locations = Directory::PIXEL_LOCATIONS;
    let (offsets, lengths) = (locations.map(|pair| pair.0), locations.map(|pair| pair.1));
    if let Some(tag) = [&offsets[..2], &lengths[..2], &offsets[..]].into_iter().find_map(lost) {
        return Err(Refusal::LocatesPixels(tag).into());
    }
    check_tree(after, file)
}

/// Refuses offsets that come from any open file but `file`, even one with the same bytes.
pub(crate) fn check_same_file(directory: &Directory, file: &Container) -> Result<()> {
    let own = file.weak_source();
    let is_foreign = |directory: &Directory| directory.file_of_offsets().is_some_and(|origin| !origin.ptr_eq(&own));
    require(!any_in_tree(directory, is_foreign), Refusal::OtherFile)
}

/// [`check_same_file`] for a directory that is about to get new pixels, so that only its children's offsets matter.
pub(crate) fn check_children_same_file(directory: &Directory, file: &Container) -> Result<()> {
    children(directory).try_for_each(|child| check_same_file(child, file))
}

fn depth(directory: &Directory) -> u32 {
    children(directory).map(|child| 1 + depth(child)).max().unwrap_or(0)
}

/// Refuses to put `child`, a directory of `family`, under the pointer `tag` of `parent`.
pub(crate) fn check_child(parent: &Directory, tag: u16, child: &Directory, family: Family) -> Result<()> {
    require(!SEGMENT_TAGS.contains(&tag), Refusal::FilledIn(tag))?;
    require(child_family(tag, FieldType::Ifd) == Some(family), Refusal::WrongFamily(tag, family))?;
    check_finished(child)?;
    // A directory belongs to no file yet, so only the ceiling on every file's limit applies.
    check_depth(1 + depth(child), DEEPEST)?;
    require(family == Family::Image || parent.children(tag).is_empty(), Refusal::SecondChild(tag))?;

    let mut first = None;
    let mut differs = |directory: &Directory| {
        directory.file_of_offsets().is_some_and(|file| !file.ptr_eq(first.get_or_insert_with(|| file.clone())))
    };
    require(!any_in_tree(parent, &mut differs) && !any_in_tree(child, &mut differs), Refusal::OtherFile)
}

/// Tags to take out of a page's directory and tags to put in. They leave its size and its pixels' place alone.
pub(crate) struct TagChanges {
    removed: Vec<u16>,
    added: Directory,
}

impl TagChanges {
    pub fn new(removed: Vec<u16>, added: Directory) -> Result<Self> {
        for tag in SIZE_TAGS {
            require(added.contains(tag) || !removed.contains(&tag), Refusal::SizeRemoved(tag))?;
        }
        for tag in SEGMENT_TAGS {
            require(!added.contains(tag) && !removed.contains(&tag), Refusal::LocatesPixels(tag))?;
        }
        Ok(Self { removed, added })
    }

    pub fn apply(self, directory: &mut Directory) {
        self.removed.iter().for_each(|&tag| _ = directory.remove(tag));
        directory.merge(self.added);
    }
}
