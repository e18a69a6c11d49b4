//! The requirements of TIFF Technical Note 2.

use super::Coverage::*;
use super::{PROSE, READER, table};

table! {
    TechnicalNote2
    "Problems in TIFF 6.0 JPEG" {
        13 "What the withdrawn design forces on programs" => PROSE;
    }
    "What data is being compressed?" {
        3 "The tags state the colour space that was compressed" => Checked("jpeg-color-space");
        1 "Only YCbCr is subsampled, and as YCbCrSubSampling says" => Checked("jpeg-sampling");
    }
    "Basic representation" {
        1 "The image is neither a palette image nor a mask" => Checked("jpeg-color");
        1 "Each segment is valid JPEG" => Checked("data-decodes/jpeg");
        1 "Each segment has exactly one frame" => Checked("jpeg-frame/second");
        1 "SOI is the first thing in a segment" => Checked("jpeg-ends/start");
        1 "EOI is the last thing in a segment" => Checked("jpeg-ends");
        2 "APPn and COM markers are passed over" => READER;
        1 "There is no DNL marker" => Checked("jpeg-markers");
        2 "Without JPEGTables, a segment has every table that it uses" => Checked("jpeg-table-defined");
        1 "The frame marker is that of a sequential or lossless process" => Checked("jpeg-process");
        1 "All segments use one process" => Checked("jpeg-uniform");
        1 "The frame's precision is BitsPerSample" => Checked("jpeg-precision");
        1 "Interleaved samples are equally deep" => Checked("jpeg-depths");
        2 "A strip's frame is as wide as the image" => Checked("jpeg-size/width");
        1 "A strip's frame has RowsPerStrip rows" => Checked("jpeg-size/rows");
        1 "The last strip's frame has only the rows that are left" => Checked("jpeg-size");
        1 "A tile's frame has the tile's size" => Checked("jpeg-size/tiles");
        1 "An interleaved frame has SamplesPerPixel components" => Checked("jpeg-components");
        1 "A plane's frame has one component" => Checked("jpeg-components/planes");
        1 "Components are in the order of the samples, in the scans too" => Checked("jpeg-scans");
        1 "The sampling factors are those that the tags give" => Checked("jpeg-sampling");
        1 "A strip's height is divisible by that of an MCU" => Checked("jpeg-blocks");
    }
    "JPEGTables field" {
        1 "JPEGTables is a stream that holds tables and no image" => Checked("jpeg-tables/content");
        1 "It lies between SOI and EOI" => Checked("jpeg-tables");
        3 "APPn, COM, DAC and DRI markers in it are passed over" => READER;
        1 "Its tables are loaded before any segment" => READER;
    }
    "Special considerations" {
        1 "Planes have rules of their own" => PROSE;
        1 "The frame of a subsampled plane is smaller by the factors" => Checked("jpeg-size/planes");
        1 "A plane's sampling factors are 1" => Checked("jpeg-sampling/planes");
    }
    "Minimum requirements" {
        2 "The core subset is understood, with several strips and with JPEGTables" => READER;
        1 "YCbCr states its ReferenceBlackWhite" => Checked("ycbcr-reference");
    }
    "Other recommendations" {
        2 "No table is left to an agreement outside the file" => Checked("jpeg-table-defined");
    }
    "Changes to Section 21" {
        1 "Padding beyond the image is dropped after upsampling" => READER;
        1 "Chroma is subsampled down no more than across" => Checked("ycbcr-subsampling");
        1 "An odd size is padded to whole data units" => Checked("segment-size/data-units");
        1 "TileWidth is divisible by the horizontal subsampling" => Checked("tile-size");
        1 "TileLength is divisible by the vertical subsampling" => Checked("tile-size/length");
    }
}
