//! The tags of an Exif interoperability directory (CIPA DC-008 and DC-009).

use super::Count::{Any, Exactly};
use super::info::Meaning::Letters;
use super::info::{Meaning, ONE, table};

table! {
    impl InteroperabilityTag for Interoperability;

    INTEROPERABILITY_INDEX: String = 1, "InteroperabilityIndex", Ascii, Any, meaning: RULES;
    INTEROPERABILITY_VERSION: [u8; 4] = 2, "InteroperabilityVersion", Undefined, Exactly(4);
    RELATED_IMAGE_FILE_FORMAT: String = 4096, "RelatedImageFileFormat", Ascii, Any;
    RELATED_IMAGE_WIDTH: u32 = 4097, "RelatedImageWidth", Long | Short, ONE;
    RELATED_IMAGE_LENGTH: u32 = 4098, "RelatedImageLength", Long | Short, ONE;
}

const RULES: Meaning = Letters(&[("R98", "DCF basic file"), ("R03", "DCF option file"), ("THM", "DCF thumbnail file")]);
