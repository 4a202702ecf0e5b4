//! Parses a cell when the user has given a format: by that format, else by its order of day and
//! month, and else as it is written, which is then reported.

use super::fields::{DateFields, TimeFields, TimeOfDay};
use super::format::{FormatKind, TimeFormat};
use super::parsed::{DateForm, ParsedCell, TimeDoubt, UnorderedDate};
use super::parser::{TimeParser, split_without_format};
use crate::log::is_missing;

impl TimeParser {
    /// Parses two cells as one text, if the user's format covers both.
    pub(in crate::formats) fn parse_joined(&self, date: &str, time: &str) -> Option<ParsedCell> {
        let format = self
            .dated_format()
            .filter(|format| format.split(date).is_none())?;
        self.parse_matched(format, format.split(&format!("{date} {time}"))?)
    }

    /// Reads a time of day by the user's format, if that has no date.
    pub(in crate::formats) fn time_of_day_by_format<'a>(
        &self,
        text: &'a str,
    ) -> Option<TimeOfDay<'a>> {
        let format = self
            .format
            .as_ref()
            .filter(|_| self.dated_format().is_none())?;
        Some(format.split(text)?.time)
    }

    pub(super) fn dated_format(&self) -> Option<&TimeFormat> {
        let is_dated = |format: &&TimeFormat| !matches!(format.kind, FormatKind::Elapsed { .. });
        self.format.as_ref().filter(is_dated)
    }

    #[inline]
    pub(super) fn parse_cell(&self, text: &str, time: Option<TimeOfDay<'_>>) -> ParsedCell {
        let format = if time.is_some() {
            self.dated_format()
        } else {
            self.format.as_ref()
        };
        let Some(format) = format else {
            return self.parse_without_format(text, time);
        };
        let matched = format.split(text).map(|fields| fields.at(time));
        if let Some(cell) = matched.and_then(|fields| self.parse_matched(format, fields)) {
            return cell;
        }
        if let Some(cell) = self.parse_in_order_of(format, text, time) {
            return cell;
        }
        match self.parse_without_format(text, time) {
            ParsedCell::Time(parsed) if parsed.doubt == Some(TimeDoubt::AmbiguousZone) => {
                ParsedCell::Unreadable
            }
            ParsedCell::Time(parsed) => ParsedCell::Time(parsed.with_doubt(TimeDoubt::OtherFormat)),
            ParsedCell::Number { unit, parsed } => ParsedCell::Number {
                unit,
                parsed: parsed.with_doubt(TimeDoubt::OtherFormat),
            },
            ParsedCell::Unordered(date) => ParsedCell::Unordered(UnorderedDate {
                day_first: date
                    .day_first
                    .map(|parsed| parsed.with_doubt(TimeDoubt::OtherFormat)),
                month_first: date
                    .month_first
                    .map(|parsed| parsed.with_doubt(TimeDoubt::OtherFormat)),
                ..date
            }),
            other => other,
        }
    }

    fn parse_matched(&self, format: &TimeFormat, fields: TimeFields<'_>) -> Option<ParsedCell> {
        let ParsedCell::Time(mut parsed) = self.parse_fields(fields)? else {
            return None;
        };
        if format.field_order.is_some_and(|order| order.year != 0) {
            parsed.form = DateForm::YearLast;
        }
        if format.kind == FormatKind::WithoutYear {
            parsed.doubt = Some(TimeDoubt::NoYear);
        }
        Some(ParsedCell::Time(parsed))
    }

    /// Applies the format's order of fields to a cell whose separators or time of day differ from
    /// the format. Returns `None` if that order says nothing about the cell.
    fn parse_in_order_of(
        &self,
        format: &TimeFormat,
        text: &str,
        time: Option<TimeOfDay<'_>>,
    ) -> Option<ParsedCell> {
        let fields = split_without_format(text)?.at(time);
        let parsed = match (fields.date, format.field_order) {
            (DateFields::Unordered(date), Some(order)) => {
                self.time_on(order.apply(date), fields.time, DateForm::YearLast)
            }
            (DateFields::YearFirst(date), Some(order)) if order.year == 0 => {
                let is_swapped = order.day < order.month;
                let date = if is_swapped {
                    date.with_day_and_month_swapped()
                } else {
                    date
                };
                self.time_on(date, fields.time, DateForm::Other)
            }
            (DateFields::Evident(date), _) if format.has_month_name => {
                self.time_on(date, fields.time, DateForm::Other)
            }
            _ => return None,
        };
        Some(match parsed {
            Some(parsed) if format.fault.is_none() => ParsedCell::Time(parsed),
            // An unusable format may have been meant to say which zone that is.
            Some(parsed) if parsed.doubt != Some(TimeDoubt::AmbiguousZone) => {
                ParsedCell::Time(parsed.with_doubt(TimeDoubt::OtherFormat))
            }
            _ if is_missing(text) => ParsedCell::Missing,
            _ => ParsedCell::Unreadable,
        })
    }
}
