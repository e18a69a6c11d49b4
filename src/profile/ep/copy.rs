//! Turning a frame of any file into one of TIFF/EP.

use super::placement::{self, retain, tags_of, transfer};
use super::plan::{FramePlan, LARGEST_THUMBNAIL};
use super::{Camera, Frame, FrameWriter, Options, conformance, reader};
use crate::container::Container;
use crate::image::opaque;
use crate::tags::{self, Family, Photometric};
use crate::{ByteOrder, Channels, Depth, Directory, Error, ErrorKind, Page, PixelFormat, Progress, Region, Result};
use crate::{Warning, Warnings, Writer};

const BAND_ROWS: u32 = 64;

/// Adds a frame of any TIFF file as one of TIFF/EP, with a new thumbnail.
///
/// Mandatory camera data that it lacks becomes "unknown". A tag that TIFF/EP does not allow is left out, with the
/// warning `ep-tag-left-out`. A palette becomes RGB and white-is-zero becomes gray; other colours and alpha are refused.
/// Previews and masks are left out, with the warning `not-copied`.
pub fn copy_frame(
    file: &mut Writer,
    frame: &Frame,
    options: &Options,
    progress: &mut Progress,
) -> Result<Vec<Warning>> {
    let (mut warnings, order) = (Warnings::default(), file.reader().byte_order());
    let (main, layout) = (&frame.main, frame.main.layout());
    reader::warn_if_newer(frame.camera.version, &mut warnings);
    warn_of_losses(frame, &mut warnings);
    let image = image_tags(frame, options, order, &mut warnings)?;
    let mut target = FrameWriter::new(file, &image, &allowed_camera(frame, order, &mut warnings)?, options)?;

    let mut converted = conversion(main).map(|format| main.pixels(format)).transpose()?;
    let (mut stored, stride) = (main.reader(), target.layout().row_bytes(layout.width));
    let size = stride.saturating_mul(BAND_ROWS.min(layout.height) as usize);
    let mut band = main.container().budget.zeroed::<u8>(size, "a band of rows")?;
    for y in (0..layout.height).step_by(BAND_ROWS as usize) {
        let rows = Region { x: 0, y, width: layout.width, height: BAND_ROWS.min(layout.height - y) };
        match &mut converted {
            Some(pixels) => pixels.read(rows, &mut band, stride)?,
            None => stored.read(rows, &mut band, stride)?,
        }
        target.write_rows(&band, stride, rows.height)?;
        let done = y + rows.height;
        if !progress(f64::from(done) / f64::from(layout.height)) && done < layout.height {
            return Err(Error::new(ErrorKind::Cancelled, "copying was cancelled"));
        }
    }
    target.finish(file)?;
    let decoding = converted.map_or_else(|| stored.take_repairs(), |mut pixels| pixels.take_repairs());
    let warnings = [main.repairs(), &decoding, warnings.as_slice()].concat();
    file.container().diagnostics.note(&warnings);
    Ok(warnings)
}

/// Warns of the images that are left out. The old thumbnail is no loss if it is small, since a new one replaces it.
fn warn_of_losses(frame: &Frame, warnings: &mut Warnings) {
    let is_small = |page: &Page| page.layout().width.max(page.layout().height) <= LARGEST_THUMBNAIL;
    let is_more = frame.thumbnail.as_ref().is_some_and(|page| !reader::is_reduced(page) || !is_small(page));
    let count = frame.other_images + usize::from(is_more);
    if count > 0 {
        // A name is reported once for each tag. Naming SubIFDs keeps this apart from other `not-copied` warnings.
        warnings.warn_about(
            "not-copied",
            tags::SUB_IFDS,
            format_args!("previews, masks or other images left out: {count}"),
        );
    }
    // The camera data lies in the thumbnail's directory.
    let repairs = frame.thumbnail.iter().flat_map(Page::repairs);
    warnings.absorb(repairs.filter(|repair| repair.name() == "unreadable-tag").cloned());
}

/// The format to decode to, if the samples cannot be copied as they are.
fn conversion(main: &Page) -> Option<PixelFormat> {
    let layout = main.layout();
    let is_ycbcr = main.directory().integer(tags::PHOTOMETRIC_INTERPRETATION) == Some(Photometric::YCBCR.0);
    let channels = match (layout.photometric, layout.samples) {
        _ if layout.bits > 16 || layout.format != tags::SampleFormat::UNSIGNED => return None,
        (Photometric::PALETTE, 1) => Channels::Rgb,
        (Photometric::MIN_IS_WHITE, 1) => Channels::Gray,
        // JPEG gives RGB by its own formula, where the tags may have another.
        (Photometric::RGB, 3) if is_ycbcr => Channels::Rgb,
        _ => return None,
    };
    Some(PixelFormat::new(channels, if layout.bits > 8 { Depth::U16 } else { Depth::U8 }))
}

