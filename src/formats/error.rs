//! The errors of an import.

use std::{fmt, io};

use crate::log::LineIndex;
use crate::support::catch_panic;
use crate::support::human::quoted;
use crate::support::job::Cancelled;

const GET_FILE_AGAIN: &str = "download or export the file again";

/// Why a file can't be read, on which line, and what to do about it.
/// The readers don't know the file's name, so [`Self::in_file`] adds it at the end.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{cause}")]
pub(super) struct ReadError {
    cause: String,
    line: Option<u64>,
    help: Option<String>,
    dialog_help: Option<String>,
    /// If this is set, the file may be readable in another encoding.
    pub(super) is_not_utf8: bool,
    /// An empty file or sheet among others is not worth a warning.
    pub(super) is_about_empty_file: bool,
    /// XES and OCEL have the same root element. If this is set, the file is to be read as OCEL.
    pub(super) is_object_centric_xml: bool,
}

impl ReadError {
    pub(super) fn new(cause: impl Into<String>) -> Self {
        Self {
            cause: cause.into(),
            line: None,
            help: None,
            dialog_help: None,
            is_not_utf8: false,
            is_about_empty_file: false,
            is_object_centric_xml: false,
        }
    }

    pub(super) fn on_line(self, line: u64) -> Self {
        Self {
            line: Some(line),
            ..self
        }
    }

    pub(super) fn with_help(self, help: impl Into<String>) -> Self {
        Self {
            help: Some(help.into()),
            ..self
        }
    }

    /// Marks an error that an import option can fix.
    /// `help` names the flag, and `dialog_help` names the control of the import dialog.
    pub(super) fn with_option_help(self, help: impl Into<String>, dialog_help: &str) -> Self {
        Self {
            dialog_help: Some(dialog_help.to_owned()),
            ..self.with_help(help)
        }
    }

    /// Takes the line to be one of a log in several files, and names the file that it is in.
    pub(super) fn in_files(mut self, lines: &LineIndex, whole: &str) -> ImportError {
        let place = self.line.map(|line| lines.place(line));
        self.line = place.as_ref().map(|place| place.line);
        match place.and_then(|place| place.file) {
            Some(file) => self.in_file(&file).with_file_in_detail(&file),
            None => self.in_file(whole),
        }
    }

    /// Takes the line to be a row of a database, and names its table in the cause.
    pub(super) fn in_table(mut self, lines: &LineIndex) -> Self {
        if let Some(line) = self.line.take() {
            self.cause = format!("{} (on {})", self.cause, lines.place(line));
        }
        self
    }

    pub(super) fn in_file(self, file: impl fmt::Display) -> ImportError {
        let cause = self.cause;
        let message = match self.line {
            Some(line) => format!("can't read {file}, line {line}: {cause}"),
            None => format!("can't read {file}: {cause}"),
        };
        let detail = match self.line {
            Some(line) => format!("{cause} (line {line})"),
            None => cause,
        };
        ImportError {
            message,
            detail,
            help: self.help,
            dialog_help: self.dialog_help,
        }
    }

    /// `place` completes the sentence "it ends …".
    pub(super) fn truncated(place: &str) -> Self {
        Self::new(format!("the file is cut off: it ends {place}")).with_help(GET_FILE_AGAIN)
    }

    pub(super) fn damaged(file_kind: &str, cause: impl fmt::Display) -> Self {
        let cause = quoted(&cause.to_string());
        Self::new(format!("the {file_kind} is damaged or cut off ({cause})"))
            .with_help(GET_FILE_AGAIN)
    }

    /// `kind` is what is empty, such as "file".
    pub(super) fn empty(kind: &str) -> Self {
        Self {
            is_about_empty_file: true,
            ..Self::new(format!("the {kind} is empty"))
        }
    }

    pub(super) fn not_utf8() -> Self {
        let error = Self {
            is_not_utf8: true,
            ..Self::new("the text is not valid UTF-8")
        };
        error.with_option_help(
            "pass --encoding, as in --encoding windows-1252",
            "Choose the file's encoding.",
        )
    }

    pub(super) fn object_centric_xml() -> Self {
        Self {
            is_object_centric_xml: true,
            ..Self::new("it is an object-centric log (OCEL), not XES")
        }
    }

    pub(super) fn object_centric_table() -> Self {
        Self::new("it is an object-centric log (OCEL) in a table, which names no single case")
            .with_help("export it as OCEL 2.0, in JSON, XML or SQLite")
    }

    pub(super) fn object_centric_among_others() -> Self {
        Self::new("it is an object-centric log (OCEL), which can't be joined with other files")
            .with_help("open it on its own")
    }
}

impl From<&io::Error> for ReadError {
    fn from(error: &io::Error) -> Self {
        // Our own streams wrap their errors in an `io::Error`.
        if let Some(inner) = error.get_ref()
            && let Some(own) = inner.downcast_ref::<Self>()
        {
            return own.clone();
        }
        match error.kind() {
            io::ErrorKind::NotFound => Self::new("there is no such file"),
            io::ErrorKind::IsADirectory => Self::new("it is a folder"),
            io::ErrorKind::PermissionDenied => Self::new("you don't have permission to read it"),
            io::ErrorKind::UnexpectedEof => Self::truncated("in the middle of its compressed data"),
            io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
                Self::damaged("file", error)
            }
            _ => Self::new(error.to_string()),
        }
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::from(&error)
    }
}

impl From<Cancelled> for ReadError {
    fn from(cancelled: Cancelled) -> Self {
        Self::new(cancelled.to_string())
    }
}

/// Calls another crate's parser, whose errors and panics both mean that the file is damaged.
pub(super) fn catch_damage<T, E: fmt::Display>(
    file_kind: &str,
    parse: impl FnOnce() -> Result<T, E>,
) -> Result<T, ReadError> {
    match catch_panic::quietly(parse) {
        Some(result) => result.map_err(|error| ReadError::damaged(file_kind, error)),
        None => Err(ReadError::damaged(
            file_kind,
            "its structure is inconsistent",
        )),
    }
}

/// A failed import, in the words that the user sees.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub(crate) struct ImportError {
    message: String,
    /// The cause and its line, without the file's name.
    pub(crate) detail: String,
    /// What to do, in terms of the command line.
    pub(crate) help: Option<String>,
    /// What to do in the import dialog, if a setting there can fix the error.
    pub(crate) dialog_help: Option<String>,
}

impl ImportError {
    pub(crate) fn new(message: String, help: Option<String>) -> Self {
        Self {
            detail: message.clone(),
            message,
            help,
            dialog_help: None,
        }
    }

    /// `source` is what can't be read.
    pub(crate) fn in_source(source: &str, cause: &str, help: &str) -> Self {
        ReadError::new(cause).with_help(help).in_file(source)
    }

    /// Puts the name of one of several files before the detail, which would otherwise lack it.
    pub(super) fn with_file_in_detail(self, file: &str) -> Self {
        Self {
            detail: format!("in {file}, {}", self.detail),
            ..self
        }
    }
}
