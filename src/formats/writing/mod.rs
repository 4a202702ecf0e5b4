//! Writes logs as CSV or XES, and process trees as PTML, BPMN or PNML.
//!
//! A log is written with one event for each activity instance, and with the standard keys of XES,
//! so that other tools recognise the columns.

pub(crate) mod bpmn;
pub(crate) mod csv;
mod drawn_model;
pub(crate) mod pnml;
pub(crate) mod ptml;
pub(crate) mod xes;
mod xml;

use std::borrow::Cow;

use fixedbitset::FixedBitSet;
use foldhash::HashSet;

pub(crate) use self::drawn_model::{DrawnFlow, DrawnModel};
use super::xes::keys;
use crate::log::{ActivityInstance, Attribute, EventLog, transition};

/// The part of a log that is exported: some of its cases, without some of its activities.
pub(crate) struct Excerpt<'a> {
    log: &'a EventLog,
    dropped_activities: &'a FixedBitSet,
    /// The selected cases that have an event left.
    pub(crate) cases: Vec<usize>,
    case_attributes: Vec<ExportedAttribute<'a>>,
    event_attributes: Vec<ExportedAttribute<'a>>,
}

struct ExportedAttribute<'a> {
    /// The key in the written file, which may differ from the attribute's own.
    key: String,
    attribute: &'a Attribute,
}

impl<'a> Excerpt<'a> {
    pub(crate) fn new(
        log: &'a EventLog,
        cases: &FixedBitSet,
        dropped_activities: &'a FixedBitSet,
    ) -> Self {
        let mut excerpt = Self {
            log,
            dropped_activities,
            cases: Vec::new(),
            case_attributes: Vec::new(),
            event_attributes: Vec::new(),
        };
        excerpt.cases = cases
            .ones()
            .filter(|&case| excerpt.events(case).next().is_some())
            .collect();
        for attribute in log.attributes() {
            if is_redundant(log, attribute) || would_be_paired_again(log, attribute) {
                continue;
            }
            let key = exported_key(log, &attribute.key);
            let exported = ExportedAttribute { key, attribute };
            if attribute.is_of_cases() {
                excerpt.case_attributes.push(exported);
            } else {
                excerpt.event_attributes.push(exported);
            }
        }
        excerpt
    }

    fn events(&self, case: usize) -> impl Iterator<Item = ActivityInstance> {
        self.log
            .instances(case)
            .filter(|event| !self.dropped_activities[event.activity.index()])
    }
}

/// Gives each exported case an id of its own, although two traces of an XES log may share one.
#[derive(Default)]
struct UniqueCaseIds<'a> {
    taken: HashSet<Cow<'a, str>>,
}

impl<'a> UniqueCaseIds<'a> {
    fn assign(&mut self, log: &'a EventLog, case: usize) -> Cow<'a, str> {
        let mut id = log.case_id(case);
        while !self.taken.insert(id.clone()) {
            id = format!("{id} ({})", case + 1).into();
        }
        id
    }
}

/// Returns whether the attribute is the case id or the activity, which are always written.
fn is_redundant(log: &EventLog, attribute: &Attribute) -> bool {
    let key = attribute.key.as_str();
    if attribute.is_of_cases() {
        log.roles().case == key
    } else {
        log.roles().activity == [key]
    }
}

/// Returns whether the attribute holds start and complete transitions. Whoever reads the file would
/// use them to pair events that have already been paired.
fn would_be_paired_again(log: &EventLog, attribute: &Attribute) -> bool {
    let key = attribute.key.as_str();
    let is_transition = log.roles().transition.as_deref() == Some(key)
        || [keys::TRANSITION, keys::STATE].contains(&key);
    let words = || attribute.values.iter();
    is_transition
        && (transition::are_paired(words())
            || (log.is_paired() && transition::have_start_and_complete(words())))
}

/// Renames a key that the export itself uses, and gives the resource its standard key if it is
/// free.
fn exported_key(log: &EventLog, key: &str) -> String {
    if [keys::NAME, keys::TIME, keys::START, keys::CASE_NAME].contains(&key) {
        return format!("original {key}");
    }
    let is_resource = log.roles().resource.as_deref() == Some(key);
    let has_standard_key = |attribute: &Attribute| attribute.key == keys::RESOURCE;
    if is_resource && !log.attributes().iter().any(has_standard_key) {
        return keys::RESOURCE.to_owned();
    }
    key.to_owned()
}
