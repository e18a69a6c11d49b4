//! Finding a tag by its number or its name.

use std::fmt::{self, Display};

use super::{Family, TagInfo, dng, ep, exif, extensions, gps, interoperability, it, tiff6};

const IMAGE_TABLES: &[&[TagInfo]] = &[tiff6::TABLE, extensions::TABLE, ep::TABLE, it::TABLE, dng::TABLE];

static IMAGE: Index<1024> = Index::new(IMAGE_TABLES);
static EXIF: Index<256> = Index::new(&[exif::TABLE]);
static GPS: Index<64> = Index::new(&[gps::TABLE]);
static INTEROPERABILITY: Index<16> = Index::new(&[interoperability::TABLE]);

/// A hash table with open addressing, filled at compile time.
struct Index<const SLOTS: usize>([Option<&'static TagInfo>; SLOTS]);

impl<const SLOTS: usize> Index<SLOTS> {
    const fn new(tables: &[&'static [TagInfo]]) -> Self {
        let mut slots: [Option<&'static TagInfo>; SLOTS] = [None; SLOTS];
        let (mut table, mut filled) = (0, 0);
        while table < tables.len() {
            let mut row = 0;
            while row < tables[table].len() {
                let info = &tables[table][row];
                let mut slot = Self::first_slot(info.number);
                while let Some(other) = slots[slot] {
                    assert!(other.number != info.number, "a tag is defined twice");
                    slot = (slot + 1) % SLOTS;
                }
                slots[slot] = Some(info);
                filled += 1;
                assert!(filled <= SLOTS / 2, "the index needs more slots");
                row += 1;
            }
            table += 1;
        }
        Self(slots)
    }

    /// Fibonacci hashing, which spreads runs of consecutive numbers evenly.
    const fn first_slot(number: u16) -> usize {
        ((number as u32).wrapping_mul(0x9E37_79B9) >> (32 - SLOTS.ilog2())) as usize
    }

    fn find(&self, number: u16) -> Option<&'static TagInfo> {
        let mut slot = Self::first_slot(number);
        loop {
            let info = self.0[slot]?;
            if info.number == number {
                return Some(info);
            }
            slot = (slot + 1) % SLOTS;
        }
    }
}

/// Looks up a tag by its number.
pub fn find(family: Family, number: u16) -> Option<&'static TagInfo> {
    match family {
        Family::Image => IMAGE.find(number),
        Family::Exif => EXIF.find(number),
        Family::Gps => GPS.find(number),
        Family::Interoperability => INTEROPERABILITY.find(number),
    }
}

/// Looks up a tag by its name, ignoring case.
pub fn find_by_name(family: Family, name: &str) -> Option<&'static TagInfo> {
    all(family).find(|info| info.name.eq_ignore_ascii_case(name))
}

/// Every known tag of a family, in no particular order.
pub fn all(family: Family) -> impl Iterator<Item = &'static TagInfo> {
    let tables: &[&[TagInfo]] = match family {
        Family::Image => IMAGE_TABLES,
        Family::Exif => &[exif::TABLE],
        Family::Gps => &[gps::TABLE],
        Family::Interoperability => &[interoperability::TABLE],
    };
    tables.iter().copied().flatten()
}

/// Names a tag as error messages do: `ImageWidth (256)`, or `tag 65000` if it is unknown.
pub fn label(family: Family, number: u16) -> impl Display + Copy {
    Label(family, number)
}

#[derive(Clone, Copy)]
struct Label(Family, u16);

impl Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(family, number) = *self;
        match find(family, number) {
            Some(info) => write!(f, "{} ({number})", info.name),
            None => write!(f, "tag {number}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tags::{self, Count, DefaultValue};

    const FAMILIES: [Family; 4] = [Family::Image, Family::Exif, Family::Gps, Family::Interoperability];

    #[test]
    fn exactly_the_listed_tags_are_found_by_number_and_by_name() {
        for family in FAMILIES {
            assert_eq!((0..=u16::MAX).filter_map(|number| find(family, number)).count(), all(family).count());
            for info in all(family) {
                assert_eq!(find(family, info.number).unwrap().name, info.name);
                assert_eq!(find_by_name(family, &info.name.to_lowercase()).unwrap().number, info.number);
            }
        }
    }

    #[test]
    fn defaults_have_as_many_values_as_their_tags() {
        for info in FAMILIES.into_iter().flat_map(all) {
            let values = match info.default {
                None | Some(DefaultValue::Text(_)) => continue,
                Some(DefaultValue::Numbers(numbers)) => numbers.len(),
                Some(DefaultValue::Fractions(fractions)) => fractions.len(),
                Some(DefaultValue::SampleRange) => 2,
                Some(DefaultValue::Number(_) | DefaultValue::LargestSample) => 1,
            };
            assert!(info.count.allows(values as u64, 1, 1), "{}", info.name);
        }
        assert!(!Count::Between(1, 2).allows(3, 1, 1));
    }

    #[test]
    fn labels_follow_the_family() {
        assert_eq!(label(Family::Image, tags::IMAGE_WIDTH).to_string(), "ImageWidth (256)");
        assert_eq!(label(Family::Gps, 1).to_string(), "GPSLatitudeRef (1)");
        assert_eq!(label(Family::Image, 65000).to_string(), "tag 65000");
    }

    #[test]
    fn values_are_put_in_words() {
        let words = |family, number, value| find(family, number).unwrap().meaning(value);
        assert_eq!(words(Family::Image, tags::COMPRESSION, 5).unwrap(), "LZW");
        assert_eq!(
            words(Family::Image, tags::NEW_SUBFILE_TYPE, 3).unwrap(),
            "reduced resolution, one of several pages"
        );
        assert_eq!(words(Family::Image, tags::IMAGE_WIDTH, 5), None);
        // TIFF/EP and Exif give the same code different meanings.
        assert_eq!(words(Family::Image, tags::FOCAL_PLANE_RESOLUTION_UNIT, 2).unwrap(), "metre");
        assert_eq!(words(Family::Exif, exif::FOCAL_PLANE_RESOLUTION_UNIT, 2).unwrap(), "inch");
        assert_eq!(find(Family::Gps, gps::LATITUDE_REF).unwrap().meaning_of_text("S"), Some("south"));
    }
}
