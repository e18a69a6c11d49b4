use crate::codec::testing::{Decoded, decode, encode, noise, round_trip, setup, shape};
use crate::codec::{FaxFraming, FaxOptions, Setup, find};
use crate::tags::Compression;
use crate::{ErrorKind, Warning};

/// Packs a recipe of bits. `E` is an EOL, `R` the 1-D row 00011000, `|` pads to a byte, and spaces mean nothing.
fn bits(recipe: &str) -> Vec<u8> {
    let text = recipe.replace('E', "000000000001").replace('R', "1000 11 1000").replace(' ', "");
    let byte = |digits: &[u8]| (0..8).fold(0, |byte, at| byte << 1 | u8::from(digits.get(at) == Some(&b'1')));
    text.split('|').flat_map(|part| part.as_bytes().chunks(8).map(byte)).collect()
}

fn with(compression: Compression, fax: FaxOptions) -> Setup {
    let mut setup = setup(compression, 1, 1);
    setup.options.fax = fax;
    setup
}

fn huffman() -> Setup {
    setup(Compression::CCITT_RLE, 1, 1)
}

fn group3() -> Setup {
    setup(Compression::GROUP3, 1, 1)
}

fn group3_2d() -> Setup {
    with(Compression::GROUP3, FaxOptions { two_dimensional: true, ..FaxOptions::default() })
}

fn group4() -> Setup {
    setup(Compression::GROUP4, 1, 1)
}

fn framed(mut setup: Setup, end_of_line: bool, return_to_control: bool, row_alignment: u8) -> Setup {
    setup.options.fax.framing = Some(FaxFraming { end_of_line, return_to_control, row_alignment });
    setup
}

/// Each way of writing, with what libtiff makes of three rows of 00011000.
fn variants() -> Vec<(Setup, &'static str)> {
    let fine = FaxOptions { two_dimensional: true, fine_resolution: true, ..FaxOptions::default() };
    let filled = FaxOptions { fill_bits: true, ..FaxOptions::default() };
    vec![
        (huffman(), "R|R|R"),
        (setup(Compression::CCITT_RLE_WORD, 1, 1), "R|R|R"),
        (group3(), "ER ER ER"),
        (with(Compression::GROUP3, filled), "0000 ER 00 ER 00 ER"),
        (group3_2d(), "E1R E0 111 E1R"),
        (with(Compression::GROUP3, fine), "E1R E0 111 E0 111"),
        (group4(), "001 1000 11 1 111 111 EE"),
        (framed(group3(), true, true, 1), "ER ER ER|EEEEEE|0"),
        (framed(group3(), true, false, 16), "ER|0|ER|0|ER|0"),
        (framed(group3(), false, false, 1), "RRR"),
        (framed(group3_2d(), true, true, 1), "E1R E0 111 E1R|E0 E0 E0 E0 E0 E0"),
        (framed(group3_2d(), false, false, 8), "R|111 R"),
    ]
}

/// Rows that drift and gain specks, so that every mode occurs. One pixel in `rarity` starts a run.
fn page(width: usize, height: usize, rarity: u32) -> Vec<u8> {
    let dice = noise(2 * width * height + height, u64::from(rarity));
    let mut dice = dice.iter().map(|&value| u32::from(value));
    let (mut row, mut packed) = (vec![false; width], Vec::new());
    for _ in 0..height {
        row.rotate_right((3 * width + dice.next().unwrap() as usize % 7 - 3) % width);
        let mut inverted = false;
        for pixel in &mut row {
            inverted ^= (dice.next().unwrap() << 8 | dice.next().unwrap()) % rarity == 0;
            *pixel ^= inverted;
        }
        packed.extend(row.chunks(8).map(|bits| (0..bits.len()).map(|at| u8::from(bits[at]) << (7 - at)).sum::<u8>()));
    }
    packed
}

fn names(decoded: &Decoded) -> Vec<&'static str> {
    decoded.warnings.as_slice().iter().map(Warning::name).collect()
}

/// Checks what a recipe gives in rows of eight pixels.
#[track_caller]
fn check(setup: Setup, recipe: &str, rows: &[u8], warnings: &[&str]) {
    let decoded = decode(&setup, shape(&setup, 8, rows.len() as u32), &bits(recipe));
    assert!(decoded.error.is_none(), "{:?}", decoded.error);
    assert_eq!((&decoded.pixels[..], &names(&decoded)[..]), (rows, warnings));
}

