//! WebP (RFC 9649): each segment is a whole WebP file.
//!
//! `image-webp` reads it. We write it, because that crate's files are far larger than libwebp's at the same quality.

mod container;
mod lossless;
mod lossy;
#[cfg(test)]
mod tests;

use std::io::Cursor;

use image_webp::{DecodingError, WebPDecoder};

use super::picture::{PictureCodec, Pictures};
use super::{Decoder, Encoder, Scheme, Setup, Shape, WebpOptions};
use crate::limits::Budget;
use crate::tags::{Compression, SampleFormat};
use crate::{Error, Result};

pub(super) const SCHEMES: &[Scheme] = &[Scheme::new(Compression::WEBP, decoder, Some(encoder))];

const LONGEST_SIDE: u32 = 16383;
/// About the most that is allocated, in bytes a pixel.
const DECODING_BYTES: usize = 8;
const ENCODING_BYTES: usize = 32;

struct Webp {
    /// 3 or 4.
    samples: usize,
    options: WebpOptions,
    budget: Budget,
}

fn decoder(setup: &Setup) -> Result<Box<dyn Decoder>> {
    Ok(Pictures::new(Webp::new(setup)?, setup))
}

fn encoder(setup: &Setup) -> Result<Box<dyn Encoder>> {
    Ok(Pictures::new(Webp::new(setup)?, setup))
}

fn damaged(error: DecodingError) -> Error {
    Error::format(format!("bad WebP data: {error}"))
}

impl Webp {
    fn new(setup: &Setup) -> Result<Self> {
        if !matches!(setup.samples, 3 | 4) || setup.subsampling != (1, 1) {
            return Err(Error::unsupported("WebP needs 3 or 4 samples a pixel in one plane, without subsampling"));
        }
        if (setup.bits, setup.format) != (8, SampleFormat::UNSIGNED) {
            return Err(Error::unsupported(format!("WebP cannot hold {}-bit {} samples", setup.bits, setup.format)));
        }
        Ok(Self { samples: setup.samples.into(), options: setup.options.webp, budget: setup.budget.clone() })
    }
}

impl PictureCodec for Webp {
    const NAME: &str = "WebP";

    fn read(&mut self, data: &[u8], shape: Shape, out: &mut [u8]) -> Result<u32> {
        let mut decoder = WebPDecoder::new(Cursor::new(data)).map_err(damaged)?;
        let (width, height) = decoder.dimensions();
        Self::check_size(shape, width, height)?;
        container::check_frames(data, width, height)?;
        let pixels = width as usize * height as usize;
        let _working = self.budget.reserve(pixels.saturating_mul(DECODING_BYTES), "decoding WebP")?;
        let stored = 3 + usize::from(decoder.has_alpha());
        if stored == self.samples && height <= shape.rows {
            decoder.read_image(&mut out[..pixels * stored]).map_err(damaged)?;
            return Ok(height);
        }
        let mut picture = self.budget.zeroed(pixels * stored, "a decoded WebP picture")?;
        decoder.read_image(&mut picture).map_err(damaged)?;
        // Writers leave out an alpha that is opaque throughout.
        for (pixel, source) in out.chunks_exact_mut(self.samples).zip(picture.chunks_exact(stored)) {
            pixel[..3].copy_from_slice(&source[..3]);
            if let Some(alpha) = pixel.get_mut(3) {
                *alpha = source.get(3).copied().unwrap_or(u8::MAX);
            }
        }
        Ok(height)
    }

    fn write(&mut self, shape: Shape, rows: &[u8], out: &mut Vec<u8>) -> Result<()> {
        let Shape { width, height, .. } = shape;
        if width.max(height) > LONGEST_SIDE {
            return Err(Error::unsupported(format!(
                "WebP holds at most {LONGEST_SIDE} pixels each way, not {width} x {height}; use tiles"
            )));
        }
        let (width, height, has_alpha) = (width as usize, height as usize, self.samples == 4);
        let WebpOptions { quality, lossless, exact } = self.options;
        let _working = self.budget.reserve((width * height).saturating_mul(ENCODING_BYTES), "encoding WebP")?;
        let pixels = rows.chunks_exact(self.samples).map(|p| [p[0], p[1], p[2], p.get(3).copied().unwrap_or(u8::MAX)]);
        if lossless {
            let pixels = pixels.map(|pixel| if exact || pixel[3] > 0 { pixel } else { [0; 4] });
            let stream = lossless::encode(pixels.collect(), width);
            container::put_lossless(&stream, width, height, has_alpha, out);
        } else {
            let frame = lossy::encode(rows, self.samples, width, quality)?;
            let alphas = pixels.map(|[.., alpha]| [alpha, alpha, alpha, u8::MAX]);
            let alpha = has_alpha.then(|| lossless::encode(alphas.collect(), width));
            container::put_lossy(&frame, alpha.as_deref(), width, height, out);
        }
        Ok(())
    }
}
