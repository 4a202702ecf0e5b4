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

/// No duration is negative.
const NO_WAIT: i64 = -1;

pub(super) struct ElementTallies<'a> {
    log: &'a EventLog,
    hidden: Option<&'a FixedBitSet>,
    bounds: &'a BTreeMap<GraphElement, MedianBounds>,
    of_activities: Vec<DurationTally>,
    of_edges: EdgeTable<DurationTally>,
    /// All calls share these buffers.
    waits: Vec<EdgeWait>,
    kept: Vec<EdgeWait>,
    shown: ShownInstances,
}

#[derive(Clone, Copy)]
struct EdgeWait {
    edge: EdgeEnds,
    /// This is [`NO_WAIT`] if one of the two events has no time.
    microseconds: i64,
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
            kept: Vec::new(),
            shown: ShownInstances::default(),
        }
    }

    pub(super) fn add_cases(&mut self, cases: &[u32]) {
        let clock = self.log.clock();
        self.waits.clear();
        for whole_case in self.log.columns_of_cases(cases) {
            let case = match self.hidden {
                Some(hidden) => self.shown.of(whole_case, hidden),
                None => whole_case,
            };
            add_activities(&mut self.of_activities, case, clock);
            list_waits(&mut self.waits, case, clock);
        }
        self.add_waits();
    }

    #[inline(never)]
    fn add_waits(&mut self) {
        let bounds = self.bounds;
        let new_tally =
            |edge: EdgeEnds| DurationTally::new(bounds.get(&GraphElement::Edge(edge.id())));
        // The waits to keep are listed first, and then stored in a loop of their own.
        self.kept.clone_from(&self.waits);
        let kept = self.kept.as_mut_slice();
        let mut kept_count = 0;
        for &wait in self
            .waits
            .iter()
            .filter(|wait| wait.microseconds != NO_WAIT)
        {
            let tally = self.of_edges.get_or_add(wait.edge, || new_tally(wait.edge));
            kept[kept_count] = wait;
            kept_count += usize::from(tally.count(wait.microseconds));
        }
        for wait in &kept[..kept_count] {
            let tally = self.of_edges.get_or_add(wait.edge, || new_tally(wait.edge));
            tally.keep(wait.microseconds);
        }
    }

    pub(super) fn into_entries(self) -> impl Iterator<Item = (GraphElement, DurationTally)> {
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

#[inline(never)]
fn list_waits(waits: &mut Vec<EdgeWait>, case: CaseColumns<'_>, clock: &LogClock) {
    let node_of = |activity: &ActivityId| NodeId::of_activity(activity.index());
    let later_activities = case.activities.get(1..).unwrap_or_default();
    let later_starts = case.starts.get(1..).unwrap_or_default();
    let pairs = case.activities.iter().zip(later_activities);
    let times = case.ends.iter().zip(later_starts);
    waits.extend(pairs.zip(times).map(|((from, to), (end, start))| {
        EdgeWait {
            edge: EdgeEnds::new(node_of(from), node_of(to)),
            microseconds: clock
                .microseconds_between(end.get(), start.get())
                .unwrap_or(NO_WAIT),
        }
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
