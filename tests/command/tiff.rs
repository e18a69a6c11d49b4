use std::io::Write;
use std::process::Stdio;

use ferrotiff::tags::*;
use ferrotiff::{ByteOrder, Tiling, Variant};

use super::Folder;
use crate::draft::*;
use crate::support::{first_page, open, pattern};

fn photo() -> Draft {
    rgb().data(|data| *data = pattern(3072, 1)).with(65000, "private").child(EXIF_IFD, exif::LENS_MODEL, "50 mm")
}

#[test]
fn a_file_is_recompressed_in_place_with_all_its_pages_and_tags() {
    let folder = Folder::with(&photo().then(gray()).bytes());
    let options = "-c LZW --predictor horizontal --tile 16x32 --planar separate --byte-order big --bigtiff";
    let (file, warnings) = folder.convert("in.tif", options);
    let (reader, page) = (open(&file), first_page(&file));
    assert_eq!(
        (reader.page_count().unwrap(), reader.byte_order(), reader.variant()),
        (2, ByteOrder::Big, Variant::BigTiff)
    );
    let layout = page.layout();
    assert_eq!(
        (layout.compression, layout.predictor, layout.planar),
        (Compression::LZW, Predictor::HORIZONTAL, Planar::SEPARATE)
    );
    assert_eq!(layout.tiling, Tiling::Tiles { width: 16, height: 32, depth: 1 });
    assert_eq!((page.read_all().unwrap(), page.directory().text(65000)), (pattern(3072, 1), Some(&b"private"[..])));
    assert_eq!(page.child(EXIF_IFD).unwrap().unwrap().text(exif::LENS_MODEL), Some(&b"50 mm"[..]));
    assert_eq!((warnings.as_str(), folder.file_count()), ("", 1));

    let second = folder.convert("second.tif", "--page 1 --classic").0;
    let second = open(&second);
    assert_eq!(
        (second.page_count().unwrap(), second.page(0).unwrap().layout().samples, second.variant()),
        (1, 1, Variant::Classic)
    );
}

#[test]
fn a_failure_on_a_later_page_leaves_the_old_output_alone() {
    let folder = Folder::with(&photo().then(compressed(1, 8, 1, 5).data(|data| data.truncate(10))).bytes());
    folder.put("out.tif", b"precious");
    folder.run("convert in.tif out.tif -c packbits").assert_fails("in.tif: page 1: strip 0");
    assert_eq!((folder.get("out.tif"), folder.file_count()), (b"precious".to_vec(), 2));
}

#[test]
fn both_ends_may_be_pipes() {
    let folder = Folder::with(&photo().bytes());
    let mut child = folder.command("convert - - -c lzw").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(&photo().bytes()).unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, folder.convert("out.tif", "-c lzw").0);
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_and_its_target_keeps_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&photo().bytes());
    let (target, link) = (folder.0.path().join("target"), folder.0.path().join("link.tif"));
    folder.put("target", b"old");
    std::fs::set_permissions(&target, PermissionsExt::from_mode(0o640)).unwrap();
    symlink(&target, &link).unwrap();
    assert_eq!(folder.convert("link.tif", "").0, folder.get("target"));
    assert!(link.is_symlink() && target.metadata().unwrap().permissions().mode() & 0o777 == 0o640);
    std::fs::remove_file(&target).unwrap();
    assert_eq!(folder.convert("link.tif", "").0, folder.get("target"));
}
