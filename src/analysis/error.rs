//! Why a request has no answer.

use crate::conformance::CheckError;
use crate::filter::{NEEDS_MODEL, UnknownName};
use crate::server::ServerError;
use crate::support::human::{number, printable, quoted};
use crate::support::job::Cancelled;

/// An attribute with more values is an id or an amount, and its map would take minutes to lay out.
pub(crate) const MAX_PERSPECTIVE_NODES: usize = 5_000;

#[derive(Debug, thiserror::Error)]
pub(crate) enum RequestError {
    #[error(transparent)]
    UnknownName(#[from] UnknownName),
    #[error(
        "{} has {} values, and a map has at most {} nodes",
        quoted(.key),
        number(*.count as u64),
        number(MAX_PERSPECTIVE_NODES as u64)
    )]
    TooManyNodes { key: String, count: usize },
    #[error(
        "one side counts working time and another clock time, so their durations can't be compared"
    )]
    MixedTime,
    /// The text names what was asked for.
    #[error(
        "{0} needs cases, and an object-centric log has none until it is flattened on one type"
    )]
    NeedsCases(&'static str),
    #[error("{NEEDS_MODEL}")]
    NoModel,
    #[error("can't check against {}: {cause}", printable(.title))]
    Check { title: String, cause: CheckError },
    #[error(transparent)]
    Server(ServerError),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

impl RequestError {
    /// `feature` names what was asked for, as in "the replay".
    pub(super) fn needs_local_cases(feature: &'static str) -> Self {
        Self::Server(ServerError::NeedsLocalCases(feature))
    }
}

impl From<ServerError> for RequestError {
    fn from(error: ServerError) -> Self {
        match error {
            ServerError::UnknownName(unknown) => Self::UnknownName(unknown),
            ServerError::Cancelled(cancelled) => Self::Cancelled(cancelled),
            other => Self::Server(other),
        }
    }
}
