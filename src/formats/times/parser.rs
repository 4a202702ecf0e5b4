//! Parses one cell into a time, or into two candidates if the day and the month could be swapped.

use jiff::civil::Date;
use jiff::tz::TimeZone;
use unicode_normalization::UnicodeNormalization;

use super::fields::{DateFieldOrder, DateFields, TimeFields, TimeOfDay, WrittenZone, YearMonthDay};
use super::format::TimeFormat;
use super::numbers::{DecimalDigits, EpochUnit, MICROSECONDS_PER_SECOND};
use super::parsed::{DateForm, ParsedCell, ParsedTime, TimeDoubt, UnorderedDate};
use super::zones::ZoneOffset;
use super::{lexer, time_of_day};
use crate::formats::{ImportOptions, ReadError};
use crate::log::{MICROSECONDS_PER_DAY, Time, is_missing};

const UNIX_EPOCH: Date = Date::constant(1970, 1, 1);
const LAST_DAY: YearMonthDay = YearMonthDay {
    year: 9999,
    month: 12,
    day: 31,
};

#[derive(Debug, Default)]
pub(in crate::formats) struct TimeParser {
    pub(super) format: Option<TimeFormat>,
    /// The zone of times that have no offset. It is UTC if this is `None`.
    pub(super) zone: Option<TimeZone>,
}

impl TimeParser {
    pub(in crate::formats) fn new(options: &ImportOptions) -> Result<Self, ReadError> {
        let pattern = options.time_format.as_deref();
        Ok(Self {
            format: pattern
                .filter(|pattern| !pattern.is_empty())
                .map(TimeFormat::new),
            zone: options.zone()?,
        })
    }

    /// Whether the text is a time, which may be a bare number such as seconds since 1970.
    pub(in crate::formats) fn is_time(&self, text: &str) -> bool {
        self.parse(text).is_time()
    }

    /// Whether the text is a time and not a bare number, which could as well be an id or an amount.
    pub(in crate::formats) fn is_non_numeric_time(&self, text: &str) -> bool {
        DecimalDigits::split(text).is_none() && self.is_time(text)
    }

    /// Whether the text is a date without separators, as in 20240318.
    pub(in crate::formats) fn is_compact_date(&self, text: &str) -> bool {
        DecimalDigits::split(text).is_some_and(DecimalDigits::looks_like_date)
            && matches!(self.parse(text), ParsedCell::Time(_))
    }

    /// Whether the text is a written time, or a time of day, with no offset or zone beside it.
    pub(in crate::formats) fn lacks_zone(&self, text: &str) -> bool {
        let time = split_without_format(text).map(|fields| fields.time);
        time.or_else(|| lexer::split_time_of_day(text))
            .is_some_and(|time| time.zone.is_none())
    }

    /// Whether the text is an offset or the name of a zone, as it could stand after a time.
    pub(in crate::formats) fn is_zone(&self, text: &str) -> bool {
        let time = format!("2000-01-01 12:00:00 {text}");
        !self.lacks_zone(&time) && self.parse_without_format(&time, None).is_time()
    }

    /// Whether the text is a date with no time of day, or with midnight.
    pub(in crate::formats) fn is_date(&self, text: &str) -> bool {
        let dated_format = self.dated_format();
        let by_format = dated_format.and_then(|format| format.split(text));
        if let Some(fields) = by_format.or_else(|| split_without_format(text)) {
            let is_midnight = fields.time.microseconds == 0 || self.local_midnight(text).is_some();
            return is_midnight && self.parse_date_at(text, fields.time).is_time();
        }
        let epoch_time = DecimalDigits::split(text).and_then(DecimalDigits::to_epoch_time);
        epoch_time.is_some_and(|time| time.microseconds % MICROSECONDS_PER_DAY == 0)
    }

    #[inline]
    pub(in crate::formats) fn parse(&self, text: &str) -> ParsedCell {
        // Most logs have only such cells, so they are tried before anything else.
        match self.parse_iso(text) {
            Some(parsed) => ParsedCell::Time(parsed),
            None => self.parse_cell(text, None),
        }
    }

