//! Cropping, rotating, resizing, thresholds and pyramids, as options of a copy.

use ferrotiff::codec::CodecOptions;
use ferrotiff::pixel::Rgba;
use ferrotiff::tags::{self, Compression, Photometric, Planar, SampleFormat, exif};
use ferrotiff::{
    Audit, CopyOptions, Directory, ErrorKind, OpenOptions, Page, Rational, Reader, Region, Resize, Rotation, Threshold,
    Tiling, Value, Warning, WriteOptions, Writer, io::Memory,
};

use crate::support::{first_page, one_page, open, pattern, rows, write};

const CROP: Region = Region { x: 3, y: 5, width: 21, height: 14 };

fn changing(change: impl FnOnce(&mut CopyOptions)) -> CopyOptions {
    let mut options = CopyOptions::default();
    change(&mut options);
    options
}

fn try_copy(file: &Reader, options: &CopyOptions) -> ferrotiff::Result<(Reader, Vec<Warning>)> {
    let mut writer = Writer::new(Memory::default(), &WriteOptions::default())?;
    let warnings = writer.copy_file(file, options, &mut |_| true)?;
    let mut audit = Audit::default();
    audit.options = options.clone();
    audit.verify(file, &writer.reader(), &mut |_| true)?;
    Ok((writer.reader(), warnings))
}

fn copy(file: &[u8], change: impl FnOnce(&mut CopyOptions)) -> Reader {
    let (copy, warnings) = try_copy(&open(file), &changing(change)).unwrap();
    assert!(!warnings.iter().any(Warning::is_loss), "{warnings:?}");
    copy
}

fn size(page: &Page) -> (u32, u32) {
    (page.layout().width, page.layout().height)
}

fn sizes(file: &Reader) -> Vec<(u32, u32)> {
    file.pages().map(|page| size(&page.unwrap())).collect()
}

fn reals(directory: &Directory, tag: u16) -> Vec<f64> {
    directory.get(tag).map_or(Vec::new(), |value| value.reals().collect())
}

fn gray(width: u32, height: u32) -> Directory {
    Directory::for_image(width, height, 1, 8, Photometric::MIN_IS_BLACK)
}

fn filled(directory: &Directory) -> Vec<u8> {
    let number = |tag| directory.integer::<usize>(tag).unwrap();
    let bits = number(tags::IMAGE_WIDTH) * reals(directory, tags::BITS_PER_SAMPLE).iter().sum::<f64>() as usize;
    one_page(directory, &rows(bits, number(tags::IMAGE_LENGTH) as u32))
}

/// A page of each kind of sample and of storage.
fn kinds() -> Vec<Directory> {
    let image = |samples, bits, photometric, more: &[(u16, Value)]| {
        let mut directory = Directory::for_image(37, 29, samples, bits, photometric);
        more.iter().for_each(|(tag, value)| _ = directory.set(*tag, value.clone()));
        directory
    };
    let tiles = [(tags::TILE_WIDTH, 16u16.into()), (tags::TILE_LENGTH, 16u16.into())];
    vec![
        image(1, 1, Photometric::MIN_IS_WHITE, &[(tags::COMPRESSION, Compression::GROUP4.into())]),
        image(1, 4, Photometric::PALETTE, &[(tags::COLOR_MAP, Vec::from_iter((0..48u16).map(|n| n * 1300)).into())]),
        image(1, 12, Photometric::MIN_IS_BLACK, &tiles),
        image(3, 5, Photometric::RGB, &[(tags::BITS_PER_SAMPLE, [5u16, 6, 5].into())]),
        image(4, 8, Photometric::RGB, &[(tags::EXTRA_SAMPLES, 2u16.into())]),
        image(4, 16, Photometric::SEPARATED, &[(tags::PLANAR_CONFIGURATION, Planar::SEPARATE.into())]),
        image(
            3,
            8,
            Photometric::CIE_LAB,
            &[(tags::COMPRESSION, Compression::LZW.into()), (tags::ROWS_PER_STRIP, 4u16.into())],
        ),
        image(1, 32, Photometric::MIN_IS_BLACK, &[(tags::SAMPLE_FORMAT, SampleFormat::SIGNED.into())]),
    ]
}

