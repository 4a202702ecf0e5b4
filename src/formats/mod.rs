//! Reading files into logs and models.

pub(crate) mod alignment;
mod columns;
mod csv;
mod element;
mod error;
mod models;
mod source;
#[cfg(test)]
mod tests;
mod xes;
mod xml;

use std::path::Path;

pub(crate) use error::ImportError;
use error::Problem;
use source::{Content, Source};

use self::element::Element;
use self::xml::XmlReader;
use crate::graph::Model;
use crate::log::{EventTable, Lifecycle, Log, Report};
use crate::support::human::quoted;
use crate::support::job::Job;

/// What the names of readable files usually end in.
#[cfg(feature = "window")]
pub(crate) const EXTENSIONS: &[&str] = &["xes", "csv", "gz", "bpmn", "epml", "epc", "pnml", "graphml", "xml"];

/// How to read a file. What is left empty is guessed.
#[derive(Clone, Debug, Default, PartialEq, Eq, clap::Args)]
#[command(next_help_heading = "Reading")]
pub(crate) struct ImportOptions {
    /// The column that holds the case id
    #[arg(long, value_name = "COL")]
    pub(crate) case: Option<String>,
    /// The column, or XES attribute, that names the activity; several are joined with +
    #[arg(long, value_name = "COL")]
    pub(crate) activity: Vec<String>,
    /// The column, or XES attribute, that holds the time (the end, if there is a start)
    #[arg(long, value_name = "COL")]
    pub(crate) time: Option<String>,
    /// The column, or XES attribute, that holds the start time
    #[arg(long, value_name = "COL")]
    pub(crate) start: Option<String>,
    /// The column, or XES attribute, that holds the lifecycle transition
    #[arg(long, value_name = "COL")]
    pub(crate) transition: Option<String>,
    /// Which events make a step
    #[arg(long, value_name = "MODE", value_enum, default_value_t)]
    pub(crate) lifecycle: Lifecycle,
}

#[derive(Debug)]
pub(crate) struct Import {
    pub(crate) log: Log,
    pub(crate) report: Report,
}

/// What a file turned out to hold.
#[derive(Debug)]
pub(crate) enum Contents {
    Log(Import),
    /// At least one.
    Diagrams(Vec<Model>),
}

pub(crate) fn read_file(path: &Path, options: &ImportOptions, job: &Job) -> Result<Contents, ImportError> {
    let contents = Source::of_file(path, job).and_then(|source| read(source, options, job));
    contents.map_err(|problem| problem.in_file(path.display()))
}

#[cfg(any(test, feature = "window"))]
pub(crate) fn read_bytes(
    name: &str,
    bytes: &[u8],
    options: &ImportOptions,
    job: &Job,
) -> Result<Contents, ImportError> {
    let contents = Source::new(bytes, bytes.len() as u64, job).and_then(|source| read(source, options, job));
    contents.map_err(|problem| problem.in_file(name))
}

fn read(source: Source<'_>, options: &ImportOptions, job: &Job) -> Result<Contents, Problem> {
    let mut report = Report::default();
    let events = match source.content {
        Content::Table => csv::read(source.text, options, &mut report)?,
        Content::Xml => {
            let mut xml = XmlReader::new(source.text);
            let root = xml.root()?;
            if root.name != "log" {
                return read_diagrams(root, xml).map(Contents::Diagrams);
            }
            xes::read(xml, options, &mut report)?
        }
    };
    assemble(events, options, report, job).map(Contents::Log)
}

fn assemble(events: EventTable, options: &ImportOptions, mut report: Report, job: &Job) -> Result<Import, Problem> {
    let is_empty = events.len() == 0;
    let log = events.into_log(options.lifecycle, &mut report, job)?;
    match log.case_count() {
        0 if is_empty => Err(Problem::new("the log is empty: it has no event with a case and an activity")),
        0 => Err(Problem::new("no event of the log has a transition that this lifecycle mode counts")
            .help("pass --lifecycle events")),
        _ => Ok(Import { log, report }),
    }
}

fn read_diagrams(root: Element, mut xml: XmlReader<'_>) -> Result<Vec<Model>, Problem> {
    let reader = models::reader_for(&root.name).ok_or_else(|| match root.name.to_lowercase().as_str() {
        "html" => Problem::new("it is a web page (HTML), not an event log")
            .help("the download may have failed or asked for a sign-in"),
        "rdf" | "alignment" => {
            Problem::new("it holds links, not a process").help("load it as the links of a comparison")
        }
        _ => Problem::new(format!(
            "it is XML, but no log or model that Plumbline knows: its outermost element is {}",
            quoted(&root.name)
        )),
    })?;
    let mut diagrams = reader(&Element::read(root, &mut xml)?)?;
    diagrams.retain(|diagram| !diagram.nodes.is_empty());
    if diagrams.is_empty() {
        Err(Problem::new("the model is empty: it has no diagram with a node"))
    } else {
        Ok(diagrams)
    }
}
