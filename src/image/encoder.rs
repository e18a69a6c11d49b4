//! Encodes one segment: it applies the predictor and the byte order, then runs the codec. It does no I/O.

use std::sync::Arc;

use super::Coding;
use crate::codec::{Encoder, Shape};
use crate::limits::{Buffer, make_room};
use crate::sample::{Prediction, reverse_bits};
use crate::{Result, heartbeat};

/// Larger input is prepared in pieces, so that it is not held twice.
const PIECE_BYTES: usize = 4 << 20;

pub(crate) struct SegmentEncoder {
    coding: Arc<Coding>,
    codec: Box<dyn Encoder>,
    preparer: Preparer,
    /// The smallest number of bytes that can be encoded at once, and the input that is still short of that.
    step: usize,
    partial: Vec<u8>,
}

/// Converts samples to the form that the codec takes, without changing the caller's buffer.
struct Preparer {
    coding: Arc<Coding>,
    prediction: Option<Prediction>,
    predictor_row: usize,
    scratch: Buffer,
    repacked: Buffer,
}

impl Preparer {
    fn is_idle(&self) -> bool {
        self.prediction.is_none() && self.coding.swap_size() == 1 && !self.coding.is_repacked()
    }

    fn prepare<'a>(&'a mut self, mut rows: &'a [u8]) -> Result<&'a [u8]> {
        if self.is_idle() {
            return Ok(rows);
        }
        if self.coding.is_repacked() {
            let repacked = self.coding.setup.budget.scratch(&mut self.repacked, rows.len(), "rows to encode")?;
            repacked.copy_from_slice(rows);
            self.coding.repack(repacked);
            rows = repacked;
        }
        let prepared = self.coding.setup.budget.scratch(&mut self.scratch, rows.len(), "rows to encode")?;
        match &mut self.prediction {
            Some(prediction) => prediction.apply(rows, prepared, self.predictor_row)?,
            None => {
                prepared.copy_from_slice(rows);
                self.coding.reorder(prepared);
            }
        }
        Ok(prepared)
    }
}

impl SegmentEncoder {
    pub fn new(coding: &Arc<Coding>) -> Result<Self> {
        let mut encoder = Self::for_plane(coding, coding.of_plane(0).map_or_else(|| coding.clone(), Arc::new))?;
        // A depth that the scheme cannot hold is refused before anything is written.
        for plane in (1..coding.layout.planes()).filter(|_| coding.layout.has_mixed_planes()) {
            encoder.turn_to(plane)?;
        }
        Ok(encoder)
    }

    fn turn_to(&mut self, plane: u16) -> Result<()> {
        if let Some(plane) = self.coding.of_other_plane(plane, &self.preparer.coding) {
            *self = Self::for_plane(&self.coding, plane)?;
        }
        Ok(())
    }

    fn for_plane(image: &Arc<Coding>, coding: Arc<Coding>) -> Result<Self> {
        let codec = coding.scheme()?.new_encoder(&coding.setup)?;
        let preparer = Preparer {
            prediction: coding.prediction()?,
            coding,
            predictor_row: 1,
            scratch: Buffer::default(),
            repacked: Buffer::default(),
        };
        Ok(Self { coding: image.clone(), codec, preparer, step: 1, partial: Vec::new() })
    }

    pub fn shared_tables(&self) -> Option<Vec<u8>> {
        self.codec.shared_tables()
    }

    /// Whether the stored bytes are the samples as given.
    pub fn is_identity(&self) -> bool {
        self.coding.is_stored() && !self.coding.reversed_bits && self.preparer.is_idle()
    }

    /// Runs `work` and puts what it appended into the file's bit order.
    fn appending(&mut self, out: &mut Vec<u8>, work: impl FnOnce(&mut Self, &mut Vec<u8>) -> Result<()>) -> Result<()> {
        let start = out.len();
        work(self, out).inspect_err(|_| out.truncate(start))?;
        if self.preparer.coding.reversed_bits {
            reverse_bits(&mut out[start..]);
        }
        Ok(())
    }

    fn measure(&mut self, shape: Shape) {
        (self.preparer.predictor_row, self.step) = self.preparer.coding.predictor_spans(shape);
        self.partial.clear();
    }

    fn encode(&mut self, rows: &[u8], out: &mut Vec<u8>) -> Result<()> {
        let piece = heartbeat::step().min(PIECE_BYTES).next_multiple_of(self.step);
        self.appending(out, |this, out| {
            rows.chunks(piece).try_for_each(|rows| {
                heartbeat::count(rows.len())?;
                this.codec.encode(this.preparer.prepare(rows)?, out)
            })
        })
    }

    pub fn encode_segment(&mut self, shape: Shape, samples: &[u8], out: &mut Vec<u8>) -> Result<()> {
        self.turn_to(shape.plane)?;
        if samples.len() > PIECE_BYTES && !self.preparer.is_idle() || samples.len() > heartbeat::step() {
            self.begin(shape)?;
            self.encode(samples, out)?;
            return self.finish(out);
        }
        heartbeat::count(samples.len())?;
        self.measure(shape);
        self.appending(out, |this, out| this.codec.encode_segment(shape, this.preparer.prepare(samples)?, out))
    }

    pub fn begin(&mut self, shape: Shape) -> Result<()> {
        self.turn_to(shape.plane)?;
        self.measure(shape);
        self.codec.begin(shape)
    }

    /// Takes the next samples, in pieces of any length.
    pub fn push(&mut self, samples: &[u8], out: &mut Vec<u8>) -> Result<()> {
        if self.partial.is_empty() && samples.len().is_multiple_of(self.step) {
            return self.encode(samples, out);
        }
        let mut gathered = std::mem::take(&mut self.partial);
        make_room(&mut gathered, samples.len(), "a row")?;
        gathered.extend_from_slice(samples);
        let whole = gathered.len() - gathered.len() % self.step;
        self.encode(&gathered[..whole], out)?;
        gathered.drain(..whole);
        self.partial = gathered;
        Ok(())
    }

    pub fn finish(&mut self, out: &mut Vec<u8>) -> Result<()> {
        let rest = std::mem::take(&mut self.partial);
        self.encode(&rest, out)?;
        self.appending(out, |this, out| this.codec.finish(out))
    }
}
