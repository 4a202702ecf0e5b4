//! Chooses the transitions that are worth firing in a state of the search.
//!
//! Every alignment has to deal with the next event, or at the end of the case with a place that
//! differs from the final marking. The set starts with the transitions that do so. It then takes in
//! what could enable its disabled members, and what its enabled members could disturb. Some optimal
//! alignment fires a member first, so concurrent branches are never interleaved in vain.

use fixedbitset::FixedBitSet;

use super::indexed_net::IndexedNet;
use crate::graph::{Marking, NetTransition, PlaceId, TransitionId};
use crate::log::ActivityId;

pub(super) struct StubbornSet<'a> {
    net: &'a IndexedNet<'a>,
    members: Vec<TransitionId>,
    /// The tokens in each place, which are quicker to look up here than in a large marking.
    token_counts: Vec<u32>,
    is_member: FixedBitSet,
    /// The places whose consumers are all members already.
    has_consumers: FixedBitSet,
    /// The places whose increasing transitions are all members already.
    has_increasing: FixedBitSet,
}

impl<'a> StubbornSet<'a> {
    pub(super) fn new(net: &'a IndexedNet<'a>) -> Self {
        Self {
            net,
            members: Vec::new(),
            token_counts: vec![0; net.place_count()],
            is_member: FixedBitSet::with_capacity(net.transitions.len()),
            has_consumers: FixedBitSet::with_capacity(net.place_count()),
            has_increasing: FixedBitSet::with_capacity(net.place_count()),
        }
    }

    /// Returns the enabled members, those nearest to the goal first. `next` is the activity of the
    /// next event, unless the case is at its end.
    pub(super) fn enabled(
        &mut self,
        marking: &Marking,
        next: Option<ActivityId>,
    ) -> Vec<TransitionId> {
        let net = self.net;
        self.members.clear();
        self.is_member.clear();
        self.has_consumers.clear();
        self.has_increasing.clear();
        for tokens in marking.tokens() {
            self.token_counts[tokens.place.index()] = tokens.count;
        }
        match next {
            Some(activity) => self.add(net.transitions_of(activity)),
            None => {
                for target in &net.finals {
                    self.add_steps_towards(marking, target);
                }
            }
        }
        let mut enabled = Vec::new();
        let mut visited = 0;
        while let Some(&id) = self.members.get(visited) {
            visited += 1;
            let transition = net.transition(id);
            if !self.add_enablers(transition) {
                enabled.push(id);
                self.add_disturbed(transition);
            }
        }
        for place in marking.places() {
            self.token_counts[place.index()] = 0;
        }
        enabled
    }

    fn add_steps_towards(&mut self, marking: &Marking, target: &Marking) {
        let net = self.net;
        let exceeds = |own: &Marking, other: &Marking| {
            let mut tokens = own.tokens().iter();
            let excess = tokens.find(|tokens| tokens.count > other.count(tokens.place));
            excess.map(|tokens| tokens.place)
        };
        if let Some(place) = exceeds(marking, target) {
            self.add(&net.around(place).decreasing);
        } else if let Some(place) = exceeds(target, marking) {
            self.add_increasing(place);
        }
    }

    /// Adds the transitions that remove one reason why this one is disabled. Returns false if it
    /// is enabled.
    fn add_enablers(&mut self, transition: &NetTransition) -> bool {
        let net = self.net;
        let inputs = transition.inputs.tokens().iter();
        let lacking = inputs
            .filter(|input| self.token_counts[input.place.index()] < input.count)
            .min_by_key(|input| !self.has_increasing[input.place.index()]);
        if let Some(input) = lacking {
            self.add_increasing(input.place);
            return true;
        }
        let mut inhibitors = transition.inhibitors.iter();
        let Some(&marked) = inhibitors.find(|place| self.token_counts[place.index()] > 0) else {
            return false;
        };
        self.add(&net.around(marked).decreasing);
        true
    }

    /// Adds the transitions that this one may disable, or whose order with it matters.
    fn add_disturbed(&mut self, transition: &NetTransition) {
        let net = self.net;
        for input in transition.inputs.tokens() {
            if input.count > transition.outputs.count(input.place) {
                self.add_consumers(input.place);
            }
            self.add(&net.around(input.place).resetting);
        }
        for place in transition.outputs.places() {
            self.add(&net.around(place).inhibited);
            self.add(&net.around(place).resetting);
        }
        for &place in &transition.resets {
            self.add_consumers(place);
            self.add(&net.around(place).producers);
        }
    }

    fn add_consumers(&mut self, place: PlaceId) {
        if !self.has_consumers.put(place.index()) {
            self.add(&self.net.around(place).consumers);
        }
    }

    fn add_increasing(&mut self, place: PlaceId) {
        if !self.has_increasing.put(place.index()) {
            self.add(&self.net.around(place).increasing);
        }
    }

    fn add(&mut self, transitions: &[TransitionId]) {
        for &id in transitions {
            if !self.is_member.put(id.index()) {
                self.members.push(id);
            }
        }
    }
}
