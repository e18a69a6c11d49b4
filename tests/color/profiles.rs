//! ICC profiles against Little CMS's `transicc`: those that are installed, and made-up ones of the kinds that they lack.

use std::path::{Path, PathBuf};

use ferrotiff::{CmykProfile, ColorManagement, ErrorKind, Intent, Value};

use super::references::{PROFILES, run};
use super::*;

const RGB16: PixelFormat = PixelFormat::new(Channels::Rgb, Depth::U16).in_srgb();
const CMYK16: PixelFormat = PixelFormat::new(Channels::Cmyk, Depth::U16);
const D50: [f64; 3] = [0.9642, 1.0, 0.8249];
const INTENTS: [Intent; 4] =
    [Intent::Perceptual, Intent::RelativeColorimetric, Intent::Saturation, Intent::AbsoluteColorimetric];

pub fn press() -> CmykProfile {
    CmykProfile::open(format!("{PROFILES}/default_cmyk.icc")).unwrap()
}

/// Random colours. A third of them lie on the faces and edges of the device's cube, where the gamut ends.
fn colors(channels: usize) -> Vec<u8> {
    let mut samples = noise(600 * channels);
    samples[..200 * channels].iter_mut().for_each(|sample| *sample = [0, *sample, 255][usize::from(*sample % 3)]);
    samples
}

/// A page of [`colors`] with a profile, and Little CMS's number for a full sample.
fn page_with(profile: &[u8]) -> Option<(Page, f64)> {
    let (samples, photometric, full) = match &profile[16..20] {
        b"GRAY" => (1, Photometric::MIN_IS_BLACK, 255.0),
        b"RGB " => (3, Photometric::RGB, 255.0),
        b"CMYK" => (4, Photometric::SEPARATED, 100.0),
        b"6CLR" => (6, Photometric::SEPARATED, 100.0),
        _ => return None,
    };
    let directory = with(row_of(600, samples, 8, photometric), [(tags::ICC_PROFILE, Value::undefined(profile))]);
    Some((page_of(directory, &colors(samples.into())), full))
}

/// The 99th percentile of the differences from `transicc`, in 255ths.
fn distance(page: &Page, full: f64, format: PixelFormat, management: &ColorManagement, profiles: [&[u8]; 2]) -> f64 {
    let folder = tempfile::tempdir().unwrap();
    let [from, to] = [0, 1].map(|end| folder.path().join(end.to_string()));
    [&from, &to].iter().zip(profiles).for_each(|(path, bytes)| std::fs::write(path, bytes).unwrap());
    let number = |sample: &u8| format!("{} ", f64::from(*sample) / 255.0 * full);
    let line = |color: &[u8]| color.iter().map(number).collect::<String>() + "\n";
    let input: String = page.read_all().unwrap().chunks(page.layout().samples.into()).map(line).collect();
    let intent = INTENTS.iter().position(|intent| *intent == management.intent).unwrap();
    let compensation = if management.black_point_compensation { "-b" } else { "" };
    let arguments = format!("-n -c0 -t{intent} {compensation} -i{} -o{}", from.display(), to.display());
    let output = String::from_utf8(run("transicc", &arguments, input.as_bytes())).unwrap();

    let scale = if format.channels == Channels::Cmyk { 2.55 } else { 1.0 };
    let theirs: Vec<_> = output.split_whitespace().map(|word| word.parse::<f64>().unwrap() * scale).collect();
    let ours: Vec<u16> =
        bytemuck::pod_collect_to_vec(&page.managed_pixels(format, management).unwrap().read_all().unwrap());
    assert_eq!((ours.len(), page.take_warnings()), (theirs.len(), Vec::new()));
    let difference = |(&ours, theirs): (&u16, f64)| (f64::from(ours) / 257.0 - theirs.clamp(0.0, 255.0)).abs();
    let mut differences: Vec<_> = ours.iter().zip(theirs).map(difference).collect();
    differences.sort_by(f64::total_cmp);
    differences[differences.len() * 99 / 100]
}

fn managements() -> impl Iterator<Item = ColorManagement> {
    INTENTS.into_iter().flat_map(|intent| {
        [false, true].map(|is_compensated| {
            let mut management = ColorManagement::default();
            (management.intent, management.black_point_compensation) = (intent, is_compensated);
            management
        })
    })
}

