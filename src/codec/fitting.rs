//! The lossless scheme that suits an image, for a caller who leaves the choice to the library.

use super::Scheme;
use crate::tags::{Compression, Photometric, Predictor, SampleFormat};

impl Scheme {
    /// Group 4 for black and white, and Deflate for the rest, since nearly every reader has those two.
    ///
    /// `bits` is `None` if the samples differ in width.
    pub(crate) fn fitting(
        photometric: Photometric,
        samples: u16,
        bits: Option<u16>,
        format: SampleFormat,
    ) -> (Compression, Predictor) {
        let is_gray = matches!(photometric, Photometric::MIN_IS_WHITE | Photometric::MIN_IS_BLACK);
        if is_gray && (samples, bits) == (1, Some(1)) {
            return (Compression::GROUP4, Predictor::NONE);
        }
        let predictor = match (format, bits) {
            // Differences say nothing about indices, nor about samples that lie in blocks or in a mosaic.
            _ if matches!(photometric, Photometric::PALETTE | Photometric::YCBCR | Photometric::CFA) => Predictor::NONE,
            (SampleFormat::UNSIGNED | SampleFormat::SIGNED, Some(8 | 16 | 32)) => Predictor::HORIZONTAL,
            (SampleFormat::FLOAT, Some(16 | 24 | 32 | 64)) => Predictor::FLOATING_POINT,
            _ => Predictor::NONE,
        };
        (if cfg!(feature = "deflate") { Compression::DEFLATE } else { Compression::LZW }, predictor)
    }
}