    /// Returns what [`Self::parse`] would, but only for the usual ways to write an ISO time.
    ///
    /// All that this calls is inlined. Passing the fields through memory would take as long as
    /// reading them.
    #[inline(always)]
    pub(in crate::formats) fn parse_iso(&self, text: &str) -> Option<ParsedTime> {
        if self.format.is_some() {
            return None;
        }
        let TimeFields { date, time } = lexer::iso::split(text)?;
        let DateFields::YearFirst(date) = date else {
            return None;
        };
        self.time_on(date, time, DateForm::year_first(date.day))
    }

    /// Parses a date, and gives it the time of day from another cell.
    pub(in crate::formats) fn parse_date_at(&self, date: &str, time: TimeOfDay<'_>) -> ParsedCell {
        if let Some(day) = self.local_midnight(date) {
            let parsed = self.time_on(day, time, DateForm::Other);
            return parsed.map_or(ParsedCell::Unreadable, ParsedCell::Time);
        }
        self.parse_cell(date, Some(time))
    }

    /// Some systems export a date as the instant of its midnight, as in 2024-03-17T23:00:00Z.
    /// Returns the date if the text is such a midnight in the user's zone.
    fn local_midnight(&self, text: &str) -> Option<YearMonthDay> {
        let zone = self.zone.as_ref()?;
        let is_written_as_midnight = lexer::split_time(text)?.time.microseconds == 0;
        if is_written_as_midnight {
            return None;
        }
        let ParsedCell::Time(parsed) = self.parse(text) else {
            return None;
        };
        let local = parsed.time.clock_in(zone);
        let is_midnight = local.time() == jiff::civil::Time::midnight();
        YearMonthDay::of(local.date()).filter(|_| is_midnight)
    }

    /// Returns the microseconds since midnight that a time is written with.
    pub(in crate::formats) fn written_time_of_day(&self, text: &str) -> Option<i64> {
        Some(split_without_format(text)?.time.microseconds)
    }

    /// Parses a cell of a column that has no dates.
    pub(in crate::formats) fn parse_elapsed(&self, text: &str) -> ParsedCell {
        let Some(time) = time_of_day::elapsed_time(text).filter(|_| self.format.is_none()) else {
            return self.parse(text);
        };
        match self.time_on(YearMonthDay::UNIX_EPOCH, time, DateForm::Other) {
            Some(parsed) => ParsedCell::Time(parsed.with_doubt(TimeDoubt::NoDate)),
            None => ParsedCell::Unreadable,
        }
    }

    #[inline]
    pub(super) fn parse_without_format(
        &self,
        text: &str,
        time: Option<TimeOfDay<'_>>,
    ) -> ParsedCell {
        let number = DecimalDigits::split(text);
        if number.is_none_or(DecimalDigits::looks_like_date)
            && let Some(fields) = lexer::split_time(text)
            && let Some(cell) = self.parse_fields(fields.at(time))
        {
            return cell;
        }
        if is_missing(text) {
            return ParsedCell::Missing;
        }
        match number {
            Some(number) => self
                .parse_number(number, time)
                .unwrap_or(ParsedCell::NumberOutOfRange),
            None => match plainer_text(text) {
                Some(plainer) => self.parse_without_format(&plainer, time),
                None => ParsedCell::Unreadable,
            },
        }
    }

    fn parse_number(
        &self,
        number: DecimalDigits<'_>,
        time: Option<TimeOfDay<'_>>,
    ) -> Option<ParsedCell> {
        let epoch_time = number.to_epoch_time()?;
        let unit = epoch_time.unit;
        let mut local = epoch_time.microseconds;
        let mut zone = (unit != EpochUnit::ExcelDays).then_some(WrittenZone::Offset(0));
        if let Some(time) = time {
            local += time.microseconds - local.rem_euclid(MICROSECONDS_PER_DAY);
            zone = time.zone;
        }
        let form = match unit {
            EpochUnit::ExcelDays => {
                DateForm::year_first(Time::from_microseconds(local)?.clock().day() as u32)
            }
            _ => DateForm::Other,
        };
        let parsed = self.to_utc(local, zone, form)?;
        Some(ParsedCell::Number { unit, parsed })
    }

