//! Repairs of tags that the JPEG data contradicts, and of those that writers of old-style JPEG leave out.

use super::{RepairContext, jpeg_colors, unless_damaged};
use crate::Result;
use crate::codec::Scheme;
use crate::codec::jpeg::markers::{DHT, DQT, EOI, Markers, SOI, SOS};
use crate::codec::jpeg::{Frame, Process, peek_frame};
use crate::codec::old_jpeg::Header;
use crate::container::{Directory, Value};
use crate::image::old_jpeg::{FileBytes, OldJpegTags, read_markers, read_start};
use crate::tags::{self, Compression, Photometric, Planar};

/// Applies these repairs. It must run before the layout is read.
pub(super) fn repair(context: &mut RepairContext, directory: &mut Directory, is_beyond_libtiff: bool) -> Result<()> {
    let has = |tag| context.stored.entry(tag).is_some();
    if has(tags::JPEG_INTERCHANGE_FORMAT) && !has(tags::STRIP_OFFSETS) && !has(tags::TILE_OFFSETS) {
        supply(context, directory, tags::COMPRESSION, Compression::OLD_JPEG.into());
    }
    match Scheme::of_directory(directory) {
        scheme if !scheme.has_jpeg_frames => Ok(()),
        scheme if scheme.is_scattered => repair_old_style(context, directory),
        _ => repair_new_style(context, directory, is_beyond_libtiff),
    }
}

/// The markers of a segment up to its first scan.
fn segment_header(context: &RepairContext, index: u32) -> Result<Option<FileBytes>> {
    let offset @ 1.. = context.extent(index)?.offset else { return Ok(None) };
    let is_enough =
        |bytes: &[u8]| !bytes.starts_with(&[0xff, SOI]) || Markers::new(bytes).any(|marker| marker.code == SOS);
    unless_damaged(read_start(context.container, offset, is_enough))
}

fn repair_new_style(context: &mut RepairContext, directory: &mut Directory, is_beyond_libtiff: bool) -> Result<()> {
    let Some(first) = segment_header(context, 0)? else { return Ok(()) };
    let Some(frame) = peek_frame(&first) else { return Ok(()) };
    if frame.components.len() > 1 && samples(directory) == Some(frame.components.len()) {
        make_chunky(context, directory);
    }
    repair_samples(context, directory, &frame);
    if is_beyond_libtiff && samples(directory) == Some(3) && !is_planar(directory) {
        jpeg_colors::repair(directory, &first, &frame, subsampling_of(&frame), context.warnings);
    }
    // A sampling that YCbCrSubSampling cannot express is left to the codec.
    if let Some(subsampling) = subsampling_of(&frame).filter(|_| !is_planar(directory)) {
        repair_subsampling(context, directory, subsampling);
    }
    if !directory.contains(tags::JPEG_TABLES) {
        share_first_tables(context, directory, &first)?;
    }
    Ok(())
}

fn repair_old_style(context: &mut RepairContext, directory: &mut Directory) -> Result<()> {
    let (tags, mut header) = (OldJpegTags::of(directory), Header::default());
    for offset in [tags.interchange.map_or(0, |interchange| interchange.offset), context.extent(0)?.offset] {
        if header.scan_components().is_none()
            && unless_damaged(read_markers(context.container, offset, &mut header))?.is_none()
        {
            break;
        }
    }
    let has_one_segment = context.extent(1)?.offset == 0;
    if samples(directory) != Some(1) && (has_one_segment || header.scan_components().is_some_and(|count| count > 1)) {
        make_chunky(context, directory);
    }
    if let Some(frame) = &header.frame {
        // An image may be nothing but an interchange stream.
        supply(context, directory, tags::IMAGE_WIDTH, frame.width);
        supply(context, directory, tags::IMAGE_LENGTH, frame.height);
        repair_samples(context, directory, frame);
    }
    let stated = photometric(directory);
    let usual_samples = match stated {
        None | Some(Photometric::RGB | Photometric::YCBCR) => 3,
        Some(Photometric::SEPARATED) => 4,
        _ => 1,
    };
    supply(context, directory, tags::BITS_PER_SAMPLE, 8);
    supply(context, directory, tags::SAMPLES_PER_PIXEL, usual_samples);
    let is_lossless = header.frame.as_ref().map_or(tags.fields.is_lossless, |frame| frame.process == Process::Lossless);
    if samples(directory) == Some(3) && matches!(stated, None | Some(Photometric::RGB)) && !is_lossless {
        context.warnings.warn("old-jpeg-ycbcr", "old-style JPEG in three colours is read as YCbCr, whatever its tag");
        directory.set(tags::PHOTOMETRIC_INTERPRETATION, Photometric::YCBCR);
    }
    if let Some(frame) = header.frame.filter(|frame| frame.components.len() == 3) {
        // A sampling that YCbCrSubSampling cannot express is enlarged to full size.
        repair_subsampling(context, directory, subsampling_of(&frame).unwrap_or((1, 1)));
    }
    Ok(())
}

