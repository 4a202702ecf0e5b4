//! Petri nets with arc weights, silent transitions, and inhibitor and reset arcs.

use std::collections::BTreeSet;

use super::EdgeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PlaceId(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TransitionId(pub(crate) u32);

/// Some tokens in one place: a part of a marking, or an arc with its weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Tokens {
    pub(crate) place: PlaceId,
    pub(crate) count: u32,
}

/// A multiset of places. The entries are sorted by place, and none has a count of 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Marking(Vec<Tokens>);

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct PetriNet {
    /// What messages call each place, as in `the place "p1"`.
    pub(crate) place_names: Vec<String>,
    pub(crate) transitions: Vec<NetTransition>,
    pub(crate) initial: Marking,
    /// A run is complete in any of these markings.
    pub(crate) finals: Vec<Marking>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct NetTransition {
    /// The index of the model's node that an event has to stand for. A silent transition has none.
    pub(crate) step: Option<usize>,
    pub(crate) inputs: Marking,
    pub(crate) outputs: Marking,
    /// The transition is enabled only while these places are empty.
    pub(crate) inhibitors: Vec<PlaceId>,
    /// Firing empties these places, before the outputs are added.
    pub(crate) resets: Vec<PlaceId>,
    /// The flows of the model's drawing that a firing passes.
    pub(crate) flows: Vec<EdgeId>,
}

impl PlaceId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl TransitionId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Marking {
    /// Returns the marking with a token in each of the places.
    pub(crate) fn of(places: impl IntoIterator<Item = PlaceId>) -> Self {
        let mut marking = Self::default();
        for place in places {
            marking.add(place, 1);
        }
        marking
    }

    pub(crate) fn tokens(&self) -> &[Tokens] {
        &self.0
    }

    pub(crate) fn places(&self) -> impl Iterator<Item = PlaceId> {
        self.0.iter().map(|tokens| tokens.place)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn count(&self, place: PlaceId) -> u32 {
        self.position(place).map_or(0, |index| self.0[index].count)
    }

    /// Says whether every place has at least as many tokens as in `other`.
    pub(crate) fn covers(&self, other: &Self) -> bool {
        let mut needed = other.0.iter();
        needed.all(|tokens| self.count(tokens.place) >= tokens.count)
    }

    /// A count stops at `u32::MAX`.
    pub(crate) fn add(&mut self, place: PlaceId, count: u32) {
        match self.position(place) {
            Ok(index) => self.0[index].count = self.0[index].count.saturating_add(count),
            Err(index) if count > 0 => self.0.insert(index, Tokens { place, count }),
            Err(_) => {}
        }
    }

    /// Takes `count` tokens out of the place, or all if it has fewer.
    fn remove(&mut self, place: PlaceId, count: u32) {
        match self.position(place) {
            Ok(index) if self.0[index].count > count => self.0[index].count -= count,
            Ok(index) => {
                self.0.remove(index);
            }
            Err(_) => {}
        }
    }

    fn position(&self, place: PlaceId) -> Result<usize, usize> {
        self.0.binary_search_by_key(&place, |tokens| tokens.place)
    }
}

impl NetTransition {
    pub(crate) fn is_enabled(&self, marking: &Marking) -> bool {
        let is_empty = |&place: &PlaceId| marking.count(place) == 0;
        marking.covers(&self.inputs) && self.inhibitors.iter().all(is_empty)
    }

    /// Returns the marking after the transition has fired. It has to be enabled.
    pub(crate) fn fire(&self, marking: &Marking) -> Marking {
        let capacity = marking.0.len() + self.outputs.0.len().saturating_sub(self.inputs.0.len());
        let mut next = Marking(Vec::with_capacity(capacity));
        next.0.extend_from_slice(&marking.0);
        for tokens in self.inputs.tokens() {
            next.remove(tokens.place, tokens.count);
        }
        for &place in &self.resets {
            next.remove(place, u32::MAX);
        }
        for tokens in self.outputs.tokens() {
            next.add(tokens.place, tokens.count);
        }
        next
    }
}

impl PetriNet {
    pub(crate) fn add_place(&mut self, name: String) -> PlaceId {
        self.place_names.push(name);
        PlaceId(self.place_names.len() as u32 - 1)
    }

    pub(crate) fn add_transition(&mut self, transition: NetTransition) -> TransitionId {
        self.transitions.push(transition);
        TransitionId(self.transitions.len() as u32 - 1)
    }

    /// Returns the indices of the model's nodes that events have to stand for.
    pub(crate) fn steps(&self) -> BTreeSet<usize> {
        self.transitions
            .iter()
            .filter_map(|transition| transition.step)
            .collect()
    }

    pub(crate) fn place_count(&self) -> usize {
        self.place_names.len()
    }

    pub(crate) fn places(&self) -> impl Iterator<Item = PlaceId> + use<> {
        (0..self.place_count() as u32).map(PlaceId)
    }

    pub(crate) fn transition_ids(&self) -> impl Iterator<Item = TransitionId> + use<> {
        (0..self.transitions.len() as u32).map(TransitionId)
    }

    pub(crate) fn transition(&self, id: TransitionId) -> &NetTransition {
        &self.transitions[id.index()]
    }
}
