//! The activities and idle times of one case, or their medians over a variant.

use std::borrow::Cow;

use crate::analysis::TimelineSource;
use crate::filter::{self, Selection, UnknownName};
use crate::graph::DurationStats;
use crate::log::{ActivityId, EventLog, Time, TimeSpan, Variant};
use crate::scene::TimelineStep;

/// The ids of at most this many cases are searched for a suggestion when a case is not found.
const MAX_SUGGESTED_IDS: usize = 50_000;

pub(super) struct Timeline {
    pub(super) steps: Vec<TimelineStep>,
    /// The number of cases that the times come from.
    pub(super) cases: u64,
    /// This says so if the filters keep none of the cases that were asked for.
    pub(super) filter_note: Option<&'static str>,
}

/// The microseconds that the cases spend at one position of their common sequence.
struct PositionSamples {
    activity: ActivityId,
    durations: Vec<i64>,
    offsets: Vec<i64>,
    idle_times: Vec<i64>,
}

/// A case is found whether or not the filters keep it. A variant has only the selected cases.
pub(super) fn measure(
    log: &EventLog,
    selection: &Selection,
    source: &TimelineSource,
) -> Result<Timeline, UnknownName> {
    let cases = match source {
        TimelineSource::Case(id) => vec![find_case(log, id)?],
        TimelineSource::Variant(names) => cases_of_variant(log, selection, names)?,
    };
    let clock = log.clock();
    let mut positions: Vec<PositionSamples> = Vec::new();
    for &case in &cases {
        let kept = log
            .instances(case)
            .filter(|instance| !selection.dropped[instance.activity.index()]);
        let mut latest_end: Option<Time> = None;
        let mut case_start: Option<Time> = None;
        for (position, instance) in kept.enumerate() {
            if position == positions.len() {
                positions.push(PositionSamples {
                    activity: instance.activity,
                    durations: Vec::new(),
                    offsets: Vec::new(),
                    idle_times: Vec::new(),
                });
            }
            let samples = &mut positions[position];
            samples
                .durations
                .extend(clock.microseconds_between(instance.start, instance.end));
            case_start = case_start.or(instance.start);
            samples
                .offsets
                .extend(clock.microseconds_between(case_start, instance.start));
            // A negative idle time shows that the activity overlaps an earlier one.
            if let (Some(end), Some(start)) = (latest_end, instance.start) {
                let overlap = end.since_1970() - start.since_1970();
                let idle = clock.microseconds(TimeSpan {
                    start: end,
                    end: start,
                });
                samples
                    .idle_times
                    .push(if overlap > 0 { -overlap } else { idle });
            }
            latest_end = latest_end.max(instance.end);
        }
    }
    let median = |mut values: Vec<i64>| {
        DurationStats::from_microseconds(&mut values).map(|stats| stats.median)
    };
    let steps = positions.into_iter().map(|samples| TimelineStep {
        activity: samples.activity.index(),
        duration: median(samples.durations),
        offset: median(samples.offsets),
        idle: median(samples.idle_times),
    });
    let is_left_out = !cases.iter().any(|&case| selection.cases[case]);
    let filter_note = match source {
        TimelineSource::Case(_) => "The filters leave this case out",
        TimelineSource::Variant(_) => "The filters leave no case of this variant",
    };
    Ok(Timeline {
        steps: steps.collect(),
        cases: cases.len() as u64,
        filter_note: is_left_out.then_some(filter_note),
    })
}

/// Says whether the log has the case, or all activities of the variant.
pub(super) fn exists(log: &EventLog, source: &TimelineSource) -> bool {
    match source {
        TimelineSource::Case(id) => find_case(log, id).is_ok(),
        TimelineSource::Variant(names) => {
            names.iter().all(|name| log.activity_named(name).is_some())
        }
    }
}

fn cases_of_variant(
    log: &EventLog,
    selection: &Selection,
    names: &[String],
) -> Result<Vec<usize>, UnknownName> {
    let wanted: Vec<ActivityId> = names
        .iter()
        .map(|name| filter::find_activity(log, name))
        .collect::<Result<_, _>>()?;
    let is_kept = |activity: &&ActivityId| !selection.dropped[activity.index()];
    let is_wanted = |variant: &Variant| {
        variant
            .activities
            .iter()
            .filter(is_kept)
            .eq(wanted.iter().filter(is_kept))
    };
    let wanted_variants: Vec<bool> = log.variants().iter().map(is_wanted).collect();
    Ok(selection
        .cases
        .ones()
        .filter(|&case| wanted_variants[log.variant_of(case)])
        .collect())
}

fn find_case(log: &EventLog, id: &str) -> Result<usize, UnknownName> {
    if let Some(case) = (0..log.case_count()).find(|&case| log.case_id(case) == id) {
        return Ok(case);
    }
    let known: Vec<Cow<'_, str>> = (0..log.case_count().min(MAX_SUGGESTED_IDS))
        .map(|case| log.case_id(case))
        .collect();
    Err(UnknownName::new(
        "case",
        id,
        known.iter().map(AsRef::as_ref),
    ))
}
