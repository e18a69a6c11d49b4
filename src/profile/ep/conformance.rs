//! Refusing tags that TIFF/EP does not allow, before anything is written.
//!
//! The tags are put on a tiny frame in memory and given to the checker, so that writer and checker cannot disagree.

use super::placement::{self, set_if_missing};
use super::{Camera, VERSION, plan};
use crate::io::Memory;
use crate::profile::check::{Profile, Severity, check_tags};
use crate::tags::{self, DefaultValue, Family, Photometric, gps};
use crate::{ByteOrder, Directory, Error, Result, WriteOptions, Writer};

/// The side of the stand-in image, which any subsampling divides.
const SIDE: u32 = 4;

/// The camera tags of a new frame, with nothing left to a default.
pub(super) fn camera_tags(camera: &Camera, order: ByteOrder) -> Result<Directory> {
    let mut directory = camera.to_directory(order)?;
    directory.set(tags::TIFF_EP_STANDARD_ID, VERSION);
    set_if_missing(&mut directory, tags::SENSING_METHOD, super::SensingMethod::UNDEFINED.0);
    complete_gps(&mut directory)?;
    Ok(directory)
}

/// Adds the GPS version and the unit of each quantity, where they are missing.
pub(super) fn complete_gps(camera: &mut Directory) -> Result<()> {
    use gps::*;
    for directory in camera.children_mut(tags::GPS_IFD) {
        set_if_missing(directory, VERSION_ID, [2u8, 0, 0, 0]);
        raise_gps_version(directory);
        let here = [LATITUDE, LONGITUDE, ALTITUDE, SPEED, TRACK, IMG_DIRECTION];
        for quantity in here.into_iter().chain([DEST_LATITUDE, DEST_LONGITUDE, DEST_BEARING, DEST_DISTANCE]) {
            let reference = quantity - 1;
            if !directory.contains(quantity) || directory.contains(reference) {
                continue;
            }
            match tags::find(Family::Gps, reference).and_then(|info| info.default) {
                Some(DefaultValue::Text(letter)) => directory.set(reference, letter),
                Some(DefaultValue::Number(number)) => directory.set(reference, number as u8),
                _ => {
                    let [quantity, reference] = [quantity, reference].map(|tag| tags::label(Family::Gps, tag));
                    return Err(Error::usage(format!("{quantity} needs {reference}")));
                }
            };
        }
    }
    Ok(())
}

/// Version 2.0 has no altitude below sea level. Exif's version 2.2 has.
fn raise_gps_version(directory: &mut Directory) {
    let is_early = directory.get(gps::VERSION_ID).is_none_or(|version| version.as_bytes().starts_with(&[2, 0]));
    if is_early && directory.integer(gps::ALTITUDE_REF) == Some(1u8) {
        directory.set(gps::VERSION_ID, [2u8, 2, 0, 0]);
    }
}

fn unknown_camera(order: ByteOrder) -> Result<Directory> {
    let mut camera = Camera::default();
    camera.fill_unknown();
    camera_tags(&camera, order)
}

/// Checks what `change` does to camera tags that are otherwise in order.
pub(super) fn check_change(order: ByteOrder, change: impl FnOnce(&mut Directory)) -> Result<()> {
    let mut directory = unknown_camera(order)?;
    change(&mut directory);
    directory.children_mut(tags::GPS_IFD).iter_mut().for_each(raise_gps_version);
    check(&directory, &plan::thumbnail(SIDE, SIDE, Photometric::MIN_IS_BLACK), order)
}

/// Checks a main image's tags alone.
pub(super) fn check_image(main: &Directory, order: ByteOrder) -> Result<()> {
    check(&unknown_camera(order)?, main, order)
}

/// Checks the camera tags and the main image's tags of a frame.
pub(super) fn check(camera: &Directory, main: &Directory, order: ByteOrder) -> Result<()> {
    if let Some(tag) = placement::tags_of(camera).into_iter().find(|&tag| placement::describes_image(tag)) {
        let label = tags::label(Family::Image, tag);
        return Err(Error::usage(format!("{label} describes an image, and cannot be among the camera data")));
    }
    let options = WriteOptions { byte_order: order, threads: crate::Threads::Count(1), ..WriteOptions::default() };
    let mut file = Writer::new(Memory::default(), &options)?;
    let blank = |directory: Directory| {
        let mut image = file.image(directory, &Default::default())?;
        let stride = image.layout().row_bytes(SIDE);
        image.write_rows(&vec![0; stride * SIDE as usize], stride, SIDE)?;
        image.finish()
    };
    let mut main = main.clone();
    placement::retain(&mut main, |tag| !matches!(tag, tags::TILE_WIDTH | tags::TILE_LENGTH));
    for tag in [tags::IMAGE_WIDTH, tags::IMAGE_LENGTH, tags::ROWS_PER_STRIP] {
        main.set(tag, SIDE);
    }
    main.set(tags::COMPRESSION, tags::Compression::NONE).set(tags::NEW_SUBFILE_TYPE, 0u32);
    let root = plan::tree(blank(plan::thumbnail(SIDE, SIDE, Photometric::MIN_IS_BLACK))?, camera, blank(main)?);
    file.add_page(root)?;

    let report = check_tags(&file.reader(), Profile::Ep)?;
    let errors = report.findings.iter().filter(|finding| finding.rule.severity == Severity::Error);
    let mut faults: Vec<_> = errors.map(|finding| format!("{} ({})", finding.message, finding.rule.clause)).collect();
    faults.dedup();
    if faults.is_empty() { Ok(()) } else { Err(Error::usage(format!("not valid in TIFF/EP: {}", faults.join("; ")))) }
}
