//! The files that the window has open.

use std::sync::Arc;

use crate::analysis::{
    Diagram, Document, FileOrigin, OpenFile, PaneRequest, Subject, ViewRequest, ViewSummary,
};
use crate::mining::facets::Facets;

pub(crate) struct OpenLog {
    pub(crate) file: Arc<OpenFile>,
    pub(crate) document: Arc<Document>,
    pub(crate) facets: Facets,
}

impl OpenLog {
    /// The selected cases in each bin of the histogram of starts.
    pub(crate) fn starts(&self, summary: &ViewSummary) -> Vec<u64> {
        let counts = self
            .facets
            .starts
            .as_ref()
            .map(|starts| starts.count(&self.document.log, summary.selection.cases.ones()));
        counts.unwrap_or_default()
    }
}

#[derive(Clone)]
pub(crate) enum OpenSource {
    Log(Arc<OpenLog>),
    /// With at least one diagram.
    Model(Arc<OpenFile>, Arc<[Arc<Diagram>]>),
}

/// A pane, with the file that it comes from.
pub(crate) type PaneSource = (OpenSource, PaneRequest);

impl OpenSource {
    /// For a log, it counts what the filters offer, and so belongs on a worker.
    pub(crate) fn new(file: Arc<OpenFile>) -> Self {
        if let [Subject::Log(document)] = file.subjects.as_slice() {
            return Self::Log(Arc::new(OpenLog {
                facets: Facets::new(&document.log),
                document: Arc::clone(document),
                file,
            }));
        }
        let diagram = |subject: &Subject| {
            if let Subject::Model(diagram) = subject {
                Some(Arc::clone(diagram))
            } else {
                None
            }
        };
        Self::Model(
            Arc::clone(&file),
            file.subjects.iter().filter_map(diagram).collect(),
        )
    }

    pub(crate) fn file(&self) -> &Arc<OpenFile> {
        match self {
            Self::Log(log) => &log.file,
            Self::Model(file, _) => file,
        }
    }

    pub(crate) fn origin(&self) -> &FileOrigin {
        &self.file().origin
    }

    pub(crate) fn holds(&self, subject: &Subject) -> bool {
        self.file().subjects.contains(subject)
    }

    /// A view of the log, or the model's first diagram.
    pub(crate) fn into_side(self, view: ViewRequest) -> PaneSource {
        let view = if matches!(self, Self::Log(_)) {
            view
        } else {
            ViewRequest::default()
        };
        let pane = PaneRequest {
            title: self.origin().name(),
            subject: self.file().subjects[0].clone(),
            view,
        };
        (self, pane)
    }
}
