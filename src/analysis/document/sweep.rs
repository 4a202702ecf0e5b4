//! One view for each period of time, or for each value of an attribute, with one scale for all.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use jiff::civil::Date;
use jiff::{Span, ToSpan};

use super::KeptCases;
use super::conformance::CHECKING;
use super::map::CountedView;
use super::split::SplitBy;
use crate::analysis::{Document, LogRequest, RequestError, ViewRequest, ViewSummary};
use crate::conformance::ConformanceTotals;
use crate::filter::{self, Filter, PeriodMode, TimeDisplay};
use crate::graph::{self, GraphElement, Metrics, NodeId, ScaleMax};
use crate::log::{NamedZone, Time};
use crate::support::job::Job;
use crate::support::timings::Timings;

const MAX_PERIODS: usize = 600;
const MAX_VALUES: usize = 60;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SweepRequest {
    pub(crate) view: ViewRequest,
    pub(crate) dimension: SweepDimension,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum SweepDimension {
    Time {
        length: PeriodLength,
        mode: PeriodMode,
    },
    Attribute {
        key: String,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PeriodLength {
    Year,
    Quarter,
    Month,
}

#[derive(Debug)]
pub(crate) struct Sweep {
    /// The log as the view's filters reshape it. The frames are in terms of its nodes.
    pub(crate) document: Arc<Document>,
    /// A period or value that has no case has no frame.
    pub(crate) frames: Vec<SweepFrame>,
    /// Whether there are more periods or values than a sweep may have.
    pub(crate) is_truncated: bool,
    /// The scale reaches the highest values that any frame shows.
    scale: ScaleMax,
}

/// One period or value of a sweep.
#[derive(Debug)]
pub(crate) struct SweepFrame {
    pub(crate) label: String,
    filter: Filter,
    pub(crate) cases: u64,
    /// A view that is checked against a model has this.
    pub(crate) conformance: Option<ConformanceTotals>,
    /// The values are of the view's metric, and include what the sliders hide.
    pub(crate) values: BTreeMap<GraphElement, f64>,
    /// The activities include those that the Activities slider hides.
    pub(crate) activities: BTreeSet<NodeId>,
}

impl LogRequest for SweepRequest {
    type Response = Sweep;

    fn answer(&self, document: &Arc<Document>, job: &Job) -> Result<Sweep, RequestError> {
        let document = &document.reshaped(&self.view.filters, job, &mut Timings::default())?;
        let kept = document.kept_cases(&self.view.filters, job)?;
        let (mut filters, max_frames) = match &self.dimension {
            SweepDimension::Attribute { key } => {
                (value_filters(document, &kept, key, job)?, MAX_VALUES)
            }
            &SweepDimension::Time { length, mode } => {
                let days = first_and_last_days(document, &kept, job)?;
                (
                    period_filters(&days, length, mode, &document.log.clock().zone),
                    MAX_PERIODS,
                )
            }
        };
        let mut sweep = Sweep {
            is_truncated: filters.len() > max_frames,
            document: Arc::clone(document),
            frames: Vec::new(),
            scale: ScaleMax::default(),
        };
        filters.truncate(max_frames);
        if let KeptCases::OnServer(selection) = &kept {
            selection.fetch_frames(
                &self.view,
                &document.pinned_activities(&self.view),
                &filters,
                job,
            )?;
        }
        for (index, filter) in filters.iter().enumerate() {
            job.set_progress(index as f32 / filters.len() as f32);
            sweep.add_frame(document, &self.view, filter, job)?;
        }
        Ok(sweep)
    }
}

/// Returns a filter for each value, or for at least one more than a sweep may have.
fn value_filters(
    document: &Document,
    kept: &KeptCases,
    key: &str,
    job: &Job,
) -> Result<Vec<Filter>, RequestError> {
    Ok(match kept {
        KeptCases::InMemory(selection) => {
            filter::split_by_value(document.prepared_log(), &selection.cases, key)?
        }
        KeptCases::OnServer(selection) => {
            selection
                .split(&SplitBy::Attribute(key.to_owned()), MAX_VALUES + 1, job)?
                .filters
        }
    })
}

/// Returns the days on which some case starts or ends, before any reshaping.
fn first_and_last_days(
    document: &Document,
    kept: &KeptCases,
    job: &Job,
) -> Result<BTreeSet<Date>, RequestError> {
    let log = document.prepared_log();
    let day_of = |time: Time| log.clock().zone.date_of(time);
    Ok(match kept {
        KeptCases::InMemory(selection) => {
            let spans = selection
                .cases
                .ones()
                .filter_map(|case| log.case_span(case));
            spans
                .flat_map(|span| [span.start, span.end])
                .map(day_of)
                .collect()
        }
        KeptCases::OnServer(selection) => selection
            .first_and_last_days(job)?
            .into_keys()
            .map(day_of)
            .collect(),
    })
}

impl Sweep {
    /// Returns the view of one frame. `base` is the view that the sweep was made from.
    pub(crate) fn view_of(&self, base: &ViewRequest, frame: usize) -> Option<ViewRequest> {
        let filter = self.frames.get(frame)?.filter.clone();
        Some(ViewRequest {
            fixed_scale: Some(self.scale),
            ..base.narrowed(filter)
        })
    }

    fn add_frame(
        &mut self,
        document: &Document,
        base: &ViewRequest,
        filter: &Filter,
        job: &Job,
    ) -> Result<(), RequestError> {
        let view = base.narrowed(filter.clone());
        let CountedView {
            graph: drawn,
            summary,
        } = document.count(&view, job, &mut Timings::default())?;
        if summary.cases() == 0 {
            return Ok(());
        }
        let mut values = BTreeMap::new();
        // What the slider hides still happens, so the chart must not show it as zero.
        if !summary.hidden.is_clear() {
            let unhidden = ViewSummary {
                hidden: FixedBitSet::with_capacity(summary.hidden.len()),
                ..summary.clone()
            };
            values = metric_values(document, view.metrics, &unhidden, job)?;
        }
        values.extend(metric_values(document, view.metrics, &summary, job)?);
        for (element, _) in graph::elements(&drawn) {
            if let Some(&value) = values.get(&element) {
                self.scale.include(element, value);
            }
        }
        let shown = drawn
            .node_weights()
            .map(|node| node.id)
            .filter(|node| node.activity().is_some());
        let hidden = summary.hidden.ones().map(NodeId::of_activity);
        let mut conformance = None;
        if let Some(check) = document.optional_check(&view.filters, job)? {
            let variants = check
                .log
                .selected_variants(&summary.kept.in_memory(CHECKING)?.cases);
            conformance = Some(check.log.totals(&variants));
        }
        self.frames.push(SweepFrame {
            conformance,
            label: label_of(filter, &document.time_display()),
            filter: filter.clone(),
            cases: summary.cases(),
            values,
            activities: shown.chain(hidden).collect(),
        });
        Ok(())
    }
}

/// Returns the first metric of every activity and path that is left once the hidden ones are gone.
fn metric_values(
    document: &Document,
    metrics: Metrics,
    summary: &ViewSummary,
    job: &Job,
) -> Result<BTreeMap<GraphElement, f64>, RequestError> {
    let source = document.metric_source(metrics, summary, job)?;
    let with_all_paths = document.directly_follows(&summary.kept, &summary.hidden, job)?;
    let mut values = BTreeMap::new();
    for (element, frequency) in graph::elements(&with_all_paths) {
        if let Some(value) = source.value(metrics.first, element, frequency) {
            values.insert(element, value);
        }
    }
    Ok(values)
}

impl SweepDimension {
    /// Returns what users call one frame.
    pub(crate) fn frame_noun(&self) -> &'static str {
        match self {
            Self::Time { .. } => "period",
            Self::Attribute { .. } => "value",
        }
    }
}

impl PeriodLength {
    fn months(self) -> i8 {
        match self {
            Self::Year => 12,
            Self::Quarter => 3,
            Self::Month => 1,
        }
    }

    fn span(self) -> Span {
        self.months().months()
    }

    /// Returns the first day of the period that holds this day.
    fn first_day(self, day: Date) -> Date {
        let month = day.first_of_month();
        let months_into_period = (month.month() - 1) % self.months();
        month.saturating_sub(months_into_period.months())
    }
}

/// Returns a filter for each period in which a case starts or ends. For running cases, the periods
/// between those count too.
fn period_filters(
    days: &BTreeSet<Date>,
    length: PeriodLength,
    mode: PeriodMode,
    zone: &NamedZone,
) -> Vec<Filter> {
    let mut first_days = BTreeSet::from_iter(days.iter().map(|&day| length.first_day(day)));
    if mode == PeriodMode::Intersecting
        && let (Some(&first), Some(&last)) = (first_days.first(), first_days.last())
    {
        let all_days = first.series(length.span()).take_while(|&day| day <= last);
        first_days = all_days.take(MAX_PERIODS + 1).collect();
    }
    let period = |day: Date| Filter::Period {
        mode,
        since: Some(zone.start_of(day)),
        until: Some(zone.start_of(day.saturating_add(length.span()))),
    };
    first_days.into_iter().map(period).collect()
}

fn label_of(filter: &Filter, display: &TimeDisplay) -> String {
    let label = match filter {
        Filter::Period {
            since: Some(since),
            until: Some(until),
            ..
        } => filter::calendar_name(*since, *until, &display.zone),
        Filter::Attribute { values, .. } => values.first().cloned(),
        _ => None,
    };
    label.unwrap_or_else(|| filter.summary(display))
}
