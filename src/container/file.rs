//! An open file: its bytes, its format and its budget.

use std::sync::{Arc, Mutex};

use super::Format;
use super::claim::Claims;
use super::end::{Watch, check_is_end, stated_size};
use super::shared::CopiedValues;
use crate::diagnostics::Diagnostics;
use crate::io::{Sink, Source, read_fully};
use crate::limits::Budget;
use crate::{Error, Result};

/// Claims up to this size are taken on trust: asking for the file's size would cost more than trying.
const TRUSTED_SIZE: u64 = 1 << 20;

/// Clones share the file.
#[derive(Clone)]
pub(crate) struct Container {
    pub(super) source: Arc<dyn Source>,
    sink: Option<Arc<dyn Sink>>,
    pub(super) claims: Arc<Mutex<Claims>>,
    pub(super) copied: Arc<Mutex<CopiedValues>>,
    pub(super) watch: Arc<Watch>,
    /// The file was created through this container.
    pub(super) is_new: bool,
    pub format: Format,
    /// The offsets of this classic file have high halves, as in NDPI.
    pub(super) has_high_words: bool,
    pub budget: Budget,
    pub diagnostics: Arc<Diagnostics>,
}

impl Container {
    fn new(source: Arc<dyn Source>, sink: Option<Arc<dyn Sink>>, format: Format, budget: Budget) -> Self {
        let (claims, copied, watch, diagnostics) = Default::default();
        Self {
            source,
            is_new: sink.is_some(),
            sink,
            claims,
            copied,
            watch,
            format,
            has_high_words: false,
            budget,
            diagnostics,
        }
    }

    /// Reads the header. Also gives the offset of the first directory.
    pub fn open(source: Arc<dyn Source>, budget: Budget) -> Result<(Self, u64)> {
        let start = read_start(&*source)?;
        let classic = Self::new(source, None, Format::classic(&start)?, budget);
        let (container, first) = match Format::parse(&start) {
            Ok(format) => Self { format, ..classic }.with_first_link(&start)?,
            Err(_) if classic.is_later_version(&start)? => classic.with_first_link(&start)?,
            Err(error) => return Err(error),
        };
        Ok(container.as_large_ndpi()?.unwrap_or((container, first)))
    }

    /// [`Self::open`] for classic TIFF and BigTIFF alone. Programs take a refusal by libtiff to mean another format,
    /// such as a camera's, which they have a better reader for.
    pub fn open_plain(source: Arc<dyn Source>, budget: Budget) -> Result<(Self, u64)> {
        let start = read_start(&*source)?;
        Self::new(source, None, Format::parse(&start)?, budget).with_first_link(&start)
    }

    fn with_first_link(self, start: &[u8; 8]) -> Result<(Self, u64)> {
        let first = match self.format.is_big() {
            true => self.read_link(self.format.first_link()).map_err(|error| error.at("the header"))?,
            false => self.format.read(&start[4..]),
        };
        Ok((self, first))
    }

    pub fn open_for_update(sink: Arc<dyn Sink>, budget: Budget) -> Result<(Self, u64)> {
        let end = sink.end()?;
        Self::open_ending_at(sink, end, budget)
    }

    /// [`Self::open_for_update`], but an empty file is started in `format`.
    pub fn open_or_create(sink: Arc<dyn Sink>, format: Format, budget: Budget) -> Result<(Self, u64)> {
        match sink.end()? {
            // A seek that fails may return 0 too.
            0 if !matches!(read_fully(&*sink, 0, &mut [0]), Ok(1)) => Ok((Self::create(sink, format, budget)?, 0)),
            end => Self::open_ending_at(sink, end, budget),
        }
    }

    fn open_ending_at(sink: Arc<dyn Sink>, end: u64, budget: Budget) -> Result<(Self, u64)> {
        let (container, first) = Self::open_plain(sink.clone(), budget)?;
        if container.as_large_ndpi()?.is_some() {
            return Err(Error::unsupported("an NDPI file of over 4 GB can only be read; convert it to BigTIFF"));
        }
        container.watch.reach(end.max(container.format.first_link() + container.format.offset_size() as u64));
        Ok((Self { sink: Some(sink), ..container }, first))
    }

