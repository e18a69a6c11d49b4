//! TIFF to TIFF.

use std::fs::File;

use ferrotiff::profile::check::Profile;
use ferrotiff::tags::Planar;
use ferrotiff::{CopyOptions, Reader, Result, SizeClass, Tiling, Variant, WriteOptions, Writer};

use super::{Job, conform};
use crate::arguments::{CompressionChoice, Convert};
use crate::input::misuse;

pub fn copy_options(arguments: &Convert) -> Result<CopyOptions> {
    let (asked, mut options) = (&arguments.tiff, CopyOptions::default());
    match asked.compression {
        Some(CompressionChoice::Named(compression)) => options.compression = Some(compression),
        choice => options.auto_compression = choice.is_some(),
    }
    (options.predictor, options.planar) = (asked.predictor, asked.planar);
    (options.geometry, options.threshold) = (arguments.geometry.geometry(), asked.threshold);
    (options.pyramid, options.cloud_optimized) = (asked.pyramid, asked.cog);
    options.management = arguments.color.management();
    if options.management.cmyk_profile.is_none() && options.management != Default::default() {
        return Err(misuse("OUT is TIFF, so --intent and --bpc apply only with a --cmyk-profile"));
    }
    let tiles = asked.tile.map(|(width, height)| Tiling::Tiles { width, height, depth: 1 });
    options.tiling = tiles.or(asked.strip_rows.map(|rows| Tiling::Strips { rows }));
    options.codec.webp.lossless = true;
    if let Some(scheme) = options.leading_scheme() {
        let (codec, name) = (&mut options.codec, scheme.name());
        if let Some(quality) = asked.quality {
            let set = scheme.set_quality(codec, quality.into());
            set.map_err(|_| misuse(format!("--quality is for lossy compression, which {name} is not")))?;
        }
        if let Some(level) = asked.level {
            scheme.set_level(codec, level.into()).map_err(|_| match scheme.levels(codec) {
                Some(levels) => misuse(format!("--level runs from {} to {} for {name}", levels.min, levels.max)),
                None => misuse(format!("--level is for a compression with levels of effort, which {name} is not")),
            })?;
        }
    }
    if asked.planar == Some(Planar::LINE_INTERLEAVED) && asked.profile != Some(Profile::It) {
        return Err(misuse("only TIFF/IT interleaves by line: add --profile it"));
    }
    Ok(options)
}

pub fn write(job: &mut Job, source: &Reader, file: File) -> Result<()> {
    let (asked, mut settings) = (&job.arguments.tiff, WriteOptions::default());
    let options = copy_options(job.arguments)?;
    (settings.threads, settings.byte_order) = (job.threads, asked.byte_order.unwrap_or(source.byte_order()));
    settings.size_class = match source.variant() {
        _ if asked.classic || asked.profile.is_some() => SizeClass::Classic,
        Variant::Classic if !asked.bigtiff => SizeClass::BigIfNeeded,
        _ => SizeClass::Big,
    };
    let mut writer = Writer::new(file, &settings)?;
    if source.directory_offset(0)?.is_none() {
        return Err(misuse("the file has no directory"));
    }
    let mut progress = |done| job.progress.show(done);
    match (asked.profile, job.arguments.chosen_pages()) {
        (Some(profile), _) => conform::write(job, source, &mut writer, profile, &options)?,
        (None, Some(pages)) => job.log.extend(&writer.copy_pages(source, &pages, &options, &mut progress)?),
        (None, None) => job.log.extend(&writer.copy_file(source, &options, &mut progress)?),
    }
    writer.finish()
}
