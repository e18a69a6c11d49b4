//! From decoded rows to the picture's: applies the mask, changes the size, and keeps alpha or puts the colours on paper.

use super::resample::Resampler;
use super::rows::Rows;
use crate::color::luma;
use crate::limits::{Budget, Buffer};
use crate::{Channels, Depth, PixelFormat, Progress, Result};

/// The samples of a pixel. The native channels are those of a mask.
pub(super) fn count(channels: Channels) -> usize {
    match channels {
        Channels::Gray | Channels::Native => 1,
        Channels::GrayAlpha => 2,
        Channels::Rgb => 3,
        Channels::Rgba | Channels::Cmyk => 4,
    }
}

fn has_alpha(channels: Channels) -> bool {
    matches!(channels, Channels::GrayAlpha | Channels::Rgba)
}

/// A mask's rows, at the size of its image.
struct Mask {
    rows: Rows,
    resampler: Resampler,
    opacities: Buffer<f32>,
}

pub(super) struct Blender {
    mask: Option<Mask>,
    resampler: Resampler,
    from: Channels,
    to: PixelFormat,
    /// Whether colours are multiplied by alpha while they are resampled, so that what is transparent counts for nothing.
    is_weighted: bool,
    resampled: Buffer<f32>,
    finished: Buffer<f32>,
}

impl Blender {
    /// `is_smooth` makes enlarging interpolate.
    pub fn new(
        rows: &Rows,
        mask: Option<Rows>,
        size: (u32, u32),
        is_smooth: bool,
        to: PixelFormat,
        budget: &Budget,
    ) -> Result<Self> {
        let from = rows.form().0;
        let row =
            |width: u32, channels| budget.zeroed((width as usize).saturating_mul(channels), "a row of the picture");
        let fit = |mask: Rows| -> Result<Mask> {
            let resampler = Resampler::new(mask.size, rows.size, 1, false, budget)?;
            Ok(Mask { rows: mask, resampler, opacities: row(rows.size.0, 1)? })
        };
        Ok(Self {
            mask: mask.map(fit).transpose()?,
            resampler: Resampler::new(rows.size, size, count(from), is_smooth, budget)?,
            from,
            to,
            is_weighted: has_alpha(from) && rows.size != size,
            resampled: row(size.0, count(from))?,
            finished: row(size.0, count(to.channels))?,
        })
    }

    pub fn has_mask(&self) -> bool {
        self.mask.is_some()
    }

    pub fn next_row(&mut self, rows: &mut Rows, out: &mut [u8], progress: &mut Progress) -> Result<()> {
        let Self { mask, resampler, from, is_weighted, resampled, .. } = self;
        resampler.next_row(resampled, |row| {
            rows.next_row(row, progress)?;
            if let Some(Mask { rows: mask, resampler, opacities }) = mask {
                resampler.next_row(opacities, |row| mask.next_row(row, &mut |_| progress(rows.done())))?;
                apply_mask(row, *from, opacities);
            }
            if *is_weighted {
                for_colors(row, *from, |color, alpha| color * alpha);
            }
            Ok(())
        })?;
        if self.is_weighted {
            for_colors(&mut self.resampled, self.from, |color, alpha| if alpha > 0.0 { color / alpha } else { 0.0 });
        }
        if self.from == self.to.channels {
            store(&self.resampled, self.to.depth, out);
        } else {
            change_channels(&self.resampled, self.from, &mut self.finished, self.to.channels);
            store(&self.finished, self.to.depth, out);
        }
        Ok(())
    }
}

/// Replaces each colour sample of pixels with alpha by a function of itself and alpha.
fn for_colors(row: &mut [f32], channels: Channels, change: impl Fn(f32, f32) -> f32) {
    if channels == Channels::Rgba {
        row.as_chunks_mut().0.iter_mut().for_each(|[colors @ .., alpha]: &mut [f32; 4]| {
            *colors = colors.map(|color| change(color, *alpha));
        });
    } else {
        row.as_chunks_mut().0.iter_mut().for_each(|[gray, alpha]| *gray = change(*gray, *alpha));
    }
}

/// Makes pixels transparent, or lets the paper show if they have no alpha.
fn apply_mask(row: &mut [f32], channels: Channels, opacities: &[f32]) {
    let paper = if channels == Channels::Cmyk { 0.0 } else { 1.0 };
    for (pixel, &opacity) in row.chunks_exact_mut(count(channels)).zip(opacities) {
        match pixel {
            [.., alpha] if has_alpha(channels) => *alpha *= opacity,
            colors => colors.iter_mut().for_each(|color| *color = paper + (*color - paper) * opacity),
        }
    }
}

/// Converts between gray and RGB. Alpha is kept if both have it, and otherwise lets white paper show.
fn change_channels(row: &[f32], from: Channels, out: &mut [f32], to: Channels) {
    let colors_of = |channels| count(channels) - usize::from(has_alpha(channels));
    for (pixel, out) in row.chunks_exact(count(from)).zip(out.chunks_exact_mut(count(to))) {
        let ((colors, alpha), (out, kept_alpha)) = (pixel.split_at(colors_of(from)), out.split_at_mut(colors_of(to)));
        match (colors, &mut *out) {
            (&[red, green, blue], [gray]) => [*gray] = luma([red, green, blue]),
            (_, out) => out.iter_mut().zip(colors.iter().cycle()).for_each(|(out, color)| *out = *color),
        }
        let alpha = alpha.first().copied().unwrap_or(1.0);
        match kept_alpha {
            [kept] => *kept = alpha,
            _ => out.iter_mut().for_each(|color| *color = 1.0 + (*color - 1.0) * alpha),
        }
    }
}

fn store(row: &[f32], depth: Depth, out: &mut [u8]) {
    fn write<const BYTES: usize>(row: &[f32], out: &mut [u8], encode: impl Fn(f32) -> [u8; BYTES]) {
        out.as_chunks_mut().0.iter_mut().zip(row).for_each(|(bytes, &number)| *bytes = encode(number));
    }
    match depth {
        Depth::U8 => write(row, out, |number| [(number * 255.0 + 0.5) as u8]),
        Depth::U16 => write(row, out, |number| ((number * 65535.0 + 0.5) as u16).to_ne_bytes()),
        Depth::F32 => write(row, out, f32::to_ne_bytes),
    }
}
