//! Reads the alpha chunk of a lossy picture.

use super::lossless;
use crate::limits::{Budget, Buffer};
use crate::{Error, Result};

const STORED: u8 = 0;
const COMPRESSED: u8 = 1;

const UNFILTERED: u8 = 0;
const FROM_LEFT: u8 = 1;
const FROM_ABOVE: u8 = 2;

pub(super) fn decode(chunk: &[u8], width: usize, height: usize, budget: &Budget) -> Result<Buffer> {
    let len = width * height;
    let mut alphas = budget.zeroed(len, "WebP's alpha")?;
    let filter = match chunk.split_first() {
        Some((head, data)) if head & 3 == STORED && data.len() >= len => {
            alphas.copy_from_slice(&data[..len]);
            head >> 2 & 3
        }
        Some((head, stream)) if head & 3 == COMPRESSED => {
            let mut pixels = budget.zeroed(len, "WebP's alpha")?;
            lossless::decode(stream, width, &mut pixels, budget).map_err(|error| error.at("alpha"))?;
            alphas.iter_mut().zip(pixels.iter()).for_each(|(alpha, pixel)| *alpha = pixel[1]);
            head >> 2 & 3
        }
        _ => return Err(Error::format("the WebP alpha is cut short or has an unknown compression")),
    };
    if filter != UNFILTERED {
        unfilter(&mut alphas, width, filter);
    }
    Ok(alphas)
}

fn unfilter(alphas: &mut [u8], width: usize, filter: u8) {
    let mut above: Option<&[u8]> = None;
    for row in alphas.chunks_exact_mut(width) {
        let mut left = above.map_or(0, |above| above[0]);
        let mut corner = left;
        for (x, alpha) in row.iter_mut().enumerate() {
            let guess = match (above, filter) {
                (None, _) | (_, FROM_LEFT) => left,
                (Some(above), FROM_ABOVE) => above[x],
                (Some(above), _) => {
                    let corner = std::mem::replace(&mut corner, above[x]);
                    (i16::from(left) + i16::from(above[x]) - i16::from(corner)).clamp(0, 255) as u8
                }
            };
            left = alpha.wrapping_add(guess);
            *alpha = left;
        }
        above = Some(row);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_filter_is_undone() {
        let expected = [[10, 5, 1, 2], [10, 15, 11, 13], [10, 15, 11, 17], [10, 15, 11, 18]];
        for (filter, alphas) in (0..).zip(expected) {
            assert_eq!(*decode(&[filter << 2, 10, 5, 1, 2], 2, 2, &Budget::default()).unwrap(), alphas);
        }
    }
}
