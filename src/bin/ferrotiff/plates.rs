//! `ferrotiff plates`. The comments on the arguments are the text of `--help`.

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};
use ferrotiff::plates::{self, Form, PlateOptions};
use ferrotiff::profile::it::Ink;
use ferrotiff::tags::Compression;
use ferrotiff::{PageList, Result, Threads};

use crate::arguments::{compressions, one_of};
use crate::input::misuse;
use crate::job;

const FORMS: &[(&str, Form)] = &[("page", Form::Page), ("lw", Form::LineWork), ("fp", Form::FinalPage)];
const EXAMPLES: &str = "Examples:
  gs -sDEVICE=tiffsep -r1200 -o job.tif job.pdf
  ferrotiff plates merge job.tif job\\(*\\).tif -o inks.tif
  ferrotiff plates merge job\\(*\\).tif -o page.fp --ink Gold=0,20,100,5
  ferrotiff plates split inks.tif 'again(%s).tif'
  ferrotiff plates flatten page.fp -o proof.tif --resolution 300";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Plates {
    #[command(subcommand)]
    job: PlateJob,
    /// Only this page, counted from 0, or a list such as 2,5-last [default: all]
    #[arg(long, global = true, visible_alias = "pages", value_name = "N")]
    page: Option<PageList>,
    /// The compression of what is written [default: lzw, or g4 for one bit]
    #[arg(long, short, global = true, value_name = "SCHEME", ignore_case = true, value_parser = compressions())]
    compression: Option<Compression>,
}

#[derive(Subcommand)]
enum PlateJob {
    /// Join one file for each ink into a page of all the inks, TIFF/IT line work, or a final page
    Merge {
        /// Gray or bilevel files named as job(Cyan).tif is; a CMYK composite among them shows the spot inks' looks
        #[arg(required = true, value_name = "PLATE")]
        files: Vec<PathBuf>,
        /// The file to write
        #[arg(long, short, value_name = "OUT")]
        output: PathBuf,
        /// What to write [default: lw or fp if OUT ends in that, else page]
        #[arg(long = "as", value_name = "FORM", ignore_case = true, value_parser = one_of(FORMS))]
        form: Option<Form>,
        /// The ink of each plate, in their order, where the files' names do not say
        #[arg(long, value_name = "INKS", value_delimiter = ',')]
        names: Vec<String>,
        /// What a spot ink looks like, in per cent of the process inks
        #[arg(long, value_name = "NAME=C,M,Y,K")]
        ink: Vec<Ink>,
    },
    /// Write one file for each ink of a separated page, line work or a final page
    Split {
        /// A TIFF or TIFF/IT file
        #[arg(value_name = "IN")]
        input: PathBuf,
        /// The names of the plates, in which %s stands for the ink [default: IN's name with (%s).tif]
        #[arg(value_name = "PATTERN")]
        pattern: Option<PathBuf>,
        /// Pixels an inch [default: those of the finest component]
        #[arg(long, value_name = "PPI")]
        resolution: Option<f64>,
    },
    /// Write a final page, line work or a page with spot inks as plain CMYK TIFF
    Flatten {
        /// A TIFF or TIFF/IT file; the components of a final page lie beside it
        #[arg(value_name = "IN")]
        input: PathBuf,
        /// The file to write
        #[arg(long, short, value_name = "OUT")]
        output: PathBuf,
        /// Pixels an inch [default: those of the finest component]
        #[arg(long, value_name = "PPI")]
        resolution: Option<f64>,
    },
}

fn pattern_beside(input: &Path) -> PathBuf {
    input.with_file_name(input.file_stem().unwrap_or_default().to_string_lossy().replace('%', "%%") + "(%s).tif")
}

pub fn run(arguments: &Plates) -> Result<()> {
    let mut options = PlateOptions::default();
    (options.pages, options.compression, options.open.threads) =
        (arguments.page.clone(), arguments.compression, Threads::Auto);
    job::write_many(None, |progress| match &arguments.job {
        PlateJob::Merge { output, .. } | PlateJob::Flatten { output, .. } if output.as_os_str() == "-" => {
            Err(misuse("plates are not written to standard output: name a file"))
        }
        PlateJob::Merge { files, output, form, names, ink } => {
            (options.form, options.names, options.inks) = (*form, names.clone(), ink.clone());
            plates::merge(files, output, &options, progress)
        }
        PlateJob::Split { input, pattern, resolution } => {
            options.resolution = *resolution;
            plates::split(input, pattern.clone().unwrap_or_else(|| pattern_beside(input)), &options, progress)
        }
        PlateJob::Flatten { input, output, resolution } => {
            options.resolution = *resolution;
            plates::flatten(input, output, &options, progress)
        }
    })
}
