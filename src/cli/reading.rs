//! Reading a file for a command: progress on a terminal, and warnings.

use std::io::{self, IsTerminal, Write};
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::arguments::InputArguments;
use super::{CliError, print_to_stderr};
use crate::analysis::{Diagram, Document, Subject};
use crate::formats::{self, Contents, Import, ImportOptions};
use crate::support::human::{counted, printable};
use crate::support::job::Job;
use crate::support::timings::Timings;

pub(super) fn log(input: &InputArguments, timings: &mut Timings) -> Result<Import, CliError> {
    match read(&input.file, &input.import.to_options(), timings)? {
        Contents::Log(import) => Ok(*import),
        Contents::Diagrams(_) => Err(no_cases(&input.file)),
    }
}

/// A log, or one diagram of a model, counted from 1.
pub(super) fn subject(
    file: &Path,
    options: &ImportOptions,
    diagram: Option<NonZeroUsize>,
    timings: &mut Timings,
) -> Result<Subject, CliError> {
    let diagrams = match read(file, options, timings)? {
        Contents::Log(import) => {
            let told = import.report.warnings.len();
            let document = Document::new(*import, timings);
            warn(file, &document.report.warnings[told..]);
            return Ok(Subject::Log(Arc::new(document)));
        }
        Contents::Diagrams(models) => timings.measure("global_order", || Diagram::all_of(models)),
    };
    let names = printable(
        &diagrams
            .iter()
            .take(30)
            .map(|diagram| diagram.name.as_str())
            .collect::<Vec<&str>>()
            .join("; "),
    );
    let has = format!("has {}", counted(diagrams.len() as u64, "diagram"));
    let Some(chosen) = diagrams.get(diagram.map_or(0, |number| number.get() - 1)) else {
        return Err(CliError::new(
            format!("{} {has}", file.display()),
            Some(format!("pass --diagram with the number of one: {names}")),
        ));
    };
    if diagram.is_none() && diagrams.len() > 1 {
        warn(
            file,
            &[format!(
                "it {has}, of which the first is drawn; --diagram picks another: {names}"
            )],
        );
    }
    warn(file, &chosen.warnings);
    Ok(Subject::Model(Arc::clone(chosen)))
}

pub(super) fn no_cases(file: &Path) -> CliError {
    CliError::new(
        format!(
            "{} is a model, and so has no cases to count or filter",
            file.display()
        ),
        Some("plumbline map draws it as it is".to_owned()),
    )
}

pub(super) fn warn(file: &Path, warnings: &[String]) {
    for warning in warnings {
        print_to_stderr(&format!("warning: {}: {warning}", file.display()));
    }
}

fn read(file: &Path, options: &ImportOptions, timings: &mut Timings) -> Result<Contents, CliError> {
    let job = Job::default();
    let (running, stopped) = mpsc::channel::<()>();
    let contents = thread::scope(|scope| {
        if io::stderr().is_terminal() {
            let job = &job;
            scope.spawn(move || show_progress(job, &stopped));
        }
        let contents = timings.measure("import", || formats::Input::File(file).read(options, &job));
        drop(running);
        contents
    })?;
    if let Contents::Log(import) = &contents {
        if !import.report.guesses.is_empty() && !timings.is_printed {
            print_to_stderr(&format!(
                "note: {}: guessed {}",
                file.display(),
                import.report.guesses.join("; ")
            ));
        }
        warn(file, &import.report.warnings);
    }
    Ok(contents)
}

fn show_progress(job: &Job, stopped: &mpsc::Receiver<()>) {
    let mut line = String::new();
    while stopped.recv_timeout(Duration::from_millis(250)) == Err(RecvTimeoutError::Timeout) {
        line = format!("reading {:3.0} %", 100.0 * job.progress());
        write!(io::stderr(), "\r{line}").ok();
    }
    write!(io::stderr(), "\r{:1$}\r", "", line.len()).ok();
}
