//! The file's skeleton, classic or BigTIFF: header, entries, values, directory chains and trees. It knows no pixels.

mod allowance;
mod chain;
mod claim;
mod dialect;
mod directory;
mod encode;
mod entries;
mod file;
mod fit;
mod format;
mod grow;
mod number;
mod origin;
mod retained;
mod stored;
mod text;
mod tree;
mod update;
mod value;

pub(crate) use allowance::{Allowance, TreeAllowance};
pub(crate) use chain::Chain;
pub(crate) use claim::Claim;
pub use directory::Directory;
pub(crate) use encode::Field;
pub(crate) use entries::Run;
pub(crate) use file::Container;
pub use format::{ByteOrder, Variant};
pub(crate) use format::{ClassicFileFull, Format};
pub(crate) use number::Number;
pub use number::{Element, Rational, SRational};
pub(crate) use retained::describes_data;
pub(crate) use stored::SEGMENT_TAGS;
pub use stored::{Entry, StoredDirectory};
pub(crate) use tree::{child_family, child_offsets};
pub(crate) use update::Reuse;
pub use value::Value;
