//! What a table is opened for, which decides how its columns get their roles.

use super::columns::{ColumnRoles, TimeColumnIndices, position_of};
use super::headers::{self, CASE};
use super::sample::TableSample;
use crate::formats::times::{StartAndEnd, TimeOfDayStyle, TimeParser};
use crate::formats::{ImportOptions, ReadError};
use crate::log::ImportReport;
use crate::support::human::{listed, quoted};

#[derive(Clone, Copy)]
pub(in crate::formats) struct ReadRequest<'a> {
    pub(in crate::formats) options: &'a ImportOptions,
    pub(in crate::formats) purpose: TablePurpose<'a>,
}

#[derive(Clone, Copy)]
pub(in crate::formats) enum TablePurpose<'a> {
    Events,
    /// The table continues another, whose columns it has.
    MoreEvents(&'a TableLayout),
    /// The table has one row for each case of a log.
    Cases(&'a KnownCases<'a>),
}

/// The columns of a table, and the options with the roles that they have.
#[derive(Clone)]
pub(in crate::formats) struct TableLayout {
    pub(super) names: Vec<String>,
    pub(super) options: ImportOptions,
    pub(super) times: StartAndEnd<TimeColumnIndices>,
}

pub(in crate::formats) struct KnownCases<'a> {
    /// The keys under which the log has its case ids.
    pub(in crate::formats) id_keys: &'a [String],
    pub(in crate::formats) is_id: &'a dyn Fn(&str) -> bool,
}

impl<'a> ReadRequest<'a> {
    pub(in crate::formats) fn for_events(options: &'a ImportOptions) -> Self {
        Self {
            options,
            purpose: TablePurpose::Events,
        }
    }

    pub(super) fn find_roles(
        self,
        sample: &mut TableSample,
        parser: &TimeParser,
        report: &mut ImportReport,
    ) -> Result<ColumnRoles, ReadError> {
        let options = match self.purpose {
            TablePurpose::Events => self.options.clone(),
            TablePurpose::MoreEvents(layout) => {
                sample.adopt_names(&layout.names);
                layout.options_for(&sample.names)
            }
            TablePurpose::Cases(cases) => {
                return Ok(ColumnRoles {
                    case: cases.find_id_columns(sample, report)?,
                    ..ColumnRoles::default()
                });
            }
        };
        let mut columns = ColumnRoles::find(sample, &options, parser)?;
        if let TablePurpose::MoreEvents(layout) = self.purpose {
            inherit_hhmmss_style(&mut columns.times.start, layout.times.start);
            inherit_hhmmss_style(&mut columns.times.end, layout.times.end);
        }
        columns.report_guesses(&sample.names, &options, report);
        Ok(columns)
    }
}

/// A file whose few times are all just after midnight can't show that its digits are HHMMSS.
fn inherit_hhmmss_style(time: &mut TimeColumnIndices, in_first_table: TimeColumnIndices) {
    let style = TimeOfDayStyle::HoursMinutesSeconds;
    if let Some(own) = &mut time.time_of_day
        && in_first_table
            .time_of_day
            .is_some_and(|first| first.style == style)
        && matches!(
            own.style,
            TimeOfDayStyle::HoursMinutes | TimeOfDayStyle::Hours
        )
    {
        own.style = style;
    }
}

impl TableLayout {
    /// Whether another table has the case, the activity and the time of this one.
    pub(super) fn is_continued_by(&self, other: &TableSample) -> bool {
        let names = &other.names;
        if other.header.is_none() && names.len() == self.names.len() {
            return true;
        }
        let options = &self.options;
        let case_columns = options.case_columns();
        let mut required = case_columns
            .iter()
            .chain(&options.activity)
            .chain(&options.time);
        required.all(|name| name.is_empty() || position_of(names, name).is_some())
    }

    /// A further table may lack any column except those of the case, the activity and the time.
    fn options_for(&self, names: &[String]) -> ImportOptions {
        let mut options = self.options.clone();
        options
            .attributes
            .retain(|name| position_of(names, name).is_some());
        let has_end = options.time.as_ref().is_some_and(|name| !name.is_empty());
        let mut optional = vec![
            &mut options.time_of_day,
            &mut options.start_time_of_day,
            &mut options.transition,
            &mut options.resource,
            &mut options.tie_break,
        ];
        if has_end {
            optional.push(&mut options.start);
        }
        for role in optional {
            if role
                .as_ref()
                .is_some_and(|name| !name.is_empty() && !names.contains(name))
            {
                *role = None;
            }
        }
        options
    }
}

impl KnownCases<'_> {
    /// The columns have the same names as in the log. A single one may also be known by its values.
    fn find_id_columns(
        &self,
        sample: &TableSample,
        report: &mut ImportReport,
    ) -> Result<Vec<usize>, ReadError> {
        let names = &sample.names;
        if let Some(columns) = self
            .id_keys
            .iter()
            .map(|key| position_of(names, key))
            .collect()
        {
            return Ok(columns);
        }
        let known_count = |column: usize| {
            sample
                .present_values(column)
                .filter(|id| (self.is_id)(id))
                .count()
        };
        let mut candidates: Vec<usize> = Vec::new();
        if self.id_keys.len() == 1 {
            candidates.extend(0..names.len());
        }
        let max_known_count = candidates
            .iter()
            .map(|&column| known_count(column))
            .max()
            .unwrap_or(0);
        candidates.retain(|&column| {
            known_count(column) > 0 && 2 * known_count(column) >= max_known_count
        });
        // A column that counts the rows may hold the same numbers as the ids, so the names decide.
        let name_tests: [&dyn Fn(&str) -> bool; 3] = [
            &|name| CASE.matches_exactly(name),
            &|name| CASE.match_header(name).is_some(),
            &headers::is_id,
        ];
        for is_named in name_tests {
            if candidates.iter().any(|&column| is_named(&names[column])) {
                candidates.retain(|&column| is_named(&names[column]));
            }
        }
        let [column] = candidates[..] else {
            let cause = format!(
                "no column clearly has the case ids, which the log has in {}",
                listed(self.id_keys)
            );
            return Err(ReadError::new(cause).with_option_help(
                "give the case table's column of ids the same name",
                "Give the case table's column of ids the same name, or choose another table.",
            ));
        };
        report.guess("case table's id", quoted(&names[column]));
        Ok(vec![column])
    }
}
