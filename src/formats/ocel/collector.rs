//! Collects the records of an object-centric file, whichever reader found them.

use crate::formats::times::{
    ParsedCell, StartAndEnd, TimeCell, TimeColumn, TimeParser, TimeResolver,
};
use crate::formats::{ImportOptions, ImportedLog, ReadError, limits};
use crate::log::objects::{ObjectEvent, ObjectTable};
use crate::log::{ImportReport, ProblemCount};
use crate::support::human::{counted, quoted};
use crate::support::job::Job;

pub(super) struct ObjectCollector {
    pub(super) table: ObjectTable,
    pub(super) report: ImportReport,
    /// The number of relations between two objects, which are not used.
    pub(super) object_relations: u64,
    parser: TimeParser,
    times: TimeColumn,
    without_activity: ProblemCount,
    incomplete_objects: ProblemCount,
    unreadable_value_times: ProblemCount,
}

/// One value of an attribute of an object, as the file writes it.
#[derive(Clone, Copy)]
pub(super) struct TimedValue<'a> {
    pub(super) key: &'a str,
    pub(super) value: &'a str,
    /// The value holds from this time on, or from the beginning if it is empty.
    pub(super) since: &'a str,
}

impl ObjectCollector {
    pub(super) fn new(options: &ImportOptions, report: ImportReport) -> Result<Self, ReadError> {
        Ok(Self {
            table: ObjectTable::default(),
            report,
            object_relations: 0,
            parser: TimeParser::new(options)?,
            times: TimeColumn::default(),
            without_activity: ProblemCount::default(),
            incomplete_objects: ProblemCount::default(),
            unreadable_value_times: ProblemCount::default(),
        })
    }

    /// Returns the event's number, or `None` if it is left out.
    pub(super) fn add_event(&mut self, event: ObjectEvent<'_>) -> Option<usize> {
        if event.activity.trim().is_empty() {
            self.without_activity
                .add_example(event.line, || event.id.to_owned());
            return None;
        }
        Some(self.table.add_event(event))
    }

    /// Events must get their times in rising order.
    pub(super) fn set_time(&mut self, event: usize, text: &str, line: u64) {
        let text = text.trim();
        self.times
            .set(TimeCell { event, line, text }, self.parser.parse(text));
    }

    /// Returns whether the object is kept.
    pub(super) fn add_object(&mut self, id: &str, type_name: &str, line: u64) -> bool {
        let is_complete = !id.is_empty() && !type_name.trim().is_empty();
        if is_complete {
            self.table.declare_object(id, type_name, line);
        } else {
            self.incomplete_objects
                .add_example(line, || format!("{id}{type_name}"));
        }
        is_complete
    }

    pub(super) fn set_object_value(&mut self, id: &str, value: TimedValue<'_>, line: u64) {
        let TimedValue { key, value, since } = value;
        // Exporters write 0 for the beginning.
        let parsed = match since.trim() {
            "" | "0" => ParsedCell::Missing,
            text => self.parser.parse(text),
        };
        let time = parsed.evident_time();
        if time.is_none() && !matches!(parsed, ParsedCell::Missing) {
            self.unreadable_value_times
                .add_example(line, || format!("{id}, {key}, {since}"));
        }
        self.table.set_object_value(id, key, value, time);
    }

    /// Readers call this after each record, so that a file beyond a limit is refused early.
    pub(super) fn check_limits(&self, line: u64) -> Result<(), ReadError> {
        let table = &self.table;
        let check = |things: &str, count: usize, limit: usize| -> Result<(), ReadError> {
            if count > limit {
                return Err(limits::too_many(things, limit).on_line(line));
            }
            Ok(())
        };
        let events_and_links = table.event_count() + table.link_count();
        check("events and links", events_and_links, limits::MAX_EVENTS)?;
        let activities = table.activity_count();
        check("distinct activities", activities, limits::MAX_ACTIVITIES)?;
        check("object types", table.type_count(), limits::MAX_OBJECT_TYPES)?;
        check("attributes", table.attribute_count(), limits::MAX_COLUMNS)
    }

    pub(super) fn into_log(
        self,
        options: &ImportOptions,
        job: &Job,
    ) -> Result<ImportedLog, ReadError> {
        let mut report = self.report;
        if self.table.event_count() == 0 {
            let cause = "the object-centric log (OCEL) is empty: it has no event with an activity";
            return Err(ReadError::new(cause));
        }
        report.warn(
            self.without_activity,
            "left out",
            "event",
            "with no activity",
        );
        report.warn(
            self.incomplete_objects,
            "left out",
            "object",
            "with no id or no type",
        );
        let reason = "with an unreadable time as holding from the beginning";
        report.warn(self.unreadable_value_times, "read", "object value", reason);
        if self.object_relations > 0 {
            let relations = counted(self.object_relations, "relation");
            report.notes.push(format!(
                "ignored {relations} between objects: paths come from events alone"
            ));
        }

        let resolver = TimeResolver {
            parser: &self.parser,
            remedies: &options.remedies,
            report: &mut report,
        };
        let columns = StartAndEnd {
            start: TimeColumn::default(),
            end: self.times,
        };
        let names = StartAndEnd {
            start: String::new(),
            end: "the time of the events".to_owned(),
        };
        let times = resolver.resolve(columns, &names)?.times.end;
        let help_without_links = match self.table.first_linked_id() {
            None => "check that the export includes the links; in JSON, each has an \"objectId\""
                .to_owned(),
            Some(id) => format!(
                "the first link is to {}; check that an object has exactly that id",
                quoted(id)
            ),
        };
        let log = self
            .table
            .into_log(times, &options.remedies, &mut report, job)?;
        if log
            .objects()
            .is_some_and(|objects| objects.used_types().next().is_none())
        {
            let cause =
                "no event of the object-centric log (OCEL) has an object that the file declares";
            return Err(ReadError::new(cause).with_help(help_without_links));
        }
        Ok(ImportedLog { log, report })
    }
}
