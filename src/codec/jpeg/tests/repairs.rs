use libjpeg_turbo_rs::{self as reference, PixelFormat};

use super::*;
use crate::Limits;
use crate::codec::jpeg::markers::{DHT, DQT, RST0, SOF0, SOS};
use crate::codec::testing::{encode, shape};
use crate::limits::Budget;

const WIDTH: usize = 24;

fn square() -> Shape {
    shape(&setup(1, 8), 24, 24)
}

/// A gray stream of three rows of three blocks with the usual Huffman tables, and its pixels.
fn gray(restart_rows: u16) -> (Vec<u8>, Vec<u8>) {
    let pixels = picture(WIDTH, 24, 1);
    let encoder = reference::Encoder::new(&pixels, WIDTH, 24, PixelFormat::Grayscale);
    let data = encoder.restart_rows(restart_rows).encode().unwrap();
    let pixels = read(&setup(1, 8), square(), &data, &[]);
    (data, pixels)
}

/// Reads the gray stream after `recipe` has spoilt it, and gives the pixels with those of the intact stream.
#[track_caller]
fn damaged(restart_rows: u16, warnings: &[&str], recipe: impl FnOnce(&mut Vec<u8>, &[u8])) -> (Vec<u8>, Vec<u8>) {
    let (intact, pixels) = gray(restart_rows);
    let mut data = intact.clone();
    recipe(&mut data, &intact);
    (read(&setup(1, 8), square(), &data, warnings), pixels)
}

#[test]
fn faults_of_the_header_cost_no_pixel() {
    type Recipe = fn(&mut Vec<u8>, &[u8]);
    let recipes: [(&str, Recipe); 4] = [
        ("jpeg-no-start-marker", |data, _| drop(data.drain(..2))),
        ("jpeg-stray-bytes", |data, old| data.insert(first(old, SOF0).start, 0)),
        ("jpeg-no-huffman-tables", |data, old| drop(data.drain(first(old, DHT).start..first(old, SOS).start))),
        // A height of 0 promises a DNL marker.
        ("jpeg-no-size", |data, old| data[first(old, SOF0).start + 6] = 0),
    ];
    for (name, recipe) in recipes {
        let (found, expected) = damaged(0, &[name], recipe);
        assert!(found == expected, "{name}");
    }
}

#[test]
fn unreadable_shared_tables_are_ignored() {
    let (mut setup, (data, pixels)) = (setup(1, 8), gray(0));
    setup.jpeg_tables = Some(data[..first(&data, DQT).end - 9].into());
    assert!(read(&setup, square(), &data, &["jpeg-bad-shared-tables"]) == pixels);
}

#[test]
fn data_that_ends_early_leaves_gray() {
    let (found, intact) = damaged(0, &["jpeg-short-data"], |data, old| {
        data.truncate((first(old, SOS).end + old.len()) / 2);
    });
    assert!(found[..8 * WIDTH] == intact[..8 * WIDTH] && found[16 * WIDTH..] == [128; 8 * WIDTH]);
}

#[test]
fn damage_stays_within_its_restart_interval() {
    let rest_is_intact = |(found, intact): (Vec<u8>, Vec<u8>)| {
        assert!(found[..8 * WIDTH] == intact[..8 * WIDTH] && found[16 * WIDTH..] == intact[16 * WIDTH..]);
    };
    // The middle interval is gone, marker and all.
    rest_is_intact(damaged(1, &["jpeg-bad-restart", "jpeg-short-data"], |data, old| {
        data.drain(first(old, RST0).start..first(old, RST0 + 1).start);
    }));
    // Its marker has a number that is far off.
    rest_is_intact(damaged(1, &["jpeg-bad-restart"], |data, old| data[first(old, RST0).start + 1] += 4));
    // It starts with ones, which are no code.
    rest_is_intact(damaged(1, &["jpeg-bad-code"], |data, old| {
        let start = first(old, RST0).end;
        data.splice(start..start, [0xff, 0].repeat(16));
    }));
}

#[test]
fn a_frame_of_another_size_is_cropped_or_padded() {
    let (setup, (data, pixels)) = (setup(1, 8), gray(0));
    let cropped: Vec<u8> = pixels.chunks(WIDTH).take(9).flat_map(|row| &row[..20]).copied().collect();
    assert!(read(&setup, shape(&setup, 20, 9), &data, &["jpeg-large-frame"]) == cropped);
    let padded: Vec<u8> = pixels.chunks(WIDTH).flat_map(|row| [row, &[0; 6]].concat()).chain([0; 60]).collect();
    assert!(read(&setup, shape(&setup, 30, 26), &data, &["jpeg-small-frame"]) == padded);
}

