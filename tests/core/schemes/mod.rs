//! What a scheme says about itself is true, and a typed choice of one gives the right tags.

mod knowledge;

use ferrotiff::codec::*;
use ferrotiff::tags::{self, Compression, Photometric, Predictor};
use ferrotiff::{Directory, ErrorKind, Page, Result, Writer};

use crate::support::{first_page, pattern};

const SIDE: u32 = 48;

fn rgb() -> Directory {
    Directory::for_image(SIDE, SIDE, 3, 8, Photometric::RGB)
}

fn pixels() -> Vec<u8> {
    pattern((SIDE * SIDE * 3) as usize, 1)
}

fn file(directory: Directory, options: &CodecOptions) -> Result<Vec<u8>> {
    let file = ferrotiff::io::Memory::default();
    let mut writer = Writer::new(file.clone(), &Default::default())?;
    writer.write_page(directory, options, &pixels())?;
    writer.finish()?;
    Ok(file.take())
}

fn written(codec: impl Into<Codec>) -> Page {
    let (directory, options) = codec.into().configure(rgb()).unwrap();
    first_page(&file(directory, &options).unwrap())
}

#[test]
fn every_named_compression_has_one_scheme_with_a_name_of_its_own() {
    let named = (0..=u16::MAX).map(Compression).filter(|compression| compression.name().is_some());
    assert_eq!(named.clone().count(), Scheme::all().count());
    for compression in named {
        let scheme = Scheme::of(compression).unwrap();
        assert_eq!(Scheme::named(scheme.name()).unwrap().compression(), compression);
    }
    assert!(Scheme::of(Compression(12345)).is_none() && Scheme::named("unknown").is_none());
}

#[test]
fn the_encoders_take_exactly_the_stated_levels_and_default() {
    let with_levels = Scheme::all().filter_map(|scheme| Some((scheme, scheme.levels(&CodecOptions::default())?)));
    assert_eq!(with_levels.clone().count(), 6);
    for (scheme, levels) in with_levels {
        let at = |level| {
            let (mut directory, mut options) = (rgb(), CodecOptions::default());
            directory.set(tags::COMPRESSION, scheme.compression().0);
            options.level = level;
            file(directory, &options).map_err(|error| error.kind())
        };
        if scheme.can_write() {
            assert!(at(Some(levels.min)).is_ok() && at(Some(levels.max)).is_ok(), "{}", scheme.name());
            assert_eq!(
                [levels.min - 2, levels.max + 1].map(|level| at(Some(level)).err()),
                [Some(ErrorKind::Usage); 2]
            );
            assert_eq!(at(None), at(Some(levels.default)));
        } else {
            assert_eq!(at(None), Err(ErrorKind::Unsupported));
        }
    }
}

#[test]
fn samples_change_only_where_a_codec_says_that_it_is_lossy() {
    let codecs: [(Codec, bool); 11] = [
        (Compression::PACKBITS.into(), false),
        (Lzw::new().predictor(Predictor::HORIZONTAL).into(), false),
        (Deflate::new().level(12).into(), false),
        (Zstd::new().level(1).into(), false),
        (Lzma::new().level(0).into(), false),
        (Jpeg::new().quality(100).into(), true),
        (LosslessJpeg::new().selection_value(4).into(), false),
        (Webp::new().lossless().quality(90).into(), true),
        (Webp::new().quality(90).lossless().into(), false),
        (Lerc::new().then_zstd(22).into(), false),
        (Lerc::new().max_error(4.0).into(), true),
    ];
    for (codec, is_lossy) in codecs {
        assert_eq!(codec.is_lossy(), is_lossy, "{codec:?}");
        if Scheme::of(codec.compression()).unwrap().can_write() {
            assert_eq!(written(codec.clone()).read_all().unwrap() != pixels(), is_lossy, "{codec:?}");
        } else {
            assert_eq!(codec.configure(rgb()).unwrap_err().kind(), ErrorKind::Unsupported);
        }
    }
}

#[test]
fn jpeg_stores_rgb_as_ycbcr_unless_told_otherwise() {
    let stored = |page: Page| {
        let subsampling = page.directory().get(tags::YCBCR_SUBSAMPLING).and_then(|pair| pair.integers::<u16>());
        (Photometric(page.directory().integer(tags::PHOTOMETRIC_INTERPRETATION).unwrap()), subsampling)
    };
    assert_eq!(stored(written(Jpeg::new())), (Photometric::YCBCR, Some(vec![2, 2])));
    assert_eq!(stored(written(Jpeg::new().subsampling(2, 1))), (Photometric::YCBCR, Some(vec![2, 1])));
    assert_eq!(stored(written(Jpeg::new().keep_rgb())), (Photometric::RGB, None));
    assert_eq!(stored(written(LosslessJpeg::new())), (Photometric::RGB, None));
    let size = |quality| written(Jpeg::new().quality(quality)).extent(0).unwrap().length;
    assert!(size(20) < size(90));
}

#[test]
fn a_choice_replaces_the_tags_of_an_earlier_one() {
    let configure = |codec: Codec, directory| codec.configure(directory).unwrap().0;
    let predicted = configure(Lzw::new().predictor(Predictor::HORIZONTAL).into(), rgb());
    assert_eq!(predicted.integer(tags::PREDICTOR), Some(2u16));
    let fax = configure(Group3::new().two_dimensional().fill_bits().into(), predicted);
    assert_eq!(fax.integer(tags::T4_OPTIONS), Some(5u32));
    assert_eq!(configure(Codec::default(), fax), rgb());
}

#[test]
fn a_bad_choice_is_refused_with_its_cause() {
    let refusal = |codec: Codec| codec.configure(rgb()).unwrap_err().to_string();
    assert_eq!(refusal(Jpeg::new().quality(101).into()), "JPEG quality 101 is not within 1 to 100");
    assert_eq!(refusal(Compression::OLD_JPEG.into()), "old-style JPEG compression can only be read");
    assert_eq!(refusal(Compression(12345).into()), "compression 12345 is unknown");
    let level = Scheme::named("zstd").unwrap().set_level(&mut CodecOptions::default(), 23);
    assert_eq!(level.unwrap_err().to_string(), "Zstandard level 23 is not within 1 to 22");
}

#[test]
fn a_lossless_mode_takes_no_quality() {
    let mut lossless = CodecOptions::default();
    (lossless.webp.lossless, lossless.webp.exact, lossless.jpeg.lossless_predictor) = (true, false, Some(1));
    for scheme in ["jpeg", "webp"].map(|name| Scheme::named(name).unwrap()) {
        assert_eq!(scheme.qualities(&CodecOptions::default()).unwrap().default, 75);
        assert_eq!(scheme.qualities(&lossless), None);
        assert_eq!(scheme.set_quality(&mut lossless, 50).unwrap_err().kind(), ErrorKind::Usage);
    }
}
