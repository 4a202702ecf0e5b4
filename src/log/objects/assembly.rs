//! Turns the records of an object-centric file into an [`EventLog`] whose cases are its objects.

use std::sync::{Arc, OnceLock};

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use super::attributes::{CaseRows, assemble_attributes};
use super::importance::{TypeUsage, rank_types};
use super::table::EventObjectLink;
use super::{OBJECT_ID_KEY, ObjectIndex, ObjectTable, ObjectType};
use crate::log::assembly::NumberedActivities;
use crate::log::variants::LogVariants;
use crate::log::{
    AttributeRoles, EventLog, ImportReport, LogClock, ProblemCount, Remedies, TimeSlot, Variant,
    WeightedSequence,
};
use crate::support::job::{Cancelled, Job};

/// One object with its events, which are numbered in the order of their times.
pub(super) struct ObjectHistory<'a> {
    pub(super) object: u32,
    links: &'a [EventObjectLink],
}

impl ObjectHistory<'_> {
    pub(super) fn events(&self) -> impl ExactSizeIterator<Item = u32> {
        self.links.iter().map(|link| link.event)
    }
}

impl ObjectTable {
    /// `times` has the time of each event, and may be shorter than the events.
    pub(crate) fn into_log(
        mut self,
        mut times: Vec<TimeSlot>,
        remedies: &Remedies,
        report: &mut ImportReport,
        job: &Job,
    ) -> Result<EventLog, Cancelled> {
        times.resize(self.events.len(), TimeSlot::EMPTY);
        self.report_repeats(report);
        self.report_missing_times(&times, report);
        self.check_type_names(report);
        // Files list events in any order, so even a time that a check ignores orders its event.
        let in_time_order = time_order(&times);
        let times = self.check_events(times, remedies, report);
        let links = self.take_valid_links(&in_time_order, report);
        job.check()?;

        let histories = self.histories_by_type(&links);
        let activity_at = |event: u32| self.events[in_time_order[event as usize] as usize].activity;
        let usages = Vec::from_iter(
            histories
                .iter()
                .map(|objects| TypeUsage::count(objects, self.events.len(), activity_at)),
        );
        let mut rows = CaseRows::default();
        let mut types = Vec::new();
        let ranked_types = rank_types(&usages, &self.type_names);
        for (rank, ranked) in ranked_types.iter().enumerate() {
            let usage = &usages[ranked.type_code];
            let mut neighbours = Vec::from_iter(0..ranked_types.len());
            neighbours.retain(|&other| {
                other != rank && usage.shares_events_with(&usages[ranked_types[other].type_code])
            });
            let first_case = rows.case_count();
            for history in &histories[ranked.type_code] {
                rows.add_case(Some(history.object), history.events());
            }
            types.push(ObjectType {
                name: self.type_names.get(ranked.type_code as u32).to_owned(),
                cases: first_case..rows.case_count(),
                role: ranked.role,
                flattening: usage.flattening,
                neighbours,
                attribute_keys: Vec::new(),
            });
        }
        let unlinked = self.events_without_objects(&links, &in_time_order, report);
        if !unlinked.is_empty() {
            rows.add_case(None, unlinked.into_iter());
        }
        job.check()?;

        let in_file = |&event: &u32| in_time_order[event as usize];
        let file_events: Vec<u32> = rows.events.iter().map(in_file).collect();
        let starts = Vec::from_iter(file_events.iter().map(|&event| times[event as usize]));
        let activity_codes = rows.events.iter().copied().map(activity_at).collect();
        let activities = NumberedActivities::new(&self.activities, activity_codes);
        let sequences = rows
            .first_rows
            .array_windows()
            .map(|&[first, end]| WeightedSequence {
                activities: &activities.of_instances[first as usize..end as usize],
                cases: 1,
            });
        let grouped = Variant::group(sequences);

        let event_count = self.events.len();
        let object_count = self.declared_object_count();
        let attributes =
            assemble_attributes(self, &rows, &file_events, &starts, &mut types, report);
        Ok(EventLog {
            variants: LogVariants::new(grouped, activities.names.len()),
            activities: activities.names,
            first_instances: rows.first_rows.into(),
            first_events: Arc::new((0..starts.len() as u32).collect()),
            starts: starts.into(),
            ends: Arc::default(),
            completing_events: Arc::default(),
            roles: AttributeRoles {
                case: OBJECT_ID_KEY.to_owned(),
                ..AttributeRoles::default()
            },
            attributes: attributes.into(),
            clock: LogClock::default(),
            recording_activities: OnceLock::new(),
            objects: Some(Arc::new(ObjectIndex {
                types,
                event_count,
                object_count,
                row_events: rows.events,
            })),
        })
    }

