//! Stacking, transparency and averaging.

use ferrotiff::profile::it::{
    self, Color, ComposeOptions, Composer, FileType::*, ImageSpec, Level::*, Output, Placement,
};
use ferrotiff::tags::{self, Photometric};
use ferrotiff::{ErrorKind, Region, WriteOptions};

use super::{BLACK, RED, file_of, line_work, with_gold};
use crate::support::{first_page, one_page, open, pattern, write};

pub fn all(composer: &mut Composer) -> Vec<u8> {
    let stride = composer.row_bytes(composer.width());
    let mut pixels = vec![0; stride * composer.height() as usize];
    composer.read(composer.whole(), &mut pixels, stride).unwrap();
    pixels
}

fn at(resolution: f64) -> ComposeOptions {
    let mut options = ComposeOptions::default();
    options.resolution = Some(resolution);
    options
}

/// A page of files, each with its position. They are named by their numbers.
fn page_of(size: (f64, f64), files: &[(Vec<u8>, (f64, f64))], options: &ComposeOptions) -> Composer {
    let parts: Vec<_> =
        (0..).zip(files).map(|(n, (file, position))| (format!("{n}"), first_page(file), *position)).collect();
    let placements: Vec<_> =
        parts.iter().map(|(name, page, position)| Placement { name, page, position: *position }).collect();
    let file =
        write(&WriteOptions::default(), |writer| it::write_final_page(writer, "page", size, &placements).unwrap());
    Composer::new(&open(&file), options, &mut |part| Ok(Some(open(&files[part.name.parse::<usize>().unwrap()].0))))
        .unwrap()
}

fn flat_picture(width: u32, resolution: f64, cmyk: [u8; 4]) -> Vec<u8> {
    file_of(&ImageSpec::new(Ct, P1, width, 1, resolution), &cmyk.repeat(width as usize))
}

#[test]
fn line_work_lies_over_hc_over_the_picture_ink_by_ink() {
    let mut edges = ImageSpec::new(Hc, P1, 3, 1, 1.0);
    edges.colors.zero_is_transparent = true;
    let files = [
        (file_of(&line_work(6, 1, 1.0), &[0, 1, 2, 3, 0, 0]), (0.0, 0.0)),
        (file_of(&edges, &[0, 99, 0, 99, 0, 0, 77, 0, 0, 0, 0, 0]), (3.0, 0.0)),
        (flat_picture(7, 1.0, [10, 20, 30, 40]), (0.0, 0.0)),
    ];
    let picture = [10, 20, 30, 40];
    let wanted = [picture, [0; 4], RED, [10, 99, 30, 255], [10, 20, 77, 40], picture, picture, [0; 4]];
    assert_eq!(all(&mut page_of((8.0, 1.0), &files, &Default::default())), wanted.as_flattened());
}

/// A CT of one pixel with one of Ghostscript's ICC profiles, and the sRGB that it has alone.
fn profiled_picture(photometric: Photometric, pixel: &[u8], profile: &str) -> (Vec<u8>, Vec<u8>) {
    let mut spec = ImageSpec::new(Ct, Full, 1, 1, 1.0);
    spec.photometric = photometric;
    let mut directory = spec.directory().unwrap();
    let profile = std::fs::read(format!("/usr/share/color/icc/ghostscript/{profile}.icc")).unwrap();
    directory.set(tags::ICC_PROFILE, ferrotiff::Value::undefined(&profile));
    let file =
        write(&WriteOptions::default(), |writer| writer.write_page(directory, &Default::default(), pixel).unwrap());
    let format = ferrotiff::PixelFormat::new(ferrotiff::Channels::Rgb, ferrotiff::Depth::U8).in_srgb();
    let alone = first_page(&file).pixels(format).unwrap().read_all().unwrap();
    (file, alone)
}

