//! A directory in memory, with its fields and its children.

use std::collections::BTreeMap;

use super::origin::FileOfOrigin;
use super::retained::Retained;
use super::{Number, Rational, Value};
use crate::Result;
use crate::limits::Budget;
use crate::tags::{self, Family, FieldType, Implied};

/// An image file directory (IFD) in memory: fields by tag number, and child directories by the tag that points to them.
///
/// A writer stores the children first and then fills in the pointers. Nothing here checks a value against its tag;
/// [`Tags`](crate::Tags) does that, and gives values in their own types.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Directory {
    pub(super) origin: FileOfOrigin,
    fields: BTreeMap<u16, Value>,
    filter: TagFilter,
    children: BTreeMap<u16, Vec<Directory>>,
    pub(super) retained: Vec<Retained>,
}

/// One bit for the tags that have ever been set, by their number modulo 128.
///
/// Most tags that are looked for are absent, and this answers for them without a search.
#[derive(Clone, Copy, Debug, Default, Eq)]
struct TagFilter([u64; 2]);

impl TagFilter {
    fn insert(&mut self, tag: u16) {
        self.0[usize::from(tag / 64 % 2)] |= 1 << (tag % 64);
    }

    #[inline]
    fn may_hold(self, tag: u16) -> bool {
        self.0[usize::from(tag / 64 % 2)] >> (tag % 64) & 1 != 0
    }
}

/// Directories with the same tags are equal, whatever was removed from them.
impl PartialEq for TagFilter {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Directory {
    /// Makes a directory without fields.
    pub fn new() -> Self {
        Self::default()
    }

    /// The value of `tag`.
    #[inline]
    pub fn get(&self, tag: u16) -> Option<&Value> {
        if self.filter.may_hold(tag) { self.fields.get(&tag) } else { None }
    }

    /// Whether `tag` has a value.
    pub fn contains(&self, tag: u16) -> bool {
        self.get(tag).is_some()
    }

    /// The first value of `tag`, whatever its type, if it is a whole number that `T` can hold.
    pub fn integer<T: TryFrom<i128>>(&self, tag: u16) -> Option<T> {
        self.get(tag)?.integer(0)
    }

    /// The first value of `tag`, whatever its type, as a real number.
    pub fn real(&self, tag: u16) -> Option<f64> {
        self.get(tag)?.real(0)
    }

    /// The text of `tag` up to its first NUL, in whatever encoding it has.
    pub fn text(&self, tag: u16) -> Option<&[u8]> {
        self.get(tag)?.text()
    }

    /// What `tag` stands for when this directory lacks it, in the tag's standard type. See [`tags::default_of`].
    pub(crate) fn default_value(&self, family: Family, tag: u16, budget: &Budget) -> Result<Option<Value>> {
        let Some(default) = tags::default_of(family, tag, |other| self.integer(other)) else { return Ok(None) };
        Ok(Some(match default {
            Implied::Text(text) => text.into(),
            Implied::Fractions(parts) => {
                Vec::from_iter(parts.iter().map(|&(above, below)| Rational::new(above, below))).into()
            }
            Implied::Integers(integers) => Value::from(integers).for_tag(family, tag)?,
            Implied::GammaCurve(largest) => {
                let curve = tags::gamma_curve(largest).map(|level| Number::Integer(level.into()));
                Value::from_numbers(FieldType::Short, curve, budget)?
            }
        }))
    }

    /// Adds or replaces a field.
    pub fn set(&mut self, tag: u16, value: impl Into<Value>) -> &mut Self {
        self.set_value(tag, value.into());
        self
    }

    fn set_value(&mut self, tag: u16, value: Value) {
        // Whoever sets offsets by hand knows which file they are for.
        if Self::PIXEL_LOCATIONS.iter().any(|&(offsets, _)| offsets == tag) {
            self.origin = FileOfOrigin::default();
        }
        self.filter.insert(tag);
        self.fields.insert(tag, value);
    }

