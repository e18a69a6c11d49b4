//! What each kind of colour asks of an image's samples and tags (TIFF 6.0 sections 5, 8 and 16 to 23).

use super::image::BILEVEL;
use super::images;
use super::it::is;
use crate::Tiling;
use crate::profile::check::rule::{Test::*, *};
use crate::profile::check::subject::{ItType, Subject};
use crate::tags::*;

const FIELDS: &str = "TIFF 6.0 section 8";
const CMYK: &str = "TIFF 6.0 section 16";
const YCBCR: &str = "TIFF 6.0 section 21, as amended by Technical Note 2";

rules! {
    Error "color-samples", PLAIN, FIELDS, "A pixel has its colour's samples, and ExtraSamples describes the rest",
        images => Custom(color_samples);
    Error "color-map", ALL, "TIFF 6.0 section 5", "A palette image has a ColorMap", palette => Present(&[COLOR_MAP]);
    Warning "color-map-range", ALL, "TIFF 6.0 section 5", "A ColorMap runs to 65535, not to 255",
        |s| s.is_image && matches!(s.numbers(COLOR_MAP).max(), Some(1..=255))
        => Custom(|_| Some("no value of ColorMap (320) is over 255, so the image is all but black".into()));
    Error "palette-samples", PLAIN, "TIFF 6.0 sections 8 and 18", "A palette image has one sample, and at most associated alpha",
        |s| palette(s) && !s.numbers(EXTRA_SAMPLES).eq([1]) => Among(&[(SAMPLES_PER_PIXEL, &[1])]);
    Error "table-sizes", ALL, "TIFF 6.0 sections 8 and 20", "Colour maps and curves have an entry for each level",
        images => Custom(table_sizes);
    Error "mask-bilevel", PLAIN, FIELDS, "A transparency mask has one sample of one bit",
        |s| s.has_photometric(Photometric::MASK) => Among(BILEVEL);
    Warning "alpha-samples", PLAIN, "TIFF 6.0 sections 8 and 18", "Associated alpha is the last sample, and the only alpha",
        images => Custom(alpha);
    Warning "tags-unused", PLAIN, "TIFF 6.0 sections 8, 16 and 23", "A tag stands only where it has a meaning",
        images => Custom(unused);
    Error "colorimetry-applies", PLAIN, "TIFF 6.0 section 20", "Transfer curves and reference levels go with colours that have them",
        images => Custom(|s| out_of_place(s, COLORIMETRY));
    Warning "color-depth", TIFF6, "TIFF 6.0 sections 16 and 23", "Inks and Lab have 8 bits, the only depth that is advised",
        |s| inks(s) || s.has_photometric(Photometric::CIE_LAB) => Among(&[(BITS_PER_SAMPLE, &[8])]);

    Error "ink-set", TIFF6, CMYK, "The set CMYK has four inks",
        |s| inks(s) && s.is(INK_SET, &[1]) => Among(&[(NUMBER_OF_INKS, &[4])]);
    Error "ink-names", ALL, CMYK, "InkNames has as many names as there are inks", images => Custom(ink_names);
    Error "dot-range", PLAIN, CMYK, "DotRange has one pair, or one for each sample, within the samples' range",
        images => Custom(dot_range);
    Error "it-dot-range", ANY_IT, "ISO 12639 clause 7.1.1", "DotRange is as in TIFF 6.0 where samples are tones",
        |s| is(s, &[ItType::Ct, ItType::Hc, ItType::Mp]) => Custom(dot_range);
    Warning "dot-range-order", PLAIN, CMYK, "A larger sample means more ink", images => Custom(dot_order);

    Error "ycbcr-subsampling", ALL, YCBCR, "Chroma is not subsampled more down than across, and strips hold whole units",
        ycbcr => Custom(subsampling);
    Error "ycbcr-factors", ALL, YCBCR, "Chroma is subsampled by 1, 2 or 4", ycbcr => Among(&[(YCBCR_SUBSAMPLING, &[1, 2, 4])]);
    Error "ycbcr-reference", TIFF6 | ANY_IT, YCBCR, "YCbCr has a ReferenceBlackWhite, since its default does not suit",
        ycbcr => Present(&[REFERENCE_BLACK_WHITE]);
    Error "ycbcr-depth", TIFF6, YCBCR, "YCbCr has 8 bits, unless it is JPEG",
        |s| ycbcr(s) && !s.is(COMPRESSION, &[6, 7]) => Among(&[(BITS_PER_SAMPLE, &[8])]);
    Error "ycbcr-compression", TIFF6, YCBCR, "YCbCr is uncompressed, LZW or JPEG",
        |s| ycbcr(s) && s.uses(Compression::PACKBITS) => Among(&[(COMPRESSION, &[1, 5, 6, 7])]);
}

