//! To TIFF/IT: a bilevel page becomes BP, a gray one MP, and any other CT.

use super::decode::has_spot_inks;
use super::page::PageConversion;
use crate::profile::it::{Colors, FileType, ImageSpec, Level};
use crate::tags::{self, Compression, Photometric, Planar};
use crate::{Channels, Depth, Directory, Page, PixelFormat, Result};

/// Turns gray into amounts of ink, of one bit each if `is_bilevel`. The rows stay where they are.
fn to_ink(band: &mut [u8], stride: usize, is_bilevel: bool) {
    band.iter_mut().for_each(|byte| *byte = !*byte);
    if !is_bilevel {
        return;
    }
    for row in band.chunks_mut(stride) {
        for at in 0..stride.div_ceil(8) {
            let pixels = row[8 * at..].iter().take(8).enumerate();
            row[at] = pixels.fold(0, |byte, (place, pixel)| byte | (pixel & 0x80) >> place);
        }
    }
}

/// The format to decode a page with alpha to, so that it can be printed on white paper (TIFF 6.0 section 18).
///
/// Premultiplied inks are on paper already. Gray and RGB would be on black, so they keep alpha for [`put_on_paper`].
fn with_alpha(format: PixelFormat) -> PixelFormat {
    let channels = match format.channels {
        Channels::Gray => Channels::GrayAlpha,
        Channels::Rgb => Channels::Rgba,
        other => other,
    };
    PixelFormat { channels, ..format }.premultiplied()
}

/// Adds white where alpha lets it through, and packs each row's `colors` samples a pixel together without alpha.
fn put_on_paper(band: &mut [u8], stride: usize, colors: usize, depth: Depth) {
    let size = depth.bytes();
    for row in band.chunks_mut(stride) {
        for pixel in 0..stride / ((colors + 1) * size) {
            let (from, to) = (pixel * (colors + 1), pixel * colors);
            if depth == Depth::U8 {
                let paper = !row[from + colors];
                (0..colors).for_each(|color| row[to + color] = row[from + color].saturating_add(paper));
            } else {
                let samples = row.as_chunks_mut().0;
                let paper = !u16::from_ne_bytes(samples[from + colors]);
                for color in 0..colors {
                    samples[to + color] = u16::from_ne_bytes(samples[from + color]).saturating_add(paper).to_ne_bytes();
                }
            }
        }
    }
}

/// Whether the page is of a TIFF/IT type that decoding would destroy, and that `level` has.
pub(super) fn keeps_its_type(page: &Page, level: Level) -> bool {
    match FileType::of(page.directory()) {
        Some(FileType::Lw | FileType::Hc | FileType::Bl) => true,
        Some(FileType::Sd) => level != Level::P1 && page.layout().planar == Planar::SEPARATE,
        Some(FileType::Mp | FileType::Bp) => page.is_tinted(),
        _ => false,
    }
}

/// The type and the colours that the page gets, and the channels that it is decoded to for them.
fn choose_type(page: &Page, is_masked: bool, level: Level) -> (FileType, Photometric, Channels) {
    let layout = page.layout();
    let has_only_colors = layout.extra_samples.is_empty() && matches!(layout.bits, 8 | 16);
    match layout.photometric {
        _ if page.is_gray() && layout.bits == 1 => (FileType::Bp, Photometric::MIN_IS_WHITE, Channels::Gray),
        _ if page.is_gray() => (FileType::Mp, Photometric::MIN_IS_WHITE, Channels::Gray),
        Photometric::SEPARATED
            if level != Level::P1 && has_only_colors && (layout.samples != 4 || has_spot_inks(page)) =>
        {
            (FileType::Ct, Photometric::SEPARATED, Channels::Native)
        }
        Photometric::CIE_LAB if level == Level::Full && !is_masked && has_only_colors && layout.samples == 3 => {
            (FileType::Ct, Photometric::CIE_LAB, Channels::Native)
        }
        other if other != Photometric::SEPARATED && level == Level::Full => {
            (FileType::Ct, Photometric::RGB, Channels::Rgb)
        }
        _ => (FileType::Ct, Photometric::SEPARATED, Channels::Cmyk),
    }
}

impl PageConversion<'_> {
    pub(super) fn into_it(mut self, level: Level) -> Result<Directory> {
        let (page, options) = (self.page.clone(), self.options);
        if keeps_its_type(&page, level) {
            return self.copy(options);
        }
        let (layout, (kind, photometric, channels)) = (page.layout(), choose_type(&page, self.mask.is_some(), level));
        let compression = options.compression.unwrap_or(match layout.compression {
            _ if level == Level::P1 || layout.compression == Compression::NONE => Compression::NONE,
            _ if kind == FileType::Bp => Compression::GROUP4,
            _ => Compression::DEFLATE,
        });
        let is_deep = layout.bits > 8 && level == Level::Full && compression != Compression::JPEG;
        let format = PixelFormat::new(channels, if is_deep { Depth::U16 } else { Depth::U8 }).upright();
        let format = self.with_management(format);
        let is_same_space = self.warn_of_decoding(format)?;
        let decoded = if page.alpha_sample().is_some() { with_alpha(format) } else { format };
        let pixels = page.pixels(decoded)?;

        // The resolution is replaced later, by the page's exact fractions.
        let mut spec = ImageSpec::new(kind, level, pixels.width(), pixels.height(), 1.0);
        (spec.photometric, spec.compression) = (photometric, compression);
        spec.bits = if is_deep { 16 } else { spec.bits };
        spec.planar = options.planar.unwrap_or(spec.planar);
        if channels == Channels::Native {
            spec.colors = Colors::of(page.directory())?;
        }
        let mut directory = spec.directory()?;
        if let Some(range) = page.directory().get(tags::DOT_RANGE).filter(|_| channels == Channels::Native) {
            directory.set(tags::DOT_RANGE, range.clone());
        }
        self.write_decoded(directory, pixels, is_same_space, |band, stride| {
            if decoded.channels != channels {
                put_on_paper(band, stride, if channels == Channels::Gray { 1 } else { 3 }, format.depth);
            }
            if channels == Channels::Gray {
                to_ink(band, stride, kind == FileType::Bp);
            }
        })
    }
}
