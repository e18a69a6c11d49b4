//! The pseudo-tags: choices for a codec that are set like tags and never stored.

use std::collections::BTreeMap;
use std::ffi::c_int;

use super::Fields;
use super::arguments::{Fetch, Reply, Signature, fetch_int};
use crate::codec::{CodecOptions, FaxFraming, LercWrapper, PixarLogForm, Scale, Scheme, SgiLogForm};
use crate::compat::TIFFFaxFillFunc;
use crate::compat::constants::*;
use crate::tags::{self, Photometric};
use crate::{Error, Result};

#[derive(Default)]
pub(super) struct Settings {
    chosen: BTreeMap<u32, c_int>,
    max_error: f64,
    fax_fill: TIFFFaxFillFunc,
}

/// The forms of samples, by the value of `TIFFTAG_SGILOGDATAFMT` and of `TIFFTAG_PIXARLOGDATAFMT`.
const SGILOG_FORMS: [SgiLogForm; 4] = [SgiLogForm::Float, SgiLogForm::Luv16, SgiLogForm::Raw, SgiLogForm::Display8];
const PIXARLOG_FORMS: [PixarLogForm; 6] = {
    use PixarLogForm::*;
    [Linear8, Linear8Abgr, Log11, Picio12, Linear16, Float]
};

fn by_code<T: Copy>(table: &[T], code: Option<c_int>) -> Option<T> {
    table.get(usize::try_from(code?).ok()?).copied()
}

fn fax_framing(mode: c_int) -> FaxFraming {
    let alignments = [(FAXMODE_WORDALIGN, 16), (FAXMODE_BYTEALIGN, 8)];
    FaxFraming {
        end_of_line: mode & FAXMODE_NOEOL == 0,
        return_to_control: mode & FAXMODE_NORTC == 0,
        row_alignment: alignments.into_iter().find(|(flag, _)| mode & flag != 0).map_or(1, |(_, bits)| bits),
    }
}

