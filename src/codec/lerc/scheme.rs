//! The description of LERC.

use crate::codec::{CodecOptions, LercWrapper, Loss, Scale, Scheme, Setup, deflate, zstd};
use crate::container::{Directory, Value};
use crate::tags::{self, Compression};

// libtiff hands LERC the samples in the file's byte order, so they are not `native_samples`.
pub(in crate::codec) const SCHEMES: &[Scheme] = &[Scheme {
    #[cfg(feature = "lerc")]
    decoder: Some(super::decoder),
    #[cfg(feature = "lerc")]
    encoder: Some(super::encoder),
    loss: Loss::Rounding,
    is_lossless_with: |options| options.lerc.max_error == 0.0,
    levels,
    tags: &[tags::LERC_PARAMETERS],
    read_tags,
    options_tag,
    records_height: true,
    ..Scheme::new(Compression::LERC, "lerc")
}];

impl LercWrapper {
    /// The wrapper that a second value of LercParameters stands for.
    pub(crate) fn from_code(code: u32) -> Option<Self> {
        [Self::None, Self::Deflate, Self::Zstd].into_iter().find(|wrapper| wrapper.code() == code)
    }

    fn code(self) -> u32 {
        match self {
            Self::None => 0,
            Self::Deflate => 1,
            Self::Zstd => 2,
        }
    }
}

fn levels(options: &CodecOptions) -> Option<Scale> {
    match options.lerc.wrapper {
        LercWrapper::None => None,
        LercWrapper::Deflate => Some(deflate::LEVELS),
        LercWrapper::Zstd => Some(zstd::LEVELS),
    }
}

fn read_tags(directory: &Directory, setup: &mut Setup) {
    let Some(parameters) = directory.get(tags::LERC_PARAMETERS) else { return };
    let options = &mut setup.options.lerc;
    options.version = parameters.integer(0).unwrap_or(options.version);
    options.wrapper = parameters.integer(1).and_then(LercWrapper::from_code).unwrap_or(LercWrapper::None);
}

fn options_tag(options: &CodecOptions) -> Option<(u16, Value)> {
    Some((tags::LERC_PARAMETERS, [options.lerc.version, options.lerc.wrapper.code()].into()))
}
