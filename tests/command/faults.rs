//! What goes wrong around the command: odd names, full disks, closed pipes, signals and files that are cut short.

use ferrotiff::tags::*;

use super::{Folder, Run};
use crate::draft::*;

#[test]
fn a_closed_pipe_changes_no_status_and_prints_nothing() {
    let folder = Folder::with(&ct().bytes());
    for (line, status) in [("info in.tif", 0), ("check in.tif --profile baseline", 1), ("convert in.tif -", 0)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::of(folder.command(line).stdout(writer));
        assert_eq!((run.status, run.stderr.as_str()), (status, ""), "{line}");
    }
}

#[test]
fn spaces_accents_and_percent_signs_in_names_stay_text() {
    let (folder, name) = (Folder::with(&[]), "Zoë's 100%s%n {page}.tif");
    Run::of(folder.command("info").arg(name)).assert_fails(&format!("{name}: No such file"));
    folder.put(name, &gray().bytes());
    for command in ["info", "check"] {
        assert!(Run::of(folder.command(command).arg(name)).text().starts_with(&format!("{name}: ")));
    }
    assert_eq!(Run::of(folder.command("convert").args([name, "été %d.png"])).status, 0);
    assert!(folder.get("été %d.png").starts_with(b"\x89PNG"));
}

#[test]
fn a_file_that_is_cut_short_is_named_by_every_command_and_never_replaced() {
    let whole = gray().bytes();
    for (length, cause) in [(0, "too few for a header"), (100, "the directory at"), (whole.len() - 30, "ends within")] {
        let folder = Folder::with(&whole[..length]);
        for line in ["info in.tif", "convert in.tif in.tif", "convert in.tif out.png", "check in.tif"] {
            let run = folder.run(line);
            run.assert_fails("in.tif: ");
            run.assert_fails(cause);
        }
        assert_eq!((folder.get("in.tif"), folder.file_count()), (whole[..length].to_vec(), 1));
    }
}

#[test]
fn what_is_left_of_a_damaged_file_may_be_saved_but_not_over_it() {
    let two_pages = gray().then(gray()).bytes();
    let far = 0x00ff_fff0u32;
    let cases = [
        (two_pages[..two_pages.len() - 30].to_vec(), "the chain of directories ends early"),
        (gray().then(gray().without(STRIP_OFFSETS).without(IMAGE_WIDTH)).bytes(), "holds no image"),
        (gray().with(EXIF_IFD, far).bytes(), "(34665) is left out"),
        (ep().with(MAKE, "long enough").patch(|file| file.put(file.entry(MAKE) + 8, 4, 1 << 24)).bytes(), "Make"),
    ];
    for (file, warning) in cases {
        let folder = Folder::with(&file);
        for options in ["", "--profile baseline", "--profile ep", "--profile it-p1"] {
            // A plain copy keeps a directory without an image.
            if options.is_empty() && warning == "holds no image" {
                continue;
            }
            folder.run(&format!("convert in.tif ./in.tif {options}")).assert_fails("it is not replaced");
            assert!(folder.get("in.tif") == file, "{options}");
            let warnings = folder.convert("out.tif", options).1;
            assert!(warnings.contains(warning), "{options}: {warnings}");
        }
        assert_eq!(folder.file_count(), 2);
    }
}

#[test]
fn data_that_had_to_be_guessed_does_not_replace_its_original() {
    let file = compressed(1, 1, 0, 4).data(|data| data[1] = 0).bytes();
    let folder = Folder::with(&file);
    folder.run("convert in.tif in.tif -c lzw").assert_fails("it is not replaced");
    assert_eq!(folder.get("in.tif"), file);
}

#[test]
fn a_final_page_that_is_cut_short_lacks_components() {
    let whole = empty_fp().then(component(ct())).bytes();
    let component = crate::support::open(&whole).directory_offset(1).unwrap().unwrap();
    let folder = Folder::with(&whole[..component as usize]);
    folder.run("convert in.tif out.png").assert_fails("may lack components");
    assert!(folder.convert("out.png", "--keep-going").1.contains("ends early"));
}

#[cfg(target_os = "linux")]
mod linux {
    use std::ffi::OsStr;
    use std::fs::File;
    use std::os::unix::ffi::OsStrExt;
    use std::process::{Command, Stdio};

