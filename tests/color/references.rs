//! The same files through ImageMagick's `convert` and Little CMS's `transicc`, with Ghostscript's ICC profiles.

use std::io::Write;
use std::process::{Command, Stdio};

use super::*;

pub const PROFILES: &str = "/usr/share/color/icc/ghostscript";
const RGBA16: PixelFormat = PixelFormat::new(Channels::Rgba, Depth::U16);

pub fn run(program: &str, arguments: &str, input: &[u8]) -> Vec<u8> {
    let mut command = Command::new(program);
    command.args(arguments.split_whitespace()).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap_or_else(|error| panic!("{program}: {error}; `make test` installs it"));
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input).unwrap());
        child.wait_with_output().unwrap()
    });
    assert!(output.status.success(), "{program} {arguments}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

/// The largest and the mean difference.
fn differences(ours: impl ExactSizeIterator<Item = f64>, theirs: &[f64]) -> (f64, f64) {
    assert_eq!(ours.len(), theirs.len());
    let all: Vec<_> = ours.zip(theirs).map(|(ours, theirs)| (ours - theirs).abs()).collect();
    (all.iter().copied().fold(0.0, f64::max), all.iter().sum::<f64>() / all.len() as f64)
}

#[test]
fn files_of_image_magick_decode_as_it_decodes_them() {
    // Options, and the difference allowed in 65535ths. ImageMagick 6 misreads its own 24-bit floats.
    let cases = [
        ("-alpha off -colorspace Gray -depth 1 -define quantum:polarity=min-is-white -compress Group4", 0),
        ("-alpha off -colorspace Gray -depth 4", 0),
        ("-alpha off -colorspace Gray -depth 12", 1),
        ("-colorspace Gray -depth 16", 0),
        ("-alpha off -depth 8 -colors 13 -type Palette", 0),
        ("-alpha off -depth 10 -interlace Plane", 1),
        ("-alpha off -depth 14 -define tiff:tile-geometry=16x16", 1),
        ("-depth 8 -orient RightTop -compress LZW", 0),
        ("-depth 16 -orient LeftBottom -define tiff:endian=msb", 0),
        ("-depth 16 -orient RightBottom -interlace Plane", 0),
        ("-depth 32 -orient LeftTop", 1),
        ("-depth 16 -define quantum:format=floating-point -compress Zip", 1),
        ("-depth 32 -define quantum:format=floating-point -compress Zip", 1),
        ("-depth 64 -define quantum:format=floating-point -compress Zip", 1),
        ("-alpha off -colorspace CMYK -depth 8", 1),
        ("-colorspace CMYK -depth 16 -interlace Plane", 1),
        ("-alpha off -depth 8 -compress JPEG", 0),
    ];
    for (options, allowed) in cases {
        let file = run("convert", &format!("-size 37x21 -depth 16 rgba:- {options} tiff:-"), &noise(37 * 21 * 8));
        let theirs = run("convert", "tiff:- -auto-orient -colorspace sRGB -depth 16 -endian LSB rgba:-", &file);
        let theirs: Vec<_> = theirs.as_chunks().0.iter().map(|&bytes| f64::from(u16::from_le_bytes(bytes))).collect();
        let page = Reader::new(file, &Default::default()).unwrap().page(0).unwrap();
        let ours = decode_as::<u16>(&page, RGBA16.upright());
        let (largest, _) = differences(ours.into_iter().map(f64::from), &theirs);
        assert!(largest <= allowed.into(), "{options}: off by {largest}");
    }
}

/// The differences, in 255ths, from the sRGB that Little CMS makes of `colors`, which are in its units.
fn against_lcms(page: &Page, profile: &str, colors: &[f64]) -> (f64, f64) {
    let channels = page.layout().samples.into();
    let line = |color: &[f64]| color.iter().map(|value| format!("{value} ")).collect::<String>() + "\n";
    let input: String = colors.chunks(channels).map(line).collect();
    let output =
        String::from_utf8(run("transicc", &format!("-n -c0 -t1 -i{profile} -o*sRGB"), input.as_bytes())).unwrap();
    let theirs: Vec<_> = output.split_whitespace().map(|word| word.parse::<f64>().unwrap().clamp(0.0, 255.0)).collect();
    let ours = decode_as::<u16>(page, PixelFormat::new(Channels::Rgb, Depth::U16).in_srgb());
    differences(ours.into_iter().map(|value| f64::from(value) / 257.0), &theirs)
}

#[test]
fn colorimetry_tags_give_what_the_matching_profile_gives() {
    let pixels = noise(1500);
    let adobe_rgb = [
        (tags::WHITE_POINT, fractions(&[0.3127, 0.329])),
        (tags::PRIMARY_CHROMATICITIES, fractions(&[0.64, 0.33, 0.21, 0.71, 0.15, 0.06])),
    ];
    let page = page_of(with(row_of(500, 3, 8, Photometric::RGB), adobe_rgb), &pixels);
    let colors: Vec<_> = pixels.into_iter().map(f64::from).collect();
    let (largest, mean) = against_lcms(&page, &format!("{PROFILES}/a98.icc"), &colors);
    assert!(largest <= 1.0 && mean <= 0.1, "off by up to {largest}, {mean} on average");
}

#[test]
fn each_coding_of_lab_gives_what_little_cms_gives() {
    type Decode = fn(usize, f64) -> f64;
    let cases: [(Photometric, u16, Decode); 5] = [
        (Photometric::CIE_LAB, 8, |sample, code| if sample == 0 { code / 2.55 } else { (code as u8 as i8).into() }),
        (Photometric::CIE_LAB, 16, |sample, code| match sample {
            0 => code / 655.35,
            _ => f64::from(code as u16 as i16) / 256.0,
        }),
        (Photometric::ICC_LAB, 8, |sample, code| if sample == 0 { code / 2.55 } else { code - 128.0 }),
        (Photometric::ICC_LAB, 16, |sample, code| if sample == 0 { code / 652.8 } else { code / 256.0 - 128.0 }),
        (Photometric::ITU_LAB, 8, |sample, code| {
            (code - [0.0, 128.0, 96.0][sample]) * [100.0, 170.0, 200.0][sample] / 255.0
        }),
    ];
    for (photometric, bits, value) in cases {
        let pixels = noise(1500 * usize::from(bits / 8));
        let codes: Vec<f64> = match bits {
            8 => pixels.iter().copied().map(f64::from).collect(),
            _ => pixels.as_chunks().0.iter().map(|&bytes| u16::from_ne_bytes(bytes).into()).collect(),
        };
        let colors: Vec<_> = codes.into_iter().enumerate().map(|(index, code)| value(index % 3, code)).collect();
        let (largest, mean) = against_lcms(&page_of(row_of(500, 3, bits, photometric), &pixels), "*Lab", &colors);
        assert!(largest <= 1.0 && mean <= 0.1, "{photometric}, {bits} bits: off by up to {largest}, {mean} on average");
    }
}
