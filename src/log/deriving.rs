//! Other ways to see the events of a log. They share its attributes and keep its case indices.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, OnceLock};

use super::variants::LogVariants;
use super::{
    ActivityId, ActivityInstance, Calendar, EventLog, LogClock, NamedZone, Perspective, TimeSlot,
    Variant, WeightedSequence, WorkingTime,
};

impl EventLog {
    /// Returns the log with its times shown in this zone, and its durations in working time if
    /// there is a calendar.
    pub(crate) fn with_clock(&self, zone: NamedZone, calendar: Option<&Calendar>) -> Self {
        let working_time =
            calendar.and_then(|calendar| Some(Arc::new(WorkingTime::new(calendar, self.span()?))));
        Self {
            clock: LogClock { zone, working_time },
            ..self.clone()
        }
    }

    /// Renames all at once, so two activities can swap their names. Those with one new name merge.
    pub(crate) fn with_names(&self, new_names: &BTreeMap<String, String>) -> Self {
        if new_names.is_empty() {
            return self.clone();
        }
        let renamed: Vec<&String> = self
            .activities
            .iter()
            .map(|name| new_names.get(name).unwrap_or(name))
            .collect();
        let names = Vec::from_iter(BTreeSet::from_iter(renamed.iter().copied()));
        let id_of = |name: &&String| ActivityId(names.partition_point(|other| other < name) as u32);
        let new_ids: Vec<ActivityId> = renamed.iter().map(id_of).collect();
        let mut sequences = SequenceList::default();
        for variant in self.variants() {
            sequences.push(variant.activities.iter().map(|old| new_ids[old.index()]));
        }
        let mut grouped = Variant::group(sequences.iter().zip(self.variants()).map(
            |(activities, variant)| WeightedSequence {
                activities,
                cases: variant.cases,
            },
        ));
        let old_variants = self.variants.of_cases.iter();
        let new_variants = old_variants.map(|&old| grouped.variant_indices[old as usize]);
        grouped.variant_indices = new_variants.collect();
        Self {
            variants: LogVariants::new(grouped, names.len()),
            activities: names.into_iter().cloned().collect(),
            recording_activities: OnceLock::new(),
            ..self.clone()
        }
    }

    /// Returns the log whose activities are the nodes of the perspective.
    pub(crate) fn in_perspective(&self, perspective: &Perspective<'_>) -> Self {
        let mut sequences = SequenceList::default();
        for case in 0..self.case_count() {
            let instances = self.instances(case);
            sequences.push(instances.map(|instance| perspective.node_of(self, case, instance)));
        }
        let mut log = self.with_sequences(&sequences, &perspective.names);
        // The column that named the activities is now an attribute like any other.
        log.roles.activity.clear();
        log
    }

    /// Makes one instance of neighbours with the same activity. It lasts from the first start to
    /// the last end, and has the attributes of the first.
    pub(crate) fn with_repeats_joined(&self) -> Self {
        self.with_cases_edited(|_, instances| {
            instances.dedup_by(|next, joined| {
                let is_repeat = next.activity == joined.activity;
                if is_repeat {
                    joined.start = joined.start.or(next.start);
                    joined.end = joined.end.max(next.end);
                }
                is_repeat
            });
        })
    }

    /// `edit` gets each case with its instances, and may remove some or all of them.
    pub(crate) fn with_cases_edited(
        &self,
        mut edit: impl FnMut(usize, &mut Vec<ActivityInstance>),
    ) -> Self {
        let mut sequences = SequenceList::default();
        let mut starts: Vec<TimeSlot> = Vec::new();
        let mut ends: Vec<TimeSlot> = Vec::new();
        let mut rows = Vec::new();
        let mut instances = Vec::new();
        for case in 0..self.case_count() {
            instances.clear();
            instances.extend(self.instances(case));
            edit(case, &mut instances);
            sequences.push(instances.iter().map(|instance| instance.activity));
            for instance in &instances {
                starts.push(instance.start.into());
                ends.push(instance.end.into());
                rows.push(instance.row);
            }
        }
        if ends == starts {
            ends = Vec::new();
        }
        let kept = |events: &[u32]| {
            let of_rows = rows.iter().filter_map(|&row| events.get(row as usize));
            Arc::new(of_rows.copied().collect())
        };
        let regrouped = self.with_sequences(&sequences, &self.activities);
        Self {
            first_instances: Arc::new(sequences.bounds),
            starts: Arc::new(starts),
            ends: Arc::new(ends),
            first_events: kept(&self.first_events),
            completing_events: kept(&self.completing_events),
            ..regrouped
        }
    }

    /// There is a sequence for each case. The empty cases form a last variant, which counts none.
    fn with_sequences(&self, sequences: &SequenceList, names: &[String]) -> Self {
        let grouped = Variant::group(sequences.iter().map(|activities| WeightedSequence {
            activities,
            cases: u64::from(!activities.is_empty()),
        }));
        Self {
            activities: names.to_vec(),
            variants: LogVariants::new(grouped, names.len()),
            recording_activities: OnceLock::new(),
            ..self.clone()
        }
    }
}

/// Many sequences in one buffer.
struct SequenceList {
    activities: Vec<ActivityId>,
    /// Sequence `n` is `activities[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<u32>,
}

impl Default for SequenceList {
    fn default() -> Self {
        Self {
            activities: Vec::new(),
            bounds: vec![0],
        }
    }
}

impl SequenceList {
    fn push(&mut self, sequence: impl Iterator<Item = ActivityId>) {
        self.activities.extend(sequence);
        self.bounds.push(self.activities.len() as u32);
    }

    fn iter(&self) -> impl Iterator<Item = &[ActivityId]> {
        let bounds = self.bounds.array_windows();
        bounds.map(|&[start, end]| &self.activities[start as usize..end as usize])
    }
}
