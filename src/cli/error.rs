//! How a command ends when it can't do its work.

use std::io;
use std::path::Path;
use std::process::ExitCode;

use super::console;
use crate::analysis::RequestError;
use crate::analysis::export::ExportError;
use crate::analysis::reference::ReferenceError;
use crate::analysis::workspace::OpenError;
use crate::filter::UnknownName;
use crate::formats::ImportError;
use crate::log::objects::{ObjectType, used_types};
use crate::server::ServerError;
use crate::support::human::listed;
use crate::support::saved::SavedFileError;

#[derive(Debug)]
pub(super) enum CliError {
    /// A file or a value can't be used. The exit code is 1.
    Input {
        message: String,
        help: Option<String>,
    },
    /// The flags don't fit together. The exit code is 2.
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

    pub(super) fn usage(message: impl ToString) -> Self {
        Self::Usage(message.to_string())
    }

    pub(super) fn model_has_no_cases(file: &Path) -> Self {
        Self::new(
            format!(
                "{} is a model, and so has no cases to count or filter",
                file.display()
            ),
            Some("plumbline map draws it as it is".to_owned()),
        )
    }

    /// `types` are those of the object-centric log in `file`.
    pub(super) fn needs_flattening(file: &Path, types: &[ObjectType]) -> Self {
        let names = Vec::from_iter(used_types(types).map(|(_, known)| known.name.clone()));
        Self::new(
            format!(
                "{} is an object-centric log, and this command needs cases",
                file.display()
            ),
            Some(format!(
                "pass --flatten with one of its object types: {}",
                listed(&names)
            )),
        )
    }

    /// Prints the error, and returns its exit code.
    pub(super) fn report(self) -> ExitCode {
        match self {
            Self::Input { message, help } => {
                console::print_line(format_args!("error: {message}"));
                if let Some(help) = help {
                    console::print_line(format_args!("help: {help}"));
                }
                ExitCode::FAILURE
            }
            Self::Usage(message) => {
                console::print_line(format_args!("error: {message}"));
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
            OpenError::NeedsConnection(ref address) => {
                let help = format!(
                    "if you trust that server, pass --connect {}",
                    address.server.host_and_port()
                );
                Self::new(error, Some(help))
            }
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

impl From<ServerError> for CliError {
    fn from(error: ServerError) -> Self {
        Self::new(&error, error.help())
    }
}

impl From<UnknownName> for CliError {
    fn from(error: UnknownName) -> Self {
        Self::new(&error, error.help())
    }
}

impl From<RequestError> for CliError {
    fn from(error: RequestError) -> Self {
        match error {
            RequestError::UnknownName(unknown) => unknown.into(),
            RequestError::Server(error) => error.into(),
            RequestError::NeedsCases(_) => Self::new(
                error,
                Some("pass --flatten TYPE to make the objects of one type the cases".to_owned()),
            ),
            other => Self::new(other, None),
        }
    }
}

impl From<ReferenceError> for CliError {
    fn from(error: ReferenceError) -> Self {
        match error {
            ReferenceError::Import(error) => error.into(),
            ReferenceError::Request(error) => error.into(),
            other => Self::new(other, None),
        }
    }
}

impl From<ExportError> for CliError {
    fn from(error: ExportError) -> Self {
        match error {
            ExportError::UnknownFormat { .. } => Self::usage(error),
            ExportError::Request(error) => error.into(),
            _ => Self::new(error, None),
        }
    }
}

/// These errors come from standard input and output.
impl From<io::Error> for CliError {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::OutputClosed
        } else {
            Self::new(error, None)
        }
    }
}
