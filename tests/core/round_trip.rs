//! What is written is read back, whatever the layout, the split into calls and the number of threads.

use ferrotiff::codec::CodecOptions;
use ferrotiff::tags::{self, Compression, Photometric, Planar};
use ferrotiff::{
    ByteOrder, CopyOptions, Directory, ErrorKind, OpenOptions, Reader, Region, SizeClass, Threads, Tiling, WriteOptions,
};
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{first_page, one_page, rows, write};

fn bit(bytes: &[u8], at: usize) -> bool {
    bytes[at / 8] & 0x80 >> (at % 8) != 0
}

/// Pixels for an image, and the bytes of a row.
fn pixels_of(image: &Directory) -> (Vec<u8>, usize) {
    let number = |tag| image.integer::<usize>(tag).unwrap();
    let row_bits = number(tags::IMAGE_WIDTH) * number(tags::SAMPLES_PER_PIXEL) * number(tags::BITS_PER_SAMPLE);
    (rows(row_bits, number(tags::IMAGE_LENGTH) as u32), row_bits.div_ceil(8))
}

prop_compose! {
    fn any_image()(
        (width, height) in (1u32..70, 1u32..50),
        samples in 1u16..5,
        bits in prop_oneof![select(vec![1u16, 8, 16, 24, 32, 64]), 1u16..=64],
        compression in select(vec![Compression::NONE, Compression::PACKBITS, Compression::LZW, Compression::DEFLATE]),
        (predictor, planar, fill_order) in (1u16..3, 1u16..3, 1u16..3),
        (tiled, rows_per_strip) in (any::<bool>(), 1u32..60),
    ) -> Directory {
        let mut image = Directory::for_image(width, height, samples, bits, Photometric::MIN_IS_BLACK);
        image.set(tags::COMPRESSION, compression.0).set(tags::PREDICTOR, predictor);
        image.set(tags::PLANAR_CONFIGURATION, planar).set(tags::FILL_ORDER, fill_order);
        match tiled {
            true => image.set(tags::TILE_WIDTH, 32u16).set(tags::TILE_LENGTH, 16u16),
            false => image.set(tags::ROWS_PER_STRIP, rows_per_strip),
        };
        image
    }
}

proptest! {
    #![proptest_config(crate::seeded::cases(600))]

    #[test]
    fn any_rectangle_of_any_layout_reads_back(
        image in any_image(), big_endian: bool, big: bool, band in 1u32..60, corner: [u32; 4],
    ) {
        let (pixels, row_bytes) = pixels_of(&image);
        let mut options = WriteOptions::default();
        options.byte_order = if big_endian { ByteOrder::Big } else { ByteOrder::Little };
        options.size_class = if big { SizeClass::Big } else { SizeClass::Classic };
        let file = write(&options, |writer| {
            let mut page = writer.image(image.clone(), &CodecOptions::default()).unwrap();
            for rows in pixels.chunks(band as usize * row_bytes) {
                page.write_rows(rows, row_bytes, (rows.len() / row_bytes) as u32).unwrap();
            }
            writer.add_page(page.finish().unwrap()).unwrap();
        });
        let page = first_page(&file);
        prop_assert_eq!(page.take_warnings(), []);
        prop_assert!(page.read_all().unwrap() == pixels);

        let (width, height, pixel_bits) = (page.layout().width, page.layout().height, page.layout().pixel_bits() as usize);
        let (x, y) = (corner[0] % width, corner[1] % height);
        let region = Region { x, y, width: 1 + corner[2] % (width - x), height: 1 + corner[3] % (height - y) };
        let stride = page.layout().row_bytes(region.width) + 1;
        let mut out = vec![0xee; stride * region.height as usize];
        page.reader().read(region, &mut out, stride).unwrap();
        for (row, source) in out.chunks(stride).zip(pixels.chunks(row_bytes).skip(y as usize)) {
            let same = |at| bit(row, at) == bit(source, x as usize * pixel_bits + at);
            prop_assert!((0..region.width as usize * pixel_bits).all(same));
            prop_assert_eq!(row[stride - 1], 0xee);
        }
    }

    #[test]
    fn any_split_into_calls_gives_the_same_file_and_the_same_pixels(
        image in any_image(), bands in prop::collection::vec(1u32..20, 1..6), gap in 0usize..3, backwards: bool,
    ) {
        let (pixels, row_bytes) = pixels_of(&image);
        let (height, whole) = ((pixels.len() / row_bytes) as u32, one_page(&image, &pixels));
        let spaced: Vec<u8> = pixels.chunks(row_bytes).flat_map(|row| [row, &[0xee; 2][..gap]].concat()).collect();
        let next_band = |y: &mut u32, &rows: &u32| {
            let top = std::mem::replace(y, height.min(*y + rows));
            (top < height).then_some((top, *y - top))
        };
        let (mut bands, stride) = (Vec::from_iter(bands.iter().cycle().scan(0, next_band)), row_bytes + gap);
        let split = write(&WriteOptions::default(), |writer| {
            let mut page = writer.image(image.clone(), &CodecOptions::default()).unwrap();
            bands.iter().for_each(|&(y, rows)| page.write_rows(&spaced[y as usize * stride..], stride, rows).unwrap());
            writer.add_page(page.finish().unwrap()).unwrap();
        });
        prop_assert!(split == whole);

        let page = first_page(&whole);
        let (mut reader, mut out) = (page.reader(), vec![0xee; spaced.len()]);
        if backwards {
            bands.reverse();
        }
        for (y, height) in bands {
            let band = Region { y, height, ..Region::whole(page.layout()) };
            reader.read(band, &mut out[y as usize * stride..], stride).unwrap();
        }
        prop_assert!(out == spaced);
    }

    #[test]
    fn any_segments_of_any_layout_are_copied_into_any_other(
        image in any_image(), present in prop_oneof![Just(u64::MAX), any::<u64>()],
        (tiled, side, planar) in (any::<bool>(), 1u32..4, 1u16..3),
    ) {
        let full = first_page(&one_page(&image, &pixels_of(&image).0));
        let sparse = first_page(&write(&WriteOptions::default(), |writer| {
            let mut page = writer.image(image.clone(), &CodecOptions::default()).unwrap();
            for index in (0..full.layout().segment_count()).filter(|index| present >> (index % 64) & 1 == 1) {
                page.write_raw_segment(index, &full.read_raw_segment(index).unwrap()).unwrap();
            }
            writer.add_page(page.finish().unwrap()).unwrap();
        }));
        let (mut options, tiles) = (CopyOptions::default(), Tiling::Tiles { width: 16 * side, height: 16, depth: 1 });
        options.tiling = Some(if tiled { tiles } else { Tiling::Strips { rows: side * side } });
        options.planar = Some(Planar(planar));
        let copy = write(&WriteOptions::default(), |writer| _ = writer.copy_page(&sparse, &options).unwrap());
        prop_assert!(first_page(&copy).read_all().unwrap() == sparse.read_all().unwrap());
    }
}

