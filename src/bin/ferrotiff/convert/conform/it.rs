//! To TIFF/IT: a bilevel page becomes BP, a gray one MP, and any other CT.

use ferrotiff::profile::it::{Colors, FileType, ImageSpec, Level};
use ferrotiff::tags::{self, Compression, Photometric, Planar};
use ferrotiff::{Channels, Depth, Directory, PixelFormat, Result};

use super::Conversion;
use crate::convert::picture::{Picture, is_gray, is_tinted};

/// Turns gray into amounts of ink, of one bit each if `is_bilevel`. The rows stay where they are.
fn to_ink(band: &mut [u8], row_bytes: usize, is_bilevel: bool) {
    band.iter_mut().for_each(|byte| *byte = !*byte);
    for row in band.chunks_mut(row_bytes).filter(|_| is_bilevel) {
        for at in 0..row_bytes.div_ceil(8) {
            let pixels = row[8 * at..].iter().take(8).enumerate();
            row[at] = pixels.fold(0, |byte, (place, pixel)| byte | (pixel & 0x80) >> place);
        }
    }
}

impl Conversion<'_, '_> {
    pub(super) fn into_it(mut self, level: Level) -> Result<Directory> {
        let (page, options) = (self.page.clone(), self.options);
        let (layout, colors) = (page.layout(), Colors::of(page.directory()));
        match FileType::of(page.directory()) {
            Some(FileType::Lw | FileType::Hc | FileType::Bl) => return self.copy(options),
            Some(FileType::Sd) if level != Level::P1 && layout.planar == Planar::SEPARATE => return self.copy(options),
            Some(FileType::Mp | FileType::Bp) if is_tinted(&page) => return self.copy(options),
            _ => {}
        }
        let has_only_colors = layout.extra_samples.is_empty() && matches!(layout.bits, 8 | 16);
        let (kind, photometric, channels) = match layout.photometric {
            _ if is_gray(&page) && layout.bits == 1 => (FileType::Bp, Photometric::MIN_IS_WHITE, Channels::Gray),
            _ if is_gray(&page) => (FileType::Mp, Photometric::MIN_IS_WHITE, Channels::Gray),
            Photometric::SEPARATED if level != Level::P1 && has_only_colors && layout.samples != 4 => {
                (FileType::Ct, Photometric::SEPARATED, Channels::Native)
            }
            Photometric::CIE_LAB if level == Level::Full && has_only_colors && layout.samples == 3 => {
                (FileType::Ct, Photometric::CIE_LAB, Channels::Native)
            }
            other if other != Photometric::SEPARATED && level == Level::Full => {
                (FileType::Ct, Photometric::RGB, Channels::Rgb)
            }
            _ => (FileType::Ct, Photometric::SEPARATED, Channels::Cmyk),
        };
        let compression = options.compression.unwrap_or(match layout.compression {
            _ if level == Level::P1 || layout.compression == Compression::NONE => Compression::NONE,
            _ if kind == FileType::Bp => Compression::GROUP4,
            _ => Compression::DEFLATE,
        });
        let is_deep = layout.bits > 8 && level == Level::Full && compression != Compression::JPEG;
        let format = PixelFormat::new(channels, if is_deep { Depth::U16 } else { Depth::U8 }).upright();
        let (is_same_space, picture) = (self.note_losses(format), Picture::of(&page, format)?);

        // The resolution is replaced below, by the page's exact fractions.
        let mut spec = ImageSpec::new(kind, level, picture.size.0, picture.size.1, 1.0);
        (spec.photometric, spec.compression) = (photometric, compression);
        spec.bits = if is_deep { 16 } else { spec.bits };
        spec.planar = options.planar.unwrap_or(spec.planar);
        if channels == Channels::Native {
            spec.colors = colors?;
        }
        let mut directory = spec.directory()?;
        if let Some(range) = page.directory().get(tags::DOT_RANGE).filter(|_| channels == Channels::Native) {
            directory.set(tags::DOT_RANGE, range.clone());
        }
        self.add_layout(&mut directory);
        self.add_resolution(&mut directory, self.is_on_its_side());
        self.add_metadata_of_page(&mut directory, is_same_space)?;
        let (mut image, row_bytes) = (self.writer.image(directory, &options.codec)?, picture.row_bytes);
        picture.each_band(self.job, |band| {
            if channels == Channels::Gray {
                to_ink(band, row_bytes, kind == FileType::Bp);
            }
            image.write_rows(band, row_bytes, (band.len() / row_bytes) as u32)
        })?;
        image.finish()
    }
}
