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

#[test]
fn a_folder_is_searched_and_summed_up() {
    let folder = Folder::with(&gray().with(ferrotiff::tags::ARTIST, "Zoë").bytes());
    std::fs::create_dir(folder.0.path().join("job")).unwrap();
    let page = page_set();
    folder.put("job/page.fp", &page.bytes());
    page.neighbours.iter().for_each(|(name, file)| folder.put(format!("job/{name}"), &file.bytes()));
    folder.put("notes.txt", b"no picture");
    let summary =
        "4 files checked: 4 conforming (1 with warnings), 0 not conforming, 0 unreadable; 1 file skipped as not TIFF\n";
    let run = folder.run("check . --quiet");
    assert_eq!((run.status, run.text()), (0, summary));
    assert!(folder.run("check . --threads 3").text().contains("page.fp: conforms to TIFF/IT-FP/P1\n"));

    folder.put("job/b.ct", &ct().data(|data| data.truncate(100)).bytes());
    let run = folder.run("check job/page.fp in.tif -q");
    assert!(run.status == 1 && run.text().contains("error: b.ct > IFD 0: strip 0 has 100 of 4096 bytes"));
    assert_eq!(run.text().lines().count(), 2);
    assert_eq!(folder.run("check . -q --json").json().as_array().unwrap().len(), 2);
    // libtiff cannot read the file that was faulted, and reads the one that passed.
    let libtiff_reads = |name| {
        let run = std::process::Command::new("tiffinfo").arg("-D").arg(folder.0.path().join(name)).output();
        !String::from_utf8_lossy(&run.expect("tiffinfo, of libtiff-tools").stderr).contains("LZWDecode")
    };
    folder.put("cut.tif", &compressed(1, 8, 1, 5).data(|data| data.truncate(10)).bytes());
    assert_eq!((libtiff_reads("in.tif"), libtiff_reads("cut.tif")), (true, false));
    assert!(folder.run("check . -q").text().contains("cut.tif: does not conform"));
    folder.put("job/empty.tif", b"");
    assert_eq!(folder.run("check job -q").status, 2);
}

#[test]
fn the_clauses_are_listed_with_their_rules_or_reasons() {
    let folder = Folder::with(&[]);
    let run = folder.run("check --clauses --profile ep");
    assert!(run.text().contains("ISO 12234-2, clause 5.2.32: Chroma is cosited [ep-ycbcr-cosited]\n"));
    assert!(!run.text().contains("ISO 12639"));
    let all = folder.run("check --clauses --json").json();
    assert!(all.as_array().unwrap().iter().all(|row| row["rule"].is_string() != row["unchecked"].is_string()));
}
