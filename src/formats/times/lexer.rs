//! Splits a written time into its fields, in the many formats that people and programs use.

use super::numbers::{MICROSECONDS_PER_DAY, MICROSECONDS_PER_SECOND};
use super::words;

/// A fraction of a second is kept to this many digits, which is to the microsecond.
const FRACTION_DIGITS: usize = 6;
/// No number in a time is longer than a date without separators, as in 20240318.
const COMPACT_DATE_DIGITS: usize = 8;

/// The fields of a time as they are written. The date may not exist.
#[derive(Clone, Copy, Debug)]
pub(super) struct TimeFields {
    pub(super) date: DateFields,
    /// The microseconds since midnight, or `None` if only a date is written.
    pub(super) time_of_day: Option<i64>,
    /// The seconds east of UTC.
    pub(super) offset: Option<i32>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum DateFields {
    Ordered(YearMonthDay),
    Unordered(UnorderedFields),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct YearMonthDay {
    pub(super) year: u32,
    pub(super) month: u32,
    pub(super) day: u32,
}

/// A date of three numbers that doesn't start with a four-digit year, as in 03/04/2024.
#[derive(Clone, Copy, Debug)]
pub(super) struct UnorderedFields {
    pub(super) numbers: [u32; 3],
    pub(super) has_short_year: bool,
    pub(super) is_dotted: bool,
}

#[inline]
pub(super) fn split_time(text: &str) -> Option<TimeFields> {
    let mut lexer = TimeLexer { rest: text };
    let mut fields = TimeFields {
        date: lexer.date()?,
        time_of_day: None,
        offset: None,
    };
    lexer.skip(['T', ' ', ':', ',', '_', '.', '-', '日', '\u{a0}']);
    if !lexer.rest.is_empty() {
        lexer.eat_any(&["at ", "um "]);
        fields.time_of_day = Some(lexer.time_of_day()?);
    }
    if !lexer.rest.is_empty() {
        fields.offset = Some(lexer.offset()?);
    }
    Some(fields)
}

/// Whether the text is a date with no time of day.
pub(in crate::formats) fn is_date_only(text: &str) -> bool {
    split_time(text).is_some_and(|fields| fields.time_of_day.is_none())
}

/// Whether the text is a time of day with no date.
pub(in crate::formats) fn is_time_of_day(text: &str) -> bool {
    let mut lexer = TimeLexer { rest: text };
    text.contains(':') && lexer.time_of_day().is_some() && lexer.rest.is_empty()
}

/// Gives a two-digit year its century, as POSIX specifies.
pub(super) fn expand_short_year(year: u32) -> u32 {
    if year < 69 { 2000 + year } else { 1900 + year }
}

#[derive(Clone, Copy, Default)]
struct NumberToken {
    value: u32,
    digits: usize,
}

impl NumberToken {
    fn could_be_day_or_month(self) -> bool {
        self.digits <= 2
    }
}

#[derive(Clone, Copy)]
enum DateToken {
    Number(NumberToken),
    /// The number of a month that is written as a name.
    MonthName(u32),
}

/// Decides which of a date's three tokens are the year, the month and the day.
#[inline]
fn interpret_date(
    first: DateToken,
    second: DateToken,
    last: NumberToken,
    is_dotted: bool,
) -> Option<DateFields> {
    use DateToken::{MonthName, Number};
    if let Number(year) = first
        && year.digits == 4
    {
        let (Number(NumberToken { value: month, .. }) | MonthName(month)) = second;
        let date = DateFields::Ordered(YearMonthDay {
            year: year.value,
            month,
            day: last.value,
        });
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
            Some(DateFields::Ordered(YearMonthDay { year, month, day }))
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

/// The fields of a time of day, before they are checked.
struct HourMinuteSecond {
    hour: u32,
    minute: Option<u32>,
    second: Option<u32>,
}

#[derive(Clone, Copy)]
enum Meridiem {
    Am,
    Pm,
}

impl Meridiem {
    /// Converts an hour to the 24-hour clock.
    fn apply(self, hour: u32) -> Option<u32> {
        match (self, hour) {
            (Self::Am, ..=12) => Some(hour % 12),
            (Self::Pm, ..=12) => Some(hour % 12 + 12),
            (Self::Am, _) => None,
            // Some exports write PM after an hour that is already past 12.
            (Self::Pm, _) => Some(hour),
        }
    }
}

/// Each method consumes the field that it is named after from the start of `rest`.
struct TimeLexer<'a> {
    rest: &'a str,
}

impl<'a> TimeLexer<'a> {
    #[inline]
    fn date(&mut self) -> Option<DateFields> {
        if !self.is_at_digit() {
            self.skip_weekday();
        }
        let first = self.date_token()?;
        if let DateToken::Number(NumberToken { value, digits }) = first
            && digits == COMPACT_DATE_DIGITS
        {
            return Some(DateFields::Ordered(YearMonthDay {
                year: value / 10_000,
                month: value / 100 % 100,
                day: value % 100,
            }));
        }
        let is_dotted = self.rest.starts_with('.');
        self.skip_date_separator();
        let second = self.date_token()?;
        self.skip_date_separator();
        let last = self.number(COMPACT_DATE_DIGITS)?;
        interpret_date(first, second, last, is_dotted)
    }

    #[inline]
    fn skip_date_separator(&mut self) {
        if let [b'-' | b'/' | b'.', b'0'..=b'9', ..] = self.rest.as_bytes() {
            self.rest = &self.rest[1..];
        } else {
            self.eat_any(&["st", "nd", "rd", "th", "er"]);
            self.skip(['-', '/', '.', ' ', ',', '年', '月']);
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

    /// Returns the microseconds since midnight.
    #[inline]
    fn time_of_day(&mut self) -> Option<i64> {
        let mut fields = self.hour_minute_second()?;
        let fraction = match fields.second {
            Some(_) => self.fraction(),
            None => 0,
        };
        if let Some(meridiem) = self.clock_suffix() {
            fields.hour = meridiem.apply(fields.hour)?;
            // An hour alone is a time only if AM or PM follows it.
            fields.minute = fields.minute.or(Some(0));
        }
        let minute = fields.minute?;
        let second = fields.second.unwrap_or(0);
        // A leap second counts as the last second of its minute, and 24:00 is the end of its day.
        let seconds = fields.hour * 3_600 + minute * 60 + second.min(59);
        let microseconds = i64::from(seconds) * MICROSECONDS_PER_SECOND + fraction;
        let is_valid = minute < 60 && second <= 60 && microseconds <= MICROSECONDS_PER_DAY;
        is_valid.then_some(microseconds)
    }

    /// The fields may be separated, as in 9:30, or not, as in 0930 and 093000.
    #[inline]
    fn hour_minute_second(&mut self) -> Option<HourMinuteSecond> {
        let NumberToken { value, digits } = self.number(6)?;
        match digits {
            6 => Some(HourMinuteSecond {
                hour: value / 10_000,
                minute: Some(value / 100 % 100),
                second: Some(value % 100),
            }),
            4 => Some(HourMinuteSecond {
                hour: value / 100,
                minute: Some(value % 100),
                second: None,
            }),
            1 | 2 => Some(HourMinuteSecond {
                hour: value,
                minute: self.minutes_or_seconds(),
                second: self.minutes_or_seconds(),
            }),
            _ => None,
        }
    }

    /// The separator before the digits is consumed too.
    #[inline]
    fn minutes_or_seconds(&mut self) -> Option<u32> {
        let [b':' | b'.' | b'h', b'0'..=b'9', ..] = self.rest.as_bytes() else {
            return None;
        };
        self.rest = &self.rest[1..];
        Some(self.number(2)?.value)
    }

    /// Returns the fraction of a second in microseconds, which is 0 if there is none.
    #[inline]
    fn fraction(&mut self) -> i64 {
        let [b'.' | b',' | b':', b'0'..=b'9', ..] = self.rest.as_bytes() else {
            return 0;
        };
        self.rest = &self.rest[1..];
        let NumberToken { value, digits } = self.number(FRACTION_DIGITS).unwrap_or_default();
        while self.is_at_digit() {
            self.rest = &self.rest[1..];
        }
        i64::from(value) * 10_i64.pow((FRACTION_DIGITS - digits) as u32)
    }

    /// Consumes AM, PM or the German "Uhr" after a time of day.
    #[inline]
    fn clock_suffix(&mut self) -> Option<Meridiem> {
        // ISO times, which are by far the most common, need none of the comparisons below.
        if matches!(self.rest.as_bytes(), [] | [b'+' | b'-' | b'Z', ..]) {
            return None;
        }
        self.skip([' ', '\u{a0}', '\u{202f}']);
        let meridiem = if self.eat_any(&["AM", "a.m.", "a. m."]) {
            Some(Meridiem::Am)
        } else if self.eat_any(&["PM", "p.m.", "p. m."]) {
            Some(Meridiem::Pm)
        } else {
            None
        };
        self.eat_any(&["Uhr"]);
        meridiem
    }

    /// Returns the seconds east of UTC. The offset must be the last field of the text.
    #[inline]
    fn offset(&mut self) -> Option<i32> {
        self.skip([' ']);
        let mut offset = 0;
        if !self.rest.starts_with(['+', '-']) {
            offset = words::zone_offset(self.word())?;
        }
        // A number may also follow a name of UTC, as in GMT+2.
        if offset == 0
            && let [sign @ (b'+' | b'-'), ..] = self.rest.as_bytes()
        {
            self.rest = &self.rest[1..];
            let seconds = self.unsigned_offset()?;
            offset = if *sign == b'-' { -seconds } else { seconds };
        }
        // A zone's name in brackets adds nothing to the offset before it.
        let is_last = self.rest.is_empty() || is_bracketed(self.rest.trim_start());
        is_last.then_some(offset)
    }

    /// Returns the seconds of an offset that is written as 5, 05:30 or 0530.
    #[inline]
    fn unsigned_offset(&mut self) -> Option<i32> {
        let number = self.number(4)?;
        let hours;
        let minutes;
        if number.digits > 2 {
            hours = number.value / 100;
            minutes = number.value % 100;
        } else {
            hours = number.value;
            minutes = self.minutes_or_seconds().unwrap_or(0);
        }
        (hours < 24 && minutes < 60).then_some((hours * 3_600 + minutes * 60) as i32)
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

    fn skip_weekday(&mut self) {
        let mut lookahead = TimeLexer { rest: self.rest };
        if words::is_weekday(lookahead.word()) {
            lookahead.skip([',', '.', ' ']);
            self.rest = lookahead.rest;
        }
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
    fn is_at_digit(&self) -> bool {
        matches!(self.rest.as_bytes(), [b'0'..=b'9', ..])
    }
}

fn is_bracketed(text: &str) -> bool {
    text.starts_with(['[', '(']) && text.ends_with([']', ')'])
}
