//! Reading files into logs and models.

pub(crate) mod alignment;
mod batch;
mod chunks;
mod element;
mod error;
mod limits;
mod models;
mod options;
#[cfg(any(test, feature = "window"))]
mod preview;
mod source;
mod table;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod text;
mod times;
pub(crate) mod writing;
mod xes;
mod xml;

use std::fmt::Display;
use std::path::Path;

pub(crate) use self::error::ImportError;
use self::error::Problem;
pub(crate) use self::options::ImportOptions;
#[cfg(any(test, feature = "window"))]
pub(crate) use self::preview::Preview;
use self::source::{Content, Source};
use self::table::Table;
use self::text::Text;
use self::xes::XmlLog;
use self::xml::XmlReader;
use crate::graph::Model;
use crate::log::{Log, Report};
use crate::support::contain;
use crate::support::job::Job;

/// What the names of readable files usually end in.
pub(crate) const EXTENSIONS: &[&str] = &[
    "xes", "mxml", "csv", "tsv", "txt", "xlsx", "xlsm", "xlsb", "xls", "ods", "parquet", "gz",
    "zip", "bpmn", "epml", "epc", "pnml", "ptml", "graphml", "xml",
];

#[derive(Clone, Debug)]
pub(crate) enum Input<'a> {
    File(&'a Path),
    /// With a name for messages.
    Memory(&'a str, bytes::Bytes),
}

#[derive(Debug)]
pub(crate) struct Import {
    pub(crate) log: Log,
    pub(crate) report: Report,
}

/// What a file turned out to hold.
#[derive(Debug)]
pub(crate) enum Contents {
    Log(Box<Import>),
    /// At least one.
    Diagrams(Vec<Model>),
}

/// A file that is known for what it is, and not yet read.
enum Found<'a> {
    Table(Box<Table<'a>>),
    XmlLog(XmlLog<'a>),
    Model(element::Element, XmlReader<'a>),
}

impl Input<'_> {
    pub(crate) fn read(&self, options: &ImportOptions, job: &Job) -> Result<Contents, ImportError> {
        self.open(options, job, |found| match found {
            Found::Table(table) => table.read(options, job).map(Box::new).map(Contents::Log),
            Found::XmlLog(log) => log.read(options, job).map(Box::new).map(Contents::Log),
            Found::Model(root, xml) => models::read(root, xml).map(Contents::Diagrams),
        })
    }

    /// `None` for a model.
    #[cfg(any(test, feature = "window"))]
    pub(crate) fn preview(
        &self,
        options: &ImportOptions,
        job: &Job,
    ) -> Result<Option<Preview>, ImportError> {
        let parts = self.open(options, job, |found| match found {
            Found::Table(table) => Ok(Some(table.preview(options))),
            Found::XmlLog(log) => log.preview(options).map(Some),
            Found::Model(..) => Ok(None),
        })?;
        Ok(parts.map(|parts| parts.into_preview(options, &self.name())))
    }

    fn name(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Memory(name, _) => (*name).to_owned(),
        }
    }

    fn open<T>(
        &self,
        options: &ImportOptions,
        job: &Job,
        read: impl Fn(Found<'_>) -> Result<T, Problem>,
    ) -> Result<T, ImportError> {
        let source = match self {
            Self::File(path) => Source::of_file(path),
            Self::Memory(_, bytes) => Ok(Source::Memory(bytes.clone())),
        };
        source
            .and_then(|source| open(&source, options, job, &read))
            .map_err(|problem| problem.in_file(self.name()))
    }
}

/// Text is taken for UTF-8 until a byte shows otherwise, which may be near its end.
fn open<T>(
    source: &Source<'_>,
    options: &ImportOptions,
    job: &Job,
    read: &dyn Fn(Found<'_>) -> Result<T, Problem>,
) -> Result<T, Problem> {
    let (member, chosen) = (options.sheet.as_deref(), options.encoding()?);
    let attempt = |encoding, report: Report| {
        source.open(member, job, &mut |content| {
            read(identify(content, encoding, options, report.clone(), job)?)
        })
    };
    match attempt(chosen, Report::default()) {
        Err(problem) if problem.is_not_utf8 && chosen.is_none() => {
            let guess = source.open(member, job, &mut |content| match content {
                Content::Text(bytes) => text::guess_encoding(bytes),
                Content::Workbook(_) | Content::Parquet(_) => Ok(None),
            });
            let (encoding, mut report) = (guess?.ok_or(problem)?, Report::default());
            report.guess("encoding", encoding.name());
            attempt(Some(encoding), report)
        }
        outcome => outcome,
    }
}

fn identify<'a>(
    content: Content<'a>,
    encoding: Option<&'static encoding_rs::Encoding>,
    options: &ImportOptions,
    report: Report,
    job: &Job,
) -> Result<Found<'a>, Problem> {
    let table = match content {
        Content::Workbook(bytes) => table::workbook::open(bytes, options)?,
        Content::Parquet(bytes) => table::parquet::open(bytes, options, job)?,
        Content::Text(bytes) => match text::decode(bytes, encoding)? {
            Text::Delimited(text) => table::delimited::open(text, options, report)?,
            Text::Xml(text) => {
                let mut xml = XmlReader::new(text);
                let root = xml.root()?;
                return Ok(match root.name.as_str() {
                    name @ ("log" | "WorkflowLog") => Found::XmlLog(XmlLog {
                        xml,
                        is_mxml: name != "log",
                        report,
                    }),
                    _ => Found::Model(root, xml),
                });
            }
        },
    };
    Ok(Found::Table(Box::new(table)))
}

/// Calls another crate's reader, whose errors and panics both mean a damaged file.
fn contained<T, E: Display>(what: &str, read: impl FnOnce() -> Result<T, E>) -> Result<T, Problem> {
    let outcome = contain::quietly(read)
        .ok_or_else(|| Problem::damaged(what, "its parts don't fit together"))?;
    outcome.map_err(|error| Problem::damaged(what, error))
}
