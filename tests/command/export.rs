//! PDF and JPEG output. libtiff's tools make the inputs, and qpdf, Poppler and ImageMagick read the results.

use super::Folder;
use super::import::{contains, with_picture};

const AT_100_DPI: &str = "-units PixelsPerInch -density 100";

impl Folder {
    /// Makes `out.pdf` of `in.tif`, and gives the colours, depth and coding of each of its images.
    fn pdf_images(&self, options: &str) -> Vec<String> {
        self.convert("out.pdf", options);
        self.shell("qpdf --check out.pdf");
        let describe = |line: &str| {
            let columns: Vec<_> = line.split_whitespace().collect();
            [2, 5, 7, 8].map(|column| columns[column]).join(" ")
        };
        self.shell("pdfimages -list out.pdf").lines().skip(2).map(describe).collect()
    }

    /// How far the first page of `out.pdf` is from `in.tif`, pixel for pixel.
    fn rendering_error(&self) -> f64 {
        self.shell("gs -q -dNOPAUSE -dBATCH -sDEVICE=ppmraw -r100 -dLastPage=1 -o page.ppm out.pdf");
        self.shell("convert -quiet 'in.tif[0]' -auto-orient -background white -alpha remove -depth 8 expected.ppm");
        self.difference("page.ppm", "expected.ppm")
    }

    fn page_sizes(&self) -> Vec<String> {
        let size = |line: &str| Some(line.split_once(" size:")?.1.split_once(" pts")?.0.trim().into());
        self.shell("pdfinfo -l 99 out.pdf").lines().filter_map(size).collect()
    }

    /// The end of the first strip of `in.tif`.
    fn stored_data(&self) -> Vec<u8> {
        let file = ferrotiff::Reader::new(self.get("in.tif"), &Default::default()).unwrap();
        let strip = file.page(0).unwrap().read_raw_segment(0).unwrap();
        strip[strip.len().saturating_sub(40)..strip.len() - 2].to_vec()
    }
}

#[test]
fn every_page_has_its_true_size() {
    let folder = with_picture();
    folder.shell(
        "convert -size 1728x1078 xc:white -monochrome -units PixelsPerInch -density 216x98 -compress Group4 a.tif
         convert -size 100x50 xc:red -units PixelsPerCentimeter -density 39.37008 -orient RightTop b.tif
         convert -size 30x20 xc:blue c.tif && cp c.tif overview.tif && convert overview.tif -resize 50% overview.tif
         tiffset -s 254 1 overview.tif && tiffcp a.tif b.tif c.tif overview.tif in.tif",
    );
    assert!(folder.convert("out.pdf", "").1.contains("does not state its resolution"));
    assert_eq!(folder.page_sizes(), ["576 x 792", "36 x 72", "30 x 20"]);
    folder.convert("out.pdf", "--pages 2,0");
    assert_eq!(folder.page_sizes(), ["30 x 20", "576 x 792"]);
}

#[test]
fn group_4_passes_through_and_other_bilevel_pages_look_the_same() {
    let folder = with_picture();
    folder.shell(&format!("convert picture.ppm -monochrome -depth 1 {AT_100_DPI} plain.tif"));
    for photometric in [0, 1] {
        folder.shell(&format!("tiffset -s 262 {photometric} plain.tif"));
        for (options, coding) in [
            ("g4 -r 99 -f msb2lsb", "ccitt"),
            ("g4 -r 99 -f lsb2msb", "ccitt"),
            ("g3 -r 5", "ccitt"),
            ("lzw -t", "image"),
        ] {
            folder.shell(&format!("tiffcp -c {options} plain.tif in.tif"));
            assert_eq!(folder.pdf_images(""), [format!("image gray 1 {coding}")], "{options}");
            assert_eq!(folder.rendering_error(), 0.0, "{options} {photometric}");
            assert!(!options.ends_with("msb2lsb") || contains(&folder.get("out.pdf"), &folder.stored_data()));
        }
    }
}

