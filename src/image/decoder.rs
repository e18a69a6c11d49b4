//! Decodes one segment: it runs the codec, then undoes the predictor and the byte order. It does no I/O.

use std::ops::Range;
use std::sync::Arc;

use super::Coding;
use crate::codec::{Decoder, Input, Shape, Shortfall};
use crate::limits::Buffer;
use crate::sample::Prediction;
use crate::{Error, Result, Warnings, heartbeat};

/// Rows that are passed over are decoded in pieces of about this size.
const SKIP_BYTES: usize = 64 << 10;

/// Gives a segment's samples in pieces of any length, although codecs work in whole rows.
pub(crate) struct SegmentDecoder {
    coding: Arc<Coding>,
    rows: RowDecoder,
    position: usize,
    /// A buffer for a row that was only partly read, and the range of it that is left.
    staging: Buffer,
    staged: Range<usize>,
    /// The error to report once the staged bytes have been read.
    failure: Option<Error>,
}

struct RowDecoder {
    coding: Arc<Coding>,
    codec: Box<dyn Decoder>,
    prediction: Option<Prediction>,
    predictor_row: usize,
    /// The smallest number of bytes that can be decoded at once.
    step: usize,
}

impl RowDecoder {
    fn new(coding: Arc<Coding>) -> Result<Self> {
        let (codec, prediction) = (coding.scheme()?.new_decoder(&coding.setup)?, coding.prediction()?);
        Ok(Self { coding, codec, prediction, predictor_row: 1, step: 1 })
    }

    fn decode(&mut self, input: &mut dyn Input, out: &mut [u8], warnings: &mut Warnings) -> Result<(), Shortfall> {
        let mut outcome = self.codec.decode(input, out, warnings);
        heartbeat::count(out.len())?;
        let mut produced = outcome.as_ref().err().map_or(out.len(), |short| short.produced.min(out.len()));
        match &mut self.prediction {
            Some(prediction) => {
                produced -= if outcome.is_err() { produced % self.predictor_row } else { 0 };
                prediction.undo(&mut out[..produced], self.predictor_row)?;
            }
            None => {
                produced -= produced % self.coding.swap_size();
                self.coding.reorder(&mut out[..produced]);
            }
        }
        self.coding.repack(&mut out[..produced]);
        if let Err(short) = &mut outcome {
            short.produced = produced;
        }
        outcome
    }
}

impl SegmentDecoder {
    pub fn new(coding: &Arc<Coding>) -> Result<Self> {
        let rows = RowDecoder::new(coding.of_plane(0).map_or_else(|| coding.clone(), Arc::new))?;
        Ok(Self { coding: coding.clone(), rows, position: 0, staging: Buffer::default(), staged: 0..0, failure: None })
    }

    pub fn begin(&mut self, shape: Shape) -> Result<()> {
        (self.position, self.staged, self.failure) = (0, 0..0, None);
        if let Some(plane) = self.coding.of_other_plane(shape.plane, &self.rows.coding) {
            self.rows = RowDecoder::new(plane)?;
        }
        (self.rows.predictor_row, self.rows.step) = self.rows.coding.predictor_spans(shape);
        self.rows.codec.begin(shape)
    }

    /// How many bytes of the segment have been given or skipped.
    pub fn position(&self) -> usize {
        self.position
    }

    /// Fills `out`, which must not reach past the segment, with the next bytes.
    pub fn read(&mut self, input: &mut dyn Input, out: &mut [u8], warnings: &mut Warnings) -> Result<(), Shortfall> {
        let mut done = 0;
        while done < out.len() {
            let rest = &mut out[done..];
            let count = if !self.staged.is_empty() {
                let count = self.staged.len().min(rest.len());
                rest[..count].copy_from_slice(&self.staging[self.staged.start..][..count]);
                self.staged.start += count;
                count
            } else if let Some(error) = &self.failure {
                return Err(Shortfall { produced: done, error: error.clone() });
            } else if rest.len() >= self.rows.step {
                let most = rest.len().min(heartbeat::step().max(self.rows.step));
                let whole = most - most % self.rows.step;
                let outcome = self.rows.decode(input, &mut rest[..whole], warnings);
                self.produced(outcome, whole)
            } else {
                self.stage(input, self.rows.step, warnings);
                0
            };
            done += count;
            self.position += count;
        }
        Ok(())
    }

    /// Passes over the next `count` bytes.
    pub fn skip(&mut self, input: &mut dyn Input, mut count: usize, warnings: &mut Warnings) -> Result<()> {
        while count > 0 {
            if self.staged.is_empty() {
                self.failure.clone().map_or(Ok(()), Err)?;
                self.stage(input, count.min(SKIP_BYTES).next_multiple_of(self.rows.step), warnings);
            }
            let passed = self.staged.len().min(count);
            self.staged.start += passed;
            self.position += passed;
            count -= passed;
        }
        Ok(())
    }

    fn stage(&mut self, input: &mut dyn Input, size: usize, warnings: &mut Warnings) {
        let outcome = match self.rows.coding.setup.budget.scratch(&mut self.staging, size, "a row") {
            Ok(staging) => self.rows.decode(input, staging, warnings),
            Err(error) => Err(error.into()),
        };
        self.staged = 0..self.produced(outcome, size);
    }

    fn produced(&mut self, outcome: Result<(), Shortfall>, asked: usize) -> usize {
        let Err(Shortfall { produced, error }) = outcome else { return asked };
        self.failure = Some(error);
        produced
    }
}
