//! The choices made when a file is opened or created.

use crate::Limits;
use crate::container::ByteOrder;

/// How many threads work on one open file, the caller's included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Threads {
    /// The environment variable `FERROTIFF_THREADS` gives a number or `auto`. Without either, there is one thread.
    #[default]
    FromEnvironment,
    /// One thread for each core.
    Auto,
    /// This many threads.
    Count(usize),
}

impl Threads {
    const MOST: usize = 256;

    fn parse(setting: &str) -> Self {
        match setting.trim_matches(|letter: char| letter.is_whitespace() || letter == '"' || letter == '\'') {
            word if word.eq_ignore_ascii_case("auto") => Self::Auto,
            number => Self::Count(number.parse().unwrap_or(1)),
        }
    }

    /// The number of threads that this setting gives in the present environment.
    pub fn count(self) -> usize {
        match self {
            Self::FromEnvironment => std::env::var("FERROTIFF_THREADS").map_or(1, |text| Self::parse(&text).count()),
            Self::Auto => std::thread::available_parallelism().map_or(1, usize::from).min(Self::MOST),
            Self::Count(count) => count.clamp(1, Self::MOST),
        }
    }
}

/// How to open a file for reading.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct OpenOptions {
    /// The limits on the memory and work that the file may cause.
    pub limits: Limits,
    /// How many threads decode.
    pub threads: Threads,
}

/// Whether a new file is classic TIFF or BigTIFF.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SizeClass {
    /// Classic TIFF. Passing 4 GB is an error that leaves the earlier pages whole.
    #[default]
    Classic,
    /// BigTIFF.
    Big,
    /// Classic TIFF, which turns into BigTIFF if the file passes 4 GB.
    BigIfNeeded,
}

/// How to write a file. An existing file keeps its byte order, and stays classic TIFF or BigTIFF.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The byte order of a new file. The default is the machine's.
    pub byte_order: ByteOrder,
    /// Whether a new file is classic TIFF, which is the default, or BigTIFF.
    pub size_class: SizeClass,
    /// The limits on the memory and work that the file may cause.
    pub limits: Limits,
    /// How many threads encode. The file's bytes do not depend on it.
    pub threads: Threads,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self {
            byte_order: ByteOrder::NATIVE,
            size_class: SizeClass::default(),
            limits: Limits::default(),
            threads: Threads::default(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_setting_is_read_as_people_type_it_and_nonsense_starts_no_thread() {
        assert_eq!([" 4\r\n", "\"4\"", "+4"].map(Threads::parse), [Threads::Count(4); 3]);
        assert_eq!(Threads::parse("AUTO"), Threads::Auto);
        assert_eq!(["", "0", "-2", "many"].map(|text| Threads::parse(text).count()), [1; 4]);
    }
}
