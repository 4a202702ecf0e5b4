//! Turns the events of a file into an [`EventLog`]. [`EventTable::into_log`] lists the phases.

use std::sync::Arc;

use super::LogClock;
use super::attribute::NO_CASE;
use super::case_assembly::{AssembledCases, assemble_cases};
use super::classifier::ActivityColumn;
use super::grouping::CaseGrouping;
use super::quality::{ids, midnights, names, times};
use super::variants::{LogVariants, WeightedSequence};
use super::{
    ActivityId, Attribute, AttributeRoles, EventLog, EventTable, ImportReport, ProblemCount,
    StringPool, TimeSlot, Variant,
};
use crate::support::job::{Cancelled, Job};

/// The attributes of a log, by what their rows are.
struct AttributeColumns {
    of_cases: Vec<Attribute>,
    of_events: Vec<Attribute>,
}

/// The activities of a log, numbered in the order of their names.
pub(super) struct NumberedActivities {
    pub(super) names: Vec<String>,
    pub(super) of_instances: Vec<ActivityId>,
}

impl EventTable {
    /// Checks the events, groups them by case, sorts them by time, and joins them into activity
    /// instances.
    pub(crate) fn into_log(
        mut self,
        roles: &AttributeRoles,
        report: &mut ImportReport,
        job: &Job,
    ) -> Result<EventLog, Cancelled> {
        ids::check(&mut self, roles, report);
        names::check(&mut self, roles, report);
        times::check(&mut self, roles, report);
        midnights::keep_only_dates(&mut self, roles, report);
        self.join_case_parts(roles);

        let has_traces = self.has_traces();
        let activities = ActivityColumn::new(&self, &roles.activity);
        let grouping = CaseGrouping::new(&self, roles, &activities, report);
        self.report_missing_times(&grouping, roles, report);
        let AssembledCases {
            instances,
            first_instances,
            new_case_numbers,
        } = assemble_cases(&self, roles, &activities, &grouping, report, job)?;

        // Freeing the rest of the table before the variants are built lowers the peak of memory.
        drop(activities);
        let mut attributes = self.into_attributes();

        let activities = NumberedActivities::new(&instances.names, instances.name_codes);
        let sequences = first_instances
            .array_windows()
            .map(|&[first, end]| WeightedSequence {
                activities: &activities.of_instances[first as usize..end as usize],
                cases: 1,
            });
        let promote_columns = || {
            if !has_traces {
                attributes.promote_constant_columns(&grouping, roles);
            }
        };
        let (grouped, ()) = rayon::join(|| Variant::group(sequences), promote_columns);
        Ok(EventLog {
            variants: LogVariants::new(grouped, activities.names.len()),
            activities: activities.names,
            first_instances: first_instances.into(),
            starts: instances.starts.into(),
            ends: instances.ends.into(),
            first_events: instances.first_events.into(),
            completing_events: instances.completing_events.into(),
            clock: LogClock::default(),
            recording_activities: std::sync::OnceLock::new(),
            attributes: attributes
                .renumber_cases(grouping.event_cases, &new_case_numbers)
                .into(),
            roles: roles.clone(),
            objects: None,
        })
    }

    fn report_missing_times(
        &self,
        grouping: &CaseGrouping,
        roles: &AttributeRoles,
        report: &mut ImportReport,
    ) {
        let mut untimed = ProblemCount::default();
        let mut only_dated = ProblemCount::default();
        for (event, &case) in grouping.event_cases.iter().enumerate() {
            if case == NO_CASE {
                continue;
            }
            if self.days.contains_key(&(event as u32)) {
                self.count(&mut only_dated, event, roles);
            } else if self.times(event).start == TimeSlot::EMPTY
                && !self.with_ignored_time.contains(event)
            {
                self.count(&mut untimed, event, roles);
            }
        }
        let verb = "kept the file's order for";
        if untimed.count == grouping.event_count() as u64 {
            report.warn_in_general("the log has no times, so its events keep the file's order");
        } else {
            report.warn(untimed, verb, "event", "with no usable time");
        }
        let reason = "with a date but no usable time of day";
        report.warn(only_dated, "gave no durations to", "event", reason);
    }

    /// Keeps the attributes, except those that no event has a value for, and frees all else.
    fn into_attributes(self) -> AttributeColumns {
        let mut of_events = self.event_attributes.columns;
        of_events.retain(|column| column.codes.len() > 0);
        AttributeColumns {
            of_cases: self.case_attributes.columns,
            of_events,
        }
    }
}

impl AttributeColumns {
    /// Turns each column that never changes within a case into an attribute of cases.
    ///
    /// A table has no other way to hold one. The activity, the lifecycle transition and the
    /// resource describe events even where they happen to be constant.
    fn promote_constant_columns(&mut self, grouping: &CaseGrouping, roles: &AttributeRoles) {
        for mut column in std::mem::take(&mut self.of_events) {
            let may_describe_cases =
                column.key == roles.case || !roles.describes_events(&column.key);
            if may_describe_cases && let Some(codes) = grouping.codes_by_case(&column.codes) {
                column.codes = codes;
                self.of_cases.push(column);
            } else {
                self.of_events.push(column);
            }
        }
    }

    /// Returns the attributes of cases and then those of events, with the log's case numbers.
    fn renumber_cases(self, mut event_cases: Vec<u32>, new_case_numbers: &[u32]) -> Vec<Attribute> {
        let mut attributes = self.of_cases;
        if new_case_numbers.contains(&NO_CASE) {
            for column in &mut attributes {
                column.codes = column
                    .codes
                    .iter()
                    .filter(|&(case, _)| new_case_numbers[case] != NO_CASE)
                    .map(|(case, code)| (new_case_numbers[case] as usize, code))
                    .collect();
            }
            for case in &mut event_cases {
                let new_number = new_case_numbers.get(*case as usize);
                *case = new_number.copied().unwrap_or(NO_CASE);
            }
        }
        let event_cases = Arc::new(event_cases);
        for mut column in self.of_events {
            column.event_cases = Some(Arc::clone(&event_cases));
            attributes.push(column);
        }
        attributes
    }
}

impl NumberedActivities {
    /// Takes each activity instance's code into `names`.
    pub(super) fn new(names: &StringPool, name_codes: Vec<u32>) -> Self {
        let mut sorted_codes: Vec<u32> = (0..names.len() as u32).collect();
        sorted_codes.sort_unstable_by_key(|&code| names.get(code));
        let mut ids = vec![ActivityId(0); names.len()];
        for (id, &code) in (0..).zip(&sorted_codes) {
            ids[code as usize] = ActivityId(id);
        }
        Self {
            names: sorted_codes
                .iter()
                .map(|&code| names.get(code).to_owned())
                .collect(),
            // An id has the size of a code, so this reuses the allocation of `name_codes`.
            of_instances: name_codes
                .into_iter()
                .map(|code| ids[code as usize])
                .collect(),
        }
    }
}
