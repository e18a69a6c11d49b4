//! Files written by each release read the same in this one. They are never written again.

use std::fs;

use ferrotiff::Reader;

#[path = "../released/hash.rs"]
mod hash;

#[test]
fn files_of_every_release_keep_their_pixels() {
    let releases = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released")).unwrap();
    let mut checked = 0;
    for release in releases.map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()) {
        for line in fs::read_to_string(release.join("pixels.txt")).unwrap().lines() {
            let (expected, name) = line.split_once(' ').unwrap();
            let page = Reader::open(release.join(name)).unwrap().page(0).unwrap();
            assert_eq!((hash::pixel_hash(&page).unwrap().as_str(), page.take_warnings()), (expected, vec![]), "{name}");
            checked += 1;
        }
    }
    assert!(checked >= 23);
}
