//! Wraps a JPEG file as one strip (TIFF Technical Note 2), and moves its metadata into tags.

use super::Import;
use super::metadata::{Exif, set_resolution, set_xmp};
use crate::codec::CodecOptions;
use crate::codec::jpeg::markers::{COM, EOI, Marker, Markers, SOI, SOS};
use crate::codec::jpeg::{ColorMarkers, Frame, Process, StreamColors};
use crate::exchange::{jfif, step};
use crate::io::{Source, Spool, read_fully};
use crate::limits::Budget;
use crate::tags::{self, Compression, FieldType, Photometric, ResolutionUnit};
use crate::{
    Channels, Depth, Directory, Error, PixelFormat, Progress, Rational, Reader, Region, Result, Value, Warnings, Writer,
};

const DNL: u8 = 0xdc;
/// Exif states this resolution when the true one is unknown.
const UNKNOWN_RESOLUTION: f64 = 72.0;

/// A JPEG file, taken apart.
struct Parts<'a> {
    /// The markers before the first scan.
    header: Vec<Marker<'a>>,
    frame: Frame,
    colors: Option<StreamColors>,
    /// The scans, without the marker that ends the image.
    scans: &'a [u8],
}

impl<'a> Parts<'a> {
    fn of(file: &'a [u8], warnings: &mut Warnings) -> Result<Self> {
        let mut markers = Markers::new(file).skip(1).peekable();
        let header: Vec<_> = std::iter::from_fn(|| markers.next_if(|marker| marker.code != SOS)).collect();
        let start = markers.peek().ok_or_else(|| Error::format("the JPEG file ends before its pixels"))?.start;
        let frame = header.iter().find(|marker| marker.is_frame());
        let mut frame = Frame::parse(frame.ok_or_else(|| Error::format("the JPEG file has no frame header"))?)?;
        let end = markers.find(|marker| {
            if let (DNL, 0, Ok(height)) = (marker.code, frame.height, marker.payload.try_into()) {
                frame.height = u16::from_be_bytes(height);
            }
            marker.code == EOI
        });
        match end.map(|end| &file[end.end..]) {
            None => warnings.warn("cut-short", "the JPEG file lacks its end, so rows may be missing"),
            Some(rest) if rest.iter().any(|&byte| byte != 0 && byte != 0xff) => {
                let message = format_args!("{} bytes after the JPEG picture's end are left out", rest.len());
                warnings.warn("not-copied", message);
            }
            Some(_) => {}
        }
        if frame.is_differential || frame.width == 0 || frame.height == 0 {
            return Err(Error::unsupported("the JPEG file is hierarchical, or does not state its size"));
        }
        // A lone component is coded alike whatever its factors are, and libtiff accepts only these.
        if let [only] = &mut frame.components[..] {
            only.sampling = (1, 1);
        }
        let colors = ColorMarkers::default().and(file).colors(&frame);
        Ok(Self { header, frame, colors, scans: &file[start..end.map_or(file.len(), |end| end.start)] })
    }

