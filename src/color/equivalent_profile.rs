//! Writes the ICC profile that says what a page's colorimetry tags do, for a standard that allows only the profile.

use super::Description;
use super::colorimetry::{Colorimetry, TransferCurve};
use super::icc::D50;
use super::management::xyz_to_srgb;
use super::model::{Model, Space};
use crate::{Page, Warnings};

/// A multiple of 255, so that each sample of 8 bits has a point of its own.
const CURVE_STEPS: u16 = 4 * 255;
const HEADER_BYTES: usize = 128;
const TAG_ENTRY_BYTES: usize = 12;
const NAME: &[u8] = b"TIFF colorimetry\0";

/// A tag's signature and data.
type Tag = (&'static [u8; 4], Vec<u8>);

/// The start of a tag's data: its type, and four reserved bytes.
fn typed(kind: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [kind, &[0; 4][..], body].concat()
}

fn fixed_point(xyz: [f64; 3]) -> Vec<u8> {
    xyz.into_iter().flat_map(|value| ((value * 65536.0).round() as i32).to_be_bytes()).collect()
}

fn curve(curve: &TransferCurve) -> Vec<u8> {
    let light = |step| (curve.light(f32::from(step) / f32::from(CURVE_STEPS)) * 65535.0).round() as u16;
    let points = (0..=CURVE_STEPS).flat_map(|step| light(step).to_be_bytes());
    typed(b"curv", &Vec::from_iter((u32::from(CURVE_STEPS) + 1).to_be_bytes().into_iter().chain(points)))
}

/// A display's profile in version 2.1, which every reader takes.
fn assemble(space: &[u8; 4], colors: Vec<Tag>) -> Vec<u8> {
    // A description ends with its empty forms in Unicode and in ScriptCode.
    let description = [&(NAME.len() as u32).to_be_bytes(), NAME, &[0; 78]].concat();
    let mut tags: Vec<Tag> = vec![
        (b"desc", typed(b"desc", &description)),
        (b"cprt", typed(b"text", b"No copyright\0")),
        (b"wtpt", typed(b"XYZ ", &fixed_point(D50))),
    ];
    tags.extend(colors);
    let mut profile = vec![0; HEADER_BYTES + 4 + TAG_ENTRY_BYTES * tags.len()];
    let mut table = (tags.len() as u32).to_be_bytes().to_vec();
    for (signature, data) in tags {
        table.extend([*signature, (profile.len() as u32).to_be_bytes(), (data.len() as u32).to_be_bytes()].concat());
        profile.extend(data);
        profile.resize(profile.len().next_multiple_of(4), 0);
    }
    let (size, white) = ((profile.len() as u32).to_be_bytes(), fixed_point(D50));
    let kind = [&[2, 0x10, 0, 0], b"mntr", space, b"XYZ "].map(|field| *field).concat();
    // The date is that of TIFF 6.0, so that equal pages get equal profiles.
    let date = [1992u16, 6, 3].map(u16::to_be_bytes).concat();
    for (offset, field) in
        [(0, &size[..]), (8, &kind), (24, &date), (36, b"acsp"), (68, &white), (HEADER_BYTES, &table)]
    {
        profile[offset..offset + field.len()].copy_from_slice(field);
    }
    profile
}

impl Page {
    /// The profile for the page's pixels as gray, with 0 for black, or as RGB. `None` if they need none to look right.
    pub(crate) fn equivalent_profile(&self, warnings: &mut Warnings) -> Option<Vec<u8>> {
        let description = Description::new(self.layout(), self.directory(), &self.container().budget);
        let model = Model::new(&description).ok().map(|(model, _)| model).filter(|model| !model.gives_srgb())?;
        let Colorimetry { curves, matrix } = Colorimetry::new(&description, model.space(), warnings)?;
        if model.space() == Space::Gray {
            return Some(assemble(b"GRAY", vec![(b"kTRC", curve(&curves[0]))]));
        }
        let to_xyz = xyz_to_srgb().inverse()?.after(matrix).0;
        let primary = |channel: usize| typed(b"XYZ ", &fixed_point(to_xyz.map(|row| row[channel])));
        let primaries = [b"rXYZ", b"gXYZ", b"bXYZ"].into_iter().zip((0..3).map(primary));
        let curves = [b"rTRC", b"gTRC", b"bTRC"].into_iter().zip(curves.iter().map(curve));
        Some(assemble(b"RGB ", primaries.chain(curves).collect()))
    }
}
