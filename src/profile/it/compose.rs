//! A final page, or one image, as rows of pixels at any resolution.

use std::path::Path;

use super::canvas::{Canvas, PIXEL};
use super::final_page::{is_usable_length, resolution_of, size_of};
use super::layer::{Layer, paint_slice};
use super::press::Press;
use super::{Component, FileType, FinalPage, Ink, find_in_folder};
use crate::color::Proof;
use crate::color::separations::to_bytes;
use crate::image::check_buffer;
use crate::limits::{Budget, Buffer};
use crate::{
    CmykProfile, ColorManagement, Error, ErrorKind, OpenOptions, Page, Progress, Reader, Region, Result, Warning,
    Warnings,
};

/// The count is limited because each component keeps a file open and adds a level of recursion to painting.
const MOST_COMPONENTS: usize = 512;
/// The resolution of a lone image that states none, and of a page without components.
const DEFAULT_RESOLUTION: f64 = 72.0;
/// A row may cover any number of lines of its components, so progress is also reported within a row.
const SLICES_BETWEEN_REPORTS: u32 = 256;

/// Opens the file of a component, or gives `None` if there is none.
pub type Resolver<'a> = dyn FnMut(&Component) -> Result<Option<Reader>> + 'a;

/// The bytes of a composed pixel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Output {
    /// A tint of each of [`Composer::inks`]: cyan, magenta, yellow, black, then the spot inks.
    #[default]
    Separations,
    /// Cyan, magenta, yellow and black, with spot inks printed in their equivalents.
    Cmyk,
    /// Red, green and blue for a proof: sRGB, through [`Composer::cmyk_profile`] if there is one.
    Rgb,
}

/// How to compose a page.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ComposeOptions {
    /// Pixels an inch. By default that of the finest component.
    pub resolution: Option<f64>,
    /// Lowers the resolution, if need be, so that neither side has more pixels than this.
    pub max_size: Option<u32>,
    /// What a pixel holds.
    pub output: Output,
    /// Go on without the components that are not found. [`Composer::missing`] lists them.
    pub skip_missing: bool,
}

/// An open image and its place on the page, in inches.
pub(super) struct Placed {
    pub label: String,
    pub page: Page,
    pub position: (f64, f64),
    pub resolution: (f64, f64),
}

/// Composes rectangles of a page. Each pixel is the exact average of the area that it covers.
///
/// It holds a few lines of each component. Bands that follow one another down the page are decoded once.
pub struct Composer {
    /// The bottom layer comes first.
    stack: Vec<Layer>,
    inks: Vec<Ink>,
    size: (u32, u32),
    resolution: (f64, f64),
    output: Output,
    missing: Vec<String>,
    canvas: Canvas,
    separations: Buffer,
    /// [`Self::inks`], with a look for each.
    shown_inks: Vec<Ink>,
    profile: Option<CmykProfile>,
    proof: Option<Proof>,
    warnings: Warnings,
}

impl Composer {
    /// Opens an FP file with the components in its folder, or a lone image of any other type.
    pub fn open(path: impl AsRef<Path>, options: &ComposeOptions) -> Result<Self> {
        let (path, open) = (path.as_ref(), OpenOptions::default());
        let mut find = |component: &Component| find_in_folder(path.parent().unwrap_or(path), &component.name, &open);
        Self::new(&Reader::open_with(path, &open)?, options, &mut find).map_err(|error| error.at(path.display()))
    }

    /// Composes an FP file whose components `resolver` opens, or else the file's first image alone.
    pub fn new(file: &Reader, options: &ComposeOptions, resolver: &mut Resolver) -> Result<Self> {
        Self::managed(file, options, &ColorManagement::default(), resolver)
    }

