//! A copy accounts for every byte of its original: it carries it over, shows that it is dead, or reports a loss.

use ferrotiff::io::{Memory, Sink};
use ferrotiff::profile::Conversion;
use ferrotiff::profile::check::Profile;
use ferrotiff::tags::{self, Compression, Family, Photometric, exif};
use ferrotiff::{Audit, ByteOrder, CopyOptions, Directory, SizeClass, Value, Warning, WriteOptions, Writer};

use crate::recipe::{DATA, Recipe, chain, first_offset, gray_pixels, two_strips};
use crate::support::{first_page, open, pattern, write};

const PRIVATE: u16 = 65000;
/// Far enough into a file that a block cannot keep its offset.
const FAR: usize = 200_000;

pub fn to(compression: Compression) -> CopyOptions {
    let mut options = CopyOptions::default();
    options.compression = Some(compression);
    options
}

fn losses(warnings: &[Warning]) -> Vec<String> {
    let losses = warnings.iter().filter(|warning| warning.is_loss());
    losses.map(|warning| format!("{}: {warning}", warning.name())).collect()
}

/// Copies a file as the command does, verifies the copy, and gives it with the losses, on which the audit must agree.
pub fn copy_in(order: ByteOrder, file: &[u8], options: &CopyOptions) -> (Vec<u8>, Vec<String>) {
    let (mut settings, mut warnings) = (WriteOptions::default(), Vec::new());
    (settings.byte_order, settings.size_class) = (order, SizeClass::BigIfNeeded);
    let copy = write(&settings, |writer| warnings = writer.copy_file(&open(file), options, &mut |_| true).unwrap());
    let mut audit = Audit::default();
    audit.options = options.clone();
    audit.verify(&open(file), &open(&copy), &mut |_| true).unwrap();
    let (found, lost) = (losses(&audit.losses(&open(file), Some(&open(&copy))).unwrap()), losses(&warnings));
    assert!(found.iter().all(|loss| lost.contains(loss)), "{found:?} {lost:?}");
    (copy, lost)
}

/// The file in LZW, with nothing lost.
#[track_caller]
pub fn recompressed(file: &[u8]) -> Vec<u8> {
    let (copy, lost) = copy_in(ByteOrder::Little, file, &to(Compression::LZW));
    assert_eq!(lost, [""; 0]);
    copy
}

#[track_caller]
pub fn assert_loses(file: &[u8], cause: &str) {
    let lost = copy_in(ByteOrder::Little, file, &to(Compression::LZW)).1;
    assert!(lost.iter().any(|loss| loss.contains(cause)), "{lost:?}");
}

pub fn word(file: &[u8], at: usize) -> usize {
    u32::from_le_bytes(file[at..at + 4].try_into().unwrap()) as usize
}

fn words(numbers: &[usize]) -> Vec<u8> {
    numbers.iter().flat_map(|&number| (number as u32).to_le_bytes()).collect()
}

/// The gray image with `gap` zeros and then `block` after its pixels, and the offset of that.
fn followed_by(gap: usize, block: &[u8]) -> (Recipe, usize) {
    let mut recipe = Recipe::gray();
    recipe.data.extend([&vec![0; gap], block].concat());
    (recipe, DATA as usize + 24 + gap)
}

fn edited(file: &[u8], edit: impl FnOnce(&mut Writer)) -> Vec<u8> {
    let memory = Memory::default();
    memory.write_at(0, file).unwrap();
    edit(&mut Writer::resume(memory.clone(), &WriteOptions::default()).unwrap());
    memory.take()
}

fn pages(count: u32) -> Vec<u8> {
    write(&WriteOptions::default(), |writer| {
        for seed in 0..count {
            let mut page = Directory::for_image(8, 8, 1, 8, Photometric::MIN_IS_BLACK);
            page.set(tags::IMAGE_DESCRIPTION, "the first words").set(tags::ARTIST, "the first artist");
            page.add_child(tags::EXIF_IFD, Directory::new().set(exif::LENS_MODEL, "50 mm").clone());
            writer.write_page(page, &Default::default(), &pattern(64, seed)).unwrap();
        }
    })
}

