//! What has been read of a file, or of one chunk of it.

use super::times::{self, TimeColumn};
use super::{Import, Problem, limits};
use crate::log::{EventTable, Report, Roles, Tally};
use crate::support::job::Job;

/// Something that is counted and reported.
#[derive(Clone, Copy, Debug)]
pub(super) enum Oddity {
    IncompleteRow,
    LongRow,
    RepeatedHeader,
    LooseEvent,
    EmptyTrace,
}

/// By oddity: a verb, a noun, and what is odd.
const WORDINGS: [[&str; 3]; 5] = [
    ["left out", "row", "with no case or no activity"],
    [
        "left out the last cells of",
        "row",
        "with more cells than the header",
    ],
    ["left out", "repeat", "of the header"],
    ["left out", "event", "outside any trace"],
    ["left out", "trace", "with no events"],
];

#[derive(Debug, Default)]
pub(super) struct Batch {
    pub(super) table: EventTable,
    /// The starts and the ends.
    pub(super) times: [TimeColumn; 2],
    oddities: [Tally; WORDINGS.len()],
}

impl Batch {
    pub(super) fn note(&mut self, oddity: Oddity, line: u64) {
        self.oddities[oddity as usize].add(line);
    }

    pub(super) fn append(&mut self, later: Self) {
        self.times
            .iter_mut()
            .zip(later.times)
            .for_each(|(own, other)| own.append(other, self.table.len()));
        self.oddities
            .iter_mut()
            .zip(later.oddities)
            .for_each(|(own, other)| own.append(other));
        self.table.append(&later.table);
    }

    /// Called while the file is read, so that a refusal comes early.
    pub(super) fn check_limits(&self, activity: &[String]) -> Result<(), Problem> {
        if self.table.len() > limits::MOST_EVENTS {
            return Err(limits::too_many("events", limits::MOST_EVENTS));
        }
        self.check_columns()?;
        let mut parts = activity
            .iter()
            .filter_map(|key| self.table.event_attributes.named(key));
        parts.try_for_each(|part| limits::check_activities(part.values.len()))
    }

    #[inline]
    pub(super) fn check_columns(&self) -> Result<(), Problem> {
        let most = self
            .table
            .event_attributes
            .columns
            .len()
            .max(self.table.case_attributes.columns.len());
        if most > limits::MOST_COLUMNS {
            Err(limits::too_many("attributes", limits::MOST_COLUMNS))
        } else {
            Ok(())
        }
    }

    /// `time_names` are those of the starts and the ends.
    pub(super) fn finish(
        mut self,
        roles: &Roles,
        time_names: [&str; 2],
        mut report: Report,
        job: &Job,
    ) -> Result<Import, Problem> {
        self.check_limits(&roles.activity)?;
        for (tally, [verb, noun, reason]) in self.oddities.into_iter().zip(WORDINGS) {
            report.warn(tally, verb, noun, reason);
        }
        [self.table.starts, self.table.ends] = times::finish(self.times, time_names, &mut report)?;
        let is_empty = self.table.len() == 0;
        let log = self.table.into_log(roles, &mut report, job)?;
        limits::check_activities(log.activities().len())?;
        if log
            .activities()
            .iter()
            .any(|name| name.contains(char::REPLACEMENT_CHARACTER))
        {
            report.warnings.push(
                "some names hold the mark of an unreadable character; is the encoding right?"
                    .to_owned(),
            );
        }
        match log.case_count() {
            0 if is_empty => Err(Problem::new("the log is empty: it has no event with a case and an activity")),
            0 => Err(Problem::new(
                "no event of the log has both an activity and a transition that this lifecycle mode counts",
            )
            .settled_by("pass --lifecycle events", "Choose another lifecycle mode.")),
            _ => Ok(Import { log, report }),
        }
    }
}
