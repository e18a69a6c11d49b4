//! Copies trees of directories. Each is planned whole first, so that a request that cannot be met writes nothing.

use std::collections::HashSet;

use super::blocks::Blocks;
use super::pyramid::is_overview;
use super::raw::Stretches;
use super::recode::Recoding;
use super::request::{Request, Subject};
use super::{CopyOptions, Meter, conformity};
use crate::container::{Container, Directory, SharedValues, StoredDirectory, TreeAllowance};
use crate::image::{Page, Progress, Workers, Writer, opaque};
use crate::tags::{self, Family};
use crate::{Error, ErrorKind, Result, Warnings};

/// One directory, and the work that its copy takes.
pub(super) struct Plan {
    stored: StoredDirectory,
    family: Family,
    pub directory: Directory,
    stretches: Stretches,
    recoding: Option<Recoding>,
    children: Vec<(u16, Plan)>,
    /// The new overviews, once the image is written.
    pub overviews: Vec<Directory>,
}

impl Plan {
    pub fn bytes(&self) -> f64 {
        let own = self.stretches.bytes() + self.recoding.as_ref().map_or(0.0, Recoding::bytes);
        own + self.children.iter().map(|(_, child)| child.bytes()).sum::<f64>()
    }

    pub fn child_count(&self) -> usize {
        self.children.len()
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

/// The state of planning one tree.
struct Tree<'a> {
    target: Container,
    /// Each directory met, as the offset of the image it belongs to and its own. Two images may share their Exif.
    seen: HashSet<(u64, u64)>,
    allowance: TreeAllowance<'a>,
    /// The page that the tree's images belong to, if the options make that matter.
    subject: Option<Subject>,
}

/// The copy of one or more trees from one file.
pub(super) struct Job<'a> {
    source: &'a Container,
    workers: &'a Workers,
    options: &'a CopyOptions,
    /// What has been carried over for the whole file. Without this, each directory carries its own.
    pub blocks: Option<Blocks>,
    shared: SharedValues,
    /// Whether segments follow one another without the padding that puts them on word boundaries.
    pub packs_segments: bool,
    pub warnings: Warnings,
}

impl<'a> Job<'a> {
    pub fn new(source: &'a Container, workers: &'a Workers, options: &'a CopyOptions) -> Self {
        let (shared, warnings) = Default::default();
        Self { source, workers, options, blocks: None, shared, packs_segments: false, warnings }
    }

