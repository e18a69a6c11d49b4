//! Pages as a PDF file, each at its true size.

mod images;
mod objects;

use std::fmt::Write as _;
use std::io::Write;

use super::stored_jpeg::StoredJpeg;
use super::{Export, icc_profile};
use crate::exchange::step;
use crate::tags::{self, Photometric};
use crate::{Channels, Depth, Error, Page, PageList, Picture, Progress, Region, Result};
use images::{Images, Placed, is_bilevel};
use objects::{Document, Object, Real, Text};

const POINTS_AN_INCH: f64 = 72.0;
/// Viewers refuse a page with a longer side, so a larger page gets larger units.
const MOST_UNITS: f64 = 14400.0;

const INFORMATION: [(&str, u16); 4] = [
    ("Title", tags::DOCUMENT_NAME),
    ("Subject", tags::IMAGE_DESCRIPTION),
    ("Author", tags::ARTIST),
    ("Creator", tags::SOFTWARE),
];

/// The images of one page.
struct Content {
    images: Vec<Placed>,
    /// The pixels that the images' regions are counted in.
    size: (u32, u32),
    /// How those are turned, as a value of the Orientation tag.
    orientation: u16,
}

/// The matrix that takes a unit square, counted from its first stored pixel, to the upright one with y going up.
fn orientation_matrix(orientation: u16) -> &'static str {
    match orientation {
        2 => "-1 0 0 -1 1 1",
        3 => "-1 0 0 1 1 0",
        4 => "1 0 0 1 0 0",
        5 => "0 -1 1 0 0 1",
        6 => "0 -1 -1 0 1 1",
        7 => "0 1 -1 0 1 0",
        8 => "0 1 1 0 0 0",
        _ => "1 0 0 -1 0 1",
    }
}

fn has_process_inks(page: &Page) -> bool {
    let layout = page.layout();
    let inks = usize::from(layout.samples).saturating_sub(layout.extra_samples.len());
    layout.photometric == Photometric::SEPARATED
        && inks == 4
        && page.directory().integer(tags::INK_SET).unwrap_or(1) == 1
}

/// The images of a page whose compressed data or bits can be taken as they are.
fn stored_content(
    export: &Export,
    images: &mut Images,
    picture: &Picture,
    progress: &mut Progress,
) -> Result<Option<Content>> {
    let page = picture.page();
    let placed = if !export.options.lets_data_pass() || !picture.is_plain() {
        return Ok(None);
    } else if is_bilevel(page) {
        images.add_bilevel(page, progress)?
    } else if export.options.quality.is_none()
        && let Some(stored) = StoredJpeg::of(page, progress)?
    {
        images.add_jpeg(page, &stored, icc_profile(page, page.layout().samples), progress)?
    } else {
        return Ok(None);
    };
    let (size, orientation) =
        ((page.layout().width, page.layout().height), page.directory().integer(tags::ORIENTATION));
    Ok(Some(Content { images: placed, size, orientation: orientation.unwrap_or(1) }))
}

/// The image of a page that has to be decoded. Inks stay inks, and colours with a profile stay as they are.
fn decoded_content(
    export: &mut Export,
    images: &mut Images,
    index: u32,
    first: Picture,
    progress: &mut Progress,
) -> Result<Content> {
    let (page, asked, quality) = (first.page().clone(), export.options.picture.channels, export.options.quality);
    let is_inked = asked.is_none() && has_process_inks(&page);
    let colors = match first.format().channels {
        _ if is_inked => 4,
        Channels::Gray | Channels::GrayAlpha => 1,
        _ => 3,
    };
    let profile = icc_profile(&page, colors).filter(|_| asked.is_none() && !first.is_composed());
    let mut picture = match is_inked || profile.is_some() {
        false => first,
        true => export.picture(index, progress, |options| {
            (options.depth, options.stored_aspect) = (Some(first.format().depth), true);
            (options.channels, options.own_colors) = (is_inked.then_some(Channels::Cmyk), true);
        })?,
    };
    let placed = images.add_picture(&mut picture, profile, quality, progress);
    export.warnings.absorb(picture.take_warnings());
    Ok(Content { images: placed?, size: (picture.width(), picture.height()), orientation: 1 })
}

