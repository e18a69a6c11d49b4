//! What the standard does not allow is refused by name, before anything is written.

use ferrotiff::io::Memory;
use ferrotiff::{ErrorKind, SizeClass};

use super::*;

#[track_caller]
fn assert_refused(named: &str, change: impl FnOnce(&mut Directory, &mut Camera, &mut Options)) {
    let (mut image, mut camera, mut options) = (rgb(6, 6), unknown_camera(), Options::default());
    change(&mut image, &mut camera, &mut options);
    let file = support::write(&WriteOptions::default(), |file| {
        let error = FrameWriter::new(file, &image, &camera, &options).unwrap_err();
        assert!(error.kind() == ErrorKind::Usage && error.to_string().contains(named), "{error:?}");
    });
    assert_eq!(file, support::write(&WriteOptions::default(), |_| ()));
}

#[test]
fn all_mandatory_data_that_is_missing_is_named() {
    for name in ["ImageDescription", "Make", "Model", "Software", "DateTime (", "Copyright", "DateTimeOriginal"] {
        assert_refused(name, |_, camera, _| *camera = Camera::default());
    }
    assert_refused("CFAPattern", |image, _, _| *image = Directory::for_image(6, 6, 1, 8, Photometric::CFA));
    assert_refused("GPSLatitudeRef", |_, camera, _| {
        camera.gps.insert(Gps::at(1.0, 2.0).unwrap()).latitude_ref = None;
    });
}

#[test]
fn camera_data_out_of_range_is_refused() {
    let (one, two) = (Rational::new(1, 1), Rational::new(2, 1));
    assert_refused("Orientation", |_, camera, _| camera.orientation = Some(Orientation::TOP_RIGHT));
    assert_refused("Flash", |_, camera, _| camera.flash = Some(Flash(73)));
    assert_refused("FNumber", |_, camera, _| camera.f_number = Some(Measure::Between(two, one)));
    assert_refused("DateTime", |_, camera, _| camera.date_time = Some(DateTime { month: 13, ..DateTime::UNKNOWN }));
    assert_refused("TimeZoneOffset", |_, camera, _| {
        camera.time_zones = Some(TimeZones { original: 40, modified: None })
    });
    assert_refused("Noise", |_, camera, _| camera.noise = Some(Table { headings: vec![], cells: vec![one] }));
    assert_refused("WhitePoint", |_, camera, _| _ = camera.other.set(tags::WHITE_POINT, [one; 2]));
    assert_refused("ImageWidth", |_, camera, _| _ = camera.other.set(tags::IMAGE_WIDTH, 9u16));
}

#[test]
fn images_and_options_that_do_not_fit_are_refused() {
    assert_refused("separated", |image, _, _| *image = Directory::for_image(6, 6, 4, 8, Photometric::SEPARATED));
    assert_refused("alpha", |image, _, _| *image = Directory::for_image(6, 6, 4, 8, Photometric::RGB));
    assert_refused("ImageWidth", |image, _, _| *image = rgb(0, 6));
    assert_refused("rows", |image, _, _| *image = rgb(6, 0));
    assert_refused("floating point", |image, _, _| _ = image.set(tags::SAMPLE_FORMAT, 3u16));
    assert_refused("LZW", |image, _, _| _ = image.set(tags::COMPRESSION, 5u16));
    assert_refused("tiles of 20", |image, _, _| _ = image.set(tags::TILE_WIDTH, 20u16).set(tags::TILE_LENGTH, 16u16));
    assert_refused("RowsPerStrip", |image, _, options| {
        image.set(tags::ROWS_PER_STRIP, 4u16);
        options.coding = Coding::Jpeg;
    });
    assert_refused("8 bits", |image, _, options| {
        (*image, options.coding) = (Directory::for_image(6, 6, 3, 12, Photometric::RGB), Coding::Jpeg);
    });
    assert_refused("must divide", |_, _, options| options.subsampling = Some((4, 2)));
    assert_refused("more down", |_, _, options| options.subsampling = Some((1, 2)));
    assert_refused("1, 2 or 4", |_, _, options| options.subsampling = Some((0, 3)));
    assert_refused("lossless", |_, _, options| {
        (options.coding, options.subsampling) = (Coding::LosslessJpeg, Some((2, 2)));
    });
    assert_refused("thumbnail", |_, _, options| options.thumbnail_size = 257);
    assert_refused("quality", |_, _, options| options.quality = 0);
}

#[test]
fn bigtiff_is_refused() {
    let mut options = WriteOptions::default();
    options.size_class = SizeClass::Big;
    let file = Writer::new(Memory::default(), &options).unwrap();
    let error = FrameWriter::new(&file, &rgb(6, 6), &unknown_camera(), &Options::default()).unwrap_err();
    assert!(error.to_string().contains("BigTIFF"));
}

#[test]
fn wrong_rows_are_refused_and_an_unfinished_frame_is_not_added() {
    let mut file = Writer::new(Memory::default(), &WriteOptions::default()).unwrap();
    let image = Directory::for_image(2, 2, 1, 12, Photometric::MIN_IS_BLACK);
    let mut frame = FrameWriter::new(&file, &image, &unknown_camera(), &Options::default()).unwrap();
    for (samples, cause) in [(&[0, 4096][..], "12 bits"), (&[0; 3], "whole rows"), (&[0; 6], "only 2 are left")] {
        assert!(frame.write_samples(samples).unwrap_err().to_string().contains(cause));
    }
    assert_eq!(frame.write_rows(&[0; 2], 3, 1).unwrap_err().kind(), ErrorKind::Usage);
    frame.write_samples(&[0, 4095]).unwrap();
    assert_eq!(frame.finish(&mut file).unwrap_err().to_string(), "only 1 of 2 rows were written");
    assert_eq!(file.reader().page_count().unwrap(), 0);
}
