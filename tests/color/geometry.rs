//! Orientations, rectangles, bands, strides and progress.

use ferrotiff::{ErrorKind, Region};

use super::*;

#[test]
fn all_eight_orientations_give_the_upright_picture() {
    let upright: [&[u8]; 9] = [
        &[1, 2, 3, 4, 5, 6],
        &[3, 2, 1, 6, 5, 4],
        &[6, 5, 4, 3, 2, 1],
        &[4, 5, 6, 1, 2, 3],
        &[1, 4, 2, 5, 3, 6],
        &[4, 1, 5, 2, 6, 3],
        &[6, 3, 5, 2, 4, 1],
        &[3, 6, 2, 5, 1, 4],
        &[1, 2, 3, 4, 5, 6],
    ];
    for (code, expected) in (1u16..).zip(upright) {
        let directory = Directory::for_image(3, 2, 1, 8, Photometric::MIN_IS_BLACK);
        let page = page_of(with(directory, [(tags::ORIENTATION, code.into())]), upright[0]);
        let gray = PixelFormat::new(Channels::Gray, Depth::U8);
        assert_eq!(decode(&page, gray.upright()), expected, "orientation {code}");
        assert_eq!(page.pixels(gray.upright()).unwrap().width(), if (5..=8).contains(&code) { 2 } else { 3 });
        assert_eq!(decode(&page, gray), upright[0]);
    }
}

/// Pages whose pixels depend on their neighbours or on their place in a byte.
fn awkward_pages() -> Vec<Directory> {
    let image = |samples, bits, photometric| Directory::for_image(301, 75, samples, bits, photometric);
    let x_trans =
        b"GGRGGBGGBGGRBRGRBGGGBGGRGGRGGBRBGBRG".map(|color| b"RGB".iter().position(|&c| c == color).unwrap() as u8);
    vec![
        image(1, 1, Photometric::MIN_IS_WHITE),
        image(3, 5, Photometric::RGB),
        image(4, 8, Photometric::RGB),
        with(image(3, 8, Photometric::YCBCR), [(tags::YCBCR_SUBSAMPLING, [4u16, 4].into())]),
        with(image(3, 8, Photometric::YCBCR), [(tags::YCBCR_SUBSAMPLING, [2u16, 1].into())]),
        with(
            image(1, 12, Photometric::CFA),
            [(tags::CFA_REPEAT_PATTERN_DIM, [6u16, 6].into()), (tags::CFA_PATTERN, x_trans.into())],
        ),
    ]
}

#[test]
fn any_rectangle_is_that_part_of_the_whole() {
    let rectangles = [(0, 0, 1, 1), (3, 5, 70, 41), (3, 46, 70, 2), (3, 48, 70, 27), (74, 74, 1, 1), (9, 0, 0, 7)];
    for (kind, directory) in awkward_pages().into_iter().enumerate() {
        for orientation in 1..=8u16 {
            let mut directory = with(directory.clone(), [(tags::ORIENTATION, orientation.into())]);
            match orientation % 2 {
                0 => directory.set(tags::TILE_WIDTH, 48u16).set(tags::TILE_LENGTH, 16u16),
                _ => directory.set(tags::ROWS_PER_STRIP, 12u16).set(tags::COMPRESSION, tags::Compression::LZW),
            };
            let page = page_of(directory, &noise(301 * 75 * 4));
            let whole = decode(&page, RGBA8.upright());
            let mut reader = page.pixels(RGBA8.upright()).unwrap();
            for (x, y, width, height) in rectangles {
                let (row_bytes, stride) = (reader.row_bytes(width), reader.row_bytes(width) + 3);
                let mut out = vec![0xA5; stride * height as usize];
                reader.read(Region { x, y, width, height }, &mut out, stride).unwrap();
                for (row, line) in (y..).zip(out.chunks(stride)) {
                    let expected = &whole[(row * reader.width() + x) as usize * 4..][..row_bytes];
                    assert_eq!(line.split_at(row_bytes), (expected, &[0xA5; 3][..]), "{kind} {orientation} {x} {row}");
                }
            }
        }
    }
}

#[test]
fn a_tall_mosaic_reads_alike_whole_and_row_by_row() {
    let directory = Directory::for_image(900, 400, 1, 16, Photometric::CFA);
    let page = page_of(with(directory, [(tags::CFA_PATTERN, [0u8, 1, 1, 2].into())]), &noise(900 * 400 * 2));
    let (mut reader, mut row) = (page.pixels(RGB8).unwrap(), vec![0; 2700]);
    for (y, expected) in (0..).zip(decode(&page, RGB8).chunks(2700)) {
        reader.read(Region { x: 0, y, width: 900, height: 1 }, &mut row, 2700).unwrap();
        assert_eq!(row, expected, "row {y}");
    }
}

#[test]
fn progress_rises_to_one_and_can_cancel() {
    let page = page_of(Directory::for_image(8, 200, 3, 8, Photometric::RGB), &noise(4800));
    let (mut reader, mut out, mut told) = (page.pixels(RGBA8).unwrap(), vec![0; 6400], Vec::new());
    let mut record = |done| {
        told.push(done);
        true
    };
    reader.read_with_progress(reader.whole(), &mut out, 32, &mut record).unwrap();
    assert!(told.len() > 1 && told.is_sorted() && told.last() == Some(&1.0));
    let error = reader.read_with_progress(reader.whole(), &mut out, 32, &mut |_| false).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
}

#[test]
fn wrong_calls_are_refused() {
    let page = page_of(Directory::for_image(8, 2, 3, 8, Photometric::RGB), &noise(48));
    let mut reader = page.pixels(RGBA8).unwrap();
    let whole = reader.whole();
    for (region, size, stride) in [(whole, 63, 32), (whole, 64, 31), (Region { x: 1, ..whole }, 64, 32)] {
        assert_eq!(reader.read(region, &mut vec![0; size], stride).unwrap_err().kind(), ErrorKind::Usage);
    }
    let native_in_srgb = page.pixels(PixelFormat::new(Channels::Native, Depth::U8).in_srgb());
    assert_eq!(native_in_srgb.err().unwrap().kind(), ErrorKind::Usage);
}

#[test]
fn damaged_rows_that_were_read_as_neighbours_are_still_an_error_in_their_own_band() {
    let mut writer = Writer::new(Memory::default(), &Default::default()).unwrap();
    let fields = [(tags::ROWS_PER_STRIP, 2u16.into()), (tags::COMPRESSION, tags::Compression::PACKBITS.0.into())];
    let mosaic =
        with(Directory::for_image(8, 24, 1, 8, Photometric::CFA), [(tags::CFA_PATTERN, [0u8, 1, 1, 2].into())]);
    let mut image = writer.image(with(mosaic, fields), &Default::default()).unwrap();
    for strip in 0..12 {
        match strip {
            4 => image.write_raw_segment(strip, &[0, 9]).unwrap(),
            _ => image.write_segment(strip, &[9; 16]).unwrap(),
        }
    }
    writer.add_page(image.finish().unwrap()).unwrap();
    let mut reader = writer.reader().page(0).unwrap().pixels(RGB8).unwrap();
    let is_whole = |y| reader.read(Region { x: 0, y, width: 8, height: 8 }, &mut [0; 192], 24).is_ok();
    assert_eq!([0, 8, 16].map(is_whole), [false, false, true]);
}
