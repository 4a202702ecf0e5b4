//! Why a request has no answer.

use crate::filter::UnknownName;
use crate::support::job::Cancelled;

#[derive(Debug, thiserror::Error)]
pub(crate) enum RequestError {
    #[error(transparent)]
    UnknownName(#[from] UnknownName),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}
