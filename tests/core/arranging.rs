//! Inserting, moving and deleting pages in a file, and replacing a file.

use ferrotiff::io::Memory;
use ferrotiff::tags::{self, Photometric};
use ferrotiff::{Directory, PageList, Reader, WriteOptions, Writer};

use crate::support::{open, write};

/// A numbered page for each capital, and a thumbnail for each small letter. The letter is the shade.
fn book(letters: &str) -> Vec<u8> {
    write(&WriteOptions::default(), |writer| {
        for letter in letters.bytes() {
            let is_page = letter.is_ascii_uppercase();
            let mut directory = Directory::for_image(1 + u32::from(is_page), 1, 1, 8, Photometric::MIN_IS_BLACK);
            directory.set(tags::NEW_SUBFILE_TYPE, u32::from(!is_page)).set(tags::PAGE_NUMBER, [7u16, 9]);
            writer.write_page(directory, &Default::default(), &[letter; 2]).unwrap();
        }
    })
}

/// The letters of a file, each with its PageNumber.
fn contents(file: &Reader) -> String {
    let describe = |page: ferrotiff::Page| {
        let numbers = page.directory().get(tags::PAGE_NUMBER).unwrap().integers::<u16>().unwrap();
        format!("{}{}/{}", char::from(page.read_all().unwrap()[0]), numbers[0], numbers[1])
    };
    Vec::from_iter(file.pages().map(|page| describe(page.unwrap()))).join(" ")
}

fn changed(letters: &str, change: impl FnOnce(&mut Writer)) -> String {
    let file = Memory::from(book(letters));
    let mut writer = Writer::resume(file.clone(), &WriteOptions::default()).unwrap();
    change(&mut writer);
    let (seen, bytes) = (contents(&writer.reader()), file.take());
    assert_eq!(contents(&open(&bytes)), seen);
    // What the change has left behind is known to be dead, so the file can be compacted without a loss.
    write(&WriteOptions::default(), |copy| {
        let warnings = copy.copy_file(&open(&bytes), &Default::default(), &mut |_| true).unwrap();
        assert!(letters.len() > seen.split(' ').count() || warnings.is_empty(), "{warnings:?}");
    });
    seen
}

#[test]
fn pages_move_with_their_thumbnails() {
    assert_eq!(changed("AaBC", |writer| writer.move_page(0, 3).unwrap()), "B0/3 C1/3 A2/3 a2/3");
    assert_eq!(changed("AaBC", |writer| writer.move_page(2, 1).unwrap()), "B0/3 A1/3 a1/3 C2/3");
    assert_eq!(changed("AaBC", |writer| writer.move_page(2, 2).unwrap()), "A0/3 a0/3 B1/3 C2/3");
}

#[test]
fn pages_are_inserted_between_whole_pages() {
    let insert = |index| {
        changed("AaB", |writer| {
            writer
                .insert_pages(index, &open(&book("XYy")), &"1".parse().unwrap(), &Default::default(), &mut |_| true)
                .unwrap();
        })
    };
    assert_eq!(insert(1), "Y0/3 y0/3 A1/3 a1/3 B2/3");
    assert_eq!(insert(2), "A0/3 a0/3 Y1/3 y1/3 B2/3");
    assert_eq!(insert(3), "A0/3 a0/3 B1/3 Y2/3 y2/3");
}

#[test]
fn a_cancelled_insertion_leaves_the_pages_that_there_were() {
    let seen = changed("AB", |writer| {
        let outcome =
            writer.insert_pages(0, &open(&book("XYZ")), &PageList::all(), &Default::default(), &mut |done| done < 0.9);
        assert_eq!(outcome.unwrap_err().kind(), ferrotiff::ErrorKind::Cancelled);
        writer.delete_pages(&"1".parse().unwrap()).unwrap();
    });
    assert_eq!(seen, "A0/1");
}

#[test]
fn pages_are_deleted_but_never_the_last_one_left() {
    let delete = |letters, list: &str| changed(letters, |writer| writer.delete_pages(&list.parse().unwrap()).unwrap());
    assert_eq!(delete("AaBCc", "0,last"), "B0/1");
    assert_eq!(delete("AaB", "1"), "A0/2 B1/2");
    assert_eq!(changed("ABC", |writer| writer.remove_page(1).unwrap()), "A0/2 C1/2");
    for (letters, refused) in [("Aa", Some("0")), ("AB", Some("1,0")), ("A", None)] {
        let seen = changed(letters, |writer| {
            let outcome = match refused {
                Some(list) => writer.delete_pages(&list.parse().unwrap()),
                None => writer.remove_page(0),
            };
            assert!(outcome.unwrap_err().to_string().contains("no page left"));
        });
        assert_eq!(seen, contents(&open(&book(letters))));
    }
}

#[test]
fn a_file_is_replaced_only_by_a_finished_one_with_a_page() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("book.tif");
    std::fs::write(&path, book("AB")).unwrap();
    let second_page = || {
        let mut writer = Writer::replace(&path, &WriteOptions::default()).unwrap();
        writer
            .copy_pages(&Reader::open(&path).unwrap(), &PageList::from_iter([1]), &Default::default(), &mut |_| true)
            .unwrap();
        writer
    };
    drop(second_page());
    assert!(
        Writer::replace(&path, &WriteOptions::default()).unwrap().finish().unwrap_err().to_string().contains("no page")
    );
    assert_eq!((std::fs::read(&path).unwrap(), folder.path().read_dir().unwrap().count()), (book("AB"), 1));
    second_page().finish().unwrap();
    assert_eq!(contents(&Reader::open(&path).unwrap()), "B0/1");
}
