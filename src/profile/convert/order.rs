//! Which pages a conversion writes, and in which order.

use std::collections::HashSet;

use super::it::keeps_its_type;
use super::{Conversion, level_of, log_of};
use crate::color::mask;
use crate::profile::check::{Profile, is_companion};
use crate::tags::{NEW_SUBFILE_TYPE, SUBFILE_TYPE};
use crate::{Directory, Page, Progress, Reader, Result, Writer};

fn is_plain(profile: Profile) -> bool {
    matches!(profile, Profile::Baseline | Profile::Tiff6)
}

/// The mask that a conversion applies to `image`, which is page `index` or its main image. TIFF/IT has no masks.
pub(crate) fn applied_mask(source: &Reader, index: u32, image: &Page, profile: Profile) -> Result<Option<Page>> {
    match level_of(profile) {
        Some(level) if !keeps_its_type(image, level) => mask::find(source, index, &source.page(index)?, image),
        _ => Ok(None),
    }
}

/// The pages that a conversion of the whole file writes.
///
/// A mask that is applied is not among them. TIFF 6.0 section 7 wants an image at full resolution first, so those
/// before it go to the end.
pub(crate) fn page_order(source: &Reader, profile: Profile) -> Result<Vec<u32>> {
    let (mut order, mut first_full, mut applied) = (Vec::new(), None, HashSet::new());
    for index in 0..source.page_count()? {
        let page = source.page(index)?;
        if applied.contains(&page.stored().offset) {
            continue;
        } else if is_plain(profile) && !is_companion(page.directory()) {
            first_full.get_or_insert(order.len());
        }
        applied.extend(applied_mask(source, index, &page, profile)?.map(|mask| mask.stored().offset));
        order.push(index);
    }
    order.rotate_left(first_full.unwrap_or(0));
    Ok(order)
}

impl Conversion {
    pub(super) fn write_all_pages(&self, source: &Reader, target: &mut Writer, progress: &mut Progress) -> Result<()> {
        let order = page_order(source, self.profile)?;
        if let Some(first @ 1..) = order.first() {
            let message = format!("page {first} is the first at full resolution, so those before it move to the end");
            log_of(target).warn("profile-pages-moved", message);
        }
        self.write_pages(source, &order, target, progress)
    }

    /// Makes a page of the first of several images, if that still calls itself a reduced version of another.
    pub(super) fn promote_first(&self, directory: &mut Directory, target: &Writer) -> Result<()> {
        if is_plain(self.profile) && is_companion(directory) && target.reader().directory_offset(0)?.is_none() {
            directory.remove(NEW_SUBFILE_TYPE);
            directory.remove(SUBFILE_TYPE);
            let message = "the first image's subfile type is left out: no image of the file has full resolution";
            log_of(target).warn("profile-tag-left-out", message);
        }
        Ok(())
    }
}
