//! Old-style JPEG (TIFF 6.0 section 22), whose segments cannot be decoded from their own bytes alone.

mod pieces;
mod plane;

#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use pieces::OldJpegTags;
pub(super) use pieces::{FileBytes, read, read_markers, read_start};
use plane::{PlaneHeader, whole_shape};

use super::{Coding, SegmentDecoder, SegmentTable};
use crate::Warnings;
use crate::codec::{Shortfall, SliceInput};
use crate::container::Container;
use crate::limits::Buffer;

type File<'a> = (&'a Container, &'a SegmentTable);

/// No JPEG scan has more components, so no more planes than this need to be open at once.
const MAX_OPEN_PLANES: usize = 4;

/// The decoding position within one plane.
struct PlaneCursor {
    plane: PlaneHeader,
    stream: Buffer,
    /// The segment that `stream` holds, or `None` if it holds the whole plane.
    segment: Option<u32>,
    decoder: SegmentDecoder,
    /// The decoder has begun `stream` and has not failed.
    can_resume: bool,
}

pub(super) struct OldJpegReader {
    coding: Arc<Coding>,
    cursors: [Option<Box<PlaneCursor>>; MAX_OPEN_PLANES],
}

impl OldJpegReader {
    pub fn new(coding: &Arc<Coding>) -> Self {
        Self { coding: coding.clone(), cursors: Default::default() }
    }

    /// Fills `out` from `position` bytes into segment `index`.
    pub fn read(
        &mut self,
        file: File,
        index: u32,
        mut position: usize,
        out: &mut [u8],
        warnings: &mut Warnings,
    ) -> Result<(), Shortfall> {
        let (coding, layout) = (&self.coding, &self.coding.layout);
        let mut shape = layout.shape(index);
        let slot = &mut self.cursors[usize::from(shape.plane) % MAX_OPEN_PLANES];
        let cursor = match slot.take().filter(|cursor| cursor.plane.number == shape.plane) {
            Some(cursor) => slot.insert(cursor),
            None => {
                let (plane, whole) = PlaneHeader::open(coding, file, shape.plane, warnings)?;
                let segment = whole.is_none().then_some(index);
                let stream = whole.map_or_else(|| plane.segment_stream(coding, file, index), Ok)?;
                let decoder = SegmentDecoder::new(coding)?;
                slot.insert(Box::new(PlaneCursor { plane, stream, segment, decoder, can_resume: false }))
            }
        };
        match cursor.segment {
            None => {
                let rows_above = index % layout.segments_per_plane() * layout.segment_size().1;
                shape = whole_shape(layout, shape.plane);
                position += (rows_above / layout.rows_per_unit(shape.plane)) as usize * shape.row_bytes;
            }
            Some(held) if held != index => {
                cursor.stream = cursor.plane.segment_stream(coding, file, index)?;
                (cursor.segment, cursor.can_resume) = (Some(index), false);
            }
            Some(_) => {}
        }
        if !std::mem::take(&mut cursor.can_resume) || cursor.decoder.position() > position {
            cursor.decoder.begin(shape)?;
        }
        let input = &mut SliceInput(&cursor.stream);
        cursor.decoder.skip(input, position - cursor.decoder.position(), warnings)?;
        cursor.decoder.read(input, out, warnings)?;
        cursor.can_resume = true;
        Ok(())
    }
}
