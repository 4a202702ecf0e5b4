//! The command line: one file for each subcommand, and one for each group of shared flags.

mod arguments;
mod check;
mod compare;
mod connecting;
mod console;
mod diagram_flags;
mod error;
mod export;
mod filter_flags;
mod import_flags;
mod layout;
mod layout_flags;
mod map;
mod model_flags;
mod reading;
mod report;
mod reshaping_flags;
mod stats;
mod timeline;
mod tree;
mod value_names;
mod window;
#[cfg(all(windows, feature = "window"))]
mod windows_console;

use std::ffi::OsString;
use std::process::ExitCode;
use std::thread;

use clap::Parser;

use self::arguments::{Arguments, CliCommand};
use self::error::CliError;
use crate::support::job::WORKER_STACK_SIZE;
use crate::support::timings::Timings;

/// Runs Plumbline as its binary does. The first argument is the program's name.
///
/// The code is 0 on success, 1 for a file or value that can't be used, and 2 for a wrong call.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> ExitCode {
    let parsed = Arguments::try_parse_from(arguments.into_iter().map(Into::into));
    // A window stays apart from the console, and so outlives it.
    #[cfg(all(windows, feature = "window"))]
    if !parsed
        .as_ref()
        .is_ok_and(|arguments| arguments.command.is_none() && !arguments.timings)
    {
        windows_console::attach();
    }
    let arguments = match parsed {
        Ok(arguments) => arguments,
        Err(error) => {
            return error.print().map_or(ExitCode::FAILURE, |()| {
                ExitCode::from(error.exit_code() as u8)
            });
        }
    };
    let mut timings = Timings::default();
    timings.is_printed = arguments.timings;
    let outcome = match &arguments.command {
        None => window::open(&arguments.window, &mut timings),
        // A subcommand gets its own thread, because the main stack is only 1 MiB on Windows.
        Some(command) => thread::scope(|scope| {
            let worker = thread::Builder::new()
                .stack_size(WORKER_STACK_SIZE)
                .spawn_scoped(scope, || run_command(command, &mut timings))?;
            worker.join().unwrap_or_else(|_| {
                Err(CliError::new("an internal error stopped the command", None))
            })
        }),
    };
    if outcome.is_ok() && arguments.timings {
        console::print_line(serde_json::to_string(&timings).unwrap_or_default());
    }
    #[cfg(all(windows, feature = "window"))]
    if let Err(error) = &outcome {
        windows_console::prepare_to_report(error, arguments.command.is_none());
    }
    outcome.map_or_else(CliError::report, |()| ExitCode::SUCCESS)
}

fn run_command(command: &CliCommand, timings: &mut Timings) -> Result<(), CliError> {
    match command {
        CliCommand::Stats(stats) => stats::run(stats, timings),
        CliCommand::Map(map) => map::run(map, timings),
        CliCommand::Compare(compare) => compare::run(compare, timings),
        CliCommand::Check(check) => check::run(check, timings),
        CliCommand::Tree(tree) => tree::run(tree, timings),
        CliCommand::Timeline(timeline) => timeline::run(timeline, timings),
        CliCommand::Export(export) => export::run(export, timings),
        CliCommand::Report(report) => report::run(report, timings),
        CliCommand::Layout(arguments) => layout::run(arguments, timings),
    }
}