/// Checks a profile with every intent, and returns whether it is for colours that a page can have.
fn check(name: &str, profile: &[u8], faults: &mut Vec<String>) -> bool {
    let Some((page, full)) = page_with(profile) else { return false };
    for management in managements() {
        let distance = distance(&page, full, RGB16, &management, [profile, &srgb()]);
        faults.extend((distance > 1.5).then(|| format!("{name}, {management:?}: off by {distance}")));
    }
    true
}

fn installed(path: &Path) -> Vec<PathBuf> {
    match path.is_dir() {
        true => path.read_dir().unwrap().flat_map(|entry| installed(&entry.unwrap().path())).collect(),
        false => vec![path.into()],
    }
}

#[test]
fn every_installed_profile_gives_what_little_cms_gives() {
    let profiles =
        installed(Path::new(PROFILES).parent().unwrap()).into_iter().map(|path| (std::fs::read(&path).unwrap(), path));
    let of_devices =
        profiles.filter(|(bytes, _)| matches!(bytes.get(12..16), Some(b"scnr" | b"mntr" | b"prtr" | b"spac")));
    let mut faults = Vec::new();
    let checked = of_devices.filter(|(bytes, path)| check(&path.to_string_lossy(), bytes, &mut faults)).count();
    assert!(faults.is_empty(), "{faults:#?}");
    assert!(checked >= 20, "only {checked} profiles are installed; `make test` installs more");
}

fn fixed(numbers: &[f64]) -> Vec<u8> {
    numbers.iter().flat_map(|number| ((number * 65536.0).round() as i32).to_be_bytes()).collect()
}

fn shorts(fractions: impl IntoIterator<Item = f64>) -> Vec<u8> {
    fractions.into_iter().flat_map(|fraction| ((fraction * 65535.0).round() as u16).to_be_bytes()).collect()
}

fn tag(kind: &[u8; 4], parts: &[&[u8]]) -> Vec<u8> {
    let mut bytes = [kind, &[0; 4][..], &parts.concat()].concat();
    bytes.resize(bytes.len().next_multiple_of(4), 0);
    bytes
}

fn formula(parameters: &[f64]) -> Vec<u8> {
    let kind = [1, 3, 4, 5, 7].iter().position(|&count| count == parameters.len()).unwrap();
    tag(b"para", &[&[0, kind as u8, 0, 0], &fixed(parameters)])
}

/// `kinds` has the class, the device's colour space and the connection space.
fn profile(version: u8, kinds: &[u8; 12], tags: &[(&[u8; 4], Vec<u8>)]) -> Vec<u8> {
    let mut bytes = vec![0; 128];
    bytes[8] = version;
    bytes[12..24].copy_from_slice(kinds);
    bytes[36..40].copy_from_slice(b"acsp");
    bytes[68..80].copy_from_slice(&fixed(&D50));
    bytes.extend((tags.len() as u32).to_be_bytes());
    let mut offset = 132 + 12 * tags.len() as u32;
    for (name, data) in tags {
        bytes.extend([**name, offset.to_be_bytes(), (data.len() as u32).to_be_bytes()].concat());
        offset += data.len() as u32;
    }
    bytes[..4].copy_from_slice(&offset.to_be_bytes());
    bytes.extend(tags.iter().flat_map(|(_, data)| data));
    bytes
}

fn with_srgb_primaries(version: u8, [red, green, blue]: [Vec<u8>; 3], more: &[(&[u8; 4], Vec<u8>)]) -> Vec<u8> {
    let xyz = |numbers: [f64; 3]| tag(b"XYZ ", &[&fixed(&numbers)]);
    let own = [
        (b"rXYZ", xyz([0.43604, 0.22248, 0.01392])),
        (b"gXYZ", xyz([0.38511, 0.71690, 0.09707])),
        (b"bXYZ", xyz([0.14305, 0.06062, 0.71391])),
        (b"rTRC", red),
        (b"gTRC", green),
        (b"bTRC", blue),
    ];
    profile(version, b"mntrRGB XYZ ", &[&own, more].concat())
}

/// It is of version 2, since Little CMS always compensates for black in the perceptual intent of version 4.
fn srgb() -> Vec<u8> {
    with_srgb_primaries(2, [(); 3].map(|()| formula(&[2.4, 1.0 / 1.055, 0.055 / 1.055, 1.0 / 12.92, 0.04045])), &[])
}

