//! Reads event logs in XES (IEEE 1849) and in MXML, without holding the whole file in memory.
//!
//! Only an event's or a trace's own attributes count. Nested attributes and lists are ignored, and
//! so are the defaults under `<global>`, which tools fill with placeholders such as `UNKNOWN`.
//!
//! Three parsers share an XES file. All of them feed a [`TraceCollector`], and tests check that
//! they give the same log.
//!
//! | Parser | Cores | What it reads |
//! |---|---|---|
//! | [`streaming`] (quick-xml) | one | The header, the first trace and the end of the file |
//! | [`scanner`] (our own, the fast path) | all | Each chunk of traces that has only the usual syntax |
//! | [`chunk_reader`] (quick-xml) | all | Each chunk that the scanner declines |
//!
//! If both parallel parsers decline a chunk, the file has an error or was cut in the wrong place.
//! The streaming reader then reads the rest of the file, so it alone reports errors in the XML.

mod chunk_reader;
mod classifier;
mod collector;
pub(super) mod keys;
mod mxml;
mod parallel;
mod roles;
mod scanner;
mod streaming;
#[cfg(test)]
mod tests;

pub(crate) use self::classifier::XesClassifier;
use self::collector::{TimeAttributes, TraceCollector};
use self::parallel::Chunking;
use super::batch::EventBatch;
use super::draft::LogDraft;
use super::preview::{PreviewData, PreviewTimes};
use super::times::{StartAndEnd, TimeCell, TimeColumn, TimeParser, TimeResolver};
use super::xml::{self, XmlReader};
use super::{ImportOptions, ReadError};
use crate::log::{Attribute, AttributeRoles, EventTable, ImportReport, ValueKind};
use crate::support::human::quoted;

/// A preview reads whole traces until it has this many events.
const PREVIEW_EVENTS: usize = 1_000;

#[derive(Clone, Copy)]
pub(super) enum XmlLogFormat {
    Xes,
    Mxml,
}

impl XmlLogFormat {
    /// Recognises a log by the name of its root element.
    pub(super) fn of_root(name: &str) -> Option<Self> {
        match name {
            "log" => Some(Self::Xes),
            "WorkflowLog" => Some(Self::Mxml),
            _ => None,
        }
    }
}

/// A log whose root element's start tag has been read.
pub(super) struct XmlLog<'a> {
    pub(super) xml: XmlReader<'a>,
    pub(super) format: XmlLogFormat,
    pub(super) report: ImportReport,
}

struct ParsedXmlLog {
    batch: EventBatch,
    classifiers: Vec<XesClassifier>,
}

impl XmlLog<'_> {
    pub(super) fn read(self, options: &ImportOptions) -> Result<LogDraft, ReadError> {
        self.read_with(Some(Chunking::DEFAULT), options)
    }

    /// Without `chunking`, the streaming reader reads the whole file.
    fn read_with(
        mut self,
        chunking: Option<Chunking>,
        options: &ImportOptions,
    ) -> Result<LogDraft, ReadError> {
        let time_attributes = TimeAttributes::new(options)?;
        let activity_names = roles::activity_names(options);
        let ParsedXmlLog {
            mut batch,
            classifiers,
        } = self.parse(&time_attributes, chunking, |batch| {
            batch.check_limits(&activity_names)?;
            Ok(true)
        })?;
        let roles = roles::resolve(options, &classifiers, &batch);
        roles::check_attributes_exist(options, &roles, &batch)?;
        if batch.table.has_events_outside_traces() {
            group_events_outside_traces(&mut batch.table, options, &classifiers)?;
        } else if let Some(case) = options.case.as_deref()
            && !["", keys::NAME, keys::CASE_NAME].contains(&case)
        {
            self.report
                .warn_in_general("--case is ignored, because the cases of this log are its traces");
        }
        if options.start.is_none() && !batch.times.start.is_blank() {
            self.report.guess("start", quoted(keys::START));
        }
        normalize_booleans(&mut batch.table);
        Ok(LogDraft {
            batch,
            roles,
            time_labels: time_attributes.labels(),
            has_untyped_values: false,
            report: self.report,
        })
    }

    pub(super) fn preview(mut self, options: &ImportOptions) -> Result<PreviewData, ReadError> {
        // The times are first read as plain attributes, so that the dialog can show their text.
        let no_times = TimeAttributes::default();
        let needs_more = |batch: &EventBatch| batch.table.len() < PREVIEW_EVENTS;
        let ParsedXmlLog {
            mut batch,
            mut classifiers,
        } = self.parse(&no_times, None, |batch| Ok(needs_more(batch)))?;
        classifiers.retain(|classifier| !classifier.is_of_traces);
        let time_attributes = TimeAttributes::new(options)?;
        let TimeAttributes { keys, parser } = &time_attributes;
        batch.times = StartAndEnd {
            start: parse_time_attribute(&batch.table, &keys.start, parser),
            end: parse_time_attribute(&batch.table, &keys.end, parser),
        };

        let roles = roles::resolve(options, &classifiers, &batch);
        // An attribute may first occur later in the file, so only a whole file shows that it is
        // absent.
        let is_whole_file = needs_more(&batch);
        let role_error = roles::check_attributes_exist(options, &roles, &batch).err();
        let columns = preview_columns(&batch.table);
        let row_of = |event: usize| {
            let cell = |column: &&Attribute| column.value(event).unwrap_or_default().to_owned();
            columns.iter().map(cell).collect()
        };
        let resolver = TimeResolver {
            parser,
            remedies: &options.remedies,
            report: &mut self.report,
        };
        let times = resolver.resolve(batch.times, &time_attributes.labels());
        let time_error = times.as_ref().err().cloned();
        let names: Vec<String> = columns.iter().map(|column| column.key.clone()).collect();
        Ok(PreviewData {
            resolved: resolved_options(options, &roles, keys, &names),
            names,
            rows: (0..batch.table.len()).map(row_of).collect(),
            activity_columns: Vec::new(),
            times: PreviewTimes {
                row_events: (0..batch.table.len()).map(Some).collect(),
                of_events: times.map(|resolved| resolved.times).unwrap_or_default(),
            },
            error: role_error.filter(|_| is_whole_file).or(time_error),
            report: self.report,
            classifiers: Some(classifiers),
            is_text: true,
            has_events_outside_traces: batch.table.has_events_outside_traces(),
        })
    }

    /// `should_continue` is asked after each trace or chunk.
    fn parse(
        &mut self,
        time_attributes: &TimeAttributes,
        chunking: Option<Chunking>,
        should_continue: impl Fn(&EventBatch) -> Result<bool, ReadError>,
    ) -> Result<ParsedXmlLog, ReadError> {
        let xml = &mut self.xml;
        let mut collector = TraceCollector::new(time_attributes);
        let mut classifiers = match self.format {
            XmlLogFormat::Xes => streaming::read(xml, &mut collector, chunking, should_continue)?,
            XmlLogFormat::Mxml => {
                mxml::read(xml, &mut collector, should_continue)?;
                Vec::new()
            }
        };
        for classifier in &mut classifiers {
            classifier.join_words(&collector.batch.table.event_attributes);
        }
        Ok(ParsedXmlLog {
            batch: collector.batch,
            classifiers,
        })
    }
}

