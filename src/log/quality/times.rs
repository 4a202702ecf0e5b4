//! Checks for times that can't be true: placeholders, strays, and ends before their starts.

use super::count_events;
use crate::log::{
    AttributeRoles, EventTable, ImportReport, Phrase, Remedy, Time, TimeSlot, TimeSpan,
};

/// This is the average year of the Gregorian calendar, which has 365.2425 days.
const MICROSECONDS_PER_YEAR: i64 = 31_556_952 * 1_000_000;
/// Times belong to one era unless this many years pass without any.
const MIN_GAP_YEARS: usize = 10;
/// An era of ordinary dates is suspicious only if it lies this many years from the main one.
const MIN_STRAY_YEARS: i64 = 30;
/// A single instant near New Year is suspicious at this smaller distance.
const MIN_NEW_YEAR_STRAY_YEARS: i64 = 20;
/// Ordinary dates are strays only if they are at most one time in this many. An era that leaves
/// fewer than that to all others is a placeholder only if all its times are equal.
const RARE_ONE_IN: u64 = 10;
/// Placeholders are the first or the last day of a year, give or take a zone or Excel's two days.
const MAX_DAYS_FROM_NEW_YEAR: i16 = 2;

pub(in crate::log) fn check(
    table: &mut EventTable,
    roles: &AttributeRoles,
    report: &mut ImportReport,
) {
    check_far_times(table, roles, report);
    check_reversed_times(table, roles, report);
}

/// A period that holds some of a log's times, with many years between it and any other.
#[derive(Clone, Copy)]
pub(crate) struct Era {
    pub(crate) first: Time,
    pub(crate) last: Time,
    pub(crate) count: u64,
}

impl Era {
    fn of_instant(time: Time) -> Self {
        Self {
            first: time,
            last: time,
            count: 1,
        }
    }

    fn contains(self, time: Time) -> bool {
        (self.first..=self.last).contains(&time)
    }

    fn joined(self, other: Self) -> Self {
        Self {
            first: self.first.min(other.first),
            last: self.last.max(other.last),
            count: self.count + other.count,
        }
    }

    /// One and the same New Year's Day may be a placeholder of the user's own making.
    fn is_new_year_instant(self) -> bool {
        self.first == self.last && is_near_new_year(self.first)
    }

    fn years_from(self, other: Self) -> i64 {
        let gap = self.first.max(other.first).since_1970() - self.last.min(other.last).since_1970();
        gap / MICROSECONDS_PER_YEAR
    }
}

fn all_times(table: &EventTable) -> impl Iterator<Item = Time> + Clone {
    table
        .starts
        .iter()
        .chain(&table.ends)
        .filter_map(|slot| slot.get())
}

/// Joins instants or days into eras, in the order of time. It may return none if there is only one.
fn find_eras(parts: impl Iterator<Item = Era> + Clone) -> Vec<Era> {
    let year_of = |time: Time| time.since_1970().div_euclid(MICROSECONDS_PER_YEAR);
    let Some(Era { first, last, .. }) = parts.clone().reduce(Era::joined) else {
        return Vec::new();
    };
    let year_count = (year_of(last) - year_of(first)) as usize + 1;
    if year_count <= MIN_GAP_YEARS {
        return Vec::new();
    }
    let mut years: Vec<Option<Era>> = vec![None; year_count];
    for part in parts {
        let year = &mut years[(year_of(part.first) - year_of(first)) as usize];
        *year = Some(year.map_or(part, |year| year.joined(part)));
    }
    let mut eras: Vec<Era> = Vec::new();
    for year in years.into_iter().flatten() {
        match eras.last_mut() {
            Some(era) if era.years_from(year) < MIN_GAP_YEARS as i64 => *era = era.joined(year),
            _ => eras.push(year),
        }
    }
    eras
}

fn is_near_new_year(time: Time) -> bool {
    let date = time.clock().date();
    let days_left = date.days_in_year() - date.day_of_year();
    date.day_of_year() <= MAX_DAYS_FROM_NEW_YEAR || days_left <= MAX_DAYS_FROM_NEW_YEAR
}

/// A contract may well start on 1 January 2010, so only the years that programs use count.
fn is_placeholder_date(time: Time) -> bool {
    matches!(time.clock().year(), i16::MIN..=1904 | 1969 | 1970 | 2099..) && is_near_new_year(time)
}

#[derive(Default)]
struct ClassifiedEras {
    placeholders: Vec<Era>,
    real: Vec<Era>,
}

/// A placeholder is a date such as 1900-01-01 or 9999-12-31 that lies far from all real times. A
/// simulation that starts on 1 January 1970 has its other times close by.
///
/// `parts` are instants or days. There are no eras at all unless there are several.
fn classify_eras(parts: impl Iterator<Item = Era> + Clone) -> ClassifiedEras {
    let eras = find_eras(parts.clone());
    if eras.len() < 2 {
        return ClassifiedEras::default();
    }
    let total: u64 = eras.iter().map(|era| era.count).sum();
    let is_placeholder = |era: &Era| {
        let is_nearly_all = (total - era.count) * RARE_ONE_IN < total;
        let mut times = parts
            .clone()
            .map(|part| part.first)
            .filter(|&time| era.contains(time));
        (era.first == era.last || !is_nearly_all) && times.all(is_placeholder_date)
    };
    let (mut placeholders, mut real): (Vec<Era>, Vec<Era>) =
        eras.into_iter().partition(is_placeholder);
    if real.is_empty() {
        // The whole log is on one such day, and it is the one with the most different times.
        placeholders.sort_by_key(|era| (era.first != era.last, era.count));
        real.extend(placeholders.pop());
    }
    ClassifiedEras { placeholders, real }
}

