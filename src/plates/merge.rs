//! Plates to one page of many inks, or to TIFF/IT.

use std::error::Error as _;
use std::path::Path;

use super::line_work::{self, TooManyColors};
use super::set::{PlateFiles, PlateSet};
use super::{Form, PlateOptions, codec, share_tags};
use crate::codec::Scheme;
use crate::edit::FileSet;
use crate::limits::Buffer;
use crate::profile::it::{Color, FileType, ImageSpec, Ink, Level, Placement, resolution_of, write_final_page};
use crate::sample::scatter_plane;
use crate::tags::{self, Compression, Planar};
use crate::{Directory, Error, Page, Progress, Result, SizeClass, Warnings, WriteOptions, Writer, Written, heartbeat};

/// Joins the plates at `paths` into the file `output`, which gets its name only once it is whole.
///
/// The process inks come first, and the spot inks follow in the order given. A CMYK file among the plates is taken for
/// Ghostscript's composite, which shows what the spot inks look like. Plates of several pages give as many pages.
pub fn merge(
    paths: &[impl AsRef<Path>],
    output: impl AsRef<Path>,
    options: &PlateOptions,
    progress: &mut Progress,
) -> Result<Written> {
    let paths = Vec::from_iter(paths.iter().map(AsRef::as_ref));
    heartbeat::watched(progress, |progress| write(&paths, output.as_ref(), options, progress))
}

fn write(paths: &[&Path], output: &Path, options: &PlateOptions, progress: &mut Progress) -> Result<Written> {
    let ending = output.extension().unwrap_or_default().to_ascii_lowercase();
    let by_ending = [("lw", Form::LineWork), ("fp", Form::FinalPage)].into_iter().find(|(own, _)| ending == *own);
    let form = options.form.or(by_ending.map(|(_, form)| form)).unwrap_or(Form::Page);
    let plates = PlateFiles::open(paths, options)?;
    let (pages, mut files, mut warnings) = (plates.pages(options)?, FileSet::default(), Warnings::default());
    let mut open = |index, progress: &mut Progress| -> Result<PlateSet> {
        let mut set = plates.page(index)?;
        set.find_looks(options, &mut |_| progress(0.0), &mut warnings).map(|()| set)
    };
    if form == Form::Page {
        let (file, mut writer) = FileSet::start(output, &options.write_options())?;
        for (done, &index) in pages.iter().enumerate() {
            let progress = &mut |part| progress((done as f64 + part) / pages.len() as f64);
            let directory = write_page(&open(index, progress)?, &writer, options, progress)?;
            writer.add_page(directory)?;
        }
        files.add(output.into(), file)?;
    } else if let [index] = pages[..] {
        let set = open(index, progress)?;
        if set.bits() > 8 {
            warnings.warn("samples-clipped", "TIFF/IT-P1 and P2 have 8 bits, so the plates' tints are rounded");
        }
        Prepress::new(&set, options)?.write(form, output, &mut files, progress)?;
    } else {
        return Err(Error::usage(format!("a TIFF/IT file holds one page, but there are {}: choose one", pages.len())));
    }
    progress(1.0);
    files.commit(paths, [plates.take_warnings(), warnings.take()].concat())
}

/// The composite's profile describes the process inks, and so the page if it has no others.
fn add_profile(set: &PlateSet, inks: &[Ink], directory: &mut Directory) {
    let composite = set.composite.as_ref().filter(|_| inks == Ink::process());
    composite.and_then(|page| page.directory().get(tags::ICC_PROFILE)).inspect(|&profile| {
        directory.set(tags::ICC_PROFILE, profile.clone());
    });
}

fn write_page(set: &PlateSet, writer: &Writer, options: &PlateOptions, progress: &mut Progress) -> Result<Directory> {
    let ((width, height), bits) = (set.size(), set.bits());
    let mut spec = ImageSpec::new(FileType::Ct, Level::Full, width, height, 1.0);
    (spec.bits, spec.compression, spec.colors.inks) = (bits, options.compression_for(bits), set.inks.clone());
    // The fax codes take one bit a pixel, so screened plates stay planes.
    spec.planar = if bits == 1 { Planar::SEPARATE } else { Planar::CHUNKY };
    let mut directory = spec.fields()?;
    directory.remove(tags::DOT_RANGE);
    directory.remove(tags::COLOR_SEQUENCE);
    directory
        .set(tags::INK_NAMES, crate::Value::ascii(Vec::from_iter(set.inks.iter().map(|ink| &*ink.name)).join("\0")));
    share_tags(set.first(), &mut directory);
    add_profile(set, &set.inks, &mut directory);
    match bits {
        1 => write_planes(set, directory, writer, progress),
        _ => write_pixels(set, (directory, &Vec::from_iter(0..set.inks.len())), writer, progress),
    }
}

fn write_planes(set: &PlateSet, directory: Directory, writer: &Writer, progress: &mut Progress) -> Result<Directory> {
    /// One strip for the whole page, as fax codes usually have, would need all of every plate in memory.
    const STRIP_BYTES: u32 = 256 << 10;
    let (mut directory, (width, height)) = (directory, set.size());
    let rows = (STRIP_BYTES / width.div_ceil(8)).clamp(1, height);
    directory.set(tags::ROWS_PER_STRIP, rows);
    let mut image = writer.image(directory, &codec())?;
    set.each_band((1, rows), progress, |region, reader| {
        for (plane, band) in (0..).zip(&reader.bands) {
            let strips = band[..reader.stride * region.height as usize].chunks(reader.stride * rows as usize);
            let first = plane * height.div_ceil(rows) + region.y / rows;
            (first..).zip(strips).try_for_each(|(index, strip)| image.write_segment(index, strip))?;
        }
        Ok(())
    })?;
    image.finish()
}

