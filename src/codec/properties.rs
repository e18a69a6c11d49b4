//! Properties that every codec must have, for any pixels, any split into calls and windows, and any previous segment.

use proptest::collection::vec;
use proptest::prelude::*;

use super::testing::{Trickle, decode, noise, round_trip, setup, shape};
use super::{Decoder, Encoder, LercWrapper, Setup, Shape, Shortfall, find};
use crate::Warnings;
use crate::tags::{Compression, Photometric, SampleFormat};

fn changed(mut setup: Setup, change: impl FnOnce(&mut Setup)) -> Setup {
    change(&mut setup);
    setup
}

fn in_this_build(setups: impl IntoIterator<Item = Setup>) -> impl Iterator<Item = Setup> {
    setups.into_iter().filter(|setup| find(setup.compression).is_some())
}

/// The lossless codings that hold segments of any size.
fn unbounded() -> impl Iterator<Item = Setup> {
    let lerc = |samples, bits, wrapper| {
        changed(setup(Compression::LERC, samples, bits), |setup| setup.options.lerc.wrapper = wrapper)
    };
    in_this_build([
        setup(Compression::NONE, 3, 8),
        setup(Compression::LZW, 1, 8),
        setup(Compression::PACKBITS, 1, 8),
        setup(Compression::CCITT_RLE, 1, 1),
        setup(Compression::CCITT_RLE_WORD, 1, 1),
        setup(Compression::GROUP3, 1, 1),
        changed(setup(Compression::GROUP3, 1, 1), |setup| setup.options.fax.two_dimensional = true),
        setup(Compression::GROUP4, 1, 1),
        setup(Compression::JBIG, 1, 1),
        setup(Compression::DEFLATE, 1, 8),
        setup(Compression::ZSTD, 1, 8),
        changed(setup(Compression::LZMA, 1, 8), |setup| setup.options.level = Some(0)),
        lerc(1, 8, LercWrapper::None),
        lerc(2, 8, LercWrapper::Deflate),
        lerc(1, 16, LercWrapper::Zstd),
        setup(Compression::PIXARLOG, 1, 8),
        Setup { photometric: Photometric::LOG_L, ..setup(Compression::SGILOG, 1, 16) },
        Setup { photometric: Photometric::LOG_LUV, ..setup(Compression::SGILOG, 1, 32) },
        changed(setup(Compression::IT_PADDED, 1, 8), |setup| setup.it.raster_padding = 2),
        setup(Compression::IT_LINE_WORK, 1, 8),
        setup(Compression::IT_HIGH_RESOLUTION, 4, 8),
    ])
}

fn jpeg(samples: u16, bits: u16) -> Setup {
    super::jpeg::tests::setup(samples, bits)
}

fn lossless() -> impl Iterator<Item = Setup> {
    unbounded().chain(in_this_build([
        changed(jpeg(3, 16), |setup| setup.options.jpeg.lossless_predictor = Some(6)),
        changed(setup(Compression::WEBP, 4, 8), |setup| setup.options.webp.lossless = true),
    ]))
}

fn lossy() -> impl Iterator<Item = Setup> {
    let floats = |compression| Setup { format: SampleFormat::FLOAT, ..setup(compression, 3, 32) };
    in_this_build([
        changed(jpeg(1, 8), |setup| setup.options.jpeg.share_huffman_tables = true),
        jpeg(4, 12),
        super::jpeg::tests::ycbcr((2, 2), true),
        setup(Compression::WEBP, 4, 8),
        changed(floats(Compression::LERC), |setup| setup.options.lerc.max_error = 0.5),
        floats(Compression::PIXARLOG),
        Setup { photometric: Photometric::LOG_LUV, ..floats(Compression::SGILOG24) },
    ])
}

fn read_only() -> impl Iterator<Item = Setup> {
    in_this_build([setup(Compression::NEXT, 1, 2), setup(Compression::THUNDERSCAN, 1, 4)])
}

/// A segment of noise, flat stretches and copies of the row above, and how it is split.
#[derive(Clone, Debug)]
struct Case {
    width: u32,
    height: u32,
    seed: u64,
    /// The rows of each call, in turn.
    bands: Vec<usize>,
    window_bytes: usize,
}

prop_compose! {
    fn cases()(
        width in 1..150u32, height in 1..40u32, seed: u64, bands in vec(1..12usize, 1..6), window_bytes in 1..300usize,
    ) -> Case {
        Case { width, height, seed, bands, window_bytes }
    }
}

impl Case {
    fn shape(&self, setup: &Setup) -> Shape {
        shape(setup, self.width, self.height)
    }

    fn pixels(&self, setup: &Setup) -> Vec<u8> {
        let shape = self.shape(setup);
        let (mut pixels, stretch) = (noise(shape.bytes(), self.seed), 1 + self.seed as usize % 97);
        for (at, kind) in noise(pixels.len().div_ceil(stretch), !self.seed).into_iter().enumerate() {
            for at in at * stretch..pixels.len().min((at + 1) * stretch) {
                pixels[at] = match kind % 4 {
                    0 => pixels[at],
                    1 => pixels[at.saturating_sub(shape.row_bytes)],
                    _ => (kind >> 7) * 255,
                };
            }
        }
        let padding = (self.width as usize * usize::from(setup.samples * setup.bits)).wrapping_neg() % 8;
        pixels.chunks_mut(shape.row_bytes).for_each(|row| row[shape.row_bytes - 1] &= u8::MAX << padding);
        pixels
    }

