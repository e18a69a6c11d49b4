//! The floating-point predictor's order: the highest byte of every sample in a row, then the next, and so on.

use fearless_simd::{Level, dispatch};

/// The plane that holds byte `index` of a sample in the machine's order.
const fn plane_of(index: usize, sample_bytes: usize) -> usize {
    if cfg!(target_endian = "big") { index } else { sample_bytes - 1 - index }
}

/// Makes samples of `N` bytes from their planes. Both sides hold the same number of whole samples.
pub(super) fn join<const N: usize>(planes: &[u8], row: &mut [u8]) {
    dispatch!(Level::new(), _ => join_samples::<N>(planes, row.as_chunks_mut().0));
}

/// The inverse of [`join`].
pub(super) fn split<const N: usize>(row: &[u8], planes: &mut [u8]) {
    dispatch!(Level::new(), _ => split_samples::<N>(row.as_chunks().0, planes));
}

#[inline(always)]
fn join_samples<const N: usize>(planes: &[u8], samples: &mut [[u8; N]]) {
    let count = samples.len();
    let mut sources = [planes; N];
    for (index, source) in sources.iter_mut().enumerate() {
        *source = &planes[plane_of(index, N) * count..][..count];
    }
    for (at, sample) in samples.iter_mut().enumerate() {
        for (byte, source) in sample.iter_mut().zip(sources) {
            *byte = source[at];
        }
    }
}

#[inline(always)]
fn split_samples<const N: usize>(samples: &[[u8; N]], planes: &mut [u8]) {
    for index in 0..N {
        let plane = &mut planes[plane_of(index, N) * samples.len()..][..samples.len()];
        for (byte, sample) in plane.iter_mut().zip(samples) {
            *byte = sample[index];
        }
    }
}
