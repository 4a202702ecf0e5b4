//! How long activities take, and the waits between them. They are computed only when shown.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use foldhash::HashMap;
use rayon::prelude::*;

use super::edge_ends::EdgeEnds;
use crate::filter::Selection;
use crate::graph::{DurationStats, EdgeId, GraphElement, NodeId};
use crate::log::{EventLog, Time, TimeSpan};

/// The number of cases that one thread takes at a time.
const CASES_PER_BLOCK: usize = 1 << 14;

/// The time that one case spends in an activity, or waits on an edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ElementInterval {
    pub(crate) element: GraphElement,
    pub(crate) span: TimeSpan,
}

/// A [`GraphElement`] that is quick to hash.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum TimedElement {
    Node(NodeId),
    Edge(EdgeEnds),
}

impl TimedElement {
    fn of(element: GraphElement) -> Self {
        match element {
            GraphElement::Node(node) => Self::Node(node),
            GraphElement::Edge(edge) => Self::Edge(EdgeEnds::new(edge.from, edge.to)),
        }
    }

    fn graph_element(self) -> GraphElement {
        match self {
            Self::Node(node) => GraphElement::Node(node),
            Self::Edge(ends) => GraphElement::Edge(ends.id()),
        }
    }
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

/// Returns the statistics of every node and edge that has times.
pub(crate) fn duration_stats(
    log: &EventLog,
    selection: &Selection,
) -> BTreeMap<GraphElement, DurationStats> {
    let blocks: Vec<HashMap<TimedElement, Vec<i64>>> = (0..log.case_count())
        .into_par_iter()
        .step_by(CASES_PER_BLOCK)
        .map(|first_case| durations_of_block(log, selection, first_case))
        .collect();
    let mut pieces: BTreeMap<GraphElement, Vec<Vec<i64>>> = BTreeMap::new();
    for (element, piece) in blocks.into_iter().flatten() {
        pieces
            .entry(element.graph_element())
            .or_default()
            .push(piece);
    }
    pieces
        .into_par_iter()
        .filter_map(|(element, pieces)| {
            let stats = DurationStats::from_microseconds(&mut pieces.concat())?;
            Some((element, stats))
        })
        .collect()
}

fn durations_of_block(
    log: &EventLog,
    selection: &Selection,
    first_case: usize,
) -> HashMap<TimedElement, Vec<i64>> {
    let mut durations: HashMap<TimedElement, Vec<i64>> = HashMap::default();
    let cases = first_case..log.case_count().min(first_case + CASES_PER_BLOCK);
    for case in cases.filter(|&case| selection.cases[case]) {
        for ElementInterval { element, span } in intervals(log, case, &selection.dropped) {
            durations
                .entry(TimedElement::of(element))
                .or_default()
                .push(log.clock().microseconds(span));
        }
    }
    durations
}
