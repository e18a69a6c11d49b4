//! What is known about a compression scheme, so that no other layer has to tell the schemes apart.

use std::ops::RangeInclusive;

use super::{CodecOptions, Decoder, Encoder, Setup};
use crate::container::{Directory, Value};
use crate::tags::{Compression, Photometric, SampleFormat};
use crate::{Error, Result};

pub(super) type Constructor<T> = fn(&Setup) -> Result<Box<T>>;

/// One value of the Compression tag: its name, what it may lose, and the settings that it takes.
///
/// A scheme is described even if its Cargo feature is off, because its strips and tiles can still be copied.
///
/// ```
/// use ferrotiff::codec::{CodecOptions, Scheme};
///
/// let (jpeg, mut options) = (Scheme::named("jpeg").unwrap(), CodecOptions::default());
/// assert!(jpeg.is_lossy(&options));
/// assert_eq!(jpeg.qualities(&options).unwrap().range(), 1..=100);
/// jpeg.set_quality(&mut options, 90)?;
/// assert!(jpeg.set_level(&mut options, 9).is_err());
/// # Ok::<(), ferrotiff::Error>(())
/// ```
#[derive(Debug)]
pub struct Scheme {
    pub(crate) compression: Compression,
    pub(super) name: &'static str,
    /// `None` if the scheme is not in this build.
    pub(super) decoder: Option<Constructor<dyn Decoder>>,
    /// `None` if the scheme is not in this build, or is only read.
    pub(super) encoder: Option<Constructor<dyn Encoder>>,

    // Settings
    pub(crate) loss: Loss,
    /// Whether the options select a mode without that loss.
    pub(super) is_lossless_with: fn(&CodecOptions) -> bool,
    pub(super) levels: fn(&CodecOptions) -> Option<Scale>,
    /// The place of the quality in the options, if they select a mode that has one.
    pub(super) quality: fn(&mut CodecOptions) -> Option<&mut u8>,

    // Tags
    /// The Predictor tag applies.
    pub(crate) takes_predictor: bool,
    /// FillOrder 2 reverses the bits of each compressed byte.
    pub(crate) follows_fill_order: bool,
    /// The other tags that say how the data is coded. They mean nothing under another scheme.
    pub(crate) tags: &'static [u16],
    /// Copies what the directory says about the data into the setup, where it overrides the caller's options.
    pub(crate) read_tags: fn(&Directory, &mut Setup),
    /// The tag that records the caller's options in a new directory.
    pub(crate) options_tag: fn(&CodecOptions) -> Option<(u16, Value)>,

    // Samples
    pub(crate) meaning: SampleMeaning,
    /// Samples come and go in the machine's byte order, not the file's.
    pub(crate) native_samples: bool,
    /// The compressed data holds words in the file's byte order, whatever the samples are.
    pub(super) has_ordered_words: bool,
    /// The codec can take and give RGB for chunky YCbCr data, as [`JpegOptions::as_rgb`](super::JpegOptions) asks.
    pub(crate) converts_ycbcr: bool,
    /// The codec gives RGB for chunky YCbCr data, whatever the options are.
    pub(crate) gives_only_rgb: bool,
    /// The form in which the options ask for samples, if that overrides the tags.
    pub(crate) chosen_form: fn(&CodecOptions) -> Option<SampleForm>,
    /// The form that the tags customarily state, whichever form the samples were given in.
    pub(crate) customary_form: fn(Option<Photometric>) -> Option<SampleForm>,
    /// Stored colour spaces that the codec can turn into 8 bits for display, each with the space of the result.
    pub(crate) display_spaces: &'static [(Photometric, Photometric)],

