//! The commands that the manual and `--help` show.

use super::Folder;
use crate::draft::*;

/// Runs each line that is a command among the files that the examples name, and counts them.
fn run_examples(text: &str) -> usize {
    let examples = text.lines().filter_map(|line| line.trim_start().strip_prefix("ferrotiff "));
    let run = |example: &&str| {
        let folder = Folder::with(&rgb().bytes());
        std::fs::create_dir(folder.0.path().join("archive")).unwrap();
        let files = [
            ("archive/old.tif", rgb()),
            ("scan.tif", rgb()),
            ("fax.tif", bp().then(bp()).then(bp())),
            ("photo.dng", ep_cfa()),
            ("page.ct", ct()),
            ("page.fp", empty_fp().then(component(ct()))),
            ("part", ct()),
        ];
        files.iter().for_each(|(name, file)| folder.put(name, &file.bytes()));
        let run = folder.run(example);
        assert_eq!((run.status, run.stderr.contains("error")), (0, false), "{example}: {}", run.stderr);
    };
    examples.inspect(run).count()
}

#[test]
fn every_example_of_the_manual_runs() {
    let blocks = include_str!("../../docs/command.md").split("```").skip(1).step_by(2);
    for block in blocks {
        assert_eq!(run_examples(block), block.lines().count() - 1, "{block}");
    }
}

#[test]
fn every_example_of_the_help_runs() {
    for line in ["--help", "convert --help"] {
        assert!(run_examples(Folder::with(&[]).run(line).text()) > 0, "{line}");
    }
}
