//! One page as a PNG: upright, in sRGB, and reduced on request.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use ferrotiff::profile::ep;
use ferrotiff::profile::it::{self, ComposeOptions, Composer, FileType, Output};
use ferrotiff::{Alpha, Depth, OpenOptions, Page, Reader, Result, Warning};

use super::Job;
use super::picture::{Picture, zeroed_rows};
use super::reduce::{Reducer, fit};
use crate::input::misuse;

/// A larger picture is compressed quickly, not tightly.
const MOST_TIGHT_BYTES: u64 = 16 << 20;
const CHUNK_BYTES: usize = 256 << 10;
/// The encoder holds a row, the one before it, and that row filtered and compressed.
const ENCODER_ROWS: usize = 4;

fn compose(job: &mut Job, source: &Reader, page: &Page, is_whole_page: bool) -> Result<Picture> {
    let (arguments, mut options) = (job.arguments, ComposeOptions::default());
    (options.output, options.max_size, options.skip_missing) =
        (Output::Rgb, arguments.png.max_size, arguments.png.keep_going);
    if !is_whole_page {
        return Picture::composed(Composer::of_page(page, &options)?);
    }
    let mut open = OpenOptions::default();
    open.threads = job.threads;
    let folder = arguments.input.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let composer =
        Composer::new(source, &options, &mut |part: &it::Component| it::find_in_folder(folder, &part.name, &open));
    let mut composer = composer.map_err(|error| match error.io_kind() {
        Some(io::ErrorKind::NotFound) => misuse(format!("{error}; put it beside the page, or pass --keep-going")),
        _ => error,
    })?;
    for name in composer.missing() {
        job.log.loss(format_args!("the component \"{name}\" is missing and left out"));
    }
    let is_lacking = |warning: &Warning| matches!(warning.name(), "broken-chain" | "it-no-component");
    let warnings = composer.take_warnings();
    job.log.extend(&warnings);
    if warnings.iter().any(is_lacking) && !options.skip_missing {
        return Err(misuse("the final page is damaged and may lack components; pass --keep-going to compose the rest"));
    }
    Picture::composed(composer)
}

fn choose(job: &mut Job, source: &Reader) -> Result<Picture> {
    let (options, index) = (&job.arguments.png, job.arguments.page.unwrap_or(0));
    let page = source.page(index)?;
    let is_final_page = FileType::of(source.page(0).as_ref().unwrap_or(&page).directory()) == Some(FileType::Fp);
    if is_final_page && index > 0 {
        return Err(misuse(format!("page {index} only describes a component; convert the component's own file")));
    } else if is_final_page && !options.thumbnail {
        return compose(job, source, &page, true);
    }
    let page = match options.subifd {
        Some(number) => {
            job.log.extend_about(None, source.take_warnings());
            let (children, warnings) = (page.sub_pages()?, source.take_warnings());
            job.log.extend_about(Some(&page), warnings.clone());
            let missing = || misuse(format!("there is no SubIFD {number}: page {index} has {}", children.len()));
            let child = children.get(number).ok_or_else(missing)?;
            job.log.extend_about(Some(child), warnings);
            child.clone()
        }
        None if options.thumbnail => page,
        None => ep::main_image(source, index)?,
    };
    job.log.extend_about(Some(&page), source.take_warnings());
    let layout = page.layout();
    let is_reduced = options.max_size.is_some_and(|most| layout.width.max(layout.height) > most);
    if is_reduced && matches!(FileType::of(page.directory()), Some(FileType::Lw | FileType::Hc)) {
        // Composing works from the runs, and never sees the pixels.
        return compose(job, source, &page, false);
    }
    let format = page.natural_format().upright().in_srgb();
    Picture::of(&page, if is_reduced { format.premultiplied() } else { format })
}

/// Appends a reduced row as PNG has it: straight alpha, and the high byte first.
fn quantize(row: &[f32], channels: usize, (depth, alpha): (Depth, Alpha), out: &mut Vec<u8>) {
    let full = if depth == Depth::U8 { 255.0 } else { 65535.0 };
    let is_premultiplied = alpha == Alpha::Premultiplied && channels.is_multiple_of(2);
    for pixel in row.chunks_exact(channels) {
        let scale = if is_premultiplied { full / pixel[channels - 1].max(0.5) } else { 1.0 };
        for (channel, sample) in pixel.iter().enumerate() {
            let level = (if channel + 1 < channels { sample * scale } else { *sample } + 0.5).min(full) as u16;
            out.extend_from_slice(&level.to_be_bytes()[2 - depth.bytes()..]);
        }
    }
}

pub fn write(job: &mut Job, source: &Reader, file: File) -> Result<()> {
    let picture = choose(job, source)?;
    let (format, channels, row_bytes) = (picture.format, picture.channels(), picture.row_bytes);
    let size = job.arguments.png.max_size.map_or(picture.size, |most| fit(picture.size, most));
    let mut reducer = (size != picture.size).then(|| Reducer::new(picture.size, size, channels)).transpose()?;

    // The encoder aborts if there is no memory for its rows, so that is tried first.
    drop(zeroed_rows::<u8>(ENCODER_ROWS * size.0 as usize * channels * format.depth.bytes())?);
    let mut file = BufWriter::new(file);
    let mut encoder = png::Encoder::new(&mut file, size.0, size.1);
    use png::ColorType::*;
    encoder.set_color([Grayscale, GrayscaleAlpha, Rgb, Rgba][channels - 1]);
    encoder.set_depth(if format.depth == Depth::U8 { png::BitDepth::Eight } else { png::BitDepth::Sixteen });
    let bytes = (u64::from(size.0) * u64::from(size.1)).saturating_mul((channels * format.depth.bytes()) as u64);
    encoder.set_compression(if bytes > MOST_TIGHT_BYTES { png::Compression::Fast } else { png::Compression::Balanced });
    let mut writer = encoder.write_header().map_err(io::Error::from)?;
    let mut stream = writer.stream_writer_with_size(CHUNK_BYTES).map_err(io::Error::from)?;

    let mut reduced = Vec::new();
    picture.each_band(job, |band| {
        let Some(reducer) = &mut reducer else {
            if format.depth == Depth::U16 {
                band.as_chunks_mut().0.iter_mut().for_each(|pair| *pair = u16::from_ne_bytes(*pair).to_be_bytes());
            }
            return Ok(stream.write_all(band)?);
        };
        reduced.clear();
        for row in band.chunks(row_bytes) {
            let row = match format.depth {
                Depth::U8 => reducer.push(row.iter().map(|&sample| sample.into())),
                _ => reducer.push(row.as_chunks().0.iter().map(|&pair| u16::from_ne_bytes(pair).into())),
            };
            row.into_iter().for_each(|row| quantize(row, channels, (format.depth, format.alpha), &mut reduced));
        }
        Ok(stream.write_all(&reduced)?)
    })?;
    stream.finish().map_err(io::Error::from)?;
    writer.finish().map_err(io::Error::from)?;
    Ok(file.flush()?)
}
