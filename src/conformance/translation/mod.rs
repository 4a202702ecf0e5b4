//! Gives every model that can be checked a Petri net.
//!
//! A PNML file has its own. BPMN, EPCs and process trees are translated from their nodes and flows.
//! `docs/conformance.md` lists what each element means.

mod activities;
mod events;
mod gateways;
mod scopes;
#[cfg(test)]
mod tests;
mod translator;

use std::collections::BTreeSet;

use self::translator::FlowTranslator;
use super::CheckError;
use crate::graph::{Model, NodeKind, PetriNet};

/// What the user's links say about the nodes of a model, by their indices.
#[derive(Clone, Debug, Default)]
pub(crate) struct StepRoles {
    /// Some activity of the log stands for each of these.
    pub(crate) linked: BTreeSet<usize>,
    /// The log is known not to record these, so they are silent.
    pub(crate) unrecorded: BTreeSet<usize>,
}

#[derive(Debug)]
pub(crate) struct TranslatedModel {
    pub(crate) net: PetriNet,
    /// These sentences say what the net ignores or assumes.
    pub(crate) notes: Vec<String>,
    /// These sentences name flaws of the model.
    pub(crate) warnings: Vec<String>,
}

pub(crate) fn translate(model: &Model, roles: &StepRoles) -> Result<TranslatedModel, CheckError> {
    if let Some(reason) = &model.behaviour.obstacle {
        return Err(CheckError::Unsupported(reason.clone()));
    }
    let mut translated = match &model.behaviour.net {
        Some(net) => TranslatedModel {
            net: net.clone(),
            notes: model.behaviour.notes.clone(),
            warnings: model.behaviour.warnings.clone(),
        },
        None => FlowTranslator::translate(model, roles)?,
    };
    for transition in &mut translated.net.transitions {
        transition.step = transition
            .step
            .filter(|step| !roles.unrecorded.contains(step));
    }
    Ok(translated)
}

/// Says whether a node of this kind is work that a log should record.
pub(crate) fn is_work(kind: NodeKind) -> bool {
    use NodeKind::{Function, SubProcess, Task, Transition};
    matches!(kind, Task | SubProcess | Function | Transition)
}

/// Says whether a node of this kind is silent unless an activity is linked with it.
pub(crate) fn is_optional_step(kind: NodeKind) -> bool {
    use NodeKind::*;
    matches!(
        kind,
        Event | ProcessInterface | StartEvent | IntermediateEvent | BoundaryEvent | EndEvent
    )
}
