//! The darkest neutral of a profile's device, for black point compensation.

use super::{D50, DeviceSpace, Fault, Profile};
use crate::color::Intent;
use crate::color::cie::{self, Matrix};

/// The luminance of black in the perceptual tables of version 4.
const PERCEPTUAL_BLACK: f64 = 0.003_473_1;
/// A black point with a higher L* is a fault of the profile.
const LIGHTEST_BLACK: f64 = 50.0;
/// A gray that comes back from the device within this much L* is printed truly.
const TRUE_GRAY: f64 = 4.0;

fn luminance(lightness: f64) -> f64 {
    cie::lab_to_relative_xyz([lightness as f32, 0.0, 0.0])[1].into()
}

fn lightness(luminance: f32) -> f64 {
    cie::relative_xyz_to_lab([luminance; 3])[0].into()
}

fn gray(luminance: f64) -> [f32; 3] {
    D50.map(|white| (white * luminance) as f32)
}

impl Profile<'_> {
    /// The luminance of black where the profile's colours are read, or with `is_target` where they are made.
    pub(in crate::color) fn black(&self, intent: Intent, is_target: bool) -> Result<f64, Fault> {
        let is_colorimetric = intent == Intent::RelativeColorimetric;
        let found = match self.version >= 4 && !is_colorimetric {
            true if self.has_curves() => self.darkest(Intent::RelativeColorimetric)?,
            true => return Ok(PERCEPTUAL_BLACK),
            false if is_target && self.has_table("B2A", intent) => self.foot_of_grays(intent)?,
            false => self.darkest(intent)?,
        };
        Ok(luminance(found.clamp(0.0, LIGHTEST_BLACK)))
    }

    fn has_table(&self, direction: &str, intent: Intent) -> bool {
        intent == Intent::Perceptual
            || self.table_name(direction, intent) != self.table_name(direction, Intent::Perceptual)
    }

    /// The L* of the darkest colour. It is 0 for an intent that the profile says nothing about.
    fn darkest(&self, intent: Intent) -> Result<f64, Fault> {
        let is_press = self.space == DeviceSpace::Cmyk && &self.class == b"prtr";
        let color = match self.space {
            // A press cannot print a solid of all four inks, so its black is what the profile itself makes of black.
            _ if is_press && intent == Intent::RelativeColorimetric => match self.encoding(Intent::Perceptual) {
                Ok(printed) => printed.of(&gray(if self.version >= 4 { PERCEPTUAL_BLACK } else { 0.0 })).to_vec(),
                Err(_) => return Ok(0.0),
            },
            _ if !self.has_curves() && !self.has_table("A2B", intent) => return Ok(0.0),
            DeviceSpace::Gray | DeviceSpace::Rgb => vec![0.0; self.space.channels()],
            DeviceSpace::Cmyk => vec![1.0; 4],
            // Nothing says which mix of other inks is the darkest.
            DeviceSpace::Inks(_) => return Ok(0.0),
        };
        Ok(lightness(self.decoding(intent)?.of(&color)[1]))
    }

    /// The L* below which the device's grays get no darker.
    ///
    /// A table bends gently into its black, so that is found by following the shadows above the bend downwards.
    fn foot_of_grays(&self, intent: Intent) -> Result<f64, Fault> {
        let round_trip = self.encoding(intent)?.then(self.decoding(Intent::RelativeColorimetric)?);
        let asked: Vec<f64> = (0..=255).map(|step| f64::from(step) * 100.0 / 255.0).collect();
        let colors: Vec<_> = asked.iter().map(|&asked| gray(luminance(asked))).collect();
        let mut printed: Vec<f64> = round_trip.of_each(&colors).map(|color| lightness(color[1])).collect();
        (1..printed.len()).rev().for_each(|step| printed[step - 1] = printed[step - 1].min(printed[step]));
        let (darkest, span) = (printed[0], printed[255] - printed[0]);
        let tones = asked.iter().zip(&printed);
        let is_true =
            |(&asked, printed): (&f64, &f64)| asked <= darkest + 0.2 * span || (asked - printed).abs() < TRUE_GRAY;
        let shadows = match intent {
            Intent::RelativeColorimetric if tones.clone().all(is_true) => return self.darkest(intent),
            Intent::RelativeColorimetric => 0.1..0.5,
            _ => 0.03..0.25,
        };
        let shares = tones.map(|(&asked, printed)| (asked, (printed - darkest) / span));
        Ok(rising_root(shares.filter(|(_, share)| shadows.contains(share)).collect()).unwrap_or(0.0))
    }
}

/// Where the parabola that fits `points` best rises through 0.
fn rising_root(points: Vec<(f64, f64)>) -> Option<f64> {
    let moment = |power: usize| points.iter().map(|(x, _)| x.powi(power as i32)).sum();
    let weighted = [0, 1, 2].map(|power| points.iter().map(|(x, y)| x.powi(power) * y).sum());
    let normal = Matrix(std::array::from_fn(|row| std::array::from_fn(|column| moment(row + column))));
    let [c, b, a] = normal.inverse().filter(|_| points.len() > 3)?.apply(weighted);
    Some(-2.0 * c / (b + (b * b - 4.0 * a * c).sqrt())).filter(|root| root.is_finite())
}
