//! TIFF/IT: single images, their colours, and pages made of them.

mod colors;
mod compose;
mod images;
mod page_sets;

use ferrotiff::profile::it::{Color, FileType, ImageSpec, Ink, Level};

use crate::support::one_page;

const RED: [u8; 4] = [0, 255, 255, 0];
const BLACK: [u8; 4] = [0, 0, 0, 255];

fn file_of(spec: &ImageSpec, pixels: &[u8]) -> Vec<u8> {
    one_page(&spec.directory().unwrap(), pixels)
}

fn with_gold(mut spec: ImageSpec) -> ImageSpec {
    spec.colors.inks.push(Ink::spot("Gold 871", [0, 51, 255, 0]));
    spec
}

/// Its colours are clear, white, red, and black that overprints.
fn line_work(width: u32, height: u32, resolution: f64) -> ImageSpec {
    let mut spec = ImageSpec::new(FileType::Lw, Level::P1, width, height, resolution);
    let overprint = Color { transparent: 0b0111, ..Color::opaque(&BLACK) };
    spec.colors.table = vec![Color::CLEAR, Color::opaque(&[]), Color::opaque(&RED), overprint];
    spec
}
