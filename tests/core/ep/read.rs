//! Files as cameras and converters lay them out.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

use ferrotiff::io::Source;
use ferrotiff::tags::exif;

use super::*;

/// A blank gray square, whose side tells it from the others.
fn square(file: &Writer, side: u32, subfile_type: u32) -> Directory {
    let mut directory = gray(side, side);
    directory.set(tags::NEW_SUBFILE_TYPE, subfile_type);
    let mut image = file.image(directory, &Default::default()).unwrap();
    image.write_rows(&vec![0; (side * side) as usize], side as usize, side).unwrap();
    image.finish().unwrap()
}

/// Each page is a side and a NewSubfileType, followed by those of its SubIFDs.
fn laid_out(pages: &[&[(u32, u32)]]) -> Vec<u8> {
    support::write(&WriteOptions::default(), |file| {
        for page in pages {
            let mut squares = page.iter().map(|&(side, subfile_type)| square(file, side, subfile_type));
            let mut root = squares.next().unwrap();
            squares.for_each(|child| _ = root.add_child(tags::SUB_IFDS, child));
            file.add_page(root).unwrap();
        }
    })
}

/// Each frame's page, the sides of its main image and thumbnail, and its warnings.
fn found(pages: &[&[(u32, u32)]]) -> Vec<(u32, u32, Option<u32>, String)> {
    let told = |frame: Frame| {
        (frame.page, size(&frame.main).0, frame.thumbnail.map(|page| size(&page).0), names(&frame.warnings).concat())
    };
    all_frames(&laid_out(pages)).into_iter().map(told).collect()
}

#[test]
fn the_main_image_is_found_wherever_it_hangs() {
    assert_eq!(found(&[&[(8, 0)], &[(9, 0)]]), [(0, 8, None, "".into()), (1, 9, None, "".into())]);
    // A preview and a mask may be larger than the raw image.
    assert_eq!(found(&[&[(2, 1), (9, 1), (10, 4), (8, 0)]]), [(0, 8, Some(2), "".into())]);
    assert_eq!(found(&[&[(8, 0), (4, 1), (2, 1)]]), [(0, 8, Some(2), "".into())]);
    assert_eq!(found(&[&[(2, 0), (8, 0)]]), [(0, 8, Some(2), "".into())]);
    assert_eq!(found(&[&[(2, 1)]]), [(0, 2, None, "ep-no-main-image".into())]);
}

#[test]
fn a_chained_thumbnail_joins_its_image() {
    let chained = || "ep-chained-thumbnail".to_string();
    let thumbnails_first = found(&[&[(2, 1)], &[(8, 0)], &[(3, 1)], &[(9, 0)]]);
    assert_eq!(thumbnails_first, [(0, 8, Some(2), chained()), (2, 9, Some(3), chained())]);
    assert_eq!(found(&[&[(8, 0)], &[(2, 1)]]), [(0, 8, Some(2), chained())]);
    assert_eq!(found(&[&[(8, 0)], &[(2, 1), (9, 0)]]), [(0, 8, None, "".into()), (1, 9, Some(2), "".into())]);
}

#[test]
fn a_damaged_main_image_is_an_error_and_the_next_frame_still_reads() {
    let file = support::write(&WriteOptions::default(), |file| {
        for is_main_damaged in [true, false] {
            let [mut root, mut preview, mut main] =
                [(2, 1), (4, 1), (8, 0)].map(|(side, kind)| square(file, side, kind));
            if is_main_damaged { &mut main } else { &mut preview }.set(tags::IMAGE_WIDTH, 0u16);
            root.add_child(tags::SUB_IFDS, preview).add_child(tags::SUB_IFDS, main);
            file.add_page(root).unwrap();
        }
    });
    let [first, second] = frames(&open(&file)).collect::<Vec<_>>().try_into().unwrap();
    assert!(first.unwrap_err().to_string().starts_with("page 0: a SubIFD: ImageWidth"));
    assert_eq!(names(&second.unwrap().warnings), ["unreadable-child"]);
}