#[test]
fn a_crop_and_a_rotation_keep_every_pixel_of_every_kind_and_orientation() {
    for (mut directory, orientation) in
        kinds().into_iter().flat_map(|kind| (1..=8u16).map(move |code| (kind.clone(), code)))
    {
        let file = filled(directory.set(tags::ORIENTATION, orientation));
        let shown = first_page(&file).read_pixels::<Rgba<u16>>().unwrap();
        for degrees in [0, 90, 180, 270] {
            let rotate = Some(Rotation::from_degrees(degrees).unwrap());
            let page = copy(&file, |to| (to.geometry.crop, to.geometry.rotate) = (Some(CROP), rotate)).page(0).unwrap();
            let (new, Region { width, height, .. }) = (page.read_pixels::<Rgba<u16>>().unwrap(), CROP);
            assert_eq!(page.directory().integer(tags::ORIENTATION), Some(1));
            for (x, y) in (0..width).flat_map(|x| (0..height).map(move |y| (x, y))) {
                let places = [(x, y), (height - 1 - y, x), (width - 1 - x, height - 1 - y), (y, width - 1 - x)];
                let (column, row) = places[degrees as usize / 90];
                let (to, from) = (row * new.width + column, (CROP.y + y) * shown.width + CROP.x + x);
                let (to, from) = (4 * to as usize, 4 * from as usize);
                assert_eq!(new.samples[to..to + 4], shown.samples[from..from + 4], "{degrees} of {directory:?}");
            }
        }
    }
}

#[test]
fn every_kind_keeps_its_form_when_it_is_resized_or_gets_a_pyramid() {
    for directory in kinds() {
        let file = filled(&directory);
        let form = |page: Page| {
            (page.layout().pixel_bits(), page.layout().photometric, page.directory().contains(tags::COLOR_MAP))
        };
        for (resize, expected) in
            [(Resize::To(50, 9), (50, 9)), (Resize::Height(58), (74, 58)), (Resize::Within(10, 99), (10, 8))]
        {
            let page = copy(&file, |to| to.geometry.resize = Some(resize)).page(0).unwrap();
            assert_eq!((size(&page), form(page)), (expected, form(first_page(&file))));
        }
        let tiles = Some(Tiling::Tiles { width: 16, height: 16, depth: 1 });
        let pyramid = copy(&file, |to| (to.pyramid, to.tiling) = (true, tiles));
        assert_eq!(sizes(&pyramid), [(37, 29), (19, 15), (10, 8)]);
        assert_eq!(pyramid.page(0).unwrap().read_all().unwrap(), first_page(&file).read_all().unwrap());
        let half = copy(&file, |to| to.geometry.resize = Some(Resize::To(19, 15))).page(0).unwrap();
        assert_eq!(pyramid.page(1).unwrap().read_all().unwrap(), half.read_all().unwrap());
        assert_eq!(form(pyramid.page(2).unwrap()), form(first_page(&file)));
    }
}

#[test]
fn a_mean_respects_what_the_samples_stand_for() {
    let halved = |directory: &Directory, pixels: &[u8]| {
        copy(&one_page(directory, pixels), |to| to.geometry.resize = Some(Resize::To(1, 1)))
            .page(0)
            .unwrap()
            .read_all()
            .unwrap()
    };
    assert_eq!(
        halved(&Directory::for_image(2, 1, 3, 8, Photometric::CIE_LAB), &[250, 254, 10, 10, 2, 20]),
        [130, 0, 15]
    );
    assert_eq!(halved(gray(2, 1).set(tags::GDAL_NODATA, "255"), &[255, 40]), [40]);
    let mut palette = Directory::for_image(2, 1, 1, 8, Photometric::PALETTE);
    assert_eq!(halved(palette.set(tags::COLOR_MAP, [0u16; 768]), &[10, 200]), [200]);
    let mut faint = Directory::for_image(2, 1, 2, 8, Photometric::MIN_IS_BLACK);
    assert_eq!(halved(faint.set(tags::EXTRA_SAMPLES, 2u16), &[200, 100, 0, 0]), [200, 50]);
    assert_eq!(halved(faint.set(tags::EXTRA_SAMPLES, 1u16), &[80, 100, 0, 0]), [40, 50]);
}

