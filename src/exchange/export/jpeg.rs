//! One page as a JPEG file, with its metadata.

use std::io::Write;

use super::packer::{LONGEST_JPEG_SIDE, Method, Packer, Samples};
use super::stored_jpeg::StoredJpeg;
use super::{Export, icc_profile};
use crate::codec::jpeg::markers::SOI;
use crate::exchange::jfif;
use crate::io::{Memory, Source};
use crate::tags::{self, Orientation, ResolutionUnit, exif};
use crate::{
    Channels, Depth, Directory, Error, Page, Picture, Progress, Rational, Reader, Result, Value, Warnings,
    WriteOptions, Writer,
};

const USUAL_QUALITY: u8 = 90;
/// The value of Exif's ColorSpace for sRGB.
const SRGB: u16 = 1;

/// The tags of a page that go into Exif's first directory.
const DESCRIPTIVE: [u16; 13] = [
    tags::DOCUMENT_NAME,
    tags::IMAGE_DESCRIPTION,
    tags::MAKE,
    tags::MODEL,
    tags::SOFTWARE,
    tags::DATE_TIME,
    tags::ARTIST,
    tags::COPYRIGHT,
    tags::XP_TITLE,
    tags::XP_COMMENT,
    tags::XP_AUTHOR,
    tags::XP_KEYWORDS,
    tags::XP_SUBJECT,
];

/// What the file's pixels are, as far as its metadata has to say.
struct Subject<'a> {
    file: &'a Reader,
    /// The page that has the metadata.
    page: &'a Page,
    size: (u32, u32),
    resolution: Option<(f64, f64)>,
    /// The page's own data, neither turned nor converted.
    stored: Option<&'a StoredJpeg>,
}

impl Subject<'_> {
    fn orientation(&self) -> Option<Orientation> {
        let code = self.stored.and(self.page.directory().integer(tags::ORIENTATION));
        code.filter(|code| (2..=8).contains(code)).map(Orientation)
    }

    /// Exif data, or `None` if there is nothing to say.
    fn exif(&self, has_maker_note: bool, warnings: &mut Warnings) -> Result<Option<Vec<u8>>> {
        let (memory, source) = (Memory::default(), self.page.container());
        let options =
            WriteOptions { byte_order: source.format.order, limits: *source.budget.limits(), ..Default::default() };
        let mut writer = Writer::new(memory.clone(), &options)?;
        let mut own = self.page.directory().clone();
        let pointers = [tags::EXIF_IFD, tags::GPS_IFD];
        for (tag, _) in
            self.page.directory().iter().filter(|(tag, _)| !DESCRIPTIVE.contains(tag) && !pointers.contains(tag))
        {
            own.remove(tag);
        }
        let mut directory = Directory::new();
        match has_maker_note {
            true => directory.merge(writer.copy_fields(self.file, self.page.stored(), own, warnings)?),
            false => {
                source.adopt_children(self.page.stored().offset, &mut own, warnings)?;
                own.children_mut(tags::EXIF_IFD).iter_mut().for_each(|child| _ = child.remove(exif::MAKER_NOTE));
                directory.merge(own)
            }
        };
        if let Some(orientation) = self.orientation() {
            directory.set(tags::ORIENTATION, orientation);
        }
        if directory.iter().len() == 0 && directory.child_tags().next().is_none() {
            return Ok(None);
        }
        let fraction = |(across, down)| Rational::approximate(across).zip(Rational::approximate(down));
        if let Some((across, down)) = self.resolution.and_then(fraction) {
            directory.set(tags::X_RESOLUTION, across).set(tags::Y_RESOLUTION, down);
            directory.set(tags::RESOLUTION_UNIT, ResolutionUnit::INCH);
        }
        for child in directory.children_mut(tags::EXIF_IFD) {
            child.set(exif::PIXEL_X_DIMENSION, self.size.0).set(exif::PIXEL_Y_DIMENSION, self.size.1);
            if self.stored.is_none() {
                child.set(exif::COLOR_SPACE, SRGB);
            }
        }
        writer.add_unchecked(directory)?;
        let mut bytes = Vec::with_capacity(memory.size()? as usize);
        crate::io::send(&memory, &mut bytes)?;
        Ok(Some(bytes))
    }

    /// The start of the file, up to its tables.
    fn header(&self, warnings: &mut Warnings) -> Result<Vec<u8>> {
        let mut out = vec![0xff, SOI];
        // JFIF means gray or YCbCr.
        if self.stored.is_none_or(|stored| stored.is_transformed || self.page.layout().samples == 1) {
            let density = |per_inch: f64| (per_inch.round().clamp(1.0, u16::MAX.into()) as u16).to_be_bytes();
            let (unit, (across, down)) = (self.resolution.is_some().into(), self.resolution.unwrap_or((1.0, 1.0)));
            jfif::JFIF.write(&[&[1, 2, unit], &density(across), &density(down), &[0, 0]], &mut out);
        }
        let mut leave_out = |name| Warnings::warn(warnings, "not-copied", format_args!("{name} is too large for JPEG"));
        let (mut found, mut exif) = (Warnings::default(), None);
        for has_maker_note in [true, false] {
            found = Warnings::default();
            exif = self.exif(has_maker_note, &mut found)?;
            if exif.take_if(|bytes| bytes.len() > jfif::EXIF.capacity()).is_none() {
                break;
            }
            leave_out(if has_maker_note { "the Exif data with its maker note" } else { "the Exif data" });
        }
        if let Some(bytes) = exif {
            jfif::EXIF.write(&[&bytes], &mut out);
        }
        match self.page.directory().get(tags::XMP).map(Value::as_bytes) {
            Some(packet) if packet.len() > jfif::XMP.capacity() => leave_out("the XMP packet"),
            Some(packet) => jfif::XMP.write(&[packet], &mut out),
            None => {}
        }
        if let Some(profile) = self.stored.and(icc_profile(self.page, self.page.layout().samples)) {
            let pieces = profile.as_bytes().chunks(jfif::ICC.capacity() - 2);
            match u8::try_from(pieces.len()) {
                Ok(count) => (1..=count)
                    .zip(pieces)
                    .for_each(|(number, piece)| jfif::ICC.write(&[&[number, count], piece], &mut out)),
                Err(_) => leave_out("the ICC profile"),
            }
        }
        warnings.absorb(found.take());
        Ok(out)
    }
}

