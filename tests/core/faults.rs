//! A fault at every I/O call in turn gives an error or does no harm, and files that end badly are safe to add to.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ferrotiff::codec::CodecOptions;
use ferrotiff::io::{Memory, Sink, Source};
use ferrotiff::tags::{self, Compression, Photometric};
use ferrotiff::{CopyOptions, Directory, ErrorKind, Reader, Result, Threads, WriteOptions, Writer};

use crate::recipe::{DATA, Recipe, chain, first_offset, gray_pixels, link_last_to, two_strips};
use crate::support::{first_page, one_page, open, pattern};

/// A file without holes, whose reads and writes fail in the given turns.
#[derive(Clone)]
struct Faulty {
    file: Memory,
    calls: Arc<AtomicUsize>,
    failing: std::ops::Range<usize>,
    /// A read that fails gives no bytes and no error, as `fread` does.
    is_silent: bool,
}

impl Faulty {
    fn new(bytes: &[u8], failing: std::ops::Range<usize>) -> Self {
        Self { file: bytes.to_vec().into(), calls: Arc::default(), failing, is_silent: false }
    }

    fn take_turn(&self) -> io::Result<()> {
        if self.failing.contains(&self.calls.fetch_add(1, Relaxed)) { Err(io::Error::other("a fault")) } else { Ok(()) }
    }

    fn has_failed(&self) -> bool {
        self.calls.load(Relaxed) > self.failing.start
    }
}

impl Source for Faulty {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        match self.take_turn() {
            Err(_) if self.is_silent => Ok(0),
            turn => turn.and_then(|()| self.file.read_at(offset, buffer)),
        }
    }

    fn size(&self) -> io::Result<u64> {
        self.file.size()
    }
}

impl Sink for Faulty {
    fn write_at(&self, offset: u64, data: &[u8]) -> io::Result<()> {
        assert!(offset <= self.size()?, "a hole before offset {offset}");
        self.take_turn().and_then(|()| self.file.write_at(offset, data))
    }
}

fn all_pixels(file: &[u8]) -> Vec<Vec<u8>> {
    open(file).pages().map(|page| page.unwrap().read_all().unwrap()).collect()
}

#[test]
fn a_failed_read_is_never_taken_for_a_reason_to_repair() {
    let color =
        one_page(Directory::for_image(16, 16, 3, 8, Photometric::YCBCR).set(tags::COMPRESSION, 7u16), &[90; 768]);
    let color = first_page(&color);
    let tables = color.directory().get(tags::JPEG_TABLES).unwrap().clone();
    let jpeg = Recipe::image(16, 16, 1, 8, Photometric::MIN_IS_BLACK, &color.read_raw_segment(0).unwrap());
    let small_chroma = Recipe::image(4, 4, 3, 8, Photometric::YCBCR, &gray_pixels())
        .with(tags::PLANAR_CONFIGURATION, 2u16)
        .with(tags::STRIP_OFFSETS, [DATA, DATA + 16, DATA + 20])
        .with(tags::STRIP_BYTE_COUNTS, [16u32, 4, 4]);
    for recipe in [
        two_strips(Compression::NONE).without(tags::ROWS_PER_STRIP),
        two_strips(Compression::LZW).without(tags::ROWS_PER_STRIP),
        jpeg.with(tags::COMPRESSION, Compression::JPEG).with(tags::JPEG_TABLES, tables),
        small_chroma,
    ] {
        let (bytes, expected) = (recipe.build(), first_page(&recipe.build()));
        for turn in 0.. {
            let file = Faulty::new(&bytes, turn..turn + 1);
            match Reader::new(file.clone(), &Default::default()).and_then(|reader| reader.page(0)) {
                Ok(page) => assert_eq!(page.layout(), expected.layout(), "turn {turn}"),
                Err(error) => assert_eq!(error.kind(), ErrorKind::Io, "{error}"),
            }
            if !file.has_failed() {
                break;
            }
        }
    }
}

#[test]
fn a_writer_that_fails_or_dies_at_any_call_says_so_and_leaves_the_pages_whole() {
    type Change = fn(&mut Writer) -> Result<()>;
    fn large() -> Vec<u8> {
        pattern(1024 * 512, 1)
    }
    let append: Change = |writer| {
        let mut page = Directory::for_image(1024, 512, 1, 8, Photometric::MIN_IS_BLACK);
        page.set(tags::COMPRESSION, Compression::PACKBITS).add_child(tags::GPS_IFD, Directory::new());
        writer.write_page(page, &CodecOptions::default(), &large())
    };
    let copy: Change = |writer| {
        let page = first_page(&two_strips(Compression::PACKBITS).build());
        (0..2).try_for_each(|_| writer.copy_unlinked(&page, &CopyOptions::default(), &mut |_| true).map(drop))?;
        writer.copy_page(&page, &CopyOptions::default()).map(drop)
    };
    let update: Change = |writer| writer.update_page(0, |page| _ = page.set(tags::ARTIST, "outside its entry"));
    let remove: Change = |writer| writer.remove_page(0);
    let (mut bytes, gray) = (chain(&[Recipe::gray(), Recipe::gray()]), gray_pixels);
    // What is appended then needs aligning.
    bytes.resize(bytes.len() | 1, 0);
    for (change, after) in [
        (append, vec![gray(), gray(), large()]),
        (copy, vec![gray(); 3]),
        (update, vec![gray(); 2]),
        (remove, vec![gray()]),
    ] {
        for (threads, failures, is_silent) in
            [(1, 1, false), (3, 1, false), (1, 1000, false), (3, 1000, false), (1, 1, true), (1, 1000, true)]
        {
            for turn in 0.. {
                let file = Faulty { is_silent, ..Faulty::new(&bytes, turn..turn + failures) };
                let mut options = WriteOptions::default();
                options.threads = Threads::Count(threads);
                let outcome = Writer::resume(file.clone(), &options).and_then(|mut writer| change(&mut writer));
                let pages = all_pixels(&file.file.take());
                match outcome {
                    Ok(()) => assert!(pages == after, "turn {turn}"),
                    Err(error) => {
                        assert!(error.kind() == ErrorKind::Io && pages == [gray(), gray()], "{turn}: {error}")
                    }
                }
                if !file.has_failed() {
                    break;
                }
            }
        }
    }
}

