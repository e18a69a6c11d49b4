//! `-c auto` and `--threshold`, as libtiff and libvips see the results.

use ferrotiff::tags::{self, Photometric, SampleFormat};
use ferrotiff::{Directory, WriteOptions};

use crate::Folder;
use crate::support::{first_page, one_page, open, rows, write};

#[test]
fn each_page_of_a_mixed_file_gets_the_scheme_that_suits_it() {
    let mut heights = Directory::for_image(64, 40, 1, 32, Photometric::MIN_IS_BLACK);
    heights.set(tags::SAMPLE_FORMAT, SampleFormat::FLOAT);
    let mut map = Directory::for_image(64, 40, 1, 8, Photometric::PALETTE);
    map.set(tags::COLOR_MAP, [300u16; 768]);
    let (text, photo) = (
        Directory::for_image(64, 40, 1, 1, Photometric::MIN_IS_WHITE),
        Directory::for_image(64, 40, 3, 8, Photometric::RGB),
    );
    let pages = [(text, 1), (photo, 24), (map, 8), (heights, 32)];
    let folder = Folder::with(&write(&WriteOptions::default(), |writer| {
        for (directory, bits) in &pages {
            writer.write_page(directory.clone(), &Default::default(), &rows(64 * bits, 40)).unwrap();
        }
    }));
    folder.convert("out.tif", "-c auto --level 9 --verify");
    let seen =
        folder.shell("tiffinfo out.tif | sed -n 's/ *\\(Compression Scheme\\|Predictor\\): \\([A-Za-z]*\\).*/\\2/p'");
    assert_eq!(seen.replace('\n', " "), "CCITT AdobeDeflate horizontal AdobeDeflate AdobeDeflate floating ");
    folder.shell("tiffcp -c none out.tif plain.tif");
    for (page, (_, bits)) in open(&folder.get("plain.tif")).pages().zip(pages) {
        assert_eq!(page.unwrap().read_all().unwrap(), rows(64 * bits, 40));
    }
}

#[test]
fn a_threshold_matches_that_of_libvips() {
    let folder =
        Folder::with(&one_page(&Directory::for_image(93, 40, 1, 8, Photometric::MIN_IS_BLACK), &rows(744, 40)));
    for (option, level) in [("100", 100), ("60%", 153)] {
        folder.convert("out.tif", &format!("--threshold {option} --verify"));
        assert!(folder.shell("tiffinfo out.tif").contains("CCITT Group 4"));
        folder.shell(&format!("vips relational_const in.tif theirs.tif moreeq {level}; vips copy out.tif ours.tif"));
        let [ours, theirs] = ["ours.tif", "theirs.tif"].map(|name| first_page(&folder.get(name)).read_all().unwrap());
        assert_eq!(ours, theirs);
    }
}
