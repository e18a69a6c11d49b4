//! The lines of the tags that belong to a compression scheme.

use super::Printer;
use super::text::flags;
use crate::tags;

impl Printer<'_> {
    /// A tag of another scheme has no value here, so nothing is printed for it.
    pub(super) fn codec_tags(&mut self) {
        if let Some(predictor) = self.number(tags::PREDICTOR) {
            let names = ["", "none ", "horizontal differencing ", "floating point predictor "];
            let name = names.get(predictor as usize).unwrap_or(&"");
            writeln!(self.out, "  Predictor: {name}{predictor} ({predictor:#x})");
        }
        self.fax_tags();
        if let Some(tables) = self.value(tags::JPEG_TABLES) {
            writeln!(self.out, "  JPEG Tables: ({} bytes)", tables.count());
        }
        self.plain("JpegInterchangeFormat", tags::JPEG_INTERCHANGE_FORMAT);
        self.plain("JpegInterchangeFormatLength", tags::JPEG_INTERCHANGE_FORMAT_LENGTH);
        for (title, tag) in [("Q", tags::JPEG_Q_TABLES), ("Dc", tags::JPEG_DC_TABLES), ("Ac", tags::JPEG_AC_TABLES)] {
            if let Some(offsets) = self.value(tag) {
                write!(self.out, "  Jpeg{title}Tables:");
                offsets.numbers().for_each(|offset| write!(self.out, " {offset}"));
                writeln!(self.out);
            }
        }
        self.plain("JpegProc", tags::JPEG_PROC);
        self.plain("JpegRestartInterval", tags::JPEG_RESTART_INTERVAL);
    }

    fn fax_tags(&mut self) {
        const UNCOMPRESSED: (u64, &str) = (2, "uncompressed data");
        if let Some(bits) = self.number(tags::T4_OPTIONS) {
            let names = [(1, "2-d encoding"), (4, "EOL padding"), UNCOMPRESSED];
            writeln!(self.out, "  Group 3 Options:{}", flags(bits, &names, "+"));
        }
        if let Some(bits) = self.number(tags::T6_OPTIONS) {
            writeln!(self.out, "  Group 4 Options:{}", flags(bits, &[UNCOMPRESSED], ""));
        }
        if let Some(state) = self.number(tags::CLEAN_FAX_DATA) {
            let name = [" clean", " receiver regenerated", " uncorrected errors"].get(state as usize).unwrap_or(&"");
            writeln!(self.out, "  Fax Data:{name} ({state} = {state:#x})");
        }
        self.plain("Bad Fax Lines", tags::BAD_FAX_LINES);
        self.plain("Consecutive Bad Fax Lines", tags::CONSECUTIVE_BAD_FAX_LINES);
    }
}
