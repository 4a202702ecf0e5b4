//! Reading files into logs.

mod columns;
mod csv;
mod error;
mod source;
#[cfg(test)]
mod tests;
mod xes;
mod xml;

use std::path::Path;

pub(crate) use error::ImportError;
use error::Problem;
use source::{Content, Source};

use crate::log::{Lifecycle, Log, Report};
use crate::support::job::Job;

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

pub(crate) fn read_file(path: &Path, options: &ImportOptions, job: &Job) -> Result<Import, ImportError> {
    let import = Source::of_file(path, job).and_then(|source| read(source, options, job));
    import.map_err(|problem| problem.in_file(path.display()))
}

#[cfg(any(test, feature = "window"))]
pub(crate) fn read_bytes(name: &str, bytes: &[u8], options: &ImportOptions, job: &Job) -> Result<Import, ImportError> {
    let import = Source::new(bytes, bytes.len() as u64, job).and_then(|source| read(source, options, job));
    import.map_err(|problem| problem.in_file(name))
}

fn read(source: Source<'_>, options: &ImportOptions, job: &Job) -> Result<Import, Problem> {
    let mut report = Report::default();
    let events = match source.content {
        Content::Xml => xes::read(source.text, options, &mut report)?,
        Content::Table => csv::read(source.text, options, &mut report)?,
    };
    let is_empty = events.len() == 0;
    let log = events.into_log(options.lifecycle, &mut report, job)?;
    match log.case_count() {
        0 if is_empty => Err(Problem::new("the log is empty: it has no event with a case and an activity")),
        0 => Err(Problem::new("no event of the log has a transition that this lifecycle mode counts")
            .help("pass --lifecycle events")),
        _ => Ok(Import { log, report }),
    }
}
