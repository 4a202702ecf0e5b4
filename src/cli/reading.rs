//! Reading and checking a file for a command: progress on a terminal, and warnings.

use std::io::{self, IsTerminal, Write};
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::arguments::InputArguments;
use super::error::CliError;
use super::{connecting, console, model_flags};
use crate::analysis::reference::CheckCache;
use crate::analysis::{Diagram, Document, Subject};
use crate::filter::{self, FilteredLog, Filters};
use crate::formats::{self, FileContents, ImportOptions, ImportedLog};
use crate::log::{EventLog, ImportReport};
use crate::server::ServerError;
use crate::support::human::{counted, printable};
use crate::support::job::Job;
use crate::support::timings::Timings;

/// A message lists at most this many diagrams of a file.
const MAX_LISTED_DIAGRAMS: usize = 30;
const PROGRESS_INTERVAL: Duration = Duration::from_millis(250);

/// Reads a log that has cases.
pub(super) fn log(input: &InputArguments, timings: &mut Timings) -> Result<ImportedLog, CliError> {
    let import = any_log(input, timings)?;
    match import.log.objects() {
        Some(objects) => Err(CliError::needs_flattening(&input.file, &objects.types)),
        None => Ok(import),
    }
}

/// Fails if the subject is an object-centric log that has not been flattened.
pub(super) fn require_cases(file: &Path, subject: &Subject) -> Result<(), CliError> {
    match subject.document().filter(|log| log.is_object_centric()) {
        Some(log) => Err(CliError::needs_flattening(file, &log.report.object_types)),
        None => Ok(()),
    }
}

/// Reads a log, which may be object-centric.
pub(super) fn any_log(
    input: &InputArguments,
    timings: &mut Timings,
) -> Result<ImportedLog, CliError> {
    if connecting::address_in(&input.file)?.is_some() {
        return Err(ServerError::NeedsLocalCases("this command").into());
    }
    match read(&input.file, &input.import.to_options(), timings)? {
        FileContents::Log(import) => Ok(*import),
        FileContents::Diagrams(_) => Err(CliError::model_has_no_cases(&input.file)),
    }
}

/// Reads a log, or one diagram of a model. Diagrams are counted from 1.
pub(super) fn subject(
    file: &Path,
    options: &ImportOptions,
    diagram: Option<NonZeroUsize>,
    timings: &mut Timings,
) -> Result<Subject, CliError> {
    if let Some(document) = on_server(file, options, timings)? {
        return Ok(Subject::Log(document));
    }
    match read(file, options, timings)? {
        FileContents::Log(import) => {
            let printed_warnings = import.report.warnings.len();
            let document = Document::new(*import, timings);
            console::warn_about_findings(file, &document.report.warnings[printed_warnings..]);
            Ok(Subject::Log(Arc::new(document)))
        }
        FileContents::Diagrams(models) => {
            let diagrams = timings.measure("global_order", || Diagram::all_of(models));
            choose_diagram(file, &diagrams, diagram).map(Subject::Model)
        }
    }
}

/// Opens the log if `word` is the address of a table, and otherwise returns `None`.
pub(super) fn on_server(
    word: &Path,
    options: &ImportOptions,
    timings: &mut Timings,
) -> Result<Option<Arc<Document>>, CliError> {
    let Some(address) = connecting::address_in(word)? else {
        return Ok(None);
    };
    let table = connecting::table_at(address)?;
    let document = with_progress("asking the server", |job| {
        let opened = timings.measure("import", || table.open(options, job))?;
        Document::of_server(opened, job, timings)
    })?;
    print_report(
        Path::new(&table.name.to_string()),
        &document.report,
        timings,
    );
    Ok(Some(Arc::new(document)))
}

fn choose_diagram(
    file: &Path,
    diagrams: &[Arc<Diagram>],
    number: Option<NonZeroUsize>,
) -> Result<Arc<Diagram>, CliError> {
    let names = diagrams
        .iter()
        .take(MAX_LISTED_DIAGRAMS)
        .map(|diagram| diagram.name.as_str());
    let names = printable(&Vec::from_iter(names).join("; "));
    let count = counted(diagrams.len() as u64, "diagram");
    let Some(chosen) = diagrams.get(number.map_or(0, |number| number.get() - 1)) else {
        return Err(CliError::new(
            format!("{} has {count}", file.display()),
            Some(format!("pass --diagram with the number of one: {names}")),
        ));
    };
    if number.is_none() && diagrams.len() > 1 {
        let warning = format!(
            "it has {count}, of which the first is drawn; --diagram picks another: {names}"
        );
        console::warn_about_file(file, &[warning]);
    }
    console::warn_about_file(file, &chosen.warnings);
    Ok(Arc::clone(chosen))
}

fn read(
    file: &Path,
    options: &ImportOptions,
    timings: &mut Timings,
) -> Result<FileContents, CliError> {
    let contents = with_progress("reading", |job| {
        timings.measure("import", || {
            formats::InputFile::File(file).read(options, job)
        })
    })?;
    if let FileContents::Log(import) = &contents {
        print_report(file, &import.report, timings);
    }
    Ok(contents)
}

fn print_report(file: &Path, report: &ImportReport, timings: &Timings) {
    if !timings.is_printed {
        if !report.guesses.is_empty() {
            console::note_about_file(file, format_args!("guessed {}", report.guesses.join("; ")));
        }
        for note in &report.notes {
            console::note_about_file(file, note);
        }
    }
    if let Some(flattened) = &report.flattened_type {
        console::note_about_file(file, flattened.sentence());
    }
    for change in &report.changes {
        console::note_about_file(file, &change.message);
    }
    console::warn_about_findings(file, &report.warnings);
}

/// Checks the log against the filters' model, if they have one. Later requests find the result.
pub(super) fn check(
    document: &Document,
    filters: &Filters,
    timings: &mut Timings,
) -> Result<(), CliError> {
    if filters.model().is_some() {
        let check = with_progress("aligning", |job| document.check(filters, job, timings))?;
        model_flags::print_remarks(&check, !timings.is_printed);
    }
    Ok(())
}

/// Applies the filters to a log that has no document, and checks it first if they have a model.
pub(super) fn filtered(
    log: &EventLog,
    filters: &Filters,
    timings: &mut Timings,
) -> Result<FilteredLog, CliError> {
    let checks = CheckCache::default();
    if filters.model().is_some() {
        let check = with_progress("aligning", |job| checks.check(log, filters, job, timings))?;
        model_flags::print_remarks(&check, !timings.is_printed);
    }
    let filters = checks.resolve(log, filters, &Job::default(), timings)?;
    Ok(timings.measure("filter", || filter::apply(log, &filters))?)
}

/// `label` says what the work does, as in "reading".
fn with_progress<T>(label: &str, work: impl FnOnce(&Job) -> T) -> T {
    let job = &Job::default();
    let (running, stopped) = mpsc::channel::<()>();
    thread::scope(|scope| {
        if io::stderr().is_terminal() {
            scope.spawn(move || show_progress(label, job, &stopped));
        }
        let result = work(job);
        drop(running);
        result
    })
}

fn show_progress(label: &str, job: &Job, stopped: &mpsc::Receiver<()>) {
    let mut line = String::new();
    while stopped.recv_timeout(PROGRESS_INTERVAL) == Err(RecvTimeoutError::Timeout) {
        line = format!("{label} {:3.0} %", 100.0 * job.progress());
        write!(io::stderr(), "\r{line}").ok();
    }
    write!(io::stderr(), "\r{:1$}\r", "", line.len()).ok();
}
