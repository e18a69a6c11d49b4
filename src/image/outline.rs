//! Which directories of the main chain belong together, and keeps their PageNumber true.

use std::ops::Range;

use super::{Reader, Writer};
use crate::container::{Container, StoredDirectory, Value};
use crate::limits::make_room;
use crate::{Result, tags};

/// The bits of NewSubfileType.
const REDUCED: u32 = 1;
const MASK: u32 = 4;
const FINAL_PAGE: u32 = 8;
/// The same as [`REDUCED`] in the older SubfileType.
const OLD_REDUCED: u32 = 2;

/// A page with its masks, overviews and thumbnails, and any directories without an image that follow it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Group {
    /// The numbers of its directories on the chain.
    pub directories: Range<u32>,
    /// The number of the one that the others belong to.
    pub main: u32,
}

/// What a directory says about its place among the others. All of it is in the entries, so no value is read.
#[derive(Clone, Copy)]
struct Role {
    size: [u32; 2],
    kind: u32,
    has_sub_images: bool,
}

impl Role {
    fn of(file: &Container, stored: &StoredDirectory) -> Option<Self> {
        let number = |tag| inline_value(file, stored, tag).and_then(|value| value.integer::<u32>(0));
        let old_kind = if number(tags::SUBFILE_TYPE) == Some(OLD_REDUCED) { REDUCED } else { 0 };
        // DNG has given the bit of a final page to depth maps.
        let known = if stored.entry(tags::DNG_VERSION).is_some() { !FINAL_PAGE } else { !0 };
        stored.has_image().then(|| Self {
            size: [tags::IMAGE_WIDTH, tags::IMAGE_LENGTH].map(|tag| number(tag).unwrap_or(0)),
            kind: number(tags::NEW_SUBFILE_TYPE).unwrap_or(old_kind) & known,
            has_sub_images: stored.entry(tags::SUB_IFDS).is_some(),
        })
    }

    /// Some writers mark every page as reduced, and a camera's thumbnail stands for the image below it.
    fn is_reduction_of(self, page: Self) -> bool {
        let is_smaller = self.size != page.size && self.size[0] <= page.size[0] && self.size[1] <= page.size[1];
        self.kind & REDUCED != 0 && !self.has_sub_images && is_smaller
    }

    fn belongs_to(self, page: Self) -> bool {
        page.kind & FINAL_PAGE != 0 && self.kind & FINAL_PAGE == 0
            || self.kind & MASK != 0 && page.kind & MASK == 0
            || self.is_reduction_of(page)
    }
}

fn inline_value(file: &Container, stored: &StoredDirectory, tag: u16) -> Option<Value> {
    file.read_value(stored.entry(tag).filter(|entry| entry.value_offset.is_none())?).ok()
}

/// The main chain of a file, as pages and what belongs to them. The frames of a stack count as directories.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    /// The offset of each directory. It is empty if the file is frames behind one directory.
    pub offsets: Vec<u64>,
    /// The number on the chain of each image. [`Reader::page`] counts these.
    pub images: Vec<u32>,
    pub groups: Vec<Group>,
    /// Whether the file is a TIFF/IT final page, whose later directories describe its components.
    pub is_final_page: bool,
    /// The directories that have a PageNumber.
    numbered: Vec<u32>,
}

impl Outline {
    pub fn of(file: &Reader) -> Result<Self> {
        const PURPOSE: &str = "the list of pages";
        let (mut outline, mut roles) = (Self::default(), Vec::new());
        if let Some(stack) = file.stack()? {
            file.container().budget.reserve((stack.frames as usize).saturating_mul(16), PURPOSE)?;
            outline.images = (0..stack.frames).collect();
            outline.groups = (0..stack.frames).map(|main| Group { directories: main..main + 1, main }).collect();
            if file.page(0)?.directory().contains(tags::PAGE_NUMBER) {
                outline.numbered = outline.images.clone();
            }
            return Ok(outline);
        }
        for number in 0.. {
            let Some(offset) = file.directory_offset(number)? else { break };
            let stored = file.stored_directory(offset)?;
            make_room(&mut outline.offsets, 1, PURPOSE).and(make_room(&mut roles, 1, PURPOSE))?;
            outline.offsets.push(offset);
            outline.numbered.extend(stored.entry(tags::PAGE_NUMBER).map(|_| number));
            if let Some(role) = Role::of(file.container(), &stored) {
                outline.images.push(number);
                roles.push(role);
            }
        }
        outline.is_final_page = roles.first().is_some_and(|first| first.kind & FINAL_PAGE != 0);
        outline.group(&roles);
        Ok(outline)
    }

    /// The outline of a file whose only directory is at `offset`, with any frames behind it not counted.
    pub fn of_one(offset: u64) -> Self {
        let groups = vec![Group { directories: 0..1, main: 0 }];
        Self { offsets: vec![offset], images: vec![0], groups, ..Self::default() }
    }

    fn group(&mut self, roles: &[Role]) {
        let leads = |index: usize| {
            roles.get(index + 1).is_some_and(|&next| next.kind & REDUCED == 0 && roles[index].is_reduction_of(next))
        };
        // Some scanners put each thumbnail before its page. Only the file's first image can show that.
        let has_thumbnails_first = leads(0);
        let (mut index, mut page) = (0, None);
        while index < roles.len() {
            let main = index + usize::from(has_thumbnails_first && leads(index));
            if main > index || page.is_none_or(|page| !roles[index].belongs_to(page)) {
                let start = if self.groups.is_empty() { 0 } else { self.images[index] };
                if let Some(earlier) = self.groups.last_mut() {
                    earlier.directories.end = start;
                }
                self.groups.push(Group { directories: start..self.offsets.len() as u32, main: self.images[main] });
                page = Some(roles[main]);
            }
            index = main + 1;
        }
    }

    /// The index of the group that directory `number` is in.
    pub fn group_of(&self, number: u32) -> usize {
        self.groups.partition_point(|group| group.directories.end <= number)
    }

    /// The page index of directory `number`, or of the image before it if it has none.
    pub fn page_of(&self, number: u32) -> u32 {
        self.images.partition_point(|&image| image <= number).saturating_sub(1) as u32
    }

    /// How many directories a copy of the whole file has.
    pub fn directory_count(&self) -> u32 {
        self.offsets.len().max(self.images.len()) as u32
    }

    pub fn has_page_numbers(&self) -> bool {
        !self.numbered.is_empty()
    }
}

impl Writer {
    /// Gives each directory that has a PageNumber the place of its page, and the number of pages.
    pub(crate) fn renumber_pages(&self) -> Result<()> {
        let (outline, file) = (Outline::of(&self.reader())?, self.container());
        // TIFF 6.0 section 12 lets 0 stand for a total that cannot be given.
        let total = u16::try_from(outline.groups.len()).unwrap_or(0);
        for &number in &outline.numbered {
            let Some(&offset) = outline.offsets.get(number as usize).filter(|_| !outline.groups.is_empty()) else {
                break;
            };
            let value = Value::from([u16::try_from(outline.group_of(number)).unwrap_or(u16::MAX), total]);
            let mut stored = file.read_stored(offset)?;
            if inline_value(file, &stored, tags::PAGE_NUMBER).as_ref() != Some(&value) {
                file.patch(&mut stored, tags::PAGE_NUMBER, &value)?;
            }
        }
        Ok(())
    }
}