/// The page's data, if it is a JPEG file's but for its header. Few programs show inks right, so those are converted.
fn passable(export: &Export, picture: &Picture, progress: &mut Progress) -> Result<Option<StoredJpeg>> {
    let is_wanted = export.options.lets_data_pass() && export.options.quality.is_none();
    if !is_wanted || !picture.is_plain() || picture.page().layout().samples > 3 {
        return Ok(None);
    }
    Ok(StoredJpeg::of(picture.page(), progress)?.filter(StoredJpeg::is_joinable))
}

pub(super) fn write(export: &mut Export, out: &mut dyn Write, progress: &mut Progress) -> Result<()> {
    let index = export.only_page();
    let mut picture = export.picture(index, progress, |options| {
        (options.opaque, options.depth) = (true, Some(Depth::U8));
        let is_gray = |channels| matches!(channels, Channels::Gray | Channels::GrayAlpha);
        options.channels =
            options.channels.map(|channels| if is_gray(channels) { Channels::Gray } else { Channels::Rgb });
    })?;
    let (size, resolution) = ((picture.width(), picture.height()), picture.resolution());
    if let Some(stored) = passable(export, &picture, progress)? {
        let page = picture.page();
        let stored_size = (page.layout().width, page.layout().height);
        let subject = Subject { file: export.file, page, size: stored_size, resolution, stored: Some(&stored) };
        out.write_all(&subject.header(&mut export.warnings)?)?;
        return stored.write_joined(out, progress);
    }
    if size.0.max(size.1) > LONGEST_JPEG_SIDE {
        let (width, height) = size;
        let message =
            format!("JPEG holds up to {LONGEST_JPEG_SIDE} pixels a side, not {width} by {height}: reduce the picture");
        return Err(Error::unsupported(message));
    }
    // A camera's metadata is with its thumbnail, and not with its main image.
    let subject = Subject { file: export.file, page: &export.file.page(index)?, size, resolution, stored: None };
    out.write_all(&subject.header(&mut export.warnings)?)?;
    let method = Method::Jpeg(export.options.quality.unwrap_or(USUAL_QUALITY));
    let mut packer =
        Packer::new(export.file.container(), Samples { size, channels: picture.channels(), bits: 8 }, method)?;
    let outcome = picture.for_each_band(progress, &mut |band| packer.push(band, out));
    export.warnings.absorb(picture.take_warnings());
    outcome.and_then(|()| packer.finish(out))
}
