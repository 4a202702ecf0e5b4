//! One view, cut into steps of time or by an attribute's values, with one scale for all.

use std::collections::{BTreeMap, BTreeSet};

use jiff::ToSpan;

use super::{Document, ViewError, ViewRequest};
use crate::filter::{self, Filter, PeriodMode};
use crate::graph::{self, GraphElement, NodeId};
use crate::log::Time;
use crate::mining;
use crate::support::job::Job;
use crate::support::timings::Timings;

const MAX_PERIODS: usize = 600;
const MAX_VALUES: usize = 60;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum SweepDimension {
    /// Of 12, 3 or 1 months.
    Periods(i8, PeriodMode),
    Values(String),
}

#[derive(Debug, Default)]
pub(crate) struct Sweep {
    /// Only those that have a case.
    pub(crate) frames: Vec<SweepFrame>,
    /// Whether there would be more steps than these.
    pub(crate) is_truncated: bool,
    /// The highest value of any node, and of any edge, that a step shows.
    scale: graph::ScaleMax,
}

#[derive(Debug)]
pub(crate) struct SweepFrame {
    pub(crate) label: String,
    pub(crate) filter: Filter,
    pub(crate) cases: u64,
    /// By the view's metric, also of edges that the Paths slider hides.
    pub(crate) values: BTreeMap<GraphElement, f64>,
    /// Also those that the Activities slider hides.
    pub(crate) activities: BTreeSet<NodeId>,
}

impl Sweep {
    pub(crate) fn new(
        document: &Document,
        request: &ViewRequest,
        cut: &SweepDimension,
        job: &Job,
    ) -> Result<Self, ViewError> {
        let (log, mut sweep) = (&document.log, Self::default());
        let cases = filter::select(log, &request.filters)?.cases;
        let (mut parts, most) = match cut {
            SweepDimension::Values(key) => (filter::split_by_value(log, &cases, key)?, MAX_VALUES),
            &SweepDimension::Periods(months, mode) => (
                periods(
                    cases.ones().filter_map(|case| log.case_span(case)),
                    months,
                    mode,
                ),
                MAX_PERIODS,
            ),
        };
        sweep.is_truncated = parts.len() > most;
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
            let (metric_source, metric) = (
                document.metric_source(&own, &summary),
                request.metrics.first,
            );
            let whole = mining::directly_follows(log, &summary.shown());
            let values: BTreeMap<GraphElement, f64> = graph::elements(&whole)
                .filter_map(|(part, frequency)| {
                    Some((part, metric_source.value(metric, part, frequency)?))
                })
                .collect();
            for (part, &value) in
                graph::elements(&drawn).filter_map(|(part, _)| Some((part, values.get(&part)?)))
            {
                sweep.scale.include(part, value);
            }
            let shown = whole
                .node_weights()
                .map(|node| node.id)
                .filter(|node| node.activity().is_some());
            let activities = shown
                .chain(summary.hidden.ones().map(NodeId::of_activity))
                .collect();
            sweep.frames.push(SweepFrame {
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
            filters: base.filters.and(self.frames.get(step)?.filter.clone()),
            fixed_scale: Some(self.scale),
            ..base.clone()
        })
    }
}

/// Every period in which a case starts or ends, or for running cases all between those too.
fn periods(
    spans: impl Iterator<Item = crate::log::TimeSpan>,
    months: i8,
    mode: PeriodMode,
) -> Vec<Filter> {
    let first_day = |time: Time| {
        let month = time.clock().date().first_of_month();
        month.saturating_sub(((month.month() - 1) % months).months())
    };
    let mut firsts: BTreeSet<_> = spans
        .flat_map(|span| [span.start, span.end])
        .map(first_day)
        .collect();
    if let (PeriodMode::Intersecting, Some(&first), Some(&last)) =
        (mode, firsts.first(), firsts.last())
    {
        firsts = first
            .series(months.months())
            .take_while(|&day| day <= last)
            .take(MAX_PERIODS + 1)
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
