//! A profile's header and tags, and the steps between its device and XYZ.

use super::curve::Curve;
use super::tables::Table;
use super::{D50, Fault, Step, Transform};
use crate::color::Intent;
use crate::color::cie::Matrix;
use crate::limits::Budget;

/// A table's 1 stands for this much X, Y or Z.
const LARGEST_XYZ: f64 = 65535.0 / 32768.0;

/// A part of a profile. Every number is read with a check, high byte first.
#[derive(Clone, Copy)]
pub(super) struct Bytes<'a>(&'a [u8]);

impl<'a> Bytes<'a> {
    pub fn after(self, at: usize) -> Self {
        Self(self.0.get(at..).unwrap_or_default())
    }

    fn part(self, at: usize, len: usize) -> Result<&'a [u8], Fault> {
        self.after(at).0.get(..len).ok_or_else(|| "it is cut short".into())
    }

    pub fn array<const LEN: usize>(self, at: usize) -> Result<[u8; LEN], Fault> {
        self.part(at, LEN).map(|part| std::array::from_fn(|index| part[index]))
    }

    pub fn long(self, at: usize) -> Result<usize, Fault> {
        Ok(u32::from_be_bytes(self.array(at)?) as usize)
    }

    /// A number with 16 bits after the point.
    pub fn fixed(self, at: usize) -> Result<f64, Fault> {
        Ok(f64::from(i32::from_be_bytes(self.array(at)?)) / 65536.0)
    }

    pub fn triple(self, at: usize) -> Result<[f64; 3], Fault> {
        Ok([self.fixed(at)?, self.fixed(at + 4)?, self.fixed(at + 8)?])
    }

    /// `count` numbers of 1 or 2 bytes, as fractions of the largest.
    pub fn fractions(self, at: usize, count: usize, size: usize) -> Result<impl Iterator<Item = f32>, Fault> {
        let numbers = self.part(at, count.saturating_mul(size))?.chunks_exact(size);
        Ok(numbers.map(move |bytes| f32::from(u16::from_be_bytes([bytes[0], bytes[size - 1]])) / 65535.0))
    }
}

/// The colours that a profile is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DeviceSpace {
    Gray,
    Rgb,
    Cmyk,
    /// So many inks of any kind.
    Inks(usize),
}

impl DeviceSpace {
    pub fn channels(self) -> usize {
        match self {
            Self::Gray => 1,
            Self::Rgb => 3,
            Self::Cmyk => 4,
            Self::Inks(count) => count,
        }
    }
}

impl std::fmt::Display for DeviceSpace {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Gray => f.write_str("gray"),
            Self::Rgb => f.write_str("RGB"),
            Self::Cmyk => f.write_str("CMYK"),
            Self::Inks(count) => write!(f, "{count} inks"),
        }
    }
}

pub(crate) struct Profile<'a> {
    bytes: Bytes<'a>,
    /// Each tag's signature, offset and size.
    tags: &'a [[u8; 12]],
    pub space: DeviceSpace,
    pub(super) version: u8,
    pub(super) class: [u8; 4],
    connects_in_lab: bool,
    budget: &'a Budget,
}

impl<'a> Profile<'a> {
    /// Reads the header and the list of tags. The size in the header is not trusted, since writers pad and cut profiles.
    pub fn new(bytes: &'a [u8], budget: &'a Budget) -> Result<Self, Fault> {
        let bytes = Bytes(bytes);
        if bytes.array(36) != Ok(*b"acsp") {
            return Err("it is not an ICC profile".into());
        }
        let ([version], class) = (bytes.array(8)?, bytes.array(12)?);
        let name = |code: [u8; 4]| code.trim_ascii().escape_ascii().to_string();
        if matches!(&class, b"link" | b"abst" | b"nmcl") {
            return Err(format!("a profile of the class \"{}\" describes no device", name(class)));
        }
        let space = match &bytes.array(16)? {
            b"GRAY" => DeviceSpace::Gray,
            b"RGB " => DeviceSpace::Rgb,
            b"CMYK" => DeviceSpace::Cmyk,
            b"CMY " => DeviceSpace::Inks(3),
            [digit @ b'1'..=b'9', b'C', b'L', b'R'] => DeviceSpace::Inks(usize::from(digit - b'0')),
            [digit @ b'A'..=b'F', b'C', b'L', b'R'] => DeviceSpace::Inks(usize::from(digit - b'A') + 10),
            other => return Err(format!("it is for \"{}\" colours", name(*other))),
        };
        let connects_in_lab = match &bytes.array(20)? {
            b"Lab " => true,
            b"XYZ " => false,
            other => return Err(format!("its connection space is \"{}\"", name(*other))),
        };
        let tags = bytes.part(132, bytes.long(128)?.saturating_mul(12))?.as_chunks().0;
        Ok(Self { bytes, tags, space, version, class, connects_in_lab, budget })
    }

