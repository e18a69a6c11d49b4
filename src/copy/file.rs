//! Copies a file or some of its pages, in the order that its readers need.

use std::sync::Arc;

use super::blocks::Blocks;
use super::companions::Companions;
use super::job::{Job, Plan};
use super::{CopyOptions, Meter, Survey, cloud};
use crate::container::{Chain, Container, Directory};
use crate::image::{Progress, Reader, Stack, Tiling, Writer};
use crate::limits::Reservation;
use crate::{Error, Result, Warning, Warnings, heartbeat};

/// The share of the work that moving a cloud-optimized file's tiles into their order is taken to be.
const ARRANGING_SHARE: f64 = 0.1;
/// About what a planned directory takes in memory for each of its entries.
const ENTRY_MEMORY: usize = 256;

/// A file to copy from, with what has to be found out only once for any number of copies.
pub(crate) struct Original<'a> {
    from: &'a Reader,
    stack: Option<Stack>,
    survey: Survey,
    is_cloud_optimized: bool,
    needs_frames_in_a_row: bool,
}

/// The part of an [`Original`] that one copy takes.
#[derive(Clone, Copy)]
pub(crate) struct Excerpt<'a> {
    /// The numbers of the directories on the chain, or of the frames of a stack, in their new order.
    pub directories: &'a [u32],
    /// Whether those are all of the file, in its order.
    pub is_whole: bool,
    /// Whether nothing will be added to the new file afterwards, which would spoil a cloud-optimized layout.
    pub is_sole: bool,
    /// Changes each directory before it is written.
    pub amend: Option<fn(&mut Directory, &mut Warnings)>,
}

struct FileCopy<'a> {
    from: &'a Reader,
    job: Job<'a>,
    stack: Option<&'a Stack>,
    excerpt: Excerpt<'a>,
    /// This is `None` unless masks and overviews have to follow their pages.
    companions: Option<Companions<'a>>,
    /// How many directories are written.
    count: u32,
}

impl<'a> Original<'a> {
    pub fn of(from: &'a Reader) -> Result<Self> {
        let (stack, survey, is_cloud_optimized) = (from.stack()?, Survey::of(from)?, cloud::is_cloud_optimized(from)?);
        Ok(Self { from, stack, survey, is_cloud_optimized, needs_frames_in_a_row: from.needs_frames_in_a_row() })
    }

    /// Makes the copy cloud-optimized if `unedited` is, to which this file has had directories appended.
    pub fn laid_out_like(self, unedited: &Reader) -> Result<Self> {
        Ok(Self { is_cloud_optimized: cloud::is_cloud_optimized(unedited)?, ..self })
    }

    pub fn copy_whole(
        &self,
        writer: &mut Writer,
        options: &CopyOptions,
        progress: &mut Progress,
    ) -> Result<Vec<Warning>> {
        let count = self.stack.as_ref().map_or_else(|| self.from.directory_count(), |stack| Ok(stack.frames))?;
        let directories = &Vec::from_iter(0..count);
        self.copy(writer, Excerpt { directories, is_whole: true, is_sole: true, amend: None }, options, progress)
    }

    /// The survey of some directories, so that their copy has no blocks of the others.
    fn survey_of(&self, directories: &[u32]) -> Result<Survey> {
        let offsets = directories.iter().filter_map(|&number| self.from.directory_offset(number).transpose());
        self.survey.of_pages(self.from.container(), offsets.collect::<Result<_>>()?)
    }

    pub fn copy(
        &self,
        writer: &mut Writer,
        excerpt: Excerpt,
        options: &CopyOptions,
        progress: &mut Progress,
    ) -> Result<Vec<Warning>> {
        crate::heartbeat::watched(progress, |progress| self.write(writer, excerpt, options, progress))
    }

    fn write(
        &self,
        writer: &mut Writer,
        excerpt: Excerpt,
        options: &CopyOptions,
        progress: &mut Progress,
    ) -> Result<Vec<Warning>> {
        heartbeat::watched(progress, |progress| self.copy_watched(writer, excerpt, options, progress))
    }

    fn copy_watched(
        &self,
        writer: &mut Writer,
        excerpt: Excerpt,
        options: &CopyOptions,
        progress: &mut Progress,
    ) -> Result<Vec<Warning>> {
        let (from, source, is_cloud_optimized) = (self.from, self.from.container(), self.is_cloud_optimized);
        let mut job = Job::new(source, from.workers(), options);
        job.warnings.absorb(from.chain_repairs());
        let narrowed = (!excerpt.is_whole).then(|| self.survey_of(excerpt.directories)).transpose()?;
        let survey = narrowed.as_ref().unwrap_or(&self.survey);

        let companions = options.makes_new_images().then(|| Companions::new(from, excerpt.directories)).transpose()?;
        let replacing = companions.as_ref().filter(|_| options.builds_pyramid());
        let kept = replacing.map(|companions| companions.without_overviews(excerpt.directories)).transpose()?;
        let excerpt = Excerpt { directories: kept.as_deref().unwrap_or(excerpt.directories), ..excerpt };
        let (stack, count) = (self.stack.as_ref(), excerpt.directories.len() as u32);
        let mut copy = FileCopy { from, job, stack, excerpt, companions, count };

        let (stays_tiled, is_alone) =
            (!matches!(options.tiling, Some(Tiling::Strips { .. })), excerpt.is_sole && is_empty(writer)?);
        if options.cloud_optimized && !is_alone {
            return Err(Error::usage("a cloud-optimized file is written in one copy, to a file that is empty"));
        } else if options.cloud_optimized || is_cloud_optimized && is_alone && stays_tiled && cloud::can_be_kept(from)?
        {
            let has_ghost = options.cloud_optimized || cloud::Ghost::read(source)?.is_some();
            copy.write_cloud_optimized(writer, survey, has_ghost, progress)?;
        } else {
            if is_cloud_optimized {
                cloud::warn_of_loss(&mut copy.job.warnings);
            }
            copy.write_blocks(writer, survey, &mut |_| progress(0.0))?;
            match self.needs_frames_in_a_row {
                true => copy.write_images_first(writer, progress)?,
                false => copy.write_page_by_page(writer, progress)?,
            }
        }
        let mut warnings = copy.job.warnings;
        survey.report(source, Some(&writer.reader()), excerpt.is_whole, &mut warnings)?;
        writer.container().diagnostics.report(None, &mut warnings);
        Ok(warnings.take())
    }
}

