//! The cases of the rules on JPEG, of both styles.

use ferrotiff::Value;
use ferrotiff::profile::check::Profile::Tiff6;
use ferrotiff::tags::*;

use super::draft::*;
use super::{Case, cases};

fn old_jpeg() -> Draft {
    let image = gray().short(COMPRESSION, 6).short(JPEG_PROC, 1).data(|data| *data = whole_jpeg());
    // The stream is the file's first data, and the decoder takes its tables from there.
    [JPEG_Q_TABLES, JPEG_DC_TABLES, JPEG_AC_TABLES].into_iter().fold(image, |image, tag| image.with(tag, 8u32))
}

fn lossless(image: Draft) -> Draft {
    image.short(JPEG_PROC, 14).short(JPEG_LOSSLESS_PREDICTORS, 7)
}

pub fn old_style() -> Vec<Case> {
    cases! {
        "old-jpeg-process", Tiff6, old_jpeg() => |d| d.without(JPEG_PROC);
        "old-jpeg-process", Tiff6, old_jpeg() => |d| d.short(JPEG_PROC, 2);
        "old-jpeg-tables", Tiff6, old_jpeg() => |d| d.without(JPEG_AC_TABLES);
        "old-jpeg-tables", Tiff6, old_jpeg() => |d| d.with(JPEG_Q_TABLES, 99999u32);
        "old-jpeg-tables", Tiff6, lossless(old_jpeg()) => |d| d.without(JPEG_LOSSLESS_PREDICTORS);
        "old-jpeg-predictors", Tiff6, lossless(old_jpeg()) => |d| d.short(JPEG_LOSSLESS_PREDICTORS, 0);
        "old-jpeg-stream", Tiff6, old_jpeg().with(JPEG_INTERCHANGE_FORMAT, 8u32) => |d| d.with(JPEG_INTERCHANGE_FORMAT, 10u32);
        "data-decodes/old-jpeg", Tiff6, old_jpeg() => |d| d.data(|data| *data = data.split_off(data.len() - 6));
    }
}

/// Changes a scan header and what follows it, from its marker on.
fn scan(draft: Draft, change: fn(&mut [u8])) -> Draft {
    draft.data(|data| {
        let start = data.windows(2).position(|pair| pair == [0xff, 0xda]).unwrap();
        change(&mut data[start..]);
    })
}

fn with_tags(samples: u16, photometric: u16, tags: &[(u16, u16)]) -> Draft {
    encoded(samples, 8, photometric, |fields| {
        tags.iter().fold(fields.set(COMPRESSION, 7u16), |fields, &(tag, value)| fields.set(tag, value));
    })
}

fn planes() -> Draft {
    with_tags(3, 6, &[(PLANAR_CONFIGURATION, 2)])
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

pub fn streams() -> Vec<Case> {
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
        "jpeg-tables/content", Tiff6, jpeg() => |d| d.with(JPEG_TABLES, Value::undefined(&whole_jpeg()));
        "jpeg-ends/start", Tiff6, jpeg() => |d| d.data(|data| data.insert(0, 0xff));
        "jpeg-frame/second", Tiff6, own_tables() => |d| insert(d, b"\xff\xc0\x00\x0b\x08\x00\x20\x00\x20\x01\x01\x11\x00");
        "jpeg-markers/conditioning", Tiff6, jpeg() => |d| insert(d, b"\xff\xcc\x00\x04\x00\x10");
        "jpeg-markers/restart", Tiff6, jpeg() => |d| d.data(|data| _ = data.splice(data.len() - 2..data.len() - 2, [0xff, 0xd0]));
        "jpeg-depths", Tiff6, compressed(3, 8, 2, 7) => |d| d.with(BITS_PER_SAMPLE, [8u16, 8, 12]);
        "jpeg-scans", Tiff6, jpeg() => |d| scan(d, |header| header.swap(7, 9));
        "jpeg-scans/tables", Tiff6, jpeg() => |d| scan(d, |header| header[6] = 0x22);
        "jpeg-scans/blocks", Tiff6, jpeg() => |d| frame(d, 10, 0x44);
        "jpeg-color-space", Tiff6, jpeg() => |d| d.short(PHOTOMETRIC_INTERPRETATION, 2);
        "jpeg-size/width", Tiff6, own_tables() => |d| d.short(IMAGE_WIDTH, 31);
        "jpeg-size/rows", Tiff6, own_tables() => |d| frame(d, 5, 24);
        "jpeg-size/tiles", Tiff6, with_tags(1, 1, &[(TILE_WIDTH, 48), (TILE_LENGTH, 48)]) => |d| frame(d, 7, 32);
        "jpeg-size/planes", Tiff6, planes() => |d| frame(frame(d, 5, 32), 7, 32);
        "jpeg-components/planes", Tiff6, jpeg() => |d| d.short(PLANAR_CONFIGURATION, 2);
        "jpeg-sampling/planes", Tiff6, planes() => |d| frame(d, 10, 0x22);
        "data-decodes/jpeg", Tiff6, jpeg() => |d| scan(d, |data| data[14..16].copy_from_slice(&[0xff, 0xd9]));
        "jpeg-blocks", Tiff6, jpeg() => |d| d.short(ROWS_PER_STRIP, 24);
        "jpeg-table-defined", Tiff6, jpeg() => |d| d.without(JPEG_TABLES);
        "jpeg-table-redefined", Tiff6, compressed(1, 8, 1, 7) => |d| d.data(|data| *data = whole_jpeg());
    }
}
