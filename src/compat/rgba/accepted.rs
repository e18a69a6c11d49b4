//! The kinds of image that `TIFFRGBAImageOK` accepts.
//!
//! More than these can be read as RGBA. But GDAL, netpbm and others take that route whenever they are told that it is
//! open, and would lose depth or channels where on libtiff they read the samples themselves.

use super::RgbaSource;
use crate::codec::SampleMeaning;
use crate::compat::Handle;
use crate::compat::codecs::is_left_out;
use crate::compat::fields::Fields;
use crate::image::Layout;
use crate::tags::{self, Photometric, Planar, SampleFormat};
use crate::{Error, Result, codec};

const CMYK_INKS: u16 = 1;

/// Succeeds for the images that libtiff accepts, and changes nothing.
pub(crate) fn check_accepted(handle: &Handle) -> Result<()> {
    // libtiff cannot read these at all, and only the RGBA calls give their colours.
    let needs_rgba = |layout: &Layout| {
        let is_runs = matches!(layout.scheme().meaning, SampleMeaning::ColorNumbers | SampleMeaning::Inks);
        is_runs || layout.mixed_bits.is_some()
    };
    if handle.coding().is_ok_and(|coding| needs_rgba(&coding.layout)) {
        return RgbaSource::check(handle);
    }
    let fields = handle.fields()?;
    if is_left_out(fields.compression()) {
        return Err(codec::missing(fields.compression()));
    }
    objection(&fields).map_or(Ok(()), |what| Err(Error::unsupported(format!("RGBA is not offered for {what}"))))
}

fn objection(fields: &Fields) -> Option<String> {
    let (directory, bits, samples) = (fields.directory(), fields.bits(), fields.samples());
    if !matches!(bits, 1 | 2 | 4 | 8 | 16) {
        return Some(format!("samples of {bits} bits"));
    }
    if directory.integer(tags::SAMPLE_FORMAT) == Some(SampleFormat::FLOAT.0) {
        return Some("floating-point samples".into());
    }
    let colors = fields.color_samples();
    let is_chunky = directory.integer(tags::PLANAR_CONFIGURATION) != Some(Planar::SEPARATE.0);
    let photometric = match (fields.photometric(), colors) {
        (Some(stated), _) => stated,
        (None, 1) => Photometric::MIN_IS_BLACK,
        (None, 3) => Photometric::RGB,
        (None, _) => return Some(format!("{colors} colours without a PhotometricInterpretation")),
    };
    let is_three_colors = samples == 3 && colors == 3;
    let is_displayed = fields.scheme().display_spaces.iter().any(|(stored, _)| *stored == photometric);
    let is_accepted = match photometric {
        Photometric::MIN_IS_WHITE | Photometric::MIN_IS_BLACK | Photometric::PALETTE => {
            samples == 1 || bits >= 8 || !is_chunky
        }
        Photometric::RGB => colors >= 3,
        Photometric::YCBCR => true,
        Photometric::SEPARATED if directory.integer(tags::INK_SET).is_some_and(|inks: u16| inks != CMYK_INKS) => {
            return Some("inks other than CMYK".into());
        }
        Photometric::SEPARATED => samples >= 4,
        Photometric::CIE_LAB => is_three_colors && bits >= 8,
        Photometric::LOG_L => is_displayed,
        Photometric::LOG_LUV => is_displayed && is_three_colors && is_chunky,
        _ => false,
    };
    (!is_accepted).then(|| format!("\"{photometric}\" in {samples} samples of {bits} bits"))
}
