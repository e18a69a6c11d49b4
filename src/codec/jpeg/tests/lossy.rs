use libjpeg_turbo_rs::{self as reference, PixelFormat, ScanScript, Subsampling};

use super::*;
use crate::codec::find;
use crate::codec::jpeg::markers::{DHT, DQT, SOS};
use crate::codec::jpeg::{Process, peek_frame};
use crate::codec::testing::{encode, shape};

const SAMPLINGS: [((u16, u16), Subsampling); 5] = [
    ((1, 1), Subsampling::S444),
    ((2, 1), Subsampling::S422),
    ((2, 2), Subsampling::S420),
    ((1, 2), Subsampling::S440),
    ((4, 1), Subsampling::S411),
];
const SIZES: [(usize, usize); 5] = [(1, 1), (4, 3), (16, 16), (37, 21), (277, 34)];

fn coded_data(stream: &[u8]) -> &[u8] {
    &stream[first(stream, SOS).end..]
}

#[test]
fn ycbcr_is_written_and_read_as_the_reference_does() {
    for ((subsampling, named), (width, height)) in SAMPLINGS.into_iter().flat_map(|a| SIZES.map(|b| (a, b))) {
        let (setup, pixels) = (ycbcr(subsampling, true), picture(width, height, 3));
        let shape = shape(&setup, width as u32, height as u32);
        let encoder = reference::Encoder::new(&pixels, width, height, PixelFormat::Rgb).subsampling(named);
        let (ours, theirs) = (encode(&setup, shape, &pixels), encoder.optimize_huffman(true).encode().unwrap());
        assert!(coded_data(&ours) == coded_data(&theirs), "{named:?} {width}x{height}");
        let expected = reference::decompress(&theirs).unwrap().data;
        assert!(read(&setup, shape, &ours, &[]) == expected, "{named:?} {width}x{height}");
    }
}

#[test]
fn every_process_gives_the_same_pixels() {
    let (setup, pixels) = (ycbcr((2, 2), true), picture(43, 35, 3));
    let encoder = || reference::Encoder::new(&pixels, 43, 35, PixelFormat::Rgb).quality(92);
    let expected = reference::decompress(&encoder().encode().unwrap()).unwrap().data;
    for case in 0..8 {
        let encoder = encoder().progressive(case & 1 != 0).arithmetic(case & 2 != 0).restart_blocks(case & 4);
        assert!(read(&setup, shape(&setup, 43, 35), &encoder.encode().unwrap(), &[]) == expected, "case {case}");
    }
    let scan = |component, (ss, se)| ScanScript { components: vec![component], ss, se, ah: 0, al: 0 };
    let script = [(0, 0), (1, 63)].into_iter().flat_map(|band| [2, 0, 1].map(|component| scan(component, band)));
    let data = encoder().progressive(true).scan_script(script.collect()).encode().unwrap();
    assert!(read(&setup, shape(&setup, 43, 35), &data, &[]) == expected);
}

#[test]
fn components_may_have_a_scan_each() {
    // Three gray streams become the scans of one frame.
    let (gray, rgb, pixels) = (setup(1, 8), setup(3, 8), picture(20, 12, 3));
    let whole = encode(&rgb, shape(&rgb, 20, 12), &pixels);
    let mut data = whole[..first(&whole, DHT).start].to_vec();
    for (index, id) in b"RGB".iter().enumerate() {
        let plane: Vec<u8> = pixels.iter().copied().skip(index).step_by(3).collect();
        let mut part = encode(&gray, shape(&gray, 20, 12), &plane);
        let scan = first(&part, SOS).start;
        part[scan + 5] = *id;
        if index == 2 {
            let lacking = read(&rgb, shape(&rgb, 20, 12), &data, &["jpeg-short-data"]);
            assert!(lacking.chunks(3).all(|pixel| pixel[2] == 128));
        }
        data.extend(&part[first(&part, DHT).start..part.len() - 2]);
    }
    assert!(read(&rgb, shape(&rgb, 20, 12), &data, &[]) == read(&rgb, shape(&rgb, 20, 12), &whole, &[]));
}

#[test]
fn data_units_hold_the_components_as_coded() {
    for (subsampling, _) in &SAMPLINGS[1..] {
        let (mut setup, shape) = (ycbcr(*subsampling, false), data_units(37, 21, *subsampling));
        setup.options.jpeg.quality = 100;
        let units = noise(shape.bytes(), 3);
        let data = encode(&setup, shape, &units);
        let found = read(&setup, shape, &data, &[]);
        assert!(largest_error(&found, &units) <= 2);
        let raw = reference::decompress_raw(&data).unwrap();
        let (across, down) = (usize::from(subsampling.0), usize::from(subsampling.1));
        let at = |plane: usize, column: usize, row: usize| raw.planes[plane][row * raw.plane_widths[plane] + column];
        let luma = (0..across * down).map(|place| at(0, 5 * across + place % across, 9 * down + place / across));
        let unit: Vec<u8> = luma.chain([at(1, 5, 9), at(2, 5, 9)]).collect();
        assert_eq!(found[9 * shape.row_bytes + 5 * unit.len()..][..unit.len()], unit);
    }
}

