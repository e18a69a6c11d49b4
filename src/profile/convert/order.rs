//! TIFF 6.0 section 7 wants a file of several images to start with one at full resolution.

use super::{Conversion, log_of};
use crate::profile::check::{Profile, is_companion};
use crate::tags::{NEW_SUBFILE_TYPE, SUBFILE_TYPE};
use crate::{Directory, Progress, Reader, Result, Writer};

fn is_plain(profile: Profile) -> bool {
    matches!(profile, Profile::Baseline | Profile::Tiff6)
}

/// The page of `source` that a conversion of the whole file starts with. The pages before it go to the end.
pub(crate) fn leading_page(source: &Reader, profile: Profile) -> u32 {
    let is_full =
        |(_, page): &(u32, Result<crate::Page>)| !page.as_ref().is_ok_and(|page| is_companion(page.directory()));
    (0..).zip(source.pages()).take_while(|_| is_plain(profile)).find(is_full).map_or(0, |(index, _)| index)
}

impl Conversion {
    /// Writes the first `count` pages of `source`, starting with its [`leading_page`].
    pub(super) fn write_all_pages(
        &self,
        source: &Reader,
        count: u32,
        target: &mut Writer,
        progress: &mut Progress,
    ) -> Result<()> {
        let first = leading_page(source, self.profile);
        if first > 0 {
            let message = format!("page {first} is the first at full resolution, so those before it move to the end");
            log_of(target).warn("profile-pages-moved", message);
        }
        let share = f64::from(count - first) / f64::from(count);
        self.write_pages(source, first..count, target, &mut |done| progress(done * share))?;
        self.write_pages(source, 0..first, target, &mut |done| progress(share + done * (1.0 - share)))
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