/// The nodes of a grid with a colour for each mix of inks: darker with more ink, and with a hue for each.
fn inked(points: &[u8]) -> Vec<f64> {
    let count: usize = points.iter().map(|&points| usize::from(points)).product();
    let node = |mut index: usize| {
        let mut color = [1.0, 0.5, 0.5];
        for (ink, &points) in points.iter().enumerate().rev() {
            let tint = (index % usize::from(points)) as f64 / f64::from(points - 1);
            let (sine, cosine) = (2.0 * ink as f64).sin_cos();
            color = [
                color[0] * (1.0 - 0.4 * tint),
                color[1] + 0.15 * sine * tint * color[0],
                color[2] + 0.15 * cosine * tint * tint,
            ];
            index /= usize::from(points);
        }
        color
    };
    (0..count).flat_map(node).collect()
}

/// A lut8Type or a lut16Type.
fn plain_table(inputs: usize, points: u8, is_short: bool) -> Vec<u8> {
    let curves =
        |count, power| (0..count).flat_map(move |_| (0..256).map(move |step| (f64::from(step) / 255.0).powf(power)));
    let numbers = shorts(curves(inputs, 1.3).chain(inked(&vec![points; inputs])).chain(curves(3, 0.95)));
    let head = [&[inputs as u8, 3, points, 0][..], &fixed(&[1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0])].concat();
    match is_short {
        true => tag(b"mft1", &[&head, &numbers.into_iter().step_by(2).collect::<Vec<_>>()]),
        false => tag(b"mft2", &[&head, &[1, 0, 1, 0], &numbers]),
    }
}

/// A lutAToBType with all five of its parts.
fn full_table(points: &[u8]) -> Vec<u8> {
    let mut grid = [points, &[0; 16][points.len()..], &[2, 0, 0, 0], &shorts(inked(points))].concat();
    grid.resize(grid.len().next_multiple_of(4), 0);
    let three_points = tag(b"curv", &[&[0, 0, 0, 3], &shorts([0.0, 0.4, 1.0])]);
    let matrix = fixed(&[0.9, 0.05, 0.0, 0.0, 0.9, 0.05, 0.02, 0.0, 0.9, 0.01, 0.02, 0.03]);
    let parts =
        [formula(&[1.05]).repeat(3), matrix, formula(&[0.95]).repeat(3), grid, three_points.repeat(points.len())];
    let offsets: Vec<_> = (0..5).flat_map(|part| (32 + parts[..part].concat().len() as u32).to_be_bytes()).collect();
    tag(b"mAB ", &[&[points.len() as u8, 3, 0, 0], &offsets, &parts.concat()])
}

fn made_up() -> Vec<(&'static str, Vec<u8>)> {
    let gamma = || formula(&[1.8]);
    let shifted = [
        formula(&[2.0, 1.1, -0.1]),
        formula(&[2.0, 1.0, -0.1, 0.05]),
        formula(&[2.2, 0.9, 0.05, 0.1, 0.1, 0.01, 0.005]),
    ];
    let paper = (b"wtpt", tag(b"XYZ ", &[&fixed(&[0.8, 0.84, 0.66])]));
    let two_intents = [(b"A2B0", plain_table(4, 3, false)), (b"A2B1", full_table(&[3, 4, 5, 2])), paper];
    vec![
        ("cicp", with_srgb_primaries(4, [gamma(), gamma(), gamma()], &[(b"cicp", tag(b"cicp", &[&[9, 16, 0, 1]]))])),
        ("formulas", with_srgb_primaries(4, shifted, &[])),
        (
            "a table beside a matrix",
            with_srgb_primaries(2, [gamma(), gamma(), gamma()], &[(b"A2B0", plain_table(3, 4, false))]),
        ),
        ("gray in Lab", profile(2, b"prtrGRAYLab ", &[(b"kTRC", gamma())])),
        ("gray by a table", profile(2, b"prtrGRAYLab ", &[(b"A2B0", plain_table(1, 9, false))])),
        ("gray by a table of version 4", profile(4, b"scnrGRAYLab ", &[(b"A2B0", full_table(&[5]))])),
        ("8 bits", profile(2, b"scnrRGB Lab ", &[(b"A2B0", plain_table(3, 5, true))])),
        ("two intents", profile(4, b"scnrCMYKLab ", &two_intents)),
        ("six inks", profile(2, b"scnr6CLRLab ", &[(b"A2B0", plain_table(6, 3, false))])),
    ]
}

