//! The warnings of a conversion, and whether they tell of a loss.

use ferrotiff::Warning;

use crate::terminal;

const MOST_LINES: usize = 100;

/// The library's warnings after which the output lacks something of the input that nobody asked to be rid of.
const LOSSES: [&str; 13] = [
    "broken-chain",
    "cut-short",
    "not-copied",
    "unreadable-child",
    "unreadable-tag",
    "fax-bad-code",
    "fax-long-row",
    "fax-missing-rows",
    "fax-short-row",
    "jbig-extra-planes",
    "jpeg-bad-code",
    "jpeg-bad-restart",
    "jpeg-short-data",
];

/// Printed at the end, clear of the progress bar.
#[derive(Default)]
pub struct Log {
    lines: Vec<String>,
    has_more: bool,
    /// Whether the input holds something that the output should, and does not.
    pub has_loss: bool,
}

impl Log {
    /// Tells of a change that follows from what was asked for.
    pub fn change(&mut self, line: impl ToString) {
        let line = line.to_string();
        if self.lines.contains(&line) {
            return;
        }
        match self.lines.len() {
            MOST_LINES => self.has_more = true,
            _ => self.lines.push(line),
        }
    }

    /// Tells of something that could not be carried over.
    pub fn loss(&mut self, line: impl ToString) {
        self.has_loss = true;
        self.change(line);
    }

    /// Passes the library's warnings on.
    pub fn extend(&mut self, warnings: &[Warning]) {
        for warning in warnings {
            if LOSSES.contains(&warning.name()) { self.loss(warning) } else { self.change(warning) }
        }
    }

    pub fn print(&self, file: &str) {
        let lines = self.lines.iter().map(String::as_str).chain(self.has_more.then_some("there are more warnings"));
        lines.for_each(|line| terminal::complain("warning", format_args!("{file}: {line}")));
    }
}