    use super::*;
    use crate::support::pattern;

    fn run_within(limit: &str, folder: &Folder, line: &str) -> Run {
        let script = format!("ulimit {limit} && exec \"$0\" {line}");
        Run::of(Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_ferrotiff")]).current_dir(folder.0.path()))
    }

    /// An image without data, which reads as zeros.
    fn blank(width: u32, height: u32) -> Draft {
        compressed(1, 8, 1, 5)
            .with(IMAGE_WIDTH, width)
            .with(IMAGE_LENGTH, height)
            .with(ROWS_PER_STRIP, height)
            .data(Vec::clear)
    }

    #[test]
    fn file_names_may_hold_any_bytes() {
        let (from, to) = (OsStr::from_bytes(b"caf\xe9\x1b.tif"), OsStr::from_bytes(b"\xff.PNG"));
        let folder = Folder::with(&[]);
        Run::of(folder.command("convert").args([from, to])).assert_fails("caf\\xe9\\x1b.tif: No such file");
        folder.put(from, &gray().bytes());
        assert!(Run::of(folder.command("check").arg(from)).text().starts_with("caf\\xe9\\x1b.tif: conforms"));
        assert_eq!(Run::of(folder.command("info --json").arg(from)).json()[0]["file"], "caf\u{fffd}\x1b.tif");
        assert_eq!(Run::of(folder.command("convert").args([from, to])).status, 0);
        assert!(folder.get(to).starts_with(b"\x89PNG"));
    }

    #[test]
    fn a_full_device_is_an_error() {
        let folder = Folder::with(&gray().bytes());
        for line in ["info in.tif", "info in.tif --json", "check in.tif", "check --rules", "convert in.tif -"] {
            let full = File::options().write(true).open("/dev/full").unwrap();
            Run::of(folder.command(line).stdout(full)).assert_fails("standard output: No space left");
        }
    }

    #[test]
    fn a_limit_on_file_size_is_an_error_that_leaves_the_old_output_alone() {
        let folder = Folder::with(&plain(3, 16, 2).data(|data| *data = pattern(data.len(), 3)).bytes());
        folder.put("out", b"precious");
        for options in ["", "-c packbits", "--format png", "--profile baseline", "--profile ep", "--profile it"] {
            run_within("-f 1", &folder, &format!("convert in.tif out {options}")).assert_fails("File too large");
            assert_eq!((folder.get("out"), folder.file_count()), (b"precious".to_vec(), 2));
        }
        run_within("-f 1", &folder, "info - < in.tif").assert_fails("temporary file: File too large");
    }

    #[test]
    fn a_lack_of_memory_is_an_error() {
        let folder = Folder::with(&blank(200 << 20, 1).bytes());
        for options in ["out.png", "out.png --max-size 9", "out.tif --profile it"] {
            run_within("-v 150000", &folder, &format!("convert in.tif {options}")).assert_fails("out of memory");
        }
        assert_eq!(folder.file_count(), 1);
    }

    #[test]
    fn a_signal_stops_the_work_and_leaves_nothing_behind() {
        let folder = Folder::with(&blank(1 << 20, 1 << 18).bytes());
        let mut command = folder.command("convert in.tif out.ct --profile it -c deflate --threads 1");
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        let has_begun = || {
            let mut files = folder.0.path().read_dir().unwrap().flatten();
            files.any(|file| file.file_name() != "in.tif" && file.metadata().is_ok_and(|file| file.len() > 0))
        };
        while !has_begun() && child.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        Command::new("sh").args(["-c", &format!("kill {}", child.id())]).status().unwrap();
        Run::from(child.wait_with_output().unwrap()).assert_fails("interrupted");
        assert_eq!(folder.file_count(), 1);
    }

    #[test]
    fn a_damaged_file_is_not_replaced_by_way_of_standard_input() {
        let file = gray().with(EXIF_IFD, 0x00ff_fff0u32).bytes();
        let folder = Folder::with(&file);
        let input = File::open(folder.0.path().join("in.tif")).unwrap();
        Run::of(folder.command("convert - in.tif").stdin(input)).assert_fails("it is not replaced");
        assert_eq!(folder.get("in.tif"), file);
    }
}
