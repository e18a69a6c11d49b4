//! What a file can cost is bounded by its size or by a limit that the refusal names. Cost is counted in bytes read.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ferrotiff::io::Source;
use ferrotiff::tags::{self, Compression, Family, Photometric};
use ferrotiff::{Directory, ErrorKind, Limits, OpenOptions, Reader, Result, Threads, WriteOptions};

use crate::recipe::{DATA, Recipe, chain, first_offset};
use crate::support::write;

struct Metered(Vec<u8>, Arc<AtomicUsize>);

impl Source for Metered {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read_at(offset, buffer).inspect(|count| _ = self.1.fetch_add(*count, Relaxed))
    }

    fn size(&self) -> io::Result<u64> {
        self.0.size()
    }
}

/// A reader, and a count of the bytes read since the count was last taken.
fn metered(file: Vec<u8>, change: impl FnOnce(&mut Limits)) -> (Reader, impl Fn() -> usize) {
    let (meter, mut options) = (Arc::<AtomicUsize>::default(), OpenOptions::default());
    options.threads = Threads::Count(1);
    change(&mut options.limits);
    (Reader::new(Metered(file, meter.clone()), &options).unwrap(), move || meter.swap(0, Relaxed))
}

#[track_caller]
fn assert_refused<T>(outcome: Result<T>, limit: &str) {
    let error = outcome.err().expect("a refusal");
    assert!(error.kind() == ErrorKind::Limit && error.to_string().contains(limit), "{error}");
}

#[test]
fn each_limit_is_named() {
    let large = || Recipe::image(1 << 10, 1 << 10, 1, 8, Photometric::MIN_IS_BLACK, &vec![0; 1 << 20]).build();
    let read = |reader: Reader| reader.page(0)?.read_all();
    assert_refused(read(metered(large(), |limits| limits.single_allocation = 1 << 19).0), "single allocation limit");
    assert_refused(read(metered(large(), |limits| limits.total_memory = 1 << 19).0), "total memory limit");
    assert_refused(
        metered(chain(&vec![Recipe::gray(); 4]), |limits| limits.directories = 3).0.page_count(),
        "limit of 3",
    );

    let nest = |inner, _| Directory::new().add_child(tags::SUB_IFDS, inner).clone();
    let deep = write(&WriteOptions::default(), |writer| writer.add_page((0..40).fold(Directory::new(), nest)).unwrap());
    let reader = metered(deep, |_| {}).0;
    assert_refused(reader.tree(reader.directory_offset(0).unwrap().unwrap(), Family::Image), "depth limit of 32");
}

#[test]
fn claims_that_the_file_does_not_bear_out_allocate_nothing() {
    let claims = Recipe::gray().claiming(tags::ARTIST, 12, u32::MAX, DATA).build();
    assert!(
        !metered(claims, |limits| limits.total_memory = 1 << 16).0.page(0).unwrap().directory().contains(tags::ARTIST)
    );

    let tall = Recipe::gray().with(tags::IMAGE_LENGTH, u32::MAX).with(tags::ROWS_PER_STRIP, 1u32).build();
    let page = metered(tall, |limits| limits.total_memory = 1 << 16).0.page(0).unwrap();
    assert!(page.extent(u32::MAX - 1).unwrap().is_absent());

    let vast = Recipe::gray()
        .with(tags::IMAGE_WIDTH, u32::MAX)
        .with(tags::IMAGE_LENGTH, u32::MAX)
        .without(tags::ROWS_PER_STRIP);
    assert_refused(metered(vast.build(), |_| {}).0.page(0), "too large");
}

#[test]
fn thousands_of_tags_that_share_one_value_cost_a_few_times_the_file() {
    let base = Recipe::image(1 << 10, 1 << 10, 1, 8, Photometric::MIN_IS_BLACK, &vec![1; 1 << 20]);
    let (reader, cost) =
        metered((60000..65000).fold(base, |recipe, tag| recipe.claiming(tag, 1, 1 << 20, DATA)).build(), |_| {});
    assert_eq!(reader.page(0).unwrap().layout().width, 1 << 10);
    assert!(cost() < 8 << 20);
}

#[test]
fn overlapping_directories_cost_a_few_times_the_file() {
    // Every second word starts a directory of 60,000 entries, whose link leads four bytes further on.
    let (span, count) = (2 + 12 * 60_000, 20_000u32);
    let mut file = b"II*\0\x08\0\0\0".to_vec();
    file.extend([0x60, 0xea, 0, 0].repeat(span / 4 + 1).into_iter().take(span));
    file.extend((1..=count).flat_map(|next| (8 + 4 * next).to_le_bytes()));
    let (reader, cost) = metered(file, |_| {});
    assert_eq!((reader.page_count().unwrap(), reader.warnings()[0].name()), (0, "broken-chain"));
    assert!(cost() < 8 << 20);
}

#[test]
fn strips_that_each_claim_the_whole_file_cost_only_their_own_size() {
    let recipe = Recipe::image(2, 2000, 1, 8, Photometric::MIN_IS_BLACK, &[0xff, 7].repeat(1 << 19))
        .with(tags::COMPRESSION, Compression::PACKBITS.0)
        .with(tags::ROWS_PER_STRIP, 1u32)
        .with(tags::STRIP_OFFSETS, [DATA; 2000])
        .with(tags::STRIP_BYTE_COUNTS, [1u32 << 20; 2000]);
    let (reader, cost) = metered(recipe.build(), |_| {});
    assert_eq!(reader.page(0).unwrap().read_all().unwrap(), [7; 4000]);
    assert!(cost() < 2000 * 5000);
}

#[test]
fn a_tree_that_holds_itself_is_read_once() {
    let with_child = |offset: u32| Recipe::gray().with(tags::SUB_IFDS, [offset; 50]).build();
    let offset = first_offset(&with_child(0));
    let reader = metered(with_child(offset), |_| {}).0;
    assert_eq!(reader.tree(offset.into(), Family::Image).unwrap().children(tags::SUB_IFDS), []);
    assert!(reader.page(0).unwrap().sub_pages().unwrap().is_empty());
}

#[test]
fn one_tile_of_a_million_and_one_page_of_thousands_cost_little() {
    let tiled = Recipe::image(16_000, 16_000, 1, 8, Photometric::MIN_IS_BLACK, &[9; 256])
        .with(tags::TILE_WIDTH, 16u16)
        .with(tags::TILE_LENGTH, 16u16)
        .with(tags::TILE_OFFSETS, vec![DATA; 1_000_000])
        .with(tags::TILE_BYTE_COUNTS, vec![256u16; 1_000_000]);
    let ((reader, cost), mut tile) = (metered(tiled.build(), |_| {}), [0; 256]);
    reader.page(0).unwrap().read_segment(777_777, &mut tile).unwrap();
    assert!(tile == [9; 256] && cost() < 10_000);

    let (reader, cost) = metered(chain(&vec![Recipe::gray(); 5000]), |_| {});
    assert_eq!((reader.page_count().unwrap(), cost() > 5000 * 100), (5000, true));
    assert!(reader.page(4321).is_ok() && cost() < 200);
}
