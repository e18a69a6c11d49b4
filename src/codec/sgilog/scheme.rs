//! The description of the two SGI Log schemes.

use crate::codec::{Loss, SampleForm, SampleMeaning, Scheme, SgiLogForm, SgiLogOptions};
use crate::tags::{Compression, Photometric, SampleFormat};

pub(in crate::codec) const SCHEMES: &[Scheme] = &[
    Scheme {
        display_spaces: &[(Photometric::LOG_L, Photometric::MIN_IS_BLACK), (Photometric::LOG_LUV, Photometric::RGB)],
        ..scheme(Compression::SGILOG, "sgilog")
    },
    Scheme { display_spaces: &[(Photometric::LOG_LUV, Photometric::RGB)], ..scheme(Compression::SGILOG24, "sgilog24") },
];

const fn scheme(compression: Compression, name: &'static str) -> Scheme {
    Scheme {
        #[cfg(feature = "sgilog")]
        decoder: Some(super::decoder),
        #[cfg(feature = "sgilog")]
        encoder: Some(super::encoder),
        loss: Loss::Rounding,
        is_lossless_with: |options| options.sgilog.form == Some(SgiLogForm::Raw),
        meaning: SampleMeaning::Logarithms,
        native_samples: true,
        chosen_form: |options| options.sgilog.form.map(SgiLogForm::samples),
        customary_form,
        has_separate_rows: |_| true,
        ..Scheme::new(compression, name)
    }
}

fn customary_form(photometric: Option<Photometric>) -> Option<SampleForm> {
    let samples = if photometric == Some(Photometric::LOG_L) { 1 } else { 3 };
    Some(SampleForm { samples: Some(samples), ..SgiLogForm::Luv16.samples() })
}

impl SgiLogOptions {
    /// Whether the encoder dithers. Unless that is chosen, only the coarser 24-bit scheme does.
    pub(crate) fn dithers(&self, compression: Compression) -> bool {
        self.dither.unwrap_or(compression == Compression::SGILOG24)
    }
}

impl SgiLogForm {
    pub(crate) fn samples(self) -> SampleForm {
        match self {
            Self::Float => SampleForm::new(32, SampleFormat::FLOAT),
            Self::Luv16 => SampleForm::new(16, SampleFormat::SIGNED),
            Self::Raw => SampleForm { samples: Some(1), ..SampleForm::new(32, SampleFormat::UNSIGNED) },
            Self::Display8 => SampleForm::new(8, SampleFormat::UNSIGNED),
        }
    }
}