#[test]
fn data_without_an_owner_is_a_loss_wherever_it_lies() {
    assert_loses(&followed_by(0, &pattern(100, 1)).0.build(), "100 bytes at offset 32 that belong to no known");
    assert_loses(&[Recipe::gray().build(), b"signed".to_vec()].concat(), "6 bytes");
    let mut header = Recipe::gray().with(tags::STRIP_OFFSETS, DATA + 16);
    header.data.splice(0..0, *b"a maker's header");
    assert_loses(&header.build(), "16 bytes at offset 8");
    let (spare, at) = followed_by(0, &pattern(24, 2));
    assert_loses(&spare.with(tags::STRIP_OFFSETS, [DATA, at as u32]).build(), "24 bytes");
}

#[test]
fn rows_beyond_the_image_are_lost_only_by_recoding() {
    let file = followed_by(0, &pattern(40, 1)).0.with(tags::STRIP_BYTE_COUNTS, 64u32).build();
    let lzw = recompressed(&Recipe::gray().build());
    let strip = first_page(&lzw).read_raw_segment(0).unwrap();
    let too_short = Recipe::image(4, 4, 1, 8, Photometric::MIN_IS_BLACK, &strip).with(tags::COMPRESSION, 5u16);
    assert_loses(&too_short.build(), "rows that the strips hold beyond the image");
    assert_loses(&file, "40 bytes at offset 32 that follow the last row");
    assert_eq!(copy_in(ByteOrder::Little, &file, &CopyOptions::default()).1, [""; 0]);
}

#[test]
fn fill_padding_and_declared_free_space_are_no_loss() {
    for fill in [0, b' ', 0xff] {
        recompressed(&[followed_by(0, &[fill; 500]).0.build(), vec![fill; 77]].concat());
    }
    let mut aligned = Recipe::image(5, 1, 1, 8, Photometric::MIN_IS_BLACK, b"pixel");
    aligned.data.extend(b"\xde\xad\xbe");
    recompressed(&aligned.build());
    let (free, at) = followed_by(0, &pattern(100, 1));
    recompressed(&free.with(tags::FREE_OFFSETS, at as u32).with(tags::FREE_BYTE_COUNTS, 100u32).build());
    let mut padded = two_strips(Compression::NONE).with(tags::STRIP_BYTE_COUNTS, [16u32, 16]);
    padded.data.extend(b"leftover");
    recompressed(&padded.build());
}

#[test]
fn what_updates_leave_behind_is_no_loss() {
    let changes: [fn(&mut Directory); 5] = [
        |page| _ = page.set(tags::ARTIST, "another artist"),
        |page| _ = page.set(tags::IMAGE_DESCRIPTION, "other words"),
        |page| _ = page.set(tags::COPYRIGHT, "a new tag makes the directory move"),
        |page| _ = page.remove(tags::IMAGE_DESCRIPTION),
        |page| _ = page.add_child(tags::EXIF_IFD, Directory::new().set(exif::LENS_MODEL, "35 mm").clone()),
    ];
    for index in 0..3 {
        let mut file = pages(3);
        for change in changes {
            recompressed(&edited(&pages(3), |writer| writer.update_page(index, change).unwrap()));
            file = edited(&file, |writer| writer.update_page(index, change).unwrap());
            recompressed(&file);
        }
    }
    let removed = edited(&pages(4), |writer| (0..2).for_each(|_| writer.remove_page(1).unwrap()));
    assert_eq!(open(&recompressed(&removed)).page_count().unwrap(), 2);
}

#[test]
fn a_page_that_a_cleared_link_cuts_off_is_a_loss_but_an_overview_is_not() {
    assert_loses(&edited(&pages(2), |writer| writer.remove_page(1).unwrap()), "a page to which no directory links");
    let overview = edited(&pages(2), |writer| {
        writer.update_page(1, |page| _ = page.set(tags::NEW_SUBFILE_TYPE, 1u32)).unwrap();
        writer.remove_page(1).unwrap();
    });
    recompressed(&overview);
}

