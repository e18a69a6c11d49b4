//! The standards that narrow TIFF for one trade, and the checker that holds a file against them.

pub mod check;
pub mod ep;
pub mod it;