#[test]
fn the_bytes_are_libtiff_s() {
    for (setup, recipe) in variants() {
        assert_eq!(round_trip(&setup, shape(&setup, 8, 3), &[0x18; 3]), bits(recipe), "{recipe}");
    }
    // A second make-up code is used only from 2560 + 64.
    for (width, recipe) in [(2623, "000000011111 00110100"), (2624, "000000011111 11011 00110101")] {
        assert_eq!(encode(&huffman(), shape(&huffman(), width, 1), &[0; 328]), bits(recipe));
    }
}

#[test]
fn pages_survive_in_every_variant() {
    for (width, height) in [(1, 5), (7, 5), (63, 9), (64, 9), (65, 9), (128, 9), (1001, 12), (4099, 6)] {
        for rarity in [1, 2, 9, 70, 900, 60_000] {
            let pixels = page(width, height, rarity);
            for (setup, _) in variants() {
                round_trip(&setup, shape(&setup, width as u32, height as u32), &pixels);
            }
        }
    }
}

#[test]
fn a_plate_may_be_200_000_pixels_wide() {
    let pixels = [vec![0; 25_000], vec![0xff; 25_000], page(200_000, 2, 30), vec![0x55; 25_000]].concat();
    for setup in [huffman(), group3_2d(), group4()] {
        round_trip(&setup, shape(&setup, 200_000, 5), &pixels);
    }
}

#[test]
fn padding_bits_are_ignored_and_read_as_zero() {
    let shape = shape(&group4(), 3, 2);
    let data = encode(&group4(), shape, &[0b001_10101, 0b111_11111]);
    assert_eq!(decode(&group4(), shape, &data).pixels, [0b001_00000, 0b111_00000]);
}

#[test]
fn reads_uncompressed_mode() {
    // 1, 01, then an exit with one white pixel and black to follow: a run of 2, and a white one of 2.
    check(group3(), "E 000000001111 1 01 00000001 1 11 0111 ER", &[0b1010_1100, 0x18], &[]);
    // Five whites, 001, an exit; the next row copies it.
    check(group4(), "0000001111 000001 001 0000001 0  1 1", &[1, 1], &[]);
    // After 1 and an exit to white, two changes are taken from above.
    check(group4(), "001 1000 11 1  0000001111 1 0000001 0 111", &[0x18, 0x98], &[]);
}

#[test]
fn empty_runs_are_no_fault() {
    let empty_pairs = "0000110111 00110101".repeat(200);
    check(group3(), &format!("E 1000 {empty_pairs} 11 1000 ER"), &[0x18; 2], &[]);
    check(
        group4(),
        &format!("001 1000 0000110111 {} 001 00110101 11 1", "001 00110101 0000110111".repeat(99)),
        &[0x18],
        &[],
    );
}

#[test]
fn group3_finds_its_place_after_a_bad_row() {
    check(group3(), "ER E 1000 010 ER", &[0x18, 0x10, 0x18], &["fax-short-row"]);
    check(group3(), "ER E 1000 00011 ER", &[0x18, 0x1f, 0x18], &["fax-long-row"]);
    check(group3(), "ER E 1000 010 000000001 1101 ER", &[0x18, 0x10, 0x18], &["fax-bad-code"]);
    check(group3_2d(), "E1R E0 1 1 00000001 E0 111", &[0x18; 3], &["fax-bad-code"]);
    // The last code of the bad row takes the first zeros of the EOL.
    check(group3(), "ER E 1000 010 1 ER ER", &[0x18, 0x10, 0x18, 0x18], &["fax-bad-code"]);
    check(group3(), "1101 ER 1101 ER", &[0x18; 2], &[]);
    check(group3_2d(), "0100 E1R E0 111", &[0x18; 2], &[]);
}

