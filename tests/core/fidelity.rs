//! A copy has the samples, the look and the tags of its original, and verifying notices when it does not.

use ferrotiff::tags::{self, Compression, Photometric, Planar, exif};
use ferrotiff::{Audit, ByteOrder, Channels, CopyOptions, Depth, Directory, PixelFormat, Rational, Tiling};
use proptest::prelude::*;
use proptest::sample::select;

use crate::accounting::{copy_in, recompressed, to};
use crate::recipe::{DATA, Recipe, gray_pixels};
use crate::support::{first_page, one_page, open, pattern, rows};

fn rgb(file: &[u8]) -> Vec<u8> {
    first_page(file).pixels(PixelFormat::new(Channels::Rgb, Depth::U8)).unwrap().read_all().unwrap()
}

/// One strip of 16 by 16 in `compression`, as a recipe with the tags that it needs.
fn encoded(samples: u16, bits: u16, photometric: Photometric, compression: Compression, pixels: &[u8]) -> Recipe {
    let plain = one_page(&Directory::for_image(16, 16, samples, bits, photometric), pixels);
    let page = first_page(&copy_in(ByteOrder::Little, &plain, &to(compression)).0);
    let recipe = Recipe::image(16, 16, samples, bits, photometric, &page.read_raw_segment(0).unwrap());
    page.directory().iter().fold(recipe, |recipe, (tag, value)| recipe.with(tag, value.clone()))
}

#[test]
fn strips_that_hold_more_rows_than_stated_give_them_all() {
    for (bits, compression) in
        [(8, Compression::NONE), (8, Compression::LZW), (8, Compression::JPEG), (1, Compression::GROUP4)]
    {
        let right = encoded(1, bits, Photometric::MIN_IS_BLACK, compression, &pattern(32 * usize::from(bits), 1));
        let (file, pixels) = (right.clone().with(tags::ROWS_PER_STRIP, 8u16).build(), first_page(&right.build()));
        assert_eq!(first_page(&file).take_warnings()[0].name(), "rows-per-strip-too-small", "{compression}");
        assert_eq!(first_page(&recompressed(&file)).read_all().unwrap(), pixels.read_all().unwrap());
        // A strip that is as short as stated leaves the rest absent.
        let short = right.with(tags::IMAGE_LENGTH, 32u16).with(tags::ROWS_PER_STRIP, 16u16).build();
        assert_eq!(first_page(&short).take_warnings()[0].name(), "too-few-segments", "{compression}");
    }
    let two = Recipe::gray().with(tags::STRIP_OFFSETS, [DATA, DATA + 16]).with(tags::STRIP_BYTE_COUNTS, [16u32, 8]);
    assert_eq!(first_page(&two.with(tags::ROWS_PER_STRIP, 1u16).build()).read_all().unwrap(), gray_pixels());
}

#[test]
fn a_color_map_of_another_size_survives() {
    let map = [[0xffffu16, 0], [0, 0x8080], [0, 0xffff]].concat();
    let palette = Recipe::image(2, 1, 1, 8, Photometric::PALETTE, &[1, 0]).with(tags::COLOR_MAP, map.clone());
    let copy = recompressed(&palette.build());
    assert_eq!((rgb(&copy), first_page(&copy).take_warnings()), (vec![0, 128, 255, 255, 0, 0], vec![]));
    let gray = recompressed(&Recipe::gray().with(tags::COLOR_MAP, map.clone()).build());
    let entry = *first_page(&gray).stored().entry(tags::COLOR_MAP).unwrap();
    assert_eq!(open(&gray).stored_value(&entry).unwrap(), map.into());
}

#[test]
fn a_depth_over_flat_tiles_is_dropped_and_a_true_one_is_kept() {
    let as_tile = |recipe: Recipe, depth: u16| {
        let length = recipe.data.len() as u32;
        let recipe = [273, 278, 279].into_iter().fold(recipe, Recipe::without).with(tags::TILE_OFFSETS, DATA);
        let recipe = recipe.with(tags::TILE_WIDTH, 16u16).with(tags::TILE_LENGTH, 16u16).with(325, length);
        recipe.with(tags::IMAGE_DEPTH, depth).with(tags::TILE_DEPTH, depth).build()
    };
    for compression in [Compression::NONE, Compression::LZW, Compression::JPEG] {
        let flat = encoded(1, 8, Photometric::MIN_IS_BLACK, compression, &pattern(256, 1));
        let copy = first_page(&recompressed(&as_tile(flat.clone(), 9)));
        assert_eq!(copy.read_all().unwrap(), first_page(&flat.build()).read_all().unwrap());
        assert!(!copy.directory().contains(tags::IMAGE_DEPTH) && !copy.directory().contains(tags::TILE_DEPTH));
    }
    let volume = as_tile(Recipe::image(16, 16, 1, 8, Photometric::MIN_IS_BLACK, &pattern(512, 1)), 2);
    assert_eq!(first_page(&recompressed(&volume)).layout().depth, 2);
}

