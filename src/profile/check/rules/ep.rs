//! TIFF/EP. Clauses up to 4.6.1 are those of ISO 12234-2:2001, later ones those of its draft.

use super::color::ycbcr;
use super::image::date;
use super::structure::entries;
use super::{always, images, pages};
use crate::profile::check::rule::{Test::*, *};
use crate::profile::check::subject::Subject;
use crate::tags::*;
use crate::{Tiling, tags};

const TABLE_1: &str = "ISO 12234-2 table 1";
const THUMBNAILS: &str = "ISO 12234-2 clause 4.3";
const CFA: &str = "ISO 12234-2 clauses 5.2.17 and 5.2.18";
const CAMERA_TAGS: &[u16] =
    &[IMAGE_DESCRIPTION, MAKE, MODEL, SOFTWARE, DATE_TIME, COPYRIGHT, DATE_TIME_ORIGINAL, TIFF_EP_STANDARD_ID];

rules! {
    Error "ep-camera-tags", EP, TABLE_1, "IFD 0 names the standard, the camera, the dates and the rights",
        first => Present(CAMERA_TAGS);
    Warning "ep-burst-tags", EP, "ISO 12234-2 clauses 5.1 and 5.2",
        "So does each later frame of a burst: 5.1 asks it of every IFD, 5.2 only of IFD 0",
        |s| pages(s) && !first(s) => Present(CAMERA_TAGS);
    Error "ep-image-tags", EP, TABLE_1, "An image leaves nothing to a default", images => Present(&[
        NEW_SUBFILE_TYPE, BITS_PER_SAMPLE, COMPRESSION, SAMPLES_PER_PIXEL, X_RESOLUTION, Y_RESOLUTION,
        PLANAR_CONFIGURATION, RESOLUTION_UNIT,
    ]);
    Error "ep-rows-per-strip", EP, "ISO 12234-2 clause 5.2.22", "RowsPerStrip is stated, and is at most ImageLength",
        |s| s.is_image && !s.is_tiled()
        => Custom(|s| missing(s, &[ROWS_PER_STRIP]).or_else(|| larger(s, &[(ROWS_PER_STRIP, IMAGE_LENGTH)])));
    Warning "ep-tile-size", EP, "ISO 12234-2 clauses 5.2.24 and 5.2.25",
        "A tile is no larger than the image, which TIFF 6.0 allows",
        images => Custom(|s| larger(s, &[(TILE_WIDTH, IMAGE_WIDTH), (TILE_LENGTH, IMAGE_LENGTH)]));
    Warning "ep-segment-size", EP, "ISO 12234-2 clauses 4.2 and 5.2.21",
        "A segment holds at most 64 KB before compression: required by 5.2.21, advised by 4.2, passed by annex A",
        images => Custom(segment_size);
    Warning "ep-version", EP, "ISO 12234-2 clause 5.2.1", "The version is 1.0.0.0, the one that these rules are for",
        pages => Custom(version);
    Error "ep-first-version", EP, "ISO 12234-2 clause 5.2.1", "The version is not lower than 1.0.0.0, which was the first",
        |s| pages(s) && s.is(TIFF_EP_STANDARD_ID, &[0]) => Custom(version);
    Error "ep-tag-form", EP, TABLE_1, "TIFF/EP's tags have their types and counts",
        images => Form(|tag| tag != IMAGE_NUMBER && (tag == SUB_IFDS || is_added(tag)));
    Warning "ep-image-number", EP, "ISO 12234-2 table 1 and clause 5.2.38",
        "ImageNumber is one LONG, as in the table; the clause allows a SHORT", images => Form(|tag| tag == IMAGE_NUMBER);
    Error "ep-colorimetry", EP, "ISO 12234-2 clause 4.5", "Colorimetry is left to the ICC profile",
        images => Absent(&[TRANSFER_FUNCTION, WHITE_POINT, PRIMARY_CHROMATICITIES]);
    Warning "ep-listed-tags", EP, "ISO 12234-2 clauses 4.1.3 and 5.1", "Tags are those of table 1, or private ones",
        images => Custom(|s| entries(s, |entry| (!is_listed(entry.tag)).then(|| "is not in table 1".into())));
    Error "ep-image-values", EP, "ISO 12234-2 clauses 5.2.12, 5.2.13 and 5.2.28",
        "An image is gray, RGB, YCbCr or CFA, uncompressed or JPEG, and not mirrored", images => Custom(|s| {
            let open = among(s, &[(PHOTOMETRIC_INTERPRETATION, &[1, 2, 6, 32803]), (COMPRESSION, &[1, 7])], true);
            gather(open.into_iter().chain(among(s, &[(ORIENTATION, &[1, 3, 6, 8, 9])], false)))
        });
    Error "ep-jpeg-tables", EP, "ISO 12234-2 clauses 4.6.2 and 5.2.30", "JPEGTables has at least one table",
        |s| s.uses(Compression::JPEG) && s.count(JPEG_TABLES) == Some(4)
        => Custom(|s| Some(format!("{} has no table", s.label(JPEG_TABLES))));
    Error "ep-interlace", EP, "ISO 12234-2 clause 5.2.15", "The fields of an interlaced frame follow each other on the chain",
        images => Custom(field_in_tree);
    Error "ep-subfile-type", EP, "ISO 12234-2 clause 5.2.4", "An image is a main image or a thumbnail",
        images => Among(&[(NEW_SUBFILE_TYPE, &[0, 1])]);
    Error "ep-one-sample", EP, "ISO 12234-2 clauses 5.2.14 and 5.2.19", "Gray and CFA have one sample, stored chunky",
        |s| s.has_photometric(Photometric::MIN_IS_BLACK) || s.has_photometric(Photometric::CFA)
        => Among(&[(SAMPLES_PER_PIXEL, &[1]), (PLANAR_CONFIGURATION, &[1])]);
    Error "ep-three-samples", EP, "ISO 12234-2 clause 5.2.19", "RGB and YCbCr have three samples",
        |s| s.has_photometric(Photometric::RGB) || s.has_photometric(Photometric::YCBCR) => Among(&[(SAMPLES_PER_PIXEL, &[3])]);
    Error "ep-compressed-bits", EP, TABLE_1, "An uncompressed image has no CompressedBitsPerPixel",
        |s| s.uses(Compression::NONE) => Absent(&[COMPRESSED_BITS_PER_PIXEL]);

    Warning "ep-thumbnail-first", EP, THUMBNAILS, "IFD 0 is a thumbnail", first
        => Custom(|s| (!s.is_reduced()).then(|| "it is the main image, where a thumbnail is advised".into()));
    Error "ep-thumbnail-size", EP, THUMBNAILS, "A thumbnail is at most 256 by 256 pixels, in strips",
        thumbnails => Custom(thumbnail_size);
    Error "ep-thumbnail-color", EP, "ISO 12234-2 clause 5.2.13", "A thumbnail is gray, RGB or YCbCr",
        thumbnails => Among(&[(PHOTOMETRIC_INTERPRETATION, &[1, 2, 6])]);
    Warning "ep-thumbnail-compression", EP, "ISO 12234-2 clauses 4.3 and 5.2.28",
        "A thumbnail is uncompressed: required by 5.2.28, advised by 4.3", thumbnails => Among(&[(COMPRESSION, &[1])]);
    Error "ep-main-image", EP, THUMBNAILS, "A thumbnail's SubIFDs leads to the main image",
        always => Noticed(Fault::NoMainImage);

    Error "ep-ycbcr-tags", EP, TABLE_1, "YCbCr is described in full", ycbcr
        => Present(&[YCBCR_COEFFICIENTS, YCBCR_SUBSAMPLING, YCBCR_POSITIONING, REFERENCE_BLACK_WHITE]);
    Error "ep-ycbcr-cosited", EP, "ISO 12234-2 clause 5.2.32", "Chroma is cosited",
        |s| ycbcr(s) && s.has(YCBCR_POSITIONING) => Among(&[(YCBCR_POSITIONING, &[2])]);
    Warning "ep-ycbcr-size", EP, "ISO 12234-2 clause 5.2.31",
        "The size is a multiple of the subsampling, which Technical Note 2 does not ask", ycbcr => Custom(ycbcr_size);
    Error "ep-reference-black-white", EP, "ISO 12234-2 clause 5.2.34", "Only YCbCr has a ReferenceBlackWhite",
        |s| s.is_image && !ycbcr(s) => Absent(&[REFERENCE_BLACK_WHITE]);
    Error "ep-cfa-tags", EP, CFA, "A CFA image has its pattern",
        |s| s.has_photometric(Photometric::CFA) => Present(&[CFA_REPEAT_PATTERN_DIM, CFA_PATTERN]);
    Error "ep-cfa-pattern", EP, CFA, "The pattern has a known colour for each of its cells", images => Custom(pattern);

    Warning "ep-sensing-method", EP, "ISO 12234-2 table 1 and clause 5.2.16",
        "IFD 0 has a SensingMethod: mandatory by the clause, advised by the table, absent in annex A",
        first => Present(&[SENSING_METHOD]);
    Error "ep-camera-values", EP, "ISO 12234-2 clauses 5.2.11, 5.2.16 and 5.2.58", "Sensor and flash have defined codes",
        images => Among(&[
            (FOCAL_PLANE_RESOLUTION_UNIT, &[1, 2, 3, 4, 5]), (SENSING_METHOD, &[0, 1, 2, 3, 4, 5, 6, 7, 8]),
            (FLASH, &[0, 1, 5, 7, 9, 13, 15, 16, 24, 25, 29, 31, 32]),
        ]);
    Error "ep-exposure-values", EP, "ISO 12234-2 clauses 5.2.56, 5.2.57 and 5.2.65",
        "Program, metering and light have defined codes", images => AmongOrPrivate(&[
            (EXPOSURE_PROGRAM, &[0, 1, 2, 3, 4, 5, 6, 7, 8]), (METERING_MODE, &[0, 1, 2, 3, 4]),
            (LIGHT_SOURCE, &[0, 1, 2, 3, 10, 17, 18, 19, 20, 21, 22]),
        ]);
    Error "ep-limits", EP, "ISO 12234-2 clauses 5.2.15, 5.2.48 and 5.2.52 to 5.2.55",
        "Interlace, time zones and APEX values are within their limits", images => Custom(limits);
    Error "ep-ranges", EP, "ISO 12234-2 clauses 5.2.49 to 5.2.67", "A range has its minimum first",
        images => Custom(ranges);
    Error "ep-date-time-original", EP, "ISO 12234-2 clause 5.2.46", "DateTimeOriginal is YYYY:MM:DD HH:MM:SS",
        images => Custom(|s| date(s, DATE_TIME_ORIGINAL));
    Error "ep-classification", EP, "ISO 12234-2 clause 5.2.44", "A security class of one letter is T, S, C, R or U",
        |s| s.is_image && s.fields.text(SECURITY_CLASSIFICATION).is_some_and(|text| text.len() == 1)
        => Custom(|s| letters(s, &[(SECURITY_CLASSIFICATION, "TSCRU")]));
    Error "ep-tables", EP, "ISO 12234-2 clauses 5.2.69, 5.2.71 and 5.2.72",
        "A table of measurements has a name for each column and a fraction for each cell", images => Custom(tables);
    Error "ep-gps-form", EP, "ISO 12234-2 clause 5.2.45", "GPS tags have their types and counts",
        |s| s.family == Family::Gps => Form(|tag| tag <= gps::DEST_DISTANCE);
    Error "ep-gps-letters", EP, "ISO 12234-2 clause 5.2.45", "GPS references hold defined letters",
        |s| s.family == Family::Gps => Custom(|s| letters(s, GPS_LETTERS));
    Error "ep-gps-altitude", EP, "ISO 12234-2 clause 5.2.45", "Up to GPS version 2.0, altitude is measured upwards from sea level",
        |s| s.family == Family::Gps && s.numbers(gps::VERSION_ID).take(2).le([2, 0]) => Among(&[(gps::ALTITUDE_REF, &[0])]);
    Error "ep-gps-directions", EP, "ISO 12234-2 clause 5.2.45", "A direction is less than 360 degrees",
        |s| s.family == Family::Gps
        => Custom(|s| within(s, &[gps::TRACK, gps::IMG_DIRECTION, gps::DEST_BEARING].map(|tag| (tag, 0.0, 359.999_999))));
}

