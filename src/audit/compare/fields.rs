//! Lists the tags in which two trees of directories differ.

use std::collections::{BTreeSet, HashSet};

use super::{Difference, DifferenceKind, on_both};
use crate::codec::Scheme;
use crate::container::{Container, Number, child_family};
use crate::image::opaque;
use crate::tags::{self, Family, FieldType};
use crate::{Directory, Page, Result, Value, Warnings};

/// How much of a value a message shows.
const SHOWN_NUMBERS: usize = 8;
const SHOWN_TEXT: usize = 60;
/// These describe YCbCr, which a compression may have turned the samples into.
const YCBCR_TAGS: [u16; 3] = [tags::YCBCR_COEFFICIENTS, tags::YCBCR_POSITIONING, tags::REFERENCE_BLACK_WHITE];

type Ignored = HashSet<(Family, u16)>;

/// Whether a tag only says how the samples are stored. The meaning of extra samples is more than that.
fn is_storage(tag: u16) -> bool {
    tags::describes_storage(tag) && tag != tags::EXTRA_SAMPLES
        || tag == tags::COMPRESSED_BITS_PER_PIXEL
        || Scheme::all().any(|scheme| scheme.is_fax && scheme.tags.contains(&tag))
}

/// The bytes of text or of a packet, without the NULs that end or pad it.
fn bytes_of(tag: u16, value: &Value) -> Option<&[u8]> {
    let bytes = value.as_bytes();
    match value.field_type() {
        FieldType::Ascii => Some(&bytes[..bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)]),
        FieldType::Undefined => Some(bytes),
        _ => [tags::XMP, tags::PHOTOSHOP, tags::ICC_PROFILE].contains(&tag).then_some(bytes),
    }
}

fn is_same_number((one, other): (Number, Number)) -> bool {
    match (one, other) {
        (Number::Integer(one), Number::Integer(other)) => one == other,
        _ => one.real() == other.real() || one.real().is_nan() && other.real().is_nan(),
    }
}

fn is_same(family: Family, tag: u16, [one, other]: [&Value; 2]) -> bool {
    if let Some((one, other)) = bytes_of(tag, one).zip(bytes_of(tag, other)) {
        return one == other;
    }
    // One value may stand for all the samples of a pixel.
    let is_per_sample = tags::find(family, tag).is_some_and(|info| info.count == tags::Count::PerSample);
    let count = one.count().max(other.count());
    let fits = |value: &Value| value.count() == count || is_per_sample && value.count() == 1;
    fits(one) && fits(other) && one.numbers().cycle().zip(other.numbers().cycle()).take(count).all(is_same_number)
}

fn show(family: Family, tag: u16, value: Option<&Value>) -> String {
    let Some(value) = value else { return "absent".into() };
    let decoded = value.decoded_text(family, tag);
    match decoded.as_deref().or(bytes_of(tag, value)) {
        Some(text) if value.field_type() == FieldType::Ascii || decoded.is_some() => {
            let text = String::from_utf8_lossy(&text[..text.len().min(8 * SHOWN_TEXT)]);
            let shown: String = text.chars().take(SHOWN_TEXT).collect();
            format!("\"{shown}{}\"", if shown.len() < text.len() { "…" } else { "" })
        }
        Some(bytes) if bytes.len() > SHOWN_NUMBERS => format!("{} bytes", bytes.len()),
        _ => {
            let shown = Vec::from_iter(value.numbers().take(SHOWN_NUMBERS).map(|number| number.to_string())).join(" ");
            if value.count() > SHOWN_NUMBERS { format!("{shown} … ({} values)", value.count()) } else { shown }
        }
    }
}

