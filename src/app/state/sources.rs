//! The files that the window has open.

use std::sync::Arc;

use crate::analysis::document::chart::ChartRequest;
use crate::analysis::{
    Diagram, Document, FileOrigin, LayoutOptions, OpenFile, PaneRequest, Subject, ViewRequest,
};
use crate::filter::Filters;
use crate::log::{Calendar, NamedZone};
use crate::mining::facets::Facets;

/// A chart of the Statistics tab, with the log that it is of.
pub(crate) struct OpenChart {
    pub(crate) document: Arc<Document>,
    pub(crate) request: ChartRequest,
}

/// A log as it was read, or as the first stage of some filters has prepared it.
pub(crate) struct OpenLog {
    pub(crate) file: Arc<OpenFile>,
    pub(crate) document: Arc<Document>,
    pub(crate) facets: Arc<Facets>,
}

#[derive(Clone)]
pub(crate) enum OpenSource {
    Log(Arc<OpenLog>),
    /// A model file has at least one diagram.
    Model(Arc<OpenFile>),
}

/// A pane, with the file that it comes from.
#[derive(Clone)]
pub(crate) struct OpenPane {
    pub(crate) source: OpenSource,
    pub(crate) request: PaneRequest,
}

impl OpenSource {
    /// Counts a log's facets, and so belongs on a worker.
    pub(crate) fn new(file: Arc<OpenFile>) -> Self {
        match file.subjects.as_slice() {
            [Subject::Log(document)] => Self::Log(Arc::new(OpenLog {
                facets: Arc::clone(document.facets()),
                document: Arc::clone(document),
                file,
            })),
            _ => Self::Model(file),
        }
    }

    pub(crate) fn file(&self) -> &Arc<OpenFile> {
        match self {
            Self::Log(log) => &log.file,
            Self::Model(file) => file,
        }
    }

    /// Returns `None` for a model.
    pub(crate) fn log(&self) -> Option<&Arc<OpenLog>> {
        match self {
            Self::Log(log) => Some(log),
            Self::Model(_) => None,
        }
    }

    pub(crate) fn origin(&self) -> &FileOrigin {
        &self.file().origin
    }

    pub(crate) fn has_subject(&self, subject: &Subject) -> bool {
        self.file().subjects.contains(&subject.imported())
    }

    /// Returns a pane with this view of the log, or with the model's first diagram.
    pub(crate) fn into_pane(self, view: ViewRequest) -> OpenPane {
        let subject = self.file().subjects[0].clone();
        let request = PaneRequest {
            title: self.origin().title(&self.file().options),
            view: match subject.diagram() {
                Some(diagram) => view_of_model(diagram, view.layout),
                None => view,
            },
            subject,
        };
        OpenPane {
            source: self,
            request,
        }
    }
}

/// A model has no use for filters and sliders. The layout may call its sub-processes by name.
fn view_of_model(diagram: &Diagram, mut layout: LayoutOptions) -> ViewRequest {
    let words = layout.collapsed.iter();
    layout.collapsed = words
        .flat_map(|word| diagram.sub_processes_called(word))
        .collect();
    ViewRequest {
        layout,
        ..ViewRequest::default()
    }
}

impl OpenLog {
    pub(crate) fn pane(self: &Arc<Self>, view: ViewRequest) -> OpenPane {
        OpenSource::Log(Arc::clone(self)).into_pane(view)
    }

    /// Returns the log that the filter controls offer while `shown` is on screen. The worker that
    /// drew it has counted the facets.
    pub(crate) fn prepared_for(&self, shown: &Arc<Document>) -> Arc<Self> {
        Arc::new(Self {
            file: Arc::clone(&self.file),
            document: Arc::clone(shown.prepared()),
            facets: Arc::clone(shown.facets()),
        })
    }

    /// Returns the log that the filter controls offer for the objects of one type. Only its facets
    /// are that type's own.
    pub(crate) fn of_object_type(&self, name: &str) -> Option<Self> {
        Some(Self {
            file: Arc::clone(&self.file),
            document: Arc::clone(&self.document),
            facets: Arc::clone(&self.facets.objects.as_ref()?.type_named(name)?.facets),
        })
    }

    /// Returns the zone that the log's times were read in.
    pub(crate) fn zone(&self) -> NamedZone {
        let name = self.file.options.time_zone.as_deref();
        name.and_then(|name| NamedZone::parse(name).ok())
            .unwrap_or_default()
    }

    /// Returns the filters' own calendar, even one that is switched off, or else office hours.
    pub(crate) fn calendar_for(&self, filters: &Filters) -> Calendar {
        if let Some(own) = filters.any_calendar() {
            return own.clone();
        }
        let shown = filters.zone();
        Calendar::office_hours(if shown.is_utc() { self.zone() } else { shown })
    }

    pub(crate) fn subject(&self) -> Subject {
        Subject::Log(Arc::clone(&self.document))
    }
}
