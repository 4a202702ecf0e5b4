//! Shares the sequences out among threads, within one bound on memory.

use std::cmp::Reverse;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;

use fixedbitset::FixedBitSet;

use super::astar::{AlignmentSearch, AllowedMoves, SearchFailure, SearchLimit};
use super::{AlignedSequences, AlignmentMove, SearchProblem, TraceAlignment, exploration};
use crate::conformance::CheckError;
use crate::graph::TransitionId;
use crate::log::ActivityId;
use crate::support::job::{Cancelled, Job};

/// Every worker may go this far on its own.
const USUAL_LIMIT: SearchLimit = SearchLimit {
    states: 100_000,
    bytes: 16 << 20,
};
/// The limit that `docs/conformance.md` states.
const LARGE_LIMIT: SearchLimit = SearchLimit {
    states: 2_000_000,
    bytes: 128 << 20,
};
/// No more searches than this pass the usual limit at the same time.
const MAX_LARGE_SEARCHES: usize = 4;
/// Starting a thread takes about as long as aligning this many events.
const MIN_EVENTS_PER_THREAD: usize = 1_000;

struct SharedWork<'a> {
    problem: &'a SearchProblem<'a>,
    sequences: &'a [&'a [ActivityId]],
    job: &'a Job,
    outcomes: Vec<OnceLock<Result<TraceAlignment, CheckError>>>,
    /// The indices of the sequences, from the longest to the shortest. The long ones are the most
    /// likely to reach the limit, which the user should hear of soon.
    order: Vec<usize>,
    /// The next position in `order`. A failure moves it past the end.
    next: AtomicUsize,
    event_count: usize,
    aligned_events: AtomicUsize,
    large_search_slots: [Mutex<()>; MAX_LARGE_SEARCHES],
}

/// Of several sequences that fail, the error is that of the longest.
pub(super) fn align_all(
    problem: &SearchProblem<'_>,
    sequences: &[&[ActivityId]],
    job: &Job,
) -> Result<AlignedSequences, CheckError> {
    let mut order = Vec::from_iter(0..sequences.len());
    order.sort_by_key(|&index| Reverse(sequences[index].len()));
    let shared = SharedWork {
        order,
        event_count: sequences.iter().map(|sequence| sequence.len()).sum(),
        aligned_events: AtomicUsize::new(0),
        problem,
        sequences,
        job,
        outcomes: sequences.iter().map(|_| OnceLock::new()).collect(),
        next: AtomicUsize::new(0),
        large_search_slots: Default::default(),
    };
    let work = &shared;
    let mut search = AlignmentSearch::new(problem);
    let shortest_run = work.align(&mut search, &[], 0)?.cost;
    thread::scope(|scope| {
        for worker in 1..thread_count(work.event_count) {
            let run = move || work.run(&mut AlignmentSearch::new(problem), worker);
            // The other workers do the share of one that can't be started.
            thread::Builder::new().spawn_scoped(scope, run).ok();
        }
        work.run(&mut search, 0);
    });
    let error_of = |&index: &usize| work.outcomes[index].get()?.as_ref().err();
    if let Some(error) = work.order.iter().find_map(error_of) {
        return Err(error.clone());
    }
    let outcomes = shared.outcomes.into_iter().filter_map(OnceLock::into_inner);
    let alignments: Vec<TraceAlignment> = outcomes.collect::<Result<_, _>>()?;
    let mut impossible = never_matched(problem, sequences, &alignments);
    impossible.retain(|&activity| {
        let outcome = search.align(&[activity], AllowedMoves::Skips, USUAL_LIMIT, job);
        matches!(outcome, Err(SearchFailure::NoCompleteRun))
    });
    job.check()?;
    Ok(AlignedSequences {
        shortest_run,
        alignments,
        impossible,
    })
}

