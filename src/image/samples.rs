//! Reading a page's own samples as numbers.

use std::any::type_name;

use super::pixel::Sample;
use super::{Layout, Page, Region, RegionReader};
use crate::sample;
use crate::tags::SampleFormat;
use crate::{Error, ErrorKind, Result};

/// Packed samples are read this many rows at a time.
const BAND_ROWS: usize = 64;

impl Page {
    /// Reads all the page's own samples as numbers, pixel by pixel and row by row. Nothing is scaled or interpreted.
    ///
    /// `S` must be the type that [`Layout::format`] and [`Layout::bits`] describe. Unsigned samples may also be read as
    /// any wider unsigned type, so that a 1-bit or 12-bit sample arrives as one number. To get colours from any page,
    /// use [`Self::read_pixels`].
    pub fn read_samples<S: Sample>(&self) -> Result<Vec<S>> {
        let layout = self.layout();
        needs_unpacking::<S>(layout)?;
        let region = Region::whole(layout);
        let mut samples = self.container().budget.zeroed(sample_count(region, layout.samples), "the image")?;
        self.reader().read_samples(region, &mut samples)?;
        Ok(samples.into_vec())
    }
}

impl RegionReader {
    /// Reads `region` into the start of `out`, in rows without gaps. See [`Page::read_samples`] for the choice of `S`.
    ///
    /// Damaged data gives an error, but only after all that can be read has been. The rest is zero.
    pub fn read_samples<S: Sample>(&mut self, region: Region, out: &mut [S]) -> Result<()> {
        let page = self.page().clone();
        let layout = page.layout();
        let needs_unpacking = needs_unpacking::<S>(layout)?;
        region.check_within(layout.width, layout.height)?;
        let (out, stride) = (room_for(region, layout.samples, out)?, layout.row_bytes(region.width));
        if !needs_unpacking || out.is_empty() {
            return self.read(region, bytemuck::cast_slice_mut(out), stride);
        }

        let (row_samples, band_rows) = (out.len() / region.height as usize, BAND_ROWS.min(region.height as usize));
        let mut band = page.container().budget.zeroed::<u8>(stride * band_rows, "a band of rows")?;
        let mut damage = None;
        for (first, out) in (0..).step_by(band_rows).zip(out.chunks_mut(row_samples * band_rows)) {
            let rows = Region { y: region.y + first as u32, height: (out.len() / row_samples) as u32, ..region };
            match self.read(rows, &mut band, stride) {
                Err(error) if error.kind() == ErrorKind::Format => damage = damage.or(Some(error)),
                outcome => outcome?,
            }
            band.chunks(stride).zip(out.chunks_mut(row_samples)).for_each(|(row, out)| unpack(row, layout, out));
        }
        damage.map_or(Ok(()), Err)
    }
}

/// How many samples `region` has, at `samples` to a pixel.
pub(crate) fn sample_count(region: Region, samples: u16) -> usize {
    (region.width as usize).saturating_mul(region.height as usize).saturating_mul(samples.into())
}

/// The start of `out` that the samples of `region` fill.
pub(crate) fn room_for<S>(region: Region, samples: u16, out: &mut [S]) -> Result<&mut [S]> {
    let (needed, given) = (sample_count(region, samples), out.len());
    out.get_mut(..needed).ok_or_else(|| Error::usage(format!("the buffer has {given} of {needed} samples")))
}

/// Whether the samples are narrower than `S`. It is an error if `S` cannot hold them.
fn needs_unpacking<S: Sample>(layout: &Layout) -> Result<bool> {
    // TIFF 6.0, section 19, has readers treat an undefined format as unsigned.
    let format = if layout.format == SampleFormat::UNDEFINED { SampleFormat::UNSIGNED } else { layout.format };
    if format == S::FORMAT && layout.bits == S::BITS && layout.mixed_bits.is_none() {
        Ok(false)
    } else if [format, S::FORMAT] == [SampleFormat::UNSIGNED; 2] && layout.bits <= S::BITS {
        Ok(true)
    } else {
        let (bits, name) = (layout.bits, type_name::<S>());
        Err(Error::usage(format!("{bits}-bit samples of format {format} cannot be read as {name}")))
    }
}

/// Evaluates `$body` with `$unsigned` as the unsigned type of the size of `$sample`, which the kernels take.
macro_rules! with_unsigned {
    ($sample:ty, $unsigned:ident => $body:expr) => {
        match size_of::<$sample>() {
            1 => {
                type $unsigned = u8;
                $body
            }
            2 => {
                type $unsigned = u16;
                $body
            }
            4 => {
                type $unsigned = u32;
                $body
            }
            _ => {
                type $unsigned = u64;
                $body
            }
        }
    };
}

fn unpack<S: Sample>(row: &[u8], layout: &Layout, out: &mut [S]) {
    with_unsigned!(S, U => match &layout.mixed_bits {
        Some(widths) => sample::unpack_mixed::<U>(row, widths, bytemuck::cast_slice_mut(out)),
        None => sample::unpack::<U>(row, layout.bits, bytemuck::cast_slice_mut(out)),
    })
}

/// Packs unsigned `samples` into `bits` bits each.
pub(super) fn pack<S: Sample>(samples: &[S], bits: u16, row: &mut [u8]) {
    with_unsigned!(S, U => sample::pack::<U>(bytemuck::cast_slice(samples), bits, row))
}

/// Refuses unsigned `samples` of which one needs more than `bits` bits. `bits` is less than their type has.
pub(super) fn check_fits<S: Sample>(samples: &[S], bits: u16) -> Result<()> {
    fn largest<U: Copy + Ord + Into<u64>>(samples: &[U]) -> u64 {
        samples.iter().copied().max().map_or(0, U::into)
    }
    match with_unsigned!(S, U => largest::<U>(bytemuck::cast_slice(samples))) {
        largest if largest >> bits == 0 => Ok(()),
        largest => Err(Error::usage(format!("a sample is {largest}, which is too large for {bits}-bit samples"))),
    }
}
