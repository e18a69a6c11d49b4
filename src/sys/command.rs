//! What the command needs of the operating system: signals, standard output and the names of open descriptors.

#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use signal_hook::consts::signal;
use signal_hook::low_level;

/// Whether the next signal ends the process, because an earlier one has come or nothing is left to stop tidily.
static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);
/// The file to remove if a signal ends the process.
static UNFINISHED: OnceLock<std::ffi::CString> = OnceLock::new();
static WAS_OUTPUT_CLOSED: AtomicBool = AtomicBool::new(false);

#[cfg(unix)]
const STOP_SIGNALS: [i32; 5] = [signal::SIGINT, signal::SIGTERM, signal::SIGHUP, signal::SIGQUIT, signal::SIGXCPU];
#[cfg(not(unix))]
const STOP_SIGNALS: [i32; 2] = [signal::SIGINT, signal::SIGTERM];

/// Makes a write past the limit on file size an error, where it would end the process.
pub fn ignore_file_size_signal() {
    // SAFETY: ignoring a signal installs no code.
    #[cfg(unix)]
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}

/// Whether whoever started the process has asked it to ignore a signal, as `nohup` does.
fn is_ignored(number: i32) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and without a new action the call only fills that in.
    #[cfg(unix)]
    return unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(number, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    };
    #[cfg(not(unix))]
    return number == 0;
}

fn remove_in_handler(name: &std::ffi::CStr) {
    // SAFETY: the name is a C string that outlives the call.
    #[cfg(unix)]
    unsafe {
        libc::unlink(name.as_ptr());
    }
    // Windows runs a handler on a thread of its own, where any call is safe, and its `unlink` does not take UTF-8.
    #[cfg(windows)]
    let _ = std::fs::remove_file(&*name.to_string_lossy());
}

/// From now on, the first signal to stop only sets [`is_interrupted`]. A second one ends the process.
pub fn defer_signals() -> io::Result<()> {
    for number in STOP_SIGNALS.into_iter().filter(|&number| !is_ignored(number)) {
        let handler = move || {
            if IS_INTERRUPTED.swap(true, SeqCst) {
                UNFINISHED.get().inspect(|name| remove_in_handler(name));
                _ = low_level::emulate_default_handler(number);
            }
        };
        // SAFETY: the handler uses only atomics and calls that are async-signal-safe.
        unsafe { low_level::register(number, handler) }?;
    }
    Ok(())
}

/// Lets the next signal end the process at once.
pub fn stop_deferring_signals() {
    IS_INTERRUPTED.store(true, SeqCst);
}

pub fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(SeqCst)
}

/// Has the file at `path` removed if a signal ends the process. Only the first call counts.
pub fn remove_on_signal(path: &Path) {
    if let Ok(name) = std::ffi::CString::new(path.as_os_str().as_encoded_bytes()) {
        _ = UNFINISHED.set(name);
    }
}

/// Rust opens /dev/null in place of a closed standard stream before `main`, so this has to run even earlier.
#[cfg(unix)]
#[used]
#[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
#[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array"))]
static CHECK_OUTPUT: extern "C" fn() = {
    extern "C" fn check() {
        // SAFETY: the call only asks for the flags of a descriptor, which need not be open.
        WAS_OUTPUT_CLOSED.store(unsafe { libc::fcntl(libc::STDOUT_FILENO, libc::F_GETFD) } == -1, SeqCst);
    }
    check
};

/// Standard output as a file, because [`io::stdout`] reports success when the descriptor cannot be written to.
pub fn standard_output() -> io::Result<File> {
    if WAS_OUTPUT_CLOSED.load(SeqCst) {
        return Err(io::Error::other("it is closed"));
    }
    #[cfg(unix)]
    return std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned().map(File::from);
    #[cfg(windows)]
    return std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned().map(File::from);
}

/// Standard output for text. A console of Windows shows UTF-8 only through the standard library's conversion.
pub fn text_output() -> io::Result<Box<dyn io::Write>> {
    let is_console = cfg!(windows) && io::IsTerminal::is_terminal(&io::stdout());
    Ok(if is_console { Box::new(io::stdout()) } else { Box::new(standard_output()?) })
}

/// Whether `path` names something that is written to, and not replaced.
pub fn is_device_or_pipe(path: &Path) -> bool {
    // Windows has no metadata for NUL and its kin, and asking for a pipe's would use up its connection.
    let is_among_devices = |path: std::path::PathBuf| path.as_os_str().as_encoded_bytes().starts_with(br"\\.\");
    (cfg!(windows) && std::path::absolute(path).is_ok_and(is_among_devices))
        || path.metadata().is_ok_and(|file| !file.is_file() && !file.is_dir())
}

/// The number of the open descriptor that `path` stands for, as /dev/stdout and /dev/fd/3 do.
pub fn descriptor_named(path: &Path) -> Option<u32> {
    const MOST_LINKS: usize = 40;
    let folders = ["/dev/fd", "/proc/self/fd"].map(|folder| std::fs::canonicalize(folder).ok());
    let target = |link: &std::path::PathBuf| Some(link.with_file_name(std::fs::read_link(link).ok()?));
    std::iter::successors(std::path::absolute(path).ok(), target).take(MOST_LINKS).find_map(|path| {
        let folder = std::fs::canonicalize(path.parent()?).ok()?;
        path.file_name()?.to_str()?.parse().ok().filter(|_| folders.contains(&Some(folder)))
    })
}

/// Whether `path` names the file that standard input comes from.
pub fn is_standard_input(path: &Path) -> bool {
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        let identity = |file: io::Result<std::fs::Metadata>| file.ok().map(|file| (file.dev(), file.ino()));
        let input =
            std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned().and_then(|fd| File::from(fd).metadata());
        identity(input).is_some_and(|input| identity(path.metadata()) == Some(input))
    }
    // Other systems do not let a file be replaced while it is open.
    #[cfg(not(unix))]
    path.as_os_str().is_empty()
}
