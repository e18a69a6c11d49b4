//! Camera data that a file keeps in an Exif directory, as most cameras now do, put in TIFF/EP's terms.

use super::{ExposureProgram, Flash, FocalPlaneUnit, LightSource, Measure, MeteringMode, SensingMethod};
use crate::tags::{self, FieldType, exif};
use crate::{Directory, Rational, Value};

/// The tags that have the same number in both standards.
const SHARED: [u16; 18] = [
    tags::EXPOSURE_TIME,
    tags::F_NUMBER,
    tags::EXPOSURE_PROGRAM,
    tags::SPECTRAL_SENSITIVITY,
    tags::ISO_SPEED_RATINGS,
    tags::OECF,
    tags::DATE_TIME_ORIGINAL,
    tags::SHUTTER_SPEED_VALUE,
    tags::APERTURE_VALUE,
    tags::BRIGHTNESS_VALUE,
    tags::EXPOSURE_BIAS_VALUE,
    tags::MAX_APERTURE_VALUE,
    tags::SUBJECT_DISTANCE,
    tags::METERING_MODE,
    tags::LIGHT_SOURCE,
    tags::FLASH,
    tags::FOCAL_LENGTH,
    tags::SUBJECT_LOCATION,
];

/// The tags whose numbers differ, as pairs of TIFF/EP's number and Exif's.
const RENUMBERED: [(u16, u16); 8] = [
    (tags::FLASH_ENERGY, exif::FLASH_ENERGY),
    (tags::SPATIAL_FREQUENCY_RESPONSE, exif::SPATIAL_FREQUENCY_RESPONSE),
    (tags::FOCAL_PLANE_X_RESOLUTION, exif::FOCAL_PLANE_X_RESOLUTION),
    (tags::FOCAL_PLANE_Y_RESOLUTION, exif::FOCAL_PLANE_Y_RESOLUTION),
    (tags::FOCAL_PLANE_RESOLUTION_UNIT, exif::FOCAL_PLANE_RESOLUTION_UNIT),
    (tags::SUBJECT_LOCATION, exif::SUBJECT_LOCATION),
    (tags::EXPOSURE_INDEX, exif::EXPOSURE_INDEX),
    (tags::SENSING_METHOD, exif::SENSING_METHOD),
];

/// Copies the camera tags that a directory lacks from its Exif child.
pub(super) fn fill_from_exif(directory: &mut Directory) {
    let Some(mut source) = directory.children(tags::EXIF_IFD).first().cloned() else { return };
    // A unit applies only to the resolution in its own directory, and Exif's unit has a default.
    if directory.contains(tags::FOCAL_PLANE_X_RESOLUTION) {
        source.remove(exif::FOCAL_PLANE_RESOLUTION_UNIT);
    } else if source.contains(exif::FOCAL_PLANE_X_RESOLUTION) {
        super::placement::set_if_missing(&mut source, exif::FOCAL_PLANE_RESOLUTION_UNIT, 2u16);
    }
    for (tag, exif_tag) in SHARED.map(|tag| (tag, tag)).into_iter().chain(RENUMBERED) {
        if let Some(value) = source.get(exif_tag).and_then(|value| translate(tag, value)) {
            super::placement::set_if_missing(directory, tag, value);
        }
    }
}

/// Translates an Exif value to TIFF/EP's codes. Exif's "unknown" and codes that TIFF/EP lacks give `None`.
fn translate(tag: u16, value: &Value) -> Option<Value> {
    const FLASH_BITS_WITHOUT_RED_EYE: u16 = 63;
    let code = || value.integer::<u16>(0);
    let listed = |name: fn(u16) -> Option<&'static str>, code: u16| name(code).map(|_| Value::from(code));
    let is_fraction = matches!(value.field_type(), FieldType::Rational | FieldType::SRational);
    let has_zero_denominator = is_fraction && value.as_bytes().get(4..8) == Some(&[0; 4]);
    match tag {
        tags::EXPOSURE_PROGRAM => listed(|code| ExposureProgram(code).name(), code()?),
        tags::METERING_MODE => listed(|code| MeteringMode(code).name(), code()?),
        // Exif's 4 is the flash; its 10 is cloudy weather.
        tags::LIGHT_SOURCE => match code()? {
            4 => Some(LightSource::FLASH.0.into()),
            10 => None,
            code => listed(|code| LightSource(code).name(), code),
        },
        tags::FLASH => listed(|code| Flash(code).name(), code()? & FLASH_BITS_WITHOUT_RED_EYE),
        tags::SENSING_METHOD if code()? == 1 => Some(SensingMethod::UNDEFINED.0.into()),
        tags::SENSING_METHOD => listed(|code| SensingMethod(code).name(), code()?),
        tags::FOCAL_PLANE_RESOLUTION_UNIT => match code()? {
            2 => Some(FocalPlaneUnit::INCH.0.into()),
            code @ 3..=5 => Some(code.into()),
            _ => None,
        },
        tags::ISO_SPEED_RATINGS => code().filter(|&speed| speed != 0).map(Value::from),
        tags::SUBJECT_DISTANCE => match value.as_slice::<Rational>() {
            Some([Rational { numerator: u32::MAX, .. }]) => Some(Measure::INFINITY.into()),
            _ => (value.real(0)? != 0.0).then(|| value.clone()),
        },
        tags::EXPOSURE_TIME | tags::F_NUMBER | tags::FOCAL_LENGTH => (value.real(0)? != 0.0).then(|| value.clone()),
        _ => (!has_zero_denominator).then(|| value.clone()),
    }
}
