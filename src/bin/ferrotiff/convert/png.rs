//! One page as a PNG: upright, in sRGB, and reduced on request.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use ferrotiff::{Depth, Error, ErrorKind, Reader, Result};

use super::progress::check_interruption;
use super::{Job, picture};

/// A larger picture is compressed quickly, not tightly.
const MOST_TIGHT_BYTES: u64 = 16 << 20;
const CHUNK_BYTES: usize = 256 << 10;
/// The encoder holds a row, the one before it, and that row filtered and compressed.
const ENCODER_ROWS: usize = 4;

pub fn write(job: &mut Job, source: &Reader, file: File) -> Result<()> {
    let mut picture = picture::open(job, source, job.arguments.page.unwrap_or(0), picture::options(job))?;
    let (format, channels) = (picture.format(), usize::from(picture.channels()));
    let size = (picture.width(), picture.height());

    // The encoder aborts if there is no memory for its rows, so that is tried first.
    let bytes = ENCODER_ROWS * picture.row_bytes();
    let lacking = |_| Error::new(ErrorKind::Limit, format!("out of memory: rows need {bytes} bytes"));
    std::hint::black_box(Vec::<u8>::new()).try_reserve_exact(bytes).map_err(lacking)?;
    let mut file = BufWriter::new(file);
    let mut encoder = png::Encoder::new(&mut file, size.0, size.1);
    use png::ColorType::*;
    encoder.set_color([Grayscale, GrayscaleAlpha, Rgb, Rgba][channels - 1]);
    encoder.set_depth(if format.depth == Depth::U8 { png::BitDepth::Eight } else { png::BitDepth::Sixteen });
    let bytes = (u64::from(size.0) * u64::from(size.1)).saturating_mul((channels * format.depth.bytes()) as u64);
    encoder.set_compression(if bytes > MOST_TIGHT_BYTES { png::Compression::Fast } else { png::Compression::Balanced });
    let mut writer = encoder.write_header().map_err(io::Error::from)?;
    let mut stream = writer.stream_writer_with_size(CHUNK_BYTES).map_err(io::Error::from)?;

    let outcome = picture.for_each_band(&mut |done| job.progress.show(done), &mut |band| {
        if format.depth == Depth::U16 {
            band.as_chunks_mut().0.iter_mut().for_each(|pair| *pair = u16::from_ne_bytes(*pair).to_be_bytes());
        }
        Ok(stream.write_all(band)?)
    });
    job.log.extend(&picture.take_warnings());
    check_interruption().and(outcome)?;
    stream.finish().map_err(io::Error::from)?;
    writer.finish().map_err(io::Error::from)?;
    Ok(file.flush()?)
}
