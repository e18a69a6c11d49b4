//! What samples mean, on pixels whose right values are known.

use bytemuck::cast_slice;
use ferrotiff::{Alpha, Value};

use super::*;

const GRAY8: PixelFormat = PixelFormat::new(Channels::Gray, Depth::U8);
const CMYK8: PixelFormat = PixelFormat::new(Channels::Cmyk, Depth::U8);

fn warnings(page: &Page, format: PixelFormat) -> Vec<&'static str> {
    page.pixels(format).unwrap();
    page.take_warnings().iter().map(|warning| warning.name()).collect()
}

/// Floats take the general path where integers take a shortcut.
#[test]
fn every_depth_is_the_rounded_float_result() {
    let palette = |bits: u16| Value::from(bytemuck::pod_collect_to_vec::<u8, u16>(&noise(6 << bits)).as_slice());
    let mut pages = vec![];
    for bits in [1, 2, 4, 8, 16] {
        let row = |samples, photometric| row_of(300, samples, bits, photometric);
        let extra =
            |samples, photometric, kind: u16| with(row(samples, photometric), [(tags::EXTRA_SAMPLES, kind.into())]);
        pages.extend([row(1, Photometric::MIN_IS_WHITE), row(1, Photometric::MIN_IS_BLACK), row(3, Photometric::RGB)]);
        pages.extend([
            row(4, Photometric::SEPARATED),
            with(row(1, Photometric::PALETTE), [(tags::COLOR_MAP, palette(bits))]),
        ]);
        pages.extend(
            (0..3).flat_map(|kind| [extra(4, Photometric::RGB, kind), extra(2, Photometric::MIN_IS_BLACK, kind)]),
        );
    }
    for page in pages.into_iter().map(|directory| page_of(directory, &noise(2400))) {
        for channels in [Channels::Gray, Channels::GrayAlpha, Channels::Rgb, Channels::Rgba, Channels::Cmyk] {
            for alpha in [Alpha::Straight, Alpha::Premultiplied] {
                let format = |depth| {
                    let mut format = PixelFormat::new(channels, depth);
                    format.alpha = alpha;
                    format
                };
                let floats: Vec<f32> = decode_as(&page, format(Depth::F32));
                let shorts: Vec<u16> = decode_as(&page, format(Depth::U16));
                let bytes = decode(&page, format(Depth::U8));
                assert_eq!((bytes.len(), shorts.len()), (floats.len(), floats.len()));
                for ((float, short), byte) in floats.into_iter().zip(shorts).zip(bytes) {
                    let error = |value: f32, scale: f32| (value - float.clamp(0.0, 1.0) * scale).abs();
                    assert!(error(byte.into(), 255.0) < 0.501, "{page:?} {channels:?} {alpha:?}: {byte} {float}");
                    assert!(error(short.into(), 65535.0) < 0.52, "{page:?} {channels:?} {alpha:?}: {short} {float}");
                }
            }
        }
    }
}

#[test]
fn signed_float_and_mixed_samples_span_black_to_white() {
    let gray =
        |bits, format: u16| with(row_of(3, 1, bits, Photometric::MIN_IS_BLACK), [(tags::SAMPLE_FORMAT, format.into())]);
    assert_eq!(decode(&page_of(gray(16, 2), cast_slice(&[i16::MIN, 0, i16::MAX])), GRAY8), [0, 128, 255]);
    assert_eq!(decode(&page_of(gray(16, 3), cast_slice(&[0xBC00u16, 0x3400, 0x7E00])), GRAY8), [0, 64, 0]);
    let triple = |[high, low]: [u8; 2]| if cfg!(target_endian = "big") { [high, low, 0] } else { [0, low, high] };
    let floats = [[0x3D, 0], [0x3E, 0x80], [0x3F, 0]].map(triple);
    assert_eq!(decode(&page_of(gray(24, 3), floats.as_flattened()), GRAY8), [64, 191, 255]);
    let heights: &[u8] = cast_slice(&[-100.0f32, 0.0, 300.0]);
    let bounds = [(tags::S_MIN_SAMPLE_VALUE, (-100.0f32).into()), (tags::S_MAX_SAMPLE_VALUE, 300.0f32.into())];
    let terrain = page_of(with(gray(32, 3), bounds), heights);
    assert_eq!(decode(&terrain, GRAY8), [0, 64, 255]);
    assert_eq!(decode(&terrain, PixelFormat::new(Channels::Native, Depth::F32)), heights);
    let mixed = with(row_of(1, 3, 5, Photometric::RGB), [(tags::BITS_PER_SAMPLE, [5u16, 6, 5].into())]);
    assert_eq!(decode(&page_of(mixed, &[0b1111_1010, 0b1010_0000]), RGB8), [255, 85, 0]);
}

