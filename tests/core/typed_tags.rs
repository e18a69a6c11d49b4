//! Tags that are got and set in their own types.

use ferrotiff::io::Memory;
use ferrotiff::pixel::{Gray, Rgb};
use ferrotiff::tags::{self, Compression, Family, FieldType, InteroperabilityTag, Orientation, SampleFormat, exif};
use ferrotiff::{ByteOrder, Directory, Error, ErrorKind, ExifTag, GpsTag, Rational, SRational, Tag, Tags, Value};
use ferrotiff::{WriteOptions, Writer};

use crate::support::{first_page, write};

fn in_order(order: ByteOrder) -> WriteOptions {
    let mut options = WriteOptions::default();
    options.byte_order = order;
    options
}

#[test]
fn each_value_reaches_its_own_directory_in_its_standard_type() -> ferrotiff::Result<()> {
    let mut tags = Tags::new();
    tags.set(Tag::X_RESOLUTION, 300)?.set(Tag::ORIENTATION, Orientation::LEFT_TOP)?.set(Tag::PAGE_NUMBER, [1, 2])?;
    tags.set(Tag::INK_NAMES, ["Cyan", "Gold"])?.set(Tag::ICC_PROFILE, [1, 0, 2])?.set(Tag::ARTIST, "Zoë")?;
    tags.set(ExifTag::EXPOSURE_BIAS_VALUE, -0.5)?.set(GpsTag::LATITUDE, [51.0, 28.0, 40.5])?;
    tags.set(InteroperabilityTag::INTEROPERABILITY_INDEX, "R98")?;
    let file =
        write(&in_order(ByteOrder::Big), |file| file.new_image::<Gray<u8>>(1, 1).tags(tags).write(&[0]).unwrap());

    let page = first_page(&file);
    assert_eq!(page.value(tags::X_RESOLUTION)?, Some(Rational::new(300, 1).into()));
    assert_eq!(page.value(tags::ICC_PROFILE)?, Some(Value::undefined(&[1, 0, 2])));
    assert_eq!(page.value(tags::INK_NAMES)?, Some("Cyan\0Gold".into()));
    let camera = page.child(tags::EXIF_IFD)?.unwrap();
    assert_eq!(camera.get(exif::EXPOSURE_BIAS_VALUE), Some(&SRational::new(-1, 2).into()));
    assert_eq!(camera.children(tags::INTEROPERABILITY_IFD)[0].text(1), Some(&b"R98"[..]));

    let tags = page.tags()?;
    assert_eq!((tags.get(Tag::ORIENTATION), tags.get(Tag::PAGE_NUMBER)), (Some(Orientation::LEFT_TOP), Some([1, 2])));
    assert_eq!(tags.get(Tag::INK_NAMES).unwrap(), ["Cyan", "Gold"]);
    assert_eq!((tags.get(Tag::ARTIST).unwrap(), tags.get(Tag::ICC_PROFILE).unwrap()), ("Zoë".into(), vec![1, 0, 2]));
    assert_eq!(tags.get(GpsTag::LATITUDE).unwrap()[2], Rational::new(81, 2));
    // TIFF/EP has the same number in the image's own directory.
    assert_eq!(tags.get(Tag::EXPOSURE_BIAS_VALUE), None);
    Ok(())
}

#[test]
fn a_stored_value_is_converted_only_if_that_is_exact() {
    let mut directory = Directory::new();
    directory.set(tags::COMPRESSION, 5u32).set(tags::X_RESOLUTION, 72u16).set(tags::MAKE, *b"caf\xe9\0rest");
    directory.set(tags::ORIENTATION, 70_000u32).set(tags::PAGE_NUMBER, 1u16).set(tags::RATING, "5");
    let tags = Tags::from(directory);
    assert_eq!(tags.get(Tag::COMPRESSION), Some(Compression::LZW));
    assert_eq!(tags.get(Tag::X_RESOLUTION), Some(Rational::new(72, 1)));
    assert_eq!(tags.get(Tag::MAKE).unwrap(), "caf\u{fffd}");
    assert_eq!(
        (tags.get_or_default(Tag::ORIENTATION), tags.get(Tag::PAGE_NUMBER), tags.get(Tag::RATING)),
        (None, None, None)
    );
}

#[test]
fn a_default_has_a_value_for_each_sample() {
    let tags = Tags::from(Directory::for_image(1, 1, 3, 12, tags::Photometric::RGB));
    assert_eq!(tags.get_or_default(Tag::SAMPLE_FORMAT).unwrap(), [SampleFormat::UNSIGNED; 3]);
    assert_eq!(tags.get_or_default(Tag::MAX_SAMPLE_VALUE).unwrap(), [4095; 3]);
    assert_eq!((tags.get_or_default(GpsTag::SPEED_REF), tags.get_or_default(Tag::MAKE)), (Some("K".into()), None));
}

