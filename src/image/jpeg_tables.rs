//! Decides what the JPEGTables tag of an image holds while its segments are written.
//!
//! The tag has room for one set of tables, and whichever segment comes first claims it. A later segment that needs
//! other tables carries its own.

use std::sync::Arc;

use super::{Coding, SegmentWriter, Workers};
use crate::Result;
use crate::codec::Scheme;
use crate::codec::jpeg::markers::{EOI, SOI};
use crate::container::{Directory, Value};
use crate::limits::{Budget, Buffer};
use crate::tags;

pub(crate) struct JpegTables {
    /// The tables that the directory came with, which raw segments may depend on.
    given: Option<Value>,
    claimant: Claimant,
}

enum Claimant {
    Unclaimed,
    /// Segments in the file may depend on the given tables.
    Given,
    /// The tag holds the encoder's tables, or goes if that shares none.
    Encoder(Option<Vec<u8>>),
}

impl JpegTables {
    /// For an image that has no segments yet.
    pub fn unclaimed(directory: &Directory) -> Self {
        let applies = Scheme::of_directory(directory).tags.contains(&tags::JPEG_TABLES);
        // Some programs reserve room for the tables with zeros, which are no tables.
        let given = directory.get(tags::JPEG_TABLES).filter(|value| applies && value.as_bytes().starts_with(&[0xff]));
        Self { given: given.cloned(), claimant: Claimant::Unclaimed }
    }

    /// For an image whose segments may already depend on the tables in its directory.
    pub fn in_use(directory: &Directory) -> Self {
        let mut tables = Self::unclaimed(directory);
        tables.claim_given();
        tables
    }

    fn claim_given(&mut self) {
        if self.given.is_some() && matches!(self.claimant, Claimant::Unclaimed) {
            self.claimant = Claimant::Given;
        }
    }

    /// Makes the writer of the image's encoded segments. It leaves its tables out of them if the tag can hold those.
    pub fn new_writer(&mut self, coding: &Arc<Coding>, workers: &Workers) -> Result<SegmentWriter> {
        let writer = SegmentWriter::new(coding, workers)?;
        let wanted = writer.shared_tables();
        let held = match &self.claimant {
            Claimant::Given => self.given.as_ref().map(Value::as_bytes),
            Claimant::Encoder(tables) => tables.as_deref(),
            Claimant::Unclaimed => {
                self.claimant = Claimant::Encoder(wanted);
                return Ok(writer);
            }
        };
        if wanted.is_none() || wanted.as_deref() == held {
            return Ok(writer);
        }
        let mut coding = Coding::clone(coding);
        let jpeg = &mut coding.setup.options.jpeg;
        (jpeg.share_quantization_tables, jpeg.share_huffman_tables) = (false, false);
        SegmentWriter::new(&Arc::new(coding), workers)
    }

    /// Admits a segment that is compressed already. If the encoder's tables have displaced the given ones, the result
    /// is the segment with the given ones inside it, to be stored instead.
    pub fn admit_raw(&mut self, segment: &[u8], budget: &Budget) -> Result<Option<Buffer>> {
        self.claim_given();
        let (Claimant::Encoder(held), Some(given)) = (&self.claimant, &self.given) else { return Ok(None) };
        let given = given.as_bytes();
        let parts = given.strip_suffix(&[0xff, EOI]).zip(segment.strip_prefix(&[0xff, SOI]));
        let Some((tables, rest)) = parts.filter(|_| held.as_deref() != Some(given)) else { return Ok(None) };
        let mut joined = budget.zeroed(tables.len() + rest.len(), "a segment")?;
        joined[..tables.len()].copy_from_slice(tables);
        joined[tables.len()..].copy_from_slice(rest);
        Ok(Some(joined))
    }

    /// The new value of the tag, if the encoder has claimed it and shares tables.
    pub fn replacement(&self) -> Option<Value> {
        let Claimant::Encoder(tables) = &self.claimant else { return None };
        tables.as_deref().map(Value::undefined)
    }

    /// Gives the directory the tables that its segments depend on, and no others.
    pub fn update(&self, directory: &mut Directory) {
        if let Some(tables) = self.replacement() {
            directory.set(tags::JPEG_TABLES, tables);
        } else if matches!(self.claimant, Claimant::Encoder(_)) {
            directory.remove(tags::JPEG_TABLES);
        }
    }
}
