//! Images whose samples are indices into a table of colours.

use super::Description;
use super::model::Space;
use super::run::Run;
use super::separations::{Color, Colors, has_monochrome_colors, is_line_work, to_bytes};
use crate::tags::{self, Photometric};
use crate::{Error, Result};

/// A table of colours.
#[derive(Clone, Debug)]
pub(super) struct Palette {
    pub space: Space,
    /// Each colour's channels from 0 to 1, then its straight alpha if it has one.
    entries: Vec<[f32; 5]>,
    pub has_alpha: bool,
}

impl Palette {
    /// The page's palette, if it is that kind of page.
    pub fn of(description: &Description) -> Result<Option<Self>> {
        if description.photometric != Photometric::PALETTE {
            return Self::of_prepress(description);
        }
        let level = |value: u16| f32::from(value) / 65535.0;
        let colors = color_map(description)?;
        let entries = colors.iter().map(|&[red, green, blue]| [level(red), level(green), level(blue), 0.0, 0.0]);
        Ok(Some(Self { space: Space::Rgb, entries: entries.collect(), has_alpha: false }))
    }

    /// The palette of TIFF/IT's LW or BP. A colour that is transparent in every ink gets an alpha of 0.
    fn of_prepress(description: &Description) -> Result<Option<Self>> {
        let (directory, is_line_work) = (description.directory, is_line_work(description.directory));
        let is_gray = matches!(description.photometric, Photometric::MIN_IS_WHITE | Photometric::MIN_IS_BLACK);
        if !(is_line_work || is_gray && description.sample_types[0].bits == 1 && has_monochrome_colors(directory)) {
            return Ok(None);
        }
        let colors = Colors::shown(directory)?;
        let mut pair = [colors.background.unwrap_or_default(), colors.image_or_black()];
        pair.rotate_left(usize::from(description.photometric == Photometric::MIN_IS_BLACK));
        let table = if is_line_work { &colors.table[..] } else { &pair };
        let entry = |color: &Color| {
            let [cyan, magenta, yellow, black] = color.on_paper(&colors.inks);
            [cyan, magenta, yellow, black, if color.transparent == u16::MAX { 0.0 } else { 1.0 }]
        };
        Ok(Some(Self { space: Space::Cmyk, entries: table.iter().map(entry).collect(), has_alpha: true }))
    }

    /// Fills a run for each channel, and one for alpha if there is any. A number beyond the table gives zeros.
    pub fn look_up(&self, numbers: &[f32], runs: &mut [Run]) {
        let runs = &mut runs[..self.space.channels() + usize::from(self.has_alpha)];
        for (x, &number) in numbers.iter().enumerate() {
            let entry = self.entries.get(number as usize).unwrap_or(&[0.0; 5]);
            runs.iter_mut().zip(entry).for_each(|(run, &value)| run[x] = value);
        }
    }
}

/// The 16-bit red, green and blue of each entry of the ColorMap. A map with no value over 255 is an 8-bit one.
pub(super) fn color_map(description: &Description) -> Result<Vec<[u16; 3]>> {
    let values = description.numbers(tags::COLOR_MAP).filter(|values| values.len() >= 3);
    let values = values.ok_or_else(|| Error::format("a palette image needs ColorMap (320)"))?;
    let eight_bit = values.iter().all(|&value| value < 256.0);

    let (entries, scale) = (values.len() / 3, if eight_bit { 257.0 } else { 1.0 });
    Ok((0..entries).map(|entry| [0, 1, 2].map(|color| (values[color * entries + entry] * scale) as u16)).collect())
}

/// The 8-bit red, green and blue of each colour number of TIFF/IT line work, printed on white paper.
pub(super) fn line_work_on_paper(description: &Description) -> Result<Vec<[u8; 3]>> {
    let Colors { inks, table, .. } = Colors::shown(description.directory)?;
    let light = |number: usize| {
        let [cyan, magenta, yellow, black] = to_bytes(table.get(number).unwrap_or(&Color::CLEAR).on_paper(&inks));
        [cyan, magenta, yellow].map(|ink| (u32::from(!ink) * u32::from(!black) / 255) as u8)
    };
    Ok((0..256).map(light).collect())
}
