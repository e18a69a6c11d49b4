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

#[test]
fn a_change_that_the_profile_asks_for_may_replace_the_file_but_a_lost_image_may_not() {
    let folder = Folder::with(&rgb().with(PAGE_NAME, "lost").bytes());
    let (file, warnings) = folder.convert("in.tif", "--profile it-p1");
    assert_eq!((first_page(&file).layout().samples, warnings.lines().count()), (4, 2));
    folder.put("in.tif", &ep().bytes());
    folder.run("convert in.tif in.tif --profile it-p1").assert_fails("it is not replaced");
    assert_eq!(folder.get("in.tif"), ep().bytes());
}

#[test]
fn damaged_data_under_good_tags_does_not_conform() {
    let folder = Folder::with(&compressed(1, 1, 0, 4).data(|data| data[1] = 0).bytes());
    folder.run("convert in.tif out.tif --profile tiff6").assert_fails("[data-decodes]; a --compression");
    assert_eq!(folder.file_count(), 1);
    assert!(check(&open(&folder.convert("out.tif", "--profile tiff6 -c g4").0), Profile::Tiff6).unwrap().conforms());
}

#[test]
fn spot_inks_slices_and_signs_are_not_lost_in_silence() {
    let named = ct().short(INK_SET, 2).with(INK_NAMES, Value::ascii("Cyan\0Magenta\0Gold\0Black"));
    let volume = encoded(1, 8, 1, |fields| _ = fields.set(TILE_WIDTH, 32u16).set(TILE_LENGTH, 32u16));
    for (page, loss) in [
        (plain(5, 8, 5), "spot inks"),
        (named, "spot inks"),
        (volume.with(IMAGE_DEPTH, 2u32).with(TILE_DEPTH, 2u32).data(|data| data.resize(2048, 0)), "first of 2 slices"),
        (gray().short(SAMPLE_FORMAT, 2), "become unsigned"),
    ] {
        let warnings = Folder::with(&page.bytes()).convert("out.ct", "--profile it-p1").1;
        assert!(warnings.contains(loss), "{loss}: {warnings}");
    }
    let reordered = Folder::with(&ct().with(COLOR_SEQUENCE, "YMCK").bytes());
    assert_eq!(reordered.convert("out.ct", "--profile it-p1").1, "");
}

#[test]
fn warnings_that_are_too_many_to_list_are_said_to_be() {
    let page = (60000..60150).fold(ct(), |page, tag| page.with(tag, 1f64));
    let warnings = Folder::with(&page.bytes()).convert("out.ct", "--profile it").1;
    assert!(warnings.lines().count() == 101 && warnings.ends_with("there are more warnings\n"), "{warnings}");
}

#[test]
fn advice_names_the_options_of_the_command() {
    let folder = Folder::with(&gray().bytes());
    folder.run("convert in.tif out.tif --profile ep --tile 16").assert_fails("only --compression and --quality");
    folder.put("in.tif", &fp().bytes());
    folder.run("convert in.tif out.tif --profile it-p1 -c none").assert_fails("or the page to PNG");
}
