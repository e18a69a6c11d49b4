//! Each odd directory reads like a clean one, with one warning that names its repair.

use ferrotiff::codec::CodecOptions;
use ferrotiff::tags::{self, Compression, ExtraSample, FieldType, Photometric};
use ferrotiff::{Channels, Depth, Directory, ErrorKind, Page, PixelFormat, Region, Value};

use crate::recipe::{DATA, Recipe, chain, first_offset, gray_pixels, link_last_to, two_strips};
use crate::support::{first_page, one_page, open, pattern, write};

#[track_caller]
fn repaired(recipe: &Recipe, name: &str) -> Page {
    let page = first_page(&recipe.build());
    assert_eq!(page.take_warnings().iter().map(|warning| warning.name()).collect::<Vec<_>>(), [name]);
    page
}

#[track_caller]
fn reads_as_gray(recipe: Recipe, name: &str) {
    assert_eq!(repaired(&recipe, name).read_all().unwrap(), gray_pixels());
}

#[test]
fn byte_counts_that_are_missing_zero_or_wrong_are_worked_out() {
    for compression in [Compression::NONE, Compression::LZW, Compression::PACKBITS] {
        reads_as_gray(two_strips(compression).without(tags::STRIP_BYTE_COUNTS), "no-byte-counts");
        reads_as_gray(two_strips(compression).with(tags::STRIP_BYTE_COUNTS, [0u32, 0]), "zero-byte-counts");
    }
    reads_as_gray(Recipe::gray().with(tags::STRIP_BYTE_COUNTS, 5u32), "wrong-byte-counts");
    reads_as_gray(Recipe::gray().with(tags::STRIP_BYTE_COUNTS, 1u32 << 30), "wrong-byte-counts");
    reads_as_gray(two_strips(Compression::NONE).with(tags::STRIP_BYTE_COUNTS, [4u32, 2]), "wrong-byte-counts");
}

#[test]
fn strips_without_rows_per_strip_show_their_own_height() {
    // Two strips of six rows could as well have three each.
    for compression in [Compression::NONE, Compression::LZW] {
        reads_as_gray(two_strips(compression).without(tags::ROWS_PER_STRIP), "no-rows-per-strip");
    }
    assert_eq!(first_page(&Recipe::gray().without(tags::ROWS_PER_STRIP).build()).take_warnings(), []);
}

#[test]
fn huffman_strips_are_counted_although_their_decoder_makes_up_a_last_row() {
    for compression in [Compression::CCITT_RLE, Compression::CCITT_RLE_WORD] {
        // Each strip has one row: eight white pixels, then four white and four black ones.
        let fax = Recipe::image(8, 2, 1, 1, Photometric::MIN_IS_WHITE, &[0b1001_1000, 0, 0b1011_0110, 0])
            .with(tags::COMPRESSION, compression.0)
            .with(tags::STRIP_OFFSETS, [DATA, DATA + 2])
            .with(tags::STRIP_BYTE_COUNTS, [2u32; 2])
            .without(tags::ROWS_PER_STRIP);
        assert_eq!(repaired(&fax, "no-rows-per-strip").read_all().unwrap(), [0, 0x0f], "{compression}");
    }
}

#[test]
fn a_fax_of_billions_of_rows_is_not_decoded_to_learn_its_strips() {
    let fax = Recipe::image(3, u32::MAX, 1, 1, Photometric::MIN_IS_WHITE, &[0, 0x18, 0, 0])
        .with(tags::COMPRESSION, Compression::GROUP3)
        .with(tags::STRIP_OFFSETS, [DATA; 3])
        .with(tags::STRIP_BYTE_COUNTS, [4u32; 3])
        .without(tags::ROWS_PER_STRIP);
    assert_eq!(repaired(&fax, "no-rows-per-strip").layout().segment_size().1, u32::MAX / 3);
}