    fn report_repeats(&mut self, report: &mut ImportReport) {
        let events = std::mem::take(&mut self.repeated_event_ids);
        report.warn(events, "kept", "event", "with the id of an earlier one");
        let objects = std::mem::take(&mut self.repeated_objects);
        report.warn(objects, "merged", "object", "with the id of an earlier one");
        let retyped = std::mem::take(&mut self.retyped_objects);
        let reason = "with the id of an earlier one of another type, which keeps that type";
        report.warn(retyped, "merged", "object", reason);
    }

    fn report_missing_times(&self, times: &[TimeSlot], report: &mut ImportReport) {
        let mut untimed = ProblemCount::default();
        for event in (0..times.len()).filter(|&event| times[event] == TimeSlot::EMPTY) {
            self.count(&mut untimed, event, None);
        }
        if untimed.count == times.len() as u64 {
            report.warn_in_general("the log has no times, so its events keep the file's order");
        } else {
            let verb = "kept the file's order for";
            report.warn(untimed, verb, "event", "with no usable time");
        }
    }

    /// Returns each link to a declared object once, sorted by object and then by event. The events
    /// are renumbered in the order of their times.
    fn take_valid_links(
        &mut self,
        in_time_order: &[u32],
        report: &mut ImportReport,
    ) -> Vec<EventObjectLink> {
        let mut new_numbers = vec![0; in_time_order.len()];
        for (new_number, &event) in (0..).zip(in_time_order) {
            new_numbers[event as usize] = new_number;
        }
        let mut dangling = ProblemCount::default();
        let mut links = std::mem::take(&mut self.links);
        links.retain(|link| {
            let is_declared = self.type_of(link.object).is_some();
            if !is_declared {
                let id = self.object_ids.get(link.object);
                self.count(&mut dangling, link.event as usize, Some(id));
            }
            is_declared
        });
        let reason = "to an object that the file doesn't declare";
        report.warn(dangling, "ignored", "link", reason);
        for link in &mut links {
            link.event = new_numbers[link.event as usize];
        }
        links.par_sort_unstable();
        links.dedup();
        links
    }

    /// Returns the objects that have events, by the codes of their types.
    fn histories_by_type<'a>(&self, links: &'a [EventObjectLink]) -> Vec<Vec<ObjectHistory<'a>>> {
        let mut histories = Vec::from_iter((0..self.type_count()).map(|_| Vec::new()));
        for links in links.chunk_by(|a, b| a.object == b.object) {
            let object = links[0].object;
            if let Some(type_code) = self.type_of(object) {
                histories[type_code as usize].push(ObjectHistory { object, links });
            }
        }
        histories
    }

    fn events_without_objects(
        &self,
        links: &[EventObjectLink],
        in_time_order: &[u32],
        report: &mut ImportReport,
    ) -> Vec<u32> {
        let mut is_linked = FixedBitSet::with_capacity(self.events.len());
        is_linked.extend(links.iter().map(|link| link.event as usize));
        let mut problems = ProblemCount::default();
        for event in is_linked.zeroes() {
            self.count(&mut problems, in_time_order[event] as usize, None);
        }
        report.warn(
            problems,
            "found",
            "event",
            "with no object, and so on no path",
        );
        is_linked.zeroes().map(|event| event as u32).collect()
    }
}

/// Returns the events in the order of their times. Ties keep the file's order, and an event without
/// a time stays behind the one that the file lists before it.
fn time_order(times: &[TimeSlot]) -> Vec<u32> {
    let mut sort_times = times.to_vec();
    for event in 1..sort_times.len() {
        if sort_times[event] == TimeSlot::EMPTY {
            sort_times[event] = sort_times[event - 1];
        }
    }
    let mut events: Vec<u32> = (0..times.len() as u32).collect();
    events.sort_by_key(|&event| sort_times[event as usize]);
    events
}
