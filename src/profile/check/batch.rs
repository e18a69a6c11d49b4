//! Checks many files at once, each on a thread.

use std::collections::BTreeMap;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{PoisonError, RwLock};
use std::thread;
use std::time::Duration;

use super::components::Surroundings;
use super::folder::{self, Item};
use super::walk::Scope;
use super::{Profile, Report, rules, run};
use crate::io::Cached;
use crate::{ErrorKind, OpenOptions, Progress, Reader, Result, Threads, heartbeat};

/// How long the caller's thread waits for a result before it reports progress, and so can be told to stop.
const PATIENCE: Duration = Duration::from_millis(20);
/// Opening a file takes about as long as checking this many bytes, which counts in the progress.
const FILE_COST: u64 = 16 << 10;

/// How [`check_paths`] works.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CheckOptions {
    /// The standard. The default is [`Profile::Auto`], which is chosen for each file.
    pub profile: Profile,
    /// Read no image data.
    pub tags_only: bool,
    /// The threads and the memory, which all files share. The default is a thread for each core.
    pub open: OpenOptions,
}

impl Default for CheckOptions {
    fn default() -> Self {
        let open = OpenOptions { threads: Threads::Auto, ..OpenOptions::default() };
        Self { profile: Profile::Auto, tags_only: false, open }
    }
}

/// The outcome for one file.
#[derive(Debug)]
#[non_exhaustive]
pub struct CheckedFile {
    /// The path as it was given, or a given folder's path with the rest joined to it.
    pub path: PathBuf,
    /// What was found, or why the file could not be checked or the folder not be listed.
    pub report: Result<Report>,
}

/// How many files had each outcome.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The files without an error.
    pub conforming: u64,
    /// Those of the conforming files that have a warning.
    pub with_warnings: u64,
    /// The files with an error.
    pub nonconforming: u64,
    /// The files that could not be checked, and the folders that could not be listed.
    pub unreadable: u64,
    /// The files in folders that are not TIFF.
    pub skipped: u64,
}

impl Summary {
    /// Counts one more file.
    pub fn count(&mut self, report: &Result<Report>) {
        match report {
            Ok(report) if report.conforms() => {
                self.conforming += 1;
                self.with_warnings += u64::from(!report.findings.is_empty());
            }
            Ok(_) => self.nonconforming += 1,
            Err(_) => self.unreadable += 1,
        }
    }
}

/// The number of an item, and its outcome unless it is skipped.
type Message = (usize, Option<Result<Report>>);

/// What the threads share.
struct Batch<'a> {
    items: &'a [Item],
    options: &'a CheckOptions,
    /// One file's share of the threads and of the memory.
    share: OpenOptions,
    /// It is held for reading by each file that keeps to its share, and for writing by one that takes all memory.
    memory: RwLock<()>,
    next: AtomicUsize,
    is_stopped: AtomicBool,
}

/// Checks files, and every TIFF file in folders and their subfolders. A final page's report covers its components.
///
/// `each` gets the outcomes on the calling thread, in the order of `paths` and within a folder in that of the names.
/// An error from it ends the work. A file in a folder counts as TIFF if it starts as one does, or has an ending such as
/// `.tif`.
///
/// ```no_run
/// use ferrotiff::profile::check::{CheckedFile, check_paths};
///
/// let mut show = |file: CheckedFile| {
///     println!("{}: {}", file.path.display(), file.report.is_ok_and(|report| report.conforms()));
///     Ok(())
/// };
/// let summary = check_paths(&["archive"], &Default::default(), &mut show, &mut |_| true)?;
/// println!("{} files do not conform", summary.nonconforming);
/// # Ok::<(), ferrotiff::Error>(())
/// ```
pub fn check_paths(
    paths: &[impl AsRef<Path>],
    options: &CheckOptions,
    each: &mut dyn FnMut(CheckedFile) -> Result<()>,
    progress: &mut Progress,
) -> Result<Summary> {
    let items = folder::list(paths, progress)?;
    let threads = options.open.threads.count();
    let (workers, mut share) = (threads.min(items.len()).max(1), options.open);
    share.threads = Threads::Count(threads / workers);
    share.limits.total_memory /= workers;
    let (memory, next, is_stopped) = Default::default();
    let batch = Batch { items: &items, options, share, memory, next, is_stopped };
    let (sender, receiver) = mpsc::channel();
    thread::scope(|scope| {
        let start = |_: &usize| {
            let (batch, sender) = (&batch, sender.clone());
            thread::Builder::new().name("ferrotiff".into()).spawn_scoped(scope, move || batch.serve(&sender)).is_ok()
        };
        if (0..workers).filter(start).count() == 0 {
            batch.serve(&sender);
        }
        drop(sender);
        let summary = deliver(&items, &receiver, each, progress);
        batch.is_stopped.store(true, Relaxed);
        summary
    })
}