/// Tags, each with the values of PhotometricInterpretation that it is defined for.
type Uses = &'static [(u16, &'static [u64])];

const COLORIMETRY: Uses =
    &[(TRANSFER_FUNCTION, &[0, 1, 2, 3, 6]), (TRANSFER_RANGE, &[2, 6]), (REFERENCE_BLACK_WHITE, &[2, 6])];
const OTHER_USES: Uses =
    &[(COLOR_MAP, &[3]), (WHITE_POINT, &[0, 1, 2, 3, 4, 5, 6]), (PRIMARY_CHROMATICITIES, &[0, 1, 2, 3, 4, 5, 6])];

fn palette(subject: &Subject) -> bool {
    subject.has_photometric(Photometric::PALETTE)
}

fn inks(subject: &Subject) -> bool {
    subject.has_photometric(Photometric::SEPARATED)
}

pub(super) fn ycbcr(subject: &Subject) -> bool {
    subject.has_photometric(Photometric::YCBCR)
}

/// Colours that are later than TIFF 6.0 have rules of their own, and pass.
fn out_of_place(subject: &Subject, uses: Uses) -> Complaint {
    let photometric = subject.number(PHOTOMETRIC_INTERPRETATION).filter(|&code| code <= 8)?;
    let stray = uses.iter().filter(|(tag, colors)| subject.has(*tag) && !colors.contains(&photometric));
    let color = subject.in_words(PHOTOMETRIC_INTERPRETATION, photometric);
    gather(stray.map(|&(tag, _)| format!("{} has no meaning for the colour {color}", subject.label(tag))))
}

fn unused(subject: &Subject) -> Complaint {
    let conditions = [(CELL_WIDTH, THRESHHOLDING), (CELL_LENGTH, THRESHHOLDING), (INK_NAMES, INK_SET)];
    let stray = conditions.into_iter().filter(|&(tag, other)| subject.has(tag) && !subject.is(other, &[2]));
    let complaint = |(tag, other)| format!("{} is there, but {} is not 2", subject.label(tag), subject.label(other));
    gather(stray.map(complaint).chain(out_of_place(subject, OTHER_USES)))
}

fn alpha(subject: &Subject) -> Complaint {
    let kinds = || subject.numbers(EXTRA_SAMPLES);
    let is_last_and_alone = kinds().last() == Some(1) && kinds().filter(|&kind| kind != 0).count() == 1;
    (kinds().any(|kind| kind == 1) && !is_last_and_alone)
        .then(|| format!("{} is {}", subject.label(EXTRA_SAMPLES), list(kinds().take(8), "and")))
}

fn dot_order(subject: &Subject) -> Complaint {
    let levels = || subject.numbers(DOT_RANGE);
    let (none, solid) = levels().zip(levels().skip(1)).step_by(2).find(|(none, solid)| none >= solid)?;
    Some(format!("{} runs from {none} to {solid}", subject.label(DOT_RANGE)))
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
    // Curves for samples of unequal depths have no one size.
    if subject.unequal_bits().is_some() && subject.is(PHOTOMETRIC_INTERPRETATION, &[2, 6]) {
        return None;
    }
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
    let depths = subject.numbers(BITS_PER_SAMPLE).flat_map(|bits| [bits; 2]).chain(std::iter::repeat(subject.bits()));
    let (level, bits) = subject.numbers(DOT_RANGE).zip(depths).find(|&(level, bits)| level >> bits.min(63) != 0)?;
    Some(format!("{label} has {level}, which a sample of {bits} bits cannot be"))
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
