//! The events that have been read from a file or from one chunk of it.

use std::collections::BTreeMap;

use super::times::{StartAndEnd, TimeColumn};
use super::{ReadError, limits};
use crate::log::{EventTable, ImportReport, Phrase, ProblemCount, Remedy};
use crate::support::human::counted;

/// A flaw that doesn't stop the import. Each kind is counted, and reported once in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum RowProblem {
    SwallowedRows,
    NoCase,
    NoActivity,
    NoTimes,
    /// The row is a total or a note, but has the cells that an event needs.
    Footer,
    KeptFooter,
    /// The row is a total or a note that could not be an event.
    NotAnEvent,
    ExtraCells,
    RepeatedHeader,
    EmptyTrace,
    /// This is no flaw, but a reading that the report mentions.
    EndsOnNextDay,
}

impl RowProblem {
    fn add_to(self, report: &mut ImportReport, tally: ProblemCount) {
        match self {
            Self::SwallowedRows => {
                let reason = "with a quote that seems to swallow the rows after it";
                report.warn(tally, "found", "row", reason);
            }
            Self::NoCase => {
                let phrase = Phrase::new("left out", "row", "with no case");
                report.offer(Remedy::FillCases, tally, phrase);
            }
            Self::NoActivity => report.warn(tally, "left out", "row", "with no activity"),
            Self::NoTimes => report.warn(tally, "left out", "row", "with no time for any activity"),
            Self::Footer => {
                let phrase = Phrase::new("left out", "row", "of totals, notes or headings");
                report.offer(Remedy::KeepFooters, tally, phrase);
            }
            Self::KeptFooter => {
                let phrase =
                    Phrase::new("kept", "row", "that looked like totals, notes or headings");
                report.changed(Remedy::KeepFooters, tally, phrase);
            }
            Self::NotAnEvent => report.warn(tally, "left out", "row", "of notes or rules"),
            Self::ExtraCells => {
                let reason = "with more cells than the header";
                report.warn(tally, "left out the last cells of", "row", reason);
            }
            Self::RepeatedHeader => report.warn(tally, "left out", "repeated header row", ""),
            Self::EmptyTrace => report.warn(tally, "left out", "trace", "with no events"),
            Self::EndsOnNextDay => {
                report.guess("ends on the next day", counted(tally.count, "row"));
            }
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct EventBatch {
    pub(super) table: EventTable,
    /// The times stay apart from the table until the whole column has decided how dates are meant.
    pub(super) times: StartAndEnd<TimeColumn>,
    problems: BTreeMap<RowProblem, ProblemCount>,
}

impl EventBatch {
    /// `describe` returns what the line holds.
    pub(super) fn count(
        &mut self,
        problem: RowProblem,
        line: u64,
        describe: impl FnOnce() -> String,
    ) {
        self.problems
            .entry(problem)
            .or_default()
            .add_example(line, describe);
    }

    /// Adds the batch that was read from the next chunk of the file, or from the next file.
    pub(super) fn append(&mut self, next: Self) {
        let first_event = self.table.len();
        self.times.start.append(next.times.start, first_event);
        self.times.end.append(next.times.end, first_event);
        for (problem, tally) in next.problems {
            self.problems.entry(problem).or_default().append(tally);
        }
        self.table.append(&next.table);
    }

    /// Returns the last line that an event or a message refers to.
    pub(super) fn last_line(&self) -> u64 {
        let of_problems = self.problems.values().map(ProblemCount::last_example_line);
        of_problems.fold(self.table.last_line(), u64::max)
    }

    /// Numbers the lines as if this many came before them.
    pub(super) fn shift_lines(&mut self, lines_before: u64) {
        self.table.shift_lines(lines_before);
        self.times.start.shift_lines(lines_before);
        self.times.end.shift_lines(lines_before);
        for tally in self.problems.values_mut() {
            tally.shift_lines(lines_before);
        }
    }

    pub(super) fn report_problems(&mut self, report: &mut ImportReport) {
        for (problem, tally) in std::mem::take(&mut self.problems) {
            problem.add_to(report, tally);
        }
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
}
