//! Finds and applies the transparency mask of an image (TIFF 6.0 section 8, NewSubfileType and PhotometricInterpretation).
//!
//! The standard does not say where a mask lies. GDAL chains it behind its image, among that image's reduced sizes and
//! their masks. DNG puts it among the SubIFDs of the first directory.

use super::Rendering;
use crate::container::{Container, StoredDirectory};
use crate::limits::{Budget, Buffer};
use crate::tags::{self, Orientation, Photometric};
use crate::{Channels, Depth, ErrorKind, Page, PixelFormat, PixelReader, Reader, Region, Result, Warnings};

const REDUCED: u32 = 1;
const PAGE: u32 = 2;
const MASK: u32 = 4;
/// No image has more reduced sizes and masks. Without a bound, showing every page of a file could take quadratic time.
const MOST_FOLLOWERS: usize = 128;

/// What a directory's entries say about its part in the file. The other images are not loaded, so their faults do no harm.
struct Role {
    is_mask: bool,
    is_reduced: bool,
    size: (u32, u32),
}

impl Role {
    fn of(file: &Container, stored: &StoredDirectory) -> Result<Self> {
        let number = |tag| match stored.entry(tag).filter(|entry| entry.count == 1).map(|entry| file.read_value(entry))
        {
            Some(Err(error)) if error.kind() != ErrorKind::Format => Err(error),
            value => Ok(value.and_then(|value| value.ok()?.integer::<u32>(0))),
        };
        let (kind, photometric) = (number(tags::NEW_SUBFILE_TYPE)?, number(tags::PHOTOMETRIC_INTERPRETATION)?);
        let kind = kind.unwrap_or(0);
        // Writers set the bit or the interpretation, and not always both. DNG's higher bits mean other kinds of mask.
        let is_mask = photometric == Some(Photometric::MASK.0.into())
            || kind & !(REDUCED | PAGE) == MASK && photometric.is_none_or(|code| code <= 1);
        Ok(Self {
            is_mask: is_mask && number(tags::SAMPLES_PER_PIXEL)?.unwrap_or(1) == 1,
            is_reduced: kind & REDUCED != 0,
            size: (number(tags::IMAGE_WIDTH)?.unwrap_or(0), number(tags::IMAGE_LENGTH)?.unwrap_or(0)),
        })
    }
}

/// The mask of `image`, which is page `index`, `parent`, or one of that page's SubIFDs.
pub(crate) fn find(file: &Reader, index: u32, parent: &Page, image: &Page) -> Result<Option<Page>> {
    let container = file.container();
    let own = Role::of(container, image.stored())?;
    if own.is_mask {
        return Ok(None);
    }
    let mut candidates = children(image)?;
    if parent.stored().offset != image.stored().offset {
        candidates.extend(children(parent)?);
    }
    let mut masks = Vec::new();
    for stored in candidates {
        masks.extend(Some(Role::of(container, &stored)?).filter(|role| role.is_mask).map(|role| (role, stored)));
    }
    for next in (index..=u32::MAX).skip(1).take(MOST_FOLLOWERS) {
        let Some(offset) = file.find_page(next)? else { break };
        let stored = container.read_stored(offset)?;
        match Role::of(container, &stored)? {
            role if role.is_mask => masks.push((role, stored)),
            role if role.is_reduced => {}
            _ => break,
        }
        if masks.last().is_some_and(|(role, _)| role.size == own.size) {
            break;
        }
    }
    // A mask may be finer than its image. Among reduced images, only the size tells which mask is whose.
    let fitting = masks.iter().find(|(role, _)| role.size == own.size);
    let Some((_, stored)) = fitting.or(masks.iter().find(|(role, _)| !role.is_reduced && !own.is_reduced)) else {
        return Ok(None);
    };
    let mask = Page::load(container, file.workers(), stored.clone()).inspect(Page::log_repairs);
    mask.map(Some).map_err(|error| error.at("the mask"))
}

fn children(page: &Page) -> Result<Vec<StoredDirectory>> {
    let Some(pointers) = page.directory().get(tags::SUB_IFDS) else { return Ok(Vec::new()) };
    page.container().read_children(page.stored().offset, tags::SUB_IFDS, pointers, &mut Warnings::default())
}

/// The mask's upright pixels as opacities. One without an orientation of its own is turned with its image.
pub(crate) fn opacities(mask: &Page, image: &Page) -> Result<PixelReader> {
    let orientation = image.directory().integer(tags::ORIENTATION).map(Orientation);
    let depth = if mask.layout().bits > 8 { Depth::U16 } else { Depth::U8 };
    let format = PixelFormat::new(Channels::Native, depth).upright();
    let reader = PixelReader::new(mask, format, &Rendering { orientation, ..Rendering::default() });
    reader.map_err(|error| error.at("the mask"))
}

/// Leaves the paper blank where a mask hides an image. Each pixel takes the mask's value at its centre.
pub(crate) struct Stencil {
    opacities: PixelReader,
    buffer: Buffer,
    budget: Budget,
}

/// The sample at the start of `bytes`, which has one byte or two.
fn sample(bytes: &[u8]) -> u32 {
    bytes.first_chunk().map_or(bytes[0].into(), |&pair| u16::from_ne_bytes(pair).into())
}

impl Stencil {
    pub fn new(mask: &Page, image: &Page) -> Result<Self> {
        Ok(Self {
            opacities: opacities(mask, image)?,
            buffer: Buffer::default(),
            budget: mask.container().budget.clone(),
        })
    }

    /// Changes `rows`, the whole rows that `image` gave for `band`. They are integers, and premultiplied if they have alpha.
    pub fn apply(&mut self, image: &PixelReader, band: Region, rows: &mut [u8]) -> Result<()> {
        let (mask, format) = (self.opacities.whole(), image.format());
        let centre =
            |at: u32, size: u32, own: u32| ((2 * u128::from(at) + 1) * u128::from(own) / (2 * u128::from(size))) as u32;
        let row_of = |y| centre(y, image.height(), mask.height);
        let needed =
            Region { y: row_of(band.y), height: row_of(band.y + band.height - 1) - row_of(band.y) + 1, ..mask };
        let (stride, size) = (self.opacities.row_bytes(mask.width), self.opacities.format().depth.bytes());
        let opacities =
            self.budget.scratch(&mut self.buffer, stride.saturating_mul(needed.height as usize), "a mask's rows")?;
        self.opacities.read(needed, opacities, stride).map_err(|error| error.at("the mask"))?;

        let (bytes, opaque) = (format.depth.bytes(), sample(&[0xff; 2][..size]));
        let paper =
            if matches!(format.channels, Channels::Gray | Channels::Rgb) { sample(&[0xff; 2][..bytes]) } else { 0 };
        for (y, row) in (band.y..).zip(rows.chunks_mut(image.row_bytes(band.width))) {
            let opacities = &opacities[(row_of(y) - needed.y) as usize * stride..];
            for (x, pixel) in (0..).zip(row.chunks_mut(image.row_bytes(1))) {
                let opacity = sample(&opacities[centre(x, image.width(), mask.width) as usize * size..][..size]);
                for place in pixel.chunks_mut(bytes).filter(|_| opacity < opaque) {
                    match ((sample(place) * opacity + paper * (opaque - opacity) + opaque / 2) / opaque, place) {
                        (mixed, [byte]) => *byte = mixed as u8,
                        (mixed, pair) => pair.copy_from_slice(&(mixed as u16).to_ne_bytes()),
                    }
                }
            }
        }
        Ok(())
    }
}
