//! Runs those data-quality checks on an object-centric log that don't depend on cases.

use std::collections::BTreeMap;
use std::mem;

use super::{EVENT_ID_KEY, ObjectTable};
use crate::log::quality::{names, times};
use crate::log::{
    Attribute, AttributeRoles, EventTable, ImportReport, Remedies, TimeSlot, ValueKind,
};
use crate::support::human::quoted;

const ACTIVITY_KEY: &str = "ocel:activity";

impl ObjectTable {
    /// Checks the activities and the times as those of any log, and returns the times that count.
    pub(super) fn check_events(
        &mut self,
        event_times: Vec<TimeSlot>,
        remedies: &Remedies,
        report: &mut ImportReport,
    ) -> Vec<TimeSlot> {
        let mut table = EventTable {
            ends: event_times,
            lines: self.events.iter().map(|event| event.line).collect(),
            ..EventTable::default()
        };
        let columns = &mut table.event_attributes;
        mem::swap(
            columns.column(EVENT_ID_KEY, ValueKind::Text),
            &mut self.event_ids,
        );
        let activities = columns.column(ACTIVITY_KEY, ValueKind::Text);
        activities.values = mem::take(&mut self.activities);
        activities.codes = self
            .events
            .iter()
            .map(|event| event.activity)
            .enumerate()
            .collect();
        activities.normalize_names();

        let roles = AttributeRoles {
            case: EVENT_ID_KEY.to_owned(),
            activity: vec![ACTIVITY_KEY.to_owned()],
            remedies: remedies.clone(),
            ..AttributeRoles::default()
        };
        names::check(&mut table, &roles, report);
        times::check(&mut table, &roles, report);

        let columns = &mut table.event_attributes;
        mem::swap(
            columns.column(EVENT_ID_KEY, ValueKind::Text),
            &mut self.event_ids,
        );
        self.take_activities(columns.column(ACTIVITY_KEY, ValueKind::Text));
        table.ends
    }

    fn take_activities(&mut self, column: &mut Attribute) {
        for (event, code) in column.codes.iter() {
            self.events[event].activity = code;
        }
        self.activities = mem::take(&mut column.values);
    }

    pub(super) fn check_type_names(&self, report: &mut ImportReport) {
        let mut spellings = BTreeMap::new();
        for name in self.type_names.iter() {
            if let Some(other) = spellings.insert(names::letters_of(name), name) {
                report.warn_in_general(format!(
                    "the object types {} and {} differ only in letter case or spacing, and are kept apart",
                    quoted(other),
                    quoted(name)
                ));
            }
        }
    }
}
