//! The directory of a new TIFF/IT image.

use super::{Color, Colors, FileType, Ink, Level};
use crate::io::Memory;
use crate::profile::check::{Profile, Severity, check_tags};
use crate::tags::{self, Compression, Photometric, Planar};
use crate::{Directory, Error, Rational, Result, Value, Writer};

/// A TIFF/IT image that is to be written.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ImageSpec {
    /// Any but FP, which [`write_final_page`](super::write_final_page) writes.
    pub file_type: FileType,
    /// The level that it must meet.
    pub level: Level,
    /// Pixels across.
    pub width: u32,
    /// Pixels down.
    pub height: u32,
    /// Pixels an inch, across and down.
    pub resolution: (f64, f64),
    /// The bits of a sample. CT and MP may have 16.
    pub bits: u16,
    /// CT may be RGB, CIE Lab, or YCbCr in JPEG; it then has no inks.
    pub photometric: Photometric,
    /// CT and MP may be JPEG or Deflate; BP and SD Group 4 or Deflate.
    pub compression: Compression,
    /// CT may be interleaved by line or by plane.
    pub planar: Planar,
    /// Uncompressed CT and MP lines are padded to 2 to this power in bytes: 0, 1, 2, 9 or 10.
    pub raster_padding: u16,
    /// The inks, and the colours that the type has. LW needs a table.
    pub colors: Colors,
}

impl ImageSpec {
    /// The plainest image of a type: process inks, 8 bits or 1, and no compression but runs.
    pub fn new(file_type: FileType, level: Level, width: u32, height: u32, pixels_per_inch: f64) -> Self {
        use FileType::*;
        Self {
            file_type,
            level,
            width,
            height,
            resolution: (pixels_per_inch, pixels_per_inch),
            bits: if matches!(file_type, Bp | Bl | Sd) { 1 } else { 8 },
            photometric: if matches!(file_type, Mp | Bp | Bl) {
                Photometric::MIN_IS_WHITE
            } else {
                Photometric::SEPARATED
            },
            compression: match file_type {
                Lw => Compression::IT_LINE_WORK,
                Hc => Compression::IT_HIGH_RESOLUTION,
                Bl => Compression::IT_BINARY_LINE_WORK,
                _ => Compression::NONE,
            },
            planar: if file_type == Sd { Planar::SEPARATE } else { Planar::CHUNKY },
            raster_padding: 0,
            colors: Colors::default(),
        }
    }

    /// The directory to give to [`Writer::image`]. It is an error to ask for what the type or the level forbids.
    pub fn directory(&self) -> Result<Directory> {
        let refuse = |error: Error| error.at(format_args!("a TIFF/IT {} at level {:?}", self.file_type, self.level));
        let directory = self.check_colors().and_then(|()| self.fields()).map_err(refuse)?;
        self.check_rules(&directory).map_err(refuse)?;
        Ok(directory)
    }

    fn is_monochrome(&self) -> bool {
        matches!(self.file_type, FileType::Mp | FileType::Bp | FileType::Bl)
    }

    /// Refuses the colours that no tag could hold, so that none is dropped.
    fn check_colors(&self) -> Result<()> {
        use FileType::*;
        let (kind, Colors { inks, table, image, background, zero_is_transparent }) = (self.file_type, &self.colors);
        let is_badly_named = |ink: &Ink| ink.name.trim().is_empty() || ink.name.contains('\0');
        let has_stray_tint = |color: &Color| color.tints.iter().skip(inks.len()).any(|&tint| tint != 0);
        let is_partly_clear = |color: &Color| {
            ![0, u16::MAX].iter().any(|&all| (color.transparent ^ all) & !Color::unused_bits(inks.len()) == 0)
        };
        let has_inks = self.is_monochrome() || self.photometric == Photometric::SEPARATED;
        let faults = [
            (kind == Fp, "a final page is written from its components"),
            (has_inks && !(1..=Color::MOST_INKS).contains(&inks.len()), "there must be 1 to 16 inks"),
            (inks.iter().any(is_badly_named), "an ink's name is empty or has a NUL in it"),
            (kind == Lw && !(1..=256).contains(&table.len()), "the colour table must have 1 to 256 colours"),
            (kind != Lw && !table.is_empty(), "only LW has a colour table"),
            (image.is_some() && !self.is_monochrome(), "only MP, BP and BL have an image colour"),
            (background.is_some() && !matches!(kind, Bp | Bl), "only BP and BL have a background colour"),
            (*zero_is_transparent && kind != Hc, "only in HC can zero be transparent"),
            (
                table.iter().chain(image).chain(background).any(has_stray_tint),
                "a colour has more tints than there are inks",
            ),
            (image.iter().chain(background).any(is_partly_clear), "its colours are transparent in all inks or in none"),
        ];
        faults.iter().find(|(is_so, _)| *is_so).map_or(Ok(()), |(_, fault)| Err(Error::usage(*fault)))
    }

