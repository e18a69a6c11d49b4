//! A typed choice of one scheme with its settings.

use super::{CodecOptions, LercWrapper, Scheme, missing};
use crate::Result;
use crate::container::Directory;
use crate::tags::{self, Compression, Photometric, Planar, Predictor};

/// A compression scheme with its settings, to write an image with.
///
/// A scheme that has settings has a builder, which offers only those: [`Lzw`], [`Deflate`], [`Zstd`], [`Lzma`],
/// [`Jpeg`], [`LosslessJpeg`], [`Webp`], [`Lerc`] and [`Group3`]. Any [`Compression`] converts too, with its defaults.
///
/// ```
/// use ferrotiff::codec::{Codec, Deflate, Jpeg};
/// use ferrotiff::tags::{Compression, Predictor};
///
/// let archive = Codec::from(Deflate::new().level(9).predictor(Predictor::HORIZONTAL));
/// let preview = Codec::from(Jpeg::new().quality(85));
/// let fax = Codec::from(Compression::GROUP4);
/// assert_eq!([archive, preview, fax].map(|codec| codec.is_lossy()), [false, true, false]);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Codec {
    compression: Compression,
    predictor: Predictor,
    quality: Option<u8>,
    /// Whether a scheme that can store RGB as YCbCr does so.
    stores_ycbcr: bool,
    subsampling: Option<[u16; 2]>,
    options: CodecOptions,
}

impl Codec {
    /// Any scheme with any options, for the settings that no builder offers.
    pub fn with_options(compression: Compression, options: CodecOptions) -> Self {
        let stores_ycbcr = options.jpeg.as_rgb && options.jpeg.lossless_predictor.is_none();
        Self { compression, predictor: Predictor::NONE, quality: None, stores_ycbcr, subsampling: None, options }
    }

    /// The value of the Compression tag.
    pub fn compression(&self) -> Compression {
        self.compression
    }

    /// Whether writing may change samples.
    pub fn is_lossy(&self) -> bool {
        Scheme::or_unknown(self.compression).is_lossy(&self.options)
    }

    /// Turns a directory that describes the caller's samples into the tags and options to write them with.
    ///
    /// It fails if a setting is out of range, or if this build cannot write the scheme.
    pub fn configure(&self, mut directory: Directory) -> Result<(Directory, CodecOptions)> {
        let scheme = Scheme::of(self.compression).ok_or_else(|| missing(self.compression))?;
        scheme.check_writable()?;
        let mut options = self.options.clone();
        if let Some(level) = options.level {
            scheme.set_level(&mut options, level)?;
        }
        if let Some(quality) = self.quality {
            scheme.set_quality(&mut options, quality.into())?;
        }

        // Tags from an earlier encoding would override this choice.
        for &tag in Scheme::of_directory(&directory).tags.iter().chain(&[tags::PREDICTOR]) {
            directory.remove(tag);
        }
        directory.set(tags::COMPRESSION, self.compression.0);
        if self.predictor != Predictor::NONE {
            directory.set(tags::PREDICTOR, self.predictor.0);
        }
        if let Some((tag, value)) = (scheme.options_tag)(&options) {
            directory.set(tag, value);
        }

        options.jpeg.as_rgb = scheme.converts_ycbcr && self.stores_ycbcr && is_chunky_rgb(&directory);
        if options.jpeg.as_rgb {
            directory.set(tags::PHOTOMETRIC_INTERPRETATION, Photometric::YCBCR);
            directory.set(tags::YCBCR_SUBSAMPLING, self.subsampling.unwrap_or([2, 2]));
        }
        Ok((directory, options))
    }
}

fn is_chunky_rgb(directory: &Directory) -> bool {
    directory.integer(tags::PHOTOMETRIC_INTERPRETATION) == Some(Photometric::RGB.0)
        && directory.integer(tags::SAMPLES_PER_PIXEL) == Some(3u16)
        && directory.integer(tags::PLANAR_CONFIGURATION).is_none_or(|planar| Planar(planar) == Planar::CHUNKY)
}

impl Default for Codec {
    /// No compression.
    fn default() -> Self {
        Compression::NONE.into()
    }
}

impl From<Compression> for Codec {
    fn from(compression: Compression) -> Self {
        Self::with_options(compression, CodecOptions::default())
    }
}

