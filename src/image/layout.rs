//! An image's geometry, read from its tags and checked so that no size overflows.

use super::geometry::{self, Geometry, packed_bytes};
use crate::codec::{CodecOptions, Scheme, Shape};
use crate::container::{Directory, Value};
use crate::tags::{self, Compression, ExtraSample, Family, Photometric, Planar, Predictor, SampleFormat};
use crate::{Error, Result};

/// How an image is cut into segments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tiling {
    /// Bands as wide as the image.
    Strips {
        /// RowsPerStrip, which may be more than the image has.
        rows: u32,
    },
    /// Rectangles. Those at the right and bottom edges are stored whole.
    Tiles {
        /// The width in pixels.
        width: u32,
        /// The height in pixels.
        height: u32,
        /// The depth in slices, which is 1 except in SGI's volumes.
        depth: u32,
    },
}

/// The shape of an image's samples as a reader gets them and a writer gives them.
///
/// Samples of 8, 16, 24, 32 and 64 bits are in the machine's byte order. Others are packed, highest bit first, and
/// each row starts on a byte.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Layout {
    /// The width in pixels.
    pub width: u32,
    /// The height in pixels.
    pub height: u32,
    /// The depth in slices, which is 1 except in SGI's volumes.
    pub depth: u32,
    /// The number of samples in a pixel.
    pub samples: u16,
    /// The bits of a sample; of the widest one if they differ.
    pub bits: u16,
    /// The bits of each sample if they differ, as in 5-6-5.
    pub mixed_bits: Option<Vec<u16>>,
    /// How to read a sample's bits.
    pub format: SampleFormat,
    /// What the samples mean. It is RGB where the codec turns YCbCr into that, and a guess where the file does not say.
    pub photometric: Photometric,
    /// The meaning of the last samples of a pixel, as far as the file gives it.
    pub extra_samples: Vec<ExtraSample>,
    /// Whether each sample has segments of its own. It is always chunky or separate: see `line_interleaved`.
    pub planar: Planar,
    /// The file has TIFF/IT's line interleave. It is undone with the compression, so `planar` says chunky.
    pub line_interleaved: bool,
    /// Luma samples for each chroma sample, across and down, within segments.
    pub subsampling: (u16, u16),
    /// Strips or tiles.
    pub tiling: Tiling,
    /// The compression scheme.
    pub compression: Compression,
    /// The predictor, if the scheme takes one.
    pub predictor: Predictor,
}

/// The first value of `tag`, which must be at least 1, or `default`.
fn positive<T: TryFrom<i128> + From<u8> + Ord>(directory: &Directory, tag: u16, default: Option<T>) -> Result<T> {
    let label = tags::label(Family::Image, tag);
    match directory.get(tag).and_then(|value| value.number(0)) {
        None => default.ok_or_else(|| Error::format(format!("{label} is missing"))),
        Some(number) => number
            .integer()
            .filter(|value| *value >= T::from(1))
            .ok_or_else(|| Error::format(format!("{label} is {number}, which is out of range"))),
    }
}

/// What an image without PhotometricInterpretation most likely is.
fn guess_photometric(directory: &Directory, scheme: &Scheme, samples: u16) -> Photometric {
    let extra = directory.get(tags::EXTRA_SAMPLES).map_or(0, Value::count);
    match usize::from(samples).saturating_sub(extra) {
        4 if directory.contains(tags::INK_SET) => Photometric::SEPARATED,
        3.. => Photometric::RGB,
        _ if directory.contains(tags::COLOR_MAP) => Photometric::PALETTE,
        _ if scheme.is_fax => Photometric::MIN_IS_WHITE,
        _ => Photometric::MIN_IS_BLACK,
    }
}

