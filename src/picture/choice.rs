//! Which image is a page's picture, and whether it is composed rather than decoded.

use super::size::{Size, fit};
use super::{ImageChoice, PictureOptions, warn};
use crate::profile::ep;
use crate::profile::it::{self, ComposeOptions, Composer, FileType, FinalPage, Output};
use crate::{Channels, Error, OpenOptions, Page, Reader, Result, Threads, Warning};

pub(super) struct Chosen {
    pub page: Page,
    /// The page on the file's chain, which is `page` itself or has it among its SubIFDs.
    pub parent: Page,
    pub is_final_page: bool,
}

pub(super) fn choose(file: &Reader, index: u32, choice: ImageChoice) -> Result<Chosen> {
    let parent = file.page(index)?;
    let is_in_final_page = FileType::of(file.page(0).as_ref().unwrap_or(&parent).directory()) == Some(FileType::Fp);
    if is_in_final_page && index > 0 {
        return Err(Error::usage(format!("page {index} only describes a component; convert the component's own file")));
    }
    let page = match choice {
        ImageChoice::Main if !is_in_final_page => ep::main_image(file, index)?,
        ImageChoice::Main | ImageChoice::Own => parent.clone(),
        ImageChoice::SubImage(number) => {
            let children = parent.sub_pages()?;
            let missing = || Error::usage(format!("there is no SubIFD {number}: page {index} has {}", children.len()));
            children.get(number).ok_or_else(missing)?.clone()
        }
    };
    Ok(Chosen { page, parent, is_final_page: is_in_final_page && choice == ImageChoice::Main })
}

/// The composer of a final page, or of line work that is reduced. Composing works from runs, and never sees pixels.
pub(super) fn composer(
    file: &Reader,
    page: &Page,
    is_final_page: bool,
    is_masked: bool,
    options: &PictureOptions,
) -> Result<Option<Composer>> {
    let output = if options.channels == Some(Channels::Cmyk) { Output::Cmyk } else { Output::Rgb };
    let mut compose = ComposeOptions { output, skip_missing: options.keep_going, ..ComposeOptions::default() };
    if is_final_page {
        let (width, height) = FinalPage::read(file)?.size;
        let scale = |(across, down): (u32, u32)| (f64::from(across) / width).min(f64::from(down) / height);
        compose.max_size =
            options.early_max_size().map(|most| (scale(most) * width.max(height) + 1e-6).max(1.0) as u32);
        return compose_final_page(file, page, &compose, options).map(Some);
    }
    let wants_alpha = matches!(options.channels, Some(Channels::GrayAlpha | Channels::Rgba));
    let is_special = is_masked || wants_alpha || options.stored_aspect || options.stretch.is_some();
    if is_special || !matches!(FileType::of(page.directory()), Some(FileType::Lw | FileType::Hc)) {
        return Ok(None);
    }
    let whole = Size::of(page, &PictureOptions::default()).pixels;
    let reduced = options.early_max_size().map(|most| fit(whole, most)).filter(|&reduced| reduced != whole);
    compose.max_size = reduced.map(|(width, height)| width.max(height));
    reduced.map(|_| Composer::of_managed_page(page, &compose, &options.management)).transpose()
}

fn compose_final_page(
    file: &Reader,
    page: &Page,
    compose: &ComposeOptions,
    options: &PictureOptions,
) -> Result<Composer> {
    let open =
        OpenOptions { limits: *file.container().budget.limits(), threads: Threads::Count(file.workers().threads()) };
    let mut find = |component: &it::Component| match &options.folder {
        Some(folder) => it::find_in_folder(folder, &component.name, &open),
        None => Ok(None),
    };
    let mut composer = Composer::managed(file, compose, &options.management, &mut find)?;
    for name in composer.missing() {
        warn(page, "not-copied", format_args!("the component \"{name}\" is missing and left out"));
    }
    let warnings = composer.take_warnings();
    file.container().diagnostics.note(&warnings);
    let is_lacking = |warning: &Warning| matches!(warning.name(), "broken-chain" | "it-no-component");
    if warnings.iter().any(is_lacking) && !options.keep_going {
        return Err(Error::format("the final page is damaged and may lack components"));
    }
    Ok(composer)
}
