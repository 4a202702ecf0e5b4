//! The command line.

mod arguments;
mod arranging;
mod compare;
mod export;
mod failure;
mod filters;
mod folded;
mod layout;
mod map;
mod reading;
mod stats;
mod window;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

use self::arguments::{Arguments, Command};
use self::failure::Failure;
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
    timings.is_printed = arguments.timings;
    let outcome = match &arguments.command {
        None => window::open(&arguments.window, &mut timings),
        Some(Command::Stats(stats)) => stats::run(stats, &mut timings),
        Some(Command::Map(map)) => map::run(map, &mut timings),
        Some(Command::Compare(compare)) => compare::run(compare, &mut timings),
        Some(Command::Tree(tree)) => folded::tree(tree, &mut timings),
        Some(Command::Timeline(timeline)) => folded::timeline(timeline, &mut timings),
        Some(Command::Export(export)) => export::run(export, &mut timings),
        Some(Command::Layout(input)) => layout::serve(input, &mut timings),
    };
    if outcome.is_ok() && arguments.timings {
        tell(&serde_json::to_string(&timings).unwrap_or_default());
    }
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

/// Writes a line to standard error. If that is closed, there is nobody to tell.
fn tell(line: &str) {
    writeln!(io::stderr(), "{line}").ok();
}
