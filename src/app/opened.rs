//! The files that the window has open.

use std::path::PathBuf;
use std::sync::Arc;

use crate::analysis::{Diagram, Document, PaneRequest, Subject, Summary, ViewRequest};
use crate::formats::{Contents, ImportError, ImportOptions, Input};
use crate::mining::facets::Facets;
use crate::support::job::Job;
use crate::support::timings::Timings;

const SAMPLE: &[u8] = include_bytes!("../../assets/invoices.csv.gz");

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Sample,
    File(PathBuf),
}

impl Origin {
    pub(super) fn name(&self) -> String {
        match self {
            Self::Sample => "Invoices (sample)".to_owned(),
            Self::File(path) => path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned(),
        }
    }

    pub(super) fn input(&self) -> Input<'_> {
        match self {
            Self::Sample => Input::Memory("the sample", bytes::Bytes::from_static(SAMPLE)),
            Self::File(path) => Input::File(path),
        }
    }

    /// A pipe can't.
    pub(super) fn can_be_read_again(&self) -> bool {
        !matches!(self, Self::File(path) if !path.is_file())
    }

    /// What the names of exports start with.
    pub(super) fn stem(&self) -> String {
        match self {
            Self::Sample => "invoices".to_owned(),
            Self::File(path) => path.file_prefix().unwrap_or_default().to_string_lossy().into_owned(),
        }
    }
}

pub(super) struct OpenLog {
    pub(super) origin: Origin,
    pub(super) options: ImportOptions,
    pub(super) document: Arc<Document>,
    pub(super) facets: Facets,
}

impl OpenLog {
    /// The selected cases in each bin of the histogram of starts.
    pub(super) fn starts(&self, summary: &Summary) -> Vec<u64> {
        let counts =
            self.facets.starts.as_ref().map(|starts| starts.count(&self.document.log, summary.selection.cases.ones()));
        counts.unwrap_or_default()
    }
}

#[derive(Clone)]
pub(super) enum Opened {
    Log(Arc<OpenLog>),
    /// With at least one diagram.
    Model(Origin, Arc<[Arc<Diagram>]>),
}

/// A pane, with the file that it comes from.
pub(super) type Side = (Opened, PaneRequest);

impl Opened {
    /// `is_habit` says that the options are those of an earlier file.
    pub(super) fn read(
        origin: Origin,
        options: &ImportOptions,
        is_habit: bool,
        job: &Job,
    ) -> Result<Self, ImportError> {
        let contents = origin.input().read(options, job)?;
        Ok(match contents {
            Contents::Log(mut import) => {
                if is_habit {
                    import.report.guess("settings", "as last chosen for this header");
                }
                let document = Arc::new(Document::new(*import, &mut Timings::default()));
                Self::Log(Arc::new(OpenLog {
                    origin,
                    options: options.clone(),
                    facets: Facets::new(&document.log),
                    document,
                }))
            }
            Contents::Diagrams(models) => Self::Model(origin, Diagram::all_of(models).into()),
        })
    }

    pub(super) fn origin(&self) -> &Origin {
        match self {
            Self::Log(log) => &log.origin,
            Self::Model(origin, _) => origin,
        }
    }

    pub(super) fn holds(&self, subject: &Subject) -> bool {
        match (self, subject) {
            (Self::Log(log), Subject::Log(document)) => Arc::ptr_eq(&log.document, document),
            (Self::Model(_, diagrams), Subject::Model(wanted)) => {
                diagrams.iter().any(|diagram| Arc::ptr_eq(diagram, wanted))
            }
            _ => false,
        }
    }

    /// A view of the log, or the model's first diagram.
    pub(super) fn into_side(self, view: ViewRequest) -> Side {
        let (subject, view) = match &self {
            Self::Log(log) => (Subject::Log(Arc::clone(&log.document)), view),
            Self::Model(_, diagrams) => (Subject::Model(Arc::clone(&diagrams[0])), ViewRequest::default()),
        };
        let title = self.origin().name();
        (self, PaneRequest { title, subject, view })
    }
}
