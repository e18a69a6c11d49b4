//! Compares a finished copy or conversion with its original, and any two files with each other.

mod compare;
mod pixels;
mod tags;

use std::collections::HashSet;

use crate::copy::{CopyOptions, Survey, cloud};
use crate::edit::{PageList, stage};
use crate::profile::check::Profile;
use crate::profile::ep;
use crate::profile::{applied_mask, page_order};
use crate::tags::{SUB_IFDS, SampleFormat};
use crate::{Error, ErrorKind, Page, Progress, Reader, Result, Warning, Warnings, heartbeat};
pub use compare::{CompareOptions, Difference, DifferenceKind};

/// Judges a copy or conversion by its result, before that takes the place of the original.
///
/// The original may be replaced if none of the warnings of the work itself and of [`losses`](Self::losses)
/// [is a loss](Warning::is_loss). The fields say what was asked for, which is no loss.
///
/// ```
/// use ferrotiff::{Audit, Directory, Warning, Writer, io::Memory, tags::Photometric};
///
/// let mut original = Writer::new(Memory::default(), &Default::default())?;
/// original.write_page(Directory::for_image(2, 1, 1, 8, Photometric::MIN_IS_BLACK), &Default::default(), &[0, 9])?;
/// let (original, audit) = (original.reader(), Audit::default());
///
/// let mut copy = Writer::new(Memory::default(), &Default::default())?;
/// let mut warnings = copy.copy_page(&original.page(0)?, &audit.options)?;
/// warnings.extend(audit.losses(&original, Some(&copy.reader()))?);
/// audit.verify(&original, &copy.reader(), &mut |_| true)?;
/// assert!(!warnings.iter().any(Warning::is_loss));
/// # Ok::<(), ferrotiff::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Audit {
    /// The options of the copy.
    pub options: CopyOptions,
    /// The only page that was to be copied.
    pub page: Option<u32>,
    /// The pages that were to be copied, as by [`Writer::copy_pages`](crate::Writer::copy_pages).
    pub pages: Option<PageList>,
    /// The profile that the pages were converted to.
    pub profile: Option<Profile>,
}

fn differs(what: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Format, format!("the copy differs from the original: {what}"))
}

impl Audit {
    fn is_of_all_pages(&self) -> bool {
        self.page.is_none() && self.pages.is_none()
    }

    /// Accounts for every byte of `original`, and warns of what `copy` lacks. No pixels are compared.
    ///
    /// `None` stands for a picture of one page in another format, such as PNG.
    pub fn losses(&self, original: &Reader, copy: Option<&Reader>) -> Result<Vec<Warning>> {
        let mut warnings = Warnings::default();
        let mut survey = Survey::of(original)?;
        if let Some(pages) = &self.pages {
            let offsets = pages.images(original)?.into_iter().filter_map(|index| original.find_page(index).transpose());
            survey = survey.of_pages(original.container(), offsets.collect::<Result<_>>()?)?;
        }
        survey.report(original.container(), copy, self.is_of_all_pages(), &mut warnings)?;
        match copy {
            None => self.warn_of_picture(original, &mut warnings)?,
            Some(copy) if self.is_of_all_pages() => {
                if cloud::is_cloud_optimized(original)? && !cloud::is_cloud_optimized(copy)? {
                    cloud::warn_of_loss(&mut warnings);
                }
                if copy.needs_frames_in_a_row() && has_frames_apart(copy)? && !has_frames_apart(original)? {
                    warnings.warn("frames-apart", "the frames no longer lie in a row, so ImageJ will show wrong ones");
                }
            }
            Some(_) => {}
        }
        warnings.absorb(original.chain_repairs());
        Ok(warnings.take())
    }

    fn warn_of_picture(&self, original: &Reader, warnings: &mut Warnings) -> Result<()> {
        let (pages, page) = (original.page_count()?, original.page(self.page.unwrap_or(0))?);
        if self.page.is_none() && pages > 1 {
            warnings.warn("not-copied", format_args!("the picture shows only the first of {pages} pages"));
        }
        if page.directory().contains(SUB_IFDS) || page.layout().depth > 1 {
            warnings.warn_about("not-copied", SUB_IFDS, "the picture shows only one of the page's images or slices");
        }
        if page.layout().format != SampleFormat::UNSIGNED || page.layout().bits > 16 {
            warnings.warn("samples-clipped", "the page's samples do not fit 16-bit unsigned integers");
        }
        Ok(())
    }

    /// Reads all of `copy` back, and fails with the first difference from `original`.
    ///
    /// Samples and tags must be equal. Where lossy compression or a profile changes the samples, the pictures must look
    /// alike, and a profile may also change tags.
    ///
    /// If the options make new images, those are made again in a temporary file, and `copy` is compared with that.
    pub fn verify(&self, original: &Reader, copy: &Reader, progress: &mut Progress) -> Result<()> {
        heartbeat::watched(progress, |progress| match self.options.makes_new_images() {
            true => self.verify_new_images(original, copy, progress),
            false => self.verify_pages(original, copy, progress),
        })
    }

