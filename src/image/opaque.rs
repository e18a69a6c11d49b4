//! Values whose bytes depend on the file that they are in, although their type does not say so.

use super::maker_note;
use super::stack::{IMAGEJ_METADATA, IMAGEJ_METADATA_SIZES};
use crate::container::{Container, Directory, Format};
use crate::sample::swap_bytes;
use crate::tags::{self, Family, FieldType, exif};
use crate::{Result, Warnings};

/// Puts a value into the other byte order, or leaves it alone and gives `None` if it has another form.
type Swap = fn(&mut [u8], Format) -> Option<()>;

/// Swaps a table of Exif: columns and rows, a name for each column, then a fraction for each cell.
fn swap_table(bytes: &mut [u8], format: Format) -> Option<()> {
    let cells = format.read(bytes.get(..2)?) * format.read(bytes.get(2..4)?);
    let start = bytes.len().checked_sub(usize::try_from(cells * 8).ok()?).filter(|&start| start >= 4)?;
    swap_bytes(&mut bytes[start..], 4);
    swap_size(bytes, format)
}

/// Swaps the columns and rows that a value starts with.
fn swap_size(bytes: &mut [u8], _: Format) -> Option<()> {
    bytes.get_mut(..4).map(|size| swap_bytes(size, 2))
}

/// Swaps a comment, which is eight bytes that name an encoding and then the text.
fn swap_comment(bytes: &mut [u8], _: Format) -> Option<()> {
    let (code, text) = bytes.split_at_mut_checked(8)?;
    let even = text.len() / 2 * 2;
    (code == b"UNICODE\0").then(|| swap_bytes(&mut text[..even], 2))
}

const SWAPS: [(Family, u16, Swap); 7] = [
    (Family::Image, tags::OECF, swap_table),
    (Family::Image, tags::SPATIAL_FREQUENCY_RESPONSE, swap_table),
    (Family::Image, tags::NOISE, swap_table),
    (Family::Exif, exif::OECF, swap_table),
    (Family::Exif, exif::SPATIAL_FREQUENCY_RESPONSE, swap_table),
    (Family::Exif, exif::CFA_PATTERN, swap_size),
    (Family::Exif, exif::USER_COMMENT, swap_comment),
];

/// The tags whose bytes are known to be structures in the file's byte order: Zeiss's, and FluoView's header.
const VENDOR_STRUCTURES: [u16; 2] = [34412, 34361];

/// The size of the numbers in each part of ImageJ's metadata. The first part is a header: a signature, then the type
/// and the number of the parts that follow.
fn imagej_word_sizes(bytes: &[u8], sizes: &[usize], format: Format) -> Option<Vec<usize>> {
    let name = |word: &[u8]| (format.read(word) as u32).to_be_bytes();
    let (signature, types) = bytes.get(..*sizes.first()?)?.split_at_checked(4)?;
    let total = sizes.iter().try_fold(0usize, |sum, &size| sum.checked_add(size))?;
    if &name(signature) != b"IJIJ" || total > bytes.len() {
        return None;
    }
    let parts = types.chunks_exact(8).flat_map(|pair| {
        let word_size = match &name(&pair[..4]) {
            b"info" | b"labl" | b"prop" => 2,
            b"rang" => 8,
            _ => 1,
        };
        std::iter::repeat_n(word_size, format.read(&pair[4..]) as usize)
    });
    Some([4].into_iter().chain(parts).take(sizes.len()).collect())
}

/// Swaps ImageJ's labels, display ranges and the like. Says whether they had the expected form.
fn swap_imagej(directory: &mut Directory, source: &Container) -> Result<bool> {
    let Some(value) = directory.get(IMAGEJ_METADATA) else { return Ok(true) };
    let sizes = directory.get(IMAGEJ_METADATA_SIZES).and_then(|sizes| sizes.integers()).unwrap_or_default();
    let word_sizes = imagej_word_sizes(value.as_bytes(), &sizes, source.format);
    let Some(word_sizes) = word_sizes.filter(|_| value.field_type().size() == 1) else { return Ok(false) };
    let swapped = value.edited(value.field_type(), &source.budget, |mut rest| {
        for (&size, word_size) in sizes.iter().zip(word_sizes) {
            let part = rest.split_off_mut(..size).unwrap_or_default();
            swap_bytes(&mut part[..size - size % word_size], word_size);
        }
    })?;
    directory.set(IMAGEJ_METADATA, swapped);
    Ok(true)
}