/// Returns the spans of the placeholders among a log's times, which are given day by day.
pub(crate) fn placeholder_spans(days: &[Era]) -> Vec<TimeSpan> {
    let eras = classify_eras(days.iter().copied()).placeholders.into_iter();
    eras.map(|era| TimeSpan {
        start: era.first,
        end: era.last,
    })
    .collect()
}

fn check_far_times(table: &mut EventTable, roles: &AttributeRoles, report: &mut ImportReport) {
    let ClassifiedEras {
        placeholders,
        mut real,
    } = classify_eras(all_times(table).map(Era::of_instant));
    let total: u64 = placeholders.iter().chain(&real).map(|era| era.count).sum();
    handle_placeholders(table, &placeholders, roles, report);
    if let Some(main) = real
        .iter()
        .copied()
        .max_by_key(|era| (!era.is_new_year_instant(), era.count))
    {
        let max_count = (total / RARE_ONE_IN).max(1);
        real.retain(|era| {
            let is_new_year_instant = era.is_new_year_instant();
            let min_years = if is_new_year_instant {
                MIN_NEW_YEAR_STRAY_YEARS
            } else {
                MIN_STRAY_YEARS
            };
            (is_new_year_instant || era.count <= max_count) && era.years_from(main) >= min_years
        });
        handle_strays(table, &real, roles, report);
    }
}

fn handle_placeholders(
    table: &mut EventTable,
    eras: &[Era],
    roles: &AttributeRoles,
    report: &mut ImportReport,
) {
    let Some(first_time) = eras.first().map(|era| era.first.to_string()) else {
        return;
    };
    let example = first_time.split('T').next().unwrap_or_default();
    let problems = count_events(table, &events_in(table, eras), roles);
    let reason = format!("with a placeholder date such as {example}");
    let remedy = Remedy::KeepPlaceholders;
    if roles.remedies.contains(&remedy) {
        report.changed(
            remedy,
            problems,
            Phrase::new("kept the time of", "event", &reason),
        );
    } else {
        clear_times(table, eras, roles);
        let verb = if roles.is_wide {
            "left out"
        } else {
            "ignored the time of"
        };
        report.offer(remedy, problems, Phrase::new(verb, "event", &reason));
    }
}

fn handle_strays(
    table: &mut EventTable,
    eras: &[Era],
    roles: &AttributeRoles,
    report: &mut ImportReport,
) {
    let problems = count_events(table, &events_in(table, eras), roles);
    let reason = "dated decades from all the others";
    let remedy = Remedy::DropStrayTimes;
    if roles.remedies.contains(&remedy) {
        clear_times(table, eras, roles);
        report.changed(
            remedy,
            problems,
            Phrase::new("ignored the time of", "event", reason),
        );
    } else {
        report.offer(remedy, problems, Phrase::new("found", "event", reason));
    }
}

fn is_in(eras: &[Era], slot: Option<&TimeSlot>) -> bool {
    let time = slot.and_then(|slot| slot.get());
    time.is_some_and(|time| eras.iter().any(|era| era.contains(time)))
}

fn events_in(table: &EventTable, eras: &[Era]) -> Vec<usize> {
    let has_time_in_eras =
        |&event: &usize| is_in(eras, table.starts.get(event)) || is_in(eras, table.ends.get(event));
    (0..table.len()).filter(has_time_in_eras).collect()
}

fn clear_times(table: &mut EventTable, eras: &[Era], roles: &AttributeRoles) {
    for event in events_in(table, eras) {
        table.with_ignored_time.grow_and_insert(event);
        if roles.is_wide {
            table.leave_out(event);
        }
    }
    for slot in table.starts.iter_mut().chain(&mut table.ends) {
        if is_in(eras, Some(slot)) {
            *slot = TimeSlot::EMPTY;
        }
    }
}

fn check_reversed_times(table: &mut EventTable, roles: &AttributeRoles, report: &mut ImportReport) {
    let is_reversed = |&event: &usize| {
        let times = table.times(event);
        times.end < times.start && !table.left_out.contains(event)
    };
    let events: Vec<usize> = (0..table.starts.len()).filter(is_reversed).collect();
    let problems = count_events(table, &events, roles);
    let remedy = Remedy::SwapStartEnd;
    if roles.remedies.contains(&remedy) {
        for event in events {
            std::mem::swap(&mut table.starts[event], &mut table.ends[event]);
        }
        let phrase = Phrase::new("swapped the start and the end of", "event", "");
        report.changed(remedy, problems, phrase);
    } else {
        let phrase = Phrase::new("found", "event", "with the end before the start");
        report.offer(remedy, problems, phrase);
    }
}
