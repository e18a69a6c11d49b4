//! Files whose readers depend on the order of their bytes: stacks of frames, and cloud-optimized GeoTIFF.

use ferrotiff::io::{Memory, Sink};
use ferrotiff::profile::Conversion;
use ferrotiff::profile::check::Profile;
use ferrotiff::tags::{self, Compression, FieldType, Photometric};
use ferrotiff::{Audit, ByteOrder, CopyOptions, Directory, Tiling, Value, WriteOptions, Writer};

use crate::accounting::{assert_loses, copy_in, recompressed, to, word};
use crate::recipe::{DATA, Recipe, chain};
use crate::support::{first_page, open, pattern, write};

/// An odd size, which padding to word boundaries would disturb.
const FRAME: usize = 15;
const UIC1: u16 = 33628;
const UIC2: u16 = 33629;

fn frames() -> Vec<u8> {
    (1..=4 * FRAME as u8).collect()
}

/// Four frames behind one directory.
fn stack() -> Recipe {
    Recipe::image(5, 3, 1, 8, Photometric::MIN_IS_BLACK, &frames()).with(tags::STRIP_BYTE_COUNTS, FRAME as u32)
}

fn imagej() -> Recipe {
    stack().with(tags::IMAGE_DESCRIPTION, "ImageJ=1.54f\nimages=4\nslices=4\n")
}

/// MetaMorph's tags follow the frames: six numbers for each frame, then a pair that points to a name.
fn metamorph(gap: usize) -> Recipe {
    let mut recipe = stack();
    recipe.data.resize(4 * FRAME + gap, 0);
    let at = DATA + recipe.data.len() as u32;
    recipe.data.extend((1..=24).chain([7, at + 112, 3, 1]).flat_map(u32::to_le_bytes).chain(*b"\x04\0\0\0cell"));
    recipe.claiming(UIC1, 4, 2, at + 96).claiming(UIC2, 5, 4, at)
}

fn all_pixels(file: &[u8]) -> Vec<u8> {
    open(file).pages().flat_map(|page| page.unwrap().read_all().unwrap()).collect()
}

