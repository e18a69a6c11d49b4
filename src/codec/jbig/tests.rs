use super::arithmetic::{ArithmeticDecoder, ArithmeticEncoder, Coder, Contexts, Registers};
use super::samples::{DISC, SCREEN, TWO_PLANES};
use super::stream::EntityHeader;
use super::tables::DEFAULT_PREDICTIONS;
use crate::codec::testing::{Decoded, decode, encode, noise, round_trip, setup, shape};
use crate::codec::{Setup, find};
use crate::tags::Compression;
use crate::{ErrorKind, Warning};

fn jbig() -> Setup {
    setup(Compression::JBIG, 1, 1)
}

fn picture(width: i32, height: i32, is_black: impl Fn(i32, i32) -> bool) -> Vec<u8> {
    let byte = |x: i32, y| (x..x + 8).fold(0, |byte, x| byte << 1 | u8::from(x < width && is_black(x, y)));
    (0..height).flat_map(|y| (0..width).step_by(8).map(move |x| byte(x, y))).collect()
}

fn in_disc(x: i32, y: i32) -> bool {
    ((x - 20).pow(2) + (y - 12).pow(2) < 90) != (y > 19 && (x * x + y / 2) % 7 < 3)
}

fn disc() -> Vec<u8> {
    picture(45, 27, in_disc)
}

fn hex(text: &str) -> Vec<u8> {
    (0..text.len()).step_by(2).map(|at| u8::from_str_radix(&text[at..at + 2], 16).unwrap()).collect()
}

fn reversed(data: &[u8]) -> Vec<u8> {
    data.iter().map(|byte| byte.reverse_bits()).collect()
}

fn stuffed(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().flat_map(|&byte| [byte, 0].into_iter().take(1 + usize::from(byte == 0xff))).collect()
}

/// Reads an entity that is in T.82's bit order.
fn read(entity: &[u8], width: u32, height: u32) -> Decoded {
    decode(&jbig(), shape(&jbig(), width, height), &reversed(entity))
}

#[track_caller]
fn check(decoded: &Decoded, pixels: &[u8], warnings: &[&str]) {
    assert!(decoded.error.is_none(), "{:?}", decoded.error);
    assert_eq!(decoded.warnings.as_slice().iter().map(Warning::name).collect::<Vec<_>>(), warnings);
    assert_eq!(decoded.pixels, pixels);
}

/// T.82, clause 7.1.
#[test]
fn the_arithmetic_coder_passes_the_standard_s_test() {
    let bits = |bytes: Vec<u8>| (0..256).map(move |at| u32::from(bytes.get(at / 8).unwrap_or(&0) >> (7 - at % 8) & 1));
    let pixels = bits(hex("05e000008b0001c4170000347fff1a3f951b05d81d17e7700000000006560e6a"));
    let steps: Vec<_> = bits(hex("0fe000000f0000f0ff")).zip(pixels).collect();
    let expected = hex("6989995c32eafaa0d5ff00527fff00ff00ff00c00000003fff002d208291");

    let (mut bytes, mut contexts) = (Vec::new(), Contexts::new());
    let mut encoder = ArithmeticEncoder::new(&mut bytes);
    for &(context, color) in &steps {
        encoder.code(&mut contexts, context, color);
    }
    encoder.finish();
    assert_eq!(stuffed(&bytes), expected);

    contexts.reset();
    let mut decoder = ArithmeticDecoder::resume(&expected, Registers::start());
    assert!(steps.iter().all(|&(context, color)| decoder.code(&mut contexts, context, 0) == color));
}

#[test]
fn reads_each_option_of_another_encoder() {
    for (options, entity) in DISC {
        println!("{options}");
        check(&read(&hex(entity), 45, 27), &disc(), &[]);
    }
    let screen = picture(330, 40, |x, y| [0, 2, 3].contains(&((x + y * y * 3) % 7)));
    for (options, entity) in SCREEN {
        assert!(hex(entity).windows(2).any(|pair| pair == [0xff, 6]), "{options} has no move");
        check(&read(&hex(entity), 330, 40), &screen, &[]);
    }
}

#[test]
fn a_private_prediction_table_is_used() {
    let with_table = |table: Vec<u8>| {
        let mut entity = hex(DISC[3].1);
        entity[19] |= 2;
        entity.splice(20..20, table);
        read(&entity, 45, 27)
    };
    check(&with_table(DEFAULT_PREDICTIONS.iter().flat_map(|word| word.to_be_bytes()).collect()), &disc(), &[]);
    assert_ne!(with_table(vec![0xaa; 1728]).pixels, disc());
}

