//! Reads ISO times, which most logs have, by the positions of their digits.
//!
//! This is only a fast path. It returns `None` for whatever else the lexer may still read.

use super::TimeLexer;
use crate::formats::times::fields::{DateFields, TimeFields, TimeOfDay, WrittenZone, YearMonthDay};
use crate::formats::times::numbers::MICROSECONDS_PER_SECOND;

const DATE_BYTES: usize = "2024-03-18".len();
const TIME_BYTES: usize = "T09:30:00".len();

#[inline(always)]
pub(in crate::formats::times) fn split(text: &str) -> Option<TimeFields<'_>> {
    let (date_text, after_date) = text.split_at_checked(DATE_BYTES)?;
    let date = DateFields::YearFirst(date(date_text.as_bytes())?);
    if after_date.is_empty() {
        let time = TimeOfDay::default();
        return Some(TimeFields { date, time });
    }
    let (time_text, rest) = after_date.split_at_checked(TIME_BYTES)?;
    let [b'T' | b' ', clock @ ..] = time_text.as_bytes() else {
        return None;
    };
    let mut lexer = TimeLexer { rest };
    let microseconds = time_of_day(clock)? + lexer.fraction();
    let zone = match lexer.rest.as_bytes() {
        [] => None,
        [b'Z'] => Some(WrittenZone::Offset(0)),
        [b'+', rest @ ..] => Some(WrittenZone::Offset(offset_seconds(rest)?)),
        [b'-', rest @ ..] => Some(WrittenZone::Offset(-offset_seconds(rest)?)),
        _ => return None,
    };
    let time = TimeOfDay { microseconds, zone };
    Some(TimeFields { date, time })
}

#[inline(always)]
fn offset_seconds(bytes: &[u8]) -> Option<i32> {
    let &[h1, h2, b':', m1, m2] = bytes else {
        return None;
    };
    let hours = two_digits(h1, h2).filter(|&hours| hours < 24)?;
    let minutes = two_digits(m1, m2).filter(|&minutes| minutes < 60)?;
    Some((hours * 3_600 + minutes * 60) as i32)
}

#[inline(always)]
fn date(bytes: &[u8]) -> Option<YearMonthDay> {
    let &[c1, c2, y1, y2, b'-', m1, m2, b'-', d1, d2] = bytes else {
        return None;
    };
    Some(YearMonthDay {
        year: 100 * two_digits(c1, c2)? + two_digits(y1, y2)?,
        month: two_digits(m1, m2)?,
        day: two_digits(d1, d2)?,
    })
}

/// Returns the microseconds since midnight of `09:30:00`.
#[inline(always)]
pub(in crate::formats::times) fn time_of_day(bytes: &[u8]) -> Option<i64> {
    let &[h1, h2, b':', m1, m2, b':', s1, s2] = bytes else {
        return None;
    };
    let hour = two_digits(h1, h2).filter(|&hour| hour < 24)?;
    let minute = two_digits(m1, m2).filter(|&minute| minute < 60)?;
    let second = two_digits(s1, s2).filter(|&second| second < 60)?;
    Some(i64::from(hour * 3_600 + minute * 60 + second) * MICROSECONDS_PER_SECOND)
}

#[inline(always)]
fn two_digits(tens: u8, ones: u8) -> Option<u32> {
    Some(10 * char::from(tens).to_digit(10)? + char::from(ones).to_digit(10)?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::times::lexer::split_any_time;

    #[test]
    fn the_fast_path_for_iso_agrees_with_the_general_one() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut accepted = 0;
        for _ in 0..20_000 {
            let suffix = rng
                .choice(["", "Z", ".123+01:00", ",5-05:30", " PM", "+01[CET]"])
                .unwrap();
            let mut bytes = format!("2024-03-18T09:30:15{suffix}").into_bytes();
            let offset = rng.usize(..bytes.len());
            bytes[offset] = rng.choice(*b"0123456789 :-+.TZx").unwrap();
            let text = String::from_utf8(bytes).unwrap();
            if let Some(fields) = split(&text) {
                assert_eq!(
                    format!("{:?}", Some(fields)),
                    format!("{:?}", split_any_time(&text)),
                    "{text}"
                );
                accepted += 1;
            }
        }
        assert!(accepted > 2_000, "{accepted}");
    }
}
