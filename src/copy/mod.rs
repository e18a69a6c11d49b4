//! Copies pages, with their whole trees of metadata, into another file.

mod anchored;
mod blocks;
pub(crate) mod cloud;
mod conformity;
mod file;
mod job;
mod loss;
mod pixels;
mod raw;
mod recode;
mod surplus;
mod survey;

use crate::codec::CodecOptions;
use crate::container::{Directory, StoredDirectory};
use crate::image::{Page, Progress, Reader, Tiling, Writer};
use crate::tags::{Compression, Planar, Predictor};
use crate::{Error, ErrorKind, Result, Warning, Warnings, heartbeat};
pub(crate) use file::{Excerpt, Original};
use job::Job;
pub(crate) use loss::is_loss;
pub(crate) use recode::{depends_on_byte_order, may_change};
pub(crate) use survey::{Survey, Usage, merged};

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
    ///
    /// It looks at no other part of the page's file, so a block that a private tag points to is not found.
    /// [`Self::copy_file`] carries such blocks over, and an [`Audit`](crate::Audit) reports them.
    pub fn copy_page(&mut self, page: &Page, options: &CopyOptions) -> Result<Vec<Warning>> {
        let copied = self.copy_unlinked(page, options, &mut |_| true)?;
        self.add_page(copied.directory).map(|()| copied.warnings)
    }

    /// Copies the data of `page` and its children, and gives their directories back unwritten.
    pub fn copy_unlinked(&self, page: &Page, options: &CopyOptions, progress: &mut Progress) -> Result<Copied> {
        let mut job = Job::new(page.container(), page.workers(), options);
        let plan = job.plan_page(self, page)?;
        let directory = heartbeat::watched(progress, |progress| job.write(self, plan, progress))?;
        Ok(Copied { directory, warnings: job.warnings.take() })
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
        let directory = job.write(self, plan, &mut |_| true)?;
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
        let directory = job.write(self, plan, &mut |_| true)?;
        warnings.absorb(job.warnings.take());
        Ok(directory)
    }
}

/// Counts bytes for the caller's callback.
struct Meter<'a, 'b> {
    progress: &'a mut Progress<'b>,
    done: f64,
    total: f64,
}

impl<'a, 'b> Meter<'a, 'b> {
    fn new(progress: &'a mut Progress<'b>, total: f64) -> Self {
        Self { progress, done: 0.0, total }
    }

    fn advance(&mut self, bytes: usize) -> Result<()> {
        self.done += bytes as f64;
        match (self.progress)((self.done / self.total.max(1.0)).min(1.0)) {
            true => Ok(()),
            false => Err(Error::new(ErrorKind::Cancelled, "copying was cancelled")),
        }
    }
}