#[test]
fn tags_follow_the_pixels() {
    let (mut directory, mut camera) = (gray(400, 200), Directory::new());
    camera.set(exif::PIXEL_X_DIMENSION, 400u32).set(exif::PIXEL_Y_DIMENSION, 200u32);
    camera.set(exif::SUBJECT_AREA, [120u16, 60, 40, 20]).set(exif::SUBJECT_LOCATION, [10u16, 10]);
    let resources = |path: [u8; 2]| {
        let knot = [&[0, 1][..], &[0, path[0], 0, 0, 0, path[1], 0, 0].repeat(3)].concat();
        [b"8BIM\x07\xd0\0\0\0\0\0\x1a", &knot[..]].concat()
    };
    directory
        .set(tags::X_RESOLUTION, Rational::new(200, 1))
        .set(tags::Y_RESOLUTION, Rational::new(100, 1))
        .set(tags::X_POSITION, Rational::new(1, 1))
        .set(tags::Y_POSITION, Rational::new(0, 1))
        .set(tags::XMP, &b"<a tiff:ImageWidth='400'><tiff:ImageLength>200</tiff:ImageLength></a>"[..])
        .set(tags::IMAGE_DESCRIPTION, r#"<OME a><Pixels PhysicalSizeX="1" PhysicalSizeY="3" SizeX="400" SizeY="200">"#)
        .set(tags::GDAL_METADATA, "<M>\n <Item name=\"STATISTICS_MEAN\">3</Item>\n <Item name=\"A\">b</Item></M>")
        .set(tags::PHOTOSHOP, [&b"8BIM\x04\x0c\0\0\0\0\0\x01x\0"[..], &resources([0x40, 0x80])].concat())
        .add_child(tags::EXIF_IFD, camera);
    let page = copy(&filled(&directory), |to| {
        to.geometry.crop = Some(Region { x: 100, y: 50, width: 200, height: 100 });
        (to.geometry.rotate, to.geometry.resize) = (Some(Rotation::CounterClockwise), Some(Resize::Scale(0.5)));
    });
    let page = page.page(0).unwrap();
    let (new, camera) = (page.directory(), page.child(tags::EXIF_IFD).unwrap().unwrap());
    let placement = [tags::X_RESOLUTION, tags::Y_RESOLUTION, tags::X_POSITION, tags::Y_POSITION];
    assert_eq!((size(&page), placement.map(|tag| new.real(tag).unwrap())), ((50, 100), [50.0, 100.0, 1.5, 0.5]));
    let text = |tag| str::from_utf8(new.text(tag).unwrap()).unwrap();
    assert_eq!(text(tags::XMP), "<a tiff:ImageWidth='50'><tiff:ImageLength>100</tiff:ImageLength></a>");
    assert_eq!(
        text(tags::IMAGE_DESCRIPTION),
        r#"<OME a><Pixels PhysicalSizeX="6" PhysicalSizeY="2" SizeX="50" SizeY="100">"#
    );
    assert_eq!(text(tags::GDAL_METADATA), "<M>\n <Item name=\"A\">b</Item></M>");
    assert_eq!(new.get(tags::PHOTOSHOP).unwrap().as_bytes(), resources([0x80, 0]));
    let of_exif = [exif::PIXEL_X_DIMENSION, exif::PIXEL_Y_DIMENSION, exif::SUBJECT_AREA, exif::SUBJECT_LOCATION];
    assert_eq!(of_exif.map(|tag| reals(&camera, tag)).concat(), [50.0, 100.0, 5.0, 89.0, 10.0, 20.0]);
}

#[test]
fn masks_and_overviews_follow_their_page_wherever_they_are() {
    let image = |writer: &Writer, width: u32, height: u32, kind: u32| {
        let mask = Directory::for_image(width, height, 1, 1, Photometric::MASK);
        let mut directory = if kind & 4 == 0 { gray(width, height) } else { mask };
        directory.set(tags::NEW_SUBFILE_TYPE, kind);
        let mut image = writer.image(directory, &CodecOptions::default()).unwrap();
        let stride = image.layout().row_bytes(width);
        image.write_rows(&pattern(stride * height as usize, 1), stride, height).unwrap();
        image.finish().unwrap()
    };
    let file = write(&WriteOptions::default(), |writer| {
        let mut main = image(writer, 128, 64, 0);
        main.add_child(tags::SUB_IFDS, image(writer, 32, 16, 1));
        writer.add_page(main).unwrap();
        for (width, height, kind) in [(128, 64, 4), (64, 32, 1), (64, 32, 5), (20, 20, 1), (100, 100, 0)] {
            writer.add_page(image(writer, width, height, kind)).unwrap();
        }
    });
    let crop = Some(Region { x: 16, y: 8, width: 64, height: 32 });
    let turned = copy(&file, |to| {
        (to.geometry.crop, to.geometry.rotate, to.compression) =
            (crop, Some(Rotation::Clockwise), Some(Compression::LZW));
    });
    assert_eq!(sizes(&turned), [(32, 64), (32, 64), (16, 32), (16, 32), (10, 10), (32, 64)]);
    assert_eq!(size(&turned.page(0).unwrap().sub_pages().unwrap()[0]), (8, 16));
    let corner = open(&file).page(2).unwrap().read_all().unwrap()[(4 + 15) * 64 + 8];
    assert_eq!(turned.page(2).unwrap().read_all().unwrap()[0], corner);

    // The old overviews make way, the label stays, and the mask cannot take the compression.
    let tiles = Some(Tiling::Tiles { width: 64, height: 64, depth: 1 });
    let rebuilt = copy(&file, |to| (to.pyramid, to.tiling, to.compression) = (true, tiles, Some(Compression::JPEG)));
    assert_eq!(sizes(&rebuilt), [(128, 64), (64, 32), (128, 64), (64, 32), (20, 20), (100, 100), (50, 50)]);
    let kinds = rebuilt.pages().map(|page| page.unwrap().directory().integer(tags::NEW_SUBFILE_TYPE).unwrap());
    assert_eq!(Vec::<u32>::from_iter(kinds), [0, 1, 4, 5, 1, 0, 1]);
    assert!(rebuilt.page(0).unwrap().sub_pages().unwrap().is_empty());
}

#[test]
fn lossy_data_is_kept_where_it_can_be_and_is_a_loss_where_not() {
    let mut directory = Directory::for_image(64, 48, 3, 8, Photometric::YCBCR);
    directory.set(tags::COMPRESSION, Compression::JPEG).set(tags::ORIENTATION, 6u16);
    let file = one_page(directory.set(tags::TILE_WIDTH, 32u16).set(tags::TILE_LENGTH, 32u16), &[90; 64 * 48 * 3]);
    let tile = |file: Reader| file.page(0).unwrap().read_raw_segment(3).unwrap();
    assert_eq!(tile(copy(&file, |to| to.auto_compression = true)), tile(open(&file)));
    assert_eq!(tile(copy(&file, |to| to.cloud_optimized = true)), tile(open(&file)));
    assert_eq!(tile(copy(&file, |to| to.geometry.rotate = Some(Rotation::CounterClockwise))), tile(open(&file)));
    let (upright, warnings) =
        try_copy(&open(&file), &changing(|to| to.geometry.rotate = Some(Rotation::Upright))).unwrap();
    assert_eq!((sizes(&upright), upright.page(0).unwrap().layout().compression), (vec![(48, 64)], Compression::JPEG));
    assert_eq!((warnings[0].name(), warnings[0].is_loss()), ("encoded-again", true));
}

#[test]
fn a_threshold_parts_ink_from_paper() {
    let bits = |directory: &Directory, pixels: &[u8], threshold| {
        let page = copy(&one_page(directory, pixels), |to| to.threshold = Some(threshold)).page(0).unwrap();
        assert_eq!(
            (page.layout().compression, page.layout().photometric),
            (Compression::GROUP4, Photometric::MIN_IS_WHITE)
        );
        page.read_all().unwrap()
    };
    let faded = [150, 240, 160, 235, 250, 245, 240, 149, 155, 230];
    assert_eq!(bits(&gray(10, 1), &faded, Threshold::Level(150)), [0b0000_0001, 0]);
    assert_eq!(bits(&gray(10, 1), &faded, Threshold::Auto), [0b1010_0001, 0b1000_0000]);
    assert_eq!(bits(&gray(4, 1), &[230, 240, 235, 250], Threshold::Auto), [0]);
    let rgba = Directory::for_image(3, 1, 4, 8, Photometric::RGB);
    assert_eq!(bits(&rgba, &[0, 0, 255, 255, 0, 0, 0, 0, 255, 255, 0, 255], Threshold::Level(128)), [0b1000_0000]);
    for directory in kinds() {
        let page =
            copy(&filled(&directory), |to| (to.threshold, to.pyramid) = (Some(Threshold::Auto), true)).page(0).unwrap();
        assert_eq!((page.layout().pixel_bits(), page.directory().contains(tags::COLOR_MAP)), (1, false));
    }
}

#[test]
fn a_turn_streams_through_a_small_budget() {
    let (mut settings, file) =
        (OpenOptions::default(), filled(gray(1500, 1400).set(tags::COMPRESSION, Compression::PACKBITS)));
    settings.limits.total_memory = 1 << 20;
    let turn = changing(|to| to.geometry.rotate = Some(Rotation::Clockwise));
    let turned = write(&WriteOptions::default(), |writer| {
        writer.copy_file(&Reader::new(file.clone(), &settings).unwrap(), &turn, &mut |_| true).unwrap();
    });
    let back = copy(&turned, |to| to.geometry.rotate = Some(Rotation::CounterClockwise));
    assert!(back.page(0).unwrap().read_all().unwrap() == first_page(&file).read_all().unwrap());
}

#[test]
fn what_cannot_be_done_is_refused_and_a_wrong_result_is_found() {
    let (file, mosaic) = (filled(&gray(20, 20)), filled(&Directory::for_image(40, 40, 1, 8, Photometric::CFA)));
    for (file, options, cause) in [
        (&file, changing(|to| to.geometry.crop = Some(CROP)), "reach outside the image of 20 by 20"),
        (&file, changing(|to| to.geometry.resize = Some(Resize::Scale(f64::NAN))), "greater than 0"),
        (&file, changing(|to| to.geometry.resize = Some(Resize::Scale(1e12))), "too large"),
        (&file, changing(|to| (to.pyramid, to.tiling) = (true, Some(Tiling::Strips { rows: 4 }))), "made of tiles"),
        (&file, changing(|to| (to.auto_compression, to.compression) = (true, Some(Compression::LZW))), "both named"),
        (&mosaic, changing(|to| to.geometry.crop = Some(CROP)), "raw data"),
    ] {
        let error = try_copy(&open(file), &options).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
    let (mut audit, turned) = (Audit::default(), copy(&file, |to| to.geometry.rotate = Some(Rotation::Half)));
    audit.options.geometry.rotate = Some(Rotation::Clockwise);
    assert_eq!(audit.verify(&open(&file), &turned, &mut |_| true).unwrap_err().kind(), ErrorKind::Format);
}

#[test]
fn a_thumbnail_comes_from_the_smallest_overview_that_suffices_and_keeps_alpha() {
    let image = |writer: &Writer, width: u32, kind: u32, shade: u8| {
        let mut directory = Directory::for_image(width, width / 2, 2, 8, Photometric::MIN_IS_BLACK);
        directory.set(tags::NEW_SUBFILE_TYPE, kind).set(tags::EXTRA_SAMPLES, 2u16);
        let mut image = writer.image(directory, &CodecOptions::default()).unwrap();
        image.write_rows(&[shade, 77].repeat((width * width / 2) as usize), 2 * width as usize, width / 2).unwrap();
        image.finish().unwrap()
    };
    let file = open(&write(&WriteOptions::default(), |writer| {
        let mut main = image(writer, 128, 0, 10);
        main.set(tags::ORIENTATION, 6u16).add_child(tags::SUB_IFDS, image(writer, 16, 1, 40));
        writer.add_page(main).unwrap();
        for (width, kind, shade) in [(64, 1, 20), (32, 1, 30), (24, 0, 50), (20, 1, 60)] {
            writer.add_page(image(writer, width, kind, shade)).unwrap();
        }
    }));
    for (most, height, shade) in [(500, 128, 10), (66, 66, 10), (64, 64, 20), (18, 18, 30), (8, 8, 40)] {
        let thumbnail = file.thumbnail(0, (most, most), &mut |_| true).unwrap();
        assert_eq!((thumbnail.width, thumbnail.height), (height / 2, height));
        assert_eq!(thumbnail.samples, [shade, shade, shade, 77].repeat((height / 2 * height) as usize));
    }
}
