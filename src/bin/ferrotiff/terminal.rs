//! Everything that is printed goes through here, so that text from a file cannot send control codes to the terminal.

use std::fmt::{Display, Write as _};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use ferrotiff::{Error, Result};

/// Control codes, and the marks that break lines or turn the direction of text.
fn is_unsafe(letter: char) -> bool {
    letter.is_control()
        || matches!(letter, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Bytes as one line of harmless text.
pub fn escape(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for letter in chunk.valid().chars() {
            match letter {
                _ if !is_unsafe(letter) => text.push(letter),
                '\0' => text.push_str("\\0"),
                _ if letter.is_ascii() => text.extend((letter as u8).escape_ascii().map(char::from)),
                _ => text.extend(letter.escape_unicode()),
            }
        }
        text.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    text
}

pub fn name(path: &Path) -> String {
    escape(path.as_os_str().as_encoded_bytes())
}

/// Prints an error or a warning. If that fails, there is nowhere to say so.
pub fn complain(severity: &str, message: impl Display) {
    _ = writeln!(io::stderr(), "ferrotiff: {severity}: {}", escape(message.to_string().as_bytes()));
}

/// Standard output. Once its reader has gone, as `head` does, the rest is dropped.
pub struct Output {
    stream: BufWriter<Box<dyn Write>>,
    pub is_closed: bool,
}

impl Output {
    pub fn new() -> Result<Self> {
        let file = crate::sys::text_output().map_err(|error| Error::from(error).at("standard output"))?;
        Ok(Self { stream: BufWriter::new(file), is_closed: false })
    }

    fn attempt(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        match if self.is_closed { Ok(()) } else { write(&mut self.stream) } {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.is_closed = true,
            outcome => outcome.map_err(|error| Error::from(error).at("standard output"))?,
        }
        Ok(())
    }

    /// Prints a part of a line.
    pub fn text(&mut self, text: impl Display) -> Result<()> {
        self.attempt(|stream| stream.write_all(escape(text.to_string().as_bytes()).as_bytes()))
    }

    pub fn line(&mut self, line: impl Display) -> Result<()> {
        self.text(line).and_then(|()| self.attempt(|stream| writeln!(stream)))
    }

    /// Prints JSON, or a part of some, with the codes escaped that JSON itself lets through.
    pub fn json(&mut self, json: impl Display) -> Result<()> {
        let mut text = String::new();
        for letter in json.to_string().chars() {
            match is_unsafe(letter) && letter != '\n' {
                true => _ = write!(text, "\\u{:04x}", u32::from(letter)),
                false => text.push(letter),
            }
        }
        self.attempt(|stream| stream.write_all(text.as_bytes()))
    }

    pub fn flush(&mut self) -> Result<()> {
        self.attempt(|stream| stream.flush())
    }
}
