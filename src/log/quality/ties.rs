//! Checks the events of a case that have equal times, whose order only the file's order decides.

use std::cmp::Ordering;

use crate::log::grouping::CaseGrouping;
use crate::log::lifecycle::InstanceColumns;
use crate::log::{
    AttributeRoles, EventTable, ImportReport, Phrase, ProblemCount, Remedy, TimeSlot,
};
use crate::support::human::share;

/// A file runs from newest to oldest if at most one step in this many goes forward in time. A few
/// do where files are joined.
const MAX_FORWARD_ONE_IN: u64 = 20;
/// Fewer steps back in time than this could be chance.
const MIN_BACKWARD_STEPS: u64 = 3;
/// After this many steps forward, a file in which most steps go forward is not read any further.
const ENOUGH_FORWARD_STEPS: u64 = 1_000;
/// Ties are many if there are at least this many, and if they are one in this many of all steps.
const MIN_MANY_TIES: u64 = 10;
const MANY_TIES_ONE_IN: u64 = 4;

/// Which way the times of a case's rows run in the file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::log) enum FileOrder {
    /// The rows run forward, or in no order.
    Other,
    /// The few steps that there are all go back in time, or there are none and the cases do.
    PerhapsNewestFirst,
    NewestFirst,
}

impl FileOrder {
    pub(in crate::log) fn of(
        table: &EventTable,
        grouping: &CaseGrouping,
        roles: &AttributeRoles,
    ) -> Self {
        // The cells of a wide table's row are in the order of its columns.
        if roles.is_wide {
            return Self::Other;
        }
        let mut forward = 0;
        let mut backward = 0;
        for events in grouping.cases() {
            for pair in events.array_windows::<2>() {
                let [Some(first), Some(second)] =
                    pair.map(|event| table.times(event as usize).start.get())
                else {
                    continue;
                };
                match first.cmp(&second) {
                    Ordering::Less => forward += 1,
                    Ordering::Greater => backward += 1,
                    Ordering::Equal => {}
                }
            }
            if forward > ENOUGH_FORWARD_STEPS.max(backward) {
                return Self::Other;
            }
        }
        if forward == 0 && backward == 0 && cases_run_backwards(table, grouping) {
            Self::PerhapsNewestFirst
        } else if backward == 0 || forward * MAX_FORWARD_ONE_IN > backward {
            Self::Other
        } else if backward < MIN_BACKWARD_STEPS {
            Self::PerhapsNewestFirst
        } else {
            Self::NewestFirst
        }
    }

    /// Returns whether rows with equal times are read from the last to the first.
    pub(in crate::log) fn reverses_ties(self, roles: &AttributeRoles) -> bool {
        roles.remedies.contains(&Remedy::ReverseTies)
            || (self == Self::NewestFirst && !roles.remedies.contains(&Remedy::KeepTies))
    }
}

/// Returns whether each case starts no later than the one before it in the file.
fn cases_run_backwards(table: &EventTable, grouping: &CaseGrouping) -> bool {
    let first_events = grouping.cases().filter_map(|events| events.first());
    let starts = first_events.filter_map(|&event| table.times(event as usize).start.get());
    let mut backward = 0;
    let mut previous = None;
    for start in starts {
        match previous.map(|previous| start.cmp(&previous)) {
            Some(Ordering::Greater) => return false,
            Some(Ordering::Less) => backward += 1,
            Some(Ordering::Equal) | None => {}
        }
        previous = Some(start);
    }
    backward >= MIN_BACKWARD_STEPS
}

/// Reports ties whose order is in doubt. `first_instances` says where each case begins.
pub(in crate::log) fn check(
    table: &EventTable,
    instances: &InstanceColumns,
    first_instances: &[u32],
    order: FileOrder,
    roles: &AttributeRoles,
    report: &mut ImportReport,
) {
    if roles.tie_break.is_some() {
        return;
    }
    let mut ties = ProblemCount::default();
    let mut step_count = 0;
    for &[first, end] in first_instances.array_windows() {
        for instance in first as usize + 1..end as usize {
            step_count += 1;
            let start = instances.starts[instance];
            let is_tied = start != TimeSlot::EMPTY && start == instances.starts[instance - 1];
            if is_tied && instances.name_codes[instance] != instances.name_codes[instance - 1] {
                table.count(&mut ties, instances.first_events[instance] as usize, roles);
            }
        }
    }
    report_direction(ties.clone(), order, roles, report);
    if ties.count >= MIN_MANY_TIES && ties.count * MANY_TIES_ONE_IN >= step_count {
        let reason = format!(
            "at the same time as the one before, so that only the file's order decides {} of all transitions",
            share(ties.count, step_count)
        );
        report.warn(ties, "found", "event", &reason);
    }
}

fn report_direction(
    ties: ProblemCount,
    order: FileOrder,
    roles: &AttributeRoles,
    report: &mut ImportReport,
) {
    let reversed = |reason| Phrase::new("reversed the file's order for", "event", reason);
    let kept = |reason| Phrase::new("kept the file's order for", "event", reason);
    let plain_reason = "at the same time as another";
    if roles.remedies.contains(&Remedy::ReverseTies) {
        report.changed(Remedy::ReverseTies, ties, reversed(plain_reason));
    } else if roles.remedies.contains(&Remedy::KeepTies) {
        report.changed(Remedy::KeepTies, ties, kept(plain_reason));
    } else if order == FileOrder::NewestFirst {
        let reason = "at the same time as another, since the file runs from newest to oldest";
        report.offer(Remedy::KeepTies, ties, reversed(reason));
    } else if order == FileOrder::PerhapsNewestFirst {
        let reason = "at the same time as another, though the file may run from newest to oldest";
        report.offer(Remedy::ReverseTies, ties, kept(reason));
    }
}
