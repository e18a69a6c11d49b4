//! Row-by-row access for the schemes in which each segment is a picture in another format that is coded all at once.

use super::{Decoder, Encoder, Input, Setup, Shape, Shortfall};
use crate::limits::{Budget, Buffer, make_room};
use crate::{Error, Result, Warnings, heartbeat};

/// The most bytes by which a picture may exceed its segment. The extra rows must be decoded, and are then dropped.
const MAX_SURPLUS: usize = 64 << 20;

pub(super) trait PictureDecoder: Send {
    const NAME: &str;

    /// Decodes as many rows as both the picture and `out` have, and returns the picture's height.
    fn read(&mut self, data: &[u8], shape: Shape, out: &mut [u8], warnings: &mut Warnings) -> Result<u32>;

    /// Checks the size that a picture claims. Call it before anything is allocated for that size.
    fn check_size(setup: &Setup, shape: Shape, width: u32, height: u32) -> Result<()> {
        let surplus = (height.saturating_sub(shape.rows) as usize).saturating_mul(shape.row_bytes);
        // A last strip may be padded to a whole one. Beyond that, all segments share one allowance, because many
        // tiny segments that each hold a huge picture would take hours.
        let share = MAX_SURPLUS / setup.segment_count.max(1) as usize;
        if width == shape.width && surplus <= setup.segment_bytes.clamp(share, MAX_SURPLUS) {
            return Ok(());
        }
        Err(Error::format(format!(
            "the {} data has {width} x {height} pixels, but the segment has {} x {}",
            Self::NAME,
            shape.width,
            shape.height
        )))
    }
}

#[cfg_attr(not(feature = "webp"), allow(dead_code, reason = "some of these schemes are only read"))]
pub(super) trait PictureEncoder: PictureDecoder {
    /// Appends a picture of exactly this shape.
    fn write(&mut self, shape: Shape, rows: &[u8], out: &mut Vec<u8>) -> Result<()>;
}

/// The decoder for a [`PictureDecoder`], and the encoder for a [`PictureEncoder`].
pub(super) struct Pictures<C> {
    codec: C,
    shape: Shape,
    budget: Budget,
    decoded: Buffer,
    /// How much of `decoded` is filled, and how much of that was handed out. `None` before the segment is decoded.
    progress: Option<(usize, usize)>,
    gathered: Vec<u8>,
}

impl<C> Pictures<C> {
    pub fn new(codec: C, setup: &Setup) -> Box<Self> {
        Box::new(Self {
            codec,
            shape: Shape { width: 0, height: 0, row_bytes: 1, rows: 0, plane: 0 },
            budget: setup.budget.clone(),
            decoded: Buffer::default(),
            progress: None,
            gathered: Vec::new(),
        })
    }
}

impl<C: PictureDecoder> Decoder for Pictures<C> {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        (self.shape, self.progress) = (shape, None);
        Ok(())
    }

    fn decode(&mut self, input: &mut dyn Input, out: &mut [u8], warnings: &mut Warnings) -> Result<(), Shortfall> {
        let shape = self.shape;
        let in_place = out.len() == shape.bytes();
        let (filled, taken) = match self.progress {
            Some(progress) => progress,
            None => {
                let target = match in_place {
                    true => &mut *out,
                    false => self.budget.scratch(&mut self.decoded, shape.bytes(), "a decoded segment")?,
                };
                let height = self.codec.read(input.load_all()?, shape, target, warnings);
                let height = heartbeat::count(0).and(height)?;
                if height > shape.rows {
                    let message = format!("the {} data has {height} rows, of which {} are used", C::NAME, shape.rows);
                    warnings.warn("picture-extra-rows", message);
                }
                (height.min(shape.rows) as usize * shape.row_bytes, 0)
            }
        };
        let produced = out.len().min(filled - taken);
        if !in_place {
            out[..produced].copy_from_slice(&self.decoded[taken..][..produced]);
        }
        self.progress = Some((filled, taken + produced));
        if produced < out.len() {
            let message = format!("the {} data has only {} of {} rows", C::NAME, filled / shape.row_bytes, shape.rows);
            return Err(Shortfall { produced, error: Error::format(message) });
        }
        Ok(())
    }
}

/// A codec only leaves its loops when the call is cancelled, so the error comes from here.
fn write(codec: &mut impl PictureEncoder, shape: Shape, rows: &[u8], out: &mut Vec<u8>) -> Result<()> {
    codec.write(shape, rows, out)?;
    heartbeat::count(0)
}

impl<C: PictureEncoder> Encoder for Pictures<C> {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        self.shape = shape;
        self.gathered.clear();
        Ok(())
    }

    fn encode(&mut self, rows: &[u8], _: &mut Vec<u8>) -> Result<()> {
        let whole_rows = rows.len().next_multiple_of(self.shape.row_bytes);
        make_room(&mut self.gathered, whole_rows, "the rows of a segment")?;
        self.gathered.extend_from_slice(rows);
        self.gathered.resize(self.gathered.len() + whole_rows - rows.len(), 0);
        Ok(())
    }

    fn finish(&mut self, out: &mut Vec<u8>) -> Result<()> {
        match u32::try_from(self.gathered.len() / self.shape.row_bytes) {
            Ok(0) => Ok(()),
            Ok(rows) => write(&mut self.codec, Shape { height: rows, rows, ..self.shape }, &self.gathered, out),
            Err(_) => Err(Error::usage(format!("too many rows for one {} segment", C::NAME))),
        }
    }

    fn encode_segment(&mut self, shape: Shape, rows: &[u8], out: &mut Vec<u8>) -> Result<()> {
        if rows.len() == shape.bytes() && !rows.is_empty() {
            return write(&mut self.codec, shape, rows, out);
        }
        Encoder::begin(self, shape)?;
        self.encode(rows, out)?;
        self.finish(out)
    }
}