fn tiling(directory: &Directory) -> Result<Tiling> {
    if !directory.contains(tags::TILE_WIDTH) && !directory.contains(tags::TILE_LENGTH) {
        return Ok(Tiling::Strips { rows: positive(directory, tags::ROWS_PER_STRIP, Some(u32::MAX))? });
    }
    Ok(Tiling::Tiles {
        width: positive(directory, tags::TILE_WIDTH, None)?,
        height: positive(directory, tags::TILE_LENGTH, None)?,
        depth: positive(directory, tags::TILE_DEPTH, Some(1))?,
    })
}

/// YCbCrSubSampling as the directory has it; `(1, 1)` for anything but YCbCr.
pub(super) fn stored_subsampling(directory: &Directory) -> Result<(u16, u16)> {
    let subsampling = geometry::ycbcr_subsampling(directory).unwrap_or([1, 1]);
    geometry::check_subsampling(subsampling)?;
    Ok(subsampling.into())
}

impl Layout {
    /// The layout that `directory` describes. Its height may be 0, for an image that grows as it is written.
    pub(crate) fn of(directory: &Directory, options: &CodecOptions) -> Result<Self> {
        let samples = positive(directory, tags::SAMPLES_PER_PIXEL, Some(1))?;
        let compression = directory.integer(tags::COMPRESSION).map_or(Compression::NONE, Compression);
        let scheme = Scheme::or_unknown(compression);
        let extra_samples =
            directory.get(tags::EXTRA_SAMPLES).into_iter().flat_map(Value::numbers).take(samples.into());
        let height = directory.integer::<u32>(tags::IMAGE_LENGTH);
        let planar = directory.integer(tags::PLANAR_CONFIGURATION).map_or(Planar::CHUNKY, Planar);
        let mut layout = Self {
            width: positive(directory, tags::IMAGE_WIDTH, None)?,
            height: height.map_or_else(|| positive(directory, tags::IMAGE_LENGTH, Some(0)), Ok)?,
            depth: directory.integer(tags::IMAGE_DEPTH).unwrap_or(1).max(1),
            samples,
            bits: positive(directory, tags::BITS_PER_SAMPLE, Some(1))?,
            mixed_bits: None,
            format: directory.integer(tags::SAMPLE_FORMAT).map_or(SampleFormat::UNSIGNED, SampleFormat),
            photometric: (directory.integer(tags::PHOTOMETRIC_INTERPRETATION))
                .map_or_else(|| guess_photometric(directory, scheme, samples), Photometric),
            extra_samples: extra_samples.map(|kind| ExtraSample(kind.integer().unwrap_or(0))).collect(),
            planar: if planar == Planar::LINE_INTERLEAVED { Planar::CHUNKY } else { planar },
            line_interleaved: planar == Planar::LINE_INTERLEAVED && samples > 1,
            subsampling: stored_subsampling(directory)?,
            tiling: tiling(directory)?,
            compression,
            predictor: (directory.integer(tags::PREDICTOR).filter(|_| scheme.takes_predictor))
                .map_or(Predictor::NONE, Predictor),
        };
        layout.read_mixed_bits(directory)?;
        layout.apply_codec_form(scheme, options);
        layout.check()?;
        Ok(layout)
    }

    fn read_mixed_bits(&mut self, directory: &Directory) -> Result<()> {
        let samples = usize::from(self.samples);
        let Some(value) = directory.get(tags::BITS_PER_SAMPLE).filter(|value| value.count() >= samples) else {
            return Ok(());
        };
        let widths = (0..samples).map(|sample| value.integer::<u16>(sample).unwrap_or(0));
        if widths.clone().any(|bits| bits != self.bits) {
            if widths.clone().any(|bits| !(1..=64).contains(&bits)) || self.subsampling != (1, 1) {
                let label = tags::label(Family::Image, tags::BITS_PER_SAMPLE);
                return Err(Error::unsupported(format!("{label} is {value:?}, which cannot be read for this image")));
            }
            self.bits = widths.clone().max().unwrap_or(self.bits);
            self.mixed_bits = Some(widths.collect());
        }
        Ok(())
    }

