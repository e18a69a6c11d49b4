//! The frame header that an image's segments get.

use crate::codec::jpeg::{Component, Frame, MAX_COMPONENTS, Process, RowForm};
use crate::codec::{Setup, Shape};
use crate::tags::Photometric;
use crate::{Error, Result};

/// The most data units in an MCU (T.81, B.2.3).
const MAX_UNITS: u32 = 10;
/// The most components in a scan (T.81, B.2.3).
pub(super) const MAX_INTERLEAVED: u16 = 4;

/// Refuses an image that the format cannot hold.
pub(super) fn check(setup: &Setup) -> Result<()> {
    let (&Setup { samples, bits, subsampling: (across, down), .. }, options) = (setup, &setup.options.jpeg);
    let is_subsampled = has_chroma(setup) && !setup.planar && (across, down) != (1, 1);
    // libtiff reads no more than one scan holds, so its callers are better off with a refusal.
    let most = if setup.is_for_libtiff { MAX_INTERLEAVED } else { MAX_COMPONENTS };
    let refusal = match options.lossless_predictor {
        _ if !(1..=most).contains(&samples) => {
            format!("JPEG holds 1 to {most} samples per pixel, not {samples}, unless planar")
        }
        Some(predictor @ (0 | 8..)) => format!("the predictor of lossless JPEG is 1 to 7, not {predictor}"),
        Some(_) if !(2..=16).contains(&bits) => format!("lossless JPEG holds samples of 2 to 16 bits, not {bits}"),
        Some(_) if is_subsampled || RowForm::of(setup) == RowForm::Rgb => {
            "lossless JPEG is not written with subsampling or conversion to YCbCr, which lose detail".into()
        }
        None if bits != 8 && bits != 12 => format!("JPEG holds samples of 8 or 12 bits, not {bits}"),
        None if [Photometric::PALETTE, Photometric::MASK].contains(&setup.photometric) => {
            "lossy JPEG cannot hold a palette image or a mask".into()
        }
        None if is_subsampled && samples != 3 => format!("subsampled JPEG needs 3 samples per pixel, not {samples}"),
        None if is_subsampled && (across.max(down) > 4 || !(3..=MAX_UNITS).contains(&u32::from(across * down + 2))) => {
            format!("JPEG cannot hold YCbCr subsampled {across}x{down}, unless planar")
        }
        _ => return Ok(()),
    };
    Err(Error::unsupported(refusal))
}

/// Whether the image has components that use the second set of tables.
pub(super) fn has_chroma(setup: &Setup) -> bool {
    setup.photometric == Photometric::YCBCR && (setup.planar || setup.samples > 1)
}

/// Refuses a segment that no frame can hold, and gives the width and height of any other.
pub(super) fn check_shape(setup: &Setup, shape: Shape) -> Result<(u16, u16)> {
    let (Ok(width @ 1..), Ok(height @ 1..)) = (u16::try_from(shape.width), u16::try_from(shape.height)) else {
        return Err(Error::unsupported(format!(
            "a JPEG strip or tile has 1 to 65535 pixels a side, not {}x{}",
            shape.width, shape.height
        )));
    };
    let row_samples = RowForm::of(setup).row_samples(width.into(), setup.samples.into());
    if (row_samples * usize::from(setup.bits)).div_ceil(8) > shape.row_bytes {
        return Err(Error::usage("the segment's rows are too short for JPEG data of its width"));
    }
    Ok((width, height))
}

/// The header of one segment. Components are numbered as libtiff numbers them, since some readers guess from that.
pub(super) fn frame(setup: &Setup, shape: Shape, process: Process) -> Result<Frame> {
    let (width, height) = check_shape(setup, shape)?;
    let ids = match (setup.photometric, setup.samples) {
        _ if setup.planar => [shape.plane as u8; 4],
        (Photometric::RGB, 3) => *b"RGB ",
        (Photometric::SEPARATED, 4) => *b"CMYK",
        (Photometric::YCBCR, _) | (Photometric::MIN_IS_BLACK | Photometric::MIN_IS_WHITE, 1) => [1, 2, 3, 4],
        _ => [0, 1, 2, 3],
    };
    let component = |(index, id): (u16, u8)| {
        let is_chroma = has_chroma(setup) && matches!(index + shape.plane.min(3), 1 | 2);
        let is_luma = has_chroma(setup) && !setup.planar && index == 0;
        Component {
            id,
            sampling: if is_luma { (setup.subsampling.0 as u8, setup.subsampling.1 as u8) } else { (1, 1) },
            quantization_table: (is_chroma && process != Process::Lossless).into(),
        }
    };
    let components = (0..setup.samples).zip(ids).map(component).collect();
    Ok(Frame { process, precision: setup.bits as u8, width, height, components, ..Frame::default() })
}
