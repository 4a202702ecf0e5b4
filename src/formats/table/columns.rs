//! Gives the columns of a table their roles: from the options where they say, or else by a guess.

use super::guessing;
use super::headers::{self, HeaderVocabulary};
use super::sample::TableSample;
use crate::formats::times::{StartAndEnd, TimeParser};
use crate::formats::xes::keys;
use crate::formats::{ImportOptions, ReadError};
use crate::log::ImportReport;
use crate::support::human::{nearest, quoted};

/// An error lists at most this many columns.
const MAX_LISTED_COLUMNS: usize = 20;

/// The index of the column that has each role.
#[derive(Debug, Default)]
pub(super) struct ColumnRoles {
    pub(super) case: Option<usize>,
    pub(super) activity: Vec<usize>,
    pub(super) times: StartAndEnd<TimeColumnIndices>,
    pub(super) transition: Option<usize>,
    pub(super) resource: Option<usize>,
    pub(super) instance: Option<usize>,
    pub(super) tie_break: Option<usize>,
}

/// The one or two columns that together hold a time.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct TimeColumnIndices {
    /// The column of whole times, or of their dates.
    pub(super) main: Option<usize>,
    /// The column with the times of day, if the main column holds only dates.
    pub(super) time_of_day: Option<usize>,
}

impl ColumnRoles {
    /// A role that can't be guessed stays empty.
    pub(super) fn find(
        sample: &TableSample,
        options: &ImportOptions,
        time_parser: &TimeParser,
    ) -> Result<Self, ReadError> {
        let mut roles = Self::from_options(&sample.names, options)?;
        guessing::fill_open_roles(&mut roles, sample, options, time_parser);
        roles.prefer_xes_names(&sample.names, options);
        Ok(roles)
    }

    fn from_options(names: &[String], options: &ImportOptions) -> Result<Self, ReadError> {
        let find = |name: Option<&String>| match name {
            Some(name) if !name.is_empty() => find_column(names, name).map(Some),
            _ => Ok(None),
        };
        let mut roles = Self {
            case: find(options.case.as_ref())?,
            ..Self::default()
        };
        for name in &options.activity {
            roles.activity.extend(find(Some(name))?);
        }
        roles.times.start.main = find(options.start.as_ref())?;
        roles.times.end.main = find(options.time.as_ref())?;
        roles.transition = find(options.transition.as_ref())?;
        roles.resource = find(options.resource.as_ref())?;
        roles.tie_break = find(options.tie_break.as_ref())?;
        Ok(roles)
    }

    /// A table with the standard names of XES is read as XES would be, whatever else it has.
    fn prefer_xes_names(&mut self, names: &[String], options: &ImportOptions) {
        let column_named = |key: &str| names.iter().position(|name| name == key);
        let time = column_named(keys::TIME);
        if options.time.is_some() || time.is_none() || column_named(keys::NAME).is_none() {
            return;
        }
        let start = match options.start {
            Some(_) => self.times.start.main,
            None => column_named(keys::START),
        };
        self.times = StartAndEnd::default();
        self.times.start.main = start;
        if time != start {
            self.times.end.main = time;
        }
        if options.transition.is_none() {
            self.transition = column_named(keys::TRANSITION);
        }
    }

    pub(super) fn has_times(&self) -> bool {
        self.times.start.main.is_some() || self.times.end.main.is_some()
    }

    pub(super) fn has_role(&self, column: usize) -> bool {
        self.needs_text(column)
            || self.holds_time(column)
            || [self.resource, self.instance].contains(&Some(column))
    }

    /// Returns whether a column holds a time, and no other role needs its text.
    pub(super) fn is_time_only(&self, column: usize) -> bool {
        self.holds_time(column) && !self.needs_text(column)
    }

    fn holds_time(&self, column: usize) -> bool {
        let StartAndEnd { start, end } = self.times;
        [start.main, start.time_of_day, end.main, end.time_of_day].contains(&Some(column))
    }

    fn needs_text(&self, column: usize) -> bool {
        [self.case, self.tie_break, self.transition].contains(&Some(column))
            || self.activity.contains(&column)
    }

    /// Fails if no column is the activity, or none is the case.
    pub(super) fn check_required(&self, names: &[String]) -> Result<(), ReadError> {
        let role = if self.activity.is_empty() {
            "activity"
        } else if self.case.is_none() {
            "case"
        } else {
            return Ok(());
        };
        if names.len() < 2 {
            let cause = "it is text with a single column, but a log needs a case and an activity";
            return Err(ReadError::new(cause).settled_by(
                "if it has more columns, pass --delimiter",
                "If it has more columns, choose the delimiter.",
            ));
        }
        let listed = names.iter().take(MAX_LISTED_COLUMNS);
        let listed: Vec<String> = listed.map(|name| quoted(name)).collect();
        let cause = format!("it is a table, but no column is clearly the {role}");
        Err(ReadError::new(cause).settled_by(
            format!("pass --{role} with one of {}", listed.join(", ")),
            "Choose the role above the column that has it.",
        ))
    }

    /// Reports each role that the options did not give.
    pub(super) fn report_guesses(
        &self,
        names: &[String],
        options: &ImportOptions,
        report: &mut ImportReport,
    ) {
        let name_of = |column: Option<usize>| column.map(|column| names[column].as_str());
        if options.case.is_none() {
            report_required_role(report, "case", &headers::CASE, name_of(self.case));
        }
        if options.activity.is_empty() {
            let name = name_of(self.activity.first().copied());
            report_required_role(report, "activity", &headers::ACTIVITY, name);
        }
        let StartAndEnd { start, end } = self.times;
        if options.start.is_none() {
            report_role(report, "start", name_of(start.main));
        }
        report_role(report, "start's time of day", name_of(start.time_of_day));
        if options.time.is_none() {
            report_role(report, "time", name_of(end.main));
        }
        report_role(report, "time of day", name_of(end.time_of_day));
        if options.transition.is_none() {
            report_role(report, "transition", name_of(self.transition));
        }
        if options.resource.is_none() {
            report_role(report, "resource", name_of(self.resource));
        }
    }
}

fn report_role(report: &mut ImportReport, role: &str, column_name: Option<&str>) {
    if let Some(name) = column_name {
        report.guess(role, quoted(name));
    }
}

/// Also warns if the column's name doesn't support the guess.
fn report_required_role(
    report: &mut ImportReport,
    role: &str,
    vocabulary: &HeaderVocabulary,
    column_name: Option<&str>,
) {
    report_role(report, role, column_name);
    if let Some(name) = column_name
        && vocabulary.match_header(name).is_none()
    {
        report.warnings.push(format!(
            "guessed from its values alone that column {} is the {role}; check that this is right",
            quoted(name)
        ));
    }
}

/// An exact match wins over one that differs in letter case.
fn find_column(names: &[String], wanted: &str) -> Result<usize, ReadError> {
    if let Some(column) = names.iter().position(|name| name == wanted.trim()) {
        return Ok(column);
    }
    let lowercase = wanted.trim().to_lowercase();
    if let Some(column) = names
        .iter()
        .position(|name| name.to_lowercase() == lowercase)
    {
        return Ok(column);
    }
    let similar = nearest(wanted, names.iter().map(String::as_str)).unwrap_or_default();
    let error = ReadError::new(format!("there is no column {}", quoted(wanted)));
    Err(error.with_help(format!("did you mean {}?", quoted(similar))))
}