const GPS_LETTERS: &[(u16, &str)] = &[
    (gps::LATITUDE_REF, "NS"),
    (gps::LONGITUDE_REF, "EW"),
    (gps::STATUS, "AV"),
    (gps::MEASURE_MODE, "23"),
    (gps::SPEED_REF, "KMN"),
    (gps::TRACK_REF, "TM"),
    (gps::IMG_DIRECTION_REF, "TM"),
    (gps::DEST_LATITUDE_REF, "NS"),
    (gps::DEST_LONGITUDE_REF, "EW"),
    (gps::DEST_BEARING_REF, "TM"),
    (gps::DEST_DISTANCE_REF, "KMN"),
];

fn first(subject: &Subject) -> bool {
    subject.index == Some(0)
}

fn thumbnails(subject: &Subject) -> bool {
    pages(subject) && subject.is_reduced()
}

/// Whether table 1 adds the tag to those of TIFF 6.0.
fn is_added(tag: u16) -> bool {
    matches!(tag, 33421..=33423 | 33434 | 33437 | IPTC | ICC_PROFILE | 34850..=34859 | 36867 | 37122 | 37377..=37399)
}

fn is_listed(tag: u16) -> bool {
    matches!(tag, 254 | 256..=259 | 262 | 270..=274 | 277..=279 | 282..=284 | 296 | 305 | 306 | 315 | 322..=325)
        || matches!(tag, SUB_IFDS | JPEG_TABLES | 529..=532 | 32768..)
}

