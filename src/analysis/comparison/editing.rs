//! The edits that the window makes to a comparison's request.

use super::{ComparisonRequest, PaneRequest};
use crate::analysis::Subject;
use crate::compare::links::LinkChoices;
use crate::compare::{Link, Side};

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
        let new_nodes = subject.nodes_by_id();
        for (pair, choices) in self.links.iter_mut().enumerate() {
            let Some(side) = Side::BOTH
                .into_iter()
                .find(|side| side.pane_of(pair) == pane)
            else {
                continue;
            };
            let with_new_node = |link: &Link| {
                let id = &old_subject.appearances().get(link[side]).id;
                let new_node = *new_nodes.get(id.as_str())?;
                Some(Link::seen_from(side, new_node, link[side.opposite()]))
            };
            let added = choices.added.iter();
            choices.added = added
                .filter_map(|(link, &strength)| Some((with_new_node(link)?, strength)))
                .collect();
            choices.rejected = choices.rejected.iter().filter_map(with_new_node).collect();
        }
    }

    pub(crate) fn has_same_subjects(&self, other: &Self) -> bool {
        let others = other.panes.iter().map(|pane| &pane.subject);
        self.panes.iter().map(|pane| &pane.subject).eq(others)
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
