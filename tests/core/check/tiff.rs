//! The cases of TIFF 6.0's rules.

use ferrotiff::profile::check::Profile::*;
use ferrotiff::tags::*;
use ferrotiff::{Rational, Value};

use super::draft::*;
use super::{Case, cases};

pub fn structure() -> Vec<Case> {
    cases! {
        "header-byte-order", Tiff6, gray() => |d| d.patch(|file| file.0[..2].copy_from_slice(b"EP"));
        "header-version", Tiff6, gray() => |d| d.big();
        "file-size", Tiff6, gray().padded_to(1 << 32) => |d| d.padded_to((1 << 32) + 1);
        "directory-readable/header", Tiff6, gray() => |d| d.patch(|file| file.put(file.link(), 4, 2));
        "directory-readable", Tiff6, gray() => |d| d.patch(|file| file.put(file.link(), 4, 1 << 20));
        "directory-once", Tiff6, gray().then(gray()) => |d| d.patch(|file| file.put(file.link(), 4, file.directory()));
        "directory-aligned", Tiff6, gray().patch(|file| file.move_directory(0)) => |d| d.patch(|file| file.move_directory(1));
        "directory-entries", Tiff6, gray().child(EXIF_IFD, 65000, 1u8)
            => |d| d.patch(|file| file.put(file.get(file.entry(EXIF_IFD) + 8, 4), 2, 0));
        "directory-link", Tiff6, gray().patch(|file| file.move_directory(0)) => |d| d.patch(|file| file.0.truncate(file.link()));
        "tags-ascending", Tiff6, gray().short(65000, 1).short(65001, 1) => |d| d.patch(|file| file.put(file.entry(65001), 2, 65000));
        "type-known", Tiff6, gray().short(65000, 1) => |d| d.patch(|file| file.put(file.entry(65000) + 2, 2, 99));
        "value-in-file", Tiff6, gray().with(65000, 1f64) => |d| d.patch(|file| file.put(file.entry(65000) + 8, 4, file.0.len() - 6));
        "value-aligned", Tiff6, gray() => |d| d.patch(|file| file.relocate(file.entry(X_RESOLUTION) + 8, 8, 1));
        "text-terminated", Tiff6, gray().with(ARTIST, "me") => |d| d.with(ARTIST, Value::from_bytes(FieldType::Ascii, b"me"));
        "text-terminated/count", Tiff6, gray().with(ARTIST, "someone") => |d| d.patch(|file| file.put(file.entry(ARTIST) + 4, 4, 7));
        "text-one-nul", Tiff6, gray().with(ARTIST, "a\0b\0\0\0") => |d| d.with(ARTIST, "a\0\0b");
        "text-ascii", Tiff6, gray().with(ARTIST, "Zoe") => |d| d.with(ARTIST, "Zoë");
        "fraction-denominator", Tiff6, gray() => |d| d.with(X_RESOLUTION, Rational::new(72, 0));
        "tag-form", Tiff6, gray() => |d| d.short(X_RESOLUTION, 72);
        "tag-form/extra-depths", Tiff6, plain(4, 8, 2).short(EXTRA_SAMPLES, 0) => |d| d.with(BITS_PER_SAMPLE, [8u16; 3]);
        "tag-form/least-samples", Tiff6, rgb().with(S_MIN_SAMPLE_VALUE, [0u8; 3]) => |d| d.with(S_MIN_SAMPLE_VALUE, 0u8);
        "tag-form/depths", Tiff6, rgb() => |d| d.short(BITS_PER_SAMPLE, 8);
        "extension-tag-form", Tiff6, gray().short(RATING, 5) => |d| d.with(RATING, [5u16, 5]);
        "data-used-once", Tiff6, gray()
            => |d| d.patch(|file| file.put(file.entry(X_RESOLUTION) + 8, 4, file.get(file.entry(Y_RESOLUTION) + 8, 4)));
    }
}

