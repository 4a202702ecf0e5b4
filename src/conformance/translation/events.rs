//! Events, and the ways in which they interrupt activities and scopes.

use super::scopes::ScopeId;
use super::translator::{FlowTranslator, PlaceRole, ScopeArcs, silent};
use crate::conformance::CheckError;
use crate::graph::{BorderStyle, EdgeId, EventTrigger, Marking, NetTransition, NodeKind, PlaceId};

const ONCE_NOTE: &str =
    "An event that does not interrupt is triggered at most once while its activity runs.";
const COMPENSATION_NOTE: &str = "Compensation is ignored.";

/// A boundary event that catches what an event inside its sub-process throws.
#[derive(Clone, Copy)]
struct Catch {
    event: usize,
    sub_process: usize,
    inside: ScopeId,
}

impl FlowTranslator<'_> {
    pub(super) fn add_event(&mut self, node: usize) -> Result<(), CheckError> {
        let event = &self.scopes.model.nodes[node];
        let is_link = event.marks.trigger == Some(EventTrigger::Link);
        if is_link && event.marks.is_throwing && self.scopes.outgoing[node].is_empty() {
            return Err(CheckError::Unsupported(format!(
                "no event catches the link {}",
                self.scopes.title(node)
            )));
        }
        if event.marks.trigger == Some(EventTrigger::Compensation) {
            self.behaviour.note(COMPENSATION_NOTE);
        }
        let transition = NetTransition {
            step: self.step_of(node),
            inputs: Marking::of([self.place(node, PlaceRole::Before)]),
            ..self.leaving(node)
        };
        let scope = self.scopes.scope_of(node);
        match (self.catch_of(node), event.marks.trigger) {
            (Some(catch), _) => self.add_throw(transition, catch),
            (None, Some(EventTrigger::Terminate | EventTrigger::Error | EventTrigger::Cancel))
                if event.kind == NodeKind::EndEvent =>
            {
                self.behaviour.note(
                    "Other branches may go on until the moment that an end event stops them.",
                );
                self.add_with_scope_arcs(transition, ScopeArcs::Reset(scope));
            }
            (None, _) => {
                self.net.add_transition(transition);
            }
        }
        Ok(())
    }

    /// Returns the innermost boundary event that catches what this event throws. One that names
    /// the same error or escalation comes before one that names none.
    fn catch_of(&self, node: usize) -> Option<Catch> {
        use EventTrigger::{Cancel, Error, Escalation};
        let model = self.scopes.model;
        let marks = model.nodes[node].marks;
        if !marks.is_throwing || !matches!(marks.trigger, Some(Error | Escalation | Cancel)) {
            return None;
        }
        let codes = &model.behaviour.event_codes;
        let catch_around = |inside: ScopeId| {
            let sub_process = self.scopes.owner(inside)?;
            let events = self.scopes.boundary_events[sub_process].iter().copied();
            let mut of_trigger =
                events.filter(|&event| model.nodes[event].marks.trigger == marks.trigger);
            let with_same_code = of_trigger
                .clone()
                .find(|event| codes.get(event) == codes.get(&node));
            let event = with_same_code.or_else(|| {
                of_trigger.find(|event| !codes.contains_key(event) || !codes.contains_key(&node))
            })?;
            Some(Catch {
                event,
                sub_process,
                inside,
            })
        };
        let mut scopes = self.scopes.outwards(self.scopes.scope_of(node));
        scopes.find_map(catch_around)
    }

    fn add_throw(&mut self, mut throw: NetTransition, catch: Catch) {
        let interrupts = self.interrupts(catch.event);
        if interrupts {
            throw.outputs = Marking::default();
            throw.flows.clear();
            let running = self.place(catch.sub_process, PlaceRole::Running);
            throw.inputs.add(running, 1);
            throw.resets = self.armed_places(catch.sub_process);
        }
        let caught = self.place(catch.event, PlaceRole::Before);
        throw.outputs.add(caught, 1);
        throw
            .flows
            .push(EdgeId::between_model_nodes(catch.sub_process, catch.event));
        if interrupts {
            self.add_with_scope_arcs(throw, ScopeArcs::Reset(catch.inside));
        } else {
            self.net.add_transition(throw);
        }
    }

    fn interrupts(&self, event: usize) -> bool {
        self.scopes.model.nodes[event].marks.border != BorderStyle::Dashed
    }

    /// Returns a place for each boundary event of the activity that does not interrupt it.
    pub(super) fn armed_places(&mut self, activity: usize) -> Vec<PlaceId> {
        let mut places = Vec::new();
        for &event in &self.scopes.boundary_events[activity] {
            if !self.interrupts(event) {
                places.push(self.place(event, PlaceRole::Armed));
            }
        }
        places
    }

    /// Lets the boundary events that nothing inside throws happen at any time during the activity.
    pub(super) fn add_boundary_triggers(&mut self, activity: usize, inside: Option<ScopeId>) {
        for &event in &self.scopes.boundary_events[activity] {
            let trigger = self.scopes.model.nodes[event].marks.trigger;
            let throws_it = |node| {
                self.catch_of(node)
                    .is_some_and(|catch| catch.event == event)
            };
            let is_thrown = inside.is_some() && (0..self.scopes.model.nodes.len()).any(throws_it);
            if is_thrown || trigger == Some(EventTrigger::Compensation) {
                continue;
            }
            let mut triggering = silent([], [self.place(event, PlaceRole::Before)]);
            triggering
                .flows
                .push(EdgeId::between_model_nodes(activity, event));
            if !self.interrupts(event) {
                self.behaviour.note(ONCE_NOTE);
                triggering.inputs = Marking::of([self.place(event, PlaceRole::Armed)]);
                self.net.add_transition(triggering);
                continue;
            }
            triggering.resets = self.armed_places(activity);
            triggering.inputs = Marking::of([self.place(activity, PlaceRole::Running)]);
            if let Some(scope) = inside {
                self.add_with_scope_arcs(triggering, ScopeArcs::Reset(scope));
                continue;
            }
            self.behaviour.note(
                "A task that a boundary event interrupts may have an event in the log, or none.",
            );
            self.net.add_transition(triggering.clone());
            triggering.inputs = Marking::of([self.place(activity, PlaceRole::Done)]);
            self.net.add_transition(triggering);
        }
    }

    /// Lets an event sub-process start once while its scope runs, or not at all. Returns the place
    /// that the start of the scope has to mark.
    pub(super) fn add_trigger_of_sub_process(&mut self, node: usize) -> PlaceId {
        let scopes = self.scopes;
        let armed = self.place(node, PlaceRole::Armed);
        self.net.add_transition(silent([armed], []));
        let inner_nodes = scopes.inside[node].map_or(&[][..], |scope| scopes.nodes_in(scope));
        let is_start = |&&inner: &&usize| scopes.model.nodes[inner].kind == NodeKind::StartEvent;
        let start = inner_nodes.iter().find(is_start).copied();
        let trigger = start.and_then(|start| scopes.model.nodes[start].marks.trigger);
        if trigger == Some(EventTrigger::Compensation) {
            return armed;
        }
        let triggering = silent([armed], [self.place(node, PlaceRole::Before)]);
        if start.is_some_and(|start| self.interrupts(start)) {
            self.add_with_scope_arcs(triggering, ScopeArcs::Reset(scopes.scope_of(node)));
        } else {
            self.behaviour.note(ONCE_NOTE);
            self.net.add_transition(triggering);
        }
        armed
    }
}
