//! The search for one alignment.
//!
//! Of equally promising states, the newest is tried first. A synchronous move is queued last and a
//! move in the log first, so among optimal alignments the search prefers to match an event at once,
//! and otherwise to skip a step.

use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::estimate::CostEstimate;
use super::markings::{MarkingGraph, MarkingId};
use super::{AlignmentMove, SearchProblem, TraceAlignment};
use crate::log::ActivityId;
use crate::support::job::{Cancelled, Job};

/// A worker forgets the markings of earlier cases once they take this much memory.
const MAX_KEPT_BYTES: usize = 16 << 20;
/// Clearing a larger table for every later case would take longer than aligning it.
const MAX_KEPT_STATES: usize = 4_096;
const STATES_BETWEEN_CHECKS: usize = 4_096;
const NO_PARENT: u32 = u32::MAX;

/// How far one search may go.
#[derive(Clone, Copy)]
pub(super) struct SearchLimit {
    pub(super) states: usize,
    /// The memory of the markings.
    pub(super) bytes: usize,
}

/// Which moves a search may make. Synchronous and silent moves are always allowed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum AllowedMoves {
    All,
    /// Every event has to match a step.
    Skips,
    /// Every event has to match a step, and steps may be skipped only after the last event.
    SkipsAtEnd,
}

pub(super) enum SearchFailure {
    NoCompleteRun,
    LimitReached { states: usize },
    Cancelled,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct AlignmentState {
    marking: MarkingId,
    /// The number of events that are aligned.
    position: u32,
}

/// A state, with a way to get there.
#[derive(Clone, Copy)]
struct SearchNode {
    state: AlignmentState,
    cost: u32,
    parent: u32,
    last_move: AlignmentMove,
}

pub(super) struct AlignmentSearch<'a> {
    problem: &'a SearchProblem<'a>,
    graph: MarkingGraph<'a>,
    estimate: CostEstimate<'a>,
    nodes: Vec<SearchNode>,
    lowest_costs: HashMap<AlignmentState, u32>,
    /// The open nodes, by how far their estimate lies above that of the first node.
    buckets: Vec<Vec<u32>>,
    first_estimate: u32,
    event_count: usize,
}

impl From<Cancelled> for SearchFailure {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

impl<'a> AlignmentSearch<'a> {
    pub(super) fn new(problem: &'a SearchProblem<'a>) -> Self {
        Self {
            problem,
            graph: MarkingGraph::new(problem),
            estimate: CostEstimate::new(&problem.components),
            nodes: Vec::new(),
            lowest_costs: HashMap::default(),
            buckets: Vec::new(),
            first_estimate: 0,
            event_count: 0,
        }
    }

    /// The outcome depends only on the sequence and the limit, and not on earlier searches.
    pub(super) fn align(
        &mut self,
        sequence: &[ActivityId],
        allowed: AllowedMoves,
        limit: SearchLimit,
        job: &Job,
    ) -> Result<TraceAlignment, SearchFailure> {
        let outcome = self.search(sequence, allowed, limit, job);
        if self.graph.kept_bytes > MAX_KEPT_BYTES {
            self.graph = MarkingGraph::new(self.problem);
        }
        if self.nodes.len() > MAX_KEPT_STATES {
            self.nodes = Vec::new();
            self.lowest_costs = HashMap::default();
            self.buckets = Vec::new();
        }
        self.nodes.clear();
        self.lowest_costs.clear();
        for bucket in &mut self.buckets {
            bucket.clear();
        }
        outcome
    }

