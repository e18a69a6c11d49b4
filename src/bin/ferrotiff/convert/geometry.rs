//! `--crop`, `--rotate`, `--resize` and `--fit`, and the text of `--threshold`. The comments are the text of `--help`.

use clap::Args;
use ferrotiff::{Geometry, Region, Resize, Rotation, Threshold};

const TIMES: [char; 4] = ['x', 'X', '×', '*'];

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Geometry (of the picture as it is shown, in this order)")]
pub struct GeometryOptions {
    /// Keep this rectangle, in pixels from the top left; WxH+X+Y works too
    #[arg(long, value_name = "X,Y,W,H", allow_hyphen_values = true, value_parser = rectangle)]
    crop: Option<Region>,
    /// Turn clockwise by 90, 180 or 270; 0 only applies the Orientation tag
    #[arg(long, value_name = "DEGREES", allow_negative_numbers = true, value_parser = rotation)]
    rotate: Option<Rotation>,
    /// Resample to exactly 800x600, or in proportion to 800x, x600 or 50%
    #[arg(long, value_name = "WxH", value_parser = new_size)]
    resize: Option<Resize>,
    /// Reduce in proportion until the picture fits this size
    #[arg(long, value_name = "WxH", conflicts_with = "resize", value_parser = bounds)]
    fit: Option<Resize>,
}

impl GeometryOptions {
    pub fn geometry(&self) -> Geometry {
        let mut geometry = Geometry::default();
        (geometry.crop, geometry.rotate, geometry.resize) = (self.crop, self.rotate, self.resize.or(self.fit));
        geometry
    }
}

fn rectangle(text: &str) -> Result<Region, &'static str> {
    let is_mark = |mark: char| mark.is_whitespace() || TIMES.contains(&mark) || ",;+".contains(mark);
    let numbers: Option<Vec<u32>> =
        text.split(is_mark).filter(|part| !part.is_empty()).map(|part| part.parse().ok()).collect();
    let has_size_first = text.split([',', ';', '+']).next().is_some_and(|first| first.contains(TIMES));
    match numbers.as_deref() {
        Some(&[width, height, x, y]) if has_size_first => Ok(Region { x, y, width, height }),
        Some(&[x, y, width, height]) if !has_size_first => Ok(Region { x, y, width, height }),
        _ => Err("give the left edge, the top edge, the width and the height in whole pixels, such as 10,20,640,480"),
    }
}

fn rotation(text: &str) -> Result<Rotation, String> {
    let degrees = text.trim().trim_end_matches('°').replace('−', "-").parse().map_err(|_| "give 90, 180 or 270")?;
    Rotation::from_degrees(degrees).map_err(|error| error.to_string())
}

fn percentage(text: &str) -> Option<f64> {
    text.trim().strip_suffix('%')?.trim().replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

/// The width and the height, of which one may be left out.
fn sides(text: &str) -> Option<(Option<u32>, Option<u32>)> {
    let side = |text: &str| match text.trim() {
        "" => Some(None),
        number => number.parse().ok().filter(|&side| side > 0).map(Some),
    };
    let (width, height) = text.split_once(TIMES).or(text.split_once(','))?;
    side(width).zip(side(height)).filter(|&sides| sides != (None, None))
}

fn new_size(text: &str) -> Result<Resize, &'static str> {
    match (percentage(text), sides(text.trim().trim_end_matches('!'))) {
        (Some(percent), _) if percent > 0.0 => Ok(Resize::Scale(percent / 100.0)),
        (_, Some((Some(width), Some(height)))) => Ok(Resize::To(width, height)),
        (_, Some((Some(width), None))) => Ok(Resize::Width(width)),
        (_, Some((None, Some(height)))) => Ok(Resize::Height(height)),
        _ => Err("give a size above 0, such as 800x600, 800x, x600 or 50%"),
    }
}

fn bounds(text: &str) -> Result<Resize, &'static str> {
    let (width, height) =
        sides(text).or_else(|| sides(&format!("{text}x{text}"))).ok_or("give a size above 0, such as 800x600")?;
    Ok(Resize::Within(width.unwrap_or(u32::MAX), height.unwrap_or(u32::MAX)))
}

pub fn threshold(text: &str) -> Result<Threshold, &'static str> {
    let share = percentage(text).filter(|percent| (0.0..=100.0).contains(percent));
    match share.map(|percent| (percent * 255.0 / 100.0).round() as u8).or(text.trim().parse().ok()) {
        Some(level) => Ok(Threshold::Level(level)),
        None if text.trim().eq_ignore_ascii_case("auto") => Ok(Threshold::Auto),
        None => Err("give a lightness from 0 to 255, a percentage such as 60%, or auto"),
    }
}
