//! Splits a log among the parts of a cut.
//!
//! A cut of the filtered graph need not fit every trace. The events that do not fit are left out.

use std::cmp::{Ordering, Reverse};
use std::collections::BTreeMap;

use super::cuts::Cut;
use super::sublog::{SubLog, WeightedTrace};
use crate::graph::TreeKind;

/// The part of a loop cut that is the body.
const LOOP_BODY: usize = 0;

/// Returns one sublog for each part of the cut.
pub(super) fn split(log: &SubLog, cut: &Cut) -> Vec<SubLog> {
    let mut splitter = LogSplitter::new(cut, log.activity_count());
    for trace in &log.traces {
        match cut.operator {
            TreeKind::Choice => splitter.split_choice(trace),
            TreeKind::Sequence => splitter.split_sequence(trace),
            TreeKind::Loop => splitter.split_loop(trace),
            _ => splitter.split_parallel(trace),
        }
    }
    if cut.operator == TreeKind::Sequence {
        splitter.add_empty_traces(log.case_count());
    }
    splitter
        .part_traces
        .into_iter()
        .map(|traces| SubLog::new(traces, &log.original_indices))
        .collect()
}

struct LogSplitter {
    /// For each activity, this holds the index of its part.
    activity_parts: Vec<usize>,
    /// For each part, this holds the traces that it has received so far.
    part_traces: Vec<Vec<WeightedTrace>>,
}

impl LogSplitter {
    fn new(cut: &Cut, activity_count: usize) -> Self {
        let mut activity_parts = vec![0; activity_count];
        for (part, activities) in cut.parts.iter().enumerate() {
            for activity in activities.ones() {
                activity_parts[activity] = part;
            }
        }
        Self {
            activity_parts,
            part_traces: cut.parts.iter().map(|_| Vec::new()).collect(),
        }
    }

    /// Gives the trace to the part that has most of its events, or to the first of several such.
    fn split_choice(&mut self, trace: &WeightedTrace) {
        let mut counts = vec![0; self.part_count()];
        for &activity in &trace.activities {
            counts[self.part_of(activity)] += 1;
        }
        let best_part = (0..self.part_count()).min_by_key(|&part| Reverse(counts[part]));
        self.add_projection(best_part.unwrap_or(0), &trace.activities, trace.cases);
    }

    /// Cuts the trace into one segment for each part that has events in it. A segment may be empty.
    fn split_sequence(&mut self, trace: &WeightedTrace) {
        // No segment reaches past the last event of its part.
        let mut part_ends = BTreeMap::new();
        for (end, &activity) in (1..).zip(&trace.activities) {
            part_ends.insert(self.part_of(activity), end);
        }
        let mut start = 0;
        for (part, end) in part_ends {
            let candidates = trace.activities.get(start..end).unwrap_or_default();
            let length = self.best_segment_length(candidates, part);
            self.add_projection(part, &candidates[..length], trace.cases);
            start += length;
        }
    }

    /// Gives each part of a sequence one empty trace for all the cases that skip it.
    fn add_empty_traces(&mut self, all_cases: u64) {
        for part in 0..self.part_count() {
            let cases: u64 = self.part_traces[part].iter().map(|trace| trace.cases).sum();
            if cases < all_cases {
                self.add_trace(part, Vec::new(), all_cases - cases);
            }
        }
    }

    /// Returns where to end a part's segment so that the fewest events are lost. Lost are its own
    /// events after that point, and those of later parts before it.
    fn best_segment_length(&self, activities: &[u32], part: usize) -> usize {
        let mut gain: i64 = 0;
        let mut best_gain = 0;
        let mut best_length = 0;
        for (length, &activity) in (1..).zip(activities) {
            gain += match self.part_of(activity).cmp(&part) {
                Ordering::Less => 0,
                Ordering::Equal => 1,
                Ordering::Greater => -1,
            };
            if gain > best_gain {
                best_gain = gain;
                best_length = length;
            }
        }
        best_length
    }

    fn split_parallel(&mut self, trace: &WeightedTrace) {
        for part in 0..self.part_count() {
            self.add_projection(part, &trace.activities, trace.cases);
        }
    }

    /// Makes a trace of each run of events that share a part. The body has to come before and after
    /// every redo part, so it gets an empty trace wherever it is missing.
    fn split_loop(&mut self, trace: &WeightedTrace) {
        let mut expects_body = true;
        let mut rest = trace.activities.as_slice();
        while let Some(&first) = rest.first() {
            let part = self.part_of(first);
            let run = rest.iter().take_while(|&&next| self.part_of(next) == part);
            let length = run.count();
            if expects_body && part != LOOP_BODY {
                self.add_trace(LOOP_BODY, Vec::new(), trace.cases);
            }
            self.add_trace(part, rest[..length].to_vec(), trace.cases);
            expects_body = part != LOOP_BODY;
            rest = &rest[length..];
        }
        if expects_body {
            self.add_trace(LOOP_BODY, Vec::new(), trace.cases);
        }
    }

    /// Gives the part a trace of those of the activities that belong to it.
    fn add_projection(&mut self, part: usize, activities: &[u32], cases: u64) {
        let projection = activities
            .iter()
            .copied()
            .filter(|&activity| self.part_of(activity) == part);
        self.add_trace(part, projection.collect(), cases);
    }

    fn add_trace(&mut self, part: usize, activities: Vec<u32>, cases: u64) {
        self.part_traces[part].push(WeightedTrace { activities, cases });
    }

    fn part_of(&self, activity: u32) -> usize {
        self.activity_parts[activity as usize]
    }

    fn part_count(&self) -> usize {
        self.part_traces.len()
    }
}
