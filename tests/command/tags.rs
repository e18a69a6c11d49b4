//! `ferrotiff tag`, with ExifTool, libtiff and GDAL as witnesses.

use ferrotiff::tags::*;

use super::{Folder, Run};
use crate::draft::*;
use crate::support::{first_page, open, pattern};

fn has(file: &[u8], text: &str) -> bool {
    file.windows(text.len()).any(|window| window == text.as_bytes())
}

fn photo() -> Draft {
    let photo = rgb().data(|data| *data = pattern(3072, 1)).with(ARTIST, "Jörg Geheim");
    photo.child(GPS_IFD, gps::MAP_DATUM, "Hidden place").child(EXIF_IFD, exif::LENS_MODEL, "50 mm")
}

impl Folder {
    /// Edits `in.tif`, and gives the warnings.
    #[track_caller]
    fn tag(&self, arguments: &[&str]) -> String {
        let run = Run::of(self.command("tag in.tif").args(arguments));
        assert_eq!(run.status, 0, "{arguments:?}: {}", run.stderr);
        run.stderr
    }
}

#[test]
fn exiftool_reads_what_is_set_in_every_variant_and_byte_order() {
    for options in ["", "--byte-order big", "--bigtiff --byte-order big"] {
        let folder = Folder::with(&gray().bytes());
        folder.convert("in.tif", options);
        let values = [
            ("Artist=Zoë 山田", "Artist", "Zoë 山田"),
            ("282=299.5", "XResolution", "299.5"),
            ("resolution unit=cm", "ResolutionUnit", "3"),
            ("Orientation=6", "Orientation", "6"),
            ("XPTitle=Größe", "XPTitle", "Größe"),
            ("Exif:UserComment=héllo", "ExifIFD:UserComment", "héllo"),
            ("DateTimeOriginal=2024-02-29T10:11", "ExifIFD:DateTimeOriginal", "2024:02:29 10:11:00"),
            ("ExposureTime=1/250", "ExifIFD:ExposureTime", "0.004"),
            ("GPSLatitude=48.5125", "GPS:GPSLatitude", "48.5125"),
            ("GPSLatitudeRef=s", "GPS:GPSLatitudeRef", "S"),
        ];
        assert_eq!(folder.tag(&values.map(|(set, ..)| ["--set", set]).concat()), "");
        let asked = values.map(|(_, name, _)| format!("-{name}"));
        let arguments = ["-n", "-s3", "in.tif"].into_iter().chain(asked.iter().map(String::as_str));
        let found = folder.witness("exiftool", &Vec::from_iter(arguments));
        // ExifTool garbles Windows' tags in BigTIFF and names its children otherwise, so libtiff confirms those.
        let count = if options.contains("bigtiff") { 4 } else { values.len() };
        assert_eq!(Vec::from_iter(found.lines().take(count)), values.map(|(.., value)| value)[..count], "{options}");
        let found = folder.witness("tiffinfo", &["-D", "in.tif"]);
        for words in ["299.5, 72 pixels/cm", "DateTimeOriginal: 2024:02:29 10:11:00", "LatitudeRef: S"] {
            assert!(found.contains(words), "{options}: {found}");
        }
    }
}

#[test]
fn removed_text_is_gone_with_the_copies_that_earlier_edits_left() {
    let folder = Folder::with(&photo().then(photo()).then(ep_of(rgb().with(ARTIST, "Jörg Geheim"))).bytes());
    folder.witness("tiffset", &["-s", "270", "First words", "in.tif"]);
    folder.witness("tiffset", &["-s", "270", "Second words", "in.tif"]);
    let mut writer = ferrotiff::Writer::open(folder.0.path().join("in.tif"), &Default::default()).unwrap();
    writer.edit_tags(1, |tags| tags.set(Tag::ARTIST, "J. Geheim").map(drop)).unwrap();
    assert!(has(&folder.get("in.tif"), "First words"));

    assert_eq!(folder.tag(&["--remove", "Artist,GPS", "--set", "ImageDescription=Plain"]), "");
    let file = folder.get("in.tif");
    assert_eq!(["Geheim", "Hidden", " words"].map(|text| has(&file, text)), [false; 3]);
    let found = folder.witness("exiftool", &["-a", "-s3", "-Artist", "-GPS:all", "-LensModel", "in.tif"]);
    assert_eq!(Vec::from_iter(found.lines()), ["50 mm", "50 mm"]);
    assert_eq!(first_page(&file).read_all().unwrap(), pattern(3072, 1));
    assert_eq!(open(&file).page(2).unwrap().sub_pages().unwrap().len(), 1);
    assert_eq!(folder.convert("in.tif", "").1, "");
}

