//! Converts pages to a standard: changes what it forbids, reports each change, and has the checker judge the result.

mod chosen;
mod decode;
mod ep;
mod it;
mod levels;
mod metadata;
mod order;
mod page;
mod plain;
mod staged;

use std::ops::Range;

use super::check::{Profile, Severity, check, check_tags, is_miscoded};
use super::ep::{Frame, frames, main_image};
use super::it::{FileType, Level};
use crate::diagnostics::Diagnostics;
use crate::{CopyOptions, Error, Page, Progress, Reader, Result, Variant, Writer};
pub(crate) use order::{applied_mask, page_order};
use page::PageConversion;

/// Writes the pages of any TIFF file so that they conform to a [`Profile`].
///
/// Only what the standard forbids is changed. Each change is a warning in the target's log, which
/// [`Writer::take_warnings`] hands over. `docs/conversion.md` says what a page becomes, and lists the warnings.
///
/// ```
/// use ferrotiff::profile::Conversion;
/// use ferrotiff::profile::check::{Profile, check};
/// use ferrotiff::{Directory, Writer, io::Memory, tags::Photometric};
///
/// let mut photo = Writer::new(Memory::default(), &Default::default())?;
/// photo.write_page(Directory::for_image(1, 1, 3, 8, Photometric::RGB), &Default::default(), &[255, 0, 0])?;
///
/// let mut plate = Writer::new(Memory::default(), &Default::default())?;
/// Conversion::new(Profile::ItP1).convert_file(&photo.reader(), &mut plate, &mut |_| true)?;
///
/// assert_eq!(plate.take_warnings()[0].name(), "profile-colors-converted");
/// assert_eq!(check(&plate.reader(), Profile::ItP1)?.designation, "TIFF/IT-CT/P1");
/// assert_eq!(plate.reader().page(0)?.read_all()?, [0, 255, 255, 0]);
/// # Ok::<(), ferrotiff::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Conversion {
    /// The compression and layout to write. What is not set stays as the page has it, if the profile allows that.
    ///
    /// TIFF/EP takes only a compression and a JPEG quality, which for it starts at 90.
    pub options: CopyOptions,
    profile: Profile,
}

impl Conversion {
    /// A conversion to `profile`, which may be any but [`Profile::Auto`].
    pub fn new(profile: Profile) -> Self {
        let mut options = CopyOptions::default();
        if profile == Profile::Ep {
            options.codec.jpeg.quality = super::ep::Options::default().quality;
        }
        Self { options, profile }
    }

    /// Adds every page of `source` to `target`, which must be classic TIFF, and then checks all of `target`.
    ///
    /// A file whose tags conform already is copied as it is, unless [`options`](Self::options) change its data. After
    /// an error `target` may hold pages that do not conform, so write to a new file and discard it then.
    pub fn convert_file(&self, source: &Reader, target: &mut Writer, progress: &mut Progress) -> Result<()> {
        self.run(source, None, target, progress)
    }

    fn convert_all(&self, source: &Reader, target: &mut Writer, progress: &mut Progress) -> Result<()> {
        if self.can_copy_unchanged(source, progress)? {
            target.copy_file(source, &self.options, progress)?;
            return self.check_result(target);
        }
        let pages = source.page_count()?;
        if source.directory_offset(pages)?.is_some() {
            log_of(target).warn("not-copied", "a directory that holds no image is left out");
        }
        source.page(0)?;
        refuse_final_page(source)?;
        match self.profile {
            Profile::Ep => {
                // The source may be the target itself, whose new frames must not be converted again.
                let is_original = |frame: &Result<Frame>| !frame.as_ref().is_ok_and(|frame| frame.page >= pages);
                self.write_frames(frames(source).take_while(is_original), 0..pages, target, progress)?;
            }
            _ => self.write_all_pages(source, target, progress)?,
        }
        self.check_result(target)
    }

    /// Like [`convert_file`](Self::convert_file), for page `index` alone.
    pub fn convert_page(
        &self,
        source: &Reader,
        index: u32,
        target: &mut Writer,
        progress: &mut Progress,
    ) -> Result<()> {
        self.convert_pages(source, &crate::PageList::from_iter([index]).without_companions(), target, progress)
    }

    fn check_request(&self, target: &Writer) -> Result<()> {
        if self.profile == Profile::Auto {
            return Err(Error::usage("a conversion needs a particular profile, and \"auto\" is none"));
        }
        if target.reader().variant() == Variant::BigTiff {
            return Err(Error::usage("no profile allows BigTIFF, so convert into a classic file"));
        }
        Ok(())
    }

