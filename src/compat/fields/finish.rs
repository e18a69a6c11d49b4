//! The directory as it goes into the file.

use super::Fields;
use super::get::PARTNERS;
use crate::codec::SampleMeaning;
use crate::container::{Directory, Number, Value};
use crate::limits::Budget;
use crate::tags::{self, Family, FieldType, SampleFormat};

/// Tags that C sets with one value and the file has once for each sample.
const PER_SAMPLE: [u16; 4] =
    [tags::BITS_PER_SAMPLE, tags::MIN_SAMPLE_VALUE, tags::MAX_SAMPLE_VALUE, tags::SAMPLE_FORMAT];

impl Fields {
    pub fn finished(&self) -> Directory {
        let mut directory = self.directory.clone();
        if self.family != Family::Image {
            return directory;
        }
        self.describe_stored_samples(&mut directory);
        let samples = directory.integer::<u16>(tags::SAMPLES_PER_PIXEL).unwrap_or(1).into();
        for tag in PER_SAMPLE {
            let fitted = |value: &Value| -> Option<Vec<u16>> {
                (0..samples).map(|sample| value.integer(if value.count() < samples { 0 } else { sample })).collect()
            };
            if let Some(values) = directory.get(tag).filter(|value| value.count() != samples).and_then(fitted) {
                directory.set(tag, values);
            }
        }
        for tag in [tags::S_MIN_SAMPLE_VALUE, tags::S_MAX_SAMPLE_VALUE] {
            if let Some(extremes) = directory.get(tag).filter(|value| value.field_type() == FieldType::Double) {
                self.in_sample_type(extremes, samples).into_iter().for_each(|value| _ = directory.set(tag, value));
            }
        }
        for [first, second] in PARTNERS.into_iter().flat_map(|[first, second]| [[first, second], [second, first]]) {
            if let Some(kind) = directory.get(first).filter(|_| !directory.contains(second)).map(Value::field_type) {
                Value::from(0u8).convert(kind).into_iter().for_each(|zero| _ = directory.set(second, zero));
            }
        }
        for tag in [tags::EXTRA_SAMPLES, tags::SUB_IFDS] {
            if directory.get(tag).is_some_and(|value| value.count() == 0) {
                directory.remove(tag);
            }
        }
        if let Some((tables, length)) =
            directory.get(tags::TRANSFER_FUNCTION).and_then(Value::as_slice::<u16>).zip(self.table_length())
            && tables.len() == 3 * length
            && tables[..2 * length] == tables[length..]
        {
            directory.set(tags::TRANSFER_FUNCTION, Value::from(&tables[..length]));
        }
        directory
    }

    /// Under SGI Log and PixarLog the tags describe the program's samples. The file's tags must not depend on those.
    fn describe_stored_samples(&self, directory: &mut Directory) {
        let scheme = self.scheme();
        let applies = scheme.meaning == SampleMeaning::Logarithms || self.is_writing || self.has_pixarlog_form();
        if let Some(form) = (scheme.customary_form)(self.photometric()).filter(|_| applies) {
            directory.set(tags::BITS_PER_SAMPLE, form.bits).set(tags::SAMPLE_FORMAT, form.format.0);
            form.samples.inspect(|&samples| _ = directory.set(tags::SAMPLES_PER_PIXEL, samples));
        }
    }

    /// SMinSampleValue and SMaxSampleValue are stored in the type of the samples.
    fn in_sample_type(&self, extremes: &Value, samples: usize) -> Option<Value> {
        use FieldType::*;
        let format = self.directory.integer(tags::SAMPLE_FORMAT).map_or(SampleFormat::UNSIGNED, SampleFormat);
        let (kind, least, most): (_, f64, f64) = match (format, self.bits()) {
            (SampleFormat::FLOAT, ..=32) => (Float, f32::MIN.into(), f32::MAX.into()),
            (SampleFormat::SIGNED, ..=8) => (SByte, i8::MIN.into(), i8::MAX.into()),
            (SampleFormat::SIGNED, ..=16) => (SShort, i16::MIN.into(), i16::MAX.into()),
            (SampleFormat::SIGNED, _) => (SLong, i32::MIN.into(), i32::MAX.into()),
            (SampleFormat::UNSIGNED, ..=8) => (Byte, 0.0, u8::MAX.into()),
            (SampleFormat::UNSIGNED, ..=16) => (Short, 0.0, u16::MAX.into()),
            (SampleFormat::UNSIGNED, _) => (Long, 0.0, u32::MAX.into()),
            _ => (Double, f64::NEG_INFINITY, f64::INFINITY),
        };
        let number = |sample| {
            let real = extremes.real(sample).or(extremes.real(0)).unwrap_or(0.0).clamp(least, most);
            if kind.is_real() { Number::Real(real) } else { Number::Integer(real as i128) }
        };
        Value::from_numbers(kind, (0..samples).map(number), &Budget::default()).ok()
    }
}
