//! Finds sets of places that never hold more than one token together.
//!
//! Such a component is a state machine whose state is the marked place. In a structured net it
//! follows one branch of every parallel split. Each activity and each transition is charged in at
//! most one component, so the costs in all components add up to a lower bound.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::indexed_net::IndexedNet;
use crate::graph::{Marking, PlaceId, TransitionId};
use crate::log::ActivityId;

/// Every component adds to the time of each step of the search.
const MAX_COMPONENTS: usize = 128;
/// A net in which this many attempts find no component is unlikely to have more.
const MAX_FAILED_ATTEMPTS: usize = 64;
/// The state of a component that has no token.
pub(super) const EMPTY_STATE: u32 = 0;

pub(super) struct NetComponents {
    /// Only the components that charge something are listed.
    pub(super) machines: Vec<StateMachine>,
    /// For each activity, this says how a component handles its events.
    pub(super) activities: Vec<ActivityCharge>,
    /// For each place, this lists the components that have it.
    memberships: Vec<Vec<Membership>>,
    /// Whether every place is in some component, which proves that the net is safe.
    pub(super) cover_all_places: bool,
}

#[derive(Clone, Copy)]
struct Membership {
    machine: usize,
    state: u32,
}

pub(super) struct StateMachine {
    /// For each state, this holds the moves without an event that lead to it.
    pub(super) moves_into: Vec<Vec<MachineMove>>,
    pub(super) final_states: Vec<u32>,
}

#[derive(Clone, Copy)]
pub(super) struct MachineMove {
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) cost: u32,
}

pub(super) enum ActivityCharge {
    /// No transition stands for the activity, so each event costs 1.
    Always,
    /// No component has all its transitions.
    Never,
    InMachine {
        machine: usize,
        sync_moves: Vec<MachineMove>,
    },
}

/// The state of each place of one component. States are numbered from 1.
struct PlaceStates(BTreeMap<PlaceId, u32>);

impl NetComponents {
    pub(super) fn new(net: &IndexedNet<'_>) -> Self {
        let found = find_components(net);
        let is_covered = |place| found.iter().any(|states| states.0.contains_key(&place));
        let mut components = Self {
            machines: Vec::new(),
            activities: net
                .activities()
                .map(|activity| match net.transitions_of(activity) {
                    [] => ActivityCharge::Always,
                    _ => ActivityCharge::Never,
                })
                .collect(),
            memberships: vec![Vec::new(); net.place_count()],
            cover_all_places: net.places().all(is_covered),
        };
        let mut activities_of: Vec<Vec<ActivityId>> = vec![Vec::new(); net.transitions.len()];
        for activity in net.activities() {
            for transition in net.transitions_of(activity) {
                activities_of[transition.index()].push(activity);
            }
        }
        let steps = net.transitions.iter().map(|transition| transition.step);
        let mut is_uncharged = Vec::from_iter(steps.map(|step| step.is_some()));
        for states in &found {
            components.add(net, states, &activities_of, &mut is_uncharged);
        }
        components
    }

    /// Writes the state of each component in this marking.
    pub(super) fn append_states(&self, marking: &Marking, states: &mut Vec<u32>) {
        let first = states.len();
        states.resize(first + self.machines.len(), EMPTY_STATE);
        for place in marking.places() {
            for membership in &self.memberships[place.index()] {
                states[first + membership.machine] = membership.state;
            }
        }
    }

    /// Adds the component, if it has anything to charge that no earlier one does.
    fn add(
        &mut self,
        net: &IndexedNet<'_>,
        states: &PlaceStates,
        activities_of: &[Vec<ActivityId>],
        is_uncharged: &mut [bool],
    ) {
        let machine = self.machines.len();
        let mut charges_something = self.charge_activities(net, states, machine);
        let is_seen = |activity: &ActivityId| {
            matches!(
                self.activities[activity.index()],
                ActivityCharge::InMachine { machine: own, .. } if own == machine
            )
        };
        let mut moves_into = vec![Vec::new(); states.0.len() + 1];
        for id in net.transition_ids() {
            if let Some(mut own_move) = states.move_of(net, id) {
                // A transition may stand for an event that this component does not see.
                if is_uncharged[id.index()] && activities_of[id.index()].iter().all(is_seen) {
                    is_uncharged[id.index()] = false;
                    own_move.cost = 1;
                    charges_something = true;
                }
                moves_into[own_move.to as usize].push(own_move);
                continue;
            }
            let resets = net.transition(id).resets.iter();
            for &from in resets.filter_map(|place| states.0.get(place)) {
                moves_into[EMPTY_STATE as usize].push(MachineMove {
                    from,
                    to: EMPTY_STATE,
                    cost: 0,
                });
            }
        }
        if !charges_something {
            return;
        }
        for (place, &state) in &states.0 {
            self.memberships[place.index()].push(Membership { machine, state });
        }
        let finals = net.finals.iter();
        self.machines.push(StateMachine {
            moves_into,
            final_states: finals.map(|marking| states.state_in(marking)).collect(),
        });
    }

