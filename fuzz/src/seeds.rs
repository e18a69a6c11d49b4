//! Valid inputs to start from, written into the folder that `FUZZ_SEEDS` names.

use std::path::Path;

use ferrotiff::io::Memory;
use ferrotiff::profile::ep::{self, Camera, CfaPattern, Coding, Filter, Gps, Measure};
use ferrotiff::profile::it::{self, Color, FileType, ImageSpec, Level, Placement};
use ferrotiff::tags::{self, Compression, Photometric};
use ferrotiff::{ByteOrder, Directory, Rational, Result, SizeClass, WriteOptions, Writer};

use crate::images::{KINDS, encode};
use crate::streams;

fn pattern() -> impl Iterator<Item = u8> {
    (0..251u8).map(|at| if at % 32 < 20 { at / 32 * 30 } else { at.wrapping_mul(at) }).cycle()
}

fn sow(name: &str, seed: &[u8]) {
    if let Some(folder) = std::env::var_os("FUZZ_SEEDS") {
        std::fs::write(Path::new(&folder).join(format!("seed-{name}")), seed).expect("a writable folder");
    }
}

/// Sows what `seed` makes of a valid file of each kind that the scheme takes.
pub fn sow_scheme(compression: Compression, seed: impl Fn([u8; 4], Vec<u8>) -> Option<Vec<u8>>) {
    let pattern: Vec<u8> = pattern().take(251).collect();
    for (index, (shape, file)) in streams::files(compression).into_iter().enumerate() {
        seed(shape, file).into_iter().for_each(|seed| sow(&format!("{}-stream-{index}", compression.0), &seed));
    }
    for shape in (0..2 * KINDS.len() as u8).map(|case| [22, 17, case / 2, case % 2]) {
        if let Some(seed) = encode(compression, shape, &pattern).ok().and_then(|(file, _)| seed(shape, file)) {
            sow(&format!("{}-{}-{}", compression.0, shape[2], shape[3]), &seed);
        }
    }
}

fn file(options: &WriteOptions, fill: impl FnOnce(&mut Writer) -> Result<()>) -> Vec<u8> {
    let file = Memory::default();
    Writer::new(file.clone(), options).and_then(|mut writer| fill(&mut writer)).expect("a valid seed");
    file.take()
}

fn finished(writer: &Writer, image: Directory) -> Result<Directory> {
    let mut image = writer.image(image, &Default::default())?;
    let (stride, rows) = (image.layout().row_bytes(image.layout().width), image.layout().height);
    image.write_rows(&pattern().take(stride * rows as usize).collect::<Vec<_>>(), stride, rows)?;
    image.finish()
}

fn page_file(options: &WriteOptions, image: Directory) -> Vec<u8> {
    file(options, |writer| writer.add_page(finished(writer, image)?))
}

/// Images with what one plain strip lacks: tiles, planes, predictors, palettes, profiles and other colours.
fn varied_images() -> Vec<Directory> {
    let image = |samples, bits, photometric, more: &[(u16, u16)]| {
        let mut image = Directory::for_image(19, 18, samples, bits, photometric);
        image.set(tags::COMPRESSION, Compression::LZW);
        more.iter().for_each(|&(tag, value)| _ = image.set(tag, value));
        image
    };
    let tiles = [(tags::TILE_WIDTH, 16), (tags::TILE_LENGTH, 16)];
    let mut palette = image(1, 4, Photometric::PALETTE, &[(tags::ORIENTATION, 6)]);
    palette.set(tags::COLOR_MAP, (0..48).map(|at| at * 1300).collect::<Vec<u16>>());
    let mut managed = image(3, 8, Photometric::RGB, &[]);
    managed.set(tags::ICC_PROFILE, moxcms::ColorProfile::new_display_p3().encode().expect("a valid profile"));
    vec![
        palette,
        managed,
        image(3, 8, Photometric::RGB, &tiles),
        image(3, 8, Photometric::YCBCR, &[tiles[0], tiles[1], (tags::COMPRESSION, Compression::JPEG.0)]),
        image(4, 16, Photometric::RGB, &[(tags::PLANAR_CONFIGURATION, 2), (tags::EXTRA_SAMPLES, 1)]),
        image(1, 16, Photometric::MIN_IS_BLACK, &[(tags::PREDICTOR, 2), (tags::ROWS_PER_STRIP, 5)]),
        image(1, 32, Photometric::MIN_IS_BLACK, &[(tags::PREDICTOR, 3), (tags::SAMPLE_FORMAT, 3)]),
        image(3, 8, Photometric::CIE_LAB, &[(tags::FILL_ORDER, 2)]),
    ]
}

