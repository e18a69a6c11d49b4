//! Opens the plates of a job, and reads them as amounts of ink.

use std::path::Path;

use super::{PlateOptions, band_unit, each_band, invert, names};
use crate::limits::Buffer;
use crate::profile::it::{Colors, Ink};
use crate::tags::{self, Photometric, SampleFormat};
use crate::{
    Channels, Depth, Error, Page, PixelFormat, PixelReader, Progress, Reader, Region, RegionReader, Result, Warnings,
};

/// The files of a job. The process inks come first, in their usual order.
pub(super) struct PlateFiles<'a> {
    plates: Vec<(Ink, &'a Path, Reader)>,
    /// The CMYK picture of the whole page that Ghostscript writes beside the plates.
    composite: Option<Reader>,
}

/// One page of each plate.
pub(super) struct PlateSet<'a> {
    pub inks: Vec<Ink>,
    plates: Vec<(&'a Path, Page)>,
    pub composite: Option<Page>,
}

fn is_cmyk(page: &Page) -> bool {
    page.layout().photometric == Photometric::SEPARATED && page.layout().samples == 4
}

fn check_plate(page: &Page) -> Result<()> {
    let layout = page.layout();
    let is_gray =
        matches!(layout.photometric, Photometric::MIN_IS_WHITE | Photometric::MIN_IS_BLACK | Photometric::SEPARATED);
    if is_gray && layout.samples == 1 && layout.depth == 1 && !page.directory().contains(tags::COLOR_TABLE) {
        return match layout.format == SampleFormat::UNSIGNED && layout.bits <= 16 {
            true => Ok(()),
            false => Err(Error::unsupported("a plate must have unsigned samples of up to 16 bits")),
        };
    }
    Err(Error::usage(format!(
        "it is no plate, which is gray or bilevel: it has {} samples ({})",
        layout.samples, layout.photometric
    )))
}

impl<'a> PlateFiles<'a> {
    pub fn open(paths: &[&'a Path], options: &PlateOptions) -> Result<Self> {
        let (mut files, mut given) = (Self { plates: Vec::new(), composite: None }, options.names.iter());
        for &path in paths {
            let file = Reader::open_with(path, &options.open)?;
            let at_file = |error: Error| error.at(path.display());
            let first = file.page(0).map_err(at_file)?;
            if is_cmyk(&first) && files.composite.is_none() && paths.len() > 1 {
                files.composite = Some(file);
                continue;
            }
            check_plate(&first).map_err(at_file)?;
            let name = match given.next() {
                Some(name) if name.trim().is_empty() || name.contains('\0') => {
                    Err(Error::usage("its ink's name is empty"))
                }
                Some(name) => Ok(name.clone()),
                None if options.names.is_empty() => names::of_plate(path, first.directory()),
                None => Err(Error::usage(format!("the list of inks has only {} names", options.names.len()))),
            };
            let ink = names::ink_named(&name.map_err(at_file)?);
            if let Some((_, other, _)) = files.plates.iter().find(|(other, ..)| names::is_same(&other.name, &ink.name))
            {
                return Err(at_file(Error::usage(format!("{} is the plate for {} too", other.display(), ink.name))));
            }
            files.plates.push((ink, path, file));
        }
        if files.plates.is_empty() || given.next().is_some() {
            let (plates, inks) = (files.plates.len(), options.names.len());
            let names = if inks > 0 { format!(", but {inks} inks are named") } else { String::new() };
            return Err(Error::usage(format!("there are {plates} plates{names}")));
        }
        if let Some(ink) =
            options.inks.iter().find(|ink| !files.plates.iter().any(|plate| names::is_same(&plate.0.name, &ink.name)))
        {
            let known = Vec::from_iter(files.plates.iter().map(|plate| plate.0.name.as_str())).join(", ");
            return Err(Error::usage(format!("no plate is for the ink {:?}: they are for {known}", ink.name)));
        }
        files.plates.sort_by_key(|(ink, ..)| ink.process_index().unwrap_or(usize::MAX));
        Ok(files)
    }

    /// The indices of the chosen pages. A plate with fewer pages would not say which it lacks, so it is refused.
    pub fn pages(&self, options: &PlateOptions) -> Result<Vec<u32>> {
        let (_, first_path, first) = &self.plates[0];
        for (_, path, file) in &self.plates {
            let (count, expected) = (file.page_count()?, first.page_count()?);
            if count != expected {
                let message = format!("it has {count} pages, but {} has {expected}", first_path.display());
                return Err(Error::usage(message).at(path.display()));
            }
        }
        options.page_list().pages(first)
    }

    pub fn page(&self, index: u32) -> Result<PlateSet<'a>> {
        let mut plates: Vec<(&Path, Page)> = Vec::new();
        for &(_, path, ref file) in &self.plates {
            let page = file.page(index).and_then(|page| check_plate(&page).map(|()| page));
            let page = page.map_err(|error| error.at(path.display()))?;
            if let Some((first, expected)) = plates.first().filter(|(_, first)| grid(first) != grid(&page)) {
                let message = format!("it has {}, but {} has {}", grid(&page), first.display(), grid(expected));
                return Err(Error::usage(message).at(path.display()));
            }
            plates.push((path, page));
        }
        let composite = self.composite.as_ref().and_then(|file| file.page(index).ok());
        let composite = composite.filter(|page| is_cmyk(page) && grid(page) == grid(&plates[0].1));
        Ok(PlateSet { inks: self.plates.iter().map(|(ink, ..)| ink.clone()).collect(), plates, composite })
    }

