//! The description of ThunderScan.

use crate::codec::Scheme;
use crate::tags::Compression;

pub(in crate::codec) const SCHEMES: &[Scheme] = &[Scheme {
    #[cfg(feature = "thunderscan")]
    decoder: Some(super::new),
    ..Scheme::new(Compression::THUNDERSCAN, "thunderscan")
}];
