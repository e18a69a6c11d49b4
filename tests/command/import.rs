//! PNG and JPEG files as input. ImageMagick and ExifTool make them, and libtiff and ExifTool read the results.

use super::Folder;

const PROFILE: &str = "/usr/share/color/icc/ghostscript/a98.icc";

/// A folder with a picture of 61 by 47 pixels as `picture.ppm`.
pub fn with_picture() -> Folder {
    let folder = Folder::with(&[]);
    folder.shell("convert -size 61x47 -seed 3 plasma: -depth 8 picture.ppm");
    folder
}

impl Folder {
    /// The mean difference between two pictures as ImageMagick reads them, in levels of 255.
    pub fn difference(&self, first: &str, second: &str) -> f64 {
        let samples = |name: &str| {
            let size = self
                .shell(&format!("convert -quiet {name} -auto-orient -depth 8 -write rgba:samples -format %wx%h info:"));
            (size, self.get("samples"))
        };
        let ((size, first), (other_size, second)) = (samples(first), samples(second));
        assert_eq!(size, other_size);
        first.iter().zip(second).map(|(first, second)| f64::from(first.abs_diff(second))).sum::<f64>()
            / first.len() as f64
    }

    /// Runs the command, which must succeed, and gives its warnings.
    #[track_caller]
    pub fn warnings_of(&self, line: &str) -> String {
        let run = self.run(line);
        assert_eq!(run.status, 0, "{line}: {}", run.stderr);
        run.stderr
    }

    pub fn exif(&self, file: &str, tags: &str) -> Vec<String> {
        self.shell(&format!("exiftool -n -s3 -f {tags} {file}")).lines().map(String::from).collect()
    }

    fn annotate(&self, file: &str) {
        self.shell(&format!(
            "exiftool -q -overwrite_original -n -Artist=Zoë -Orientation=6 -ExposureTime=0.004 -GPSLatitude=48.5 \
             -XMP:Title=Harbour '-ICC_Profile<={PROFILE}' {file}"
        ));
    }

    pub fn assert_annotated(&self, file: &str) {
        let values = self.exif(file, "-IFD0:Artist -Orientation -ExposureTime -GPSLatitude -XMP:Title -XResolution");
        assert_eq!(values, ["Zoë", "6", "0.004", "48.5", "Harbour", "300"], "{file}");
        self.shell(&format!("exiftool -b -ICC_Profile {file} | cmp - {PROFILE}"));
    }
}

pub fn contains(whole: &[u8], part: &[u8]) -> bool {
    whole.windows(part.len()).any(|window| window == part)
}

#[test]
fn a_jpeg_is_wrapped_without_recoding() {
    let folder = with_picture();
    for options in
        ["-sampling-factor 2x2", "-sampling-factor 2x1", "-sampling-factor 1x1", "-type Grayscale -sampling-factor 2x2"]
    {
        folder.shell(&format!("convert picture.ppm {options} in.jpg"));
        assert_eq!(folder.warnings_of("convert in.jpg out.tif --verify"), "", "{options}");
        let jpeg = folder.get("in.jpg");
        assert!(contains(&folder.get("out.tif"), &jpeg[jpeg.len() - 200..]), "{options}");
        assert_eq!(folder.difference("in.jpg", "out.tif"), 0.0, "{options}");
    }
}

#[test]
fn a_jpeg_that_tiff_cannot_describe_keeps_its_look() {
    let folder = with_picture();
    for (options, warning) in [
        ("-interlace Plane", "progressive"),
        ("-colorspace CMYK", "inverted inks"),
        ("-sampling-factor 2x2,2x1,1x1", "sampling factors"),
    ] {
        folder.shell(&format!("convert picture.ppm {options} in.jpg"));
        assert!(folder.warnings_of("convert in.jpg out.tif").contains(warning), "{options}");
        assert!(folder.difference("in.jpg", "out.tif") < 1.0, "{options}");
    }
}

#[test]
fn the_profile_the_resolution_and_exif_arrive_and_leave_again() {
    let folder = with_picture();
    for name in ["in.png", "in.jpg"] {
        folder.shell(&format!("convert picture.ppm -units PixelsPerInch -density 300 {name}"));
        folder.annotate(name);
        assert_eq!(folder.warnings_of(&format!("convert {name} out.tif")), "");
        folder.assert_annotated("out.tif");
    }
    folder.warnings_of("convert out.tif back.jpg");
    folder.assert_annotated("back.jpg");
    assert_eq!(folder.difference("in.jpg", "back.jpg"), 0.0);
}

#[test]
fn a_png_keeps_its_samples_and_their_depth() {
    let folder = with_picture();
    let alpha = "-alpha set -channel A -fx i/w +channel";
    for (options, form) in [
        ("PNG24:in.png", ["8 8 8", "2"]),
        ("-interlace PNG -blur 1x1 PNG48:in.png", ["16 16 16", "2"]),
        (&format!("{alpha} PNG32:in.png"), ["8 8 8 8", "2"]),
        (&format!("-colorspace Gray {alpha} in.png"), ["8 8", "1"]),
        ("-monochrome in.png", ["1", "1"]),
        ("-colors 12 in.png", ["4", "3"]),
        (&format!("{alpha} PNG8:in.png"), ["8 8 8 8", "2"]),
    ] {
        folder.shell(&format!("convert picture.ppm {options}"));
        assert_eq!(folder.warnings_of("convert in.png out.tif --verify"), "", "{options}");
        assert_eq!(folder.exif("out.tif", "-BitsPerSample -PhotometricInterpretation"), form, "{options}");
        assert_eq!(folder.difference("in.png", "out.tif"), 0.0, "{options}");
    }
    assert_eq!(folder.exif("out.tif", "-Compression"), ["8"]);
    folder.warnings_of("convert in.png out.tif -c lzw --tile 16");
    assert_eq!(folder.exif("out.tif", "-Compression -TileWidth"), ["5", "16"]);
}

#[test]
fn text_and_a_gamma_of_its_own_arrive() {
    let folder = with_picture();
    folder.shell("convert -size 1x1 xc:#808080 -set gamma 1 -set Author Anonymous -set Mood calm PNG24:in.png");
    assert!(folder.warnings_of("convert in.png out.tif").contains("\"Mood\" has no tag"));
    assert_eq!(folder.exif("out.tif", "-Artist"), ["Anonymous"]);
    folder.warnings_of("convert out.tif out.png");
    assert_eq!(folder.shell("convert out.png -format '%[fx:round(255*r)]' info:"), "188");
}

#[test]
fn a_damaged_original_is_named_and_never_replaced() {
    let folder = with_picture();
    folder.shell("convert picture.ppm in.png && convert picture.ppm in.jpg");
    for (name, length, cause) in
        [("in.png", 900, "cut short"), ("in.jpg", 100, "ends before its pixels"), ("in.jpg", 900, "lacks its end")]
    {
        let cut = &folder.get(name)[..length];
        folder.put("cut", cut);
        folder.run("convert cut cut").assert_fails(cause);
        assert_eq!(folder.get("cut"), cut);
    }
}
