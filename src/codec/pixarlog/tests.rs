use bytemuck::pod_collect_to_vec;

use super::*;
use crate::codec::testing::{decode, encode, noise, round_trip, setup, shape};
use crate::tags::Compression;

fn in_form(form: PixarLogForm, samples: u16, bits: u16) -> Setup {
    let mut setup = setup(Compression::PIXARLOG, samples, bits);
    setup.options.pixarlog_form = Some(form);
    setup
}

fn read<T: Pod>(setup: &Setup, width: u32, data: &[u8]) -> Vec<T> {
    pod_collect_to_vec(&decode(setup, shape(setup, width, 1), data).pixels)
}

/// The expected values are libtiff's.
#[test]
fn every_form_has_libtiffs_values() {
    let bytes = setup(Compression::PIXARLOG, 3, 8);
    let data = round_trip(&bytes, shape(&bytes, 2, 1), &[0, 1, 128, 255, 64, 2]);
    assert_eq!(read::<u8>(&setup(Compression::DEFLATE, 3, 16), 2, &data), [0, 0, 54, 0, 54, 4, 226, 4, 82, 3, 53, 4]);
    let floats = [0.0_f32, 0.003956178, 0.5025802, 1.0, 0.25057426, 0.007839093];
    let forms: [(_, &[u8]); 4] = [
        (in_form(PixarLogForm::Log11, 3, 16), cast_slice(&[0_u16, 54, 1078, 1250, 904, 107])),
        (in_form(PixarLogForm::Picio12, 3, 16), cast_slice(&[0_u16, 8, 1029, 2048, 513, 16])),
        (setup(Compression::PIXARLOG, 3, 16), cast_slice(&[0_u16, 259, 32937, 65535, 16421, 514])),
        (Setup { format: SampleFormat::FLOAT, ..setup(Compression::PIXARLOG, 3, 32) }, cast_slice(&floats)),
    ];
    for (setup, samples) in forms {
        assert_eq!(read::<u8>(&setup, 2, &data), samples);
        let written = encode(&setup, shape(&setup, 2, 1), samples);
        assert_eq!(read::<u8>(&bytes, 2, &written), [0, 1, 128, 255, 64, 2]);
    }
}

#[test]
fn eight_bits_are_lossless_with_any_number_of_samples() {
    for samples in 1..=5 {
        let setup = setup(Compression::PIXARLOG, samples, 8);
        round_trip(&setup, shape(&setup, 37, 9), &noise(37 * 9 * usize::from(samples), 1));
    }
}

#[test]
fn codes_are_in_the_files_byte_order() {
    let big = Setup { big_endian: true, ..setup(Compression::PIXARLOG, 1, 8) };
    let data = round_trip(&big, shape(&big, 1, 1), &[255]);
    assert_eq!(read::<u8>(&setup(Compression::DEFLATE, 1, 16), 1, &data), 1250_u16.to_be_bytes());
}

#[test]
fn abgr_reverses_four_samples_and_refuses_three() {
    let abgr = in_form(PixarLogForm::Linear8Abgr, 4, 8);
    let data = round_trip(&abgr, shape(&abgr, 1, 1), &[4, 3, 2, 1]);
    assert_eq!(read::<u8>(&setup(Compression::PIXARLOG, 4, 8), 1, &data), [1, 2, 3, 4]);
    assert!(decoder(&in_form(PixarLogForm::Linear8Abgr, 3, 8)).err().unwrap().to_string().contains("ABGR"));
}

#[test]
fn floats_outside_the_range_are_clamped() {
    let codes = [-1.0, f32::NAN, 1.0, 25.0, f32::INFINITY].map(|value| FLOAT_QUANTIZER.code(value));
    assert_eq!(codes, [0, 0, 1250, 2047, 2047]);
}

#[test]
fn a_cut_in_a_later_batch_gives_the_rows_before_it() {
    let mut setup = setup(Compression::PIXARLOG, 1, 8);
    setup.options.level = Some(1);
    let (shape, pixels) = (shape(&setup, 1000, 300), noise(300_000, 2));
    let data = encode(&setup, shape, &pixels);
    let decoded = decode(&setup, shape, &data[..data.len() - 200]);
    assert!(decoded.error.is_some() && decoded.pixels == pixels[..299_000]);
}
