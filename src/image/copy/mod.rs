//! Copies a page with its whole tree of metadata into another file.

pub(crate) mod opaque;
mod pixels;
mod raw;
mod recode;

use std::collections::HashSet;

use super::{Page, Progress, Reader, Tiling, Workers, Writer};
use crate::codec::CodecOptions;
use crate::container::{Container, Directory, StoredDirectory, TreeAllowance};
use crate::tags::{self, Compression, Family, Planar, Predictor};
use crate::{Error, ErrorKind, Result, Warning, Warnings};
use raw::Stretches;
use recode::Recoding;

/// What a copy changes. By default nothing does, and the compressed bytes are copied as they are.
///
/// The changes apply to the images in SubIFDs too. One of those, or a mask or a thumbnail, that the new codec cannot
/// take is copied unchanged, with a warning.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CopyOptions {
    /// Compress anew, even if the scheme is the page's own. JPEG stores RGB as YCbCr, and is read back as RGB.
    pub compression: Option<Compression>,
    /// Another predictor. Otherwise the page keeps its own if the scheme takes one.
    pub predictor: Option<Predictor>,
    /// Other strips or tiles. Strips of 0 rows get a height that suits the scheme.
    pub tiling: Option<Tiling>,
    /// Another arrangement of the samples.
    pub planar: Option<Planar>,
    /// The settings of the scheme that is written.
    pub codec: CodecOptions,
}

/// A page whose data is in the new file, where nothing points to it yet.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Copied {
    /// Its fields and children, to change at will and pass to [`Writer::add_page`] or hang under another directory.
    pub directory: Directory,
    /// The repairs that the original needed, and whatever could not be carried over exactly.
    pub warnings: Vec<Warning>,
}

impl Writer {
    /// Adds a copy of `page`, which may be of any file, with all its tags and children.
    pub fn copy_page(&mut self, page: &Page, options: &CopyOptions) -> Result<Vec<Warning>> {
        let copied = self.copy_unlinked(page, options, &mut |_| true)?;
        self.add_page(copied.directory).map(|()| copied.warnings)
    }

    /// Copies the data of `page` and its children, and gives their directories back unwritten.
    pub fn copy_unlinked(&self, page: &Page, options: &CopyOptions, progress: &mut Progress) -> Result<Copied> {
        let mut job = Job::new(self, page.container(), page.workers(), options);
        let plan = job.plan(page.stored(), Some(page), Position::root(page.stored().offset))?;
        job.run(plan, progress)
    }

    /// Adds a copy of every directory of a file's main chain, those without an image too.
    pub fn copy_file(&mut self, from: &Reader, options: &CopyOptions, progress: &mut Progress) -> Result<Vec<Warning>> {
        let count = from.directory_count()?;
        let mut warnings = Warnings::default();
        warnings.absorb(from.warnings());
        for index in 0..count {
            let mut copy = || {
                let Some(offset) = from.directory_offset(index)? else { return Ok(()) };
                let mut job = Job::new(self, from.container(), from.workers(), options);
                let plan = job.plan(&from.stored_directory(offset)?, None, Position::root(offset))?;
                let copied = job.run(plan, &mut |done| progress((f64::from(index) + done) / f64::from(count)))?;
                warnings.absorb(copied.warnings);
                self.add_page(copied.directory)
            };
            copy().map_err(|error| error.at(format_args!("page {index}")))?;
        }
        Ok(warnings.take())
    }
}

/// One directory, and the work that its copy takes.
struct Plan {
    directory: Directory,
    stretches: Stretches,
    recoding: Option<Recoding>,
    children: Vec<(u16, Plan)>,
}

impl Plan {
    fn bytes(&self) -> f64 {
        let own = self.stretches.bytes() + self.recoding.as_ref().map_or(0.0, Recoding::bytes);
        own + self.children.iter().map(|(_, child)| child.bytes()).sum::<f64>()
    }
}

/// Where a directory hangs in its tree.
#[derive(Clone, Copy)]
struct Position {
    family: Family,
    /// The offset of the image that it belongs to, which is its own if it is of that family.
    owner: u64,
    depth: u32,
}

impl Position {
    fn root(offset: u64) -> Self {
        Self { family: Family::Image, owner: offset, depth: 0 }
    }

    fn child(self, family: Family, offset: u64) -> Self {
        Self { family, owner: if family == Family::Image { offset } else { self.owner }, depth: self.depth + 1 }
    }
}

/// Counts bytes for the caller's callback.
struct Meter<'a, 'b> {
    progress: &'a mut Progress<'b>,
    done: f64,
    total: f64,
}

impl Meter<'_, '_> {
    fn advance(&mut self, bytes: usize) -> Result<()> {
        self.done += bytes as f64;
        match (self.progress)((self.done / self.total.max(1.0)).min(1.0)) {
            true => Ok(()),
            false => Err(Error::new(ErrorKind::Cancelled, "copying was cancelled")),
        }
    }
}

