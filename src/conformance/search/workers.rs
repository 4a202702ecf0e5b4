//! Shares the sequences out among threads, within one bound on memory.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;

use super::astar::{AlignmentSearch, SearchFailure, SearchLimit};
use super::{AlignedSequences, SearchProblem, TraceAlignment, exploration};
use crate::conformance::CheckError;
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
    /// The index of the next sequence. A failure moves it past the end.
    next: AtomicUsize,
    large_search_slots: [Mutex<()>; MAX_LARGE_SEARCHES],
}

/// Of several sequences that fail, the error is that of the first.
pub(super) fn align_all(
    problem: &SearchProblem<'_>,
    sequences: &[&[ActivityId]],
    job: &Job,
) -> Result<AlignedSequences, CheckError> {
    let shared = SharedWork {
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
        for worker in 1..thread_count(sequences) {
            let run = move || work.run(&mut AlignmentSearch::new(problem), worker);
            // The other workers do the share of one that can't be started.
            thread::Builder::new().spawn_scoped(scope, run).ok();
        }
        work.run(&mut search, 0);
    });
    let outcomes = shared.outcomes.into_iter().map_while(OnceLock::into_inner);
    Ok(AlignedSequences {
        shortest_run,
        alignments: outcomes.collect::<Result<_, _>>()?,
    })
}

fn thread_count(sequences: &[&[ActivityId]]) -> usize {
    let events: usize = sequences.iter().map(|sequence| sequence.len()).sum();
    match events / MIN_EVENTS_PER_THREAD {
        0 | 1 => 1,
        useful => useful.min(thread::available_parallelism().map_or(1, NonZeroUsize::get)),
    }
}

impl SharedWork<'_> {
    fn run(&self, search: &mut AlignmentSearch<'_>, worker: usize) {
        let count = self.sequences.len();
        loop {
            let index = self.next.fetch_add(1, Ordering::Relaxed);
            let Some(sequence) = self.sequences.get(index) else {
                return;
            };
            let outcome = self.align(search, sequence, worker);
            if outcome.is_err() {
                self.next.fetch_max(count, Ordering::Relaxed);
            }
            self.outcomes[index].get_or_init(|| outcome);
            self.job.set_progress(index as f32 / count as f32);
        }
    }

    fn align(
        &self,
        search: &mut AlignmentSearch<'_>,
        sequence: &[ActivityId],
        worker: usize,
    ) -> Result<TraceAlignment, CheckError> {
        self.job.check()?;
        let mut outcome = search.align(sequence, USUAL_LIMIT, self.job);
        if matches!(outcome, Err(SearchFailure::LimitReached { .. })) {
            let slot = &self.large_search_slots[worker % MAX_LARGE_SEARCHES];
            let _held = slot.lock().unwrap_or_else(PoisonError::into_inner);
            outcome = search.align(sequence, LARGE_LIMIT, self.job);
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
}
