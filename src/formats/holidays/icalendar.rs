//! Reads the all-day events of an iCalendar file (RFC 5545).
//!
//! Holidays repeat yearly, on a date or on the nth weekday of a month. Any other rule is refused,
//! since leaving it out would make the working time wrong without a sign.

use std::ops::RangeInclusive;

use jiff::ToSpan;
use jiff::civil::{Date, Weekday};

use super::{HolidayList, days_in_range, parse_date};
use crate::support::human::quoted;

const WEEKDAYS: [&str; 7] = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"];

/// One line such as `DTSTART;VALUE=DATE:20241225`, without its parameters.
struct ContentLine {
    number: usize,
    name: String,
    value: String,
}

struct YearlyRule {
    interval: usize,
    count: Option<usize>,
    until: Option<Date>,
    month: i8,
    day: DayInMonth,
}

enum DayInMonth {
    Fixed(i8),
    /// A negative `nth` counts from the end of the month.
    Weekday {
        nth: i8,
        weekday: Weekday,
    },
}

pub(super) fn parse(text: &str, years: RangeInclusive<i16>) -> Result<HolidayList, String> {
    let lines = content_lines(text);
    if !lines.iter().any(|line| line.is("END", "VCALENDAR")) {
        return Err("it is cut off before END:VCALENDAR".to_owned());
    }
    let mut list = HolidayList::default();
    let mut components: Vec<&str> = Vec::new();
    let mut properties = Vec::new();
    for line in &lines {
        match line.name.as_str() {
            "BEGIN" => components.push(&line.value),
            "END" => {
                let ended = components.pop();
                if ended == Some("VEVENT") {
                    add_event(&mut list, &std::mem::take(&mut properties), &years)?;
                }
            }
            _ if components.last() == Some(&"VEVENT") => properties.push(line),
            _ => {}
        }
    }
    Ok(list)
}

/// A line that starts with a space or a tab continues the one before.
fn content_lines(text: &str) -> Vec<ContentLine> {
    let mut lines = Vec::new();
    let mut physical = (1..).zip(text.lines()).peekable();
    while let Some((number, start)) = physical.next() {
        let mut whole = start.to_ascii_uppercase();
        while let Some((_, rest)) = physical.next_if(|(_, line)| line.starts_with([' ', '\t'])) {
            whole += &rest[1..].to_ascii_uppercase();
        }
        // A parameter may hold a colon, and no value that is read here does.
        if let Some((head, value)) = whole.rsplit_once(':') {
            lines.push(ContentLine {
                number,
                name: head.split([';', ':']).next().unwrap_or_default().to_owned(),
                value: value.trim().to_owned(),
            });
        }
    }
    lines
}

fn add_event(
    list: &mut HolidayList,
    properties: &[&ContentLine],
    years: &RangeInclusive<i16>,
) -> Result<(), String> {
    let named = |name: &'static str| {
        properties
            .iter()
            .copied()
            .filter(move |line| line.name == name)
    };
    let Some(start_line) = named("DTSTART").next() else {
        return Ok(());
    };
    if properties.iter().any(|line| line.is("STATUS", "CANCELLED")) {
        return Ok(());
    }
    // Google's holiday calendars describe days such as Valentine's Day in this way.
    let is_observance = |line: &ContentLine| line.value.split("\\N").next() == Some("OBSERVANCE");
    if named("DESCRIPTION").any(is_observance) {
        list.observances += 1;
        return Ok(());
    }
    let start = start_line.date(&start_line.value)?;
    let length = length_in_days(start, named("DTEND").next(), named("DURATION").next())?;
    let Some(days) = length.filter(|_| is_start_of_day(&start_line.value)) else {
        list.partial_days += 1;
        return Ok(());
    };
    let mut starts = match named("RRULE").next() {
        Some(line) => YearlyRule::parse(line, start)?.dates(start, years),
        None => vec![start],
    };
    for line in named("RDATE") {
        starts.extend(line.dates()?);
    }
    for line in named("EXDATE") {
        let excluded = line.dates()?;
        starts.retain(|date| !excluded.contains(date));
    }
    for first in starts {
        let last = first.saturating_add((days - 1).days());
        let dates = days_in_range(first, last)
            .map_err(|cause| format!("{cause}, on line {}", start_line.number))?;
        list.dates.extend(dates);
    }
    Ok(())
}

/// Returns `None` for an event that ends within a day.
fn length_in_days(
    start: Date,
    end: Option<&ContentLine>,
    duration: Option<&ContentLine>,
) -> Result<Option<i32>, String> {
    Ok(match (end, duration) {
        (Some(end), _) => {
            let days = (end.date(&end.value)? - start).get_days();
            // The end is the day after the last, but some programs write the day itself.
            is_start_of_day(&end.value).then_some(if days == 0 { 1 } else { days })
        }
        (None, Some(duration)) => {
            let span: jiff::Span = duration
                .value
                .parse()
                .map_err(|_| duration.error("is not a duration"))?;
            let days = (start.saturating_add(span) - start).get_days();
            (days > 0).then_some(days)
        }
        (None, None) => Some(1),
    })
}