#[test]
fn group3_may_lack_eols() {
    for recipe in ["RRR", "R|R|R", "R ER ER", "R 0000 ER ER"] {
        check(group3(), recipe, &[0x18; 3], &["fax-no-eol"]);
    }
    check(group3_2d(), "1R 0111 1R", &[0x18; 3], &["fax-no-eol"]);
    for rarity in [3, 40, 900] {
        let (pixels, shape) = (page(333, 50, rarity), shape(&group3(), 333, 50));
        for writer in [huffman(), framed(group3(), false, false, 1)] {
            let decoded = decode(&group3(), shape, &encode(&writer, shape, &pixels));
            assert_eq!((names(&decoded), decoded.pixels), (vec!["fax-no-eol"], pixels.clone()));
        }
    }
}

#[test]
fn a_bad_row_without_eols_is_read_only_once() {
    // With its padding the second row has a bad code at once. Without, it is empty runs up to an EOL.
    let endless = "00110101 0000110111".repeat(200);
    check(group3(), &format!("R|{endless} ER ER"), &[0x18, 0, 0x18, 0x18], &["fax-no-eol", "fax-bad-code"]);
}

#[test]
fn other_schemes_may_have_eols() {
    check(huffman(), "ER ER ER", &[0x18; 3], &["fax-stray-eol"]);
    check(huffman(), "0000 ER 00 ER", &[0x18; 2], &["fax-stray-eol"]);
    check(group4(), "E 001 1000 11 1 E 111 EE", &[0x18; 2], &["fax-stray-eol"]);
}

#[test]
fn group4_keeps_going_after_a_bad_row() {
    check(group4(), "001 1000 11 1  001 1000 00011  1 1 EE", &[0x18, 0x1f, 0x1f], &["fax-long-row"]);
    check(group4(), "001 1000 11 1  1 1 00000001 1111 EE", &[0x18, 0x18, 0], &["fax-bad-code", "fax-missing-rows"]);
}

#[test]
fn a_page_that_ends_early_is_white_below() {
    check(group4(), "001 1000 11 1 111 EE", &[0x18, 0x18, 0, 0], &["fax-missing-rows"]);
    check(group4(), "001 1000 11 1 111", &[0x18, 0x18, 0, 0], &["fax-missing-rows"]);
    check(group4(), "EE", &[0, 0], &["fax-missing-rows"]);
    check(group3(), "ER EEEEEE", &[0x18, 0, 0, 0, 0, 0, 0, 0, 0, 0], &["fax-short-row", "fax-missing-rows"]);
    check(group3(), "ER E 1000 010", &[0x18, 0x10], &["fax-missing-rows"]);
    check(huffman(), "R|R", &[0x18, 0x18, 0], &["fax-missing-rows"]);
}

#[test]
fn data_cut_short_gives_its_rows_and_then_an_error() {
    for (setup, recipe, rows) in [(group3(), "ER ER", 2), (group3(), "RR", 2), (huffman(), "R|R", 2), (group4(), "", 0)]
    {
        let decoded = decode(&setup, shape(&setup, 8, 9), &bits(recipe));
        assert_eq!(decoded.pixels, vec![0x18; rows]);
        assert_eq!(decoded.error.unwrap().to_string(), format!("the CCITT data ends after {rows} of 9 rows"));
    }
}

/// `decode` also checks that the outcome does not depend on the windows.
#[test]
fn damage_never_spoils_the_rows_before_it() {
    let pixels = page(150, 12, 20);
    for (setup, _) in variants() {
        let shape = shape(&setup, 150, 12);
        let data = encode(&setup, shape, &pixels);
        let first_half = encode(&setup, shape, &pixels[..6 * 19]).len();
        for (at, change) in noise(data.len(), 5).into_iter().enumerate() {
            let mut changed = data.clone();
            changed[at] ^= change;
            for damaged in [&changed[..], &data[..at]] {
                let decoded = decode(&setup, shape, damaged);
                assert!(at < first_half || decoded.pixels.starts_with(&pixels[..6 * 19]));
            }
        }
    }
}

#[test]
fn only_whole_bilevel_rows_are_taken() {
    let make = find(Compression::GROUP4).unwrap().encoder.unwrap();
    assert!(make(&setup(Compression::GROUP4, 1, 8)).err().unwrap().to_string().contains("not 1 of 8 bits"));
    let error = make(&group4()).unwrap().encode_segment(shape(&group4(), 16, 2), &[0; 3], &mut Vec::new());
    assert_eq!(error.unwrap_err().kind(), ErrorKind::Usage);
}
