//! The pseudo-tags: choices for a codec that are set like tags and never stored.

use std::collections::BTreeMap;
use std::ffi::{c_int, c_void};

use super::Fields;
use super::convention::Convention;
use crate::capi::libtiff::constants::*;
use crate::capi::libtiff::pixels::fill_runs;
use crate::capi::libtiff::types::TIFFFaxFillFunc;
use crate::capi::variadic::Arguments;
use crate::codec::{CodecOptions, FaxFraming, PixarLogForm, SgiLogForm};
use crate::tags::{self, Compression, Photometric, SampleFormat};
use crate::{Error, Result};

#[derive(Default)]
pub(super) struct Settings {
    chosen: BTreeMap<u32, c_int>,
    max_error: f64,
    fax_fill: TIFFFaxFillFunc,
}

/// The forms by their code, each with the depth and format that choosing it sets.
const SGILOG_FORMS: [(SgiLogForm, u16, SampleFormat); 4] = [
    (SgiLogForm::Float, 32, SampleFormat::FLOAT),
    (SgiLogForm::Luv16, 16, SampleFormat::SIGNED),
    (SgiLogForm::Raw, 32, SampleFormat::UNSIGNED),
    (SgiLogForm::Display8, 8, SampleFormat::UNSIGNED),
];
const PIXARLOG_FORMS: [(PixarLogForm, u16, SampleFormat); 6] = [
    (PixarLogForm::Linear8, 8, SampleFormat::UNSIGNED),
    (PixarLogForm::Linear8Abgr, 8, SampleFormat::UNSIGNED),
    (PixarLogForm::Log11, 16, SampleFormat::UNSIGNED),
    (PixarLogForm::Picio12, 16, SampleFormat::SIGNED),
    (PixarLogForm::Linear16, 16, SampleFormat::UNSIGNED),
    (PixarLogForm::Float, 32, SampleFormat::FLOAT),
];

fn by_code<T: Copy>(table: &[T], code: Option<c_int>) -> Option<T> {
    table.get(usize::try_from(code?).ok()?).copied()
}

fn default(tag: u32, compression: Compression) -> c_int {
    match (tag, compression) {
        (TIFFTAG_FAXMODE, Compression::CCITT_RLE) => FAXMODE_NORTC | FAXMODE_NOEOL | FAXMODE_BYTEALIGN,
        (TIFFTAG_FAXMODE, Compression::CCITT_RLE_WORD) => FAXMODE_NORTC | FAXMODE_NOEOL | FAXMODE_WORDALIGN,
        (TIFFTAG_FAXMODE, _) => FAXMODE_NORTC,
        (TIFFTAG_JPEGQUALITY | TIFFTAG_WEBP_LEVEL, _) => 75,
        (TIFFTAG_JPEGTABLESMODE, _) => JPEGTABLESMODE_QUANT | JPEGTABLESMODE_HUFF,
        (TIFFTAG_ZIPQUALITY | TIFFTAG_PIXARLOGQUALITY | TIFFTAG_PIXARLOGDATAFMT | TIFFTAG_SGILOGDATAFMT, _) => -1,
        (TIFFTAG_DEFLATE_SUBCODEC | TIFFTAG_WEBP_LOSSLESS_EXACT, _) | (TIFFTAG_SGILOGENCODE, Compression::SGILOG24) => {
            1
        }
        (TIFFTAG_LZMAPRESET, _) => 6,
        (TIFFTAG_ZSTD_LEVEL, _) => 9,
        _ => 0,
    }
}

fn is_valid(tag: u32, value: c_int) -> bool {
    match tag {
        TIFFTAG_ZIPQUALITY => (-1..=12).contains(&value),
        TIFFTAG_DEFLATE_SUBCODEC | TIFFTAG_SGILOGENCODE => (0..=1).contains(&value),
        TIFFTAG_SGILOGDATAFMT => (0..=3).contains(&value),
        TIFFTAG_LERC_VERSION => value == LERC_VERSION_2_4,
        TIFFTAG_LERC_ADD_COMPRESSION => (0..=2).contains(&value),
        _ => true,
    }
}

