//! Named repairs of odd directories, kept apart from the parser. `docs/repairs.md` lists them.

mod beyond_libtiff;
mod fields;
mod jpeg;
mod jpeg_colors;
mod segments;
mod short_counts;
mod trial;
mod zero_counts;

use super::{Layout, SEGMENT_TAGS, SegmentTable};
use crate::codec::CodecOptions;
use crate::container::{Container, Directory, StoredDirectory};
use crate::tags::Family;
use crate::{Error, ErrorKind, Result, Warnings};

pub(crate) use fields::repair_types;
pub(crate) use zero_counts::ZeroCounts;

/// An image directory that has been repaired and can be decoded.
pub(crate) struct Repaired {
    /// Everything but the [`SEGMENT_TAGS`].
    pub directory: Directory,
    pub segments: SegmentTable,
    /// See [`Coding::ignore_plane_subsampling`](super::Coding::ignore_plane_subsampling).
    pub full_size_chroma: bool,
}

/// The file and the stored directory, for the repairs that look at the image's data.
struct RepairContext<'a> {
    container: &'a Container,
    stored: &'a StoredDirectory,
    warnings: &'a mut Warnings,
}

/// Turns an error about damaged data into `None`. The repair is then skipped, and decoding reports the damage later.
///
/// I/O and memory errors are passed on. They say nothing about the file, and a guess could give wrong pixels.
fn unless_damaged<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if !matches!(error.kind(), ErrorKind::Io | ErrorKind::Limit) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// Reads and repairs the directory of an image, for libtiff's calls.
pub(crate) fn load(container: &Container, stored: &StoredDirectory, warnings: &mut Warnings) -> Result<Repaired> {
    repair(container, stored, false, warnings)
}

/// The same for our own interfaces, with the repairs that would change what libtiff reports.
pub(crate) fn load_page(container: &Container, stored: &StoredDirectory, warnings: &mut Warnings) -> Result<Repaired> {
    repair(container, stored, true, warnings)
}

fn repair(
    container: &Container,
    stored: &StoredDirectory,
    is_beyond_libtiff: bool,
    warnings: &mut Warnings,
) -> Result<Repaired> {
    let mut directory = container.read_fields(stored, Family::Image, &SEGMENT_TAGS, warnings)?;
    if is_beyond_libtiff {
        beyond_libtiff::pad_color_map(&mut directory, warnings);
    }
    fields::repair(&mut directory, container, warnings)?;
    let mut context = RepairContext { container, stored, warnings };
    jpeg::repair(&mut context, &mut directory, is_beyond_libtiff)?;
    segments::infer_rows_per_strip(&mut context, &mut directory)?;
    if is_beyond_libtiff {
        beyond_libtiff::raise_rows_per_strip(&mut context, &mut directory)?;
        beyond_libtiff::remove_false_depth(&mut context, &mut directory)?;
        beyond_libtiff::widen_ycbcr_reference(&mut directory, context.warnings);
    }

    let mut layout = Layout::of(&directory, &CodecOptions::default())?;
    if layout.height == 0 {
        return Err(Error::format("ImageLength (257) is missing or 0"));
    }
    let full_size_chroma = trial::has_full_size_chroma(&context, &directory, &layout)?;
    if full_size_chroma {
        layout.subsampling = (1, 1);
    }
    let segments = segments::table(&mut context, &layout, !is_beyond_libtiff)?;
    Ok(Repaired { directory, segments, full_size_chroma })
}
