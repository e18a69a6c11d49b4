//! What an FP file says: the page's size, and which files lie where on it.

use super::FileType;
use crate::tags;
use crate::{Directory, Error, Page, Reader, Result};

/// Names are cut to this many bytes, because any number of components may share one long value and each gets a copy.
const LONGEST_NAME: usize = 1024;

/// The contents of an FP file, apart from its preview, which is its page 0.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FinalPage {
    /// The name that the file was made with.
    pub name: String,
    /// Width and height in inches.
    pub size: (f64, f64),
    /// In the file's order: component `n` is described by its page `n + 1`.
    pub components: Vec<Component>,
}

/// One image of a final page, as the FP file describes it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Component {
    /// The name of its file. It comes from the FP file, so it may be anything.
    pub name: String,
    /// Its type, if its tags indicate one.
    pub file_type: Option<FileType>,
    /// Pixels across.
    pub width: u32,
    /// Pixels down.
    pub height: u32,
    /// Pixels an inch, across and down.
    pub resolution: (f64, f64),
    /// Inches from the page's top left corner to its own, across and down.
    pub position: (f64, f64),
}

pub(super) fn units_per_inch(directory: &Directory) -> f64 {
    if directory.integer(tags::RESOLUTION_UNIT) == Some(3) { 2.54 } else { 1.0 }
}

/// Pixels an inch along the stored rows and columns. One that is missing is taken to equal the other.
pub(crate) fn resolution_of(directory: &Directory) -> Option<(f64, f64)> {
    let [across, down] = [tags::X_RESOLUTION, tags::Y_RESOLUTION].map(|tag| {
        directory.real(tag).map(|real| real * units_per_inch(directory)).filter(|&real| is_usable_length(real))
    });
    across.or(down).zip(down.or(across))
}

/// Whether a size or a resolution is positive, and far enough from 0 and infinity to compute with.
pub(super) fn is_usable_length(real: f64) -> bool {
    (1e-10..1e10).contains(&real)
}

/// The width and height of an image in inches, once it is upright.
pub(super) fn size_of(page: &Page, resolution: (f64, f64)) -> (f64, f64) {
    let size = (f64::from(page.layout().width) / resolution.0, f64::from(page.layout().height) / resolution.1);
    if matches!(page.directory().integer(tags::ORIENTATION), Some(5..=8)) { (size.1, size.0) } else { size }
}

fn name_of(directory: &Directory) -> String {
    let name = directory.text(tags::IMAGE_DESCRIPTION).unwrap_or_default();
    String::from_utf8_lossy(&name[..name.len().min(LONGEST_NAME)]).into_owned()
}

impl FinalPage {
    /// Reads an FP file. No component's file is opened.
    pub fn read(file: &Reader) -> Result<Self> {
        let first = file.page(0)?;
        if FileType::of(first.directory()) != Some(FileType::Fp) {
            return Err(Error::usage("the file is not a TIFF/IT final page: bit 3 of NewSubfileType (254) is not set"));
        }
        let unsized_page = || Error::format("the final page has no size, because its resolution is missing or 0");
        let resolution = resolution_of(first.directory()).ok_or_else(unsized_page)?;
        let components = file.pages().skip(1).map(|page| Ok(Component::of(&page?, resolution)));
        Ok(Self {
            name: name_of(first.directory()),
            size: size_of(&first, resolution),
            components: components.collect::<Result<_>>()?,
        })
    }
}

impl Component {
    fn of(page: &Page, page_resolution: (f64, f64)) -> Self {
        let directory = page.directory();
        let inches =
            |tag| directory.real(tag).filter(|real| real.is_finite()).unwrap_or(0.0) / units_per_inch(directory);
        Self {
            name: name_of(directory),
            file_type: FileType::of(directory),
            width: page.layout().width,
            height: page.layout().height,
            resolution: resolution_of(directory).unwrap_or(page_resolution),
            position: (inches(tags::X_POSITION), inches(tags::Y_POSITION)),
        }
    }
}