    fn verify_new_images(&self, original: &Reader, copy: &Reader, progress: &mut Progress) -> Result<()> {
        let pages = match &self.pages {
            Some(pages) if self.profile.is_some() => Some(pages.alone(original)?),
            Some(pages) => Some(pages.clone()),
            None => self.page.map(|index| PageList::from_iter([index]).without_companions()),
        };
        let (expected, _) = stage((original, pages.as_ref()), &self.options, true, &mut |done| progress(done / 2.0))?;
        let all = Self {
            page: None,
            pages: self.page.map(|_| PageList::all()).filter(|_| self.profile.is_none()),
            ..self.clone()
        };
        all.verify_pages(&expected, copy, &mut |done| progress(0.5 + done / 2.0))
    }

    fn verify_pages(&self, original: &Reader, copy: &Reader, progress: &mut Progress) -> Result<()> {
        let before = match &self.pages {
            Some(pages) if self.profile.is_some() => pages.pages(original)?,
            Some(pages) => pages.images(original)?,
            None => self.images(original, self.page)?,
        };
        let after = self.images(copy, None)?;
        if before.len() != after.len() {
            return Err(differs(format_args!("it has {} of {} pages", after.len(), before.len())));
        }
        let survey = Survey::of(original)?;
        for (done, (&old, &new)) in before.iter().zip(&after).enumerate() {
            let mut progress = |part: f64| progress((done as f64 + part) / before.len() as f64);
            let pages = self.image(original, old).and_then(|old| Ok([old, self.image(copy, new)?]));
            let outcome = pages.and_then(|pages| {
                let mask = |file, index, page| self.profile.map_or(Ok(None), |to| applied_mask(file, index, page, to));
                match [mask(original, old, &pages[0])?, mask(copy, new, &pages[1])?] {
                    [None, None] => self.verify_tree(pages, &survey, &mut progress),
                    masks => pixels::compare_pictures(&pages[0], &pages[1], masks, &mut progress),
                }
            });
            outcome.map_err(|error| error.at(format_args!("page {old}")))?;
        }
        Ok(())
    }

    /// The numbers of the pages to compare. In TIFF/EP a thumbnail and its main image count as one.
    fn images(&self, file: &Reader, only: Option<u32>) -> Result<Vec<u32>> {
        match (only, self.profile) {
            (Some(page), _) => Ok(vec![page]),
            (None, Some(Profile::Ep)) => ep::frames(file).map(|frame| Ok(frame?.page)).collect(),
            (None, Some(profile)) => page_order(file, profile),
            (None, None) => Ok((0..file.page_count()?).collect()),
        }
    }

    fn image(&self, file: &Reader, index: u32) -> Result<Page> {
        match self.profile {
            Some(Profile::Ep) => Ok(ep::frame_at(file, index)?.main),
            Some(_) => ep::main_image(file, index),
            None => file.page(index),
        }
    }

    fn verify_tree(&self, root: [Page; 2], survey: &Survey, progress: &mut Progress) -> Result<()> {
        pixels::compare(self, &root[0], &root[1], progress)?;
        if self.profile.is_some() {
            return Ok(());
        }
        let (mut seen, mut pending) = (HashSet::from([root[0].stored().offset]), vec![root]);
        while let Some([old, new]) = pending.pop() {
            tags::compare(&old, &new, survey, self.is_of_all_pages())?;
            // A directory that is reached twice is copied once.
            let before: Vec<Page> =
                old.sub_pages()?.into_iter().filter(|page| seen.insert(page.stored().offset)).collect();
            let after = new.sub_pages()?;
            if before.len() != after.len() {
                return Err(differs(format_args!("it has {} of {} SubIFDs", after.len(), before.len())));
            }
            for (old, new) in before.into_iter().zip(after) {
                pixels::compare(self, &old, &new, &mut |_| progress(1.0)).map_err(|error| error.at("a SubIFD"))?;
                pending.push([old, new]);
            }
        }
        Ok(())
    }
}

/// Whether a file has uncompressed pages whose data does not follow that of the page before.
fn has_frames_apart(file: &Reader) -> Result<bool> {
    let mut end = None;
    for page in file.pages() {
        let page = match page {
            Err(error) if error.kind() == ErrorKind::Format => return Ok(false),
            page => page?,
        };
        if !page.layout().scheme().is_uncompressed || page.layout().is_tiled() {
            return Ok(false);
        }
        match page.contiguous_data()? {
            Some(data) if end.is_none_or(|end| end == data.offset) => end = Some(data.end()),
            _ => return Ok(true),
        }
    }
    Ok(false)
}
