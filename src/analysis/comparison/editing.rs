//! The edits that the window makes to a comparison's request.

use std::collections::{BTreeMap, BTreeSet};

use super::{ComparisonRequest, PaneRequest};
use crate::analysis::{RequestError, Subject};
use crate::compare::links::LinkChoices;
use crate::compare::{Link, Side};
use crate::filter::{FilterStage, SetupKind};
use crate::scene::transition::NodeSuccessors;
use crate::support::job::Job;
use crate::support::timings::Timings;

impl ComparisonRequest {
    pub(crate) fn push(&mut self, pane: PaneRequest) {
        self.panes.push(pane);
        self.links.push(LinkChoices::default());
    }

    /// Removes a pane. Its neighbours become a pair with the default links.
    pub(crate) fn remove(&mut self, pane: usize) {
        self.reset_links_of(pane);
        self.panes.remove(pane);
        self.links.remove(pane.min(self.links.len() - 1));
    }

    pub(crate) fn replace_subject(&mut self, pane: usize, subject: Subject) {
        if self.panes[pane].subject != subject {
            self.reset_links_of(pane);
            self.panes[pane].subject = subject;
        }
    }

    /// Replaces a pane's subject with another reading of the same file. The user's links stay
    /// wherever that reading still has their node.
    pub(crate) fn replace_reading(&mut self, pane: usize, subject: Subject) {
        let old_subject = std::mem::replace(&mut self.panes[pane].subject, subject.clone());
        if old_subject == subject {
            return;
        }
        let new_nodes = subject.nodes_by_id();
        let successors = match (old_subject.document(), subject.document()) {
            (Some(old), Some(new)) => old.successors_in(new),
            _ => NodeSuccessors::default(),
        };
        for (pair, choices) in self.links.iter_mut().enumerate() {
            let Some(side) = Side::BOTH
                .into_iter()
                .find(|side| side.pane_of(pair) == pane)
            else {
                continue;
            };
            // A link to a merged activity goes to each of its parts.
            let with_new_nodes = |link: &Link| {
                let id = &old_subject.appearances().get(link[side]).id;
                let with_same_id = BTreeSet::from_iter(new_nodes.get(id.as_str()).copied());
                let nodes = successors.0.get(&link[side]).unwrap_or(&with_same_id);
                Vec::from_iter(
                    nodes
                        .iter()
                        .map(|&node| Link::seen_from(side, node, link[side.opposite()])),
                )
            };
            let mut added = BTreeMap::new();
            for (link, &strength) in &choices.added {
                added.extend(with_new_nodes(link).into_iter().map(|new| (new, strength)));
            }
            choices.added = added;
            choices.rejected = choices.rejected.iter().flat_map(with_new_nodes).collect();
        }
    }

    /// Gives each pane its log as the pane's filters reshape it.
    pub(crate) fn reshape_logs(
        &mut self,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<(), RequestError> {
        for pane in 0..self.panes.len() {
            let PaneRequest { subject, view, .. } = &self.panes[pane];
            let reshaped = subject.reshaped(&view.filters, job, timings)?;
            self.replace_reading(pane, reshaped);
        }
        Ok(())
    }

    /// Restates the request in the nodes of `shown`, which has the same files.
    pub(crate) fn adopt_subjects(&mut self, shown: &Self) {
        for (index, pane) in shown.panes.iter().enumerate() {
            self.replace_reading(index, pane.subject.clone());
        }
    }

    /// Completes an edit of one pane's filters. Panes that were set up like it change with it, so
    /// that one switch moves all sides to working time or to a perspective.
    pub(crate) fn follow_edit(&mut self, before: &Self) {
        if !self.has_same_files(before) {
            return;
        }
        let mut panes = self.panes.iter().zip(&before.panes);
        let Some((edited, unedited)) =
            panes.find(|(new, old)| new.view.filters != old.view.filters)
        else {
            return;
        };
        let edited = edited.clone();
        for (pane, old) in self.panes.iter_mut().zip(&before.panes) {
            let Some(document) = pane.subject.document() else {
                continue;
            };
            let filters = &mut pane.view.filters;
            for kind in SetupKind::ALL {
                let applies = match kind {
                    SetupKind::Names | SetupKind::Model => {
                        pane.subject.imported() == edited.subject.imported()
                    }
                    SetupKind::Perspective => edited
                        .view
                        .filters
                        .perspective()
                        .is_none_or(|key| document.has_attribute(key)),
                    SetupKind::Calendar | SetupKind::Zone => true,
                };
                if applies && filters.setup(kind) == unedited.view.filters.setup(kind) {
                    let steps = edited.view.filters.setup(kind);
                    if steps != filters.setup(kind) {
                        filters.replace_setup(kind, steps);
                    }
                }
            }
            pane.view
                .follow_reshaping(&old.view.filters, document.imported().activity_names());
        }
    }

    /// Restates the user's links under the panes' current names.
    ///
    /// A pane's perspective counts only if `is_linked_in_perspective` says so for it. Links
    /// between activities outlast a look at the map of roles.
    pub(crate) fn resolve_linked_nodes(&mut self, is_linked_in_perspective: &[bool]) {
        for (pane, &is_in_perspective) in is_linked_in_perspective.iter().enumerate() {
            let PaneRequest { subject, view, .. } = &self.panes[pane];
            let mut filters = view.filters.of_stage(FilterStage::Preparation);
            if is_in_perspective {
                filters.set_perspective(view.filters.perspective().map(str::to_owned));
            }
            // A pane that can't be reshaped has no nodes of its own, and keeps those that it had.
            if let Ok(reshaped) =
                subject.reshaped(&filters, &Job::default(), &mut Timings::default())
            {
                self.replace_reading(pane, reshaped);
            }
        }
    }

    /// Says whether the panes show the same files, however these are reshaped.
    pub(crate) fn has_same_files(&self, other: &Self) -> bool {
        let others = other.panes.iter().map(|pane| pane.subject.imported());
        self.panes
            .iter()
            .map(|pane| pane.subject.imported())
            .eq(others)
    }

    /// Says whether both ask for the same picture. Resizing the window changes a folded picture's
    /// aspect, and going to the Conformance tab shows the model, neither of which counts.
    pub(crate) fn is_same_work(&self, other: &Self) -> bool {
        let without_window_state = |request: &Self| {
            let mut request = request.clone();
            for layout in request.panes.iter_mut().map(|pane| &mut pane.view.layout) {
                layout.shows_model = false;
                if layout.fills_window {
                    layout.aspect = 1.0;
                }
            }
            request
        };
        without_window_state(self) == without_window_state(other)
    }

    /// Says whether any two neighbouring panes are logs.
    pub(crate) fn compares_logs(&self) -> bool {
        (0..self.links.len()).any(|pair| self.is_pair_of_logs(pair))
    }

    pub(crate) fn is_linked(&self, pair: usize, link: Link) -> bool {
        self.all_links(pair).contains(&link)
    }

    /// Links name nodes by their ids, which mean nothing in another process.
    fn reset_links_of(&mut self, pane: usize) {
        let pairs = pane.saturating_sub(1)..self.links.len().min(pane + 1);
        self.links[pairs].fill(LinkChoices::default());
    }
}