fn is_start_of_day(value: &str) -> bool {
    value
        .split_once('T')
        .is_none_or(|(_, time)| time.starts_with("000000"))
}

impl ContentLine {
    fn is(&self, name: &str, value: &str) -> bool {
        self.name == name && self.value == value
    }

    fn error(&self, problem: &str) -> String {
        format!("{} on line {} {problem}", quoted(&self.value), self.number)
    }

    /// Reads a part of this line's value, without its time of day.
    fn date(&self, text: &str) -> Result<Date, String> {
        let digits = text.split('T').next().unwrap_or_default();
        parse_date("%Y%m%d", digits).ok_or_else(|| self.error("is not a date"))
    }

    fn dates(&self) -> Result<Vec<Date>, String> {
        self.value.split(',').map(|text| self.date(text)).collect()
    }
}

impl YearlyRule {
    fn parse(line: &ContentLine, start: Date) -> Result<Self, String> {
        let unknown = || {
            line.error(
                "is a rule that can't be read; \
                 only a yearly date, or a yearly nth weekday of a month, can",
            )
        };
        let parts: Option<Vec<(&str, &str)>> = line
            .value
            .split_terminator(';')
            .map(|part| part.split_once('='))
            .collect();
        let parts = parts
            .filter(|parts| parts.contains(&("FREQ", "YEARLY")))
            .ok_or_else(unknown)?;
        let value_of = |wanted: &str| {
            let part = parts.iter().find(|&&(name, _)| name == wanted);
            part.map(|&(_, value)| value)
        };
        let has = |wanted: &str| value_of(wanted).is_some();
        let mut rule = Self {
            interval: 1,
            count: None,
            until: None,
            month: start.month(),
            day: DayInMonth::Fixed(start.day()),
        };
        for &(name, value) in &parts {
            let positive = || {
                value
                    .parse()
                    .ok()
                    .filter(|&number: &usize| number > 0)
                    .ok_or_else(unknown)
            };
            let up_to = |max: i8| {
                value
                    .parse()
                    .ok()
                    .filter(|number| (1..=max).contains(number))
                    .ok_or_else(unknown)
            };
            match name {
                "FREQ" | "WKST" => {}
                "INTERVAL" => rule.interval = positive()?,
                "COUNT" => rule.count = Some(positive()?),
                "UNTIL" => rule.until = Some(line.date(value)?),
                "BYMONTH" => rule.month = up_to(12)?,
                "BYMONTHDAY" => rule.day = DayInMonth::Fixed(up_to(31)?),
                "BYDAY" if has("BYMONTH") && !has("BYMONTHDAY") => {
                    // Outlook writes `BYDAY=3MO` as `BYDAY=MO;BYSETPOS=3`.
                    let nth = value_of("BYSETPOS").unwrap_or_default();
                    if !nth.is_empty() && !WEEKDAYS.contains(&value) {
                        return Err(unknown());
                    }
                    let weekday = format!("{nth}{value}");
                    rule.day = DayInMonth::parse_weekday(&weekday).ok_or_else(unknown)?;
                }
                "BYSETPOS" if has("BYDAY") => {}
                _ => return Err(unknown()),
            }
        }
        Ok(rule)
    }

    fn dates(&self, start: Date, years: &RangeInclusive<i16>) -> Vec<Date> {
        let in_year = |year: i16| match self.day {
            DayInMonth::Fixed(day) => Date::new(year, self.month, day).ok(),
            DayInMonth::Weekday { nth, weekday } => Date::new(year, self.month, 1)
                .ok()?
                .nth_weekday_of_month(nth, weekday)
                .ok(),
        };
        let all = (start.year()..=*years.end())
            .step_by(self.interval)
            .filter_map(in_year);
        all.filter(|&date| start <= date && self.until.is_none_or(|until| date <= until))
            .take(self.count.unwrap_or(usize::MAX))
            .filter(|date| years.contains(&date.year()))
            .collect()
    }
}

impl DayInMonth {
    /// Reads `4TH` or `-1MO`.
    fn parse_weekday(text: &str) -> Option<Self> {
        let index = WEEKDAYS.iter().position(|name| text.ends_with(name))?;
        let nth: i8 = text.strip_suffix(WEEKDAYS[index])?.parse().ok()?;
        let weekday = Weekday::from_monday_zero_offset(index as i8).ok()?;
        (1..=5)
            .contains(&nth.unsigned_abs())
            .then_some(Self::Weekday { nth, weekday })
    }
}
