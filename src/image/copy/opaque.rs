//! Values whose bytes depend on the file that they are in, although their type does not say so.

use crate::container::{Container, Directory, Format};
use crate::sample::swap_bytes;
use crate::tags::{self, Family, FieldType, exif};
use crate::{Result, Warnings};

/// Puts a value into the other byte order, or leaves it alone and gives `None` if it has another form.
type Turn = fn(&mut [u8], Format) -> Option<()>;

/// Columns and rows, a name for each column, then a fraction for each cell.
fn turn_table(bytes: &mut [u8], format: Format) -> Option<()> {
    let cells = format.read(bytes.get(..2)?) * format.read(bytes.get(2..4)?);
    let start = bytes.len().checked_sub(usize::try_from(cells * 8).ok()?).filter(|&start| start >= 4)?;
    swap_bytes(&mut bytes[start..], 4);
    turn_size(bytes, format)
}

/// Columns and rows, then bytes.
fn turn_size(bytes: &mut [u8], _: Format) -> Option<()> {
    bytes.get_mut(..4).map(|size| swap_bytes(size, 2))
}

/// Eight bytes that name an encoding, then the text.
fn turn_comment(bytes: &mut [u8], _: Format) -> Option<()> {
    let (code, text) = bytes.split_at_mut_checked(8)?;
    let even = text.len() / 2 * 2;
    (code == b"UNICODE\0").then(|| swap_bytes(&mut text[..even], 2))
}

const TURNS: [(Family, u16, Turn); 7] = [
    (Family::Image, tags::OECF, turn_table),
    (Family::Image, tags::SPATIAL_FREQUENCY_RESPONSE, turn_table),
    (Family::Image, tags::NOISE, turn_table),
    (Family::Exif, exif::OECF, turn_table),
    (Family::Exif, exif::SPATIAL_FREQUENCY_RESPONSE, turn_table),
    (Family::Exif, exif::CFA_PATTERN, turn_size),
    (Family::Exif, exif::USER_COMMENT, turn_comment),
];

/// Fits the values of a directory from the file `source` to another file.
pub(crate) fn adapt(
    directory: &mut Directory,
    family: Family,
    source: &Container,
    is_reordered: bool,
    warnings: &mut Warnings,
) -> Result<()> {
    if family == Family::Exif && directory.contains(exif::MAKER_NOTE) {
        warnings
            .warn("maker-note-moved", "MakerNote is copied byte for byte; any file offsets inside it are now wrong");
    }
    if family == Family::Image {
        // The new file has no holes.
        directory.remove(tags::FREE_OFFSETS);
        directory.remove(tags::FREE_BYTE_COUNTS);
        // Nothing gives the lengths of these.
        if directory.remove(tags::EXTRA_CAMERA_PROFILES).is_some() {
            warnings.warn("not-copied", "the profiles that ExtraCameraProfiles points to are left out");
        }
    }
    if !is_reordered {
        return Ok(());
    }
    for (_, tag, turn) in TURNS.into_iter().filter(|(owner, ..)| *owner == family) {
        if let Some(value) = directory.get(tag).filter(|value| value.field_type() == FieldType::Undefined) {
            let turned = value.edited(FieldType::Undefined, &source.budget, |bytes| _ = turn(bytes, source.format))?;
            directory.set(tag, turned);
        }
    }
    // IPTC is a string of bytes even where it is labelled LONG, so this undoes the swap that writing will make.
    if let Some(words) = directory.get(tags::IPTC).filter(|value| value.field_type() == FieldType::Long) {
        directory.set(tags::IPTC, words.edited(FieldType::Long, &source.budget, |bytes| swap_bytes(bytes, 4))?);
    }
    if directory.contains(tags::IMAGE_SOURCE_DATA) {
        warnings.warn("layers-not-reordered", "Photoshop's layers keep the old byte order, so it may not read them");
    }
    Ok(())
}
