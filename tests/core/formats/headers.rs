//! Later versions of TIFF/EP, and Hamamatsu's NDPI.

use std::io;

use ferrotiff::codec::{Codec, Jpeg};
use ferrotiff::io::{Memory, Source};
use ferrotiff::tags::{self, Photometric};
use ferrotiff::{Directory, Reader, Region, Writer};

use super::{assert_near, encode, jpeg_recipe, marker_at, segment, slopes, warnings};
use crate::recipe::{DATA, Recipe, gray_pixels};
use crate::support::{first_page, write};

const NDPI_FLAG: u16 = 65420;
const INTERVAL_STARTS: u16 = 65426;

#[test]
fn a_later_version_is_read_if_it_is_laid_out_as_tiff() {
    let with_version = |recipe: Recipe, version: u16| {
        let mut file = recipe.build();
        file[2..4].copy_from_slice(&version.to_le_bytes());
        file
    };
    for version in [43, 44, 300] {
        let page = first_page(&with_version(Recipe::gray(), version));
        assert_eq!((page.read_all().unwrap(), warnings(&page)), (gray_pixels(), vec!["later-version"]));
    }
    for file in [with_version(Recipe::gray(), 41), with_version(Recipe::gray().without(tags::IMAGE_WIDTH), 44)] {
        assert!(Reader::new(file, &Default::default()).unwrap_err().to_string().contains("not a TIFF file"));
    }
    assert!(Writer::resume(Memory::from(with_version(Recipe::gray(), 44)), &Default::default()).is_err());
}

/// A header, and a body that starts at 4 GiB.
struct Far([u8; 12], Vec<u8>);

impl Source for Far {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let part = if offset >> 32 == 0 { &self.0[..] } else { &self.1 };
        io::Read::read(
            &mut part.get(offset as u32 as usize..).filter(|_| offset >> 33 == 0).unwrap_or_default(),
            buffer,
        )
    }

    fn size(&self) -> io::Result<u64> {
        Ok((1 << 32) + self.1.len() as u64)
    }
}

#[test]
fn ndpi_has_directories_values_and_strips_past_4_gb() {
    let recipe = Recipe::gray().with(tags::IMAGE_DESCRIPTION, "a slide").with(NDPI_FLAG, 1u32);
    let (mut body, mut next) = ([&[0; DATA as usize][..], &recipe.data].concat(), 0u64);
    for _ in 0..2 {
        let offset = recipe.append_to(&mut body);
        body.truncate(body.len() - 4);
        let is_far = |entry: &[u8]| {
            [tags::IMAGE_DESCRIPTION, tags::STRIP_OFFSETS].contains(&u16::from_le_bytes([entry[0], entry[1]]))
        };
        let highs = Vec::from_iter(
            body[offset as usize + 2..].chunks(12).flat_map(|entry| u32::from(is_far(entry)).to_le_bytes()),
        );
        body.extend(next.to_le_bytes().into_iter().chain(highs));
        next = 1 << 32 | u64::from(offset);
    }
    let header = [&b"II*\0"[..], &next.to_le_bytes()].concat().try_into().unwrap();
    let file = Reader::new(Far(header, body), &Default::default()).unwrap();
    assert_eq!(file.page_count().unwrap(), 2);
    let page = file.page(1).unwrap();
    assert_eq!(page.directory().get(tags::IMAGE_DESCRIPTION), Some(&"a slide".into()));
    assert_eq!((page.read_all().unwrap(), page.extent(0).unwrap().offset), (gray_pixels(), 1 << 32 | 8));
    let copy = write(&Default::default(), |writer| _ = writer.copy_page(&page, &Default::default()).unwrap());
    assert_eq!(first_page(&copy).read_all().unwrap(), gray_pixels());
}

/// A slide that is too wide for a frame header, and the offsets of its restart intervals. Those are 2048 pixels wide,
/// and each has one of five grays.
fn wide_slide(across: usize, down: usize) -> (Recipe, Vec<u32>) {
    let piece = |gray| {
        let image = Directory::for_image(2048, 8, 3, 8, Photometric::RGB);
        let (image, options) = Codec::from(Jpeg::new().subsampling(1, 1)).configure(image).unwrap();
        let page = encode(image, &options, &[gray; 2048 * 8 * 3]);
        let tables = page.directory().get(tags::JPEG_TABLES).unwrap().as_bytes();
        [&tables[..tables.len() - 2], &page.read_raw_segment(0).unwrap()[2..]].concat()
    };
    let pieces = [0, 50, 100, 150, 200].map(piece);
    let (frame, scan) = (marker_at(&pieces[0], 0xc0), marker_at(&pieces[0], 0xda));
    let mut stream = [&pieces[0][..scan], &[0xff, 0xdd, 0, 4, 1, 0], &pieces[0][scan..scan + 14]].concat();
    stream[frame + 5..frame + 9].fill(0);
    let mut starts = Vec::new();
    for (interval, piece) in pieces.iter().cycle().take(across * down).enumerate() {
        starts.push(stream.len() as u32);
        stream.extend(&piece[scan + 14..piece.len() - 1]);
        stream.push(if interval + 1 < across * down { 0xd0 + interval as u8 % 8 } else { 0xd9 });
    }
    let recipe = jpeg_recipe(2048 * across as u32, 8 * down as u32, 3, Photometric::YCBCR, &stream);
    (recipe.with(tags::YCBCR_SUBSAMPLING, [1u16, 1]).with(NDPI_FLAG, 1u32), starts)
}

#[test]
fn an_ndpi_strip_may_be_wider_than_jpeg_allows_with_or_without_its_index() {
    let (recipe, starts) = wide_slide(33, 3);
    let wrong = Vec::from_iter(starts.iter().map(|start| start + 1));
    for recipe in [recipe.clone().with(INTERVAL_STARTS, starts), recipe.clone().with(INTERVAL_STARTS, wrong), recipe] {
        let (page, mut pixels) = (first_page(&recipe.build()), [0; 12]);
        page.reader().read(Region { x: 65_535, y: 15, width: 2, height: 2 }, &mut pixels, 6).unwrap();
        let gray = |row: u8, column: u8| [(33 * row + column) % 5 * 50; 3];
        assert_near(&pixels, &[gray(1, 31), gray(1, 32), gray(2, 31), gray(2, 32)].concat(), 1);
        assert_eq!(warnings(&page), [""; 0]);
    }
}

#[test]
fn an_ndpi_strip_that_lacks_intervals_gives_its_first_rows_and_an_error() {
    let recipe = wide_slide(2, 2).0.with(tags::IMAGE_LENGTH, 24u32).with(tags::ROWS_PER_STRIP, 24u32);
    let mut row = vec![0; 4096 * 3];
    let mut read =
        |y| first_page(&recipe.build()).reader().read(Region { x: 0, y, width: 4096, height: 1 }, &mut row, 4096 * 3);
    assert!(read(15).is_ok() && read(16).unwrap_err().to_string().contains("0 of 2 restart intervals at row 16"));
}

#[test]
fn an_ndpi_strip_without_restart_intervals_is_ordinary_jpeg() {
    let stream = segment(
        Directory::for_image(16, 16, 1, 8, Photometric::MIN_IS_BLACK),
        Jpeg::new().quality(100),
        &slopes(16, 16, 1),
    );
    let page = first_page(&jpeg_recipe(16, 16, 1, Photometric::MIN_IS_BLACK, &stream).with(NDPI_FLAG, 1u32).build());
    assert_near(&page.read_all().unwrap(), &slopes(16, 16, 1), 1);
}