#[test]
fn impossible_values_give_way_to_the_default() {
    for tag in [
        tags::ROWS_PER_STRIP,
        tags::SAMPLES_PER_PIXEL,
        tags::PLANAR_CONFIGURATION,
        tags::SAMPLE_FORMAT,
        tags::TILE_WIDTH,
    ] {
        reads_as_gray(Recipe::gray().with(tag, 0u16), "impossible-value");
    }
}

#[test]
fn one_depth_counts_for_three_samples() {
    reads_as_gray(
        Recipe::image(2, 4, 3, 8, Photometric::RGB, &gray_pixels()).with(tags::BITS_PER_SAMPLE, 8u16),
        "short-bits-per-sample",
    );
}

#[test]
fn a_missing_photometric_is_guessed() {
    let guess = |recipe: Recipe| {
        repaired(&recipe.without(tags::PHOTOMETRIC_INTERPRETATION), "no-photometric").layout().photometric
    };
    assert_eq!(guess(Recipe::gray()), Photometric::MIN_IS_BLACK);
    assert_eq!(guess(Recipe::image(2, 4, 3, 8, Photometric::RGB, &[0; 24])), Photometric::RGB);
    assert_eq!(guess(Recipe::gray().with(tags::COLOR_MAP, [999u16; 768])), Photometric::PALETTE);
    let fax = Recipe::image(8, 1, 1, 1, Photometric::RGB, &[0x80]).with(tags::COMPRESSION, Compression::GROUP4);
    assert_eq!(guess(fax), Photometric::MIN_IS_WHITE);
}

#[test]
fn odd_palettes_are_read() {
    let palette = Recipe::image(2, 1, 1, 1, Photometric::PALETTE, &[0x40]);
    let colors = |page: Page| page.pixels(PixelFormat::new(Channels::Rgba, Depth::U8)).unwrap().read_all().unwrap();
    let expected = [10, 30, 50, 255, 20, 40, 60, 255];
    assert_eq!(
        colors(repaired(&palette.clone().with(tags::COLOR_MAP, [10u16, 20, 30, 40, 50, 60]), "8-bit-color-map")),
        expected
    );
    // Three colours for one bit.
    let long = [10u16, 20, 0, 30, 40, 0, 50, 60, 0].map(|level| level * 257);
    assert_eq!(colors(repaired(&palette.clone().with(tags::COLOR_MAP, long), "color-map-size")), expected);
    assert_eq!(repaired(&palette, "no-color-map").layout().photometric, Photometric::MIN_IS_BLACK);
}

#[test]
fn tags_out_of_order_or_twice_are_read_and_the_first_counts() {
    reads_as_gray(Recipe::gray().without(tags::IMAGE_WIDTH).followed_by(tags::IMAGE_WIDTH, 4u16), "unsorted-tags");
    let twice = Recipe::gray().followed_by(tags::ARTIST, "first").followed_by(tags::ARTIST, "second");
    assert_eq!(repaired(&twice, "repeated-tag").directory().text(tags::ARTIST), Some(&b"first"[..]));
}

#[test]
fn a_wrong_type_is_converted() {
    let iptc = Recipe::gray().with(tags::IPTC, [0x0002_021cu32, 0x0400_0200]);
    assert_eq!(
        repaired(&iptc, "wrong-type").directory().get(tags::IPTC),
        Some(&Value::undefined(&[0x1c, 2, 2, 0, 0, 2, 0, 4]))
    );
    reads_as_gray(Recipe::gray().with(tags::IMAGE_WIDTH, 4f32), "wrong-type");
    let whole = repaired(&Recipe::gray().with(tags::X_RESOLUTION, 300u16), "wrong-type");
    assert_eq!(whole.directory().get(tags::X_RESOLUTION), Some(&ferrotiff::Rational::new(300, 1).into()));
}

