//! Why a log can't be checked against a model.

use crate::support::human::number;
use crate::support::job::Cancelled;

/// The messages follow "can't check against the model: ".
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum CheckError {
    /// The text names an element whose meaning is not clear, or what the model lacks.
    #[error("{0}")]
    Unsupported(String),
    #[error("it is unbounded: tokens pile up without end in {place}")]
    Unbounded { place: String },
    #[error("it can't reach its end{}", describe_stop(.stuck_in))]
    NoCompleteRun { stuck_in: Vec<String> },
    #[error(
        "the search for {} stopped at its limit, after {} states",
        describe_search(*.events),
        number(*.states as u64)
    )]
    TooManyStates { events: usize, states: usize },
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

fn describe_stop(places: &[String]) -> String {
    match places {
        [] => String::new(),
        _ => format!("; one run stops with tokens in {}", places.join(" and ")),
    }
}

fn describe_search(events: usize) -> String {
    match events {
        0 => "a run from its start to its end".to_owned(),
        _ => format!(
            "the alignment of a case of {} events",
            number(events as u64)
        ),
    }
}