#[test]
fn a_proof_shows_each_picture_by_its_profile_and_the_plates_keep_their_numbers() {
    let mut proof = at(1.0);
    proof.output = Output::Rgb;
    let (press, other_press, photo) = (
        profiled_picture(Photometric::SEPARATED, &RED, "default_cmyk"),
        profiled_picture(Photometric::SEPARATED, &[60, 90, 110, 0], "ps_cmyk"),
        profiled_picture(Photometric::RGB, &[170, 110, 90], "a98"),
    );
    let files = [press.0, other_press.0, photo.0.clone(), file_of(&line_work(1, 1, 1.0), &[2])];
    let files: Vec<_> = (0..).zip(files).map(|(x, file)| (file, (f64::from(x), 0.0))).collect();
    let mut composer = page_of((4.0, 1.0), &files, &proof);
    let (found, expected) = (all(&mut composer), [&press.1[..], &other_press.1, &photo.1, &press.1].concat());
    assert!(composer.cmyk_profile().is_some() && press.1 != [255, 0, 0]);
    assert!(found.iter().zip(&expected).all(|(a, b)| a.abs_diff(*b) <= 5), "{found:?} for {expected:?}");
    assert_eq!(all(&mut page_of((4.0, 1.0), &files, &at(1.0)))[..8], [RED, [60, 90, 110, 0]].concat());

    let found = all(&mut page_of((1.0, 1.0), &[(photo.0, (0.0, 0.0))], &proof));
    assert!(found.iter().zip(&photo.1).all(|(a, b)| a.abs_diff(*b) <= 1), "{found:?} for {:?}", photo.1);
}

#[test]
fn a_window_that_meets_its_picture_leaves_no_seam() {
    let files = [
        (file_of(&line_work(2, 2, 2.0), &[2, 0, 2, 0]), (0.0, 0.0)),
        (file_of(&ImageSpec::new(Ct, P1, 1, 2, 2.0), &RED.repeat(2)), (0.5, 0.0)),
    ];
    assert_eq!(all(&mut page_of((1.0, 1.0), &files, &at(1.0))), RED);
}

#[test]
fn spot_inks_get_separations_and_opaque_colours_knock_them_out() {
    let mut stamp = ImageSpec::new(Bp, P1, 2, 1, 1.0);
    stamp.colors.background = Some(Color::CLEAR);
    let files = [
        (file_of(&with_gold(ImageSpec::new(Ct, P2, 4, 1, 1.0)), &[1, 0, 0, 0, 255].repeat(4)), (0.0, 0.0)),
        (file_of(&stamp, &[0x80]), (2.0, 0.0)),
        (file_of(&line_work(2, 1, 1.0), &[1, 3]), (0.0, 0.0)),
    ];
    let mut composer = page_of((4.0, 1.0), &files, &Default::default());
    assert_eq!(
        composer.inks().iter().map(|ink| &ink.name).collect::<Vec<_>>(),
        ["Cyan", "Magenta", "Yellow", "Black", "Gold 871"]
    );
    assert_eq!(all(&mut composer), [[0; 5], [1, 0, 0, 255, 255], [0, 0, 0, 255, 0], [1, 0, 0, 0, 255]].as_flattened());
    let mut options = ComposeOptions::default();
    options.output = Output::Rgb;
    assert_eq!(all(&mut page_of((4.0, 1.0), &files, &options)), [255, 255, 255, 0, 0, 0, 0, 0, 0, 254, 204, 0]);
}

/// Against a plain model: every layer is enlarged to a common grid, stacked pixel by pixel, and averaged in blocks.
#[test]
fn any_resolution_gives_the_area_average_and_any_region_the_same_pixels() {
    const GRID: usize = 60;
    let numbers: Vec<u8> = pattern(20 * 9, 1).chunks(20).flat_map(|row| row.repeat(2)).map(|byte| byte % 4).collect();
    let (tints, table) = (pattern(9 * 7 * 4, 2), line_work(1, 1, 1.0).colors.table);
    let files = [
        (file_of(&line_work(20, 18, 20.0), &numbers), (0.0, 0.05)),
        (file_of(&ImageSpec::new(Ct, P1, 9, 7, 12.0), &tints), (20.0 / 60.0, 7.0 / 60.0)),
    ];
    let model = |x: usize, y: usize, ink: usize| {
        let color =
            if (3..57).contains(&y) { table[usize::from(numbers[(y - 3) / 3 * 20 + x / 3])] } else { Color::CLEAR };
        match color.transparent >> ink & 1 {
            0 => color.tints[ink],
            _ if x >= 20 && (7..42).contains(&y) => tints[((y - 7) / 5 * 9 + (x - 20) / 5) * 4 + ink],
            _ => 0,
        }
    };
    for side in [1, 4, 15, 30, 60] {
        let (mut composer, block) = (page_of((1.0, 1.0), &files, &at(side as f64)), GRID / side);
        let pixels = all(&mut composer);
        for (index, &found) in pixels.iter().enumerate() {
            let (x, y) = (index / 4 % side * block, index / 4 / side * block);
            let sum: f64 = (0..block * block).map(|n| f64::from(model(x + n % block, y + n / block, index % 4))).sum();
            assert!((f64::from(found) - sum / (block * block) as f64).abs() < 0.51, "{side}: {index}");
        }
        for (x, y) in (0..side).rev().map(|n| (n * 7 % side, n)) {
            let (width, height) = ((side - x).min(5), (side - y).min(3));
            let (region, mut part) =
                (Region { x: x as u32, y: y as u32, width: width as u32, height: height as u32 }, [7; 72]);
            composer.read(region, &mut part, 24).unwrap();
            for (row, found) in part.chunks(24).take(height).enumerate() {
                assert_eq!((&found[..width * 4], found[23]), (&pixels[((y + row) * side + x) * 4..][..width * 4], 7));
            }
        }
    }
}