fn larger(subject: &Subject, pairs: &[(u16, u16)]) -> Complaint {
    gather(pairs.iter().filter_map(|&(part, whole)| {
        let (size, most) = (subject.number(part)?, subject.number(whole)?);
        (size > most).then(|| format!("{} is {size}, but {} only {most}", subject.label(part), subject.label(whole)))
    }))
}

fn segment_size(subject: &Subject) -> Complaint {
    let layout = subject.layout.as_ref().ok()?;
    // A strip cannot be lower than one row.
    let size =
        Some(layout.segment_bytes(0)).filter(|&size| size > 1 << 16 && layout.tiling != Tiling::Strips { rows: 1 })?;
    Some(format!("a {} holds {size} bytes before compression, over 64 KB", subject.segment_word()))
}

fn version(subject: &Subject) -> Complaint {
    let version: Vec<_> = subject.numbers(TIFF_EP_STANDARD_ID).take(4).map(|part| part.to_string()).collect();
    let version = Some(version.join(".")).filter(|version| !["", "1.0.0.0"].contains(&version.as_str()))?;
    Some(format!("the version is {version}, but the rules are those of 1.0.0.0"))
}

fn field_in_tree(subject: &Subject) -> Complaint {
    let (field @ 1.., above) = (subject.number(INTERLACE)?, subject.parent?.integer(INTERLACE)) else { return None };
    (field != above.unwrap_or(1)).then(|| format!("field {field} is a SubIFD of another field, not on the chain"))
}

