//! `--profile`: changes what a standard forbids, says what that cost, and has the checker judge the result.

mod ep;
mod it;
mod metadata;
mod plain;

use ferrotiff::profile::check::{Profile, Severity, check, check_tags};
use ferrotiff::profile::it::{Colors, FileType, Ink, Level};
use ferrotiff::tags::{self, Photometric, SampleFormat};
use ferrotiff::{Channels, CopyOptions, Directory, Error, ErrorKind, Page, PixelFormat, Reader, Result, Writer};

use super::Job;
use super::picture::{has_alpha, is_gray};
use crate::input::misuse;

/// One page on its way into a file of one profile.
struct Conversion<'a, 'b> {
    job: &'a mut Job<'b>,
    writer: &'a Writer,
    page: Page,
    profile: Profile,
    options: &'a CopyOptions,
}

impl Conversion<'_, '_> {
    /// Copies the page with its samples as they are.
    fn copy(&mut self, options: &CopyOptions) -> Result<Directory> {
        let copied = self.writer.copy_unlinked(&self.page, options, &mut |done| self.job.progress.show(done))?;
        self.job.log.extend(&copied.warnings);
        let mut directory = metadata::structure(&copied.directory);
        self.add_resolution(&mut directory, false);
        self.add_metadata(&mut directory, &copied.directory, true)?;
        Ok(directory)
    }

    /// Says what decoding to `format` loses, and returns whether the colours stay in the same space.
    fn note_losses(&mut self, format: PixelFormat) -> bool {
        let layout = self.page.layout();
        let is_same_space = match format.channels {
            Channels::Gray | Channels::GrayAlpha => is_gray(&self.page),
            Channels::Cmyk => layout.photometric == Photometric::SEPARATED && layout.samples >= 4,
            Channels::Native => true,
            _ => matches!(layout.photometric, Photometric::RGB | Photometric::YCBCR | Photometric::PALETTE),
        };
        let is_spot = |ink: &Ink| !Ink::process().contains(ink);
        let loses_inks = format.channels == Channels::Cmyk
            && Colors::of(self.page.directory()).is_ok_and(|colors| colors.inks.iter().any(is_spot));
        let bits = 8 * format.depth.bytes();
        let keeps_alpha = matches!(format.channels, Channels::GrayAlpha | Channels::Rgba);
        let kept_extras = usize::from(keeps_alpha);
        let losses = [
            (!is_same_space, format!("the colours are converted from \"{}\" without a profile", layout.photometric)),
            (loses_inks, "spot inks become process inks, or are left out if no tag says how they look".into()),
            (
                layout.format != SampleFormat::UNSIGNED,
                format!("samples of the format \"{}\" become unsigned integers", layout.format),
            ),
            (usize::from(layout.bits) > bits, format!("samples of {} bits are cut to {bits}", layout.bits)),
            (
                has_alpha(&self.page) && !keeps_alpha || layout.extra_samples.len() > kept_extras,
                "alpha or other extra samples are left out".into(),
            ),
        ];
        losses.into_iter().filter(|(is_so, _)| *is_so).for_each(|(_, loss)| self.job.log.change(loss));
        if layout.depth > 1 {
            self.job.log.loss(format_args!("only the first of {} slices is kept", layout.depth));
        }
        is_same_space && !loses_inks
    }

    fn is_on_its_side(&self) -> bool {
        matches!(self.page.directory().integer(tags::ORIENTATION), Some(5..=8))
    }
}

fn write_anew(
    job: &mut Job,
    source: &Reader,
    writer: &mut Writer,
    profile: Profile,
    options: &CopyOptions,
) -> Result<()> {
    let only = job.arguments.page;
    let pages = only.map_or_else(|| source.page_count(), |_| Ok(1))?;
    if only.is_none() && source.directory_offset(pages)?.is_some() {
        job.log.loss("a directory that holds no image is left out");
    }
    match source.page(0) {
        Ok(first) if FileType::of(first.directory()) == Some(FileType::Fp) => {
            return Err(misuse("a final page only places other files: convert those, or the page to PNG"));
        }
        Err(error) if only.is_none() => return Err(error),
        _ if profile == Profile::Ep => return ep::write(job, source, writer),
        _ => {}
    }
    let level = [Level::Full, Level::P1, Level::P2].into_iter().find(|level| level.profile() == profile);
    for done in 0..pages {
        let index = only.unwrap_or(done);
        job.progress.page = (done, pages);
        let page = source.page(index)?;
        job.log.extend(page.warnings());
        let conversion = Conversion { job, writer, page, profile, options };
        let directory = match level {
            Some(level) => conversion.into_it(level),
            None => conversion.into_plain(),
        };
        writer.add_page(directory.map_err(|error| error.at(format_args!("page {index}")))?)?;
    }
    Ok(())
}

pub fn write(
    job: &mut Job,
    source: &Reader,
    writer: &mut Writer,
    profile: Profile,
    options: &CopyOptions,
) -> Result<()> {
    let is_as_asked = job.arguments.page.is_none() && !changes_data(options);
    if is_as_asked && check_tags(source, profile).is_ok_and(|report| report.conforms()) {
        let warnings = writer.copy_file(source, options, &mut |done| job.progress.show(done))?;
        job.log.extend(&warnings);
    } else {
        write_anew(job, source, writer, profile, options)?;
    }
    // Data that was copied without being decoded may be damaged, or break the rules on JPEG.
    let report = check(&writer.reader(), profile)?;
    match report.findings.iter().find(|finding| finding.rule.severity == Severity::Error) {
        Some(found) => {
            let (standard, place, id) = (&report.designation, &found.place, found.rule.id);
            let is_in_copied_data = options.compression.is_none() && (id == "data-decodes" || id.starts_with("jpeg-"));
            let advice = if is_in_copied_data { "; a --compression would encode the data anew" } else { "" };
            let message =
                format!("the result would not conform to {standard}: {place}: {} [{id}]{advice}", found.message);
            Err(Error::new(ErrorKind::Unsupported, message))
        }
        None => Ok(()),
    }
}

fn changes_data(options: &CopyOptions) -> bool {
    options.compression.is_some() || options.predictor.is_some() || options.tiling.is_some() || options.planar.is_some()
}