    /// Passes on what had to be repaired in reading.
    pub fn take_warnings(&self) -> Vec<crate::Warning> {
        let of_plate = |(_, path, file): &(Ink, &Path, Reader)| {
            Vec::from_iter(file.take_warnings().into_iter().map(|warning| warning.at(path.display())))
        };
        self.plates.iter().flat_map(of_plate).collect()
    }
}

/// All that must agree for the pixels of two plates to lie on one another, in words.
fn grid(page: &Page) -> String {
    let (layout, directory) = (page.layout(), page.directory());
    let resolution = crate::profile::it::resolution_of(directory);
    let resolution =
        resolution.map(|(across, down)| format!(" at {across:.1} by {down:.1} an inch")).unwrap_or_default();
    let turned = directory
        .integer::<u16>(tags::ORIENTATION)
        .filter(|&code| code > 1)
        .map(|code| format!(" in orientation {code}"));
    format!("{} by {} pixels{resolution}{}", layout.width, layout.height, turned.unwrap_or_default())
}

enum Samples {
    Stored(RegionReader),
    Scaled(Box<PixelReader>),
}

/// Reads bands of all the plates, in which 0 is no ink.
pub(super) struct TintReader<'a> {
    plates: Vec<(&'a Path, &'a Page, Samples)>,
    pub bands: Vec<Buffer>,
    /// The bytes of one row of one plate.
    pub stride: usize,
}

impl TintReader<'_> {
    pub fn read(&mut self, region: Region) -> Result<()> {
        for ((path, page, samples), band) in self.plates.iter_mut().zip(&mut self.bands) {
            let size = self.stride.saturating_mul(region.height as usize);
            let band = page.container().budget.scratch(band, size, "a band of a plate")?;
            let outcome = match samples {
                Samples::Stored(reader) => reader.read(region, band, self.stride),
                Samples::Scaled(reader) => reader.read(region, band, self.stride),
            };
            outcome.map_err(|error| error.at(path.display()))?;
            if page.layout().photometric == Photometric::MIN_IS_BLACK {
                invert(band);
            }
        }
        Ok(())
    }

    /// Row `y` of the last band of each plate.
    pub fn rows(&self, y: usize) -> impl Iterator<Item = &[u8]> {
        self.bands.iter().map(move |band| &band[y * self.stride..][..self.stride])
    }
}