#[test]
fn subsampled_ycbcr_reads_back_chunky_and_planar() {
    const WIDTH: usize = 2061;
    for (planar, (across, down)) in
        [1u16, 2].into_iter().flat_map(|planar| [(2u16, 1u16), (2, 2), (4, 2)].map(|pair| (planar, pair)))
    {
        let chroma = |x: usize, y: usize| (x / usize::from(across) * 9 + y / usize::from(down) * 40) as u8;
        let pixel = |at: usize| [at as u8, chroma(at % WIDTH, at / WIDTH), !chroma(at % WIDTH, at / WIDTH)];
        let pixels: Vec<u8> = (0..WIDTH * 7).flat_map(pixel).collect();
        let mut image = Directory::for_image(WIDTH as u32, 7, 3, 8, Photometric::YCBCR);
        image.set(tags::YCBCR_SUBSAMPLING, [across, down]).set(tags::PLANAR_CONFIGURATION, planar);
        image.set(tags::ROWS_PER_STRIP, 4u16).set(tags::COMPRESSION, Compression::LZW);
        let page = first_page(&one_page(&image, &pixels));
        assert_eq!(page.layout().subsampling, (across, down));
        assert!(page.read_all().unwrap() == pixels, "planar {planar}, {across} by {down}");
    }
}

#[test]
fn samples_too_wide_to_average_are_not_subsampled() {
    write(&WriteOptions::default(), |writer| {
        let image = Directory::for_image(2, 2, 3, 128, Photometric::YCBCR);
        let error = writer.write_page(image, &CodecOptions::default(), &[1; 192]).unwrap_err();
        assert_eq!(error.to_string(), "samples of 128 bits cannot be subsampled");
    });
}

#[test]
fn raw_jpeg_tiles_keep_their_tables_beside_encoded_ones_of_another_quality() {
    let mut image = Directory::for_image(16, 32, 1, 8, Photometric::MIN_IS_BLACK);
    image.set(tags::TILE_WIDTH, 16u16).set(tags::TILE_LENGTH, 16u16).set(tags::COMPRESSION, Compression::JPEG);
    let (original, mut finer) = (first_page(&one_page(&image, &rows(128, 32))), CodecOptions::default());
    finer.jpeg.quality = 98;
    for raw in [0, 1] {
        let file = write(&WriteOptions::default(), |writer| {
            let mut page = writer.image(original.directory().clone(), &finer).unwrap();
            for index in [0, 1] {
                match index == raw {
                    true => page.write_raw_segment(index, &original.read_raw_segment(index).unwrap()).unwrap(),
                    false => page.write_segment(index, &[200; 256]).unwrap(),
                }
            }
            writer.add_page(page.finish().unwrap()).unwrap();
        });
        let mut expected = original.read_all().unwrap();
        expected[256 * (1 - raw as usize)..][..256].fill(200);
        assert!(first_page(&file).read_all().unwrap() == expected, "tile {raw} is raw");
    }
}

