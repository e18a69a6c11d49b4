use super::RunCode;
use crate::ErrorKind;
use crate::codec::testing::{Decoded, decode, encode, noise, round_trip, setup, shape};
use crate::codec::{Setup, find};
use crate::tags::Compression;

fn line_work() -> Setup {
    setup(Compression::IT_LINE_WORK, 1, 8)
}

fn read(setup: &Setup, width: u32, height: u32, data: &[u8]) -> Decoded {
    decode(setup, shape(setup, width, height), data)
}

fn stored(setup: &Setup, width: u32, pixels: &[u8]) -> Vec<u8> {
    let height = pixels.len() / shape(setup, width, 1).row_bytes;
    round_trip(setup, shape(setup, width, height as u32), pixels)
}

#[test]
fn line_work_takes_the_long_form_from_256_pixels_on() {
    let row = [vec![7; 255], vec![0; 256], vec![9]].concat();
    let line = [0, 0, 7, 255, 0, 0, 1, 0, 9, 1, 0, 0];
    assert_eq!(stored(&line_work(), 512, &row.repeat(2)), line.repeat(2));
}

#[test]
fn a_run_over_65535_pixels_is_split() {
    assert_eq!(stored(&line_work(), 65540, &[0; 65540]), [0, 0, 0, 0, 255, 255, 0, 5, 0, 0]);
    let gray = setup(Compression::IT_HIGH_RESOLUTION, 1, 8);
    assert_eq!(stored(&gray, 65540, &[3; 65540]), [0, 0, 0, 255, 255, 3, 0, 5, 3, 0, 0, 0]);
}

#[test]
fn short_long_runs_and_equal_neighbours_are_read() {
    assert_eq!(read(&line_work(), 3, 1, &[0, 0, 4, 0, 0, 2, 4, 1, 0, 0]).pixels, [4; 3]);
}

#[test]
fn hc_lengths_are_big_endian_in_any_file() {
    let row = [[1, 2, 3, 4].repeat(258), vec![0; 4]].concat();
    let line = [[0; 6], [1, 2, 1, 2, 3, 4], [0, 1, 0, 0, 0, 0], [0; 6]].concat();
    for big_endian in [false, true] {
        assert_eq!(stored(&Setup { big_endian, ..setup(Compression::IT_HIGH_RESOLUTION, 4, 8) }, 259, &row), line);
    }
}

#[test]
fn runs_of_any_length_and_any_number_of_inks_come_back() {
    for samples in 1..=9 {
        let setup = setup(Compression::IT_HIGH_RESOLUTION, samples, 8);
        // Neighbours differ in one sample only, each sample in turn.
        let pixel = |run: usize| {
            (0..samples.into()).map(|at| (run.saturating_sub(at) / usize::from(samples)) as u8).collect::<Vec<_>>()
        };
        let row: Vec<u8> = (10..50).flat_map(|run| pixel(run).repeat(run - 9)).collect();
        assert_eq!(stored(&setup, 820, &row).len(), 42 * (2 + usize::from(samples)));
    }
}

#[test]
fn a_run_past_the_line_and_a_missing_last_marker_are_repaired() {
    let decoded = read(&line_work(), 3, 2, &[0, 0, 1, 9, 0, 0, 0, 0, 2, 3]);
    assert_eq!(decoded.pixels, [1, 1, 1, 2, 2, 2]);
    assert!(decoded.warnings.contains("it-overlong-run") && decoded.warnings.contains("it-no-line-end"));
}

#[test]
fn a_bad_line_gives_the_lines_before_it_and_its_cause() {
    use ErrorKind::{Format, Unsupported};
    let cases: [(&[u8], _, _); 6] = [
        (&[0, 0, 2, 1], Format, "the LW data ends before line 1 is whole"),
        (&[0, 0, 2, 1, 0, 0, 0, 0], Format, "LW line 1 ends after 1 of 3 pixels"),
        (&[0, 0, 2, 3, 2, 1], Format, "LW line 1 has more than 3 pixels"),
        (&[0, 0, 0, 0, 0, 0], Unsupported, "line repeat, which cannot be decoded or encoded, because no public"),
        (&[0, 0, 5, 0, 0, 0], Unsupported, "has a run of no pixels"),
        (&[0, 5, 0, 0], Unsupported, "does not start with a line marker"),
    ];
    for (second, kind, cause) in cases {
        let decoded = read(&line_work(), 3, 2, &[&[0, 0, 1, 3, 0, 0], second].concat());
        let error = decoded.error.unwrap();
        assert_eq!((decoded.pixels, error.kind()), (vec![1; 3], kind));
        assert!(error.to_string().contains(cause), "{error}");
    }
    assert_eq!(read(&line_work(), 3, 1, &[1, 3]).error.unwrap().kind(), Format);
}

#[test]
fn unknown_layouts_are_refused_with_the_reason() {
    let (mut wide_runs, mut many_colors) = (line_work(), line_work());
    wide_runs.it.run_length_bits = (16, 16);
    many_colors.it.has_large_palette = true;
    let cases = [
        (setup(Compression::IT_BINARY_LINE_WORK, 1, 1), "(BL)"),
        (setup(Compression::IT_LINE_WORK, 1, 16), "more than 256 colours"),
        (many_colors, "more than 256 colours"),
        (wide_runs, "run lengths of 16 and 16 bits"),
        (setup(Compression::IT_LINE_WORK, 1, 4), "4 bits"),
        (setup(Compression::IT_HIGH_RESOLUTION, 4, 16), "16 bits"),
    ];
    for (setup, what) in cases {
        let scheme = find(setup.compression).unwrap();
        for error in [scheme.new_decoder(&setup).err(), scheme.new_encoder(&setup).err(), RunCode::of(&setup).err()] {
            let message = error.filter(|error| error.kind() == ErrorKind::Unsupported).unwrap().to_string();
            assert!(message.contains(what) && message.contains("no public source"), "{message}");
        }
    }
}

#[test]
fn noise_never_passes_for_a_whole_image() {
    for seed in 0..200 {
        let data: Vec<u8> = noise(400, seed).iter().map(|byte| byte & 3).collect();
        for setup in [line_work(), setup(Compression::IT_HIGH_RESOLUTION, 1, 8)] {
            assert!(read(&setup, 5, 30, &[&[0; 3], &data[..]].concat()).error.is_some());
        }
    }
}

#[test]
fn lines_are_padded_with_zeros_and_any_fill_is_passed_over() {
    let mut setup = setup(Compression::IT_PADDED, 1, 8);
    for (padding, size) in [(0, 5), (1, 6), (2, 8), (9, 512), (10, 1024)] {
        setup.it.raster_padding = padding;
        assert_eq!(stored(&setup, 5, &[9; 10]), [vec![9; 5], vec![0; size - 5]].concat().repeat(2));
    }
    setup.it.raster_padding = 2;
    assert_eq!(read(&setup, 2, 2, &[1, 2, 255, 255, 3, 4]).pixels, [1, 2, 3, 4]);
    assert_eq!(read(&setup, 2, 2, &[1, 2, 255, 255, 3]).pixels, [1, 2]);
    setup.it.raster_padding = 3;
    assert!(super::padded::decoder(&setup).err().unwrap().to_string().contains("RasterPadding (34019) is 3"));
}

#[test]
fn a_last_row_that_stops_short_is_still_a_whole_line() {
    let setup = line_work();
    assert_eq!(encode(&setup, shape(&setup, 3, 1), &[8]), [0, 0, 8, 1, 0, 2, 0, 0]);
}
