//! An image's size, and its strips or tiles (TIFF 6.0 sections 3, 8 and 15).

use super::{always, images};
use crate::Extent;
use crate::image::Extents;
use crate::profile::check::rule::{Test::*, *};
use crate::profile::check::subject::Subject;
use crate::tags::*;

const FIELDS: &str = "TIFF 6.0 section 8";
const CCITT: &str = "TIFF 6.0 section 11";
const TILES: &str = "TIFF 6.0 section 15";

rules! {
    Error "image-tags", ALL, FIELDS, "An image has a width, a length and a PhotometricInterpretation",
        images => Present(&[IMAGE_WIDTH, IMAGE_LENGTH, PHOTOMETRIC_INTERPRETATION]);
    Error "image-geometry", ALL, FIELDS, "The sizes of an image, its samples and its segments are possible",
        |s| s.is_image && s.stored.has_image() => Custom(geometry);
    Error "strip-tags", ALL, FIELDS, "Strips have offsets and byte counts",
        |s| s.is_image && !s.is_tiled() => Present(&[STRIP_OFFSETS, STRIP_BYTE_COUNTS]);
    Error "tile-tags", ALL, TILES, "Tiles have a width, a length, offsets and byte counts",
        tiled => Present(&[TILE_WIDTH, TILE_LENGTH, TILE_OFFSETS, TILE_BYTE_COUNTS]);
    Error "tiles-without-strips", ALL, TILES, "A tiled image has no tags of strips",
        tiled => Absent(&[STRIP_OFFSETS, ROWS_PER_STRIP, STRIP_BYTE_COUNTS]);
    Error "strips-without-tiles", ALL, TILES, "An image in strips has no tags of tiles",
        |s| s.is_image && !s.is_tiled() => Absent(&[TILE_OFFSETS, TILE_BYTE_COUNTS]);
    Warning "strips-or-tiles", TIFF6, TILES, "A file has only strips or only tiles, though TIFF/EP mixes them",
        |s| s.index > Some(0) && s.is_tiled() != s.starts_tiled
        => Custom(|s| Some(format!("it has {}s, unlike the first image", s.segment_word())));
    Error "tile-size", ALL, TILES, "A tile's width and length are multiples of 16", tiled => Custom(tile_size);
    Error "segment-count", ALL, FIELDS, "There is one offset and one byte count for each segment",
        with_data => Custom(segment_count);
    Error "segment-stored", ALL, "TIFF 6.0 section 7", "No segment has an offset or a byte count of 0",
        with_data => Custom(|s| segments(s, |_, extent| extent.is_absent().then(|| "has an offset or a byte count of 0".into())));
    Error "segment-in-file", ALL, "TIFF 6.0 section 7", "Segments lie inside the file, after the header",
        with_data => Custom(outside);
    Error "segment-size", ALL, FIELDS, "An uncompressed segment holds all its rows",
        |s| with_data(s) && s.uses(Compression::NONE) => Custom(too_short);
    Error "data-decodes", ALL, FIELDS, "A compressed segment decodes to all its rows",
        always => Noticed(Fault::DamagedData);
    Error "packbits-rows", ALL, "TIFF 6.0 section 9", "PackBits packs each row on its own",
        always => Noticed(Fault::PackBitsRows);
    Error "ccitt-end-of-line", ALL, "TIFF 6.0 sections 10 and 11", "Group 3 rows have EOL codes, and no others do",
        always => Noticed(Fault::FaxEndOfLine);
    Error "ccitt-first-row", ALL, CCITT, "The first row of a Group 3 segment is coded in 1-D",
        always => Noticed(Fault::FaxFirstRow);
    Error "ccitt-uncompressed-mode", ALL, CCITT, "T4Options or T6Options announces any use of uncompressed mode",
        always => Noticed(Fault::FaxUncompressed);
    Warning "ccitt-end-of-block", ALL, CCITT, "A Group 4 segment ends with EOFB", always => Noticed(Fault::FaxEndOfBlock);
    Error "lzw-codes", ALL, "TIFF 6.0 section 13",
        "LZW runs from a Clear code to an end code, highest bit first, with codes that widen and clear on time",
        always => Noticed(Fault::LzwCodes);
    Warning "data-regular", ALL, FIELDS, "A compressed segment decodes without a repair",
        always => Noticed(Fault::IrregularData);
    Warning "data-checked", ALL, FIELDS, "The checker can decode the data", always => Noticed(Fault::UncheckedData);
}

fn tiled(subject: &Subject) -> bool {
    subject.is_image && subject.is_tiled()
}

pub(super) fn with_data(subject: &Subject) -> bool {
    subject.is_image && !subject.is_component
}

fn geometry(subject: &Subject) -> Complaint {
    match &subject.layout {
        Ok(layout) => (layout.height == 0).then(|| format!("{} is 0", subject.label(IMAGE_LENGTH))),
        Err(error) => Some(error.to_string()),
    }
}

fn tile_size(subject: &Subject) -> Complaint {
    gather([TILE_WIDTH, TILE_LENGTH].into_iter().filter_map(|tag| {
        let size = subject.number(tag).filter(|size| size % 16 != 0)?;
        Some(format!("{} is {size}, which is no multiple of 16", subject.label(tag)))
    }))
}

fn segment_count(subject: &Subject) -> Complaint {
    let wanted = subject.layout.as_ref().ok()?.segment_count();
    gather(Extents::tags(subject.is_tiled()).into_iter().filter_map(|tag| {
        let count = subject.count(tag).filter(|&count| count != wanted.into())?;
        Some(format!("{} has a count of {count}, not {wanted}", subject.label(tag)))
    }))
}

/// Names the first segment in which `fault` finds something, and counts the others.
pub(super) fn segments(subject: &Subject, fault: impl Fn(u32, Extent) -> Complaint) -> Complaint {
    let mut faulty = subject.segments().filter_map(|(index, extent)| Some((index, fault(index, extent)?)));
    let ((index, complaint), word) = (faulty.next()?, subject.segment_word());
    Some(match faulty.count() {
        0 => format!("{word} {index} {complaint}"),
        more => format!("{word} {index} {complaint} (one of {} such {word}s)", more + 1),
    })
}

fn outside(subject: &Subject) -> Complaint {
    segments(subject, |_, extent| match extent.offset {
        _ if extent.is_absent() => None,
        ..8 => Some("starts in the header".into()),
        _ => (extent.end() > subject.file_size)
            .then(|| format!("ends at offset {}, but the file at {}", extent.end(), subject.file_size)),
    })
}

fn too_short(subject: &Subject) -> Complaint {
    let layout = subject.layout.as_ref().ok()?;
    segments(subject, |index, extent| {
        let needed = (index < layout.segment_count()).then(|| layout.segment_bytes(index) as u64)?;
        (!extent.is_absent() && extent.length < needed).then(|| format!("has {} of {needed} bytes", extent.length))
    })
}
