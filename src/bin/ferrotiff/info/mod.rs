//! `ferrotiff info`. Each page is printed as it is read, so a file may have any number.

mod field;
mod json;
mod text;

use std::cell::OnceCell;
use std::path::Path;

use ferrotiff::profile::check::{self, Profile};
use ferrotiff::tags::{self, Family};
use ferrotiff::{Branch, Directory, Error, ErrorKind, Reader, Result, Threads, Warning};

use crate::terminal::{self, Output};
use crate::{Status, arguments, input};

/// One directory of the main chain.
struct Entry<'a> {
    file: &'a Reader,
    index: u32,
    offset: u64,
    fields: Directory,
    branches: Vec<Branch>,
    /// Why a child that was listed could not be read again.
    failure: OnceCell<Error>,
    repairs: Vec<Warning>,
    /// Why its image cannot be read.
    fault: Option<Error>,
}

impl Entry<'_> {
    /// The descendants, each with the name of the tag that leads to it. They are read one at a time, up to a failure.
    fn descendants(&self) -> impl Iterator<Item = (Branch, String, Directory)> {
        self.branches.iter().map_while(|&branch| {
            let fields = self.file.branch(&branch).map_err(|error| self.failure.set(error)).ok()?;
            let name = tags::find(Family::Image, branch.tag).map(|info| info.name.into());
            Some((branch, name.unwrap_or_else(|| format!("tag {}", branch.tag)), fields))
        })
    }
}

/// One of the two forms of the output. For each file the calls are `begin`, `directory` for each, and `end`.
trait Printer {
    /// `file` comes with the standard that it keeps to, unless it could not be opened.
    fn begin(&mut self, output: &mut Output, path: &Path, file: Option<(&Reader, Option<String>)>) -> Result<()>;
    fn directory(&mut self, output: &mut Output, entry: &Entry) -> Result<()>;
    fn end(&mut self, output: &mut Output, warnings: &[Warning], failure: Option<&Error>) -> Result<()>;
    fn finish(&mut self, output: &mut Output) -> Result<()>;
}

pub fn run(arguments: &arguments::Info) -> Result<Status> {
    let mut printer: Box<dyn Printer> = match arguments.json {
        true => Box::new(json::Json::new(arguments.all)),
        false => Box::new(text::Text::new(arguments.all)),
    };
    let (output, mut status) = (&mut Output::new()?, Status::Success);
    for path in &arguments.files {
        let file = input::open(path, Threads::Count(1));
        // A chain that passes the limit ends the listing after its first directory, not after a million.
        let over_limit = |file: &Reader| file.page_count().err().filter(|error| error.kind() == ErrorKind::Limit);
        let mut failure = file.as_ref().map_or_else(|error| Some(error.clone()), over_limit);
        let standard = file.as_ref().ok().filter(|_| failure.is_none()).and_then(standard);
        printer.begin(output, path, file.as_ref().ok().map(|file| (file, standard)))?;
        let mut of_chain = Vec::new();
        let entries = file.iter().flat_map(|file| (0..).map(move |index| (file, index)));
        for entry in entries.map_while(|(file, index)| read(file, index, &mut of_chain).transpose()) {
            match entry {
                Ok(entry) => {
                    printer.directory(output, &entry)?;
                    failure = failure.or(entry.failure.into_inner());
                }
                Err(error) => failure = Some(error),
            }
            if failure.is_some() || output.is_closed {
                break;
            }
        }
        if let Ok(file) = &file {
            take_warnings(file, None, &mut of_chain);
        }
        printer.end(output, &of_chain, failure.as_ref())?;
        output.flush()?;
        if let Some(error) = failure {
            terminal::complain("error", error.at(terminal::name(path)));
            status = Status::Failure;
        }
    }
    printer.finish(output)?;
    output.flush().map(|()| status)
}

/// TIFF/EP, or the type and level of TIFF/IT, if the file's tags are of one of those.
fn standard(file: &Reader) -> Option<String> {
    let report = check::check_tags(file, Profile::Auto).ok()?;
    (report.profile != Profile::Tiff6 && report.conforms()).then_some(report.designation)
}

/// Empties the file's log. It returns the warnings about the directory at `offset`, and adds those about the chain to
/// `of_chain`.
fn take_warnings(file: &Reader, offset: Option<u64>, of_chain: &mut Vec<Warning>) -> Vec<Warning> {
    let mut warnings = file.take_warnings();
    of_chain.extend(warnings.extract_if(.., |warning| warning.directory_offset().is_none()));
    warnings.retain(|warning| warning.directory_offset() == offset);
    warnings
}

fn read<'a>(file: &'a Reader, index: u32, of_chain: &mut Vec<Warning>) -> Result<Option<Entry<'a>>> {
    let Some(offset) = file.directory_offset(index)? else {
        let is_empty = || Error::new(ErrorKind::Format, "the file has no directory");
        return if index == 0 { Err(is_empty()) } else { Ok(None) };
    };
    let (fields, branches) = file.branches(offset, Family::Image)?;
    let mut of_tree = take_warnings(file, Some(offset), of_chain);
    let page = fields.contains(tags::IMAGE_WIDTH).then(|| file.page_at(offset));
    let mut repairs = take_warnings(file, Some(offset), of_chain);
    of_tree.retain(|warning| !repairs.contains(warning));
    repairs.extend(of_tree);
    let (fault, failure) = (page.and_then(Result::err), OnceCell::new());
    Ok(Some(Entry { file, index, offset, fields, branches, failure, repairs, fault }))
}
