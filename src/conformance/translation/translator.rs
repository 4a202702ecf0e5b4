//! The net while it is built, and the start of each scope.
//!
//! A node has one place before it, which all its incoming flows share. Only parallel and inclusive
//! joins have a place for each flow. A case is complete when no token is left.

use std::collections::BTreeMap;

use super::scopes::{ModelScopes, ScopeId};
use super::{StepRoles, TranslatedModel, is_optional_step, is_work};
use crate::conformance::CheckError;
use crate::graph::{
    EdgeId, EdgeKind, Flow, FlowGuard, Marking, Model, ModelBehaviour, NetTransition, NodeKind,
    PetriNet, PlaceId, TransitionId,
};
use crate::support::human::quoted;

/// What a place of a node stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum PlaceRole {
    Before,
    /// The flow from the node with this index has arrived at a join.
    ArrivedFrom(usize),
    /// An activity has started.
    Running,
    /// An activity has been done, and the case has not left it yet.
    Done,
    /// An event that doesn't interrupt, or an event sub-process, may still be triggered.
    Armed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct NodePlace {
    node: usize,
    role: PlaceRole,
}

/// Arcs to all places of a scope, which are added once these are known.
pub(super) enum ScopeArcs {
    Reset(ScopeId),
    Inhibit(ScopeId),
}

pub(super) struct FlowTranslator<'a> {
    pub(super) scopes: &'a ModelScopes<'a>,
    pub(super) roles: &'a StepRoles,
    pub(super) net: PetriNet,
    pub(super) behaviour: ModelBehaviour,
    /// The transitions of each inclusive join, by its node.
    pub(super) inclusive_joins: BTreeMap<usize, Vec<TransitionId>>,
    node_places: BTreeMap<NodePlace, PlaceId>,
    scope_of_places: Vec<ScopeId>,
    scope_arcs: BTreeMap<TransitionId, ScopeArcs>,
}

impl<'a> FlowTranslator<'a> {
    pub(super) fn translate(
        model: &Model,
        roles: &StepRoles,
    ) -> Result<TranslatedModel, CheckError> {
        let scopes = &ModelScopes::new(model);
        let mut translator = FlowTranslator {
            scopes,
            roles,
            net: PetriNet::default(),
            behaviour: model.behaviour.clone(),
            inclusive_joins: BTreeMap::new(),
            node_places: BTreeMap::new(),
            scope_of_places: Vec::new(),
            scope_arcs: BTreeMap::new(),
        };
        translator.note_ignored_flows();
        for pool in translator.checked_pools() {
            let start = translator.add_scope(pool)?;
            for place in start.places() {
                translator.net.initial.add(place, 1);
            }
        }
        if translator.net.initial.is_empty() {
            return Err(CheckError::Unsupported("its pools are empty".to_owned()));
        }
        translator.net.finals.push(Marking::default());
        translator.add_scope_arcs();
        translator.make_inclusive_joins_wait();
        Ok(TranslatedModel {
            net: translator.net,
            notes: translator.behaviour.notes,
            warnings: translator.behaviour.warnings,
        })
    }

    fn note_ignored_flows(&mut self) {
        for flow in &self.scopes.model.flows {
            if flow.kind == EdgeKind::Message {
                self.behaviour.note("Message flows are ignored.");
            }
            if flow.guard == FlowGuard::Condition {
                self.behaviour
                    .note("Conditions on flows are ignored, so a case may take any branch.");
            }
        }
    }

    /// A pool of which the log records nothing is another party's.
    fn checked_pools(&mut self) -> Vec<ScopeId> {
        let all = self.scopes.outermost();
        let (linked, others): (Vec<ScopeId>, Vec<ScopeId>) =
            all.iter().partition(|&&pool| self.has_links_in(pool));
        if linked.is_empty() {
            return all;
        }
        for pool in others {
            self.behaviour.note(format!(
                "The pool {} is left out, since no activity is linked with it.",
                quoted(&self.scopes.model.pools[pool.0].title)
            ));
        }
        if linked.len() > 1 {
            self.behaviour
                .note("The pools run side by side, and each runs once in a case.");
        }
        linked
    }

    pub(super) fn has_links_in(&self, scope: ScopeId) -> bool {
        let mut linked = self.roles.linked.iter();
        linked.any(|&node| self.scopes.contains(scope, node))
    }

    /// Adds all nodes of the scope, and returns the tokens that start it.
    pub(super) fn add_scope(&mut self, scope: ScopeId) -> Result<Marking, CheckError> {
        let mut start = Marking::of([self.add_start(scope)?]);
        for &node in self.scopes.nodes_in(scope) {
            if self.scopes.is_event_sub_process(node) {
                start.add(self.add_trigger_of_sub_process(node), 1);
            }
            self.add_node(node)?;
        }
        Ok(start)
    }

