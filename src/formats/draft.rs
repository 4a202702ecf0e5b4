//! The events of one or more whole files, and how they become a log.

use super::batch::EventBatch;
use super::times::{StartAndEnd, TimeParser, TimeResolver};
use super::{ImportOptions, ImportedLog, ReadError, limits};
use crate::log::number::{self, NumericColumn};
use crate::log::{Attribute, AttributeRoles, EventTable, ImportReport, ValueKind};
use crate::support::human::quoted;
use crate::support::job::Job;

pub(super) struct LogDraft {
    pub(super) batch: EventBatch,
    pub(super) roles: AttributeRoles,
    /// What messages call the two times, as in `column "Date"`.
    pub(super) time_labels: StartAndEnd<String>,
    /// Whether some events come from a table, whose values are all text until they are looked at.
    pub(super) has_untyped_values: bool,
    pub(super) report: ImportReport,
}

impl LogDraft {
    /// Makes this the first of several files, whose name messages then give with each line.
    pub(super) fn begin_files(&mut self, name: &str) {
        self.dissolve_traces(name);
        self.report.lines.add_file(name.to_owned(), 0);
    }

    /// Adds the events of one more file. Its columns take the keys that their roles have here.
    pub(super) fn append(&mut self, mut next: Self, name: &str) -> Result<(), ReadError> {
        next.dissolve_traces(name);
        next.adopt_roles(&mut self.roles)?;
        let lines_before = self.batch.last_line();
        next.batch.shift_lines(lines_before);
        self.report.lines.add_file(name.to_owned(), lines_before);
        let guesses = &mut self.report.guesses;
        for guess in std::mem::take(&mut next.report.guesses) {
            // A guess that holds for only some files says for which it was first made.
            if !guesses.iter().any(|known| known.starts_with(&guess)) {
                guesses.push(format!("{guess} (in {name})"));
            }
        }
        self.report.append(next.report);
        self.has_untyped_values |= next.has_untyped_values;
        if self.batch.times.start.is_blank() {
            self.time_labels.start = next.time_labels.start;
        }
        self.batch.append(next.batch);
        self.batch.check_limits(&self.roles.activity)
    }

    /// Gives every event an attribute, unless the file has a column of that name.
    pub(super) fn add_constant_column(&mut self, key: &str, value: &str) {
        let table = &mut self.batch.table;
        let event_count = table.len();
        if table.event_attributes.named(key).is_none() {
            let column = table.event_attributes.column(key, ValueKind::Text);
            for event in 0..event_count {
                column.set(event, value);
            }
        }
    }

    fn dissolve_traces(&mut self, file_name: &str) {
        let table = &mut self.batch.table;
        if table.has_traces() {
            self.roles.case = table.dissolve_traces(&self.roles.case, file_name);
        }
    }

    /// Renames the columns that have a role. A role that `roles` lacks is added to it.
    fn adopt_roles(&mut self, roles: &mut AttributeRoles) -> Result<(), ReadError> {
        let own = &self.roles;
        if own.case_keys().len() != roles.case_keys().len()
            || own.activity.len() != roles.activity.len()
        {
            let cause = "its case or its activity has another number of columns than the log's";
            return Err(ReadError::new(cause));
        }
        let attributes = &mut self.batch.table.event_attributes;
        let own_keys = own.case_keys().iter().chain(&own.activity);
        for (own_key, key) in own_keys.zip(roles.case_keys().iter().chain(&roles.activity)) {
            attributes.rename(own_key, key);
        }
        for (own_key, key) in [
            (&own.transition, &mut roles.transition),
            (&own.instance, &mut roles.instance),
            (&own.resource, &mut roles.resource),
            (&own.tie_break, &mut roles.tie_break),
        ] {
            if let Some(own_key) = own_key {
                attributes.rename(own_key, key.get_or_insert_with(|| own_key.clone()));
            }
        }
        Ok(())
    }

    pub(super) fn into_log(
        mut self,
        options: &ImportOptions,
        job: &Job,
    ) -> Result<ImportedLog, ReadError> {
        self.batch.check_limits(&self.roles.activity)?;
        self.batch.report_problems(&mut self.report);
        if self.has_untyped_values {
            let name_keys = [self.roles.case_keys(), &self.roles.activity].concat();
            normalize_values(&mut self.batch.table, &name_keys, &mut self.report);
        }
        let Self {
            batch: EventBatch {
                mut table, times, ..
            },
            roles,
            mut report,
            ..
        } = self;
        let resolver = TimeResolver {
            parser: &TimeParser::new(options)?,
            remedies: &options.remedies,
            report: &mut report,
        };
        let resolved = resolver.resolve(times, &self.time_labels)?;
        table.starts = resolved.times.start;
        table.ends = resolved.times.end;
        table.days = resolved.days;

        let has_events = table.len() > 0;
        let log = table.into_log(&roles, &mut report, job)?;
        limits::check_activity_count(log.activities().len())?;
        if log.case_count() == 0 {
            return Err(empty_log_error(has_events));
        }
        let mut names = log.activities().iter();
        if names.any(|name| name.contains(char::REPLACEMENT_CHARACTER)) {
            report.warn_in_general(
                "some activity names contain unreadable characters; check the encoding",
            );
        }
        Ok(ImportedLog { log, report })
    }
}

/// Recognises columns of numbers. In the columns of `name_keys`, which hold case ids or activities,
/// it merges the names that look exactly alike.
pub(super) fn normalize_values(
    table: &mut EventTable,
    name_keys: &[String],
    report: &mut ImportReport,
) {
    for column in &mut table.event_attributes.columns {
        if name_keys.contains(&column.key) {
            column.normalize_names();
        } else if column.kind == ValueKind::Text {
            convert_numbers(column, report);
        }
    }
}

fn convert_numbers(column: &mut Attribute, report: &mut ImportReport) {
    let kind = number::convert_if_numeric(column);
    let key = quoted(&column.key);
    match kind {
        NumericColumn::Text | NumericColumn::Numbers => {}
        NumericColumn::Amounts { currency } => {
            report.guess("amounts", format!("{key} in {currency}"))
        }
        NumericColumn::MixedCurrencies => {
            report.guess("text", format!("{key}, which has several currencies"))
        }
    }
}

fn empty_log_error(has_events: bool) -> ReadError {
    if !has_events {
        return ReadError::new("the log is empty: it has no event with a case and an activity");
    }
    ReadError::new("no event has both an activity and a transition that this lifecycle mode counts")
        .with_option_help("pass --lifecycle events", "Choose another lifecycle mode.")
}
