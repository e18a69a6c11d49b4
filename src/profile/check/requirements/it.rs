//! The requirements of ISO 12639:2004, up to clause 7.1.6.

use super::Coverage::*;
use super::{DOCUMENT, READER, table};

table! {
    It
    "foreword" {
        2 "The document is not to be edited, and ISO does not answer for patents" => DOCUMENT;
    }
    "clause 2.1" {
        1 "Fields that are not supported are passed over" => READER;
        3 "Files, readers and writers conform type by type" => DOCUMENT;
        1 "The standard wins over TIFF 6.0"
            => Unchecked("it says which rules apply, and the profiles of TIFF/IT are built that way");
    }
    "clause 2.6" {
        2 "A claim names the type, the level, and whether it is about a file, a reader or a writer" => DOCUMENT;
    }
    "clause 5.1" {
        2 "An absent field has its default" => READER;
    }
    "clause 5.2" {
        1 "Text ends in a NUL" => Checked("text-terminated");
    }
    "clause 7.1.1" {
        1 "A tag of TIFF 6.0 keeps its definition" => Checked("tag-form");
        1 "The standard wins over TIFF 6.0"
            => Unchecked("it says which rules apply, and the profiles of TIFF/IT are built that way");
    }
    "clause 7.1.2" {
        1 "A file is in one of the two byte orders" => Checked("header-byte-order");
        1 "Both byte orders are understood" => READER;
    }
    "clause 7.1.5" {
        1 "A value has an even offset" => Checked("it-value-aligned");
        1 "The count of a text includes its NUL" => Checked("text-terminated/count");
    }
}
