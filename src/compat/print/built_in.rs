//! The lines of the tags that shape an image.

use super::Printer;
use super::text::{flags, named, real};
use crate::compat::constants::{TIFFPRINT_COLORMAP, TIFFPRINT_CURVES};
use crate::compat::fields::Fields;
use crate::tags::*;

type Names = &'static [(u64, &'static str)];

const SUBFILE_BITS: Names = &[(1, "reduced-resolution image"), (2, "multi-page document"), (4, "transparency mask")];
const SAMPLE_FORMATS: Names = &[
    (1, "unsigned integer"),
    (2, "signed integer"),
    (3, "IEEE floating point"),
    (4, "void"),
    (5, "complex signed integer"),
    (6, "complex IEEE floating point"),
];
const PHOTOMETRICS: Names = &[
    (0, "min-is-white"),
    (1, "min-is-black"),
    (2, "RGB color"),
    (3, "palette color (RGB from colormap)"),
    (4, "transparency mask"),
    (5, "separated"),
    (6, "YCbCr"),
    (8, "CIE L*a*b*"),
    (9, "ICC L*a*b*"),
    (10, "ITU L*a*b*"),
    (32844, "CIE Log2(L)"),
    (32845, "CIE Log2(L) (u',v')"),
];
const EXTRA_KINDS: Names = &[(0, "unspecified"), (1, "assoc-alpha"), (2, "unassoc-alpha")];
const THRESHOLDS: Names = &[(1, "bilevel art scan"), (2, "halftone or dithered scan"), (3, "error diffused")];
const ORIENTATIONS: Names = &[
    (1, "row 0 top, col 0 lhs"),
    (2, "row 0 top, col 0 rhs"),
    (3, "row 0 bottom, col 0 rhs"),
    (4, "row 0 bottom, col 0 lhs"),
    (5, "row 0 lhs, col 0 top"),
    (6, "row 0 rhs, col 0 top"),
    (7, "row 0 rhs, col 0 bottom"),
    (8, "row 0 lhs, col 0 bottom"),
];

/// An ink's name with its unprintable bytes escaped as in C.
fn escaped(name: &[u8]) -> String {
    let escape = |&byte: &u8| match byte {
        b' '..=b'~' => char::from(byte).to_string(),
        8 => "\\b".into(),
        11 => "\\v".into(),
        b'\t' | b'\n' | b'\r' => byte.escape_ascii().to_string(),
        _ => format!("\\{byte:03o}"),
    };
    name.iter().map(escape).collect()
}

