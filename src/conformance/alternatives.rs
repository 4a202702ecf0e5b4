//! Finds the steps that are interchangeable: the branches of a choice that are one step each.
//!
//! If a case takes none of them, the alignment has to name one, but any other would do.

use std::collections::BTreeMap;

use crate::graph::{Marking, NetTransition, PetriNet, PlaceId};

/// The markings that a step takes and leaves, past the silent transitions that only route a token.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct StepEffect {
    before: Marking,
    after: Marking,
}

/// Returns, for each step that has alternatives, the sorted steps of its whole choice.
pub(super) fn choices_of_steps(net: &PetriNet) -> BTreeMap<usize, Vec<usize>> {
    let mut producers: Vec<Vec<&NetTransition>> = vec![Vec::new(); net.place_count()];
    let mut consumers = producers.clone();
    for transition in &net.transitions {
        for place in transition.outputs.places() {
            producers[place.index()].push(transition);
        }
        for place in transition.inputs.places() {
            consumers[place.index()].push(transition);
        }
    }
    let earlier = |place: &PlaceId| match producers[place.index()].as_slice() {
        [only] if only_routes(only) && net.initial.count(*place) == 0 => {
            only.inputs.places().next()
        }
        _ => None,
    };
    let later = |place: &PlaceId| match consumers[place.index()].as_slice() {
        [only] if only_routes(only) => only.outputs.places().next(),
        _ => None,
    };

    let mut steps_by_effect: BTreeMap<StepEffect, Vec<usize>> = BTreeMap::new();
    for transition in &net.transitions {
        if let Some(step) = transition.step {
            let effect = StepEffect {
                before: moved(&transition.inputs, earlier, net.place_count()),
                after: moved(&transition.outputs, later, net.place_count()),
            };
            steps_by_effect.entry(effect).or_default().push(step);
        }
    }
    let mut choices = BTreeMap::new();
    for mut steps in steps_by_effect
        .into_values()
        .filter(|steps| steps.len() > 1)
    {
        steps.sort_unstable();
        choices.extend(steps.iter().map(|&step| (step, steps.clone())));
    }
    choices
}

fn only_routes(transition: &NetTransition) -> bool {
    let is_one_token = |marking: &Marking| matches!(marking.tokens(), [only] if only.count == 1);
    transition.step.is_none()
        && is_one_token(&transition.inputs)
        && is_one_token(&transition.outputs)
        && transition.inhibitors.is_empty()
        && transition.resets.is_empty()
}

/// Moves each token as far as `next` leads, but no more than `max_moves` times, for a cycle's sake.
fn moved(
    marking: &Marking,
    next: impl Fn(&PlaceId) -> Option<PlaceId>,
    max_moves: usize,
) -> Marking {
    let mut result = Marking::default();
    for tokens in marking.tokens() {
        let places = std::iter::successors(Some(tokens.place), &next);
        let last = places.take(max_moves).last().unwrap_or(tokens.place);
        result.add(last, tokens.count);
    }
    result
}
