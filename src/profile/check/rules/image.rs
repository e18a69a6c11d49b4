//! An image's codes and dates, and what its compression asks of its samples (TIFF 6.0 sections 8 to 14).

use super::images;
use crate::profile::check::rule::{Test::*, *};
use crate::profile::check::subject::Subject;
use crate::tags::*;

const FIELDS: &str = "TIFF 6.0 section 8";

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
    Error "ccitt-bilevel", ALL, "TIFF 6.0 sections 10 and 11", "CCITT compresses planes of one bit",
        |s| s.is_image && s.is(COMPRESSION, &[2, 3, 4])
        => Custom(|s| among(s, if s.is(PLANAR_CONFIGURATION, &[2]) { &[(BITS_PER_SAMPLE, &[1])] } else { BILEVEL }, false));
    Error "ccitt-options", ALL, "TIFF 6.0 section 11", "The unused bits of T4Options and T6Options are 0",
        images => Among(&[(T4_OPTIONS, &[0, 1, 2, 3, 4, 5, 6, 7]), (T6_OPTIONS, &[0, 2])]);
    Warning "fill-order", TIFF6, FIELDS, "FillOrder 2 is for bilevel images that are uncompressed or CCITT",
        |s| s.is_image && s.is(FILL_ORDER, &[2]) => Among(&[(BITS_PER_SAMPLE, &[1]), (COMPRESSION, &[1, 2, 3, 4])]);
    Warning "predictor-unused", ALL, "TIFF 6.0 section 14", "A predictor goes with a scheme that applies it",
        |s| s.is_image && s.is(COMPRESSION, &[1, 2, 3, 4, 6, 7, 32773]) => Among(&[(PREDICTOR, &[1])]);
    Error "predictor-depths", ALL, "TIFF 6.0 section 14", "Interleaved samples are differenced only if their depths are equal",
        |s| s.is_image && s.is(PREDICTOR, &[2]) && s.is(PLANAR_CONFIGURATION, &[1]) => Custom(unequal_depths);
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

pub(super) fn unequal_depths(subject: &Subject) -> Complaint {
    Some(format!("{} is {}, which differ", subject.label(BITS_PER_SAMPLE), list(subject.unequal_bits()?, "and")))
}
