//! Copying pages between files.

use ferrotiff::codec::CodecOptions;
use ferrotiff::io::{Memory, Pipe, Sink};
use ferrotiff::tags::{self, Compression, Family, FieldType, Photometric, Planar, Predictor, exif};
use ferrotiff::{ByteOrder, CopyOptions, Directory, ErrorKind, Tiling, Value, WriteOptions, Writer};

use crate::recipe::Recipe;
use crate::support::{first_page, one_page, open, pattern, write};

const UNKNOWN: u16 = 65000;
const UNKNOWN_POINTER: u16 = 65001;

fn in_order(order: ByteOrder) -> WriteOptions {
    let mut options = WriteOptions::default();
    options.byte_order = order;
    options
}

fn changing(change: impl FnOnce(&mut CopyOptions)) -> CopyOptions {
    let mut options = CopyOptions::default();
    change(&mut options);
    options
}

fn copy(file: &[u8], order: ByteOrder, options: &CopyOptions) -> Vec<u8> {
    write(&in_order(order), |writer| _ = writer.copy_file(&open(file), options, &mut |_| true).unwrap())
}

fn with(tag: u16, value: impl Into<Value>) -> Directory {
    Directory::new().set(tag, value).clone()
}

/// A little-endian 16-bit page with a bilevel SubIFD, Exif, Interoperability, GPS and a private child.
fn tree() -> Vec<u8> {
    write(&in_order(ByteOrder::Little), |writer| {
        let mask = Directory::for_image(16, 4, 1, 1, Photometric::MIN_IS_BLACK);
        let mut mask = writer.image(mask, &CodecOptions::default()).unwrap();
        mask.write_rows(&pattern(8, 1), 2, 4).unwrap();
        let mut camera = with(exif::CFA_PATTERN, Value::undefined(&[2, 0, 1, 0, 0, 1]));
        camera.add_child(tags::INTEROPERABILITY_IFD, with(1, "R98"));
        let mut page = Directory::for_image(40, 30, 3, 16, Photometric::RGB);
        page.set(tags::COMPRESSION, Compression::LZW).set(tags::PREDICTOR, 2u16).set(tags::ROWS_PER_STRIP, 7u16);
        page.set(UNKNOWN, [1.5f64, -2.0]).set(tags::IPTC, Value::from_bytes(FieldType::Long, b"\x1c\x02\x00\x00news"));
        page.add_child(tags::SUB_IFDS, mask.finish().unwrap()).add_child(tags::EXIF_IFD, camera);
        page.add_child(tags::GPS_IFD, with(1, "N")).add_child(UNKNOWN_POINTER, with(UNKNOWN, 7u8));
        writer.write_page(page, &CodecOptions::default(), &pattern(40 * 30 * 6, 2)).unwrap();
    })
}

#[test]
fn a_page_and_a_subifd_that_share_their_exif_both_keep_it() {
    let mut file = write(&in_order(ByteOrder::Little), |writer| {
        let mut page = Directory::for_image(8, 1, 1, 8, Photometric::MIN_IS_BLACK);
        page.add_child(tags::EXIF_IFD, with(exif::LENS_MODEL, "50 mm"));
        let mut child = writer.image(page.clone(), &CodecOptions::default()).unwrap();
        child.write_rows(&[0; 8], 8, 1).unwrap();
        page.add_child(tags::SUB_IFDS, child.finish().unwrap());
        writer.write_page(page, &CodecOptions::default(), &[0; 8]).unwrap();
    });
    let is_pointer =
        |&at: &usize| file[at..at + 2] == tags::EXIF_IFD.to_le_bytes() && file[at + 4..at + 8] == [1, 0, 0, 0];
    let pointers: Vec<_> = (0..file.len() - 12).filter(is_pointer).map(|at| at + 8).collect();
    assert_eq!(pointers.len(), 2);
    file.copy_within(pointers[0]..pointers[0] + 4, pointers[1]);

    let copied = copy(&file, ByteOrder::Little, &CopyOptions::default());
    assert_eq!(copied.windows(5).filter(|bytes| bytes == b"50 mm").count(), 2);
    let camera = first_page(&copied).child(tags::EXIF_IFD).unwrap().unwrap();
    assert_eq!(camera.text(exif::LENS_MODEL), Some(&b"50 mm"[..]));
}

