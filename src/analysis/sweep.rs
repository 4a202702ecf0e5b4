//! One view, cut into steps of time or by an attribute's values, with one scale for all.

use std::collections::{BTreeMap, BTreeSet};

use jiff::ToSpan;

use super::{Document, ViewError, ViewRequest};
use crate::filter::{self, Filter, Overlap};
use crate::graph::{self, NodeId, Part};
use crate::log::Time;
use crate::mining;
use crate::support::job::Job;
use crate::support::timings::Timings;

const MOST_PERIODS: usize = 600;
const MOST_VALUES: usize = 60;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Cut {
    /// Of 12, 3 or 1 months.
    Periods(i8, Overlap),
    Values(String),
}

#[derive(Debug, Default)]
pub(crate) struct Sweep {
    /// Only those that have a case.
    pub(crate) steps: Vec<Step>,
    /// Whether there would be more steps than these.
    pub(crate) is_cut_short: bool,
    /// The highest value of any node, and of any edge, that a step shows.
    ceiling: [f64; 2],
}

#[derive(Debug)]
pub(crate) struct Step {
    pub(crate) label: String,
    pub(crate) filter: Filter,
    pub(crate) cases: u64,
    /// By the view's metric, also of edges that the Paths slider hides.
    pub(crate) values: BTreeMap<Part, f64>,
    /// Also those that the Activities slider hides.
    pub(crate) activities: BTreeSet<NodeId>,
}

impl Sweep {
    pub(crate) fn new(
        document: &Document,
        request: &ViewRequest,
        cut: &Cut,
        job: &Job,
    ) -> Result<Self, ViewError> {
        let (log, mut sweep) = (&document.log, Self::default());
        let cases = filter::select(log, &request.filters.0)?.cases;
        let (mut parts, most) = match cut {
            Cut::Values(key) => (filter::by_value(log, &cases, key)?, MOST_VALUES),
            &Cut::Periods(months, mode) => (
                periods(
                    cases.ones().filter_map(|case| log.case_span(case)),
                    months,
                    mode,
                ),
                MOST_PERIODS,
            ),
        };
        sweep.is_cut_short = parts.len() > most;
        parts.truncate(most);
        for (number, part) in parts.iter().enumerate() {
            job.set_progress(number as f32 / parts.len() as f32);
            let own = ViewRequest {
                filters: request.filters.and(part.clone()),
                ..request.clone()
            };
            let (drawn, summary) = document.mine(&own, job, &mut Timings::default())?;
            if summary.cases() == 0 {
                continue;
            }
            let (gauge, metric) = (document.gauge(&own, &summary), request.metrics.first);
            let whole = mining::directly_follows(log, &summary.shown());
            let values: BTreeMap<Part, f64> = graph::parts(&whole)
                .filter_map(|(part, frequency)| Some((part, gauge.value(metric, part, frequency)?)))
                .collect();
            for (part, &value) in
                graph::parts(&drawn).filter_map(|(part, _)| Some((part, values.get(&part)?)))
            {
                let highest = &mut sweep.ceiling[usize::from(matches!(part, Part::Edge(..)))];
                *highest = highest.max(value);
            }
            let shown = whole
                .node_weights()
                .map(|node| node.id)
                .filter(|node| node.activity().is_some());
            let activities = shown
                .chain(summary.hidden.ones().map(NodeId::of_activity))
                .collect();
            sweep.steps.push(Step {
                label: label_of(part),
                filter: part.clone(),
                cases: summary.cases(),
                values,
                activities,
            });
        }
        Ok(sweep)
    }

    /// `base` is the request that it was made from.
    pub(crate) fn request(&self, base: &ViewRequest, step: usize) -> Option<ViewRequest> {
        Some(ViewRequest {
            filters: base.filters.and(self.steps.get(step)?.filter.clone()),
            ceiling: Some(self.ceiling),
            ..base.clone()
        })
    }
}

/// Every period in which a case starts or ends, or for running cases all between those too.
fn periods(spans: impl Iterator<Item = (Time, Time)>, months: i8, mode: Overlap) -> Vec<Filter> {
    let first_day = |time: Time| {
        let month = time.clock().date().first_of_month();
        month.saturating_sub(((month.month() - 1) % months).months())
    };
    let mut firsts: BTreeSet<_> = spans
        .flat_map(|(start, end)| [start, end])
        .map(first_day)
        .collect();
    if let (Overlap::Intersecting, Some(&first), Some(&last)) =
        (mode, firsts.first(), firsts.last())
    {
        firsts = first
            .series(months.months())
            .take_while(|&day| day <= last)
            .take(MOST_PERIODS + 1)
            .collect();
    }
    let period = |first: jiff::civil::Date| Filter::Period {
        mode,
        since: Some(first.into()),
        until: Some(first.saturating_add(months.months()).into()),
    };
    firsts.into_iter().map(period).collect()
}

fn label_of(part: &Filter) -> String {
    let label = match part {
        Filter::Period {
            since: Some(since),
            until: Some(until),
            ..
        } => filter::calendar_name(*since, *until),
        Filter::Attribute { values, .. } => values.first().cloned(),
        _ => None,
    };
    label.unwrap_or_else(|| part.summary())
}