#[test]
fn text_is_kept_byte_for_byte() {
    for text in ["Dürer".as_bytes(), b"D\xfcrer"] {
        let unended = Recipe::gray().with(tags::ARTIST, Value::from_bytes(FieldType::Ascii, text));
        assert_eq!(repaired(&unended, "unended-text").directory().text(tags::ARTIST), Some(text));
        let ended = first_page(&Recipe::gray().with(tags::ARTIST, Value::ascii(text)).build());
        assert_eq!((ended.directory().text(tags::ARTIST), ended.take_warnings()), (Some(text), vec![]));
    }
}

#[test]
fn an_unreadable_tag_costs_only_itself() {
    reads_as_gray(Recipe::gray().claiming(tags::ARTIST, 2, 100, 1 << 20), "unreadable-tag");
    reads_as_gray(Recipe::gray().claiming(tags::ARTIST, 99, 1, 0), "unreadable-tag");
}

#[test]
fn hundreds_of_bad_tags_hide_no_other_repair_and_long_text_makes_no_long_message() {
    let recipe = Recipe::gray().with(tags::ROWS_PER_STRIP, Value::ascii([&[0], &[b'a'; 9999][..]].concat()));
    let page = first_page(&(60000..61000).fold(recipe, |recipe, tag| recipe.claiming(tag, 99, 1, 0)).build());
    let warnings = page.take_warnings();
    let last = warnings.last().unwrap();
    assert_eq!((warnings.len(), last.name()), (257, "impossible-value"));
    assert!(last.to_string().len() < 400);
}

#[test]
fn a_pointer_to_no_directory_costs_only_that_child() {
    let page = first_page(&Recipe::gray().with(tags::EXIF_IFD, 1u32 << 20).build());
    assert_eq!(page.tags().unwrap().as_directory().child_tags().count(), 0);
    assert_eq!(page.take_warnings()[0].name(), "unreadable-child");
}

#[test]
fn tiles_under_strip_numbers_are_found() {
    let tile: Vec<u8> = gray_pixels().chunks(4).flat_map(|row| [row, &[0; 12]].concat()).chain([0; 160]).collect();
    let tiled = Recipe::image(4, 6, 1, 8, Photometric::MIN_IS_BLACK, &tile)
        .with(tags::TILE_WIDTH, 16u16)
        .with(tags::TILE_LENGTH, 16u16);
    reads_as_gray(tiled, "segment-tags-mixed-up");
}

#[test]
fn strips_are_not_read_by_stray_tile_tags() {
    for tag in [tags::TILE_OFFSETS, tags::TILE_BYTE_COUNTS] {
        reads_as_gray(Recipe::gray().with(tag, 3u32), "segment-tags-doubled");
    }
}

#[test]
fn a_tile_with_one_side_has_a_strips_other() {
    let tiled = Recipe::gray().with(tags::TILE_OFFSETS, DATA).with(tags::TILE_BYTE_COUNTS, 24u32);
    reads_as_gray(tiled.clone().with(tags::TILE_WIDTH, 4u16), "half-tile-size");
    reads_as_gray(tiled.with(tags::TILE_LENGTH, 6u16), "half-tile-size");
}

#[test]
fn strips_that_the_table_lacks_are_absent() {
    let page = repaired(&two_strips(Compression::NONE).with(tags::STRIP_OFFSETS, DATA), "too-few-segments");
    assert_eq!(page.read_all().unwrap(), [&gray_pixels()[..16], &[0; 8]].concat());
}

#[test]
fn corels_alpha_is_unassociated() {
    let recipe = Recipe::image(2, 6, 2, 8, Photometric::MIN_IS_BLACK, &gray_pixels()).with(tags::EXTRA_SAMPLES, 999u16);
    assert_eq!(repaired(&recipe, "corel-alpha").layout().extra_samples, [ExtraSample::UNASSOCIATED_ALPHA]);
}