fn samples(directory: &Directory) -> Option<usize> {
    directory.integer(tags::SAMPLES_PER_PIXEL)
}

fn photometric(directory: &Directory) -> Option<Photometric> {
    directory.integer(tags::PHOTOMETRIC_INTERPRETATION).map(Photometric)
}

fn is_planar(directory: &Directory) -> bool {
    directory.integer(tags::PLANAR_CONFIGURATION) == Some(Planar::SEPARATE.0)
}

fn make_chunky(context: &mut RepairContext, directory: &mut Directory) {
    if is_planar(directory) {
        context.warnings.warn("jpeg-not-planar", "PlanarConfiguration says separate, but the JPEG data is interleaved");
        directory.set(tags::PLANAR_CONFIGURATION, Planar::CHUNKY);
    }
}

/// Sets a tag that is missing.
fn supply(context: &mut RepairContext, directory: &mut Directory, tag: u16, value: u16) {
    if !directory.contains(tag) {
        let label = tags::label(tags::Family::Image, tag);
        context.warnings.warn_about(
            "jpeg-missing-tag",
            tag,
            format_args!("{label} is missing; the JPEG data has {value}"),
        );
        directory.set(tag, value);
    }
}

fn repair_samples(context: &mut RepairContext, directory: &mut Directory, frame: &Frame) {
    supply(context, directory, tags::BITS_PER_SAMPLE, frame.precision.into());
    let count = frame.components.len();
    // A lossless frame may group the samples of a row in any way.
    let is_reshaped = frame.process == Process::Lossless
        && !matches!(photometric(directory), Some(Photometric::RGB | Photometric::YCBCR));
    if is_planar(directory) || is_reshaped || samples(directory).unwrap_or(1) == count {
        return;
    }
    let Some(stated) = samples(directory) else {
        return supply(context, directory, tags::SAMPLES_PER_PIXEL, count as u16);
    };
    // Scanners that choose between gray and colour for each page forget to change the tags.
    let photometric = match (stated, count, frame.process) {
        (.., Process::Lossless) => return,
        (3, 1, _) => Photometric::MIN_IS_BLACK,
        (1, 3, _) => Photometric::YCBCR,
        _ => return,
    };
    let message =
        format_args!("SamplesPerPixel is {stated}, but the JPEG data has {count}; it is read as \"{photometric}\"");
    context.warnings.warn("jpeg-other-samples", message);
    directory.set(tags::SAMPLES_PER_PIXEL, count as u16).set(tags::PHOTOMETRIC_INTERPRETATION, photometric.0);
    directory.set(tags::BITS_PER_SAMPLE, vec![u16::from(frame.precision); count]);
}

/// The value of YCbCrSubSampling that describes a frame, if one does.
fn subsampling_of(frame: &Frame) -> Option<(u16, u16)> {
    let [luma, blue, red] = frame.components[..] else { return None };
    let is_usual = matches!([luma.sampling, blue.sampling, red.sampling], [(1 | 2 | 4, 1 | 2 | 4), (1, 1), (1, 1)]);
    is_usual.then_some((luma.sampling.0.into(), luma.sampling.1.into()))
}

fn repair_subsampling(context: &mut RepairContext, directory: &mut Directory, (across, down): (u16, u16)) {
    let stated = directory.get(tags::YCBCR_SUBSAMPLING).and_then(|pair| pair.integer(0).zip(pair.integer(1)));
    let stated: (u16, u16) = stated.unwrap_or((2, 2));
    if photometric(directory) == Some(Photometric::YCBCR) && stated != (across, down) {
        let message = format_args!(
            "YCbCrSubSampling is {} by {}, but {across} by {down} suits the JPEG data",
            stated.0, stated.1
        );
        context.warnings.warn("jpeg-other-subsampling", message);
        directory.set(tags::YCBCR_SUBSAMPLING, [across, down]);
    }
}

/// Moves the first segment's tables to JPEGTables. A writer that reuses one libjpeg encoder puts them only there.
fn share_first_tables(context: &mut RepairContext, directory: &mut Directory, first: &[u8]) -> Result<()> {
    let tables = |header: &[u8]| -> Vec<u8> {
        let markers = Markers::new(header).take_while(|marker| marker.code != SOS && !marker.is_cut);
        let tables = markers.filter(|marker| [DQT, DHT].contains(&marker.code));
        tables.flat_map(|marker| &header[marker.start..marker.end]).copied().collect()
    };
    let (shared, second) = (tables(first), segment_header(context, 1)?);
    if !shared.is_empty() && second.is_some_and(|second| peek_frame(&second).is_some() && tables(&second).is_empty()) {
        context.warnings.warn("jpeg-tables-in-first-segment", "only the first segment has JPEG tables; all use them");
        directory.set(tags::JPEG_TABLES, Value::undefined(&[&[0xff, SOI], &shared[..], &[0xff, EOI]].concat()));
    }
    Ok(())
}