/// Whether nothing but the header, and the room that it may grow into, has been written.
fn is_empty(writer: &Writer) -> Result<bool> {
    let target = writer.data_container();
    Ok(target.end()? <= target.format.header(0).len() as u64)
}

impl FileCopy<'_> {
    /// Names the page that becomes directory `index` of the copy by its number in the original.
    fn at_page(&self, index: u32) -> impl Fn(Error) -> Error + use<> {
        let number = self.excerpt.directories[index as usize];
        move |error| error.at(format_args!("page {number}"))
    }

    fn plan(&mut self, writer: &Writer, index: u32) -> Result<Plan> {
        let number = self.excerpt.directories[index as usize];
        let mut plan = match self.stack {
            Some(stack) => self.job.plan_page(writer, &stack.frame(number)?)?,
            None => {
                let offset =
                    self.from.directory_offset(number)?.ok_or_else(|| Error::format("its directory has gone"))?;
                let main = self.companions.as_ref().map(|companions| companions.main_of(number)).transpose()?.flatten();
                self.job.plan_directory(writer, &self.from.stored_directory(offset)?, main.as_ref())?
            }
        };
        self.excerpt.amend.inspect(|amend| amend(&mut plan.directory, &mut self.job.warnings));
        Ok(plan)
    }

    /// The fraction of the file that is done when the fraction `done` of page `index` is.
    fn fraction(count: u32, index: u32, done: f64) -> f64 {
        (f64::from(index) + done) / f64::from(count)
    }

    fn write_blocks(&mut self, writer: &Writer, survey: &Survey, progress: &mut Progress) -> Result<()> {
        let files = (self.from.container(), &writer.data_container());
        self.job.blocks = Some(Blocks::of_file(survey, files, &mut Meter::new(progress, 0.0), &mut self.job.warnings)?);
        Ok(())
    }

    fn write_page_by_page(&mut self, writer: &mut Writer, progress: &mut Progress) -> Result<()> {
        let count = self.count;
        (0..count).try_for_each(|index| {
            let mut progress = |done| progress(Self::fraction(count, index, done));
            let directory = self.plan(writer, index).and_then(|plan| self.job.write(writer, plan, &mut progress));
            directory.and_then(|directories| writer.add_with_overviews(directories)).map_err(self.at_page(index))
        })
    }

    /// Writes the images of all the pages in a row, and gives what is left of their plans.
    fn write_images(&mut self, writer: &Writer, progress: &mut Progress) -> Result<(Vec<Plan>, Reservation)> {
        let (mut plans, mut memory) = (Vec::new(), self.from.container().budget.reserve_nothing());
        for index in 0..self.count {
            let mut plan = self.plan(writer, index).map_err(self.at_page(index))?;
            let mut progress = |done| progress(Self::fraction(self.count, index, done));
            let mut meter = Meter::new(&mut progress, plan.bytes());
            self.job.write_image(writer, &mut plan, &mut meter).map_err(self.at_page(index))?;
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
            directory.and_then(|directories| writer.add_with_overviews(directories)).map_err(self.at_page(index))?;
        }
        Ok(())
    }

    /// The tiles wait in a temporary file, since the directories that go before them depend on their sizes.
    fn write_cloud_optimized(
        &mut self,
        writer: &Writer,
        survey: &Survey,
        has_ghost: bool,
        progress: &mut Progress,
    ) -> Result<()> {
        let mut format = writer.container().format;
        format.variant = crate::Variant::BigTiff;
        let spool =
            Container::create(Arc::new(crate::sys::temporary_file()?), format, writer.container().budget.clone())?;
        let spooler = Writer::over(writer.file().fork(spool.clone(), Chain::new(0)), false);
        let (plans, _memory) = self.write_images(&spooler, &mut |done| progress(done * (1.0 - ARRANGING_SHARE)))?;

        let mut rest = |done: f64| progress(1.0 - (1.0 - done) * ARRANGING_SHARE);
        let mut meter = Meter::new(&mut rest, spool.end()? as f64);
        let front = cloud::place_tiles(writer, &plans, &spool, has_ghost, &mut meter)?;
        // Whatever else the pages have comes after the tiles.
        let (mut directories, mut ending) = (Vec::new(), |_| progress(1.0));
        self.write_blocks(writer, survey, &mut ending)?;
        for plan in plans {
            let (page, overviews) = self.job.write(writer, plan, &mut ending)?;
            directories.extend([page].into_iter().chain(overviews));
        }
        front.write(writer, directories)?;
        progress(1.0);
        Ok(())
    }
}
