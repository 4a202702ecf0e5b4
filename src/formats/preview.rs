//! The first events of a file and how they would be read, for the import dialog.

use super::times::StartAndEnd;
use super::xes::XesClassifier;
use super::{ImportError, ImportOptions, ReadError};
use crate::log::{AttributeRoles, ImportReport, Time, TimeSlot};

const MAX_SHOWN_ROWS: usize = 200;

#[derive(Clone, Debug)]
pub(crate) struct ImportPreview {
    /// The names of the columns, or the keys of the events' attributes.
    pub(crate) names: Vec<String>,
    /// A row can have fewer cells than there are names.
    pub(crate) rows: Vec<Vec<String>>,
    /// The times of each row.
    pub(crate) times: Vec<StartAndEnd<Option<Time>>>,
    /// The options that were given, with every guessed role filled in.
    pub(crate) resolved: ImportOptions,
    pub(crate) report: ImportReport,
    /// The error that would stop the import, as far as these rows show.
    pub(crate) problem: Option<ImportError>,
    pub(crate) sheets: Vec<String>,
    /// A table has `None`, and a log in XML has the classifiers that it declares.
    pub(crate) classifiers: Option<Vec<XesClassifier>>,
}

/// What the reader of a format supplies for a [`ImportPreview`].
pub(super) struct PreviewData {
    pub(super) names: Vec<String>,
    pub(super) rows: Vec<Vec<String>>,
    pub(super) roles: AttributeRoles,
    pub(super) time_names: StartAndEnd<String>,
    pub(super) times: Result<StartAndEnd<Vec<TimeSlot>>, ReadError>,
    /// The error about a role that no column or attribute fills.
    pub(super) role_error: Option<ReadError>,
    pub(super) report: ImportReport,
    pub(super) sheets: Vec<String>,
    pub(super) classifiers: Option<Vec<XesClassifier>>,
}

impl PreviewData {
    pub(super) fn into_preview(mut self, options: &ImportOptions, file: &str) -> ImportPreview {
        self.rows.truncate(MAX_SHOWN_ROWS);
        let times = (0..self.rows.len()).map(|row| self.times_of(row)).collect();
        let resolved = self.resolved_options(options);
        let error = self.role_error.or(self.times.err());

        ImportPreview {
            names: self.names,
            rows: self.rows,
            times,
            resolved,
            report: self.report,
            problem: error.map(|error| error.in_file(file)),
            sheets: self.sheets,
            classifiers: self.classifiers,
        }
    }

    fn times_of(&self, row: usize) -> StartAndEnd<Option<Time>> {
        let Ok(times) = &self.times else {
            return StartAndEnd::default();
        };
        StartAndEnd {
            start: times.start.get(row).and_then(|slot| slot.get()),
            end: times.end.get(row).and_then(|slot| slot.get()),
        }
    }

    fn resolved_options(&self, options: &ImportOptions) -> ImportOptions {
        let roles = &self.roles;
        let is_table = self.classifiers.is_none();
        ImportOptions {
            case: is_table.then(|| self.name_or_empty(Some(&roles.case))),
            activity: roles.activity.clone(),
            time: Some(self.name_or_empty(Some(&self.time_names.end))),
            start: Some(self.name_or_empty(Some(&self.time_names.start))),
            transition: Some(self.name_or_empty(roles.transition.as_ref())),
            resource: Some(self.name_or_empty(roles.resource.as_ref())),
            tie_break: Some(self.name_or_empty(roles.tie_break.as_ref())),
            ..options.clone()
        }
    }

    /// In the options, an empty name says that no column has the role.
    fn name_or_empty(&self, name: Option<&String>) -> String {
        match name {
            Some(name) if self.names.contains(name) => name.clone(),
            _ => String::new(),
        }
    }
}
