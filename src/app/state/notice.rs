//! A message about an error or a finished action.

use std::fmt::Display;

use crate::analysis::RequestError;
use crate::app::tasks::WorkerPanic;
use crate::app::widgets::style;
use crate::filter::UnknownName;
use crate::formats::ImportError;
use crate::support::human::counted;

pub(crate) struct Notice {
    pub(crate) message: String,
    pub(crate) detail: Option<String>,
    pub(crate) severity: Severity,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Severity {
    Success,
    Warning,
    Error,
}

impl Notice {
    pub(crate) fn success(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            detail: None,
            severity: Severity::Success,
        }
    }

    /// The action has succeeded, and the notice is a warning if there are any.
    pub(crate) fn with_warnings(message: impl Into<String>, warnings: &[String]) -> Self {
        if warnings.is_empty() {
            return Self::success(message);
        }
        Self {
            message: message.into(),
            detail: Some(style::capitalised(&warnings.join("; "))),
            severity: Severity::Warning,
        }
    }

    pub(crate) fn error(message: impl Display) -> Self {
        Self {
            message: style::capitalised(&message.to_string()),
            detail: None,
            severity: Severity::Error,
        }
    }

    /// Returns a warning about filters that were switched off for these reasons, if there are any.
    pub(crate) fn of_invalid_filters(reasons: &[UnknownName]) -> Option<Self> {
        let verb = if reasons.len() == 1 { "is" } else { "are" };
        let message = format!(
            "{} {verb} switched off",
            counted(reasons.len() as u64, "filter")
        );
        Some(Self::with_warnings(
            message,
            &[reasons.first()?.to_string()],
        ))
    }

    fn with_help(self, help: Option<&str>) -> Self {
        Self {
            detail: help.map(style::capitalised),
            ..self
        }
    }
}

impl From<ImportError> for Notice {
    fn from(error: ImportError) -> Self {
        Self::error(&error).with_help(error.help.as_deref())
    }
}

impl From<RequestError> for Notice {
    fn from(error: RequestError) -> Self {
        match error {
            RequestError::UnknownName(name) => Self::error(&name).with_help(name.help().as_deref()),
            other => Self::error(other),
        }
    }
}

impl From<WorkerPanic> for Notice {
    fn from(panic: WorkerPanic) -> Self {
        Self::error(panic)
    }
}
