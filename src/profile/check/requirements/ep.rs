//! The requirements of ISO 12234-2: those of its edition of 2001 up to clause 4.6.1, then those of its draft.

use super::Coverage::*;
use super::{DOCUMENT, EDITOR, READER, UNSEEN, table};

table! {
    Ep
    "foreword" {
        2 "The document is not to be edited, and ISO does not answer for patents" => DOCUMENT;
    }
    "introduction" {
        2 "The user is warned before a file of a later version is changed" => EDITOR;
        1 "No value is left to a default" => Checked("ep-image-tags");
    }
    "clause 4.1.1" {
        1 "A directory has an even offset" => Checked("directory-aligned");
        1 "Offsets are followed to any place in the file" => READER;
    }
    "clause 4.1.2" {
        1 "A file has a directory" => Unchecked("a file without one is refused with an error, before any rule applies");
        1 "A directory has an entry" => Checked("directory-entries");
        1 "Entries are in the order of their tags" => Checked("tags-ascending");
        1 "Text ends in a NUL" => Checked("text-terminated");
        1 "A field's type is looked at before its value is used" => READER;
        1 "A size over 65535 is a LONG" => Unchecked("a SHORT cannot hold it, so no file can break this");
    }
    "clause 4.1.3" {
        1 "A vendor's own tags and codes keep to the private ranges" => Checked("ep-exposure-values");
    }
    "clause 4.2" {
        1 "Gray, RGB and YCbCr are understood" => READER;
        1 "An image is a whole number of strips" => Checked("segment-count");
        1 "An image is a whole number of tiles" => Checked("segment-count/tiles");
        1 "Each compressed segment is valid JPEG" => Checked("data-decodes/jpeg");
    }
    "clause 4.6.1" {
        1 "Baseline JPEG is understood" => READER;
        1 "Each segment is valid JPEG, with or without its tables" => Checked("data-decodes/jpeg");
        1 "Each segment has exactly one frame" => Checked("jpeg-frame/second");
        1 "SOI is the first thing in a segment" => Checked("jpeg-ends/start");
        1 "EOI is the last thing in a segment" => Checked("jpeg-ends");
        1 "There is no DNL marker" => Checked("jpeg-markers");
    }
    "clause 4.6.2" {
        1 "JPEGTables is a stream of one or more tables" => Checked("ep-jpeg-tables");
        2 "Without JPEGTables, a segment has every table that it uses" => Checked("jpeg-table-defined");
    }
    "clause 4.9" {
        1 "The exposure index is found by ISO's method"
            => Unchecked("a file holds the number, and not how it was found");
    }
    "clause 5.1" {
        1 "Every mandatory tag is there" => Checked("ep-camera-tags");
        1 "Strips have all of their tags, and none of tiles" => Checked("strips-without-tiles");
        1 "Tiles have all of their tags" => Checked("tile-tags");
        1 "YCbCr has all of its tags" => Checked("ep-ycbcr-tags");
    }
    "clause 5.2.1" {
        1 "The version is 1.0.0.0" => Checked("ep-first-version");
    }
    "clause 5.2.4" {
        1 "NewSubfileType is stated" => Checked("ep-image-tags/subfile-type");
        1 "It is 0 for a main image" => Checked("ep-main-image");
    }
    "clause 5.2.13" {
        1 "A thumbnail is gray, RGB or YCbCr" => Checked("ep-thumbnail-color");
        2 "Samples are in the order R, G, B or Y, Cb, Cr" => UNSEEN;
        1 "CFA has one sample" => Checked("ep-one-sample/cfa");
        1 "CFA is chunky" => Checked("ep-one-sample/cfa-planes");
    }
    "clause 5.2.14" {
        1 "Gray is chunky, as CFA is" => Checked("ep-one-sample");
    }
    "clause 5.2.15" {
        1 "The fields of an interlaced frame are chained" => Checked("ep-interlace");
    }
    "clause 5.2.19" {
        1 "SamplesPerPixel is stated" => Checked("ep-image-tags/samples");
    }
    "clause 5.2.28" {
        1 "A thumbnail is uncompressed, which clause 4.3 of the later edition only advises"
            => Checked("ep-thumbnail-compression");
    }
    "clause 5.2.30" {
        1 "JPEGTables is a stream that holds tables and no image" => Checked("jpeg-tables/content");
        1 "It lies between SOI and EOI" => Checked("jpeg-tables");
    }
    "clause 5.2.31" {
        1 "Chroma is subsampled down no more than across" => Checked("ycbcr-subsampling");
        1 "A strip's height is divisible by the vertical subsampling" => Checked("ycbcr-subsampling/strips");
    }
    "clause 5.2.32" {
        1 "Chroma is cosited" => Checked("ep-ycbcr-cosited");
    }
    "clause 5.2.34" {
        1 "Chroma has its reference black taken off" => READER;
    }
    "clause 5.2.42" {
        1 "ImageHistory is only ever added to" => EDITOR;
    }
    "clause 5.2.45" {
        1 "GPSAltitudeRef is 0 in this version of the GPS tags" => Checked("ep-gps-altitude");
        1 "GPSSatellites is empty if the receiver cannot measure"
            => Unchecked("a file does not show what the receiver could do");
    }
    "clause 5.2.49" {
        2 "A range of exposure times goes from least to greatest" => Checked("ep-ranges/time");
    }
    "clause 5.2.51" {
        2 "A range of f-numbers goes from least to greatest" => Checked("ep-ranges/f-number");
    }
    "clause 5.2.54" {
        2 "A range of brightness values goes from least to greatest" => Checked("ep-ranges/brightness");
    }
    "clause 5.2.55" {
        2 "A range of exposure biases goes from least to greatest" => Checked("ep-ranges/bias");
    }
    "clause 5.2.58" {
        1 "The reserved bits of Flash are 0" => Checked("ep-camera-values/flash");
    }
    "clause 5.2.59" {
        2 "A range of flash energies goes from least to greatest" => Checked("ep-ranges/energy");
    }
    "clause 5.2.60" {
        2 "A range of focal lengths goes from least to greatest" => Checked("ep-ranges/focal-length");
    }
    "clause 5.2.61" {
        2 "A range of subject distances goes from least to greatest" => Checked("ep-ranges");
    }
    "clause 5.2.67" {
        2 "A range of exposure indices goes from least to greatest" => Checked("ep-ranges/index");
    }
}
