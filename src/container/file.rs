//! An open file: its bytes, its format and its budget.

use std::sync::{Arc, Mutex};

use super::Format;
use super::claim::Claims;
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
    pub format: Format,
    pub budget: Budget,
    pub diagnostics: Arc<Diagnostics>,
}

impl Container {
    fn new(source: Arc<dyn Source>, sink: Option<Arc<dyn Sink>>, format: Format, budget: Budget) -> Self {
        Self { source, sink, claims: Arc::default(), format, budget, diagnostics: Arc::default() }
    }

    /// Reads the header. Also gives the offset of the first directory.
    pub fn open(source: Arc<dyn Source>, budget: Budget) -> Result<(Self, u64)> {
        let mut start = [0; 8];
        let count = read_fully(&*source, 0, &mut start).map_err(|error| Error::from(error).at("the header"))?;
        if count < start.len() {
            return Err(Error::format(format!("not a TIFF file: it has {count} bytes, too few for a header")));
        }
        let container = Self::new(source, None, Format::parse(&start)?, budget);
        let first = match container.format.is_big() {
            true => container.read_link(container.format.first_link()).map_err(|error| error.at("the header"))?,
            false => container.format.read(&start[4..]),
        };
        Ok((container, first))
    }

    pub fn open_for_update(sink: Arc<dyn Sink>, budget: Budget) -> Result<(Self, u64)> {
        let (container, first) = Self::open(sink.clone(), budget)?;
        Ok((Self { sink: Some(sink), ..container }, first))
    }

    /// Starts a file without directories.
    pub fn create(sink: Arc<dyn Sink>, format: Format, budget: Budget) -> Result<Self> {
        let container = Self::new(sink.clone(), Some(sink), format, budget);
        container.write(0, &format.header(0)).map_err(|error| error.at("the header"))?;
        Ok(container)
    }

    /// The file's size, unless the source is a stream that cannot tell.
    pub fn size(&self) -> Option<u64> {
        self.source.size().ok().filter(|size| (1..=i64::MAX as u64).contains(size))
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
        read_fully(&*self.source, offset, buffer)
            .map_err(|error| Error::from(error).at(format_args!("cannot read at offset {offset}")))
    }

    pub fn read(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        match self.read_some(offset, buffer)? == buffer.len() {
            true => Ok(()),
            false => Err(past_the_end(offset, buffer.len() as u64)),
        }
    }

    /// The offset stored at `link`.
    pub fn read_link(&self, link: u64) -> Result<u64> {
        let bytes = &mut [0; 8][..self.format.offset_size()];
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
        self.format.check_size(offset.saturating_add(data.len() as u64))?;
        let failed =
            |error| Error::from(error).at(format_args!("cannot write {} bytes at offset {offset}", data.len()));
        write(self.sink()?).map_err(failed)
    }

    pub fn write_link(&self, link: u64, target: u64) -> Result<()> {
        let mut bytes = Vec::new();
        self.format.push(&mut bytes, target, self.format.offset_size());
        self.write(link, &bytes)
    }

    /// Where the file ends. Asked anew each time, since callers write to the file between our calls.
    pub fn end(&self) -> Result<u64> {
        self.sink()?.end().map_err(|error| Error::from(error).at("cannot find the end of the file"))
    }
}

fn past_the_end(offset: u64, length: u64) -> Error {
    Error::format(format!("{length} bytes at offset {offset} reach past the end of the file"))
}
