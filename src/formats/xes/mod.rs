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
mod collector;
pub(super) mod keys;
mod mxml;
mod parallel;
mod roles;
mod scanner;
mod streaming;
#[cfg(test)]
mod tests;

use self::collector::{TimeAttributes, TraceCollector};
use self::parallel::Chunking;
use super::batch::EventBatch;
use super::preview::PreviewData;
use super::times::{self, StartAndEnd, TimeColumn, TimeParser};
use super::xml::XmlReader;
use super::{ImportOptions, ImportedLog, ReadError};
use crate::log::{Attribute, EventTable, ImportReport};
use crate::support::human::quoted;
use crate::support::job::Job;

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

/// A named list of attribute keys whose values together name an event's activity.
#[derive(Clone, Debug)]
pub(crate) struct XesClassifier {
    pub(crate) name: String,
    pub(crate) keys: Vec<String>,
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
    pub(super) fn read(self, options: &ImportOptions, job: &Job) -> Result<ImportedLog, ReadError> {
        self.read_with(Some(Chunking::DEFAULT), options, job)
    }

    /// Without `chunking`, the streaming reader reads the whole file.
    fn read_with(
        mut self,
        chunking: Option<Chunking>,
        options: &ImportOptions,
        job: &Job,
    ) -> Result<ImportedLog, ReadError> {
        let time_attributes = TimeAttributes::new(options)?;
        let activity_names = roles::activity_names(options);
        let ParsedXmlLog { batch, classifiers } =
            self.parse(&time_attributes, chunking, |batch| {
                batch.check_limits(&activity_names)?;
                Ok(true)
            })?;
        let roles = roles::resolve(options, &classifiers, &batch);
        roles::check_attributes_exist(options, &roles, &batch)?;
        if let Some(case) = options.case.as_deref()
            && !["", keys::NAME, keys::CASE_NAME].contains(&case)
        {
            let warning = "--case is ignored, because the cases of this log are its traces";
            self.report.warnings.push(warning.to_owned());
        }
        if options.start.is_none() && !batch.times.start.is_blank() {
            self.report.guess("start", quoted(keys::START));
        }
        batch.into_import(&roles, &time_attributes.keys, self.report, job)
    }

    pub(super) fn preview(mut self, options: &ImportOptions) -> Result<PreviewData, ReadError> {
        // The times are first read as plain attributes, so that the dialog can show their text.
        let no_times = TimeAttributes::default();
        let needs_more = |batch: &EventBatch| batch.table.len() < PREVIEW_EVENTS;
        let ParsedXmlLog {
            mut batch,
            classifiers,
        } = self.parse(&no_times, None, |batch| Ok(needs_more(batch)))?;
        let TimeAttributes { keys, parser } = TimeAttributes::new(options)?;
        batch.times = StartAndEnd {
            start: parse_time_attribute(&batch.table, &keys.start, &parser),
            end: parse_time_attribute(&batch.table, &keys.end, &parser),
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
        Ok(PreviewData {
            names: columns.iter().map(|column| column.key.clone()).collect(),
            rows: (0..batch.table.len()).map(row_of).collect(),
            roles,
            times: times::resolve(batch.times, &keys, &mut self.report),
            time_names: keys,
            role_error: role_error.filter(|_| is_whole_file),
            report: self.report,
            sheets: Vec::new(),
            classifiers: Some(classifiers),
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
        let classifiers = match self.format {
            XmlLogFormat::Xes => streaming::read(xml, &mut collector, chunking, should_continue)?,
            XmlLogFormat::Mxml => {
                mxml::read(xml, &mut collector, should_continue)?;
                Vec::new()
            }
        };
        Ok(ParsedXmlLog {
            batch: collector.batch,
            classifiers,
        })
    }
}

fn parse_time_attribute(table: &EventTable, key: &str, parser: &TimeParser) -> TimeColumn {
    let mut times = TimeColumn::default();
    if let Some(attribute) = table.event_attributes.named(key) {
        for event in 0..table.len() {
            if let Some(text) = attribute.value(event) {
                times.set(event, text.trim(), table.line(event), parser);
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
