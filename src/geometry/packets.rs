//! Updates the metadata that other programs keep inside one tag: XMP, OME-XML, GDAL's statistics and Photoshop's resources.

use std::ops::Range;

use super::{Mapping, swapped_if};
use crate::container::{Directory, Number, Value};
use crate::tags;

/// Photoshop's resolution and its two kinds of thumbnail. Without them, it goes by the image and its tags.
const STALE_RESOURCES: [u16; 3] = [1005, 1033, 1036];
const PATH_RECORD_BYTES: usize = 26;
/// The coordinates of a path are fractions of the image's size, with 24 bits after the point.
const PATH_UNIT: f64 = (1 << 24) as f64;

pub(super) fn follow(directory: &mut Directory, mapping: &Mapping) {
    let (width, height) = mapping.size();
    let mut properties = vec![("tiff:Orientation", "1".to_string())];
    properties.extend(["tiff:ImageWidth", "exif:PixelXDimension"].map(|name| (name, width.to_string())));
    properties.extend(["tiff:ImageLength", "exif:PixelYDimension"].map(|name| (name, height.to_string())));
    for (name, tag) in [("tiff:XResolution", tags::X_RESOLUTION), ("tiff:YResolution", tags::Y_RESOLUTION)] {
        if let Some(fraction @ Number::Fraction(..)) = directory.get(tag).and_then(|value| value.number(0)) {
            properties.push((name, fraction.to_string()));
        }
    }
    edit(directory, tags::XMP, |text| {
        Some(properties.iter().fold(text.to_vec(), |text, (name, new)| replaced(&text, name, new)))
    });
    edit(directory, tags::IMAGE_DESCRIPTION, |text| ome_description(text, mapping));
    edit(directory, tags::PHOTOSHOP, |bytes| photoshop_resources(bytes, mapping));
    if mapping.resamples() || mapping.scaled != mapping.stored {
        edit(directory, tags::GDAL_METADATA, |text| Some(without_statistics(text)));
    }
}

fn edit(directory: &mut Directory, tag: u16, change: impl FnOnce(&[u8]) -> Option<Vec<u8>>) {
    let Some(old) = directory.get(tag).filter(|value| value.field_type().size() == 1) else { return };
    match change(old.as_bytes()).map(|bytes| Value::from_bytes(old.field_type(), &bytes)) {
        Some(new) if new.count() == 0 => _ = directory.remove(tag),
        Some(new) => _ = directory.set(tag, new),
        None => {}
    }
}

fn places<'a>(text: &'a [u8], word: &'a str) -> impl Iterator<Item = usize> {
    (0..text.len()).filter(move |&at| text[at..].starts_with(word.as_bytes()))
}

/// Where the XML attributes and elements called `name` have a number.
fn numbers<'a>(text: &'a [u8], name: &'a str) -> impl Iterator<Item = Range<usize>> {
    let is_whole_name = |&at: &usize| at > 0 && (text[at - 1] == b'<' || text[at - 1].is_ascii_whitespace());
    places(text, name).filter(is_whole_name).filter_map(|at| {
        let end = at + name.len();
        let start = match text[end..] {
            [b'>', b'0'..=b'9', ..] => end + 1,
            [b'=', b'"' | b'\'', b'0'..=b'9', ..] => end + 2,
            _ => return None,
        };
        Some(start..start + text[start..].iter().take_while(|byte| b"0123456789./eE+-".contains(byte)).count())
    })
}

fn replaced(text: &[u8], name: &str, new: &str) -> Vec<u8> {
    let (mut out, mut done) = (Vec::with_capacity(text.len()), 0);
    for number in numbers(text, name) {
        out.extend(text[done..number.start].iter().chain(new.as_bytes()));
        done = number.end;
    }
    out.extend(&text[done..]);
    out
}

/// OME's readers take the size from the description and not from the tags.
fn ome_description(text: &[u8], mapping: &Mapping) -> Option<Vec<u8>> {
    places(text, "<OME ").next()?;
    let only_value = |name| {
        let mut values = numbers(text, name).map(|number| str::from_utf8(&text[number]).ok()?.parse::<f64>().ok());
        values.next().flatten().filter(|&first| values.all(|other| other == Some(first)))
    };
    let size = (only_value("SizeX")?, only_value("SizeY")?);
    (size == (mapping.stored.0.into(), mapping.stored.1.into())).then_some(())?;
    let (width, height) = mapping.size();
    let mut new = replaced(&replaced(text, "SizeX", &width.to_string()), "SizeY", &height.to_string());
    if let Some((across, down)) = only_value("PhysicalSizeX").zip(only_value("PhysicalSizeY")) {
        let [x, y] = mapping.axes(0.0).map(|axis| axis.scale.abs());
        let (across, down) = swapped_if(mapping.turn.transposed, (across * x, down * y));
        new = replaced(&replaced(&new, "PhysicalSizeX", &across.to_string()), "PhysicalSizeY", &down.to_string());
    }
    Some(new)
}

fn without_statistics(text: &[u8]) -> Vec<u8> {
    const END: &str = "</Item>";
    let (mut out, mut done) = (Vec::new(), 0);
    for start in places(text, "<Item name=\"STATISTICS_") {
        if let Some(length) = places(&text[start..], END).next().filter(|_| start >= done) {
            out.extend(text[done..start].trim_ascii_end());
            done = start + length + END.len();
        }
    }
    out.extend(&text[done..]);
    out
}

/// `None` if the resources cannot be parsed, and so stay as they are.
fn photoshop_resources(mut rest: &[u8], mapping: &Mapping) -> Option<Vec<u8>> {
    let mut out = Vec::new();
    while rest.iter().any(|&byte| byte != 0) {
        let &[b'8', b'B', b'I', b'M', high, low, name_length, ..] = rest else { return None };
        let (id, size_at) = (u16::from_be_bytes([high, low]), 6 + (usize::from(name_length) + 1).next_multiple_of(2));
        let size = u32::from_be_bytes(*rest.get(size_at..)?.first_chunk()?) as usize;
        let end = size.checked_add(size_at + 4).filter(|&end| end <= rest.len())?;
        let resource;
        (resource, rest) = rest.split_at(end.next_multiple_of(2).min(rest.len()));
        if !STALE_RESOURCES.contains(&id) {
            let data = out.len() + size_at + 4;
            out.extend(resource);
            if matches!(id, 1025 | 2000..=2997) {
                move_path(&mut out[data..data + size], mapping);
            }
        }
    }
    Some(out)
}

/// Moves the knots of a path, such as the clipping path. Each has three points, with the vertical coordinate first.
fn move_path(records: &mut [u8], mapping: &Mapping) {
    let ((old_width, old_height), (width, height)) = (mapping.stored, mapping.size());
    for knot in records.chunks_exact_mut(PATH_RECORD_BYTES).filter(|record| matches!(record, [0, 1 | 2 | 4 | 5, ..])) {
        for [y, x] in knot[2..].as_chunks_mut::<4>().0.as_chunks_mut().0 {
            let old = |bytes, size: u32| f64::from(i32::from_be_bytes(bytes)) / PATH_UNIT * f64::from(size);
            let new = |place: f64, size: u32| ((place / f64::from(size) * PATH_UNIT).round() as i32).to_be_bytes();
            let place = mapping.new_place((old(*x, old_width), old(*y, old_height)), 0.0);
            (*x, *y) = (new(place.0, width), new(place.1, height));
        }
    }
}
