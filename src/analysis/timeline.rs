//! The steps of one case, or the typical ones of a variant.

use super::TimelineSource;
use crate::filter::{self, Selection, UnknownName};
use crate::graph::DurationStats;
use crate::log::{ActivityId, Log, Time};
use crate::scene::TimelineStep;

/// Also returns the number of cases behind them. A case is found whether or not the filters keep it.
pub(super) fn moments(
    log: &Log,
    selection: &Selection,
    source: &TimelineSource,
) -> Result<(Vec<TimelineStep>, u64), UnknownName> {
    let is_kept = |activity: &ActivityId| !selection.dropped[activity.index()];
    let cases: Vec<usize> = match source {
        TimelineSource::Case(id) => vec![find_case(log, id)?],
        TimelineSource::Variant(names) => {
            let wanted: Vec<ActivityId> = names
                .iter()
                .map(|name| filter::find_activity(log, name))
                .collect::<Result<_, _>>()?;
            let is_alike = |variant: &crate::log::Variant| {
                variant
                    .activities
                    .iter()
                    .filter(|step| is_kept(step))
                    .eq(wanted.iter().filter(|step| is_kept(step)))
            };
            let fits: Vec<bool> = log.variants().iter().map(is_alike).collect();
            selection
                .cases
                .ones()
                .filter(|&case| fits[log.variant_of(case)])
                .collect()
        }
    };
    // By step: its activity, and its durations and waits in all the cases.
    let mut samples: Vec<(usize, Vec<i64>, Vec<i64>)> = Vec::new();
    for &case in &cases {
        let mut latest_end: Option<Time> = None;
        for (number, step) in log
            .steps(case)
            .filter(|step| is_kept(&step.activity))
            .enumerate()
        {
            samples.resize(
                samples.len().max(number + 1),
                (step.activity.index(), Vec::new(), Vec::new()),
            );
            samples[number].1.extend(step.duration());
            samples[number].2.extend(
                latest_end
                    .zip(step.start)
                    .map(|(end, start)| crate::log::microseconds_between(end, start)),
            );
            latest_end = latest_end.max(step.end);
        }
    }
    let median = |mut values: Vec<i64>| {
        DurationStats::from_microseconds(&mut values).map(|seconds| seconds.median)
    };
    let moments = samples
        .into_iter()
        .map(|(activity, durations, waits)| TimelineStep {
            activity,
            duration: median(durations),
            wait: median(waits),
        });
    Ok((moments.collect(), cases.len() as u64))
}

pub(super) fn find_case(log: &Log, id: &str) -> Result<usize, UnknownName> {
    (0..log.case_count())
        .find(|&case| log.case_id(case) == id)
        .ok_or_else(|| {
            let some: Vec<_> = (0..log.case_count().min(50_000))
                .map(|case| log.case_id(case))
                .collect();
            UnknownName::new("case", id, some.iter().map(AsRef::as_ref))
        })
}