    /// Returns whether the component has taken any activity.
    fn charge_activities(
        &mut self,
        net: &IndexedNet<'_>,
        states: &PlaceStates,
        machine: usize,
    ) -> bool {
        let mut has_taken_any = false;
        for (activity, charge) in net.activities().zip(&mut self.activities) {
            let transitions = net.transitions_of(activity).iter();
            if matches!(charge, ActivityCharge::Never)
                && let Some(sync_moves) = transitions.map(|&id| states.move_of(net, id)).collect()
            {
                *charge = ActivityCharge::InMachine {
                    machine,
                    sync_moves,
                };
                has_taken_any = true;
            }
        }
        has_taken_any
    }
}

impl PlaceStates {
    fn state_in(&self, marking: &Marking) -> u32 {
        let state = marking.places().find_map(|place| self.0.get(&place));
        state.copied().unwrap_or(EMPTY_STATE)
    }

    /// Returns `None` if the transition takes no token from the component.
    fn move_of(&self, net: &IndexedNet<'_>, id: TransitionId) -> Option<MachineMove> {
        let transition = net.transition(id);
        let from = self.state_in(&transition.inputs);
        (from != EMPTY_STATE).then(|| MachineMove {
            from,
            to: self.state_in(&transition.outputs),
            cost: 0,
        })
    }
}

/// Looks for a component around each place that no earlier one has.
fn find_components(net: &IndexedNet<'_>) -> Vec<PlaceStates> {
    let predecessors = shortest_paths_from_start(net);
    let mut is_covered = vec![false; net.place_count()];
    let mut found = Vec::new();
    let mut failed_attempts = 0;
    for seed in net.places() {
        if found.len() == MAX_COMPONENTS || failed_attempts == MAX_FAILED_ATTEMPTS {
            break;
        }
        if is_covered[seed.index()] {
            continue;
        }
        let path = std::iter::successors(Some(seed), |place| predecessors[place.index()]);
        let mut places = follow_token(net, path.collect(), &is_covered);
        remove_overfilled(net, &mut places);
        let initial_tokens: u32 = places.iter().map(|&place| net.initial.count(place)).sum();
        if initial_tokens > 1 || !places.contains(&seed) {
            failed_attempts += 1;
            continue;
        }
        for place in &places {
            is_covered[place.index()] = true;
        }
        found.push(PlaceStates(places.into_iter().zip(1..).collect()));
    }
    found
}

/// Returns the place before each one, on a shortest path from an initially marked place.
fn shortest_paths_from_start(net: &IndexedNet<'_>) -> Vec<Option<PlaceId>> {
    let mut predecessors = vec![None; net.place_count()];
    let mut queue = VecDeque::from_iter(net.initial.places());
    while let Some(place) = queue.pop_front() {
        for &consumer in &net.around(place).consumers {
            for next in net.transition(consumer).outputs.places() {
                if predecessors[next.index()].is_none() && net.initial.count(next) == 0 {
                    predecessors[next.index()] = Some(place);
                    queue.push_back(next);
                }
            }
        }
    }
    predecessors
}

/// Adds one output of every transition that takes the token, preferring places that are in no
/// component yet.
fn follow_token(
    net: &IndexedNet<'_>,
    path: Vec<PlaceId>,
    is_covered: &[bool],
) -> BTreeSet<PlaceId> {
    let mut places = BTreeSet::from_iter(path.iter().copied());
    let mut stack = path;
    while let Some(place) = stack.pop() {
        let has_output_inside = |id: &TransitionId, places: &BTreeSet<PlaceId>| {
            let mut outputs = net.transition(*id).outputs.places();
            outputs.any(|output| places.contains(&output))
        };
        for consumer in &net.around(place).consumers {
            if has_output_inside(consumer, &places) {
                continue;
            }
            let can_be_added = |output: &PlaceId| {
                let mut producers = net.around(*output).producers.iter();
                !producers.any(|producer| has_output_inside(producer, &places))
            };
            let candidates = net.transition(*consumer).outputs.places();
            let chosen = candidates
                .filter(can_be_added)
                .min_by_key(|output| is_covered[output.index()]);
            if let Some(next) = chosen {
                places.insert(next);
                stack.push(next);
            }
        }
    }
    places
}

/// Removes places until every transition that puts a token into the set puts only one, and takes
/// one out.
fn remove_overfilled(net: &IndexedNet<'_>, places: &mut BTreeSet<PlaceId>) {
    let mut to_check = Vec::from_iter(places.iter().copied());
    while let Some(place) = to_check.pop() {
        let tokens_inside = |marking: &Marking| -> u32 {
            let inside = marking.tokens().iter();
            let inside = inside.filter(|tokens| places.contains(&tokens.place));
            inside.map(|tokens| tokens.count).sum()
        };
        let overfills = |&id: &TransitionId| {
            let transition = net.transition(id);
            tokens_inside(&transition.outputs) > 1 || tokens_inside(&transition.inputs) == 0
        };
        if places.contains(&place) && net.around(place).producers.iter().any(overfills) {
            places.remove(&place);
            for &consumer in &net.around(place).consumers {
                to_check.extend(net.transition(consumer).outputs.places());
            }
        }
    }
}