fn allowed_camera(frame: &Frame, order: ByteOrder, warnings: &mut Warnings) -> Result<Camera> {
    let mut camera = Camera { version: None, ..frame.camera.clone() };
    // Clause 4.5 forbids the tags of colorimetry, and has the profile say the same.
    if !frame.main.directory().contains(tags::ICC_PROFILE) && frame.main.layout().photometric != Photometric::CFA {
        camera.icc_profile = frame.main.equivalent_profile(warnings);
    }
    adapt(&mut camera.other, Family::Image, frame.main.container(), order, warnings)?;
    let mut directory = camera.to_directory(order)?;
    leave_out_forbidden(&mut directory, warnings, |tags, from| {
        conformance::check_change(order, |to| tags.iter().for_each(|&tag| transfer(tag, from, to)))
    })?;
    let (mut camera, _) = Camera::from_directory(&directory, order);
    camera.fill_unknown();
    Ok(camera)
}

/// The main image's tags that stay valid in the copy: those that describe its samples, and any private ones.
fn image_tags(frame: &Frame, options: &Options, order: ByteOrder, warnings: &mut Warnings) -> Result<Directory> {
    use tags::*;
    let (main, layout) = (&frame.main, frame.main.layout());
    let mut image = reader::with_children(main, warnings)?;
    retain(&mut image, |tag| {
        (placement::describes_image(tag) || frame.own_tags.contains(&tag)) && !placement::describes_storage(tag)
    });
    adapt(&mut image, Family::Image, main.container(), order, warnings)?;
    if let Some(format) = conversion(main) {
        let (samples, photometric) =
            if format.channels == Channels::Rgb { (3, Photometric::RGB) } else { (1, Photometric::MIN_IS_BLACK) };
        let bits = 8 * format.depth.bytes() as u16;
        let shape = Directory::for_image(layout.width, layout.height, samples, bits, photometric);
        tags_of(&shape).into_iter().for_each(|tag| transfer(tag, &shape, &mut image));
        retain(&mut image, |tag| !matches!(tag, COLOR_MAP | MIN_SAMPLE_VALUE | MAX_SAMPLE_VALUE | GRAY_RESPONSE_CURVE));
    }
    if layout.photometric != Photometric::YCBCR {
        retain(&mut image, |tag| !matches!(tag, YCBCR_COEFFICIENTS | REFERENCE_BLACK_WHITE));
    }

    // Without one of these the samples would mean something else.
    let is_essential = |tag| {
        matches!(tag, IMAGE_WIDTH..=PHOTOMETRIC_INTERPRETATION | SAMPLES_PER_PIXEL | SAMPLE_FORMAT | IMAGE_DEPTH)
            || matches!(tag, YCBCR_COEFFICIENTS | REFERENCE_BLACK_WHITE | CFA_REPEAT_PATTERN_DIM | CFA_PATTERN)
    };
    let mut rest = image.clone();
    retain(&mut rest, |tag| !is_essential(tag));
    retain(&mut image, is_essential);
    let joined = |tags: &[u16], from: &Directory| {
        let mut joined = image.clone();
        tags.iter().for_each(|&tag| transfer(tag, from, &mut joined));
        joined
    };
    leave_out_forbidden(&mut rest, warnings, |tags, from| {
        conformance::check_image(&FramePlan::new(&joined(tags, from), options)?.directory, order)
    })?;
    Ok(joined(&tags_of(&rest), &rest))
}

/// Fits untyped values that depend on their file, such as Exif's UserComment, to a file of byte order `order`.
fn adapt(
    directory: &mut Directory,
    family: Family,
    from: &Container,
    order: ByteOrder,
    warnings: &mut Warnings,
) -> Result<()> {
    opaque::adapt(directory, family, from, from.format.order != order, warnings)?;
    for exif in directory.children_mut(tags::EXIF_IFD) {
        adapt(exif, Family::Exif, from, order, warnings)?;
    }
    Ok(())
}

/// Finds by bisection each tag that `check` refuses, and removes it.
///
/// A refused Orientation is an error instead, because the picture would change without it.
fn leave_out_forbidden(
    directory: &mut Directory,
    warnings: &mut Warnings,
    check: impl Fn(&[u16], &Directory) -> Result<()>,
) -> Result<()> {
    // The empty group is checked first, so that a fault which no tag causes is not blamed on one.
    let mut suspects = vec![tags_of(directory), Vec::new()];
    while let Some(mut group) = suspects.pop() {
        match (check(&group, directory), &group[..]) {
            (Ok(()), _) => {}
            (Err(error), [] | [tags::ORIENTATION]) => return Err(error),
            (Err(error), _) if error.kind() != ErrorKind::Usage => return Err(error),
            (Err(error), &[tag]) => {
                let label = tags::label(Family::Image, tag);
                warnings.warn_about("ep-tag-left-out", tag, format_args!("{label} is left out: {error}"));
                directory.remove(tag);
            }
            (Err(_), _) => suspects.extend([group.split_off(group.len() / 2), group]),
        }
    }
    Ok(())
}
