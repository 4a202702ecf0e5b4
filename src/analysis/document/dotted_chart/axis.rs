//! The horizontal axis of the dotted chart.

use super::{CaseOrder, DottedChartRequest, SortedCase};
use crate::analysis::document::tables::FilteredCases;
use crate::log::{LogClock, MICROSECONDS_PER_SECOND, Time, TimeSpan, to_seconds};
use crate::mining::time_bins::TimeBins;
use crate::scene::chart::ChartTick;

/// The label of a tick needs about this many columns.
const COLUMNS_PER_TICK: usize = 30;
/// The axis of durations covers at least this share of the cases.
const COVERED_SHARE: f64 = 0.99;
/// It covers all of them, unless that would make it this many times as long.
const MAX_STRETCH: i64 = 4;

/// A position on the axis is in microseconds: since 1970, or since the start of a case.
#[derive(Debug)]
pub(crate) struct ChartAxis {
    pub(crate) order: CaseOrder,
    pub(crate) columns: usize,
    pub(crate) ticks: Vec<ChartTick>,
    start: i64,
    /// The axis ends just after its last position, so its length is never 0.
    length: i64,
    pub(super) clock: LogClock,
}

impl ChartAxis {
    pub(super) fn new(
        request: &DottedChartRequest,
        filtered: &FilteredCases,
        cases: &[SortedCase],
        clock: &LogClock,
    ) -> Option<Self> {
        if cases.is_empty() || request.columns == 0 || request.rows == 0 {
            return None;
        }
        let max_ticks = (request.columns / COLUMNS_PER_TICK).max(2);
        let mut axis = Self {
            order: request.order,
            columns: request.columns,
            ticks: Vec::new(),
            start: 0,
            length: 1,
            clock: clock.clone(),
        };
        match request.order {
            CaseOrder::Start => {
                let span = filtered.usual_span()?;
                axis.start = span.start.since_1970();
                axis.length += span.end.since_1970() - axis.start;
                if let Some(bins) = TimeBins::covering(span, &clock.zone, max_ticks) {
                    for (index, edge) in bins.edges.iter().enumerate() {
                        axis.add_tick(edge.since_1970(), bins.label(index));
                    }
                }
            }
            CaseOrder::Duration => {
                let last_rank = cases.len() - 1;
                let last_covered_rank = (last_rank as f64 * COVERED_SHARE).ceil() as usize;
                let longest = cases[last_rank].key;
                let usual = cases[last_covered_rank].key;
                axis.length += if usual > 0 && longest / MAX_STRETCH > usual {
                    usual
                } else {
                    longest
                };
                let basis = clock.basis();
                for seconds in basis.ticks(to_seconds(axis.length), max_ticks) {
                    axis.add_tick(
                        (seconds * MICROSECONDS_PER_SECOND) as i64,
                        basis.format_exactly(seconds),
                    );
                }
            }
        }
        Some(axis)
    }

    /// Returns `None` for a time that is off the axis.
    pub(super) fn column_of(&self, time: Time, case_start: Time) -> Option<usize> {
        let position = match self.order {
            CaseOrder::Start => time.since_1970(),
            CaseOrder::Duration => self.clock.microseconds(TimeSpan {
                start: case_start,
                end: time,
            }),
        };
        let share = self.share_of(position);
        (0.0..1.0)
            .contains(&share)
            .then_some((share * self.columns as f64) as usize)
    }

    /// Returns the position at which a column begins.
    pub(super) fn position_of(&self, column: usize) -> i64 {
        self.start + (self.length as f64 * column as f64 / self.columns as f64) as i64
    }

    pub(super) fn column_length(&self) -> i64 {
        self.length / self.columns as i64
    }

    /// Says in words where a column begins.
    pub(crate) fn describe(&self, column: usize) -> String {
        let position = self.position_of(column);
        match (self.order, Time::from_microseconds(position)) {
            (CaseOrder::Start, Some(time)) => self
                .clock
                .zone
                .clock(time)
                .strftime("%a %Y-%m-%d %H:%M")
                .to_string(),
            _ => format!(
                "{} after the start",
                self.clock.basis().format(to_seconds(position))
            ),
        }
    }

    fn share_of(&self, position: i64) -> f64 {
        (position - self.start) as f64 / self.length as f64
    }

    fn add_tick(&mut self, position: i64, label: String) {
        let share = self.share_of(position);
        if (0.0..=1.0).contains(&share) {
            self.ticks.push(ChartTick { share, label });
        }
    }
}
