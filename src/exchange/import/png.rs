//! Decodes a PNG file. Its samples keep their depth, and a palette stays one unless it has transparency.

use std::io::{self, BufReader, Read, Seek, SeekFrom};

use png::{ColorType, DecodingError, Info, Transformations};

use super::Import;
use super::metadata::{Exif, set_resolution, set_xmp};
use crate::codec::CodecOptions;
use crate::exchange::step;
use crate::io::Source;
use crate::sample::swap_bytes;
use crate::tags::{self, ExtraSample, Photometric, ResolutionUnit};
use crate::{Directory, Error, Progress, Rational, Result, Value, Warnings};

const BAND_BYTES: usize = 1 << 20;
const INCHES_A_METRE: f64 = 1.0 / 0.0254;
/// The gamma that stands for sRGB's curve, and how far writers round it.
const SRGB_GAMMA: std::ops::Range<f32> = 0.44..0.47;

/// The keywords that have a tag: PNG's own, and then those that ExifTool adds.
const TEXT_TAGS: [(&str, u16); 11] = [
    ("Title", tags::DOCUMENT_NAME),
    ("Author", tags::ARTIST),
    ("Description", tags::IMAGE_DESCRIPTION),
    ("Comment", tags::IMAGE_DESCRIPTION),
    ("Copyright", tags::COPYRIGHT),
    ("Software", tags::SOFTWARE),
    ("Source", tags::MODEL),
    ("Artist", tags::ARTIST),
    ("Document", tags::DOCUMENT_NAME),
    ("Make", tags::MAKE),
    ("Model", tags::MODEL),
];
/// ImageMagick notes the file's dates under these, and repeats what other chunks say.
const REDUNDANT_KEYWORDS: [&str; 5] = ["date:", "exif:", "icc:", "tiff:", "xmp:"];

struct Cursor<'a> {
    source: &'a dyn Source,
    position: u64,
}

impl Read for Cursor<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.source.read_at(self.position, buffer).inspect(|&count| self.position += count as u64)
    }
}

impl Seek for Cursor<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(distance) => self.position.checked_add_signed(distance),
            SeekFrom::End(distance) => self.source.size()?.checked_add_signed(distance),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

fn translate(error: DecodingError) -> Error {
    match error {
        DecodingError::IoError(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
            Error::format("the PNG file is cut short")
        }
        DecodingError::IoError(error) => error.into(),
        DecodingError::LimitsExceeded => Error::limit("the PNG file needs more memory than the limit allows"),
        error => Error::format(format!("the PNG file is damaged: {error}")),
    }
}

fn describe_samples(info: &Info, color: ColorType, bits: u16) -> Directory {
    let photometric = match color {
        ColorType::Grayscale | ColorType::GrayscaleAlpha => Photometric::MIN_IS_BLACK,
        ColorType::Indexed => Photometric::PALETTE,
        ColorType::Rgb | ColorType::Rgba => Photometric::RGB,
    };
    let mut directory = Directory::for_image(info.width, info.height, color.samples() as u16, bits, photometric);
    if matches!(color, ColorType::GrayscaleAlpha | ColorType::Rgba) {
        directory.set(tags::EXTRA_SAMPLES, ExtraSample::UNASSOCIATED_ALPHA);
    }
    if color == ColorType::Indexed {
        let palette = info.palette.as_deref().unwrap_or_default();
        let level = |at: usize| palette.get(at).map_or(0, |&level| u16::from(level) * 257);
        let map = (0..3).flat_map(|channel| (0..1usize << bits).map(move |index| level(3 * index + channel)));
        directory.set(tags::COLOR_MAP, Vec::from_iter(map));
    }
    directory
}

