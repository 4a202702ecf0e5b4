//! Reads the offset or the name of a zone after a time.

use super::TimeLexer;
use crate::formats::times::fields::WrittenZone;

impl<'a> TimeLexer<'a> {
    /// Consumes an offset, the name of a zone, or both. Beside an offset, a name adds nothing.
    #[inline]
    pub(super) fn zone(&mut self) -> Option<WrittenZone<'a>> {
        if self.rest == "Z" {
            self.rest = "";
            return Some(WrittenZone::Offset(0));
        }
        self.skip([' ']);
        if let Some(name) = self.bracketed() {
            return Some(WrittenZone::Name(name));
        }
        // A number may follow a name of UTC, as in GMT+2.
        let is_utc = !self.rest.starts_with(['+', '-']) && self.eat_any(&["UTC", "GMT"]);
        let zone = match self.rest.as_bytes() {
            [sign @ (b'+' | b'-'), ..] => {
                self.rest = &self.rest[1..];
                let seconds = self.unsigned_offset()?;
                WrittenZone::Offset(if *sign == b'-' { -seconds } else { seconds })
            }
            _ if is_utc => WrittenZone::Offset(0),
            _ => WrittenZone::Name(self.zone_name()?),
        };
        if !self.rest.is_empty() {
            self.skip_zone_remarks(zone);
        }
        Some(zone)
    }

    /// JavaScript and Java add the zone's name in brackets. Go adds its abbreviation, which may be
    /// the offset once more, and a reading of the monotonic clock.
    fn skip_zone_remarks(&mut self, zone: WrittenZone<'_>) {
        let has_space = self.rest.starts_with(' ');
        self.skip([' ']);
        if self.bracketed().is_some() || !has_space || !matches!(zone, WrittenZone::Offset(_)) {
            return;
        }
        let (remark, rest) = self.rest.split_once(' ').unwrap_or((self.rest, ""));
        let is_abbreviation =
            remark.len() > 2 && remark.bytes().all(|byte| byte.is_ascii_uppercase());
        if is_abbreviation || remark.starts_with(['+', '-']) || remark.contains('/') {
            self.rest = if rest.starts_with("m=") { "" } else { rest };
        }
    }

    /// Consumes the rest of the text if it is in brackets, and returns what is inside them.
    fn bracketed(&mut self) -> Option<&'a str> {
        let inner = self
            .rest
            .strip_prefix(['[', '('])?
            .strip_suffix([']', ')'])?;
        self.rest = "";
        Some(inner)
    }

    fn zone_name(&mut self) -> Option<&'a str> {
        let end = self.rest.find([' ', '[', '(']).unwrap_or(self.rest.len());
        let (name, rest) = self.rest.split_at(end);
        self.rest = rest;
        name.starts_with(|letter: char| letter.is_ascii_alphabetic())
            .then_some(name)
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
}
