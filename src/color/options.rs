//! The choices of colour management.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use super::icc::{DeviceSpace, Profile};
use crate::limits::Budget;
use crate::{Error, Page, Result, tags};

/// Which of an ICC profile's mappings of colours to use. A profile that lacks it gives the perceptual one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Intent {
    /// Squeezes all colours into the gamut, as suits photographs.
    #[default]
    Perceptual,
    /// Keeps the colours within the gamut, relative to the paper's white, and clips the others.
    RelativeColorimetric,
    /// Keeps colours vivid.
    Saturation,
    /// Like the relative one, but the paper's own colour shows.
    AbsoluteColorimetric,
}

impl FromStr for Intent {
    type Err = Error;

    /// Takes the first word of the name, or the whole name, or the ICC's number for it.
    fn from_str(text: &str) -> Result<Self> {
        let name: String = text.to_lowercase().chars().filter(|letter| letter.is_alphanumeric()).collect();
        match name.trim_end_matches("colorimetric").trim_end_matches("colourimetric") {
            "perceptual" | "0" => Ok(Self::Perceptual),
            "relative" | "1" => Ok(Self::RelativeColorimetric),
            "saturation" | "2" => Ok(Self::Saturation),
            "absolute" | "3" => Ok(Self::AbsoluteColorimetric),
            _ => Err(Error::usage(format!("the intent {text:?} is not perceptual, relative, saturation or absolute"))),
        }
    }
}

/// The ICC profile of a printing condition. It is cheap to clone.
#[derive(Clone, PartialEq, Eq)]
pub struct CmykProfile(Arc<[u8]>);

impl CmykProfile {
    /// No press profile comes near this size, so a larger file is something else.
    const MOST_BYTES: u64 = 256 << 20;

    /// Takes the bytes of a profile. It fails if they are damaged, or are for other colours than CMYK.
    pub fn new(bytes: &[u8]) -> Result<Self> {
        let check = |profile: Profile| match profile.space {
            DeviceSpace::Cmyk => profile.decoding(Intent::Perceptual).map(drop),
            other => Err(format!("it is for {other}")),
        };
        Profile::new(bytes, &Budget::default()).and_then(check).map_err(Self::unusable)?;
        Ok(Self(bytes.into()))
    }

    /// Reads a profile from a file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let read = || {
            let mut bytes = Vec::new();
            File::open(&path)?.take(Self::MOST_BYTES).read_to_end(&mut bytes)?;
            Self::new(&bytes)
        };
        read().map_err(|error| error.at(path.as_ref().display()))
    }

    /// The profile in a page's ICCProfile tag, if it is a usable one for CMYK.
    pub fn of_page(page: &Page) -> Option<Self> {
        Self::new(page.directory().get(tags::ICC_PROFILE)?.as_bytes()).ok()
    }

    /// The profile as a file or an ICCProfile tag holds it.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    /// Whether it also leads from colours to inks. A profile that is made for embedding may not.
    pub(crate) fn can_separate(&self) -> bool {
        Profile::new(&self.0, &Budget::default()).is_ok_and(|profile| profile.encoding(Intent::Perceptual).is_ok())
    }

    pub(super) fn unusable(cause: String) -> Error {
        Error::usage(format!("the CMYK profile cannot be used: {cause}"))
    }
}

impl std::fmt::Debug for CmykProfile {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "CmykProfile({} bytes)", self.0.len())
    }
}

/// How colours go through ICC profiles.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ColorManagement {
    /// The rendering intent.
    pub intent: Intent,
    /// Whether the darkest neutral of the source becomes that of the target. The absolute intent ignores this.
    pub black_point_compensation: bool,
    /// The printing condition. Colours that are decoded to CMYK are separated for it, except that gray stays black ink
    /// alone. A CMYK page without a profile of its own is taken to be for it.
    pub cmyk_profile: Option<CmykProfile>,
}
