//! The requirements of TIFF, Revision 6.0.

use super::Coverage::*;
use super::{DOCUMENT, EDITOR, PROSE, READER, UNSEEN, table};

table! {
    Tiff6
    "introduction" {
        2 "Copies of the specification stay whole, and proposals come as PDF or text" => DOCUMENT;
        1 "An older program declines a new extension with a message" => READER;
    }
    "section 1" {
        2 "The words that mark a demand are defined, and bind readers and writers" => DOCUMENT;
        1 "A file with a feature that is not meant for interchange is not baseline" => Checked("baseline-free-space");
    }
    "section 2" {
        1 "A directory has an even offset" => Checked("directory-aligned");
        1 "Offsets are followed to any place in the file" => READER;
        1 "A file has a directory" => Unchecked("a file without one is refused with an error, before any rule applies");
        1 "A directory has an entry" => Checked("directory-entries");
        1 "Entries are in the order of their tags" => Checked("tags-ascending");
        1 "Text ends in a NUL" => Checked("text-terminated");
        1 "A field's type is looked at before its value is used" => READER;
        1 "A size over 65535 is a LONG" => Unchecked("a SHORT cannot hold it, so no file can break this");
    }
    "section 3" {
        1 "No compression, Modified Huffman and PackBits are all understood" => READER;
        2 "Optional fields are neither an obstacle nor a condition" => READER;
        1 "Strips are found by their offsets, in whatever order" => READER;
    }
    "section 4" {
        1 "A gray image has the fields of a bilevel one, and a depth of 4 or 8" => Checked("baseline-depth");
    }
    "section 6" {
        1 "BitsPerSample covers the extra samples too" => Checked("tag-form/extra-depths");
    }
    "section 7" {
        2 "Every option is understood, and a default whether it is stated or not" => READER;
        3 "Optional and private fields may be there or not" => READER;
        1 "Both byte orders are understood" => READER;
        2 "Further images do no harm, and are examined before one is used" => READER;
        1 "The first of several images is the one at full resolution" => Checked("baseline-first-image");
        3 "After an edit, reduced images are made anew or removed" => EDITOR;
        1 "No strip has an offset that stands for something else, such as 0" => Checked("segment-stored");
        3 "Extra samples and unknown types are skipped, and an unknown sample format is declined" => READER;
        4 "Every allowed type of size, height of strip, pair of resolutions and unit is understood" => READER;
    }
    "section 8" {
        1 "An absent field has its default" => READER;
        1 "The terms of the section are introduced" => PROSE;
        1 "BitsPerSample has a value for each sample, even if all are equal" => Checked("tag-form/depths");
        2 "A palette image has a ColorMap" => Checked("color-map");
        1 "Samples of 16 and 32 bits are in the file's byte order" => UNSEEN;
        1 "Each row is padded to a whole byte or sample" => Checked("segment-size/row-padding");
        1 "Modified Huffman data has one bit a sample" => Checked("ccitt-bilevel");
        1 "Extra samples follow those of the colour" => UNSEEN;
        1 "The number of samples is not inferred from the colour" => READER;
        1 "Extra samples are declared in ExtraSamples" => Checked("color-samples");
        1 "An image that is flagged as a mask has the colour of one" => Checked("mask-color");
        1 "A palette image has one sample" => Checked("palette-samples");
        1 "A mask has one sample of one bit" => Checked("mask-bilevel");
    }
    "section 10" {
        1 "White and black runs swap their meaning if black is zero" => READER;
    }
    "section 11" {
        1 "White and black runs swap their meaning if black is zero" => READER;
        1 "No segment relies on the one before it" => Checked("data-decodes/fax-alone");
        1 "The bits of T4Options that have no meaning are 0" => Checked("ccitt-options/group-3");
        1 "A strip of 2-D Group 3 opens with a 1-D row" => Checked("ccitt-first-row");
        1 "The bits of T6Options that have no meaning are 0" => Checked("ccitt-options");
        3 "The stated width is that of the coded rows, with any overscan, and is not used to crop"
            => Checked("data-decodes/fax-width");
        1 "Decoded rows are padded to bytes" => READER;
        1 "Data that may use uncompressed mode has the flag for it" => Checked("ccitt-uncompressed-mode");
        1 "A row that is wholly in uncompressed mode is understood" => READER;
    }
    "section 13" {
        1 "The codes of a strip start with its first byte" => Checked("lzw-codes/start");
        2 "The decoder follows the width of the codes as it grows" => READER;
    }
    "section 15" {
        1 "Tiles at the edges are padded to full size" => Checked("segment-size/edge-tiles");
        1 "TileWidth is divisible by 16" => Checked("tile-size");
        1 "TileLength is divisible by 16" => Checked("tile-size/length");
    }
    "section 16" {
        1 "A separated image has a sample for each ink" => Checked("color-samples/inks");
        1 "InkNames has NumberOfInks names" => Checked("ink-names");
        1 "DotRange holds levels that a sample can have" => Checked("dot-range");
    }
    "section 17" {
        1 "Samples with an unusual gamma come with a curve that states it" => UNSEEN;
        3 "What a program needs to know to map tones well" => PROSE;
    }
    "section 18" {
        2 "Why compositing needs alpha" => PROSE;
        2 "Colours are stored multiplied by associated alpha"
            => Unchecked("the section also allows colours that exceed their alpha, so any samples are valid");
        1 "ExtraSamples is 1 for associated alpha" => UNSEEN;
        1 "An image with alpha is printed over the colour of the paper" => READER;
        1 "The number of samples is not inferred from the colour" => READER;
    }
    "section 19" {
        1 "SMinSampleValue has a value for each sample" => Checked("tag-form/least-samples");
    }
    "section 20" {
        2 "Decoded values are rounded for a transfer curve, and chroma has its reference black taken off" => READER;
    }
    "section 21" {
        1 "YCbCr images are given a name" => PROSE;
        1 "YCbCr states its ReferenceBlackWhite" => Checked("ycbcr-reference");
        1 "The matrix is scaled for headroom and footroom" => READER;
        1 "Chroma is subsampled down no more than across" => Checked("ycbcr-subsampling");
        1 "A strip's height is divisible by the vertical subsampling" => Checked("ycbcr-subsampling/strips");
        1 "Why two offsets suffice to place the chroma samples" => PROSE;
        2 "Chroma is centred for PostScript and cosited for video"
            => Unchecked("a file does not say which of them it is meant for");
        1 "YCbCr has three samples of 8 bits, a scheme that suits it, and reference levels" => Checked("ycbcr-depth");
    }
    "section 22" {
        1 "What JPEG may come to say about the accuracy of the DCT" => PROSE;
        1 "The lossless predictor 0 is kept for hierarchical coding, which TIFF lacks"
            => Checked("old-jpeg-predictors");
        2 "Each strip or tile starts a restart interval" => Checked("data-decodes/old-jpeg");
        1 "Narrow tiles within an interchange stream are one MCU high"
            => Unchecked("section 15 forbids such tiles, and Technical Note 2 withdraws the demand as contradictory");
    }
}
