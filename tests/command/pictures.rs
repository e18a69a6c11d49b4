//! Pictures and separations of files that other programs write, held against what those programs make of them.

use ferrotiff::tags::*;
use ferrotiff::{Page, Reader};

use super::Folder;
use crate::draft::*;

const PROFILES: &str = "/usr/share/color/icc/ghostscript";

fn folder_after(script: &str) -> Folder {
    let folder = Folder::with(&[]);
    folder.shell(&format!("rm in.tif; ln -s {PROFILES}/default_cmyk.icc press.icc; {script}"));
    folder
}

/// The largest difference between two pictures in 255ths, as ImageMagick reads them.
fn difference(folder: &Folder, [first, second]: [&str; 2], channels: &str) -> u8 {
    folder.shell(&format!("convert {first} -depth 8 {channels}:first; convert {second} -depth 8 {channels}:second"));
    let (first, second) = (folder.get("first"), folder.get("second"));
    assert_eq!(first.len(), second.len());
    first.iter().zip(second).map(|(first, second)| first.abs_diff(second)).max().unwrap()
}

fn page_of(file: Vec<u8>) -> Page {
    Reader::new(file, &Default::default()).unwrap().page(0).unwrap()
}

#[test]
fn the_masks_that_gdal_writes_are_alpha() {
    let folder = folder_after("convert rose: -alpha set -channel A -fx 'i>j' PNG32:rose.png");
    let options = "-q -b 1 -b 2 -b 3 -mask 4 --config GDAL_TIFF_INTERNAL_MASK YES";
    for layout in ["-of GTiff", "-of COG -co BLOCKSIZE=128 -co OVERVIEW_COUNT=2 -co COMPRESS=DEFLATE"] {
        folder.shell(&format!("rm -f in.tif; gdal_translate {options} {layout} rose.png in.tif"));
        folder.convert("out.png", "");
        assert_eq!(difference(&folder, ["out.png", "rose.png"], "rgba"), 0, "{layout}");
    }
}

#[test]
fn heights_are_stretched_as_gdal_scales_them() {
    let folder = folder_after(
        "convert rose: -colorspace Gray -normalize -depth 8 gray.png
        gdal_translate -q -ot Float32 -scale 0 255 -20 4800 gray.png in.tif",
    );
    assert!(folder.convert("out.png", "").1.contains("unless the picture is stretched"));
    for option in ["--stretch", "--stretch=-20,4800", "--stretch=-20..4.8e3"] {
        assert_eq!(folder.convert("out.png", option).1, "");
        assert!(difference(&folder, ["out.png", "gray.png"], "gray") <= 1, "{option}");
    }
    folder.run("convert in.tif out.png --stretch=5").assert_fails("two different numbers");
    folder.run("convert in.tif out.tif --stretch").assert_fails("OUT is TIFF");
}

#[test]
fn a_photograph_is_separated_as_little_cms_separates_it() {
    let folder = folder_after(&format!(
        "convert rose: -profile {PROFILES}/a98.icc -set label Rose -density 300 -compress LZW in.tif
        tificc -c0 -t1 -b -o press.icc in.tif theirs.tif"
    ));
    let options = "--cmyk-profile press.icc --intent relative --bpc --verify";
    for more in ["", "-c zstd --tile 32 --planar separate", "--profile it", "--profile it-p2", "--profile it-p1"] {
        let page = page_of(folder.convert("out.tif", &format!("{options} {more}")).0);
        assert!(difference(&folder, ["out.tif", "theirs.tif"], "cmyk") <= 2, "{more}");
        let embedded = page.directory().get(ICC_PROFILE).map(|profile| profile.as_bytes().to_vec());
        assert!(embedded == (more != "--profile it-p1").then(|| folder.get("press.icc")), "{more}");
    }
    let reduced = page_of(folder.convert("out.tif", "--cmyk-profile press.icc --crop 0,0,20,10 --rotate 90").0);
    assert_eq!((reduced.layout().width, reduced.layout().samples), (10, 4));
    assert_eq!(reduced.directory().text(PAGE_NAME), Some(&b"Rose"[..]));
}

#[test]
fn every_kind_of_colour_is_separated_and_looks_the_same() {
    let folder = folder_after("convert -size 16x16 gradient:'#a07060-#607890' -depth 8 dull.png");
    for kind in [
        "-type Palette",
        "-type TrueColor -compress JPEG -quality 100",
        "-type TrueColor -depth 16 -interlace Plane",
        "-type TrueColor -depth 32 -define quantum:format=floating-point -compress Zip",
        "-type TrueColorAlpha -channel A -evaluate set 80% +channel",
        "-colorspace Lab",
    ] {
        folder.shell(&format!("convert dull.png {kind} in.tif"));
        folder.convert("before.png", "");
        let page = page_of(folder.convert("press.tif", "--cmyk-profile press.icc").0);
        assert_eq!(page.layout().photometric, Photometric::SEPARATED, "{kind}");
        assert_eq!(folder.run("convert press.tif after.png").status, 0);
        assert!(difference(&folder, ["before.png", "after.png"], "rgba") <= 6, "{kind}");
        assert_eq!(folder.run("check press.tif").status, folder.run("check in.tif").status, "{kind}");
    }
}

#[test]
fn gray_and_untagged_inks_keep_their_samples() {
    let folder = folder_after("");
    for (draft, is_tagged) in [(gray(), false), (ct(), true)] {
        folder.put("in.tif", &draft.bytes());
        let page = page_of(folder.convert("out.tif", "--cmyk-profile press.icc").0);
        assert_eq!(page.read_all().unwrap(), page_of(draft.bytes()).read_all().unwrap());
        assert_eq!(page.directory().contains(ICC_PROFILE), is_tagged);
    }
}

#[test]
fn colour_options_that_cannot_apply_are_refused() {
    let folder = folder_after("convert rose: in.tif");
    for (options, cause) in [
        ("--cmyk-profile absent.icc".into(), "absent.icc"),
        ("--cmyk-profile in.tif".into(), "not an ICC profile"),
        (format!("--cmyk-profile {PROFILES}/a98.icc"), "it is for RGB"),
        ("--cmyk-profile press.icc --profile baseline".into(), "no CMYK"),
        ("--intent vivid".into(), "perceptual, relative"),
        ("--bpc".into(), "--cmyk-profile"),
    ] {
        folder.run(&format!("convert in.tif out.tif {options}")).assert_fails(cause);
    }
}
