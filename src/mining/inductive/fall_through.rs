//! The fall-throughs, which give a log some structure although its graph has no cut.
//!
//! They are tried in this order: activity once per trace, activity concurrent, strict tau loop, tau
//! loop and flower model.

use fixedbitset::FixedBitSet;
use foldhash::HashSet;

use super::cuts::{Cut, find_cut};
use super::follows::{FollowsEdge, FollowsGraph};
use super::sublog::{SubLog, WeightedTrace};
use crate::graph::TreeKind;
use crate::support::job::{Cancelled, Job};

/// The search for a concurrent activity looks for a cut once for each activity, which takes cubic
/// time. So it is left out in a sublog with more activities than this.
const MAX_ACTIVITIES_TO_SEARCH: usize = 700;
/// In the whole tree, the graphs that it tries have at most this many activities between them. A log
/// that is too large to search as a whole gets the second number for its parts.
const MAX_SEARCHED_ACTIVITIES: usize = 20_000_000;
const MAX_SEARCHED_ACTIVITIES_OF_LARGE_LOG: usize = 1_000_000;

pub(super) struct SearchBudget {
    remaining_activities: usize,
    pub(super) has_refused: bool,
}

impl SearchBudget {
    pub(super) fn for_log(log: &SubLog) -> Self {
        let remaining_activities = match log.activity_count() {
            ..=MAX_ACTIVITIES_TO_SEARCH => MAX_SEARCHED_ACTIVITIES,
            _ => MAX_SEARCHED_ACTIVITIES_OF_LARGE_LOG,
        };
        Self {
            remaining_activities,
            has_refused: false,
        }
    }

    /// Says whether one more graph with this many activities may be tried.
    fn allows(&mut self, activity_count: usize) -> bool {
        let is_allowed = activity_count <= MAX_ACTIVITIES_TO_SEARCH
            && activity_count <= self.remaining_activities;
        self.has_refused |= !is_allowed;
        is_allowed
    }
}

/// Returns a cut that puts one activity in parallel with all others, if an activity qualifies.
pub(super) fn concurrent_cut(
    log: &SubLog,
    graph: &FollowsGraph,
    budget: &mut SearchBudget,
    job: &Job,
) -> Result<Option<Cut>, Cancelled> {
    if log.activity_count() < 2 {
        return Ok(None);
    }
    let activity = match activity_once_per_trace(log) {
        Some(activity) => Some(activity),
        None => activity_that_prevents_a_cut(log, graph, budget, job)?,
    };
    let Some(activity) = activity else {
        return Ok(None);
    };
    let mut alone = FixedBitSet::with_capacity(log.activity_count());
    alone.insert(activity);
    let others = &graph.nodes ^ &alone;
    Ok(Some(Cut {
        operator: TreeKind::Parallel,
        parts: vec![others, alone],
    }))
}

fn activity_once_per_trace(log: &SubLog) -> Option<usize> {
    let mut candidates = Vec::from_iter(0..log.activity_count());
    let mut counts = vec![0_u32; log.activity_count()];
    for trace in &log.traces {
        for &activity in &trace.activities {
            counts[activity as usize] += 1;
        }
        candidates.retain(|&activity| counts[activity] == 1);
        if candidates.is_empty() {
            return None;
        }
        for &activity in &trace.activities {
            counts[activity as usize] = 0;
        }
    }
    candidates.first().copied()
}

/// Returns the first activity without which the graph has a cut.
fn activity_that_prevents_a_cut(
    log: &SubLog,
    graph: &FollowsGraph,
    budget: &mut SearchBudget,
    job: &Job,
) -> Result<Option<usize>, Cancelled> {
    if !budget.allows(log.activity_count()) {
        return Ok(None);
    }
    // All attempts share this copy, since allocating its rows takes as long as the search.
    let mut reduced = graph.clone();
    for (activity, bypasses) in bypass_edges(log).into_iter().enumerate() {
        job.check()?;
        if !budget.allows(log.activity_count()) {
            break;
        }
        budget.remaining_activities -= log.activity_count();
        reduced.copy_without(graph, activity, bypasses);
        if find_cut(&reduced).is_some() {
            return Ok(Some(activity));
        }
    }
    Ok(None)
}

/// Returns, for each activity, the edges that taking it out of the traces would create. One pass
/// over the log serves all activities.
fn bypass_edges(log: &SubLog) -> Vec<HashSet<FollowsEdge>> {
    let mut bypasses = vec![HashSet::default(); log.activity_count()];
    for trace in &log.traces {
        let mut runs = trace.activities.clone();
        runs.dedup();
        let mut previous = None;
        for (index, &activity) in runs.iter().enumerate() {
            bypasses[activity as usize].insert(FollowsEdge {
                from: previous,
                to: runs.get(index + 1).copied(),
            });
            previous = Some(activity);
        }
    }
    bypasses
}

/// Splits the traces into the iterations of a loop, by the strictest rule that splits any trace.
pub(super) fn loop_iterations(log: &SubLog, graph: &FollowsGraph) -> SubLog {
    let is_start = |activity: u32| graph.starts[activity as usize];
    let is_end = |activity: u32| graph.ends[activity as usize];
    let strict_tau_loop = |previous, next| is_end(previous) && is_start(next);
    let tau_loop = |_, next| is_start(next);
    if splits_any_trace(log, strict_tau_loop) {
        split_traces(log, strict_tau_loop)
    } else if splits_any_trace(log, tau_loop) {
        split_traces(log, tau_loop)
    } else {
        flower(log)
    }
}

/// Makes each event an iteration of its own, which allows the activities in any order.
pub(super) fn flower(log: &SubLog) -> SubLog {
    split_traces(log, |_, _| true)
}

fn splits_any_trace(log: &SubLog, splits_between: impl Fn(u32, u32) -> bool) -> bool {
    log.traces.iter().any(|trace| {
        let mut pairs = trace.activities.array_windows();
        pairs.any(|&[previous, next]| splits_between(previous, next))
    })
}

fn split_traces(log: &SubLog, splits_between: impl Fn(u32, u32) -> bool) -> SubLog {
    let stay_together = |&previous: &u32, &next: &u32| !splits_between(previous, next);
    let mut iterations = Vec::new();
    for trace in &log.traces {
        for iteration in trace.activities.chunk_by(stay_together) {
            iterations.push(WeightedTrace {
                activities: iteration.to_vec(),
                cases: trace.cases,
            });
        }
    }
    SubLog::new(iterations, &log.original_indices)
}