#[test]
fn pixels_and_the_whole_tree_survive_every_change() {
    let changes = [
        changing(|_| ()),
        changing(|options| options.compression = Some(Compression::PACKBITS)),
        changing(|options| options.predictor = Some(Predictor::NONE)),
        changing(|options| options.tiling = Some(Tiling::Tiles { width: 16, height: 32, depth: 1 })),
        changing(|options| options.planar = Some(Planar::SEPARATE)),
    ];
    for (options, order) in changes.iter().flat_map(|options| [(options, ByteOrder::Little), (options, ByteOrder::Big)])
    {
        let file = copy(&tree(), order, options);
        let (page, layout) = (first_page(&file), first_page(&file).layout().clone());
        assert_eq!(page.read_all().unwrap(), pattern(40 * 30 * 6, 2), "{options:?}");
        assert_eq!(layout.compression, options.compression.unwrap_or(Compression::LZW));
        assert_eq!(layout.tiling, options.tiling.unwrap_or(Tiling::Strips { rows: 7 }));
        assert_eq!(layout.planar, options.planar.unwrap_or(Planar::CHUNKY));
        let keeps_predictor = options.compression.is_none() && options.predictor.is_none();
        assert_eq!(page.directory().contains(tags::PREDICTOR), keeps_predictor);
        assert_eq!(page.sub_pages().unwrap()[0].read_all().unwrap(), pattern(8, 1));
        assert_eq!(page.directory().get(UNKNOWN), Some(&[1.5f64, -2.0].into()));
        assert_eq!(page.child(tags::GPS_IFD).unwrap(), Some(with(1, "N")));
        assert_eq!(page.child(UNKNOWN_POINTER).unwrap(), Some(with(UNKNOWN, 7u8)));
        let camera = page.child(tags::EXIF_IFD).unwrap().unwrap();
        assert_eq!(camera.children(tags::INTEROPERABILITY_IFD), [with(1, "R98")]);
        let cells = if order == ByteOrder::Big { [0, 2, 0, 1, 0, 1] } else { [2, 0, 1, 0, 0, 1] };
        assert_eq!(camera.get(exif::CFA_PATTERN).unwrap().as_bytes(), cells);
        assert!(file.windows(8).any(|bytes| bytes == b"\x1c\x02\x00\x00news"));
    }
}

#[test]
fn bytes_that_cannot_be_decoded_are_copied_with_the_streams_and_tables_around_them() {
    let (file, stream) = (Memory::default(), pattern(500, 3));
    let mut writer = Writer::new(file.clone(), &WriteOptions::default()).unwrap();
    file.write_at(1001, &stream).unwrap();
    let mut page = Directory::for_image(8, 8, 1, 8, Photometric::MIN_IS_BLACK);
    page.set(tags::COMPRESSION, Compression::OLD_JPEG).set(tags::JPEG_Q_TABLES, 1011u32);
    page.set(tags::STRIP_OFFSETS, 1301u32).set(tags::STRIP_BYTE_COUNTS, 200u32);
    page.set(tags::JPEG_INTERCHANGE_FORMAT, 1001u32).set(tags::JPEG_INTERCHANGE_FORMAT_LENGTH, 500u32);
    writer.add_page(page).unwrap();
    let mut thumbnail = with(tags::JPEG_INTERCHANGE_FORMAT, 1101u32);
    writer.add_page(thumbnail.set(tags::JPEG_INTERCHANGE_FORMAT_LENGTH, 50u32).clone()).unwrap();

    let copy = copy(&file.take(), ByteOrder::Big, &CopyOptions::default());
    let reader = open(&copy);
    let at = |index, tag| {
        let directory = reader.tree(reader.directory_offset(index).unwrap().unwrap(), Family::Image).unwrap();
        directory.integer::<usize>(tag).unwrap()
    };
    let start = at(0, tags::JPEG_INTERCHANGE_FORMAT);
    assert_eq!(copy[start..][..500], stream);
    assert_eq!((at(0, tags::JPEG_Q_TABLES), at(0, tags::STRIP_OFFSETS)), (start + 10, start + 300));
    assert_eq!(copy[at(1, tags::JPEG_INTERCHANGE_FORMAT)..][..50], stream[100..150]);
}

