//! Repairs that need nothing but the directory's values.

use crate::container::{Container, Directory, Value};
use crate::sample::swap_bytes;
use crate::tags::{self, ExtraSample, Family, FieldType, Photometric, SampleFormat};
use crate::{ErrorKind, Result, Warnings};

pub(super) fn repair(directory: &mut Directory, container: &Container, warnings: &mut Warnings) -> Result<()> {
    repair_types(directory, Family::Image, container, warnings)?;
    drop_impossible_values(directory, warnings);
    complete_tile_size(directory, warnings);
    translate_obsolete_tags(directory, warnings);
    repair_palette(directory, warnings);

    let samples = directory.integer::<usize>(tags::SAMPLES_PER_PIXEL).unwrap_or(1);
    if let Some(bits) = directory.get(tags::BITS_PER_SAMPLE).filter(|bits| bits.count() < samples) {
        let count = bits.count();
        warnings.warn(
            "short-bits-per-sample",
            format_args!("BitsPerSample has {count} of {samples} values; the first counts for all"),
        );
    }
    if !directory.contains(tags::PHOTOMETRIC_INTERPRETATION) {
        warnings.warn("no-photometric", "PhotometricInterpretation is missing; it is guessed from the other tags");
    }
    Ok(())
}

/// Adds the missing NUL to text, and converts a known tag of the wrong type if that loses nothing.
pub(crate) fn repair_types(
    directory: &mut Directory,
    family: Family,
    container: &Container,
    warnings: &mut Warnings,
) -> Result<()> {
    let mut repaired = Vec::new();
    for (tag, value) in directory.iter() {
        let (kind, label) = (value.field_type(), tags::label(family, tag));
        if kind == FieldType::Ascii && value.as_bytes().last().is_some_and(|&last| last != 0) {
            warnings.warn_about("unended-text", tag, format_args!("the text of {label} does not end in a NUL"));
            let ended = Value::build(kind, value.count() + 1, &container.budget, |bytes| {
                bytes[..value.count()].copy_from_slice(value.as_bytes());
                Ok(())
            });
            repaired.push((tag, ended.map_err(|error| error.at(label))?));
        } else if let Some(info) =
            tags::find(family, tag).filter(|info| !info.types.contains(&kind) || is_wide_packet(tag, kind))
            && let Some(converted) = retype(tag, value, info.types, container).map_err(|error| error.at(label))?
        {
            let right = converted.field_type();
            warnings.warn_about("wrong-type", tag, format_args!("{label} has the type {kind}; it is read as {right}"));
            repaired.push((tag, converted));
        }
    }
    for (tag, value) in repaired {
        directory.set(tag, value);
    }
    Ok(())
}

/// Whether a tag that holds a block of bytes is stored with a wider type.
fn is_wide_packet(tag: u16, kind: FieldType) -> bool {
    kind.size() > 1 && [tags::IPTC, tags::XMP, tags::PHOTOSHOP, tags::ICC_PROFILE].contains(&tag)
}

/// The same values as type `kind`, if that holds them.
fn convert(value: &Value, kind: FieldType, container: &Container) -> Result<Option<Value>> {
    match Value::from_numbers(kind, value.numbers(), &container.budget) {
        Err(error) if error.kind() == ErrorKind::Usage => Ok(None),
        outcome => outcome.map(Some),
    }
}

fn retype(tag: u16, value: &Value, allowed: &[FieldType], container: &Container) -> Result<Option<Value>> {
    let kind = value.field_type();
    if is_wide_packet(tag, kind) {
        return retype_packet(tag, value, container).map(Some);
    }
    // libtiff gives callers an unknown tag in its stored type, so only the tags of TIFF 6.0 are converted.
    let is_same_sort = |right: &FieldType| right.is_real() == kind.is_real();
    if !(tags::NEW_SUBFILE_TYPE..=tags::SAMPLE_FORMAT).contains(&tag) || allowed.iter().any(is_same_sort) {
        return Ok(None);
    }
    let mut numeric = allowed.iter().filter(|&&right| right != FieldType::Ascii);
    numeric.find_map(|&right| convert(value, right, container).transpose()).transpose()
}

/// Photoshop labels its IPTC bytes LONG, without ever swapping them.
fn retype_packet(tag: u16, value: &Value, container: &Container) -> Result<Value> {
    if tag != tags::IPTC
        && let Some(narrowed) = convert(value, FieldType::Undefined, container)?
    {
        return Ok(narrowed);
    }
    let size = if container.format.is_swapped() { value.field_type().size() } else { 1 };
    value.edited(FieldType::Undefined, &container.budget, |bytes| swap_bytes(bytes, size))
}

/// Removes values that no image can have, so that the tag's default applies.
fn drop_impossible_values(directory: &mut Directory, warnings: &mut Warnings) {
    type IsPossible = fn(u32) -> bool;
    const RULES: [(u16, IsPossible); 6] = [
        (tags::ROWS_PER_STRIP, |rows| rows > 0),
        (tags::SAMPLES_PER_PIXEL, |samples| samples > 0),
        (tags::PLANAR_CONFIGURATION, |planar| matches!(planar, 1 | 2 | 32768)),
        (tags::SAMPLE_FORMAT, |format| (1..=6).contains(&format)),
        (tags::TILE_WIDTH, |width| width > 0),
        (tags::TILE_LENGTH, |length| length > 0),
    ];
    for (tag, is_possible) in RULES {
        if let Some(value) = directory.get(tag).filter(|value| !value.integer(0).is_some_and(is_possible)) {
            let label = tags::label(Family::Image, tag);
            warnings.warn_about("impossible-value", tag, format_args!("{label} is {value:?}; it is ignored"));
            directory.remove(tag);
        }
    }
}

