//! Walks through the markings of a net, to show that it is unbounded or where it gets stuck.

use std::ops::ControlFlow;
use std::rc::Rc;

use foldhash::HashSet;

use super::indexed_net::IndexedNet;
use crate::conformance::CheckError;
use crate::graph::{Marking, PlaceId, TransitionId};
use crate::support::job::Job;

/// The walk gives up once it has made markings with this many marked places in all.
const MAX_WORK: usize = 1_000_000;
/// A marking is compared with this many of those before it on its run.
const MAX_COMPARED_ANCESTORS: usize = 200;
const MAX_NAMED_PLACES: usize = 3;

/// A marking on the current run.
struct VisitedMarking {
    marking: Rc<Marking>,
    token_count: u64,
    /// The transition that has led here, which the initial marking lacks.
    fired: Option<TransitionId>,
    untried: Vec<TransitionId>,
}

/// Fails if some run can be repeated for ever, and adds tokens each time (Karp and Miller 1969).
///
/// A net with too many markings passes. Its alignments are still exact, or end at their limit.
pub(super) fn refuse_unbounded(net: &IndexedNet<'_>, job: &Job) -> Result<(), CheckError> {
    let error = walk(net, |run| {
        if let Err(cancelled) = job.check() {
            return ControlFlow::Break(cancelled.into());
        }
        match growing_place(net, run) {
            Some(place) => ControlFlow::Break(CheckError::Unbounded {
                place: net.place_names[place.index()].clone(),
            }),
            None => ControlFlow::Continue(()),
        }
    });
    error.map_or(Ok(()), Err)
}

/// Names the marked places of a marking in which nothing can fire, if the walk finds one.
pub(super) fn places_of_a_deadlock(net: &IndexedNet<'_>) -> Vec<String> {
    let deadlock = walk(net, |run| match run.last() {
        Some(last) if last.untried.is_empty() => ControlFlow::Break(Rc::clone(&last.marking)),
        _ => ControlFlow::Continue(()),
    });
    let places = deadlock.iter().flat_map(|marking| marking.places());
    let mut names = Vec::from_iter(places.map(|place| net.place_names[place.index()].clone()));
    names.dedup();
    names.truncate(MAX_NAMED_PLACES);
    names
}

/// Goes depth first, and shows `visit` the run to each new marking.
fn walk<T>(
    net: &IndexedNet<'_>,
    mut visit: impl FnMut(&[VisitedMarking]) -> ControlFlow<T>,
) -> Option<T> {
    let is_source = |&id: &TransitionId| net.transition(id).inputs.is_empty();
    let sources = Vec::from_iter(net.transition_ids().filter(is_source));
    let arrive_at = |marking: Rc<Marking>, fired: Option<TransitionId>| {
        let mut untried = sources.clone();
        for place in marking.places() {
            untried.extend(&net.around(place).consumers);
        }
        untried.sort_unstable();
        untried.dedup();
        untried.retain(|&id| net.transition(id).is_enabled(&marking));
        let counts = marking
            .tokens()
            .iter()
            .map(|tokens| u64::from(tokens.count));
        VisitedMarking {
            token_count: counts.sum(),
            marking,
            fired,
            untried,
        }
    };
    let initial = Rc::new(net.initial.clone());
    let mut seen: HashSet<Rc<Marking>> = HashSet::from_iter([Rc::clone(&initial)]);
    let mut run = vec![arrive_at(initial, None)];
    if let ControlFlow::Break(found) = visit(&run) {
        return Some(found);
    }
    let mut work = 0;
    while work < MAX_WORK {
        let last = run.last_mut()?;
        let Some(id) = last.untried.pop() else {
            run.pop();
            continue;
        };
        let next = Rc::new(net.transition(id).fire(&last.marking));
        work += next.tokens().len() + 1;
        if seen.insert(Rc::clone(&next)) {
            run.push(arrive_at(next, Some(id)));
            if let ControlFlow::Break(found) = visit(&run) {
                return Some(found);
            }
        }
    }
    None
}

/// Returns a place that has grown since an earlier marking of the run, which the last one covers.
fn growing_place(net: &IndexedNet<'_>, run: &[VisitedMarking]) -> Option<PlaceId> {
    let (last, earlier) = run.split_last()?;
    for (index, ancestor) in earlier
        .iter()
        .enumerate()
        .rev()
        .take(MAX_COMPARED_ANCESTORS)
    {
        if ancestor.token_count >= last.token_count || !last.marking.covers(&ancestor.marking) {
            continue;
        }
        let has_grown =
            |place: &PlaceId| last.marking.count(*place) > ancestor.marking.count(*place);
        // More tokens could stop the repetition at an inhibitor arc, or be lost to a reset arc.
        let depends_on_growth = |id: TransitionId| {
            let transition = net.transition(id);
            let mut special = transition.inhibitors.iter().chain(&transition.resets);
            special.any(has_grown)
        };
        let mut repeated = run[index + 1..].iter().filter_map(|visited| visited.fired);
        if !repeated.any(depends_on_growth) {
            return last.marking.places().find(has_grown);
        }
    }
    None
}
