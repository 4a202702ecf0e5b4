//! How long steps take, and the waits between them. They are computed only when they are shown.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use foldhash::HashMap;
use rayon::prelude::*;

use crate::filter::Selection;
use crate::graph::{DurationStats, GraphElement, NodeId};
use crate::log::{Log, Time};

/// Cases that one thread takes at a time.
const BLOCK: usize = 1 << 14;

/// One case's steps and the waits between them, each with its beginning and its end, which is never earlier.
pub(crate) fn intervals<'a>(
    log: &'a Log,
    case: usize,
    hidden: &'a FixedBitSet,
) -> impl Iterator<Item = (GraphElement, Time, Time)> + 'a {
    let mut previous: Option<(NodeId, Option<Time>)> = None;
    log.steps(case)
        .filter(|step| !hidden[step.activity.index()])
        .flat_map(move |step| {
            let node = NodeId::of_activity(step.activity.index());
            let stay = |part: GraphElement, from: Option<Time>, to: Option<Time>| {
                Some((part, from?, to?.max(from?)))
            };
            let wait = previous
                .replace((node, step.end))
                .and_then(|(before, end)| stay(GraphElement::Edge(before, node), end, step.start));
            wait.into_iter()
                .chain(stay(GraphElement::Node(node), step.start, step.end))
        })
}

/// Of every node and edge that has times.
pub(crate) fn duration_stats(
    log: &Log,
    selection: &Selection,
) -> BTreeMap<GraphElement, DurationStats> {
    let of_block = |first: usize| {
        let mut found: HashMap<GraphElement, Vec<i64>> = HashMap::default();
        for case in
            (first..log.case_count().min(first + BLOCK)).filter(|&case| selection.cases[case])
        {
            intervals(log, case, &selection.dropped).for_each(|(part, from, to)| {
                found
                    .entry(part)
                    .or_default()
                    .push(from.microseconds_until(to))
            });
        }
        found.into_iter().collect::<Vec<(GraphElement, Vec<i64>)>>()
    };
    let blocks: Vec<Vec<(GraphElement, Vec<i64>)>> = (0..log.case_count())
        .into_par_iter()
        .step_by(BLOCK)
        .map(of_block)
        .collect();
    let mut pieces: BTreeMap<GraphElement, Vec<Vec<i64>>> = BTreeMap::new();
    blocks
        .into_iter()
        .flatten()
        .for_each(|(part, piece)| pieces.entry(part).or_default().push(piece));
    pieces
        .into_par_iter()
        .filter_map(|(part, pieces)| {
            Some((
                part,
                DurationStats::from_microseconds(&mut pieces.concat())?,
            ))
        })
        .collect()
}