    /// Starts a file without directories.
    pub fn create(sink: Arc<dyn Sink>, format: Format, budget: Budget) -> Result<Self> {
        let container = Self::new(sink.clone(), Some(sink), format, budget);
        container.write(0, &format.header(0)).map_err(|error| error.at("the header"))?;
        Ok(container)
    }

    /// The file's bytes, without keeping the file open. Its address identifies the open file.
    pub fn weak_source(&self) -> std::sync::Weak<dyn Source> {
        Arc::downgrade(&self.source)
    }

    pub fn refresh(&self) {
        self.source.refresh();
    }

    /// Refuses a large stretch that the file is too short for, before anything is allocated for it.
    pub fn check_holds(&self, offset: u64, length: u64) -> Result<()> {
        let too_short = |size: &u64| offset.saturating_add(length) > *size;
        match (length > TRUSTED_SIZE).then(|| self.size()).flatten().filter(too_short) {
            Some(_) => Err(past_the_end(offset, length)),
            None => Ok(()),
        }
    }

    /// Reads as much of `buffer` as the file has.
    pub fn read_some(&self, offset: u64, buffer: &mut [u8]) -> Result<usize> {
        let mut read = || {
            let count = read_fully(&*self.source, offset, buffer)?;
            if count < buffer.len() {
                let size = if self.sink.is_some() { self.end()? } else { self.size().unwrap_or(0) };
                check_is_end(offset.saturating_add(count as u64), size)?;
            }
            Ok(count)
        };
        read().map_err(|error: Error| error.at(format_args!("cannot read at offset {offset}")))
    }

    pub fn read(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        match self.read_some(offset, buffer)? == buffer.len() {
            true => Ok(()),
            false => Err(past_the_end(offset, buffer.len() as u64)),
        }
    }

    /// The offset stored at `link`.
    pub fn read_link(&self, link: u64) -> Result<u64> {
        let bytes = &mut [0; 8][..self.format.offset_size() + self.high_bytes(0)];
        self.read(link, bytes)?;
        Ok(self.format.read(bytes))
    }

    pub fn sink(&self) -> Result<&dyn Sink> {
        self.sink.as_deref().ok_or_else(|| Error::usage("the file is open for reading only"))
    }

    pub fn write(&self, offset: u64, data: &[u8]) -> Result<()> {
        self.write_with(offset, data, |sink| sink.write_at(offset, data))
    }

    pub(super) fn write_with(
        &self,
        offset: u64,
        data: &[u8],
        write: impl FnOnce(&dyn Sink) -> std::io::Result<()>,
    ) -> Result<()> {
        let end = offset.saturating_add(data.len() as u64);
        self.format.check_size(end)?;
        let failed =
            |error| Error::from(error).at(format_args!("cannot write {} bytes at offset {offset}", data.len()));
        write(self.sink()?).map_err(failed)?;
        if !data.is_empty() {
            self.watch.reach(end);
        }
        Ok(())
    }

    pub fn write_link(&self, link: u64, target: u64) -> Result<()> {
        let mut bytes = Vec::new();
        self.format.push(&mut bytes, target, self.format.offset_size());
        self.write(link, &bytes)
    }
}

fn read_start(source: &dyn Source) -> Result<[u8; 8]> {
    let mut start = [0; 8];
    match read_fully(source, 0, &mut start).map_err(|error| Error::from(error).at("the header"))? {
        8 => Ok(start),
        count => {
            check_is_end(count as u64, stated_size(source).unwrap_or(0)).map_err(|error| error.at("the header"))?;
            Err(Error::format(format!("not a TIFF file: it has {count} bytes, too few for a header")))
        }
    }
}

fn past_the_end(offset: u64, length: u64) -> Error {
    Error::format(format!("{length} bytes at offset {offset} reach past the end of the file"))
}
