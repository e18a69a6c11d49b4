//! The reference here is `libjpeg-turbo-rs`, a port of libjpeg-turbo that shares no code with ours.

mod lossless;
mod lossy;
mod repairs;

use super::markers::{Marker, Markers};
use crate::codec::testing::{self, noise};
use crate::codec::{Setup, Shape};
use crate::tags::{Compression, Photometric};

/// Samples like a photograph's: slopes with some grain.
pub(crate) fn picture(width: usize, height: usize, samples: usize) -> Vec<u8> {
    let shade = |(index, grain): (usize, u8)| {
        let (sample, column, row) = (index % samples, index / samples % width, index / samples / width);
        ((column * (sample + 1) + row * (4 - sample) + sample * 50) % 400).abs_diff(200) as u8 + grain / 16
    };
    noise(width * height * samples, 1).into_iter().enumerate().map(shade).collect()
}

/// For streams that hold their own tables.
pub(crate) fn setup(samples: u16, bits: u16) -> Setup {
    let mut setup = testing::setup(Compression::JPEG, samples, bits);
    (setup.options.jpeg.share_quantization_tables, setup.options.jpeg.share_huffman_tables) = (false, false);
    setup
}

pub(crate) fn ycbcr(subsampling: (u16, u16), as_rgb: bool) -> Setup {
    let mut setup = Setup { photometric: Photometric::YCBCR, subsampling, ..setup(3, 8) };
    setup.options.jpeg.as_rgb = as_rgb;
    setup
}

pub(crate) fn data_units(width: u32, height: u32, (across, down): (u16, u16)) -> Shape {
    let (across, down) = (u32::from(across), u32::from(down));
    let row_bytes = (width.div_ceil(across) * (across * down + 2)) as usize;
    Shape { width, height, row_bytes, rows: height.div_ceil(down), plane: 0 }
}

/// The pixels of a stream that must decode with just these warnings.
#[track_caller]
pub(crate) fn read(setup: &Setup, shape: Shape, data: &[u8], warnings: &[&str]) -> Vec<u8> {
    let decoded = testing::decode(setup, shape, data);
    assert!(decoded.error.is_none(), "{:?}", decoded.error);
    assert_eq!(decoded.warnings.as_slice().iter().map(|warning| warning.name()).collect::<Vec<_>>(), warnings);
    decoded.pixels
}

#[track_caller]
fn refusal(setup: &Setup, shape: Shape, data: &[u8]) -> String {
    testing::decode(setup, shape, data).error.expect("the data was accepted").to_string()
}

pub(crate) fn first(data: &[u8], code: u8) -> Marker<'_> {
    Markers::new(data).find(|marker| marker.code == code).unwrap()
}

fn largest_error<T: Copy + Into<u32>>(a: &[T], b: &[T]) -> u32 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(&a, &b)| a.into().abs_diff(b.into())).max().unwrap()
}

fn packed(samples: &[u16], bits: u16, shape: Shape) -> Vec<u8> {
    let mut bytes = vec![0; shape.bytes()];
    for (row, samples) in bytes.chunks_mut(shape.row_bytes).zip(samples.chunks(samples.len() / shape.rows as usize)) {
        crate::sample::pack(samples, bits, row);
    }
    bytes
}