/// Gives the warning `loss` for a maker note that is not `is_safe`, and a milder one for a note of an unknown form.
fn check_maker_note(
    directory: &Directory,
    is_safe: fn(&[u8]) -> Option<bool>,
    loss: &'static str,
    message: &str,
    warnings: &mut Warnings,
) {
    match directory.get(exif::MAKER_NOTE).map(|note| is_safe(note.as_bytes())) {
        Some(Some(false)) => warnings.warn_about(loss, exif::MAKER_NOTE, message),
        Some(None) => warnings.warn("maker-note-moved", message),
        Some(Some(true)) | None => {}
    }
}

/// Removes the fields of an image that would point to data that the new file lacks.
pub(crate) fn remove_offsets(directory: &mut Directory, has_camera_profiles: bool, warnings: &mut Warnings) {
    // The new file has no holes.
    directory.remove(tags::FREE_OFFSETS);
    directory.remove(tags::FREE_BYTE_COUNTS);
    if !has_camera_profiles && directory.remove(tags::EXTRA_CAMERA_PROFILES).is_some() {
        warnings.warn("not-copied", "the profiles that ExtraCameraProfiles points to are left out");
    }
}

/// Puts the values of a directory from the file `source` into the other byte order, or warns that it cannot.
pub(crate) fn reorder(
    directory: &mut Directory,
    family: Family,
    source: &Container,
    warnings: &mut Warnings,
) -> Result<()> {
    for (_, tag, swap) in SWAPS.into_iter().filter(|(owner, ..)| *owner == family) {
        if let Some(value) = directory.get(tag).filter(|value| value.field_type() == FieldType::Undefined) {
            let swapped = value.edited(FieldType::Undefined, &source.budget, |bytes| _ = swap(bytes, source.format))?;
            directory.set(tag, swapped);
        }
    }
    // IPTC is a string of bytes even where it is labelled LONG, so this undoes the swap that writing will make.
    if let Some(words) = directory.get(tags::IPTC).filter(|value| value.field_type() == FieldType::Long) {
        directory.set(tags::IPTC, words.edited(FieldType::Long, &source.budget, |bytes| swap_bytes(bytes, 4))?);
    }
    if directory.contains(tags::IMAGE_SOURCE_DATA) {
        warnings.warn("layers-not-reordered", "Photoshop's layers keep the old byte order, so it may not read them");
    }
    let message = "MakerNote keeps the old byte order, so some programs may not read it";
    check_maker_note(directory, maker_note::states_byte_order, "block-not-reordered", message, warnings);
    let is_imagej_swapped = swap_imagej(directory, source)?;
    for (tag, value) in directory.iter().filter(|&(tag, _)| tags::find(family, tag).is_none()) {
        if VENDOR_STRUCTURES.contains(&tag) || tag == IMAGEJ_METADATA && !is_imagej_swapped {
            warnings.warn_about("block-not-reordered", tag, format_args!("tag {tag} keeps the old byte order"));
        } else if value.field_type() == FieldType::Undefined && tag != IMAGEJ_METADATA {
            let message = format_args!("tag {tag} is copied byte for byte; any numbers in it keep the old byte order");
            warnings.warn_about("bytes-not-reordered", tag, message);
        }
    }
    Ok(())
}

/// Fits the values of a directory from the file `source` to another file, where they will have other offsets.
pub(crate) fn adapt(
    directory: &mut Directory,
    family: Family,
    source: &Container,
    is_reordered: bool,
    warnings: &mut Warnings,
) -> Result<()> {
    let message = "MakerNote is copied byte for byte; any file offsets inside it are now wrong";
    check_maker_note(directory, maker_note::is_self_contained, "stale-offsets", message, warnings);
    if family == Family::Image {
        remove_offsets(directory, false, warnings);
    }
    if is_reordered { reorder(directory, family, source, warnings) } else { Ok(()) }
}
