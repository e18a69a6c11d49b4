//! Finds the smallest overview from which a reduced picture can be made.

use super::PictureOptions;
use super::size::Size;
use crate::copy::{is_mask, is_overview};
use crate::geometry::swapped_if;
use crate::{ErrorKind, Page, Reader, Result, Warnings, tags};

/// No image has more overviews and masks.
const MOST_FOLLOWERS: usize = 128;
/// Writers give these tags to the full image alone.
const INHERITED: [u16; 6] = [
    tags::ORIENTATION,
    tags::TRANSFER_FUNCTION,
    tags::WHITE_POINT,
    tags::PRIMARY_CHROMATICITIES,
    tags::ICC_PROFILE,
    tags::GDAL_NODATA,
];

/// A damaged overview is no reason to do without the picture.
fn unless_damaged<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if matches!(error.kind(), ErrorKind::Format | ErrorKind::Unsupported) => Ok(None),
        outcome => outcome.map(Some),
    }
}

fn area(page: &Page) -> u64 {
    u64::from(page.layout().width) * u64::from(page.layout().height)
}

/// `full` is page `index`, or its main image. Its overviews are among its SubIFDs, or follow it on the chain.
pub(super) fn find(file: &Reader, index: u32, full: &Page, options: &PictureOptions) -> Result<Option<Page>> {
    let geometry = &options.geometry;
    if !options.use_overviews || geometry.crop.is_some() || options.max_size.is_none() && geometry.resize.is_none() {
        return Ok(None);
    }
    let whole = Size::of(full, options);
    let is_transposed = matches!(full.directory().integer(tags::ORIENTATION), Some(5..=8));
    let (width, height) =
        swapped_if(is_transposed ^ geometry.is_sideways(), whole.reshaped(whole.pixels, options)?.pixels);

    let mut images = unless_damaged(full.read_sub_pages(&mut Warnings::default()))?.unwrap_or_default();
    for next in (index..=u32::MAX).skip(1).take(MOST_FOLLOWERS) {
        let image = file.page_if_any(next)?.map(unless_damaged).transpose()?.flatten();
        let Some(image) = image.filter(|image| {
            image.directory().integer(tags::NEW_SUBFILE_TYPE).is_some_and(|kind: u32| kind & 0b101 != 0)
        }) else {
            break;
        };
        images.push(image);
    }
    images.retain(|image| {
        let layout = image.layout();
        is_overview(image, full)
            && !is_mask(image)
            && layout.scheme().can_read()
            && layout.width >= width
            && layout.height >= height
    });
    images.into_iter().min_by_key(area).map(|overview| overview.inheriting(full, &INHERITED)).transpose()
}