    /// Does what [`Self::new`] does, with a choice of rendering intent and of the page's profile.
    pub fn managed(
        file: &Reader,
        options: &ComposeOptions,
        management: &ColorManagement,
        resolver: &mut Resolver,
    ) -> Result<Self> {
        let first = file.page(0)?;
        if FileType::of(first.directory()) != Some(FileType::Fp) {
            return Self::of_managed_page(&first, options, management);
        }
        let (pages, budget) = (file.page_count()?, &file.container().budget);
        check_count(pages as usize - 1)?;
        let FinalPage { size, components, .. } = FinalPage::read(file)?;
        let (mut placed, mut missing, mut warnings) = (Vec::new(), Vec::new(), Warnings::default());
        // A broken chain of directories may have cost components, and an unreadable tag the place of one.
        warnings.absorb(file.chain_repairs());
        for page in file.pages() {
            warnings.absorb(page?.repairs().iter().cloned());
        }
        if file.directory_offset(pages)?.is_some() {
            warnings.warn("it-no-component", "a directory of the final page describes no image, so it places nothing");
        }
        for component in &components {
            let label = label_of(&component.name);
            match open_component(component, resolver, budget, &mut warnings).map_err(|error| error.at(&label))? {
                Some(page) => {
                    let resolution = resolution_of(page.directory()).unwrap_or(component.resolution);
                    placed.push(Placed { label, page, position: component.position, resolution });
                }
                None if options.skip_missing => missing.push(component.name.clone()),
                None => {
                    return Err(std::io::Error::new(std::io::ErrorKind::NotFound, format!("{label} is missing")).into());
                }
            }
        }
        // The size of the result does not depend on which components are there.
        let stated = components.iter().map(|Component { resolution: (across, down), .. }| across.max(*down));
        let finest = stated.reduce(f64::max).unwrap_or(DEFAULT_RESOLUTION);
        let mut composer = Self::stack(size, finest, placed, options, (Some(&first), management), budget)?;
        warnings.absorb(composer.warnings.take());
        Ok(Self { missing, warnings, ..composer })
    }

    /// Composes one image on bare paper: the quick way to reduce line work.
    pub fn of_page(page: &Page, options: &ComposeOptions) -> Result<Self> {
        Self::of_managed_page(page, options, &ColorManagement::default())
    }

    pub(crate) fn of_managed_page(page: &Page, options: &ComposeOptions, management: &ColorManagement) -> Result<Self> {
        let resolution = resolution_of(page.directory()).unwrap_or((DEFAULT_RESOLUTION, DEFAULT_RESOLUTION));
        let placed = Placed { label: "the image".into(), page: page.clone(), position: (0.0, 0.0), resolution };
        let finest = resolution.0.max(resolution.1);
        Self::stack(
            size_of(page, resolution),
            finest,
            vec![placed],
            options,
            (None, management),
            &page.container().budget,
        )
    }

    pub(super) fn stack(
        inches: (f64, f64),
        finest: f64,
        mut placed: Vec<Placed>,
        options: &ComposeOptions,
        (final_page, management): (Option<&Page>, &ColorManagement),
        budget: &Budget,
    ) -> Result<Self> {
        check_count(placed.len())?;
        let (size, resolution) = fit(inches, options.resolution.unwrap_or(finest), options.max_size)?;
        placed.sort_by_key(|placed| stacking_rank(FileType::of(placed.page.directory())));
        let (mut inks, mut warnings) = (Ink::process(), Warnings::default());
        let press = Press::of(final_page, &placed, options.output, management, &mut warnings);
        let layer = |Placed { label, page, position: (x, y), resolution: own }| {
            let (width, height) = size_of(&page, own);
            let place = [(x * resolution.0, width * resolution.0), (y * resolution.1, height * resolution.1)];
            Layer::new(label.clone(), &page, place, &mut inks, &press).map_err(|error| error.at(label))
        };
        let stack = placed.into_iter().map(layer).collect::<Result<_>>()?;
        if options.output != Output::Separations {
            Ink::warn_of_guesses(&inks, &mut warnings);
        }
        let proofed = press.profile.as_ref().filter(|_| options.output == Output::Rgb);
        Ok(Self {
            stack,
            proof: proofed.map(|profile| Proof::new(profile, management, budget)).transpose()?,
            profile: press.profile,
            shown_inks: inks.iter().map(Ink::shown).collect(),
            canvas: Canvas::new(size.0, inks.len(), budget)?,
            separations: budget.zeroed((size.0 as usize).saturating_mul(inks.len()), "a row of the page")?,
            inks,
            size,
            resolution,
            output: options.output,
            missing: Vec::new(),
            warnings,
        })
    }

