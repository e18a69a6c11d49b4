//! The jobs that change a file without touching its pixels: editing tags, and choosing, joining and ordering pages.

mod arrange;
mod page_list;
mod pages;
mod pattern;
mod split;
mod staging;
mod tags;

pub use page_list::PageList;
pub(crate) use pages::detach_from_series;
pub(crate) use pattern::Pattern;
pub(crate) use split::FileSet;
pub use split::Written;
pub(crate) use staging::stage;
pub use tags::TagEdits;
pub(crate) use tags::places_of;
