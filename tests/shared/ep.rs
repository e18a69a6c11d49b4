//! TIFF/EP beside dcraw and the system's libtiff, on a real camera's image.

use std::path::Path;
use std::process::Command;

use ferrotiff::profile::check::{Profile, check};
use ferrotiff::profile::ep::{self, Camera, CfaPattern, Coding, Filter, Frame, Gps, Options};
use ferrotiff::tags::Photometric;
use ferrotiff::{ByteOrder, Channels, Depth, Directory, Page, PixelFormat, Reader, WriteOptions, Writer};

const CHART: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/corpus/dng/colorchart.dng");

fn run(command: &mut Command) -> Vec<u8> {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}; .ci/run installs it"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

fn first_frame(path: impl AsRef<Path>) -> Frame {
    ep::frames(&Reader::open(path).unwrap()).next().unwrap().unwrap()
}

fn shown(page: &Page) -> Vec<u8> {
    page.pixels(PixelFormat::new(Channels::Rgb, Depth::U8)).unwrap().read_all().unwrap()
}

/// Every site's value, unscaled and with the masked borders.
fn dcraw_samples(path: impl AsRef<Path>) -> Vec<u16> {
    let graymap = run(Command::new("dcraw").args(["-c", "-E", "-4", "-j", "-t", "0"]).arg(path.as_ref()));
    let samples = graymap.splitn(4, |&byte| byte == b'\n').nth(3).unwrap();
    samples.chunks(2).map(|pair| u16::from_be_bytes([pair[0], pair[1]])).collect()
}

#[test]
fn the_chart_gives_dcraws_raw_values() {
    let frame = first_frame(CHART);
    let pattern = CfaPattern::from_directory(frame.main.directory()).unwrap().unwrap();
    assert_eq!(pattern.filters(), [Filter::RED, Filter::GREEN, Filter::GREEN, Filter::BLUE]);
    assert_eq!((frame.camera.make.as_deref(), frame.camera.version), (Some("Canon"), Some(ep::VERSION)));
    assert_eq!(frame.warnings, []);
    assert!(ep::raw_samples(&frame.main).unwrap() == dcraw_samples(CHART));
}

#[test]
fn dcraw_reads_the_chart_as_we_write_it() {
    let (folder, frame, expected) = (tempfile::tempdir().unwrap(), first_frame(CHART), dcraw_samples(CHART));
    let path = folder.path().join("chart.dng");
    let mut file = Writer::create(&path, &WriteOptions::default()).unwrap();
    assert_eq!(ep::copy_frame(&mut file, &frame, &Options::new(Coding::LosslessJpeg), &mut |_| true).unwrap(), []);
    assert!(check(&file.reader(), Profile::Ep).unwrap().conforms());
    let copy = first_frame(&path);
    assert!(ep::raw_samples(&copy.main).unwrap() == expected);
    assert!(shown(&copy.main) == shown(&frame.main));

    // dcraw takes a DNG's strips for one stretch of bytes, so it gets them uncompressed.
    let path = folder.path().join("uncompressed.dng");
    let mut file = Writer::create(&path, &WriteOptions::default()).unwrap();
    ep::copy_frame(&mut file, &copy, &Options::default(), &mut |_| true).unwrap();
    assert!(dcraw_samples(&path) == expected);
}

#[test]
fn libtiff_reads_the_thumbnail_and_the_main_image() {
    let folder = tempfile::tempdir().unwrap();
    let [ours, theirs] = ["ours.tif", "theirs.tif"].map(|name| folder.path().join(name));
    let main = first_frame(CHART).main;
    let (width, height, pixels) = (main.layout().width, main.layout().height, shown(&main));
    let mut camera = Camera::default();
    camera.fill_unknown();
    camera.gps = Some(Gps::at(35.0, 139.0).unwrap());
    for (coding, order) in [(Coding::Uncompressed, ByteOrder::Big), (Coding::Jpeg, ByteOrder::Little)] {
        let mut options = WriteOptions::default();
        options.byte_order = order;
        let mut file = Writer::create(&ours, &options).unwrap();
        let image = Directory::for_image(width, height, 3, 8, Photometric::RGB);
        ep::write_frame(&mut file, &image, &camera, &Options::new(coding), &pixels).unwrap();
        let frame = first_frame(&ours);

        let listing = String::from_utf8(run(Command::new("tiffinfo").arg("-D").arg(&ours))).unwrap();
        assert!(
            listing.contains("Image Width: 160") && listing.contains(&format!("Image Width: {width}")),
            "{listing}"
        );
        for page in [frame.thumbnail.unwrap(), frame.main] {
            let offset = page.stored().offset.to_string();
            run(Command::new("tiffcp").args(["-c", "none", "-o", &offset]).args([&ours, &theirs]));
            let copied = Reader::open(&theirs).unwrap().page(0).unwrap().read_all().unwrap();
            assert!(copied == page.read_all().unwrap(), "{coding:?}, {page:?}");
        }
    }
}
