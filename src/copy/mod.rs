//! Copies pages, with their whole trees of metadata, into another file.

mod anchored;
mod blocks;
pub(crate) mod cloud;
mod companions;
mod conformity;
mod file;
mod job;
mod loss;
mod options;
mod pixels;
mod pyramid;
mod raw;
mod recode;
mod request;
mod reshape;
mod separation;
mod surplus;
mod survey;
mod threshold;

use crate::container::{Directory, StoredDirectory};
use crate::image::{Page, Progress, Reader, Writer};
use crate::tags::SUB_IFDS;
use crate::{Error, ErrorKind, Result, Warning, Warnings, heartbeat};
pub(crate) use file::{Excerpt, Original};
use job::Job;
pub(crate) use loss::is_loss;
pub use options::CopyOptions;
pub(crate) use pyramid::{is_mask, is_overview};
pub(crate) use recode::{depends_on_byte_order, may_change};
pub(crate) use survey::{Survey, Usage, merged};
pub use threshold::Threshold;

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
    ///
    /// It looks at no other part of the page's file, so a block that a private tag points to is not found.
    /// [`Self::copy_file`] carries such blocks over, and an [`Audit`](crate::Audit) reports them.
    pub fn copy_page(&mut self, page: &Page, options: &CopyOptions) -> Result<Vec<Warning>> {
        let (copied, overviews) = self.copy_tree(page, options, &mut |_| true)?;
        self.add_with_overviews((copied.directory, overviews)).map(|()| copied.warnings)
    }

    /// Copies the data of `page` and its children, and gives their directories back unwritten.
    ///
    /// The overviews of a [pyramid](CopyOptions::pyramid) are among its SubIFDs.
    pub fn copy_unlinked(&self, page: &Page, options: &CopyOptions, progress: &mut Progress) -> Result<Copied> {
        let (mut copied, overviews) = self.copy_tree(page, options, progress)?;
        overviews.into_iter().for_each(|overview| _ = copied.directory.add_child(SUB_IFDS, overview));
        Ok(copied)
    }

    /// [`Self::copy_unlinked`], with the new overviews apart.
    pub(crate) fn copy_tree(
        &self,
        page: &Page,
        options: &CopyOptions,
        progress: &mut Progress,
    ) -> Result<(Copied, Vec<Directory>)> {
        if options.cloud_optimized {
            return Err(Error::usage(
                "a cloud-optimized file is written as a whole: copy a file, or a list of its pages",
            ));
        }
        let mut job = Job::new(page.container(), page.workers(), options);
        let plan = job.plan_page(self, page)?;
        let (directory, overviews) = heartbeat::watched(progress, |progress| job.write(self, plan, progress))?;
        Ok((Copied { directory, warnings: job.warnings.take() }, overviews))
    }

    pub(crate) fn add_with_overviews(&mut self, (page, overviews): (Directory, Vec<Directory>)) -> Result<()> {
        [page].into_iter().chain(overviews).try_for_each(|directory| self.add_page(directory))
    }

    /// Adds a copy of every directory of a file's main chain, those without an image too.
    ///
    /// Every byte of `from` is accounted for: it is carried over, or is padding or dead, or a warning that
    /// [is a loss](Warning::is_loss) tells of it. Each frame of a stack gets a directory, and a cloud-optimized GeoTIFF
    /// that is copied to an empty file stays one.
    pub fn copy_file(&mut self, from: &Reader, options: &CopyOptions, progress: &mut Progress) -> Result<Vec<Warning>> {
        Original::of(from)?.copy_whole(self, options, progress)
    }

    /// [`Page::portable_directory`] for a new image in this file, with the values fitted to the file as in a copy.
    pub(crate) fn copy_metadata(&self, page: &Page, warnings: &mut Warnings) -> Result<Directory> {
        let options = CopyOptions::default();
        let mut job = Job::new(page.container(), page.workers(), &options);
        let plan = job.plan_metadata(self, page)?;
        let (directory, _) = job.write(self, plan, &mut |_| true)?;
        warnings.absorb(job.warnings.take());
        Ok(directory)
    }

    /// Fits `fields`, which are some of those that `stored` has in `from`, and their children to this file.
    pub(crate) fn copy_fields(
        &self,
        from: &Reader,
        stored: &StoredDirectory,
        fields: Directory,
        warnings: &mut Warnings,
    ) -> Result<Directory> {
        let options = CopyOptions::default();
        let mut job = Job::new(from.container(), from.workers(), &options);
        let plan = job.plan_fields(self, stored, fields)?;
        let (directory, _) = job.write(self, plan, &mut |_| true)?;
        warnings.absorb(job.warnings.take());
        Ok(directory)
    }
}

/// Counts bytes for the caller's callback.
struct Meter<'a, 'b> {
    progress: &'a mut Progress<'b>,
    done: f64,
    total: f64,
    /// What has been counted since the last call.
    unreported: usize,
}

impl<'a, 'b> Meter<'a, 'b> {
    fn new(progress: &'a mut Progress<'b>, total: f64) -> Self {
        Self { progress, done: 0.0, total, unreported: 0 }
    }

    /// Advances in steps that are too small to call the callback for each.
    fn count(&mut self, bytes: usize) -> Result<()> {
        const STEP: usize = 256 << 10;
        self.unreported += bytes;
        if self.unreported < STEP { Ok(()) } else { self.advance(0) }
    }

    fn advance(&mut self, bytes: usize) -> Result<()> {
        self.done += (bytes + std::mem::take(&mut self.unreported)) as f64;
        match (self.progress)((self.done / self.total.max(1.0)).min(1.0)) {
            true => Ok(()),
            false => Err(Error::new(ErrorKind::Cancelled, "copying was cancelled")),
        }
    }
}
