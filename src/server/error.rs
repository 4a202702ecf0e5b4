//! Why a server has given no answer.

use crate::filter::UnknownName;
use crate::formats::{ImportError, MAX_ACTIVITIES};
use crate::support::human::{number, quoted};
use crate::support::job::Cancelled;

#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum ServerError {
    /// The connection or a query has failed, and the same request may succeed later.
    #[error("{message}")]
    Failed {
        message: String,
        help: Option<String>,
    },
    #[error("{server} asks for a password")]
    NeedsPassword { server: String },
    /// The text names what was asked for.
    #[error("{0} needs the cases on this computer, and they are on a server")]
    NeedsLocalCases(&'static str),
    #[error("{} has more than {} values, and a map can't have more nodes than that", quoted(.key), number(MAX_ACTIVITIES as u64))]
    TooManyNodes { key: String },
    /// The table can't be read as a log with the options that were given.
    #[error(transparent)]
    Import(#[from] Box<ImportError>),
    #[error(transparent)]
    UnknownName(#[from] UnknownName),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

impl ServerError {
    pub(super) fn failed(message: impl Into<String>) -> Self {
        Self::Failed {
            message: message.into(),
            help: None,
        }
    }

    pub(super) fn with_help(message: impl Into<String>, help: &str) -> Self {
        Self::Failed {
            message: message.into(),
            help: Some(help.to_owned()),
        }
    }

    pub(crate) fn can_be_retried(&self) -> bool {
        matches!(self, Self::Failed { .. } | Self::NeedsPassword { .. })
    }

    /// Says what to do, in terms of the command line.
    pub(crate) fn help(&self) -> Option<String> {
        match self {
            Self::Failed { help, .. } => help.clone(),
            Self::NeedsPassword { .. } => Some(format!("put it in {}", super::PASSWORD_VARIABLE)),
            Self::NeedsLocalCases(_) => Some(
                "plumbline export ADDRESS -o cases.xes, with any filters, brings them into a file"
                    .to_owned(),
            ),
            Self::Import(error) => error.help.clone(),
            Self::UnknownName(error) => error.help(),
            Self::TooManyNodes { .. } | Self::Cancelled(_) => None,
        }
    }
}

impl From<ImportError> for ServerError {
    fn from(error: ImportError) -> Self {
        Self::Import(Box::new(error))
    }
}

impl From<ServerError> for ImportError {
    fn from(error: ServerError) -> Self {
        match error {
            ServerError::Import(error) => *error,
            other => Self::new(other.to_string(), other.help()),
        }
    }
}

/// A file that is written from a query's rows fails with the query.
impl From<ServerError> for std::io::Error {
    fn from(error: ServerError) -> Self {
        Self::other(error)
    }
}
