//! `ferrotiff check`.

use std::path::{Path, PathBuf};

use clap::value_parser;
use ferrotiff::profile::check::{
    self, CheckOptions, CheckedFile, Coverage, Finding, Profile, Report, Rule, Severity, Summary,
};
use ferrotiff::{Result, Threads};
use serde_json::{Value, json};

use crate::terminal::{self, Output};
use crate::{Status, arguments, input};

#[derive(clap::Args)]
pub struct Arguments {
    /// TIFF files, or folders to search for them; - is standard input
    #[arg(required_unless_present_any = ["rules", "clauses"], value_name = "PATH")]
    files: Vec<PathBuf>,
    /// The standard; auto takes the one that the file claims to follow
    #[arg(long, default_value = "auto", ignore_case = true, value_parser = arguments::profiles(Profile::ALL))]
    profile: Profile,
    /// Print only the files that fail, and only their errors
    #[arg(long, short)]
    quiet: bool,
    /// Read no image data
    #[arg(long)]
    tags_only: bool,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    threads: Option<u16>,
    /// Print a JSON array with one object for each file
    #[arg(long)]
    json: bool,
    /// List the profile's rules instead
    #[arg(long, conflicts_with = "files")]
    rules: bool,
    /// List instead each "shall" and "must" of the standards, with its rule or why it has none
    #[arg(long, conflicts_with_all = ["files", "rules"])]
    clauses: bool,
}

/// Prints the outcomes as they come, or collects them for JSON.
struct Printer<'a> {
    arguments: &'a Arguments,
    output: Output,
    summary: Summary,
    objects: Vec<Value>,
}

impl Printer<'_> {
    fn add(&mut self, path: &Path, outcome: Result<Report>) -> Result<()> {
        self.summary.count(&outcome);
        match outcome {
            Ok(report) if self.arguments.quiet && report.conforms() => {}
            _ if self.arguments.json => self.objects.push(as_json(path, &outcome)),
            Ok(report) => print(path, &report, self.arguments.quiet, &mut self.output)?,
            Err(error) => terminal::complain("error", error.at(terminal::name(path))),
        }
        Ok(())
    }
}

/// Whether `path` is standard input, a pipe or a device, which the library cannot read out of order.
fn is_stream(path: &Path) -> bool {
    path.as_os_str() == "-" || path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let mut output = Output::new()?;
    if arguments.rules || arguments.clauses {
        if arguments.rules {
            list_rules(arguments, &mut output)?
        } else {
            list_clauses(arguments, &mut output)?
        }
        return output.flush().map(|()| Status::Success);
    }
    let mut options = CheckOptions::default();
    (options.profile, options.tags_only) = (arguments.profile, arguments.tags_only);
    options.open.threads = arguments.threads.map_or(Threads::Auto, |count| Threads::Count(count.into()));
    let mut printer = Printer { arguments, output, summary: Summary::default(), objects: Vec::new() };
    for paths in arguments.files.chunk_by(|one, next| !is_stream(one) && !is_stream(next)) {
        if is_stream(&paths[0]) {
            let check = if options.tags_only { check::check_tags } else { check::check };
            let file = input::open(&paths[0], options.open.threads);
            printer.add(&paths[0], file.and_then(|file| check(&file, options.profile)))?;
        } else {
            let mut each = |file: CheckedFile| printer.add(&file.path, file.report);
            let skipped = check::check_paths(paths, &options, &mut each, &mut |_| true)?.skipped;
            printer.summary.skipped += skipped;
        }
    }
    let Printer { mut output, summary, objects, .. } = printer;
    if arguments.json {
        output.json(format_args!("{:#}\n", Value::from(objects)))?;
    } else if arguments.files.iter().any(|path| path.is_dir()) {
        output.line(in_words(summary))?;
    }
    output.flush()?;
    Ok(match summary {
        Summary { unreadable: 1.., .. } => Status::Failure,
        Summary { nonconforming: 1.., .. } => Status::Nonconforming,
        _ => Status::Success,
    })
}

