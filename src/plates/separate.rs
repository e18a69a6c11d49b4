//! A page of inks to its plates, or to the four process inks.

use std::path::Path;

use super::{PlateOptions, band_unit, codec, each_band, invert, names, share_tags};
use crate::color::separations::tone_range;
use crate::edit::{FileSet, Pattern};
use crate::io::Replacement;
use crate::limits::Buffer;
use crate::profile::it::{Colors, Component, ComposeOptions, Composer, FileType, Ink, Output, find_in_folder};
use crate::sample::{gather_plane, pack};
use crate::tags::{self, Photometric, ResolutionUnit};
use crate::{
    Channels, CmykProfile, Depth, Directory, Error, Page, PixelFormat, PixelReader, Progress, Rational, Reader, Region,
    Result, Value, Warnings, Writer, Written,
};

enum Tints {
    /// The page's own samples.
    Stored(Box<PixelReader>),
    Composed(Box<Composer>),
}

/// A page as rows of whole pixels, with a tint of each ink.
struct Separations {
    page: Page,
    tints: Tints,
    inks: Vec<Ink>,
    size: (u32, u32),
    /// The samples of a pixel, which may be more than its inks.
    samples: usize,
    /// The depth of the plates. One bit is read as eight.
    bits: u16,
    /// The profile of the process inks.
    profile: Option<CmykProfile>,
}

impl Separations {
    fn new(file: &Reader, index: u32, output: Output, options: &PlateOptions, warnings: &mut Warnings) -> Result<Self> {
        let page = file.page(index)?;
        let (layout, directory, kind) = (page.layout(), page.directory(), FileType::of(page.directory()));
        let mut compose = ComposeOptions::default();
        (compose.output, compose.resolution) = (output, options.resolution);
        let composer = if kind == Some(FileType::Fp) {
            let folder = file.path().and_then(Path::parent).unwrap_or(Path::new("."));
            Composer::new(file, &compose, &mut |component: &Component| {
                find_in_folder(folder, &component.name, &options.open)
            })?
        } else {
            let colors = Colors::of(directory)?;
            if colors.inks.is_empty() {
                return Err(Error::usage(format!(
                    "it has no inks, since it is {}: convert it to CMYK first",
                    layout.photometric
                )));
            }
            let has_full_range = (0..colors.inks.len())
                .all(|ink| tone_range(directory, tags::DOT_RANGE, ink, layout.bits) == (0.0, 1.0));
            let holds_tints = layout.photometric == Photometric::SEPARATED && colors.table.is_empty() && has_full_range;
            if usize::from(layout.samples) > colors.inks.len() {
                warnings.warn("not-copied", "the samples that are not inks are left out");
            }
            let needs_no_mixing = output == Output::Separations
                || colors.inks == Ink::process() && layout.samples == 4 && layout.bits > 1;
            if holds_tints && needs_no_mixing && options.resolution.is_none() {
                let (depth, bits) =
                    if layout.bits > 8 { (Depth::U16, 16) } else { (Depth::U8, if layout.bits == 1 { 1 } else { 8 }) };
                let tints = Tints::Stored(page.pixels(PixelFormat::new(Channels::Native, depth))?.into());
                let (size, samples) = ((layout.width, layout.height), layout.samples.into());
                let profile = CmykProfile::of_page(&page);
                return Ok(Self { tints, inks: colors.inks, size, samples, bits, profile, page });
            }
            if layout.bits > 8 {
                warnings.warn("samples-clipped", "the tints are rounded to 8 bits");
            }
            Composer::of_page(&page, &compose)?
        };
        let (inks, size) = (composer.inks().to_vec(), (composer.width(), composer.height()));
        let (samples, profile) = (composer.channels().into(), composer.cmyk_profile().cloned());
        Ok(Self { page, tints: Tints::Composed(composer.into()), inks, size, samples, bits: 8, profile })
    }

    fn sample_bytes(&self) -> usize {
        usize::from(self.bits).div_ceil(8)
    }

