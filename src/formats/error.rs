//! Why a file can't be read.

use std::{fmt, io};

use crate::support::job::Cancelled;

/// A cause, its place if it has one, and what to do about it.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{cause}")]
pub(super) struct Problem {
    cause: String,
    line: Option<u64>,
    help: Option<String>,
    advice: Option<String>,
    /// Another encoding may read the file.
    pub(super) is_not_utf8: bool,
}

impl Problem {
    pub(super) fn new(cause: impl Into<String>) -> Self {
        Self {
            cause: cause.into(),
            line: None,
            help: None,
            advice: None,
            is_not_utf8: false,
        }
    }

    pub(super) fn on_line(self, line: u64) -> Self {
        Self {
            line: Some(line),
            ..self
        }
    }

    pub(super) fn help(self, help: impl Into<String>) -> Self {
        Self {
            help: Some(help.into()),
            ..self
        }
    }

    /// For what a reading option settles: `help` names the flag, and `advice` the control of the import dialog.
    pub(super) fn settled_by(self, help: impl Into<String>, advice: &str) -> Self {
        Self {
            advice: Some(advice.to_owned()),
            ..self.help(help)
        }
    }

    pub(super) fn in_file(self, file: impl fmt::Display) -> ImportError {
        let place = self
            .line
            .map(|line| format!(", line {line}"))
            .unwrap_or_default();
        let detail = self.line.map_or_else(
            || self.cause.clone(),
            |line| format!("{} (line {line})", self.cause),
        );
        ImportError {
            message: format!("can't read {file}{place}: {}", self.cause),
            detail,
            help: self.help,
            advice: self.advice,
        }
    }

    pub(super) fn truncated(detail: &str) -> Self {
        Self::new(format!("the file is cut off: it ends {detail}"))
            .help("download or export it again")
    }

    pub(super) fn damaged(what: &str, cause: impl fmt::Display) -> Self {
        let cause = crate::support::human::quoted(&cause.to_string());
        Self::new(format!("the {what} is damaged or cut off ({cause})"))
            .help("download or export it again")
    }

    pub(super) fn not_utf8() -> Self {
        Self {
            is_not_utf8: true,
            ..Self::new("the text is not valid UTF-8")
        }
        .settled_by(
            "pass --encoding, as in --encoding windows-1252",
            "Choose the file's encoding.",
        )
    }
}

impl From<&io::Error> for Problem {
    fn from(error: &io::Error) -> Self {
        if let Some(problem) = error
            .get_ref()
            .and_then(|inner| inner.downcast_ref::<Self>())
        {
            return problem.clone();
        }
        match error.kind() {
            io::ErrorKind::NotFound => Self::new("there is no such file"),
            io::ErrorKind::IsADirectory => Self::new("it is a folder"),
            io::ErrorKind::PermissionDenied => Self::new("you have no permission to read it"),
            io::ErrorKind::UnexpectedEof => Self::truncated("in the middle of its compressed data"),
            io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
                Self::damaged("file", error)
            }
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

#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub(crate) struct ImportError {
    message: String,
    /// The cause and its line, without the file.
    pub(crate) detail: String,
    pub(crate) help: Option<String>,
    /// What to do in the import dialog, if anything there settles it.
    pub(crate) advice: Option<String>,
}