#[test]
fn a_value_that_pages_share_stays_until_the_last_of_them_loses_it() {
    let (folder, notice) = (Folder::with(&gray().then(gray()).then(gray()).bytes()), "All mine. ".repeat(40));
    folder.tag(&["--set", &format!("Copyright={notice}")]);
    assert_eq!(folder.get("in.tif").windows(notice.len()).filter(|text| *text == notice.as_bytes()).count(), 1);
    assert!(folder.tag(&["--remove", "Copyright", "--page", "1"]).contains("still in the same tag of another page"));
    let file = open(&folder.get("in.tif"));
    let texts = file.pages().map(|page| page.unwrap().tags().unwrap().get(Tag::COPYRIGHT));
    assert_eq!(Vec::from_iter(texts), [Some(notice.clone()), None, Some(notice)]);
    assert_eq!(folder.tag(&["--remove", "Copyright", "--pages", "0,last"]), "");
    assert!(!has(&folder.get("in.tif"), "mine"));
}

#[test]
fn a_copy_of_the_text_in_xmp_is_pointed_out() {
    let packet = "<dc:creator>Jörg Geheim</dc:creator><exif:GPSLatitude>1,2N</exif:GPSLatitude>";
    let warnings = Folder::with(&photo().with(XMP, packet.as_bytes()).bytes()).tag(&["-r", "Artist", "-r", "GPS"]);
    assert!(
        warnings.contains("Artist (315) is still in XMP") && warnings.contains("still has a position"),
        "{warnings}"
    );
}

#[test]
fn a_wrong_edit_is_refused_and_changes_nothing() {
    let original = gray().then(palette()).bytes();
    let folder = Folder::with(&original);
    for (edit, cause) in [
        ("--set Orientation=90", "90 is none of its values"),
        ("--set Orientation=9", "9 is none of its values"),
        ("--set Artst=x", "is Artist meant?"),
        ("--set Artist", "has no value"),
        ("--set Artist=", "remove the tag"),
        ("--set XResolution=72,5", "takes one number"),
        ("--set XResolution=0", "above 0"),
        ("--set XResolution=1/0", "not a number"),
        ("--set DateTime=01/02/2024", "with the year first"),
        ("--set DateTime=2023-02-29T00:00", "calendar"),
        ("--set GPSLongitudeRef=N", "none of its letters"),
        ("--set GPSLatitude=91", "up to 90 degrees"),
        ("--set ImageWidth=3", "how the pixels are stored"),
        ("--set 65000:short=70000", "does not fit"),
        ("--set 65000:ifd=8", "would hold offsets"),
        ("--set ICCProfile=press.icc", "not an ICC profile"),
        ("--set Photometric=0", "page 1: PhotometricInterpretation (262) can only change between 0 and 1"),
        ("--remove ColorMap", "page 1: ColorMap (320) cannot be removed"),
        ("--remove StripOffsets", "cannot be removed"),
        ("--remove Artist --page 2", "there is no page 2"),
        ("--set-file Artist=absent.txt", "absent.txt"),
    ] {
        folder.run(&format!("tag in.tif --set Software=Changed {edit}")).assert_fails(cause);
    }
    assert_eq!((folder.get("in.tif"), folder.file_count()), (original, 1));
}

