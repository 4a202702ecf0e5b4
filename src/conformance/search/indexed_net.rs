//! A net with its arcs listed by place, and its transitions by activity.

use std::collections::BTreeMap;
use std::ops::Deref;

use crate::graph::{PetriNet, PlaceId, TransitionId};
use crate::log::ActivityId;

pub(super) struct IndexedNet<'a> {
    net: &'a PetriNet,
    arcs: Vec<PlaceArcs>,
    transitions_of_activities: Vec<Vec<TransitionId>>,
}

/// The transitions around one place.
#[derive(Clone, Default)]
pub(super) struct PlaceArcs {
    pub(super) consumers: Vec<TransitionId>,
    pub(super) producers: Vec<TransitionId>,
    pub(super) inhibited: Vec<TransitionId>,
    pub(super) resetting: Vec<TransitionId>,
    /// These can leave more tokens in the place than it had.
    pub(super) increasing: Vec<TransitionId>,
    /// These can leave fewer.
    pub(super) decreasing: Vec<TransitionId>,
}

impl<'a> IndexedNet<'a> {
    pub(super) fn new(net: &'a PetriNet, steps_of_activities: &[Vec<usize>]) -> Self {
        let mut arcs = vec![PlaceArcs::default(); net.place_count()];
        let mut transitions_of_steps: BTreeMap<usize, Vec<TransitionId>> = BTreeMap::new();
        for id in net.transition_ids() {
            let transition = net.transition(id);
            if let Some(step) = transition.step {
                transitions_of_steps.entry(step).or_default().push(id);
            }
            for input in transition.inputs.tokens() {
                let around = &mut arcs[input.place.index()];
                around.consumers.push(id);
                if input.count > transition.outputs.count(input.place) {
                    around.decreasing.push(id);
                }
            }
            for output in transition.outputs.tokens() {
                let around = &mut arcs[output.place.index()];
                around.producers.push(id);
                if output.count > transition.inputs.count(output.place) {
                    around.increasing.push(id);
                }
            }
            for place in &transition.inhibitors {
                arcs[place.index()].inhibited.push(id);
            }
            for place in &transition.resets {
                arcs[place.index()].resetting.push(id);
                arcs[place.index()].decreasing.push(id);
            }
        }
        let transitions_of = |steps: &Vec<usize>| {
            let of_steps = steps
                .iter()
                .filter_map(|step| transitions_of_steps.get(step));
            of_steps.flatten().copied().collect()
        };
        Self {
            net,
            arcs,
            transitions_of_activities: steps_of_activities.iter().map(transitions_of).collect(),
        }
    }

    pub(super) fn around(&self, place: PlaceId) -> &PlaceArcs {
        &self.arcs[place.index()]
    }

    pub(super) fn activities(&self) -> impl Iterator<Item = ActivityId> + use<> {
        (0..self.transitions_of_activities.len() as u32).map(ActivityId)
    }

    /// Returns the transitions that an event of the activity can stand for.
    pub(super) fn transitions_of(&self, activity: ActivityId) -> &[TransitionId] {
        &self.transitions_of_activities[activity.index()]
    }
}

impl Deref for IndexedNet<'_> {
    type Target = PetriNet;

    fn deref(&self) -> &PetriNet {
        self.net
    }
}
