//! Which old pixels of a row or column make up a new one, and with which weights.

use std::ops::Range;

/// The length of a row or column before and after resampling.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    pub old: u32,
    pub new: u32,
    /// Whether growing interpolates. Otherwise the old pixels keep their sharp edges.
    pub is_smooth: bool,
}

impl Axis {
    pub fn grows(self) -> bool {
        self.new > self.old
    }

    /// The old pixel under the centre of the new pixel `at`.
    pub fn nearest(self, at: u32) -> u32 {
        ((2 * u128::from(at) + 1) * u128::from(self.old) / (2 * u128::from(self.new))) as u32
    }

    /// The centre of the new pixel `at`, as a distance from the first old centre.
    fn centre(self, at: u32) -> f64 {
        let centre = (f64::from(at) + 0.5) * f64::from(self.old) / f64::from(self.new) - 0.5;
        centre.clamp(0.0, f64::from(self.old - 1))
    }

    /// The old pixels that have a share in the new pixel `at`.
    pub fn sources(self, at: u32) -> Range<u32> {
        if self.grows() && self.is_smooth {
            let centre = self.centre(at);
            return centre.floor() as u32..centre.ceil() as u32 + 1;
        }
        let (old, new, at) = (u64::from(self.old), u64::from(self.new), u64::from(at));
        (at * old / new) as u32..((at + 1) * old).div_ceil(new) as u32
    }

    /// The share of one of those. It is the area covered, or falls with distance when interpolating.
    pub fn weight(self, at: u32, source: u32) -> f64 {
        if self.grows() && self.is_smooth {
            return 1.0 - (self.centre(at) - f64::from(source)).abs();
        }
        let (old, new, at, source) = (u64::from(self.old), u64::from(self.new), u64::from(at), u64::from(source));
        (((at + 1) * old).min((source + 1) * new) - (at * old).max(source * new)) as f64 / old as f64
    }
}