fn describe(family: Family, tag: u16, values: [Option<&Value>; 2]) -> Difference {
    let (label, [first, second]) = (tags::label(family, tag), values.map(|value| show(family, tag, value)));
    let message = match values {
        [Some(one), Some(other)] if first == second => {
            let at = one.numbers().zip(other.numbers()).take_while(|&pair| is_same_number(pair)).count();
            format!("{label} differs from {} {at} on", if one.field_type().size() == 1 { "byte" } else { "value" })
        }
        _ => format!("{label} is {first} in the first and {second} in the second"),
    };
    Difference { tag: Some((family, tag)), ..Difference::new(DifferenceKind::Tag, message) }
}

struct Trees<'a> {
    files: [&'a Container; 2],
    ignored: &'a Ignored,
    found: &'a mut Vec<Difference>,
}

impl Trees<'_> {
    fn compare(&mut self, mut pair: [Directory; 2], family: Family) -> Result<()> {
        if self.files[0].format.order != self.files[1].format.order {
            opaque::reorder(&mut pair[1], family, self.files[1], &mut Warnings::default())?;
        }
        let numbers: BTreeSet<u16> = pair.iter().flat_map(Directory::iter).map(|(tag, _)| tag).collect();
        let is_stored_otherwise =
            pair[0].get(tags::PHOTOMETRIC_INTERPRETATION) != pair[1].get(tags::PHOTOMETRIC_INTERPRETATION);
        for tag in numbers.into_iter().filter(|&tag| !self.ignored.contains(&(family, tag))) {
            let values = pair.each_ref().map(|directory| directory.get(tag));
            if values[0] == values[1]
                || family == Family::Image && (is_storage(tag) || is_stored_otherwise && YCBCR_TAGS.contains(&tag))
            {
                continue;
            }
            let [one, other] = on_both([0, 1], |side| match values[side] {
                Some(value) => Ok(Some(value.clone())),
                None => pair[side].default_value(family, tag, &self.files[side].budget),
            })?;
            if !one.zip(other).is_some_and(|(one, other)| is_same(family, tag, [&one, &other])) {
                self.found.push(describe(family, tag, values));
            }
        }
        let pointers: BTreeSet<u16> = pair.iter().flat_map(Directory::child_tags).collect();
        for tag in pointers.into_iter().filter(|&tag| !self.ignored.contains(&(family, tag))) {
            let children = pair.each_ref().map(|directory| directory.children(tag));
            for index in 0..children[0].len().max(children[1].len()) {
                let pair = children.map(|children| children.get(index).cloned().unwrap_or_default());
                self.compare(pair, child_family(tag, FieldType::Ifd).unwrap_or_default())?;
            }
        }
        Ok(())
    }
}

pub(super) fn compare_trees(
    trees: [Directory; 2],
    files: [&Container; 2],
    ignored: &Ignored,
    found: &mut Vec<Difference>,
) -> Result<()> {
    Trees { files, ignored, found }.compare(trees, Family::Image)
}

pub(super) fn compare_pages(pages: [&Page; 2], ignored: &Ignored, found: &mut Vec<Difference>) -> Result<()> {
    let trees = on_both(pages, |page| page.portable_directory(&mut Warnings::default()))?;
    compare_trees(trees, pages.map(Page::container), ignored, found)?;
    let repeats = on_both(pages, |page| page.container().read_repeats(page.stored()))?;
    let numbers: BTreeSet<u16> = repeats.iter().flatten().map(|(entry, _)| entry.tag).collect();
    for tag in numbers.into_iter().filter(|&tag| !ignored.contains(&(Family::Image, tag))) {
        let values = repeats
            .each_ref()
            .map(|all| Vec::from_iter(all.iter().filter(|(entry, _)| entry.tag == tag).map(|(_, value)| value)));
        let pair = |index: usize| values.each_ref().map(|values| values.get(index).copied());
        let differing = (0..values[0].len().max(values[1].len())).map(pair).find(|[one, other]| one != other);
        found.extend(differing.map(|values| describe(Family::Image, tag, values).at("a repeated entry")));
    }
    Ok(())
}
