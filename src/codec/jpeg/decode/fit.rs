//! Fits a frame to the segment that the directory describes.

use super::rows::Selection;
use crate::codec::jpeg::{ColorMarkers, Frame, MAX_COMPONENTS, Process, RowForm, StreamColors};
use crate::codec::{Setup, Shape};
use crate::tags::{Compression, Photometric};
use crate::{Error, Result, Warnings};

/// A frame may be twice as wide as its segment. A narrower segment counts as this wide.
const MAX_SPARE_WIDTH: u32 = 256;

pub(super) struct FrameFit {
    pub selection: Selection,
    /// How many of the caller's rows the frame covers.
    pub rows: usize,
    /// How many of the frame's rows make one of the caller's. It is 1 if the frame is reshaped.
    pub row_height: usize,
    /// How many rows of MCUs the caller's rows need.
    pub mcu_rows: usize,
}

impl FrameFit {
    /// Checks `frame` against the directory, and completes a size that it leaves open.
    pub fn new(
        frame: &mut Frame,
        markers: ColorMarkers,
        setup: &Setup,
        shape: Shape,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        check_process(frame, setup.bits, warnings)?;
        if frame.width == 0 || frame.height == 0 {
            warnings.warn("jpeg-no-size", "the JPEG frame leaves its size open; the segment's is used");
            for (side, expected) in [(&mut frame.width, shape.width), (&mut frame.height, shape.height)] {
                if *side == 0 {
                    *side = expected.clamp(1, u16::MAX.into()) as u16;
                }
            }
        }
        let (form, samples) = (row_form(frame, markers, setup, warnings), usize::from(setup.samples));
        if form.row_samples(shape.width as usize, samples) as u64 * u64::from(setup.bits) > shape.row_bytes as u64 * 8 {
            return Err(Error::format("the segment's rows are too short for JPEG data of its width"));
        }
        if let Some(fit) = Self::reshaped(frame, form, samples, shape) {
            return Ok(fit);
        }
        let count = frame.components.len();
        if count != samples || count > MAX_COMPONENTS.into() {
            return Err(Error::format(format!("the JPEG data has {count} components for {samples} samples per pixel")));
        }
        check_size(frame, shape, warnings)?;
        warn_of_sampling(frame, setup, form, warnings);
        let (width, height) = (shape.width.min(frame.width.into()), shape.height.min(frame.height.into()));
        let row_height = if let RowForm::DataUnits { down, .. } = form { down } else { 1 };
        let rows = (height as usize).div_ceil(row_height);
        // Upsampling chroma looks one row ahead.
        let mcu_rows = (rows * row_height + 1).div_ceil(frame.mcu_size().1).min(frame.mcu_count().1);
        Ok(Self { selection: Selection::Left(form, width as usize), rows, row_height, mcu_rows })
    }

    /// Raw cameras code a mosaic as pixels of two or four components, or two rows as one, so that each sample is
    /// predicted from its own colour. Such a frame has the samples of the segment in another shape.
    fn reshaped(frame: &Frame, form: RowForm, samples: usize, shape: Shape) -> Option<Self> {
        let (frame_row, row) = (usize::from(frame.width) * frame.components.len(), shape.width as usize * samples);
        let (coded, wanted) = (frame_row as u64 * u64::from(frame.height), row as u64 * u64::from(shape.height));
        let is_other_pixel = frame.components.len() != samples;
        let is_reshaped = if frame_row == row { is_other_pixel } else { coded == wanted };
        let may_be = frame.process == Process::Lossless && form == RowForm::Samples && frame.max_units() == (1, 1);
        (may_be && is_reshaped).then(|| {
            let used = coded.min(wanted);
            let (rows, mcu_rows) = ((used / row as u64) as usize, used.div_ceil(frame_row as u64) as usize);
            Self { selection: Selection::Reshaped(row), rows, row_height: 1, mcu_rows }
        })
    }
}

