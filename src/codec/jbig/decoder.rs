//! Decodes a JBIG image into a TIFF segment, whose size may differ.

use super::layer::{Entity, ResolutionLayer};
use super::stream::{EntityHeader, option};
use super::tables::DEFAULT_PREDICTIONS;
use super::template::MARGIN;
use crate::codec::{Decoder, Input, Setup, Shape, Shortfall, bilevel};
use crate::limits::{Budget, Buffer};
use crate::{Error, Result, Warnings};

pub(super) struct JbigDecoder {
    budget: Budget,
    default_predictions: Vec<u8>,
    width: u32,
    /// The segment in T.82's bit order. All of it is needed, because a marker at its very end may give the height.
    data: Buffer,
    header: EntityHeader,
    /// The layers, from the lowest. This is empty until the segment's first row is read.
    layers: Vec<ResolutionLayer>,
}

impl JbigDecoder {
    pub fn boxed(setup: &Setup) -> Result<Box<dyn Decoder>> {
        bilevel::check_samples("JBIG", setup)?;
        Ok(Box::new(Self {
            budget: setup.budget.clone(),
            default_predictions: DEFAULT_PREDICTIONS.iter().flat_map(|word| word.to_be_bytes()).collect(),
            width: 0,
            data: Buffer::default(),
            header: EntityHeader::default(),
            layers: Vec::new(),
        }))
    }

    fn load(&mut self, input: &mut dyn Input, warnings: &mut Warnings) -> Result<()> {
        let stored = input.load_all()?;
        self.data = self.budget.zeroed(stored.len(), "JBIG data")?;
        // The third byte is the number of planes. It reads 1 here only if the bits are in the unexpected order.
        if stored.get(2) == Some(&1) {
            warnings.warn("jbig-bit-order", "the JBIG data has the other bit order than FillOrder implies");
            self.data.copy_from_slice(stored);
        } else {
            self.data.iter_mut().zip(stored).for_each(|(byte, stored)| *byte = stored.reverse_bits());
        }
        self.header = EntityHeader::parse(&self.data)?;
        let EntityHeader { width, planes, differential_layers, .. } = self.header;
        if width != self.width {
            let message = format!("the JBIG image is {width} pixels wide, but the tags say {}", self.width);
            // A writer may have padded the width to a word. A much wider image would be decoded only to be dropped.
            if width > self.width.saturating_add(64) {
                return Err(Error::format(message));
            }
            warnings.warn("jbig-other-size", message);
        }
        if planes > 1 {
            warnings.warn("jbig-extra-planes", format_args!("the JBIG image has {planes} planes; the first is read"));
        }
        let layers = (0..=differential_layers).map(|level| ResolutionLayer::new(&self.header, level, &self.budget));
        self.layers = layers.collect::<Result<_>>()?;
        Ok(())
    }

    fn decode_row(&mut self, out: &mut [u8], warnings: &mut Warnings) -> Result<()> {
        let header = &self.header;
        let predictions = header.has(option::DETERMINISTIC).then(|| match header.private_table() {
            Some(table) => &self.data[table],
            None => &self.default_predictions[..],
        });
        out.fill(0);
        match self.layers.split_last_mut() {
            Some((layer, below)) if !layer.is_done() => {
                let row = &layer.next_row(&Entity { header, data: &self.data, predictions }, below)?[MARGIN..];
                let length = row.len().min(out.len());
                out[..length].copy_from_slice(&row[..length]);
                out[out.len() - 1] &= u8::MAX << (self.width.wrapping_neg() % 8);
            }
            _ => warnings.warn(
                "jbig-other-size",
                format_args!("the JBIG image has only {} rows; the rest is filled with zeros", header.height),
            ),
        }
        Ok(())
    }
}

impl Decoder for JbigDecoder {
    fn begin(&mut self, shape: Shape) -> Result<()> {
        self.width = shape.width;
        self.layers.clear();
        self.data = Buffer::default();
        bilevel::check_rows("JBIG", shape)
    }

    fn decode(&mut self, input: &mut dyn Input, out: &mut [u8], warnings: &mut Warnings) -> Result<(), Shortfall> {
        if self.layers.is_empty() {
            self.load(input, warnings)?;
        }
        let row_bytes = self.width.div_ceil(8) as usize;
        for (index, row) in out.chunks_mut(row_bytes).enumerate() {
            self.decode_row(row, warnings).map_err(|error| Shortfall { produced: index * row_bytes, error })?;
        }
        Ok(())
    }
}