pub fn images() -> Vec<Case> {
    cases! {
        "image-tags", Tiff6, gray() => |d| d.without(PHOTOMETRIC_INTERPRETATION);
        "image-geometry", Tiff6, gray() => |d| d.short(ROWS_PER_STRIP, 0);
        "strip-tags", Tiff6, gray() => |d| d.without(STRIP_BYTE_COUNTS);
        "tile-tags", Tiff6, tiled() => |d| d.without(TILE_BYTE_COUNTS);
        "tiles-without-strips", Tiff6, tiled() => |d| d.short(ROWS_PER_STRIP, 16);
        "tile-size", Tiff6, tiled() => |d| d.short(TILE_WIDTH, 17);
        "segment-count", Tiff6, gray() => |d| d.short(ROWS_PER_STRIP, 16);
        "segment-count/tiles", Tiff6, tiled() => |d| d.short(IMAGE_WIDTH, 33);
        "tile-size/length", Tiff6, tiled() => |d| d.short(TILE_LENGTH, 17);
        "strips-without-tiles", Tiff6, gray() => |d| d.with(TILE_OFFSETS, 8u32);
        "strips-or-tiles", Tiff6, tiled().then(tiled()) => |d| d.then(gray());
        "segment-size/row-padding", Tiff6, bp().short(IMAGE_WIDTH, 28) => |d| d.data(|data| data.truncate(28 * 32 / 8));
        "segment-size/edge-tiles", Tiff6, tiled().short(IMAGE_LENGTH, 24) => |d| d.data(|data| data.truncate(16 * 8));
        "segment-size/data-units", Tiff6, plain(3, 8, 6).short(IMAGE_LENGTH, 31) => |d| d.data(|data| data.truncate(31 * 48));
        "segment-stored", Tiff6, tiled() => |d| d.data(Vec::clear);
        "segment-in-file", Tiff6, gray() => |d| d.with(STRIP_BYTE_COUNTS, 9999u32);
        "segment-size", Tiff6, gray() => |d| d.data(|data| data.truncate(1023));
        "data-decodes", Tiff6, compressed(1, 8, 1, 5) => |d| d.data(|data| data.truncate(10));
        "data-decodes", Tiff6, compressed(1, 1, 0, 4) => |d| d.short(IMAGE_LENGTH, 40).short(ROWS_PER_STRIP, 40);
        "data-regular", Tiff6, compressed(1, 8, 1, 5) => |d| d.short(IMAGE_LENGTH, 16);
        "data-checked", Tiff6, compressed(1, 8, 1, 5) => |d| d.short(COMPRESSION, 60000);
        "coded-values", Tiff6, gray().short(RESOLUTION_UNIT, 3) => |d| d.short(RESOLUTION_UNIT, 4);
        "orientation", Tiff6, gray().short(ORIENTATION, 8) => |d| d.short(ORIENTATION, 9);
        "planar-configuration", Tiff6, gray().short(PLANAR_CONFIGURATION, 2) => |d| d.short(PLANAR_CONFIGURATION, 32768);
        "registered-values", Tiff6, gray().short(COMPRESSION, 60000) => |d| d.short(COMPRESSION, 11);
        "later-extensions", Tiff6, plain(1, 16, 1).short(SAMPLE_FORMAT, 3) => |d| d.short(SAMPLE_FORMAT, 5);
        "resolution", Tiff6, gray() => |d| d.without(Y_RESOLUTION);
        "date-time", Tiff6, gray().with(DATE_TIME, "1992:06:03 23:59:59") => |d| d.with(DATE_TIME, "1992-06-03 23:59:59");
        "date-time", Tiff6, gray().with(DATE_TIME, "1992:12:31 00:00:00") => |d| d.with(DATE_TIME, "1992:31:12 00:00:00");
        "color-samples", Tiff6, plain(4, 8, 2).short(EXTRA_SAMPLES, 1) => |d| d.without(EXTRA_SAMPLES);
        "color-map", Tiff6, palette() => |d| d.without(COLOR_MAP);
        "color-map-range", Tiff6, palette().with(COLOR_MAP, [256u16; 48]) => |d| d.with(COLOR_MAP, [255u16; 48]);
        "table-sizes", Tiff6, palette() => |d| d.with(COLOR_MAP, [0u16; 768]);
        "mask-bilevel", Tiff6, plain(1, 1, 4) => |_| plain(1, 8, 4);
        "ccitt-bilevel", Tiff6, compressed(1, 1, 0, 4) => |d| d.short(BITS_PER_SAMPLE, 8);
        "ccitt-options", Tiff6, compressed(1, 1, 0, 4).with(T6_OPTIONS, 0u32) => |d| d.with(T6_OPTIONS, 1u32);
        "fill-order", Tiff6, bp().short(FILL_ORDER, 2) => |_| gray().short(FILL_ORDER, 2);
        "predictor-unused", Tiff6, compressed(1, 8, 1, 5).short(PREDICTOR, 2) => |_| gray().short(PREDICTOR, 2);
        "ink-names", Tiff6, ct().with(INK_NAMES, "a\0b\0c\0d") => |d| d.with(INK_NAMES, "a\0b\0c");
        "dot-range", Tiff6, ct().with(DOT_RANGE, [0u16, 255]) => |d| d.with(DOT_RANGE, [0u16, 256]);
        "ycbcr-subsampling", Tiff6, plain(3, 8, 6).with(YCBCR_SUBSAMPLING, [4u16, 2]) => |d| d.with(YCBCR_SUBSAMPLING, [2u16, 4]);
        "ycbcr-reference", Tiff6, plain(3, 8, 6) => |d| d.without(REFERENCE_BLACK_WHITE);

        "baseline-resolution", Baseline, gray() => |d| d.without(X_RESOLUTION);
        "baseline-compression", Baseline, compressed(1, 8, 1, 32773) => |_| compressed(1, 8, 1, 5);
        "baseline-color", Baseline, rgb() => |_| ct();
        "baseline-depth", Baseline, plain(1, 4, 1) => |_| plain(1, 16, 1);
        "baseline-strips", Baseline, gray() => |_| tiled();
        "baseline-samples", Baseline, gray().short(SAMPLE_FORMAT, 1) => |d| d.short(SAMPLE_FORMAT, 2);
        "baseline-chunky", Baseline, rgb() => |_| encoded(3, 8, 2, |fields| _ = fields.set(PLANAR_CONFIGURATION, 2u16));
        "baseline-rgb", Baseline, rgb() => |d| d.with(COLOR_MAP, [0u16; 768]);
        "baseline-free-space", Baseline, gray() => |d| d.with(FREE_OFFSETS, 8u32).with(FREE_BYTE_COUNTS, 0u32);
        "baseline-orientation", Baseline, gray().short(ORIENTATION, 1) => |d| d.short(ORIENTATION, 3);

        "baseline-first-image", Baseline, gray().then(gray()) => |d| d.with(NEW_SUBFILE_TYPE, 1u32);
        "baseline-first-image", Tiff6, gray().then(gray().with(NEW_SUBFILE_TYPE, 1u32)) => |d| d.short(SUBFILE_TYPE, 2);
        "baseline-first-image", Tiff6, gray().then(mask()) => |_| mask().then(gray());
        "subfile-alone", Tiff6, ep() => |_| gray().with(NEW_SUBFILE_TYPE, 1u32);
        "mask-color", Tiff6, gray().then(mask()) => |d| d.then(bp().with(NEW_SUBFILE_TYPE, 5u32));
        "subfile-flags", Tiff6, gray().with(NEW_SUBFILE_TYPE, 2u32) => |d| d.with(NEW_SUBFILE_TYPE, 16u32);
        "subfile-flags", Tiff6, gray().then(mask()) => |d| d.then(mask().with(NEW_SUBFILE_TYPE, 0u32));
        "page-number", Tiff6, gray().with(PAGE_NUMBER, [1u16, 0]) => |d| d.with(PAGE_NUMBER, [1u16, 1]);
    }
}

