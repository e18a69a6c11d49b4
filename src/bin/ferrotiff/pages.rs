//! `ferrotiff merge` and `ferrotiff split`. The comments on the arguments are the text of `--help`.

use std::path::{Path, PathBuf};

use clap::Args;
use ferrotiff::{CopyOptions, PageList, Result, SizeClass, Threads, WriteOptions, Writer};

use crate::input;
use crate::job::{self, Target};

#[derive(Args)]
#[command(after_help = "Example:\n  ferrotiff merge cover.tif scan-*.tif -o book.tif")]
pub struct Merge {
    /// TIFF files, whose pages follow one another in this order; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The file to write, which may be one of them; - is standard output
    #[arg(long, short, value_name = "OUT")]
    output: PathBuf,
    /// Write BigTIFF, even if the file stays under 4 GB
    #[arg(long)]
    bigtiff: bool,
    /// Write classic TIFF, or fail if the file passes 4 GB
    #[arg(long, conflicts_with = "bigtiff")]
    classic: bool,
    /// Replace one of the files even if the result lacks something of it; the warnings say what
    #[arg(long)]
    allow_loss: bool,
}

#[derive(Args)]
#[command(after_help = "Example:\n  ferrotiff split fax.tif page-%03d.tif")]
pub struct Split {
    /// A TIFF file; - is standard input
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The names of the new files, in which %d or %03d stands for the page's number, counted from 0
    #[arg(value_name = "PATTERN")]
    pattern: PathBuf,
    /// Only these pages, such as 2,5-last
    #[arg(long, value_name = "LIST")]
    pages: Option<PageList>,
}

pub fn merge(arguments: &Merge) -> Result<()> {
    let inputs: Vec<&Path> = arguments.files.iter().map(PathBuf::as_path).collect();
    let mut settings = WriteOptions::for_merging(&inputs);
    settings.threads = Threads::Auto;
    if arguments.bigtiff || arguments.classic {
        settings.size_class = if arguments.bigtiff { SizeClass::Big } else { SizeClass::Classic };
    }
    let target = Target { path: &arguments.output, inputs: &inputs, allows_loss: arguments.allow_loss };
    // Asking for the number of cores reads several files, so it is done once for all the inputs.
    let threads = Threads::Count(settings.threads.count());
    target.write(None, |file, progress| {
        let mut writer = Writer::new(file, &settings)?;
        let mut open = |path: &Path| input::open(path, threads);
        let warnings = writer.merge_with(&inputs, &mut open, &CopyOptions::default(), progress)?;
        writer.finish().map(|()| warnings)
    })
}

pub fn split(arguments: &Split) -> Result<()> {
    let (file, pages) = (job::open(&arguments.input)?, arguments.pages.clone().unwrap_or_else(PageList::all));
    job::write_many(Some(&arguments.input), |progress| {
        file.split(&arguments.pattern, &pages, &CopyOptions::default(), progress)
    })
}
