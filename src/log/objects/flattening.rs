//! Flattening makes an ordinary log whose cases are the objects of one type.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use fixedbitset::FixedBitSet;
use serde::Serialize;

use super::ObjectType;
use super::attributes::infer_kind;
use crate::log::variants::LogVariants;
use crate::log::{ActivityId, Attribute, EventLog, Variant, WeightedSequence};
use crate::support::human::{counted, number};

/// What flattening on one type does to the events of the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Flattening {
    pub(crate) all_events: u64,
    /// These events have no object of the type.
    pub(crate) dropped_events: u64,
    /// These events have several objects of the type, and so are in several cases.
    pub(crate) duplicated_events: u64,
    /// The duplicated events count this many more times than they happened.
    pub(crate) copies: u64,
}

impl Flattening {
    pub(crate) fn kept_events(self) -> u64 {
        self.all_events - self.dropped_events
    }

    /// Completes the sentence "Flattening …".
    pub(crate) fn describe(self) -> String {
        let all = counted(self.all_events, "event");
        let duplicated = number(self.duplicated_events);
        let copies = counted(self.copies, "extra copy");
        match (self.dropped_events, self.duplicated_events) {
            (0, 0) => format!("drops and duplicates none of the file's {all}"),
            (0, _) => {
                format!("duplicates {duplicated} of the file's {all} ({copies}), and drops none")
            }
            (dropped, 0) => format!(
                "drops {} of the file's {all}, and duplicates none",
                number(dropped)
            ),
            (dropped, _) => format!(
                "drops {} of the file's {all}, and duplicates {duplicated} ({copies})",
                number(dropped)
            ),
        }
    }
}

impl EventLog {
    /// Returns the ordinary log of one type's objects. This log must not have been reshaped.
    pub(crate) fn flattened(&self, object_type: &ObjectType) -> Self {
        self.of_cases(object_type.cases.clone(), |_| true)
    }

    /// Like [`Self::flattened`], without the attributes that events have of their own.
    pub(crate) fn objects_of_type(&self, object_type: &ObjectType) -> Self {
        self.of_cases(object_type.cases.clone(), |key| {
            object_type.has_attribute(key)
        })
    }

    /// Says which attribute of events names the resource.
    pub(crate) fn set_resource(&mut self, key: String) {
        self.roles.resource = Some(key);
    }

    /// Returns a run of the cases, with only the activities and the values that they have.
    fn of_cases(&self, cases: Range<usize>, keeps_key: impl Fn(&str) -> bool) -> Self {
        let first_row = self.first_instances[cases.start];
        let rows = first_row as usize..self.first_instances[cases.end] as usize;
        let first_instances = Vec::from_iter(
            self.first_instances[cases.start..=cases.end]
                .iter()
                .map(|row| row - first_row),
        );

        let old_ids = || cases.clone().flat_map(|case| self.sequence_of(case));
        let used: FixedBitSet = old_ids().map(|activity| activity.index()).collect();
        let mut new_ids = vec![ActivityId(0); self.activities.len()];
        for (new_id, old_id) in (0..).zip(used.ones()) {
            new_ids[old_id] = ActivityId(new_id);
        }
        let activities = Vec::from_iter(old_ids().map(|activity| new_ids[activity.index()]));
        let grouped =
            Variant::group(
                first_instances
                    .array_windows()
                    .map(|&[first, end]| WeightedSequence {
                        activities: &activities[first as usize..end as usize],
                        cases: 1,
                    }),
            );

        let mut event_cases = Vec::with_capacity(rows.len());
        for (case, &end) in (0..).zip(&first_instances[1..]) {
            event_cases.resize(end as usize, case);
        }
        let event_cases = Arc::new(event_cases);
        let mut attributes = Vec::new();
        for whole in self.attributes.iter().filter(|whole| keeps_key(&whole.key)) {
            let own_rows = if whole.is_of_cases() { &cases } else { &rows };
            let mut part = part_of(whole, own_rows.clone());
            part.event_cases = (!whole.is_of_cases()).then(|| Arc::clone(&event_cases));
            if part.values.len() > 0 {
                attributes.push(part);
            }
        }
        Self {
            activities: Vec::from_iter(used.ones().map(|old_id| self.activities[old_id].clone())),
            first_instances: first_instances.into(),
            first_events: Arc::new((0..rows.len() as u32).collect()),
            starts: Arc::new(self.starts[rows].to_vec()),
            variants: LogVariants::new(grouped, used.count_ones(..)),
            attributes: attributes.into(),
            recording_activities: OnceLock::new(),
            objects: None,
            ..self.clone()
        }
    }
}

/// One key can hold numbers for one type and text for another, so the part has a kind of its own.
fn part_of(whole: &Attribute, rows: Range<usize>) -> Attribute {
    let mut part = Attribute::new(&whole.key, whole.kind);
    for (new_row, row) in rows.enumerate() {
        if let Some(value) = whole.value(row) {
            part.set(new_row, value);
        }
    }
    infer_kind(&mut part);
    part
}
