//! Applies edits to a file: where it is if that keeps it sound, and else by writing it anew.

use std::fs::File;
use std::path::Path;
use std::sync::Arc;

use super::TagEdits;
use super::erase::erase;
use super::overlay::Overlay;
use super::rewrite::Rewriter;
use crate::container::Container;
use crate::copy::{CopyOptions, Original, Usage, cloud};
use crate::image::{OpenFile, Outline, Progress, Reader, Threads, WriteOptions, Writer};
use crate::{Error, ErrorKind, Result, Warning, Warnings};

/// The share of the work that planning is taken to be, where the file is then copied.
const PLANNING_SHARE: f64 = 0.05;

impl TagEdits {
    /// Edits the file at `path`. Whenever the process or the machine stops, the file has all the edits or none.
    ///
    /// The changed directories are appended, one link is switched to them, and the old values are overwritten with
    /// zeros. So the time does not depend on the pixels, and data of unknown kinds stays where it is. A file that this
    /// would spoil, such as a cloud-optimized or a truncated one, is [copied](Self::copy) and replaced instead.
    pub fn apply(&self, path: impl AsRef<Path>, progress: &mut Progress) -> Result<Vec<Warning>> {
        self.apply_unnamed(path.as_ref(), progress).map_err(|error| error.at(path.as_ref().display()))
    }

    fn apply_unnamed(&self, path: &Path, progress: &mut Progress) -> Result<Vec<Warning>> {
        if !path.metadata()?.is_file() {
            return Err(Error::usage("it is not a file that can be changed"));
        }
        let file = File::options().read(true).write(true).open(path)?;
        // Two editors would both append at the same place. Not every file system has locks.
        _ = file.lock();
        let reader = Reader::of_file(file.try_clone()?, &Default::default())?;
        let mut warnings = Warnings::default();
        if !cloud::is_cloud_optimized(&reader)?
            && let Some((overlay, _)) = self.plan(&reader, &mut warnings, progress)?
        {
            let write_durably = |offset, data: &[u8]| crate::sys::write_durably(&file, path, offset, data);
            overlay.commit(&file, &write_durably, &|| _ = file.set_len(overlay.base_size))?;
            progress(1.0);
            return Ok(warnings.take());
        }
        let mut writer = Writer::new(crate::io::Replacement::new(path)?, &WriteOptions::like(&reader))?;
        let warnings = self.copy(&reader, &mut writer, progress)?;
        if let Some(loss) = warnings.iter().find(|warning| warning.is_loss() && !self.allows_loss) {
            let advice = "write to another file, or allow the loss";
            return Err(Error::usage(format!(
                "it must be written anew, and something would be lost ({loss}): {advice}"
            )));
        }
        writer.finish().map(|()| warnings)
    }

    /// Fills the empty file `to` with an edited copy of `from`, which stays as it is. See [`Writer::copy_file`].
    pub fn copy(&self, from: &Reader, to: &mut Writer, progress: &mut Progress) -> Result<Vec<Warning>> {
        if to.reader().directory_offset(0)?.is_some() {
            return Err(Error::usage("an edited copy needs a file without pages"));
        }
        let (mut warnings, options) = (Warnings::default(), CopyOptions::default());
        let planned = self.plan(from, &mut warnings, &mut |done| progress(done * PLANNING_SHARE))?;
        let progress = &mut |done| progress(PLANNING_SHARE + done * (1.0 - PLANNING_SHARE));
        if let Some((_, edited)) = planned {
            to.container().diagnostics.report(None, &mut warnings);
            warnings.absorb(Original::of(&edited)?.laid_out_like(from)?.copy_whole(to, &options, progress)?);
            return Ok(warnings.take());
        }
        // The copy is sound and has a directory for each page, so it can be edited where it is.
        let (mut warnings, mut edits) = (to.copy_file(from, &options, progress)?, Warnings::default());
        let planned = self.plan(&to.reader(), &mut edits, &mut |_| progress(1.0))?;
        let (overlay, _) = planned.ok_or_else(|| Error::format("the file is too damaged to be edited"))?;
        let sink = to.container().sink()?;
        overlay.commit(sink, &|offset, data| sink.write_at(offset, data), &|| {})?;
        to.file().forget_chain()?;
        to.container().diagnostics.report(None, &mut edits);
        warnings.extend(edits.take());
        Ok(warnings)
    }

    /// The edited file, unless directories that are appended to it would be misread.
    fn plan(
        &self,
        file: &Reader,
        warnings: &mut Warnings,
        progress: &mut Progress,
    ) -> Result<Option<(Arc<Overlay>, Reader)>> {
        if self.edits.is_empty() {
            return Err(Error::usage("there is no tag to set or remove"));
        }
        let (source, mut outline) = (file.container(), Outline::of(file)?);
        let pages = outline.images.len() as u32;
        if outline.offsets.is_empty() && pages > 1 {
            // The frames of a stack share the one directory, so they can only be edited all alike.
            if self.pages.is_some() {
                return Ok(None);
            }
            outline = Outline::of_one(file.directory_offset(0)?.unwrap_or(0));
        }
        let Some(size) = source.size().filter(|_| file.chain_repairs().is_empty()) else { return Ok(None) };
        let overlay = Arc::new(Overlay::new(source, size));
        let (target, _) = Container::open_for_update(overlay.clone(), source.budget.clone())?;
        let left = Rewriter::run(&target, &outline, self, warnings, progress)?;

        let first = target.read_link(target.format.first_link())?;
        let edited = Reader::over(OpenFile::new((target.clone(), first), Threads::Count(1)));
        let usage = match Usage::of(&edited, target.end()?) {
            Err(error) if error.kind() == ErrorKind::Format => return Ok(None),
            usage => usage?,
        };
        // Data that is cut short would go on in the new directories, and a stack is known by its description.
        if usage.straddles(size) || edited.page_count()? != pages {
            return Ok(None);
        }
        erase([file, &edited], &overlay, usage, left, warnings)?;
        Ok(Some((overlay, edited)))
    }
}
