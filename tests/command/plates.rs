//! `ferrotiff plates`, on what Ghostscript separates, with libtiff as a witness.

use ferrotiff::tags::*;

use super::{Folder, Run};
use crate::draft::*;
use crate::support::{first_page, open, pattern};

const JOB: &str = "<< /PageSize [72 48] >> setpagedevice
    1 0 0 0 setcmykcolor 4 4 30 20 rectfill  0 .5 1 .1 setcmykcolor 20 14 30 20 rectfill
    [/Separation (Gold/Foil) /DeviceCMYK {0 exch dup .2 mul exch 0}] setcolorspace 1 setcolor 44 4 20 20 rectfill
    showpage";
const INKS: [&str; 5] = ["Cyan", "Magenta", "Yellow", "Black", "Gold%2FFoil"];

/// A folder with the plates `job(…).tif` that a device of Ghostscript makes.
fn separated(device: &str) -> Folder {
    let folder = Folder::with(&gray().bytes());
    folder.put("job.ps", JOB.as_bytes());
    folder.witness("gs", &["-q", &format!("-sDEVICE={device}"), "-r100", "-o", "job.tif", "job.ps"]);
    folder
}

impl Folder {
    /// Merges the plates in the order in which a shell would list them, and gives the warnings.
    #[track_caller]
    fn merge_plates(&self, options: &str) -> String {
        let mut plates = INKS.map(|ink| format!("job({ink}).tif"));
        plates.sort();
        let run = Run::of(self.command(&format!("plates merge {options}")).args(plates));
        assert_eq!(run.status, 0, "{}", run.stderr);
        run.stderr
    }

    #[track_caller]
    fn expect_original_plates(&self, merged: &str) {
        assert_eq!(self.run(&format!("plates split {merged} again(%s).tif")).text().lines().count(), INKS.len());
        for ink in INKS {
            let [ours, theirs] = ["again", "job"].map(|name| format!("{name}({ink}).tif"));
            let samples =
                |name| Vec::from_iter(open(&self.get(name)).pages().map(|page| page.unwrap().read_all().unwrap()));
            assert_eq!(samples(&ours).len(), samples(&theirs).len());
            self.witness("tiffcmp", &["-t", &ours, &theirs]);
        }
    }

    #[track_caller]
    fn expect_verdict(&self, name: &str, standard: &str) {
        let run = self.run(&format!("check {name}"));
        assert!(run.status == 0 && run.text().contains(standard), "{}", run.text());
    }
}

#[test]
fn plates_become_pages_of_named_inks_and_come_back() {
    for (device, bits) in [("tiffsep", 8), ("tiffsep1", 1)] {
        let folder = separated(device);
        for plate in INKS.map(|ink| format!("job({ink}).tif")) {
            folder.witness("tiffcp", &[&plate, &plate, "twice.tif"]);
            folder.put(plate, &folder.get("twice.tif"));
        }
        assert!(folder.merge_plates("-o inks.tif").contains("nothing says what Gold/Foil looks like"));
        assert_eq!(folder.merge_plates("-o inks.tif --ink gold/foil=0,20,100,0"), "");
        let found = folder.witness("tiffinfo", &["-D", "inks.tif"]);
        assert_eq!(found.matches("Ink Names: Cyan, Magenta, Yellow, Black, Gold/Foil").count(), 2, "{found}");
        assert!(found.contains("Resolution: 100, 100") && found.contains(&format!("Bits/Sample: {bits}")));
        folder.expect_verdict("inks.tif", "TIFF 6.0");
        folder.expect_original_plates("inks.tif");
        folder.expect_verdict("again(Gold%2FFoil).tif", "TIFF 6.0");
    }
}

#[test]
fn a_final_page_of_plates_flattens_to_ghostscripts_own_composite() {
    let folder = separated("tiffsep");
    assert_eq!(folder.merge_plates("-o page.fp job.tif"), "");
    folder.expect_verdict("page.fp", "TIFF/IT-FP/P2");
    folder.expect_verdict("page.lw", "TIFF/IT-LW/P2");
    folder.expect_original_plates("page.fp");
    assert_eq!(folder.run("plates flatten page.fp -o flat.tif").stderr, "");
    folder.witness("tiffcmp", &["-t", "flat.tif", "job.tif"]);
    assert_eq!(folder.run("compare flat.tif job.tif --ignore-tags").status, 0);
    assert_eq!(folder.run("plates flatten page.lw -o small.tif --resolution 25").status, 0);
    assert!(folder.witness("tiffinfo", &["small.tif"]).contains("Image Width: 25 "));
}

#[test]
fn a_picture_is_too_rich_for_line_work_and_becomes_a_ct() {
    let folder = Folder::with(&gray().data(|data| *data = pattern(1024, 1)).bytes());
    folder.put("job_K.tif", &mp().data(|data| *data = pattern(1024, 2)).bytes());
    folder.run("plates merge in.tif job_K.tif --names c,k -o page.lw").assert_fails("more than 255 mixtures");
    assert_eq!(folder.file_count(), 2);
    assert_eq!(
        Vec::from_iter(folder.run("plates merge in.tif job_K.tif --names c,k -o page.fp").text().lines()),
        ["page.ct", "page.fp"]
    );
    folder.expect_verdict("page.fp", "TIFF/IT-FP/P1");
    folder.run("plates flatten page.fp -o flat.tif");
    let expected = pattern(1024, 1).into_iter().zip(pattern(1024, 2)).flat_map(|(light, ink)| [!light, 0, 0, ink]);
    assert_eq!(first_page(&folder.get("flat.tif")).read_all().unwrap(), Vec::from_iter(expected));
}

#[test]
fn plates_that_do_not_belong_together_are_refused() {
    let folder = Folder::with(&gray().bytes());
    for (name, plate) in [
        ("a_C.tif", gray()),
        ("b_cyan.tif", gray()),
        ("narrow_M.tif", gray().short(IMAGE_WIDTH, 31)),
        ("fine_M.tif", gray().with(X_RESOLUTION, fractions(&[300]))),
        ("long_M.tif", gray().then(gray())),
        ("rgb_M.tif", rgb()),
    ] {
        folder.put(name, &plate.bytes());
    }
    for (line, cause) in [
        ("merge a_C.tif in.tif -o out.tif", "in.tif: nothing says which ink"),
        ("merge a_C.tif b_cyan.tif -o out.tif", "a_C.tif is the plate for Cyan too"),
        ("merge a_C.tif narrow_M.tif -o out.tif", "it has 31 by 32 pixels"),
        ("merge a_C.tif fine_M.tif -o out.tif", "at 300.0 by 72.0 an inch"),
        ("merge a_C.tif long_M.tif -o out.tif", "it has 2 pages"),
        ("merge long_M.tif -o out.fp", "holds one page"),
        ("merge a_C.tif rgb_M.tif -o out.tif", "it is no plate"),
        ("merge a_C.tif -o out.tif --ink Gold=1,2,3,4", "no plate is for the ink"),
        ("merge a_C.tif -o out.tif --ink Gold=1,2,300,4", "from 0 to 100"),
        ("merge a_C.tif -o a_C.tif", "it is being read"),
        ("split rgb_M.tif", "it has no inks"),
        ("split in.tif plate.tif", "needs exactly one %s"),
    ] {
        folder.run(&format!("plates {line}")).assert_fails(cause);
    }
    assert_eq!(folder.file_count(), 7);
}
