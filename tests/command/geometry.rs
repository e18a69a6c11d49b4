//! `--crop`, `--rotate` and `--resize`, as libtiff, libvips, GDAL and ExifTool see the results.

use ferrotiff::tags::{self, Photometric};
use ferrotiff::{Directory, Rational};

use crate::Folder;
use crate::support::{first_page, one_page, rows};

/// An RGB page at 300 dpi.
pub fn photo(width: u32, height: u32) -> Vec<u8> {
    let mut directory = Directory::for_image(width, height, 3, 8, Photometric::RGB);
    directory.set(tags::X_RESOLUTION, Rational::new(300, 1)).set(tags::Y_RESOLUTION, Rational::new(300, 1));
    one_page(&directory, &rows(24 * width as usize, height))
}

fn samples(folder: &Folder, name: &str) -> Vec<u8> {
    first_page(&folder.get(name)).read_all().unwrap()
}

pub fn numbers(text: &str) -> Vec<f64> {
    text.split_whitespace().map(|number| number.parse().unwrap()).collect()
}

#[test]
fn a_crop_and_a_rotation_match_those_of_libvips_and_libtiff() {
    let folder = Folder::with(&photo(90, 70));
    for degrees in [90, 180, 270] {
        folder.convert("out.tif", &format!("--crop 5,7,60,41 --rotate {degrees} -c zip --verify"));
        folder.shell(&format!("vips crop in.tif part.v 5 7 60 41; vips rot part.v theirs.tif d{degrees}"));
        assert_eq!(samples(&folder, "out.tif"), samples(&folder, "theirs.tif"));
    }
    let bilevel = one_page(&Directory::for_image(91, 67, 1, 1, Photometric::MIN_IS_WHITE), &rows(91, 67));
    let folder = Folder::with(&bilevel);
    folder.convert("out.tif", "--rotate -90 -c g4");
    folder.shell("tiffcrop -R 270 in.tif theirs.tif; tiffcp -c none out.tif plain.tif");
    assert_eq!(samples(&folder, "plain.tif"), samples(&folder, "theirs.tif"));
}

#[test]
fn resizing_averages_as_gdal_does_and_keeps_the_size_on_paper() {
    let folder = Folder::with(&photo(90, 70));
    folder.shell("exiftool -q -overwrite_original -ExifIFD:ExifImageWidth=90 -ExifIFD:ExifImageHeight=70 in.tif");
    folder.convert("out.tif", "--resize 36x --verify");
    folder.shell("gdal_translate -q -r average -outsize 36 28 in.tif theirs.tif");
    let (ours, theirs) = (samples(&folder, "out.tif"), samples(&folder, "theirs.tif"));
    assert!(ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(ours, theirs)| ours.abs_diff(theirs) <= 1));
    let seen = folder.shell("exiftool -s3 -XResolution -YResolution -ExifImageWidth -ExifImageHeight out.tif");
    assert_eq!(numbers(&seen), [120.0, 120.0, 36.0, 28.0]);
}

#[test]
fn every_pixel_of_a_geotiff_stays_at_its_place_on_the_ground() {
    let folder = Folder::with(&photo(90, 70));
    let mut model = vec![0.0, 0.0, 30.0, 40.0, 50.0, 8.0, 0.0, 35.0, 45.0, 0.1, 0.1, 100.0];
    model.resize(92, 0.0);
    (model[14], model[13], model[32], model[53], model[54], model[72]) = (-1.0, 0.1, 1.0, 1.0, 0.2, 1.0);
    let mut camera = Directory::for_image(90, 70, 1, 8, Photometric::MIN_IS_BLACK);
    folder.put("rpc.tif", &one_page(camera.set(tags::RPC_COEFFICIENTS, model), &rows(720, 70)));
    folder.shell(
        "place='-q -a_srs EPSG:32632 -a_ullr 500000 5000700 501800 5000000'
        gdal_translate $place in.tif area.tif
        gdal_translate $place -mo AREA_OR_POINT=Point in.tif point.tif
        gdal_translate -q -a_srs EPSG:4326 -gcp 0 0 8 50 -gcp 90 0 9 50.2 -gcp 10 70 8.1 49 in.tif gcps.tif",
    );
    // Each is the place of the original's point 25, 17 in the result.
    let changes = [
        ("--crop 5,7,60,40", "20 10"),
        ("--crop 5,7,60,40 --resize 30x10", "10 2.5"),
        ("--crop 5,7,60,40 --rotate 90 --resize 50%", "15 10"),
        ("--rotate 180", "65 53"),
        ("--rotate 270", "17 65"),
    ];
    for (name, method) in
        [("area", ""), ("point", ""), ("gcps", ""), ("rpc", "-rpc -to RPC_PIXEL_ERROR_THRESHOLD=1e-6")]
    {
        let ground = |point, file| {
            numbers(&folder.shell(&format!("echo {point} | gdaltransform {method} -output_xy {file}.tif")))
        };
        let before = ground("25 17", name);
        for (options, point) in changes {
            assert_eq!(folder.run(&format!("convert {name}.tif out.tif {options}")).status, 0);
            let after = ground(point, "out");
            let is_same = (0..2).all(|axis| (before[axis] - after[axis]).abs() < 1e-6);
            assert!(is_same, "{name} {options}: {before:?} against {after:?}");
        }
    }
}