impl PlateSet<'_> {
    pub fn first(&self) -> &Page {
        &self.plates[0].1
    }

    pub fn size(&self) -> (u32, u32) {
        (self.first().layout().width, self.first().layout().height)
    }

    /// The depth that holds all the plates: 1, 8 or 16 bits.
    pub fn bits(&self) -> u16 {
        match self.plates.iter().map(|(_, page)| page.layout().bits).max() {
            Some(1) => 1,
            Some(9..) => 16,
            _ => 8,
        }
    }

    /// Hands `work` each band of all the plates at `bits` bits. A band has a multiple of `unit` rows.
    pub fn each_band(
        &self,
        (bits, unit): (u16, u32),
        progress: &mut Progress,
        mut work: impl FnMut(Region, &TintReader) -> Result<()>,
    ) -> Result<()> {
        let format = PixelFormat::new(Channels::Native, if bits == 16 { Depth::U16 } else { Depth::U8 });
        let mut plates = Vec::new();
        for (path, page) in &self.plates {
            let samples = match page.layout().bits == bits {
                true => Samples::Stored(page.reader()),
                false => Samples::Scaled(page.pixels(format).map_err(|error| error.at(path.display()))?.into()),
            };
            plates.push((*path, page, samples));
        }
        let stride = (self.size().0 as usize).saturating_mul(bits.into()).div_ceil(8);
        let mut reader = TintReader { bands: plates.iter().map(|_| Buffer::default()).collect(), plates, stride };
        let tile_rows = self.plates.iter().map(|(_, page)| band_unit(page)).max().unwrap_or(1);
        let band = (stride.saturating_mul(self.plates.len()), tile_rows.checked_next_multiple_of(unit).unwrap_or(unit));
        each_band(self.size(), band, progress, |region| reader.read(region).and_then(|()| work(region, &reader)))
    }

    /// Gives each spot ink its look: as stated, as the plate's own tags or the composite show it, or by its name.
    pub fn find_looks(
        &mut self,
        options: &PlateOptions,
        progress: &mut Progress,
        warnings: &mut Warnings,
    ) -> Result<()> {
        for (ink, (_, page)) in self.inks.iter_mut().zip(&self.plates).filter(|(ink, _)| ink.process_index().is_none())
        {
            let tagged =
                page.directory().get(tags::CMYK_EQUIVALENT).and_then(|value| value.integers::<u8>()?.try_into().ok());
            ink.cmyk = options.look_of(&ink.name).or(tagged).unwrap_or_default();
        }
        let is_unknown = |ink: &Ink| ink.cmyk == [0; 4] && options.look_of(&ink.name).is_none();
        if let Some(composite) = self.composite.clone().filter(|_| self.inks.iter().any(is_unknown)) {
            let mut reader = composite.pixels(PixelFormat::new(Channels::Native, Depth::U8))?;
            for (index, (tint, x, y)) in self.purest_pixels(progress)?.into_iter().enumerate() {
                if tint > 0 && is_unknown(&self.inks[index]) {
                    let mut cmyk = [0; 4];
                    reader.read(Region { x, y, width: 1, height: 1 }, &mut cmyk, 4)?;
                    self.inks[index].cmyk =
                        cmyk.map(|share| (f32::from(share) * 255.0 / f32::from(tint)).round() as u8);
                }
            }
        }
        for (number, ink) in (0..).zip(&mut self.inks).filter(|(_, ink)| is_unknown(ink)) {
            ink.cmyk = Colors::look_by_name(&ink.name).unwrap_or_default();
            if ink.cmyk == [0; 4] {
                let message = format_args!("nothing says what {} looks like, so previews will not show it", ink.name);
                warnings.warn_about("ink-look-unknown", number, message);
            }
        }
        Ok(())
    }

    /// For each ink, its greatest tint where no other ink prints, and the column and row of that.
    fn purest_pixels(&self, progress: &mut Progress) -> Result<Vec<(u8, u32, u32)>> {
        let mut purest = vec![(0, 0, 0); self.inks.len()];
        self.each_band((8, 1), progress, |region, reader| {
            for y in 0..region.height {
                let rows: Vec<&[u8]> = reader.rows(y as usize).collect();
                for (ink, best) in
                    purest.iter_mut().enumerate().filter(|(ink, _)| self.inks[*ink].process_index().is_none())
                {
                    if rows[ink].iter().fold(0, |most, &tint| tint.max(most)) <= best.0 {
                        continue;
                    }
                    for (x, &tint) in rows[ink].iter().enumerate() {
                        if tint > best.0 && rows.iter().filter(|row| row[x] != 0).count() == 1 {
                            *best = (tint, x as u32, region.y + y);
                        }
                    }
                }
            }
            Ok(())
        })?;
        Ok(purest)
    }
}