#[test]
fn a_page_that_is_added_after_a_bad_last_link_keeps_its_pixels() {
    let whole = Recipe::gray().build();
    let linking_to = |offset: usize| {
        let mut file = whole.clone();
        link_last_to(&mut file, offset as u32);
        file
    };
    let cut = |bytes: usize| whole[..whole.len() - bytes].to_vec();
    for damaged in [linking_to(whole.len()), linking_to(whole.len() + 10), cut(4), cut(2)] {
        let file = Memory::from(damaged);
        let mut writer = Writer::resume(file.clone(), &WriteOptions::default()).unwrap();
        let page = Directory::for_image(8, 8, 1, 8, Photometric::MIN_IS_BLACK);
        writer.write_page(page, &CodecOptions::default(), &[0; 64]).unwrap();
        assert_eq!(all_pixels(&file.take()), [gray_pixels(), vec![0; 64]]);
    }
}

#[test]
fn a_page_that_is_removed_from_a_loop_stays_away() {
    let mut bytes = chain(&[Recipe::gray(), Recipe::gray()]);
    let first = first_offset(&bytes);
    link_last_to(&mut bytes, first);
    let file = Memory::from(bytes);
    Writer::resume(file.clone(), &WriteOptions::default()).unwrap().remove_page(0).unwrap();
    assert_eq!(open(&file.take()).page_count().unwrap(), 1);
}

#[test]
fn a_read_that_stops_inside_the_file_is_not_the_end_of_the_chain() {
    let bytes = chain(&[Recipe::gray(), Recipe::gray(), Recipe::gray()]);
    for turn in 0.. {
        let file = Faulty { is_silent: true, ..Faulty::new(&bytes, turn..turn + 1) };
        let count = Reader::new(file.clone(), &Default::default()).and_then(|reader| reader.page_count());
        assert_eq!(count.map_err(|error| error.kind()), if file.has_failed() { Err(ErrorKind::Io) } else { Ok(3) });
        if !file.has_failed() {
            break;
        }
    }
}

fn add_shade(writer: &mut Writer, shade: u8) {
    let page = Directory::for_image(8, 8, 1, 8, Photometric::MIN_IS_BLACK);
    writer.write_page(page, &CodecOptions::default(), &[shade; 64]).unwrap();
}

fn shaded_pages(count: u8) -> Memory {
    let file = Memory::default();
    let mut writer = Writer::new(file.clone(), &WriteOptions::default()).unwrap();
    (0..count).for_each(|shade| add_shade(&mut writer, shade));
    file
}

fn shades(file: &Memory) -> Vec<u8> {
    all_pixels(&file.take()).iter().map(|pixels| pixels[0]).collect()
}

#[test]
fn two_writers_on_one_file_keep_each_others_pages() {
    for count in [1, 30] {
        let file = shaded_pages(count);
        let [mut one, mut other] = [(); 2].map(|()| Writer::resume(file.clone(), &WriteOptions::default()).unwrap());
        add_shade(&mut one, 100);
        add_shade(&mut other, 101);
        add_shade(&mut one, 102);
        other.update_page(u32::from(count) + 2, |page| _ = page.set(tags::ARTIST, "moves the page")).unwrap();
        add_shade(&mut one, 103);
        other.remove_page(u32::from(count) + 3).unwrap();
        add_shade(&mut one, 104);
        assert_eq!(shades(&file), Vec::from_iter((0..count).chain([100, 101, 102, 104])));
    }
}

#[test]
fn an_edit_does_not_walk_the_pages_behind_it() {
    let calls = [20, 200].map(|count| {
        let file = Faulty::new(&shaded_pages(count).take(), 0..0);
        let mut writer = Writer::resume(file.clone(), &WriteOptions::default()).unwrap();
        writer.update_page(0, |page| _ = page.set(tags::ARTIST, "moves the page")).unwrap();
        assert_eq!(shades(&file.file).len(), count.into());
        file.calls.load(Relaxed)
    });
    assert_eq!(calls[0], calls[1]);
}

#[test]
fn a_long_chain_whose_last_link_is_bad_loses_no_page_to_an_edit_and_a_new_page() {
    let whole = chain(&[(); 12].map(|()| Recipe::gray()));
    let mut dangling = whole.clone();
    link_last_to(&mut dangling, whole.len() as u32 + 200);
    // The moved directory comes to lie where the cut link should be, which leaves no room for another page.
    for (damaged, takes_page) in [(dangling, true), (whole[..whole.len() - 4].to_vec(), false)] {
        let file = Memory::from(damaged);
        let mut writer = Writer::resume(file.clone(), &WriteOptions::default()).unwrap();
        writer.update_page(0, |page| _ = page.set(tags::XMP, vec![0u8; 400])).unwrap();
        let page = Directory::for_image(8, 8, 1, 8, Photometric::MIN_IS_BLACK);
        assert_eq!(writer.write_page(page, &CodecOptions::default(), &[0; 64]).is_ok(), takes_page);
        assert_eq!(all_pixels(&file.take()).len(), 12 + usize::from(takes_page));
    }
}