#[test]
fn alpha_is_multiplied_in_and_divided_out() {
    let rgba = |kind: u16, pixels| {
        page_of(with(row_of(2, 4, 8, Photometric::RGB), [(tags::EXTRA_SAMPLES, kind.into())]), pixels)
    };
    let (straight, multiplied) = ([250, 100, 0, 51, 0, 0, 0, 0], [50, 20, 0, 51, 0, 0, 0, 0]);
    assert_eq!(decode(&rgba(2, &straight), RGBA8.premultiplied()), multiplied);
    assert_eq!(decode(&rgba(1, &multiplied), RGBA8), straight);
    assert_eq!(decode(&rgba(0, &straight), RGBA8), [250, 100, 0, 255, 0, 0, 0, 255]);
}

#[test]
fn spot_inks_are_never_alpha_and_print_as_their_tags_say() {
    let inks = || row_of(1, 5, 8, Photometric::SEPARATED);
    let pixel = [51, 0, 0, 0, 102];
    for directory in [inks(), with(inks(), [(tags::EXTRA_SAMPLES, 0u16.into())])] {
        assert_eq!(decode(&page_of(directory.clone(), &pixel), RGBA8), [204, 255, 255, 255]);
        let named = with(directory.clone(), [(tags::INK_NAMES, Value::ascii("Cyan\0Magenta\0Yellow\0Black\0Red"))]);
        assert_eq!(decode(&page_of(named, &pixel), CMYK8), [51, 102, 102, 0]);
        let looks = [255u8, 0, 0, 0, 0, 255, 0, 0, 0, 0, 255, 0, 0, 0, 0, 255, 255, 0, 0, 0];
        assert_eq!(
            decode(&page_of(with(directory, [(tags::CMYK_EQUIVALENT, looks.into())]), &pixel), CMYK8),
            [133, 0, 0, 0]
        );
    }
    let with_alpha = page_of(with(inks(), [(tags::EXTRA_SAMPLES, 2u16.into())]), &pixel);
    assert_eq!(decode(&with_alpha, RGBA8), [204, 255, 255, 102]);
}

#[test]
fn ink_order_and_dot_range_are_followed() {
    let inks = |field| page_of(with(row_of(1, 4, 8, Photometric::SEPARATED), [field]), &[10, 20, 70, 230]);
    assert_eq!(decode(&inks((tags::COLOR_SEQUENCE, "YMCK".into())), CMYK8), [70, 20, 10, 230]);
    assert_eq!(decode(&inks((tags::DOT_RANGE, [20u8, 220].into())), CMYK8), [0, 0, 64, 255]);
}

#[test]
fn ycbcr_follows_its_reference_range_and_coefficients() {
    let ycbcr = with(
        row_of(3, 3, 8, Photometric::YCBCR),
        [
            (tags::YCBCR_SUBSAMPLING, [1u16, 1].into()),
            (tags::YCBCR_COEFFICIENTS, fractions(&[0.2126, 0.7152, 0.0722])),
            (tags::REFERENCE_BLACK_WHITE, fractions(&[16.0, 235.0, 128.0, 240.0, 128.0, 240.0])),
        ],
    );
    // Black, white and red in ITU-R BT.709's studio range.
    let rgb = decode(&page_of(ycbcr, &[16, 128, 128, 235, 128, 128, 63, 102, 240]), RGB8);
    assert_eq!(rgb, [0, 0, 0, 255, 255, 255, 255, 1, 0]);
}

#[test]
fn chroma_is_interpolated_from_where_it_is_sited() {
    let blue = |positioning: u16| {
        let fields = [(tags::YCBCR_SUBSAMPLING, [2u16, 1].into()), (tags::YCBCR_POSITIONING, positioning.into())];
        let page =
            page_of(with(row_of(4, 3, 8, Photometric::YCBCR), fields), &[9, 40, 0, 9, 40, 0, 9, 80, 0, 9, 80, 0]);
        decode(&page, PixelFormat::new(Channels::Native, Depth::U8)).into_iter().skip(1).step_by(3).collect::<Vec<_>>()
    };
    assert_eq!(blue(1), [40, 50, 70, 80]);
    assert_eq!(blue(2), [40, 60, 80, 80]);
}

