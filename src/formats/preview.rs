//! The first events of a file and how they would be read, for the import dialog.

use super::times::StartAndEnd;
use super::xes::XesClassifier;
use super::{ImportError, ImportOptions, ReadError};
use crate::log::{ImportReport, Time, TimeSlot};

const MAX_SHOWN_ROWS: usize = 200;

#[derive(Clone, Debug)]
pub(crate) struct ImportPreview {
    /// The names of the columns, or the keys of the events' attributes.
    pub(crate) names: Vec<String>,
    /// A row can have fewer cells than there are names.
    pub(crate) rows: Vec<Vec<String>>,
    /// The times of each row.
    pub(crate) times: Vec<StartAndEnd<Option<Time>>>,
    /// In a wide table, each of these columns holds the times of one activity.
    pub(crate) activity_columns: Vec<usize>,
    /// The options that were given, with every guessed role filled in.
    pub(crate) resolved: ImportOptions,
    pub(crate) report: ImportReport,
    /// The error that would stop the import, as far as these rows show.
    pub(crate) problem: Option<ImportError>,
    /// A table has `None`, and a log in XML has the classifiers that it declares.
    pub(crate) classifiers: Option<Vec<XesClassifier>>,
    /// Whether the file is text, which has an encoding and perhaps a delimiter.
    pub(crate) is_text: bool,
    /// Whether an XES log has events that need an attribute to name their case.
    pub(crate) has_events_outside_traces: bool,
}

/// What the reader of a format supplies for an [`ImportPreview`].
pub(super) struct PreviewData {
    pub(super) names: Vec<String>,
    pub(super) rows: Vec<Vec<String>>,
    pub(super) activity_columns: Vec<usize>,
    pub(super) resolved: ImportOptions,
    pub(super) times: PreviewTimes,
    pub(super) error: Option<ReadError>,
    pub(super) report: ImportReport,
    pub(super) classifiers: Option<Vec<XesClassifier>>,
    pub(super) is_text: bool,
    pub(super) has_events_outside_traces: bool,
}

#[derive(Default)]
pub(super) struct PreviewTimes {
    /// The first event of each row. A row that is left out has none.
    pub(super) row_events: Vec<Option<usize>>,
    pub(super) of_events: StartAndEnd<Vec<TimeSlot>>,
}

impl PreviewData {
    pub(super) fn into_preview(
        mut self,
        name_file: impl FnOnce(ReadError) -> ImportError,
    ) -> ImportPreview {
        self.rows.truncate(MAX_SHOWN_ROWS);
        ImportPreview {
            times: (0..self.rows.len())
                .map(|row| self.times.of_row(row))
                .collect(),
            names: self.names,
            rows: self.rows,
            activity_columns: self.activity_columns,
            resolved: self.resolved,
            report: self.report,
            problem: self.error.map(name_file),
            classifiers: self.classifiers,
            is_text: self.is_text,
            has_events_outside_traces: self.has_events_outside_traces,
        }
    }
}

impl PreviewTimes {
    fn of_row(&self, row: usize) -> StartAndEnd<Option<Time>> {
        let time_in = |column: &[TimeSlot]| column.get(self.row_events[row]?)?.get();
        StartAndEnd {
            start: time_in(&self.of_events.start),
            end: time_in(&self.of_events.end),
        }
    }
}
