//! The description of the TIFF/IT schemes.

use super::{padded, pixels, refuse_binary_line_work};
use crate::codec::{SampleMeaning, Scheme, Setup, StripHeight};
use crate::container::Directory;
use crate::tags::{self, Compression};

/// The size of an entry of ColorTable.
pub(crate) const COLOR_ENTRY_BYTES: usize = 20;

pub(in crate::codec) const SCHEMES: &[Scheme] = &[
    Scheme {
        decoder: Some(padded::decoder),
        encoder: Some(padded::encoder),
        tags: &[tags::RASTER_PADDING],
        read_tags,
        ..Scheme::new(Compression::IT_PADDED, "it-padded")
    },
    Scheme {
        tags: &[tags::BITS_PER_RUN_LENGTH, tags::BITS_PER_EXTENDED_RUN_LENGTH],
        meaning: SampleMeaning::ColorNumbers,
        ..runs(Compression::IT_LINE_WORK, "it-lw")
    },
    Scheme { meaning: SampleMeaning::Inks, ..runs(Compression::IT_HIGH_RESOLUTION, "it-hc") },
    Scheme {
        decoder: Some(refuse_binary_line_work),
        encoder: Some(refuse_binary_line_work),
        ..Scheme::new(Compression::IT_BINARY_LINE_WORK, "it-bl")
    },
];

const fn runs(compression: Compression, name: &'static str) -> Scheme {
    Scheme {
        decoder: Some(pixels::decoder),
        encoder: Some(pixels::encoder),
        read_tags,
        // Runs take so little room that one strip is the custom.
        strip_height: StripHeight::UsuallyWhole,
        ..Scheme::new(compression, name)
    }
}

/// What the directory says about TIFF/IT data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Parameters {
    pub raster_padding: u32,
    /// BitsPerRunLength and BitsPerExtendedRunLength.
    pub run_length_bits: (u32, u32),
    /// ColorTable has more than 256 entries.
    pub has_large_palette: bool,
}

impl Default for Parameters {
    fn default() -> Self {
        Self { raster_padding: 0, run_length_bits: (8, 16), has_large_palette: false }
    }
}

fn read_tags(directory: &Directory, setup: &mut Setup) {
    let Parameters { raster_padding, run_length_bits: (short, long), .. } = Parameters::default();
    let number = |tag, default| directory.integer(tag).unwrap_or(default);
    let colors = directory.get(tags::COLOR_TABLE).map_or(0, |table| table.count() / COLOR_ENTRY_BYTES);
    setup.it = Parameters {
        raster_padding: number(tags::RASTER_PADDING, raster_padding),
        run_length_bits: (number(tags::BITS_PER_RUN_LENGTH, short), number(tags::BITS_PER_EXTENDED_RUN_LENGTH, long)),
        has_large_palette: colors > 256,
    };
}
