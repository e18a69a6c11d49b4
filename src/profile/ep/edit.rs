//! Changing the camera data of a frame that is in a file.

use super::{Camera, conformance, placement, reader};
use crate::tags::{self, Orientation};
use crate::{Directory, Result, Warning, Warnings, Writer};

/// Changes the camera data in page `page`, which is a [`Frame::page`](super::Frame::page).
///
/// Only the tags that `change` alters are written, and only if TIFF/EP allows their new values. A file of a newer
/// version gives the warning `ep-newer-version`; [`Frame::warnings`](super::Frame::warnings) tells of it beforehand.
pub fn edit(file: &mut Writer, page: u32, change: impl FnOnce(&mut Camera)) -> Result<Vec<Warning>> {
    let (source, mut warnings) = (file.reader(), Warnings::default());
    let (root, order) = (source.page(page)?, source.byte_order());
    let (mut camera, _) = Camera::from_directory(&reader::with_children(&root, &mut warnings)?, order);
    reader::warn_if_newer(camera.version.max(reader::version_of(&source)?), &mut warnings);
    root.log(&mut warnings);

    let before = camera.to_directory(order)?;
    change(&mut camera);
    let mut after = camera.to_directory(order)?;
    let mut changed = [placement::tags_of(&before), placement::tags_of(&after)].concat();
    changed.retain(|&tag| before.get(tag) != after.get(tag) || before.children(tag) != after.children(tag));
    if changed.is_empty() {
        return Ok(warnings.take());
    }
    if changed.contains(&tags::GPS_IFD) {
        conformance::complete_gps(&mut after)?;
    }
    let apply = |directory: &mut Directory| changed.iter().for_each(|&tag| placement::transfer(tag, &after, directory));
    conformance::check_change(order, apply)?;

    let images = if changed.contains(&tags::ORIENTATION) { root.sub_pages()? } else { Vec::new() };
    file.update_page(page, apply)?;
    // The main image may repeat the Orientation tag, and must then get the new value too.
    let orientation = camera.orientation.unwrap_or(Orientation::UNKNOWN).0.into();
    for image in images.iter().filter(|image| image.stored().entry(tags::ORIENTATION).is_some()) {
        source.container().patch(&mut image.stored().clone(), tags::ORIENTATION, &orientation)?;
    }
    Ok(warnings.take())
}
