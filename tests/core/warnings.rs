//! Every warning reaches the log of its file.

use ferrotiff::io::Memory;
use ferrotiff::pixel::{Gray, Rgb};
use ferrotiff::profile::check::{Profile, check};
use ferrotiff::tags::{self, Compression, Family, Photometric};
use ferrotiff::{DecodedPixel, Directory, Page, Reader, Result, Value, Warning, WriteOptions, Writer};

use crate::recipe::Recipe;
use crate::support::{open, write};

const NOWHERE: u32 = 0x00ff_fff0;

fn names(warnings: Vec<Warning>) -> Vec<&'static str> {
    warnings.iter().map(Warning::name).collect()
}

/// Pages whose one LZW strip lacks its end code, which only decoding notices.
fn pages_without_end_code(count: usize) -> Vec<u8> {
    write(&WriteOptions::default(), |file| {
        for _ in 0..count {
            let mut image = Directory::for_image(1, 1, 1, 8, Photometric::MIN_IS_BLACK);
            image.set(tags::COMPRESSION, Compression::LZW);
            let mut image = file.image(image, &Default::default()).unwrap();
            image.write_raw_segment(0, &[0x80, 0x01, 0xc0]).unwrap();
            file.add_page(image.finish().unwrap()).unwrap();
        }
    })
}

#[test]
fn each_way_of_decoding_logs_its_repairs() {
    let reads: [fn(&Page) -> Result<()>; 4] = [
        |page| page.read_all().map(drop),
        |page| page.read_samples::<u16>().map(drop),
        |page| page.read_pixels::<Rgb<f32>>().map(drop),
        |page| page.read_segment(0, &mut [0]).map(drop),
    ];
    let file = open(&pages_without_end_code(1));
    let page = file.page(0).unwrap();
    assert_eq!(file.take_warnings(), []);
    for read in reads {
        read(&page).unwrap();
        assert_eq!((names(file.take_warnings()), page.take_warnings()), (vec!["lzw-no-end-code"], vec![]));
    }
}

#[test]
fn each_way_of_reading_tags_logs_what_it_leaves_out() {
    type Read = fn(&Reader, &Page) -> Result<()>;
    let reads: [(u16, Read); 4] = [
        (tags::EXIF_IFD, |_, page| page.tags().map(drop)),
        (tags::SUB_IFDS, |_, page| page.sub_pages().map(drop)),
        (tags::GPS_IFD, |file, page| file.tree(page.stored().offset, Family::Image).map(drop)),
        (tags::GPS_IFD, |file, _| {
            Writer::new(Memory::default(), &Default::default()).and_then(|mut copy| {
                copy.copy_file(file, &Default::default(), &mut |_| true)?;
                assert_eq!(names(copy.take_warnings()), ["unreadable-child"]);
                file.page(0)?.tags().map(drop)
            })
        }),
    ];
    for (pointer, read) in reads {
        let file = open(&Recipe::gray().with(pointer, NOWHERE).build());
        read(&file, &file.page(0).unwrap()).unwrap();
        assert_eq!(names(file.take_warnings()), ["unreadable-child"]);
    }
}

#[test]
fn a_child_logs_what_is_wrong_below_it() {
    let mut image = Directory::for_image(1, 1, 1, 8, Photometric::MIN_IS_BLACK);
    image.add_child(tags::EXIF_IFD, Directory::new().set(tags::INTEROPERABILITY_IFD, NOWHERE).clone());
    let page = crate::support::first_page(&crate::support::one_page(&image, &[0]));
    page.child(tags::EXIF_IFD).unwrap().unwrap();
    assert_eq!(names(page.take_warnings()), ["unreadable-child"]);
}

#[test]
fn repairs_of_a_directory_and_of_its_colours_are_logged() {
    let unsorted = Recipe::gray().with(tags::ICC_PROFILE, Value::undefined(&[0; 200])).followed_by(tags::MAKE, "a");
    let file = open(&unsorted.build());
    check(&file, Profile::Tiff6).unwrap();
    assert_eq!(file.take_warnings(), []);
    file.page(0).unwrap().pixels(Gray::<u8>::FORMAT.in_srgb()).unwrap();
    assert_eq!(names(file.take_warnings()), ["unsorted-tags", "icc-profile-unusable"]);
}

#[test]
fn threads_share_the_log_and_each_warning_names_its_page() {
    let file = open(&pages_without_end_code(8));
    let pages: Vec<_> = file.pages().map(Result::unwrap).collect();
    std::thread::scope(|scope| {
        for page in pages.iter().chain(&pages) {
            scope.spawn(|| page.read_all().unwrap());
        }
    });
    let places: Vec<_> = file.take_warnings().iter().map(Warning::directory_offset).collect();
    assert_eq!(places, Vec::from_iter(pages.iter().map(|page| Some(page.stored().offset))));
}

#[test]
fn a_writer_logs_the_link_that_it_clears() {
    let mut bytes = pages_without_end_code(1);
    let link = bytes.len() - 4;
    bytes[link..].fill(0x7f);
    let file = Writer::resume(Memory::from(bytes), &Default::default()).unwrap();
    assert_eq!(names(file.take_warnings()), ["broken-chain"]);
}
