//! Turns a rectangle on the dotted chart into the filters that keep its cases.

use std::ops::Range;

use super::{CaseOrder, ChartRow, DottedChart};
use crate::filter::{Filter, PeriodMode, TimeRange};
use crate::log::{MICROSECONDS_PER_DAY, Time, to_seconds};

/// Bounds are rounded to a day, an hour, a minute or a second, so that their chips are short.
const ROUND_MICROSECONDS: [i64; 4] = [MICROSECONDS_PER_DAY, 3_600_000_000, 60_000_000, 1_000_000];
/// Rounding widens the rectangle by at most this many columns on each side.
const MAX_ROUNDING_COLUMNS: i64 = 2;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CellArea {
    pub(crate) columns: Range<usize>,
    pub(crate) rows: Range<usize>,
}

impl DottedChart {
    fn has_dot_in(&self, area: &CellArea) -> bool {
        let rows = self.cells.chunks(self.axis.columns);
        let chosen = rows.skip(area.rows.start).take(area.rows.len());
        let mut cells = chosen.flat_map(|row| &row[area.columns.clone()]);
        cells.any(|cell| cell.events > 0)
    }

    /// The filters keep every case that has a dot in the area. By duration, only the rows count.
    /// An area without a dot gives no filter.
    pub(crate) fn filters_for(&self, area: &CellArea) -> Vec<Filter> {
        if self.axis.order == CaseOrder::Start && !self.has_dot_in(area) {
            return Vec::new();
        }
        let has_cases = |row: &&ChartRow| row.cases > 0;
        let mut chosen = self.rows[area.rows.clone()].iter().filter(has_cases);
        let Some(first) = chosen.next() else {
            return Vec::new();
        };
        let last = chosen.next_back().unwrap_or(first);
        let low = self.rows[..area.rows.start]
            .iter()
            .any(|row| row.cases > 0)
            .then_some(first.low);
        let high = self.rows[area.rows.end..]
            .iter()
            .any(|row| row.cases > 0)
            .then_some(last.high);
        let mut conditions = Vec::new();
        match self.axis.order {
            CaseOrder::Start => {
                if let Some(TimeRange { since, until }) = self.period(low, high) {
                    conditions.push(Filter::Period {
                        mode: PeriodMode::Started,
                        since,
                        until,
                    });
                }
                let edge = |column: usize| {
                    (1..self.axis.columns)
                        .contains(&column)
                        .then(|| self.axis.position_of(column))
                };
                if let Some(TimeRange { since, until }) =
                    self.period(edge(area.columns.start), edge(area.columns.end))
                {
                    conditions.push(Filter::EventInPeriod { since, until });
                }
            }
            CaseOrder::Duration if low.or(high).is_some() => {
                let unit = self.round_unit();
                conditions.push(Filter::Duration {
                    min_seconds: low.map(|low| to_seconds(low - low % unit)),
                    max_seconds: high.map(|high| to_seconds(high + (-high).rem_euclid(unit))),
                });
            }
            CaseOrder::Duration => {}
        }
        conditions
            .into_iter()
            .map(|condition| self.filters.on_remaining_events(condition))
            .collect()
    }

    fn round_unit(&self) -> i64 {
        let longest = MAX_ROUNDING_COLUMNS * self.axis.column_length();
        ROUND_MICROSECONDS
            .into_iter()
            .find(|&unit| unit <= longest)
            .unwrap_or(1)
    }

    /// Returns a round period that includes both bounds, or `None` if there is no bound.
    fn period(&self, low: Option<i64>, high: Option<i64>) -> Option<TimeRange> {
        low.or(high)?;
        let zone = &self.axis.clock.zone;
        let unit = self.round_unit();
        let rounded = |position: i64, units_later: i64| {
            let time = Time::from_microseconds(position)?;
            if unit == MICROSECONDS_PER_DAY {
                let day = zone
                    .date_of(time)
                    .saturating_add(jiff::Span::new().days(units_later));
                return Some(zone.start_of(day));
            }
            Time::from_microseconds(position - position.rem_euclid(unit) + units_later * unit)
        };
        Some(TimeRange {
            since: low.and_then(|low| rounded(low, 0)),
            until: high.and_then(|high| rounded(high, 1)),
        })
    }
}