#[test]
fn a_lost_main_image_is_not_passed_over_in_silence() {
    let file = support::write(&WriteOptions::default(), |file| {
        let mut root = square(file, 2, 1);
        root.set(tags::SUB_IFDS, 1_000_000u32);
        file.add_page(root).unwrap();
    });
    assert!(frames(&open(&file)).next().unwrap().unwrap_err().to_string().contains("main image"));
}

#[test]
fn the_main_image_has_its_frames_orientation_and_profile() {
    let file = support::write(&WriteOptions::default(), |file| {
        let mut root = square(file, 2, 1);
        root.set(tags::ORIENTATION, 6u16).set(tags::ICC_PROFILE, Value::undefined(&[1; 9]));
        root.add_child(tags::SUB_IFDS, square(file, 8, 0));
        file.add_page(root).unwrap();
    });
    let main = only_frame(&file).main;
    assert_eq!(main.directory().integer(tags::ORIENTATION), Some(6));
    assert_eq!(main.directory().get(tags::ICC_PROFILE).unwrap().as_bytes(), [1; 9]);
    assert_eq!(main.take_warnings(), []);
}

#[test]
fn orientation_9_is_shown_as_stored() {
    let mut camera = unknown_camera();
    camera.orientation = Some(Orientation::UNKNOWN);
    let frame = only_frame(&one_frame(ByteOrder::Big, &rgb(3, 2), &camera, &Options::default(), &ramps(3, 2)));
    let mut upright = frame.main.pixels(PixelFormat::new(Channels::Rgb, Depth::U8).upright()).unwrap();
    assert_eq!(upright.read_all().unwrap(), ramps(3, 2));
    assert_eq!(frame.main.take_warnings(), []);
}

#[test]
fn exif_fills_the_gaps_in_tiff_eps_terms() {
    let with_exif = |fill: &dyn Fn(&mut Directory)| {
        let (mut page, mut child) = (gray(1, 1), Directory::new());
        fill(&mut child);
        page.set(tags::F_NUMBER, Rational::new(4, 1)).add_child(tags::EXIF_IFD, child);
        only_frame(&support::one_page(&page, &[0])).camera
    };
    let camera = with_exif(&|child| {
        child
            .set(exif::F_NUMBER, Rational::new(8, 1))
            .set(exif::EXPOSURE_TIME, Rational::new(1, 50))
            .set(exif::APERTURE_VALUE, Rational::new(0, 0))
            .set(exif::SUBJECT_DISTANCE, Rational::new(u32::MAX, 1))
            .set(exif::FOCAL_PLANE_X_RESOLUTION, Rational::new(5000, 1))
            .set(exif::METERING_MODE, 5u16)
            .set(exif::LIGHT_SOURCE, 4u16)
            .set(exif::FLASH, 64 + 25u16);
    });
    assert_eq!(camera.f_number, Some(Measure::Exact(Rational::new(4, 1))));
    assert_eq!(camera.exposure_time, Some(Measure::Exact(Rational::new(1, 50))));
    assert_eq!(camera.subject_distance, Some(Measure::Exact(Measure::INFINITY)));
    assert_eq!((camera.aperture, camera.metering_mode), (None, None));
    assert_eq!((camera.light_source, camera.flash), (Some(LightSource::FLASH), Some(Flash::AUTO_FIRED)));
    assert_eq!(camera.focal_plane_unit, Some(FocalPlaneUnit::INCH));
    assert_eq!(camera.other.children(tags::EXIF_IFD)[0].integer(exif::METERING_MODE), Some(5));

    let cloudy =
        with_exif(&|child| _ = child.set(exif::LIGHT_SOURCE, 10u16).set(exif::FOCAL_PLANE_RESOLUTION_UNIT, 3u16));
    assert_eq!((cloudy.light_source, cloudy.focal_plane_unit), (None, Some(FocalPlaneUnit::CENTIMETER)));
}

