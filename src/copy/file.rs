//! Copies a whole file, in the order that its readers need.

use std::sync::Arc;

use super::blocks::Blocks;
use super::job::{Job, Plan};
use super::{CopyOptions, Meter, Survey, cloud};
use crate::container::{Chain, Container};
use crate::image::{Progress, Reader, Stack, Tiling, Writer};
use crate::limits::Reservation;
use crate::{Error, Result, Warning};

/// The share of the work that moving a cloud-optimized file's tiles into their order is taken to be.
const ARRANGING_SHARE: f64 = 0.1;
/// About what a planned directory takes in memory for each of its entries.
const ENTRY_MEMORY: usize = 256;

struct FileCopy<'a> {
    from: &'a Reader,
    job: Job<'a>,
    stack: Option<Stack>,
    /// The directories to write.
    count: u32,
}

pub(super) fn copy(
    writer: &mut Writer,
    from: &Reader,
    options: &CopyOptions,
    progress: &mut Progress,
) -> Result<Vec<Warning>> {
    let (source, stack) = (from.container(), from.stack()?);
    let count = stack.as_ref().map_or_else(|| from.directory_count(), |stack| Ok(stack.frames))?;
    let mut job = Job::new(source, from.workers(), options);
    job.warnings.absorb(from.chain_repairs());

    let survey = Survey::of(from)?;
    let (files, mut unstarted) = ((source, &writer.data_container()), |_| progress(0.0));
    job.blocks = Some(Blocks::of_file(&survey, files, &mut Meter::new(&mut unstarted, 0.0), &mut job.warnings)?);

    let stays_tiled = !matches!(options.tiling, Some(Tiling::Strips { .. }));
    let is_cloud_optimized = cloud::is_cloud_optimized(from)?;
    let mut copy = FileCopy { from, job, stack, count };
    if is_cloud_optimized && stays_tiled && is_empty(writer)? && cloud::can_be_kept(from)? {
        copy.write_cloud_optimized(writer, progress)?;
    } else {
        if is_cloud_optimized {
            cloud::warn_of_loss(&mut copy.job.warnings);
        }
        match from.needs_frames_in_a_row() {
            true => copy.write_images_first(writer, progress)?,
            false => copy.write_page_by_page(writer, progress)?,
        }
    }
    let mut warnings = copy.job.warnings;
    survey.report(source, Some(&writer.reader()), true, &mut warnings)?;
    writer.container().diagnostics.report(None, &mut warnings);
    Ok(warnings.take())
}

/// Whether nothing but the header, and the room that it may grow into, has been written.
fn is_empty(writer: &Writer) -> Result<bool> {
    let target = writer.data_container();
    Ok(target.end()? <= target.format.header(0).len() as u64)
}

fn at_page(index: u32) -> impl Fn(Error) -> Error {
    move |error| error.at(format_args!("page {index}"))
}

impl FileCopy<'_> {
    fn plan(&mut self, writer: &Writer, index: u32) -> Result<Plan> {
        if let Some(stack) = &self.stack {
            return self.job.plan_page(writer, &stack.frame(index)?);
        }
        let offset = self.from.directory_offset(index)?.ok_or_else(|| Error::format("its directory has gone"))?;
        self.job.plan_directory(writer, &self.from.stored_directory(offset)?)
    }

    /// The fraction of the file that is done when the fraction `done` of page `index` is.
    fn fraction(count: u32, index: u32, done: f64) -> f64 {
        (f64::from(index) + done) / f64::from(count)
    }

    fn write_page_by_page(&mut self, writer: &mut Writer, progress: &mut Progress) -> Result<()> {
        let count = self.count;
        (0..count).try_for_each(|index| {
            let mut progress = |done| progress(Self::fraction(count, index, done));
            let directory = self.plan(writer, index).and_then(|plan| self.job.write(writer, plan, &mut progress));
            directory.and_then(|directory| writer.add_page(directory)).map_err(at_page(index))
        })
    }

    /// Writes the images of all the pages in a row, and gives what is left of their plans.
    fn write_images(&mut self, writer: &Writer, progress: &mut Progress) -> Result<(Vec<Plan>, Reservation)> {
        let (mut plans, mut memory) = (Vec::new(), self.from.container().budget.reserve_nothing());
        for index in 0..self.count {
            let mut plan = self.plan(writer, index).map_err(at_page(index))?;
            let mut progress = |done| progress(Self::fraction(self.count, index, done));
            let mut meter = Meter::new(&mut progress, plan.bytes());
            self.job.write_image(writer, &mut plan, &mut meter).map_err(at_page(index))?;
            memory.grow(plan.directory.iter().len() * ENTRY_MEMORY, "the directories of a stack")?;
            plans.push(plan);
        }
        Ok((plans, memory))
    }

    fn write_images_first(&mut self, writer: &mut Writer, progress: &mut Progress) -> Result<()> {
        self.job.packs_segments = true;
        let (plans, _memory) = self.write_images(writer, progress)?;
        for (index, plan) in (0..).zip(plans) {
            let directory = self.job.write(writer, plan, &mut |_| progress(1.0));
            directory.and_then(|directory| writer.add_page(directory)).map_err(at_page(index))?;
        }
        Ok(())
    }

    /// The tiles wait in a temporary file, since the directories that go before them depend on their sizes.
    fn write_cloud_optimized(&mut self, writer: &Writer, progress: &mut Progress) -> Result<()> {
        let mut format = writer.container().format;
        format.variant = crate::Variant::BigTiff;
        let spool =
            Container::create(Arc::new(crate::sys::temporary_file()?), format, writer.container().budget.clone())?;
        let spooler = Writer::over(writer.file().fork(spool.clone(), Chain::new(0)), false);
        let (plans, _memory) = self.write_images(&spooler, &mut |done| progress(done * (1.0 - ARRANGING_SHARE)))?;

        let mut rest = |done: f64| progress(1.0 - (1.0 - done) * ARRANGING_SHARE);
        let mut meter = Meter::new(&mut rest, spool.end()? as f64);
        let directories = plans.into_iter().map(|plan| plan.directory).collect();
        cloud::write(writer, directories, &spool, cloud::Ghost::read(self.from.container())?.is_some(), &mut meter)?;
        progress(1.0);
        Ok(())
    }
}
