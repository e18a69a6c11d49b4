//! `--pyramid` and `--cog`, as GDAL, OpenSlide and libvips see the results.

use crate::Folder;
use crate::geometry::{numbers, photo};
use crate::support::{first_page, open};

/// Runs GDAL's validator with the Python that GDAL's own scripts use, and gives GDAL's description of the file.
fn validate(folder: &Folder, name: &str) -> String {
    let python = "$(sed -n '1s/^#!//p' \"$(command -v gdal_edit.py)\")";
    let verdict = folder
        .shell(&format!("{python} -m osgeo_utils.samples.validate_cloud_optimized_geotiff --full-check=yes {name}"));
    assert!(verdict.contains("is a valid cloud optimized GeoTIFF") && !verdict.contains("warning"), "{verdict}");
    let description = folder.shell(&format!("gdalinfo -checksum {name}"));
    assert!(description.contains("LAYOUT=COG"), "{description}");
    description
}

#[test]
fn openslide_and_libvips_open_a_pyramid() {
    let folder = Folder::with(&photo(600, 520));
    for options in ["-c jpeg", "-c zip --verify"] {
        folder.convert("out.tif", &format!("--pyramid {options}"));
        let levels = folder
            .shell("openslide-show-properties out.tif | sed -n \"s/^openslide.level.*\\.width: '\\(.*\\)'/\\1/p\"");
        assert_eq!(numbers(&levels), [600.0, 300.0, 150.0]);
    }
    folder.shell(
        "gdal_translate -q -r average -outsize 50% 50% in.tif theirs.tif
        vips copy out.tif[page=1] page.tif
        vips openslideload out.tif slide.v --level 1; vips extract_band slide.v slide.tif 0 --n 3",
    );
    let [theirs, page, slide] =
        ["theirs.tif", "page.tif", "slide.tif"].map(|name| first_page(&folder.get(name)).read_all().unwrap());
    assert!(page == theirs && slide == theirs);
}

#[test]
fn gdal_accepts_a_cloud_optimized_file_and_it_stays_one() {
    let folder = Folder::with(&photo(600, 520));
    folder.shell(
        "place='-q -a_srs EPSG:32632 -a_ullr 500000 5005200 506000 5000000'
        gdal_translate $place -b 1 -ot Float32 -a_nodata 0 in.tif heights.tif
        gdal_translate $place -mask 1 --config GDAL_TIFF_INTERNAL_MASK YES in.tif masked.tif
        gdaladdo -q --config GDAL_TIFF_INTERNAL_MASK YES masked.tif 3
        exiftool -q -ExifIFD:LensModel=Tessar -o camera.tif in.tif",
    );
    let checksums =
        |text: &str| Vec::from_iter(text.lines().filter(|line| line.contains("Checksum=")).map(String::from));
    for (name, options, fact) in [
        ("heights", "-c auto --tile 256", "NoData Value=0"),
        ("masked", "-c lzw --tile 256", "Overviews of mask band: 300x260, 150x130"),
        ("camera", "", "EXIF_LensModel=Tessar"),
    ] {
        let run = folder.run(&format!("convert {name}.tif cog.tif --cog --verify {options}"));
        assert_eq!((run.status, run.stderr.as_str()), (0, ""));
        let description = validate(&folder, "cog.tif");
        assert!(description.contains("Overviews: 300x260"), "{description}");
        assert!(folder.shell("gdalinfo -mdd EXIF cog.tif").contains(fact), "{description}");
        assert_eq!(checksums(&description), checksums(&folder.shell(&format!("gdalinfo -checksum {name}.tif"))));

        let run = folder.run("convert cog.tif cog.tif --crop 8,8,560,400 --rotate 90 -c zstd --verify");
        assert_eq!((run.status, run.stderr.as_str()), (0, ""));
        assert!(validate(&folder, "cog.tif").contains("Overviews: 200x280"));
    }
    assert_eq!(folder.run("convert masked.tif cog.tif --cog -c jpeg").status, 0);
    assert!(validate(&folder, "cog.tif").contains("Overviews of mask band: 300x260"));
    assert_eq!(open(&folder.get("cog.tif")).page_count().unwrap(), 4);
}