#[test]
fn a_pattern_is_told_from_the_first_stored_pixel() {
    // The tags' pattern starts one column in, and numbers planes that are cyan, magenta and yellow.
    let mut image = gray(4, 4);
    image.set(tags::ACTIVE_AREA, [0u16, 1, 4, 4]).set(tags::CFA_PLANE_COLOR, [3u8, 4, 5]);
    assert_eq!(CfaPattern::from_directory(&image).unwrap(), None);
    let mut again = image.clone();
    image.set(tags::CFA_REPEAT_PATTERN_DIM, [1u16, 3]).set(tags::CFA_PATTERN, [0u8, 1, 2]);
    let pattern = CfaPattern::from_directory(&image).unwrap().unwrap();
    assert_eq!(pattern.filters(), [Filter::YELLOW, Filter::CYAN, Filter::MAGENTA]);
    pattern.add_to(&mut again);
    assert_eq!(again, image);
    image.set(tags::CFA_REPEAT_PATTERN_DIM, [0u16, 3]);
    assert!(CfaPattern::from_directory(&image).unwrap_err().to_string().starts_with("CFAPattern (33422)"));
}

#[test]
fn a_copy_warns_of_each_image_that_it_leaves_out() {
    let left_out = |pages: &[&[(u32, u32)]]| {
        let mut file = Writer::new(ferrotiff::io::Memory::default(), &Default::default()).unwrap();
        let warnings =
            copy_frame(&mut file, &only_frame(&laid_out(pages)), &Options::default(), &mut |_| true).unwrap();
        assert!(names(&warnings).iter().all(|name| *name == "not-copied"));
        warnings.iter().map(ToString::to_string).collect::<String>()
    };
    // A thumbnail is made anew.
    assert_eq!([left_out(&[&[(2, 1), (8, 0)]]), left_out(&[&[(8, 0)], &[(2, 1)]])], ["", ""]);
    assert!(left_out(&[&[(2, 1), (9, 1), (10, 4), (8, 0)]]).ends_with("left out: 2"));
    for first in [(2, 0), (257, 1)] {
        assert!(left_out(&[&[first, (300, 0)]]).ends_with("left out: 1"));
    }
}

/// Fails the one read at which its countdown reaches 0.
struct Unreliable(Vec<u8>, Arc<AtomicIsize>);

impl Source for Unreliable {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        match self.1.fetch_sub(1, Relaxed) {
            0 => Err(io::Error::other("unplugged")),
            _ => self.0.read_at(offset, buffer),
        }
    }

    fn size(&self) -> io::Result<u64> {
        self.0.size()
    }
}

#[test]
fn a_failed_read_never_costs_the_version_or_the_white_balance_in_silence() {
    let file = support::write(&WriteOptions::default(), |file| {
        let mut first = square(file, 2, 0);
        first.set(tags::TIFF_EP_STANDARD_ID, [2u8, 0, 0, 0]);
        first.set(tags::AS_SHOT_NEUTRAL, [1, 2, 1].map(|half| Rational::new(half, 2)));
        file.add_page(first).unwrap();
        let mut mosaic = Directory::for_image(2, 2, 1, 8, Photometric::CFA);
        bayer().add_to(&mut mosaic);
        file.write_page(mosaic, &Default::default(), &[50; 4]).unwrap();
    });
    for failing in 0.. {
        let countdown = Arc::new(AtomicIsize::new(failing));
        let read = || {
            let file = ferrotiff::Reader::new(Unreliable(file.clone(), countdown.clone()), &Default::default())?;
            let frame = frames(&file).collect::<ferrotiff::Result<Vec<_>>>()?.remove(1);
            let picture = frame.main.pixels(PixelFormat::new(Channels::Rgb, Depth::U8))?.read_all()?;
            assert_eq!((names(&frame.warnings), picture), (vec!["ep-newer-version"], [100, 50, 100].repeat(4)));
            Ok::<_, ferrotiff::Error>(())
        };
        let outcome = read();
        if countdown.load(Relaxed) >= 0 {
            return outcome.unwrap();
        }
    }
}
