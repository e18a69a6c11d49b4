//! Finds rows that compressed strips hold beyond those that the tags admit to. Encoding anew leaves them out.

use crate::image::{Extents, Page};
use crate::limits::Buffer;
use crate::tags;
use crate::{ErrorKind, Result, Warnings};

/// The row that would follow the last one of the first strip.
fn next_row(page: &Page) -> Result<Buffer> {
    let (container, mut directory) = (page.container(), page.directory().clone());
    let rows = page.layout().segment_size().1.saturating_add(1);
    directory.set(tags::IMAGE_LENGTH, rows).set(tags::ROWS_PER_STRIP, rows);
    let mut extents = Extents::new(page.layout().planes().into(), &container.budget)?;
    extents.set(0, page.extent(0)?);
    let taller = page.as_frame(directory, extents)?;
    let shape = taller.layout().shape(0);
    let (mut row, start) = (container.budget.zeroed(shape.row_bytes, "a row")?, shape.bytes() - shape.row_bytes);
    let read =
        taller.segment_reader().read((container, taller.segments()), 0, start, &mut row, &mut Warnings::default());
    read.map(|()| row).map_err(|short| short.error)
}

/// Warns if the extra data that a decoder has found in `page` is rows that are not blank.
///
/// Only the first strip is looked at, since the last of several is often coded at full height.
pub(super) fn warn_of_rows(page: &Page, warnings: &mut Warnings) -> Result<()> {
    let layout = page.layout();
    let has_extra_data = warnings.as_slice().iter().any(|warning| warning.name().ends_with("-extra-data"));
    if !has_extra_data || layout.is_tiled() || layout.subsampling != (1, 1) || layout.scheme().invents_missing_rows {
        return Ok(());
    }
    match next_row(page) {
        Ok(row) if row.iter().any(|&byte| byte != row[0]) => {
            warnings.warn_about(
                "unknown-data",
                tags::IMAGE_LENGTH,
                "rows that the strips hold beyond the image are left out",
            );
        }
        Err(error) if error.kind() == ErrorKind::Io => return Err(error),
        _ => {}
    }
    Ok(())
}