fn mask() -> Draft {
    plain(1, 1, 4).with(NEW_SUBFILE_TYPE, 4u32)
}

pub fn colors() -> Vec<Case> {
    let clear_palette = plain(2, 4, 1).short(PHOTOMETRIC_INTERPRETATION, 3).with(COLOR_MAP, [0u16; 48]);
    let thin_rows = encoded(3, 8, 6, |fields| _ = fields.set(ROWS_PER_STRIP, 16u16));
    cases! {
        "color-samples/inks", Tiff6, ct() => |_| plain(5, 8, 5);
        "palette-samples", Tiff6, clear_palette.short(EXTRA_SAMPLES, 1) => |d| d.short(EXTRA_SAMPLES, 2);
        "alpha-samples", Tiff6, plain(5, 8, 2).with(EXTRA_SAMPLES, [0u16, 1]) => |d| d.with(EXTRA_SAMPLES, [2u16, 1]);
        "tags-unused", Tiff6, bp().short(CELL_WIDTH, 4).short(THRESHHOLDING, 2) => |d| d.without(THRESHHOLDING);
        "tags-unused", Tiff6, gray() => |d| d.with(COLOR_MAP, [0u16; 768]);
        "colorimetry-applies", Tiff6, rgb().with(TRANSFER_FUNCTION, [0u16; 256]) => |_| ct().with(TRANSFER_FUNCTION, [0u16; 256]);
        "colorimetry-applies", Tiff6, gray() => |d| d.with(REFERENCE_BLACK_WHITE, fractions(&[0, 255, 0, 255, 0, 255]));
        "color-depth", Tiff6, ct() => |_| plain(4, 16, 5);
        "ink-set", Tiff6, plain(5, 8, 5).short(NUMBER_OF_INKS, 5).short(INK_SET, 2) => |d| d.without(INK_SET);
        "dot-range-order", Tiff6, ct().with(DOT_RANGE, [5u8, 250]) => |d| d.with(DOT_RANGE, [255u8, 0]);
        "ycbcr-subsampling/strips", Tiff6, thin_rows => |d| d.short(ROWS_PER_STRIP, 17);
        "ycbcr-factors", Tiff6, plain(3, 8, 6) => |d| d.with(YCBCR_SUBSAMPLING, [3u16, 2]);
        "ycbcr-depth", Tiff6, compressed(3, 12, 6, 7) => |_| plain(3, 16, 6);
        "ycbcr-compression", Tiff6, compressed(3, 8, 6, 5) => |_| compressed(3, 8, 6, 32773);
    }
}

