use ferrotiff::tags::*;
use ferrotiff::{Rational, Value};
use serde_json::json;

use super::Folder;
use crate::draft::*;

fn field<'a>(directory: &'a serde_json::Value, name: &str) -> &'a serde_json::Value {
    directory["tags"].as_array().unwrap().iter().find(|field| field["name"] == name).unwrap()
}

#[test]
fn the_tree_has_names_and_words() {
    let file = ep_cfa().with(EXPOSURE_TIME, Rational::new(1, 60)).child(GPS_IFD, gps::LATITUDE_REF, "S");
    let folder = Folder::with(&file.with(65000, [7u16; 300]).bytes());
    let run = folder.run("info in.tif");
    let lines: Vec<String> =
        run.text().lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for expected in [
        "in.tif: TIFF/EP, little-endian, 1 page",
        "NewSubfileType (254) 1 (reduced resolution)",
        "ExposureTime (33434) 1/60",
        "tag 65000 7, 7, 7, 7, 7, 7, 7, 7, 7 ... (300 values)",
        "SubIFDs: 32 x 32, 8 bits, colour filter array, uncompressed",
        "CFAPattern (33422) 0, 1, 1, 2 (red, green, green, blue)",
        "GPSLatitudeRef (1) \"S\" (south)",
    ] {
        assert!(lines.iter().any(|line| line == expected), "{expected}\n{}", run.text());
    }

    let first = &folder.run("info --json in.tif").json()[0]["directories"][0];
    assert_eq!(field(first, "ExposureTime")["value"], json!([[1, 60]]));
    assert_eq!(field(&first["children"][1], "GPSLatitudeRef")["meaning"], "south");
    for (option, count) in [("", 256), ("--all", 300)] {
        let files = folder.run(&format!("info --json in.tif {option}")).json();
        let last = files[0]["directories"][0]["tags"].as_array().unwrap().last().unwrap().clone();
        assert_eq!((last["value"].as_array().unwrap().len(), &last["truncated"]), (count, &json!(count < 300)));
    }
}

#[test]
fn text_from_a_file_cannot_steer_the_terminal() {
    let text = "a\x1b[2J\n\u{9b}\u{202e}\"é";
    let folder = Folder::with(&gray().with(ARTIST, text).with(MAKE, Value::ascii(b"caf\xe9")).bytes());
    let (plain, json) = (folder.run("info in.tif"), folder.run("info in.tif --json"));
    assert!(plain.text().contains(r#""a\x1b[2J\n\u{9b}\u{202e}"é""#) && plain.text().contains(r#""caf\xe9""#));
    assert!(!json.text().contains(['\x1b', '\u{9b}', '\u{202e}']));
    let first = &json.json()[0]["directories"][0];
    assert_eq!((&field(first, "Artist")["value"], &field(first, "Make")["value"]), (&json!(text), &json!("café")));
}

#[test]
fn an_unreadable_file_leaves_the_json_whole_and_the_others_listed() {
    let folder = Folder::with(&gray().then(rgb()).bytes());
    folder.put("cut.tif", &gray().bytes()[..100]);
    let run = folder.run("info --json cut.tif absent.tif in.tif");
    run.assert_fails("cut.tif");
    assert_eq!([0, 1, 2].map(|file| run.json()[file]["error"].is_string()), [true, true, false]);
    assert_eq!(run.json()[2]["directories"].as_array().unwrap().len(), 2);
}

#[test]
fn metadata_that_cannot_be_read_is_not_left_out_in_silence() {
    for tag in [EXIF_IFD, SUB_IFDS] {
        let run = Folder::with(&gray().with(tag, 0x00ff_fff0u32).bytes()).run("info in.tif");
        assert_eq!(run.text().matches(&format!("({tag}) is left out")).count(), 1, "{}", run.text());
    }
}

#[test]
fn a_chain_over_the_limit_is_refused_without_listing_it() {
    let mut file = b"II*\0\x08\0\0\0".to_vec();
    for _ in 0..=ferrotiff::Limits::default().directories {
        let next = file.len() as u32 + 6;
        file.extend([0, 0].into_iter().chain(next.to_le_bytes()));
    }
    let run = Folder::with(&file).run("info in.tif");
    run.assert_fails("more directories than the limit");
    assert_eq!(run.text().matches("IFD ").count(), 1);
}

#[test]
fn children_of_children_are_nested() {
    let named = |name: &str| ferrotiff::Directory::new().set(ARTIST, name).clone();
    let elder = named("elder").add_child(SUB_IFDS, named("a").add_child(GPS_IFD, Default::default()).clone()).clone();
    let root = named("root").add_child(SUB_IFDS, elder).add_child(SUB_IFDS, named("younger")).clone();
    let file = ferrotiff::io::Memory::default();
    ferrotiff::Writer::new(file.clone(), &Default::default()).unwrap().add_page(root).unwrap();
    let children = Folder::with(&file.take()).run("info --json in.tif").json()[0]["directories"][0]["children"].clone();
    let grandchild = &children[0]["children"][0];
    let names = [&children[0], grandchild, &children[1]].map(|child| field(child, "Artist")["value"].clone());
    assert_eq!(names, ["elder", "a", "younger"]);
    assert_eq!((&grandchild["children"][0]["tag"], &children[1]["children"]), (&json!(GPS_IFD), &json!([])));
}
