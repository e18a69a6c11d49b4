//! Typed camera data, and its form in the file.

use ferrotiff::tags::{Family, FieldType, gps};

use super::*;

fn whole(number: u32) -> Rational {
    Rational::new(number, 1)
}

fn table<T>(cells: [T; 4]) -> Table<T> {
    Table { headings: vec!["In".into(), "Out".into()], cells: cells.into() }
}

fn full_gps() -> Gps {
    let mut gps = Gps::at(-33.856_8, 151.215_3).unwrap();
    gps.version = Some([2, 0, 0, 0]);
    (gps.altitude_ref, gps.altitude, gps.dop) = (Some(0), Some(whole(12)), Some(whole(2)));
    gps.time_stamp = Some([4, 5, 6].map(whole));
    (gps.satellites, gps.map_datum) = (Some("3 7 9".into()), Some("WGS-84".into()));
    (gps.status, gps.measure_mode) = (Some(GpsStatus::Interrupted), Some(MeasureMode::ThreeDimensional));
    (gps.speed_ref, gps.speed) = (Some(DistanceUnit::NauticalMiles), Some(whole(13)));
    (gps.track_ref, gps.track) = (Some(North::Magnetic), Some(whole(15)));
    (gps.image_direction_ref, gps.image_direction) = (Some(North::True), Some(whole(17)));
    (gps.destination_latitude_ref, gps.destination_latitude) = (Some(LatitudeRef::North), Some([20, 0, 0].map(whole)));
    (gps.destination_longitude_ref, gps.destination_longitude) =
        (Some(LongitudeRef::West), Some([22, 0, 0].map(whole)));
    (gps.destination_bearing_ref, gps.destination_bearing) = (Some(North::Magnetic), Some(whole(24)));
    (gps.destination_distance_ref, gps.destination_distance) = (Some(DistanceUnit::Miles), Some(whole(26)));
    gps
}

fn full_camera() -> Camera {
    let (mut camera, signed) = (Camera::default(), |number| SRational::new(number, 2));
    camera.version = Some(ep::VERSION);
    (camera.make, camera.model, camera.software) = (Some("Make".into()), Some("Model".into()), Some("1.0".into()));
    (camera.description, camera.copyright) = (Some("A test".into()), Some("Author\0Editor".into()));
    camera.date_time_original = Some("2001:02:03 04:05:06".parse().unwrap());
    camera.date_time = Some("2002-03-04T05:06:07".parse().unwrap());
    camera.time_zones = Some(TimeZones { original: -5, modified: Some(9) });
    (camera.artist, camera.image_history) = (Some("Artist".into()), Some("Cropped".into()));
    (camera.orientation, camera.image_number) = (Some(Orientation::UNKNOWN), Some(70_000));
    camera.security_classification = Some("U".into());
    camera.iptc = Some(b"\x1c\x02\x05\0\x03One".into());
    camera.icc_profile = Some(support::pattern(200, 1));
    camera.exposure_time = Some(Measure::Between(Rational::new(1, 125), Rational::new(1, 60)));
    camera.f_number = Some(Measure::Exact(Rational::new(28, 10)));
    camera.exposure_program = Some(ExposureProgram::APERTURE_PRIORITY);
    camera.exposure_index = Some(Measure::Between(whole(100), whole(200)));
    camera.iso_speed = Some(IsoSpeed { speed: 100, latitude: Some((50, 800)) });
    (camera.shutter_speed, camera.aperture, camera.max_aperture) = (Some(signed(13)), Some(whole(3)), Some(whole(2)));
    camera.brightness = Some(Measure::Between(signed(-3), signed(1)));
    camera.exposure_bias = Some(Measure::Exact(signed(-1)));
    (camera.metering_mode, camera.light_source) = (Some(MeteringMode::SPOT), LightSource::from_kelvin(5500));
    (camera.flash, camera.flash_energy) = (Some(Flash::AUTO_RETURN), Some(Measure::Exact(whole(900))));
    camera.focal_length = Some(Measure::Between(whole(35), whole(70)));
    camera.subject_distance = Some(Measure::Between(signed(9), Measure::INFINITY));
    camera.subject_location = Some(SubjectLocation::Circle(1, 2, 3));
    (camera.self_timer, camera.interlace) = (Some(10), Some(2));
    camera.battery_level = Some(BatteryLevel::Fraction(Rational::new(1, 2)));
    camera.sensing_method = Some(SensingMethod::MONOCHROME_AREA);
    (camera.focal_plane_x_resolution, camera.focal_plane_y_resolution) = (Some(whole(110)), Some(whole(111)));
    camera.focal_plane_unit = Some(FocalPlaneUnit::MILLIMETER);
    camera.spectral_sensitivity = Some("NUMBER_OF_FIELDS 2".into());
    camera.oecf = Some(table([-6, 20, -4, 96].map(signed)));
    camera.spatial_frequency_response = Some(table([1, 2, 3, u32::MAX].map(whole)));
    camera.noise = Some(table([32, 1, 128, 2].map(whole)));
    camera.gps = Some(full_gps());
    camera.other.set(65000, "private");
    camera
}