impl Printer<'_> {
    pub(super) fn built_in_tags(&mut self, scheme_name: fn(u16) -> Option<String>) {
        if let Some(bits) = self.number(NEW_SUBFILE_TYPE) {
            writeln!(self.out, "  Subfile Type:{}", flags(bits, SUBFILE_BITS, "/"));
        }
        self.size("Image", [IMAGE_WIDTH, IMAGE_LENGTH, IMAGE_DEPTH]);
        self.size("Tile", [TILE_WIDTH, TILE_LENGTH, TILE_DEPTH]);
        let unit =
            self.number(RESOLUTION_UNIT).map(|unit| [" (unitless)", " pixels/inch", " pixels/cm"][unit as usize - 1]);
        self.point("Resolution", [X_RESOLUTION, Y_RESOLUTION], unit.unwrap_or_default());
        self.point("Position", [X_POSITION, Y_POSITION], "");
        self.plain("Bits/Sample", BITS_PER_SAMPLE);
        self.coded("Sample Format", SAMPLE_FORMAT, SAMPLE_FORMATS);
        if let Some(scheme) = self.number(COMPRESSION) {
            let name = scheme_name(scheme as u16).unwrap_or_else(|| named(scheme, &[]));
            writeln!(self.out, "  Compression Scheme: {name}");
        }
        self.coded("Photometric Interpretation", PHOTOMETRIC_INTERPRETATION, PHOTOMETRICS);
        self.extra_samples_and_inks();
        self.coded("Thresholding", THRESHHOLDING, THRESHOLDS);
        self.coded("FillOrder", FILL_ORDER, &[(1, "msb-to-lsb"), (2, "lsb-to-msb")]);
        self.pair(YCBCR_SUBSAMPLING, |across, down| format!("YCbCr Subsampling: {across}, {down}"));
        self.coded("YCbCr Positioning", YCBCR_POSITIONING, &[(1, "centered"), (2, "cosited")]);
        self.pair(HALFTONE_HINTS, |light, dark| format!("Halftone Hints: light {light} dark {dark}"));
        self.coded("Orientation", ORIENTATION, ORIENTATIONS);
        if let Some(samples) = self.number(SAMPLES_PER_PIXEL) {
            writeln!(self.out, "  Samples/Pixel: {samples:x}");
        }
        match self.number(ROWS_PER_STRIP) {
            Some(0xffff_ffff) => writeln!(self.out, "  Rows/Strip: (infinite)"),
            _ => self.plain("Rows/Strip", ROWS_PER_STRIP),
        }
        self.plain("Min Sample Value", MIN_SAMPLE_VALUE);
        self.plain("Max Sample Value", MAX_SAMPLE_VALUE);
        self.extremes("SMin", S_MIN_SAMPLE_VALUE);
        self.extremes("SMax", S_MAX_SAMPLE_VALUE);
        self.coded(
            "Planar Configuration",
            PLANAR_CONFIGURATION,
            &[(1, "single image plane"), (2, "separate image planes")],
        );
        self.pair(PAGE_NUMBER, |page, pages| format!("Page Number: {page}-{pages}"));
        self.tables("Color Map", COLOR_MAP, TIFFPRINT_COLORMAP, |index| format!("   {index:5}:"));
        if let Some(levels) = self.value(REFERENCE_BLACK_WHITE) {
            writeln!(self.out, "  Reference Black/White:");
            let levels: Vec<String> = levels.reals().map(|level| format!("{:>5}", real(level))).collect();
            levels
                .chunks(2)
                .enumerate()
                .for_each(|(index, pair)| writeln!(self.out, "    {index:2}: {}", pair.join(" ")));
        }
        self.tables("Transfer Function", TRANSFER_FUNCTION, TIFFPRINT_CURVES, |index| format!("    {index:2}:"));
        if let Some(offsets) = self.numbers(SUB_IFDS).filter(|offsets| !offsets.is_empty()) {
            write!(self.out, "  SubIFD Offsets:");
            offsets.iter().for_each(|offset| write!(self.out, " {offset:5}"));
            writeln!(self.out);
        }
    }

    fn coded(&mut self, title: &str, tag: u16, names: Names) {
        if let Some(code) = self.number(tag) {
            writeln!(self.out, "  {title}: {}", named(code, names));
        }
    }

    fn pair(&mut self, tag: u16, line: impl FnOnce(u64, u64) -> String) {
        if let Some(&[first, second]) = self.numbers(tag).as_deref() {
            writeln!(self.out, "  {}", line(first, second));
        }
    }

    fn size(&mut self, what: &str, tags: [u16; 3]) {
        let [width, length, depth] = tags.map(|tag| self.number(tag));
        if width.or(length).is_some() {
            let depth = depth.map(|depth| format!(" {what} Depth: {depth}")).unwrap_or_default();
            writeln!(self.out, "  {what} Width: {} {what} Length: {}{depth}", width.unwrap_or(0), length.unwrap_or(0));
        }
    }

    fn point(&mut self, title: &str, tags: [u16; 2], unit: &str) {
        let point = tags.map(|tag| self.value(tag)?.real(0));
        if point != [None, None] {
            let [x, y] = point.map(|part| real(part.unwrap_or(0.0)));
            writeln!(self.out, "  {title}: {x}, {y}{unit}");
        }
    }

    fn extremes(&mut self, title: &str, tag: u16) {
        if let Some(extremes) = self.value(tag) {
            let shown = if self.fields.is_per_sample() { extremes.count() } else { 1 };
            let extremes: String = extremes.reals().take(shown).map(|extreme| format!(" {}", real(extreme))).collect();
            writeln!(self.out, "  {title} Sample Value:{extremes}");
        }
    }

    fn extra_samples_and_inks(&mut self) {
        if let Some(kinds) = self.numbers(EXTRA_SAMPLES).filter(|kinds| !kinds.is_empty()) {
            let names: Vec<String> = kinds.iter().map(|&kind| named(kind, EXTRA_KINDS)).collect();
            writeln!(self.out, "  Extra Samples: {}<{}>", names.len(), names.join(", "));
        }
        if let Some(names) = self.value(INK_NAMES) {
            let names = names.as_bytes().strip_suffix(&[0]).unwrap_or_default().split(|&byte| byte == 0);
            let names: Vec<String> = names.take(self.fields.samples().into()).map(escaped).collect();
            writeln!(self.out, "  Ink Names: {}", names.join(", "));
        }
        if let Some(count) = self.ask(Fields::ink_count) {
            writeln!(self.out, "  NumberOfInks: {count}");
        }
    }

    fn tables(&mut self, title: &str, tag: u16, flag: std::ffi::c_long, heading: impl Fn(usize) -> String) {
        let Some(length) = self.fields.table_length() else { return };
        let Some(values) = self.value(tag).filter(|values| [length, 3 * length].contains(&values.count())) else {
            return;
        };
        let entry = |at: usize| values.integer::<u16>(at % values.count()).unwrap_or(0);
        if self.flags & flag == 0 {
            return writeln!(self.out, "  {title}: (present)");
        }
        writeln!(self.out, "  {title}: ");
        let tables = if tag == COLOR_MAP { 3 } else { self.fields.transfer_tables() };
        for index in 0..length {
            let entries: String = (0..tables).map(|table| format!(" {:5}", entry(table * length + index))).collect();
            writeln!(self.out, "{}{entries}", heading(index));
        }
    }
}