    /// Start events are alternatives. Without any, all nodes that nothing leads to start. In an EPC
    /// any combination of these may.
    fn add_start(&mut self, scope: ScopeId) -> Result<PlaceId, CheckError> {
        let scopes = self.scopes;
        let kind_of = |node: usize| scopes.model.nodes[node].kind;
        let nodes = scopes.nodes_in(scope);
        let is_epc = !scopes.model.is_bpmn && scopes.model.tree.is_none();
        let has_flows = nodes.iter().any(|&node| !scopes.outgoing[node].is_empty());
        let has_start_events = nodes
            .iter()
            .any(|&node| kind_of(node) == NodeKind::StartEvent);
        let mut entries = Vec::new();
        for &node in nodes.iter().filter(|&&node| scopes.is_source(node)) {
            let is_stray = is_epc && has_flows && scopes.outgoing[node].is_empty();
            if is_stray || (has_start_events && kind_of(node) != NodeKind::StartEvent) {
                let title = scopes.title(node);
                self.behaviour.warn(format!("No flow leads to {title}."));
            } else {
                entries.push(self.place(node, PlaceRole::Before));
            }
        }
        match entries.as_slice() {
            [] => {
                let first = nodes.first().map(|&node| scopes.title(node));
                return Err(CheckError::Unsupported(format!(
                    "the process with {} has no start",
                    first.unwrap_or_default()
                )));
            }
            &[only] => return Ok(only),
            _ => {}
        }
        let start = self.add_place(scope, "the start".to_owned());
        if is_epc {
            self.behaviour
                .note("A case may begin with any combination of the start events.");
            let branches = entries.into_iter().map(|entry| silent([], [entry]));
            self.add_any_of(scope, start, branches.collect(), None);
        } else if has_start_events {
            for entry in entries {
                self.net.add_transition(silent([start], [entry]));
            }
        } else {
            self.net.add_transition(silent([start], entries));
        }
        Ok(start)
    }

    fn add_node(&mut self, node: usize) -> Result<(), CheckError> {
        use NodeKind::*;
        match self.scopes.model.nodes[node].kind {
            Task | SubProcess | Function => self.add_activity(node)?,
            Xor | ExclusiveGateway | EventGateway => self.add_exclusive_gateway(node),
            And | ParallelGateway => self.add_parallel_gateway(node),
            Or | InclusiveGateway => self.add_inclusive_gateway(node)?,
            ComplexGateway => {
                let title = self.scopes.title(node);
                return Err(CheckError::Unsupported(format!(
                    "{title} is a complex gateway"
                )));
            }
            _ => self.add_event(node)?,
        }
        Ok(())
    }

    /// Returns the node if a case needs an event for it.
    pub(super) fn step_of(&mut self, node: usize) -> Option<usize> {
        let model_node = &self.scopes.model.nodes[node];
        let is_linked = self.roles.linked.contains(&node);
        if is_work(model_node.kind) && model_node.name.is_empty() && !is_linked {
            self.behaviour.note("A task without a name is silent.");
            return None;
        }
        let is_step = is_work(model_node.kind) || (is_linked && is_optional_step(model_node.kind));
        is_step.then_some(node)
    }

    /// Returns a place of a node, which is added when it is first asked for.
    pub(super) fn place(&mut self, node: usize, role: PlaceRole) -> PlaceId {
        let key = NodePlace { node, role };
        if let Some(&known) = self.node_places.get(&key) {
            return known;
        }
        let title = self.scopes.title(node);
        let name = match role {
            PlaceRole::Before | PlaceRole::ArrivedFrom(_) => format!("the flow into {title}"),
            PlaceRole::Running | PlaceRole::Done | PlaceRole::Armed => title,
        };
        let place = self.add_place(self.scopes.scope_of(node), name);
        self.node_places.insert(key, place);
        place
    }

    pub(super) fn add_place(&mut self, scope: ScopeId, name: String) -> PlaceId {
        self.scope_of_places.push(scope);
        self.net.add_place(name)
    }

    /// Returns the place in which a token on this flow waits.
    pub(super) fn place_of_flow(&mut self, flow: &Flow) -> PlaceId {
        use NodeKind::{And, InclusiveGateway, Or, ParallelGateway};
        match self.scopes.model.nodes[flow.to].kind {
            And | Or | ParallelGateway | InclusiveGateway => {
                self.place(flow.to, PlaceRole::ArrivedFrom(flow.from))
            }
            _ => self.place(flow.to, PlaceRole::Before),
        }
    }

    /// Makes the transition put a token on the flow.
    pub(super) fn take_flow(&mut self, transition: &mut NetTransition, flow: &Flow) {
        transition.outputs.add(self.place_of_flow(flow), 1);
        transition
            .flows
            .push(EdgeId::between_model_nodes(flow.from, flow.to));
    }

    pub(super) fn add_with_scope_arcs(&mut self, transition: NetTransition, arcs: ScopeArcs) {
        let id = self.net.add_transition(transition);
        self.scope_arcs.insert(id, arcs);
    }

    fn add_scope_arcs(&mut self) {
        for (id, arcs) in &self.scope_arcs {
            let transition = &mut self.net.transitions[id.index()];
            let (&scope, places) = match arcs {
                ScopeArcs::Reset(scope) => (scope, &mut transition.resets),
                ScopeArcs::Inhibit(scope) => (scope, &mut transition.inhibitors),
            };
            for (index, &own) in (0..).zip(&self.scope_of_places) {
                if self.scopes.outwards(own).any(|outer| outer == scope) {
                    places.push(PlaceId(index));
                }
            }
        }
    }
}

pub(super) fn silent(
    inputs: impl IntoIterator<Item = PlaceId>,
    outputs: impl IntoIterator<Item = PlaceId>,
) -> NetTransition {
    NetTransition {
        inputs: Marking::of(inputs),
        outputs: Marking::of(outputs),
        ..NetTransition::default()
    }
}