#[test]
fn all_camera_data_comes_back_in_either_byte_order() {
    for order in ORDERS {
        let file = one_frame(order, &gray(4, 4), &full_camera(), &Options::default(), &[0; 16]);
        assert_flawless(&file);
        let frame = only_frame(&file);
        assert_eq!((frame.camera, frame.warnings), (full_camera(), vec![]));
        assert!(file.windows(8).any(|bytes| bytes == b"\x1c\x02\x05\0\x03One"), "the IPTC record is swapped");
    }
}

#[test]
fn every_tag_of_the_table_and_of_gps_has_a_field() {
    let directory = full_camera().to_directory(ByteOrder::NATIVE).unwrap();
    let early = [270, 271, 272, 274, 305, 306, 315, 33423, 33432, 33434, 33437, 33723, 34675, 34850, 34852];
    let table_1 = early.into_iter().chain(34855..=34859).chain([36867]).chain(37377..=37399);
    assert!(directory.iter().map(|(tag, _)| tag).eq(table_1.chain([65000])));
    let position = &directory.children(tags::GPS_IFD)[0];
    assert!(position.iter().map(|(tag, _)| tag).eq(0..=26));

    let words = |tag| tags::find(Family::Image, tag).unwrap().meaning(directory.integer(tag).unwrap());
    assert_eq!(words(tags::FOCAL_PLANE_RESOLUTION_UNIT).unwrap(), "millimetre");
    assert_eq!(words(tags::LIGHT_SOURCE).unwrap(), "32768 plus a colour temperature in kelvin");
    assert_eq!(directory.integer(tags::LIGHT_SOURCE), Some(0x8000 + 5500));
    assert_eq!(directory.text(tags::DATE_TIME).unwrap(), b"2002:03:04 05:06:07");
    assert_eq!(directory.get(tags::SHUTTER_SPEED_VALUE), Some(&Rational::new(13, 2).into()));
    assert_eq!(position.text(gps::LATITUDE_REF).unwrap(), b"S");
    assert_eq!(position.get(gps::LATITUDE).unwrap().reals().collect::<Vec<_>>(), [33.0, 51.0, 24.48]);
    for tag in [gps::SPEED, gps::TRACK, gps::IMG_DIRECTION, gps::DEST_LATITUDE, gps::DEST_LONGITUDE, gps::DEST_BEARING]
    {
        assert_eq!(position.integer(tag), Some(tag));
    }
}

#[test]
fn the_other_forms_of_values_come_back_too() {
    let mut camera = unknown_camera();
    (camera.version, camera.sensing_method) = (Some(ep::VERSION), Some(SensingMethod::TRILINEAR));
    camera.shutter_speed = Some(SRational::new(-3, 1));
    camera.battery_level = Some(BatteryLevel::Text("low".into()));
    camera.time_zones = Some(TimeZones { original: 11, modified: None });
    camera.iso_speed = Some(IsoSpeed { speed: 400, latitude: None });
    for location in [SubjectLocation::Point(1, 2), SubjectLocation::Rectangle(1, 2, 3, 4)] {
        camera.subject_location = Some(location);
        let file = one_frame(ByteOrder::Big, &gray(4, 4), &camera, &Options::default(), &[0; 16]);
        assert_flawless(&file);
        assert_eq!(only_frame(&file).camera, camera);
    }
}

