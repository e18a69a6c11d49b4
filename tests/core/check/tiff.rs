//! The cases of TIFF 6.0's and Technical Note 2's rules.

use ferrotiff::profile::check::Profile::*;
use ferrotiff::tags::*;
use ferrotiff::{Rational, Value};

use super::draft::*;
use super::{Case, cases};

pub fn structure() -> Vec<Case> {
    cases! {
        "header-byte-order", Tiff6, gray() => |d| d.patch(|file| file.0[..2].copy_from_slice(b"EP"));
        "header-version", Tiff6, gray() => |d| d.big();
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
        "text-ascii", Tiff6, gray().with(ARTIST, "Zoe") => |d| d.with(ARTIST, "Zoë");
        "fraction-denominator", Tiff6, gray() => |d| d.with(X_RESOLUTION, Rational::new(72, 0));
        "tag-form", Tiff6, gray() => |d| d.short(X_RESOLUTION, 72);
        "tag-form", Tiff6, rgb() => |d| d.short(BITS_PER_SAMPLE, 8);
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
        "segment-stored", Tiff6, tiled() => |d| d.data(Vec::clear);
        "segment-in-file", Tiff6, gray() => |d| d.with(STRIP_BYTE_COUNTS, 9999u32);
        "segment-size", Tiff6, gray() => |d| d.data(|data| data.truncate(1023));
        "data-decodes", Tiff6, compressed(1, 8, 1, 5) => |d| d.data(|data| data.truncate(10));
        "data-decodes", Tiff6, compressed(1, 1, 0, 4) => |d| d.short(IMAGE_LENGTH, 40).short(ROWS_PER_STRIP, 40);
        "data-regular", Tiff6, compressed(1, 8, 1, 32773) => |d| d.data(|data| *data = [[0x81, 0].repeat(7), vec![0x82, 0, 0x81, 0]].concat());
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
        "old-jpeg-process", Tiff6, old_jpeg() => |d| d.without(JPEG_PROC);

        "baseline-resolution", Baseline, gray() => |d| d.without(X_RESOLUTION);
        "baseline-compression", Baseline, compressed(1, 8, 1, 32773) => |_| compressed(1, 8, 1, 5);
        "baseline-color", Baseline, rgb() => |_| ct();
        "baseline-depth", Baseline, plain(1, 4, 1) => |_| plain(1, 16, 1);
        "baseline-strips", Baseline, gray() => |_| tiled();
        "baseline-samples", Baseline, gray().short(SAMPLE_FORMAT, 1) => |d| d.short(SAMPLE_FORMAT, 2);
        "baseline-chunky", Baseline, rgb() => |_| encoded(3, 8, 2, |fields| _ = fields.set(PLANAR_CONFIGURATION, 2u16));
        "baseline-first-image", Baseline, gray().then(gray()) => |d| d.with(NEW_SUBFILE_TYPE, 1u32);
    }
}

fn old_jpeg() -> Draft {
    gray().short(COMPRESSION, 6).short(JPEG_PROC, 1).data(|data| *data = whole_jpeg())
}

/// Replaces a byte of the frame header, counted from its marker's code.
fn frame(draft: Draft, at: usize, byte: u8) -> Draft {
    draft.data(|data| {
        let start = data.windows(2).position(|pair| pair == [0xff, 0xc0]).unwrap();
        data[start + 1 + at] = byte;
    })
}

fn insert(draft: Draft, markers: &[u8]) -> Draft {
    draft.data(|data| _ = data.splice(2..2, markers.iter().copied()))
}

pub fn jpeg_streams() -> Vec<Case> {
    let own_tables = || gray().short(COMPRESSION, 7).data(|data| *data = whole_jpeg());
    // The comments span several of the windows in which a segment is read.
    let comments = [&[0xff, 0xfe, 0xff, 0xff][..], &[0xff; 0xfffd]].concat().repeat(40);
    cases! {
        "jpeg-old-style", Tiff6, own_tables() => |_| old_jpeg();
        "jpeg-color", Tiff6, own_tables() => |d| d.short(PHOTOMETRIC_INTERPRETATION, 3).with(COLOR_MAP, [0u16; 768]);
        "jpeg-tables", Tiff6, own_tables().with(JPEG_TABLES, Value::undefined(b"\xff\xd8\xff\xd9"))
            => |d| d.with(JPEG_TABLES, Value::undefined(b"\xff\xd8"));
        "jpeg-ends", Tiff6, jpeg() => |d| d.data(|data| data.push(0));
        "jpeg-ends", Tiff6, insert(jpeg(), &comments) => |d| d.data(|data| data.truncate(data.len() - 2));
        "jpeg-frame", Tiff6, jpeg() => |d| frame(d, 0, 0xfe);
        "jpeg-markers", Tiff6, insert(jpeg(), b"\xff\xdd\x00\x04\x00\x00") => |d| insert(d, b"\xff\xdc\x00\x04\x00\x10");
        "jpeg-noise", Tiff6, jpeg() => |d| insert(d, b"\xff\xfe\x00\x02");
        "jpeg-process", Tiff6, frame(own_tables(), 0, 0xc1) => |_| frame(jpeg(), 0, 0xc2);
        "jpeg-arithmetic", Tiff6, own_tables() => |d| frame(d, 0, 0xc9);
        "jpeg-uniform", Tiff6, jpeg() => |d| frame(d, 0, 0xc1);
        "jpeg-precision", Tiff6, own_tables() => |d| d.short(BITS_PER_SAMPLE, 12);
        "jpeg-size", Tiff6, jpeg() => |d| d.short(IMAGE_LENGTH, 30);
        "jpeg-components", Tiff6, jpeg() => |d| d.short(SAMPLES_PER_PIXEL, 4);
        "jpeg-sampling", Tiff6, jpeg() => |d| d.with(YCBCR_SUBSAMPLING, [2u16, 1]);
        "jpeg-blocks", Tiff6, jpeg() => |d| d.short(ROWS_PER_STRIP, 24);
        "jpeg-table-defined", Tiff6, jpeg() => |d| d.without(JPEG_TABLES);
        "jpeg-table-redefined", Tiff6, compressed(1, 8, 1, 7) => |d| d.data(|data| *data = whole_jpeg());
    }
}
