//! Notes, warnings and errors for people, which go to standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use crate::filter::UnknownName;

/// A failed write is ignored, because there is nowhere left to report it.
pub(super) fn print_line(line: impl Display) {
    writeln!(io::stderr(), "{line}").ok();
}

pub(super) fn warn(warning: impl Display) {
    print_line(format_args!("warning: {warning}"));
}

pub(super) fn warn_about_file(file: &Path, warnings: &[String]) {
    for warning in warnings {
        warn(format_args!("{}: {warning}", file.display()));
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
