//! Turning a frame of any file into one of TIFF/EP.

use super::{Frame, FrameWriter, Options, conformance, placement, reader};
use crate::tags::{self, Family, Photometric};
use crate::{
    ByteOrder, Channels, Depth, Directory, Error, ErrorKind, PixelFormat, Progress, Region, Result, Warning, Warnings,
    Writer,
};

const BAND_ROWS: u32 = 64;

/// Adds a frame of any TIFF file as one of TIFF/EP, with a new thumbnail.
///
/// Mandatory camera data that it lacks becomes "unknown". A tag that TIFF/EP does not allow is left out, with the
/// warning `ep-tag-left-out`. A palette becomes RGB and white-is-zero becomes gray; other colours and alpha are refused.
pub fn copy_frame(
    file: &mut Writer,
    frame: &Frame,
    options: &Options,
    progress: &mut Progress,
) -> Result<Vec<Warning>> {
    let (mut warnings, order) = (Warnings::default(), file.reader().byte_order());
    let (main, layout) = (&frame.main, frame.main.layout());
    reader::warn_if_newer(frame.camera.version, &mut warnings);
    let mut camera = frame.camera.clone();
    camera.fill_unknown();
    let mut camera_tags = camera.to_directory(order)?;
    camera_tags.remove(tags::TIFF_EP_STANDARD_ID);
    leave_out_forbidden(&mut camera_tags, order, &mut warnings)?;
    let mut image = image_tags(frame, order, &mut warnings)?;
    let (mut camera, _) = super::Camera::from_directory(&camera_tags, order);
    camera.fill_unknown();
    if camera.other.children(tags::EXIF_IFD).iter().any(|exif| exif.contains(tags::exif::MAKER_NOTE)) {
        warnings.warn("ep-maker-note-moved", "MakerNote (37500) is copied as it is, so offsets in it may be untrue");
    }

    let depth = if layout.bits > 8 { Depth::U16 } else { Depth::U8 };
    let converted = match (layout.photometric, layout.samples) {
        (Photometric::PALETTE, 1) => Some((Channels::Rgb, Photometric::RGB)),
        (Photometric::MIN_IS_WHITE, 1) if layout.bits <= 16 => Some((Channels::Gray, Photometric::MIN_IS_BLACK)),
        // JPEG gives RGB by its own formula, where the tags may have another.
        (Photometric::RGB, 3)
            if main.directory().integer(tags::PHOTOMETRIC_INTERPRETATION) != Some(layout.photometric.0) =>
        {
            Some((Channels::Rgb, Photometric::RGB))
        }
        _ => None,
    };
    let mut pixels = converted.map(|(channels, _)| main.pixels(PixelFormat::new(channels, depth))).transpose()?;
    if let Some(((_, photometric), pixels)) = converted.zip(pixels.as_ref()) {
        let bits = 8 * depth.bytes() as u16;
        let shape = Directory::for_image(layout.width, layout.height, pixels.channels(), bits, photometric);
        placement::tags_of(&shape).into_iter().for_each(|tag| placement::transfer(tag, &shape, &mut image));
        placement::retain(&mut image, |tag| {
            !matches!(tag, tags::COLOR_MAP | tags::MIN_SAMPLE_VALUE | tags::MAX_SAMPLE_VALUE)
        });
    }
    if layout.photometric != Photometric::YCBCR {
        placement::retain(&mut image, |tag| !matches!(tag, tags::YCBCR_COEFFICIENTS | tags::REFERENCE_BLACK_WHITE));
    }

    let mut target = FrameWriter::new(file, &image, &camera, options)?;
    let (mut stored, stride) = (main.reader(), target.layout().row_bytes(layout.width));
    let size = stride.saturating_mul(BAND_ROWS.min(layout.height) as usize);
    let mut band = main.container().budget.zeroed::<u8>(size, "a band of rows")?;
    for y in (0..layout.height).step_by(BAND_ROWS as usize) {
        let rows = Region { x: 0, y, width: layout.width, height: BAND_ROWS.min(layout.height - y) };
        match &mut pixels {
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
    let decoding = pixels.map_or_else(|| stored.take_warnings(), |mut pixels| pixels.take_warnings());
    Ok([main.warnings(), &decoding, warnings.as_slice()].concat())
}

/// The main image's tags that still hold, and that the camera data does not have.
fn image_tags(frame: &Frame, order: ByteOrder, warnings: &mut Warnings) -> Result<Directory> {
    let mut image = reader::with_children(&frame.main, warnings)?;
    let mut own = image.clone();
    placement::retain(&mut image, |tag| placement::describes_image(tag) && !placement::describes_storage(tag));
    placement::retain(&mut own, |tag| frame.own_tags.contains(&tag) && !placement::describes_image(tag));
    leave_out_forbidden(&mut own, order, warnings)?;
    placement::tags_of(&own).into_iter().for_each(|tag| placement::transfer(tag, &own, &mut image));
    Ok(image)
}

/// Removes each tag that the checker faults. An orientation is not among them: the picture would change without it.
fn leave_out_forbidden(directory: &mut Directory, order: ByteOrder, warnings: &mut Warnings) -> Result<()> {
    let judge = |tags: &[u16], from: &Directory| {
        conformance::check_change(order, |to| tags.iter().for_each(|&tag| placement::transfer(tag, from, to)))
    };
    let mut suspects = vec![placement::tags_of(directory)];
    while let Some(mut group) = suspects.pop() {
        match (judge(&group, directory), &group[..]) {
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
