//! Reads columns of times. The whole column decides how its dates are meant, never a single cell.
//!
//! [`lexer`] and [`numbers`] split one cell into fields, [`parser`] turns those into a time or into
//! two candidates, and [`mod@column`] collects the evidence and chooses between the candidates.

mod column;
mod lexer;
mod numbers;
mod parser;
#[cfg(test)]
mod tests;
mod words;

pub(super) use self::column::TimeColumn;
pub(super) use self::lexer::{is_date_only, is_time_of_day};
pub(super) use self::parser::TimeParser;
pub(super) use self::words::is_missing;
use super::ReadError;
use crate::log::{ImportReport, TimeSlot};
use crate::support::human::quoted;

/// One value for the start of events and one for their end. An event's only time is its end.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct StartAndEnd<T> {
    pub(crate) start: T,
    pub(crate) end: T,
}

impl<T> StartAndEnd<T> {
    pub(super) fn map<U>(self, convert: impl Fn(T) -> U) -> StartAndEnd<U> {
        StartAndEnd {
            start: convert(self.start),
            end: convert(self.end),
        }
    }
}

/// Returns the final times of both columns, which messages call by their `names`.
/// A column that doesn't show whether the day or the month comes first follows the other column.
pub(super) fn resolve(
    columns: StartAndEnd<TimeColumn>,
    names: &StartAndEnd<String>,
    report: &mut ImportReport,
) -> Result<StartAndEnd<Vec<TimeSlot>>, ReadError> {
    let StartAndEnd { start, end } = columns;
    let start_name = quoted(&names.start);
    let end_name = quoted(&names.end);
    let start_order = start.evident_order(&start_name)?;
    let end_order = end.evident_order(&end_name)?;
    Ok(StartAndEnd {
        start: start.into_times(&start_name, start_order.or(end_order), report)?,
        end: end.into_times(&end_name, end_order.or(start_order), report)?,
    })
}