/// Writes whole pixels, in which plate `n` is sample `places[n]`.
fn write_pixels(
    set: &PlateSet,
    (directory, places): (Directory, &[usize]),
    writer: &Writer,
    progress: &mut Progress,
) -> Result<Directory> {
    let (mut image, mut buffer) = (writer.image(directory, &codec())?, Buffer::default());
    let (bits, samples) = (image.layout().bits, usize::from(image.layout().samples));
    set.each_band((bits, 1), progress, |region, reader| {
        let stride = reader.stride * samples;
        let pixels = writer.container().budget.scratch(&mut buffer, stride * region.height as usize, "a band")?;
        for (band, &place) in reader.bands.iter().zip(places) {
            scatter_plane(band, pixels, place, samples, usize::from(bits / 8));
        }
        image.write_rows(pixels, stride, region.height)
    })?;
    image.finish()
}

/// A page of plates on its way to TIFF/IT.
struct Prepress<'a> {
    set: &'a PlateSet<'a>,
    options: &'a PlateOptions,
    /// TIFF/IT always has the four process inks, so those without a plate stay blank.
    inks: Vec<Ink>,
    /// The place among `inks` of each plate.
    places: Vec<usize>,
    resolution: (f64, f64),
}

impl<'a> Prepress<'a> {
    fn new(set: &'a PlateSet<'a>, options: &'a PlateOptions) -> Result<Self> {
        let (mut inks, directory) = (Ink::process(), set.first().directory());
        let mut place = |ink: &Ink| {
            inks.extend(ink.process_index().is_none().then(|| ink.clone()));
            ink.process_index().unwrap_or(inks.len() - 1)
        };
        let places = set.inks.iter().map(&mut place).collect();
        if inks.len() > Color::MOST_INKS {
            return Err(Error::usage(format!("TIFF/IT has room for 12 spot inks, but there are {}", inks.len() - 4)));
        } else if directory.integer::<u16>(tags::ORIENTATION).is_some_and(|code| code > 1) {
            return Err(Error::usage("the plates are stored turned or mirrored, which TIFF/IT-P1 and P2 do not allow"));
        }
        let resolution = resolution_of(directory)
            .ok_or_else(|| Error::usage("the plates state no resolution, which TIFF/IT needs"))?;
        Ok(Self { set, options, inks, places, resolution })
    }

    fn settings(&self) -> WriteOptions {
        WriteOptions { size_class: SizeClass::Classic, ..self.options.write_options() }
    }

    /// Writes the file of one component, and gives its page.
    fn write_image(&self, kind: FileType, path: &Path, files: &mut FileSet, progress: &mut Progress) -> Result<Page> {
        let compresses = |&asked: &Compression| Scheme::of(asked).is_none_or(|scheme| !scheme.is_uncompressed);
        let compression = self.options.compression.filter(compresses).filter(|_| kind == FileType::Ct);
        let level = if self.inks.len() == 4 && compression.is_none() { Level::P1 } else { Level::P2 };
        let mut spec = ImageSpec::new(kind, level, self.set.size().0, self.set.size().1, 1.0);
        (spec.resolution, spec.colors.inks) = (self.resolution, self.inks.clone());
        spec.compression = compression.unwrap_or(spec.compression);
        let (file, mut writer) = FileSet::start(path, &self.settings())?;
        let directory = match kind {
            FileType::Lw => line_work::write(self.set, (spec, &self.places), &writer, progress)?,
            _ => {
                let mut directory = spec.directory()?;
                add_profile(self.set, &self.inks, &mut directory);
                write_pixels(self.set, (directory, &self.places), &writer, progress)?
            }
        };
        writer.add_page(directory)?;
        files.add(path.into(), file)?;
        writer.reader().page(0)
    }

    fn write(&self, form: Form, output: &Path, files: &mut FileSet, progress: &mut Progress) -> Result<()> {
        if form == Form::LineWork {
            return self.write_image(FileType::Lw, output, files, progress).map(drop);
        }
        let mut write = |kind: FileType| -> Result<_> {
            let ending = kind.to_string().to_lowercase();
            let is_taken = output.extension().is_some_and(|own| own.eq_ignore_ascii_case(&ending));
            let path = output.with_extension(if is_taken { format!("{ending}.{ending}") } else { ending });
            self.write_image(kind, &path, files, progress).map(|page| (path, page))
        };
        let (path, page) = match write(FileType::Lw) {
            Err(error) if error.source().is_some_and(|cause| cause.is::<TooManyColors>()) => write(FileType::Ct)?,
            written => written?,
        };
        let [name, component] = [output, &path].map(|path| path.file_name().and_then(|name| name.to_str()));
        let (name, component) =
            name.zip(component).ok_or_else(|| Error::usage("the final page's name must be Unicode text"))?;
        let (width, height) = self.set.size();
        let size = (f64::from(width) / self.resolution.0, f64::from(height) / self.resolution.1);
        let placement = Placement { name: component, page: &page, position: (0.0, 0.0) };
        files.write(output.into(), &self.settings(), |writer| write_final_page(writer, name, size, &[placement]))
    }
}