/// Supplies a missing TileWidth or TileLength from the size that a strip would have.
fn complete_tile_size(directory: &mut Directory, warnings: &mut Warnings) {
    let (missing, stand_ins) = match [tags::TILE_WIDTH, tags::TILE_LENGTH].map(|tag| directory.contains(tag)) {
        [false, true] => (tags::TILE_WIDTH, [tags::IMAGE_WIDTH; 2]),
        [true, false] => (tags::TILE_LENGTH, [tags::ROWS_PER_STRIP, tags::IMAGE_LENGTH]),
        _ => return,
    };
    if let Some(size) =
        stand_ins.into_iter().find_map(|tag| directory.integer::<u32>(tag).filter(|&size| size != u32::MAX))
    {
        let label = tags::label(Family::Image, missing);
        warnings.warn("half-tile-size", format_args!("{label} is missing; it is taken to be {size}"));
        directory.set(missing, size);
    }
}

fn translate_obsolete_tags(directory: &mut Directory, warnings: &mut Warnings) {
    const COREL_ALPHA: u16 = 999;
    let extra = directory
        .get(tags::EXTRA_SAMPLES)
        .filter(|extra| extra.count() <= u16::MAX.into())
        .and_then(Value::integers::<u16>);
    if let Some(mut extra) = extra.filter(|extra| extra.contains(&COREL_ALPHA)) {
        warnings.warn("corel-alpha", "ExtraSamples has the value 999, which is read as unassociated alpha");
        extra
            .iter_mut()
            .filter(|kind| **kind == COREL_ALPHA)
            .for_each(|kind| *kind = ExtraSample::UNASSOCIATED_ALPHA.0);
        directory.set(tags::EXTRA_SAMPLES, extra);
    }
    // SGI's forerunners of ExtraSamples and SampleFormat are valid in their own right, so they need no warning.
    if directory.integer::<u16>(tags::MATTEING).is_some_and(|matte| matte != 0)
        && !directory.contains(tags::EXTRA_SAMPLES)
    {
        directory.set(tags::EXTRA_SAMPLES, ExtraSample::ASSOCIATED_ALPHA);
    }
    let formats = [SampleFormat::UNDEFINED, SampleFormat::SIGNED, SampleFormat::UNSIGNED, SampleFormat::FLOAT];
    let format = directory.integer::<usize>(tags::DATA_TYPE).and_then(|code| formats.get(code));
    if let Some(format) = format.filter(|_| !directory.contains(tags::SAMPLE_FORMAT)) {
        directory.set(tags::SAMPLE_FORMAT, format.0);
    }
}

fn repair_palette(directory: &mut Directory, warnings: &mut Warnings) {
    let bits = directory.integer::<u32>(tags::BITS_PER_SAMPLE).unwrap_or(1);
    let colors = 1usize.checked_shl(bits).filter(|_| bits <= 24);
    if let Some(map) = directory.get(tags::COLOR_MAP).filter(|map| Some(map.count()) != colors.map(|colors| 3 * colors))
    {
        let stored = map.count() / 3;
        let resized = colors
            .filter(|_| bits < 8 && (1..=1 << 16).contains(&stored) && map.count() == 3 * stored)
            .and_then(|colors| Some((map.integers::<u16>()?, colors)));
        let outcome = if resized.is_some() { "resized" } else { "ignored" };
        warnings.warn(
            "color-map-size",
            format_args!("ColorMap has {} values for {bits} bits; it is {outcome}", map.count()),
        );
        directory.remove(tags::COLOR_MAP);
        if let Some((map, colors)) = resized {
            let channels =
                map.chunks(stored).flat_map(|channel| channel.iter().copied().chain([0].repeat(colors)).take(colors));
            directory.set(tags::COLOR_MAP, channels.collect::<Vec<u16>>());
        }
    }
    if directory.integer(tags::PHOTOMETRIC_INTERPRETATION) != Some(Photometric::PALETTE.0) {
        return;
    }
    match directory.get(tags::COLOR_MAP).map(|map| map.reals().fold(0.0, f64::max)) {
        Some(1.0..256.0) => warnings.warn("8-bit-color-map", "no ColorMap value is above 255; they are read as 8-bit"),
        Some(_) => {}
        None => {
            let is_rgb = directory.integer(tags::SAMPLES_PER_PIXEL) == Some(3u16);
            let photometric = if is_rgb { Photometric::RGB } else { Photometric::MIN_IS_BLACK };
            warnings.warn(
                "no-color-map",
                format_args!("the palette image has no ColorMap; it is read as \"{photometric}\""),
            );
            directory.set(tags::PHOTOMETRIC_INTERPRETATION, photometric.0);
        }
    }
}
