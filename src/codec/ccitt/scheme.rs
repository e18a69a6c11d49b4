//! The description of the CCITT schemes.

use super::FaxCoding;
use super::decoder::FaxDecoder;
use super::encoder::FaxEncoder;
use crate::codec::{CodecOptions, FaxFraming, Scheme, Setup};
use crate::container::{Directory, Value};
use crate::tags::{self, Compression};

// The bits of T4Options (TIFF 6.0, section 11).
const TWO_DIMENSIONAL: u32 = 1;
const UNCOMPRESSED_MODE: u32 = 2;
const FILL_BITS: u32 = 4;

/// Above this many rows an inch, a page has T.4's fine resolution.
const FINE_RESOLUTION: f64 = 150.0;
const CENTIMETRE_UNIT: u16 = 3;

pub(in crate::codec) const SCHEMES: &[Scheme] = &[
    scheme(Compression::CCITT_RLE, "huffman"),
    Scheme { tags: &[tags::T4_OPTIONS], options_tag: t4_options, ..scheme(Compression::GROUP3, "g3") },
    Scheme { tags: &[tags::T6_OPTIONS], is_t6: true, ..scheme(Compression::GROUP4, "g4") },
    scheme(Compression::CCITT_RLE_WORD, "huffman-word"),
];

const fn scheme(compression: Compression, name: &'static str) -> Scheme {
    Scheme {
        decoder: Some(FaxDecoder::boxed),
        encoder: Some(FaxEncoder::boxed),
        read_tags,
        is_fax: true,
        has_separate_rows,
        invents_missing_rows: true,
        ..Scheme::new(compression, name)
    }
}

impl FaxFraming {
    /// The framing that a value of the Compression tag implies.
    pub(crate) fn usual(compression: Compression) -> Self {
        let (end_of_line, row_alignment) = match compression {
            Compression::CCITT_RLE => (false, 8),
            Compression::CCITT_RLE_WORD => (false, 16),
            _ => (true, 1),
        };
        Self { end_of_line, return_to_control: false, row_alignment }
    }
}

/// A segment ends in zeros up to a whole byte, which may stand before an EOL or an aligned row. Nothing may follow
/// Group 4's end or an RTC.
fn has_separate_rows(setup: &Setup) -> bool {
    FaxCoding::new(setup).is_ok_and(|coding| {
        let FaxFraming { end_of_line, return_to_control, row_alignment } = coding.framing;
        !coding.group4 && !return_to_control && (end_of_line || row_alignment >= 8 && !coding.two_dimensional())
    })
}

fn read_tags(directory: &Directory, setup: &mut Setup) {
    let options = &mut setup.options.fax;
    if let Some(flags) = directory.integer::<u32>(tags::T4_OPTIONS) {
        options.two_dimensional = flags & TWO_DIMENSIONAL != 0;
        options.fill_bits = flags & FILL_BITS != 0;
    }
    let tag = if setup.compression == Compression::GROUP4 { tags::T6_OPTIONS } else { tags::T4_OPTIONS };
    options.denies_uncompressed = directory.integer::<u32>(tag).unwrap_or(0) & UNCOMPRESSED_MODE == 0;
    if let Some(resolution) = directory.real(tags::Y_RESOLUTION) {
        let is_metric = directory.integer(tags::RESOLUTION_UNIT) == Some(CENTIMETRE_UNIT);
        options.fine_resolution = resolution * if is_metric { 2.54 } else { 1.0 } > FINE_RESOLUTION;
    }
}

fn t4_options(options: &CodecOptions) -> Option<(u16, Value)> {
    let flag = |is_set, bit| if is_set { bit } else { 0 };
    let flags = flag(options.fax.two_dimensional, TWO_DIMENSIONAL) | flag(options.fax.fill_bits, FILL_BITS);
    Some((tags::T4_OPTIONS, flags.into()))
}
