//! The pixels of a page as PDF images.

use std::io::{self, Write};

use super::objects::{Document, Object};
use crate::codec::jpeg::markers::SOI;
use crate::exchange::export::packer::{LONGEST_JPEG_SIDE, Method, Packer, Samples};
use crate::exchange::export::stored_jpeg::StoredJpeg;
use crate::exchange::step;
use crate::io::{Sink, Source, Spool, send};
use crate::sample::reverse_bits;
use crate::tags::{self, Photometric};
use crate::{Channels, Page, Picture, Progress, Region, Result, Value};

const BAND_BYTES: usize = 1 << 20;
/// The bit of T6Options for the uncompressed mode, which PDF lacks.
const UNCOMPRESSED_MODE: u32 = 2;
/// So many different profiles are remembered, to be written only once.
const MOST_PROFILES: usize = 16;

/// An image, and the pixels of its page that it covers.
pub(super) struct Placed {
    pub image: Object,
    pub region: Region,
}

pub(super) struct Images<'a> {
    pub document: Document<'a>,
    profiles: Vec<(Value, Object)>,
}

/// Keeps alpha until the colours have been written.
struct Appender(Spool);

impl Write for Appender {
    fn write(&mut self, data: &[u8]) -> io::Result<usize> {
        self.0.write_at(self.0.size()?, data).map(|()| data.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The entries of an image's dictionary, but for its colours.
fn entries(Samples { size: (width, height), channels, bits }: Samples, method: Method) -> String {
    let filter = match method {
        Method::Stored => String::new(),
        Method::Group4 => format!("/Filter /CCITTFaxDecode /DecodeParms << /K -1 /Columns {width} /Rows {height} >>"),
        Method::Deflate if bits < 8 => "/Filter /FlateDecode".into(),
        Method::Deflate => format!(
            "/Filter /FlateDecode /DecodeParms << /Predictor 2 /Colors {channels} /BitsPerComponent {bits} /Columns {width} >>"
        ),
        Method::Jpeg(_) => "/Filter /DCTDecode".into(),
    };
    format!("/Type /XObject /Subtype /Image /Width {width} /Height {height} /BitsPerComponent {bits} {filter}")
}

fn whole(image: Object, (width, height): (u32, u32)) -> Vec<Placed> {
    vec![Placed { image, region: Region { x: 0, y: 0, width, height } }]
}

pub(super) fn is_bilevel(page: &Page) -> bool {
    let layout = page.layout();
    let is_gray = [Photometric::MIN_IS_WHITE, Photometric::MIN_IS_BLACK].contains(&layout.photometric);
    is_gray && (layout.samples, layout.bits, layout.depth) == (1, 1, 1) && !page.is_tinted()
}

/// Moves the alpha of each pixel to `alpha`, closes the gaps, and gives what is left.
fn split_alpha<'a>(band: &'a mut [u8], sample_bytes: usize, color_bytes: usize, alpha: &mut Vec<u8>) -> &'a [u8] {
    let (pixel_bytes, count) = (color_bytes + sample_bytes, band.len() / (color_bytes + sample_bytes));
    alpha.clear();
    for index in 0..count {
        let start = index * pixel_bytes;
        alpha.extend_from_slice(&band[start + color_bytes..start + pixel_bytes]);
        band.copy_within(start..start + color_bytes, index * color_bytes);
    }
    &band[..count * color_bytes]
}

impl<'a> Images<'a> {
    pub fn new(document: Document<'a>) -> Self {
        Self { document, profiles: Vec::new() }
    }

    fn color_space(&mut self, channels: u16, profile: Option<&Value>) -> Result<String> {
        let device = match channels {
            1 => "/DeviceGray",
            3 => "/DeviceRGB",
            _ => "/DeviceCMYK",
        };
        let Some(profile) = profile else { return Ok(format!("/ColorSpace {device}")) };
        let object = match self.profiles.iter().find(|(known, _)| known == profile) {
            Some(&(_, object)) => object,
            None => {
                let entries = format_args!("/N {channels} /Alternate {device}");
                let object = self.document.add_stream(entries, |out| Ok(out.write_all(profile.as_bytes())?))?;
                self.profiles.truncate(MOST_PROFILES - 1);
                self.profiles.push((profile.clone(), object));
                object
            }
        };
        Ok(format!("/ColorSpace [/ICCBased {object}]"))
    }

