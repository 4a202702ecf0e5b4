//! A comparison's request as the window edits it.

use super::{ComparisonRequest, PaneRequest};
use crate::analysis::Subject;
use crate::compare::Link;
use crate::compare::links::LinkChoices;

impl ComparisonRequest {
    pub(crate) fn push(&mut self, pane: PaneRequest) {
        self.panes.push(pane);
        self.links.push(LinkChoices::default());
    }

    /// Its neighbours meet with fresh links.
    pub(crate) fn remove(&mut self, pane: usize) {
        self.forget_links_of(pane);
        self.panes.remove(pane);
        self.links.remove(pane.min(self.links.len() - 1));
    }

    pub(crate) fn replace_subject(&mut self, pane: usize, subject: Subject) {
        if self.panes[pane].subject != subject {
            self.forget_links_of(pane);
            self.panes[pane].subject = subject;
        }
    }

    pub(crate) fn has_subjects_of(&self, other: &Self) -> bool {
        self.panes
            .iter()
            .map(|pane| &pane.subject)
            .eq(other.panes.iter().map(|pane| &pane.subject))
    }

    /// Whether any two neighbours are logs.
    pub(crate) fn compares_logs(&self) -> bool {
        (0..self.links.len())
            .any(|pane| matches!(self.subjects(pane), [Subject::Log(_), Subject::Log(_)]))
    }

    pub(crate) fn is_linked(&self, pane: usize, link: Link) -> bool {
        let [left, right] = self.subjects(pane).map(Subject::linkable_nodes);
        self.links[pane].links(&left, &right).contains(&link)
    }

    /// Links name nodes by number, which means nothing in another process.
    fn forget_links_of(&mut self, pane: usize) {
        self.links
            .iter_mut()
            .take(pane + 1)
            .skip(pane.saturating_sub(1))
            .for_each(|links| *links = LinkChoices::default());
    }
}
