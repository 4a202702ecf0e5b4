//! Writing a log's selected cases, one event for each step, under XES's names so that other tools know the columns.

pub(crate) mod csv;
pub(crate) mod ptml;
pub(crate) mod xes;
mod xml;

use std::borrow::Cow;
use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use foldhash::HashSet;

use super::xes::{NAME, RESOURCE, START, TIME, TRANSITION};
use crate::log::{Attribute, Log, Step};

/// Some cases of a log, without some activities.
pub(crate) struct Excerpt<'a> {
    log: &'a Log,
    dropped: &'a FixedBitSet,
    /// Those that have a step left.
    pub(crate) cases: Vec<usize>,
    /// With the keys that they are written under.
    of_cases: Vec<(String, &'a Attribute)>,
    of_events: Vec<(String, &'a Attribute)>,
}

impl<'a> Excerpt<'a> {
    pub(crate) fn new(log: &'a Log, cases: &FixedBitSet, dropped: &'a FixedBitSet) -> Self {
        let (roles, has) = (log.roles(), |key: &str| {
            log.attributes()
                .iter()
                .any(|attribute| attribute.key == key)
        });
        let mut excerpt = Self {
            log,
            dropped,
            cases: Vec::new(),
            of_cases: Vec::new(),
            of_events: Vec::new(),
        };
        excerpt.cases = cases
            .ones()
            .filter(|&case| excerpt.steps(case).next().is_some())
            .collect();
        for attribute in log.attributes() {
            let key = attribute.key.as_str();
            let says = |word: &str| {
                attribute
                    .values
                    .iter()
                    .any(|value| value.trim().eq_ignore_ascii_case(word))
            };
            let is_transition = roles.transition.as_deref() == Some(key) || key == TRANSITION;
            // Whoever reads the file would pair these steps again.
            let is_pairing = is_transition && says("start") && says("complete");
            let is_written_anyway = if attribute.is_of_cases() {
                key == roles.case
            } else {
                roles.activity == [key]
            };
            let key = match key {
                _ if is_pairing || is_written_anyway => continue,
                NAME | TIME | START | "case:concept:name" => format!("original {key}"),
                _ if roles.resource.as_deref() == Some(key) && !has(RESOURCE) => {
                    RESOURCE.to_owned()
                }
                _ => key.to_owned(),
            };
            if attribute.is_of_cases() {
                &mut excerpt.of_cases
            } else {
                &mut excerpt.of_events
            }
            .push((key, attribute));
        }
        excerpt
    }

    fn steps(&self, case: usize) -> impl Iterator<Item = Step> {
        self.log
            .steps(case)
            .filter(|step| !self.dropped[step.activity.index()])
    }

    /// Each case with an id of its own, although two traces of an XES log may share one.
    fn identified(&self) -> impl Iterator<Item = (usize, Cow<'a, str>)> {
        let mut taken: HashSet<Cow<'a, str>> = HashSet::default();
        self.cases.iter().map(move |&case| {
            let mut id = self.log.case_id(case);
            while !taken.insert(id.clone()) {
                id = format!("{id} ({})", case + 1).into();
            }
            (case, id)
        })
    }

    /// A table has one column for each key, so a case's attribute gives way to an event's.
    fn distinct_keys(&self) -> Vec<String> {
        let mut taken: BTreeSet<String> =
            self.of_events.iter().map(|(key, _)| key.clone()).collect();
        let distinct = |(key, _): &(String, &Attribute)| {
            let mut key = key.clone();
            while !taken.insert(key.clone()) {
                key.insert_str(0, "case:");
            }
            key
        };
        let of_cases: Vec<String> = self.of_cases.iter().map(distinct).collect();
        self.of_events
            .iter()
            .map(|(key, _)| key.clone())
            .chain(of_cases)
            .collect()
    }
}