/// IEEE 1849 lets events stand in the log itself, for a classifier to group them into traces.
fn group_events_outside_traces(
    table: &mut EventTable,
    options: &ImportOptions,
    classifiers: &[XesClassifier],
) -> Result<(), ReadError> {
    let trace_keys = roles::trace_keys(options, classifiers, &table.event_attributes);
    table.group_events_into_traces(&trace_keys, keys::NAME);
    if table.has_traces() {
        return Ok(());
    }
    Err(ReadError::new(
        "its events are outside any trace, and no attribute is known to name their case",
    )
    .with_option_help(
        "pass --case with the key of that attribute",
        "Give that attribute the role Case.",
    ))
}

/// A boolean may be written as 1 or as True, which must not count as different values.
fn normalize_booleans(table: &mut EventTable) {
    let case_columns = table.case_attributes.columns.iter_mut();
    for column in case_columns.chain(&mut table.event_attributes.columns) {
        let is_usual = |value: &str| value == "true" || value == "false";
        if column.kind == ValueKind::Boolean && !column.values.iter().all(is_usual) {
            column.respell(|value| {
                xml::parse_boolean(value).map_or(value.to_owned(), |flag| flag.to_string())
            });
        }
    }
}

/// Returns the options with the key that has each role. An empty key says that none has it.
fn resolved_options(
    options: &ImportOptions,
    roles: &AttributeRoles,
    time_keys: &StartAndEnd<String>,
    names: &[String],
) -> ImportOptions {
    let key_or_empty = |key: Option<&String>| {
        Some(
            key.filter(|key| names.contains(key))
                .cloned()
                .unwrap_or_default(),
        )
    };
    ImportOptions {
        activity: roles.activity.clone(),
        time: key_or_empty(Some(&time_keys.end)),
        start: key_or_empty(Some(&time_keys.start)),
        transition: key_or_empty(roles.transition.as_ref()),
        resource: key_or_empty(roles.resource.as_ref()),
        tie_break: key_or_empty(roles.tie_break.as_ref()),
        ..options.clone()
    }
}

fn parse_time_attribute(table: &EventTable, key: &str, parser: &TimeParser) -> TimeColumn {
    let mut times = TimeColumn::default();
    if let Some(attribute) = table.event_attributes.named(key) {
        for event in 0..table.len() {
            if let Some(text) = attribute.value(event) {
                let cell = TimeCell {
                    event,
                    line: table.line(event),
                    text: text.trim(),
                };
                times.set(cell, parser.parse(cell.text));
            }
        }
    }
    times
}

/// The name and the time come first, and the other attributes follow in the file's order.
fn preview_columns(table: &EventTable) -> Vec<&Attribute> {
    let mut columns: Vec<&Attribute> = table.event_attributes.columns.iter().collect();
    columns.sort_by_key(|column| match column.key.as_str() {
        keys::NAME => 0,
        keys::TIME => 1,
        _ => 2,
    });
    columns
}
