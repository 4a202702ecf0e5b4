//! Reads hours, minutes and seconds, with their fraction and AM or PM.

use super::{NumberToken, TimeLexer};
use crate::formats::times::fields::Meridiem;
use crate::formats::times::numbers::MICROSECONDS_PER_SECOND;
use crate::formats::times::words;
use crate::log::MICROSECONDS_PER_DAY;

/// A fraction of a second is kept to this many digits, which is to the microsecond.
const FRACTION_DIGITS: usize = 6;

/// The fields of a time of day, before they are checked.
struct HourMinuteSecond {
    hour: u32,
    minute: Option<u32>,
    second: Option<u32>,
}

impl TimeLexer<'_> {
    /// Returns the microseconds since midnight.
    #[inline]
    pub(super) fn time_of_day(&mut self) -> Option<i64> {
        let mut meridiem = None;
        if !self.is_at_digit() {
            meridiem = self.meridiem();
            self.skip([' ']);
        }
        let mut fields = self.hour_minute_second()?;
        let fraction = match fields.second {
            Some(_) => self.fraction(),
            None => 0,
        };
        if let Some(meridiem) = self.clock_suffix().or(meridiem) {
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
            1 | 2 if !self.is_at_ascii() && self.eat_any(&words::HOUR_SIGNS) => {
                Some(HourMinuteSecond {
                    hour: value,
                    minute: self.number_with_sign(&words::MINUTE_SIGNS).or(Some(0)),
                    second: self.number_with_sign(&words::SECOND_SIGNS),
                })
            }
            1 | 2 => Some(HourMinuteSecond {
                hour: value,
                minute: self.minutes_or_seconds(),
                second: self.minutes_or_seconds(),
            }),
            _ => None,
        }
    }

    /// Consumes minutes or seconds that are written as 30分 or 30분.
    fn number_with_sign(&mut self, signs: &[&str]) -> Option<u32> {
        self.skip([' ']);
        let number = self.number(2)?;
        self.eat_any(signs);
        Some(number.value)
    }

    /// The separator before the digits is consumed too.
    #[inline]
    pub(super) fn minutes_or_seconds(&mut self) -> Option<u32> {
        let [b':' | b'.' | b'h', b'0'..=b'9', ..] = self.rest.as_bytes() else {
            return None;
        };
        self.rest = &self.rest[1..];
        Some(self.number(2)?.value)
    }

    /// Returns the fraction of a second in microseconds, which is 0 if there is none.
    #[inline]
    pub(super) fn fraction(&mut self) -> i64 {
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
        let meridiem = self.meridiem();
        self.eat_any(&["Uhr"]);
        meridiem
    }

    fn meridiem(&mut self) -> Option<Meridiem> {
        // The name of a zone can start like AM.
        if self
            .rest
            .split(' ')
            .next()
            .is_some_and(|word| word.contains('/'))
        {
            None
        } else if self.eat_any(&words::MORNING) {
            Some(Meridiem::Am)
        } else if self.eat_any(&words::AFTERNOON) {
            Some(Meridiem::Pm)
        } else {
            None
        }
    }
}
