//! The ways in which people and programs write one time.

use super::words;

const MICROSECONDS_A_DAY: i64 = 86_400_000_000;

/// A time as it is written. Whether its day exists is not yet known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Spelling {
    pub(super) day: Day,
    /// Microseconds since midnight. `None` for a date alone.
    pub(super) clock: Option<i64>,
    /// In seconds east of UTC.
    pub(super) offset: Option<i32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Day {
    /// Year, month and day.
    Known([u32; 3]),
    /// Three numbers as they come, of which the first is no year of four digits.
    Unordered {
        parts: [u32; 3],
        has_short_year: bool,
        is_dotted: bool,
    },
}

#[derive(Clone, Copy)]
enum Part {
    Number { value: u32, digits: usize },
    Month(u32),
}

#[inline]
pub(super) fn parse(text: &str) -> Option<Spelling> {
    let mut cursor = Cursor(text);
    let day = cursor.day()?;
    cursor.skip_among(['T', ' ', ':', ',', '_', '.', '-', '日', '\u{a0}']);
    if cursor.0.is_empty() {
        return Some(Spelling {
            day,
            clock: None,
            offset: None,
        });
    }
    cursor.take_any(&["at ", "um "]);
    let clock = Some(cursor.clock()?);
    let offset = if cursor.0.is_empty() {
        None
    } else {
        Some(cursor.offset()?)
    };
    Some(Spelling { day, clock, offset })
}

/// Whether it is a time of day with no date.
pub(in crate::formats) fn is_clock(text: &str) -> bool {
    let mut cursor = Cursor(text);
    text.contains(':') && cursor.clock().is_some() && cursor.0.is_empty()
}

/// Of two digits, as POSIX has it.
pub(super) fn full_year(year: u32) -> u32 {
    year + if year < 69 { 2000 } else { 1900 }
}

/// What is left to read.
struct Cursor<'a>(&'a str);

impl<'a> Cursor<'a> {
    #[inline]
    fn day(&mut self) -> Option<Day> {
        use Part::{Month, Number};
        if !self.0.starts_with(|c: char| c.is_ascii_digit()) {
            self.skip_weekday();
        }
        let first = self.part()?;
        if let Number { value, digits: 8 } = first {
            return Some(Day::Known([value / 10_000, value / 100 % 100, value % 100]));
        }
        let is_dotted = self.0.starts_with('.');
        let second = self.after_separator()?;
        let third = self.after_separator()?;
        let year = |value: u32, digits: usize| if digits == 2 { full_year(value) } else { value };
        Some(match (first, second, third) {
            (
                Number {
                    value: year,
                    digits: 4,
                },
                Number { value: month, .. } | Month(month),
                Number {
                    value: day,
                    digits: ..=2,
                },
            ) => Day::Known([year, month, day]),
            (
                Number {
                    value: day,
                    digits: ..=2,
                },
                Month(month),
                Number {
                    value,
                    digits: digits @ (2 | 4),
                },
            )
            | (
                Month(month),
                Number {
                    value: day,
                    digits: ..=2,
                },
                Number {
                    value,
                    digits: digits @ (2 | 4),
                },
            ) => Day::Known([year(value, digits), month, day]),
            (
                Number {
                    value: a,
                    digits: ..=2,
                },
                Number {
                    value: b,
                    digits: ..=2,
                },
                Number {
                    value,
                    digits: digits @ (2 | 4),
                },
            ) => Day::Unordered {
                parts: [a, b, value],
                has_short_year: digits == 2,
                is_dotted,
            },
            _ => return None,
        })
    }

    #[inline]
    fn after_separator(&mut self) -> Option<Part> {
        if let [b'-' | b'/' | b'.', b'0'..=b'9', ..] = self.0.as_bytes() {
            self.0 = &self.0[1..];
        } else {
            self.take_any(&["st", "nd", "rd", "th", "er"]);
            self.skip_among(['-', '/', '.', ' ', ',', '年', '月']);
            self.take_any(&["de "]);
        }
        self.part()
    }

    #[inline]
    fn part(&mut self) -> Option<Part> {
        match self.number(8) {
            Some((value, digits)) => Some(Part::Number { value, digits }),
            None => words::month(self.word()).map(Part::Month),
        }
    }

