//! The DDAP Association's TIFF/IT-P1 test page.

use std::io::Write;
use std::process::{Command, Stdio};

use ferrotiff::io::Memory;
use ferrotiff::profile::it::{self, Colors, ComposeOptions, Composer, FileType, FinalPage, ImageSpec, Level};
use ferrotiff::{OpenOptions, Reader, Region, Writer, tags};

use crate::corpus;

const WIDTH: u32 = 26_400;
const HEIGHT: u32 = 40_800;

/// Everything that is done with these files must fit in 32 MiB.
fn open(name: &str) -> Reader {
    let mut options = OpenOptions::default();
    options.limits.total_memory = 32 << 20;
    Reader::open_with(corpus::path("jhove").join(name), &options).unwrap()
}

fn line_work() -> Reader {
    open("testpage-medium.tif")
}

#[test]
fn the_scanlines_have_the_known_digest() {
    let mut digest = Command::new("sha256sum").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let page = line_work().page(0).unwrap();
    // The directory's own repairs are not the subject here.
    page.take_warnings();
    let (mut reader, mut row) = (page.reader(), vec![0; WIDTH as usize]);
    for y in 0..HEIGHT {
        reader.read(Region { x: 0, y, width: WIDTH, height: 1 }, &mut row, WIDTH as usize).unwrap();
        digest.stdin.as_mut().unwrap().write_all(&row).unwrap();
    }
    let digest = String::from_utf8(digest.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(&digest[..64], "2a4bc3248f2c655113a070c8b74c55547f6579f426150b5e41444aad73287c17");
    assert_eq!(page.take_warnings(), []);
}

#[test]
fn its_runs_and_colours_are_written_again_byte_for_byte() {
    let page = line_work().page(0).unwrap();
    let mut spec = ImageSpec::new(FileType::Lw, Level::P1, WIDTH, HEIGHT, 2400.0);
    spec.colors = Colors::of(page.directory()).unwrap();
    let mut writer = Writer::new(Memory::default(), &Default::default()).unwrap();
    let mut image = writer.image(spec.directory().unwrap(), &Default::default()).unwrap();
    let (mut runs, mut count) = (page.runs().unwrap(), 0);
    for y in 0..HEIGHT {
        let line = runs.read_line(y).unwrap();
        count += line.lengths.len();
        image.write_runs(line).unwrap();
    }
    writer.add_page(image.finish().unwrap()).unwrap();
    let copy = writer.reader().page(0).unwrap();
    assert_eq!(count, 349_175 + 301_938);
    assert!(copy.read_raw_segment(0).unwrap() == page.read_raw_segment(0).unwrap());
    assert!(copy.directory().get(tags::COLOR_TABLE) == page.directory().get(tags::COLOR_TABLE));
}

#[test]
fn the_final_page_lists_its_components_without_a_repair() {
    let file = open("testpage-small.tif");
    assert_eq!(it::identify(&file).unwrap(), Some((FileType::Fp, Level::P1)));
    assert_eq!(it::identify(&line_work()).unwrap(), Some((FileType::Lw, Level::P1)));
    assert!(file.pages().all(|page| page.unwrap().take_warnings().is_empty()));
    let FinalPage { size, components, .. } = FinalPage::read(&file).unwrap();
    let listed: Vec<_> =
        components.iter().map(|part| (&*part.name, part.file_type, part.width, part.position.0 as f32)).collect();
    let wanted =
        [("DDAP TestPage.lw", Some(FileType::Lw), WIDTH, 0.0), ("DDAP TestPage.ct", Some(FileType::Ct), 2142, 2.42)];
    assert_eq!((size, &listed[..]), ((11.0, 17.0), &wanted[..]));
    let error = Composer::open(corpus::path("jhove/testpage-small.tif"), &Default::default()).err().unwrap();
    assert!(error.to_string().ends_with("the component \"DDAP TestPage.lw\" is missing"), "{error}");
}

/// The real CT is not public, so a solid of cyan stands in for it.
#[test]
fn the_composed_page_has_as_much_of_each_ink_as_its_runs_and_windows() {
    let picture = Memory::default();
    let directory = ImageSpec::new(FileType::Ct, Level::P1, 2142, 2708, 300.0).directory().unwrap();
    let mut writer = Writer::new(picture.clone(), &Default::default()).unwrap();
    writer.write_page(directory, &Default::default(), &[255, 0, 0, 0].repeat(2142 * 2708)).unwrap();
    let mut options = ComposeOptions::default();
    options.max_size = Some(1200);
    let mut resolve = |part: &it::Component| match part.file_type {
        Some(FileType::Lw) => Ok(Some(line_work())),
        _ => Reader::new(picture.clone(), &Default::default()).map(Some),
    };
    let mut composer = Composer::new(&open("testpage-small.tif"), &options, &mut resolve).unwrap();
    assert_eq!((composer.width(), composer.height()), (776, 1200));
    let mut pixels = vec![0; 776 * 1200 * 4];
    composer.read(composer.whole(), &mut pixels, 776 * 4).unwrap();

    let page = line_work().page(0).unwrap();
    let (table, mut runs, mut areas) = (Colors::of(page.directory()).unwrap().table, page.runs().unwrap(), [0.0; 256]);
    for y in 0..HEIGHT {
        let line = runs.read_line(y).unwrap();
        line.lengths
            .iter()
            .zip(line.pixels)
            .for_each(|(&length, &color)| areas[usize::from(color)] += f64::from(length));
    }
    for (ink, beneath) in [255, 0, 0, 0].into_iter().enumerate() {
        let tints =
            table.iter().map(|color| if color.transparent >> ink & 1 == 0 { color.tints[ink] } else { beneath });
        let wanted =
            tints.zip(areas).map(|(tint, area)| f64::from(tint) * area).sum::<f64>() / f64::from(WIDTH * HEIGHT);
        let found = pixels.iter().skip(ink).step_by(4).map(|&tint| f64::from(tint)).sum::<f64>() / (776.0 * 1200.0);
        assert!(wanted > 1.0 && (found - wanted).abs() < 0.1, "ink {ink}: {found}, not {wanted}");
    }
}
