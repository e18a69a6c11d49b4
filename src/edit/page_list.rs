//! A choice of pages, as people type it.

use std::collections::HashSet;
use std::str::FromStr;

use crate::image::{Group, Outline, Reader};
use crate::{Error, Result, Warnings};

/// Some pages of a file, in the order in which they are wanted. A page may be named more than once.
///
/// Pages are counted from 0, as [`Reader::page`] counts them. A page brings along the masks, overviews and thumbnails
/// that the chain holds beside it. One of those that is named without its page is taken alone.
///
/// ```
/// use ferrotiff::PageList;
///
/// assert_eq!("2, 0".parse::<PageList>()?, PageList::from_iter([2, 0]));
/// let (from_the_fourth, backwards) = ("3-".parse::<PageList>()?, "last-0".parse::<PageList>()?);
/// assert!("first".parse::<PageList>().is_err());
/// # Ok::<(), ferrotiff::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PageList {
    /// The first and the last page of each run.
    runs: Vec<[Place; 2]>,
    takes_companions: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Place {
    Index(u32),
    Last,
}

impl PageList {
    /// Every page, in the file's order.
    pub fn all() -> Self {
        Self { runs: vec![[Place::Index(0), Place::Last]], takes_companions: true }
    }

    /// The least that shows page `index` of `file` as it is: the page alone, or with its companions if it has a mask.
    pub fn of_page(file: &Reader, index: u32) -> Result<Self> {
        let is_masked = match file.page_if_any(index)? {
            Some(Ok(page)) => crate::color::mask::find(file, index, &page, &page)?.is_some(),
            // Whatever takes the page reports that it is absent or damaged.
            _ => false,
        };
        Ok(Self { takes_companions: is_masked, ..Self::from_iter([index]) })
    }

    /// The same pages, without the masks, overviews and thumbnails that the list does not name.
    #[must_use]
    pub fn without_companions(self) -> Self {
        Self { takes_companions: false, ..self }
    }

    /// The index of each chosen page of `file`, without what it brings along. A page that the file lacks is an error.
    pub fn pages(&self, file: &Reader) -> Result<Vec<u32>> {
        let outline = Outline::of(file)?;
        Ok(self.choose(&outline, &mut Warnings::default())?.iter().map(|group| outline.page_of(group.main)).collect())
    }

    /// The indices of all the images that a copy of these pages has, in its order.
    pub(crate) fn images(&self, file: &Reader) -> Result<Vec<u32>> {
        let outline = Outline::of(file)?;
        let numbers = self.choose(&outline, &mut Warnings::default())?.into_iter().flat_map(|group| group.directories);
        Ok(numbers.filter_map(|number| Some(outline.images.binary_search(&number).ok()? as u32)).collect())
    }

    /// The directories of each chosen page.
    pub(crate) fn choose(&self, outline: &Outline, warnings: &mut Warnings) -> Result<Vec<Group>> {
        let count = outline.images.len() as u32;
        let index = |place| match place {
            _ if count == 0 => Err(Error::usage("the file has no pages")),
            Place::Last => Ok(count - 1),
            Place::Index(index) if index < count => Ok(index),
            Place::Index(index) => {
                Err(Error::usage(format!("there is no page {index}: the file has {count}, counted from 0")))
            }
        };
        // Each directory that is named, and whether a number of its own names it.
        let mut named = Vec::new();
        for &[first, last] in &self.runs {
            if let Some(group) = outline.groups.last().filter(|_| [first, last] == [Place::Last; 2]) {
                named.push((group.main, true));
                continue;
            }
            let (is_single, first, last) = (first == last, index(first)?, index(last)?);
            let run = (0..=first.abs_diff(last)).map(|step| if first <= last { first + step } else { first - step });
            named.extend(run.map(|page| (outline.images[page as usize], is_single)));
        }
        if named.is_empty() {
            return Err(Error::usage("the list of pages is empty"));
        }
        let numbers: HashSet<u32> = named.iter().map(|&(number, _)| number).collect();
        let mut chosen = Vec::new();
        for (number, is_single) in named {
            let (group, alone) =
                (&outline.groups[outline.group_of(number)], Group { directories: number..number + 1, main: number });
            if !self.takes_companions {
                chosen.push(alone);
            } else if number == group.main {
                chosen.push(group.clone());
            } else {
                let (page, owner) = (outline.page_of(number), outline.page_of(group.main));
                let is_alone = !numbers.contains(&group.main);
                let fate = if is_alone { "is taken without it" } else { "stays with it" };
                if is_alone || is_single {
                    let message =
                        format_args!("page {page} is a mask or a preview that belongs to page {owner}, and {fate}");
                    warnings.warn("companion-page", message);
                }
                chosen.extend(is_alone.then_some(alone));
            }
        }
        Ok(chosen)
    }
}

impl FromIterator<u32> for PageList {
    fn from_iter<I: IntoIterator<Item = u32>>(indices: I) -> Self {
        Self { runs: indices.into_iter().map(|index| [Place::Index(index); 2]).collect(), takes_companions: true }
    }
}

/// Reads numbers and runs such as `2,0-1`, `3-` and `last-0`.
impl FromStr for PageList {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let place = |word: &str| match word.trim() {
            word if word.eq_ignore_ascii_case("last") || word.eq_ignore_ascii_case("end") => Some(Place::Last),
            word => word.parse().ok().map(Place::Index),
        };
        let run = |item: &str| {
            // Word processors turn a hyphen between numbers into a dash.
            let (first, last) = item.split_once(['-', '\u{2013}', '\u{2014}', '\u{2212}']).unwrap_or((item, item));
            let last = if last.trim().is_empty() { Some(Place::Last) } else { place(last) };
            place(first).zip(last).map(Into::into).ok_or_else(|| {
                Error::usage(format!(
                    "{item:?} is neither a page nor a run of pages: write a list such as 2,0-1,5-last"
                ))
            })
        };
        let items = text.trim_start_matches('\u{feff}').split([',', ';', '\n']).map(str::trim);
        let runs = items.filter(|item| !item.is_empty()).map(run).collect::<Result<Vec<_>>>()?;
        match runs.is_empty() {
            true => Err(Error::usage("the list of pages is empty")),
            false => Ok(Self { runs, takes_companions: true }),
        }
    }
}
