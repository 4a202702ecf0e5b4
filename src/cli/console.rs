//! Notes, warnings and errors for people, which go to standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use crate::filter::UnknownName;
use crate::formats::display_name;
use crate::log::{Finding, MIN_USUAL_SHARE_IN_WORKING_TIME};
use crate::support::human::percent;

/// A failed write is ignored, because there is nowhere left to report it.
pub(super) fn print_line(line: impl Display) {
    writeln!(io::stderr(), "{line}").ok();
}

pub(super) fn warn(warning: impl Display) {
    print_line(format_args!("warning: {warning}"));
}

pub(super) fn warn_about_file(file: &Path, warnings: &[String]) {
    for warning in warnings {
        warn(format_args!("{}: {warning}", display_name(file)));
    }
}

pub(super) fn note_about_file(file: &Path, note: impl Display) {
    print_line(format_args!("note: {}: {note}", display_name(file)));
}

/// A warning that has a remedy is followed by its flag.
pub(super) fn warn_about_findings(file: &Path, warnings: &[Finding]) {
    for warning in warnings {
        warn(format_args!("{}: {}", display_name(file), warning.message));
        if let Some(remedy) = warning.remedy {
            let (first_letter, rest) = remedy.action().split_at(1);
            let action = first_letter.to_lowercase() + rest;
            print_line(format_args!(
                "help: to {action}, pass --fix {}",
                remedy.name()
            ));
        }
    }
}

pub(super) fn warn_about_unknown_values(unknown_values: &[UnknownName]) {
    for unknown in unknown_values {
        match unknown.help() {
            Some(help) => warn(format_args!("{unknown}; {help}")),
            None => warn(unknown),
        }
    }
}

/// `share` is that of the events within the working hours, if there is a calendar.
pub(super) fn warn_about_working_time(share: Option<f64>) {
    if let Some(share) = share.filter(|&share| share < MIN_USUAL_SHARE_IN_WORKING_TIME) {
        warn(format!(
            "only {} of the events lie within the calendar's hours; \
             check its zone, and --time-zone",
            percent(share)
        ));
    }
}
