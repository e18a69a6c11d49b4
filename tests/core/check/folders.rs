//! Checking folders, and the components of final pages.

use std::fs;
use std::path::Path;

use ferrotiff::profile::check::{CheckOptions, CheckedFile, Profile, Report, Summary, check_paths};
use ferrotiff::tags::*;
use ferrotiff::{Error, ErrorKind, Threads};
use tempfile::TempDir;

use super::draft::*;

fn put(folder: &Path, name: &str, bytes: &[u8]) {
    let path = folder.join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, bytes).unwrap();
}

/// A folder with the draft as `page`, and its neighbours.
fn folder_of(draft: &Draft) -> TempDir {
    let folder = TempDir::new().unwrap();
    put(folder.path(), "page", &draft.bytes());
    draft.neighbours.iter().for_each(|(name, file)| put(folder.path(), name, &file.bytes()));
    folder
}

fn run(path: &Path, change: impl FnOnce(&mut CheckOptions)) -> (Vec<CheckedFile>, Summary) {
    let (mut options, mut files) = (CheckOptions::default(), Vec::new());
    change(&mut options);
    let mut each = |file| {
        files.push(file);
        Ok(())
    };
    let summary = check_paths(&[path], &options, &mut each, &mut |_| true).unwrap();
    (files, summary)
}

pub fn report_with_neighbours(draft: &Draft, profile: Profile) -> Report {
    run(&folder_of(draft).path().join("page"), |options| options.profile = profile).0.remove(0).report.unwrap()
}

fn archive() -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, bytes) in [
        ("a/deep/no ending", gray().bytes()),
        ("a/damaged.tif", compressed(1, 8, 1, 5).data(|data| data.truncate(10)).bytes()),
        ("b.TIF", gray().with(ARTIST, "Zoë").bytes()),
        ("c/empty.Tiff", vec![]),
        ("c/._empty.tif", b"\0\x05\x16\x07".to_vec()),
        ("c/notes.txt", b"II".to_vec()),
        ("d.btf", tiled().big().bytes()),
    ] {
        put(folder.path(), name, &bytes);
    }
    folder
}

#[test]
fn a_folder_gives_its_tiff_files_in_order_on_any_number_of_threads() {
    let folder = archive();
    for threads in [1, 3, 64] {
        let (files, summary) = run(folder.path(), |options| options.open.threads = Threads::Count(threads));
        let found: Vec<_> = (files.iter())
            .map(|file| (file.path.strip_prefix(&folder).unwrap(), file.report.as_ref().ok().map(Report::conforms)))
            .collect();
        let (good, bad) = (Some(true), Some(false));
        let due = [
            ("a/damaged.tif", bad),
            ("a/deep/no ending", good),
            ("b.TIF", good),
            ("c/empty.Tiff", None),
            ("d.btf", good),
        ];
        assert_eq!(found, due.map(|(name, outcome)| (Path::new(name), outcome)));
        let Summary { conforming, with_warnings, nonconforming, unreadable, skipped, .. } = summary;
        assert_eq!([conforming, with_warnings, nonconforming, unreadable, skipped], [3, 1, 1, 1, 2]);
    }
    assert_eq!(run(folder.path(), |options| options.tags_only = true).1.nonconforming, 0);
    // A file that is named is checked whatever it looks like.
    assert_eq!(run(&folder.path().join("c/notes.txt"), |_| ()).1.unreadable, 1);
    let missing = run(&folder.path().join("none"), |_| ()).0.remove(0).report.unwrap_err();
    assert_eq!(missing.io_kind(), Some(std::io::ErrorKind::NotFound));
}

#[cfg(unix)]
#[test]
fn links_lead_to_files_but_never_around_a_loop() {
    use std::os::unix::fs::symlink;
    let folder = folder_of(&gray());
    for (target, name) in [(".", "loop"), ("page", "link"), ("none", "lost.tif"), ("none", "lost.txt")] {
        symlink(target, folder.path().join(name)).unwrap();
    }
    for start in [folder.path().to_path_buf(), folder.path().join("loop")] {
        let Summary { conforming, unreadable, skipped, .. } = run(&start, |_| ()).1;
        assert_eq!([conforming, unreadable, skipped], [2, 1, 1]);
    }
}

#[test]
fn a_file_that_needs_more_than_its_share_of_memory_gets_it() {
    let large = gray().with(65000, vec![0u32; 1 << 18]);
    let folder =
        folder_of(&["a", "b", "c"].into_iter().fold(large.clone(), |all, name| all.beside(name, large.clone())));
    let summary = |bytes| {
        let limit = |options: &mut CheckOptions| {
            (options.open.threads, options.open.limits.total_memory) = (Threads::Count(4), bytes);
        };
        run(folder.path(), limit).1
    };
    assert_eq!((summary(3 << 20).conforming, summary(1 << 19).unreadable), (4, 4));
}

#[test]
fn the_caller_can_stop_the_work_and_sees_its_progress() {
    let (folder, options) = (archive(), CheckOptions::default());
    let mut shown = Vec::new();
    let mut show = |done| {
        shown.push(done);
        true
    };
    check_paths(&[&folder], &options, &mut |_| Ok(()), &mut show).unwrap();
    assert!(shown.is_sorted() && shown.last() == Some(&1.0) && shown.iter().any(|&done| done > 0.0 && done < 1.0));
    let cancelled = check_paths(&[&folder], &options, &mut |_| Ok(()), &mut |done| done == 0.0).unwrap_err();
    assert_eq!(cancelled.kind(), ErrorKind::Cancelled);
    let refused = check_paths(&[&folder], &options, &mut |_| Err(Error::new(ErrorKind::Io, "full")), &mut |_| true);
    assert_eq!(refused.unwrap_err().to_string(), "full");
}

#[test]
fn a_final_page_is_as_good_as_its_worst_component() {
    let outcome = |draft: Draft| {
        let report = report_with_neighbours(&draft, Profile::Auto);
        (report.designation, report.findings.first().map(|found| (found.place.clone(), found.rule.id)))
    };
    assert_eq!(outcome(page_set()), ("TIFF/IT-FP/P1".into(), None));
    assert_eq!(outcome(page_set().beside("b.ct", compressed(4, 8, 5, 8))), ("TIFF/IT-FP/P2".into(), None));
    let cut = page_set().beside("b.ct", ct().data(|data| data.truncate(100)));
    assert_eq!(outcome(cut), ("TIFF/IT-FP".into(), Some(("b.ct > IFD 0".into(), "segment-size"))));
    // A page that places itself is not followed around.
    let own = page_set().then(component(mp()).with(IMAGE_DESCRIPTION, "PAGE"));
    assert_eq!(outcome(own).1, Some(("IFD 3".into(), "it-fp-file-matches")));

    // In a folder, nothing excuses a page whose components are all missing.
    let alone = folder_of(&fp());
    assert_eq!(
        (run(alone.path(), |_| ()).1.nonconforming, run(&alone.path().join("page"), |_| ()).1.with_warnings),
        (1, 1)
    );
}
