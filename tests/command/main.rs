//! The `ferrotiff` command, run as its users run it.

#[path = "../core/check/draft.rs"]
pub mod draft;
#[path = "../core/support.rs"]
pub mod support;

mod check;
mod info;
mod png;
mod profiles;
mod tiff;

use std::ffi::OsStr;
use std::fs;
use std::process::{Command, Stdio};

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

    /// Converts `in.tif`, and gives the result and the warnings.
    fn convert(&self, output: &str, options: &str) -> (Vec<u8>, String) {
        let run = self.run(&format!("convert in.tif {output} {options}"));
        assert_eq!(run.status, 0, "{options}: {}", run.stderr);
        (self.get(output), run.stderr)
    }
}

impl Run {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            status: output.status.code().unwrap(),
            stdout: output.stdout,
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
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
fn help_has_examples_and_misuse_is_explained() {
    let folder = Folder::with(&crate::draft::gray().bytes());
    assert!(folder.run("--help").text().contains("ferrotiff convert scan.tif preview.png"));
    for (line, cause) in [
        ("", "Usage"),
        ("check in.tif --profile p1", "it-p1"),
        ("info .", "is a folder"),
        ("info absent.tif", "absent.tif: No such file"),
        ("convert in.tif out.jpg", "only TIFF and PNG"),
        ("convert in.tif out.png -c lzw", "OUT is PNG"),
        ("convert in.tif out.tif --max-size 9", "for PNG output"),
        ("convert in.tif out.tif --tile 100", "multiples of 16"),
        ("convert in.tif out.tif -c lzw --quality 9", "--quality is for"),
        ("convert in.tif out.tif -c zstd --level 23", "from 1 to 22"),
        ("convert in.tif out.tif --predictor horizontal", "takes no predictor"),
        ("convert in.tif out.png --page 1", "there is no page 1"),
        ("convert in.tif absent/out.tif", "cannot create a file in its folder"),
    ] {
        folder.run(line).assert_fails(cause);
    }
    assert_eq!(folder.file_count(), 1);
}

#[test]
fn a_closed_pipe_changes_no_status_and_prints_nothing() {
    let folder = Folder::with(&crate::draft::ct().bytes());
    for (line, status) in [("info in.tif", 0), ("check in.tif --profile baseline", 1), ("convert in.tif -", 0)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::of(folder.command(line).stdout(writer));
        assert_eq!((run.status, run.stderr.as_str()), (status, ""), "{line}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn file_names_may_hold_any_bytes() {
    use std::os::unix::ffi::OsStrExt;
    let (from, to) = (OsStr::from_bytes(b"caf\xe9\x1b.tif"), OsStr::from_bytes(b"\xff.PNG"));
    let folder = Folder::with(&[]);
    folder.put(from, &crate::draft::gray().bytes());
    assert!(Run::of(folder.command("check").arg(from)).text().starts_with("caf\\xe9\\x1b.tif: conforms"));
    assert_eq!(Run::of(folder.command("info --json").arg(from)).json()[0]["file"], "caf\u{fffd}\x1b.tif");
    assert_eq!(Run::of(folder.command("convert").args([from, to])).status, 0);
    assert!(folder.get(to).starts_with(b"\x89PNG"));
}