    /// Pixels across.
    pub fn width(&self) -> u32 {
        self.size.0
    }

    /// Pixels down.
    pub fn height(&self) -> u32 {
        self.size.1
    }

    /// All of the page.
    pub fn whole(&self) -> Region {
        Region { x: 0, y: 0, width: self.width(), height: self.height() }
    }

    /// Pixels an inch, across and down.
    pub fn resolution(&self) -> (f64, f64) {
        self.resolution
    }

    /// The four process inks, then each spot ink of the components.
    pub fn inks(&self) -> &[Ink] {
        &self.inks
    }

    /// The printing condition that the process inks are for: the final page's ICC profile, or else a component's.
    pub fn cmyk_profile(&self) -> Option<&CmykProfile> {
        self.profile.as_ref()
    }

    /// The bytes of a composed pixel.
    pub fn channels(&self) -> u16 {
        match self.output {
            Output::Separations => self.inks.len() as u16,
            Output::Cmyk => 4,
            Output::Rgb => 3,
        }
    }

    /// The bytes of `width` composed pixels.
    pub fn row_bytes(&self, width: u32) -> usize {
        usize::from(self.channels()).saturating_mul(width as usize)
    }

    /// The names of the components that were left out.
    pub fn missing(&self) -> &[String] {
        &self.missing
    }

    /// The repairs that the components needed since this was last asked.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        self.warnings.absorb(self.stack.iter_mut().flat_map(Layer::take_repairs));
        self.warnings.take()
    }

    /// Composes `region` into rows that start `stride` bytes apart. Bytes between the rows are left alone.
    pub fn read(&mut self, region: Region, out: &mut [u8], stride: usize) -> Result<()> {
        self.read_with_progress(region, out, stride, &mut |_| true)
    }

    /// [`Self::read`], reporting to a callback that can cancel.
    pub fn read_with_progress(
        &mut self,
        region: Region,
        out: &mut [u8],
        stride: usize,
        progress: &mut Progress,
    ) -> Result<()> {
        region.check_within(self.width(), self.height())?;
        let row_bytes = self.row_bytes(region.width);
        check_buffer(out.len(), stride, row_bytes, region.height)?;
        let columns = i64::from(region.x) * PIXEL..i64::from(region.x + region.width) * PIXEL;
        let mut unchanged_since = None;
        for row in (0..region.height).filter(|_| region.width > 0) {
            let (start, top) = (row as usize * stride, i64::from(region.y + row) * PIXEL);
            let mut report = |part: f64| progress((f64::from(row) + part) / f64::from(region.height));
            if self.paint_row(&columns, top, &mut unchanged_since, &mut report).inspect_err(|_| self.canvas.reset())? {
                self.finish_row(&mut out[start..][..row_bytes]);
            } else {
                out.copy_within(start - stride..start - stride + row_bytes, start);
            }
            if !report(1.0) && row + 1 < region.height {
                return Err(cancelled());
            }
        }
        Ok(())
    }

    /// Paints the row at `top` as horizontal slices, and starts a new slice wherever a layer's line changes.
    ///
    /// Returns `false`, with nothing painted, if the row equals the one above it.
    fn paint_row(
        &mut self,
        columns: &std::ops::Range<i64>,
        top: i64,
        unchanged_since: &mut Option<i64>,
        progress: &mut Progress,
    ) -> Result<bool> {
        let Self { stack, canvas, inks, .. } = self;
        let (since, bottom) = (unchanged_since.get_or_insert(top), top + PIXEL);
        let (mut y, mut painted, mut slices) = (top, top, 0);
        while y < bottom {
            slices += 1;
            if slices % SLICES_BETWEEN_REPORTS == 0 && !progress((y - top) as f64 / PIXEL as f64) {
                return Err(cancelled());
            }
            let next = stack.iter_mut().try_fold(bottom, |next, layer| layer.fetch(y).map(|until| until.min(next)))?;
            if stack.iter().any(Layer::is_changing) {
                if y > painted {
                    paint_slice(stack, columns.clone(), y - painted, inks.len(), canvas);
                }
                stack.iter_mut().for_each(Layer::advance);
                (painted, *since) = (y, y);
            }
            y = next;
        }
        let is_new = *since > top - PIXEL;
        if is_new {
            paint_slice(stack, columns.clone(), bottom - painted, inks.len(), canvas);
        }
        Ok(is_new)
    }

    fn finish_row(&mut self, row: &mut [u8]) {
        let (channels, inks) = (usize::from(self.channels()), &self.shown_inks);
        if channels == inks.len() {
            return self.canvas.take_row(row);
        }
        let separations = &mut self.separations[..row.len() / channels * inks.len()];
        self.canvas.take_row(separations);
        let pixels = row.len() / channels;
        for x in (0..pixels).filter(|_| inks.len() > 4) {
            let mixed = to_bytes(Ink::overprint(inks, &separations[x * inks.len()..]));
            separations[4 * x..][..4].copy_from_slice(&mixed);
        }
        let cmyk = &separations.as_chunks::<4>().0[..pixels];
        match &self.proof {
            Some(proof) => proof.convert(cmyk, row),
            None if self.output == Output::Cmyk => row.copy_from_slice(cmyk.as_flattened()),
            None => {
                for (pixel, &[cyan, magenta, yellow, black]) in row.as_chunks_mut().0.iter_mut().zip(cmyk) {
                    *pixel =
                        [cyan, magenta, yellow].map(|ink| ((u32::from(!ink) * u32::from(!black) + 127) / 255) as u8);
                }
            }
        }
    }
}

