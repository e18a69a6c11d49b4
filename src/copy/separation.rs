//! Separates a page's colours into CMYK for the press whose profile the caller names.

use super::pyramid::is_mask;
use super::request::has_data;
use super::{CopyOptions, threshold};
use crate::codec::{CodecOptions, Scheme};
use crate::color::Rendering;
use crate::color::separations::{Colors, is_line_work, zero_is_transparent};
use crate::container::{Directory, Value};
use crate::image::{Layout, Page};
use crate::tags::{self, Compression, ExtraSample, Photometric, Predictor, SampleFormat};
use crate::{Channels, CmykProfile, ColorManagement, Depth, PixelFormat, PixelReader, Result, Warnings};

/// The making of new inks for one image.
#[derive(Clone)]
pub(super) struct Separation {
    management: ColorManagement,
    depth: Depth,
    has_alpha: bool,
}

/// Whether the page is a plain picture in the four process inks, whose amounts may change without harm to its meaning.
fn is_process_picture(page: &Page) -> bool {
    let directory = page.directory();
    !is_line_work(directory)
        && !zero_is_transparent(directory)
        && Colors::of(directory).is_ok_and(|colors| colors.are_process_inks())
}

fn has_own_profile(page: &Page) -> bool {
    page.directory().contains(tags::ICC_PROFILE)
}

/// Gives a CMYK page without a profile the one that it is taken to be for.
pub(super) fn assign(page: &Page, directory: &mut Directory, press: &CmykProfile) {
    if page.layout().photometric == Photometric::SEPARATED && !has_own_profile(page) && is_process_picture(page) {
        directory.set(tags::ICC_PROFILE, Value::undefined(press.as_bytes()));
    }
}

impl Separation {
    /// It is `None` if no profile is named, or if the page is gray or has the right inks already.
    pub fn of(page: &Page, options: &CopyOptions, warnings: &mut Warnings) -> Result<Option<Self>> {
        let Some(press) = options.management.cmyk_profile.as_ref() else { return Ok(None) };
        let layout = page.layout();
        if options.threshold.is_some() || page.is_gray() || page.is_tinted() || is_mask(page) || !has_data(page)? {
            return Ok(None);
        }
        if layout.photometric == Photometric::SEPARATED {
            if !has_own_profile(page)
                || page.directory().get(tags::ICC_PROFILE).map(Value::as_bytes) == Some(press.as_bytes())
            {
                return Ok(None);
            } else if !is_process_picture(page) || CmykProfile::of_page(page).is_none() {
                let message =
                    "the inks stay as they are: only a CMYK picture with a usable profile is converted to another";
                warnings.warn("not-separated", message);
                return Ok(None);
            }
        }
        let is_jpeg = options.compression.and_then(Scheme::of).is_some_and(|scheme| scheme.has_jpeg_frames);
        let is_deep = layout.bits > 8 && !is_jpeg;
        let depth = if is_deep { Depth::U16 } else { Depth::U8 };
        Ok(Some(Self { management: options.management.clone(), depth, has_alpha: page.alpha_sample().is_some() }))
    }

    fn samples(&self) -> u16 {
        4 + u16::from(self.has_alpha)
    }

    fn bits(&self) -> u16 {
        8 * self.depth.bytes() as u16
    }

    /// The page's compression if that is a lossless one for any samples, and otherwise one that suits the inks.
    pub fn compression(&self, layout: &Layout, is_automatic: bool) -> (Compression, Predictor) {
        let fitting =
            Scheme::fitting(Photometric::SEPARATED, self.samples(), Some(self.bits()), SampleFormat::UNSIGNED);
        match layout.scheme() {
            _ if is_automatic => fitting,
            own if own.is_uncompressed() => (layout.compression, Predictor::NONE),
            own if own.takes_predictor() && own.can_write() && !own.is_lossy(&CodecOptions::default()) => {
                (layout.compression, fitting.1)
            }
            _ => fitting,
        }
    }

    /// Makes `directory` describe the inks.
    pub fn describe(&self, directory: &mut Directory) {
        let planar = directory.get(tags::PLANAR_CONFIGURATION).cloned();
        threshold::remove_sample_tags(directory);
        directory.set(tags::SAMPLES_PER_PIXEL, self.samples());
        directory.set(tags::BITS_PER_SAMPLE, vec![self.bits(); self.samples().into()]);
        directory.set(tags::PHOTOMETRIC_INTERPRETATION, Photometric::SEPARATED).set(tags::INK_SET, 1u16);
        planar.into_iter().for_each(|planar| _ = directory.set(tags::PLANAR_CONFIGURATION, planar));
        if self.has_alpha {
            directory.set(tags::EXTRA_SAMPLES, ExtraSample::ASSOCIATED_ALPHA);
        }
        if let Some(press) = &self.management.cmyk_profile {
            directory.set(tags::ICC_PROFILE, Value::undefined(press.as_bytes()));
        }
    }

    pub fn reader(&self, page: &Page) -> Result<PixelReader> {
        let (management, keeps_alpha) = (self.management.clone(), self.has_alpha);
        let rendering = Rendering { management, keeps_alpha, finds_clipping: true, ..Rendering::default() };
        PixelReader::new(page, PixelFormat::new(Channels::Cmyk, self.depth).premultiplied(), &rendering)
    }
}

/// Warns of what `reader`, which has read all of `page`, could not turn into inks.
pub(super) fn warn_of_losses(page: &Page, reader: &PixelReader, warnings: &mut Warnings) {
    if reader.samples_used() < usize::from(page.layout().samples) {
        warnings.warn("not-copied", "the samples that are neither colour nor alpha are left out");
    }
    if reader.has_clipped() {
        warnings.warn("samples-clipped", "samples outside the range from black to white are clipped");
    }
}
