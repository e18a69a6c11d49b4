//! The `ferrotiff` command, run as its users run it.

#[path = "../core/check/draft.rs"]
pub mod draft;
#[path = "../core/support.rs"]
pub mod support;

mod check;
mod compare;
mod examples;
mod export;
mod faults;
mod geometry;
mod help;
mod import;
mod info;
mod pages;
mod pictures;
mod plates;
mod png;
mod profiles;
mod pyramids;
mod scans;
mod tags;
mod tiff;
mod witness;

use std::ffi::OsStr;
use std::fs;
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

/// An empty folder to work in.
struct Folder(TempDir);

struct Run {
    status: i32,
    stdout: Vec<u8>,
    stderr: String,
}

impl Folder {
    /// A folder with `file` in it as `in.tif`.
    fn with(file: &[u8]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.put("in.tif", file);
        folder
    }

    fn put(&self, name: impl AsRef<OsStr>, bytes: &[u8]) {
        fs::write(self.0.path().join(name.as_ref()), bytes).unwrap();
    }

    fn get(&self, name: impl AsRef<OsStr>) -> Vec<u8> {
        fs::read(self.0.path().join(name.as_ref())).unwrap()
    }

    fn file_count(&self) -> usize {
        fs::read_dir(self.0.path()).unwrap().count()
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ferrotiff"));
        command.args(line.split_whitespace()).current_dir(self.0.path()).stdin(Stdio::null());
        command
    }

    fn run(&self, line: &str) -> Run {
        Run::of(&mut self.command(line))
    }

    /// Has the shell run other programs, which must succeed, and gives what they print.
    #[track_caller]
    fn shell(&self, script: &str) -> String {
        let run = Run::of(Command::new("sh").args(["-ec", script]).current_dir(self.0.path()).stdin(Stdio::null()));
        assert_eq!(run.status, 0, "{script}: {}{}", String::from_utf8_lossy(&run.stdout), run.stderr);
        String::from_utf8_lossy(&run.stdout).into()
    }

    /// Converts `in.tif`, and gives the result and the warnings.
    fn convert(&self, output: &str, options: &str) -> (Vec<u8>, String) {
        let run = self.run(&format!("convert in.tif {output} {options}"));
        assert_eq!(run.status, 0, "{options}: {}", run.stderr);
        (self.get(output), run.stderr)
    }
}

impl From<Output> for Run {
    fn from(Output { status, stdout, stderr }: Output) -> Self {
        let stderr = String::from_utf8(stderr).unwrap();
        Self { status: status.code().unwrap_or_else(|| panic!("{status}: {stderr}")), stdout, stderr }
    }
}

impl Run {
    fn of(command: &mut Command) -> Self {
        command.output().unwrap().into()
    }

    fn text(&self) -> &str {
        str::from_utf8(&self.stdout).unwrap()
    }

    fn json(&self) -> serde_json::Value {
        serde_json::from_slice(&self.stdout).unwrap()
    }

    #[track_caller]
    fn assert_fails(&self, cause: &str) {
        assert!(self.status == 2 && self.stderr.contains(cause), "{}: {}", self.status, self.stderr);
    }
}

#[test]
fn misuse_is_explained() {
    let folder = Folder::with(&crate::draft::gray().bytes());
    for (line, cause) in [
        ("", "Usage"),
        ("check in.tif --profile p1", "it-p1"),
        ("info .", "is a folder"),
        ("info absent.tif", "absent.tif: No such file"),
        ("convert in.tif out.gif", "only TIFF, PNG, JPEG and PDF"),
        ("convert in.tif out.pdf -c lzw", "OUT is PDF"),
        ("convert in.tif out.tif --quality 9", "needs a --compression"),
        ("convert in.tif out.png -c lzw", "OUT is PNG"),
        ("convert in.tif out.tif --max-size 9", "OUT is TIFF"),
        ("convert in.tif out.tif --tile 100", "multiples of 16"),
        ("convert in.tif out.tif -c lzw --quality 9", "--quality is for"),
        ("convert in.tif out.tif -c zstd --level 23", "from 1 to 22"),
        ("convert in.tif out.tif --predictor horizontal", "takes no predictor"),
        ("convert in.tif out.png --page 1", "there is no page 1"),
        ("convert in.tif absent/out.tif", "absent/out.tif: cannot create a file in its folder"),
        ("convert in.tif absent/", "is a folder"),
    ] {
        folder.run(line).assert_fails(cause);
    }
    assert_eq!(folder.file_count(), 1);
}
