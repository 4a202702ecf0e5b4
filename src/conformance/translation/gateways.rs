//! Splits and joins.

use std::collections::{BTreeMap, BTreeSet};

use super::scopes::ScopeId;
use super::translator::{FlowTranslator, PlaceRole, silent};
use crate::conformance::CheckError;
use crate::graph::{FlowGuard, Marking, NetTransition, NodeKind, PetriNet, PlaceId, TransitionId};

/// An inclusive join has a transition for each combination of its incoming flows.
const MAX_INCLUSIVE_INPUTS: usize = 10;

impl FlowTranslator<'_> {
    pub(super) fn add_exclusive_gateway(&mut self, node: usize) {
        let before = self.place(node, PlaceRole::Before);
        let flows = &self.scopes.outgoing[node];
        if flows.is_empty() {
            self.net.add_transition(silent([before], []));
        }
        for flow in flows {
            let mut transition = silent([before], []);
            self.take_flow(&mut transition, flow);
            self.net.add_transition(transition);
        }
    }

    pub(super) fn add_parallel_gateway(&mut self, node: usize) {
        let mut transition = silent(self.inputs_of_join(node), []);
        for flow in &self.scopes.outgoing[node] {
            self.take_flow(&mut transition, flow);
        }
        self.net.add_transition(transition);
    }

    pub(super) fn add_inclusive_gateway(&mut self, node: usize) -> Result<(), CheckError> {
        let inputs = self.inputs_of_join(node);
        if inputs.len() > MAX_INCLUSIVE_INPUTS {
            return Err(CheckError::Unsupported(format!(
                "the inclusive gateway {} joins more than {MAX_INCLUSIVE_INPUTS} flows",
                self.scopes.title(node)
            )));
        }
        if inputs.len() > 1 {
            self.behaviour
                .note("An inclusive join waits for every branch that can still arrive.");
        }
        let leaving = self.leaving(node);
        let mut transitions = Vec::new();
        for combination in 1..1_usize << inputs.len() {
            let arrived = (0..inputs.len()).filter(|index| combination >> index & 1 == 1);
            transitions.push(self.net.add_transition(NetTransition {
                inputs: Marking::of(arrived.map(|index| inputs[index])),
                ..leaving.clone()
            }));
        }
        if inputs.len() > 1 {
            self.inclusive_joins.insert(node, transitions);
        }
        Ok(())
    }

    fn inputs_of_join(&mut self, node: usize) -> Vec<PlaceId> {
        let flows = &self.scopes.incoming[node];
        if flows.is_empty() {
            return vec![self.place(node, PlaceRole::Before)];
        }
        flows.iter().map(|flow| self.place_of_flow(flow)).collect()
    }

    /// Returns a transition without inputs that leaves an activity, an event or an inclusive
    /// gateway. It takes every flow that has no condition, and any of the others.
    pub(super) fn leaving(&mut self, node: usize) -> NetTransition {
        let flows = &self.scopes.outgoing[node];
        let kind = self.scopes.model.nodes[node].kind;
        let is_inclusive = matches!(kind, NodeKind::Or | NodeKind::InclusiveGateway);
        let has_default = flows.iter().any(|flow| flow.guard == FlowGuard::Default);
        let mut leaving = NetTransition::default();
        let mut optional = Vec::new();
        let mut default = None;
        for flow in flows {
            let mut branch = NetTransition::default();
            self.take_flow(&mut branch, flow);
            match flow.guard {
                _ if flows.len() == 1 => leaving = branch,
                FlowGuard::Default => default = Some(branch),
                FlowGuard::None if !is_inclusive && !has_default => {
                    self.take_flow(&mut leaving, flow);
                }
                FlowGuard::None | FlowGuard::Condition => optional.push(branch),
            }
        }
        if !optional.is_empty() {
            if !leaving.outputs.is_empty() {
                default.get_or_insert_default();
            }
            let scope = self.scopes.scope_of(node);
            let choice = self.add_place(scope, self.scopes.title(node));
            leaving.outputs.add(choice, 1);
            self.add_any_of(scope, choice, optional, default);
        }
        leaving
    }

    /// Lets a token in `start` take one or more of the branches, or else the default.
    ///
    /// The branches are decided one after the other, so the net grows with their number and not
    /// with that of their combinations.
    pub(super) fn add_any_of(
        &mut self,
        scope: ScopeId,
        start: PlaceId,
        branches: Vec<NetTransition>,
        default: Option<NetTransition>,
    ) {
        let name = self.net.place_names[start.index()].clone();
        let add = |net: &mut PetriNet, branch: &NetTransition, from, to: Option<PlaceId>| {
            let mut transition = branch.clone();
            transition.inputs.add(from, 1);
            if let Some(to) = to {
                transition.outputs.add(to, 1);
            }
            net.add_transition(transition);
        };
        if let Some(default) = &default {
            add(&mut self.net, default, start, None);
        }
        let skip = NetTransition::default();
        let mut none_taken = Some(start);
        let mut some_taken = None;
        for (index, branch) in branches.iter().enumerate() {
            let has_next = index + 1 < branches.len();
            let mut next_none = None;
            let mut next_some = None;
            if has_next {
                next_none = Some(self.add_place(scope, name.clone()));
                next_some = Some(self.add_place(scope, name.clone()));
            }
            if let Some(from) = none_taken {
                add(&mut self.net, branch, from, next_some);
                if has_next {
                    add(&mut self.net, &skip, from, next_none);
                }
            }
            if let Some(from) = some_taken {
                add(&mut self.net, branch, from, next_some);
                add(&mut self.net, &skip, from, next_some);
            }
            none_taken = next_none;
            some_taken = next_some;
        }
    }

    /// As BPMN 2.0 has it, a join waits for each token that can reach an empty input of it and no
    /// filled one.
    pub(super) fn make_inclusive_joins_wait(&mut self) {
        let mut producers: Vec<Vec<TransitionId>> = vec![Vec::new(); self.net.place_count()];
        for id in self.net.transition_ids() {
            for place in self.net.transition(id).outputs.places() {
                producers[place.index()].push(id);
            }
        }
        for transitions in self.inclusive_joins.values() {
            let mut upstream: BTreeMap<PlaceId, BTreeSet<PlaceId>> = BTreeMap::new();
            for &id in transitions {
                for input in self.net.transition(id).inputs.places() {
                    upstream.entry(input).or_insert_with(|| {
                        places_leading_to(input, &self.net, &producers, transitions)
                    });
                }
            }
            let all: BTreeSet<PlaceId> = upstream.values().flatten().copied().collect();
            for id in transitions {
                let transition = &mut self.net.transitions[id.index()];
                let leads_to_filled = |place: &PlaceId| {
                    let mut filled = transition.inputs.places();
                    filled.any(|input| upstream[&input].contains(place))
                };
                let awaited = all.iter().filter(|place| !leads_to_filled(place));
                transition.inhibitors = awaited.copied().collect();
            }
        }
    }
}

/// Returns `target` and the places from which a token gets there without passing the `join`, whose
/// transitions are sorted.
fn places_leading_to(
    target: PlaceId,
    net: &PetriNet,
    producers: &[Vec<TransitionId>],
    join: &[TransitionId],
) -> BTreeSet<PlaceId> {
    let mut found = BTreeSet::from([target]);
    let mut stack = vec![target];
    while let Some(place) = stack.pop() {
        for id in &producers[place.index()] {
            if join.binary_search(id).is_err() {
                let inputs = net.transition(*id).inputs.places();
                stack.extend(inputs.filter(|&input| found.insert(input)));
            }
        }
    }
    found
}
