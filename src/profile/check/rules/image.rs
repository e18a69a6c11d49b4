//! What an image's tags say about its samples (TIFF 6.0 sections 8 to 23).

use super::images;
use crate::Tiling;
use crate::profile::check::rule::{Test::*, *};
use crate::profile::check::subject::Subject;
use crate::tags::*;

const FIELDS: &str = "TIFF 6.0 section 8";
const CMYK: &str = "TIFF 6.0 section 16";
const YCBCR: &str = "TIFF 6.0 section 21, as amended by Technical Note 2";

rules! {
    Error "coded-values", ALL, FIELDS, "Coded tags hold defined codes", images => Among(&[
        (SUBFILE_TYPE, &[1, 2, 3]), (THRESHHOLDING, &[1, 2, 3]), (FILL_ORDER, &[1, 2]),
        (GRAY_RESPONSE_UNIT, &[1, 2, 3, 4, 5]), (RESOLUTION_UNIT, &[1, 2, 3]), (INK_SET, &[1, 2]),
        (EXTRA_SAMPLES, &[0, 1, 2]), (YCBCR_POSITIONING, &[1, 2]),
    ]);
    Error "orientation", PLAIN | ANY_IT, FIELDS, "Orientation is 1 to 8",
        images => Among(&[(ORIENTATION, &[1, 2, 3, 4, 5, 6, 7, 8])]);
    Error "planar-configuration", PLAIN | EP, FIELDS, "PlanarConfiguration is 1 or 2",
        images => Among(&[(PLANAR_CONFIGURATION, &[1, 2])]);
    Error "registered-values", PLAIN, "TIFF 6.0 appendix A", "Codes under 32768 are ones that Adobe has assigned",
        images => AmongOrPrivate(&[
            (COMPRESSION, &[1, 2, 3, 4, 5, 6, 7, 8, 9, 10]), (PHOTOMETRIC_INTERPRETATION, &[0, 1, 2, 3, 4, 5, 6, 8, 9, 10]),
            (PREDICTOR, &[1, 2, 3]), (SAMPLE_FORMAT, &[1, 2, 3, 4, 5, 6]),
        ]);
    Warning "later-extensions", TIFF6, "TIFF 6.0 appendix A", "Codes are TIFF 6.0's own, not later or private ones",
        images => Custom(extensions);
    Warning "resolution", TIFF6, "TIFF 6.0 section 7", "An image has a resolution, as baseline readers expect",
        images => Present(&[X_RESOLUTION, Y_RESOLUTION]);
    Error "date-time", ALL, FIELDS, "DateTime is YYYY:MM:DD HH:MM:SS", images => Custom(|s| date(s, DATE_TIME));
    Error "color-samples", PLAIN, FIELDS, "A pixel has its colour's samples, and ExtraSamples describes the rest",
        images => Custom(color_samples);
    Error "color-map", ALL, "TIFF 6.0 section 5", "A palette image has a ColorMap",
        |s| s.has_photometric(Photometric::PALETTE) => Present(&[COLOR_MAP]);
    Warning "color-map-range", ALL, "TIFF 6.0 section 5", "A ColorMap runs to 65535, not to 255",
        |s| s.is_image && matches!(s.numbers(COLOR_MAP).max(), Some(1..=255))
        => Custom(|_| Some("no value of ColorMap (320) is over 255, so the image is all but black".into()));
    Error "table-sizes", ALL, "TIFF 6.0 sections 8 and 20", "Colour maps and curves have an entry for each level",
        images => Custom(table_sizes);
    Error "mask-bilevel", PLAIN, FIELDS, "A transparency mask has one sample of one bit",
        |s| s.has_photometric(Photometric::MASK) => Among(BILEVEL);
    Error "ccitt-bilevel", ALL, "TIFF 6.0 sections 10 and 11", "CCITT compresses samples of one bit",
        |s| s.is_image && s.is(COMPRESSION, &[2, 3, 4]) => Among(&[(BITS_PER_SAMPLE, &[1])]);
    Error "ccitt-options", ALL, "TIFF 6.0 section 11", "The unused bits of T4Options and T6Options are 0",
        images => Among(&[(T4_OPTIONS, &[0, 1, 2, 3, 4, 5, 6, 7]), (T6_OPTIONS, &[0, 2])]);
    Warning "fill-order", TIFF6, FIELDS, "FillOrder 2 is for bilevel images that are uncompressed or CCITT",
        |s| s.is_image && s.is(FILL_ORDER, &[2]) => Among(&[(BITS_PER_SAMPLE, &[1]), (COMPRESSION, &[1, 2, 3, 4])]);
    Warning "predictor-unused", ALL, "TIFF 6.0 section 14", "A predictor goes with a scheme that applies it",
        |s| s.is_image && s.is(COMPRESSION, &[1, 2, 3, 4, 6, 7, 32773]) => Among(&[(PREDICTOR, &[1])]);
    Error "ink-names", ALL, CMYK, "InkNames has as many names as there are inks", images => Custom(ink_names);
    Error "dot-range", PLAIN, CMYK, "DotRange has one pair, or one for each sample, within the samples' range",
        images => Custom(dot_range);
    Error "ycbcr-subsampling", ALL, YCBCR, "Chroma is not subsampled more down than across, and strips hold whole units",
        |s| s.has_photometric(Photometric::YCBCR) => Custom(subsampling);
    Error "ycbcr-reference", TIFF6 | ANY_IT, YCBCR, "YCbCr has a ReferenceBlackWhite, since its default does not suit",
        |s| s.has_photometric(Photometric::YCBCR) => Present(&[REFERENCE_BLACK_WHITE]);
    Error "old-jpeg-process", TIFF6, "TIFF 6.0 section 22", "Old-style JPEG has a JPEGProc",
        |s| s.uses(Compression::OLD_JPEG) => Present(&[JPEG_PROC]);
}

