//! The description of JBIG.

use crate::codec::{Scheme, StripHeight};
use crate::tags::{self, Compression};

pub(in crate::codec) const SCHEMES: &[Scheme] = &[Scheme {
    #[cfg(feature = "jbig")]
    decoder: Some(super::decoder::JbigDecoder::boxed),
    #[cfg(feature = "jbig")]
    encoder: Some(super::encoder::JbigEncoder::boxed),
    tags: &[tags::T82_OPTIONS],
    // libtiff reads JBIG only as one strip.
    strip_height: StripHeight::Whole,
    records_height: true,
    ..Scheme::new(Compression::JBIG, "jbig")
}];
