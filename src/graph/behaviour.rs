//! What a model's file says about its behaviour, besides the nodes and flows that are drawn.

use std::collections::BTreeMap;

use super::PetriNet;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ModelBehaviour {
    /// Only a file that holds a Petri net has one here. Other models are translated into one.
    pub(crate) net: Option<PetriNet>,
    /// The names of transitions that the drawing leaves unnamed although they are not silent, by
    /// the indices of their nodes.
    pub(crate) undrawn_names: BTreeMap<usize, String>,
    /// The error or the escalation that an event throws or catches, by the index of its node.
    pub(crate) event_codes: BTreeMap<usize, String>,
    /// These sentences say what a check ignores or assumes.
    pub(crate) notes: Vec<String>,
    /// These sentences name flaws of the model, which may make cases deviate.
    pub(crate) warnings: Vec<String>,
    /// This names the first element that keeps the model from being checked, and says why.
    pub(crate) obstacle: Option<String>,
}

/// When a flow that leaves a task or an inclusive gateway is taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum FlowGuard {
    #[default]
    None,
    Condition,
    /// The flow is taken if none with a condition is.
    Default,
}

impl ModelBehaviour {
    pub(crate) fn note(&mut self, sentence: impl Into<String>) {
        add_once(&mut self.notes, sentence.into());
    }

    pub(crate) fn warn(&mut self, sentence: impl Into<String>) {
        add_once(&mut self.warnings, sentence.into());
    }

    pub(crate) fn refuse(&mut self, reason: String) {
        self.obstacle.get_or_insert(reason);
    }
}

fn add_once(sentences: &mut Vec<String>, sentence: String) {
    if !sentences.contains(&sentence) {
        sentences.push(sentence);
    }
}