fn in_words(Summary { conforming, with_warnings, nonconforming, unreadable, skipped, .. }: Summary) -> String {
    let files = |count| format!("{count} file{}", if count == 1 { "" } else { "s" });
    let checked = files(conforming + nonconforming + unreadable);
    let outcomes = format!("{conforming} conforming ({with_warnings} with warnings), {nonconforming} not conforming");
    format!("{checked} checked: {outcomes}, {unreadable} unreadable; {} skipped as not TIFF", files(skipped))
}

fn print(path: &Path, report: &Report, is_quiet: bool, output: &mut Output) -> Result<()> {
    let tally = |severity: Severity| {
        let findings = report.findings.iter().filter(|finding| finding.rule.severity == severity);
        match findings.map(|finding| 1 + u64::from(finding.unlisted)).sum() {
            0 => String::new(),
            1 => format!(", 1 {severity}"),
            count => format!(", {count} {severity}s"),
        }
    };
    let verdict = if report.conforms() { "conforms" } else { "does not conform" };
    let (name, errors, warnings) = (terminal::name(path), tally(Severity::Error), tally(Severity::Warning));
    output.line(format_args!("{name}: {verdict} to {}{errors}{warnings}", report.designation))?;
    let mut shown = report.findings.iter().filter(|finding| !is_quiet || finding.rule.severity == Severity::Error);
    shown.try_for_each(|finding| output.line(format_args!("  {finding}")))?;
    output.flush()
}

fn as_json(path: &Path, outcome: &Result<Report>) -> Value {
    let finding = |Finding { rule, place, message, unlisted, .. }: &Finding| {
        json!({
            "rule": rule.id, "severity": rule.severity.to_string(), "clause": rule.clause,
            "place": place, "message": message, "unlisted": unlisted,
        })
    };
    match outcome {
        Err(error) => json!({ "file": path.to_string_lossy(), "conforms": false, "error": error.to_string() }),
        Ok(report) => json!({
            "file": path.to_string_lossy(),
            "conforms": report.conforms(),
            "profile": report.profile.name(),
            "designation": report.designation,
            "findings": report.findings.iter().map(finding).collect::<Vec<_>>(),
        }),
    }
}

fn list_rules(arguments: &Arguments, output: &mut Output) -> Result<()> {
    let mut rules =
        check::rules().filter(|rule| arguments.profile == Profile::Auto || rule.is_part_of(arguments.profile));
    if !arguments.json {
        return rules.try_for_each(|Rule { id, severity, summary, clause, .. }| {
            output.line(format_args!("{id:26} {:8} {summary} [{clause}]", severity.to_string()))
        });
    }
    let object = |rule: &Rule| {
        let profiles = Profile::ALL.iter().filter(|&&profile| rule.is_part_of(profile)).map(|profile| profile.name());
        json!({
            "rule": rule.id, "severity": rule.severity.to_string(), "clause": rule.clause,
            "summary": rule.summary, "profiles": profiles.collect::<Vec<_>>(),
        })
    };
    output.json(format_args!("{:#}\n", rules.map(object).collect::<Value>()))
}

fn list_clauses(arguments: &Arguments, output: &mut Output) -> Result<()> {
    let mut objects = Vec::new();
    for demand in check::requirements().filter(|demand| demand.is_part_of(arguments.profile)) {
        let (clause, summary) = (format!("{}, {}", demand.standard, demand.clause), demand.summary);
        let (rule, reason) = match demand.coverage {
            Coverage::Unchecked(reason) => (None, Some(reason)),
            _ => (demand.rule().map(|rule| rule.id), None),
        };
        match arguments.json {
            true => objects.push(json!({ "clause": clause, "summary": summary, "rule": rule, "unchecked": reason })),
            false => output.line(format_args!("{clause}: {summary} [{}]", rule.or(reason).unwrap_or_default()))?,
        }
    }
    if arguments.json { output.json(format_args!("{:#}\n", Value::from(objects))) } else { Ok(()) }
}