    #[inline]
    fn clock(&mut self) -> Option<i64> {
        let (first, digits) = self.number(6)?;
        let (mut hour, minute, second) = match digits {
            6 => (first / 10_000, Some(first / 100 % 100), Some(first % 100)),
            4 => (first / 100, Some(first % 100), None),
            1 | 2 => (first, self.field(), self.field()),
            _ => return None,
        };
        let fraction = if second.is_some() { self.fraction() } else { 0 };
        let mut has_half = false;
        if !matches!(self.0.as_bytes(), [] | [b'+' | b'-' | b'Z', ..]) {
            self.skip_among([' ', '\u{a0}', '\u{202f}']);
            for (marks, added) in [(["AM", "a.m.", "a. m."], 0), (["PM", "p.m.", "p. m."], 12)] {
                if !has_half && self.take_any(&marks) {
                    // Some exports put PM behind an hour that is already past 12.
                    hour = Some(hour)
                        .filter(|&hour| hour <= 12 || added > 0)
                        .map(|hour| if hour > 12 { hour } else { hour % 12 + added })?;
                    has_half = true;
                }
            }
            self.take_any(&["Uhr"]);
        }
        let (minute, second) = (minute.or(has_half.then_some(0))?, second.unwrap_or(0));
        // A leap second is the last of its minute, and 24:00 the end of its day.
        let clock = i64::from(hour * 3_600 + minute * 60 + second.min(59)) * 1_000_000 + fraction;
        (minute < 60 && second <= 60 && clock <= MICROSECONDS_A_DAY).then_some(clock)
    }

    /// The minutes or the seconds, with the mark before them.
    #[inline]
    fn field(&mut self) -> Option<u32> {
        let [b':' | b'.' | b'h', b'0'..=b'9', ..] = self.0.as_bytes() else {
            return None;
        };
        self.0 = &self.0[1..];
        self.number(2).map(|(value, _)| value)
    }

    #[inline]
    fn fraction(&mut self) -> i64 {
        let [b'.' | b',' | b':', b'0'..=b'9', ..] = self.0.as_bytes() else {
            return 0;
        };
        self.0 = &self.0[1..];
        let (value, digits) = self.number(6).unwrap_or_default();
        while self.number(8).is_some() {}
        i64::from(value) * 10_i64.pow(6 - digits as u32)
    }

    /// It has to be all that is left.
    #[inline]
    fn offset(&mut self) -> Option<i32> {
        self.skip_among([' ']);
        let mut offset = if self.0.starts_with(['+', '-']) {
            0
        } else {
            words::zone(self.word())?
        };
        if let (0, [sign @ (b'+' | b'-'), ..]) = (offset, self.0.as_bytes()) {
            self.0 = &self.0[1..];
            let (hours, minutes) = match self.number(4)? {
                (both, 3..) => (both / 100, both % 100),
                (hours, _) => (hours, self.field().unwrap_or(0)),
            };
            let seconds =
                (hours < 24 && minutes < 60).then_some((hours * 3_600 + minutes * 60) as i32)?;
            offset = if *sign == b'-' { -seconds } else { seconds };
        }
        // A zone's name in brackets says no more than the offset before it.
        (self.0.is_empty()
            || (self.0.trim_start().starts_with(['[', '(']) && self.0.ends_with([']', ')'])))
        .then_some(offset)
    }

    /// The value, and how many digits it had.
    #[inline]
    fn number(&mut self, most_digits: usize) -> Option<(u32, usize)> {
        let (bytes, mut value, mut digits) = (self.0.as_bytes(), 0, 0);
        while digits < most_digits
            && let Some(digit @ b'0'..=b'9') = bytes.get(digits)
        {
            (value, digits) = (value * 10 + u32::from(digit - b'0'), digits + 1);
        }
        self.0 = &self.0[digits..];
        (digits > 0).then_some((value, digits))
    }

    fn word(&mut self) -> &'a str {
        let word;
        (word, self.0) = self.0.split_at(
            self.0
                .find(|c: char| !c.is_alphabetic())
                .unwrap_or(self.0.len()),
        );
        word
    }

    fn skip_weekday(&mut self) {
        let mut ahead = Cursor(self.0);
        if words::is_weekday(ahead.word()) {
            ahead.skip_among([',', '.', ' ']);
            self.0 = ahead.0;
        }
    }

    #[inline]
    fn skip_among<const N: usize>(&mut self, marks: [char; N]) {
        self.0 = self.0.trim_start_matches(marks);
    }

    /// In any letter case.
    #[inline]
    fn take_any(&mut self, words: &[&str]) -> bool {
        let is_next = |word: &&&str| {
            self.0
                .get(..word.len())
                .is_some_and(|next| next.eq_ignore_ascii_case(word))
        };
        let found = if self.0.starts_with(|c: char| c.is_ascii_digit()) {
            None
        } else {
            words.iter().find(is_next)
        };
        found
            .inspect(|word| self.0 = &self.0[word.len()..])
            .is_some()
    }
}
