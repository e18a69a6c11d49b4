//! The checker on real files.

use ferrotiff::Reader;
use ferrotiff::profile::check::{Profile, check, check_tags};

use crate::corpus;

#[test]
fn the_ddap_test_page_is_p1() {
    for (name, designation) in [("testpage-medium.tif", "TIFF/IT-LW/P1"), ("testpage-small.tif", "TIFF/IT-FP/P1")] {
        let report = check(&Reader::open(corpus::path("jhove").join(name)).unwrap(), Profile::Auto).unwrap();
        assert_eq!((report.designation.as_str(), report.findings.len()), (designation, 0), "{:?}", report.findings);
    }
}

#[test]
fn a_file_whose_tags_need_a_repair_has_a_finding() {
    for (path, file) in corpus::all() {
        let needs_repair = file.pages().any(|page| page.is_err())
            || file.take_warnings().iter().any(|warning| warning.directory_offset().is_some());
        let is_clean = |report: ferrotiff::profile::check::Report| report.findings.is_empty();
        if needs_repair && check_tags(&file, Profile::Auto).is_ok_and(is_clean) {
            assert!(!check(&file, Profile::Auto).is_ok_and(is_clean), "{}", path.display());
        }
    }
}
