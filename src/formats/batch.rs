//! The events that have been read from a file or from one chunk of it, and how they become a log.

use std::collections::BTreeMap;

use super::times::{self, StartAndEnd, TimeColumn};
use super::{ImportedLog, ReadError, limits};
use crate::log::{AttributeRoles, EventTable, ImportReport, ProblemCount};
use crate::support::job::Job;

/// A flaw that doesn't stop the import. Each kind is counted, and reported once in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ImportWarning {
    IncompleteRow,
    ExtraCells,
    RepeatedHeader,
    EventOutsideTrace,
    EmptyTrace,
}

impl ImportWarning {
    fn add_to(self, report: &mut ImportReport, tally: ProblemCount) {
        match self {
            Self::IncompleteRow => {
                report.warn(tally, "left out", "row", "with no case or no activity");
            }
            Self::ExtraCells => {
                let reason = "with more cells than the header";
                report.warn(tally, "left out the last cells of", "row", reason);
            }
            Self::RepeatedHeader => report.warn(tally, "left out", "repeated header row", ""),
            Self::EventOutsideTrace => report.warn(tally, "left out", "event", "outside any trace"),
            Self::EmptyTrace => report.warn(tally, "left out", "trace", "with no events"),
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct EventBatch {
    pub(super) table: EventTable,
    /// The times stay apart from the table until the whole column has decided how dates are meant.
    pub(super) times: StartAndEnd<TimeColumn>,
    warnings: BTreeMap<ImportWarning, ProblemCount>,
}

impl EventBatch {
    pub(super) fn warn(&mut self, warning: ImportWarning, line: u64) {
        self.warnings.entry(warning).or_default().add(line);
    }

    /// Adds the batch that was read from the next chunk of the file.
    pub(super) fn append(&mut self, next: Self) {
        let first_event = self.table.len();
        self.times.start.append(next.times.start, first_event);
        self.times.end.append(next.times.end, first_event);
        for (warning, tally) in next.warnings {
            self.warnings.entry(warning).or_default().append(tally);
        }
        self.table.append(&next.table);
    }

    /// Readers call this as they go, so that a file beyond a limit is refused early.
    pub(super) fn check_limits(&self, activity_keys: &[String]) -> Result<(), ReadError> {
        if self.table.len() > limits::MAX_EVENTS {
            return Err(limits::too_many("events", limits::MAX_EVENTS));
        }
        self.check_attribute_count()?;
        for key in activity_keys {
            if let Some(attribute) = self.table.event_attributes.named(key) {
                limits::check_activity_count(attribute.values.len())?;
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn check_attribute_count(&self) -> Result<(), ReadError> {
        let event_attributes = self.table.event_attributes.columns.len();
        let case_attributes = self.table.case_attributes.columns.len();
        if event_attributes.max(case_attributes) > limits::MAX_COLUMNS {
            return Err(limits::too_many("attributes", limits::MAX_COLUMNS));
        }
        Ok(())
    }

    /// Builds the log. `time_names` are the names that messages give to the two time columns.
    pub(super) fn into_import(
        mut self,
        roles: &AttributeRoles,
        time_names: &StartAndEnd<String>,
        mut report: ImportReport,
        job: &Job,
    ) -> Result<ImportedLog, ReadError> {
        self.check_limits(&roles.activity)?;
        for (warning, tally) in self.warnings {
            warning.add_to(&mut report, tally);
        }
        let times = times::resolve(self.times, time_names, &mut report)?;
        self.table.starts = times.start;
        self.table.ends = times.end;

        let has_events = self.table.len() > 0;
        let log = self.table.into_log(roles, &mut report, job)?;
        limits::check_activity_count(log.activities().len())?;
        if log.case_count() == 0 {
            return Err(empty_log_error(has_events));
        }
        let mut names = log.activities().iter();
        if names.any(|name| name.contains(char::REPLACEMENT_CHARACTER)) {
            let warning = "some activity names contain unreadable characters; check the encoding";
            report.warnings.push(warning.to_owned());
        }
        Ok(ImportedLog { log, report })
    }
}

fn empty_log_error(has_events: bool) -> ReadError {
    if !has_events {
        return ReadError::new("the log is empty: it has no event with a case and an activity");
    }
    ReadError::new("no event has both an activity and a transition that this lifecycle mode counts")
        .settled_by("pass --lifecycle events", "Choose another lifecycle mode.")
}
