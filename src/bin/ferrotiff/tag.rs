//! `ferrotiff tag`. The comments on the arguments are the text of `--help`.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args};
use ferrotiff::{Error, ErrorKind, PageList, Result, TagEdits, WriteOptions, Writer};

use crate::input::misuse;
use crate::job::{self, Target};
use crate::{Status, terminal};

const EXAMPLES: &str = "Examples:
  ferrotiff tag scan.tif --set Artist='A. Nonymous' --remove GPS
  ferrotiff tag *.tif --set XResolution=300 --set YResolution=300 --set ResolutionUnit=inch
  ferrotiff tag photo.tif --set DateTimeOriginal='2024:12:31 23:59:00' --set-file ICCProfile=scanner.icc
  ferrotiff tag fax.tif --page 2 --set 65000:short=1,2,3

Tags are removed first, and then set. `ferrotiff info` shows the names.";

#[derive(Args)]
#[command(after_help = EXAMPLES, group = ArgGroup::new("edits").required(true).multiple(true))]
pub struct Tag {
    /// The TIFF files to change
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Give a tag a value; the tag is a name or a number, perhaps after Exif: or GPS:
    #[arg(long, short, value_name = "TAG=VALUE", group = "edits")]
    set: Vec<OsString>,
    /// Give a tag the contents of a file
    #[arg(long, value_name = "TAG=FILE", group = "edits")]
    set_file: Vec<OsString>,
    /// Remove tags, or all of GPS or Exif, and erase their bytes
    #[arg(long, short, value_name = "TAG", value_delimiter = ',', group = "edits")]
    remove: Vec<String>,
    /// Only this page, counted from 0, or a list such as 2,5-last [default: all]
    #[arg(long, visible_alias = "pages", value_name = "N")]
    page: Option<PageList>,
    /// Leave FILE alone, and write the result here; - is standard output
    #[arg(long, short, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Replace a file that must be written anew even if it loses something; the warnings say what
    #[arg(long)]
    allow_loss: bool,
}

/// The two sides of `TAG=VALUE`. The value need not be Unicode.
fn sides(assignment: &OsStr) -> Result<(&str, &[u8])> {
    let bytes = assignment.as_encoded_bytes();
    let split =
        bytes.iter().position(|&byte| byte == b'=').and_then(|at| Some((str::from_utf8(&bytes[..at]).ok()?, at)));
    let (name, at) = split.ok_or_else(|| misuse(format!("{assignment:?} has no value: write it as Artist=Name")))?;
    Ok((name, &bytes[at + 1..]))
}

fn edits_of(arguments: &Tag) -> Result<TagEdits> {
    let mut edits = TagEdits::new();
    (edits.pages, edits.allows_loss) = (arguments.page.clone(), arguments.allow_loss);
    arguments.remove.iter().try_for_each(|name| edits.remove(name).map(drop))?;
    for assignment in &arguments.set {
        let (name, value) = sides(assignment)?;
        edits.set(name, value)?;
    }
    for assignment in &arguments.set_file {
        let (name, path) = sides(assignment)?;
        let path =
            str::from_utf8(path).map_err(|_| misuse(format!("the file's name in {assignment:?} is not Unicode")))?;
        edits.set_contents(name, &std::fs::read(path).map_err(|error| Error::from(error).at(path))?)?;
    }
    Ok(edits)
}

fn write_copy(edits: &TagEdits, input: &Path, output: &Path) -> Result<()> {
    let source = job::open(input)?;
    Target { path: output, inputs: &[input], allows_loss: edits.allows_loss }.write(Some(input), |file, progress| {
        let mut writer = Writer::new(file, &WriteOptions::like(&source))?;
        let copied = edits.copy(&source, &mut writer, progress);
        let warnings = copied.map_err(|error| error.at(job::name(input, "standard input")))?;
        writer.finish().map(|()| warnings)
    })
}

pub fn run(arguments: &Tag) -> Result<Status> {
    let edits = edits_of(arguments)?;
    match (&arguments.files[..], &arguments.output) {
        ([input], Some(output)) => return write_copy(&edits, input, output).map(|()| Status::Success),
        (_, Some(_)) => return Err(misuse("--output is for one FILE")),
        (files, None) if files.iter().any(|file| file.as_os_str() == "-") => {
            return Err(misuse("standard input cannot be changed: add --output"));
        }
        _ => {}
    }
    let mut status = Status::Success;
    for path in &arguments.files {
        match job::run(|progress| edits.apply(path, progress)) {
            Ok(warnings) => job::warn(Some(path), &warnings),
            Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
            Err(error) => {
                terminal::complain("error", error);
                status = Status::Failure;
            }
        }
    }
    Ok(status)
}
