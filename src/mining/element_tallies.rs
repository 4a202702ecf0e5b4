//! Tallies the durations of all activities and edges in some cases.
//!
//! This measures what [`intervals`](super::durations::intervals) yields, several times as quickly:
//! each loop does one small thing for many events, and has no branch that is hard to predict.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use super::duration_tally::{DurationTally, MedianBounds};
use super::edge_table::{EdgeEnds, EdgeTable};
use crate::graph::{GraphElement, NodeId};
use crate::log::{ActivityId, CaseColumns, EventLog, LogClock, TimeSlot};

/// Stands for a wait between two events of which one has no time. No duration is negative.
const NO_WAIT: i64 = -1;
const WAITS_PER_MASK: usize = u64::BITS as usize;

pub(super) struct ElementTallies<'a> {
    log: &'a EventLog,
    hidden: Option<&'a FixedBitSet>,
    bounds: &'a BTreeMap<GraphElement, MedianBounds>,
    of_activities: Vec<DurationTally>,
    of_edges: EdgeTable<DurationTally>,
    /// All calls share these buffers. Each wait has the index of its edge's tally.
    waits: Vec<i64>,
    tally_indices: Vec<u32>,
    shown: ShownInstances,
}

/// The instances of one case, without those of hidden activities.
#[derive(Default)]
struct ShownInstances {
    activities: Vec<ActivityId>,
    starts: Vec<TimeSlot>,
    ends: Vec<TimeSlot>,
}

impl<'a> ElementTallies<'a> {
    pub(super) fn new(
        log: &'a EventLog,
        hidden: &'a FixedBitSet,
        bounds: &'a BTreeMap<GraphElement, MedianBounds>,
    ) -> Self {
        let activity_count = log.activities().len();
        let nodes = (0..activity_count).map(NodeId::of_activity);
        let tallies = nodes.map(|node| DurationTally::new(bounds.get(&GraphElement::Node(node))));
        Self {
            log,
            hidden: (!hidden.is_clear()).then_some(hidden),
            bounds,
            of_activities: tallies.collect(),
            of_edges: EdgeTable::new(activity_count + NodeId::TERMINALS),
            waits: Vec::new(),
            tally_indices: Vec::new(),
            shown: ShownInstances::default(),
        }
    }

    /// If every activity is an instant, one that ends a wait is counted with that wait's edge.
    fn has_only_instants(&self) -> bool {
        !self.log.has_own_ends()
    }

    pub(super) fn add_cases(&mut self, cases: &[u32]) {
        let clock = self.log.clock();
        let bounds = self.bounds;
        let new_tally =
            |edge: EdgeEnds| DurationTally::new(bounds.get(&GraphElement::Edge(edge.id())));
        let node_of = |activity: &ActivityId| NodeId::of_activity(activity.index());
        let has_only_instants = self.has_only_instants();
        self.waits.clear();
        self.tally_indices.clear();
        for whole_case in self.log.columns_of_cases(cases) {
            let case = match self.hidden {
                Some(hidden) => self.shown.of(whole_case, hidden),
                None => whole_case,
            };
            let first_wait = self.waits.len();
            list_waits(&mut self.waits, case, clock);
            self.tally_indices
                .extend(case.activities.array_windows().map(|[from, to]| {
                    let edge = EdgeEnds::new(node_of(from), node_of(to));
                    self.of_edges.index_or_add(edge, || new_tally(edge))
                }));
            if has_only_instants {
                add_instants_without_wait(&mut self.of_activities, case, &self.waits[first_wait..]);
            } else {
                add_activities(&mut self.of_activities, case, clock);
            }
        }
        self.add_waits();
    }

    #[inline(never)]
    fn add_waits(&mut self) {
        let tallies = self.of_edges.values_mut();
        let chunks = self
            .waits
            .chunks(WAITS_PER_MASK)
            .zip(self.tally_indices.chunks(WAITS_PER_MASK));
        for (waits, indices) in chunks {
            // The waits to keep are marked first, and then stored in a loop of their own.
            let mut to_keep = 0_u64;
            for (bit, (&wait, &index)) in waits.iter().zip(indices).enumerate() {
                if wait != NO_WAIT {
                    to_keep |= u64::from(tallies[index as usize].count(wait)) << bit;
                }
            }
            while to_keep != 0 {
                let bit = to_keep.trailing_zeros() as usize;
                tallies[indices[bit] as usize].keep(waits[bit]);
                to_keep &= to_keep - 1;
            }
        }
    }

    pub(super) fn into_entries(mut self) -> impl Iterator<Item = (GraphElement, DurationTally)> {
        if self.has_only_instants() {
            for (edge, waits) in self.of_edges.entries() {
                if let Some(activity) = edge.to.activity() {
                    self.of_activities[activity].add_zeros(waits.total_count());
                }
            }
        }
        let nodes = (0..).map(|activity| GraphElement::Node(NodeId::of_activity(activity)));
        let edges = self.of_edges.into_entries();
        nodes
            .zip(self.of_activities)
            .chain(edges.map(|(edge, tally)| (GraphElement::Edge(edge.id()), tally)))
    }
}

#[inline(never)]
fn add_activities(tallies: &mut [DurationTally], case: CaseColumns<'_>, clock: &LogClock) {
    let times = case.starts.iter().zip(case.ends);
    for (activity, (start, end)) in case.activities.iter().zip(times) {
        if start == end && *start != TimeSlot::EMPTY {
            tallies[activity.index()].add(0);
        } else if let Some(duration) = clock.microseconds_between(start.get(), end.get()) {
            tallies[activity.index()].add(duration);
        }
    }
}

/// Adds the first event of a case, and those that follow one with no time.
fn add_instants_without_wait(tallies: &mut [DurationTally], case: CaseColumns<'_>, waits: &[i64]) {
    let has_all_waits = waits
        .iter()
        .fold(true, |has_all, &wait| has_all & (wait != NO_WAIT));
    let candidates = if has_all_waits {
        1
    } else {
        case.activities.len()
    };
    for (index, (activity, &start)) in case
        .activities
        .iter()
        .zip(case.starts)
        .enumerate()
        .take(candidates)
    {
        if start != TimeSlot::EMPTY && (index == 0 || waits[index - 1] == NO_WAIT) {
            tallies[activity.index()].add_zeros(1);
        }
    }
}

#[inline(never)]
fn list_waits(waits: &mut Vec<i64>, case: CaseColumns<'_>, clock: &LogClock) {
    let later_starts = case.starts.get(1..).unwrap_or_default();
    let times = case.ends.iter().zip(later_starts);
    waits.extend(times.map(|(end, start)| {
        clock
            .microseconds_between(end.get(), start.get())
            .unwrap_or(NO_WAIT)
    }));
}

impl ShownInstances {
    fn of(&mut self, case: CaseColumns<'_>, hidden: &FixedBitSet) -> CaseColumns<'_> {
        let all = case.activities.len();
        if self.activities.len() < all {
            self.activities.resize(all, ActivityId(0));
            self.starts.resize(all, TimeSlot::EMPTY);
            self.ends.resize(all, TimeSlot::EMPTY);
        }
        let mut shown = 0;
        for (index, &activity) in case.activities.iter().enumerate() {
            self.activities[shown] = activity;
            self.starts[shown] = case.starts[index];
            self.ends[shown] = case.ends[index];
            shown += usize::from(!hidden[activity.index()]);
        }
        CaseColumns {
            activities: &self.activities[..shown],
            starts: &self.starts[..shown],
            ends: &self.ends[..shown],
        }
    }
}
