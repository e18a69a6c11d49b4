//! The private tags of Hamamatsu's slides that reading needs. Other makers use the same numbers, so they have no names.

/// Every directory of such a file has this tag.
pub const FORMAT_FLAG: u16 = 65420;
/// The low and the high halves of the offsets at which the restart intervals of the one JPEG strip start.
pub const INTERVAL_STARTS: [u16; 2] = [65426, 65432];
