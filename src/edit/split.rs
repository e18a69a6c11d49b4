//! Gives each page a file of its own.

use std::path::{Path, PathBuf};

use super::pages::PageSource;
use super::{PageList, Pattern};
use crate::copy::CopyOptions;
use crate::image::{Progress, Reader, WriteOptions, Writer};
use crate::io::{Replacement, Staged};
use crate::{Error, Result, Warning, Warnings};

/// What a job that writes several files has done.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Written {
    /// The new files, in order.
    pub paths: Vec<PathBuf>,
    /// What had to be repaired, or could not be carried over.
    pub warnings: Vec<Warning>,
}

/// Files that get their names only once all of them are whole. Dropping it removes them.
#[derive(Default)]
pub(crate) struct FileSet {
    files: Vec<(PathBuf, Staged)>,
}

impl FileSet {
    /// Starts the file for `path`. `fill` gets a writer on it, which it may also read from.
    pub fn write<T>(
        &mut self,
        path: PathBuf,
        options: &WriteOptions,
        fill: impl FnOnce(&mut Writer) -> Result<T>,
    ) -> Result<T> {
        let (file, mut writer) = Self::start(&path, options)?;
        let outcome = fill(&mut writer).map_err(|error| error.at(path.display()))?;
        self.add(path, file).map(|()| outcome)
    }

    /// The two halves of [`Self::write`], for files that are written side by side.
    pub fn start(path: &Path, options: &WriteOptions) -> Result<(Replacement, Writer)> {
        let start = || -> Result<_> {
            let file = Replacement::new(path)?;
            Writer::new(file.file().try_clone()?, options).map(|writer| (file, writer))
        };
        start().map_err(|error| error.at(path.display()))
    }

    pub fn add(&mut self, path: PathBuf, file: Replacement) -> Result<()> {
        let staged = file.close().map_err(|error| error.at(path.display()))?;
        self.files.push((path, staged));
        Ok(())
    }

    /// Gives the files their names. None may take the place of one of `inputs`.
    pub fn commit(self, inputs: &[&Path], warnings: Vec<Warning>) -> Result<Written> {
        let inputs: Vec<PathBuf> = inputs.iter().filter_map(|path| path.canonicalize().ok()).collect();
        if let Some((path, _)) = self.files.iter().find(|(_, file)| inputs.iter().any(|input| input == file.target())) {
            return Err(Error::usage("it is being read, so it is not replaced: choose another name").at(path.display()));
        }
        let commit = |(path, file): (PathBuf, Staged)| match file.commit() {
            Ok(()) => Ok(path),
            Err(error) => Err(error.at(path.display())),
        };
        Ok(Written { paths: self.files.into_iter().map(commit).collect::<Result<_>>()?, warnings })
    }
}

impl Reader {
    /// Writes each of `pages` to a file of its own, with its masks, overviews and thumbnails.
    ///
    /// `%d` or `%03d` in `pattern` stands for the page's number, counted from 0 and without masks and overviews. No
    /// file gets its name until all are whole, and none takes the place of the file that was opened by its path.
    pub fn split(
        &self,
        pattern: impl AsRef<Path>,
        pages: &PageList,
        options: &CopyOptions,
        progress: &mut Progress,
    ) -> Result<Written> {
        let pattern = Pattern::new(pattern.as_ref(), 'd', "page-%03d.tif")?;
        let (source, settings) = (PageSource::new(self)?, WriteOptions::like(self));
        let (mut files, mut warnings) = (FileSet::default(), Warnings::default());
        let mut groups = pages.choose(&source.outline, &mut warnings)?;
        groups.sort_by_key(|group| group.main);
        // Masks and overviews that are chosen without their page have its number, so they share a file.
        groups.dedup();
        let number_of = |main| source.outline.group_of(main);
        let outputs: Vec<_> = groups.chunk_by(|one, next| number_of(one.main) == number_of(next.main)).collect();
        for (index, &groups) in outputs.iter().enumerate() {
            let mut progress = |done| progress((index as f64 + done) / outputs.len() as f64);
            files.write(pattern.fill(number_of(groups[0].main)), &settings, |writer| {
                warnings.absorb(source.copy((groups, true), writer, options, &mut progress)?);
                if source.outline.has_page_numbers() { writer.renumber_pages() } else { Ok(()) }
            })?;
        }
        files.commit(self.path().as_slice(), warnings.take())
    }
}
