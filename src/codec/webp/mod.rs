//! WebP (RFC 9649): each segment is a whole WebP file.

mod alpha;
mod container;
mod lossless;
mod lossy;
mod scheme;
#[cfg(test)]
mod tests;

use self::container::Bitstream;
use super::memory::reserve_available;
use super::picture::{PictureDecoder, PictureEncoder, Pictures};
use super::{Decoder, Encoder, Setup, Shape, WebpOptions};
use crate::tags::SampleFormat;
use crate::{Error, Result, Warnings};

pub(super) use scheme::SCHEMES;

const LONGEST_SIDE: u32 = 16383;
// These bound the working memory, in bytes a pixel.
const LOSSY_DECODING_BYTES: usize = 8;
const ENCODING_BYTES: usize = 32;

struct Webp {
    /// 3 or 4.
    samples: usize,
    setup: Setup,
}

fn decoder(setup: &Setup) -> Result<Box<dyn Decoder>> {
    Ok(Pictures::new(Webp::new(setup)?, setup))
}

fn encoder(setup: &Setup) -> Result<Box<dyn Encoder>> {
    Ok(Pictures::new(Webp::new(setup)?, setup))
}

impl Webp {
    fn new(setup: &Setup) -> Result<Self> {
        if !matches!(setup.samples, 3 | 4) || setup.subsampling != (1, 1) {
            return Err(Error::unsupported("WebP needs 3 or 4 samples a pixel in one plane, without subsampling"));
        }
        if (setup.bits, setup.format) != (8, SampleFormat::UNSIGNED) {
            return Err(Error::unsupported(format!("WebP cannot hold {}-bit {} samples", setup.bits, setup.format)));
        }
        Ok(Self { samples: setup.samples.into(), setup: setup.clone() })
    }
}

impl PictureDecoder for Webp {
    const NAME: &str = "WebP";

    fn read(&mut self, data: &[u8], shape: Shape, out: &mut [u8], _: &mut Warnings) -> Result<u32> {
        let (frame, size) = container::parse(data)?;
        Self::check_size(&self.setup, shape, size.0, size.1)?;
        let (width, height) = (size.0 as usize, size.1 as usize);
        if height == 0 {
            return Ok(0);
        }
        let (budget, pixels) = (&self.setup.budget, width * height);
        match frame {
            Bitstream::Lossless(stream) if self.samples == 4 && 4 * pixels <= out.len() => {
                lossless::decode(stream, width, &mut out.as_chunks_mut().0[..pixels], budget)?;
            }
            Bitstream::Lossless(stream) => {
                let mut picture = budget.zeroed(pixels, "a decoded WebP picture")?;
                lossless::decode(stream, width, &mut picture, budget)?;
                if self.samples == 4 {
                    out.copy_from_slice(&picture.as_flattened()[..out.len()]);
                } else {
                    out.as_chunks_mut()
                        .0
                        .iter_mut()
                        .zip(&picture[..])
                        .for_each(|(rgb, &[r, g, b, _])| *rgb = [r, g, b]);
                }
            }
            Bitstream::Lossy { frame, alpha } => {
                // The lossy format works in whole macroblocks.
                let padded = width.next_multiple_of(16) * height.next_multiple_of(16);
                let _working = reserve_available(budget, padded.saturating_mul(LOSSY_DECODING_BYTES), "decoding WebP")?;
                lossy::decode(frame, width, height, self.samples, out)?;
                if let Some(chunk) = alpha.filter(|_| self.samples == 4) {
                    let alphas = alpha::decode(chunk, width, height, budget)?;
                    out.chunks_exact_mut(4).zip(alphas.iter()).for_each(|(pixel, &alpha)| pixel[3] = alpha);
                }
            }
        }
        Ok(size.1)
    }
}

impl PictureEncoder for Webp {
    fn write(&mut self, shape: Shape, rows: &[u8], out: &mut Vec<u8>) -> Result<()> {
        let Shape { width, height, .. } = shape;
        if width.max(height) > LONGEST_SIDE {
            return Err(Error::unsupported(format!(
                "WebP holds at most {LONGEST_SIDE} pixels each way, not {width} x {height}; use tiles"
            )));
        }
        let (width, height, has_alpha) = (width as usize, height as usize, self.samples == 4);
        let WebpOptions { quality, lossless, exact } = self.setup.options.webp;
        let _working =
            reserve_available(&self.setup.budget, (width * height).saturating_mul(ENCODING_BYTES), "encoding WebP")?;
        let pixels = rows.chunks_exact(self.samples).map(|p| [p[0], p[1], p[2], p.get(3).copied().unwrap_or(u8::MAX)]);
        if lossless {
            let pixels = pixels.map(|pixel| if exact || pixel[3] > 0 { pixel } else { [0; 4] });
            let stream = lossless::encode(pixels.collect(), width);
            container::put_lossless(&stream, width, height, has_alpha, out)
        } else {
            let frame = lossy::encode(rows, self.samples, width, quality)?;
            let alphas = pixels.map(|[.., alpha]| [alpha, alpha, alpha, u8::MAX]);
            let alpha = has_alpha.then(|| lossless::encode(alphas.collect(), width));
            container::put_lossy(&frame, alpha.as_deref(), width, height, out)
        }
    }
}
