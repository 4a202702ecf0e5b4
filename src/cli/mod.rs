//! The command line.

mod arguments;
mod failure;
mod layout;
mod stats;
mod window;

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use clap::Parser;

use self::arguments::{Arguments, Command, Input, MapArguments};
use self::failure::Failure;
use crate::analysis::export::{Export, Format};
use crate::analysis::{Document, ViewRequest};
use crate::formats::{self, Import};
use crate::mining::Sliders;
use crate::support::job::Job;
use crate::support::timings::Timings;

/// Runs Plumbline as its binary does. The first argument is the program's name.
///
/// The code is 0 on success, 1 for a file or value that can't be used, and 2 for a wrong call.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> ExitCode {
    let arguments = match Arguments::try_parse_from(arguments.into_iter().map(Into::into)) {
        Ok(arguments) => arguments,
        Err(error) => return error.print().map_or(ExitCode::FAILURE, |()| ExitCode::from(error.exit_code() as u8)),
    };
    let mut timings = Timings::default();
    let outcome = match &arguments.command {
        None => window::open(&arguments.window),
        Some(Command::Stats(stats)) => stats::run(stats, &mut timings),
        Some(Command::Map(map)) => draw_map(map, &mut timings),
        Some(Command::Layout(input)) => layout::serve(input, &mut timings),
    };
    if outcome.is_ok() && arguments.timings {
        tell(&serde_json::to_string(&timings).unwrap_or_default());
    }
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn draw_map(arguments: &MapArguments, timings: &mut Timings) -> Result<(), Failure> {
    // Before the import, which may take a while.
    Format::of(&arguments.output)?;
    let document = Document::new(import(&arguments.input, timings)?, timings);
    let sliders = Sliders { activities: arguments.activities, paths: arguments.paths };
    let view = document.view(
        &ViewRequest { filters: arguments.filters.to_filters().into(), sliders },
        &Job::default(),
        timings,
    )?;
    if view.selection.cases.is_clear() {
        tell("warning: no case matches the filters, so the map is empty");
    } else if (sliders.activities.is_none() && view.activities.is_partial())
        || (sliders.paths.is_none() && view.paths.is_partial())
    {
        let [activities, paths] =
            [view.activities, view.paths].map(|coverage| format!("{} of {}", coverage.shown, coverage.all));
        tell_a_person(&format!(
            "showing {activities} activities and {paths} paths; --activities 100 --paths 100 shows all"
        ));
    }
    let export = Export { path: arguments.output.clone(), theme: arguments.theme, scale: arguments.scale };
    Ok(timings.measure("export", || export.write(&view.scene))?)
}

/// Reads the log, shows the progress on a terminal, and prints the warnings.
fn import(input: &Input, timings: &mut Timings) -> Result<Import, Failure> {
    let job = Job::default();
    let (running, stopped) = mpsc::channel::<()>();
    let import = thread::scope(|scope| {
        if io::stderr().is_terminal() {
            let job = &job;
            scope.spawn(move || show_progress(job, &stopped));
        }
        let import = timings.measure("import", || formats::read_file(&input.file, &input.options, &job));
        drop(running);
        import
    })?;
    for warning in &import.report.warnings {
        tell(&format!("warning: {warning}"));
    }
    Ok(import)
}

fn show_progress(job: &Job, stopped: &mpsc::Receiver<()>) {
    let mut line = String::new();
    while stopped.recv_timeout(Duration::from_millis(250)) == Err(RecvTimeoutError::Timeout) {
        line = format!("reading {:3.0} %", 100.0 * job.progress());
        write!(io::stderr(), "\r{line}").ok();
    }
    write!(io::stderr(), "\r{:1$}\r", "", line.len()).ok();
}

/// Writes a line to standard error. If that is closed, there is nobody to tell.
fn tell(line: &str) {
    writeln!(io::stderr(), "{line}").ok();
}

fn tell_a_person(line: &str) {
    if io::stderr().is_terminal() {
        tell(line);
    }
}
