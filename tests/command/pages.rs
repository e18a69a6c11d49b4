//! `ferrotiff merge`, `split` and `convert --pages`, with libtiff and GDAL as witnesses.

use ferrotiff::tags::*;
use ferrotiff::{ByteOrder, Page};

use super::Folder;
use crate::draft::*;
use crate::support::{first_page, open, pattern};

fn numbered(seed: u16) -> Draft {
    gray().data(|data| *data = pattern(1024, seed.into())).with(PAGE_NUMBER, [seed, 9])
}

fn thumbnail() -> Draft {
    gray().short(IMAGE_WIDTH, 8).short(IMAGE_LENGTH, 8).with(NEW_SUBFILE_TYPE, 1u32).data(|data| data.truncate(64))
}

fn pages(file: &[u8]) -> Vec<Page> {
    open(file).pages().map(Result::unwrap).collect()
}

fn widths(file: &[u8]) -> Vec<u32> {
    pages(file).iter().map(|page| page.layout().width).collect()
}

impl Folder {
    #[track_caller]
    fn succeeds(&self, line: &str) -> String {
        let run = self.run(line);
        assert_eq!((run.status, run.stderr.as_str()), (0, ""), "{line}");
        run.text().into()
    }

    /// PageNumber of each page, as libtiff reads it.
    fn page_numbers(&self, name: &str) -> Vec<String> {
        let found = self.witness("tiffinfo", &["-D", name]);
        found.lines().filter_map(|line| line.trim().strip_prefix("Page Number: ")).map(Into::into).collect()
    }
}

#[test]
fn merging_and_splitting_keep_the_compressed_bytes_and_number_the_pages() {
    let folder = Folder::with(&numbered(3).then(jpeg().with(PAGE_NUMBER, [4u16, 9])).bytes());
    folder.put("deep.tif", &plain(1, 16, 1).data(|data| *data = pattern(2048, 5)).with(PAGE_NUMBER, [0u16, 1]).bytes());
    folder.witness("tiffcp", &["-B", "-8", "-c", "lzw", "deep.tif", "big.tif"]);
    folder.succeeds("merge in.tif big.tif -o all.tif");
    assert_eq!(folder.page_numbers("all.tif"), ["0-3", "1-3", "2-3"]);
    // The deep page would have had to be decoded for the first file's byte order.
    assert_eq!(open(&folder.get("all.tif")).byte_order(), ByteOrder::Big);

    assert_eq!(
        Vec::from_iter(folder.succeeds("split all.tif p-%02d.tif").lines()),
        ["p-00.tif", "p-01.tif", "p-02.tif"]
    );
    for (index, original) in [pages(&folder.get("in.tif")), pages(&folder.get("big.tif"))].concat().iter().enumerate() {
        let name = format!("p-{index:02}.tif");
        assert_eq!(first_page(&folder.get(&name)).read_raw_segment(0).unwrap(), original.read_raw_segment(0).unwrap());
        assert_eq!(folder.page_numbers(&name), ["0-1"]);
    }
    folder.witness("tiffcmp", &["-t", "p-02.tif", "deep.tif"]);
}

#[test]
fn deep_pages_of_both_byte_orders_keep_their_samples() {
    let folder = Folder::with(&plain(3, 16, 2).data(|data| *data = pattern(6144, 5)).bytes());
    folder.witness("tiffcp", &["-B", "-c", "zip:2", "in.tif", "big.tif"]);
    folder.succeeds("merge in.tif big.tif -o in.tif");
    let both = pages(&folder.get("in.tif"));
    assert_eq!(both[0].read_all().unwrap(), both[1].read_all().unwrap());
    folder.witness("tiffcp", &["in.tif,1", "second.tif"]);
    folder.witness("tiffcmp", &["-t", "second.tif", "big.tif"]);
}

#[test]
fn pages_are_chosen_in_any_order() {
    let folder = Folder::with(&numbered(0).then(numbered(1)).then(numbered(2)).bytes());
    for (list, seeds) in
        [("2,0-1", &[2, 0, 1][..]), ("last-1", &[2, 1]), ("1-,1", &[1, 2, 1]), ("0\u{2013}1;", &[0, 1])]
    {
        let (file, warnings) = folder.convert("out.tif", &format!("--pages {list} --verify"));
        let samples = Vec::from_iter(pages(&file).iter().map(|page| page.read_all().unwrap()));
        assert_eq!((samples, warnings), (Vec::from_iter(seeds.iter().map(|&seed| pattern(1024, seed))), String::new()));
        assert_eq!(folder.page_numbers("out.tif")[1], format!("1-{}", seeds.len()));
    }
    for (options, number) in [("--page 2", "0-1"), ("--pages 2,1 --profile baseline", "0-2")] {
        folder.convert("out.tif", options);
        assert_eq!(folder.page_numbers("out.tif")[0], number);
    }
    for (list, cause) in
        [("3", "there is no page 3"), ("one", "neither a page"), ("1-2-3", "neither a page"), (",", "empty")]
    {
        folder.run(&format!("convert in.tif out.tif --pages {list}")).assert_fails(cause);
    }
}

