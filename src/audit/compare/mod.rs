//! Compares any two files: their samples first, and then their tags.

mod fields;
mod samples;

use std::collections::HashSet;
use std::fmt::{self, Display};

use crate::edit::places_of;
use crate::image::Outline;
use crate::tags::Family;
use crate::{Error, Page, Progress, Reader, Result, Warnings};

/// The list ends here, since two long files may differ on every page.
const MOST_DIFFERENCES: usize = 100_000;

/// What a comparison overlooks.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CompareOptions {
    /// Compare only the samples.
    pub ignores_tags: bool,
    /// The tags that may differ, named as for [`TagEdits`](crate::TagEdits).
    pub ignored: Vec<String>,
    /// By how much a sample may differ, in the units of the samples.
    pub tolerance: f64,
    /// Stop at the first difference, without counting the pixels that differ.
    pub stops_at_first: bool,
}

/// What two files differ in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DifferenceKind {
    /// The number of pages or SubIFDs, or the size of an image or the form of its samples.
    Structure,
    /// The values of samples.
    Samples,
    /// A tag.
    Tag,
}

/// One way in which two files differ. It is shown as a sentence that names the page.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Difference {
    /// What differs.
    pub kind: DifferenceKind,
    /// The page that differs, or whose SubIFD does.
    pub page: Option<u32>,
    /// The tag that differs.
    pub tag: Option<(Family, u16)>,
    /// How many pixels have other samples.
    pub pixels: u64,
    /// The largest difference between two samples.
    pub largest: f64,
    message: String,
}

impl Difference {
    fn new(kind: DifferenceKind, message: String) -> Self {
        Self { kind, page: None, tag: None, pixels: 0, largest: 0.0, message }
    }

    fn of_counts(what: &str, [first, second]: [usize; 2]) -> Option<Self> {
        let message = || format!("the first has {first} {what}, the second {second}");
        (first != second).then(|| Self::new(DifferenceKind::Structure, message()))
    }

    fn at(self, place: impl Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }
}

impl Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// Runs `work` on each of two files or pages, and says in an error which it was.
fn on_both<T, U>([first, second]: [T; 2], mut work: impl FnMut(T) -> Result<U>) -> Result<[U; 2]> {
    let at = |place: &'static str| move |error: Error| error.at(place);
    Ok([work(first).map_err(at("the first file"))?, work(second).map_err(at("the second file"))?])
}

struct Comparison<'a> {
    options: &'a CompareOptions,
    ignored: HashSet<(Family, u16)>,
    found: Vec<Difference>,
}

impl Comparison<'_> {
    fn is_done(&self) -> bool {
        self.found.len() >= if self.options.stops_at_first { 1 } else { MOST_DIFFERENCES }
    }

    /// Compares page `index` of both files, and the images below it.
    fn page(&mut self, index: u32, root: [Page; 2], progress: &mut Progress) -> Result<()> {
        let mut seen = HashSet::from([root[0].stored().offset]);
        let mut pending = vec![(format!("page {index}"), root)];
        while let Some((place, pages)) = pending.pop().filter(|_| !self.is_done()) {
            let (is_root, pages) = (seen.len() == 1, pages.each_ref());
            let mut progress = |done| progress(if is_root { done } else { 1.0 });
            let mut found =
                Vec::from_iter(samples::compare(pages, self.options, &mut progress).map_err(|error| error.at(&place))?);
            if !self.options.ignores_tags {
                fields::compare_pages(pages, &self.ignored, &mut found).map_err(|error| error.at(&place))?;
            }
            let [first, second] = on_both(pages, Page::sub_pages).map_err(|error| error.at(&place))?;
            found.extend(Difference::of_counts("SubIFDs", [first.len(), second.len()]));
            for (number, pair) in first.into_iter().zip(second).enumerate().rev() {
                if seen.insert(pair.0.stored().offset) {
                    pending.push((format!("{place}, SubIFD {number}"), pair.into()));
                }
            }
            self.found.extend(found.into_iter().map(|found| Difference { page: Some(index), ..found.at(&place) }));
        }
        Ok(())
    }

    /// Compares the directories of the main chains that hold no image.
    fn other_directories(&mut self, files: [&Reader; 2]) -> Result<()> {
        let offsets = on_both(files, |file| {
            let Outline { offsets, images, .. } = Outline::of(file)?;
            let others = (0..).zip(offsets).filter(|(number, _)| images.binary_search(number).is_err());
            Ok(Vec::from_iter(others.map(|(_, offset)| offset)))
        })?;
        self.found.extend(Difference::of_counts("directories without an image", offsets.each_ref().map(Vec::len)));
        for (number, (&first, &second)) in offsets[0].iter().zip(&offsets[1]).enumerate() {
            let trees = on_both([(files[0], first), (files[1], second)], |(file, offset)| {
                file.container().read_tree(&file.stored_directory(offset)?, Family::Image, &mut Warnings::default())
            })?;
            let mut found = Vec::new();
            fields::compare_trees(trees, files.map(Reader::container), &self.ignored, &mut found)?;
            self.found
                .extend(found.into_iter().map(|found| found.at(format_args!("directory {number} without an image"))));
        }
        Ok(())
    }
}