    fn contents(&self, kind: jfif::Application) -> impl Iterator<Item = &'a [u8]> {
        self.header.iter().filter_map(move |marker| kind.content(marker))
    }

    fn photometric(&self) -> Result<Photometric> {
        let is_transformed = self.colors.map(|colors| colors == StreamColors::YCbCr);
        match self.frame.components.len() {
            1 => Ok(Photometric::MIN_IS_BLACK),
            // The lossless process keeps its colours unless it says otherwise.
            3 if is_transformed.unwrap_or(self.frame.process != Process::Lossless) => Ok(Photometric::YCBCR),
            3 => Ok(Photometric::RGB),
            4 => Ok(Photometric::SEPARATED),
            count => Err(Error::unsupported(format!("the JPEG file has {count} components, not 1, 3 or 4"))),
        }
    }

    /// Photoshop stores inks inverted, and so does every program that writes Adobe's segment.
    fn is_inverted(&self) -> bool {
        self.frame.components.len() == 4 && self.contents(jfif::ADOBE).next().is_some()
    }

    /// Why tags cannot describe the data, if they cannot.
    fn obstacle(&self, photometric: Photometric) -> Option<&'static str> {
        let factors: &[u8] = if photometric == Photometric::YCBCR { &[1, 2, 4] } else { &[1] };
        let (first, others) = (self.frame.components[0].sampling, &self.frame.components[1..]);
        let is_usual = factors.contains(&first.0)
            && factors.contains(&first.1)
            && others.iter().all(|component| component.sampling == (1, 1));
        (self.is_inverted().then_some("inverted inks")).or((!is_usual).then_some("sampling factors"))
    }

    fn icc_profile(&self, warnings: &mut Warnings) -> Option<Value> {
        let mut pieces: Vec<_> = self.contents(jfif::ICC).filter_map(<[u8]>::split_first_chunk::<2>).collect();
        pieces.sort_by_key(|([number, _], _)| *number);
        let [_, count] = *pieces.first()?.0;
        if pieces.len() < count.into() {
            warnings.warn("not-copied", "the JPEG file's ICC profile is incomplete and left out");
            return None;
        }
        Some(Value::undefined(&pieces.iter().flat_map(|(_, piece)| *piece).copied().collect::<Vec<_>>()))
    }

    /// Adds the tags that stand for application segments to those from Exif.
    fn describe(&self, directory: &mut Directory, warnings: &mut Warnings) {
        if let Some(profile) = self.icc_profile(warnings) {
            directory.set(tags::ICC_PROFILE, profile);
        }
        if let Some(packet) = self.contents(jfif::XMP).next() {
            set_xmp(directory, packet);
        }
        let resources = self.contents(jfif::PHOTOSHOP).collect::<Vec<_>>().concat();
        if !resources.is_empty() {
            directory.set(tags::PHOTOSHOP, Value::from_bytes(FieldType::Byte, &resources));
        }
        let comment = self.header.iter().find(|marker| marker.code == COM);
        if let Some(comment) = comment.filter(|_| !directory.contains(tags::IMAGE_DESCRIPTION)) {
            directory.set(tags::IMAGE_DESCRIPTION, Value::ascii(comment.payload));
        }
        if let Some(&[_, _, unit, x_high, x_low, y_high, y_low, ..]) = self.contents(jfif::JFIF).next() {
            let (across, down) = (u16::from_be_bytes([x_high, x_low]), u16::from_be_bytes([y_high, y_low]));
            let is_informative = match directory.real(tags::X_RESOLUTION) {
                None => unit != 0 || across != down,
                Some(stated) => unit != 0 && (stated == UNKNOWN_RESOLUTION || stated <= 1.0),
            };
            if is_informative && unit <= 2 && across > 0 && down > 0 {
                let densities = (Rational::new(across.into(), 1), Rational::new(down.into(), 1));
                set_resolution(directory, densities, ResolutionUnit(u16::from(unit) + 1));
            }
        }
    }

    /// The stream's markers before its scans. Segments that no tag stands for stay in it.
    fn strip_header(&self, file: &[u8]) -> Vec<u8> {
        use jfif::{EXIF, ICC, JFIF, JFIF_THUMBNAIL, MULTI_PICTURE, PHOTOSHOP, XMP};
        let moved = [JFIF, JFIF_THUMBNAIL, EXIF, XMP, ICC, MULTI_PICTURE, PHOTOSHOP];
        let mut header = vec![0xff, SOI];
        for marker in self.header.iter().filter(|marker| moved.iter().all(|kind| kind.content(marker).is_none())) {
            match marker.is_frame() {
                true => self.frame.write(&mut header),
                false => header.extend(&file[marker.start..marker.end]),
            }
        }
        header
    }
}

/// Writes the stream as the one strip of an image, and gives that image's directory.
fn wrap(writer: &Writer, parts: &Parts, file: &[u8], photometric: Photometric) -> Result<Directory> {
    let Frame { width, height, precision, ref components, .. } = parts.frame;
    let mut directory =
        Directory::for_image(width.into(), height.into(), components.len() as u16, precision.into(), photometric);
    directory.set(tags::COMPRESSION, Compression::JPEG).set(tags::ROWS_PER_STRIP, height);
    if photometric == Photometric::YCBCR {
        let (across, down) = if parts.obstacle(photometric).is_none() { components[0].sampling } else { (1, 1) };
        directory.set(tags::YCBCR_SUBSAMPLING, [across, down].map(u16::from));
    }
    let header = parts.strip_header(file);
    let pieces = [&header[..], parts.scans, &[0xff, EOI]];
    let size = pieces.iter().map(|piece| piece.len()).sum();
    let mut strip = writer.container().budget.zeroed(size, "the JPEG data")?;
    let mut rest = &mut strip[..];
    for piece in pieces {
        rest.split_off_mut(..piece.len()).unwrap_or_default().copy_from_slice(piece);
    }
    let mut image = writer.image(directory, &CodecOptions::default())?;
    image.write_raw_segment(0, &strip)?;
    image.finish()
}

