use ferrotiff::profile::check::{Profile, check};
use ferrotiff::tags::*;
use ferrotiff::{Channels, Depth, PixelFormat, Value};

use super::Folder;
use crate::draft::*;
use crate::support::{first_page, open, pattern};

/// The picture of the first page, or of its main image.
fn picture(file: &[u8]) -> Vec<u8> {
    let page = ferrotiff::profile::ep::frames(&open(file)).next().unwrap().unwrap().main;
    page.pixels(PixelFormat::new(Channels::Rgb, Depth::U8).upright()).unwrap().read_all().unwrap()
}

fn noisy(image: Draft) -> Draft {
    image.data(|data| *data = pattern(data.len(), 5))
}

#[test]
fn any_page_can_be_made_to_conform_to_any_profile_and_looks_the_same() {
    let ramp: Vec<u16> = (0..48).map(|level| level * 1300).collect();
    let pages = [
        noisy(plain(1, 1, 1)).short(FILL_ORDER, 2),
        noisy(tiled()).without(X_RESOLUTION),
        noisy(palette()).with(COLOR_MAP, ramp),
        noisy(plain(3, 16, 2)).short(ORIENTATION, 6).big(),
        noisy(ct()).with(DOCUMENT_NAME, "job").with(65000, 1f64),
        jpeg(),
    ];
    for (number, page) in pages.iter().enumerate() {
        let (original, folder) = (picture(&page.bytes()), Folder::with(&page.bytes()));
        for &profile in &Profile::ALL[1..] {
            if profile == Profile::Ep && first_page(&page.bytes()).layout().photometric == Photometric::SEPARATED {
                folder.run("convert in.tif out.tif --profile ep").assert_fails("separated");
                continue;
            }
            let file = folder.convert("out.tif", &format!("--profile {}", profile.name())).0;
            let report = check(&open(&file), profile).unwrap();
            assert!(report.conforms(), "page {number}: {:?}", report.findings);
            let mut pairs = original.iter().zip(picture(&file));
            assert!(pairs.all(|(old, new)| old.abs_diff(new) <= 2), "page {number} as {profile:?}");
        }
    }
}

#[test]
fn what_a_profile_forbids_is_named_and_the_rest_is_kept() {
    let page = ct().with(ARTIST, "kept").with(PAGE_NAME, "lost").with(ICC_PROFILE, Value::undefined(&[0; 128]));
    let folder = Folder::with(&page.child(EXIF_IFD, exif::LENS_MODEL, "kept").bytes());
    for (level, has_profile) in [("it-p1", false), ("it-p2", true)] {
        let (file, warnings) = folder.convert("out.ct", &format!("--profile {level}"));
        let kept = [ARTIST, EXIF_IFD, PAGE_NAME, ICC_PROFILE].map(|tag| first_page(&file).directory().contains(tag));
        assert_eq!(kept, [true, true, false, has_profile]);
        assert!(warnings.contains("PageName (285) is left out"));
        assert_eq!(warnings.contains("ICCProfile (34675) is left out"), !has_profile);
    }
}

#[test]
fn tags_of_the_wrong_type_or_count_are_put_right() {
    let sloppy = plain(3, 8, 1).with(ORIENTATION, 3u8).short(NEW_SUBFILE_TYPE, 2).short(BITS_PER_SAMPLE, 8);
    let (file, _) = Folder::with(&sloppy.short(INK_SET, 34).bytes()).convert("out.tif", "--profile baseline");
    let fields = first_page(&file).directory().clone();
    assert_eq!((fields.get(ORIENTATION), fields.get(NEW_SUBFILE_TYPE)), (Some(&3u16.into()), Some(&2u32.into())));
    assert_eq!(fields.get(EXTRA_SAMPLES), Some(&[0u16, 0].into()));
}

#[test]
fn options_that_contradict_the_profile_write_nothing() {
    let folder = Folder::with(&gray().bytes());
    folder.run("convert in.tif out.tif --profile baseline -c lzw").assert_fails("[baseline-compression]");
    folder.run("convert in.tif out.tif --profile it-p1 -c jpeg").assert_fails("[p1-compression]");
    folder.put("in.tif", &fp().bytes());
    folder.run("convert in.tif out.tif --profile tiff6").assert_fails("only places other files");
    assert_eq!(folder.file_count(), 1);
}
