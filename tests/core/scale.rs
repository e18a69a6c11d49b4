//! The largest files that people really bring need no setting, and little memory.

use ferrotiff::codec::CodecOptions;
use ferrotiff::io::Sink;
use ferrotiff::tags::{self, Compression, Photometric};
use ferrotiff::{CopyOptions, Directory, OpenOptions, Reader, Region, SizeClass, WriteOptions, Writer};

use crate::support::{open, pattern, write};

const LITTLE_MEMORY: usize = 8 << 20;

fn frugal() -> OpenOptions {
    let mut options = OpenOptions::default();
    options.limits.total_memory = LITTLE_MEMORY;
    options
}

#[test]
fn a_plate_200_000_pixels_wide_in_one_strip_is_written_and_read_in_bands() {
    const WIDTH: u32 = 200_000;
    const STRIDE: usize = WIDTH as usize / 8;
    let (rows, bands) = (20, 0..25u32);
    let band = |number: u32| -> Vec<u8> { pattern(STRIDE / 4, number).repeat(4 * rows as usize) };
    for compression in [Compression::NONE, Compression::GROUP4, Compression::LZW] {
        let mut plate = Directory::for_image(WIDTH, rows * bands.end, 1, 1, Photometric::MIN_IS_WHITE);
        plate.set(tags::COMPRESSION, compression.0).set(tags::ROWS_PER_STRIP, u32::MAX);
        let mut options = WriteOptions::default();
        options.limits = frugal().limits;
        let file = write(&options, |writer| {
            let mut image = writer.image(plate, &CodecOptions::default()).unwrap();
            bands.clone().for_each(|number| image.write_rows(&band(number), STRIDE, rows).unwrap());
            writer.add_page(image.finish().unwrap()).unwrap();
        });
        let page = Reader::new(file, &frugal()).unwrap().page(0).unwrap();
        assert!(page.layout().segment_bytes(0) > LITTLE_MEMORY);
        let (mut reader, mut out) = (page.reader(), band(0));
        for number in bands.clone() {
            reader.read(Region { x: 0, y: number * rows, width: WIDTH, height: rows }, &mut out, STRIDE).unwrap();
            assert!(out == band(number), "{compression}, band {number}");
        }
    }
}

#[test]
fn a_slide_of_100_gb_is_read_at_its_far_corner_and_takes_another_page() {
    const TILE: usize = 512 * 512 * 3;
    let (across, down) = (400, 330);
    let offsets: Vec<u64> = (0..across * down).map(|index| 16 + u64::from(index) * TILE as u64).collect();
    let (file, mut options) = (tempfile::tempfile().unwrap(), WriteOptions::default());
    options.size_class = SizeClass::Big;
    let mut writer = Writer::new(file.try_clone().unwrap(), &options).unwrap();
    // All tiles but the last are a hole in the file.
    file.write_at(offsets[offsets.len() - 1], &pattern(TILE, 1)).unwrap();
    let mut slide = Directory::for_image(across * 512, down * 512, 3, 8, Photometric::RGB);
    slide.set(tags::TILE_WIDTH, 512u16).set(tags::TILE_LENGTH, 512u16);
    slide.set(tags::TILE_BYTE_COUNTS, vec![TILE as u32; offsets.len()]).set(tags::TILE_OFFSETS, offsets);
    writer.add_page(slide).unwrap();
    let label = Directory::for_image(2, 1, 1, 8, Photometric::MIN_IS_BLACK);
    writer.write_page(label, &CodecOptions::default(), &[1, 2]).unwrap();
    assert!(file.metadata().unwrap().len() > 100_000_000_000);

    let (reader, mut out) = (Reader::new(file, &frugal()).unwrap(), vec![0xee; 2 * TILE]);
    let corner = Region { x: (across - 1) * 512, y: (down - 2) * 512, width: 512, height: 1024 };
    reader.page(0).unwrap().reader().read(corner, &mut out, 512 * 3).unwrap();
    assert!(out == [vec![0; TILE], pattern(TILE, 1)].concat());
    assert_eq!(reader.page(1).unwrap().read_all().unwrap(), [1, 2]);
}

#[test]
fn a_stack_of_100_000_pages_is_written_copied_and_read_backwards() {
    const PAGES: u32 = 100_000;
    let page = Directory::for_image(4, 1, 1, 8, Photometric::MIN_IS_BLACK);
    let stack = write(&WriteOptions::default(), |writer| {
        for index in 0..PAGES {
            writer.write_page(page.clone(), &CodecOptions::default(), &index.to_le_bytes()).unwrap();
            assert_eq!(writer.reader().page_count().unwrap(), index + 1);
        }
    });
    let copy = write(&WriteOptions::default(), |writer| {
        assert_eq!(writer.copy_file(&open(&stack), &CopyOptions::default(), &mut |_| true).unwrap(), []);
    });
    let reader = Reader::new(copy, &frugal()).unwrap();
    assert_eq!(reader.page_count().unwrap(), PAGES);
    assert!((0..PAGES).rev().all(|index| reader.page(index).unwrap().read_all().unwrap() == index.to_le_bytes()));
}

#[test]
fn a_directory_of_65_535_tags_is_written_read_and_changed() {
    let mut full = Directory::new();
    // These few point to other directories.
    let pointers =
        [tags::SUB_IFDS, tags::GLOBAL_PARAMETERS_IFD, tags::EXIF_IFD, tags::GPS_IFD, tags::INTEROPERABILITY_IFD];
    (1..=u16::MAX).filter(|tag| !pointers.contains(tag)).for_each(|tag| _ = full.set(tag, [tag; 3]));
    pointers.into_iter().for_each(|tag| _ = full.add_child(tag, Directory::new()));
    let file = write(&WriteOptions::default(), |writer| {
        writer.add_page(full.clone()).unwrap();
        writer.update_page(0, |page| _ = page.set(tags::ARTIST, "changed")).unwrap();
    });
    let reader = open(&file);
    let offset = reader.directory_offset(0).unwrap().unwrap();
    assert_eq!(reader.stored_directory(offset).unwrap().entries.len(), 65_535);
    assert!(reader.tree(offset, tags::Family::Image).unwrap() == *full.set(tags::ARTIST, "changed"));
}
