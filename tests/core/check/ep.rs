//! The cases of TIFF/EP's rules.

use ferrotiff::profile::check::Profile::Ep;
use ferrotiff::tags::*;
use ferrotiff::{SRational, Value};

use super::draft::*;
use super::{Case, cases};

fn signed(first: i32, second: i32) -> Value {
    [SRational::new(first, 1), SRational::new(second, 1)].into()
}

fn wide(width: u16) -> Draft {
    rgb().short(IMAGE_WIDTH, width).data(|data| data.resize(usize::from(width) * 96, 0))
}

fn thumbnail(image: Draft) -> Draft {
    camera(image).with(NEW_SUBFILE_TYPE, 1u32)
}

pub fn rules() -> Vec<Case> {
    cases! {
        "ep-camera-tags", Ep, ep() => |d| d.without(COPYRIGHT);
        "ep-burst-tags", Ep, ep().then(ep()) => |d| d.then(ep().without(MAKE));
        "ep-image-tags", Ep, ep() => |d| d.sub_image(|main| main.without(RESOLUTION_UNIT));
        "ep-rows-per-strip", Ep, ep() => |d| d.short(ROWS_PER_STRIP, 33);
        "ep-rows-per-strip", Ep, ep_of(tiled()) => |d| d.without(ROWS_PER_STRIP);
        "ep-tile-size", Ep, ep_of(tiled()) => |_| ep_of(encoded(1, 8, 1, |f| _ = f.set(TILE_WIDTH, 48u16).set(TILE_LENGTH, 16u16)));
        "ep-segment-size", Ep, ep_of(wide(682)) => |_| ep_of(wide(683));
        "ep-version", Ep, ep() => |d| d.with(TIFF_EP_STANDARD_ID, [2u8, 0, 0, 0]);
        "ep-tag-form", Ep, ep().with(F_NUMBER, fractions(&[4, 8])) => |d| d.with(F_NUMBER, fractions(&[4, 8, 16]));
        "ep-image-number", Ep, ep().with(IMAGE_NUMBER, 1u32) => |d| d.short(IMAGE_NUMBER, 1);
        "ep-colorimetry", Ep, ep() => |d| d.with(WHITE_POINT, fractions(&[1, 1]));
        "ep-listed-tags", Ep, ep().with(65000, "private") => |d| d.with(HOST_COMPUTER, "");
        "ep-image-values", Ep, ep().short(ORIENTATION, 9) => |d| d.short(ORIENTATION, 2);
        "ep-subfile-type", Ep, ep() => |d| d.with(NEW_SUBFILE_TYPE, 3u32);
        "ep-one-sample", Ep, ep_of(gray()) => |d| d.sub_image(|main| main.short(PLANAR_CONFIGURATION, 2));
        "ep-three-samples", Ep, ep() => |_| ep_of(plain(4, 8, 2));
        "ep-compressed-bits", Ep, ep_ycbcr().sub_image(|main| main.with(COMPRESSED_BITS_PER_PIXEL, fractions(&[2])))
            => |d| d.with(COMPRESSED_BITS_PER_PIXEL, fractions(&[2]));
        "ep-thumbnail-first", Ep, ep() => |_| camera(rgb());
        "ep-thumbnail-size", Ep, ep().short(IMAGE_WIDTH, 256).data(|data| data.resize(257 * 96, 0)) => |d| d.short(IMAGE_WIDTH, 257);
        "ep-thumbnail-color", Ep, ep() => |_| thumbnail(plain(1, 8, 32803));
        "ep-thumbnail-compression", Ep, ep() => |d| d.short(COMPRESSION, 60000);
        "ep-main-image", Ep, ep() => |d| d.sub_image(|main| main.with(NEW_SUBFILE_TYPE, 1u32));
        "ep-ycbcr-tags", Ep, ep_ycbcr() => |d| d.sub_image(|main| main.without(YCBCR_SUBSAMPLING));
        "ep-ycbcr-cosited", Ep, ep_ycbcr() => |d| d.sub_image(|main| main.short(YCBCR_POSITIONING, 1));
        "ep-ycbcr-size", Ep, ep_ycbcr() => |d| d.sub_image(|main| main.short(IMAGE_WIDTH, 31));
        "ep-reference-black-white", Ep, ep_ycbcr() => |d| d.with(REFERENCE_BLACK_WHITE, fractions(&[0, 255, 0, 255, 0, 255]));
        "ep-cfa-tags", Ep, ep_cfa() => |d| d.sub_image(|main| main.without(CFA_PATTERN));
        "ep-cfa-pattern", Ep, ep_cfa() => |d| d.sub_image(|main| main.with(CFA_PATTERN, [0u8, 1, 2]));
        "ep-cfa-pattern", Ep, ep_cfa() => |d| d.sub_image(|main| main.with(CFA_PATTERN, [0u8, 1, 2, 7]));
        "ep-sensing-method", Ep, ep() => |d| d.without(SENSING_METHOD);
        "ep-camera-values", Ep, ep().short(FLASH, 25) => |d| d.short(FLASH, 3);
        "ep-exposure-values", Ep, ep().short(LIGHT_SOURCE, 0x8000 | 5500) => |d| d.short(LIGHT_SOURCE, 4);
        "ep-limits", Ep, ep().with(TIME_ZONE_OFFSET, -12i16) => |d| d.with(TIME_ZONE_OFFSET, -13i16);
        "ep-ranges", Ep, ep().with(SUBJECT_DISTANCE, signed(5, -1)) => |d| d.with(SUBJECT_DISTANCE, signed(5, 4));
        "ep-ranges/time", Ep, ep().with(EXPOSURE_TIME, fractions(&[1, 2])) => |d| d.with(EXPOSURE_TIME, fractions(&[2, 1]));
        "ep-ranges/f-number", Ep, ep().with(F_NUMBER, fractions(&[1, 2])) => |d| d.with(F_NUMBER, fractions(&[2, 1]));
        "ep-ranges/brightness", Ep, ep().with(BRIGHTNESS_VALUE, signed(-1, 1)) => |d| d.with(BRIGHTNESS_VALUE, signed(1, -1));
        "ep-ranges/bias", Ep, ep().with(EXPOSURE_BIAS_VALUE, signed(-1, 1)) => |d| d.with(EXPOSURE_BIAS_VALUE, signed(1, -1));
        "ep-ranges/energy", Ep, ep().with(FLASH_ENERGY, fractions(&[1, 2])) => |d| d.with(FLASH_ENERGY, fractions(&[2, 1]));
        "ep-ranges/focal-length", Ep, ep().with(FOCAL_LENGTH, fractions(&[1, 2])) => |d| d.with(FOCAL_LENGTH, fractions(&[2, 1]));
        "ep-ranges/index", Ep, ep().with(EXPOSURE_INDEX, fractions(&[1, 2])) => |d| d.with(EXPOSURE_INDEX, fractions(&[2, 1]));
        "ep-camera-values/flash", Ep, ep().short(FLASH, 1) => |d| d.short(FLASH, 65);
        "ep-first-version", Ep, ep().with(TIFF_EP_STANDARD_ID, [2u8, 0, 0, 0]) => |d| d.with(TIFF_EP_STANDARD_ID, [0u8, 9, 0, 0]);
        "ep-image-tags/subfile-type", Ep, ep() => |d| d.sub_image(|main| main.without(NEW_SUBFILE_TYPE));
        "ep-image-tags/samples", Ep, ep_of(gray()) => |d| d.sub_image(|main| main.without(SAMPLES_PER_PIXEL));
        "ep-image-values/orientation", Ep, ep() => |d| d.short(ORIENTATION, 40000);
        "ep-one-sample/cfa", Ep, ep_cfa() => |d| d.sub_image(|main| main.short(SAMPLES_PER_PIXEL, 3));
        "ep-one-sample/cfa-planes", Ep, ep_cfa() => |d| d.sub_image(|main| main.short(PLANAR_CONFIGURATION, 2));
        "ep-jpeg-tables", Ep, ep_ycbcr() => |d| d.sub_image(|main| main.with(JPEG_TABLES, Value::undefined(b"\xff\xd8\xff\xd9")));
        "ep-interlace", Ep, ep().short(INTERLACE, 1).then(ep().short(INTERLACE, 2)) => |d| d.sub_image(|main| main.short(INTERLACE, 2));
        "ep-gps-altitude", Ep, ep().child(GPS_IFD, gps::ALTITUDE_REF, 0u8) => |d| d.child(GPS_IFD, gps::ALTITUDE_REF, 1u8);
        "ep-gps-directions", Ep, ep().child(GPS_IFD, gps::TRACK, fractions(&[359])) => |d| d.child(GPS_IFD, gps::TRACK, fractions(&[360]));
        "ep-date-time-original", Ep, ep() => |d| d.with(DATE_TIME_ORIGINAL, "    :  :     :  :  ");
        "ep-classification", Ep, ep().with(SECURITY_CLASSIFICATION, "U") => |d| d.with(SECURITY_CLASSIFICATION, "X");
        "ep-tables", Ep, ep().with(NOISE, Value::undefined(&[&b"\x02\0\x01\0a\0b\0"[..], &[1; 16]].concat()))
            => |d| d.with(NOISE, Value::undefined(&[&b"\x02\0\x01\0a\0b\0"[..], &[1; 8]].concat()));
        "ep-gps-form", Ep, ep().child(GPS_IFD, gps::LATITUDE, fractions(&[1, 2, 3]))
            => |d| d.child(GPS_IFD, gps::LATITUDE, fractions(&[1]));
        "ep-gps-letters", Ep, ep().child(GPS_IFD, gps::LATITUDE_REF, "S") => |d| d.child(GPS_IFD, gps::LATITUDE_REF, "W");
    }
}