#[test]
fn frames_behind_one_directory_are_pages_and_survive_a_copy() {
    let shaped = stack().with(tags::IMAGE_DESCRIPTION, r#"{"shape": [2, 2, 3, 5], "truncated": true}"#);
    let in_strips = imagej().with(tags::ROWS_PER_STRIP, 2u16).with(tags::STRIP_OFFSETS, [DATA, DATA + 10]);
    for recipe in [imagej(), metamorph(0), shaped, in_strips.with(tags::STRIP_BYTE_COUNTS, [10u32, 5])] {
        let file = recipe.build();
        assert_eq!((open(&file).page_count().unwrap(), all_pixels(&file)), (4, frames()));
        let last = open(&file).page(3).unwrap();
        assert_eq!(last.value(tags::STRIP_OFFSETS).unwrap().unwrap().integer(0), Some(DATA + 45));
        assert!(!last.directory().contains(tags::IMAGE_DESCRIPTION) && open(&file).page(4).is_err());
        let copy = recompressed(&file);
        assert!(all_pixels(&copy) == frames() && open(&copy).directory_offset(3).unwrap().is_some());
    }
}

#[test]
fn a_description_alone_makes_no_stack() {
    let mut single = imagej();
    single.data.truncate(FRAME);
    assert_eq!(open(&single.build()).page_count().unwrap(), 1);
    let unknown = stack().with(tags::IMAGE_DESCRIPTION, "four frames").build();
    assert_eq!(open(&unknown).page_count().unwrap(), 1);
    assert_loses(&unknown, "45 bytes");

    let memory = Memory::default();
    memory.write_at(0, &copy_in(ByteOrder::Little, &imagej().build(), &CopyOptions::default()).0).unwrap();
    let mut writer = Writer::resume(memory, &WriteOptions::default()).unwrap();
    (0..3).for_each(|_| writer.remove_page(1).unwrap());
    assert_eq!(writer.reader().page_count().unwrap(), 1);
}

#[test]
fn a_stack_that_is_cut_short_gives_its_whole_frames() {
    let mut head = imagej();
    head.data.clear();
    head = head.clone().with(tags::STRIP_OFFSETS, head.build().len() as u32);
    let file = [&head.build(), &frames()[..3 * FRAME - 1]].concat();
    assert_eq!(all_pixels(&file), frames()[..2 * FRAME]);
    assert_loses(&file, "after 2 of the stack's 4 frames");
}

#[test]
fn uncompressed_frames_stay_in_a_row() {
    let later = |index: u32| stack().with(tags::STRIP_OFFSETS, DATA + index * FRAME as u32);
    let mut in_rows = to(Compression::NONE);
    in_rows.tiling = Some(Tiling::Strips { rows: 1 });
    let (whole_count, pages) =
        (imagej().with(tags::STRIP_BYTE_COUNTS, 60u32), [imagej(), later(1), later(2), later(3)]);
    for file in [imagej().build(), metamorph(0).build(), whole_count.build(), chain(&pages)] {
        let copy = |file: &[u8], options| copy_in(ByteOrder::Little, file, options).0;
        let converted = write(&WriteOptions::default(), |writer| {
            Conversion::new(Profile::Baseline).convert_file(&open(&file), writer, &mut |_| true).unwrap();
        });
        for copy in [copy(&file, &CopyOptions::default()), copy(&recompressed(&file), &in_rows)] {
            let start = first_page(&copy).extent(0).unwrap().offset as usize;
            assert_eq!(copy[start..start + 4 * FRAME], frames());
        }
        // A profile puts each strip on a word boundary.
        let warnings = Audit::default().losses(&open(&file), Some(&open(&converted))).unwrap();
        assert_eq!(all_pixels(&converted), frames());
        assert!(warnings.iter().any(|warning| warning.is_loss()));
    }
}

#[test]
fn the_records_of_metamorph_survive_whole() {
    for gap in [0, 200_000] {
        let copy = recompressed(&metamorph(gap).build());
        let at = |tag| first_page(&copy).stored().entry(tag).unwrap().value_offset.unwrap() as usize;
        assert!((0..24).all(|index| word(&copy, at(UIC2) + 4 * index) == index + 1));
        assert!(copy[word(&copy, at(UIC1) + 4)..].starts_with(b"\x04\0\0\0cell"));
    }
}

#[test]
fn the_metadata_of_imagej_follows_the_byte_order() {
    let big = [&b"IJIJinfo\0\0\0\x01rang\0\0\0\x01luts\0\0\0\x01\0h\0i"[..], &1.5f64.to_be_bytes(), b"rgb"].concat();
    let little = [&b"JIJIofni\x01\0\0\0gnar\x01\0\0\0stul\x01\0\0\0h\0i\0"[..], &1.5f64.to_le_bytes(), b"rgb"].concat();
    let file = |metadata: &[u8]| {
        imagej().with(50838, [28u32, 4, 8, 3]).with(50839, Value::from_bytes(FieldType::Byte, metadata)).build()
    };
    let (copy, lost) = copy_in(ByteOrder::Big, &file(&little), &CopyOptions::default());
    assert_eq!((first_page(&copy).directory().get(50839).unwrap().as_bytes(), lost.len()), (&big[..], 0));
    assert!(copy_in(ByteOrder::Big, &file(&big), &CopyOptions::default()).1[0].starts_with("block-not-reordered"));
}

/// An image, its mask and an overview with its mask, after the directories of all and GDAL's description of that.
fn cloud_optimized() -> Vec<u8> {
    let text = "LAYOUT=IFDS_BEFORE_DATA\nKNOWN_INCOMPATIBLE_EDITION=NO\n";
    let ghost = format!("GDAL_STRUCTURAL_METADATA_SIZE={:06} bytes\n{text}", text.len());
    let levels = [(32, 0u32), (32, 4), (16, 1), (16, 5)].map(|(width, kind)| {
        let tiles = (0..width / 16).map(|tile| 1000 + 256 * tile);
        let mut level = Recipe::empty(ghost.as_bytes()).with(tags::NEW_SUBFILE_TYPE, kind);
        for (tag, value) in Directory::for_image(width, 16, 1, 8, Photometric::MIN_IS_BLACK).iter() {
            level = level.with(tag, value.clone());
        }
        let level = level.with(tags::TILE_WIDTH, 16u16).with(tags::TILE_LENGTH, 16u16);
        level.with(tags::TILE_BYTE_COUNTS, vec![256u32; tiles.len()]).with(tags::TILE_OFFSETS, Vec::from_iter(tiles))
    });
    let mut file = chain(&levels);
    file.resize(1000, 0);
    [file, pattern(512, 1)].concat()
}

#[test]
fn a_cloud_optimized_file_stays_one() {
    let copy = recompressed(&recompressed(&cloud_optimized()));
    let pages: Vec<_> = open(&copy).pages().map(Result::unwrap).collect();
    assert!(copy[8..].starts_with(b"GDAL_STRUCTURAL_METADATA_SIZE=000174 bytes\nLAYOUT=IFDS_BEFORE_DATA\n"));
    assert!(pages[0].stored().offset == 226 && pages.is_sorted_by_key(|page| page.stored().offset));
    let order = [(2, 0), (3, 0), (0, 0), (1, 0), (0, 1), (1, 1)].map(|(page, tile)| pages[page].extent(tile).unwrap());
    assert!(pages[3].stored().offset < order[0].offset);
    assert!(order.windows(2).all(|pair| pair[0].offset + pair[0].length + 8 == pair[1].offset));
    for (start, length) in order.map(|tile| (tile.offset as usize, tile.length as usize)) {
        assert_eq!((word(&copy, start - 4), word(&copy, start + length)), (length, word(&copy, start + length - 4)));
    }

    let mut strips = CopyOptions::default();
    strips.tiling = Some(Tiling::Strips { rows: 0 });
    write(&WriteOptions::default(), |writer| {
        let warnings = writer.copy_file(&open(&copy), &strips, &mut |_| true).unwrap();
        assert_eq!(Vec::from_iter(warnings.iter().map(|warning| warning.name())), ["not-cloud-optimized"]);
    });
}