    // Segments
    pub(crate) strip_height: StripHeight,
    /// The side of the squares that samples are coded in, if strips and tiles must hold whole ones.
    pub(crate) block_size: Option<u32>,
    /// The stored bytes are the samples, so a segment's size follows from the geometry.
    pub(crate) is_uncompressed: bool,
    /// The data is coded as in a fax, where a 0 bit is white.
    pub(crate) is_fax: bool,
    /// A segment is a stream of ITU-T T.6, which other formats hold too.
    pub(crate) is_t6: bool,
    /// The data has JPEG frame headers. They outrank the tags, and subsampled chroma planes are always small.
    pub(crate) has_jpeg_frames: bool,
    /// Parts of the data lie outside the segments, at offsets that the scheme's tags give. A segment without an offset
    /// or a byte count may then have pixels all the same.
    pub(crate) is_scattered: bool,
    /// The stream records a segment's height, so the encoder must be told it before the first row.
    pub(crate) records_height: bool,
    /// Whether a row that is coded on its own can be added to a finished segment.
    pub(crate) has_separate_rows: fn(&Setup) -> bool,
    /// The decoder makes up the rows that a segment lacks, so decoding cannot count them.
    pub(crate) invents_missing_rows: bool,
}

/// How a scheme can change the samples that it is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Loss {
    /// Every sample comes back exactly.
    None,
    /// Each sample or pixel is rounded on its own, as in LERC, PixarLog and SGI Log.
    Rounding,
    /// Blocks of pixels are approximated together, as in JPEG and WebP. A pixel then affects its neighbours, and each
    /// new encoding loses more.
    Blocks,
}

/// The values that a level or a quality can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scale {
    /// The lowest value.
    pub min: i32,
    /// The highest value.
    pub max: i32,
    /// The value that is used if none is chosen.
    pub default: i32,
}

/// What the decoded samples stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SampleMeaning {
    /// What PhotometricInterpretation says.
    AsTagged,
    /// Amounts of ink, whatever that tag says.
    Inks,
    /// Numbers of entries in ColorTable.
    ColorNumbers,
    /// The scheme's own logarithmic codes.
    Logarithms,
}

/// The depth and format of samples that a codec converts from and to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SampleForm {
    pub bits: u16,
    pub format: SampleFormat,
    /// Samples in a pixel, if the form decides that too.
    pub samples: Option<u16>,
}

/// The strips that suit a scheme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StripHeight {
    Any,
    /// Any height works, but one strip for the whole image is the custom.
    UsuallyWhole,
    /// Other readers accept only one strip for the whole image.
    Whole,
    MultipleOf(u32),
}

impl Scheme {
    /// A lossless scheme that sees its pixels as bytes of the file. Each codec overrides the fields that differ.
    pub(super) const fn new(compression: Compression, name: &'static str) -> Self {
        Self {
            compression,
            name,
            decoder: None,
            encoder: None,
            loss: Loss::None,
            is_lossless_with: |_| false,
            levels: |_| None,
            quality: |_| None,
            takes_predictor: false,
            follows_fill_order: true,
            tags: &[],
            read_tags: |_, _| {},
            options_tag: |_| None,
            meaning: SampleMeaning::AsTagged,
            native_samples: false,
            has_ordered_words: false,
            converts_ycbcr: false,
            gives_only_rgb: false,
            chosen_form: |_| None,
            customary_form: |_| None,
            display_spaces: &[],
            strip_height: StripHeight::Any,
            block_size: None,
            is_uncompressed: false,
            is_fax: false,
            is_t6: false,
            has_jpeg_frames: false,
            is_scattered: false,
            records_height: false,
            has_separate_rows: |_| false,
            invents_missing_rows: false,
        }
    }

    /// The value of the Compression tag. It displays as the scheme's full name.
    pub fn compression(&self) -> Compression {
        self.compression
    }

    /// A short name in lower case, such as `deflate` or `g4`, for a command line or a settings file.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Whether this build has the scheme's decoder.
    pub fn can_read(&self) -> bool {
        self.decoder.is_some()
    }

    /// Whether this build has the scheme's encoder.
    pub fn can_write(&self) -> bool {
        self.encoder.is_some()
    }

    /// Whether the stored bytes are the samples themselves.
    pub fn is_uncompressed(&self) -> bool {
        self.is_uncompressed
    }

    /// Whether the Predictor tag applies.
    pub fn takes_predictor(&self) -> bool {
        self.takes_predictor
    }

