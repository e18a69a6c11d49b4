//! What is written is read back, whatever the layout, the split into calls and the number of threads.

use ferrotiff::codec::CodecOptions;
use ferrotiff::tags::{self, Compression, Photometric};
use ferrotiff::{ByteOrder, Directory, ErrorKind, OpenOptions, Reader, Region, SizeClass, Threads, WriteOptions};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::support::{first_page, one_page, rows, write};

fn bit(bytes: &[u8], at: usize) -> bool {
    bytes[at / 8] & 0x80 >> (at % 8) != 0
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
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_rectangle_of_any_layout_reads_back(
        image in any_image(), big_endian: bool, big: bool, band in 1u32..60, corner: [u32; 4],
    ) {
        let number = |tag| image.integer::<u32>(tag).unwrap();
        let (width, height) = (number(tags::IMAGE_WIDTH), number(tags::IMAGE_LENGTH));
        let pixel_bits = (number(tags::SAMPLES_PER_PIXEL) * number(tags::BITS_PER_SAMPLE)) as usize;
        let pixels = rows(width as usize * pixel_bits, height);
        let row_bytes = pixels.len() / height as usize;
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
        prop_assert_eq!(page.warnings(), []);
        prop_assert!(page.read_all().unwrap() == pixels);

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
}

#[test]
fn subsampled_ycbcr_reads_back_chunky_and_planar() {
    for (planar, (across, down)) in
        [1u16, 2].into_iter().flat_map(|planar| [(2u16, 1u16), (2, 2), (4, 2)].map(|pair| (planar, pair)))
    {
        let chroma = |x: usize, y: usize| (x / usize::from(across) * 9 + y / usize::from(down) * 40) as u8;
        let pixel = |at: usize| [at as u8, chroma(at % 13, at / 13), !chroma(at % 13, at / 13)];
        let pixels: Vec<u8> = (0..13 * 7).flat_map(pixel).collect();
        let mut image = Directory::for_image(13, 7, 3, 8, Photometric::YCBCR);
        image.set(tags::YCBCR_SUBSAMPLING, [across, down]).set(tags::PLANAR_CONFIGURATION, planar);
        image.set(tags::ROWS_PER_STRIP, 4u16).set(tags::COMPRESSION, Compression::LZW.0);
        let page = first_page(&one_page(&image, &pixels));
        assert_eq!(page.layout().subsampling, (across, down));
        assert_eq!(page.read_all().unwrap(), pixels, "planar {planar}, {across} by {down}");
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
            .set(tags::COMPRESSION, Compression::LZW.0)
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
        let read =
            first_page(&one_page(image.set(tags::COMPRESSION, Compression::JPEG.0), &pixels)).read_all().unwrap();
        assert!(
            read.iter().zip(&pixels).all(|(read, written)| read.abs_diff(*written) <= 1),
            "{photometric}, {planar}"
        );
    }
}
