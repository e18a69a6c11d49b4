//! Makes the tags of an image describe it after a [`Mapping`].

use super::{Mapping, georeference, packets, swapped_if};
use crate::Warnings;
use crate::container::{Directory, Rational, Value};
use crate::tags::{self, Family, exif};

/// What is drawn on the old pixels in a form that cannot be moved with them.
const DRAWINGS: [u16; 4] =
    [tags::IMAGE_SOURCE_DATA, tags::CLIP_PATH, tags::WANG_ANNOTATION, tags::JPEG_INTERCHANGE_FORMAT];
/// The tags that mean nothing without those, or that count the old rows.
const DEPENDENT: [u16; 7] = [
    tags::X_CLIP_PATH_UNITS,
    tags::Y_CLIP_PATH_UNITS,
    tags::JPEG_INTERCHANGE_FORMAT_LENGTH,
    tags::STRIP_ROW_COUNTS,
    tags::BAD_FAX_LINES,
    tags::CLEAN_FAX_DATA,
    tags::CONSECUTIVE_BAD_FAX_LINES,
];

fn set_if_present(directory: &mut Directory, tag: u16, value: impl Into<Value>) {
    if directory.contains(tag) {
        directory.set(tag, value);
    }
}

impl Mapping {
    /// Updates the tags of the image itself, and warns of those that have to go.
    pub(crate) fn follow(&self, directory: &mut Directory, warnings: &mut Warnings) {
        self.follow_position(directory);
        self.follow_size(directory);
        set_if_present(directory, tags::ORIENTATION, 1u16);
        georeference::follow(directory, self);
        packets::follow(directory, self);
        if !self.moves_pixels() {
            return;
        }
        for tag in DRAWINGS.into_iter().filter(|&tag| directory.remove(tag).is_some()) {
            let label = tags::label(Family::Image, tag);
            warnings.warn_about("not-copied", tag, format_args!("{label} no longer fits the image, and is left out"));
        }
        DEPENDENT.into_iter().for_each(|tag| _ = directory.remove(tag));
    }

    /// Sets the size, and the resolution at which the image covers as much paper as before.
    pub(crate) fn follow_size(&self, directory: &mut Directory) {
        let (width, height) = self.size();
        directory.set(tags::IMAGE_WIDTH, Value::short_or_long(width));
        directory.set(tags::IMAGE_LENGTH, Value::short_or_long(height));
        self.follow_resolution(directory, [tags::X_RESOLUTION, tags::Y_RESOLUTION]);
    }

    fn follow_resolution(&self, directory: &mut Directory, [x_tag, y_tag]: [u16; 2]) {
        let [across, down] = self.axes(0.0);
        let scaled = |tag, scale: f64| match scale.abs() {
            1.0 => directory.get(tag).cloned(),
            scale => directory.real(tag).and_then(|old| Rational::approximate(old / scale)).map(Value::from),
        };
        let (x, y) = swapped_if(self.turn.transposed, (scaled(x_tag, across.scale), scaled(y_tag, down.scale)));
        for (tag, value) in [(x_tag, x), (y_tag, y)] {
            directory.remove(tag);
            value.into_iter().for_each(|value| _ = directory.set(tag, value));
        }
    }

    /// A crop stays where it was on the sheet.
    fn follow_position(&self, directory: &mut Directory) {
        let before = |is_reversed, start: u32, length: u32, whole: u32, resolution| {
            let pixels = if is_reversed { whole - start - length } else { start };
            directory.real(resolution).filter(|_| pixels > 0).map(|resolution| f64::from(pixels) / resolution)
        };
        let (region, shown) = (self.region, self.shown);
        let across = before(shown.mirrored, region.x, region.width, self.stored.0, tags::X_RESOLUTION);
        let down = before(shown.flipped, region.y, region.height, self.stored.1, tags::Y_RESOLUTION);
        let (left, top) = swapped_if(shown.transposed, (across, down));
        for (tag, shift) in [(tags::X_POSITION, left), (tags::Y_POSITION, top)] {
            if let Some(new) =
                directory.real(tag).zip(shift).and_then(|(old, shift)| Rational::approximate(old + shift))
            {
                directory.set(tag, new);
            }
        }
    }

    /// Updates the image's Exif directory.
    pub(crate) fn follow_exif(&self, directory: &mut Directory) {
        let (width, height) = self.size();
        set_if_present(directory, exif::PIXEL_X_DIMENSION, Value::short_or_long(width));
        set_if_present(directory, exif::PIXEL_Y_DIMENSION, Value::short_or_long(height));
        self.follow_resolution(directory, [exif::FOCAL_PLANE_X_RESOLUTION, exif::FOCAL_PLANE_Y_RESOLUTION]);
        for tag in [exif::SUBJECT_AREA, exif::SUBJECT_LOCATION] {
            if let Some(area) = directory.remove(tag).and_then(|area| self.new_subject(area.reals().collect())) {
                directory.set(tag, area);
            }
        }
    }

    /// A centre, perhaps with a diameter or with a width and a height. `None` if it is outside the new image.
    fn new_subject(&self, mut area: Vec<f64>) -> Option<Vec<u16>> {
        let ((width, height), [across, down]) = (self.size(), self.axes(0.5).map(|axis| axis.scale.abs()));
        let [x, y, size @ ..] = &mut area[..] else { return None };
        (*x, *y) = self.new_place((*x, *y), 0.5);
        match size {
            [diameter] => *diameter /= (across * down).sqrt(),
            [wide, high] => (*wide, *high) = swapped_if(self.turn.transposed, (*wide / across, *high / down)),
            _ => {}
        }
        let is_inside = (-0.5..f64::from(width) - 0.5).contains(x) && (-0.5..f64::from(height) - 0.5).contains(y);
        is_inside.then(|| area.iter().map(|number| number.round() as u16).collect())
    }
}