    /// Removes a field, and any children under its tag.
    pub fn remove(&mut self, tag: u16) -> Option<Value> {
        self.children.remove(&tag);
        self.fields.remove(&tag)
    }

    /// Adds all the fields and children of `other`. They replace those under the same tags.
    pub fn merge(&mut self, other: Directory) -> &mut Self {
        if other.has_offsets() {
            self.origin = other.origin;
        }
        other.fields.keys().chain(other.children.keys()).for_each(|&tag| _ = self.remove(tag));
        other.fields.keys().for_each(|&tag| self.filter.insert(tag));
        self.fields.extend(other.fields);
        self.children.extend(other.children);
        self
    }

    /// The fields, in ascending order of tag.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (u16, &Value)> + Clone {
        self.fields.iter().map(|(&tag, value)| (tag, value))
    }

    /// Adds a child under a pointer tag such as [`tags::EXIF_IFD`](crate::tags::EXIF_IFD).
    pub fn add_child(&mut self, tag: u16, child: Directory) -> &mut Self {
        self.fields.remove(&tag);
        self.children.entry(tag).or_default().push(child);
        self
    }

    /// The children under `tag`.
    pub fn children(&self, tag: u16) -> &[Directory] {
        self.children.get(&tag).map_or(&[], Vec::as_slice)
    }

    /// The children under `tag`, for changing.
    pub fn children_mut(&mut self, tag: u16) -> &mut [Directory] {
        self.children.get_mut(&tag).map_or(&mut [], Vec::as_mut_slice)
    }

    /// The tags that have children.
    pub fn child_tags(&self) -> impl Iterator<Item = u16> {
        self.children.keys().copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tags::{Photometric, gps};

    fn default(bits: u16, photometric: Photometric, tag: u16) -> Option<Value> {
        let mut image = Directory::new();
        image.set(tags::BITS_PER_SAMPLE, bits).set(tags::PHOTOMETRIC_INTERPRETATION, photometric.0);
        image.default_value(Family::Image, tag, &Budget::default()).unwrap()
    }

    #[test]
    fn defaults_follow_from_other_fields() {
        let gray = |bits, tag| default(bits, Photometric::MIN_IS_BLACK, tag);
        assert_eq!(gray(12, tags::MAX_SAMPLE_VALUE), Some(4095u16.into()));
        assert_eq!(gray(32, tags::MAX_SAMPLE_VALUE), Some(u16::MAX.into()));
        assert_eq!(gray(32, tags::WHITE_LEVEL), Some(u32::MAX.into()));
        assert_eq!(gray(4, tags::DOT_RANGE), Some([0u16, 15].into()));
        assert_eq!(gray(2, tags::TRANSFER_FUNCTION), Some([0u16, 5845, 26858, 65535].into()));
        assert_eq!((gray(32, tags::TRANSFER_FUNCTION), gray(8, tags::ARTIST)), (None, None));
        let reference = |photometric| default(8, photometric, tags::REFERENCE_BLACK_WHITE).unwrap().integers::<u8>();
        assert_eq!(reference(Photometric::RGB).unwrap(), [0, 255, 0, 255, 0, 255]);
        assert_eq!(reference(Photometric::YCBCR).unwrap(), [0, 255, 128, 255, 128, 255]);
    }

    #[test]
    fn every_listed_default_has_a_type_of_its_tag() {
        let default = |family, tag| Directory::new().default_value(family, tag, &Budget::default()).unwrap();
        for family in [Family::Image, Family::Exif, Family::Gps] {
            for info in tags::all(family).filter(|info| info.default.is_some()) {
                assert!(info.types.contains(&default(family, info.number).unwrap().field_type()), "{}", info.name);
            }
        }
        assert_eq!(default(Family::Gps, gps::SPEED_REF), Some("K".into()));
    }
}
