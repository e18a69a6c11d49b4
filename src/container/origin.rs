//! Which file a directory's offsets point into.

use std::fmt::{self, Debug};
use std::panic::AssertUnwindSafe;
use std::sync::Weak;

use super::{Container, Directory};
use crate::io::{Source, read_fully};
use crate::tags;

/// Two files that agree in this many bytes at the start of every segment are taken to hold the same pixels.
const COMPARED_BYTES: u64 = 4096;

/// The file that a directory was read from or written for. Offsets that a caller sets by hand have none.
#[derive(Default)]
pub(super) struct FileOfOrigin {
    /// It is weak, so that a directory does not keep its file open.
    file: Option<AssertUnwindSafe<Weak<dyn Source>>>,
    /// The directory described no whole image in that file either.
    had_no_image: bool,
}

impl Clone for FileOfOrigin {
    fn clone(&self) -> Self {
        let file = self.file.as_ref().map(|file| AssertUnwindSafe(file.0.clone()));
        Self { file, had_no_image: self.had_no_image }
    }
}

/// Directories are compared by their fields alone.
impl PartialEq for FileOfOrigin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for FileOfOrigin {}

impl Debug for FileOfOrigin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.file.is_some() { "a file" } else { "none" })
    }
}

impl Directory {
    /// The tags that say where pixels start, each with the tag that gives their lengths.
    pub(crate) const PIXEL_LOCATIONS: [(u16, u16); 3] = [
        (tags::STRIP_OFFSETS, tags::STRIP_BYTE_COUNTS),
        (tags::TILE_OFFSETS, tags::TILE_BYTE_COUNTS),
        (tags::JPEG_INTERCHANGE_FORMAT, tags::JPEG_INTERCHANGE_FORMAT_LENGTH),
    ];

    /// Records that this directory and all below it come from `file`.
    pub(crate) fn mark_origin(&mut self, file: &Container) {
        let is_image = self.has_offsets() && self.contains(tags::IMAGE_WIDTH) && self.contains(tags::IMAGE_LENGTH);
        self.origin = FileOfOrigin { file: Some(AssertUnwindSafe(file.weak_source())), had_no_image: !is_image };
        self.mark_origin_of_children(file);
    }

    /// Records that the directories below this one come from `file`.
    pub(crate) fn mark_origin_of_children(&mut self, file: &Container) {
        for tag in self.child_tags().collect::<Vec<_>>() {
            self.children_mut(tag).iter_mut().for_each(|child| child.mark_origin(file));
        }
    }

    /// Records that this directory's own offsets point into `file`, where its pixels have just been written.
    pub(crate) fn mark_written_to(&mut self, file: &Container) {
        self.origin = FileOfOrigin { file: Some(AssertUnwindSafe(file.weak_source())), had_no_image: false };
    }

    /// Whether a field says where pixels are.
    pub(crate) fn has_offsets(&self) -> bool {
        Self::PIXEL_LOCATIONS.iter().any(|&(offsets, _)| self.contains(offsets))
    }

    /// Whether it comes from a file in which it described no whole image.
    pub(crate) fn had_no_image(&self) -> bool {
        self.origin.had_no_image
    }

    /// The open file that its offsets are known to point into.
    pub(crate) fn file_of_offsets(&self) -> Option<&Weak<dyn Source>> {
        self.origin.file.as_deref().filter(|_| self.has_offsets())
    }

    /// Whether `file` holds the pixels that the offsets point to, as far as that can be told.
    ///
    /// A program may have opened one file twice, so another origin alone proves nothing. While the origin is open, the
    /// two files are compared. Afterwards, all that can be checked is that the segments lie within `file`.
    pub(crate) fn has_its_pixels_in(&self, file: &Container) -> bool {
        let Some(origin) = self.file_of_offsets().filter(|origin| !origin.ptr_eq(&file.weak_source())) else {
            return true;
        };
        let mut segments = self.segments().filter(|&(offset, length)| offset != 0 && length != 0);
        let Some(origin) = origin.upgrade() else {
            let size = file.size().unwrap_or(0);
            return segments.all(|(offset, length)| offset.saturating_add(length) <= size);
        };
        segments.all(|(offset, length)| {
            let [mut theirs, mut ours] = [(); 2].map(|()| vec![0; length.min(COMPARED_BYTES) as usize]);
            let counts = read_fully(&*origin, offset, &mut theirs).ok().zip(file.read_some(offset, &mut ours).ok());
            counts.is_some_and(|(one, other)| one == other) && theirs == ours
        })
    }

    /// The offset and length of each segment. One without a byte count has the length 1.
    fn segments(&self) -> impl Iterator<Item = (u64, u64)> {
        Self::PIXEL_LOCATIONS.into_iter().flat_map(|(offsets, lengths)| {
            let lengths = self.get(lengths);
            let length = move |index| lengths.and_then(|lengths| lengths.integer(index)).unwrap_or(1);
            let offsets = self.get(offsets).into_iter().flat_map(|offsets| offsets.numbers());
            offsets.enumerate().map(move |(index, offset)| (offset.integer().unwrap_or(0), length(index)))
        })
    }
}
