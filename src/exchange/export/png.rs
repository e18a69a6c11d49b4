//! One page as a PNG file.

use std::io::{self, Write};

use png::ColorType::{Grayscale, GrayscaleAlpha, Rgb, Rgba};

use super::Export;
use crate::sample::swap_bytes;
use crate::{Channels, Depth, Progress, Result};

/// A larger picture is compressed quickly, not tightly.
const MOST_TIGHT_BYTES: u64 = 16 << 20;
const CHUNK_BYTES: usize = 256 << 10;
/// The encoder holds a row, the one before it, and that row filtered and compressed.
const ENCODER_ROWS: usize = 4;
const METRES_AN_INCH: f64 = 0.0254;

pub(super) fn write(export: &mut Export, out: &mut dyn Write, progress: &mut Progress) -> Result<()> {
    let mut picture = export.picture(export.only_page(), progress, |options| {
        options.channels = options.channels.filter(|&channels| channels != Channels::Cmyk);
        options.depth = options.depth.map(|depth| if depth == Depth::U8 { depth } else { Depth::U16 });
    })?;
    let (depth, row_bytes) = (picture.format().depth, picture.row_bytes());
    // The encoder aborts if there is no memory for its rows, so that is tried first.
    drop(
        export
            .file
            .container()
            .budget
            .zeroed::<u8>(row_bytes.saturating_mul(ENCODER_ROWS), "the rows of a PNG file")?,
    );

    let mut encoder = png::Encoder::new(out, picture.width(), picture.height());
    encoder.set_color([Grayscale, GrayscaleAlpha, Rgb, Rgba][usize::from(picture.channels()) - 1]);
    encoder.set_depth(if depth == Depth::U8 { png::BitDepth::Eight } else { png::BitDepth::Sixteen });
    let is_large = (row_bytes as u64).saturating_mul(picture.height().into()) > MOST_TIGHT_BYTES;
    encoder.set_compression(if is_large { png::Compression::Fast } else { png::Compression::Balanced });
    let per_metre = |per_inch: f64| (per_inch / METRES_AN_INCH).round().clamp(1.0, i32::MAX.into()) as u32;
    encoder.set_pixel_dims(picture.resolution().map(|(across, down)| png::PixelDimensions {
        xppu: per_metre(across),
        yppu: per_metre(down),
        unit: png::Unit::Meter,
    }));
    let mut writer = encoder.write_header().map_err(io::Error::from)?;
    let mut stream = writer.stream_writer_with_size(CHUNK_BYTES).map_err(io::Error::from)?;
    let outcome = picture.for_each_band(progress, &mut |band| {
        if cfg!(target_endian = "little") {
            swap_bytes(band, depth.bytes());
        }
        Ok(stream.write_all(band)?)
    });
    export.warnings.absorb(picture.take_warnings());
    outcome?;
    stream.finish().map_err(io::Error::from)?;
    Ok(writer.finish().map_err(io::Error::from)?)
}
