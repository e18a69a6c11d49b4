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
fn unknown_data_stops_every_conversion_in_place_unless_the_loss_is_allowed() {
    let file = [gray().bytes(), b"a second frame, or a signature".to_vec()].concat();
    for options in ["", "-c lzw", "--page 0", "--profile baseline -c packbits", "--profile ep", "--format png"] {
        let folder = Folder::with(&file);
        folder.run(&format!("convert in.tif in.tif {options}")).assert_fails("would be lost (30 bytes at offset");
        assert_eq!((folder.get("in.tif"), folder.file_count()), (file.clone(), 1));
        assert_eq!(folder.convert("out.tif", options).1.contains("30 bytes"), options != "--format png");
        let (replaced, warnings) = folder.convert("in.tif", &format!("{options} --allow-loss"));
        assert!(replaced == folder.get("out.tif") && warnings.contains("30 bytes"), "{options}");
    }
}

#[test]
fn a_picture_replaces_its_original_only_if_it_shows_all_that_was_asked_for() {
    let folder = Folder::with(&gray().then(gray()).bytes());
    folder.run("convert in.tif in.tif --format png").assert_fails("only the first of 2 pages");
    assert!(folder.convert("in.tif", "--format png --page 1").0.starts_with(b"\x89PNG"));
}

#[test]
fn measurements_that_would_be_clipped_are_not_replaced() {
    let heights = |data: &mut Vec<u8>| *data = 1500f32.to_le_bytes().repeat(data.len() / 4);
    let file = plain(1, 32, 1).short(SAMPLE_FORMAT, 3).data(heights).bytes();
    let folder = Folder::with(&file);
    for options in ["--profile baseline", "--profile it-p1", "--format png"] {
        folder.run(&format!("convert in.tif in.tif {options}")).assert_fails("it is not replaced");
        assert_eq!(folder.get("in.tif"), file);
    }
}