pub(super) const BILEVEL: &[(u16, &[u32])] = &[(BITS_PER_SAMPLE, &[1]), (SAMPLES_PER_PIXEL, &[1])];

/// Checks the form of a date. All zeros pass, because TIFF/EP uses them for a camera without a clock.
pub(super) fn date(subject: &Subject, tag: u16) -> Complaint {
    let text = subject.fields.text(tag)?;
    let fits = |(&byte, &model): (&u8, &u8)| if model == b'0' { byte.is_ascii_digit() } else { byte == model };
    let limits = [(5, b"12"), (8, b"31"), (11, b"24"), (14, b"59"), (17, b"60")];
    let is_right = text.len() == 19
        && text.iter().zip(b"0000:00:00 00:00:00").all(fits)
        && limits.iter().all(|(at, most)| text[*at..at + 2] <= most[..]);
    (!is_right).then(|| format!("{} is {}, not YYYY:MM:DD HH:MM:SS", subject.label(tag), subject.quoted(tag)))
}

fn extensions(subject: &Subject) -> Complaint {
    let own: [(u16, &[u64]); 4] = [
        (COMPRESSION, &[1, 2, 3, 4, 5, 6, 7, 32773]),
        (PHOTOMETRIC_INTERPRETATION, &[0, 1, 2, 3, 4, 5, 6, 8]),
        (PREDICTOR, &[1, 2]),
        (SAMPLE_FORMAT, &[1, 2, 3, 4]),
    ];
    gather(own.into_iter().filter_map(|(tag, codes)| {
        let code = subject.numbers(tag).find(|code| !codes.contains(code))?;
        Some(format!("{} is {}, which is not part of TIFF 6.0", subject.label(tag), subject.in_words(tag, code)))
    }))
}

fn color_samples(subject: &Subject) -> Complaint {
    let (samples, extra) = (subject.samples(), subject.count(EXTRA_SAMPLES).unwrap_or(0));
    let photometric = subject.number(PHOTOMETRIC_INTERPRETATION)?;
    let colors = match photometric {
        0 | 1 | 3 | 4 => 1,
        2 | 6 => 3,
        5 if subject.is(INK_SET, &[1]) || subject.has(NUMBER_OF_INKS) => subject.number(NUMBER_OF_INKS)?,
        8 | 9 if samples.saturating_sub(extra) == 1 => 1,
        8 | 9 => 3,
        _ => return None,
    };
    (samples != colors.saturating_add(extra)).then(|| {
        let photometric = subject.in_words(PHOTOMETRIC_INTERPRETATION, photometric);
        format!(
            "SamplesPerPixel is {samples}, but the colour {photometric} takes {colors} and ExtraSamples lists {extra}"
        )
    })
}

fn table_sizes(subject: &Subject) -> Complaint {
    let levels = 1u64 << subject.bits().min(60);
    let tables: [(u16, &[u64]); 3] = [(COLOR_MAP, &[3]), (GRAY_RESPONSE_CURVE, &[1]), (TRANSFER_FUNCTION, &[1, 3])];
    gather(tables.into_iter().filter_map(|(tag, channels)| {
        let sizes = channels.iter().map(|channels| channels * levels);
        let count = subject.count(tag).filter(|&count| sizes.clone().all(|size| size != count))?;
        Some(format!("{} has a count of {count}, not {}", subject.label(tag), list(sizes, "or")))
    }))
}

fn ink_names(subject: &Subject) -> Complaint {
    let names = subject.fields.get(INK_NAMES)?.as_bytes().split_inclusive(|&byte| byte == 0).count() as u64;
    let inks = subject.number(NUMBER_OF_INKS).filter(|&inks| inks != names)?;
    Some(format!("the names in {} number {names}, but NumberOfInks is {inks}", subject.label(INK_NAMES)))
}

fn dot_range(subject: &Subject) -> Complaint {
    let (count, label) = (subject.count(DOT_RANGE)?, subject.label(DOT_RANGE));
    if count != 2 && count != subject.samples().saturating_mul(2) {
        return Some(format!("{label} has a count of {count}, not 2 or 2 for each sample"));
    }
    let level = subject.numbers(DOT_RANGE).find(|level| level >> subject.bits().min(63) != 0)?;
    Some(format!("{label} has {level}, which a sample of {} bits cannot be", subject.bits()))
}

fn subsampling(subject: &Subject) -> Complaint {
    let layout = subject.layout.as_ref().ok()?;
    match (layout.subsampling, layout.tiling) {
        ((across, down), _) if down > across => {
            Some(format!("{} is {across} by {down}", subject.label(YCBCR_SUBSAMPLING)))
        }
        ((_, down), Tiling::Strips { rows }) if rows < layout.height && rows % u32::from(down) != 0 => {
            Some(format!("{} is {rows}, which is no multiple of {down}", subject.label(ROWS_PER_STRIP)))
        }
        _ => None,
    }
}
