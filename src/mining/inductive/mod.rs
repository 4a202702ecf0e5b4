//! Discovers a process tree with the inductive miner that filters infrequent behaviour (Leemans,
//! Fahland and van der Aalst 2013).
//!
//! The miner looks for a *cut* of the directly-follows graph (`cuts.rs`), splits the log along it
//! (`splits.rs`), and mines each part in turn. Where no cut exists, a *fall-through* applies
//! (`fall_through.rs`). At noise 0, every trace of the log fits the tree. Each activity is at most
//! one leaf.

mod cuts;
mod fall_through;
mod follows;
mod splits;
mod sublog;
#[cfg(test)]
mod tests;

use self::cuts::Cut;
use self::fall_through::SearchBudget;
use self::follows::{FollowsGraph, count_edges};
use self::sublog::SubLog;
use crate::graph::{ProcessTree, TreeKind};
use crate::log::Variant;
use crate::support::job::{Cancelled, Job};

/// From this depth on, the remaining activities may happen in any order. The limit keeps the tree
/// shallow enough to be written as PTML and read again.
const MAX_DEPTH: usize = 300;

#[derive(Debug)]
pub(crate) struct MinedTree {
    pub(crate) tree: ProcessTree,
    /// Whether the search for a concurrent activity was left out somewhere, for the log's size.
    is_coarse: bool,
}

impl MinedTree {
    pub(crate) fn coarseness_note(&self) -> Option<&'static str> {
        self.is_coarse.then_some(
            "Too many activities to try each as a parallel one, so the tree may allow more than the log does",
        )
    }
}

/// Mines the tree of these variants. `noise` is the threshold for infrequent behaviour, from 0 to
/// 1.
pub(crate) fn mine(
    variants: &[Variant],
    activity_count: usize,
    noise: f64,
    job: &Job,
) -> Result<MinedTree, Cancelled> {
    let log = SubLog::of_variants(variants, activity_count);
    let mut miner = InductiveMiner {
        noise: noise.clamp(0.0, 1.0),
        job,
        budget: SearchBudget::for_log(&log),
    };
    Ok(MinedTree {
        tree: miner.mine(log, 0)?,
        is_coarse: miner.budget.has_refused,
    })
}

struct InductiveMiner<'a> {
    noise: f64,
    job: &'a Job,
    budget: SearchBudget,
}

impl InductiveMiner<'_> {
    fn mine(&mut self, mut log: SubLog, depth: usize) -> Result<ProcessTree, Cancelled> {
        self.job.check()?;
        let all_cases = log.case_count();
        if log.activity_count() == 0 {
            return Ok(ProcessTree::leaf(TreeKind::Silent, all_cases));
        }

        // Empty traces make the rest optional, unless they are rare enough to be noise.
        let empty_cases = log.remove_empty_trace();
        if empty_cases as f64 > self.noise * all_cases as f64 {
            let skip = ProcessTree::leaf(TreeKind::Silent, empty_cases);
            let rest = self.mine(log, depth + 1)?;
            return Ok(ProcessTree::of(
                TreeKind::Choice,
                vec![skip, rest],
                all_cases,
            ));
        }

        let cases = log.case_count();
        let events = log.event_count();
        if log.activity_count() == 1 && self.are_repetitions_noise(cases, events) {
            let activity = TreeKind::Activity(log.original_indices[0]);
            // A leaf runs once each time, so it does not explain the repetitions.
            return Ok(ProcessTree::leaf(activity, cases));
        }
        if depth >= MAX_DEPTH && events > cases {
            return self.mine_tau_loop(fall_through::flower(&log), cases, depth);
        }

        let edge_counts = count_edges(&log);
        let graph = FollowsGraph::new(log.activity_count(), &edge_counts, 0.0);
        let mut cut = cuts::find_cut(&graph);
        if cut.is_none() && self.noise > 0.0 {
            let filtered = FollowsGraph::new(log.activity_count(), &edge_counts, self.noise);
            cut = cuts::find_cut(&filtered);
        }
        if cut.is_none() {
            cut = fall_through::concurrent_cut(&log, &graph, &mut self.budget, self.job)?;
        }
        // The recursion can be deep, so each level frees what it no longer needs.
        drop(edge_counts);
        match cut {
            Some(cut) => {
                drop(graph);
                self.mine_parts(log, &cut, depth)
            }
            None => self.mine_tau_loop(fall_through::loop_iterations(&log, &graph), cases, depth),
        }
    }

    /// Decides whether a log of one activity is a leaf rather than a loop.
    ///
    /// As a geometric distribution, the traces stop with a chance of 0.5 if none of them repeats
    /// the activity.
    fn are_repetitions_noise(&self, cases: u64, events: u64) -> bool {
        let stop_chance = cases as f64 / (events + cases) as f64;
        0.5 - stop_chance <= self.noise / 2.0
    }

    /// Splits the log along the cut, and mines each part as a child of the cut's operator.
    fn mine_parts(
        &mut self,
        log: SubLog,
        cut: &Cut,
        depth: usize,
    ) -> Result<ProcessTree, Cancelled> {
        let cases = log.case_count();
        let sublogs = splits::split(&log, cut);
        drop(log);
        let mut children = Vec::new();
        for sublog in sublogs {
            // Filtering can leave a branch with no trace. As a silent leaf, it would wrongly allow
            // skipping the other branches.
            if !sublog.traces.is_empty() {
                children.push(self.mine(sublog, depth + 1)?);
            }
        }
        Ok(ProcessTree::of(cut.operator, children, cases))
    }

    /// Mines a loop with a silent redo part. Each trace of `iterations` is one run of its body.
    fn mine_tau_loop(
        &mut self,
        iterations: SubLog,
        cases: u64,
        depth: usize,
    ) -> Result<ProcessTree, Cancelled> {
        let redo = ProcessTree::leaf(TreeKind::Silent, iterations.case_count() - cases);
        let body = self.mine(iterations, depth + 1)?;
        Ok(ProcessTree::of(TreeKind::Loop, vec![body, redo], cases))
    }
}
