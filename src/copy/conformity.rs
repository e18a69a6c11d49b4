//! Corrects fields that this library reads although they are malformed, so that stricter readers open the copy.

use crate::container::{Directory, Number, Value};
use crate::image::Page;
use crate::tags::{self, ExtraSample, Family};
use crate::{ErrorKind, Result, Warnings};

/// The fields with a value for each sample, and whether libtiff also takes one value for all.
const PER_SAMPLE: [(u16, bool); 7] = [
    (tags::BITS_PER_SAMPLE, true),
    (tags::MIN_SAMPLE_VALUE, true),
    (tags::MAX_SAMPLE_VALUE, true),
    (tags::SAMPLE_FORMAT, true),
    (tags::DATA_TYPE, true),
    (tags::S_MIN_SAMPLE_VALUE, false),
    (tags::S_MAX_SAMPLE_VALUE, false),
];

/// The fields that libtiff refuses a directory for, unless they have exactly one value.
const SINGLE: [u16; 10] = [
    tags::IMAGE_WIDTH,
    tags::IMAGE_LENGTH,
    tags::COMPRESSION,
    tags::SAMPLES_PER_PIXEL,
    tags::ROWS_PER_STRIP,
    tags::PLANAR_CONFIGURATION,
    tags::TILE_WIDTH,
    tags::TILE_LENGTH,
    tags::IMAGE_DEPTH,
    tags::TILE_DEPTH,
];

pub(super) fn may_correct(tag: u16) -> bool {
    SINGLE.contains(&tag) || PER_SAMPLE.iter().any(|&(other, _)| other == tag)
}

/// Gives the field `tag` exactly `count` values. The first stands in for missing ones, as it does in reading.
fn resize(page: &Page, directory: &mut Directory, tag: u16, count: usize, warnings: &mut Warnings) -> Result<()> {
    let Some(value) = directory.get(tag).filter(|value| value.count() != count) else { return Ok(()) };
    let (label, found) = (tags::label(Family::Image, tag), value.count());
    warnings.warn_about("count-corrected", tag, format_args!("{label} has {found} values; the copy has {count}"));
    let Some(first) = value.number(0) else {
        directory.remove(tag);
        return Ok(());
    };
    let is_shared = found < count && [tags::BITS_PER_SAMPLE, tags::SAMPLE_FORMAT].contains(&tag);
    let numbers = (0..count).map(|index| value.number(index).filter(|_| !is_shared).unwrap_or(first));
    directory.set(tag, Value::from_numbers(value.field_type(), numbers, &page.container().budget)?);
    Ok(())
}

/// Corrects the fields of `directory`, which are those of `page` or of its recoded form.
pub(super) fn correct(page: &Page, directory: &mut Directory, warnings: &mut Warnings) -> Result<()> {
    let samples = directory.integer(tags::SAMPLES_PER_PIXEL).unwrap_or(1);
    for (tag, takes_one) in PER_SAMPLE {
        if !(takes_one && directory.get(tag).is_some_and(|value| value.count() == 1)) {
            resize(page, directory, tag, samples, warnings)?;
        }
    }
    SINGLE.into_iter().try_for_each(|tag| resize(page, directory, tag, 1, warnings))?;
    let is_known = |kind: Number| kind.integer().is_some_and(|kind: u16| kind <= ExtraSample::UNASSOCIATED_ALPHA.0);
    if let Some(extra) = directory.get(tags::EXTRA_SAMPLES)
        && (extra.count() > samples || !extra.numbers().all(is_known))
    {
        warnings.warn("extra-samples-corrected", format_args!("ExtraSamples is {extra:?}, which is out of range"));
        let known = |kind: Number| kind.integer().filter(|_| is_known(kind)).unwrap_or(ExtraSample::UNSPECIFIED.0);
        directory.set(tags::EXTRA_SAMPLES, extra.numbers().take(samples).map(known).collect::<Vec<u16>>());
    }
    restore_color_map(page, directory)
}

/// Reading ignores a ColorMap that does not fit the depth, but ImageJ keeps the look-up table of a 16-bit image in one.
fn restore_color_map(page: &Page, directory: &mut Directory) -> Result<()> {
    let Some(entry) = page.stored().entry(tags::COLOR_MAP).filter(|_| !directory.contains(tags::COLOR_MAP)) else {
        return Ok(());
    };
    match page.container().read_value(entry) {
        Ok(map) => _ = directory.set(tags::COLOR_MAP, map),
        Err(error) if error.kind() == ErrorKind::Format => {}
        Err(error) => return Err(error),
    }
    Ok(())
}
