//! How a command ends when it can't do its work.

use std::io;
use std::process::ExitCode;

use crate::analysis::ViewError;
use crate::analysis::export::ExportError;
use crate::analysis::workspace::OpenError;
use crate::filter::UnknownName;
use crate::formats::ImportError;
use crate::support::saved::SavedFileError;

#[derive(Debug)]
pub(super) enum CliError {
    /// A file or value that can't be used.
    Input {
        message: String,
        help: Option<String>,
    },
    Usage(String),
    /// Whoever reads the output has stopped, as `head` does.
    OutputClosed,
}

impl CliError {
    pub(super) fn new(message: impl ToString, help: Option<String>) -> Self {
        Self::Input {
            message: message.to_string(),
            help,
        }
    }

    pub(super) fn report(self) -> ExitCode {
        match self {
            Self::Input { message, help } => {
                super::print_to_stderr(&format!("error: {message}"));
                help.inspect(|help| super::print_to_stderr(&format!("help: {help}")));
                ExitCode::FAILURE
            }
            Self::Usage(message) => {
                super::print_to_stderr(&format!("error: {message}"));
                ExitCode::from(2)
            }
            Self::OutputClosed => ExitCode::SUCCESS,
        }
    }
}

impl From<ImportError> for CliError {
    fn from(error: ImportError) -> Self {
        Self::new(&error, error.help.clone())
    }
}

impl From<SavedFileError> for CliError {
    fn from(error: SavedFileError) -> Self {
        Self::new(error, None)
    }
}

impl From<OpenError> for CliError {
    fn from(error: OpenError) -> Self {
        match error {
            OpenError::Saved(error) => error.into(),
            OpenError::Import(error) => error.into(),
            OpenError::Missing(..) => Self::new(
                error,
                Some(
                    "put it beside the workspace, or open the workspace in the window to locate it"
                        .to_owned(),
                ),
            ),
        }
    }
}

impl From<UnknownName> for CliError {
    fn from(error: UnknownName) -> Self {
        Self::new(&error, error.help())
    }
}

impl From<ViewError> for CliError {
    fn from(error: ViewError) -> Self {
        match error {
            ViewError::Filter(unknown) => unknown.into(),
            ViewError::Cancelled(cancelled) => Self::new(cancelled, None),
        }
    }
}

impl From<ExportError> for CliError {
    fn from(error: ExportError) -> Self {
        match error {
            ExportError::UnknownFormat(..) => Self::Usage(error.to_string()),
            _ => Self::new(error, None),
        }
    }
}

/// For standard input and output.
impl From<io::Error> for CliError {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::OutputClosed
        } else {
            Self::new(error, None)
        }
    }
}