fn check_process(frame: &Frame, bits: u16, warnings: &mut Warnings) -> Result<()> {
    let (precision, is_lossless) = (u16::from(frame.precision), frame.process == Process::Lossless);
    if frame.is_differential {
        return Err(Error::unsupported("hierarchical JPEG is not supported"));
    }
    if is_lossless && frame.is_arithmetic {
        return Err(Error::unsupported("lossless JPEG with arithmetic coding is not supported"));
    }
    match (is_lossless, precision, bits) {
        (false, 8, 8) | (false, 12, 12..=16) | (true, 2..=16, 1..=16) => {}
        _ => return Err(Error::format(format!("the JPEG data has {precision}-bit samples for BitsPerSample {bits}"))),
    }
    if precision != bits {
        let message = format_args!("the JPEG data has {precision}-bit samples, which are given in {bits} bits");
        warnings.warn("jpeg-other-precision", message);
    }
    Ok(())
}

/// The form that the tags ask for, unless the stream shows that its samples are not in their colour space.
fn row_form(frame: &Frame, markers: ColorMarkers, setup: &Setup, warnings: &mut Warnings) -> RowForm {
    // libtiff ignores the markers, and refuses subsampled RGB.
    let markers = if setup.is_for_libtiff { ColorMarkers::default() } else { markers };
    let is_plain_jpeg = setup.compression == Compression::DNG_JPEG;
    let assumed = (is_plain_jpeg && frame.is_numbered_as_jfif()).then_some(StreamColors::YCbCr);
    match (setup.photometric, markers.colors(frame).or(assumed)) {
        _ if frame.components.len() != usize::from(setup.samples) => RowForm::of(setup),
        // DNG stores a whole JPEG file, and its tags describe the pixels that come out of that.
        (Photometric::LINEAR_RAW, Some(StreamColors::YCbCr)) if frame.process != Process::Lossless => RowForm::Rgb,
        (Photometric::RGB, Some(StreamColors::YCbCr)) => {
            warnings.warn("jpeg-ycbcr-as-rgb", "the tags say RGB, but the JPEG data is YCbCr; it is converted");
            RowForm::Rgb
        }
        (Photometric::SEPARATED | Photometric::RGB, Some(StreamColors::Ycck)) => {
            warnings.warn("jpeg-ycck", "the JPEG data is YCCK, which the tags cannot say; it is converted");
            RowForm::Inks
        }
        _ => RowForm::of(setup),
    }
}

fn warn_of_sampling(frame: &Frame, setup: &Setup, form: RowForm, warnings: &mut Warnings) {
    let (across, down) = if form == RowForm::Samples { (1, 1) } else { setup.subsampling };
    let expected = |index| if index == 0 { (across.into(), down.into()) } else { (1, 1) };
    if form == RowForm::of(setup) && (0..frame.components.len()).any(|index| frame.units(index) != expected(index)) {
        warnings.warn("jpeg-other-sampling", "the JPEG data is not sampled as the tags say, and is resampled");
    }
}

fn check_size(frame: &Frame, shape: Shape, warnings: &mut Warnings) -> Result<()> {
    let (width, height) = (u32::from(frame.width), u32::from(frame.height));
    // What is cropped on the right must still be decoded, so a few bytes could cost far more than the segment should.
    if width / 2 > shape.width.max(MAX_SPARE_WIDTH) {
        return Err(Error::format(format!("the JPEG data is {width} pixels wide in a segment of {}", shape.width)));
    }
    let mut warn = |name, outcome| {
        let Shape { width: across, height: down, .. } = shape;
        warnings
            .warn(name, format_args!("JPEG data of {width}x{height} pixels in a segment of {across}x{down} {outcome}"));
    };
    if width < shape.width || height < shape.height {
        warn("jpeg-small-frame", "is padded with zeros");
    }
    if width > shape.width || height > shape.height {
        warn("jpeg-large-frame", "is cropped");
    }
    Ok(())
}