#[test]
fn jpeg_passes_through_in_strips_and_tiles() {
    let folder = with_picture();
    folder.shell(&format!("convert picture.ppm {AT_100_DPI} plain.tif"));
    for (options, count) in [("jpeg -r 48", 1), ("jpeg -r 16", 1), ("jpeg:r -r 8", 1), ("jpeg -t -w 32 -l 32", 4)] {
        folder.shell(&format!("tiffcp -c {options} plain.tif in.tif"));
        assert_eq!(folder.pdf_images(""), vec!["image rgb 8 jpeg"; count], "{options}");
        assert!(contains(&folder.get("out.pdf"), &folder.stored_data()), "{options}");
        assert!(folder.rendering_error() < 1.5, "{options}");

        assert_eq!(contains(&folder.convert("out.jpg", "").0, &folder.stored_data()), count == 1, "{options}");
        assert!(folder.difference("out.jpg", "in.tif") < if count == 1 { 1.5 } else { 4.0 }, "{options}");
    }
}

#[test]
fn data_that_passes_through_is_turned_upright() {
    let folder = with_picture();
    folder.shell(&format!("convert picture.ppm -monochrome -compress Group4 {AT_100_DPI} in.tif"));
    for orientation in 1..=8 {
        folder.shell(&format!("tiffset -s 274 {orientation} in.tif"));
        assert_eq!(folder.pdf_images(""), ["image gray 1 ccitt"]);
        assert_eq!(folder.rendering_error(), 0.0, "{orientation}");
    }
}

#[test]
fn other_pages_lose_nothing_unless_a_quality_is_given() {
    let folder = with_picture();
    let make = |options: &str| folder.shell(&format!("convert picture.ppm {AT_100_DPI} {options} in.tif"));
    for (options, images) in [
        ("-compress LZW -orient RightTop", &["image rgb 8 image"][..]),
        ("-colorspace Gray -depth 16", &["image gray 16 image"]),
        ("-colors 12 -type Palette", &["image rgb 8 image"]),
        ("-alpha set -channel A -fx i/w +channel", &["image rgb 8 image", "smask gray 8 image"]),
    ] {
        make(options);
        assert_eq!(folder.pdf_images(""), images, "{options}");
        // ImageMagick truncates samples of 16 bits, where others round them.
        assert!(folder.rendering_error() < 1.0, "{options}");
    }
    assert_eq!(folder.pdf_images("--quality 95"), ["image rgb 8 jpeg", "smask gray 8 image"]);
    assert!(folder.rendering_error() < 2.0);

    for (options, image) in [
        ("-colorspace CMYK", "image cmyk 8 image"),
        ("-profile /usr/share/color/icc/ghostscript/a98.icc", "image icc 8 image"),
    ] {
        make(options);
        assert_eq!(folder.pdf_images(""), [image]);
        let file = ferrotiff::Reader::new(folder.get("in.tif"), &Default::default()).unwrap();
        folder.shell("qpdf --stream-data=uncompress out.pdf plain.pdf");
        assert!(contains(&folder.get("plain.pdf"), &file.page(0).unwrap().read_all().unwrap()), "{options}");
    }
}

#[test]
fn any_page_becomes_an_upright_jpeg_on_white_paper() {
    let folder = with_picture();
    folder.shell(&format!(
        "convert picture.ppm -depth 16 -alpha set -channel A -fx i/w +channel -orient RightTop {AT_100_DPI} in.tif
         tiffset -s 315 Anonymous in.tif
         convert in.tif -auto-orient -background white -alpha remove expected.ppm"
    ));
    let (rough, fine) = (folder.convert("out.jpg", "--quality 20").0, folder.convert("out.jpg", "").0);
    assert!(rough.len() < fine.len() && folder.difference("out.jpg", "expected.ppm") < 4.0);
    assert_eq!(folder.exif("out.jpg", "-Artist -Orientation -JFIF:XResolution"), ["Anonymous", "-", "100"]);
}