impl Settings {
    fn get(&self, tag: u32) -> Option<c_int> {
        self.chosen.get(&tag).copied()
    }

    pub fn forget_codec(&mut self) {
        self.chosen.retain(|&tag, _| tag == TIFFTAG_PERSAMPLE);
        (self.max_error, self.fax_fill) = (0.0, None);
    }

    pub fn options(&self, compression: Compression) -> CodecOptions {
        let value = |tag| self.get(tag).unwrap_or_else(|| default(tag, compression));
        let percent = |tag| value(tag).clamp(1, 100) as u8;
        let level = |tag, levels: std::ops::RangeInclusive<c_int>| {
            self.get(tag).map(|level| level.clamp(*levels.start(), *levels.end()))
        };
        let deflate_level =
            || self.get(TIFFTAG_ZIPQUALITY).or(level(TIFFTAG_PIXARLOGQUALITY, -1..=12)).filter(|&level| level >= 0);
        let zstd_level = || level(TIFFTAG_ZSTD_LEVEL, 1..=22);

        let mut options = CodecOptions::default();
        options.jpeg.as_rgb = value(TIFFTAG_JPEGCOLORMODE) == JPEGCOLORMODE_RGB;
        if self.chosen.is_empty() && self.max_error == 0.0 {
            return options;
        }
        options.level = match compression {
            Compression::LZMA => level(TIFFTAG_LZMAPRESET, 0..=9),
            Compression::ZSTD => zstd_level(),
            Compression::LERC if value(TIFFTAG_LERC_ADD_COMPRESSION) == LERC_ADD_COMPRESSION_ZSTD => zstd_level(),
            _ => deflate_level(),
        };
        options.fax.framing = self.get(TIFFTAG_FAXMODE).map(|mode| FaxFraming {
            end_of_line: mode & FAXMODE_NOEOL == 0,
            return_to_control: mode & FAXMODE_NORTC == 0,
            row_alignment: if mode & FAXMODE_WORDALIGN != 0 {
                16
            } else if mode & FAXMODE_BYTEALIGN != 0 {
                8
            } else {
                1
            },
        });
        options.jpeg.quality = percent(TIFFTAG_JPEGQUALITY);
        options.jpeg.share_quantization_tables = value(TIFFTAG_JPEGTABLESMODE) & JPEGTABLESMODE_QUANT != 0;
        options.jpeg.share_huffman_tables = value(TIFFTAG_JPEGTABLESMODE) & JPEGTABLESMODE_HUFF != 0;
        options.webp.quality = percent(TIFFTAG_WEBP_LEVEL);
        options.webp.lossless = value(TIFFTAG_WEBP_LOSSLESS) != 0;
        options.webp.exact = value(TIFFTAG_WEBP_LOSSLESS_EXACT) != 0;
        options.lerc.max_error = self.max_error;
        options.pixarlog_form = by_code(&PIXARLOG_FORMS, self.get(TIFFTAG_PIXARLOGDATAFMT)).map(|(form, ..)| form);
        options.sgilog.form = by_code(&SGILOG_FORMS, self.get(TIFFTAG_SGILOGDATAFMT)).map(|(form, ..)| form);
        options.sgilog.dither = self.get(TIFFTAG_SGILOGENCODE).map(|method| method == SGILOGENCODE_RANDITHER);
        options
    }
}

impl Fields {
    /// The value of a pseudo-tag that is an `int`.
    pub fn setting(&self, tag: u32) -> c_int {
        let lerc_parameter = |index| self.directory.get(tags::LERC_PARAMETERS)?.integer(index);
        match tag {
            TIFFTAG_LERC_VERSION => lerc_parameter(0).unwrap_or(LERC_VERSION_2_4),
            TIFFTAG_LERC_ADD_COMPRESSION => lerc_parameter(1).unwrap_or(0),
            _ => self.settings.get(tag).unwrap_or_else(|| default(tag, self.compression())),
        }
    }