/// An ICC profile outranks the sRGB chunk, and both outrank the gamma and the chromaticities.
fn describe_colors(info: &Info, bits: u16, directory: &mut Directory) {
    if let Some(profile) = &info.icc_profile {
        directory.set(tags::ICC_PROFILE, Value::undefined(profile));
        return;
    }
    if info.srgb.is_some() {
        return;
    }
    let gamma = info.gama_chunk.map(|gamma| gamma.into_value());
    if let Some(gamma) = gamma.filter(|gamma| *gamma > 0.0 && !SRGB_GAMMA.contains(gamma)) {
        let top = (1u32 << bits) - 1;
        let light = |level| (f64::from(level) / f64::from(top)).powf(f64::from(gamma).recip());
        directory.set(
            tags::TRANSFER_FUNCTION,
            Vec::from_iter((0..=top).map(|level| (light(level) * 65535.0).round() as u16)),
        );
    }
    if let Some(points) = info.chrm_chunk {
        let fractions = |points: &[(png::ScaledFloat, png::ScaledFloat)]| -> Vec<Rational> {
            points
                .iter()
                .flat_map(|&(x, y)| [x, y])
                .map(|number| Rational::new(number.into_scaled(), 100_000))
                .collect()
        };
        directory.set(tags::WHITE_POINT, fractions(&[points.white]));
        directory.set(tags::PRIMARY_CHROMATICITIES, fractions(&[points.red, points.green, points.blue]));
    }
}

/// PNG counts whole pixels a metre, so 300 an inch arrive as 299.9994. Such numbers are made whole again.
fn describe_resolution(info: &Info, directory: &mut Directory) {
    let Some(size) = info.pixel_dims.filter(|size| size.xppu > 0 && size.yppu > 0) else { return };
    let per_inch = |per_metre: u32| {
        let whole = (f64::from(per_metre) / INCHES_A_METRE).round();
        ((whole * INCHES_A_METRE - f64::from(per_metre)).abs() < 1.0).then(|| Rational::new(whole as u32, 1))
    };
    let over = |denominator| (Rational::new(size.xppu, denominator), Rational::new(size.yppu, denominator));
    match (size.unit, per_inch(size.xppu).zip(per_inch(size.yppu))) {
        (png::Unit::Unspecified, _) if size.xppu == size.yppu => {}
        (png::Unit::Unspecified, _) => set_resolution(directory, over(1), ResolutionUnit::NONE),
        (png::Unit::Meter, Some(whole)) => set_resolution(directory, whole, ResolutionUnit::INCH),
        (png::Unit::Meter, None) => set_resolution(directory, over(100), ResolutionUnit::CENTIMETER),
    }
}

/// Each keyword with its text, or with `None` if that is damaged or too long.
fn texts<'a>(info: &'a Info, limit: usize) -> impl Iterator<Item = (&'a str, Option<String>)> {
    let plain = info.uncompressed_latin1_text.iter().map(|chunk| (&*chunk.keyword, Some(chunk.text.clone())));
    let compressed = info.compressed_latin1_text.iter().map(move |chunk| {
        let mut copy = chunk.clone();
        (&*chunk.keyword, copy.decompress_text_with_limit(limit).and_then(|()| copy.get_text()).ok())
    });
    let international = info.utf8_text.iter().map(move |chunk| {
        let mut copy = chunk.clone();
        (&*chunk.keyword, copy.decompress_text_with_limit(limit).and_then(|()| copy.get_text()).ok())
    });
    plain.chain(compressed).chain(international)
}

/// Decodes the form in which ImageMagick and Exiv2 store binary data as text: a name, a length, and hexadecimal digits.
fn raw_profile(text: &str) -> Option<Vec<u8>> {
    let digits = text.trim_start().splitn(3, '\n').nth(2)?.chars().filter(|letter| !letter.is_whitespace());
    let digits: Vec<u32> = digits.map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
    Some(digits.as_chunks().0.iter().map(|[high, low]| (high * 16 + low) as u8).collect())
}