#[test]
fn a_table_has_its_files_byte_order() {
    let table = Table { headings: vec!["A".into()], cells: vec![SRational::new(-2, 1), SRational::new(3, 256)] };
    let big = b"\0\x01\0\x02A\0\xff\xff\xff\xfe\0\0\0\x01\0\0\0\x03\0\0\x01\0";
    let little = b"\x01\0\x02\0A\0\xfe\xff\xff\xff\x01\0\0\0\x03\0\0\0\0\x01\0\0";
    assert_eq!(ORDERS.map(|order| table.to_bytes(order).unwrap()), [little, big]);
    assert_eq!(table.rows().len(), 2);
    for order in ORDERS {
        for bytes in [&big[..], little, &[&big[..], &[0, 0]].concat()] {
            assert_eq!(Table::from_bytes(bytes, order).unwrap(), table);
        }
        assert!((0..big.len()).all(|length| Table::<Rational>::from_bytes(&big[..length], order).is_err()));
    }
}

#[test]
fn flash_and_light_tell_their_parts() {
    let parts = |flash: Flash| (flash.fired(), flash.return_sensed(), flash.mode(), flash.has_unit());
    assert_eq!(parts(Flash::FILL_NO_RETURN), (true, Some(false), FlashMode::Fill, true));
    assert_eq!(parts(Flash::AUTO_RETURN), (true, Some(true), FlashMode::Auto, true));
    assert_eq!(parts(Flash::OFF), (false, None, FlashMode::Off, true));
    assert_eq!(parts(Flash::NO_UNIT), (false, None, FlashMode::Unknown, false));
    assert_eq!((LightSource(0x8000 + 3200).kelvin(), LightSource::D65.kelvin()), (Some(3200), None));
    assert_eq!(LightSource::from_kelvin(32768), None);
}

#[test]
fn a_position_keeps_its_signs_and_gets_its_defaults_stated() {
    let mut camera = unknown_camera();
    let mut position = Gps::at(48.999_999_999_99, -2.25).unwrap();
    (position.speed, position.altitude) = (Some(whole(5)), Some(whole(7)));
    camera.gps = Some(position);
    let file = one_frame(ByteOrder::Little, &gray(4, 4), &camera, &Options::default(), &[0; 16]);
    assert_flawless(&file);
    let position = only_frame(&file).camera.gps.unwrap();
    assert_eq!(position.position(), Some((49.0, -2.25)));
    assert_eq!(position.version, Some([2, 0, 0, 0]));
    assert_eq!((position.speed_ref, position.altitude_ref), (Some(DistanceUnit::Kilometers), Some(0)));
    assert!([(91.0, 0.0), (0.0, -181.0), (f64::NAN, 0.0)].iter().all(|&(north, east)| Gps::at(north, east).is_err()));
}

#[test]
fn values_of_other_types_are_typed_and_those_of_no_form_are_kept() {
    let mut directory = Directory::new();
    directory
        .set(tags::MAKE, Value::ascii(b"Caf\xe9\0\0\0"))
        .set(tags::DATE_TIME, "    :  :     :  :  ")
        .set(tags::IMAGE_NUMBER, 7u16)
        .set(tags::FOCAL_LENGTH, 50u16)
        .set(tags::SUBJECT_DISTANCE, whole(3))
        .set(tags::F_NUMBER, [1, 2, 3].map(whole))
        .set(tags::DATE_TIME_ORIGINAL, "last Tuesday")
        .set(tags::NOISE, Value::from_bytes(FieldType::Undefined, &[9; 6]));
    let (camera, warnings) = Camera::from_directory(&directory, ByteOrder::Little);
    assert_eq!((camera.make.as_deref(), camera.date_time), (Some("Café"), Some(DateTime::UNKNOWN)));
    assert_eq!((camera.image_number, camera.focal_length), (Some(7), Some(Measure::Exact(whole(50)))));
    assert_eq!(camera.subject_distance, Some(Measure::Exact(SRational::new(3, 1))));
    assert_eq!(names(&warnings), ["ep-untyped-value"; 3]);
    let written = camera.to_directory(ByteOrder::Little).unwrap();
    for tag in [tags::F_NUMBER, tags::DATE_TIME_ORIGINAL, tags::NOISE] {
        assert_eq!(written.get(tag), directory.get(tag));
    }
}
