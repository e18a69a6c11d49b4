//! The calls that take a whole directory refuse what would lose a page, and nothing else.

use ferrotiff::io::{Memory, Sink, Source};
use ferrotiff::tags::{self, Family, Photometric};
use ferrotiff::{Directory, ErrorKind, Reader, Result, Writer};

fn new_file() -> (Memory, Writer) {
    let bytes = Memory::default();
    (bytes.clone(), Writer::new(bytes, &Default::default()).unwrap())
}

fn described() -> Directory {
    Directory::for_image(2, 1, 1, 8, Photometric::MIN_IS_BLACK)
}

fn finished(file: &Writer, shade: u8) -> Directory {
    let mut image = file.image(described(), &Default::default()).unwrap();
    image.write_rows(&[shade; 2], 2, 1).unwrap();
    image.finish().unwrap()
}

fn shades(file: &Writer) -> Vec<u8> {
    file.reader().pages().map(|page| page.unwrap().read_all().unwrap()[0]).collect()
}

fn first_tree(file: &Reader) -> Directory {
    file.tree(file.directory_offset(0).unwrap().unwrap(), Family::Image).unwrap()
}

#[track_caller]
fn assert_refused(outcome: Result<()>, message: &str) {
    let error = outcome.unwrap_err();
    assert_eq!((error.kind(), error.to_string().as_str()), (ErrorKind::Usage, message));
}

#[test]
fn half_an_image_is_not_added() {
    let (bytes, mut file) = new_file();
    let (whole, size) = (finished(&file, 1), bytes.size().unwrap());
    let without = |tag| {
        let mut directory = whole.clone();
        directory.remove(tag);
        directory
    };
    let empty = "the directory has no tags, and other readers would take it for the file's end";
    assert_refused(file.add_page(Directory::new()), empty);
    assert_refused(file.add_page(described()), "the tags have no pixels");
    assert_refused(file.add_page(without(tags::STRIP_OFFSETS)), "the tags have no pixels");
    assert_refused(file.add_page(without(tags::IMAGE_LENGTH)), "ImageLength (257) is missing: every page needs it");
    let parent = whole.clone().add_child(tags::SUB_IFDS, described()).clone();
    assert_refused(file.add_page(parent), "the tags have no pixels");
    assert_eq!(bytes.size().unwrap(), size);
}

#[test]
fn offsets_from_another_file_are_refused() {
    let message = "the tags point to pixels in another file";
    let ((_, mut other), (_, mut file)) = (new_file(), new_file());
    // Both images are at the same offset, so only their bytes tell them apart.
    let (foreign, own) = (finished(&other, 1), finished(&file, 2));
    assert_refused(file.add_page(foreign.clone()), message);
    assert_refused(file.add_page(own.clone().add_child(tags::SUB_IFDS, foreign.clone()).clone()), message);
    file.add_page(own).unwrap();
    assert_refused(file.update_page(0, |page| _ = page.merge(foreign.clone())), message);

    other.add_page(foreign).unwrap();
    assert_refused(file.add_page(first_tree(&other.reader())), message);
    let copied = other.copy_unlinked(&file.reader().page(0).unwrap(), &Default::default(), &mut |_| true).unwrap();
    assert_refused(file.add_page(copied.directory), message);
    assert_eq!(shades(&file), [2]);

    let of_closed_file = first_tree(&other.reader());
    drop(other);
    assert_refused(new_file().1.add_page(of_closed_file), message);
}

#[test]
fn an_update_cannot_take_a_page_away() {
    let (bytes, mut file) = new_file();
    file.add_page(finished(&file, 1)).unwrap();
    let size = bytes.size().unwrap();
    for (tag, message) in [
        (tags::IMAGE_WIDTH, "ImageWidth (256) cannot be removed: every page needs it"),
        (tags::IMAGE_LENGTH, "ImageLength (257) cannot be removed: every page needs it"),
        (tags::STRIP_OFFSETS, "StripOffsets (273) cannot be changed: it locates the pixels"),
        (tags::STRIP_BYTE_COUNTS, "StripByteCounts (279) cannot be changed: it locates the pixels"),
    ] {
        assert_refused(file.update_page(0, |page| _ = page.remove(tag)), message);
    }
    assert_refused(
        file.update_page(0, |page| _ = page.add_child(tags::SUB_IFDS, described())),
        "the tags have no pixels",
    );
    assert_eq!((shades(&file), bytes.size().unwrap()), (vec![1], size));
}

#[test]
fn segments_written_by_hand_and_metadata_are_taken() {
    let (bytes, mut file) = new_file();
    let mut by_hand = finished(&new_file().1, 0);
    bytes.write_at(100, &[3, 3]).unwrap();
    by_hand.set(tags::STRIP_OFFSETS, 100u32);
    file.add_page(by_hand).unwrap();
    file.add_page(Directory::new().set(tags::ARTIST, "no image").clone()).unwrap();
    assert!(shades(&file) == [3] && file.reader().directory_offset(1).unwrap().is_some());

    let replacement = finished(&file, 4);
    file.update_page(0, |page| *page = replacement).unwrap();
    assert_eq!(shades(&file), [4]);
}

#[test]
fn offsets_from_the_same_file_opened_again_are_taken() {
    let (bytes, mut file) = new_file();
    file.add_page(finished(&file, 1)).unwrap();
    let unlinked = finished(&file, 2);
    drop(file);

    let reader = Reader::new(bytes.clone(), &Default::default()).unwrap();
    let mut file = Writer::resume(bytes, &Default::default()).unwrap();
    file.add_page(unlinked).unwrap();
    file.add_page(first_tree(&reader)).unwrap();
    assert_eq!(shades(&file), [1, 2, 1]);
}

#[test]
fn a_directory_that_was_no_image_in_its_file_can_be_copied() {
    let odd = crate::recipe::Recipe::gray().without(tags::STRIP_OFFSETS).build();
    let (source, (_, mut file)) = (crate::support::open(&odd), new_file());
    file.copy_file(&source, &Default::default(), &mut |_| true).unwrap();
    file.add_page(first_tree(&source)).unwrap();
    assert!(file.reader().directory_offset(1).unwrap().is_some());
}
