//! The warnings of a conversion, and whether they tell of a loss.

use ferrotiff::{Page, Warning};

use crate::terminal;

const MOST_LINES: usize = 100;

/// The warnings are printed at the end, so that they do not mix with the progress bar.
#[derive(Default)]
pub struct Log {
    lines: Vec<String>,
    has_more: bool,
    /// The first warning that the output lacks something of the input.
    pub first_loss: Option<String>,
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
        self.first_loss.get_or_insert_with(|| line.to_string());
        self.change(line);
    }

    /// Passes the library's warnings on.
    pub fn extend(&mut self, warnings: &[Warning]) {
        for warning in warnings {
            if warning.is_loss() { self.loss(warning) } else { self.change(warning) }
        }
    }

    /// Passes on the warnings from a file's log that are about its chain, or about `page`. The command looks at other
    /// pages too, whose faults do not concern the output.
    pub fn extend_about(&mut self, page: Option<&Page>, mut warnings: Vec<Warning>) {
        let offset = page.map(|page| page.stored().offset);
        warnings.retain(|warning| [None, offset].contains(&warning.directory_offset()));
        self.extend(&warnings);
    }

    pub fn print(&self, file: &str) {
        let lines = self.lines.iter().map(String::as_str).chain(self.has_more.then_some("there are more warnings"));
        lines.for_each(|line| terminal::complain("warning", format_args!("{file}: {line}")));
    }
}