#[test]
fn one_to_four_samples_pass_unconverted_under_libtiffs_calls() {
    for samples in 1..=4 {
        let mut setup = Setup { is_for_libtiff: true, ..setup(samples, 8) };
        setup.options.jpeg.quality = 100;
        let (shape, pixels) = (shape(&setup, 141, 9), picture(141, 9, samples.into()));
        let mut data = encode(&setup, shape, &pixels);
        // An Adobe marker that claims a colour transform.
        data.splice(2..2, *b"\xff\xee\x00\x0eAdobe\x00\x64\x00\x00\x00\x00\x01");
        assert!(largest_error(&read(&setup, shape, &data, &[]), &pixels) <= 2);
    }
}

#[test]
fn tables_are_shared_as_asked() {
    let (mut setup, pixels) = (ycbcr((2, 2), true), picture(30, 20, 3));
    let shape = shape(&setup, 30, 20);
    let expected = read(&setup, shape, &encode(&setup, shape, &pixels), &[]);
    let has = |data: &[u8], code| Markers::new(data).any(|marker| marker.code == code);
    for shared in [(false, false), (true, false), (false, true), (true, true)] {
        (setup.options.jpeg.share_quantization_tables, setup.options.jpeg.share_huffman_tables) = shared;
        let tables = find(Compression::JPEG).unwrap().new_encoder(&setup).unwrap().shared_tables();
        let data = encode(&setup, shape, &pixels);
        assert_eq!(tables.as_ref().map(|tables| (has(tables, DQT), has(tables, DHT))).unwrap_or_default(), shared);
        assert_eq!((!has(&data, DQT), !has(&data, DHT)), shared);
        setup.jpeg_tables = tables.map(Into::into);
        assert!(read(&setup, shape, &data, &[]) == expected);
    }
}

#[test]
fn chroma_planes_use_the_second_tables() {
    let setup = Setup { samples: 1, planar: true, ..ycbcr((2, 2), false) };
    for plane in 0..3 {
        let (shape, pixels) = (Shape { plane, ..shape(&setup, 19, 11) }, picture(19, 11, 1));
        let data = encode(&setup, shape, &pixels);
        let component = peek_frame(&data).unwrap().components[0];
        assert_eq!((component.sampling, component.quantization_table), ((1, 1), u8::from(plane > 0)));
        assert!(read(&setup, shape, &data, &[]) == reference::decompress(&data).unwrap().data);
    }
}

#[test]
fn twelve_bits_match_the_reference() {
    for mut setup in
        [setup(1, 12), Setup { bits: 12, ..ycbcr((1, 1), true) }, Setup { bits: 12, ..ycbcr((2, 2), true) }]
    {
        setup.options.jpeg.quality = 90;
        let shape = shape(&setup, 35, 18);
        let samples: Vec<u16> = picture(35, 18, setup.samples.into()).iter().map(|&x| u16::from(x) * 19).collect();
        let data = encode(&setup, shape, &packed(&samples, 12, shape));
        let frame = peek_frame(&data[..first(&data, DHT).start]).unwrap();
        assert_eq!((frame.process, frame.precision, frame.width, frame.height), (Process::Extended, 12, 35, 18));
        let expected: Vec<u16> = bytemuck::cast_vec(reference::decompress_12bit(&data).unwrap().data);
        assert!(largest_error(&expected, &samples) < if setup.subsampling == (1, 1) { 50 } else { 400 });
        assert!(read(&setup, shape, &data, &[]) == packed(&expected, 12, shape));
        let wider = Setup { bits: 16, ..setup };
        let shape = testing::shape(&wider, 35, 18);
        assert!(read(&wider, shape, &data, &["jpeg-other-precision"]) == packed(&expected, 16, shape));
    }
}

#[test]
fn too_few_or_too_many_rows_still_make_a_whole_stream() {
    let (setup, pixels) = (setup(1, 8), picture(16, 40, 1));
    let shape = shape(&setup, 16, 24);
    let exact = encode(&setup, shape, &pixels[..16 * 24]);
    assert!(encode(&setup, shape, &pixels) == exact);
    let short = read(&setup, shape, &encode(&setup, shape, &pixels[..16 * 8 + 5]), &[]);
    assert!(short[..16 * 8] == read(&setup, shape, &exact, &[])[..16 * 8] && short[16 * 16..] == [128; 16 * 8]);
}

#[test]
fn what_jpeg_cannot_hold_is_refused() {
    let make = find(Compression::JPEG).unwrap().encoder.unwrap();
    let palette = Setup { photometric: Photometric::PALETTE, ..setup(1, 8) };
    let five = Setup { is_for_libtiff: true, ..setup(5, 8) };
    for (setup, cause) in [(setup(1, 16), "16"), (five, "5"), (ycbcr((4, 4), true), "4x4"), (palette, "palette")] {
        assert!(make(&setup).err().unwrap().to_string().contains(cause));
    }
    let error = make(&setup(1, 8)).unwrap().begin(shape(&setup(1, 8), 65536, 8)).unwrap_err();
    assert!(error.to_string().contains("65535"));
}
