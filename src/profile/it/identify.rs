//! The types and levels of TIFF/IT file (ISO 12639 clause 2).

use std::fmt::{self, Display};

use crate::profile::check::{Profile, it_level};
use crate::tags::{self, Compression, Photometric};
use crate::{Directory, Reader, Result};

/// The bit of NewSubfileType that marks a final page.
pub(super) const FINAL_PAGE: u32 = 8;

/// What a TIFF/IT file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FileType {
    /// A colour continuous-tone picture.
    Ct,
    /// Colour line work: runs of numbers in a colour table.
    Lw,
    /// High-resolution continuous tone: runs of whole pixels.
    Hc,
    /// A monochrome continuous-tone picture.
    Mp,
    /// A binary picture.
    Bp,
    /// Binary line work.
    Bl,
    /// Screened data: one bitmap for each ink.
    Sd,
    /// A final page, which places other files.
    Fp,
}

impl FileType {
    /// The type that a directory's tags indicate, even if it breaks that type's rules. A plain CMYK image is a CT.
    pub fn of(directory: &Directory) -> Option<Self> {
        use Photometric as P;
        let flags = directory.integer::<u32>(tags::NEW_SUBFILE_TYPE).unwrap_or(0);
        // DNG has given the same bit to depth maps.
        if flags & FINAL_PAGE != 0 && !directory.contains(tags::DNG_VERSION) {
            return Some(Self::Fp);
        }
        let is_bilevel = directory.integer(tags::BITS_PER_SAMPLE).unwrap_or(1) == 1;
        let photometric = directory.integer(tags::PHOTOMETRIC_INTERPRETATION).map(P);
        match (directory.integer(tags::COMPRESSION).map(Compression), photometric, is_bilevel) {
            (Some(Compression::IT_LINE_WORK), ..) => Some(Self::Lw),
            (Some(Compression::IT_HIGH_RESOLUTION), ..) => Some(Self::Hc),
            (Some(Compression::IT_BINARY_LINE_WORK), ..) => Some(Self::Bl),
            (_, Some(P::SEPARATED), true) => Some(Self::Sd),
            (_, Some(P::MIN_IS_WHITE | P::MIN_IS_BLACK), true) => Some(Self::Bp),
            (_, Some(P::MIN_IS_WHITE | P::MIN_IS_BLACK), false) => Some(Self::Mp),
            (_, Some(P::RGB | P::SEPARATED | P::YCBCR | P::CIE_LAB), false) => Some(Self::Ct),
            _ => None,
        }
    }

    pub(super) fn has_runs(directory: &Directory) -> bool {
        matches!(Self::of(directory), Some(Self::Lw | Self::Hc | Self::Bl))
    }
}

/// The standard's two letters.
impl Display for FileType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_uppercase())
    }
}

/// How much of the standard a file uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Level {
    /// All of it.
    Full,
    /// Profile 1: process inks, 8 bits, no compression but runs.
    P1,
    /// Profile 2: adds spot inks, SD, JPEG, Flate and Group 4.
    P2,
}

impl Level {
    /// The checker's rules for it.
    pub fn profile(self) -> Profile {
        match self {
            Self::Full => Profile::It,
            Self::P1 => Profile::ItP1,
            Self::P2 => Profile::ItP2,
        }
    }
}

/// A file's type, and the strictest level that its tags meet. `None` if they meet none; [`FileType::of`] is lenient.
pub fn identify(file: &Reader) -> Result<Option<(FileType, Level)>> {
    let Some(profile) = it_level(file)? else { return Ok(None) };
    let level = [Level::P1, Level::P2, Level::Full].into_iter().find(|level| level.profile() == profile);
    Ok(FileType::of(file.page(0)?.directory()).zip(level))
}
