//! Reads columns of times. The whole column decides how its dates are meant, never a single cell.
//!
//! [`lexer`], [`numbers`] and the user's [`mod@format`] split one cell into [`fields`], to which
//! [`time_of_day`] may add another cell. [`parser`] turns the fields into a time or into two
//! candidates, [`mod@column`] collects the evidence, and [`resolution`] chooses and reports.

mod by_format;
mod column;
mod fields;
mod format;
mod lexer;
mod numbers;
mod parsed;
mod parser;
mod resolution;
#[cfg(test)]
mod tests;
mod time_of_day;
mod words;
mod zones;

pub(super) use self::column::{TimeCell, TimeColumn};
pub(super) use self::fields::{Meridiem, TimeOfDay};
pub(super) use self::lexer::lacks_only_year;
pub(super) use self::parsed::{ParsedCell, ParsedTime};
pub(super) use self::parser::TimeParser;
pub(super) use self::resolution::TimeResolver;
pub(super) use self::time_of_day::{TimeOfDayStyle, is_elapsed_time};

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
