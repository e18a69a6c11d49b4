//! JPEG XL (ISO/IEC 18181): each segment is a codestream, bare or in a container.

mod numbers;
mod scheme;

use jxl_oxide::image::BitDepth;
use jxl_oxide::{AllocTracker, InitializeResult, JxlImage, JxlThreadPool};

use self::numbers::Conversion;
use super::embedded::boxes::boxes;
use super::embedded::samples::{RowPacker, check_layout};
use super::embedded::{damaged, within_budget};
use super::memory::{append, reserve_available};
use super::picture::{PictureDecoder, Pictures};
use super::{Decoder, Setup, Shape};
use crate::tags::SampleFormat;
use crate::{Error, Result, Warnings};

pub(super) use scheme::SCHEMES;

const SIGNATURE: [u8; 2] = [0xff, 0x0a];
/// The decoder gives floats, which hold no deeper integers exactly.
const MOST_INTEGER_BITS: u32 = 23;
/// What the decoder usually holds: tables, and several planes of floats for each channel.
const FIXED_BYTES: usize = 1 << 20;
const SAMPLE_BYTES: usize = 16;

struct JpegXl(Setup);

fn decoder(setup: &Setup) -> Result<Box<dyn Decoder>> {
    check_layout(JpegXl::NAME, setup, 32)?;
    if setup.format == SampleFormat::FLOAT && !matches!(setup.bits, 16 | 32) {
        return Err(Error::unsupported(format!("JPEG XL is not read as floats of {} bits", setup.bits)));
    }
    Ok(Pictures::new(JpegXl(setup.clone()), setup))
}

/// The pieces of the codestream. The other boxes are not unpacked, since the decoder would not count their memory.
fn pieces(data: &[u8]) -> impl Iterator<Item = &[u8]> {
    let is_bare = data.starts_with(&SIGNATURE);
    let boxed = boxes(if is_bare { &[] } else { data }).filter_map(|(kind, contents)| match kind {
        b"jxlc" => Some(contents),
        b"jxlp" => contents.get(4..),
        _ => None,
    });
    is_bare.then_some(data).into_iter().chain(boxed)
}

/// `None` if the decoder failed for lack of the memory that it was allowed. It says so only in words.
fn unless_cramped<T>(outcome: jxl_oxide::Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if error.to_string().contains("failed to allocate") => Ok(None),
        outcome => outcome.map(Some).map_err(|error| damaged(JpegXl::NAME, error)),
    }
}

fn parse(stream: &[u8], limit: usize) -> jxl_oxide::Result<JxlImage> {
    let builder = JxlImage::builder().pool(JxlThreadPool::none()).alloc_tracker(AllocTracker::with_limit(limit));
    let mut image = builder.build_uninit();
    image.feed_bytes(stream)?;
    match image.try_init()? {
        InitializeResult::Initialized(image) if image.num_loaded_keyframes() > 0 => Ok(image),
        _ => Err("it is cut short".into()),
    }
}

impl JpegXl {
    fn decode(
        &self,
        stream: &[u8],
        limit: usize,
        shape: Shape,
        out: &mut [u8],
        warnings: &mut Warnings,
    ) -> Result<Option<u32>> {
        let Some(image) = unless_cramped(parse(stream, limit))? else { return Ok(None) };
        let (width, height, metadata) = (image.width() as usize, image.height(), &image.image_header().metadata);
        Self::check_size(&self.0, shape, image.width(), height)?;
        let colors = if metadata.grayscale() { 1 } else { 3 };
        let depths = Vec::from_iter(
            std::iter::repeat_n(metadata.bit_depth, colors).chain(metadata.ec_info.iter().map(|extra| extra.bit_depth)),
        );
        if depths.iter().any(|depth| matches!(depth, BitDepth::IntegerSample { bits_per_sample } if *bits_per_sample > MOST_INTEGER_BITS)) {
            return Err(Error::unsupported(format!("JPEG XL is read with integers of up to {MOST_INTEGER_BITS} bits")));
        }
        let packer = RowPacker::new(Self::NAME, &self.0, depths.len(), warnings)?;
        let Some(render) = unless_cramped(image.render_frame(0))? else { return Ok(None) };
        let bytes = width.saturating_mul(height as usize).saturating_mul(4 * (depths.len() + 2));
        let _planes = reserve_available(&self.0.budget, bytes, "a decoded JPEG XL picture")?;
        let mut planes = render.image_planar();
        // A gray picture may have been decoded as three equal colours.
        planes.drain(colors..render.color_channels().len());
        packer.fill(shape, height, out, |channel, y, values| {
            let conversion = Conversion::new(&self.0, depths[channel], channel >= colors || !metadata.xyb_encoded);
            let row = &planes[channel].buf()[y * width..][..width];
            values.iter_mut().zip(row).for_each(|(value, &sample)| *value = conversion.apply(sample));
        })?;
        Ok(Some(height))
    }
}

impl PictureDecoder for JpegXl {
    const NAME: &str = "JPEG XL";

    fn read(&mut self, data: &[u8], shape: Shape, out: &mut [u8], warnings: &mut Warnings) -> Result<u32> {
        // The codestream is joined here, and the decoder makes one more copy of it.
        let _copies = self.0.budget.reserve(data.len().saturating_mul(2), "JPEG XL data")?;
        let mut stream = Vec::new();
        pieces(data).try_for_each(|piece| append(&mut stream, piece, "JPEG XL data"))?;
        if !stream.starts_with(&SIGNATURE) {
            return Err(Error::format("the data is not JPEG XL"));
        }
        let samples =
            (shape.width as usize).saturating_mul(shape.height as usize).saturating_mul(self.0.samples.into());
        let likely = samples.saturating_mul(SAMPLE_BYTES).saturating_add(FIXED_BYTES + data.len());
        within_budget(Self::NAME, &self.0.budget, likely, |limit| self.decode(&stream, limit, shape, out, warnings))
    }
}