    /// Sets a pseudo-tag that is an `int`, with the effects that it has on real tags.
    pub fn choose(&mut self, tag: u32, value: c_int) -> Result<()> {
        if !is_valid(tag, value) {
            return Err(Error::usage(format!("{value} is not a valid value")));
        }
        if self.settings.chosen.insert(tag, value) != Some(value) {
            self.reshape();
        }
        let depth = match tag {
            TIFFTAG_SGILOGDATAFMT => by_code(&SGILOG_FORMS, Some(value)).map(|(_, bits, format)| (bits, format)),
            TIFFTAG_PIXARLOGDATAFMT => by_code(&PIXARLOG_FORMS, Some(value)).map(|(_, bits, format)| (bits, format)),
            _ => None,
        };
        if let Some((bits, format)) = depth {
            self.replace(tags::BITS_PER_SAMPLE, Some(bits.into()));
            self.replace(tags::SAMPLE_FORMAT, Some(format.0.into()));
        }
        let version = LERC_VERSION_2_4 as u32;
        match (tag, value) {
            (TIFFTAG_SGILOGDATAFMT, SGILOGDATAFMT_RAW) => self.replace(tags::SAMPLES_PER_PIXEL, Some(1u16.into())),
            (TIFFTAG_LERC_ADD_COMPRESSION, _) => {
                self.replace(tags::LERC_PARAMETERS, Some([version, value as u32].into()))
            }
            (TIFFTAG_WEBP_LOSSLESS, 1..) => _ = self.settings.chosen.insert(TIFFTAG_WEBP_LEVEL, 100),
            _ => {}
        }
        Ok(())
    }

    /// Whether SMinSampleValue and SMaxSampleValue come and go as arrays.
    pub fn is_per_sample(&self) -> bool {
        self.settings.get(TIFFTAG_PERSAMPLE) == Some(PERSAMPLE_MULTI)
    }

    /// Whether a form has been chosen for the samples of PixarLog.
    pub(super) fn has_pixarlog_form(&self) -> bool {
        self.settings.get(TIFFTAG_PIXARLOGDATAFMT).is_some()
    }

    pub fn is_upsampled(&self) -> bool {
        self.settings.get(TIFFTAG_JPEGCOLORMODE) == Some(JPEGCOLORMODE_RGB)
            && self.photometric() == Some(Photometric::YCBCR)
            && self.directory.integer(tags::PLANAR_CONFIGURATION) != Some(2u16)
    }

    /// The program's own painter of CCITT rows.
    pub fn fax_fill(&self) -> TIFFFaxFillFunc {
        self.settings.fax_fill
    }

    pub(super) fn set_setting(&mut self, convention: &Convention, arguments: &mut Arguments) -> Result<()> {
        match convention.tag {
            TIFFTAG_LERC_MAXZERROR => {
                self.settings.max_error = arguments.double();
                self.reshape();
            }
            TIFFTAG_FAXFILLFUNC => {
                self.settings.fax_fill =
                    unsafe { std::mem::transmute::<*mut c_void, TIFFFaxFillFunc>(arguments.pointer()) };
            }
            TIFFTAG_PERSAMPLE => _ = self.settings.chosen.insert(TIFFTAG_PERSAMPLE, arguments.int() & 0xffff),
            tag => self.choose(tag, arguments.int())?,
        }
        Ok(())
    }

    pub(super) fn get_setting(&self, convention: &Convention, arguments: &mut Arguments) -> Result<()> {
        match convention.tag {
            TIFFTAG_LERC_MAXZERROR => arguments.put(self.settings.max_error),
            TIFFTAG_FAXFILLFUNC => arguments.put(self.settings.fax_fill.or(Some(fill_runs))),
            TIFFTAG_PERSAMPLE => return Err(Error::usage("the pseudo-tag PerSample can only be set")),
            tag => arguments.put(self.setting(tag)),
        }
        Ok(())
    }
}
