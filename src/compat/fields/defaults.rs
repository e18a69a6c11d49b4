//! What `TIFFGetFieldDefaulted` gives for a tag that has no value.

use super::Fields;
use super::arguments::{Reply, address};
use super::convention::Convention;
use super::view::convert;
use crate::Result;
use crate::compat::constants::{D50_X0, D50_Y0, D50_Z0};
use crate::container::{Directory, Value};
use crate::tags::{self, *};

/// The tags whose standard default libtiff gives. For any other, programs take a failure to mean that it is absent.
const DEFAULTED: [u16; 24] = [
    NEW_SUBFILE_TYPE,
    BITS_PER_SAMPLE,
    COMPRESSION,
    THRESHHOLDING,
    FILL_ORDER,
    ORIENTATION,
    SAMPLES_PER_PIXEL,
    ROWS_PER_STRIP,
    MIN_SAMPLE_VALUE,
    MAX_SAMPLE_VALUE,
    PLANAR_CONFIGURATION,
    RESOLUTION_UNIT,
    TRANSFER_FUNCTION,
    INK_SET,
    NUMBER_OF_INKS,
    DOT_RANGE,
    EXTRA_SAMPLES,
    SAMPLE_FORMAT,
    YCBCR_COEFFICIENTS,
    YCBCR_SUBSAMPLING,
    YCBCR_POSITIONING,
    REFERENCE_BLACK_WHITE,
    IMAGE_DEPTH,
    TILE_DEPTH,
];

impl Fields {
    /// The default in the tag's C type.
    fn default_view(&self, tag: u16, convention: &Convention) -> Result<Option<Value>> {
        match tag {
            // No standard gives these a default, but libtiff does.
            MATTEING | DATA_TYPE => return Ok(Some(0u16.into())),
            WHITE_POINT => return Ok(Some([D50_X0, D50_Y0].map(|part| part / (D50_X0 + D50_Y0 + D50_Z0)).into())),
            _ if !DEFAULTED.contains(&tag) => return Ok(None),
            _ => {}
        }
        // The default must fit the depth that the program is shown. libtiff takes any YCbCr for 8 bits here.
        let (mut shown, is_ycbcr) = (Directory::new(), self.photometric() == Some(Photometric::YCBCR));
        match tag {
            REFERENCE_BLACK_WHITE if is_ycbcr => {
                shown.set(BITS_PER_SAMPLE, 8u16).set(PHOTOMETRIC_INTERPRETATION, Photometric::YCBCR)
            }
            _ => shown.set(BITS_PER_SAMPLE, self.bits()),
        };
        let default = shown.default_value(Family::Image, tag, &self.budget)?;
        default.map_or(Ok(None), |value| convert(&value, value.count(), convention, &self.budget))
    }

    /// `None` if the tag has no default.
    pub fn get_default(&mut self, tag: u32) -> Result<Option<Reply>> {
        let Some(number) = u16::try_from(tag).ok().filter(|_| self.family == Family::Image) else { return Ok(None) };
        // Programs ask for it under any compression, though only some describe it.
        if number == tags::PREDICTOR {
            return Ok(Some(Reply::Short(Predictor::NONE.0)));
        }
        let Some(convention) = self.convention(tag) else { return Ok(None) };
        let Some(value) = self.default_view(number, &convention)? else { return Ok(None) };
        let tables = self.transfer_tables();
        let view = self.default_views.entry(number).or_insert_with(|| Box::new(value.clone()));
        // The program may hold a pointer to the kept copy, so that is replaced only if the default has changed.
        if **view != value && number != tags::EXTRA_SAMPLES {
            **view = value;
        }
        Ok(Some(match number {
            tags::TRANSFER_FUNCTION => Reply::Tables([address(view); 3], tables),
            _ => Reply::of(view, &convention),
        }))
    }
}
