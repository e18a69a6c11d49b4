//! Cropping, rotating and resizing: what is asked for, where that puts each pixel, the work on rows, and the
//! tags that follow.

mod follow;
mod form;
mod georeference;
mod mapping;
mod packets;
mod reshaper;
mod turn;

use crate::image::Region;
use crate::{Error, Result};
pub(crate) use mapping::Mapping;
pub use reshaper::Reshaper;

/// A change to the shape of a picture: first the crop, then the rotation, then the new size.
///
/// All three refer to the picture as it is shown, after its Orientation tag. The result is stored upright.
///
/// ```
/// use ferrotiff::{Geometry, Region, Resize, Rotation};
///
/// let mut geometry = Geometry::default();
/// geometry.crop = Some(Region { x: 10, y: 20, width: 300, height: 200 });
/// geometry.rotate = Some(Rotation::Clockwise);
/// geometry.resize = Some(Resize::Width(100));
/// assert_eq!(geometry.size_after((640, 480))?, (100, 150));
/// # Ok::<(), ferrotiff::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Geometry {
    /// The rectangle to keep. It must lie within the picture.
    pub crop: Option<Region>,
    /// The turn to give it.
    pub rotate: Option<Rotation>,
    /// The size of the result.
    pub resize: Option<Resize>,
}

/// A turn by right angles, which changes no sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rotation {
    /// 0 degrees. The picture is only stored upright.
    Upright,
    /// 90 degrees.
    Clockwise,
    /// 180 degrees.
    Half,
    /// 270 degrees.
    CounterClockwise,
}

impl Rotation {
    /// The rotation by this many degrees clockwise, which must be a multiple of 90.
    pub fn from_degrees(degrees: i32) -> Result<Self> {
        match degrees.rem_euclid(360) {
            0 => Ok(Self::Upright),
            90 => Ok(Self::Clockwise),
            180 => Ok(Self::Half),
            270 => Ok(Self::CounterClockwise),
            _ => Err(Error::usage(format!("a rotation is a multiple of 90 degrees, which {degrees} is not"))),
        }
    }
}

/// A new size in pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Resize {
    /// Exactly this width and height.
    To(u32, u32),
    /// This width, and the height that keeps the proportions.
    Width(u32),
    /// This height, and the width that keeps the proportions.
    Height(u32),
    /// The largest size within this width and height that keeps the proportions. Nothing is enlarged.
    Within(u32, u32),
    /// Both sides times this factor.
    Scale(f64),
}

impl Resize {
    /// The size that a picture of the given width and height gets.
    pub fn size_after(self, (width, height): (u32, u32)) -> Result<(u32, u32)> {
        let (width, height) = (f64::from(width), f64::from(height));
        let scale = match self {
            Self::To(new_width @ 1.., new_height @ 1..) => return Ok((new_width, new_height)),
            Self::To(..) => 0.0,
            Self::Width(new) => f64::from(new) / width,
            Self::Height(new) => f64::from(new) / height,
            Self::Within(across, down) => (f64::from(across) / width).min(f64::from(down) / height).min(1.0),
            Self::Scale(scale) => scale,
        };
        match [width, height].map(|side| (side * scale).round().max(1.0)) {
            _ if scale.is_nan() || scale <= 0.0 => Err(Error::usage("a new size must be greater than 0")),
            [width, height] if width.max(height) <= u32::MAX.into() => Ok((width as u32, height as u32)),
            [width, height] => Err(Error::usage(format!("a size of {width} by {height} pixels is too large"))),
        }
    }
}

impl Geometry {
    /// Whether nothing is asked for.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// The size that an upright picture of the given width and height gets. It fails if the crop does not fit.
    pub fn size_after(&self, size: (u32, u32)) -> Result<(u32, u32)> {
        let size = match self.crop {
            Some(Region { width: 0, .. } | Region { height: 0, .. }) => return Err(Error::usage("the crop is empty")),
            Some(crop) => {
                crop.check_within(size.0, size.1).map_err(|error| error.at("cannot crop"))?;
                (crop.width, crop.height)
            }
            None => size,
        };
        let size = swapped_if(self.is_sideways(), size);
        self.resize.map_or(Ok(size), |resize| resize.size_after(size))
    }

    pub(crate) fn is_sideways(&self) -> bool {
        matches!(self.rotate, Some(Rotation::Clockwise | Rotation::CounterClockwise))
    }

    /// The same change for a mask or an overview of `size` that shows the same area as a picture of `main`.
    pub(crate) fn scaled(&self, main: (u32, u32), size: (u32, u32)) -> Result<Self> {
        let new_main = swapped_if(self.is_sideways(), self.size_after(main)?);
        let scale = |length: u32, (own, whole): (u32, u32)| {
            ((u64::from(length) * u64::from(own) + u64::from(whole / 2)) / u64::from(whole)).min(u32::MAX.into()) as u32
        };
        let span = |start: u32, length: u32, ratio: (u32, u32)| {
            let first = scale(start, ratio).min(ratio.0 - 1);
            (first, scale(start + length, ratio).saturating_sub(first).max(1))
        };
        let (across, down) = ((size.0, main.0), (size.1, main.1));
        let crop = self.crop.map(|crop| {
            let ((x, width), (y, height)) = (span(crop.x, crop.width, across), span(crop.y, crop.height, down));
            Region { x, y, width, height }
        });
        let is_resized = new_main != self.crop.map_or(main, |crop| (crop.width, crop.height));
        let new_size = (scale(new_main.0, across).max(1), scale(new_main.1, down).max(1));
        let (width, height) = swapped_if(self.is_sideways(), new_size);
        Ok(Self { crop, rotate: self.rotate, resize: is_resized.then_some(Resize::To(width, height)) })
    }
}

pub(crate) fn swapped_if<T>(is_swapped: bool, (first, second): (T, T)) -> (T, T) {
    if is_swapped { (second, first) } else { (first, second) }
}
