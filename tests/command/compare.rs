//! `ferrotiff compare`, on files that libtiff has written.

use ferrotiff::Rational;
use ferrotiff::tags::*;

use super::Folder;
use crate::draft::*;
use crate::support::pattern;

/// The exit status and the differences that are listed.
fn compare(first: &Draft, second: &Draft, options: &str) -> (i32, Vec<String>) {
    let folder = Folder::with(&first.bytes());
    folder.put("other.tif", &second.bytes());
    let run = folder.run(&format!("compare in.tif other.tif {options}"));
    (run.status, run.text().lines().skip(1).map(Into::into).collect())
}

#[test]
fn how_libtiff_stores_the_samples_is_no_difference() {
    let photo =
        plain(3, 16, 2).data(|data| *data = pattern(6144, 1)).with(ARTIST, "Anyone").with(PAGE_NUMBER, [0u16, 1]);
    let folder = Folder::with(&photo.bytes());
    for options in ["-c lzw:2 -B", "-c zip -t -w 16 -l 16", "-8 -r 5 -c packbits"] {
        folder.witness("tiffcp", &Vec::from_iter(options.split(' ').chain(["in.tif", "copy.tif"])));
        let run = folder.run("compare in.tif copy.tif");
        assert_eq!((run.status, run.text()), (0, ""), "{options}");
    }
    folder.witness("tiffset", &["-s", "315", "Someone", "copy.tif"]);
    assert!(
        folder.run("compare in.tif copy.tif").text().contains("\"Anyone\" in the first and \"Someone\" in the second")
    );
}

#[test]
fn samples_are_counted_and_come_before_tags() {
    let changed = rgb().data(|data| (data[3 * 37 + 1], data[3 * 37 + 2], data[3071]) = (9, 4, 2));
    let (first, second) = (gray().then(rgb()), gray().child(EXIF_IFD, exif::LENS_MODEL, "50 mm").then(changed));
    let samples = "page 1: the samples differ in 2 of 1024 pixels, by up to 9, first at column 5, row 1";
    let tag = "page 0: LensModel (42036) is absent in the first and \"50 mm\" in the second";
    assert_eq!(compare(&first, &second, ""), (1, vec![samples.into(), tag.into()]));
    assert_eq!(compare(&first, &second, "--ignore-tags"), (1, vec![samples.into()]));
    assert_eq!(compare(&first, &second, "--tolerance 9"), (1, vec![tag.into()]));
    assert_eq!(compare(&first, &second, "--tolerance 9 --ignore Exif"), (0, vec![]));
    assert_eq!(compare(&first, &second, "--quiet"), (1, vec![]));
}

#[test]
fn differences_are_measured_in_the_units_of_the_samples() {
    let float =
        |real: f32| plain(1, 32, 1).short(SAMPLE_FORMAT, 3).data(|data| data[..4].copy_from_slice(&real.to_le_bytes()));
    let signed = |number: i16| {
        plain(1, 16, 1).short(SAMPLE_FORMAT, 2).data(|data| data[..2].copy_from_slice(&number.to_le_bytes()))
    };
    for (first, second, words) in [
        (float(1.0), float(1.25), "by up to 0.25,"),
        (float(f32::NAN), float(0.0), "by up to inf,"),
        (signed(-1), signed(2), "by up to 3,"),
        (bp(), bp().data(|data| data[5] = 0x21), "2 of 1024 pixels, by up to 1, first at column 10, row 1"),
        (gray(), mp(), "black is zero), the second"),
        (gray(), gray().then(gray()), "the first has 1 pages, the second 2"),
        (ep(), ep_of(rgb().data(|data| data[0] = 1)), "page 0, SubIFD 0: the samples differ in 1 of"),
    ] {
        let (status, found) = compare(&first, &second, "");
        assert!(status == 1 && found[0].contains(words), "{found:?}");
    }
}

#[test]
fn what_means_the_same_is_the_same() {
    let narrow = || bp().short(IMAGE_WIDTH, 30);
    assert_eq!(compare(&narrow(), &narrow().data(|data| data[3] = 3), "").0, 0);
    let explicit = gray().short(ORIENTATION, 1).with(X_RESOLUTION, Rational::new(720, 10)).short(65000, 7);
    assert_eq!(compare(&explicit, &gray().with(65000, 7u32), ""), (0, vec![]));
}

#[test]
fn trouble_is_not_a_difference() {
    let folder = Folder::with(&gray().bytes());
    folder.put("cut.tif", &compressed(1, 8, 1, 5).data(|data| data.truncate(10)).bytes());
    folder.run("compare in.tif cut.tif").assert_fails("the second file: strip 0");
    folder.run("compare in.tif absent.tif -q").assert_fails("absent.tif");
    folder.run("compare in.tif in.tif --ignore Sofware").assert_fails("is Software meant?");
    folder.run("compare in.tif in.tif --tolerance -1").assert_fails("0 or more");
}