#[test]
fn text_is_taken_from_a_file_however_an_editor_saved_it() {
    let folder = Folder::with(&gray().bytes());
    let wide = |unit: fn(u16) -> [u8; 2]| Vec::from_iter("\u{feff}Grüße\r\n".encode_utf16().flat_map(unit));
    for contents in ["Grüße\n".into(), "\u{feff}Grüße\r\n".into(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
        folder.put("text", &contents);
        folder.tag(&["--set-file", "DocumentName=text", "--set-file", "XMP=text"]);
        let tags = first_page(&folder.get("in.tif")).tags().unwrap();
        assert_eq!((tags.get(Tag::DOCUMENT_NAME).as_deref(), tags.get(Tag::XMP)), (Some("Grüße"), Some(contents)));
    }
}

#[test]
fn a_cloud_optimized_file_stays_one_and_its_overviews_keep_their_own_tags() {
    let folder = Folder::with(&photo().bytes());
    folder.make_cloud_optimized("cloud.tif");
    let run = folder.run("tag cloud.tif --remove Artist --set XResolution=300 --set Copyright=Everyone --set ISO=200");
    assert_eq!((run.status, run.stderr.as_str()), (0, ""));
    let found = folder.witness("gdalinfo", &["cloud.tif"]);
    assert!(found.contains("LAYOUT=COG") && found.contains("COPYRIGHT=Everyone"), "{found}");
    let file = folder.get("cloud.tif");
    assert!(!has(&file, "Geheim") && !open(&file).page(2).unwrap().directory().contains(X_RESOLUTION));
}

#[test]
fn data_of_an_unknown_kind_stays_where_it_is() {
    let original = [photo().bytes(), pattern(500, 7)].concat();
    let folder = Folder::with(&original);
    folder.tag(&["--set", "Artist=Someone else"]);
    folder.run("convert in.tif in.tif").assert_fails("belong to no known structure");
    folder.tag(&["--remove", "Artist"]);
    assert_eq!(folder.get("in.tif")[original.len() - 500..original.len()], pattern(500, 7));
}

#[test]
fn a_stack_keeps_its_frames() {
    let stack = gray().with(IMAGE_DESCRIPTION, "ImageJ=1.54f\nimages=3\n").data(|data| *data = pattern(3072, 2));
    for edit in ["--set Artist=Anyone", "--set ImageDescription=Cells", "--set PageName=Second --page 1"] {
        let folder = Folder::with(&stack.bytes());
        folder.tag(&Vec::from_iter(edit.split(' ')));
        let file = open(&folder.get("in.tif"));
        assert_eq!(Vec::from_iter(file.pages().flat_map(|page| page.unwrap().read_all().unwrap())), pattern(3072, 2));
        let named = file.pages().position(|page| page.unwrap().directory().contains(PAGE_NAME));
        assert_eq!(named, edit.contains("PageName").then_some(1));
    }
}

#[test]
fn a_truncated_file_is_not_given_directories_for_pixels() {
    let original = compressed(1, 8, 1, 5).with(STRIP_BYTE_COUNTS, 5000u32).bytes();
    let folder = Folder::with(&original);
    folder.run("tag in.tif --set Artist=Anyone").assert_fails("something would be lost");
    assert_eq!(folder.get("in.tif"), original);
    assert_eq!(folder.run("tag in.tif --set Artist=Anyone -o out.tif").status, 0);
    assert!(has(&folder.get("out.tif"), "Anyone"));
}

#[test]
fn a_final_page_keeps_the_names_of_its_components() {
    let folder = Folder::with(&fp().bytes());
    folder.tag(&["--set", "ImageDescription=cover"]);
    let page = ferrotiff::profile::it::FinalPage::read(&open(&folder.get("in.tif"))).unwrap();
    assert_eq!((page.name.as_str(), page.components[1].name.as_str()), ("cover", "part"));
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_the_file_as_it_was() {
    let folder = Folder::with(&photo().bytes());
    folder.put("long", "word ".repeat(20_000).as_bytes());
    let line = format!("ulimit -f 16; exec '{}' tag in.tif --set-file Artist=long", env!("CARGO_BIN_EXE_ferrotiff"));
    Run::of(std::process::Command::new("sh").args(["-c", &line]).current_dir(folder.0.path()))
        .assert_fails("too large");
    assert_eq!(folder.get("in.tif"), photo().bytes());
}