    /// The directory, without asking whether TIFF/IT allows it.
    pub(crate) fn fields(&self) -> Result<Directory> {
        let is_separated = self.photometric == Photometric::SEPARATED;
        let samples = match self.file_type {
            _ if self.is_monochrome() => 1,
            FileType::Lw => 1,
            _ if is_separated => self.colors.inks.len() as u16,
            _ => 3,
        };
        let is_padded = self.raster_padding != 0 && self.compression == Compression::NONE;
        let compression = if is_padded { Compression::IT_PADDED } else { self.compression };
        let mut directory = Directory::for_image(self.width, self.height, samples, self.bits, self.photometric);
        directory
            .set(tags::NEW_SUBFILE_TYPE, 0u32)
            .set(tags::COMPRESSION, compression.0)
            .set(tags::ORIENTATION, tags::Orientation::TOP_LEFT)
            .set(tags::X_RESOLUTION, resolution(self.resolution.0)?)
            .set(tags::Y_RESOLUTION, resolution(self.resolution.1)?)
            .set(tags::RESOLUTION_UNIT, 2u16)
            .set(tags::PLANAR_CONFIGURATION, self.planar.0);
        if self.raster_padding != 0 || compression == Compression::IT_PADDED {
            directory.set(tags::RASTER_PADDING, self.raster_padding);
        }
        if is_separated || self.is_monochrome() {
            self.set_inks(&mut directory);
            self.set_colors(&mut directory);
        }
        Ok(directory)
    }

    fn set_inks(&self, directory: &mut Directory) {
        let inks = &self.colors.inks;
        let letters: Option<Vec<u8>> = inks.iter().map(|ink| Some(b"CMYK"[ink.process_index()?])).collect();
        let is_screened = self.file_type == FileType::Sd;
        // A lone plane of SD counts as the black of a process set.
        if letters.as_deref().is_some_and(|letters| letters == b"CMYK" || is_screened && letters == b"K") {
            if !self.is_monochrome() {
                directory.set(tags::INK_SET, 1u16).set(tags::NUMBER_OF_INKS, 4u16);
            }
        } else {
            let names: Vec<_> = inks.iter().map(|ink| ink.name.as_str()).collect();
            directory
                .set(tags::INK_SET, if is_screened && letters.is_some() { 1u16 } else { 2 })
                .set(tags::NUMBER_OF_INKS, inks.len() as u16)
                .set(tags::INK_NAMES, Value::ascii(names.join("\0")));
            match letters {
                Some(letters) => directory.set(tags::COLOR_SEQUENCE, Value::ascii(letters)),
                None => directory.set(tags::CMYK_EQUIVALENT, inks.iter().flat_map(|ink| ink.cmyk).collect::<Vec<_>>()),
            };
        }
        // DotRange must lie within a sample's range (TIFF 6.0 section 16), so only 8 bits can have this one.
        if self.bits == 8 && !is_screened {
            directory.set(tags::DOT_RANGE, [0u16, 255]);
        }
    }

    fn set_colors(&self, directory: &mut Directory) {
        let Colors { inks, table, image, background, zero_is_transparent } = &self.colors;
        let unused = Color::unused_bits(inks.len());
        let mut set = |indicator, value, color: &Option<Color>| match color {
            Some(color) if color.transparent | unused == u16::MAX => _ = directory.set(indicator, 2u8),
            Some(color) => _ = directory.set(indicator, 1u8).set(value, &color.tints[..inks.len()]),
            None => {}
        };
        set(tags::IMAGE_COLOR_INDICATOR, tags::IMAGE_COLOR_VALUE, image);
        set(tags::BACKGROUND_COLOR_INDICATOR, tags::BACKGROUND_COLOR_VALUE, background);
        if self.file_type == FileType::Hc {
            directory.set(tags::TRANSPARENCY_INDICATOR, u8::from(*zero_is_transparent));
        } else if self.file_type == FileType::Lw {
            let entry = |(number, color): (u16, &Color)| {
                [number, color.transparent | unused].into_iter().flat_map(u16::to_be_bytes).chain(color.tints)
            };
            directory
                .set(tags::BITS_PER_RUN_LENGTH, 8u16)
                .set(tags::BITS_PER_EXTENDED_RUN_LENGTH, 16u16)
                .set(tags::COLOR_TABLE, (0..).zip(table).flat_map(entry).collect::<Vec<u8>>());
        }
    }

    /// Runs the checker on a file with this directory and no data, since only its tables say what each level allows.
    fn check_rules(&self, directory: &Directory) -> Result<()> {
        if FileType::of(directory) != Some(self.file_type) {
            return Err(Error::usage("its depth, colours or compression are not those of that type"));
        }
        let mut writer = Writer::new(Memory::default(), &Default::default())?;
        writer.add_page(writer.image(directory.clone(), &Default::default())?.finish()?)?;
        let report = check_tags(&writer.reader(), self.level.profile())?;
        // Warnings of the full level refuse a request too. Those of P2 do not: secondary sources doubt that it has
        // spot inks, but the standard says so.
        let counts = |rule: &crate::profile::check::Rule| {
            rule.clause.starts_with("ISO 12639") && (rule.severity == Severity::Error || rule.is_part_of(Profile::It))
        };
        match report.findings.iter().find(|finding| counts(finding.rule)) {
            Some(finding) => Err(Error::usage(format!("{} [{}]", finding.message, finding.rule.id))),
            None => Ok(()),
        }
    }
}

fn resolution(pixels_per_inch: f64) -> Result<Rational> {
    let fraction = Rational::approximate(pixels_per_inch).filter(|fraction| fraction.numerator > 0);
    fraction.ok_or_else(|| Error::usage(format!("a resolution of {pixels_per_inch} is out of range")))
}
