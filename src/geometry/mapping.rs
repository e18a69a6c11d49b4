//! Where a [`Geometry`] puts the pixels of one stored image.

use super::{Geometry, Rotation, swapped_if};
use crate::Result;
use crate::color::orientation::Reorientation;
use crate::image::Region;
use crate::tags::Orientation;

/// The steps that make the new image from the stored one: take `region`, resample it to `scaled`, and turn it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mapping {
    /// The size of the stored image.
    pub stored: (u32, u32),
    pub region: Region,
    pub scaled: (u32, u32),
    pub turn: Reorientation,
    /// The way in which the stored image is shown.
    pub shown: Reorientation,
}

/// Gives a stored coordinate as `offset + scale * new`, where `new` runs along the same line of pixels.
#[derive(Clone, Copy)]
pub(super) struct AxisMap {
    pub offset: f64,
    pub scale: f64,
}

impl Mapping {
    pub fn new(geometry: &Geometry, stored: (u32, u32), orientation: Orientation) -> Result<Self> {
        let shown = Reorientation::new(orientation);
        let size = geometry.size_after(swapped_if(shown.transposed, stored))?;
        let whole = Region { x: 0, y: 0, width: stored.0, height: stored.1 };
        let region = geometry.crop.map_or(whole, |crop| shown.stored(crop, stored));
        let rotation = Reorientation::new(Orientation(match geometry.rotate {
            None | Some(Rotation::Upright) => 1,
            Some(Rotation::Clockwise) => 6,
            Some(Rotation::Half) => 3,
            Some(Rotation::CounterClockwise) => 8,
        }));
        let (mirrored, flipped) = swapped_if(shown.transposed, (rotation.mirrored, rotation.flipped));
        let turn = Reorientation {
            mirrored: shown.mirrored ^ mirrored,
            flipped: shown.flipped ^ flipped,
            transposed: shown.transposed ^ rotation.transposed,
        };
        Ok(Self { stored, region, scaled: swapped_if(turn.transposed, size), turn, shown })
    }

    /// The size of the new image.
    pub fn size(&self) -> (u32, u32) {
        swapped_if(self.turn.transposed, self.scaled)
    }

    pub fn resamples(&self) -> bool {
        self.scaled != (self.region.width, self.region.height)
    }

    /// Whether the new image is other than the stored one. A rotation may just undo the Orientation tag.
    pub fn moves_pixels(&self) -> bool {
        self.resamples() || self.scaled != self.stored || self.turn != Reorientation::default()
    }

    /// The maps for stored columns and rows. Coordinate 0 lies `origin` pixels inside the image's edge.
    pub(super) fn axes(&self, origin: f64) -> [AxisMap; 2] {
        let axis = |start: u32, length: u32, new_length: u32, is_reversed| {
            let (start, length) = (f64::from(start), f64::from(length));
            let (edge, length) = if is_reversed { (start + length, -length) } else { (start, length) };
            let scale = length / f64::from(new_length);
            AxisMap { offset: edge + (scale - 1.0) * origin, scale }
        };
        let Self { region, scaled, turn, .. } = *self;
        [axis(region.x, region.width, scaled.0, turn.mirrored), axis(region.y, region.height, scaled.1, turn.flipped)]
    }

    /// Where a point of the stored image is in the new one.
    pub(super) fn new_place(&self, (x, y): (f64, f64), origin: f64) -> (f64, f64) {
        let [across, down] = self.axes(origin);
        swapped_if(self.turn.transposed, ((x - across.offset) / across.scale, (y - down.offset) / down.scale))
    }
}
