//! Tiles that are cropped at the image's edge, and byte counts that are too small.

use ferrotiff::codec::{Codec, Lzw};
use ferrotiff::tags::{self, Compression, Photometric, Planar, Predictor};
use ferrotiff::{Directory, ErrorKind};

use super::{samples, segment, slopes, warnings, with_segments};
use crate::recipe::Recipe;
use crate::support::{first_page, write};

const TILE: u32 = 16;

/// RGB in tiles of which `size` gives the stored pixels for the visible ones. `change` may damage each.
fn tiled(
    (width, height): (u32, u32),
    codec: Codec,
    size: impl Fn(u32, u32) -> (u32, u32),
    change: impl Fn(Vec<u8>) -> Vec<u8>,
) -> Recipe {
    let tile = |left: u32, top: u32| {
        let (across, down) = size(TILE.min(width - left), TILE.min(height - top));
        let pixels = Vec::from_iter(slopes(across, down, 3).iter().map(|v| v.wrapping_add((3 * left + 5 * top) as u8)));
        change(segment(Directory::for_image(across, down, 3, 8, Photometric::RGB), codec.clone(), &pixels))
    };
    let corners = (0..height).step_by(16).flat_map(|top| (0..width).step_by(16).map(move |left| (left, top)));
    let tiles = Vec::from_iter(corners.map(|(left, top)| tile(left, top)));
    let (image, _) = codec.clone().configure(Directory::for_image(width, height, 3, 8, Photometric::RGB)).unwrap();
    let recipe = image.iter().fold(Recipe::empty(&[]), |recipe, (tag, value)| recipe.with(tag, value.clone()));
    let recipe = recipe.with(tags::TILE_WIDTH, TILE).with(tags::TILE_LENGTH, TILE);
    with_segments(recipe, [tags::TILE_OFFSETS, tags::TILE_BYTE_COUNTS], &tiles)
}

fn codecs() -> impl Iterator<Item = Codec> {
    let schemes =
        [Compression::NONE, Compression::PACKBITS, Compression::DEFLATE, Compression::ZSTD, Compression::LERC];
    let built = schemes.into_iter().filter(|&scheme| ferrotiff::codec::Scheme::of(scheme).unwrap().can_write());
    built.map(Codec::from).chain([Lzw::new().predictor(Predictor::HORIZONTAL).into()])
}

#[test]
fn tiles_may_be_cropped_at_either_edge_or_both() {
    type Crop = fn(u32, u32) -> (u32, u32);
    let crops: [Crop; 3] = [|x, y| (x, y), |_, y| (TILE, y), |x, _| (x, TILE)];
    for codec in codecs() {
        for (size, crop) in [(37, 27), (9, 5)].into_iter().flat_map(|size| crops.map(|crop| (size, crop))) {
            let page = first_page(&tiled(size, codec.clone(), crop, |tile| tile).build());
            assert!(samples(&page) == slopes(size.0, size.1, 3), "{codec:?} {size:?} {:?}", crop(1, 1));
            page.read_segment(page.layout().segment_count() - 1, &mut [0; 768]).unwrap();
            assert_eq!(warnings(&page), ["cropped-tiles"], "{codec:?}");
        }
    }
}

#[test]
fn the_copy_of_cropped_tiles_has_whole_ones() {
    let page = first_page(&tiled((37, 27), Compression::NONE.into(), |x, y| (x, y), |tile| tile).build());
    let copy = write(&Default::default(), |writer| _ = writer.copy_page(&page, &Default::default()).unwrap());
    let copy = first_page(&copy);
    assert_eq!((samples(&copy), copy.extent(5).unwrap().length), (slopes(37, 27, 3), 768));
}

#[test]
fn a_whole_tile_that_is_cut_short_is_not_taken_for_a_cropped_one() {
    for codec in codecs() {
        let cut = |tile: Vec<u8>| tile[..tile.len() * 3 / 5].to_vec();
        let page = first_page(&tiled((21, 21), codec.clone(), |_, _| (TILE, TILE), cut).build());
        assert_eq!(page.read_segment(3, &mut [0; 768]).unwrap_err().kind(), ErrorKind::Format, "{codec:?}");
    }
}

#[test]
fn any_one_byte_count_may_be_short_if_its_bytes_are_there() {
    for (count, planar, short) in
        [(4, Planar::CHUNKY, 3), (4, Planar::CHUNKY, 2), (900, Planar::CHUNKY, 899), (900, Planar::SEPARATE, 449)]
    {
        let planes = if planar == Planar::SEPARATE { 2 } else { 1 };
        let recipe = Recipe::image(4, count / planes, planes as u16, 8, Photometric::MIN_IS_BLACK, &[])
            .with(tags::ROWS_PER_STRIP, 1u32)
            .with(tags::PLANAR_CONFIGURATION, planar);
        let strips = Vec::from_iter(slopes(4, count, 1).chunks(4).map(<[u8]>::to_vec));
        let recipe = with_segments(recipe, [tags::STRIP_OFFSETS, tags::STRIP_BYTE_COUNTS], &strips);
        let lengths = Vec::from_iter((0..count).map(|index| if index == short { 1 } else { 4u32 }));
        let page = first_page(&recipe.clone().with(tags::STRIP_BYTE_COUNTS, lengths).build());
        assert_eq!(page.read_all().unwrap(), first_page(&recipe.build()).read_all().unwrap());
        assert_eq!(warnings(&page), ["wrong-byte-counts"]);
    }
}

#[test]
fn a_short_last_strip_is_not_filled_with_what_follows_it() {
    let recipe = Recipe::gray().with(tags::ROWS_PER_STRIP, 2u32);
    let recipe =
        with_segments(recipe, [tags::STRIP_OFFSETS, tags::STRIP_BYTE_COUNTS], &[vec![1; 8], vec![2; 8], vec![3; 4]]);
    assert!(first_page(&recipe.build()).read_all().unwrap_err().to_string().contains("strip 2"));
}
