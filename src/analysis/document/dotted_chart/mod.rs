//! The dotted chart: a dot for each event, and a row for each case.
//!
//! The worker sorts the events into a grid of cells, so the window paints one image however many
//! events there are.

mod axis;
mod brushing;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::sync::Arc;

pub(crate) use self::axis::ChartAxis;
pub(crate) use self::brushing::CellArea;
use super::tables::{FilteredCase, FilteredCases};
use crate::analysis::{Document, LogRequest, RequestError};
use crate::filter::Filters;
use crate::log::{EventLog, TimeSpan};
use crate::scene::chart::NAMED_COLOURS;
use crate::support::human::counted;
use crate::support::job::Job;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DottedChartRequest {
    pub(crate) filters: Filters,
    pub(crate) order: CaseOrder,
    pub(crate) columns: usize,
    pub(crate) rows: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum CaseOrder {
    /// The axis is the calendar.
    #[default]
    Start,
    /// The axis is the time since the case's start.
    Duration,
}

#[derive(Debug)]
pub(crate) struct DottedChart {
    pub(crate) axis: ChartAxis,
    pub(crate) rows: Vec<ChartRow>,
    /// The cells are stored row by row.
    pub(crate) cells: Vec<ChartCell>,
    /// The name of each colour. The last may stand for all other nodes.
    pub(crate) colour_names: Vec<String>,
    pub(crate) cases: u64,
    pub(crate) events: u64,
    /// This many events have no time, or one that is too far off for the axis.
    pub(crate) left_out_events: u64,
    filters: Filters,
}

/// The cases of one row. With fewer cases than rows, some rows have none.
#[derive(Clone, Debug, Default)]
pub(crate) struct ChartRow {
    pub(crate) cases: u64,
    pub(crate) first_id: String,
    /// The first and the last case's start or duration, in microseconds.
    low: i64,
    high: i64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ChartCell {
    pub(crate) events: u32,
    /// This is the colour that most of the cell's events have.
    pub(crate) colour: u8,
}

struct SortedCase {
    /// The start or the duration, in microseconds.
    key: i64,
    index: usize,
    span: TimeSpan,
}

struct NodeColouring {
    of_nodes: Vec<usize>,
    names: Vec<String>,
}

impl LogRequest for DottedChartRequest {
    /// There is no chart if no case has a time.
    type Response = Option<DottedChart>;

    fn answer(&self, document: &Arc<Document>, job: &Job) -> Result<Self::Response, RequestError> {
        document.require_local_cases("the dotted chart")?;
        let filtered = document.filtered_cases(&self.filters, job)?;
        let log = &document.log;
        let cases = self.sorted_cases(&filtered, log);
        let Some(axis) = ChartAxis::new(self, &filtered, &cases, log.clock()) else {
            return Ok(None);
        };
        let colouring = NodeColouring::new(log);
        let mut rows = vec![ChartRow::default(); self.rows];
        let mut counts = vec![[0_u32; NAMED_COLOURS + 1]; self.columns * self.rows];
        let mut events = 0;
        for (rank, case) in cases.iter().enumerate() {
            job.check()?;
            // The cases share the height evenly, and each takes the row at the middle of its part.
            let row = (2 * rank + 1) * self.rows / (2 * cases.len());
            rows[row].add(case, log);
            for instance in filtered.remaining_instances(case.index) {
                if let Some(column) = instance
                    .start
                    .and_then(|start| axis.column_of(start, case.span.start))
                {
                    let colour = colouring.of_nodes[instance.activity.index()];
                    counts[row * self.columns + column][colour] += 1;
                    events += 1;
                }
            }
        }
        let all_events: usize = filtered
            .cases
            .iter()
            .map(|case| filtered.activities_of(case).len())
            .sum();
        Ok(Some(DottedChart {
            axis,
            rows,
            cells: counts
                .iter()
                .map(|by_colour| ChartCell::new(by_colour))
                .collect(),
            colour_names: colouring.names,
            cases: cases.len() as u64,
            events,
            left_out_events: all_events as u64 - events,
            filters: self.filters.clone(),
        }))
    }
}

impl DottedChartRequest {
    fn sorted_cases(&self, filtered: &FilteredCases, log: &EventLog) -> Vec<SortedCase> {
        let with_key = |case: &FilteredCase| {
            let span = case.span?;
            let key = match self.order {
                CaseOrder::Start => span.start.since_1970(),
                CaseOrder::Duration => log.clock().microseconds(span),
            };
            Some(SortedCase {
                key,
                index: case.index(),
                span,
            })
        };
        let mut cases = Vec::from_iter(filtered.cases.iter().filter_map(with_key));
        cases.sort_unstable_by_key(|case| (case.key, case.index));
        cases
    }
}

impl DottedChart {
    /// Returns a text such as "24 events of 8 cases".
    pub(crate) fn describe_counts(&self) -> String {
        let events = counted(self.events, "event");
        format!("{events} of {}", counted(self.cases, "case"))
    }

    /// Returns sentences on what the dots stand for, hide or leave out.
    pub(crate) fn notes(&self) -> Vec<String> {
        let mut notes = vec![match self.rows.iter().map(|row| row.cases).max() {
            Some(most @ 2..) => format!("A row holds up to {}.", counted(most, "case")),
            _ => "Each case has a row.".to_owned(),
        }];
        if self.cells.iter().any(|cell| cell.events > 1) {
            notes.push("Where dots overlap, the most common colour shows.".to_owned());
        }
        if self.left_out_events > 0 {
            let events = counted(self.left_out_events, "event");
            notes.push(format!("Off the axis: {events}."));
        }
        notes
    }
}

impl ChartRow {
    /// The cases have to come in their order.
    fn add(&mut self, case: &SortedCase, log: &EventLog) {
        if self.cases == 0 {
            self.first_id = log.case_id(case.index).into_owned();
            self.low = case.key;
        }
        self.high = case.key;
        self.cases += 1;
    }
}

impl ChartCell {
    /// Of equally common colours the later wins, whose nodes are rarer.
    fn new(by_colour: &[u32]) -> Self {
        let colour = (0..by_colour.len()).max_by_key(|&colour| by_colour[colour]);
        Self {
            events: by_colour.iter().sum(),
            colour: colour.unwrap_or(0) as u8,
        }
    }
}

impl NodeColouring {
    /// The colours go by all cases, so that a condition on cases changes none.
    fn new(log: &EventLog) -> Self {
        let mut counts = vec![0; log.activities().len()];
        for variant in log.variants() {
            for activity in &variant.activities {
                counts[activity.index()] += variant.cases;
            }
        }
        let mut ranked = Vec::from_iter((0..counts.len()).filter(|&node| counts[node] > 0));
        ranked.sort_by_key(|&node| Reverse(counts[node]));
        let mut of_nodes = vec![NAMED_COLOURS; counts.len()];
        let mut names = Vec::new();
        for (colour, &node) in ranked.iter().take(NAMED_COLOURS).enumerate() {
            of_nodes[node] = colour;
            names.push(log.activities()[node].clone());
        }
        match ranked.get(NAMED_COLOURS..).unwrap_or_default() {
            [] => {}
            &[only] => names.push(log.activities()[only].clone()),
            others => names.push(format!("{} others", others.len())),
        }
        Self { of_nodes, names }
    }
}
