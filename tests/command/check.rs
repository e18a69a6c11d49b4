use super::Folder;
use crate::draft::*;

#[test]
fn the_status_is_that_of_the_worst_file() {
    let folder = Folder::with(&gray().with(ferrotiff::tags::ARTIST, "Zoë").bytes());
    folder.put("cmyk.tif", &ct().bytes());
    folder.put("text.tif", b"this is no TIFF file");
    let run = folder.run("check in.tif");
    assert_eq!((run.status, run.text().lines().next()), (0, Some("in.tif: conforms to baseline TIFF, 1 warning")));
    assert_eq!(folder.run("check cmyk.tif --profile IT").text(), "cmyk.tif: conforms to TIFF/IT-CT/P1\n");
    assert_eq!(folder.run("check cmyk.tif in.tif --profile baseline").status, 1);

    let run = folder.run("check text.tif cmyk.tif in.tif --profile baseline --json");
    let files = run.json();
    assert_eq!((run.status, [0, 1, 2].map(|file| files[file]["conforms"] == true)), (2, [false, false, true]));
    assert!(files[0]["error"].as_str().unwrap().starts_with("not a TIFF file"));
    assert_eq!(files[1]["findings"][0]["rule"], "baseline-color");
}

#[test]
fn the_rules_of_a_profile_can_be_listed() {
    let folder = Folder::with(&[]);
    let run = folder.run("check --rules --profile ep");
    assert!(run.text().contains("ep-main-image") && !run.text().contains("it-type"));
    let all = folder.run("check --rules --json").json();
    assert_eq!(all.as_array().unwrap().len(), ferrotiff::profile::check::rules().count());
}
