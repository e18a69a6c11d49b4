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
}