    fn level(&self) -> Option<Level> {
        level_of(self.profile)
    }

    fn can_copy_unchanged(&self, source: &Reader, progress: &mut Progress) -> Result<bool> {
        let starts_with_thumbnail = || self.choose_image(source, 0).is_ok_and(|(_, thumbnail)| thumbnail.is_some());
        if changes_data(&self.options)
            || !check_tags(source, self.profile).is_ok_and(|report| report.conforms())
            || starts_with_thumbnail()
        {
            return Ok(false);
        }
        for page in source.pages().map_while(Result::ok) {
            if is_miscoded(&page, progress)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The image to convert for page `index`, and the page itself if that is only the image's thumbnail.
    ///
    /// Prepress programs look at no SubIFD, so for TIFF/IT a camera's main image takes its thumbnail's place.
    fn choose_image(&self, source: &Reader, index: u32) -> Result<(Page, Option<Page>)> {
        let page = source.page(index)?;
        if self.level().is_none() {
            return Ok((page, None));
        }
        let main = main_image(source, index)?;
        let is_thumbnail = main.stored().offset != page.stored().offset;
        Ok((main, is_thumbnail.then_some(page)))
    }

    fn write_pages(&self, source: &Reader, pages: &[u32], target: &mut Writer, progress: &mut Progress) -> Result<()> {
        // Some readers of a stack expect no directory between its frames, so the directories wait until the end.
        let (level, is_stack, mut waiting) = (self.level(), source.needs_frames_in_a_row(), Vec::new());
        for (place, &index) in pages.iter().enumerate() {
            let (page, thumbnail) = self.choose_image(source, index)?;
            log_of(target).note(page.repairs());
            if let Some(thumbnail) = &thumbnail {
                let message = "the main image is converted, and its thumbnail and previews are left out";
                log_of(target).note(thumbnail.repairs());
                log_of(target).warn("not-copied", message);
            }
            let conversion = PageConversion {
                mask: applied_mask(source, index, &page, self.profile)?,
                page,
                thumbnail,
                target,
                profile: self.profile,
                options: &self.options,
                progress: &mut |done| progress((place as f64 + done) / pages.len() as f64),
            };
            let directory = match level {
                Some(level) => conversion.into_it(level),
                None => conversion.into_plain(),
            };
            let mut directory = directory.map_err(|error| error.at(format_args!("page {index}")))?;
            if place == 0 && pages.len() > 1 {
                self.promote_first(&mut directory, target)?;
            }
            if is_stack { waiting.push(directory) } else { target.add_page(directory)? }
        }
        waiting.into_iter().try_for_each(|directory| target.add_page(directory))
    }

    /// Data that was copied without being decoded may be damaged or break the rules on JPEG, so it is checked too.
    fn check_result(&self, target: &Writer) -> Result<()> {
        let report = check(&target.reader(), self.profile)?;
        let Some(found) = report.findings.iter().find(|finding| finding.rule.severity == Severity::Error) else {
            return Ok(());
        };
        let (standard, place, id) = (&report.designation, &found.place, found.rule.id);
        let is_about_coding =
            ["data-", "jpeg-", "old-jpeg-", "lzw-", "packbits-", "ccitt-"].iter().any(|start| id.starts_with(start));
        let is_in_copied_data = self.options.compression.is_none() && is_about_coding;
        let advice = if is_in_copied_data { "; naming a compression would encode the data anew" } else { "" };
        let cause = &found.message;
        Err(Error::unsupported(format!("the result would not conform to {standard}: {place}: {cause} [{id}]{advice}")))
    }
}

/// The level of TIFF/IT that the profile is, if any.
fn level_of(profile: Profile) -> Option<Level> {
    [Level::Full, Level::P1, Level::P2].into_iter().find(|level| level.profile() == profile)
}

fn log_of(target: &Writer) -> &Diagnostics {
    &target.container().diagnostics
}

fn changes_data(options: &CopyOptions) -> bool {
    options.compression.is_some() || options.predictor.is_some() || options.tiling.is_some() || options.planar.is_some()
}

fn refuse_final_page(source: &Reader) -> Result<()> {
    if source.page(0).is_ok_and(|first| FileType::of(first.directory()) == Some(FileType::Fp)) {
        return Err(Error::usage("a final page only places other files: convert those, or compose the page"));
    }
    Ok(())
}

/// How much of `pages` is done when the fraction `done` of page `index` is.
fn fraction_of_all(pages: &Range<u32>, index: u32, done: f64) -> f64 {
    (f64::from(index - pages.start) + done) / pages.len() as f64
}