/// One row of 8 pixels in a CCITT scheme. `E` stands for an EOL code.
fn fax(compression: u16, code: &str) -> Draft {
    let bits: Vec<u8> = code.replace('E', "000000000001").bytes().filter(|&bit| bit != b' ').collect();
    let byte = |bits: &[u8]| (0..).zip(bits).fold(0, |byte, (place, bit)| byte | (bit & 1) << (7 - place));
    let image = bp().short(COMPRESSION, compression).short(IMAGE_WIDTH, 8).short(IMAGE_LENGTH, 1);
    image.data(|data| *data = bits.chunks(8).map(byte).collect())
}

pub fn coding() -> Vec<Case> {
    let (lzw, group4) = (|| compressed(1, 8, 1, 5), || compressed(1, 1, 0, 4));
    let uncompressed_row = "0000001111 000001 001 0000001 0 E E";
    cases! {
        "packbits-rows", Tiff6, compressed(1, 8, 1, 32773) => |d| d.data(|data| *data = [0x81, 0].repeat(8));
        "lzw-codes/start", Tiff6, one_pixel(&[0x80, 0x00, 0x20, 0x20]) => |_| one_pixel(&[0x00, 0x40, 0x40]);
        "lzw-codes/end", Tiff6, one_pixel(&[0x80, 0x00, 0x20, 0x20]) => |d| d.data(|data| *data = vec![0x80, 0, 0]);
        "predictor-depths", Tiff6, compressed(3, 8, 2, 5).short(PREDICTOR, 2) => |d| d.with(BITS_PER_SAMPLE, [8u16, 8, 4]);
        "data-decodes", Tiff6, lzw() => |d| d.short(IMAGE_WIDTH, 33);
        "ccitt-bilevel/samples", Tiff6, group4() => |d| d.short(SAMPLES_PER_PIXEL, 2);
        "ccitt-options/group-3", Tiff6, fax(3, "E 10011").with(T4_OPTIONS, 0u32) => |d| d.with(T4_OPTIONS, 8u32);
        "ccitt-end-of-line", Tiff6, fax(3, "E 10011") => |_| fax(3, "10011");
        "ccitt-end-of-line", Tiff6, fax(2, "10011") => |_| fax(2, "E 10011");
        "ccitt-first-row", Tiff6, fax(3, "E 1 10011").with(T4_OPTIONS, 1u32) => |_| fax(3, "0000 E 0 1").with(T4_OPTIONS, 1u32);
        "ccitt-uncompressed-mode", Tiff6, fax(4, uncompressed_row).with(T6_OPTIONS, 2u32) => |d| d.without(T6_OPTIONS);
        "ccitt-end-of-block", Tiff6, fax(4, "1 E E") => |_| fax(4, "1");
        "data-decodes/fax-width", Tiff6, fax(2, "10011") => |d| d.short(IMAGE_WIDTH, 7);
        // The row is coded against one above it that has a black run, which a new segment does not have.
        "data-decodes/fax-alone", Tiff6, fax(4, "001 1000 11 1 E E") => |_| fax(4, "011 1 1 E E");
    }
}

/// LZW data for a single pixel.
fn one_pixel(codes: &[u8]) -> Draft {
    gray().short(COMPRESSION, 5).short(IMAGE_WIDTH, 1).short(IMAGE_LENGTH, 1).data(|data| *data = codes.to_vec())
}