#[test]
fn a_page_takes_its_thumbnail_and_its_sub_images_along() {
    let folder = Folder::with(&numbered(0).then(thumbnail()).then(ep()).then(numbered(1)).then(thumbnail()).bytes());
    assert_eq!(widths(&folder.convert("out.tif", "--pages last,0 --verify").0), [32, 8, 32, 8]);
    assert_eq!(folder.page_numbers("out.tif"), ["0-2", "1-2"]);
    let (file, warnings) = folder.convert("out.tif", "--pages 1");
    assert!(widths(&file) == [8] && warnings.contains("belongs to page 0"), "{warnings}");
    assert_eq!(folder.succeeds("split in.tif %d.tif").lines().count(), 3);
    assert_eq!(first_page(&folder.get("1.tif")).sub_pages().unwrap().len(), 1);

    folder.put("led.tif", &thumbnail().then(gray()).then(thumbnail()).then(gray()).bytes());
    assert_eq!(folder.succeeds("split led.tif %d.tif").lines().count(), 2);
    assert_eq!(widths(&folder.get("1.tif")), [8, 32]);
}

#[test]
fn a_cloud_optimized_file_stays_one_while_it_has_its_file_to_itself() {
    let folder = Folder::with(&rgb().data(|data| *data = pattern(3072, 1)).bytes());
    folder.make_cloud_optimized("cloud.tif");
    folder.succeeds("split cloud.tif part-%d.tif");
    let found = folder.witness("gdalinfo", &["part-0.tif"]);
    assert!(found.contains("LAYOUT=COG") && found.contains("Overviews of mask band: 128x128"), "{found}");
    assert!(folder.run("merge cloud.tif in.tif -o both.tif").stderr.contains("the copy is not"));
    assert!(!folder.witness("gdalinfo", &["both.tif"]).contains("LAYOUT=COG"));
}

#[test]
fn frames_that_leave_a_stack_no_longer_claim_to_be_all_of_it() {
    let description = "ImageJ=1.54f\nimages=3\nslices=3\nunit=um\n";
    let folder =
        Folder::with(&gray().with(IMAGE_DESCRIPTION, description).data(|data| *data = pattern(3072, 2)).bytes());
    let chosen = pages(&folder.convert("out.tif", "--pages 0,2 --verify").0);
    assert_eq!(chosen[0].directory().text(IMAGE_DESCRIPTION).unwrap(), b"ImageJ=1.54f\nunit=um\n");
    assert_eq!(chosen[1].read_all().unwrap(), pattern(3072, 2)[2048..]);
    assert_eq!(folder.succeeds("split in.tif %d.tif").lines().count(), 3);
}

#[test]
fn a_page_gets_its_own_private_block_and_no_other() {
    let mut file = gray().with(65000, 0u32).then(gray()).patch(|file| {
        let end = file.0.len();
        file.put(file.entry(65000) + 8, 4, end);
    });
    file = file.patch(|file| file.0.extend(b"a block that the first page points to"));
    let folder = Folder::with(&file.bytes());
    folder.succeeds("split in.tif %d.tif");
    let (first, second) = (folder.get("0.tif"), folder.get("1.tif"));
    assert!(first[first_page(&first).directory().integer::<usize>(65000).unwrap()..].starts_with(b"a block"));
    assert!(!second.windows(7).any(|text| text == b"a block"));
}

#[test]
fn a_job_that_fails_leaves_no_file_and_harms_none() {
    let original = [gray().then(gray()).bytes(), pattern(300, 4)].concat();
    let folder = Folder::with(&original);
    folder.put("p0.tif", &original);
    folder.put("notes.txt", b"not a picture");
    for (line, cause) in [
        ("merge in.tif notes.txt -o p0.tif", "notes.txt: not a TIFF"),
        ("merge in.tif in.tif -o in.tif", "something would be lost"),
        ("split in.tif page.tif", "needs exactly one %d"),
        ("split in.tif absent/%d.tif", "absent/0.tif: cannot create"),
        ("split p0.tif p%d.tif", "it is being read"),
    ] {
        folder.run(line).assert_fails(cause);
    }
    assert_eq!([folder.get("in.tif"), folder.get("p0.tif")], [original.clone(), original]);
    assert_eq!(folder.file_count(), 3);
}

#[test]
fn one_page_keeps_its_mask_or_says_that_it_is_lost() {
    let folder = Folder::with(&[]);
    folder.shell(
        "convert -size 32x32 gradient: -depth 8 -threshold 50% plain.png
         gdal_translate -q -mask 1 --config GDAL_TIFF_INTERNAL_MASK YES plain.png in.tif",
    );
    for options in ["", "-c lzw --verify"] {
        assert_eq!(folder.convert("out.tif", &format!("--page 0 {options}")).1, "");
        assert!(folder.shell("gdalinfo out.tif").contains("PER_DATASET"), "{options}");
    }
    assert!(folder.convert("out.tif", "--page 0 --profile baseline").1.contains("mask of page 0 is left out"));
    assert!(!folder.convert("out.tif", "--page 0 --profile it").1.contains("mask of page 0 is left out"));
}
