//! Says what the moves of an alignment mean.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::search::AlignmentMove;
use crate::graph::PetriNet;
use crate::log::ActivityId;
use crate::support::human::counted;

/// Filters hold this value, so its saved names never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum DeviationKind {
    /// The model needs a step for which the case has no event.
    Skipped,
    /// The model needs a step after the case's last event.
    SkippedAtEnd,
    /// An event comes before the point at which its step is missed.
    Early,
    /// An event comes after the point at which its step is missed.
    Late,
    /// The model does not allow an event whose activity the case has had before.
    Repeated,
    /// The model has the activity, but does not allow the case's first event of it.
    Unexpected,
    /// No step of the model is linked with the activity.
    NotInModel,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Deviation {
    pub(crate) kind: DeviationKind,
    /// The name of an activity, or the sorted names of the steps of which one was needed.
    pub(crate) names: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum MoveKind {
    Sync,
    Log,
    Model,
}

/// A move that is not silent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ExplainedMove {
    /// A move in the model only has no activity.
    pub(crate) activity: Option<ActivityId>,
    /// A move in the log only has no step.
    pub(crate) step: Option<usize>,
    /// An early or late event and the step that misses it both have its kind.
    pub(crate) deviation: Option<DeviationKind>,
}

impl DeviationKind {
    /// Says whether deviations of this kind name steps, and not activities.
    pub(crate) fn is_skip(self) -> bool {
        matches!(self, Self::Skipped | Self::SkippedAtEnd)
    }

    pub(crate) fn is_misplaced(self) -> bool {
        matches!(self, Self::Early | Self::Late)
    }

    pub(crate) fn explanation(self) -> &'static str {
        match self {
            Self::Skipped => "The model needs this step, and the case goes on without it.",
            Self::SkippedAtEnd => {
                "The case stops before this step. It may have been given up, or still be running."
            }
            Self::Early => "The model needs this step later in the case.",
            Self::Late => "The model needs this step earlier in the case.",
            Self::Repeated => "The case has had this activity, and the model allows no more here.",
            Self::Unexpected => "The model has this step, but not on the path that the case takes.",
            Self::NotInModel => "No step of the model is linked with this activity.",
        }
    }
}

impl Deviation {
    pub(crate) fn subject(&self) -> String {
        match self.names.as_slice() {
            [] => String::new(),
            [only] => only.clone(),
            [first, second] => format!("{first} or {second}"),
            [first, others @ ..] => format!(
                "{first} or one of its {}",
                counted(others.len() as u64, "alternative")
            ),
        }
    }

    pub(crate) fn sentence(&self) -> String {
        let predicate = match self.kind {
            DeviationKind::Skipped => "was skipped",
            DeviationKind::SkippedAtEnd => "was skipped at the end",
            DeviationKind::Early => "happened out of order, too early",
            DeviationKind::Late => "happened out of order, too late",
            DeviationKind::Repeated => "happened again",
            DeviationKind::Unexpected => "happened when not allowed",
            DeviationKind::NotInModel => "is not in the model",
        };
        format!("{} {predicate}", self.subject())
    }
}

impl ExplainedMove {
    pub(crate) fn kind(self) -> MoveKind {
        match (self.activity, self.step) {
            (Some(_), Some(_)) => MoveKind::Sync,
            (Some(_), None) => MoveKind::Log,
            (None, _) => MoveKind::Model,
        }
    }

    /// Returns the kind of deviation, except for the second half of an early or a late event.
    pub(crate) fn counted_deviation(self) -> Option<DeviationKind> {
        self.deviation
            .filter(|kind| kind.is_skip() || self.activity.is_some())
    }
}

/// `steps_of_activities` holds the sorted steps that are linked with each activity.
pub(super) fn explain(
    alignment: &[AlignmentMove],
    sequence: &[ActivityId],
    net: &PetriNet,
    steps_of_activities: &[Vec<usize>],
) -> Vec<ExplainedMove> {
    let mut moves = Vec::with_capacity(sequence.len());
    let mut events = sequence.iter();
    for &alignment_move in alignment {
        let transition = alignment_move.transition();
        let step = transition.and_then(|id| net.transition(id).step);
        let activity = match alignment_move {
            AlignmentMove::Model(_) if step.is_none() => continue,
            AlignmentMove::Model(_) => None,
            AlignmentMove::Sync(_) | AlignmentMove::Log => events.next().copied(),
        };
        let deviation = match (activity, step) {
            (None, _) if events.len() == 0 => Some(DeviationKind::SkippedAtEnd),
            (None, _) => Some(DeviationKind::Skipped),
            (Some(_), None) => Some(DeviationKind::Unexpected),
            (Some(_), Some(_)) => None,
        };
        moves.push(ExplainedMove {
            activity,
            step,
            deviation,
        });
    }
    if moves.iter().any(|own| own.kind() == MoveKind::Log) {
        classify_extra_events(&mut moves, steps_of_activities);
        pair_misplaced_events(&mut moves, steps_of_activities);
    }
    moves
}

fn classify_extra_events(moves: &mut [ExplainedMove], steps_of_activities: &[Vec<usize>]) {
    let mut seen = BTreeSet::new();
    for explained in moves {
        let Some(activity) = explained.activity else {
            continue;
        };
        let is_first = seen.insert(activity);
        if explained.step.is_some() {
            continue;
        }
        if steps_of_activities[activity.index()].is_empty() {
            explained.deviation = Some(DeviationKind::NotInModel);
        } else if !is_first {
            explained.deviation = Some(DeviationKind::Repeated);
        }
    }
}

/// A missed step and the nearest extra event of it are one event in the wrong place.
fn pair_misplaced_events(moves: &mut [ExplainedMove], steps_of_activities: &[Vec<usize>]) {
    let is_extra = |&index: &usize| moves[index].kind() == MoveKind::Log;
    let mut extra_events = Vec::from_iter((0..moves.len()).filter(is_extra));
    for missed in 0..moves.len() {
        let (None, Some(step)) = (moves[missed].activity, moves[missed].step) else {
            continue;
        };
        let stands_for_step = |&index: &usize| {
            let activity = moves[index].activity;
            activity.is_some_and(|own| steps_of_activities[own.index()].contains(&step))
        };
        let candidates = extra_events.iter().copied().filter(stands_for_step);
        let Some(event) = candidates.min_by_key(|index| index.abs_diff(missed)) else {
            continue;
        };
        extra_events.retain(|&other| other != event);
        let kind = if event < missed {
            DeviationKind::Early
        } else {
            DeviationKind::Late
        };
        moves[event].deviation = Some(kind);
        moves[missed].deviation = Some(kind);
    }
}
