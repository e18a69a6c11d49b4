//! Everything that decides how an image's segments turn into samples and back.

use std::sync::Arc;

use super::layout::stored_subsampling;
use super::ndpi::SlicedJpeg;
use super::{Layout, naming, old_jpeg};
use crate::codec::{self, CodecOptions, Scheme, Setup, Shape};
use crate::container::{ByteOrder, Container, Directory};
use crate::sample::{self, Prediction};
use crate::tags::{self, Photometric, Planar, SampleFormat};
use crate::{Error, Result};

#[derive(Clone, Debug)]
pub(crate) struct Coding {
    pub layout: Layout,
    pub setup: Setup,
    /// Whether the lowest bit of each stored byte comes first.
    pub reversed_bits: bool,
    pub old_jpeg: Option<old_jpeg::OldJpegTags>,
    pub(super) sliced_jpeg: Option<SlicedJpeg>,
    scheme: &'static Scheme,
    swapped: bool,
    /// The size of the units that [`Self::repack`] swaps.
    packed_size: usize,
}

/// The size of a sample that has a byte order, or 1 for any other.
fn whole_bytes(bits: u16) -> usize {
    if matches!(bits, 16 | 24 | 32 | 64) { usize::from(bits / 8) } else { 1 }
}

impl Coding {
    pub fn new(container: &Container, directory: &Directory, mut options: CodecOptions) -> Result<Self> {
        let layout = Layout::of(directory, &options)?;
        let stored = directory.integer(tags::PHOTOMETRIC_INTERPRETATION).map_or(layout.photometric, Photometric);
        options.jpeg.as_rgb = stored != layout.photometric;
        let (planar, scheme) = (layout.planar == Planar::SEPARATE, layout.scheme());
        // One set of Huffman tables does not suit planes of different depths.
        options.jpeg.share_huffman_tables &= !layout.has_mixed_planes();
        let mut setup = Setup {
            compression: layout.compression,
            photometric: stored,
            samples: if planar { 1 } else { layout.samples },
            bits: layout.bits,
            format: layout.format,
            planar,
            subsampling: stored_subsampling(directory)?,
            extra_samples: layout.extra_samples.clone(),
            segment_count: layout.segment_count(),
            segment_bytes: layout.segment_bytes(0),
            big_endian: container.format.order == ByteOrder::Big,
            jpeg_tables: None,
            it: Default::default(),
            options,
            is_for_libtiff: false,
            budget: container.budget.clone(),
        };
        (scheme.read_tags)(directory, &mut setup);
        Ok(Self {
            setup,
            reversed_bits: directory.integer(tags::FILL_ORDER) == Some(2u16) && scheme.follows_fill_order,
            old_jpeg: scheme.is_scattered.then(|| old_jpeg::OldJpegTags::of(directory)),
            swapped: container.format.is_swapped() && !scheme.native_samples,
            packed_size: 1,
            sliced_jpeg: SlicedJpeg::of(directory, &layout),
            layout,
            scheme,
        })
    }

    /// Treats the chroma planes as full size, whatever YCbCrSubSampling says. That is how libtiff writes them.
    pub fn ignore_plane_subsampling(&mut self) {
        if self.setup.planar && !self.scheme.has_jpeg_frames {
            (self.layout.subsampling, self.setup.subsampling) = ((1, 1), (1, 1));
        }
    }