/// Turns text chunks into tags, and gives the Exif data if one of them holds that.
fn describe_texts(info: &Info, limit: usize, directory: &mut Directory, warnings: &mut Warnings) -> Option<Vec<u8>> {
    let mut exif = None;
    for (keyword, text) in texts(info, limit) {
        let tag = TEXT_TAGS.iter().find(|(name, _)| name.eq_ignore_ascii_case(keyword)).map(|&(_, tag)| tag);
        let raw = keyword.strip_prefix("Raw profile type ").zip(text.as_deref().and_then(raw_profile));
        match (tag.filter(|&tag| !directory.contains(tag)), text, raw) {
            (Some(tag), Some(text), _) => _ = directory.set(tag, Value::ascii(text)),
            (_, Some(text), _) if keyword == "XML:com.adobe.xmp" => set_xmp(directory, text.as_bytes()),
            (_, _, Some(("xmp", packet))) => set_xmp(directory, &packet),
            (_, _, Some(("exif" | "APP1", bytes))) => exif = Some(bytes),
            _ if REDUNDANT_KEYWORDS.iter().any(|start| keyword.starts_with(start)) => {}
            _ => warnings.warn("not-copied", format_args!("the PNG text {keyword:?} has no tag, and is left out")),
        }
    }
    exif
}

pub(super) fn read(import: &mut Import, source: &dyn Source, progress: &mut Progress) -> Result<()> {
    let limit = import.options.limits.single_allocation;
    let open = |transformations| {
        let stream = BufReader::with_capacity(BAND_BYTES / 4, Cursor { source, position: 0 });
        let mut decoder = png::Decoder::new_with_limits(stream, png::Limits { bytes: limit });
        decoder.set_transformations(transformations);
        decoder.read_info().map_err(translate)
    };
    let mut reader = open(Transformations::IDENTITY)?;
    // TIFF has no transparent colour or palette entry, so those become alpha.
    if reader.info().trns.is_some() {
        reader = open(Transformations::EXPAND)?;
    }
    let ((color, depth), height) = (reader.output_color_type(), reader.info().height);
    let (bits, mut writer) = (depth as u16, import.writer(None)?);
    let mut image = writer.image(describe_samples(reader.info(), color, bits), &CodecOptions::default())?;
    let stride = image.layout().row_bytes(image.layout().width);

    let is_interlaced = reader.info().interlaced;
    let rows = if is_interlaced { height } else { (BAND_BYTES / stride).clamp(1, height as usize) as u32 };
    let mut band = writer.container().budget.zeroed(stride.saturating_mul(rows as usize), "the PNG file's rows")?;
    for y in (0..height).step_by(rows as usize) {
        let count = rows.min(height - y);
        let band = &mut band[..count as usize * stride];
        if is_interlaced {
            reader.next_frame(band).map_err(translate)?;
        } else {
            for row in band.chunks_mut(stride) {
                reader.read_row(row).map_err(translate)?.ok_or_else(|| Error::format("the PNG file lacks rows"))?;
            }
        }
        if bits == 16 && cfg!(target_endian = "little") {
            swap_bytes(band, 2);
        }
        image.write_rows(band, stride, count)?;
        step(progress, f64::from(y + count) / f64::from(height))?;
    }
    let (mut directory, warnings) = (image.finish()?, &mut import.warnings);
    // Metadata may follow the pixels.
    match reader.finish().map_err(translate) {
        Err(error) if error.kind() == crate::ErrorKind::Format => {
            warnings.warn("cut-short", format_args!("{error}, after its last row"));
        }
        outcome => outcome?,
    }

    let (info, mut own) = (reader.info(), Directory::new());
    if info.animation_control.is_some_and(|animation| animation.num_frames > 1) {
        warnings.warn("not-copied", "the PNG file is animated, and only its still picture is taken");
    }
    let exif = describe_texts(info, limit, &mut own, warnings);
    if let Some(bytes) = info.exif_metadata.as_deref().or(exif.as_deref())
        && let Some(exif) = Exif::open(bytes.strip_prefix(b"Exif\0\0").unwrap_or(bytes), import.options, warnings)?
    {
        directory.merge(exif.copy_to(&writer, warnings)?);
    }
    describe_colors(info, bits, &mut own);
    describe_resolution(info, &mut own);
    directory.merge(own);
    writer.add_page(directory)
}
