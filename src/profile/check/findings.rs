//! Collects what the rules find, and bounds how much of it is kept.

use std::fmt::Display;

use super::rule::{Fault, Profiles, Test};
use super::subject::Subject;
use super::{Finding, Rule};

const MOST_FINDINGS_OF_A_RULE: usize = 10;

/// The first instance of each fault in one directory's data.
#[derive(Default)]
pub(super) struct Faults(Vec<(Fault, String)>);

impl Faults {
    pub fn note(&mut self, fault: Fault, message: impl Display) {
        if !self.has(fault) {
            self.0.push((fault, message.to_string()));
        }
    }

    pub fn has(&self, fault: Fault) -> bool {
        self.0.iter().any(|(noted, _)| *noted == fault)
    }
}

/// The findings of one check.
pub(super) struct Findings {
    pub profiles: Profiles,
    /// Each rule with its findings, which are numbered to restore their order.
    rules: Vec<(&'static Rule, Vec<(usize, Finding)>)>,
    found: usize,
}

impl Findings {
    pub fn new(profiles: Profiles) -> Self {
        let rules = super::rules().filter(|rule| rule.profiles & profiles != 0);
        Self { profiles, rules: rules.map(|rule| (rule, Vec::new())).collect(), found: 0 }
    }

    fn record(&mut self, rule_index: usize, place: &str, message: String) {
        let (rule, findings) = &mut self.rules[rule_index];
        match findings.get_mut(MOST_FINDINGS_OF_A_RULE - 1) {
            Some((_, last)) => last.unlisted = last.unlisted.saturating_add(1),
            None => findings.push((self.found, Finding { rule, place: place.into(), message, unlisted: 0 })),
        }
        self.found += 1;
    }

    /// Applies every rule that concerns the directory.
    pub fn judge(&mut self, subject: &Subject, place: &str) {
        for index in 0..self.rules.len() {
            let rule = self.rules[index].0;
            if let Some(complaint) = (rule.applies)(subject).then(|| rule.test.run(subject)).flatten() {
                self.record(index, place, complaint);
            }
        }
    }

    /// Records a fault under the rule that is about it, if the profiles have one.
    pub fn notice(&mut self, fault: Fault, place: &str, message: impl ToString) {
        let is_about = |rule: &Rule| matches!(rule.test, Test::Noticed(about) if about == fault);
        if let Some(index) = self.rules.iter().position(|(rule, _)| is_about(rule)) {
            self.record(index, place, message.to_string());
        }
    }

    pub fn notice_all(&mut self, faults: Faults, place: &str) {
        faults.0.into_iter().for_each(|(fault, message)| self.notice(fault, place, message));
    }

    pub fn in_order(self) -> Vec<Finding> {
        let mut findings: Vec<_> = self.rules.into_iter().flat_map(|(_, findings)| findings).collect();
        findings.sort_by_key(|(number, _)| *number);
        findings.into_iter().map(|(_, finding)| finding).collect()
    }
}
