//! Tasks and sub-processes.

use super::scopes::ScopeId;
use super::translator::{FlowTranslator, PlaceRole, ScopeArcs, silent};
use crate::conformance::CheckError;
use crate::graph::{Marking, NetTransition};

impl FlowTranslator<'_> {
    pub(super) fn add_activity(&mut self, node: usize) -> Result<(), CheckError> {
        let before = self.place(node, PlaceRole::Before);
        let inside = self.checked_inside(node);
        let repeats = self.scopes.model.nodes[node].marks.repetition.is_some();
        let mut leaving = self.leaving(node);
        if inside.is_none() && !repeats && self.scopes.boundary_events[node].is_empty() {
            leaving.step = self.step_of(node);
            leaving.inputs = Marking::of([before]);
            self.net.add_transition(leaving);
            return Ok(());
        }

        let running = self.place(node, PlaceRole::Running);
        let done = self.place(node, PlaceRole::Done);
        let mut beginning = silent([before], [running]);
        let mut repeating = silent([done], [running]);
        let work = silent([running], [done]);
        if let Some(scope) = inside {
            for place in self.add_scope(scope)?.places() {
                beginning.outputs.add(place, 1);
                repeating.outputs.add(place, 1);
            }
            self.add_with_scope_arcs(work, ScopeArcs::Inhibit(scope));
        } else {
            let step = self.step_of(node);
            self.net.add_transition(NetTransition { step, ..work });
        }
        if repeats {
            self.behaviour
                .note("An activity with a loop or several instances runs once or more, in turn.");
            self.net.add_transition(repeating);
        }
        for place in self.armed_places(node) {
            beginning.outputs.add(place, 1);
            leaving.resets.push(place);
        }
        leaving.inputs = Marking::of([done]);
        self.net.add_transition(beginning);
        self.net.add_transition(leaving);
        self.add_boundary_triggers(node, inside);
        Ok(())
    }

    /// A sub-process is one step if the log records it, and nothing inside it.
    fn checked_inside(&mut self, node: usize) -> Option<ScopeId> {
        let scope = self.scopes.inside[node]?;
        if self.roles.unrecorded.contains(&node) {
            return None;
        }
        if !self.roles.linked.contains(&node) {
            return Some(scope);
        }
        let title = self.scopes.title(node);
        if self.has_links_in(scope) {
            self.behaviour.note(format!(
                "The steps inside {title} are checked, so no event stands for it as a whole."
            ));
            return Some(scope);
        }
        self.behaviour.note(format!(
            "{title} is checked as one step, since the log has none of the steps inside it."
        ));
        None
    }
}