/// The upright page's width and height in points.
fn page_size(export: &mut Export, index: u32, picture: &Picture, progress: &mut Progress) -> Result<(f64, f64)> {
    if let Some((across, down)) = picture.resolution() {
        let inches = (f64::from(picture.width()) / across, f64::from(picture.height()) / down);
        return Ok((inches.0 * POINTS_AN_INCH, inches.1 * POINTS_AN_INCH));
    }
    export.warnings.warn("no-resolution", "a page does not state its resolution, and gets 72 pixels an inch");
    let square = export.picture(index, progress, |options| (options.stored_aspect, options.stretch) = (false, None))?;
    Ok((square.width().into(), square.height().into()))
}

fn add_page(
    export: &mut Export,
    images: &mut Images,
    index: u32,
    parent: Object,
    progress: &mut Progress,
) -> Result<Object> {
    let is_lossy = export.options.quality.is_some();
    let mut picture = export.picture(index, progress, |options| {
        options.stored_aspect = true;
        options.depth = if is_lossy { Some(Depth::U8) } else { options.depth.filter(|&depth| depth != Depth::F32) };
    })?;
    let (width, height) = page_size(export, index, &picture, progress)?;
    let stored = stored_content(export, images, &picture, progress);
    export.warnings.absorb(picture.take_warnings());
    let content = stored?.map_or_else(|| decoded_content(export, images, index, picture, progress), Ok)?;

    let unit = (width.max(height) / MOST_UNITS).ceil().max(1.0);
    let (width, height, turn) = (Real(width / unit), Real(height / unit), orientation_matrix(content.orientation));
    let (mut drawing, mut names) = (format!("{width} 0 0 {height} 0 0 cm {turn} cm\n"), String::new());
    let (across, down) = (f64::from(content.size.0), f64::from(content.size.1));
    for (number, Placed { image, region: Region { x, y, width, height } }) in content.images.into_iter().enumerate() {
        // An image's first row is at the top of its unit square, where y is 1.
        let (left, bottom) = (Real(f64::from(x) / across), Real((f64::from(y) + f64::from(height)) / down));
        let (width, height) = (Real(f64::from(width) / across), Real(-f64::from(height) / down));
        _ = writeln!(drawing, "q {width} 0 0 {height} {left} {bottom} cm /I{number} Do Q");
        _ = write!(names, "/I{number} {image} ");
    }
    let contents = images.document.add_stream("", |out| Ok(out.write_all(drawing.as_bytes())?))?;
    let scale = if unit > 1.0 { format!("/UserUnit {unit} ") } else { String::new() };
    images.document.add(format_args!(
        "<< /Type /Page /Parent {parent} /MediaBox [0 0 {width} {height}] {scale}/Contents {contents} \
         /Resources << /XObject << {names}>> >> >>"
    ))
}

fn information(page: &Page) -> String {
    let mut entries = format!("<< /Producer {}", Text(concat!("ferrotiff ", env!("CARGO_PKG_VERSION"))));
    for (name, tag) in INFORMATION {
        if let Some(text) = page.directory().text(tag).filter(|text| !text.is_empty()) {
            let latin = || text.iter().copied().map(char::from).collect();
            _ = write!(entries, " /{name} {}", Text(&String::from_utf8(text.into()).unwrap_or_else(|_| latin())));
        }
    }
    entries + " >>"
}

pub(super) fn write(export: &mut Export, out: &mut dyn Write, progress: &mut Progress) -> Result<()> {
    let pages = match &export.options.pages[..] {
        [] => PageList::all().pages(export.file)?,
        chosen => chosen.to_vec(),
    };
    let first = *pages.first().ok_or_else(|| Error::format("the file has no page"))?;
    let mut images = Images::new(Document::new(out)?);
    let (tree, count, mut children) = (images.document.reserve()?, pages.len(), String::new());
    for (done, &index) in pages.iter().enumerate() {
        let mut progress = |part: f64| progress((done as f64 + part) / count as f64);
        let page = add_page(export, &mut images, index, tree, &mut progress);
        _ = write!(children, "{} ", page.map_err(|error| error.at(format_args!("page {index}")))?);
        step(&mut progress, 1.0)?;
    }
    let mut document = images.document;
    document.define(tree, format_args!("<< /Type /Pages /Count {count} /Kids [{children}] >>"))?;
    let root = document.add(format_args!("<< /Type /Catalog /Pages {tree} >>"))?;
    let information = document.add(information(&export.file.page(first)?))?;
    document.finish(root, information)
}
