//! The tags that libtiff's interface knows without being told.

mod codec;
mod exif;
mod gps;
mod image;

use super::convention::TIFFField;
use crate::tags::Family;

fn tables(family: Family) -> [&'static [TIFFField]; 2] {
    match family {
        Family::Image => [&image::FIELDS, &codec::FIELDS],
        Family::Exif => [&exif::FIELDS, &[]],
        Family::Gps => [&gps::FIELDS, &[]],
        Family::Interoperability => [&[], &[]],
    }
}

pub(super) fn all(family: Family) -> impl Iterator<Item = &'static TIFFField> {
    tables(family).into_iter().flatten()
}

pub(super) fn of_codecs() -> &'static [TIFFField] {
    &codec::FIELDS
}

pub(super) fn find(family: Family, tag: u32) -> Option<&'static TIFFField> {
    let search = |table: &'static [TIFFField]| {
        Some(&table[table.binary_search_by_key(&tag, |field| field.convention.tag).ok()?])
    };
    tables(family).into_iter().find_map(search)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_entry_is_found_by_its_number() {
        for family in [Family::Image, Family::Exif, Family::Gps] {
            for field in all(family) {
                assert!(
                    find(family, field.convention.tag).is_some_and(|found| std::ptr::eq(found, field)),
                    "{:?}",
                    field.name
                );
            }
        }
    }
}