#[test]
fn rarer_kinds_of_profile_give_what_little_cms_gives() {
    let mut faults = Vec::new();
    assert!(
        made_up().iter().all(|(name, profile)| check(name, profile, &mut faults)) && faults.is_empty(),
        "{faults:#?}"
    );
}

#[test]
fn a_profile_that_is_cut_short_or_altered_anywhere_is_used_or_passed_over() {
    for (name, whole) in made_up() {
        let (layout, mut passed_over) = (page_with(&whole).unwrap().0.layout().clone(), 0);
        for at in (0..whole.len().min(420)).step_by(3).chain([whole.len() - 4]) {
            let mut altered = whole.clone();
            altered[at] = [0, 0xFF][at % 2];
            for (bytes, is_cut) in [(&whole[..at.max(1)], true), (&altered[..], false)] {
                let directory = row_of(1, layout.samples, 8, layout.photometric);
                let page = page_of(
                    with(directory, [(tags::ICC_PROFILE, Value::undefined(bytes))]),
                    &[99; 6][..layout.samples.into()],
                );
                assert_eq!(decode(&page, RGB16).len(), 6);
                passed_over += usize::from(
                    is_cut && page.take_warnings().iter().any(|warning| warning.name() == "icc-profile-unusable"),
                );
            }
        }
        assert!(passed_over >= 50, "{name}: {passed_over}");
    }
}

#[test]
fn a_profile_of_srgb_changes_no_sample() {
    for profile in [srgb(), std::fs::read(format!("{PROFILES}/srgb.icc")).unwrap()] {
        assert_eq!(decode(&page_with(&profile).unwrap().0, RGB8.in_srgb()), colors(3));
    }
}

#[test]
fn colours_are_separated_as_little_cms_separates_them() {
    let read = |name| std::fs::read(format!("{PROFILES}/{name}")).unwrap();
    let untagged = (page_of(row_of(600, 3, 8, Photometric::RGB), &colors(3)), 255.0);
    let sources = [read("a98.icc"), read("ps_cmyk.icc")].map(|profile| (page_with(&profile).unwrap(), profile));
    for ((page, full), source) in sources.into_iter().chain([(untagged, srgb())]) {
        for mut management in managements() {
            management.cmyk_profile = Some(press());
            let distance = distance(&page, full, CMYK16, &management, [&source, press().as_bytes()]);
            assert!(distance <= 2.0, "{}, {management:?}: off by {distance}", page.layout().photometric);
        }
    }
}

#[test]
fn gray_and_the_press_s_own_inks_are_not_separated_anew() {
    let mut management = ColorManagement::default();
    management.cmyk_profile = Some(press());
    let read = |page: &Page, format| page.managed_pixels(format, &management).unwrap().read_all().unwrap();
    let cmyk = PixelFormat::new(Channels::Cmyk, Depth::U8);
    assert_eq!(read(&page_of(row_of(1, 1, 8, Photometric::MIN_IS_BLACK), &[55]), cmyk), [0, 0, 0, 200]);
    let tagged = page_with(press().as_bytes()).unwrap().0;
    let untagged = page_of(row_of(600, 4, 8, Photometric::SEPARATED), &colors(4));
    assert_eq!([read(&tagged, cmyk), read(&untagged, cmyk)], [colors(4), colors(4)]);
    assert_eq!(read(&untagged, RGB16), decode(&tagged, RGB16));
}

#[test]
fn a_named_profile_that_will_not_do_is_refused_with_the_cause() {
    let cause = |bytes: &[u8]| CmykProfile::new(bytes).unwrap_err().to_string();
    assert!(cause(&srgb()).ends_with("it is for RGB"));
    assert!(cause(b"II*\0").ends_with("it is not an ICC profile"));
    assert!(cause(&press().as_bytes()[..2000]).ends_with("its tag A2B0: it is cut short"));

    let mut management = ColorManagement::default();
    let one_way = profile(2, b"scnrCMYKLab ", &[(b"A2B0", plain_table(4, 3, false))]);
    management.cmyk_profile = Some(CmykProfile::new(&one_way).unwrap());
    let error = page_with(&srgb()).unwrap().0.managed_pixels(CMYK16, &management).err().unwrap();
    assert!(error.kind() == ErrorKind::Usage && error.to_string().contains("no table from colours to inks"));
    let names = ["Relative Colorimetric", " relative\n", "relative-colourimetric", "1"];
    assert_eq!(names.map(|name| name.parse().ok()), [Some(Intent::RelativeColorimetric); 4]);
}
