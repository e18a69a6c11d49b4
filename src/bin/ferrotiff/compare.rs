//! `ferrotiff compare`. The comments on the arguments are the text of `--help`.

use std::path::PathBuf;

use clap::Args;
use ferrotiff::{CompareOptions, Result};

use crate::input::misuse;
use crate::terminal::Output;
use crate::{Status, job};

const STATUS: &str = "How the samples are stored is no difference: compression, tiles, planes or byte order.

Exit status:
  0  the files have the same samples and tags
  1  they differ
  2  a file is unreadable, or the command is misused";

#[derive(Args)]
#[command(after_help = STATUS)]
pub struct Compare {
    /// A TIFF file; - is standard input
    #[arg(value_name = "A")]
    first: PathBuf,
    /// The file to compare it with
    #[arg(value_name = "B")]
    second: PathBuf,
    /// Compare only the samples
    #[arg(long, short = 't', visible_alias = "samples-only")]
    ignore_tags: bool,
    /// Let these tags differ, such as DateTime,Software or Exif
    #[arg(long, value_name = "TAG", value_delimiter = ',')]
    ignore: Vec<String>,
    /// Let a sample differ by this much
    #[arg(long, value_name = "N", default_value_t = 0.0, allow_negative_numbers = true)]
    tolerance: f64,
    /// Print nothing, and stop at the first difference
    #[arg(long, short, visible_alias = "silent", short_alias = 's')]
    quiet: bool,
}

pub fn run(arguments: &Compare) -> Result<Status> {
    let paths = [&arguments.first, &arguments.second];
    if paths.iter().all(|path| path.as_os_str() == "-") {
        return Err(misuse("only one of the files can be standard input"));
    }
    let mut options = CompareOptions::default();
    (options.ignores_tags, options.ignored) = (arguments.ignore_tags, arguments.ignore.clone());
    (options.tolerance, options.stops_at_first) = (arguments.tolerance, arguments.quiet);
    let (files, names) =
        ([job::open(paths[0])?, job::open(paths[1])?], paths.map(|path| job::name(path, "standard input")));
    let found = job::watch(|progress| files[0].compare(&files[1], &options, progress));
    let found = found.map_err(|error| error.at(format_args!("cannot compare {} with {}", names[0], names[1])))?;
    if !arguments.quiet {
        // A repair is harmless here, but what could not be read has not been compared.
        for (file, path) in files.iter().zip(paths) {
            job::warn(
                Some(path),
                &Vec::from_iter(file.take_warnings().into_iter().filter(|warning| warning.is_loss())),
            );
        }
        let mut output = Output::new()?;
        if !found.is_empty() {
            output.line(format_args!("{} and {} differ", names[0], names[1]))?;
        }
        found.iter().try_for_each(|difference| output.line(difference))?;
        output.flush()?;
    }
    Ok(if found.is_empty() { Status::Success } else { Status::Nonconforming })
}
