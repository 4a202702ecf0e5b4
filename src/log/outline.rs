//! The outline of a log whose cases are elsewhere. It has names, a span and perhaps some variants.

use std::sync::{Arc, OnceLock};

use super::variants::{GroupedSequences, LogVariants};
use super::{Attribute, AttributeRoles, EventLog, LogClock, TimeSpan, ValueKind, Variant};

impl EventLog {
    /// `activities` must be sorted. The attributes have no values.
    pub(crate) fn outline(
        activities: Vec<String>,
        keys: &[&str],
        roles: AttributeRoles,
        span: Option<TimeSpan>,
    ) -> Self {
        let attributes = keys.iter().map(|key| Attribute::new(key, ValueKind::Text));
        // These two times belong to no case, and only give the log its span.
        let times = span.into_iter().flat_map(|span| [span.start, span.end]);
        Self {
            variants: variants_without_cases(Vec::new(), activities.len()),
            activities,
            first_instances: Arc::new(vec![0]),
            starts: Arc::new(times.map(|time| Some(time).into()).collect()),
            ends: Arc::default(),
            first_events: Arc::default(),
            completing_events: Arc::default(),
            roles,
            attributes: Arc::new(attributes.collect()),
            clock: LogClock::default(),
            recording_activities: OnceLock::new(),
            objects: None,
        }
    }

    /// Returns an outline with other nodes, and with variants of those.
    pub(crate) fn outline_with(&self, names: Vec<String>, variants: Vec<Variant>) -> Self {
        Self {
            variants: variants_without_cases(variants, names.len()),
            activities: names,
            ..self.clone()
        }
    }
}

fn variants_without_cases(variants: Vec<Variant>, activity_count: usize) -> LogVariants {
    let grouped = GroupedSequences {
        variants,
        variant_indices: Vec::new(),
    };
    LogVariants::new(grouped, activity_count)
}
