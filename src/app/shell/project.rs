//! What is open besides the two pages: further logs, and the named views.

use std::sync::Arc;

use crate::analysis::History;
use crate::analysis::workspace::NamedView;
use crate::app::pages::Page;
use crate::app::state::{OpenLog, OpenPane, OpenSource};
use crate::filter::UnknownName;

pub(super) struct Project {
    /// Each keeps its filters, its camera and its undo history while another has the Map tab.
    pub(super) other_maps: Vec<Page>,
    views: History<Vec<OpenView>>,
    /// The view that was shown last. The user may have changed its filters since.
    pub(super) current_view: Option<usize>,
}

/// A named view, with the file of each of its panes.
#[derive(Clone)]
pub(super) struct OpenView {
    pub(super) saved: NamedView,
    pub(super) sources: Vec<OpenSource>,
}

impl PartialEq for OpenView {
    fn eq(&self, other: &Self) -> bool {
        self.saved == other.saved
    }
}

impl OpenView {
    pub(super) fn of_page(name: String, note: String, page: &Page) -> Self {
        Self {
            saved: NamedView {
                name,
                note,
                request: page.request(),
            },
            sources: page.panes().into_iter().map(|pane| pane.source).collect(),
        }
    }

    /// `sources` have to include the file of every pane.
    pub(super) fn from_saved(saved: NamedView, sources: &[OpenSource]) -> Self {
        let panes = saved.request.panes.iter();
        let own = panes.filter_map(|pane| {
            sources
                .iter()
                .find(|source| source.has_subject(&pane.subject))
        });
        Self {
            sources: own.cloned().collect(),
            saved,
        }
    }

    pub(super) fn panes(&self) -> impl Iterator<Item = OpenPane> {
        let panes = self
            .saved
            .request
            .panes
            .iter()
            .cloned()
            .zip(self.sources.iter().cloned());
        panes.map(|(request, source)| OpenPane { source, request })
    }
}

impl Default for Project {
    fn default() -> Self {
        Self::new(Vec::new(), Vec::new())
    }
}

impl Project {
    pub(super) fn new(other_maps: Vec<Page>, views: Vec<OpenView>) -> Self {
        Self {
            other_maps,
            views: History::new(views),
            current_view: None,
        }
    }

    pub(super) fn views(&self) -> &[OpenView] {
        self.views.present()
    }

    pub(super) fn named_views(&self) -> Vec<NamedView> {
        self.views().iter().map(|view| view.saved.clone()).collect()
    }

    /// Each call is one step of the views' own undo.
    pub(super) fn edit_views(&mut self, edit: impl FnOnce(&mut Vec<OpenView>)) {
        let mut views = self.views().to_vec();
        edit(&mut views);
        self.views.change(views);
        self.views.close_step();
    }

    pub(super) fn can_undo_views(&self) -> bool {
        self.views.can_undo()
    }

    pub(super) fn undo_views(&mut self) {
        self.views.undo();
        self.current_view = None;
    }

    /// Gives the views of a log its new reading, and returns the names that this lacks.
    pub(super) fn replace_log_in_views(
        &mut self,
        old: &OpenLog,
        new: &Arc<OpenLog>,
    ) -> Vec<UnknownName> {
        let mut unknown = Vec::new();
        self.edit_views(|views| {
            for OpenView { saved, sources } in views {
                for (pane, source) in sources.iter_mut().enumerate() {
                    if source.has_subject(&old.subject()) {
                        *source = OpenSource::Log(Arc::clone(new));
                        saved.request.replace_reading(pane, new.subject());
                        unknown
                            .extend(new.document.adapt_view(&mut saved.request.panes[pane].view));
                    }
                }
            }
        });
        unknown
    }
}
