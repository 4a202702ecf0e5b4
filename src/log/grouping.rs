//! Groups the events of a file by case.

use std::ops::Range;

use rayon::prelude::*;

use super::attribute::NO_CASE;
use super::classifier::ActivityColumn;
use super::codes::ValueCodes;
use super::{AttributeRoles, EventTable, ImportReport, ProblemCount};

/// Fewer events than this are not worth handing to another thread.
const MIN_EVENTS_PER_THREAD: usize = 1 << 16;

/// The events of each case, in the file's order.
pub(super) struct CaseGrouping {
    /// For each event, this holds its case, or [`NO_CASE`] if the event is left out.
    pub(super) event_cases: Vec<u32>,
    /// Case `c` has the events `events[offsets[c]..offsets[c + 1]]`.
    offsets: Vec<u32>,
    events: Vec<u32>,
}

impl CaseGrouping {
    /// Groups by trace, or in a table by the column of case ids. Events with no case or no activity
    /// are reported and left out.
    pub(super) fn new(
        table: &EventTable,
        roles: &AttributeRoles,
        activities: &ActivityColumn<'_>,
        report: &mut ImportReport,
    ) -> Self {
        let mut case_count = table.traces as usize;
        let mut event_cases = table.event_traces.clone();
        if !table.has_traces()
            && let Some(ids) = table.event_attributes.named(&roles.case)
        {
            case_count = ids.values.len();
            event_cases = (0..table.len())
                .into_par_iter()
                .with_min_len(MIN_EVENTS_PER_THREAD)
                .map(|event| ids.codes.get(event).unwrap_or(NO_CASE))
                .collect();
        }

        let is_named: Vec<bool> = activities
            .names
            .iter()
            .map(|name| !name.trim().is_empty())
            .collect();
        let activity_codes: &ValueCodes = &activities.codes;
        let mut without_case = ProblemCount::default();
        let mut unnamed = ProblemCount::default();
        let keeps_all_events = table.left_out.is_clear()
            && !is_named.contains(&false)
            && activity_codes.is_full(table.len())
            && !event_cases.contains(&NO_CASE);
        let events_to_check = if keeps_all_events {
            0
        } else {
            event_cases.len()
        };
        for (event, case) in event_cases[..events_to_check].iter_mut().enumerate() {
            let code = activity_codes.get(event);
            let has_activity = code.is_some_and(|code| is_named[code as usize]);
            if table.left_out.contains(event) {
                *case = NO_CASE;
            } else if *case == NO_CASE {
                table.count(&mut without_case, event, roles);
            } else if !has_activity {
                table.count(&mut unnamed, event, roles);
                *case = NO_CASE;
            }
        }
        report.warn(without_case, "left out", "event", "outside any case");
        report.warn(unnamed, "left out", "event", "with no activity");
        if event_cases.last() != Some(&NO_CASE) && event_cases.is_sorted() {
            Self::of_sorted_events(event_cases, case_count)
        } else {
            Self::by_counting_sort(event_cases, case_count)
        }
    }

    /// Most files list their events case by case.
    fn of_sorted_events(event_cases: Vec<u32>, case_count: usize) -> Self {
        let mut offsets = vec![0; case_count + 1];
        for (end, &case) in (1..).zip(&event_cases) {
            offsets[case as usize + 1] = end;
        }
        // A case with no event ends where the one before it does.
        for case in 0..case_count {
            offsets[case + 1] = offsets[case + 1].max(offsets[case]);
        }
        let events = (0..event_cases.len() as u32).into_par_iter();
        Self {
            events: events.with_min_len(MIN_EVENTS_PER_THREAD).collect(),
            event_cases,
            offsets,
        }
    }

    /// Sorts the events by case in linear time. One array serves in turn for the counts, the write
    /// positions and the offsets, since a log may have millions of cases.
    fn by_counting_sort(event_cases: Vec<u32>, case_count: usize) -> Self {
        // Case `c` is counted at `c + 2`, so that the running sums put its start at `c + 1`.
        let mut offsets = vec![0; case_count + 2];
        for &case in &event_cases {
            if case != NO_CASE {
                offsets[case as usize + 2] += 1;
            }
        }
        let mut event_count = 0;
        for offset in &mut offsets {
            event_count += *offset;
            *offset = event_count;
        }
        // A value other than 0 makes all cores touch the new pages, so they share the page faults.
        let unset = rayon::iter::repeat_n(u32::MAX, event_count as usize);
        let mut events: Vec<u32> = unset.with_min_len(MIN_EVENTS_PER_THREAD).collect();
        // Writing advances entry `c + 1` to the end of case `c`, which is the start of the next.
        for (event, &case) in (0..).zip(&event_cases) {
            if case != NO_CASE {
                let position = &mut offsets[case as usize + 1];
                events[*position as usize] = event;
                *position += 1;
            }
        }
        offsets.pop();
        Self {
            event_cases,
            offsets,
            events,
        }
    }

    /// Returns the number of events that are not left out.
    pub(super) fn event_count(&self) -> usize {
        self.events.len()
    }

    /// Returns the events of each case. A case may have none.
    pub(super) fn cases(&self) -> impl Iterator<Item = &[u32]> {
        self.offsets
            .array_windows()
            .map(|&[first, end]| &self.events[first as usize..end as usize])
    }

    pub(super) fn events_of(&self, case: usize) -> &[u32] {
        &self.events[self.offsets[case] as usize..self.offsets[case + 1] as usize]
    }

    /// Divides the cases into ranges that have at least this many events, apart from the last.
    pub(super) fn blocks_of_cases(&self, events: usize) -> impl Iterator<Item = Range<usize>> {
        let case_count = self.offsets.len() - 1;
        let mut next_case = 0;
        std::iter::from_fn(move || {
            let first = next_case;
            let wanted = self.offsets[first] as usize + events;
            let end = self
                .offsets
                .partition_point(|&offset| (offset as usize) < wanted);
            next_case = end.min(case_count);
            (first < next_case).then_some(first..next_case)
        })
    }

    /// Turns a column of events into a column of cases, if all events of each case agree.
    pub(super) fn codes_by_case(&self, event_codes: &ValueCodes) -> Option<ValueCodes> {
        let mut case_codes = ValueCodes::default();
        for (case, events) in self.cases().enumerate() {
            let mut codes = events.iter().map(|&event| event_codes.get(event as usize));
            let first = codes.next().flatten();
            if codes.any(|code| code != first) {
                return None;
            }
            if let Some(code) = first {
                case_codes.set(case, code);
            }
        }
        Some(case_codes)
    }
}
