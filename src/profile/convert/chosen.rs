//! Converts a choice of pages.

use super::{Conversion, refuse_final_page};
use crate::profile::check::Profile;
use crate::profile::ep::frame_at;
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
            match self.profile {
                Profile::Ep => self.write_frames([frame_at(source, index)], index..index + 1, target, progress)?,
                _ => self.write_pages(source, &[index], target, progress)?,
            }
        }
        target.renumber_pages()?;
        self.check_result(target)
    }
}
