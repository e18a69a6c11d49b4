//! Images: validated geometry, named repairs, and the readers and writers of segments, rows and regions.
//!
//! A *segment* is a strip or a tile.

mod arrange;
mod builder;
mod coding;
mod copy;
mod decoder;
mod describe;
mod encoder;
mod extents;
#[allow(dead_code)]
pub(crate) mod geometry;
mod image_writer;
mod jpeg_tables;
mod layout;
pub(crate) mod naming;
mod old_jpeg;
mod open_file;
mod options;
mod page;
pub mod pixel;
mod read_ahead;
mod reader;
mod region;
pub(crate) mod repair;
mod row_writer;
pub(crate) mod rules;
mod samples;
mod segment_reader;
mod segment_table;
mod segment_writer;
mod tag_set;
mod window;
mod workers;
mod write_behind;
mod writer;

pub(crate) use crate::container::SEGMENT_TAGS;
pub use builder::ImageBuilder;
pub(crate) use coding::Coding;
pub(crate) use copy::opaque;
pub use copy::{Copied, CopyOptions};
pub(crate) use decoder::SegmentDecoder;
pub(crate) use describe::full_range_ycbcr;
pub(crate) use encoder::SegmentEncoder;
pub use extents::Extent;
pub(crate) use extents::Extents;
pub use image_writer::ImageWriter;
pub(crate) use jpeg_tables::JpegTables;
pub use layout::{Layout, Tiling};
pub(crate) use open_file::OpenFile;
pub use options::{OpenOptions, SizeClass, Threads, WriteOptions};
pub use page::Page;
pub use reader::Reader;
pub(crate) use region::check_buffer;
pub use region::{Progress, Region, RegionReader};
pub use row_writer::RowWriter;
pub(crate) use samples::{room_for, sample_count};
pub(crate) use segment_reader::SegmentReader;
pub(crate) use segment_table::SegmentTable;
pub(crate) use segment_writer::SegmentWriter;
pub use tag_set::Tags;
pub(crate) use window::Window;
pub(crate) use workers::{Ticket, Workers};
pub use writer::Writer;
