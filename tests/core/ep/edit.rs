//! Changing camera data in place.

use ferrotiff::io::Memory;

use super::*;

/// Two frames, the first with a position, an orientation, a private tag and text that is not UTF-8.
fn burst(order: ByteOrder) -> Writer {
    let (mut file, mut camera) = (Writer::new(Memory::default(), &in_order(order)).unwrap(), unknown_camera());
    (camera.gps, camera.orientation) = (Some(Gps::at(1.0, 2.0).unwrap()), Some(Orientation::RIGHT_TOP));
    camera.other.set(65000, 7u16).set(tags::ARTIST, Value::ascii(b"Ren\xe9"));
    for camera in [camera, unknown_camera()] {
        write_frame(&mut file, &rgb(4, 2), &camera, &Options::default(), &ramps(4, 2)).unwrap();
    }
    file
}

fn read(file: &Writer) -> Vec<Frame> {
    frames(&file.reader()).map(Result::unwrap).collect()
}

#[test]
fn an_edit_changes_only_what_it_is_asked_to() {
    for order in ORDERS {
        let mut file = burst(order);
        let mut expected: Vec<_> = read(&file).into_iter().map(|frame| frame.camera).collect();
        let change = |camera: &mut Camera| {
            (camera.gps, camera.orientation) = (None, Some(Orientation::BOTTOM_RIGHT));
            camera.noise = Some(Table { headings: vec!["Level".into()], cells: vec![Rational::new(1, 2)] });
            camera.iptc = Some(vec![1, 2, 3, 4]);
        };
        assert_eq!(ep::edit(&mut file, 0, change).unwrap(), []);
        change(&mut expected[0]);

        let frames = read(&file);
        assert_eq!(frames.iter().map(|frame| frame.camera.clone()).collect::<Vec<_>>(), expected);
        assert_eq!(frames[0].main.read_all().unwrap(), ramps(4, 2));
        assert_eq!(frames[0].main.directory().integer(tags::ORIENTATION), Some(3));
        assert_eq!(file.reader().page(0).unwrap().directory().text(tags::ARTIST).unwrap(), b"Ren\xe9");
        assert!(check(&file.reader(), Profile::Ep).unwrap().conforms());
    }
}

#[test]
fn an_edit_that_breaks_the_standard_changes_nothing() {
    let mut file = burst(ByteOrder::Little);
    let before = read(&file).remove(0).camera;
    let error = ep::edit(&mut file, 0, |camera| (camera.make, camera.gps) = (None, None)).unwrap_err();
    assert!(error.to_string().contains("Make (271)"), "{error}");
    assert_eq!(read(&file)[0].camera, before);
}

#[test]
fn editing_or_copying_a_newer_version_warns_and_keeps_unknown_tags() {
    let mut file = burst(ByteOrder::Big);
    file.update_page(0, |first| _ = first.set(tags::TIFF_EP_STANDARD_ID, [1u8, 0, 1, 0])).unwrap();
    file.update_page(1, |second| _ = second.remove(tags::TIFF_EP_STANDARD_ID)).unwrap();
    for page in 0..2 {
        assert_eq!(names(&read(&file)[page as usize].warnings), ["ep-newer-version"]);
        let warnings = ep::edit(&mut file, page, |camera| camera.self_timer = Some(2)).unwrap();
        assert_eq!(names(&warnings), ["ep-newer-version"]);
        assert!(warnings[0].to_string().contains("1.0.1.0"));
    }
    let frame = read(&file).remove(0);
    assert_eq!((frame.camera.version, frame.camera.self_timer), (Some([1, 0, 1, 0]), Some(2)));
    assert_eq!(frame.camera.other.integer(65000), Some(7));
    let warnings = copy_frame(&mut file, &frame, &Options::default(), &mut |_| true).unwrap();
    assert_eq!(names(&warnings), ["ep-newer-version"]);
}
