//! The tags that libtiff's interface knows without being told.

mod codec;
mod exif;
mod gps;
mod image;
pub(super) mod libtiff3;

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
    tables(family).into_iter().flatten().filter_map(move |field| as_shown(family, field))
}

fn as_shown(family: Family, field: &'static TIFFField) -> Option<&'static TIFFField> {
    if libtiff3::is_in_use() { libtiff3::counterpart(family, field) } else { Some(field) }
}

pub(super) fn of_codecs() -> &'static [TIFFField] {
    &codec::FIELDS
}

/// The place in the image table of each tag below 512, or else a place beyond it. Programs set these for every page.
static PLACES: [u8; 512] = {
    let (mut places, mut place) = ([u8::MAX; 512], 0);
    while image::FIELDS[place].convention.tag < 512 {
        places[image::FIELDS[place].convention.tag as usize] = place as u8;
        place += 1;
    }
    places
};

pub(super) fn find(family: Family, tag: u32) -> Option<&'static TIFFField> {
    let common = PLACES.get(tag as usize).filter(|_| family == Family::Image);
    if let Some(field) = common.and_then(|&place| image::FIELDS.get(usize::from(place))) {
        return as_shown(family, field);
    }
    let search = |table: &'static [TIFFField]| {
        Some(&table[table.binary_search_by_key(&tag, |field| field.convention.tag).ok()?])
    };
    tables(family).into_iter().find_map(search).and_then(|field| as_shown(family, field))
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
