//! The jobs that change a file without touching its pixels: editing tags, and choosing, joining and ordering pages.

mod arrange;
mod page_list;
mod pages;
mod pattern;
mod split;

pub use page_list::PageList;
pub(crate) use pages::detach_from_series;
pub(crate) use pattern::Pattern;
pub use split::Written;
