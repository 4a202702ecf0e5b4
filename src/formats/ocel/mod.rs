//! Reads object-centric event logs: OCEL 2.0 (Berti et al. 2024) as JSON, XML and SQLite, and
//! OCEL 1.0 as JSON and XML.
//!
//! The reader of each format takes both versions, because real files don't say reliably which one
//! they are. All of them feed an [`ObjectCollector`]. Qualifiers of links are not read, and neither
//! are the declarations of types and attributes, which files leave out or contradict.

mod collector;
mod json;
mod json_records;
mod json_stream;
mod sqlite;
#[cfg(test)]
mod tests;
mod xml;

use self::collector::ObjectCollector;
pub(super) use self::json::starts_object_centric_log;
pub(super) use self::sqlite::SqliteFile;
use super::source::{ByteStream, with_read_ahead};
use super::xml::XmlReader;
use super::{ImportOptions, ImportedLog, ReadError};
use crate::log::objects::ObjectIndex;
use crate::log::{EventLog, FlattenedType, ImportReport, Lifecycle};
use crate::support::human::{listed, nearest, quoted};
use crate::support::job::Job;

/// An attribute of events with one of these keys names the resource.
const RESOURCE_KEYS: [&str; 2] = ["org:resource", "resource"];

pub(super) enum OcelSource<'a> {
    Json(ByteStream<'a>),
    /// The root element's start tag has been read.
    Xml(XmlReader<'a>),
    Sqlite(SqliteFile),
}

pub(super) struct OcelFile<'a> {
    pub(super) source: OcelSource<'a>,
    pub(super) report: ImportReport,
}

impl OcelFile<'_> {
    pub(super) fn read(self, options: &ImportOptions, job: &Job) -> Result<ImportedLog, ReadError> {
        let mut collector = ObjectCollector::new(options, self.report)?;
        match self.source {
            OcelSource::Json(text) => {
                with_read_ahead(text, |text| json::read(text, &mut collector))?
            }
            OcelSource::Xml(reader) => xml::read(reader, &mut collector)?,
            OcelSource::Sqlite(file) => sqlite::read(&file, &mut collector, job)?,
        }
        let ImportedLog {
            mut log,
            mut report,
        } = collector.into_log(options, job)?;
        warn_about_ignored_options(options, &mut report);
        choose_resource(&mut log, options, &mut report)?;
        let Some(objects) = log.objects() else {
            return Ok(ImportedLog { log, report });
        };
        report.object_types.clone_from(&objects.types);
        if let Some(name) = &options.flatten {
            let object_type = &objects.types[find_type_with_events(objects, name)?];
            report.flattened_type = Some(FlattenedType {
                object_type: name.clone(),
                flattening: object_type.flattening,
            });
            log = log.flattened(object_type);
        }
        Ok(ImportedLog { log, report })
    }
}

fn find_type_with_events(objects: &ObjectIndex, name: &str) -> Result<usize, ReadError> {
    let names = Vec::from_iter(objects.used_types().map(|(_, known)| known.name.clone()));
    let cause = match objects.type_named(name) {
        Some(index) if !objects.types[index].cases.is_empty() => return Ok(index),
        Some(_) => format!("no object of the type {} has an event", quoted(name)),
        None => format!("it has no object type {}", quoted(name)),
    };
    let help = match nearest(name, names.iter().map(String::as_str)) {
        Some(near) => format!("did you mean {}?", quoted(near)),
        None => format!("its types are {}", listed(&names)),
    };
    Err(ReadError::new(cause).with_help(help))
}

/// The format itself says what the activity and the time of an event are.
fn warn_about_ignored_options(options: &ImportOptions, report: &mut ImportReport) {
    let flags = [
        ("--case", options.case.is_some()),
        ("--activity", !options.activity.is_empty()),
        ("--time", options.time.is_some()),
        ("--start", options.start.is_some()),
        ("--time-of-day", options.time_of_day.is_some()),
        ("--start-time-of-day", options.start_time_of_day.is_some()),
        ("--transition", options.transition.is_some()),
        ("--lifecycle", options.lifecycle != Lifecycle::default()),
        ("--tie-break", options.tie_break.is_some()),
        ("--wide", options.wide),
    ];
    for (flag, is_given) in flags {
        if is_given {
            report.warn_in_general(format!(
                "{flag} is ignored, because the log is object-centric"
            ));
        }
    }
}

fn choose_resource(
    log: &mut EventLog,
    options: &ImportOptions,
    report: &mut ImportReport,
) -> Result<(), ReadError> {
    let of_events = log
        .attributes()
        .iter()
        .filter(|attribute| !attribute.is_of_cases());
    let keys = Vec::from_iter(of_events.map(|attribute| attribute.key.clone()));
    match &options.resource {
        Some(key) if key.is_empty() => {}
        Some(key) if keys.contains(key) => log.set_resource(key.clone()),
        Some(key) => {
            let error = ReadError::new(format!("its events have no attribute {}", quoted(key)));
            return Err(error.with_help(format!("they have {}", listed(&keys))));
        }
        None => {
            let is_usual = |key: &String| RESOURCE_KEYS.contains(&key.to_lowercase().as_str());
            if let Some(key) = keys.into_iter().find(is_usual) {
                report.guess("resource", quoted(&key));
                log.set_resource(key);
            }
        }
    }
    Ok(())
}
