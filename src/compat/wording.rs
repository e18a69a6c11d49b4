//! What libtiff's handlers hear of an event. Programs treat warnings as failures, and look for libtiff's own words.

use std::error::Error as _;
use std::ffi::CStr;

use crate::container::ClassicFileFull;
use crate::{Error, Warning};

/// Something that a handler may be told of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Event {
    /// A repair, by its name in `docs/repairs.md`.
    Repair(&'static str),
    UnknownTag,
    ClassicFileFull,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wording {
    /// The handlers hear nothing.
    Silent,
    /// They get our own message.
    Own,
    /// They get our own message behind these words.
    Behind(&'static str),
    /// They get exactly this module and format. Each conversion in the format stands for the tag's number.
    Exactly { module: &'static CStr, format: &'static CStr },
}

/// Every event whose wording is not our own.
const WORDINGS: &[(Event, Wording)] = {
    use Event::*;
    use Wording::*;
    &[
        // GIMP offers BigTIFF after this format, and GDAL names its option for that.
        (ClassicFileFull, Exactly { module: c"TIFFAppendToStrip", format: c"Maximum TIFF file size exceeded" }),
        // GDAL drops this one. GIMP takes the tag from the arguments, and shows no dialog for it.
        (UnknownTag, Exactly { module: c"TIFFReadDirectory", format: c"Unknown field with tag %u (0x%x) encountered" }),
        // GDAL makes a debugging note of this.
        (Repair("unended-text"), Behind("ASCII value does not end in null byte")),
        // GDAL's tests look for this.
        (Repair("unreadable-tag"), Behind("Error fetching data for field")),
        // libtiff is silent about the rest, always or for some ways of reading.
        (Repair("wrong-type"), Silent),
        (Repair("short-bits-per-sample"), Silent),
        (Repair("no-photometric"), Silent),
        (Repair("corel-alpha"), Silent),
        (Repair("8-bit-color-map"), Silent),
        (Repair("no-color-map"), Silent),
        (Repair("wrong-byte-counts"), Silent),
        (Repair("half-tile-size"), Silent),
        (Repair("segment-tags-mixed-up"), Silent),
        (Repair("segment-tags-doubled"), Silent),
        (Repair("lzw-full-table"), Silent),
        (Repair("lzw-no-end-code"), Silent),
        (Repair("lzw-narrow-end-code"), Silent),
        (Repair("lzw-extra-data"), Silent),
        (Repair("packbits-run-crosses-rows"), Silent),
        (Repair("next-missing-rows"), Silent),
        (Repair("jbig-extra-planes"), Silent),
        (Repair("jpeg-no-huffman-tables"), Silent),
        (Repair("jpeg-tables-in-first-segment"), Silent),
        (Repair("deflate-extra-data"), Silent),
        (Repair("deflate-no-end"), Silent),
        (Repair("zstd-extra-data"), Silent),
        (Repair("zstd-no-end"), Silent),
        (Repair("lzma-extra-data"), Silent),
        (Repair("lzma-no-end"), Silent),
    ]
};

impl Event {
    pub fn of_warning(warning: &Warning) -> Self {
        Self::Repair(warning.name())
    }

    pub fn of_error(error: &Error) -> Self {
        if error.source().is_some_and(|cause| cause.is::<ClassicFileFull>()) {
            Self::ClassicFileFull
        } else {
            Self::Other
        }
    }

    pub fn wording(self) -> Wording {
        WORDINGS.iter().find(|(event, _)| *event == self).map_or(Wording::Own, |&(_, wording)| wording)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_repair_in_the_table_exists() {
        let manual = include_str!("../../docs/repairs.md");
        for (event, _) in WORDINGS {
            if let Event::Repair(name) = event {
                assert!(manual.contains(&format!("`{name}`")), "{name}");
            }
        }
    }
}