#[test]
fn a_lone_image_is_fitted_but_never_enlarged_and_keeps_its_proportions() {
    let mut spec = line_work(1000, 100, 100.0);
    spec.resolution.1 = 30.0;
    let page = first_page(&file_of(&spec, &[2; 100_000]));
    for (max_size, size) in [(5000, (1000, 333)), (64, (64, 21)), (1, (1, 1))] {
        let mut options = ComposeOptions::default();
        options.max_size = Some(max_size);
        let mut composer = Composer::of_page(&page, &options).unwrap();
        assert_eq!((composer.width(), composer.height()), size);
        assert_eq!(all(&mut composer), RED.repeat((size.0 * size.1) as usize));
    }
    assert_eq!(Composer::of_page(&page, &at(0.0)).err().unwrap().kind(), ErrorKind::Usage);
    assert_eq!(Composer::of_page(&page, &at(9e9)).err().unwrap().kind(), ErrorKind::Limit);
}

#[test]
fn turned_line_work_and_rgb_pictures_are_composed_upright_in_inks() {
    let mut directory = line_work(2, 1, 1.0).directory().unwrap();
    directory.set(tags::ORIENTATION, 8u16);
    let mut composer = Composer::of_page(&first_page(&one_page(&directory, &[2, 3])), &Default::default()).unwrap();
    assert_eq!((composer.width(), all(&mut composer)), (1, [BLACK, RED].concat()));
    let mut spec = ImageSpec::new(Ct, Full, 1, 1, 1.0);
    spec.photometric = Photometric::RGB;
    assert_eq!(all(&mut Composer::of_page(&first_page(&file_of(&spec, &[255, 0, 0])), &at(1.0)).unwrap()), RED);
}

#[test]
fn progress_can_cancel_and_damage_is_an_error_that_spoils_no_later_call() {
    let mut file = file_of(&line_work(2, 4, 4.0), &[2, 2, 3, 3, 2, 2, 2, 2]);
    let (line, mut pixel) = (first_page(&file).extent(0).unwrap().offset as usize + 3 * 6, [0; 8]);
    file[line] = 9;
    let mut composer = Composer::of_page(&first_page(&file), &at(2.0)).unwrap();
    let whole = composer.whole();
    assert_eq!(
        composer.read_with_progress(whole, &mut pixel, 4, &mut |_| false).unwrap_err().kind(),
        ErrorKind::Cancelled
    );
    assert!(composer.read(whole, &mut pixel, 4).unwrap_err().to_string().contains("strip 0: LW line 3"));
    composer.read(Region { height: 1, ..whole }, &mut pixel, 4).unwrap();
    assert_eq!(pixel[..4], [0, 128, 128, 128]);
}

#[test]
fn a_pixel_that_covers_very_many_lines_can_be_cancelled() {
    let mut tall = line_work(1, 5000, 1.0);
    tall.resolution.1 = 5000.0;
    let page = first_page(&file_of(&tall, &[2; 5000]));
    let (mut composer, mut told) = (Composer::of_page(&page, &at(1.0)).unwrap(), Vec::new());
    let mut until_half = |done| {
        told.push(done);
        done < 0.5
    };
    let outcome = composer.read_with_progress(composer.whole(), &mut [0; 4], 4, &mut until_half);
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(told.len() > 1 && told.is_sorted());
    assert_eq!(all(&mut composer), RED);
}