/// What a pseudo-tag reads as until it is set.
fn default(tag: u32, scheme: &Scheme) -> c_int {
    let mut options = CodecOptions::default();
    options.lerc.wrapper = LercWrapper::Zstd;
    match tag {
        TIFFTAG_FAXMODE => {
            let usual = FaxFraming::usual(scheme.compression);
            (0..=FAXMODE_WORDALIGN * 2).find(|&mode| fax_framing(mode) == usual).unwrap_or(FAXMODE_NORTC)
        }
        TIFFTAG_JPEGQUALITY | TIFFTAG_WEBP_LEVEL => Scale::QUALITY.default,
        TIFFTAG_JPEGTABLESMODE => JPEGTABLESMODE_QUANT | JPEGTABLESMODE_HUFF,
        TIFFTAG_ZIPQUALITY | TIFFTAG_PIXARLOGQUALITY | TIFFTAG_PIXARLOGDATAFMT | TIFFTAG_SGILOGDATAFMT => -1,
        TIFFTAG_DEFLATE_SUBCODEC | TIFFTAG_WEBP_LOSSLESS_EXACT => 1,
        TIFFTAG_SGILOGENCODE => options.sgilog.dithers(scheme.compression).into(),
        TIFFTAG_LZMAPRESET | TIFFTAG_ZSTD_LEVEL => scheme.levels(&options).map_or(0, |levels| levels.default),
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

    /// The level that was chosen for the compressor in use. Under LERC, two of these pseudo-tags exist at once.
    fn level(&self, wrapper: LercWrapper) -> Option<c_int> {
        let deflate = || self.get(TIFFTAG_ZIPQUALITY).or(self.get(TIFFTAG_PIXARLOGQUALITY)).filter(|&level| level >= 0);
        // The top bit of a preset is xz's "extreme" flag, which only asks for a longer search at the same level.
        let lzma_level =
            self.get(TIFFTAG_LZMAPRESET).map(|preset| if preset < -1 { preset & c_int::MAX } else { preset });
        match wrapper {
            LercWrapper::Deflate => deflate(),
            LercWrapper::Zstd => self.get(TIFFTAG_ZSTD_LEVEL),
            _ => lzma_level.or(self.get(TIFFTAG_ZSTD_LEVEL)).or_else(deflate),
        }
    }

    /// `wrapper` is the second value of LercParameters, which may have come from the file.
    pub fn options(&self, scheme: &Scheme, wrapper: c_int) -> CodecOptions {
        let value = |tag| self.get(tag).unwrap_or_else(|| default(tag, scheme));
        let percent = |tag| Scale::QUALITY.clamp(value(tag)) as u8;

        let mut options = CodecOptions::default();
        options.jpeg.as_rgb = self.get(TIFFTAG_JPEGCOLORMODE) == Some(JPEGCOLORMODE_RGB);
        if self.chosen.is_empty() && self.max_error == 0.0 {
            return options;
        }
        options.lerc.wrapper = LercWrapper::from_code(wrapper.cast_unsigned()).unwrap_or(LercWrapper::None);
        options.level =
            scheme.levels(&options).zip(self.level(options.lerc.wrapper)).map(|(scale, level)| scale.clamp(level));
        options.fax.framing = self.get(TIFFTAG_FAXMODE).map(fax_framing);
        options.jpeg.quality = percent(TIFFTAG_JPEGQUALITY);
        options.jpeg.share_quantization_tables = value(TIFFTAG_JPEGTABLESMODE) & JPEGTABLESMODE_QUANT != 0;
        options.jpeg.share_huffman_tables = value(TIFFTAG_JPEGTABLESMODE) & JPEGTABLESMODE_HUFF != 0;
        options.webp.quality = percent(TIFFTAG_WEBP_LEVEL);
        options.webp.lossless = value(TIFFTAG_WEBP_LOSSLESS) != 0;
        options.webp.exact = value(TIFFTAG_WEBP_LOSSLESS_EXACT) != 0;
        options.lerc.max_error = self.max_error;
        options.pixarlog_form = by_code(&PIXARLOG_FORMS, self.get(TIFFTAG_PIXARLOGDATAFMT));
        options.sgilog.form = by_code(&SGILOG_FORMS, self.get(TIFFTAG_SGILOGDATAFMT));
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
            _ => self.settings.get(tag).unwrap_or_else(|| default(tag, self.scheme())),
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
        let form = match tag {
            TIFFTAG_SGILOGDATAFMT => by_code(&SGILOG_FORMS, Some(value)).map(SgiLogForm::samples),
            TIFFTAG_PIXARLOGDATAFMT => by_code(&PIXARLOG_FORMS, Some(value)).map(PixarLogForm::samples),
            _ => None,
        };
        if let Some(form) = form {
            self.replace(tags::BITS_PER_SAMPLE, Some(form.bits.into()));
            self.replace(tags::SAMPLE_FORMAT, Some(form.format.0.into()));
            form.samples.inspect(|&samples| self.replace(tags::SAMPLES_PER_PIXEL, Some(samples.into())));
        }
        let version = LERC_VERSION_2_4 as u32;
        match (tag, value) {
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

    /// Whether the JPEG codec turns subsampled YCbCr into RGB.
    pub fn is_upsampled(&self) -> bool {
        self.settings.get(TIFFTAG_JPEGCOLORMODE) == Some(JPEGCOLORMODE_RGB)
            && self.photometric() == Some(Photometric::YCBCR)
            && self.directory.integer(tags::PLANAR_CONFIGURATION) != Some(2u16)
    }

    /// The program's own painter of CCITT rows.
    pub fn fax_fill(&self) -> TIFFFaxFillFunc {
        self.settings.fax_fill
    }

    pub fn set_fax_fill(&mut self, fetch: impl FnOnce() -> TIFFFaxFillFunc) -> Result<()> {
        self.check_settable(TIFFTAG_FAXFILLFUNC).map(|_| self.settings.fax_fill = fetch())
    }

    pub(super) fn set_setting(&mut self, tag: u32, fetch: impl Fetch) -> Result<()> {
        match tag {
            TIFFTAG_LERC_MAXZERROR => {
                self.settings.max_error = fetch(Signature::Double, &self.budget)?.real(0).unwrap_or_default();
                self.reshape();
            }
            TIFFTAG_PERSAMPLE => _ = self.settings.chosen.insert(tag, fetch_int(fetch, &self.budget)? & 0xffff),
            _ => self.choose(tag, fetch_int(fetch, &self.budget)?)?,
        }
        Ok(())
    }

    pub(super) fn get_setting(&self, tag: u32) -> Result<Reply> {
        match tag {
            TIFFTAG_LERC_MAXZERROR => Ok(Reply::Double(self.settings.max_error)),
            TIFFTAG_FAXFILLFUNC => Ok(Reply::FillFunction(self.settings.fax_fill)),
            TIFFTAG_PERSAMPLE => Err(Error::usage("the pseudo-tag PerSample can only be set")),
            _ => Ok(Reply::Int(self.setting(tag))),
        }
    }
}