#[test]
fn the_adaptive_pixel_may_be_in_a_row_above() {
    // One stripe, coded pixel by pixel with the adaptive one 11 to the right and 5 up.
    let template = [(-1, 2), (0, 2), (1, 2), (-2, 1), (-1, 1), (0, 1), (1, 1), (11, 5), (-2, 0), (-1, 0)];
    let pixel = |x, y| u32::from((0..45).contains(&x) && y >= 0 && in_disc(x, y));
    let (mut bytes, mut contexts) = (Vec::new(), Contexts::new());
    let mut encoder = ArithmeticEncoder::new(&mut bytes);
    for (x, y) in (0..45 * 27).map(|at| (at % 45, at / 45)) {
        let context = template.iter().fold(0, |context, (right, up)| context << 1 | pixel(x + right, y - up));
        encoder.code(&mut contexts, context, pixel(x, y));
    }
    encoder.finish();
    let entity = |max_up| {
        let header =
            EntityHeader { planes: 1, width: 45, height: 27, stripe_rows: 27, max_up, ..EntityHeader::default() };
        [&header.to_bytes()[..], &hex("ff0600000000f505"), &stuffed(&bytes), &hex("ff02")].concat()
    };
    check(&read(&entity(5), 45, 27), &disc(), &[]);
    assert!(read(&entity(4), 45, 27).error.unwrap().to_string().contains("adaptive pixel out of bounds"));
}

#[test]
fn pictures_survive_at_any_size() {
    let speckles = noise(1 << 16, 1);
    for (width, height) in [(1, 1), (7, 3), (64, 128), (45, 129), (203, 260)] {
        for limit in [0, 2, 128, 254, 256] {
            let pixels = picture(width, height, |x, y| i32::from(speckles[(y * width + x) as usize]) < limit);
            round_trip(&jbig(), shape(&jbig(), width as u32, height as u32), &pixels);
        }
    }
}

#[test]
fn the_adaptive_pixel_follows_the_period_of_a_screen() {
    let cells = noise(1 << 14, 2);
    for period in [5, 8, 41, 127] {
        let pixels = picture(1500, 40, |x, y| cells[(y * period + x % period) as usize] < 128);
        let entity = reversed(&round_trip(&jbig(), shape(&jbig(), 1500, 40), &pixels));
        assert_eq!(entity[20..28], [0xff, 6, 0, 0, 0, 0, period as u8, 0]);
        assert!(entity.len() < pixels.len() / 2);
    }
}

#[test]
fn the_header_counts_the_rows_that_were_given() {
    let data = encode(&jbig(), shape(&jbig(), 45, 5), &disc());
    assert_eq!(reversed(&data[..12]), hex("000001000000002d0000001b"));
    check(&read(&reversed(&data), 45, 27), &disc(), &[]);
}

#[test]
fn repairs_are_named() {
    let entity = hex(DISC[0].1);
    check(&decode(&jbig(), shape(&jbig(), 45, 27), &entity), &disc(), &["jbig-bit-order"]);
    check(&read(&hex(TWO_PLANES), 45, 27), &disc(), &["jbig-extra-planes"]);
    check(&read(&entity, 45, 20), &disc()[..6 * 20], &[]);
    for (width, height) in [(21, 27), (300, 27), (45, 30)] {
        let expected = picture(width, height, |x, y| x < 45 && y < 27 && in_disc(x, y));
        check(&read(&entity, width as u32, height as u32), &expected, &["jbig-other-size"]);
    }
}

#[test]
fn data_cut_short_gives_its_rows_and_then_an_error() {
    for entity in [hex(DISC[0].1), hex(DISC[3].1)] {
        let mut rows_before = 0;
        for length in 0..entity.len() - 3 {
            let decoded = read(&entity[..length], 45, 27);
            assert_eq!(decoded.error.unwrap().kind(), ErrorKind::Format);
            assert!(disc().starts_with(&decoded.pixels) && decoded.pixels.len() / 6 >= rows_before, "{length}");
            rows_before = decoded.pixels.len() / 6;
        }
        assert!(rows_before >= 24);
    }
}

#[test]
fn any_changed_byte_gives_all_rows_or_an_error() {
    for (_, entity) in DISC {
        for (at, change) in noise(entity.len() / 2, 3).into_iter().enumerate() {
            let mut entity = hex(entity);
            entity[at] ^= change;
            let decoded = read(&entity, 45, 27);
            assert_eq!(decoded.error.is_none(), decoded.pixels.len() == 6 * 27);
        }
    }
}

#[test]
fn what_tiff_cannot_hold_is_refused() {
    let mut upper_layers = hex(DISC[3].1);
    upper_layers[0] = 1;
    assert_eq!(read(&upper_layers, 45, 27).error.unwrap().kind(), ErrorKind::Unsupported);
    let gray = find(Compression::JBIG).unwrap().new_encoder(&setup(Compression::JBIG, 1, 8));
    assert!(gray.err().unwrap().to_string().contains("not 1 of 8 bits"));
}
