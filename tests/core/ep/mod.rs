//! TIFF/EP.

mod annex_a;
mod camera;
mod edit;
mod read;
mod refusals;
mod write;

use ferrotiff::profile::check::{Profile, check};
use ferrotiff::profile::ep::{self, *};
use ferrotiff::tags::{self, Orientation, Photometric};
use ferrotiff::{ByteOrder, Channels, Depth, Directory, Page, PixelFormat, Rational, SRational, Value, Warning};
use ferrotiff::{WriteOptions, Writer};

use crate::support::{self, open};

const ORDERS: [ByteOrder; 2] = [ByteOrder::Little, ByteOrder::Big];

fn in_order(order: ByteOrder) -> WriteOptions {
    let mut options = WriteOptions::default();
    options.byte_order = order;
    options
}

fn unknown_camera() -> Camera {
    let mut camera = Camera::default();
    camera.fill_unknown();
    camera
}

fn gray(width: u32, height: u32) -> Directory {
    Directory::for_image(width, height, 1, 8, Photometric::MIN_IS_BLACK)
}

fn rgb(width: u32, height: u32) -> Directory {
    Directory::for_image(width, height, 3, 8, Photometric::RGB)
}

fn bayer() -> CfaPattern {
    CfaPattern::new(2, 2, &[Filter::GREEN, Filter::RED, Filter::BLUE, Filter::GREEN]).unwrap()
}

/// RGB in which red grows to the right and green downwards.
fn ramps(width: u32, height: u32) -> Vec<u8> {
    let pixel = move |x, y| [(x * 255 / width) as u8, (y * 255 / height) as u8, 90];
    (0..height).flat_map(|y| (0..width).flat_map(move |x| pixel(x, y))).collect()
}

fn one_frame(order: ByteOrder, image: &Directory, camera: &Camera, options: &Options, pixels: &[u8]) -> Vec<u8> {
    support::write(&in_order(order), |file| write_frame(file, image, camera, options, pixels).unwrap())
}

fn all_frames(file: &[u8]) -> Vec<Frame> {
    frames(&open(file)).map(Result::unwrap).collect()
}

fn only_frame(file: &[u8]) -> Frame {
    let [frame] = all_frames(file).try_into().unwrap();
    frame
}

/// The errors and warnings of the checker, in words.
fn findings(file: &[u8]) -> Vec<String> {
    check(&open(file), Profile::Ep).unwrap().findings.iter().map(ToString::to_string).collect()
}

#[track_caller]
fn assert_flawless(file: &[u8]) {
    assert_eq!(findings(file), [""; 0]);
}

fn names(warnings: &[Warning]) -> Vec<&str> {
    warnings.iter().map(Warning::name).collect()
}

fn size(page: &Page) -> (u32, u32) {
    (page.layout().width, page.layout().height)
}

fn shown(page: &Page) -> Vec<u8> {
    page.pixels(PixelFormat::new(Channels::Rgb, Depth::U8)).unwrap().read_all().unwrap()
}

#[track_caller]
fn assert_near(ours: &[u8], expected: &[u8], within: u8) {
    assert_eq!(ours.len(), expected.len());
    let worst = ours.iter().zip(expected).map(|(ours, expected)| ours.abs_diff(*expected)).max().unwrap();
    assert!(worst <= within, "samples are up to {worst} apart");
}