#[test]
fn a_palette_of_8_bit_colours_is_scaled_and_native_indices_are_not() {
    let palette = with(row_of(2, 1, 1, Photometric::PALETTE), [(tags::COLOR_MAP, [0u16, 255, 10, 20, 30, 40].into())]);
    let page = page_of(palette, &[0b0100_0000]);
    assert_eq!(decode(&page, RGB8), [0, 10, 30, 255, 20, 40]);

    assert_eq!(decode(&page, PixelFormat::new(Channels::Native, Depth::U8)), [0, 1]);
}

#[test]
fn a_mosaic_of_one_colour_gives_that_colour_up_to_its_edges() {
    let color = [100u8, 60, 20];
    let filtered = [color[0], color[1], color[2], 80, 120, 160];
    for pattern in [[0u8, 1, 1, 2], [1, 2, 0, 1], [3, 4, 5, 1]] {
        let pixels: Vec<_> = (0..35).map(|at| filtered[usize::from(pattern[at / 7 % 2 * 2 + at % 7 % 2])]).collect();
        let directory = with(Directory::for_image(7, 5, 1, 8, Photometric::CFA), [(tags::CFA_PATTERN, pattern.into())]);
        assert_eq!(decode(&page_of(directory, &pixels), RGB8), color.repeat(35));
    }
}

#[test]
fn a_camera_s_levels_and_white_balance_make_gray_gray() {
    let directory = with(
        Directory::for_image(2, 2, 1, 16, Photometric::CFA),
        [
            (tags::CFA_PATTERN, [0u8, 1, 1, 2].into()),
            (tags::BLACK_LEVEL, 1000u16.into()),
            (tags::WHITE_LEVEL, 11000u16.into()),
            (tags::AS_SHOT_NEUTRAL, fractions(&[0.5, 1.0, 0.75])),
        ],
    );
    // A light of 0.216 is 128 in sRGB.
    assert_eq!(decode(&page_of(directory, cast_slice(&[2080u16, 3160, 3160, 2620])), RGB8), [128; 12]);
}

#[test]
fn a_transfer_function_gives_the_light_of_each_sample() {
    let curve = [(tags::TRANSFER_FUNCTION, [65535u16, 14146, 3360, 0].into())];
    let page = page_of(with(row_of(4, 1, 2, Photometric::MIN_IS_WHITE), curve), &[0b0001_1011]);
    assert_eq!(decode(&page, GRAY8.in_srgb()), [255, 128, 64, 0]);
    assert_eq!(decode(&page, GRAY8), [255, 170, 85, 0]);
}

#[test]
fn unusable_colour_management_is_passed_over_with_a_warning() {
    let page = page_of(
        with(
            row_of(1, 3, 8, Photometric::RGB),
            [
                (tags::ICC_PROFILE, Value::undefined(b"not a profile")),
                (tags::WHITE_POINT, fractions(&[0.3, 0.3])),
                (tags::PRIMARY_CHROMATICITIES, fractions(&[0.0; 6])),
            ],
        ),
        &[1, 2, 3],
    );
    assert_eq!(decode(&page, RGB8.in_srgb()), [1, 2, 3]);
    assert_eq!(warnings(&page, RGB8.in_srgb()), ["icc-profile-unusable", "colorimetry-unusable"]);
}

#[test]
fn an_unknown_photometric_is_named_and_still_has_native_channels() {
    let page = page_of(row_of(1, 2, 8, Photometric(777)), &[1, 2]);
    assert!(page.pixels(RGB8).err().unwrap().to_string().contains("PhotometricInterpretation (262) 777"));
    assert_eq!(decode_as::<u16>(&page, PixelFormat::new(Channels::Native, Depth::U16)), [257, 514]);
}

#[test]
fn the_bounds_of_floats_are_found_once_for_any_number_of_inks() {
    const INKS: u16 = 60_000;
    let fields = [
        (tags::SAMPLE_FORMAT, 3u16.into()),
        (tags::CMYK_EQUIVALENT, [0u8, 0, 0, 255].repeat(INKS.into()).into()),
        (tags::S_MIN_SAMPLE_VALUE, vec![0f32; 1 << 19].into()),
        (tags::S_MAX_SAMPLE_VALUE, vec![5f32; 1 << 19].into()),
    ];
    let mut tints = vec![0f32; INKS.into()];
    tints[50_000] = 1.0;
    let page = page_of(with(row_of(1, INKS, 32, Photometric::SEPARATED), fields), cast_slice(&tints));
    assert_eq!(decode(&page, CMYK8), [0, 0, 0, 51]);
}
