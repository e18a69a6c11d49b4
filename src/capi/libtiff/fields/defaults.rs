//! What `TIFFGetFieldDefaulted` gives for a tag that has no value.

use super::Fields;
use super::get::hand_over;
use crate::Result;
use crate::capi::libtiff::constants::{D50_X0, D50_Y0, D50_Z0};
use crate::capi::variadic::Arguments;
use crate::container::{Number, Value};
use crate::tags::{self, Family};

impl Fields {
    fn default_value(&self, tag: u16) -> Result<Option<Value>> {
        use tags::*;
        let levels = 2f64.powi(self.bits().into());
        let largest = (levels - 1.0) as u16;
        Ok(Some(match tag {
            NEW_SUBFILE_TYPE => 0u32.into(),
            ROWS_PER_STRIP => u32::MAX.into(),
            IMAGE_DEPTH | TILE_DEPTH => 1u32.into(),
            MIN_SAMPLE_VALUE | MATTEING | DATA_TYPE => 0u16.into(),
            BITS_PER_SAMPLE | COMPRESSION | THRESHHOLDING | FILL_ORDER | ORIENTATION | SAMPLES_PER_PIXEL => 1u16.into(),
            PLANAR_CONFIGURATION | INK_SET | SAMPLE_FORMAT | YCBCR_POSITIONING => 1u16.into(),
            RESOLUTION_UNIT => 2u16.into(),
            NUMBER_OF_INKS => 4u16.into(),
            MAX_SAMPLE_VALUE => largest.into(),
            DOT_RANGE => [0, largest].into(),
            EXTRA_SAMPLES => [0u16; 0].into(),
            YCBCR_SUBSAMPLING => [2u16, 2].into(),
            YCBCR_COEFFICIENTS => [0.299f32, 0.587, 0.114].into(),
            WHITE_POINT => [D50_X0, D50_Y0].map(|part| part / (D50_X0 + D50_Y0 + D50_Z0)).into(),
            REFERENCE_BLACK_WHITE if self.photometric() == Some(Photometric::YCBCR) => {
                [0f32, 255.0, 128.0, 255.0, 128.0, 255.0].into()
            }
            REFERENCE_BLACK_WHITE => [0.0, (levels - 1.0) as f32].repeat(3).into(),
            TRANSFER_FUNCTION => {
                let gamma = |level: usize| (65535.0 * (level as f64 / (levels - 1.0)).powf(2.2) + 0.5) as u16;
                let Some(length) = self.table_length() else { return Ok(None) };
                let curve = (0..length).map(|level| Number::Integer(gamma(level).into()));
                Value::from_numbers(FieldType::Short, curve, &self.budget)?
            }
            _ => return Ok(None),
        }))
    }

    /// Whether the tag has a default.
    pub(super) fn get_default(&mut self, tag: u32, arguments: &mut Arguments) -> Result<bool> {
        let Some(number) = u16::try_from(tag).ok().filter(|_| self.family == Family::Image) else { return Ok(false) };
        if number == tags::PREDICTOR {
            arguments.put(tags::Predictor::NONE.0);
            return Ok(true);
        }
        let Some((convention, value)) = self.convention(tag).zip(self.default_value(number)?) else { return Ok(false) };
        let tables = self.transfer_tables();
        let view = self.default_views.entry(number).or_insert_with(|| Box::new(value.clone()));
        // The kept copy moves only if the tags that it follows from have changed.
        if **view != value && number != tags::EXTRA_SAMPLES {
            **view = value;
        }
        let copies = if number == tags::TRANSFER_FUNCTION { tables } else { 1 };
        (0..copies).try_for_each(|_| hand_over(view, &convention, arguments)).map(|()| true)
    }
}