#[test]
fn counts_that_libtiff_refuses_are_corrected() {
    let file = Recipe::image(1, 1, 4, 8, Photometric::RGB, &[1, 2, 3, 4])
        .with(tags::BITS_PER_SAMPLE, [8u16; 3])
        .with(tags::SAMPLE_FORMAT, [1u16; 3])
        .with(tags::S_MAX_SAMPLE_VALUE, 9u8)
        .with(tags::EXTRA_SAMPLES, 7u16)
        .with(tags::ROWS_PER_STRIP, [1u16; 2]);
    for options in [CopyOptions::default(), to(Compression::LZW)] {
        let copy = first_page(&copy_in(ByteOrder::Little, &file.build(), &options).0);
        let values = |tag| copy.directory().get(tag).unwrap().integers::<u16>().unwrap();
        let tags = [tags::BITS_PER_SAMPLE, tags::SAMPLE_FORMAT, tags::S_MAX_SAMPLE_VALUE, tags::EXTRA_SAMPLES, 278];
        assert_eq!(tags.map(values), [vec![8; 4], vec![1; 4], vec![9; 4], vec![0], vec![1]]);
    }
}

#[test]
fn recoded_jpeg_is_the_rgb_that_its_tags_describe() {
    let levels = |levels: [u32; 6]| levels.map(|level| Rational::new(level, 1));
    let jpeg = encoded(3, 8, Photometric::RGB, Compression::JPEG, &[16; 768]);
    let studio = jpeg.with(tags::REFERENCE_BLACK_WHITE, levels([16, 235, 128, 240, 128, 240])).build();
    let copy = first_page(&recompressed(&studio));
    assert_eq!((copy.layout().photometric, copy.read_all().unwrap()), (Photometric::RGB, vec![0; 768]));

    let strip = encoded(3, 8, Photometric::RGB, Compression::JPEG, &[200, 100, 50].repeat(256));
    let tables = first_page(&strip.build()).directory().get(tags::JPEG_TABLES).unwrap().as_bytes().to_vec();
    let data = [&tables[..tables.len() - 2], &strip.data[2..]].concat();
    let old = Recipe::image(16, 16, 3, 8, Photometric::YCBCR, &data).with(tags::COMPRESSION, 6u16).with(512, 1u16);
    let copy = first_page(&recompressed(&old.with(513, DATA).with(514, data.len() as u32).build()));
    assert!(copy.layout().photometric == Photometric::RGB && copy.directory().iter().all(|(tag, _)| tag < 512));
    assert!(copy.read_all().unwrap().iter().zip([200, 100, 50]).all(|(found, given)| found.abs_diff(given) <= 2));

    let headroom = Recipe::image(16, 16, 3, 8, Photometric::RGB, &[16; 768]);
    let headroom = headroom.with(tags::REFERENCE_BLACK_WHITE, levels([16, 235, 16, 235, 16, 235])).build();
    assert_eq!(rgb(&copy_in(ByteOrder::Little, &headroom, &to(Compression::JPEG)).0), rgb(&headroom));
}

#[test]
fn rgb_with_primaries_keeps_its_look_as_jpeg() {
    let hundredths = |values: &[u32]| Vec::from_iter(values.iter().map(|&value| Rational::new(value, 100)));
    let gray = Recipe::image(16, 16, 3, 8, Photometric::RGB, &[100; 768])
        .with(tags::WHITE_POINT, hundredths(&[31, 33]))
        .with(tags::PRIMARY_CHROMATICITIES, hundredths(&[64, 33, 21, 71, 15, 6]))
        .build();
    let look = |file: &[u8]| {
        first_page(file).pixels(PixelFormat::new(Channels::Rgb, Depth::U8).in_srgb()).unwrap().read_all().unwrap()
    };
    assert_eq!(look(&copy_in(ByteOrder::Little, &gray, &to(Compression::JPEG)).0), look(&gray));
}

