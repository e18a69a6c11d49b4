//! Helpers for the codecs' tests. They check that every way of splitting the work gives the same bytes.

use super::{CodecOptions, Input, Setup, Shape, Shortfall, SliceInput, find};
use crate::Warnings;
use crate::limits::Budget;
use crate::tags::{Compression, Photometric, SampleFormat};

pub fn setup(compression: Compression, samples: u16, bits: u16) -> Setup {
    Setup {
        compression,
        photometric: if samples >= 3 { Photometric::RGB } else { Photometric::MIN_IS_BLACK },
        samples,
        bits,
        format: SampleFormat::UNSIGNED,
        planar: false,
        subsampling: (1, 1),
        extra_samples: Vec::new(),
        segment_count: 1,
        segment_bytes: 0,
        big_endian: false,
        jpeg_tables: None,
        it: Default::default(),
        options: CodecOptions {
            jpeg: super::JpegOptions { as_rgb: false, ..Default::default() },
            ..Default::default()
        },
        is_for_libtiff: false,
        budget: Budget::default(),
    }
}

pub fn shape(setup: &Setup, width: u32, height: u32) -> Shape {
    let row_bytes = (width as usize * usize::from(setup.samples) * usize::from(setup.bits)).div_ceil(8);
    Shape { width, height, row_bytes, rows: height, plane: 0 }
}

/// Repeatable bytes without a pattern.
pub fn noise(len: usize, seed: u64) -> Vec<u8> {
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1;
    let mut next = move || {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        (state >> 32) as u8
    };
    (0..len).map(|_| next()).collect()
}

/// An input that reveals `step` more bytes of a segment with each refill.
pub struct Trickle<'a> {
    rest: &'a [u8],
    visible: usize,
    step: usize,
}

impl<'a> Trickle<'a> {
    pub fn new(data: &'a [u8], step: usize) -> Self {
        Self { rest: data, visible: 0, step }
    }
}

impl Input for Trickle<'_> {
    fn window(&self) -> &[u8] {
        &self.rest[..self.visible]
    }

    fn consume(&mut self, count: usize) {
        self.visible -= count;
        self.rest = &self.rest[count..];
    }

    fn refill(&mut self) -> crate::Result<bool> {
        let more = !self.is_complete();
        self.visible = self.rest.len().min(self.visible + self.step);
        Ok(more)
    }

    fn is_complete(&self) -> bool {
        self.visible == self.rest.len()
    }
}

/// Encodes in one call and row by row, with one encoder, and checks that both agree.
pub fn encode(setup: &Setup, shape: Shape, pixels: &[u8]) -> Vec<u8> {
    let mut encoder = find(setup.compression).unwrap().new_encoder(setup).unwrap();
    let mut whole = Vec::new();
    encoder.encode_segment(shape, pixels, &mut whole).unwrap();
    let (mut by_rows, mut piece) = (Vec::new(), Vec::new());
    encoder.begin(shape).unwrap();
    for row in pixels.chunks(shape.row_bytes) {
        encoder.encode(row, &mut piece).unwrap();
        by_rows.append(&mut piece);
    }
    encoder.finish(&mut piece).unwrap();
    by_rows.append(&mut piece);
    assert!(whole == by_rows, "encoding row by row gives other bytes");
    whole
}

/// What a decoder made of a segment. After an error, `pixels` holds the whole rows before it.
pub struct Decoded {
    pub pixels: Vec<u8>,
    pub warnings: Warnings,
    pub error: Option<crate::Error>,
}

/// Decodes in one call, and row by row from a trickle, with one decoder, and checks that both agree.
pub fn decode(setup: &Setup, shape: Shape, data: &[u8]) -> Decoded {
    let mut decoder = find(setup.compression).unwrap().new_decoder(setup).unwrap();
    let mut run = |input: &mut dyn Input, step: usize, junk: u8| {
        let mut decoded = Decoded { pixels: vec![junk; shape.bytes()], warnings: Warnings::default(), error: None };
        let outcome = decoder.begin(shape).map_err(Shortfall::from).and_then(|()| {
            decoded.pixels.chunks_mut(step).enumerate().try_for_each(|(index, out)| {
                let counted = |short: Shortfall| Shortfall { produced: index * step + short.produced, ..short };
                decoder.decode(input, out, &mut decoded.warnings).map_err(counted)
            })
        });
        if let Err(Shortfall { produced, error }) = outcome {
            decoded.pixels.truncate(produced - produced % shape.row_bytes);
            decoded.error = Some(error);
        }
        decoded
    };
    let whole = run(&mut SliceInput(data), shape.bytes().max(1), 0x55);
    let by_rows = run(&mut Trickle::new(data, 3), shape.row_bytes, 0xaa);
    assert!(whole.pixels == by_rows.pixels, "decoding row by row gives other pixels");
    assert_eq!(whole.error.is_some(), by_rows.error.is_some(), "decoding row by row gives another outcome");
    whole
}

/// Checks that a lossless scheme gives `pixels` back without a warning, and returns the compressed bytes.
pub fn round_trip(setup: &Setup, shape: Shape, pixels: &[u8]) -> Vec<u8> {
    let data = encode(setup, shape, pixels);
    let decoded = decode(setup, shape, &data);
    assert!(decoded.error.is_none(), "{:?}", decoded.error);
    assert_eq!(decoded.warnings.as_slice(), []);
    assert!(decoded.pixels == pixels, "the pixels changed");
    data
}
