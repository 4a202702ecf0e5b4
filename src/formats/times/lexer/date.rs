//! Splits a date into its year, its month and its day.

use super::{NumberToken, TimeLexer};
use crate::formats::times::fields::{DateFields, UnorderedFields, YearMonthDay, expand_short_year};
use crate::formats::times::words;

/// No number in a time is longer than a date without separators, as in 20240318.
const COMPACT_DATE_DIGITS: usize = 8;

pub(super) enum WrittenDate {
    Whole(DateFields),
    /// The month and the day, in either order, with the time of day right after them.
    WithoutYear(DateToken, DateToken),
}

impl NumberToken {
    fn could_be_day_or_month(self) -> bool {
        self.digits <= 2
    }
}

#[derive(Clone, Copy)]
pub(super) enum DateToken {
    Number(NumberToken),
    /// The number of a month that is written as a name.
    MonthName(u32),
}

/// Decides which of a date's three tokens are the year, the month and the day.
#[inline]
pub(super) fn interpret_date(
    first: DateToken,
    second: DateToken,
    last: NumberToken,
    is_dotted: bool,
) -> Option<DateFields> {
    use DateToken::{MonthName, Number};
    if let Number(year) = first
        && year.digits == 4
    {
        let on_month = |month: u32| YearMonthDay {
            year: year.value,
            month,
            day: last.value,
        };
        let date = match second {
            Number(month) => DateFields::YearFirst(on_month(month.value)),
            MonthName(month) => DateFields::Evident(on_month(month)),
        };
        return last.could_be_day_or_month().then_some(date);
    }
    let year = match last.digits {
        2 => expand_short_year(last.value),
        4 => last.value,
        _ => return None,
    };
    match (first, second) {
        (Number(day), MonthName(month)) | (MonthName(month), Number(day))
            if day.could_be_day_or_month() =>
        {
            let day = day.value;
            Some(DateFields::Evident(YearMonthDay { year, month, day }))
        }
        (Number(first), Number(second))
            if first.could_be_day_or_month() && second.could_be_day_or_month() =>
        {
            Some(DateFields::Unordered(UnorderedFields {
                numbers: [first.value, second.value, last.value],
                has_short_year: last.digits == 2,
                is_dotted,
            }))
        }
        _ => None,
    }
}

impl TimeLexer<'_> {
    #[inline]
    pub(super) fn date(&mut self) -> Option<WrittenDate> {
        let first = if self.is_at_digit() {
            self.date_token()?
        } else {
            self.first_token_after_word()?
        };
        if let DateToken::Number(NumberToken { value, digits }) = first
            && digits == COMPACT_DATE_DIGITS
        {
            return Some(WrittenDate::Whole(DateFields::YearFirst(YearMonthDay {
                year: value / 10_000,
                month: value / 100 % 100,
                day: value % 100,
            })));
        }
        let is_dotted = self.rest.starts_with('.');
        self.skip_date_separator();
        let second = self.date_token()?;
        let after_second = self.rest;
        self.skip_date_separator();
        let separator = &after_second.as_bytes()[..after_second.len() - self.rest.len()];
        if separator.last() == Some(&b' ') && self.is_at_hour() {
            return Some(WrittenDate::WithoutYear(first, second));
        }
        let last = self.number(COMPACT_DATE_DIGITS)?;
        interpret_date(first, second, last, is_dotted).map(WrittenDate::Whole)
    }

    /// A date may start with a weekday, the name of its month, or an era.
    fn first_token_after_word(&mut self) -> Option<DateToken> {
        for (era, year_zero) in words::ERAS {
            if self.eat_any(&[era]) {
                let year = if self.eat_any(&["元"]) {
                    1
                } else {
                    self.number(3)?.value
                };
                let value = year_zero + year;
                return Some(DateToken::Number(NumberToken { value, digits: 4 }));
            }
        }
        self.skip_weekday();
        self.date_token()
    }

    /// Whether one or two digits follow, and then minutes.
    fn is_at_hour(&self) -> bool {
        let mut lookahead = TimeLexer { rest: self.rest };
        lookahead.number(2).is_some() && lookahead.minutes_or_seconds().is_some()
    }

    #[inline]
    fn skip_date_separator(&mut self) {
        if let [b'-' | b'/' | b'.', b'0'..=b'9', ..] = self.rest.as_bytes() {
            self.rest = &self.rest[1..];
        } else {
            self.eat_any(&["st", "nd", "rd", "th", "er"]);
            self.skip(['-', '/', '.', ' ', ',', '年', '月', '년', '월']);
            self.eat_any(&["de "]);
        }
    }

    #[inline]
    fn date_token(&mut self) -> Option<DateToken> {
        match self.number(COMPACT_DATE_DIGITS) {
            Some(number) => Some(DateToken::Number(number)),
            None => words::month_number(self.word()).map(DateToken::MonthName),
        }
    }

    fn skip_weekday(&mut self) {
        let mut lookahead = TimeLexer { rest: self.rest };
        if words::is_weekday(lookahead.word()) {
            lookahead.skip([',', '.', ' ']);
            self.rest = lookahead.rest;
        }
    }
}
