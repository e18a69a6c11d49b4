//! The coded values that describe an image. They are structs rather than enums, since a file may hold a number that
//! has no name here.

use super::typed_value::Scalar;

/// Defines a number type with a constant and a description for each known value.
macro_rules! open_code {
    ($(#[$doc:meta])* $type:ident($number:ty) { $($name:ident = $code:literal, $words:literal;)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $type(pub $number);

        impl $type {
            $(#[doc = $words] pub const $name: Self = Self($code);)*

            /// Describes the value in words, if it is a known one.
            pub const fn name(self) -> Option<&'static str> {
                match self.0 {
                    $($code => Some($words),)*
                    _ => None,
                }
            }
        }
    };
}
pub(crate) use open_code;

macro_rules! codes {
    ($(#[$doc:meta])* $type:ident $values:tt) => {
        open_code!($(#[$doc])* $type(u16) $values);

        impl From<$type> for u16 {
            fn from(code: $type) -> Self {
                code.0
            }
        }

        impl Scalar for $type {
            type Stored = u16;
            const TYPE: super::FieldType = super::FieldType::Short;

            fn from_stored(code: u16) -> Self {
                Self(code)
            }

            fn to_stored(self) -> u16 {
                self.0
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                match self.name() {
                    Some(words) => f.write_str(words),
                    None => write!(f, "{}", self.0),
                }
            }
        }
    };
}

codes! {
    /// A value of the Compression tag.
    Compression {
        NONE = 1, "none";
        CCITT_RLE = 2, "CCITT Modified Huffman";
        GROUP3 = 3, "CCITT Group 3";
        GROUP4 = 4, "CCITT Group 4";
        LZW = 5, "LZW";
        OLD_JPEG = 6, "old-style JPEG";
        JPEG = 7, "JPEG";
        DEFLATE = 8, "Deflate";
        NEXT = 32766, "NeXT";
        CCITT_RLE_WORD = 32771, "CCITT Modified Huffman, word aligned";
        PACKBITS = 32773, "PackBits";
        THUNDERSCAN = 32809, "ThunderScan";
        IT_PADDED = 32895, "TIFF/IT padded raster";
        IT_LINE_WORK = 32896, "TIFF/IT line work";
        IT_HIGH_RESOLUTION = 32897, "TIFF/IT high-resolution continuous tone";
        IT_BINARY_LINE_WORK = 32898, "TIFF/IT binary line work";
        PIXARLOG = 32909, "PixarLog";
        OLD_DEFLATE = 32946, "Deflate (old code)";
        APERIO_YCBCR = 33003, "JPEG 2000 (Aperio's YCbCr)";
        BIO_FORMATS_JPEG_2000 = 33004, "JPEG 2000 (Bio-Formats' code)";
        APERIO_RGB = 33005, "JPEG 2000 (Aperio's RGB)";
        BIO_FORMATS_JPEG = 33007, "JPEG (Bio-Formats' code)";
        JBIG = 34661, "JBIG";
        SGILOG = 34676, "SGI Log";
        SGILOG24 = 34677, "SGI Log, 24-bit";
        JPEG_2000 = 34712, "JPEG 2000";
        JBIG2 = 34715, "JBIG2";
        LERC = 34887, "LERC";
        DNG_JPEG = 34892, "JPEG (DNG's code)";
        LZMA = 34925, "LZMA";
        PNG = 34933, "PNG";
        ZSTD = 50000, "Zstandard";
        WEBP = 50001, "WebP";
        JPEG_XL = 50002, "JPEG XL";
        PIXTIFF_DEFLATE = 50013, "Deflate (PixTIFF's code)";
        DNG_JPEG_XL = 52546, "JPEG XL (DNG's code)";
    }
}

codes! {
    /// A value of the PhotometricInterpretation tag.
    Photometric {
        MIN_IS_WHITE = 0, "white is zero";
        MIN_IS_BLACK = 1, "black is zero";
        RGB = 2, "RGB";
        PALETTE = 3, "palette";
        MASK = 4, "transparency mask";
        SEPARATED = 5, "separated";
        YCBCR = 6, "YCbCr";
        CIE_LAB = 8, "CIE L*a*b*";
        ICC_LAB = 9, "ICC L*a*b*";
        ITU_LAB = 10, "ITU L*a*b*";
        CFA = 32803, "colour filter array";
        LOG_L = 32844, "LogL";
        LOG_LUV = 32845, "LogLuv";
        LINEAR_RAW = 34892, "linear raw";
    }
}

codes! {
    /// A value of the SampleFormat tag.
    SampleFormat {
        UNSIGNED = 1, "unsigned integer";
        SIGNED = 2, "signed integer";
        FLOAT = 3, "floating point";
        UNDEFINED = 4, "undefined";
        COMPLEX_SIGNED = 5, "complex signed integer";
        COMPLEX_FLOAT = 6, "complex floating point";
    }
}

codes! {
    /// A value of the PlanarConfiguration tag.
    Planar {
        CHUNKY = 1, "chunky";
        SEPARATE = 2, "separate planes";
        LINE_INTERLEAVED = 32768, "line interleaved";
    }
}

codes! {
    /// A value of the Predictor tag.
    Predictor {
        NONE = 1, "none";
        HORIZONTAL = 2, "horizontal differencing";
        FLOATING_POINT = 3, "floating point";
    }
}

codes! {
    /// A value of the ResolutionUnit tag.
    ResolutionUnit {
        NONE = 1, "none";
        INCH = 2, "inch";
        CENTIMETER = 3, "centimetre";
    }
}

codes! {
    /// A value of the ExtraSamples tag.
    ExtraSample {
        UNSPECIFIED = 0, "unspecified";
        ASSOCIATED_ALPHA = 1, "associated alpha";
        UNASSOCIATED_ALPHA = 2, "unassociated alpha";
    }
}

codes! {
    /// A value of the Orientation tag: where the first row and the first column lie in the picture.
    Orientation {
        TOP_LEFT = 1, "row 0 top, column 0 left";
        TOP_RIGHT = 2, "row 0 top, column 0 right";
        BOTTOM_RIGHT = 3, "row 0 bottom, column 0 right";
        BOTTOM_LEFT = 4, "row 0 bottom, column 0 left";
        LEFT_TOP = 5, "row 0 left, column 0 top";
        RIGHT_TOP = 6, "row 0 right, column 0 top";
        RIGHT_BOTTOM = 7, "row 0 right, column 0 bottom";
        LEFT_BOTTOM = 8, "row 0 left, column 0 bottom";
        UNKNOWN = 9, "unknown";
    }
}
