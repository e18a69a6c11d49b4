//! The application segments of a JPEG file. Each starts with a signature.

use crate::codec::jpeg::markers::{self, APP0, Marker};

/// The most bytes that a marker's parameters can have.
const LONGEST_PAYLOAD: usize = 65533;

#[derive(Clone, Copy)]
pub(super) struct Application {
    code: u8,
    signature: &'static [u8],
}

pub(super) const JFIF: Application = Application { code: APP0, signature: b"JFIF\0" };
pub(super) const JFIF_THUMBNAIL: Application = Application { code: APP0, signature: b"JFXX\0" };
pub(super) const EXIF: Application = Application { code: APP0 + 1, signature: b"Exif\0\0" };
pub(super) const XMP: Application = Application { code: APP0 + 1, signature: b"http://ns.adobe.com/xap/1.0/\0" };
pub(super) const ICC: Application = Application { code: APP0 + 2, signature: b"ICC_PROFILE\0" };
/// The index of further pictures, which follow the first one's end.
pub(super) const MULTI_PICTURE: Application = Application { code: APP0 + 2, signature: b"MPF\0" };
pub(super) const PHOTOSHOP: Application = Application { code: APP0 + 13, signature: b"Photoshop 3.0\0" };
pub(super) const ADOBE: Application = Application { code: APP0 + 14, signature: b"Adobe" };

impl Application {
    /// What follows the signature, if `marker` is of this kind.
    pub fn content<'a>(self, marker: &Marker<'a>) -> Option<&'a [u8]> {
        marker.payload.strip_prefix(self.signature).filter(|_| marker.code == self.code)
    }

    /// The most content that one segment holds.
    pub fn capacity(self) -> usize {
        LONGEST_PAYLOAD - self.signature.len()
    }

    pub fn write(self, parts: &[&[u8]], out: &mut Vec<u8>) {
        markers::write(out, self.code, |out| {
            out.extend(self.signature);
            parts.iter().for_each(|part| out.extend(*part));
        });
    }
}

/// Appends Adobe's segment of version 100, which says that the components are not transformed.
pub(super) fn write_untransformed(out: &mut Vec<u8>) {
    ADOBE.write(&[&[0, 100, 0, 0, 0, 0, 0]], out);
}