#[test]
fn absent_tiles_stay_absent() {
    let file = write(&WriteOptions::default(), |writer| {
        let mut page = Directory::for_image(64, 64, 1, 8, Photometric::MIN_IS_BLACK);
        page.set(tags::TILE_WIDTH, 16u16).set(tags::TILE_LENGTH, 16u16).set(tags::GDAL_NODATA, "9");
        let mut image = writer.image(page, &CodecOptions::default()).unwrap();
        image.write_segment(6, &pattern(256, 4)).unwrap();
        writer.add_page(image.finish().unwrap()).unwrap();
    });
    for (options, present) in [
        (changing(|_| ()), 6),
        (changing(|options| options.compression = Some(Compression::LZW)), 6),
        (changing(|options| options.tiling = Some(Tiling::Tiles { width: 32, height: 32, depth: 1 })), 1),
        (changing(|options| options.tiling = Some(Tiling::Strips { rows: 16 })), 1),
    ] {
        let page = first_page(&copy(&file, ByteOrder::Little, &options));
        let stored = (0..page.layout().segment_count()).filter(|&index| !page.extent(index).unwrap().is_absent());
        assert_eq!(stored.collect::<Vec<_>>(), [present]);
        assert_eq!(page.read_all().unwrap(), first_page(&file).read_all().unwrap());
    }
}

#[test]
fn jpeg_takes_rgb_as_ycbcr_and_leaves_no_tag_behind() {
    let original = one_page(&Directory::for_image(32, 32, 3, 8, Photometric::RGB), &[200, 100, 50].repeat(32 * 32));
    let to = |file: &[u8], scheme| copy(file, ByteOrder::Big, &changing(|options| options.compression = Some(scheme)));
    let jpeg = to(&original, Compression::JPEG);
    assert_eq!(first_page(&jpeg).directory().integer(tags::PHOTOMETRIC_INTERPRETATION), Some(Photometric::YCBCR.0));
    let back = first_page(&to(&jpeg, Compression::NONE));
    assert_eq!(back.directory(), first_page(&original).directory());
    assert!(back.read_all().unwrap().iter().zip([200, 100, 50]).all(|(found, given)| found.abs_diff(given) <= 2));

    let raw = first_page(&copy(&jpeg, ByteOrder::Little, &CopyOptions::default()));
    assert_eq!(raw.read_raw_segment(0).unwrap(), first_page(&jpeg).read_raw_segment(0).unwrap());
    let tiles = changing(|options| options.tiling = Some(Tiling::Tiles { width: 16, height: 16, depth: 1 }));
    write(&WriteOptions::default(), |writer| {
        assert!(writer.copy_page(&raw, &tiles).unwrap_err().to_string().contains("name a compression"));
    });
}

