//! Reads the tables and markers that are scattered over the file.

use crate::codec::jpeg::MOST_HEADER_BYTES;
use crate::codec::old_jpeg::{Header, LeadingMarkers, TABLE_BYTES, TagValues};
use crate::container::{Container, Directory};
use crate::image::Extent;
use crate::limits::Buffer;
use crate::{Result, tags};

const LOSSLESS_PROCESS: u16 = 14;

/// What the directory says about the JPEG stream and its tables.
#[derive(Clone, Debug)]
pub(crate) struct OldJpegTags {
    /// The interchange stream. A length of 0 is unknown.
    pub(in crate::image) interchange: Option<Extent>,
    /// The tags' values, without the tables that they point to.
    pub(in crate::image) fields: TagValues,
    /// Where the quantization, DC and AC tables of each sample are.
    tables: [Vec<u64>; 3],
}

impl OldJpegTags {
    pub fn of(directory: &Directory) -> Self {
        fn list<T: TryFrom<i128>>(directory: &Directory, tag: u16) -> Vec<T> {
            (0..4).map_while(|sample| directory.get(tag)?.integer(sample)).collect()
        }
        let offset = directory.integer(tags::JPEG_INTERCHANGE_FORMAT).filter(|&offset| offset > 0);
        let length = directory.integer(tags::JPEG_INTERCHANGE_FORMAT_LENGTH).unwrap_or(0);
        Self {
            interchange: offset.map(|offset| Extent { offset, length }),
            fields: TagValues {
                is_lossless: directory.integer(tags::JPEG_PROC) == Some(LOSSLESS_PROCESS),
                restart_interval: directory.integer(tags::JPEG_RESTART_INTERVAL).unwrap_or(0),
                predictors: list(directory, tags::JPEG_LOSSLESS_PREDICTORS),
                point_transforms: list(directory, tags::JPEG_POINT_TRANSFORMS),
                ..TagValues::default()
            },
            tables: [tags::JPEG_Q_TABLES, tags::JPEG_DC_TABLES, tags::JPEG_AC_TABLES].map(|tag| list(directory, tag)),
        }
    }

    pub(super) fn read_fields(&self, container: &Container) -> Result<TagValues> {
        let [quantization_tables, dc_tables, ac_tables] = self.tables.each_ref().map(|offsets| {
            // An offset of 0 means the table of the sample before.
            let offsets = offsets.iter().scan(0, |last, &offset| {
                *last = if offset == 0 { *last } else { offset };
                (*last != 0).then_some(*last)
            });
            offsets.map(|offset| Ok(read(container, offset, TABLE_BYTES as u64)?.to_vec())).collect::<Result<_>>()
        });
        let (quantization_tables, dc_tables, ac_tables) = (quantization_tables?, dc_tables?, ac_tables?);
        Ok(TagValues { quantization_tables, dc_tables, ac_tables, ..self.fields.clone() })
    }
}

/// Bytes read from the file. There are fewer than were asked for if the file ends first.
pub(in crate::image) struct FileBytes {
    buffer: Buffer,
    present: usize,
}

impl std::ops::Deref for FileBytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.buffer[..self.present]
    }
}

pub(in crate::image) fn read(container: &Container, offset: u64, length: u64) -> Result<FileBytes> {
    let length = container.size().map_or(length, |size| length.min(size.saturating_sub(offset)));
    let mut buffer = container.budget.zeroed(length.try_into().unwrap_or(usize::MAX), "JPEG data")?;
    let present = container.read_some(offset, &mut buffer)?;
    Ok(FileBytes { buffer, present })
}

/// Reads more and more bytes at `offset`, until `is_enough` accepts them or there are no more.
pub(in crate::image) fn read_start(
    container: &Container,
    offset: u64,
    is_enough: impl Fn(&[u8]) -> bool,
) -> Result<FileBytes> {
    let mut length = 1024;
    loop {
        let bytes = read(container, offset, length)?;
        if is_enough(&bytes) || (bytes.len() as u64) < length || length == MOST_HEADER_BYTES {
            return Ok(bytes);
        }
        length = MOST_HEADER_BYTES.min(8 * length);
    }
}

/// Adds the markers at `offset` to `header`. Markers carry their own lengths, so the unreliable length tags are not
/// used.
pub(in crate::image) fn read_markers(
    container: &Container,
    offset: u64,
    header: &mut Header,
) -> Result<LeadingMarkers> {
    if offset == 0 {
        return Ok(LeadingMarkers::default());
    }
    header.absorb(&read_start(container, offset, |bytes| !LeadingMarkers::of(bytes).is_open)?)
}