    /// The directory of an image of this page.
    fn directory(&self, samples: u16, photometric: Photometric, options: &PlateOptions) -> Directory {
        let mut directory = Directory::for_image(self.size.0, self.size.1, samples, self.bits, photometric);
        directory.set(tags::COMPRESSION, options.compression_for(self.bits));
        share_tags(&self.page, &mut directory);
        if let Tints::Composed(composer) = &self.tints {
            // A composed page is upright, and has a resolution of its own.
            for tag in [tags::ORIENTATION, tags::X_POSITION, tags::Y_POSITION] {
                directory.remove(tag);
            }
            // In a final page this tag is the file's own name.
            if FileType::of(self.page.directory()) == Some(FileType::Fp) {
                directory.remove(tags::IMAGE_DESCRIPTION);
            }
            let (across, down) = composer.resolution();
            for (tag, resolution) in [(tags::X_RESOLUTION, across), (tags::Y_RESOLUTION, down)] {
                Rational::approximate(resolution).inspect(|&fraction| _ = directory.set(tag, fraction));
            }
            directory.set(tags::RESOLUTION_UNIT, ResolutionUnit::INCH);
        }
        directory
    }

    fn each_band(
        &mut self,
        progress: &mut Progress,
        warnings: &mut Warnings,
        mut work: impl FnMut(Region, &[u8]) -> Result<()>,
    ) -> Result<()> {
        let stride = (self.size.0 as usize).saturating_mul(self.samples * self.sample_bytes());
        let (mut buffer, Self { page, tints, size, .. }) = (Buffer::default(), self);
        each_band(*size, (stride, band_unit(page)), progress, |region| {
            let band = page.container().budget.scratch(
                &mut buffer,
                stride.saturating_mul(region.height as usize),
                "a band",
            )?;
            match tints {
                Tints::Stored(reader) => reader.read(region, band, stride)?,
                Tints::Composed(composer) => composer.read(region, band, stride)?,
            }
            work(region, band)
        })?;
        if let Tints::Composed(composer) = tints {
            warnings.absorb(composer.take_warnings());
        }
        Ok(())
    }
}

/// Runs `work` on each chosen page of the file at `path`.
fn each_page(
    path: &Path,
    (output, options): (Output, &PlateOptions),
    progress: &mut Progress,
    mut work: impl FnMut(Separations, &mut Progress, &mut Warnings) -> Result<()>,
) -> Result<Vec<crate::Warning>> {
    let (file, mut warnings) = (Reader::open_with(path, &options.open)?, Warnings::default());
    let pages = options.page_list().pages(&file).map_err(|error| error.at(path.display()))?;
    for (done, &index) in pages.iter().enumerate() {
        let progress = &mut |part| progress((done as f64 + part) / pages.len() as f64);
        let page = Separations::new(&file, index, output, options, &mut warnings);
        let outcome =
            page.and_then(|page| crate::heartbeat::watched(progress, |progress| work(page, progress, &mut warnings)));
        outcome.map_err(|error| error.at(format_args!("{}: page {index}", path.display())))?;
    }
    progress(1.0);
    warnings.absorb(file.take_warnings());
    Ok(warnings.take().into_iter().map(|warning| warning.at(path.display())).collect())
}

/// The file of one ink.
struct Plate {
    name: String,
    file: Replacement,
    writer: Writer,
}

