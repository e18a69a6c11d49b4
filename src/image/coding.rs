//! Everything that decides how an image's segments turn into samples and back.

use super::layout::stored_subsampling;
use super::{Layout, naming, old_jpeg};
use crate::codec::{self, CodecOptions, ItOptions, LercWrapper, Scheme, Setup, Shape};
use crate::container::{ByteOrder, Container, Directory};
use crate::sample::{self, Prediction};
use crate::tags::{self, Compression, Photometric, Planar, SampleFormat};
use crate::{Error, Result};

#[derive(Clone, Debug)]
pub(crate) struct Coding {
    pub layout: Layout,
    pub setup: Setup,
    /// The bits of each stored byte are lowest first.
    pub reversed_bits: bool,
    pub old_jpeg: Option<old_jpeg::Tags>,
    scheme: Option<&'static Scheme>,
    swapped: bool,
}

/// Adds to the caller's options what the directory says about its codec.
fn read_codec_tags(directory: &Directory, options: &mut CodecOptions) {
    if let Some(flags) = directory.integer::<u32>(tags::T4_OPTIONS) {
        (options.fax.two_dimensional, options.fax.fill_bits) = (flags & 1 != 0, flags & 4 != 0);
    }
    if let Some(resolution) = directory.real(tags::Y_RESOLUTION) {
        let is_metric = directory.integer(tags::RESOLUTION_UNIT) == Some(3u16);
        options.fax.fine_resolution = resolution * if is_metric { 2.54 } else { 1.0 } > 150.0;
    }
    options.jpeg.tables = directory.get(tags::JPEG_TABLES).map(|tables| {
        // This copy is outside the budget, so it ends where no header goes on.
        let tables = tables.as_bytes();
        tables[..tables.len().min(old_jpeg::MOST_HEADER_BYTES as usize)].into()
    });
    if let Some(parameters) = directory.get(tags::LERC_PARAMETERS) {
        options.lerc.version = parameters.integer(0).unwrap_or(options.lerc.version);
        options.lerc.wrapper = match parameters.integer::<u32>(1) {
            Some(1) => LercWrapper::Deflate,
            Some(2) => LercWrapper::Zstd,
            _ => LercWrapper::None,
        };
    }
    let ItOptions { raster_padding, run_length_bits: (short, long), .. } = ItOptions::default();
    let number = |tag, default| directory.integer(tag).unwrap_or(default);
    let colors = directory.get(tags::COLOR_TABLE).map_or(0, |table| table.count() / ItOptions::COLOR_ENTRY_BYTES);
    options.it = ItOptions {
        raster_padding: number(tags::RASTER_PADDING, raster_padding),
        run_length_bits: (number(tags::BITS_PER_RUN_LENGTH, short), number(tags::BITS_PER_EXTENDED_RUN_LENGTH, long)),
        has_large_palette: colors > 256,
    };
}

impl Coding {
    pub fn new(container: &Container, directory: &Directory, mut options: CodecOptions) -> Result<Self> {
        let layout = Layout::of(directory, &options)?;
        let stored = directory.integer(tags::PHOTOMETRIC_INTERPRETATION).map_or(layout.photometric, Photometric);
        read_codec_tags(directory, &mut options);
        options.jpeg.as_rgb = stored != layout.photometric;
        let planar = layout.planar == Planar::SEPARATE;
        let scheme = codec::find(layout.compression);
        let is_old_jpeg = layout.compression == Compression::OLD_JPEG;
        Ok(Self {
            setup: Setup {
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
                options,
                budget: container.budget.clone(),
            },
            reversed_bits: directory.integer(tags::FILL_ORDER) == Some(2u16)
                && scheme.is_some_and(|scheme| scheme.follows_fill_order),
            old_jpeg: is_old_jpeg.then(|| old_jpeg::Tags::of(directory)),
            swapped: container.format.is_swapped() && !scheme.is_some_and(|scheme| scheme.native_samples),
            layout,
            scheme,
        })
    }

    /// Takes the chroma planes for full size, whatever YCbCrSubSampling says. That is how libtiff writes them.
    pub fn ignore_plane_subsampling(&mut self) {
        if self.setup.planar && !matches!(self.layout.compression, Compression::JPEG | Compression::OLD_JPEG) {
            (self.layout.subsampling, self.setup.subsampling) = ((1, 1), (1, 1));
        }
    }

    pub fn scheme(&self) -> Result<&'static Scheme> {
        let compression = self.layout.compression;
        let scheme = self.scheme.ok_or_else(|| match compression.name() {
            Some(name) => Error::unsupported(format!("{name} compression ({}) is not in this build", compression.0)),
            None => Error::unsupported(format!("compression {compression} is unknown")),
        })?;
        let sees_samples = scheme.native_samples || self.layout.predictor != tags::Predictor::NONE;
        if self.layout.mixed_bits.is_some() && sees_samples {
            return Err(Error::unsupported("samples of different widths cannot have a predictor or an image codec"));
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
        self.layout.compression == Compression::NONE && !self.layout.line_interleaved
    }

    /// The size of the numbers whose bytes are in another order in the file; 1 if there are none.
    pub fn swap_size(&self) -> usize {
        let is_complex = matches!(self.layout.format, SampleFormat::COMPLEX_SIGNED | SampleFormat::COMPLEX_FLOAT);
        match self.layout.bits {
            _ if !self.swapped || self.layout.mixed_bits.is_some() => 1,
            bits @ (32 | 64 | 128) if is_complex => usize::from(bits / 16),
            bits @ (16 | 24 | 32 | 64) => usize::from(bits / 8),
            _ => 1,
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

    /// The stretch of bytes that the predictor takes for a row, and the least stretch of rows that holds whole ones.
    ///
    /// No specification covers data units. libtiff runs over them as if they were plain scanlines or tile rows.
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

    /// Names the segment that an error belongs to.
    pub fn locate(&self, index: u32, error: Error) -> Error {
        naming::locate(self.layout.is_tiled(), index, error)
    }

    /// Refuses a segment number that an image of `count` segments lacks.
    pub fn check_index(&self, index: u32, count: u32) -> Result<()> {
        if index < count { Ok(()) } else { Err(naming::out_of_range(self.layout.is_tiled(), index, count)) }
    }
}