#[test]
fn the_old_bytes_of_a_compressed_strip_are_no_loss() {
    let mut strips = two_strips(Compression::LZW);
    let [first, second] = [0, 1].map(|index| first_page(&strips.build()).read_raw_segment(index).unwrap());
    let with_offsets = |recipe: &Recipe, offsets: [usize; 2]| {
        recipe.clone().with(tags::STRIP_OFFSETS, offsets.map(|offset| offset as u32 + DATA)).build()
    };
    strips.data = [&first[..], &second, &first].concat();
    recompressed(&with_offsets(&strips, [first.len() + second.len(), first.len()]));
    // The same bytes after the last strip are a further frame for all that the file shows.
    assert_loses(&with_offsets(&strips, [0, first.len()]), "no known structure");
    strips.data = [&first[..], b"the tail of a longer strip", &second].concat();
    let offsets = [0, strips.data.len() - second.len()];
    recompressed(&with_offsets(&strips, offsets));
    strips.data.extend(b"and of the last one");
    recompressed(&with_offsets(&strips, offsets));
}

#[test]
fn a_block_goes_with_the_private_tag_that_points_to_it() {
    for gap in [0, FAR] {
        let (recipe, at) = followed_by(gap, b"SIS0 holds the calibration");
        let copy = recompressed(&recipe.with(PRIVATE, at as u32).build());
        let new = first_page(&copy).directory().integer::<usize>(PRIVATE).unwrap();
        assert!(copy[new..].starts_with(b"SIS0 holds the calibration"));
        assert_eq!(first_page(&copy).read_all().unwrap(), gray_pixels());
        assert!(copy.len() < 1000, "{}", copy.len());
    }
}

#[test]
fn a_block_with_offsets_of_its_own_stays_where_it_is_or_is_a_loss() {
    let file = |gap| {
        let at = followed_by(gap, &[]).1;
        followed_by(gap, &[b"SIS0", &words(&[at + 8])[..], b"inner"].concat()).0.with(PRIVATE, at as u32).build()
    };
    let copy = recompressed(&file(0));
    let block = first_page(&copy).directory().integer::<usize>(PRIVATE).unwrap();
    assert!(copy[word(&copy, block + 4)..].starts_with(b"inner"));
    assert_loses(&file(FAR), "stale-offsets");
    assert!(copy_in(ByteOrder::Big, &file(0), &CopyOptions::default()).1[0].starts_with("block-not-reordered"));
}

#[test]
fn a_number_that_is_no_offset_stays_as_it_is() {
    let file = edited(&pages(1), |writer| {
        writer.update_page(0, |page| _ = page.set(PRIVATE, first_offset(&pages(1)))).unwrap();
    });
    assert_eq!(first_page(&recompressed(&file)).directory().integer(PRIVATE), Some(first_offset(&pages(1))));
}

#[test]
fn the_extra_camera_profiles_of_dng_are_carried_over() {
    let (recipe, at) = followed_by(FAR, b"IIRC\x08\0\0\0 and a directory");
    let (copy, lost) =
        copy_in(ByteOrder::Big, &recipe.with(tags::EXTRA_CAMERA_PROFILES, at as u32).build(), &CopyOptions::default());
    let new = first_page(&copy).directory().integer::<usize>(tags::EXTRA_CAMERA_PROFILES).unwrap();
    assert!(lost.is_empty() && copy[new..].starts_with(b"IIRC"), "{lost:?}");
}

/// A page with the maker note that `note` makes for its offset.
fn with_note(gap: usize, note: impl Fn(usize) -> Vec<u8>) -> Vec<u8> {
    let (mut recipe, at) = followed_by(gap, &[]);
    let (note, mut head) = (note(at), vec![0; DATA as usize]);
    head.extend([&recipe.data[..], &note].concat());
    let camera = Recipe::empty(&[]).claiming(exif::MAKER_NOTE, 7, note.len() as u32, at as u32).append_to(&mut head);
    recipe.data = head.split_off(DATA as usize);
    recipe.with(tags::EXIF_IFD, camera).build()
}

/// A signature and a directory of one text, whose offset counts from `base` bytes before the note.
fn note_with_directory(base: usize) -> Vec<u8> {
    [&b"MAKER\0\x01\0\x01\0\x07\0\x02\0"[..], &words(&[12, base + 26, 0]), b"firmware 1.0"].concat()
}

fn note_offset(file: &[u8]) -> usize {
    let camera = first_page(file).directory().integer(tags::EXIF_IFD).unwrap();
    open(file).stored_directory(camera).unwrap().entry(exif::MAKER_NOTE).unwrap().value_offset.unwrap() as usize
}