#[test]
fn a_codec_that_does_not_suit_fails_a_page_but_only_spares_a_child() {
    let fax = changing(|options| options.compression = Some(Compression::GROUP4));
    let file = write(&WriteOptions::default(), |writer| {
        assert!(writer.copy_page(&first_page(&tree()), &fax).is_err());
        let child = writer.copy_unlinked(&first_page(&tree()), &CopyOptions::default(), &mut |_| true).unwrap();
        let mut page = Directory::for_image(8, 1, 1, 1, Photometric::MIN_IS_WHITE);
        page.add_child(tags::SUB_IFDS, child.directory);
        writer.write_page(page, &CodecOptions::default(), &[0x5a]).unwrap();
    });
    let copied = write(&WriteOptions::default(), |writer| {
        assert_eq!(writer.copy_page(&first_page(&file), &fax).unwrap()[0].name(), "copied-unchanged");
    });
    let child = &first_page(&copied).sub_pages().unwrap()[0];
    let schemes = [first_page(&copied), child.clone(), child.sub_pages().unwrap().remove(0)];
    let schemes = schemes.map(|page| page.layout().compression);
    assert_eq!(schemes, [Compression::GROUP4, Compression::LZW, Compression::GROUP4]);
}

#[test]
fn what_cannot_be_carried_over_exactly_is_warned_of() {
    const EXTRA_CAMERA_PROFILES: u16 = 50933;
    let file = write(&in_order(ByteOrder::Little), |writer| {
        let mut page = Directory::for_image(8, 8, 1, 8, Photometric::MIN_IS_BLACK);
        page.set(tags::COMPRESSION, 60000u16).set(tags::STRIP_OFFSETS, 8u32).set(tags::STRIP_BYTE_COUNTS, 9999u32);
        page.set(EXTRA_CAMERA_PROFILES, 8u32).set(tags::IMAGE_SOURCE_DATA, Value::undefined(b"MIB8"));
        page.add_child(tags::EXIF_IFD, with(exif::MAKER_NOTE, Value::undefined(b"note")));
        writer.add_page(page).unwrap();
    });
    let copy = write(&in_order(ByteOrder::Big), |writer| {
        let warnings = writer.copy_page(&first_page(&file), &CopyOptions::default()).unwrap();
        let names: Vec<_> = warnings.iter().map(|warning| warning.name()).collect();
        assert_eq!(names, ["not-copied", "layers-not-reordered", "cut-short", "maker-note-moved"]);
    });
    assert_eq!(first_page(&copy).read_raw_segment(0).unwrap(), file[8..]);
}

#[test]
fn every_tag_that_is_left_out_is_named() {
    let file = Recipe::gray().claiming(UNKNOWN, 99, 1, 0).claiming(UNKNOWN + 1, 99, 1, 0).build();
    write(&WriteOptions::default(), |writer| {
        let warnings = writer.copy_file(&open(&file), &CopyOptions::default(), &mut |_| true).unwrap();
        assert_eq!(
            Vec::from_iter(warnings.iter().map(|warning| warning.to_string()[..9].to_owned())),
            ["tag 65000", "tag 65001"]
        );
    });
}

#[test]
fn progress_rises_to_one_and_cancelling_adds_no_page() {
    let (source, options, mut steps) = (open(&tree()), CopyOptions::default(), Vec::new());
    let file = write(&WriteOptions::default(), |writer| {
        assert_eq!(writer.copy_file(&source, &options, &mut |_| false).unwrap_err().kind(), ErrorKind::Cancelled);
        let mut record = |done| {
            steps.push(done);
            true
        };
        writer.copy_file(&source, &options, &mut record).unwrap();
    });
    assert_eq!(open(&file).page_count().unwrap(), 1);
    assert!(steps.is_sorted() && steps[0] < 1.0 && steps.last() == Some(&1.0), "{steps:?}");
}

#[test]
fn a_pipe_gets_the_same_bytes_as_a_file() {
    let (mut output, input) = std::io::pipe().unwrap();
    let sender = std::thread::spawn(move || {
        let mut writer = Writer::new(Pipe::new(input), &in_order(ByteOrder::Big)).unwrap();
        writer.copy_page(&first_page(&tree()), &CopyOptions::default()).unwrap();
        writer.finish().unwrap();
    });
    let mut received = Vec::new();
    std::io::copy(&mut output, &mut received).unwrap();
    sender.join().unwrap();
    assert_eq!(received, copy(&tree(), ByteOrder::Big, &CopyOptions::default()));
}