/// Two pages, each with a SubIFD and an Exif directory.
fn tree(writer: &mut Writer) -> Result<()> {
    let image = || Directory::for_image(4, 4, 1, 8, Photometric::MIN_IS_BLACK);
    for _ in 0..2 {
        let (mut page, mut exif) = (finished(writer, image())?, Directory::new());
        exif.set(tags::exif::EXPOSURE_TIME, Rational::new(1, 60));
        page.add_child(tags::SUB_IFDS, finished(writer, image())?).add_child(tags::EXIF_IFD, exif);
        writer.add_page(page)?;
    }
    Ok(())
}

/// Seeds for the targets that take a whole file.
pub fn sow_files() {
    for compression in (0..=u16::MAX).map(Compression).filter(|compression| compression.name().is_some()) {
        sow_scheme(compression, |[.., variant], file| (variant == 0).then_some(file));
    }
    let mut big = WriteOptions::default();
    (big.byte_order, big.size_class) = (ByteOrder::Big, SizeClass::Big);
    for (form, options) in [("classic", WriteOptions::default()), ("big", big)] {
        sow(&format!("{form}-tree"), &file(&options, tree));
        for (index, image) in varied_images().into_iter().enumerate() {
            sow(&format!("{form}-{index}"), &page_file(&options, image));
        }
    }
    sow_profiles();
}

fn camera_file(coding: Coding, image: &Directory) -> Vec<u8> {
    let mut camera = Camera::default();
    camera.exposure_time = Some(Measure::Exact(Rational::new(1, 60)));
    camera.gps = Gps::at(51.4779, -0.0015).ok();
    camera.fill_unknown();
    let pixels: Vec<u8> = pattern().take(16 * 16 * 3).collect();
    file(&Default::default(), |writer| ep::write_frame(writer, image, &camera, &ep::Options::new(coding), &pixels))
}

fn prepress_file(file_type: FileType) -> Vec<u8> {
    let mut spec = ImageSpec::new(file_type, Level::Full, 16, 9, 300.0);
    if file_type == FileType::Lw {
        spec.colors.table = (0..=255).map(|tint| Color::opaque(&[0, tint, 0, 255])).collect();
    }
    page_file(&Default::default(), spec.directory().expect("a valid image"))
}

/// Files of TIFF/EP and TIFF/IT.
pub fn sow_profiles() {
    let mut raw = Directory::for_image(16, 16, 1, 12, Photometric::CFA);
    let filters = [Filter::RED, Filter::GREEN, Filter::GREEN, Filter::BLUE];
    CfaPattern::new(2, 2, &filters).expect("a valid pattern").add_to(&mut raw);
    sow("raw", &camera_file(Coding::LosslessJpeg, &raw));
    for coding in [Coding::Uncompressed, Coding::Jpeg] {
        sow(&format!("{coding:?}"), &camera_file(coding, &Directory::for_image(16, 16, 3, 8, Photometric::RGB)));
    }
    for file_type in [FileType::Ct, FileType::Lw, FileType::Hc, FileType::Mp, FileType::Bp, FileType::Sd] {
        let image = prepress_file(file_type);
        sow(&file_type.to_string(), &image);
        let page = &crate::open(&image).and_then(|file| file.page(0)).expect("our own file");
        let place = [Placement { name: "component", page, position: (0.01, 0.02) }];
        let page = file(&Default::default(), |writer| it::write_final_page(writer, "page", (0.1, 0.1), &place));
        sow(&format!("FP-{file_type}"), &[page, image].concat());
    }
}