fn thumbnail_size(subject: &Subject) -> Complaint {
    let (width, height) = (subject.number(IMAGE_WIDTH)?, subject.number(IMAGE_LENGTH)?);
    let too_large = (width.max(height) > 256).then(|| format!("the thumbnail is {width} by {height} pixels, over 256"));
    too_large.or_else(|| subject.is_tiled().then(|| "the thumbnail is tiled".into()))
}

fn ycbcr_size(subject: &Subject) -> Complaint {
    let crate::Layout { width, height, subsampling: (across, down), .. } = *subject.layout.as_ref().ok()?;
    (width % u32::from(across) != 0 || height % u32::from(down) != 0)
        .then(|| format!("{width} by {height} pixels are no multiple of the subsampling, {across} by {down}"))
}

fn pattern(subject: &Subject) -> Complaint {
    let count = subject.count(CFA_PATTERN)?;
    let cells = subject.numbers(CFA_REPEAT_PATTERN_DIM).take(2).reduce(u64::saturating_mul)?;
    if count != cells || cells == 0 {
        return Some(format!("{} has a count of {count} for a pattern of {cells} cells", subject.label(CFA_PATTERN)));
    }
    among(subject, &[(CFA_PATTERN, &[0, 1, 2, 3, 4, 5, 6])], false)
}