#[test]
fn geometry_combines_with_a_profile_and_with_the_guard_against_loss() {
    let folder = Folder::with(&photo(90, 70));
    for profile in ["baseline", "tiff6 --pyramid --tile 16", "it-p1", "ep", "baseline --page 0 --threshold"] {
        let (file, _) = folder.convert("out.tif", &format!("--rotate 90 --fit 45 --verify --profile {profile}"));
        let main = ferrotiff::profile::ep::main_image(&crate::support::open(&file), 0).unwrap();
        assert_eq!((main.layout().width, main.layout().height), (35, 45), "{profile}");
    }
    folder.convert("lossy.tif", "-c jpeg");
    folder.run("convert lossy.tif lossy.tif --rotate 90").assert_fails("encoded again");
    assert_eq!(folder.run("convert lossy.tif lossy.tif --rotate 90 -c jpeg").status, 0);
    assert_eq!(first_page(&folder.get("lossy.tif")).layout().width, 70);
}

#[test]
fn sizes_are_read_as_people_type_them_and_nonsense_is_explained() {
    let folder = Folder::with(&photo(90, 70));
    for (option, value, expected) in [
        ("--crop", "5, 7, 60, 40", (60, 40)),
        ("--crop", "60x40+5+7", (60, 40)),
        ("--crop", "5,7,60x40", (60, 40)),
        ("--resize", "45 × 20", (45, 20)),
        ("--resize", "x35", (45, 35)),
        ("--resize", "12,5 %", (11, 9)),
        ("--fit", "500X35", (45, 35)),
        ("--rotate", "450°", (70, 90)),
    ] {
        assert!(folder.command("convert in.tif out.tif").args([option, value]).status().unwrap().success());
        let page = first_page(&folder.get("out.tif"));
        assert_eq!((page.layout().width, page.layout().height), expected, "{option} {value}");
    }
    for (options, cause) in [
        ("--crop 5,7,90,40", "page 0: cannot crop: 90 by 40 pixels at 5, 7 reach outside the image of 90 by 70"),
        ("--crop -5,7,9,4", "whole pixels"),
        ("--crop 5,7,0,4", "the crop is empty"),
        ("--rotate 45", "a multiple of 90"),
        ("--resize 800", "such as 800x600"),
        ("--threshold 300", "from 0 to 255"),
        ("--pyramid --profile baseline", "only TIFF 6.0"),
    ] {
        folder.run(&format!("convert in.tif bad.tif {options}")).assert_fails(cause);
    }
}

#[test]
fn a_picture_is_cropped_turned_and_resized_as_the_tiff_file_is() {
    let folder = Folder::with(&photo(90, 70));
    folder.shell(
        "gdal_translate -q -mask 1 --config GDAL_TIFF_INTERNAL_MASK YES in.tif masked.tif
        exiftool -q -n -Orientation=6 -o turned.tif in.tif",
    );
    for options in ["--crop 5,7,60,41", "--rotate 180", "--crop 5,7,60,41 --rotate 270", "--rotate 90 --resize 150%"] {
        for name in if options.contains("resize") { &["in", "turned"][..] } else { &["in", "turned", "masked"] } {
            for line in
                [format!("{name}.tif a.png {options}"), format!("{name}.tif b.tif {options}"), "b.tif b.png".into()]
            {
                assert_eq!(folder.run(&format!("convert {line}")).status, 0, "{line}");
            }
            let difference = folder.shell("vips subtract a.png b.png d.v; vips abs d.v e.v; vips max e.v");
            let sizes = folder.shell("exiftool -q -s3 -ImageSize -PixelsPerUnitX a.png b.png");
            let (ours, of_tiff) = sizes.split_at(sizes.len() / 2);
            assert!(
                numbers(&difference)[0] <= f64::from(options.contains("resize")) && ours == of_tiff,
                "{name} {options}: {difference} {sizes}"
            );
        }
    }
    folder.convert("lossy.tif", "-c jpeg --strip-rows 80");
    assert_eq!(folder.run("convert lossy.tif out.jpg --crop 0,0,20,10 --rotate 90").status, 0);
    assert_eq!(folder.shell("exiftool -s3 -ImageSize out.jpg"), "10x20\n");
}