    fn tree(&self, writer: &Writer) -> Tree<'a> {
        Tree {
            target: writer.data_container(),
            seen: HashSet::new(),
            allowance: TreeAllowance::new(self.source),
            subject: None,
        }
    }

    pub fn plan_page(&mut self, writer: &Writer, page: &Page) -> Result<Plan> {
        self.plan_image(&mut self.tree(writer), page, Position::root(page.stored().offset))
    }

    /// `main` is the page that the directory is a mask, an overview or a thumbnail of.
    pub fn plan_directory(&mut self, writer: &Writer, stored: &StoredDirectory, main: Option<&Page>) -> Result<Plan> {
        let mut tree = Tree { subject: main.map(Subject::new).transpose()?, ..self.tree(writer) };
        self.plan(&mut tree, stored, Position::root(stored.offset))
    }

    /// Plans the tags of `page` and its Exif and the like, without its data and its SubIFDs.
    pub fn plan_metadata(&mut self, writer: &Writer, page: &Page) -> Result<Plan> {
        let mut directory = page.directory().clone();
        for tag in (tags::JPEG_PROC..=tags::JPEG_AC_TABLES).chain([tags::SUB_IFDS]) {
            directory.remove(tag);
        }
        self.plan_fields(writer, page.stored(), directory)
    }

    /// Plans `fields`, which are some of those of `stored`, and their children.
    pub fn plan_fields(&mut self, writer: &Writer, stored: &StoredDirectory, fields: Directory) -> Result<Plan> {
        self.plan_tags(&mut self.tree(writer), stored, fields, Position::root(stored.offset), None)
    }

    fn plan(&mut self, tree: &mut Tree, stored: &StoredDirectory, position: Position) -> Result<Plan> {
        if position.family == Family::Image && stored.has_image() {
            match Page::load(self.source, self.workers, stored.clone()) {
                // An image whose tags make no sense can still be copied by its offsets.
                Err(error) if is_unreadable(&error) && !self.options.makes_new_images() => {
                    let message = format_args!("an unreadable image is copied as it is: {error}");
                    self.warnings.warn("copied-unchanged", message);
                }
                page => return self.plan_image(tree, &page?, position),
            }
        }
        let directory = self.source.read_fields(stored, position.family, &[], &mut self.warnings)?;
        self.plan_tags(tree, stored, directory, position, None)
    }

    fn plan_image(&mut self, tree: &mut Tree, page: &Page, position: Position) -> Result<Plan> {
        self.warnings.absorb(page.repairs().iter().cloned());
        if tree.subject.is_none() && self.options.makes_new_images() {
            tree.subject = Some(Subject::new(page)?);
        }
        let is_reduced_or_mask = page.directory().integer::<u32>(tags::NEW_SUBFILE_TYPE).unwrap_or(0) & 0b101 != 0;
        let is_secondary = position.depth > 0 || is_reduced_or_mask;
        let (directory, recoding, keeps_data) = match self.plan_data(tree, page, position, self.options) {
            Err(error) if is_secondary && matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::Usage) => {
                let planned = self.plan_data(tree, page, position, &self.options.for_unsuited_image())?;
                let fate = if planned.2 { "is copied as it is" } else { "does not get the compression" };
                self.warnings.warn("copied-unchanged", format_args!("a secondary image {fate}: {error}"));
                planned
            }
            outcome => outcome?,
        };
        let mut plan = self.plan_tags(tree, page.stored(), directory, position, keeps_data.then_some(page))?;
        if let Some(mapping) = tree.subject.as_ref().map(|subject| subject.mapping(self.options)).transpose()?.flatten()
        {
            let exif = plan.children.iter_mut().filter(|(tag, _)| *tag == tags::EXIF_IFD);
            exif.for_each(|(_, exif)| mapping.follow_exif(&mut exif.directory));
        }
        Ok(Plan { recoding, ..plan })
    }

    /// Gives the image's new fields, the encoding that it needs, and whether its data is copied as it is.
    fn plan_data(
        &mut self,
        tree: &Tree,
        page: &Page,
        position: Position,
        options: &CopyOptions,
    ) -> Result<(Directory, Option<Recoding>, bool)> {
        let (is_root, warnings) = (position.depth == 0, &mut self.warnings);
        let request = Request::new((page, is_root), tree.subject.as_ref(), &tree.target, options, warnings)?;
        let mut directory = request.new_fields(page, is_root, warnings);
        let recoding = Recoding::plan(page, &directory, &tree.target, &request)?;
        if let Some(recoding) = recoding.as_ref().filter(|_| !request.keeps_data) {
            directory = recoding.directory().clone();
        }
        conformity::correct(page, &mut directory, warnings)?;
        if request.is_rendered() {
            directory.remove(tags::COLOR_MAP);
        }
        Ok((directory, recoding, request.keeps_data))
    }

    /// Whether a SubIFD is an overview that a new pyramid takes the place of.
    fn is_replaced(&self, tree: &Tree, stored: &StoredDirectory) -> Result<bool> {
        let Some(subject) = tree.subject.as_ref().filter(|_| self.options.builds_pyramid() && stored.has_image())
        else {
            return Ok(false);
        };
        Ok(is_overview(&Page::load(self.source, self.workers, stored.clone())?, &subject.page))
    }

    /// Plans `directory`, which stands for `stored`, and its children. The segments of `raw` are copied as they are.
    fn plan_tags(
        &mut self,
        tree: &mut Tree,
        stored: &StoredDirectory,
        mut directory: Directory,
        position: Position,
        raw: Option<&Page>,
    ) -> Result<Plan> {
        let (Position { family, owner, depth }, source) = (position, self.source);
        source.budget.check_depth(depth)?;
        tree.seen.insert((owner, stored.offset));
        if family == Family::Image {
            let profiles = directory.get(tags::EXTRA_CAMERA_PROFILES).zip(self.blocks.as_ref());
            let has_profiles = profiles.is_some_and(|(offsets, blocks)| blocks.holds_all(offsets));
            opaque::remove_offsets(&mut directory, has_profiles, &mut self.warnings);
        }
        if source.format.order != tree.target.format.order {
            opaque::reorder(&mut directory, family, source, &mut self.warnings)?;
        }
        source.retain_repeats(stored, &mut directory)?;
        let stretches = match family {
            Family::Image => Stretches::plan(source, stored, &directory, raw, &mut self.warnings)?,
            _ => Stretches::default(),
        };

        let mut children = Vec::new();
        for (tag, family, pointers) in directory.take_pointers() {
            let allowance = &mut tree.allowance;
            for child in source.read_children_within(allowance, stored.offset, tag, &pointers, &mut self.warnings)? {
                let offset = child.offset;
                if tree.seen.contains(&(offset, offset)) || tree.seen.contains(&(owner, offset)) {
                    self.warnings.warn("directory-loop", format_args!("the directory at {offset} is reached twice"));
                    continue;
                }
                if tag == tags::SUB_IFDS && self.is_replaced(tree, &child)? {
                    continue;
                }
                let plan = self.plan(tree, &child, position.child(family, offset));
                children.push((tag, plan.map_err(|error| error.at(tags::label(Family::Image, tag)))?));
            }
        }
        Ok(Plan {
            stored: stored.clone(),
            family,
            directory,
            stretches,
            recoding: None,
            children,
            overviews: Vec::new(),
        })
    }

    /// Writes all the data of a tree, and gives its root and then the root's new overviews.
    pub fn write(
        &mut self,
        writer: &Writer,
        mut plan: Plan,
        progress: &mut Progress,
    ) -> Result<(Directory, Vec<Directory>)> {
        let mut meter = Meter::new(progress, plan.bytes());
        let mut directory = self.write_tree(writer, &mut plan, &mut meter)?;
        directory.mark_origin(writer.container());
        writer.container().diagnostics.report(None, &mut self.warnings);
        (meter.progress)(1.0);
        Ok((directory, plan.overviews))
    }

    /// Writes the image of the plan's own directory, and leaves the rest of the plan to do.
    pub fn write_image(&mut self, writer: &Writer, plan: &mut Plan, meter: &mut Meter) -> Result<()> {
        let (target, is_packed) = (writer.data_container(), self.packs_segments);
        std::mem::take(&mut plan.stretches).copy(self.source, &target, &mut plan.directory, is_packed, meter)?;
        if let Some(recoding) = plan.recoding.take() {
            plan.overviews = recoding.write(writer, &mut plan.directory, is_packed, meter, &mut self.warnings)?;
        }
        Ok(())
    }

    fn write_tree(&mut self, writer: &Writer, plan: &mut Plan, meter: &mut Meter) -> Result<Directory> {
        let target = writer.data_container();
        let (files, own) = ((self.source, &target), (&plan.stored, plan.family));
        // The blocks go first, while their old offsets may still be free.
        let own_blocks = match self.blocks {
            Some(_) => Blocks::default(),
            None => Blocks::of_directory(own, &plan.directory, files, meter, &mut self.warnings)?,
        };
        self.write_image(writer, plan, meter)?;
        let mut directory = std::mem::take(&mut plan.directory);
        self.shared.link(&plan.stored, &mut directory, files)?;
        self.blocks.as_ref().unwrap_or(&own_blocks).link(&plan.stored, &mut directory, files)?;
        for (tag, mut child) in std::mem::take(&mut plan.children) {
            directory.add_child(tag, self.write_tree(writer, &mut child, meter)?);
        }
        Ok(directory)
    }
}

fn is_unreadable(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Format | ErrorKind::Unsupported)
}
