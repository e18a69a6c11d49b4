//! The one list of compression schemes.

use super::Scheme;
use crate::container::Directory;
use crate::tags::{self, Compression};

static FAMILIES: &[&[Scheme]] = &[
    // TIFF 6.0
    super::stored::SCHEMES,
    super::lzw::SCHEMES,
    super::packbits::SCHEMES,
    super::ccitt::SCHEMES,
    super::old_jpeg::SCHEMES,
    // Technical notes
    super::jpeg::SCHEMES,
    super::deflate::SCHEMES,
    // TIFF/IT
    super::it::SCHEMES,
    // Registered later
    super::next::SCHEMES,
    super::thunderscan::SCHEMES,
    super::jbig::SCHEMES,
    super::lzma::SCHEMES,
    super::zstd::SCHEMES,
    super::lerc::SCHEMES,
    super::pixarlog::SCHEMES,
    super::sgilog::SCHEMES,
    super::webp::SCHEMES,
    super::jpeg2000::SCHEMES,
    super::jpegxl::SCHEMES,
    super::png::SCHEMES,
    super::jbig2::SCHEMES,
];

/// Stands for every value that is not listed. It has no codec and no peculiarity.
static UNKNOWN: Scheme = Scheme::new(Compression(0), "unknown");

impl Scheme {
    /// Every known scheme, whether or not it is in this build.
    pub fn all() -> impl Iterator<Item = &'static Self> + Clone {
        FAMILIES.iter().copied().flatten()
    }

    /// The scheme with this value of the Compression tag, if it is known.
    pub fn of(compression: Compression) -> Option<&'static Self> {
        Self::all().find(|scheme| scheme.compression == compression)
    }

    /// The scheme with this [name](Self::name). Deflate is also found as `zip`, which many programs call it.
    pub fn named(name: &str) -> Option<&'static Self> {
        let name = if name == "zip" { "deflate" } else { name };
        Self::all().find(|scheme| scheme.name == name)
    }

    /// The facts to go by for any value of the tag, even an unknown one.
    pub(crate) fn or_unknown(compression: Compression) -> &'static Self {
        Self::of(compression).unwrap_or(&UNKNOWN)
    }

    /// The facts to go by for the image of a directory.
    pub(crate) fn of_directory(directory: &Directory) -> &'static Self {
        Self::or_unknown(directory.integer(tags::COMPRESSION).map_or(Compression::NONE, Compression))
    }
}

/// The scheme, if its codec is in this build.
pub(crate) fn find(compression: Compression) -> Option<&'static Scheme> {
    Scheme::of(compression).filter(|scheme| scheme.can_read())
}
