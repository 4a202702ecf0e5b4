//! How long activities take, and the waits between them. They are computed only when shown.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use super::duration_tally::{DurationTally, MedianBounds};
use super::element_tallies::ElementTallies;
use crate::filter::Selection;
use crate::graph::{DurationStats, EdgeId, GraphElement, NodeId};
use crate::log::{EventLog, Time, TimeSpan};

/// The number of cases that one thread takes at a time.
const CASES_PER_BLOCK: usize = 1 << 6;
/// From this many selected cases on, a sample first shows where the medians lie.
const MIN_CASES_TO_SAMPLE: usize = 20_000;
const SAMPLE_ONE_CASE_IN: usize = 17;

/// The time that one case spends in an activity, or waits on an edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ElementInterval {
    pub(crate) element: GraphElement,
    pub(crate) span: TimeSpan,
}

/// The activity that a case has just left.
#[derive(Clone, Copy)]
struct PreviousActivity {
    node: NodeId,
    end: Option<Time>,
}

/// Returns one case's activities and the waits between them, in order, as far as they have times.
pub(crate) fn intervals<'a>(
    log: &'a EventLog,
    case: usize,
    hidden: &'a FixedBitSet,
) -> impl Iterator<Item = ElementInterval> + 'a {
    let shown = log
        .instances(case)
        .filter(|instance| !hidden[instance.activity.index()]);
    let mut previous: Option<PreviousActivity> = None;
    shown.flat_map(move |instance| {
        let node = NodeId::of_activity(instance.activity.index());
        let wait = previous.and_then(|previous| {
            let element = GraphElement::Edge(EdgeId::new(previous.node, node));
            let span = TimeSpan::between(previous.end, instance.start)?;
            Some(ElementInterval { element, span })
        });
        let element = GraphElement::Node(node);
        let execution = TimeSpan::between(instance.start, instance.end)
            .map(|span| ElementInterval { element, span });
        previous = Some(PreviousActivity {
            node,
            end: instance.end,
        });
        wait.into_iter().chain(execution)
    })
}

/// Returns the statistics of every node and edge that has times. All of them are exact.
pub(crate) fn duration_stats(
    log: &EventLog,
    selection: &Selection,
) -> BTreeMap<GraphElement, DurationStats> {
    let cases = Vec::from_iter(selection.cases.ones().map(|case| case as u32));
    let mut bounds = BTreeMap::new();
    if cases.len() >= MIN_CASES_TO_SAMPLE {
        let sample = Vec::from_iter(cases.iter().copied().step_by(SAMPLE_ONE_CASE_IN));
        bounds = tally(log, &sample, &selection.dropped, &BTreeMap::new())
            .into_par_iter()
            .map(|(element, tally)| (element, tally.into_median_bounds()))
            .collect();
    }
    stats_within(log, &cases, &selection.dropped, bounds)
}

/// Where a median is not within its bounds, the cases are read once more without those.
fn stats_within(
    log: &EventLog,
    cases: &[u32],
    hidden: &FixedBitSet,
    mut bounds: BTreeMap<GraphElement, MedianBounds>,
) -> BTreeMap<GraphElement, DurationStats> {
    loop {
        let tallies = tally(log, cases, hidden, &bounds);
        let bounds_before = bounds.len();
        bounds.retain(|element, _| tallies.get(element).is_none_or(DurationTally::has_median));
        if bounds.len() == bounds_before {
            return tallies
                .into_par_iter()
                .filter_map(|(element, tally)| Some((element, tally.into_stats()?)))
                .collect();
        }
    }
}

fn tally(
    log: &EventLog,
    cases: &[u32],
    hidden: &FixedBitSet,
    bounds: &BTreeMap<GraphElement, MedianBounds>,
) -> BTreeMap<GraphElement, DurationTally> {
    // Each thread takes the next block when it is free, and keeps one set of tallies.
    let parts: Vec<ElementTallies<'_>> = cases
        .chunks(CASES_PER_BLOCK)
        .par_bridge()
        .fold(
            || ElementTallies::new(log, hidden, bounds),
            |mut tallies, block| {
                tallies.add_cases(block);
                tallies
            },
        )
        .collect();
    let mut by_element: BTreeMap<GraphElement, Vec<DurationTally>> = BTreeMap::new();
    for (element, tally) in parts.into_iter().flat_map(ElementTallies::into_entries) {
        by_element.entry(element).or_default().push(tally);
    }
    by_element
        .into_par_iter()
        .filter_map(|(element, parts)| {
            Some((element, parts.into_iter().reduce(DurationTally::merge)?))
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::log::testing::{log_of_table, minute};
    use crate::log::{EventTable, ValueKind};

    /// Some events have no time, and in half of the logs none has a start.
    fn random_log(rng: &mut fastrand::Rng) -> EventLog {
        let has_starts = rng.bool();
        let mut table = EventTable::default();
        for _ in 0..rng.usize(1..80) {
            for _ in 0..rng.usize(1..12) {
                let event = table.add_event(0);
                let names = table.event_attributes.column("activity", ValueKind::Text);
                names.set(event, &rng.char('a'..='g').to_string());
                table.event_traces.push(table.traces);
                let start = (rng.u8(..8) > 0).then(|| rng.i64(0..50));
                if has_starts {
                    table.starts.push(start.map(minute).into());
                }
                table
                    .ends
                    .push(start.map(|start| minute(start + rng.i64(0..3))).into());
            }
            table.traces += 1;
        }
        log_of_table(table)
    }

    #[test]
    fn any_bounds_give_the_statistics_of_all_durations_sorted() {
        for seed in 0..60 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let log = random_log(&mut rng);
            let hidden =
                FixedBitSet::from_iter((0..log.activities().len()).filter(|_| rng.u8(..5) == 0));
            let cases = Vec::from_iter((0..log.case_count() as u32).filter(|_| rng.u8(..5) > 0));
            let mut durations: BTreeMap<GraphElement, Vec<i64>> = BTreeMap::new();
            for &case in &cases {
                for ElementInterval { element, span } in intervals(&log, case as usize, &hidden) {
                    let microseconds = log.clock().microseconds(span);
                    durations.entry(element).or_default().push(microseconds);
                }
            }
            let mut bounds = BTreeMap::new();
            let mut expected = BTreeMap::new();
            for (element, mut own) in durations {
                own.sort_unstable();
                let low = rng.usize(..own.len());
                let high = rng.usize(low..own.len());
                let (low, high) = (own[low], own[high]);
                bounds.insert(element, MedianBounds { low, high });
                expected.insert(element, DurationStats::from_microseconds(&mut own).unwrap());
            }
            assert_eq!(
                stats_within(&log, &cases, &hidden, bounds),
                expected,
                "seed {seed}"
            );
        }
    }
}