    /// The scheme whose codec does the work, or the reason why the image cannot be coded.
    pub fn scheme(&self) -> Result<&'static Scheme> {
        let scheme = self.scheme;
        if !scheme.can_read() {
            return Err(codec::missing(self.layout.compression));
        }
        let sees_samples = scheme.native_samples || self.layout.predictor != tags::Predictor::NONE;
        if self.layout.mixed_bits.is_some() && sees_samples && !self.setup.planar {
            return Err(Error::unsupported(
                "samples of different widths cannot have a predictor or an image codec, unless planar",
            ));
        }
        match self.layout.line_interleaved {
            false => Ok(scheme),
            true if self.layout.mixed_bits.is_some() || self.layout.predictor != tags::Predictor::NONE => {
                Err(Error::unsupported("line interleave cannot have a predictor or samples of different widths"))
            }
            true => Ok(&codec::it::LINE_INTERLEAVED),
        }
    }

    pub fn is_stored(&self) -> bool {
        self.scheme.is_uncompressed && !self.layout.line_interleaved && !self.layout.has_mixed_planes()
    }

    /// The coding of `plane` on its own, if the planes differ in depth.
    pub fn of_plane(&self, plane: u16) -> Option<Self> {
        self.layout.has_mixed_planes().then(|| {
            let (mut coding, bits) = (self.clone(), self.layout.sample_bits(plane));
            (coding.layout.bits, coding.setup.bits, coding.layout.mixed_bits) = (bits, bits, None);
            // Pixels of mixed widths are a stream of bits, in which the high byte of a sample comes first.
            coding.packed_size = if cfg!(target_endian = "little") { whole_bytes(bits) } else { 1 };
            coding
        })
    }

    /// [`Self::of_plane`], unless `current` serves for that plane too.
    pub fn of_other_plane(&self, plane: u16, current: &Self) -> Option<Arc<Self>> {
        (self.layout.sample_bits(plane) != current.layout.bits).then(|| self.of_plane(plane)).flatten().map(Arc::new)
    }

    /// Turns samples between the machine's byte order and the one that the caller has them in.
    pub fn repack(&self, samples: &mut [u8]) {
        if self.is_repacked() {
            sample::swap_bytes(samples, self.packed_size);
        }
    }

    pub fn is_repacked(&self) -> bool {
        self.packed_size > 1
    }

    /// The size of the units whose bytes must be swapped, or 1 if none must.
    pub fn swap_size(&self) -> usize {
        let is_complex = matches!(self.layout.format, SampleFormat::COMPLEX_SIGNED | SampleFormat::COMPLEX_FLOAT);
        match self.layout.bits {
            _ if !self.swapped || self.layout.mixed_bits.is_some() => 1,
            bits @ (32 | 64 | 128) if is_complex => usize::from(bits / 16),
            bits => whole_bytes(bits),
        }
    }

    /// Turns samples between the file's byte order and the machine's.
    pub fn reorder(&self, samples: &mut [u8]) {
        sample::swap_bytes(samples, self.swap_size());
    }

    pub fn prediction(&self) -> Result<Option<Prediction>> {
        let Setup { bits, format, samples, ref budget, .. } = self.setup;
        Prediction::new(self.layout.predictor, bits, format, samples, self.swapped, budget)
    }

    /// Gives the bytes that the predictor treats as a row, and the fewest bytes of whole rows that hold a whole number
    /// of those.
    ///
    /// No specification covers prediction in data units. libtiff treats them as plain scanlines or tile rows.
    pub fn predictor_spans(&self, shape: Shape) -> (usize, usize) {
        let layout = &self.layout;
        if layout.predictor == tags::Predictor::NONE || layout.subsampling == (1, 1) || self.setup.planar {
            (shape.row_bytes, shape.row_bytes)
        } else if layout.is_tiled() {
            (layout.row_bytes(shape.width), shape.bytes())
        } else if shape.row_bytes.is_multiple_of(layout.subsampling.1.into()) {
            (shape.row_bytes / usize::from(layout.subsampling.1), shape.row_bytes)
        } else {
            (shape.row_bytes, shape.row_bytes)
        }
    }

    /// Adds the segment's number to an error.
    pub fn locate(&self, index: u32, error: Error) -> Error {
        naming::locate(self.layout.is_tiled(), index, error)
    }

    /// Fails unless `index` is below `count`.
    pub fn check_index(&self, index: u32, count: u32) -> Result<()> {
        if index < count { Ok(()) } else { Err(naming::out_of_range(self.layout.is_tiled(), index, count)) }
    }
}
