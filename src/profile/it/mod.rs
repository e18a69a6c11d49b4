//! TIFF/IT (ISO 12639), the prepress files: their types, inks, runs and final pages.
//!
//! Their pixels are read and written like any other image's. `docs/tiff-it.md` names the source of each part.
//!
//! ```
//! use ferrotiff::profile::it::{self, Color, FileType, ImageSpec, Level, Runs};
//! use ferrotiff::{Reader, Writer, io::Memory};
//!
//! let mut spec = ImageSpec::new(FileType::Lw, Level::P1, 1000, 1, 2400.0);
//! spec.colors.table = vec![Color::CLEAR, Color::opaque(&[0, 0, 0, 255])];
//!
//! let file = Memory::default();
//! let mut writer = Writer::new(file.clone(), &Default::default())?;
//! let mut image = writer.image(spec.directory()?, &Default::default())?;
//! image.write_runs(Runs { lengths: &[400, 600], pixels: &[0, 1] })?;
//! writer.add_page(image.finish()?)?;
//!
//! let file = Reader::new(file, &Default::default())?;
//! assert_eq!(it::identify(&file)?, Some((FileType::Lw, Level::P1)));
//! assert_eq!(file.page(0)?.runs()?.read_line(0)?.lengths, [400, 600]);
//! # Ok::<(), ferrotiff::Error>(())
//! ```

mod canvas;
mod compose;
mod final_page;
mod folder;
mod identify;
mod layer;
mod lines;
mod page_writer;
mod press;
mod runs;
mod spec;

pub use crate::color::separations::{Color, Colors, Ink};
pub use compose::{ComposeOptions, Composer, Output, Resolver};
pub(crate) use final_page::resolution_of;
pub use final_page::{Component, FinalPage};
pub use folder::find_in_folder;
pub use identify::{FileType, Level, identify};
pub use page_writer::{Placement, write_final_page};
pub use runs::{RunReader, Runs};
pub use spec::ImageSpec;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/tiff-it.md")]
struct Manual;