/// Writes the stream's pixels without compression, and gives that image's directory.
fn decode(
    import: &mut Import,
    writer: &Writer,
    parts: &Parts,
    file: &[u8],
    progress: &mut Progress,
) -> Result<Directory> {
    let scratch = Import { options: import.options, spool: Spool::default(), warnings: Warnings::default() };
    let (mut wrapper, photometric) = (scratch.writer(None)?, parts.photometric()?);
    wrapper.add_page(wrap(&wrapper, parts, file, photometric)?)?;
    let page = Reader::new(scratch.spool, import.options)?.page(0)?;

    let (channels, samples, photometric) = match photometric {
        Photometric::SEPARATED => (Channels::Cmyk, 4, photometric),
        _ => (Channels::Rgb, 3, Photometric::RGB),
    };
    let depth = if parts.frame.precision > 8 { Depth::U16 } else { Depth::U8 };
    let mut pixels = page.pixels(PixelFormat::new(channels, depth))?;
    let (width, height, rows) = (pixels.width(), pixels.height(), pixels.band_height());
    let directory = Directory::for_image(width, height, samples, 8 * depth.bytes() as u16, photometric);
    let (mut image, stride) = (writer.image(directory, &CodecOptions::default())?, pixels.row_bytes(width));
    let mut band = writer.container().budget.zeroed::<u8>(stride.saturating_mul(rows as usize), "a band of rows")?;
    for y in (0..height).step_by(rows as usize) {
        let count = rows.min(height - y);
        pixels.read(Region { x: 0, y, width, height: count }, &mut band, stride)?;
        if parts.is_inverted() {
            band.iter_mut().for_each(|byte| *byte = !*byte);
        }
        image.write_rows(&band, stride, count)?;
        step(progress, f64::from(y + count) / f64::from(height))?;
    }
    import.warnings.absorb(page.take_warnings().into_iter().filter(|warning| warning.is_loss()));
    image.finish()
}

pub(super) fn read(import: &mut Import, source: &dyn Source, progress: &mut Progress) -> Result<()> {
    let size = usize::try_from(source.size()?).unwrap_or(usize::MAX);
    let mut file = Budget::new(import.options.limits).zeroed(size, "the JPEG file")?;
    if read_fully(source, 0, &mut file)? < size {
        return Err(std::io::Error::from(std::io::ErrorKind::UnexpectedEof).into());
    }
    let parts = Parts::of(&file, &mut import.warnings)?;
    let exif = parts.contents(jfif::EXIF).next().map(|bytes| Exif::open(bytes, import.options, &mut import.warnings));
    let exif = exif.transpose()?.flatten();

    let mut writer = import.writer(exif.as_ref().map(|exif| exif.0.byte_order()))?;
    let mut metadata = exif.map_or(Ok(Directory::new()), |exif| exif.copy_to(&writer, &mut import.warnings))?;
    parts.describe(&mut metadata, &mut import.warnings);
    let photometric = parts.photometric()?;
    let mut directory = match parts.obstacle(photometric) {
        Some(obstacle) => {
            let message = format_args!("TIFF cannot describe this JPEG's {obstacle}, so its pixels are decoded");
            import.warnings.warn("jpeg-decoded", message);
            decode(import, &writer, &parts, &file, progress)?
        }
        None => {
            if parts.frame.process == Process::Progressive || parts.frame.is_arithmetic {
                let message = "the JPEG data is progressive or arithmetic, which not every TIFF reader decodes";
                import.warnings.warn("jpeg-not-baseline", message);
            }
            wrap(&writer, &parts, &file, photometric)?
        }
    };
    directory.merge(metadata);
    writer.add_page(directory)?;
    step(progress, 1.0)
}
