//! The steps that the conversions of a page to TIFF 6.0 and to TIFF/IT share.

use super::log_of;
use crate::diagnostics::Diagnostics;
use crate::profile::check::{Profile, is_miscoded};
use crate::tags;
use crate::{CopyOptions, Directory, Page, Progress, Result, Tiling, Writer};

/// One page on its way into a file of one profile.
pub(super) struct PageConversion<'a> {
    pub page: Page,
    /// The thumbnail above `page`, if that is a camera's main image. Its directory has the camera data.
    pub thumbnail: Option<Page>,
    /// The transparency mask to apply to the pixels.
    pub mask: Option<Page>,
    pub target: &'a Writer,
    pub profile: Profile,
    pub options: &'a CopyOptions,
    pub progress: &'a mut Progress<'a>,
}

impl PageConversion<'_> {
    pub fn log(&self) -> &Diagnostics {
        log_of(self.target)
    }

    /// Copies the page with its samples as they are.
    pub fn copy(&mut self, options: &CopyOptions) -> Result<Directory> {
        let mut options = options.clone();
        if options.compression.is_none() && is_miscoded(&self.page, self.progress)? {
            let scheme = *options.compression.insert(self.page.layout().compression);
            self.log().warn("profile-recoded", format!("the data breaks the rules of {scheme}, and is encoded anew"));
        }
        let copied = self.target.copy_unlinked(&self.page, &options, self.progress)?;
        let mut directory = self.structure(&copied.directory);
        self.add_resolution(&mut directory, false);
        self.add_metadata(&mut directory, &copied.directory, true)?;
        Ok(directory)
    }

    /// Sets the strips, tiles, planes and predictor that the options ask for.
    pub fn add_layout(&self, directory: &mut Directory) {
        match self.options.tiling {
            Some(Tiling::Strips { rows: rows @ 1.. }) => {
                directory.set(tags::ROWS_PER_STRIP, rows);
            }
            Some(Tiling::Tiles { width, height, .. }) => {
                directory.set(tags::TILE_WIDTH, width).set(tags::TILE_LENGTH, height);
            }
            _ => {}
        }
        if let Some(planar) = self.options.planar {
            directory.set(tags::PLANAR_CONFIGURATION, planar.0);
        }
        if let Some(predictor) = self.options.predictor {
            directory.set(tags::PREDICTOR, predictor.0);
        }
    }
}