#[test]
fn verifying_passes_every_kind_of_conversion_and_stops_one_that_cannot_be_read_back() {
    let folder = Folder::with(&rgb().then(gray()).bytes());
    for options in ["", "-c lzw --tile 16", "-c jpeg", "--page 1", "--profile ep", "--profile it-p1"] {
        folder.convert("out.tif", &format!("--verify {options}"));
    }
    let cut = compressed(1, 8, 1, 5).patch(|file| file.put(file.entry(STRIP_BYTE_COUNTS) + 8, 4, 1 << 20));
    let folder = Folder::with(&cut.data(|data| data.fill(0xfe)).bytes());
    folder.run("convert in.tif out.tif --verify").assert_fails("--verify: page 0");
    assert_eq!(folder.file_count(), 1);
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

    use ferrotiff::Directory;

    use super::*;
    use crate::support::pattern;

    /// The command with the arguments and redirections of `line`, in a shell that has run `preparation`.
    fn in_shell(preparation: &str, folder: &Folder, line: &str) -> Command {
        let (mut shell, script) = (Command::new("sh"), format!("{preparation} && exec \"$0\" {line}"));
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_ferrotiff")]).current_dir(folder.0.path());
        shell
    }

    fn run_within(limit: &str, folder: &Folder, line: &str) -> Run {
        Run::of(&mut in_shell(&format!("ulimit {limit}"), folder, line))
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

    /// Sends `signals` to a conversion once it has begun to write.
    fn signalled(preparation: &str, folder: &Folder, signals: &str) -> std::process::Output {
        let mut command = in_shell(preparation, folder, "convert in.tif out.ct --profile it -c deflate --threads 1");
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        let has_begun = || {
            let mut files = folder.0.path().read_dir().unwrap().flatten();
            files.any(|file| file.file_name() != "in.tif" && file.metadata().is_ok_and(|file| file.len() > 0))
        };
        while !has_begun() && child.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        let script = format!("for name in {signals}; do kill -$name {}; done", child.id());
        Command::new("sh").args(["-c", &script]).output().unwrap();
        child.wait_with_output().unwrap()
    }

    #[test]
    fn a_signal_stops_the_work_and_leaves_nothing_behind() {
        let folder = Folder::with(&blank(1 << 20, 1 << 18).bytes());
        for signal in ["TERM", "XCPU", "HUP"] {
            Run::from(signalled("true", &folder, signal)).assert_fails("interrupted");
            assert_eq!(folder.file_count(), 1);
        }
        // Both signals are pending when the process goes on, so the second ends it before it can stop by itself.
        let status = signalled("ulimit -c 0", &folder, "STOP TERM XCPU CONT").status;
        assert_eq!((status.code(), folder.file_count()), (None, 1));
    }

    #[test]
    fn a_signal_during_the_last_sync_leaves_nothing_behind() {
        const INTERRUPTING_SYNC: &str = "#include <signal.h>\nint fsync(int file) { return raise(SIGTERM); }\n";
        let (folder, tools) = (Folder::with(&gray().bytes()), Folder::with(&[]));
        tools.put("sync.c", INTERRUPTING_SYNC.as_bytes());
        let mut compiler = Command::new("cc");
        compiler.args(["-shared", "-fPIC", "-o", "sync.so", "sync.c"]).current_dir(tools.0.path());
        assert!(compiler.status().unwrap().success());
        folder.put("out.tif", b"precious");
        let mut command = folder.command("convert in.tif out.tif");
        Run::of(command.env("LD_PRELOAD", tools.0.path().join("sync.so"))).assert_fails("interrupted");
        assert_eq!((folder.get("out.tif"), folder.file_count()), (b"precious".to_vec(), 2));
    }

    #[test]
    fn an_ignored_signal_stays_ignored() {
        let folder = Folder::with(&blank(1 << 20, 1 << 18).bytes());
        Run::from(signalled("trap '' INT HUP", &folder, "STOP INT HUP TERM CONT")).assert_fails("interrupted");
    }

    #[test]
    fn the_name_of_an_open_descriptor_stands_for_that_descriptor() {
        let folder = Folder::with(&gray().bytes());
        let expected = folder.convert("out.tif", "").0;
        for line in ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/3 3>&1"] {
            let mut held = tempfile::NamedTempFile::new_in(folder.0.path()).unwrap();
            let mut command = in_shell("true", &folder, &format!("convert in.tif {line}"));
            assert_eq!(Run::of(command.stdout(held.reopen().unwrap())).status, 0);
            let mut received = Vec::new();
            std::io::copy(&mut held, &mut received).unwrap();
            assert!(received == expected, "{line}");
        }
    }

    #[test]
    fn a_standard_output_that_cannot_be_written_to_is_an_error() {
        let folder = Folder::with(&gray().bytes());
        for line in ["info in.tif", "check in.tif", "convert in.tif -", "convert in.tif /dev/stdout"] {
            Run::of(&mut in_shell("true", &folder, &format!("{line} >&-"))).assert_fails("it is closed");
            Run::of(&mut in_shell("true", &folder, &format!("{line} 1<in.tif"))).assert_fails("Bad file descriptor");
        }
        assert_eq!(Run::of(&mut in_shell("true", &folder, "convert in.tif out.tif >&-")).status, 0);
    }

    #[test]
    fn a_large_value_is_printed_without_being_held_as_text() {
        let folder = Folder::with(&gray().with(65000, vec![200u8; 2 << 20]).bytes());
        for line in ["info in.tif --all", "info in.tif --all --json"] {
            let run = run_within("-v 80000", &folder, line);
            assert!(run.status == 0 && run.text().matches("200").count() >= 2 << 20, "{}", run.stderr);
        }
    }

    #[test]
    fn thousands_of_children_are_printed_without_being_held() {
        const CHILDREN: usize = 5000;
        let (mut root, mut child, file) = (Directory::new(), Directory::new(), ferrotiff::io::Memory::default());
        child.set(65000, vec![1u8; 8 << 10]);
        (0..CHILDREN).for_each(|_| _ = root.add_child(SUB_IFDS, child.clone()));
        ferrotiff::Writer::new(file.clone(), &Default::default()).unwrap().add_page(root).unwrap();
        let run = run_within("-d 20000", &Folder::with(&file.take()), "info in.tif --json");
        assert!(run.status == 0 && run.text().matches("\"tag\":65000").count() == CHILDREN, "{}", run.stderr);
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
