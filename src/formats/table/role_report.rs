//! Reports the roles of columns that were guessed, and warns of the doubtful ones.

use super::columns::{ColumnRoles, TimeColumnIndices, TimeOfDayColumn};
use super::headers::{self, HeaderVocabulary};
use crate::formats::ImportOptions;
use crate::formats::times::StartAndEnd;
use crate::log::ImportReport;
use crate::support::human::{listed, quoted};

/// Says which of the two columns of a time the options name.
#[derive(Clone, Copy)]
struct GivenTimeColumns {
    has_main: bool,
    has_time_of_day: bool,
}

impl ColumnRoles {
    /// Reports each role that the options did not give.
    pub(super) fn report_guesses(
        &self,
        names: &[String],
        options: &ImportOptions,
        report: &mut ImportReport,
    ) {
        let name_of = |column: Option<usize>| column.map(|column| names[column].as_str());
        if options.case.is_none() {
            report_required_role(
                report,
                "case",
                &headers::CASE,
                name_of(self.case.first().copied()),
            );
        }
        if options.activity.is_empty() {
            let name = name_of(self.activity.first().copied());
            report_required_role(report, "activity", &headers::ACTIVITY, name);
        }
        self.report_wide(names, options, report);
        let StartAndEnd { start, end } = self.times;
        let given_start = GivenTimeColumns {
            has_main: options.start.is_some(),
            has_time_of_day: options.start_time_of_day.is_some(),
        };
        report_time(report, "start", start, names, given_start);
        let given_end = GivenTimeColumns {
            has_main: options.time.is_some(),
            has_time_of_day: options.time_of_day.is_some(),
        };
        let end_role = if start.main.is_some() { "end" } else { "time" };
        report_time(report, end_role, end, names, given_end);
        if options.transition.is_none() {
            report_role(report, "transition", name_of(self.transition));
        }
        if options.resource.is_none() {
            report_role(report, "resource", name_of(self.resource));
        }
        if let Some(name) = name_of(self.doubtful_time_of_day) {
            report.warn_in_general(format!(
                "guessed that column {} holds times of day and not durations; check that this is right",
                quoted(name)
            ));
        }
        if let Some(name) = name_of(self.unused_time_of_day) {
            report.warn_in_general(format!(
                "read the dates without column {}; if that holds their times of day, give it that role (--time-of-day)",
                quoted(name)
            ));
        }
        if let Some(name) = name_of(self.unused_zones) {
            report.warn_in_general(format!(
                "read the times without the zones in column {}, which differ within a case; if the times are local, write each zone after its time",
                quoted(name)
            ));
        }
    }

    fn report_wide(&self, names: &[String], options: &ImportOptions, report: &mut ImportReport) {
        if !self.is_wide() {
            return;
        }
        let activities: Vec<String> = self
            .activity_times
            .iter()
            .map(|column| names[column.named_by].clone())
            .collect();
        report.guess("activities", listed(&activities));
        if !options.wide {
            report.warn_in_general(
                "guessed that each row is a case and each column of times an activity; check that this is right",
            );
        }
    }
}

fn report_role(report: &mut ImportReport, role: &str, column_name: Option<&str>) {
    if let Some(name) = column_name {
        report.guess(role, quoted(name));
    }
}

fn report_time(
    report: &mut ImportReport,
    role: &str,
    time: TimeColumnIndices,
    names: &[String],
    given: GivenTimeColumns,
) {
    let Some(main) = time.main else {
        return;
    };
    let mut choice = quoted(&names[main]);
    if let Some(TimeOfDayColumn { column, style, .. }) = time.time_of_day {
        choice = format!("{choice} at {}", quoted(&names[column]));
        if let Some(style) = style.name() {
            choice = format!("{choice} ({style})");
        }
    }
    if !given.has_main || (time.time_of_day.is_some() && !given.has_time_of_day) {
        report.guess(role, choice);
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
        report.warn_in_general(format!(
            "guessed from its values alone that column {} is the {role}; check that this is right",
            quoted(name)
        ));
    }
}