    /// Some codecs hand over samples in another form than the tags describe.
    fn apply_codec_form(&mut self, scheme: &Scheme, options: &CodecOptions) {
        let is_chunky_ycbcr =
            self.photometric == Photometric::YCBCR && self.samples == 3 && self.planar == Planar::CHUNKY;
        if (scheme.converts_ycbcr && options.jpeg.as_rgb || scheme.gives_only_rgb) && is_chunky_ycbcr {
            (self.photometric, self.subsampling) = (Photometric::RGB, (1, 1));
        }
        if let Some(form) = (scheme.chosen_form)(options) {
            (self.bits, self.format, self.mixed_bits) = (form.bits, form.format, None);
            self.samples = form.samples.unwrap_or(self.samples);
        }
    }

    pub(crate) fn scheme(&self) -> &'static Scheme {
        Scheme::or_unknown(self.compression)
    }

    fn check(&self) -> Result<()> {
        if ![Planar::CHUNKY, Planar::SEPARATE].contains(&self.planar) {
            let label = tags::label(Family::Image, tags::PLANAR_CONFIGURATION);
            return Err(Error::format(format!("{label} is {}, which is unknown", self.planar.0)));
        }
        let (width, height) = self.segment_size();
        let (across, down, slices) = self.grid();
        let rows = u128::from(height.max(1)) * u128::from(self.segment_depth());
        let bytes_with = |margin: u128| {
            ((u128::from(width.max(self.width)) + margin) * u128::from(self.pixel_bits())).div_ceil(8) * (rows + margin)
        };
        // Subsampling pads each side by less than four pixels. With 32 bits, real images come close to the address space.
        let in_memory = bytes_with(if self.subsampling == (1, 1) { 0 } else { 4 });
        // An uncompressed row is found by its offset, so such a segment need not fit in a buffer.
        let most = if self.scheme().is_uncompressed { usize::MAX } else { isize::MAX as usize };
        if bytes_with(4) * 2 > i64::MAX as u128 || in_memory > most as u128 || rows > u32::MAX.into() {
            return Err(Error::limit(format!("a {} of {width} by {rows} pixels is too large", self.segment_word())));
        }
        let count = u128::from(across) * u128::from(down) * u128::from(slices) * u128::from(self.planes());
        if count > u32::MAX.into() {
            return Err(Error::limit(format!("the image would have {count} {}s, over 2^32", self.segment_word())));
        }
        Ok(())
    }

    /// Whether the segments are tiles.
    pub fn is_tiled(&self) -> bool {
        matches!(self.tiling, Tiling::Tiles { .. })
    }

    pub(crate) fn segment_word(&self) -> &'static str {
        super::naming::segment_word(self.is_tiled())
    }

    /// How many sets of segments there are: one for each sample if they are stored apart, else 1.
    pub fn planes(&self) -> u16 {
        if self.planar == Planar::SEPARATE { self.samples } else { 1 }
    }

    /// The bits of one sample of a pixel.
    pub fn sample_bits(&self, sample: u16) -> u16 {
        self.mixed_bits.as_ref().and_then(|widths| widths.get(usize::from(sample)).copied()).unwrap_or(self.bits)
    }

    /// Whether each sample has a plane of its own, and those differ in depth.
    pub(crate) fn has_mixed_planes(&self) -> bool {
        self.mixed_bits.is_some() && self.planar == Planar::SEPARATE
    }

    /// The bits of all the samples of a pixel.
    pub fn pixel_bits(&self) -> u64 {
        match &self.mixed_bits {
            Some(widths) => widths.iter().copied().map(u64::from).sum(),
            None => u64::from(self.samples) * u64::from(self.bits),
        }
    }

    /// The bytes of a row of `width` whole pixels, as regions are read and rows are written.
    pub fn row_bytes(&self, width: u32) -> usize {
        usize::try_from(packed_bytes(width.into(), self.pixel_bits())).unwrap_or(usize::MAX)
    }

    /// The width and height of a whole segment, in pixels.
    pub fn segment_size(&self) -> (u32, u32) {
        match self.tiling {
            Tiling::Strips { rows } => (self.width, rows.min(self.height)),
            Tiling::Tiles { width, height, .. } => (width, height),
        }
    }

    /// The image row at which segment `index` starts.
    pub(crate) fn first_row(&self, index: u32) -> u32 {
        let (across, down, _) = self.grid();
        (index / across % down.max(1)).saturating_mul(self.segment_size().1)
    }

    pub(crate) fn segment_depth(&self) -> u32 {
        if let Tiling::Tiles { depth, .. } = self.tiling { depth } else { 1 }
    }

    /// The segments of one plane across, down and in depth.
    pub(crate) fn grid(&self) -> (u32, u32, u32) {
        self.geometry().grid().into()
    }

    #[inline]
    fn geometry(&self) -> Geometry {
        let (tile, rows_per_strip) = match self.tiling {
            Tiling::Strips { rows } => ([0, 0, 1], rows),
            Tiling::Tiles { width, height, depth } => ([width, height, depth], u32::MAX),
        };
        let is_planar = self.planar == Planar::SEPARATE;
        Geometry {
            image: [self.width, self.height, self.depth],
            tile,
            is_tiled: self.is_tiled(),
            rows_per_strip,
            samples: self.samples,
            bits: self.bits,
            is_planar,
            units: (!is_planar && self.subsampling != (1, 1)).then_some(self.subsampling.into()),
        }
    }

    pub(crate) fn segments_per_plane(&self) -> u32 {
        let (across, down, slices) = self.grid();
        across * down * slices
    }

    /// How many segments there are. They run across, then down, then through the planes.
    pub fn segment_count(&self) -> u32 {
        self.segments_per_plane() * u32::from(self.planes())
    }

    /// The decoded size of one segment.
    pub fn segment_bytes(&self, index: u32) -> usize {
        self.shape(index).bytes()
    }

    pub(crate) fn shape(&self, index: u32) -> Shape {
        let per_plane = self.segments_per_plane().max(1);
        let plane = (index / per_plane).min(u32::from(self.planes()) - 1) as u16;
        let height = match self.tiling {
            Tiling::Strips { rows } => rows.min(self.height.saturating_sub((index % per_plane).saturating_mul(rows))),
            Tiling::Tiles { height, depth, .. } => height * depth,
        };
        self.shape_of(plane, height)
    }

    /// The shape of a segment of `plane` that covers `height` rows of the image.
    pub(crate) fn shape_of(&self, plane: u16, height: u32) -> Shape {
        self.shape_within(plane, (self.segment_size().0, height))
    }

    /// The shape of the samples of `plane` for any rectangle of pixels.
    pub(crate) fn shape_within(&self, plane: u16, (width, height): (u32, u32)) -> Shape {
        if self.planar == Planar::SEPARATE {
            let (across, down) = if plane == 0 { (1, 1) } else { self.subsampling };
            let (width, height) = (width.div_ceil(across.into()), height.div_ceil(down.into()));
            let row_bytes = packed_bytes(width.into(), self.sample_bits(plane).into()) as usize;
            Shape { width, height, row_bytes, rows: height, plane }
        } else if self.subsampling == (1, 1) {
            Shape { width, height, row_bytes: self.row_bytes(width), rows: height, plane }
        } else {
            let (row_bytes, down) = self.geometry().stored_row(width);
            Shape { width, height, row_bytes: row_bytes as usize, rows: height.div_ceil(down), plane }
        }
    }

    /// How many rows of the image one decoded row of `plane` stands for.
    pub(crate) fn rows_per_unit(&self, plane: u16) -> u32 {
        if self.planar == Planar::SEPARATE && plane == 0 { 1 } else { self.subsampling.1.into() }
    }
}
