//! The edits that the window makes to a comparison's request.

use super::{ComparisonRequest, PaneRequest};
use crate::analysis::Subject;
use crate::compare::Link;
use crate::compare::links::LinkChoices;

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