    #[inline]
    pub(super) fn parse_fields(
        &self,
        TimeFields { date, time }: TimeFields<'_>,
    ) -> Option<ParsedCell> {
        let fields = match date {
            DateFields::YearFirst(date) => {
                return self
                    .time_on(date, time, DateForm::year_first(date.day))
                    .map(ParsedCell::Time);
            }
            DateFields::Evident(date) => {
                return self
                    .time_on(date, time, DateForm::Other)
                    .map(ParsedCell::Time);
            }
            DateFields::Unordered(fields) => fields,
        };
        let in_order =
            |order: DateFieldOrder| self.time_on(order.apply(fields), time, DateForm::YearLast);
        let day_first = in_order(DateFieldOrder::DAY_FIRST);
        let month_first = in_order(DateFieldOrder::MONTH_FIRST);
        day_first.or(month_first)?;
        Some(ParsedCell::Unordered(UnorderedDate {
            day_first,
            month_first,
            fields,
        }))
    }

    /// Returns `None` if the date doesn't exist, or if the time's zone is unknown.
    #[inline(always)]
    pub(super) fn time_on(
        &self,
        date: YearMonthDay,
        time: TimeOfDay<'_>,
        form: DateForm,
    ) -> Option<ParsedTime> {
        if date == LAST_DAY {
            return self.to_utc(
                Time::NEVER.since_1970(),
                Some(WrittenZone::Offset(0)),
                DateForm::Other,
            );
        }
        let year = date.year.try_into().ok()?;
        let month = date.month.try_into().ok()?;
        let day = date.day.try_into().ok()?;
        let date = Date::new(year, month, day).ok()?;
        let midnight = date.duration_since(UNIX_EPOCH).as_secs() * MICROSECONDS_PER_SECOND;
        self.to_utc(midnight.checked_add(time.microseconds)?, time.zone, form)
    }

    /// Converts a local time, given as the microseconds since 1970 that a wall clock shows.
    #[inline(always)]
    fn to_utc(
        &self,
        local: i64,
        zone: Option<WrittenZone<'_>>,
        form: DateForm,
    ) -> Option<ParsedTime> {
        let clock = || Some(Time::from_microseconds(local)?.clock());
        let offset = match (zone, &self.zone) {
            (Some(WrittenZone::Offset(seconds)), _) => ZoneOffset::certain(seconds),
            (Some(WrittenZone::Name(name)), user_zone) => {
                ZoneOffset::of_name(name, clock()?, user_zone.as_ref())?
            }
            (None, Some(user_zone)) => ZoneOffset::in_zone(user_zone, clock()?),
            (None, None) => ZoneOffset::certain(0),
        };
        let offset_microseconds = i64::from(offset.seconds) * MICROSECONDS_PER_SECOND;
        Some(ParsedTime {
            time: Time::from_microseconds(local.checked_sub(offset_microseconds)?)?,
            doubt: offset.doubt,
            form,
        })
    }
}

/// Digits alone go to the lexer only if they have the form of a date.
pub(super) fn split_without_format(text: &str) -> Option<TimeFields<'_>> {
    let number = DecimalDigits::split(text);
    lexer::split_time(text).filter(|_| number.is_none_or(DecimalDigits::looks_like_date))
}

/// Removes what some programs put around a time, or turns full-width digits into plain ones.
/// The result is shorter than the text.
fn plainer_text(text: &str) -> Option<String> {
    // .NET and SAP's OData write the milliseconds since 1970, and perhaps the zone they were in.
    if let Some(inner) = text.strip_prefix("/Date(") {
        let unsigned = inner.strip_prefix('-').unwrap_or(inner);
        let rest = unsigned.trim_start_matches(|digit: char| digit.is_ascii_digit());
        let milliseconds = &inner[..inner.len() - rest.len()];
        let is_number = rest.len() < unsigned.len() && rest.starts_with([')', '+', '-']);
        return is_number.then(|| milliseconds.to_owned());
    }
    // Web servers write brackets.
    if let Some(inner) = text.strip_prefix('[') {
        return inner
            .strip_suffix(']')
            .filter(|inner| !inner.starts_with('['))
            .map(str::to_owned);
    }
    let has_wide_forms =
        text.contains(|character| matches!(character, '\u{3000}' | '\u{ff01}'..='\u{ff5e}'));
    has_wide_forms.then(|| text.nfkc().collect())
}
