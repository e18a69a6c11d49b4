//! The pattern and the raw samples of a colour filter array (ISO 12234-2, 5.2.17 and 5.2.18).

use super::Filter;
use crate::tags::{self, SampleFormat};
use crate::{Directory, Error, ErrorKind, Page, Region, Result};

/// The filters of the block that repeats over a sensor, starting at the first stored pixel.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CfaPattern {
    rows: u16,
    columns: u16,
    filters: Vec<Filter>,
}

impl CfaPattern {
    /// A pattern from its filters, row after row.
    pub fn new(rows: u16, columns: u16, filters: &[Filter]) -> Result<Self> {
        if filters.is_empty() || filters.len() != usize::from(rows) * usize::from(columns) {
            let count = filters.len();
            return Err(Error::usage(format!(
                "a CFA pattern of {rows} by {columns} sites cannot have {count} filters"
            )));
        }
        Ok(Self { rows, columns, filters: filters.to_vec() })
    }

    /// The pattern in an image's tags, if they have one. DNG's CFAPlaneColor and ActiveArea are taken into account.
    pub fn from_directory(image: &Directory) -> Result<Option<Self>> {
        let Some(codes) = image.get(tags::CFA_PATTERN) else { return Ok(None) };
        let size = match image.get(tags::CFA_REPEAT_PATTERN_DIM) {
            Some(size) => size.integer(0).zip(size.integer(1)),
            None => (codes.count() == 4).then_some((2, 2)),
        };
        let (rows, columns) = size.ok_or_else(|| Error::format("CFARepeatPatternDim (33421) must be two numbers"))?;
        let planes = plane_colors(image);
        let codes = codes.integers::<u8>().ok_or_else(|| Error::format("CFAPattern (33422) must be bytes"))?;
        let filters: Vec<_> =
            codes.iter().map(|code| Filter(*planes.get(usize::from(*code)).unwrap_or(code))).collect();
        let stored = Self::new(rows, columns, &filters);
        let stored = stored.map_err(|error| error.with_kind(ErrorKind::Format).at("CFAPattern (33422)"))?;
        let (left, top) = stored.origin(image);
        Ok(Some(stored.seen_from(u32::from(columns) - left, u32::from(rows) - top)))
    }

    /// Sets CFARepeatPatternDim and CFAPattern in an image's tags, after any CFAPlaneColor and ActiveArea.
    pub fn add_to(&self, image: &mut Directory) {
        let ((left, top), planes) = (self.origin(image), plane_colors(image));
        let code = |filter: &Filter| planes.iter().position(|&color| color == filter.0).map_or(filter.0, |at| at as u8);
        let codes: Vec<u8> = self.seen_from(left, top).filters.iter().map(code).collect();
        image.set(tags::CFA_REPEAT_PATTERN_DIM, [self.rows, self.columns]).set(tags::CFA_PATTERN, codes);
    }

    /// The site at which the pattern in the tags starts.
    fn origin(&self, image: &Directory) -> (u32, u32) {
        let edge = |index| image.get(tags::ACTIVE_AREA).and_then(|area| area.integer::<u32>(index)).unwrap_or(0);
        (edge(1) % u32::from(self.columns), edge(0) % u32::from(self.rows))
    }

    fn seen_from(&self, left: u32, top: u32) -> Self {
        let row = |y| (0..self.columns.into()).map(move |x: u32| self.filter_at(left + x, top + y));
        Self { filters: (0..u32::from(self.rows)).flat_map(row).collect(), ..*self }
    }

    /// The sites down.
    pub fn rows(&self) -> u16 {
        self.rows
    }

    /// The sites across.
    pub fn columns(&self) -> u16 {
        self.columns
    }

    /// The filters, row after row.
    pub fn filters(&self) -> &[Filter] {
        &self.filters
    }

    /// The filter over the stored pixel in column `x` of row `y`.
    pub fn filter_at(&self, x: u32, y: u32) -> Filter {
        let (rows, columns) = (usize::from(self.rows), usize::from(self.columns));
        self.filters[y as usize % rows * columns + x as usize % columns]
    }
}

fn plane_colors(image: &Directory) -> &[u8] {
    image.get(tags::CFA_PLANE_COLOR).and_then(|colors| colors.as_slice()).unwrap_or_default()
}

/// An image's samples as the file has them, one number each, row after row. No level or curve is applied.
pub fn raw_samples(image: &Page) -> Result<Vec<u16>> {
    let layout = image.layout();
    let count = (layout.width as usize).saturating_mul(layout.height as usize).saturating_mul(layout.samples.into());
    let mut samples = image.container().budget.zeroed(count, "the raw samples")?;
    read_raw_samples(image, Region::whole(layout), &mut samples)?;
    Ok(samples.into_vec())
}

/// [`raw_samples`] for a rectangle, into the start of `out`.
///
/// Damaged data gives an error, but only after all that can be read has been.
pub fn read_raw_samples(image: &Page, region: Region, out: &mut [u16]) -> Result<()> {
    let layout = image.layout();
    if layout.bits > 16 || layout.mixed_bits.is_some() || layout.format != SampleFormat::UNSIGNED {
        let (bits, format) = (layout.bits, layout.format);
        return Err(Error::unsupported(format!(
            "raw samples are unsigned and of one width up to 16 bits, not \"{format}\" of {bits}"
        )));
    }
    image.reader().read_samples(region, out)
}