    /// The bytes of the segment that each call takes.
    fn calls(&self, shape: Shape) -> impl Iterator<Item = std::ops::Range<usize>> {
        self.bands.iter().cycle().scan(0, move |end, rows| {
            let start = std::mem::replace(end, shape.bytes().min(*end + rows * shape.row_bytes));
            (start < *end).then_some(start..*end)
        })
    }

    /// Encodes the rows and leaves the segment unfinished.
    fn feed(&self, encoder: &mut dyn Encoder, setup: &Setup) -> Vec<u8> {
        let (pixels, mut data) = (self.pixels(setup), Vec::new());
        encoder.begin(self.shape(setup)).unwrap();
        self.calls(self.shape(setup)).for_each(|call| encoder.encode(&pixels[call], &mut data).unwrap());
        data
    }

    /// The whole rows in front of any failure, and whether there was one.
    fn read(&self, decoder: &mut dyn Decoder, setup: &Setup, data: &[u8]) -> (Vec<u8>, bool) {
        let (shape, mut input) = (self.shape(setup), Trickle::new(data, self.window_bytes));
        let mut pixels = noise(shape.bytes(), 1);
        decoder.begin(shape).unwrap();
        for call in self.calls(shape) {
            let outcome = decoder.decode(&mut input, &mut pixels[call.clone()], &mut Warnings::default());
            if let Err(Shortfall { produced, .. }) = outcome {
                pixels.truncate(call.start + produced - produced % shape.row_bytes);
                return (pixels, true);
            }
        }
        (pixels, false)
    }

    /// Gives the encoded segment, or noise if the scheme has no encoder.
    fn data(&self, setup: &Setup) -> Vec<u8> {
        let (pixels, mut data) = (self.pixels(setup), Vec::new());
        let Some(new) = find(setup.compression).unwrap().encoder else { return noise(4 * pixels.len(), self.seed) };
        new(setup).unwrap().encode_segment(self.shape(setup), &pixels, &mut data).unwrap();
        data
    }
}

proptest! {
    #![proptest_config(crate::seeded::cases(32))]

    #[test]
    fn lossless_codings_give_the_pixels_back(case in cases()) {
        for setup in lossless() {
            round_trip(&setup, case.shape(&setup), &case.pixels(&setup));
        }
    }

    #[test]
    fn the_bytes_depend_neither_on_the_split_nor_on_the_segment_before(
        before in cases(), finishes_before: bool, case in cases(),
    ) {
        for setup in lossless().chain(lossy()) {
            let mut encoder = find(setup.compression).unwrap().new_encoder(&setup).unwrap();
            before.feed(&mut *encoder, &setup);
            if finishes_before {
                encoder.finish(&mut Vec::new()).unwrap();
            }
            let mut data = case.feed(&mut *encoder, &setup);
            encoder.finish(&mut data).unwrap();
            prop_assert!(data == case.data(&setup), "{}", setup.compression);
        }
    }

    #[test]
    fn the_pixels_depend_neither_on_the_split_nor_on_the_segment_before(
        before in cases(), case in cases(), place: prop::sample::Index, change in 1..=u8::MAX,
    ) {
        for setup in lossless().chain(lossy()).chain(read_only()) {
            let mut decoder = find(setup.compression).unwrap().new_decoder(&setup).unwrap();
            let (earlier, intact) = (before.data(&setup), case.data(&setup));
            let (at, mut damaged) = (place.index(intact.len()), intact.clone());
            damaged[at] ^= change;
            for data in [&damaged[..], &intact[..at], &intact] {
                before.read(&mut *decoder, &setup, &earlier);
                let fresh = decode(&setup, case.shape(&setup), data);
                let expected = (fresh.pixels, fresh.error.is_some());
                prop_assert!(case.read(&mut *decoder, &setup, data) == expected, "{}", setup.compression);
            }
        }
    }
}

#[test]
fn a_segment_may_be_200_000_pixels_wide_or_70_000_tall() {
    for (width, height) in [(200_000, 3), (3, 70_000)] {
        let case = Case { width, height, seed: 90, bands: vec![1], window_bytes: 4096 };
        for setup in unbounded() {
            let mut decoder = find(setup.compression).unwrap().new_decoder(&setup).unwrap();
            let found = case.read(&mut *decoder, &setup, &case.data(&setup));
            assert!(found == (case.pixels(&setup), false), "{} at {width} x {height}", setup.compression);
        }
    }
}

#[test]
fn a_jpeg_segment_may_have_65_535_pixels_a_side() {
    let predicted = changed(jpeg(3, 8), |setup| setup.options.jpeg.lossless_predictor = Some(4));
    for setup in [predicted, super::jpeg::tests::ycbcr((2, 2), true)] {
        for (width, height) in [(65_535, 3), (3, 65_535)] {
            let (shape, gray) =
                (shape(&setup, width, height), |at: usize| (at / 3 % width as usize + at / 3 / width as usize) / 300);
            let pixels: Vec<u8> = (0..shape.bytes()).map(|at| gray(at) as u8).collect();
            let found = decode(&setup, shape, &super::testing::encode(&setup, shape, &pixels)).pixels;
            assert!(
                found.len() == pixels.len()
                    && found.iter().zip(pixels).all(|(&found, given)| found.abs_diff(given) <= 2)
            );
        }
    }
}