/// Returns the activities that occur and have transitions, but whose events match none of them.
fn never_matched(
    problem: &SearchProblem<'_>,
    sequences: &[&[ActivityId]],
    alignments: &[TraceAlignment],
) -> Vec<ActivityId> {
    let net = &problem.net;
    let mut has_fired = FixedBitSet::with_capacity(net.transitions.len());
    for alignment in alignments {
        let transitions = alignment.moves.iter().filter_map(|own| own.transition());
        has_fired.extend(transitions.map(TransitionId::index));
    }
    let is_unmatched = |activity: &ActivityId| {
        let transitions = net.transitions_of(*activity);
        !transitions.is_empty()
            && !transitions.iter().any(|id| has_fired[id.index()])
            && sequences.iter().any(|sequence| sequence.contains(activity))
    };
    net.activities().filter(is_unmatched).collect()
}

fn thread_count(events: usize) -> usize {
    match events / MIN_EVENTS_PER_THREAD {
        0 | 1 => 1,
        useful => useful.min(thread::available_parallelism().map_or(1, NonZeroUsize::get)),
    }
}

impl SharedWork<'_> {
    fn run(&self, search: &mut AlignmentSearch<'_>, worker: usize) {
        let count = self.sequences.len();
        loop {
            let position = self.next.fetch_add(1, Ordering::Relaxed);
            let Some(&index) = self.order.get(position) else {
                return;
            };
            let sequence = self.sequences[index];
            let outcome = self.align(search, sequence, worker);
            if outcome.is_err() {
                self.next.fetch_max(count, Ordering::Relaxed);
            }
            self.outcomes[index].get_or_init(|| outcome);
            let earlier_events = self
                .aligned_events
                .fetch_add(sequence.len(), Ordering::Relaxed);
            self.job
                .set_progress(earlier_events as f32 / self.event_count.max(1) as f32);
        }
    }

    fn align(
        &self,
        search: &mut AlignmentSearch<'_>,
        sequence: &[ActivityId],
        worker: usize,
    ) -> Result<TraceAlignment, CheckError> {
        self.job.check()?;
        let mut outcome = search.align(sequence, AllowedMoves::All, USUAL_LIMIT, self.job);
        if matches!(outcome, Err(SearchFailure::LimitReached { .. })) {
            let slot = &self.large_search_slots[worker % MAX_LARGE_SEARCHES];
            let _held = slot.lock().unwrap_or_else(PoisonError::into_inner);
            outcome = search.align(sequence, AllowedMoves::All, LARGE_LIMIT, self.job);
        }
        if let Ok(alignment) = &mut outcome
            && self.may_be_unfinished_run(sequence, alignment)
        {
            let completed = search.align(sequence, AllowedMoves::SkipsAtEnd, USUAL_LIMIT, self.job);
            alignment.completion = completed.ok().map(|own| own.moves);
        }
        outcome.map_err(|failure| match failure {
            SearchFailure::NoCompleteRun => CheckError::NoCompleteRun {
                stuck_in: exploration::places_of_a_deadlock(&self.problem.net),
            },
            SearchFailure::LimitReached { states } => CheckError::TooManyStates {
                events: sequence.len(),
                states,
            },
            SearchFailure::Cancelled => Cancelled.into(),
        })
    }

    /// Says whether the alignment deviates before the case ends, though all events have steps.
    /// The case may then follow the model and only stop early, which a second search finds out.
    fn may_be_unfinished_run(&self, sequence: &[ActivityId], alignment: &TraceAlignment) -> bool {
        let net = &self.problem.net;
        let is_at_end = |own: &&AlignmentMove| matches!(own, AlignmentMove::Model(_));
        let deviates = |own: &AlignmentMove| match *own {
            AlignmentMove::Sync(_) => false,
            AlignmentMove::Log => true,
            AlignmentMove::Model(id) => net.transition(id).step.is_some(),
        };
        let has_steps = |&activity: &ActivityId| !net.transitions_of(activity).is_empty();
        let mut before_end = alignment.moves.iter().rev().skip_while(is_at_end);
        alignment.cost > 0 && before_end.any(deviates) && sequence.iter().all(has_steps)
    }
}
