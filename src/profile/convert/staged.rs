//! Runs a conversion. If its options change the images, the profile is met between the geometry and the pyramid.

use super::{Conversion, log_of, refuse_final_page};
use crate::edit::stage;
use crate::profile::check::Profile;
use crate::{CopyOptions, Error, PageList, Progress, Reader, Result, SizeClass, WriteOptions, Writer, heartbeat};

impl Conversion {
    /// Converts `pages`, or the whole file.
    pub(super) fn run(
        &self,
        source: &Reader,
        pages: Option<&PageList>,
        target: &mut Writer,
        progress: &mut Progress,
    ) -> Result<()> {
        self.check_request(target)?;
        let is_staged = self.options.makes_new_images() || self.options.auto_compression;
        heartbeat::watched(progress, |progress| match pages {
            _ if is_staged => self.convert_staged(source, pages, target, progress),
            Some(pages) => self.convert_chosen(source, pages, target, progress),
            None => self.convert_all(source, target, progress),
        })
    }

    fn convert_staged(
        &self,
        source: &Reader,
        pages: Option<&PageList>,
        target: &mut Writer,
        progress: &mut Progress,
    ) -> Result<()> {
        refuse_final_page(source)?;
        let CopyOptions { geometry, threshold, auto_compression, pyramid, cloud_optimized, tiling, .. } = self.options;
        if self.options.builds_pyramid() && self.profile != Profile::Tiff6 {
            return Err(Error::usage("of the profiles, only TIFF 6.0 allows a pyramid of tiles"));
        }
        if self.options.management.cmyk_profile.is_some() && matches!(self.profile, Profile::Baseline | Profile::Ep) {
            return Err(Error::usage("baseline TIFF and TIFF/EP have no CMYK, so they take no profile for it"));
        }
        let mut rest = self.clone();
        let options = &mut rest.options;
        let management = std::mem::take(&mut options.management);
        let first = CopyOptions { geometry, threshold, auto_compression, management, ..CopyOptions::default() };
        (options.geometry, options.threshold, options.auto_compression) = Default::default();
        (options.pyramid, options.cloud_optimized) = (false, false);

        let steps = if self.options.builds_pyramid() { 3.0 } else { 2.0 };
        let is_exact = self.options.compression.is_some();
        let alone = pages.map(|pages| pages.alone(source)).transpose()?;
        let (staged, warnings) = stage((source, alone.as_ref()), &first, is_exact, &mut |done| progress(done / steps))?;
        log_of(target).note(&warnings);
        let mut convert =
            |target: &mut Writer| rest.convert_file(&staged, target, &mut |done| progress((1.0 + done) / steps));
        if !self.options.builds_pyramid() {
            return convert(target);
        }
        let settings = WriteOptions { size_class: SizeClass::Classic, ..WriteOptions::like(&target.reader()) };
        let mut converted = Writer::temporary(&settings)?;
        let outcome = convert(&mut converted);
        log_of(target).note(&converted.take_warnings());
        outcome?;
        let last = CopyOptions {
            pyramid,
            cloud_optimized,
            tiling,
            codec: self.options.codec.clone(),
            ..CopyOptions::default()
        };
        target.copy_file(&converted.reader(), &last, &mut |done| progress((2.0 + done) / steps))?;
        self.check_result(target)
    }
}