    fn search(
        &mut self,
        sequence: &[ActivityId],
        allowed: AllowedMoves,
        limit: SearchLimit,
        job: &Job,
    ) -> Result<TraceAlignment, SearchFailure> {
        self.start(sequence)?;
        let mut bucket = 0;
        let mut expanded = 0;
        while let Some(open) = self.buckets.get_mut(bucket) {
            let Some(index) = open.pop() else {
                bucket += 1;
                continue;
            };
            let SearchNode { state, cost, .. } = self.nodes[index as usize];
            if self.lowest_costs.get(&state) != Some(&cost) {
                continue;
            }
            let next = sequence.get(state.position as usize).copied();
            if next.is_none() && self.graph.is_final(state.marking) {
                return Ok(self.alignment_ending_in(index));
            }
            self.expand(index, next, allowed);
            if self.nodes.len() > limit.states || self.graph.used_bytes > limit.bytes {
                let states = self.nodes.len().min(limit.states);
                return Err(SearchFailure::LimitReached { states });
            }
            expanded += 1;
            if expanded % STATES_BETWEEN_CHECKS == 0 {
                job.check()?;
            }
        }
        Err(SearchFailure::NoCompleteRun)
    }

    fn start(&mut self, sequence: &[ActivityId]) -> Result<(), SearchFailure> {
        self.event_count = sequence.len();
        self.estimate.prepare(sequence);
        self.graph.begin_search();
        let state = AlignmentState {
            marking: MarkingGraph::INITIAL,
            position: 0,
        };
        let estimate = self.remaining_cost(state);
        self.first_estimate = estimate.ok_or(SearchFailure::NoCompleteRun)?;
        self.open(SearchNode {
            state,
            cost: 0,
            parent: NO_PARENT,
            last_move: AlignmentMove::Log,
        });
        Ok(())
    }

    fn expand(&mut self, parent: u32, next: Option<ActivityId>, allowed: AllowedMoves) {
        let SearchNode { state, cost, .. } = self.nodes[parent as usize];
        if next.is_some() && allowed == AllowedMoves::All {
            self.open(SearchNode {
                state: AlignmentState {
                    position: state.position + 1,
                    ..state
                },
                cost: cost + 1,
                parent,
                last_move: AlignmentMove::Log,
            });
        }
        let may_skip = next.is_none() || allowed != AllowedMoves::SkipsAtEnd;
        for index in self.graph.expand(state.marking, next) {
            let firing = self.graph.firing(index);
            if firing.cost > 0 && !may_skip {
                continue;
            }
            self.open(SearchNode {
                state: AlignmentState {
                    marking: firing.target,
                    position: state.position + u32::from(firing.is_sync),
                },
                cost: cost + u32::from(firing.cost),
                parent,
                last_move: if firing.is_sync {
                    AlignmentMove::Sync(firing.transition)
                } else {
                    AlignmentMove::Model(firing.transition)
                },
            });
        }
    }

    fn remaining_cost(&self, state: AlignmentState) -> Option<u32> {
        let remaining_events = self.event_count - state.position as usize;
        let states = self.graph.component_states(state.marking);
        self.estimate.remaining_cost(remaining_events, states)
    }

    /// Queues a node, unless its state is known at no higher cost or can't reach the end.
    fn open(&mut self, node: SearchNode) {
        match self.lowest_costs.entry(node.state) {
            Entry::Occupied(known) if *known.get() <= node.cost => return,
            entry => entry.insert_entry(node.cost),
        };
        let Some(remaining) = self.remaining_cost(node.state) else {
            return;
        };
        let bucket = (node.cost + remaining - self.first_estimate) as usize;
        if bucket >= self.buckets.len() {
            self.buckets.resize_with(bucket + 1, Vec::new);
        }
        self.buckets[bucket].push(self.nodes.len() as u32);
        self.nodes.push(node);
    }

    fn alignment_ending_in(&self, last: u32) -> TraceAlignment {
        let mut node = self.nodes[last as usize];
        let cost = node.cost;
        let mut moves = Vec::new();
        while node.parent != NO_PARENT {
            moves.push(node.last_move);
            node = self.nodes[node.parent as usize];
        }
        moves.reverse();
        moves.shrink_to_fit();
        TraceAlignment {
            cost,
            moves,
            completion: None,
        }
    }
}
