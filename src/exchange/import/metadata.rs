//! What PNG and JPEG files have in common beside their pixels.

use crate::io::Memory;
use crate::tags::{self, Family, FieldType, ResolutionUnit};
use crate::{Directory, ErrorKind, OpenOptions, Rational, Reader, Result, Value, Warnings, Writer};

/// Exif's tags that describe the original's coding. Decoders of PNG and JPEG ignore them, but those of TIFF would not.
const IGNORED_IN_EXIF: [u16; 5] = [
    tags::YCBCR_COEFFICIENTS,
    tags::REFERENCE_BLACK_WHITE,
    tags::YCBCR_POSITIONING,
    tags::NEW_SUBFILE_TYPE,
    tags::SUB_IFDS,
];

/// Exif data, which is a TIFF file without pixels.
pub(super) struct Exif(pub Reader);

/// Damaged Exif data is no reason to refuse the picture.
fn tolerating<T>(outcome: Result<T>, warnings: &mut Warnings) -> Result<Option<T>> {
    match outcome {
        Err(error) if matches!(error.kind(), ErrorKind::Format | ErrorKind::Unsupported) => {
            warnings.warn("unreadable-child", format_args!("the Exif data is unreadable and left out: {error}"));
            Ok(None)
        }
        outcome => outcome.map(Some),
    }
}

impl Exif {
    pub fn open(bytes: &[u8], options: &OpenOptions, warnings: &mut Warnings) -> Result<Option<Self>> {
        tolerating(Reader::new(Memory::from(bytes.to_vec()), options).map(Self), warnings)
    }

    /// The tags of the first directory, with its children, for a page of `writer`. The second holds only a thumbnail.
    pub fn copy_to(&self, writer: &Writer, warnings: &mut Warnings) -> Result<Directory> {
        let mut copy = || {
            let Some(offset) = self.0.directory_offset(0)? else { return Ok(Directory::new()) };
            let stored = self.0.stored_directory(offset)?;
            let mut fields = self.0.container().read_fields(&stored, Family::Image, &[], warnings)?;
            for entry in stored.entries.iter().filter(|entry| tags::describes_storage(entry.tag)) {
                fields.remove(entry.tag);
            }
            IGNORED_IN_EXIF.into_iter().for_each(|tag| _ = fields.remove(tag));
            writer.copy_fields(&self.0, &stored, fields, warnings)
        };
        Ok(tolerating(copy(), warnings)?.unwrap_or_default())
    }
}

pub(super) fn set_resolution(directory: &mut Directory, (across, down): (Rational, Rational), unit: ResolutionUnit) {
    directory.set(tags::X_RESOLUTION, across).set(tags::Y_RESOLUTION, down).set(tags::RESOLUTION_UNIT, unit);
}

pub(super) fn set_xmp(directory: &mut Directory, packet: &[u8]) {
    directory.set(tags::XMP, Value::from_bytes(FieldType::Byte, packet));
}