impl Reader {
    /// Lists how this file and `other` differ: first in structure and samples, then in tags. It is empty if they don't.
    ///
    /// How the samples are stored is no difference: compression, tiles, planes, byte order or BigTIFF. Neither is the
    /// type of a number, nor a tag that one file lacks and the other gives its default. Damaged data is an error.
    ///
    /// ```
    /// use ferrotiff::{DifferenceKind, Writer, codec::Lzw, io::Memory, pixel::Gray};
    ///
    /// let [mut plain, mut packed] = [(); 2].map(|()| Writer::new(Memory::default(), &Default::default()).unwrap());
    /// plain.new_image::<Gray<u8>>(3, 1).write(&[10, 20, 30])?;
    /// packed.new_image::<Gray<u8>>(3, 1).compression(Lzw::new()).write(&[10, 20, 35])?;
    ///
    /// let found = plain.reader().compare(&packed.reader(), &Default::default(), &mut |_| true)?;
    /// assert_eq!((found.len(), found[0].kind, found[0].pixels, found[0].largest), (1, DifferenceKind::Samples, 1, 5.0));
    /// # Ok::<(), ferrotiff::Error>(())
    /// ```
    pub fn compare(
        &self,
        other: &Reader,
        options: &CompareOptions,
        progress: &mut Progress,
    ) -> Result<Vec<Difference>> {
        if !(0.0..f64::INFINITY).contains(&options.tolerance) {
            return Err(Error::usage(format!("the tolerance is {}, but must be 0 or more", options.tolerance)));
        }
        let mut comparison = Comparison { options, ignored: HashSet::new(), found: Vec::new() };
        for name in &options.ignored {
            comparison.ignored.extend(places_of(name)?);
        }
        let counts = on_both([self, other], Reader::page_count)?;
        comparison.found.extend(Difference::of_counts("pages", counts.map(|count| count as usize)));
        let shared = counts[0].min(counts[1]);
        for index in 0..shared {
            if comparison.is_done() {
                break;
            }
            let pages = on_both([self, other], |file| file.page(index))?;
            let progress = &mut |done| progress((f64::from(index) + done) / f64::from(shared));
            crate::heartbeat::watched(progress, |progress| comparison.page(index, pages, progress))?;
        }
        if !options.ignores_tags
            && !comparison.is_done()
            && on_both([self, other], has_other_directories)?.contains(&true)
        {
            comparison.other_directories([self, other])?;
        }
        let mut found = comparison.found;
        found.sort_by_key(|difference| difference.kind == DifferenceKind::Tag);
        found.truncate(if options.stops_at_first { 1 } else { MOST_DIFFERENCES });
        progress(1.0);
        Ok(found)
    }
}

fn has_other_directories(file: &Reader) -> Result<bool> {
    Ok(file.directory_offset(file.page_count()?)?.is_some())
}