    /// How the scheme changes samples in its lossy mode, if it has one.
    pub fn loss(&self) -> Loss {
        self.loss
    }

    /// Whether writing with `options` may change samples.
    pub fn is_lossy(&self, options: &CodecOptions) -> bool {
        self.loss != Loss::None && !(self.is_lossless_with)(options)
    }

    /// The levels of effort, which trade time for size and lose nothing. LERC has those of its wrapper in `options`.
    pub fn levels(&self, options: &CodecOptions) -> Option<Scale> {
        (self.levels)(options)
    }

    /// The qualities, which trade fidelity for size. There are none if `options` select a lossless mode.
    pub fn qualities(&self, options: &CodecOptions) -> Option<Scale> {
        (self.quality)(&mut options.clone()).map(|_| Scale::QUALITY)
    }

    /// Puts one of [`Self::levels`] into `options`.
    pub fn set_level(&self, options: &mut CodecOptions, level: i32) -> Result<()> {
        let levels = self.levels(options).ok_or_else(|| self.lacks("level"))?;
        options.level = Some(levels.check(level, self.compression, "level")?);
        Ok(())
    }

    /// Puts one of [`Self::qualities`] into `options`.
    pub fn set_quality(&self, options: &mut CodecOptions, quality: i32) -> Result<()> {
        let place = (self.quality)(options).ok_or_else(|| self.lacks("quality"))?;
        *place = Scale::QUALITY.check(quality, self.compression, "quality")? as u8;
        Ok(())
    }

    fn lacks(&self, setting: &str) -> Error {
        Error::usage(format!("the compression \"{}\" takes no {setting}", self.compression))
    }

    /// Whether the stored bytes mean something else in a file of the other byte order.
    pub(crate) fn depends_on_byte_order(&self, has_wide_samples: bool) -> bool {
        self.has_ordered_words || has_wide_samples && !self.native_samples
    }

    pub(crate) fn new_decoder(&self, setup: &Setup) -> Result<Box<dyn Decoder>> {
        self.decoder.ok_or_else(|| missing(setup.compression))?(setup)
    }

    pub(crate) fn new_encoder(&self, setup: &Setup) -> Result<Box<dyn Encoder>> {
        self.encoder.ok_or_else(|| self.unwritable(setup.compression))?(setup)
    }

    pub(super) fn check_writable(&self) -> Result<()> {
        if self.can_write() { Ok(()) } else { Err(self.unwritable(self.compression)) }
    }

    fn unwritable(&self, compression: Compression) -> Error {
        match self.can_read() {
            true => Error::unsupported(format!("{compression} compression can only be read")),
            false => missing(compression),
        }
    }
}

/// The error for a compression that has no codec here.
pub(crate) fn missing(compression: Compression) -> Error {
    match compression.name() {
        Some(name) => Error::unsupported(format!("{name} compression ({}) is not in this build", compression.0)),
        None => Error::unsupported(format!("compression {compression} is unknown")),
    }
}

impl Scale {
    /// The scale of libjpeg, which libwebp has too.
    pub(crate) const QUALITY: Self = Self { min: 1, max: 100, default: 75 };

    /// All the values.
    pub fn range(self) -> RangeInclusive<i32> {
        self.min..=self.max
    }

    /// The value on the scale that is nearest to `value`.
    pub fn clamp(self, value: i32) -> i32 {
        value.clamp(self.min, self.max)
    }

    /// The level to encode at: the chosen one, which must be on the scale, or else the default.
    pub(super) fn level(self, chosen: Option<i32>, compression: Compression) -> Result<i32> {
        self.check(chosen.unwrap_or(self.default), compression, "level")
    }

    fn check(self, value: i32, compression: Compression, setting: &str) -> Result<i32> {
        if !self.range().contains(&value) {
            let Self { min, max, .. } = self;
            return Err(Error::usage(format!("{compression} {setting} {value} is not within {min} to {max}")));
        }
        Ok(value)
    }
}

impl SampleForm {
    pub(super) const fn new(bits: u16, format: SampleFormat) -> Self {
        Self { bits, format, samples: None }
    }
}