#[test]
fn a_value_that_does_not_fit_is_refused_by_name() {
    let mut tags = Tags::new();
    let numbered = |number| Tag::<u32>::new(Family::Image, number);
    let errors = [
        (tags.set(Tag::X_RESOLUTION, -1.0).err(), "XResolution (282): -1 does not fit the type RATIONAL"),
        (tags.set(ExifTag::OFFSET_TIME, "+1").err(), "OffsetTime (36880): its count must be 7, not 3"),
        (tags.set(Tag::ARTIST, "a\0b").err(), "Artist (315): the text holds a NUL"),
        (tags.set(numbered(256), 1).err(), "ImageWidth (256) cannot be set: it says how the pixels are stored"),
        (tags.set(numbered(273), 8).err(), "StripOffsets (273) would hold offsets"),
        (tags.set(numbered(34665), 8).err(), "ExifIFD (34665) would hold offsets"),
    ];
    for (error, message) in errors.map(|(error, message)| (error.unwrap(), message)) {
        assert!(error.kind() == ErrorKind::Usage && error.to_string().starts_with(message), "{error}");
    }
    assert_eq!(tags, Tags::new());
    let private = Tag::<u64>::new(Family::Image, 65000);
    assert_eq!(tags.set(private, 1).unwrap().as_directory().get(65000).unwrap().field_type(), FieldType::Long8);
}

#[test]
fn no_edit_reaches_the_pixels() -> ferrotiff::Result<()> {
    let mut file = Writer::new(Memory::default(), &Default::default())?;
    let mut image = file.new_image::<Rgb<u8>>(1, 1).compression(Compression::LZW).tag(Tag::MAKE, "old").start()?;
    image.new_sub_image::<Gray<u8>>(1, 1).write(&[4])?;
    image.write_rows(&[1, 2, 3])?;
    image.finish()?;
    file.edit_tags(0, |tags| {
        *tags = Directory::for_image(9, 9, 1, 16, tags::Photometric::MIN_IS_WHITE).into();
        tags.remove(Tag::<u32>::new(Family::Image, tags::IMAGE_LENGTH)).set(Tag::MODEL, "new").map(drop)
    })?;

    let page = file.reader().page(0)?;
    assert_eq!([page.read_all()?, page.sub_pages()?[0].read_all()?].concat(), [1, 2, 3, 4]);
    assert_eq!((page.tags()?.get(Tag::MAKE), page.tags()?.get(Tag::MODEL)), (None, Some("new".into())));
    Ok(())
}

#[test]
fn an_edit_changes_only_what_it_names_and_nothing_if_it_fails() -> ferrotiff::Result<()> {
    let mut file = Writer::new(Memory::default(), &Default::default())?;
    let image = file.new_image::<Gray<u8>>(1, 1).tag(ExifTag::MAKER_NOTE, [7; 40]).tag(GpsTag::ALTITUDE, 8);
    image.write(&[0])?;
    let note_offset = |file: &Writer| -> ferrotiff::Result<_> {
        let offset = file.reader().page(0)?.directory().integer(tags::EXIF_IFD).unwrap();
        Ok(file.reader().stored_directory(offset)?.entry(exif::MAKER_NOTE).unwrap().value_offset)
    };
    let (before, offset) = (file.reader().page(0)?.tags()?, note_offset(&file)?);

    let failed = file.edit_tags(0, |tags| tags.set(Tag::MAKE, "a").and(Err(Error::new(ErrorKind::Cancelled, "no"))));
    assert_eq!((failed.unwrap_err().kind(), &file.reader().page(0)?.tags()?), (ErrorKind::Cancelled, &before));

    file.edit_tags(0, |tags| tags.remove(GpsTag::ALTITUDE).set(ExifTag::LENS_MODEL, "50 mm").map(drop))?;
    let page = file.reader().page(0)?;
    assert_eq!((page.child(tags::GPS_IFD)?, page.tags()?.get(ExifTag::LENS_MODEL)), (None, Some("50 mm".into())));
    // A maker note holds offsets, so it must not move.
    assert_eq!((page.tags()?.get(ExifTag::MAKER_NOTE), note_offset(&file)?), (Some(vec![7; 40]), offset));
    Ok(())
}

#[test]
fn numbers_inside_undefined_values_follow_the_new_byte_order() {
    let copy = |order, tags| {
        let file = write(&in_order(order), |file| file.new_image::<Gray<u8>>(1, 1).tags(tags).write(&[0]).unwrap());
        first_page(&file).tags().unwrap()
    };
    let mut tags = Tags::new();
    tags.set(ExifTag::USER_COMMENT, *b"UNICODE\0h\0i\0").unwrap();
    let big = copy(ByteOrder::Big, copy(ByteOrder::Little, tags));
    assert_eq!(big.get(ExifTag::USER_COMMENT).unwrap(), b"UNICODE\0\0h\0i");
}