#[test]
fn samples_of_different_widths_read_back_chunky_and_planar() {
    for planar in [1u16, 2] {
        let mut image = Directory::for_image(5, 3, 3, 5, Photometric::RGB);
        image.set(tags::BITS_PER_SAMPLE, [5u16, 6, 5]).set(tags::PLANAR_CONFIGURATION, planar);
        let page = first_page(&one_page(&image, &rows(5 * 16, 3)));
        assert_eq!(page.layout().mixed_bits, Some(vec![5, 6, 5]));
        assert_eq!(page.read_all().unwrap(), rows(5 * 16, 3));
    }
}

#[test]
fn threads_change_neither_the_file_nor_the_pixels() {
    let pixels = rows(700 * 24, 900);
    for (tile, planar) in [(None, 1u16), (None, 2), (Some(64u16), 1)] {
        let mut image = Directory::for_image(700, 900, 3, 8, Photometric::RGB);
        image
            .set(tags::COMPRESSION, Compression::LZW)
            .set(tags::PREDICTOR, 2u16)
            .set(tags::PLANAR_CONFIGURATION, planar);
        match tile {
            Some(size) => image.set(tags::TILE_WIDTH, size).set(tags::TILE_LENGTH, size),
            None => image.set(tags::ROWS_PER_STRIP, 3u16),
        };
        let [one, three] = [1, 3].map(|count| {
            let mut options = WriteOptions::default();
            options.threads = Threads::Count(count);
            write(&options, |writer| writer.write_page(image.clone(), &CodecOptions::default(), &pixels).unwrap())
        });
        assert!(one == three);
        let mut options = OpenOptions::default();
        options.threads = Threads::Count(3);
        let page = Reader::new(three, &options).unwrap().page(0).unwrap();
        assert!(page.read_all().unwrap() == pixels);
        let mut part = vec![0; 300 * 3 * 800];
        page.reader().read(Region { x: 200, y: 50, width: 300, height: 800 }, &mut part, 900).unwrap();
        assert!(part.chunks(900).eq(pixels.chunks(2100).skip(50).take(800).map(|row| &row[600..1500])));
    }
}

#[test]
fn an_absent_tile_reads_as_the_no_data_value() {
    let mut image = Directory::for_image(32, 16, 1, 8, Photometric::MIN_IS_BLACK);
    image.set(tags::TILE_WIDTH, 16u16).set(tags::TILE_LENGTH, 16u16).set(tags::GDAL_NODATA, "200");
    let file = write(&WriteOptions::default(), |writer| {
        let mut page = writer.image(image, &CodecOptions::default()).unwrap();
        page.write_segment(1, &[7; 256]).unwrap();
        writer.add_page(page.finish().unwrap()).unwrap();
    });
    let page = first_page(&file);
    assert_eq!([0, 1].map(|index| page.extent(index).unwrap().is_absent()), [true, false]);
    assert_eq!(page.read_all().unwrap(), [[200; 16], [7; 16]].concat().repeat(16));
}

#[test]
fn a_callback_cancels_and_a_short_buffer_is_refused() {
    let mut image = Directory::for_image(8, 8, 1, 8, Photometric::MIN_IS_BLACK);
    image.set(tags::ROWS_PER_STRIP, 2u16);
    let page = first_page(&one_page(&image, &[1; 64]));
    let (whole, mut out) = (Region::whole(page.layout()), [0; 64]);
    let error = page.reader().read_with_progress(whole, &mut out, 8, &mut |done| done < 0.5).unwrap_err();
    assert_eq!((error.kind(), out.iter().sum::<u8>()), (ErrorKind::Cancelled, 32));
    assert_eq!(page.reader().read(whole, &mut out[1..], 8).unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn the_padding_of_lossy_tiles_does_not_bleed_into_the_picture() {
    let pixels = [200, 90, 160].repeat(21 * 19);
    for (photometric, planar) in [(Photometric::RGB, 1u16), (Photometric::RGB, 2), (Photometric::YCBCR, 2)] {
        let mut image = Directory::for_image(21, 19, 3, 8, photometric);
        image.set(tags::TILE_WIDTH, 16u16).set(tags::TILE_LENGTH, 16u16).set(tags::PLANAR_CONFIGURATION, planar);
        let read = first_page(&one_page(image.set(tags::COMPRESSION, Compression::JPEG), &pixels)).read_all().unwrap();
        assert!(
            read.iter().zip(&pixels).all(|(read, written)| read.abs_diff(*written) <= 1),
            "{photometric}, {planar}"
        );
    }
}
