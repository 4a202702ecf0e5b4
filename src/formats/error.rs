//! Why a file can't be read.

use std::{fmt, io};

use crate::support::job::Cancelled;

/// A cause, its place if it has one, and what to do about it.
#[derive(Debug)]
pub(super) struct Problem {
    cause: String,
    line: Option<u64>,
    help: Option<String>,
}

impl Problem {
    pub(super) fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), line: None, help: None }
    }

    pub(super) fn on_line(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }

    pub(super) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(super) fn in_file(self, file: impl fmt::Display) -> ImportError {
        let place = self.line.map(|line| format!(", line {line}")).unwrap_or_default();
        ImportError { message: format!("can't read {file}{place}: {}", self.cause), help: self.help }
    }

    pub(super) fn truncated(detail: &str) -> Self {
        Self::new(format!("the file is cut off: it ends {detail}")).help("download or export it again")
    }

    pub(super) fn not_utf8() -> Self {
        Self::new("the text is not valid UTF-8").help("save the file as UTF-8")
    }
}

impl From<&io::Error> for Problem {
    fn from(error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::new("there is no such file"),
            io::ErrorKind::IsADirectory => Self::new("it is a folder"),
            io::ErrorKind::PermissionDenied => Self::new("you have no permission to read it"),
            io::ErrorKind::UnexpectedEof => Self::truncated("in the middle of its compressed data"),
            io::ErrorKind::InvalidInput => Self::new(format!("the file is damaged ({error})")),
            _ => Self::new(error.to_string()),
        }
    }
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        Self::from(&error)
    }
}

impl From<Cancelled> for Problem {
    fn from(cancelled: Cancelled) -> Self {
        Self::new(cancelled.to_string())
    }
}

#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub(crate) struct ImportError {
    message: String,
    pub(crate) help: Option<String>,
}
