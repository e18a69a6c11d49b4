//! Builds and runs the Rust examples of release 0.1.0, which must keep working unchanged. Never edit them.
//!
//! `0.1.0/examples` is a copy of that release's folder. `0.1.0/docs` has the examples of its README, manual and doc
//! comments, each inside the `main` that rustdoc puts around it. The examples use their arguments, their working
//! folder and their output, so this program starts itself again for each one.

#![allow(deprecated, reason = "released programs use items that have been replaced since")]

mod inputs;
mod replaced;

use std::path::Path;
use std::process::{Command, ExitCode};
use std::{env, fs};

/// The environment variable that names the example to run.
const EXAMPLE: &str = "FERROTIFF_RELEASED_EXAMPLE";

struct Example {
    name: &'static str,
    main: fn() -> ExitCode,
    output: &'static str,
}

/// An example in `0.1.0/docs`, and all that it prints.
macro_rules! documented {
    ($name:literal, $output:literal) => {{
        #[allow(unused_variables, reason = "rustdoc allows them")]
        mod example {
            include!(concat!("0.1.0/docs/", $name, ".rs"));

            pub fn run() -> std::process::ExitCode {
                std::process::Termination::report(main())
            }
        }
        Example { name: $name, main: example::run, output: $output }
    }};
}

#[rustfmt::skip]
#[path = "0.1.0/examples/release_files.rs"]
mod release_files;

/// The way into [`release_files`], whose `main` is private.
struct ReleaseFiles;

const EXAMPLES: &[Example] = &[
    Example { name: "release_files", main: ReleaseFiles::run, output: "" },
    documented!("readme", "24 by 17, 1632 bytes\n"),
    documented!("checker_manual", "TIFF/IT-LW/P1: true\n"),
    documented!("color_manual", ""),
    documented!(
        "ep_manual_reading",
        "Some(\"Pinhole\") at Some(Exact(Rational { numerator: 1, denominator: 60 }))\n\
         the first site is Some(\"red\") and holds 2000\n"
    ),
    documented!("ep_manual_writing", ""),
    documented!("it_manual_writing", ""),
    documented!("it_manual_composing", ""),
    documented!("pixel_reader", ""),
    documented!("value", ""),
    documented!("value_for_tag", ""),
    documented!("writer", ""),
    documented!("check_module", ""),
    documented!("it_module", ""),
];

fn main() -> ExitCode {
    if let Ok(name) = env::var(EXAMPLE) {
        return (EXAMPLES.iter().find(|example| example.name == name).unwrap().main)();
    }
    let release = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/0.1.0");
    let files = ["docs", "examples"].map(|folder| fs::read_dir(release.join(folder)).unwrap().count());
    assert_eq!(files[0] + files[1], EXAMPLES.len(), "an example is not listed");

    let folder = tempfile::tempdir().unwrap();
    inputs::write(&release, folder.path()).unwrap();
    for Example { name, output, .. } in EXAMPLES {
        let mut command = Command::new(env::current_exe().unwrap());
        let run = command.env(EXAMPLE, name).arg("written").current_dir(&folder).output().unwrap();
        assert!(run.status.success(), "{name}: {}", String::from_utf8_lossy(&run.stderr));
        assert_eq!(String::from_utf8_lossy(&run.stdout), *output, "{name}");
        println!("example {name} ... ok");
    }
    assert_eq!(lossless_hashes(&folder.path().join("written")), lossless_hashes(&release));
    replaced::check().unwrap();
    println!("deprecated functions ... ok");
    ExitCode::SUCCESS
}

/// The lines that `release_files` wrote, without the lossy files, whose pixels change whenever an encoder improves.
fn lossless_hashes(folder: &Path) -> Vec<String> {
    let is_lossy = |line: &&str| [" jpeg.tif", " jpeg-12.tif", " webp.tif"].iter().any(|name| line.ends_with(name));
    let hashes = fs::read_to_string(folder.join("pixels.txt")).unwrap();
    hashes.lines().filter(|line| !is_lossy(line)).map(String::from).collect()
}
