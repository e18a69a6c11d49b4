//! Converts a choice of pages.

use super::{Conversion, applied_mask, log_of, refuse_final_page};
use crate::color::mask;
use crate::profile::check::Profile;
use crate::profile::ep::frame_at;
use crate::tags::SUB_IFDS;
use crate::{PageList, Progress, Reader, Result, Writer};

impl Conversion {
    /// Like [`convert_file`](Self::convert_file), for some pages without their masks and overviews.
    pub fn convert_pages(
        &self,
        source: &Reader,
        pages: &PageList,
        target: &mut Writer,
        progress: &mut Progress,
    ) -> Result<()> {
        self.run(source, Some(pages), target, progress)
    }

    /// Warns of a mask that follows the page on the chain, unless it is applied to the pixels.
    fn report_lost_mask(&self, source: &Reader, index: u32, target: &Writer) -> Result<()> {
        let page = source.page(index)?;
        if !page.directory().contains(SUB_IFDS)
            && applied_mask(source, index, &page, self.profile)?.is_none()
            && mask::find(source, index, &page, &page)?.is_some()
        {
            log_of(target).warn("not-copied", format_args!("the transparency mask of page {index} is left out"));
        }
        Ok(())
    }

    pub(super) fn convert_chosen(
        &self,
        source: &Reader,
        pages: &PageList,
        target: &mut Writer,
        progress: &mut Progress,
    ) -> Result<()> {
        refuse_final_page(source)?;
        let indices = pages.pages(source)?;
        for (done, &index) in indices.iter().enumerate() {
            let progress = &mut |part| progress((done as f64 + part) / indices.len() as f64);
            self.report_lost_mask(source, index, target)?;
            match self.profile {
                Profile::Ep => self.write_frames([frame_at(source, index)], index..index + 1, target, progress)?,
                _ => self.write_pages(source, &[index], target, progress)?,
            }
        }
        target.renumber_pages()?;
        self.check_result(target)
    }
}
