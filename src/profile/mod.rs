//! The standards that narrow TIFF for one trade, the checker that tests a file against them, and conversion to them.

pub mod check;
mod convert;
pub mod ep;
pub mod it;

pub use convert::Conversion;
pub(crate) use convert::{applied_mask, page_order};
