//! Writes the FP file of a page set.

use super::compose::{Placed, label_of};
use super::final_page::{is_usable_length, resolution_of, units_per_inch};
use super::identify::FINAL_PAGE;
use super::{ComposeOptions, Composer, FileType, ImageSpec, Level, Output};
use crate::codec::it::RunCode;
use crate::limits::Budget;
use crate::tags::*;
use crate::{Directory, Error, Page, Rational, Result, Value, Writer};

/// The preview has this many pixels an inch, unless that would make a side longer than [`LONGEST_PREVIEW_SIDE`].
const PREVIEW_RESOLUTION: f64 = 36.0;
const LONGEST_PREVIEW_SIDE: f64 = 1024.0;

/// The tags of a component that its directory in the FP file repeats, beside those that TIFF/IT adds.
const REPEATED: [u16; 16] = [
    IMAGE_WIDTH,
    IMAGE_LENGTH,
    BITS_PER_SAMPLE,
    COMPRESSION,
    PHOTOMETRIC_INTERPRETATION,
    ORIENTATION,
    SAMPLES_PER_PIXEL,
    X_RESOLUTION,
    Y_RESOLUTION,
    PLANAR_CONFIGURATION,
    RESOLUTION_UNIT,
    INK_SET,
    INK_NAMES,
    NUMBER_OF_INKS,
    DOT_RANGE,
    YCBCR_SUBSAMPLING,
];

/// A finished image, and where a final page puts it.
#[derive(Clone, Copy, Debug)]
pub struct Placement<'a> {
    /// The name of its file, which must lie beside the FP file.
    pub name: &'a str,
    /// The first page of that file.
    pub page: &'a Page,
    /// Inches from the page's top left corner to its own, across and down.
    pub position: (f64, f64),
}

/// Fills an empty file with a final page of `size` inches: a preview composed from the components, and their places.
///
/// `name` is the FP file's own. Its level follows from the components: P1 and P2 take at most one of each type.
/// Components that cannot be decoded, such as BL, are placed but left out of the preview.
pub fn write_final_page(writer: &mut Writer, name: &str, size: (f64, f64), components: &[Placement]) -> Result<()> {
    if writer.reader().directory_offset(0)?.is_some() {
        return Err(Error::usage("a final page must be the first directory of its file"));
    } else if !is_usable_length(size.0) || !is_usable_length(size.1) {
        return Err(Error::usage(format!("a page of {} by {} inches is out of range", size.0, size.1)));
    }
    check_name(name).map_err(|error| error.at(format_args!("the final page {name:?}")))?;
    let (mut directories, mut placed) = (Vec::new(), Vec::new());
    for &Placement { name, page, position } in components {
        let label = label_of(name);
        let (directory, resolution) = describe(name, page, position).map_err(|error| error.at(&label))?;
        directories.push(directory);
        if !FileType::has_runs(page.directory()) || RunCode::of(&page.coding().setup).is_ok() {
            placed.push(Placed { label, page: page.clone(), position, resolution });
        }
    }
    write_preview(writer, name, size, placed)?;
    directories.into_iter().try_for_each(|directory| writer.add_page(directory))
}

fn check_name(name: &str) -> Result<()> {
    if name.trim().is_empty() || name.contains(['/', '\\', '\0']) {
        return Err(Error::usage("its name must be that of a file, without a folder"));
    }
    Ok(())
}

/// A component's directory, and its resolution.
fn describe(name: &str, page: &Page, position: (f64, f64)) -> Result<(Directory, (f64, f64))> {
    check_name(name)?;
    let own = page.directory();
    let resolution = resolution_of(own).ok_or_else(|| Error::usage("it has no resolution"))?;
    if FileType::of(own).is_none_or(|file_type| file_type == FileType::Fp) {
        return Err(Error::usage("it is not a CT, LW, HC, MP, BP, BL or SD image"));
    }
    let mut directory = Directory::new();
    for (tag, value) in own.iter().filter(|(tag, _)| REPEATED.contains(tag) || (SITE..=CMYK_EQUIVALENT).contains(tag)) {
        directory.set(tag, value.clone());
    }
    for (tag, inches) in [(X_POSITION, position.0), (Y_POSITION, position.1)] {
        let units = Rational::approximate(inches * units_per_inch(own));
        directory
            .set(tag, units.ok_or_else(|| Error::usage(format!("a position of {inches} inches is out of range")))?);
    }
    directory
        .set(NEW_SUBFILE_TYPE, 0u32)
        .set(IMAGE_DESCRIPTION, name)
        .set(ROWS_PER_STRIP, Value::short_or_long(page.layout().height))
        .set(STRIP_OFFSETS, 0u32)
        .set(STRIP_BYTE_COUNTS, 0u32);
    Ok((directory, resolution))
}

fn write_preview(writer: &mut Writer, name: &str, size: (f64, f64), placed: Vec<Placed>) -> Result<()> {
    let longest = (size.0.max(size.1) * PREVIEW_RESOLUTION).clamp(1.0, LONGEST_PREVIEW_SIDE);
    // Fitting makes the pixels cover the page exactly, and readers take its size from them.
    let options = ComposeOptions { max_size: Some(longest.round() as u32), output: Output::Cmyk, ..Default::default() };
    let finer = 2.0 * longest / size.0.max(size.1);
    let mut composer = Composer::stack(size, finer, placed, &options, (None, &Default::default()), &Budget::default())?;
    let stride = composer.row_bytes(composer.width());
    let mut pixels = vec![0; stride * composer.height() as usize];
    composer.read(composer.whole(), &mut pixels, stride)?;

    let mut spec = ImageSpec::new(FileType::Ct, Level::P1, composer.width(), composer.height(), PREVIEW_RESOLUTION);
    spec.resolution = composer.resolution();
    let mut directory = spec.directory()?;
    directory.set(NEW_SUBFILE_TYPE, FINAL_PAGE).set(IMAGE_DESCRIPTION, name);
    writer.write_page(directory, &Default::default(), &pixels)
}