#[test]
fn chroma_planes_at_full_size_are_read_whatever_the_subsampling_says() {
    let planes = Recipe::image(2, 4, 3, 8, Photometric::YCBCR, &gray_pixels())
        .with(tags::PLANAR_CONFIGURATION, 2u16)
        .with(tags::STRIP_OFFSETS, [DATA, DATA + 8, DATA + 16])
        .with(tags::STRIP_BYTE_COUNTS, [8u32; 3]);
    let expected: Vec<u8> = (0..8).flat_map(|at| [at, at + 8, at + 16]).collect();
    assert_eq!(first_page(&planes.build()).read_all().unwrap(), expected);
}

#[test]
fn a_loop_or_a_link_to_nowhere_ends_the_chain() {
    let mut file = chain(&[Recipe::gray(), Recipe::gray()]);
    for (target, name) in [(first_offset(&file), "directory-loop"), (1 << 20, "broken-chain")] {
        link_last_to(&mut file, target);
        let reader = open(&file);
        assert_eq!((reader.page_count().unwrap(), reader.pages().count()), (2, 2));
        assert_eq!(reader.take_warnings().iter().map(|warning| warning.name()).collect::<Vec<_>>(), [name]);
    }
}

#[test]
fn a_directory_without_an_image_hides_no_page() {
    let (note, page) =
        (Recipe::empty(&gray_pixels()).with(tags::ARTIST, "a note"), |name| Recipe::gray().with(tags::PAGE_NAME, name));
    let reader = open(&chain(&[note.clone(), page("one"), note.clone(), page("two"), note]));
    let names: Vec<_> =
        reader.pages().map(|page| page.unwrap().directory().text(tags::PAGE_NAME).unwrap().to_vec()).collect();
    assert_eq!(names, [b"one", b"two"]);
}

#[test]
fn a_file_cut_within_jpeg_data_is_an_error_too() {
    let (mut image, mut options) =
        (Directory::for_image(64, 64, 1, 8, Photometric::MIN_IS_BLACK), CodecOptions::default());
    (options.jpeg.share_quantization_tables, options.jpeg.share_huffman_tables) = (false, false);
    image.set(tags::COMPRESSION, Compression::JPEG);
    let whole = first_page(&write(&Default::default(), |writer| {
        writer.write_page(image, &options, &pattern(4096, 1)).unwrap()
    }));
    let page = cut_short(64, 64, Compression::JPEG, &whole.read_raw_segment(0).unwrap());
    let mut out = [0; 4096];
    let error = page.reader().read(Region::whole(page.layout()), &mut out, 64).unwrap_err();
    assert!(error.to_string().contains("cut short"), "{error}");
    assert_eq!(out[..1024], whole.read_all().unwrap()[..1024]);
}

/// A gray page whose directory comes first, and whose one strip lacks its last third.
fn cut_short(width: u32, height: u32, compression: Compression, strip: &[u8]) -> Page {
    let recipe = Recipe::image(width, height, 1, 8, Photometric::MIN_IS_BLACK, &[])
        .with(tags::COMPRESSION, compression.0)
        .with(tags::STRIP_BYTE_COUNTS, strip.len() as u32);
    let start = recipe.build().len() as u32;
    first_page(&[&recipe.with(tags::STRIP_OFFSETS, start).build(), &strip[..strip.len() * 2 / 3]].concat())
}

#[test]
fn a_file_cut_short_gives_its_rows_and_then_an_error() {
    for compression in [Compression::NONE, Compression::PACKBITS, Compression::LZW, Compression::DEFLATE] {
        let (pixels, mut image) = (pattern(6000, 1), Directory::for_image(100, 60, 1, 8, Photometric::MIN_IS_BLACK));
        let strip =
            first_page(&one_page(image.set(tags::COMPRESSION, compression.0), &pixels)).read_raw_segment(0).unwrap();
        let page = cut_short(100, 60, compression, &strip);
        let mut out = vec![0xee; 6000];
        let error = page.reader().read(Region::whole(page.layout()), &mut out, 100).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Format);
        assert!(error.to_string().starts_with("strip 0: the file"), "{error}");
        assert!(out[..3000] == pixels[..3000] && out[5000..].iter().all(|&byte| byte == 0), "{compression}");
    }
}
