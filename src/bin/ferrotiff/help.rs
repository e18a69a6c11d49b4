//! The manual page and the shell completions. Both are made from the arguments, so they cannot fall behind.

use std::io::{self, Write};

use clap::{Args, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;
use ferrotiff::{Error, Result};

use crate::arguments::Command;
use crate::sys;

#[derive(Args)]
pub struct Completions {
    #[arg(ignore_case = true)]
    shell: Shell,
}

fn print(text: &[u8]) -> Result<()> {
    match sys::standard_output().and_then(|mut output| output.write_all(text)) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Error::from(error).at("standard output")),
        _ => Ok(()),
    }
}

pub fn completions(arguments: &Completions) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut Command::command(), "ferrotiff", &mut script);
    print(&script)
}

/// Adds a section for each subcommand below `command`, with the sections of its own page as subsections.
fn describe_subcommands(command: &clap::Command, page: &mut Vec<u8>) -> io::Result<()> {
    for subcommand in command.get_subcommands() {
        let (man, mut sections) = (Man::new(subcommand.clone()), Vec::new());
        man.render_synopsis_section(&mut sections)?;
        man.render_description_section(&mut sections)?;
        man.render_options_section(&mut sections)?;
        writeln!(page, ".SH \"{}\"", subcommand.get_bin_name().unwrap_or_default().to_uppercase())?;
        page.extend(String::from_utf8_lossy(&sections).replace("\n.SH ", "\n.SS ").as_bytes());
        add_notes(subcommand, page)?;
        describe_subcommands(subcommand, page)?;
    }
    Ok(())
}

/// Adds the text that follows the help, such as examples, line for line.
fn add_notes(command: &clap::Command, page: &mut Vec<u8>) -> io::Result<()> {
    let Some(notes) = command.get_after_help() else { return Ok(()) };
    writeln!(page, ".PP\n.nf")?;
    for line in notes.to_string().lines() {
        writeln!(page, "\\&{}", line.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq"))?;
    }
    writeln!(page, ".fi")
}

pub fn manual() -> Result<()> {
    let (mut command, mut page) = (Command::command().disable_help_subcommand(true), Vec::new());
    command.build();
    let man = Man::new(command.clone());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    add_notes(&command, &mut page)?;
    describe_subcommands(&command, &mut page)?;
    print(&page)
}