pub(super) fn label_of(name: &str) -> String {
    format!("the component {name:?}")
}

fn cancelled() -> Error {
    Error::new(ErrorKind::Cancelled, "composing was cancelled")
}

fn check_count(components: usize) -> Result<()> {
    match components {
        ..=MOST_COMPONENTS => Ok(()),
        _ => Err(Error::limit(format!("the page has {components} components, over {MOST_COMPONENTS}"))),
    }
}

fn open_component(
    component: &Component,
    resolver: &mut Resolver,
    budget: &Budget,
    warnings: &mut Warnings,
) -> Result<Option<Page>> {
    let Some(file) = resolver(component)? else { return Ok(None) };
    let mut page = file.page(0)?;
    // The components share the page's budget. Otherwise each of them could use the whole memory limit.
    if file.container().budget.limits() == budget.limits() {
        let mut container = file.container().clone();
        container.budget = budget.clone();
        page = Page::load(&container, file.workers(), page.stored().clone())?;
    }
    let (file_type, layout) = (FileType::of(page.directory()), page.layout());
    if file_type == Some(FileType::Fp) {
        return Err(Error::format("it is a final page itself"));
    }
    if (file_type, layout.width, layout.height) != (component.file_type, component.width, component.height) {
        let label = label_of(&component.name);
        warnings
            .warn("it-component-differs", format_args!("{label} has another type or size than the final page says"));
    }
    warnings.absorb(page.repairs().iter().cloned());
    Ok(Some(page))
}

/// A type's place in the stack, from the bottom. Line work is on top, with transparent windows for the pictures.
fn stacking_rank(file_type: Option<FileType>) -> Option<usize> {
    use FileType::*;
    [Ct, Mp, Sd, Bp, Bl, Hc, Lw].iter().position(|&ranked| Some(ranked) == file_type)
}

/// A page's size in pixels, and its resolution.
fn fit(inches: (f64, f64), resolution: f64, max_size: Option<u32>) -> Result<((u32, u32), (f64, f64))> {
    if !is_usable_length(resolution) || max_size == Some(0) {
        return Err(Error::usage("the resolution and the largest size must be above 0"));
    }
    let most = max_size.map_or(f64::INFINITY, |pixels| f64::from(pixels) / inches.0.max(inches.1));
    let [width, height] = [inches.0, inches.1].map(|side| (side * resolution.min(most)).round().max(1.0));
    if width.max(height) > f64::from(u32::MAX) {
        return Err(Error::limit(format!("a page of {width} by {height} pixels is too large")));
    }
    // A reduced page is scaled to fill its pixels exactly. A requested resolution is kept, so that the pixels stay
    // aligned with those of the components.
    let resolution = if most < resolution { (width / inches.0, height / inches.1) } else { (resolution, resolution) };
    Ok(((width as u32, height as u32), resolution))
}
