//! `ferrotiff check`.

use std::path::Path;

use ferrotiff::profile::check::{self, Finding, Profile, Report, Rule, Severity};
use ferrotiff::{Result, Threads};
use serde_json::{Value, json};

use crate::terminal::{self, Output};
use crate::{Status, arguments, input};

pub fn run(arguments: &arguments::Check) -> Result<Status> {
    let mut output = Output::new()?;
    if arguments.rules {
        list_rules(arguments, &mut output)?;
        return output.flush().map(|()| Status::Success);
    }
    let (mut status, mut objects) = (Status::Success, Vec::new());
    for path in &arguments.files {
        let outcome = input::open(path, Threads::Auto).and_then(|file| check::check(&file, arguments.profile));
        status = status.max(match &outcome {
            Ok(report) if report.conforms() => Status::Success,
            Ok(_) => Status::Nonconforming,
            Err(_) => Status::Failure,
        });
        match outcome {
            _ if arguments.json => objects.push(as_json(path, &outcome)),
            Ok(report) => print(path, &report, &mut output)?,
            Err(error) => terminal::complain("error", error.at(terminal::name(path))),
        }
    }
    if arguments.json {
        output.json(format_args!("{:#}\n", Value::from(objects)))?;
    }
    output.flush().map(|()| status)
}

fn print(path: &Path, report: &Report, output: &mut Output) -> Result<()> {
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
    report.findings.iter().try_for_each(|finding| output.line(format_args!("  {finding}")))?;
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

fn list_rules(arguments: &arguments::Check, output: &mut Output) -> Result<()> {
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