#[test]
fn the_file_offsets_in_a_maker_note_stay_true() {
    for gap in [0, FAR] {
        let file = with_note(gap, note_with_directory);
        let page = write(&WriteOptions::default(), |writer| {
            (0..2).for_each(|_| assert_eq!(writer.copy_page(&first_page(&file), &to(Compression::LZW)).unwrap(), []));
            writer.remove_page(0).unwrap();
        });
        let converted = write(&WriteOptions::default(), |writer| {
            Conversion::new(Profile::It).convert_file(&open(&file), writer, &mut |_| true).unwrap();
        });
        for copy in [recompressed(&file), page, converted] {
            assert!(copy[word(&copy, note_offset(&copy) + 18)..].starts_with(b"firmware 1.0"), "{gap}");
        }
    }
}

#[test]
fn a_maker_note_of_another_kind_is_copied_byte_for_byte() {
    let relative = recompressed(&with_note(FAR, |_| note_with_directory(0)));
    assert!(relative[note_offset(&relative)..].starts_with(&note_with_directory(0)));
    let reordered = copy_in(ByteOrder::Big, &relative, &CopyOptions::default()).1;
    assert!(reordered[0].starts_with("block-not-reordered: MakerNote"));
    let unknown = |at| [&[0xee; 30][..], &words(&[at + 34]), b"serial"].concat();
    let kept = recompressed(&with_note(0, unknown));
    assert!(kept[word(&kept, note_offset(&kept) + 30)..].starts_with(b"serial"));
    assert_loses(&with_note(FAR, unknown), "MakerNote (37500) has moved");
}

#[test]
fn the_audit_finds_what_a_copy_made_by_hand_lacks() {
    let by_hand = |file: &[u8]| {
        let copy = write(&WriteOptions::default(), |writer| {
            let metadata = first_page(file).tags().unwrap().into();
            writer.write_page(metadata, &Default::default(), &gray_pixels()).unwrap();
        });
        losses(&Audit::default().losses(&open(file), Some(&open(&copy))).unwrap()).concat()
    };
    assert!(by_hand(&with_note(0, note_with_directory)).starts_with("stale-offsets"));
    let (recipe, at) = followed_by(0, b"a private block");
    assert!(by_hand(&recipe.with(PRIVATE, at as u32).build()).contains("that tag 65000 points to"));
    assert!(by_hand(&two_descriptions().build()).contains("the second ImageDescription"));
    assert_eq!(by_hand(&Recipe::gray().build()), "");
}

fn two_descriptions() -> Recipe {
    Recipe::gray().with(tags::IMAGE_DESCRIPTION, "the first").followed_by(tags::IMAGE_DESCRIPTION, "the second")
}

#[test]
fn a_repeated_tag_survives_unless_it_describes_the_data() {
    let values = |file: &[u8], tag| {
        let entries = first_page(file).stored().entries.clone().into_iter().filter(move |entry| entry.tag == tag);
        Vec::from_iter(entries.map(|entry| open(file).stored_value(&entry).unwrap()))
    };
    let file = two_descriptions().followed_by(tags::ROWS_PER_STRIP, 2u16).build();
    let updated = edited(&file, |writer| writer.update_page(0, |page| _ = page.set(tags::ARTIST, "nobody")).unwrap());
    for copy in [recompressed(&file), updated] {
        assert_eq!(values(&copy, tags::IMAGE_DESCRIPTION), ["the first", "the second"].map(Value::from));
        assert_eq!(values(&copy, tags::ROWS_PER_STRIP), [6u32.into()]);
    }
}

#[test]
fn a_value_that_pages_share_is_not_written_for_each() {
    let (mut first, at) = followed_by(0, &pattern(10_000, 5));
    first = first.claiming(tags::ICC_PROFILE, 7, 10_000, at as u32);
    let copy = recompressed(&chain(&vec![first; 50]));
    assert!(copy.len() < 35_000, "{}", copy.len());
    let last = open(&copy).tree(open(&copy).directory_offset(49).unwrap().unwrap(), Family::Image).unwrap();
    assert_eq!(last.get(tags::ICC_PROFILE), Some(&Value::undefined(&pattern(10_000, 5))));
}