#[test]
fn a_tall_last_strip_keeps_the_chroma_below_its_end() {
    let (setup, pixels) = (ycbcr((2, 2), true), picture(20, 48, 3));
    for is_progressive in [false, true] {
        let data = reference::Encoder::new(&pixels, 20, 48, PixelFormat::Rgb).progressive(is_progressive).encode();
        let whole = read(&setup, shape(&setup, 20, 48), data.as_ref().unwrap(), &[]);
        assert!(read(&setup, shape(&setup, 20, 16), &data.unwrap(), &["jpeg-large-frame"]) == whole[..60 * 16]);
    }
}

#[test]
fn other_sampling_than_the_tags_say_is_resampled() {
    let (coded, rgb) = (ycbcr((2, 1), true), picture(24, 24, 3));
    let (pixels, data) = (shape(&coded, 24, 24), encode(&coded, shape(&coded, 24, 24), &rgb));
    assert!(read(&ycbcr((2, 2), true), pixels, &data, &["jpeg-other-sampling"]) == read(&coded, pixels, &data, &[]));
    let flat = read(&ycbcr((2, 1), false), data_units(24, 24, (2, 1)), &data, &[]);
    let square = read(&ycbcr((2, 2), false), data_units(24, 24, (2, 2)), &data, &["jpeg-other-sampling"]);
    assert_eq!(square[6..12], [flat[4], flat[5], flat[52], flat[53], flat[6], flat[7]]);
}

#[test]
fn subsampled_data_under_an_rgb_tag_is_converted() {
    let (coded, shape) = (ycbcr((2, 2), true), shape(&setup(3, 8), 24, 24));
    let data = encode(&coded, shape, &picture(24, 24, 3));
    assert!(read(&setup(3, 8), shape, &data, &["jpeg-ycbcr-as-rgb"]) == read(&coded, shape, &data, &[]));
}

#[test]
fn refusals_name_their_cause() {
    let (gray, data) = (setup(1, 8), gray(0).0);
    let changed = |offset: usize, value| {
        let mut changed = data.clone();
        changed[first(&data, SOF0).start + offset] = value;
        refusal(&gray, square(), &changed)
    };
    assert!(refusal(&gray, square(), &[0; 99]).contains("not JPEG"));
    assert!(refusal(&gray, square(), &data[..40]).contains("ends within its header"));
    assert!(refusal(&setup(3, 8), shape(&setup(3, 8), 24, 24), &data).contains("1 components for 3"));
    assert!(changed(1, 0xc5).contains("hierarchical"));
    assert!(changed(4, 12).contains("12-bit samples"));
    assert!(changed(7, 200).contains("51224 pixels wide"));
    assert!(changed(11, 0).contains("sampling factors"));
    assert!(changed(12, 2).contains("quantization table 2"));
}

#[test]
fn memory_and_scans_are_bounded() {
    let pixels = picture(WIDTH, 24, 1);
    let data = reference::Encoder::new(&pixels, WIDTH, 24, PixelFormat::Grayscale).progressive(true).encode().unwrap();
    let limited =
        |total_memory| Setup { budget: Budget::new(Limits { total_memory, ..Limits::default() }), ..setup(1, 8) };
    assert!(refusal(&limited(1500), square(), &data).contains("memory limit"));
    // Rows that the segment lacks cost nothing, however many the frame claims.
    let mut tall = data.clone();
    tall[first(&data, SOF0 + 2).start + 5] = 0xff;
    assert!(testing::decode(&limited(4000), square(), &tall).error.is_none());
    let scan = first(&data, SOS);
    let endless = [&data[..scan.start], &data[scan.start..scan.end].repeat(101)].concat();
    assert!(refusal(&setup(1, 8), square(), &endless).contains("100 scans"));
}

#[test]
fn any_damage_gives_the_same_outcome_by_rows_as_whole() {
    let pixels = picture(19, 18, 3);
    let (mut accepted, mut refused) = (0, 0);
    for case in 0..5 {
        let encoder = reference::Encoder::new(&pixels, 19, 18, PixelFormat::Rgb).restart_rows(1).lossless(case == 4);
        let intact = encoder.progressive(case & 1 != 0).arithmetic(case & 2 != 0).encode().unwrap();
        let starts: Vec<usize> = Markers::new(&intact).map(|marker| marker.start).collect();
        for (round, &[marker, offset, value]) in noise(3 * 600, case).as_chunks().0.iter().enumerate() {
            let mut data = intact.clone();
            data[(starts[usize::from(marker) % starts.len()] + usize::from(offset % 24)) % intact.len()] = value;
            let setup = ycbcr((2, 2), round % 2 == 0);
            let shape = if round % 2 == 0 { shape(&setup, 19, 18) } else { data_units(19, 18, (2, 2)) };
            *if testing::decode(&setup, shape, &data).error.is_some() { &mut refused } else { &mut accepted } += 1;
        }
    }
    assert!(accepted > 300 && refused > 300, "{accepted} accepted, {refused} refused");
}
