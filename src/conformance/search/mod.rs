//! Optimal alignments of sequences of activities with a Petri net.
//!
//! An alignment is a shortest path through pairs of a position in the case and a marking. The
//! search is A*, and never lists the markings beforehand:
//!
//! - `stubborn` fires only the transitions that the next event depends on (Valmari 1991).
//! - `estimate` bounds the remaining cost by exact alignments with the `components` of the net.
//! - `exploration` finds out beforehand whether the net is unbounded.

mod astar;
mod components;
mod estimate;
mod exploration;
mod indexed_net;
mod markings;
mod stubborn;
#[cfg(test)]
mod tests;
mod workers;

use self::components::NetComponents;
use self::indexed_net::IndexedNet;
use super::CheckError;
use crate::graph::{PetriNet, TransitionId};
use crate::log::ActivityId;
use crate::support::job::Job;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AlignmentMove {
    /// The next event is this transition.
    Sync(TransitionId),
    /// The model has no step for the next event.
    Log,
    /// The transition fires without an event. That costs nothing if it is silent.
    Model(TransitionId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TraceAlignment {
    pub(crate) cost: u32,
    pub(crate) moves: Vec<AlignmentMove>,
    /// A case may follow the model and merely stop, and yet be cheapest to align with moves in the
    /// log. It then has these moves too, which match all events and skip the rest of a run.
    pub(crate) completion: Option<Vec<AlignmentMove>>,
}

#[derive(Debug)]
pub(crate) struct AlignedSequences {
    /// The cost of the empty sequence.
    pub(crate) shortest_run: u32,
    pub(crate) alignments: Vec<TraceAlignment>,
    /// These activities have transitions, but none of those is in any complete run.
    pub(crate) impossible: Vec<ActivityId>,
}

/// What all searches on one net share.
struct SearchProblem<'a> {
    net: IndexedNet<'a>,
    components: NetComponents,
}

impl TraceAlignment {
    /// Returns the moves that say best what has happened in the case.
    pub(crate) fn explaining_moves(&self) -> &[AlignmentMove] {
        self.completion.as_ref().unwrap_or(&self.moves)
    }
}

impl AlignmentMove {
    pub(crate) fn transition(self) -> Option<TransitionId> {
        match self {
            Self::Sync(transition) | Self::Model(transition) => Some(transition),
            Self::Log => None,
        }
    }
}

/// Aligns the sequences on all cores. The result does not depend on their number.
///
/// `steps_of_activities` holds, for each activity, the sorted steps that its events can stand for.
pub(crate) fn align(
    net: &PetriNet,
    steps_of_activities: &[Vec<usize>],
    sequences: &[&[ActivityId]],
    job: &Job,
) -> Result<AlignedSequences, CheckError> {
    let net = IndexedNet::new(net, steps_of_activities);
    let components = NetComponents::new(&net);
    if !components.cover_all_places {
        exploration::refuse_unbounded(&net, job)?;
    }
    workers::align_all(&SearchProblem { net, components }, sequences, job)
}