    /// A tag's bytes, and whatever follows them. Some writers state sizes that are too small.
    fn tag(&self, name: &str) -> Option<Bytes<'a>> {
        let entry = self.tags.iter().find(|entry| entry.starts_with(name.as_bytes()))?;
        Some(self.bytes.after(Bytes(entry).long(4).ok()?))
    }

    fn read<T>(&self, name: &str, read: impl FnOnce(Bytes<'a>) -> Result<T, Fault>) -> Result<T, Fault> {
        let tag = self.tag(name).ok_or_else(|| format!("it lacks the tag {name}"))?;
        read(tag).map_err(|cause| format!("its tag {name}: {cause}"))
    }

    /// The name of the table for `intent` whose name starts with `direction`, or else that of the perceptual one.
    pub(super) fn table_name(&self, direction: &str, intent: Intent) -> Option<String> {
        let number = match intent {
            Intent::Perceptual => 0,
            Intent::RelativeColorimetric | Intent::AbsoluteColorimetric => 1,
            Intent::Saturation => 2,
        };
        [number, 0].into_iter().map(|number| format!("{direction}{number}")).find(|name| self.tag(name).is_some())
    }

    /// Whether it has curves for gray, or curves and a matrix for RGB.
    pub(super) fn has_curves(&self) -> bool {
        match self.space {
            DeviceSpace::Gray => self.tag("kTRC").is_some(),
            DeviceSpace::Rgb => self.tag("rTRC").is_some() && self.tag("rXYZ").is_some(),
            _ => false,
        }
    }

    /// From a table's numbers to L*a*b* or XYZ: the factors, and the offsets that follow.
    fn coding(&self, table: &Table) -> ([f64; 3], [f64; 3]) {
        let top = if table.has_legacy_lab() { 65535.0 / 65280.0 } else { 1.0 };
        match self.connects_in_lab {
            true => ([100.0 * top, 255.0 * top, 255.0 * top], [0.0, -128.0, -128.0]),
            false => ([LARGEST_XYZ; 3], [0.0; 3]),
        }
    }

    /// From the device to XYZ. A table comes before curves and a matrix; a `cicp` tag, which is for video, never counts.
    pub(in crate::color) fn decoding(&self, intent: Intent) -> Result<Transform, Fault> {
        let from_lab = [Step::FromLab, Step::scale(D50)];
        let curve = |channel, name| self.read(name, |tag| Ok(Step::Curve(channel, Curve::read(tag)?.0)));
        let (steps, is_lab) = match (self.table_name("A2B", intent), self.space) {
            (None, DeviceSpace::Gray) => {
                let white = if self.connects_in_lab { [100.0, 0.0, 0.0] } else { D50 };
                (vec![curve(0, "kTRC")?, Step::Spread, Step::scale(white)], self.connects_in_lab)
            }
            (None, DeviceSpace::Rgb) => {
                let [red, green, blue] = ["rXYZ", "gXYZ", "bXYZ"].map(|name| self.read(name, |tag| tag.triple(8)));
                let columns = [red?, green?, blue?];
                let matrix = Matrix(std::array::from_fn(|row| columns.map(|column| column[row])));
                (vec![curve(0, "rTRC")?, curve(1, "gTRC")?, curve(2, "bTRC")?, Step::Affine(matrix, [0.0; 3])], false)
            }
            (name, space) => self.read(name.as_deref().unwrap_or("A2B0"), |tag| {
                let table = Table { tag, inputs: space.channels(), outputs: 3, takes_lab: false, budget: self.budget };
                let ((factors, offsets), mut steps) = (self.coding(&table), table.steps()?);
                steps.push(Step::Affine(Matrix::diagonal(factors), offsets));
                Ok((steps, self.connects_in_lab))
            })?,
        };
        Ok(Transform::default().then(steps).then(from_lab.into_iter().filter(|_| is_lab)))
    }

    /// From XYZ to a CMYK device.
    pub(in crate::color) fn encoding(&self, intent: Intent) -> Result<Transform, Fault> {
        let name = self.table_name("B2A", intent).ok_or("it has no table from colours to inks (B2A0)")?;
        self.read(&name, |tag| {
            let table = Table { tag, inputs: 3, outputs: 4, takes_lab: self.connects_in_lab, budget: self.budget };
            let (factors, offsets) = self.coding(&table);
            let to_lab = [Step::scale(D50.map(f64::recip)), Step::ToLab].into_iter().filter(|_| self.connects_in_lab);
            let code = [
                Step::Affine(Matrix::diagonal([1.0; 3]), offsets.map(|offset| -offset)),
                Step::scale(factors.map(f64::recip)),
            ];
            Ok(Transform::default().then(to_lab).then(code).then(table.steps()?))
        })
    }

    /// The XYZ of the medium's white. An eye is adapted to a display, so for one it is D50.
    pub(in crate::color) fn white(&self) -> [f64; 3] {
        let stated = self.read("wtpt", |tag| tag.triple(8)).ok().filter(|white| white.iter().all(|&part| part > 0.0));
        stated.filter(|_| self.version >= 4 || &self.class != b"mntr").unwrap_or(D50)
    }
}
