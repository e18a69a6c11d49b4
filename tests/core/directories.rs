//! Fields of every type, trees, and changes to a file that exists.

use std::collections::BTreeMap;
use std::io;
use std::sync::{Arc, Mutex};

use ferrotiff::codec::CodecOptions;
use ferrotiff::io::{Memory, Sink, Source};
use ferrotiff::tags::{self, Family, FieldType, Photometric};
use ferrotiff::{
    ByteOrder, Directory, ErrorKind, Rational, Reader, SRational, SizeClass, Value, Variant, WriteOptions, Writer,
};

use crate::recipe::{DATA, Recipe, chain};
use crate::support::{first_page, open, write};

fn named(name: &str) -> Directory {
    Directory::for_image(2, 1, 1, 8, Photometric::MIN_IS_BLACK).set(tags::PAGE_NAME, name).clone()
}

fn add(writer: &mut Writer, page: Directory) {
    writer.write_page(page, &CodecOptions::default(), &[1, 2]).unwrap();
}

fn names(reader: &Reader) -> Vec<String> {
    let name = |page: ferrotiff::Page| {
        assert_eq!(page.read_all().unwrap(), [1, 2]);
        String::from_utf8(page.directory().text(tags::PAGE_NAME).unwrap().to_vec()).unwrap()
    };
    reader.pages().map(|page| name(page.unwrap())).collect()
}

fn every_format() -> impl Iterator<Item = WriteOptions> {
    let orders = [ByteOrder::Little, ByteOrder::Big].into_iter();
    orders.flat_map(|order| [SizeClass::Classic, SizeClass::Big].map(|class| (order, class))).map(|format| {
        let mut options = WriteOptions::default();
        (options.byte_order, options.size_class) = format;
        options
    })
}

#[test]
fn unknown_tags_of_every_type_read_back() {
    let values: [Value; 14] = [
        [1u8, 2, 3].into(),
        "text".into(),
        [1u16, 65535].into(),
        [1u32, u32::MAX].into(),
        Rational::new(600, 2).into(),
        [-1i8; 9].into(),
        Value::undefined(&[0; 100]),
        (-2i16).into(),
        [-3i32; 3].into(),
        [SRational::new(-1, 3); 2].into(),
        1.5f32.into(),
        [f64::MAX, -0.0].into(),
        [7u64, 8].into(),
        (-9i64).into(),
    ];
    for options in every_format() {
        let mut page = named("");
        (65000..).zip(&values).for_each(|(tag, value)| _ = page.set(tag, value.clone()));
        let page = first_page(&write(&options, |writer| add(writer, page)));
        for (tag, value) in (65000..).zip(&values) {
            let stored = match (value.field_type(), options.size_class) {
                (FieldType::Long8, SizeClass::Classic) => FieldType::Long,
                (FieldType::SLong8, SizeClass::Classic) => FieldType::SLong,
                (kind, _) => kind,
            };
            assert_eq!(page.directory().get(tag), Some(&value.convert(stored).unwrap()));
        }
    }
}

#[test]
fn children_are_written_and_found_without_offsets() {
    for options in every_format() {
        let mut exif = Directory::new();
        exif.set(tags::exif::F_NUMBER, Rational::new(28, 10));
        exif.add_child(tags::INTEROPERABILITY_IFD, Directory::new().set(1, "R98").clone());
        let file = write(&options, |writer| {
            let mut page = named("parent");
            for name in ["small", "smaller"] {
                let mut child = writer.image(named(name), &CodecOptions::default()).unwrap();
                child.write_rows(&[1, 2], 2, 1).unwrap();
                page.add_child(tags::SUB_IFDS, child.finish().unwrap());
            }
            add(writer, page.add_child(tags::EXIF_IFD, exif.clone()).clone());
        });
        let reader = open(&file);
        let page = reader.page(0).unwrap();
        assert_eq!(names(&reader), ["parent"]);
        assert_eq!(page.child(tags::EXIF_IFD).unwrap(), Some(exif));
        assert_eq!(page.child(tags::GPS_IFD).unwrap(), None);
        assert_eq!(page.sub_pages().unwrap()[1].directory().text(tags::PAGE_NAME), Some(&b"smaller"[..]));
        assert_eq!(reader.tree(page.stored().offset, Family::Image).unwrap().children(tags::SUB_IFDS).len(), 2);
    }
}

#[test]
fn pages_are_appended_changed_and_removed() {
    for options in every_format() {
        let file =
            Memory::from(write(&options, |writer| ["a", "b"].into_iter().for_each(|name| add(writer, named(name)))));
        let mut writer = Writer::resume(file.clone(), &WriteOptions::default()).unwrap();
        add(&mut writer, named("c"));
        writer.update_page(0, |page| _ = page.set(tags::PAGE_NAME, "A")).unwrap();
        writer.update_page(1, |page| _ = page.set(tags::PAGE_NAME, "a longer name").set(tags::ARTIST, "new")).unwrap();
        assert_eq!(names(&writer.reader()), ["A", "a longer name", "c"]);
        writer.remove_page(0).unwrap();
        add(&mut writer, named("d"));
        assert_eq!(writer.remove_page(3).unwrap_err().kind(), ErrorKind::Usage);
        assert_eq!(names(&open(&file.take())), ["a longer name", "c", "d"]);
    }
}

