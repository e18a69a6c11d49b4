use bytemuck::{Pod, cast_slice, pod_collect_to_vec};

use super::*;
use crate::codec::testing::{decode, encode, noise, round_trip, setup, shape};

const BOTH: [Compression; 2] = [Compression::SGILOG, Compression::SGILOG24];

fn luv(compression: Compression, samples: u16, bits: u16, format: SampleFormat) -> Setup {
    let mut setup = Setup { photometric: Photometric::LOG_LUV, format, ..setup(compression, samples, bits) };
    setup.options.sgilog.dither = Some(false);
    setup
}

fn xyz(compression: Compression) -> Setup {
    luv(compression, 3, 32, SampleFormat::FLOAT)
}

fn read<T: Pod>(setup: &Setup, width: u32, data: &[u8]) -> Vec<T> {
    pod_collect_to_vec(&decode(setup, shape(setup, width, 1), data).pixels)
}

/// The expected values are libtiff's. The second colour is outside the gamut.
#[test]
fn every_form_has_libtiffs_values() {
    let codes = [[0x3e43_7ed4, 0x4000_ff99], [0xa4_38ce, 0xc0_29e6]];
    let floats = [
        [0.4020011, 0.30013257, 0.10257473, 3.7501876, 1.0013547, 1.7670486],
        [0.39885902, 0.2989161, 0.099672854, 2.9843488, 1.0054299, 0.853742],
    ];
    let shorts = [[15939, 10110, 16983, 16384, 20420, 12268], [15939, 10089, 17012, 16386, 18963, 14374]];
    let bytes = [[207, 110, 70, 255, 0, 255], [206, 111, 69, 255, 0, 249]];
    for (index, compression) in BOTH.into_iter().enumerate() {
        let (float, short) = (xyz(compression), luv(compression, 3, 16, SampleFormat::SIGNED));
        let data = encode(&float, shape(&float, 2, 1), cast_slice(&[0.4_f32, 0.3, 0.1, 9.0, 1.0, 0.0]));
        assert_eq!(read::<u32>(&luv(compression, 1, 32, SampleFormat::UNDEFINED), 2, &data), codes[index]);
        assert_eq!(read::<f32>(&float, 2, &data), floats[index]);
        assert_eq!(read::<i16>(&short, 2, &data), shorts[index]);
        assert_eq!(read::<u8>(&luv(compression, 3, 8, SampleFormat::UNSIGNED), 2, &data), bytes[index]);
        assert_eq!(encode(&short, shape(&short, 2, 1), cast_slice(&shorts[index])), data);
    }
}

#[test]
fn luminance_is_stored_as_runs_of_each_byte_plane() {
    let grey = |bits, format| Setup { photometric: Photometric::LOG_L, ..luv(Compression::SGILOG, 1, bits, format) };
    let float = grey(32, SampleFormat::FLOAT);
    let data = encode(&float, shape(&float, 5, 1), cast_slice(&[0.26_f32, 0.26, 0.26, 0.26, -1.001]));
    assert_eq!(data, [130, 0x3e, 1, 0xc0, 130, 14, 1, 0]);
    assert_eq!(read::<u8>(&grey(8, SampleFormat::UNSIGNED), 5, &data), [130, 130, 130, 130, 0]);
    assert_eq!(read::<f32>(&float, 5, &data)[4], -1.0013547);
}

#[test]
fn runs_and_literals_of_every_length_come_back() {
    let raw = luv(Compression::SGILOG, 1, 32, SampleFormat::UNSIGNED);
    let codes: Vec<u32> = (0..140).flat_map(|run| vec![run * 0x0101; run as usize]).chain(0..330).collect();
    round_trip(&raw, shape(&raw, codes.len() as u32 / 4, 4), cast_slice(&codes));
    round_trip(&raw, shape(&raw, 300, 3), &noise(3600, 1));
}

#[test]
fn each_square_of_the_grid_holds_its_own_centre() {
    for code in 0..16289 {
        let (u, v) = uv_from_code(code).unwrap();
        assert_eq!(i32::from(code_from_uv(u, v, &mut Rounding::Truncate)), code);
    }
    assert_eq!((uv_from_code(-1), uv_from_code(16289)), (None, None));
}

#[test]
fn dithering_is_repeatable_and_is_the_default_only_in_24_bits() {
    let pixels = [[0.4_f32, 0.3, 0.1]; 64];
    for compression in BOTH {
        let write = |dither| {
            let mut setup = xyz(compression);
            setup.options.sgilog.dither = dither;
            encode(&setup, shape(&setup, 16, 4), cast_slice(&pixels))
        };
        assert_ne!(write(Some(true)), write(Some(false)));
        assert_eq!(write(None), write(Some(compression == Compression::SGILOG24)));
    }
}

#[test]
fn any_floats_can_be_written_and_a_cut_gives_the_rows_before_it() {
    for compression in BOTH {
        let (setup, pixels) = (xyz(compression), noise(12 * 500 * 3, 2));
        let data = encode(&setup, shape(&setup, 500, 3), &pixels);
        let decoded = decode(&setup, shape(&setup, 500, 3), &data[..data.len() - 1]);
        assert_eq!(decoded.pixels.len(), 12 * 500 * 2);
        assert!(decoded.error.unwrap().to_string().contains("ends before the last row"));
    }
}

#[test]
fn what_does_not_fit_is_refused_by_name() {
    let refusal = |setup: Setup| encoder(&setup).err().unwrap().to_string();
    assert!(refusal(setup(Compression::SGILOG, 3, 16)).contains("needs LogL or LogLuv"));
    assert!(refusal(luv(Compression::SGILOG, 3, 8, SampleFormat::UNSIGNED)).contains("not 8-bit"));
    assert!(refusal(luv(Compression::SGILOG, 4, 16, SampleFormat::SIGNED)).contains("has 3 samples"));
}
