//! What a file can cost is bounded by its size or by a limit that the refusal names. Cost is counted in bytes read.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ferrotiff::codec::CodecOptions;
use ferrotiff::io::{Memory, Source};
use ferrotiff::tags::{self, Compression, Family, Photometric};
use ferrotiff::{
    CopyOptions, Directory, ErrorKind, Limits, OpenOptions, Reader, Region, Result, Threads, Tiling, WriteOptions,
    Writer,
};

use crate::recipe::{DATA, Recipe, chain, first_offset};
use crate::support::{first_page, one_page, pattern, write};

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
pub fn metered(file: Vec<u8>, change: impl FnOnce(&mut Limits)) -> (Reader, impl Fn() -> usize) {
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

fn copy(reader: &Reader, options: &CopyOptions) -> Result<Vec<u8>> {
    let file = Memory::default();
    Writer::new(file.clone(), &WriteOptions::default())?.copy_file(reader, options, &mut |_| true)?;
    Ok(file.take())
}

fn tree(reader: &Reader) -> Result<Directory> {
    reader.tree(reader.page(0)?.stored().offset, Family::Image)
}

/// A page whose SubIFDs are at `children`, in a file that begins with `start`.
fn parent_of(children: &[u32], mut start: Vec<u8>) -> Vec<u8> {
    let offset = Recipe::gray().with(tags::SUB_IFDS, children).append_to(&mut start);
    start[..8].copy_from_slice(&[*b"II*\0", offset.to_le_bytes()].concat());
    start
}

/// A page with `depth` directories below it, each the child of the last.
fn nested(depth: u32) -> Vec<u8> {
    let mut file = vec![0; 32];
    let nest = |child, _| Recipe::empty(&[]).with(tags::SUB_IFDS, child).append_to(&mut file);
    let outermost = (0..depth).fold(0u32, nest);
    parent_of(&[outermost], file)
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

    let mut file = vec![0; 32];
    let children = [0; 200].map(|_| Recipe::gray().append_to(&mut file));
    let wide = parent_of(&children, file);
    for (reader, limit) in [
        (metered(nested(33), |_| {}).0, "depth limit of 32"),
        (metered(wide.clone(), |limits| limits.directories = 200).0, "directories than the limit of 200"),
        (metered(wide, |limits| limits.total_memory = 1 << 16).0, "total memory limit"),
    ] {
        assert_refused(tree(&reader), limit);
        assert_refused(copy(&reader, &CopyOptions::default()), limit);
    }
}

#[test]
fn no_setting_lets_a_tree_overflow_the_stack() {
    let unlimited = |depth| metered(nested(depth), |limits| limits.depth = u32::MAX).0;
    assert_refused(tree(&unlimited(100_000)), "depth limit of 256");
    assert_refused(copy(&unlimited(100_000), &CopyOptions::default()), "depth limit of 256");
    let copied = copy(&unlimited(256), &CopyOptions::default()).unwrap();
    let innermost =
        |tree: Directory| std::iter::successors(Some(&tree), |it| it.children(tags::SUB_IFDS).first()).count() - 1;
    assert_eq!(innermost(tree(&metered(copied, |limits| limits.depth = 256).0).unwrap()), 256);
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
    assert_eq!((reader.page_count().unwrap(), reader.take_warnings()[0].name()), (0, "broken-chain"));
    assert!(cost() < 8 << 20);
}

#[test]
fn strips_that_each_claim_the_whole_file_cost_only_their_own_size() {
    let recipe = Recipe::image(2, 2000, 1, 8, Photometric::MIN_IS_BLACK, &[0xff, 7].repeat(1 << 19))
        .with(tags::COMPRESSION, Compression::PACKBITS)
        .with(tags::ROWS_PER_STRIP, 1u32)
        .with(tags::STRIP_OFFSETS, [DATA; 2000])
        .with(tags::STRIP_BYTE_COUNTS, [1u32 << 20; 2000]);
    let (reader, cost) = metered(recipe.build(), |_| {});
    assert_eq!(reader.page(0).unwrap().read_all().unwrap(), [7; 4000]);
    assert!(cost() < 2000 * 5000);
}

#[test]
fn old_jpeg_strips_that_each_claim_the_whole_file_share_what_a_header_may_cost() {
    let (mut image, mut options) =
        (Directory::for_image(8, 8, 1, 8, Photometric::MIN_IS_BLACK), CodecOptions::default());
    (options.jpeg.share_quantization_tables, options.jpeg.share_huffman_tables) = (false, false);
    image.set(tags::COMPRESSION, Compression::JPEG);
    let file = write(&WriteOptions::default(), |writer| writer.write_page(image, &options, &[128; 64]).unwrap());
    let mut data = first_page(&file).read_raw_segment(0).unwrap();
    data.resize(2 << 20, 0);
    let recipe = Recipe::image(8, 8 * 400, 1, 8, Photometric::MIN_IS_BLACK, &data)
        .with(tags::COMPRESSION, Compression::OLD_JPEG)
        .with(tags::ROWS_PER_STRIP, 8u32)
        .with(tags::STRIP_OFFSETS, [DATA; 400])
        .with(tags::STRIP_BYTE_COUNTS, [2u32 << 20; 400]);
    let (reader, cost) = metered(recipe.build(), |_| {});
    assert!(reader.page(0).unwrap().read_all().unwrap() == [128; 64 * 400]);
    assert!(cost() < 100 << 20);
}

#[test]
fn children_that_share_a_value_or_their_own_children_cost_some_times_the_file() {
    let mut file = vec![0; 1 << 20];
    let sharing = Recipe::gray().claiming(tags::ICC_PROFILE, 7, 1 << 20, DATA);
    let children = [0; 300].map(|_| sharing.append_to(&mut file));
    assert_eq!(first_page(&parent_of(&children[..10], file.clone())).sub_pages().unwrap().len(), 10);
    let (reader, cost) = metered(parent_of(&children, file), |_| {});
    assert!(reader.page(0).unwrap().sub_pages().is_err_and(|error| error.to_string().contains("overlap")));
    assert!(cost() < 1 << 20);

    // Each of 2,000 directories lists the same 20, of 600 entries each.
    let (mut file, long) = (vec![0; 32], (1000..1600).fold(Recipe::empty(&[]), |it, tag| it.followed_by(tag, 0u8)));
    let leaves = [0; 20].map(|_| long.append_to(&mut file));
    let parents = [0; 2000].map(|_| Recipe::empty(&[]).with(tags::SUB_IFDS, leaves).append_to(&mut file));
    let (reader, cost) = metered(parent_of(&parents, file), |_| {});
    assert!(copy(&reader, &CopyOptions::default()).is_err_and(|error| error.to_string().contains("overlap")));
    assert!(cost() < 80 << 20);
}

#[test]
fn thousands_of_children_that_are_cut_off_are_not_read() {
    let children: Vec<u32> = (100_000..102_000).collect();
    let mut file = parent_of(&children, vec![0; 32]);
    file.resize(500_000, 0xff);
    let (reader, cost) = metered(file, |_| {});
    assert!(reader.page(0).unwrap().sub_pages().unwrap().is_empty() && cost() < 20_000);
}

#[test]
fn many_planes_that_are_read_in_bands_are_decoded_once() {
    let (mut image, stride) = (Directory::for_image(256, 256, 12, 8, Photometric::MIN_IS_BLACK), 256 * 12);
    image.set(tags::PLANAR_CONFIGURATION, 2u16).set(tags::COMPRESSION, Compression::PACKBITS);
    let pixels = pattern(256 * stride, 1);
    let (reader, cost) = metered(one_page(&image, &pixels), |_| {});
    let (mut reader, mut out) = (reader.page(0).unwrap().reader(), vec![0; pixels.len()]);
    for (y, band) in (0..).step_by(8).zip(out.chunks_mut(8 * stride)) {
        reader.read(Region { x: 0, y, width: 256, height: 8 }, band, stride).unwrap();
    }
    assert!(out == pixels && cost() < 2 * pixels.len());
}

#[test]
fn sparse_tiles_that_become_thin_strips_are_decoded_once() {
    let mut image = Directory::for_image(192, 64, 1, 8, Photometric::MIN_IS_BLACK);
    image.set(tags::TILE_WIDTH, 64u16).set(tags::TILE_LENGTH, 64u16).set(tags::COMPRESSION, Compression::LZW);
    let file = write(&WriteOptions::default(), |writer| {
        let mut image = writer.image(image, &CodecOptions::default()).unwrap();
        (0..2).for_each(|index| image.write_segment(index, &pattern(4096, index)).unwrap());
        writer.add_page(image.finish().unwrap()).unwrap();
    });
    let ((reader, cost), mut options) = (metered(file.clone(), |_| {}), CopyOptions::default());
    options.tiling = Some(Tiling::Strips { rows: 1 });
    assert!(first_page(&copy(&reader, &options).unwrap()).read_all().unwrap() == first_page(&file).read_all().unwrap());
    assert!(cost() < 2 * file.len());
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