#[test]
fn changing_a_value_spares_the_pages_that_share_it() {
    // Both pages take the first eight bytes of the data for their description.
    let page = Recipe::image(8, 1, 1, 8, Photometric::MIN_IS_BLACK, b"shared!\0").claiming(tags::ARTIST, 2, 8, DATA);
    let mut writer = Writer::resume(Memory::from(chain(&[page.clone(), page])), &WriteOptions::default()).unwrap();
    writer.update_page(0, |page| _ = page.set(tags::ARTIST, "changed")).unwrap();
    let artist = |index| writer.reader().page(index).unwrap().directory().text(tags::ARTIST).unwrap().to_vec();
    assert_eq!([artist(0), artist(1)], [b"changed", b"shared!"]);
}

#[test]
fn changing_a_page_keeps_its_tags_of_unknown_types() {
    // Exif 3.0 gives UTF-8 the type 129.
    let recipe = Recipe::gray().claiming(tags::ARTIST, 129, 8, DATA).claiming(tags::COPYRIGHT, 129, 8, DATA);
    let mut writer = Writer::resume(Memory::from(recipe.build()), &WriteOptions::default()).unwrap();
    let before = writer.reader().page(0).unwrap();
    writer.update_page(0, |page| _ = page.set(tags::COPYRIGHT, "new").set(tags::MAKE, "new")).unwrap();
    let after = writer.reader().page(0).unwrap();
    assert_eq!(after.stored().entry(tags::ARTIST), before.stored().entry(tags::ARTIST));
    assert_eq!(after.stored().entries.len(), before.stored().entries.len() + 1);
    assert_eq!(after.directory().text(tags::COPYRIGHT), Some(&b"new"[..]));
}

#[test]
fn an_entry_whose_count_the_caller_has_raised_is_refused() {
    let reader = open(&Recipe::gray().build());
    let mut entry = reader.page(0).unwrap().stored().entries[0];
    entry.count = 100;
    assert_eq!(reader.stored_value(&entry).unwrap_err().kind(), ErrorKind::Usage);
}

/// A file that can be told to grow by gigabytes of nothing.
#[derive(Clone, Default)]
struct Sparse(Arc<Mutex<BTreeMap<u64, u8>>>);

impl Source for Sparse {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.size()?.saturating_sub(offset).min(buffer.len() as u64) as usize;
        let bytes = self.0.lock().unwrap();
        (offset..).zip(&mut buffer[..count]).for_each(|(at, byte)| *byte = bytes.get(&at).copied().unwrap_or(0));
        Ok(count)
    }

    fn size(&self) -> io::Result<u64> {
        Ok(self.0.lock().unwrap().last_key_value().map_or(0, |(last, _)| last + 1))
    }
}

impl Sink for Sparse {
    fn write_at(&self, offset: u64, data: &[u8]) -> io::Result<()> {
        self.0.lock().unwrap().extend((offset..).zip(data.iter().copied()));
        Ok(())
    }
}

#[test]
fn a_file_becomes_bigtiff_only_when_it_passes_4_gb() {
    for class in [SizeClass::BigIfNeeded, SizeClass::Classic] {
        let (file, mut options) = (Sparse::default(), WriteOptions::default());
        options.size_class = class;
        let reader = || Reader::new(file.clone(), &Default::default()).unwrap();
        let mut writer = Writer::new(file.clone(), &options).unwrap();
        add(&mut writer, named("low").add_child(tags::GPS_IFD, Directory::new().set(1, "N").clone()).clone());
        file.write_at(3 << 30, &[0]).unwrap();
        add(&mut writer, named("high"));
        assert_eq!(reader().variant(), Variant::Classic);

        file.write_at(5 << 30, &[0]).unwrap();
        let outcome = writer.write_page(named("beyond"), &CodecOptions::default(), &[1, 2]);
        if class == SizeClass::Classic {
            assert!(outcome.is_err_and(|error| error.kind() == ErrorKind::Limit && error.to_string().contains("4 GB")));
            assert_eq!(names(&reader()), ["low", "high"]);
        } else {
            add(&mut writer, named("last"));
            assert_eq!(
                (reader().variant(), names(&reader()).join(" ")),
                (Variant::BigTiff, "low high beyond last".into())
            );
        }
        assert_eq!(reader().page(0).unwrap().child(tags::GPS_IFD).unwrap().unwrap().text(1), Some(&b"N"[..]));
    }
}