    /// Adds a bilevel page as it is stored. Several strips are coded anew as one, since viewers show seams otherwise.
    pub fn add_bilevel(&mut self, page: &Page, progress: &mut Progress) -> Result<Vec<Placed>> {
        let layout = page.layout();
        let (size @ (width, height), stride) = ((layout.width, layout.height), layout.row_bytes(layout.width));
        let samples = Samples { size, channels: 1, bits: 1 };
        // A page that came with a general compressor is often a halftone, which Group 4 would enlarge.
        let method = if layout.scheme().takes_predictor() { Method::lossless() } else { Method::Group4 };
        // PDF's fax filter gives 1 for the runs that are 0 in TIFF.
        let is_inverted = (layout.photometric == Photometric::MIN_IS_WHITE) != (method == Method::Group4);
        let decode = if is_inverted { "/Decode [1 0]" } else { "" };
        let entries = format!("{} /ColorSpace /DeviceGray {decode}", entries(samples, method));

        let is_one_strip = layout.scheme().is_t6 && !layout.is_tiled() && layout.segment_count() == 1;
        let options: u32 = page.directory().integer(tags::T6_OPTIONS).unwrap_or(0);
        let is_present = |extent: crate::Extent| {
            !extent.is_absent() && page.container().check_holds(extent.offset, extent.length).is_ok()
        };
        let image = self.document.add_stream(entries, |out| {
            if is_one_strip && options & UNCOMPRESSED_MODE == 0 && is_present(page.extent(0)?) {
                let mut data = page.read_raw_segment(0)?;
                if page.coding().reversed_bits {
                    reverse_bits(&mut data);
                }
                return Ok(out.write_all(&data)?);
            }
            let (mut packer, mut reader) = (Packer::new(page.container(), samples, method)?, page.reader());
            let least = if layout.is_tiled() { layout.segment_size().1 } else { 1 };
            let rows = ((BAND_BYTES / stride) as u32).max(1).next_multiple_of(least).min(height);
            let mut band = page.container().budget.zeroed(stride.saturating_mul(rows as usize), "a band of rows")?;
            for y in (0..height).step_by(rows as usize) {
                let count = rows.min(height - y);
                reader.read(Region { x: 0, y, width, height: count }, &mut band, stride)?;
                packer.push(&band[..count as usize * stride], out)?;
                step(progress, f64::from(y + count) / f64::from(height))?;
            }
            packer.finish(out)
        })?;
        Ok(whole(image, size))
    }

    /// Adds a page's JPEG data as it is stored: as one image if it can be joined, and otherwise as one for each segment.
    pub fn add_jpeg(
        &mut self,
        page: &Page,
        stored: &StoredJpeg,
        profile: Option<&Value>,
        progress: &mut Progress,
    ) -> Result<Vec<Placed>> {
        let layout = page.layout();
        let (colors, transform) = (self.color_space(layout.samples, profile)?, u8::from(stored.is_transformed));
        let entries = |size| {
            let common = entries(Samples { size, channels: layout.samples, bits: 8 }, Method::Jpeg(0));
            format!("{common} /DecodeParms << /ColorTransform {transform} >> {colors}")
        };
        if stored.is_joinable() {
            let size = (layout.width, layout.height);
            let image = self.document.add_stream(entries(size), |out| {
                out.write_all(&[0xff, SOI])?;
                stored.write_joined(out, progress)
            })?;
            return Ok(whole(image, size));
        }
        let place = |index: u32| {
            let segment = stored.read(index)?;
            let size @ (width, height) = segment.size();
            let image = self.document.add_stream(entries(size), |out| {
                out.write_all(&[0xff, SOI])?;
                stored.write(&segment, out)
            })?;
            step(progress, f64::from(index + 1) / f64::from(layout.segment_count()))?;
            let (x, y) = (index % layout.grid().0 * layout.segment_size().0, layout.first_row(index));
            Ok(Placed { image, region: Region { x, y, width, height } })
        };
        (0..layout.segment_count()).map(place).collect()
    }

    /// Adds a decoded picture. Its alpha becomes a soft mask, which is never lossy.
    pub fn add_picture(
        &mut self,
        picture: &mut Picture,
        profile: Option<&Value>,
        quality: Option<u8>,
        progress: &mut Progress,
    ) -> Result<Vec<Placed>> {
        let (size, format, file) =
            ((picture.width(), picture.height()), picture.format(), picture.page().container().clone());
        let has_alpha = matches!(format.channels, Channels::GrayAlpha | Channels::Rgba);
        let (channels, sample_bytes) = (picture.channels() - u16::from(has_alpha), format.depth.bytes());
        let colors = Samples { size, channels, bits: 8 * sample_bytes as u16 };
        let opacity = Samples { channels: 1, ..colors };
        let method =
            quality.filter(|_| size.0.max(size.1) <= LONGEST_JPEG_SIDE).map_or(Method::lossless(), Method::Jpeg);

        let mask = has_alpha.then(|| self.document.reserve()).transpose()?;
        let mut alpha_packer = has_alpha.then(|| Packer::new(&file, opacity, Method::lossless())).transpose()?;
        let (mut held, mut alpha) = (Appender(Spool::default()), Vec::new());
        let soft_mask = mask.map(|mask| format!("/SMask {mask}")).unwrap_or_default();
        let described = format!("{} {} {soft_mask}", entries(colors, method), self.color_space(channels, profile)?);
        let image = self.document.add_stream(described, |out| {
            let mut packer = Packer::new(&file, colors, method)?;
            if let Method::Jpeg(_) = method {
                out.write_all(&[0xff, SOI])?;
            }
            picture.for_each_band(progress, &mut |band| {
                let Some(alpha_packer) = &mut alpha_packer else { return packer.push(band, out) };
                packer.push(split_alpha(band, sample_bytes, usize::from(channels) * sample_bytes, &mut alpha), out)?;
                alpha_packer.push(&alpha, &mut held)
            })?;
            packer.finish(out)
        })?;
        if let Some((mask, packer)) = mask.zip(alpha_packer) {
            packer.finish(&mut held)?;
            let described = format!("{} /ColorSpace /DeviceGray", entries(opacity, Method::lossless()));
            self.document.define_stream(mask, described, |out| Ok(send(&held.0, out)?))?;
        }
        Ok(whole(image, size))
    }
}