/// The copy of one tree. All of it is planned first, so that a request that cannot be met writes nothing.
struct Job<'a> {
    writer: &'a Writer,
    source: &'a Container,
    workers: &'a Workers,
    options: &'a CopyOptions,
    /// Each directory met, as the offset of the image it belongs to and its own. Two images may share their Exif.
    seen: HashSet<(u64, u64)>,
    allowance: TreeAllowance<'a>,
    warnings: Warnings,
}

impl<'a> Job<'a> {
    fn new(writer: &'a Writer, source: &'a Container, workers: &'a Workers, options: &'a CopyOptions) -> Self {
        let allowance = TreeAllowance::new(source);
        Self { writer, source, workers, options, seen: HashSet::new(), allowance, warnings: Warnings::default() }
    }

    /// The image that a directory describes. One that makes no sense can still be copied by its offsets.
    fn image(&mut self, stored: &StoredDirectory, family: Family) -> Result<Option<Page>> {
        if family != Family::Image || !stored.has_image() {
            return Ok(None);
        }
        match Page::load(self.source, self.workers, stored.clone()) {
            Err(error) if matches!(error.kind(), ErrorKind::Format | ErrorKind::Unsupported) => {
                self.warnings.warn("copied-unchanged", format_args!("an unreadable image is copied as it is: {error}"));
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    fn recoding(&mut self, page: &Page, is_child: bool) -> Result<Option<Recoding>> {
        let target = self.writer.data_container();
        let is_minor = is_child || page.directory().integer::<u32>(tags::NEW_SUBFILE_TYPE).unwrap_or(0) & 0b101 != 0;
        match Recoding::plan(page, &target, self.options) {
            Err(error) if is_minor && matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::Usage) => {
                self.warnings.warn("copied-unchanged", format_args!("a secondary image is copied as it is: {error}"));
                Recoding::plan(page, &target, &CopyOptions::default())
            }
            outcome => outcome,
        }
    }

    fn plan(&mut self, stored: &StoredDirectory, page: Option<&Page>, position: Position) -> Result<Plan> {
        let Position { family, owner, depth } = position;
        self.source.budget.check_depth(depth)?;
        self.seen.insert((owner, stored.offset));
        let page = match page {
            Some(page) => Some(page.clone()),
            None => self.image(stored, family)?,
        };
        let (mut directory, mut recoding) = (Directory::new(), None);
        if let Some(page) = &page {
            self.warnings.absorb(page.warnings().iter().cloned());
            recoding = self.recoding(page, depth > 0)?;
            directory.clone_from(recoding.as_ref().map_or(page.directory(), Recoding::directory));
        } else {
            directory = self.source.read_fields(stored, family, &[], &mut self.warnings)?;
        }
        let is_reordered = self.source.format.order != self.writer.data_container().format.order;
        opaque::adapt(&mut directory, family, self.source, is_reordered, &mut self.warnings)?;
        let stretches = match family {
            Family::Image => {
                let raw_page = page.as_ref().filter(|_| recoding.is_none());
                Stretches::plan(self.source, stored, &directory, raw_page, &mut self.warnings)?
            }
            _ => Stretches::default(),
        };

        let mut children = Vec::new();
        for (tag, family, pointers) in directory.take_pointers() {
            let Self { source, allowance, warnings, .. } = self;
            for child in source.read_children_within(allowance, stored.offset, tag, &pointers, warnings)? {
                let offset = child.offset;
                if self.seen.contains(&(offset, offset)) || self.seen.contains(&(owner, offset)) {
                    self.warnings.warn("directory-loop", format_args!("the directory at {offset} is reached twice"));
                    continue;
                }
                let plan = self.plan(&child, None, position.child(family, offset));
                children.push((tag, plan.map_err(|error| error.at(tags::label(Family::Image, tag)))?));
            }
        }
        Ok(Plan { directory, stretches, recoding, children })
    }

    fn run(mut self, plan: Plan, progress: &mut Progress) -> Result<Copied> {
        let mut meter = Meter { progress, done: 0.0, total: plan.bytes() };
        let directory = self.write(plan, &mut meter)?;
        (meter.progress)(1.0);
        Ok(Copied { directory, warnings: self.warnings.take() })
    }

    fn write(&mut self, plan: Plan, meter: &mut Meter) -> Result<Directory> {
        let Plan { mut directory, stretches, recoding, children } = plan;
        stretches.copy(self.source, &self.writer.data_container(), &mut directory, meter)?;
        if let Some(recoding) = recoding {
            directory = recoding.write(self.writer, directory, meter, &mut self.warnings)?;
        }
        for (tag, child) in children {
            directory.add_child(tag, self.write(child, meter)?);
        }
        Ok(directory)
    }
}