/// Declares a builder that starts from `$start`, with the setters that several schemes share.
macro_rules! builder {
    ($(#[$doc:meta])* $name:ident = $start:expr $(, $setter:ident)*) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq)]
        #[must_use]
        pub struct $name(Codec);

        impl $name {
            /// The default settings.
            pub fn new() -> Self {
                Self($start.into())
            }

            $(builder!(@$setter);)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self::new()
            }
        }

        impl From<$name> for Codec {
            fn from(builder: $name) -> Self {
                builder.0
            }
        }
    };
    (@level) => {
        /// Sets the effort. A higher level takes longer and gives a smaller file.
        pub fn level(mut self, level: u8) -> Self {
            self.0.options.level = Some(level.into());
            self
        }
    };
    (@predictor) => {
        /// Codes the differences between pixels, which suits photographs and measurements. The default is none.
        pub fn predictor(mut self, predictor: Predictor) -> Self {
            self.0.predictor = predictor;
            self
        }
    };
}

builder! {
    /// LZW (TIFF 6.0, section 13).
    Lzw = Compression::LZW, predictor
}
builder! {
    /// Deflate, with levels from 0 to 12. The default is 6.
    Deflate = Compression::DEFLATE, level, predictor
}
builder! {
    /// Zstandard, with levels from 1 to 22. The default is 9.
    Zstd = Compression::ZSTD, level, predictor
}
builder! {
    /// LZMA, with levels from 0 to 9. The default is 6.
    Lzma = Compression::LZMA, level, predictor
}
builder! {
    /// Lossy JPEG. By default, RGB pixels are stored as YCbCr with one chroma sample for 2 by 2 pixels.
    Jpeg = Compression::JPEG
}
builder! {
    /// The lossless process of JPEG, for samples of 2 to 16 bits.
    LosslessJpeg = Self(Compression::JPEG.into()).selection_value(1)
}
builder! {
    /// WebP, for RGB or RGBA of 8 bits. It is lossy by default.
    Webp = Compression::WEBP
}
builder! {
    /// LERC, which bounds the error of each sample. It is lossless by default.
    Lerc = Compression::LERC
}
builder! {
    /// CCITT Group 3, for black and white. By default each row is coded on its own.
    Group3 = Compression::GROUP3
}

impl Jpeg {
    /// Sets the quality, from 1 to 100 on libjpeg's scale. The default is 75.
    pub fn quality(mut self, quality: u8) -> Self {
        self.0.quality = Some(quality);
        self
    }

    /// Sets how many RGB pixels share a chroma sample, across and down. Each number is 1, 2 or 4.
    pub fn subsampling(mut self, across: u16, down: u16) -> Self {
        (self.0.stores_ycbcr, self.0.subsampling) = (true, Some([across, down]));
        self
    }

    /// Stores RGB pixels as RGB. The file is much larger than with YCbCr.
    pub fn keep_rgb(mut self) -> Self {
        self.0.stores_ycbcr = false;
        self
    }
}

impl LosslessJpeg {
    /// Chooses the predictor by its number in table H.1 of ITU-T T.81, from 1 to 7. The default is 1.
    pub fn selection_value(mut self, value: u8) -> Self {
        (self.0.options.jpeg.lossless_predictor, self.0.stores_ycbcr) = (Some(value), false);
        self
    }
}

impl Webp {
    /// Writes the lossy format at a quality from 1 to 100. The default is 75.
    pub fn quality(mut self, quality: u8) -> Self {
        (self.0.options.webp.lossless, self.0.quality) = (false, Some(quality));
        self
    }

    /// Writes the lossless format.
    pub fn lossless(mut self) -> Self {
        (self.0.options.webp.lossless, self.0.quality) = (true, None);
        self
    }
}

impl Lerc {
    /// Allows each sample to be off by up to this much.
    pub fn max_error(mut self, max_error: f64) -> Self {
        self.0.options.lerc.max_error = max_error;
        self
    }

    /// Compresses the LERC data again with Deflate, at one of its levels.
    pub fn then_deflate(self, level: u8) -> Self {
        self.wrap(LercWrapper::Deflate, level)
    }

    /// Compresses the LERC data again with Zstandard, at one of its levels.
    pub fn then_zstd(self, level: u8) -> Self {
        self.wrap(LercWrapper::Zstd, level)
    }

    fn wrap(mut self, wrapper: LercWrapper, level: u8) -> Self {
        (self.0.options.lerc.wrapper, self.0.options.level) = (wrapper, Some(level.into()));
        self
    }
}

impl Group3 {
    /// Codes most rows against the row above, which gives a smaller file.
    pub fn two_dimensional(mut self) -> Self {
        self.0.options.fax.two_dimensional = true;
        self
    }

    /// Makes each EOL code end on a byte boundary, as TIFF Class F recommends.
    pub fn fill_bits(mut self) -> Self {
        self.0.options.fax.fill_bits = true;
        self
    }
}
