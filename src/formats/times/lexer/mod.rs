//! Splits a written time into its fields, in the many formats that people and programs use.

mod clock;
mod date;
pub(super) mod iso;
mod zone;

use self::date::{DateToken, WrittenDate, interpret_date};
use super::fields::{TimeFields, TimeOfDay};
use super::words;

#[inline]
pub(super) fn split_time(text: &str) -> Option<TimeFields<'_>> {
    iso::split(text).or_else(|| split_any_time(text))
}

fn split_any_time(text: &str) -> Option<TimeFields<'_>> {
    let mut lexer = TimeLexer { rest: text };
    match lexer.date()? {
        WrittenDate::Whole(date) => Some(TimeFields {
            date,
            time: lexer.time_after_date()?,
        }),
        WrittenDate::WithoutYear(first, second) => lexer.time_before_year(first, second),
    }
}

/// Reads what follows a date: nothing, or a time of day that may have a zone.
pub(super) fn split_after_date(text: &str) -> Option<TimeOfDay<'_>> {
    TimeLexer { rest: text }.time_after_date()
}

/// Reads a time of day with no date, such as `9:30 PM` or `09:30:00+01`.
pub(super) fn split_time_of_day(text: &str) -> Option<TimeOfDay<'_>> {
    TimeLexer { rest: text }.time_and_zone()
}

/// Whether the text has a month, a day and a time of day, and nothing more.
pub(in crate::formats) fn lacks_only_year(text: &str) -> bool {
    let mut lexer = TimeLexer { rest: text };
    matches!(lexer.date(), Some(WrittenDate::WithoutYear(..))) && lexer.time_and_zone().is_some()
}

#[derive(Clone, Copy, Default)]
struct NumberToken {
    value: u32,
    digits: usize,
}

/// Each method consumes the field that it is named after from the start of `rest`.
struct TimeLexer<'a> {
    rest: &'a str,
}

impl<'a> TimeLexer<'a> {
    #[inline]
    fn time_after_date(&mut self) -> Option<TimeOfDay<'a>> {
        self.skip(['T', ' ', ':', ',', '_', '.', '-', '\u{a0}']);
        if !self.is_at_digit() {
            self.eat_any(&["日", "일"]);
            self.skip([' ']);
            self.rest = words::after_east_asian_weekday(self.rest).unwrap_or(self.rest);
            self.eat_any(&["at ", "um ", "à "]);
            self.skip([' ']);
            if self.rest.is_empty() {
                return Some(TimeOfDay::default());
            }
        }
        self.time_and_zone()
    }

    /// The time must be the last field of the text.
    #[inline]
    fn time_and_zone(&mut self) -> Option<TimeOfDay<'a>> {
        let mut time = TimeOfDay {
            microseconds: self.time_of_day()?,
            zone: None,
        };
        if !self.rest.is_empty() {
            time.zone = Some(self.zone()?);
        }
        self.rest.is_empty().then_some(time)
    }

    /// C, Java and Git write the year after the time, as in `Mar 18 09:30:00 CET 2024`.
    fn time_before_year(&mut self, first: DateToken, second: DateToken) -> Option<TimeFields<'a>> {
        let mut time = TimeOfDay {
            microseconds: self.time_of_day()?,
            zone: None,
        };
        self.skip([' ']);
        if !self.is_at_digit() {
            time.zone = Some(self.zone()?);
            self.skip([' ']);
        }
        let year = self.number(4).filter(|year| year.digits == 4)?;
        if !self.rest.is_empty() {
            time.zone = Some(self.zone()?);
        }
        let date = interpret_date(first, second, year, false)?;
        self.rest.is_empty().then_some(TimeFields { date, time })
    }

    #[inline]
    fn number(&mut self, max_digits: usize) -> Option<NumberToken> {
        let bytes = self.rest.as_bytes();
        let mut number = NumberToken::default();
        while number.digits < max_digits
            && let Some(digit @ b'0'..=b'9') = bytes.get(number.digits)
        {
            number.value = number.value * 10 + u32::from(digit - b'0');
            number.digits += 1;
        }
        self.rest = &self.rest[number.digits..];
        (number.digits > 0).then_some(number)
    }

    fn word(&mut self) -> &'a str {
        let end = self.rest.find(|character: char| !character.is_alphabetic());
        let (word, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest;
        word
    }

    #[inline]
    fn skip<const N: usize>(&mut self, characters: [char; N]) {
        self.rest = self.rest.trim_start_matches(characters);
    }

    /// Consumes the first of `words` that comes next in any letter case, and returns whether one
    /// did.
    #[inline]
    fn eat_any(&mut self, words: &[&str]) -> bool {
        if self.is_at_digit() {
            return false;
        }
        for word in words {
            if let Some((next, rest)) = self.rest.split_at_checked(word.len())
                && next.eq_ignore_ascii_case(word)
            {
                self.rest = rest;
                return true;
            }
        }
        false
    }

    #[inline]
    fn is_at_ascii(&self) -> bool {
        self.rest.as_bytes().first().is_none_or(u8::is_ascii)
    }

    #[inline]
    fn is_at_digit(&self) -> bool {
        matches!(self.rest.as_bytes(), [b'0'..=b'9', ..])
    }
}
