//! Converts between separate planes and chunky pixels, for samples of whole bytes.
//!
//! `plane_index` must be below `samples`. Each function stops at the end of the shorter slice.

use fearless_simd::{Level, dispatch};

/// Writes one plane's samples into their places in chunky pixels.
pub(crate) fn scatter_plane(
    plane_row: &[u8],
    pixels: &mut [u8],
    plane_index: usize,
    samples: usize,
    sample_bytes: usize,
) {
    let (offset, step) = (plane_index * sample_bytes, samples * sample_bytes);
    match (sample_bytes, samples) {
        (1, 3) => scatter(plane_row, pixels, offset, 3, 1),
        (1, 4) => scatter(plane_row, pixels, offset, 4, 1),
        (1, _) => scatter(plane_row, pixels, offset, step, 1),
        (2, _) => scatter(plane_row, pixels, offset, step, 2),
        (4, _) => scatter(plane_row, pixels, offset, step, 4),
        (8, _) => scatter(plane_row, pixels, offset, step, 8),
        _ => scatter(plane_row, pixels, offset, step, sample_bytes),
    }
}

/// Picks one plane's samples out of chunky pixels.
pub(crate) fn gather_plane(
    pixels: &[u8],
    plane_row: &mut [u8],
    plane_index: usize,
    samples: usize,
    sample_bytes: usize,
) {
    let (offset, step) = (plane_index * sample_bytes, samples * sample_bytes);
    match (sample_bytes, samples) {
        (1, 3) => dispatch!(Level::new(), _ => gather(pixels, plane_row, offset, 3, 1)),
        (1, 4) => dispatch!(Level::new(), _ => gather(pixels, plane_row, offset, 4, 1)),
        (1, _) => gather(pixels, plane_row, offset, step, 1),
        (2, _) => gather(pixels, plane_row, offset, step, 2),
        (4, _) => gather(pixels, plane_row, offset, step, 4),
        (8, _) => gather(pixels, plane_row, offset, step, 8),
        _ => gather(pixels, plane_row, offset, step, sample_bytes),
    }
}

// Inlining turns the callers' constant sizes into plain moves.
#[inline(always)]
fn scatter(plane_row: &[u8], pixels: &mut [u8], offset: usize, step: usize, size: usize) {
    for (pixel, sample) in pixels.chunks_exact_mut(step).zip(plane_row.chunks_exact(size)) {
        pixel[offset..][..size].copy_from_slice(sample);
    }
}

#[inline(always)]
fn gather(pixels: &[u8], plane_row: &mut [u8], offset: usize, step: usize, size: usize) {
    for (pixel, sample) in pixels.chunks_exact(step).zip(plane_row.chunks_exact_mut(size)) {
        sample.copy_from_slice(&pixel[offset..][..size]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn planes_come_out_of_pixels_and_go_back() {
        for (samples, size) in (1..6).flat_map(|samples| (1..9).map(move |size| (samples, size))) {
            let pixels: Vec<u8> = (0..150 * samples * size).map(|at| (at % 251) as u8).collect();
            let mut rebuilt = vec![0; pixels.len()];
            for index in 0..samples {
                let mut plane = vec![0; 150 * size];
                gather_plane(&pixels, &mut plane, index, samples, size);
                assert_eq!(plane, pixels.chunks(size).skip(index).step_by(samples).collect::<Vec<_>>().concat());
                scatter_plane(&plane, &mut rebuilt, index, samples, size);
            }
            assert_eq!(rebuilt, pixels);
        }
    }
}
