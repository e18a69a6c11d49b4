//! The tags of an Exif interoperability directory (CIPA DC-008 and DC-009).

use super::Count::{Any, Exactly};
use super::info::Meaning::Letters;
use super::info::{Meaning, ONE, table};

table! {
    INTEROPERABILITY_INDEX = 1, "InteroperabilityIndex", Ascii, Any, meaning: RULES;
    INTEROPERABILITY_VERSION = 2, "InteroperabilityVersion", Undefined, Exactly(4);
    RELATED_IMAGE_FILE_FORMAT = 4096, "RelatedImageFileFormat", Ascii, Any;
    RELATED_IMAGE_WIDTH = 4097, "RelatedImageWidth", Long | Short, ONE;
    RELATED_IMAGE_LENGTH = 4098, "RelatedImageLength", Long | Short, ONE;
}

const RULES: Meaning = Letters(&[("R98", "DCF basic file"), ("R03", "DCF option file"), ("THM", "DCF thumbnail file")]);
