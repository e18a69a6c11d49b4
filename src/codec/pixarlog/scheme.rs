//! The description of PixarLog.

use crate::codec::{Loss, PixarLogForm, SampleForm, Scheme, deflate};
use crate::tags::{Compression, SampleFormat};

pub(in crate::codec) const SCHEMES: &[Scheme] = &[Scheme {
    #[cfg(feature = "pixarlog")]
    decoder: Some(super::decoder),
    #[cfg(feature = "pixarlog")]
    encoder: Some(super::encoder),
    loss: Loss::Rounding,
    is_lossless_with: |options| options.pixarlog_form == Some(PixarLogForm::Log11),
    levels: |_| Some(deflate::LEVELS),
    takes_predictor: true,
    native_samples: true,
    has_ordered_words: true,
    chosen_form: |options| options.pixarlog_form.map(PixarLogForm::samples),
    customary_form: |_| Some(PixarLogForm::Linear8.samples()),
    ..Scheme::new(Compression::PIXARLOG, "pixarlog")
}];

impl PixarLogForm {
    pub(crate) fn samples(self) -> SampleForm {
        match self {
            Self::Linear8 | Self::Linear8Abgr => SampleForm::new(8, SampleFormat::UNSIGNED),
            Self::Log11 | Self::Linear16 => SampleForm::new(16, SampleFormat::UNSIGNED),
            Self::Picio12 => SampleForm::new(16, SampleFormat::SIGNED),
            Self::Float => SampleForm::new(32, SampleFormat::FLOAT),
        }
    }
}