#[test]
fn subsampling_that_was_left_on_rgb_does_not_outlive_a_recoding() {
    let file = Recipe::image(2, 2, 3, 8, Photometric::RGB, &[7; 12]).with(tags::YCBCR_SUBSAMPLING, [1u16, 1]).build();
    assert!(!first_page(&recompressed(&file)).directory().contains(tags::YCBCR_SUBSAMPLING));
}

#[test]
fn more_than_four_samples_go_to_jpeg_in_planes() {
    for (samples, planar) in [(4, Planar::CHUNKY), (5, Planar::SEPARATE)] {
        let file = one_page(&Directory::for_image(8, 8, samples, 8, Photometric::SEPARATED), &[90; 320]);
        assert_eq!(first_page(&copy_in(ByteOrder::Little, &file, &to(Compression::JPEG)).0).layout().planar, planar);
    }
}

#[test]
fn signed_samples_do_not_go_through_lossy_jpeg_in_silence() {
    let signed = Recipe::image(16, 16, 3, 8, Photometric::RGB, &[0xf0; 768]).with(tags::SAMPLE_FORMAT, [2u16; 3]);
    let (copy, lost) = copy_in(ByteOrder::Little, &signed.build(), &to(Compression::JPEG));
    assert!(lost[0].starts_with("samples-clipped"));
    assert_eq!(first_page(&copy).directory().integer(tags::PHOTOMETRIC_INTERPRETATION), Some(Photometric::RGB.0));
}

/// Stored codes from all over a scheme's range, most of which no sample of 8 or 16 bits stands for.
#[cfg(all(feature = "pixarlog", feature = "sgilog"))]
#[test]
fn logarithmic_codes_pass_through_a_new_layout_unrounded() {
    use ferrotiff::codec::{CodecOptions, PixarLogForm, SgiLogForm};
    let (mut pixar, mut raw, mut luminance) =
        (CodecOptions::default(), CodecOptions::default(), CodecOptions::default());
    pixar.pixarlog_form = Some(PixarLogForm::Log11);
    (raw.sgilog.form, luminance.sgilog.form) = (Some(SgiLogForm::Raw), Some(SgiLogForm::Luv16));
    let words =
        |mask: u16| Vec::from_iter((0..3 * 32 * 20u16).flat_map(|at| (at.wrapping_mul(37) & mask).to_ne_bytes()));
    let longs =
        |mask: u32| Vec::from_iter((0..32 * 20u32).flat_map(|at| (at.wrapping_mul(0x9e37_79b1) & mask).to_ne_bytes()));
    for (compression, photometric, samples, bits, codec, codes) in [
        (Compression::PIXARLOG, Photometric::RGB, 3, 8, &pixar, words(0x7ff)),
        (Compression::PIXARLOG, Photometric::RGB, 3, 16, &pixar, words(0x7ff)),
        (Compression::SGILOG, Photometric::LOG_L, 1, 16, &luminance, words(0xffff)[..2 * 32 * 20].to_vec()),
        (Compression::SGILOG, Photometric::LOG_LUV, 3, 16, &raw, longs(u32::MAX)),
        (Compression::SGILOG24, Photometric::LOG_LUV, 3, 16, &raw, longs(0xff_ffff)),
    ] {
        let mut page = Directory::for_image(32, 20, samples, bits, photometric);
        page.set(tags::COMPRESSION, compression.0);
        let file = crate::support::write(&Default::default(), |file| file.write_page(page, codec, &codes).unwrap());
        let mut ways = [CopyOptions::default(), CopyOptions::default(), to(compression), CopyOptions::default()];
        ways[1].tiling = Some(Tiling::Tiles { width: 16, height: 16, depth: 1 });
        ways[3].planar = Some(Planar::SEPARATE).filter(|_| compression == Compression::PIXARLOG);
        for options in ways {
            let (copy, lost) = copy_in(ByteOrder::Big, &file, &options);
            let (copy, way) = (first_page(&copy), format!("{compression}, {bits} bits, {options:?}"));
            assert_eq!(
                (copy.directory().integer(tags::BITS_PER_SAMPLE), lost),
                (first_page(&file).directory().integer::<u16>(tags::BITS_PER_SAMPLE), vec![]),
                "{way}"
            );
            assert!(copy.with_options(codec.clone()).unwrap().read_all().unwrap() == codes, "{way}");
        }
        // A predictor works on rounded samples, and its differences are rounded again.
        let mut options = CopyOptions::default();
        options.predictor = Some(tags::Predictor::HORIZONTAL);
        crate::support::write(&Default::default(), |copy| {
            assert_eq!(copy.copy_page(&first_page(&file), &options).unwrap_err().kind(), ferrotiff::ErrorKind::Usage);
            copy.copy_page(&first_page(&file), &CopyOptions::default()).unwrap();
        });
    }
}

