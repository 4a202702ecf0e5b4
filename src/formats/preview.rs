//! The first events of a file with what would be made of them, for the import dialog.

use super::xes::Classifier;
use super::{ImportError, ImportOptions, Problem};
use crate::log::{Report, Roles, Time, TimeSlot};

const SHOWN_ROWS: usize = 200;

#[derive(Clone, Debug)]
pub(crate) struct Preview {
    /// Of the columns, or of the attributes of events.
    pub(crate) names: Vec<String>,
    /// A row can be shorter than the names.
    pub(crate) rows: Vec<Vec<String>>,
    /// By row: its start and its end.
    pub(crate) times: Vec<[Option<Time>; 2]>,
    /// The options that were given, with every role spelled out.
    pub(crate) resolved: ImportOptions,
    pub(crate) report: Report,
    /// What would stop the import, as far as these rows show.
    pub(crate) problem: Option<ImportError>,
    pub(crate) sheets: Vec<String>,
    /// `None` for a table.
    pub(crate) classifiers: Option<Vec<Classifier>>,
}

/// What a reader knows.
pub(super) struct Parts {
    pub(super) names: Vec<String>,
    pub(super) rows: Vec<Vec<String>>,
    pub(super) roles: Roles,
    pub(super) time_names: [String; 2],
    pub(super) times: Result<[Vec<TimeSlot>; 2], Problem>,
    pub(super) lack: Option<Problem>,
    pub(super) report: Report,
    pub(super) sheets: Vec<String>,
    pub(super) classifiers: Option<Vec<Classifier>>,
}

impl Parts {
    pub(super) fn into_preview(mut self, options: &ImportOptions, file: &str) -> Preview {
        self.rows.truncate(SHOWN_ROWS);
        let columns = self.times.as_ref().ok();
        let times = (0..self.rows.len())
            .map(|row| [0, 1].map(|end| columns?[end].get(row)?.get()))
            .collect();
        let spelled = |key: Option<String>| {
            Some(
                key.filter(|key| self.names.contains(key))
                    .unwrap_or_default(),
            )
        };
        let [start, time] = self.time_names.map(|name| spelled(Some(name)));
        let resolved = ImportOptions {
            case: spelled(Some(self.roles.case)).filter(|_| self.classifiers.is_none()),
            activity: self.roles.activity,
            time,
            start,
            transition: spelled(self.roles.transition),
            resource: spelled(self.roles.resource),
            tie_break: spelled(self.roles.tie_break),
            ..options.clone()
        };
        let problem = self
            .lack
            .or(self.times.err())
            .map(|problem| problem.in_file(file));
        let Self {
            names,
            rows,
            report,
            sheets,
            classifiers,
            ..
        } = self;
        Preview {
            names,
            rows,
            times,
            resolved,
            report,
            problem,
            sheets,
            classifiers,
        }
    }
}