/// Writes a gray or bilevel file for each ink of the file at `path`, which may be any separated page or TIFF/IT.
///
/// `%s` in `pattern` stands for the ink's name. As in Ghostscript's plates, black is a solid of the ink. No file gets
/// its name until all are whole.
pub fn split(
    path: impl AsRef<Path>,
    pattern: impl AsRef<Path>,
    options: &PlateOptions,
    progress: &mut Progress,
) -> Result<Written> {
    let (pattern, mut plates) = (Pattern::new(pattern.as_ref(), 's', "job(%s).tif")?, Vec::<Plate>::new());
    let path_of = |name: &str| pattern.fill(names::escape(name));
    let warnings =
        each_page(path.as_ref(), (Output::Separations, options), progress, |mut page, progress, warnings| {
            let mut images = Vec::new();
            for ink in &page.inks {
                let known = plates.iter().position(|plate| names::is_same(&plate.name, &ink.name));
                if known.is_none() {
                    let (file, writer) = FileSet::start(&path_of(&ink.name), &options.write_options())?;
                    plates.push(Plate { name: ink.name.clone(), file, writer });
                }
                let (plate, mut directory) =
                    (known.unwrap_or(plates.len() - 1), page.directory(1, Photometric::MIN_IS_BLACK, options));
                if images.iter().any(|&(other, _)| other == plate) {
                    return Err(Error::format(format!("two of its inks are called {}", ink.name)));
                }
                directory.set(tags::PAGE_NAME, ink.name.as_str());
                if ink.process_index().is_none() && ink.cmyk != [0; 4] {
                    directory.set(tags::CMYK_EQUIVALENT, ink.cmyk);
                }
                images.push((plate, plates[plate].writer.image(directory, &codec())?));
            }
            let (samples, sample_bytes, bits, budget) =
                (page.samples, page.sample_bytes(), page.bits, page.page.container().budget.clone());
            let (mut tints, mut packed) = (Buffer::default(), Buffer::default());
            page.each_band(progress, warnings, |region, pixels| {
                let (width, tints) =
                    (region.width as usize, budget.scratch(&mut tints, pixels.len() / samples, "a band")?);
                for (ink, (_, image)) in images.iter_mut().enumerate() {
                    gather_plane(pixels, tints, ink, samples, sample_bytes);
                    invert(tints);
                    if bits > 1 {
                        image.write_rows(tints, width * sample_bytes, region.height)?;
                        continue;
                    }
                    let rows = budget.scratch(&mut packed, width.div_ceil(8) * region.height as usize, "a band")?;
                    tints
                        .chunks(width)
                        .zip(rows.chunks_mut(width.div_ceil(8)))
                        .for_each(|(tints, row)| pack(tints, 1, row));
                    image.write_rows(rows, width.div_ceil(8), region.height)?;
                }
                Ok(())
            })?;
            images.into_iter().try_for_each(|(plate, image)| plates[plate].writer.add_page(image.finish()?))
        })?;
    let mut files = FileSet::default();
    plates.into_iter().try_for_each(|plate| files.add(path_of(&plate.name), plate.file))?;
    files.commit(&[path.as_ref()], warnings)
}

/// Writes the final page, line work or page of many inks at `path` as plain CMYK TIFF, which any program opens.
///
/// Spot inks are printed in the process inks that they look like. `output` gets its name only once it is whole.
pub fn flatten(
    path: impl AsRef<Path>,
    output: impl AsRef<Path>,
    options: &PlateOptions,
    progress: &mut Progress,
) -> Result<Written> {
    let (file, mut writer) = FileSet::start(output.as_ref(), &options.write_options())?;
    let warnings = each_page(path.as_ref(), (Output::Cmyk, options), progress, |mut page, progress, warnings| {
        for (number, ink) in (0..).zip(&page.inks).filter(|(_, ink)| ink.cmyk == [0; 4]) {
            warnings.warn_about(
                "not-copied",
                number,
                format_args!("nothing says what {} looks like, so it is left out", ink.name),
            );
        }
        let mut directory = page.directory(4, Photometric::SEPARATED, options);
        directory.set(tags::INK_SET, 1u16);
        page.profile
            .take()
            .inspect(|profile| _ = directory.set(tags::ICC_PROFILE, Value::undefined(profile.as_bytes())));
        let mut image = writer.image(directory, &codec())?;
        page.each_band(progress, warnings, |region, pixels| {
            image.write_rows(pixels, pixels.len() / region.height as usize, region.height)
        })?;
        writer.add_page(image.finish()?)
    })?;
    let mut files = FileSet::default();
    files.add(output.as_ref().into(), file)?;
    files.commit(&[path.as_ref()], warnings)
}