#[test]
fn verifying_names_the_first_difference() {
    let mut page = Directory::for_image(32, 32, 1, 8, Photometric::MIN_IS_BLACK);
    page.set(tags::ARTIST, "one").add_child(tags::EXIF_IFD, Directory::new().set(exif::LENS_MODEL, "50 mm").clone());
    let (pixels, mut audit) = (vec![200; 1024], Audit::default());
    let difference = |audit: &Audit, copy: &[u8]| {
        let outcome = audit.verify(&open(&one_page(&page, &pixels)), &open(copy), &mut |_| true);
        outcome.err().map_or(String::new(), |error| error.to_string())
    };
    let changed = |change: fn(&mut Directory)| {
        let mut other = page.clone();
        change(&mut other);
        difference(&audit, &one_page(&other, &pixels))
    };
    assert_eq!(changed(|page| _ = page.set(tags::COMPRESSION, 5u16)), "");
    assert!(changed(|page| _ = page.set(tags::ARTIST, "two")).ends_with("Artist (315) has changed"));
    assert!(changed(|page| _ = page.remove(tags::EXIF_IFD)).ends_with("(34665) is missing"));
    assert!(changed(|page| _ = page.set(tags::PHOTOMETRIC_INTERPRETATION, 0u16)).ends_with("samples has changed"));
    let (mut speck, mut hole) = (pixels.clone(), pixels.clone());
    speck[5 * 32] = 199;
    hole[512..].fill(0);
    assert!(difference(&audit, &one_page(&page, &speck)).ends_with("row 5 has other samples"));
    audit.options = to(Compression::JPEG);
    assert_eq!(difference(&audit, &one_page(&page, &speck)), "");
    assert!(difference(&audit, &one_page(&page, &hole)).ends_with("near column 0, row 16"));
}

fn lossless_schemes() -> impl Strategy<Value = Compression> {
    let all = [Compression::NONE, Compression::PACKBITS, Compression::LZW, Compression::DEFLATE, Compression::ZSTD];
    select(Vec::from_iter(all.into_iter().filter(|&scheme| ferrotiff::codec::Scheme::of(scheme).unwrap().can_write())))
}

fn tilings() -> impl Strategy<Value = Option<Tiling>> {
    let tiles = (1..3u32, 1..3u32).prop_map(|(x, y)| Tiling::Tiles { width: 16 * x, height: 16 * y, depth: 1 });
    proptest::option::of(prop_oneof![tiles, (0..9u32).prop_map(|rows| Tiling::Strips { rows })])
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_chain_of_lossless_copies_keeps_samples_and_tags(
        (width, height, samples) in (1..40u32, 1..40u32, 1..5u16),
        bits in select(vec![1u16, 4, 8, 12, 16, 32]),
        steps in proptest::collection::vec((lossless_schemes(), tilings(), any::<[bool; 2]>()), 1..4),
    ) {
        let mut page = Directory::for_image(width, height, samples, bits, Photometric::MIN_IS_BLACK);
        page.set(65000, [width, height]).set(tags::ARTIST, "Anonymous");
        page.add_child(tags::GPS_IFD, Directory::new().set(2, [Rational::new(width, 7); 3]).clone());
        let pixels = rows(width as usize * usize::from(samples * bits), height);
        let mut file = one_page(&page, &pixels);
        for (compression, tiling, [is_planar, is_big]) in steps {
            let mut options = to(compression);
            (options.tiling, options.planar) = (tiling, Some(if is_planar { Planar::SEPARATE } else { Planar::CHUNKY }));
            let (copy, lost) = copy_in(if is_big { ByteOrder::Big } else { ByteOrder::Little }, &file, &options);
            prop_assert!(lost.is_empty(), "{lost:?}");
            file = copy;
        }
        let copy = first_page(&file);
        prop_assert_eq!(copy.read_all().unwrap(), pixels);
        prop_assert_eq!(copy.directory().get(65000), page.get(65000));
        prop_assert_eq!(copy.child(tags::GPS_IFD).unwrap(), page.children(tags::GPS_IFD).first().cloned());
    }
}