fn limits(subject: &Subject) -> Complaint {
    let limits = [
        (INTERLACE, 0.0, 16383.0),
        (TIME_ZONE_OFFSET, -12.0, 11.0),
        (APERTURE_VALUE, 0.0, 99.99),
        (MAX_APERTURE_VALUE, 0.0, 99.99),
        (EXPOSURE_BIAS_VALUE, -99.99, 99.99),
    ];
    within(subject, &limits)
}

fn within(subject: &Subject, limits: &[(u16, f64, f64)]) -> Complaint {
    gather(limits.iter().filter_map(|&(tag, least, most)| {
        let value = subject.fields.get(tag)?.reals().find(|value| !(least..=most).contains(value))?;
        Some(format!("{} is {value}, not from {least} to {most}", subject.label(tag)))
    }))
}

fn ranges(subject: &Subject) -> Complaint {
    let lens = [F_NUMBER, FOCAL_LENGTH, SUBJECT_DISTANCE];
    let exposure = [EXPOSURE_TIME, BRIGHTNESS_VALUE, EXPOSURE_BIAS_VALUE, FLASH_ENERGY, EXPOSURE_INDEX];
    gather(lens.into_iter().chain(exposure).filter_map(|tag| {
        let value = subject.fields.get(tag)?;
        let end = |index| {
            value.real(index).map(|end| if tag == SUBJECT_DISTANCE && end == -1.0 { f64::INFINITY } else { end })
        };
        let (least, most) = (end(0)?, end(1)?);
        (least > most).then(|| format!("{} runs from {least} down to {most}", subject.label(tag)))
    }))
}

fn letters(subject: &Subject, table: &[(u16, &str)]) -> Complaint {
    gather(table.iter().filter_map(|&(tag, allowed)| {
        let is_allowed = matches!(subject.fields.text(tag)?, [letter] if allowed.as_bytes().contains(letter));
        let complaint =
            || format!("{} is {}, not {}", subject.label(tag), subject.quoted(tag), list(allowed.chars(), "or"));
        (!is_allowed).then(complaint)
    }))
}

fn tables(subject: &Subject) -> Complaint {
    let short = |pair: [u8; 2]| {
        u64::from(if subject.is_big_endian { u16::from_be_bytes(pair) } else { u16::from_le_bytes(pair) })
    };
    let is_whole = |bytes: &[u8]| {
        let (&[a, b, c, d], body) = bytes.split_first_chunk()?;
        let (columns, rows) = (short([a, b]), short([c, d]));
        let cells = body.splitn(columns as usize + 1, |&byte| byte == 0).nth(columns as usize)?;
        (cells.len() as u64 == 8 * columns * rows).then_some(())
    };
    gather([tags::OECF, SPATIAL_FREQUENCY_RESPONSE, NOISE].into_iter().filter_map(|tag| {
        let is_broken = is_whole(subject.fields.get(tag)?.as_bytes()).is_none();
        is_broken.then(|| format!("the size of {} does not fit its columns and rows", subject.label(tag)))
    }))
}