/// Hands the outcomes over in order, as they become known.
fn deliver(
    items: &[Item],
    receiver: &Receiver<Message>,
    each: &mut dyn FnMut(CheckedFile) -> Result<()>,
    progress: &mut Progress,
) -> Result<Summary> {
    let weight = |item: &Item| item.size.saturating_add(FILE_COST) as f64;
    let (total, mut done) = (items.iter().map(weight).sum::<f64>(), 0.0);
    let (mut summary, mut early, mut due) = (Summary::default(), BTreeMap::new(), 0);
    while due < items.len() {
        folder::report(progress, (done / total).min(1.0))?;
        match receiver.recv_timeout(PATIENCE) {
            Ok((number, outcome)) => {
                done += weight(&items[number]);
                early.insert(number, outcome);
            }
            Err(RecvTimeoutError::Timeout) => {}
            // A thread has panicked, which the end of its scope passes on.
            Err(RecvTimeoutError::Disconnected) => break,
        }
        while let Some(outcome) = early.remove(&due) {
            match outcome {
                Some(report) => {
                    summary.count(&report);
                    each(CheckedFile { path: items[due].path.clone(), report })?;
                }
                None => summary.skipped += 1,
            }
            due += 1;
        }
    }
    progress(1.0);
    Ok(summary)
}

impl Batch<'_> {
    fn serve(&self, sender: &Sender<Message>) {
        while !self.is_stopped.load(Relaxed) {
            let number = self.next.fetch_add(1, Relaxed);
            let Some(item) = self.items.get(number) else { return };
            // The receiver outlives every thread.
            _ = sender.send((number, self.outcome(item).transpose()));
        }
    }

    fn outcome(&self, item: &Item) -> Result<Option<Report>> {
        if let Some(failure) = &item.failure {
            return Err(failure.clone());
        } else if !item.is_named && !folder::is_tiff(&item.path)? {
            return Ok(None);
        }
        let shared = self.memory.read().unwrap_or_else(PoisonError::into_inner);
        let outcome = self.check(item, &self.share);
        drop(shared);
        let may_lack_memory = match &outcome {
            Ok(report) => report.findings.iter().any(|found| rules::NEED_MEMORY.contains(&found.rule.id)),
            Err(error) => error.kind() == ErrorKind::Limit,
        };
        if !may_lack_memory || self.share.limits == self.options.open.limits {
            return outcome.map(Some);
        }
        // The verdict must not depend on the number of threads, so the file gets another try with all memory.
        let _alone = self.memory.write().unwrap_or_else(PoisonError::into_inner);
        self.check(item, &self.options.open).map(Some)
    }

    fn check(&self, item: &Item, open: &OpenOptions) -> Result<Report> {
        let file = Reader::new(Cached::new(File::open(&item.path)?), open)?;
        let folder = item.path.parent().unwrap_or(Path::new(""));
        let around = Surroundings { folder, open, is_named: item.is_named };
        let scope = if self.options.tags_only { Scope::Tags } else { Scope::Data };
        heartbeat::watched(&mut |_| !self.is_stopped.load(Relaxed), |_| {
            run(&file, self.options.profile, scope, Some(around))
        })
    }
}
