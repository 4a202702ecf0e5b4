//! All there is to say of one node or edge of a view.

use crate::graph::EdgeId;
use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::{Document, ViewError, ViewRequest};
use crate::filter::Filter;
use crate::graph::{self, DurationStats, Frequency, GraphElement, NodeId};
use crate::mining::histogram::{Histogram, HistogramUnit};
use crate::mining::{self, durations};
use crate::support::job::Job;
use crate::support::timings::Timings;

#[derive(Debug)]
pub(crate) struct Inspection {
    pub(crate) part: GraphElement,
    pub(crate) frequency: Frequency,
    pub(crate) all_cases: u64,
    pub(crate) seconds: Option<DurationStats>,
    pub(crate) spread: Option<Histogram>,
    /// What comes directly before it and directly after it, and how often. Most frequent first.
    pub(crate) neighbours: [Vec<(NodeId, u64)>; 2],
    /// Keeps exactly the cases that are counted here.
    pub(crate) filter: Filter,
}

impl Document {
    /// Its figures hold even if the Paths slider hides it.
    pub(crate) fn inspect(
        &self,
        request: &ViewRequest,
        part: GraphElement,
        job: &Job,
    ) -> Result<Inspection, ViewError> {
        let (log, (_, summary)) = (&self.log, self.mine(request, job, &mut Timings::default())?);
        let shown = summary.shown();
        let variants = mining::selected_variants(log, &shown);
        let whole = mining::directly_follows(log, &shown);
        let frequency = graph::elements(&whole)
            .find(|&(other, _)| other == part)
            .unwrap_or((part, Frequency::default()))
            .1;

        let (wanted, mut counts) = (
            part.nodes().collect::<Vec<NodeId>>(),
            [BTreeMap::new(), BTreeMap::new()],
        );
        for variant in &variants {
            let path: Vec<NodeId> = mining::path_of(&variant.activities).collect();
            for at in (0..path.len()).filter(|&at| path[at..].starts_with(&wanted)) {
                let around = [
                    at.checked_sub(1).map(|before| &path[before]),
                    path.get(at + wanted.len()),
                ];
                for (counts, node) in counts.iter_mut().zip(around) {
                    node.inspect(|&&node| *counts.entry(node).or_insert(0) += variant.cases);
                }
            }
        }
        let neighbours = counts.map(|counts| {
            let mut counts: Vec<(NodeId, u64)> = counts.into_iter().collect();
            counts.sort_by_key(|&(_, count)| Reverse(count));
            counts
        });

        job.check()?;
        let stays = shown
            .cases
            .ones()
            .flat_map(|case| durations::intervals(log, case, &shown.dropped));
        let mut lengths: Vec<i64> = stays
            .filter(|stay| stay.element == part)
            .map(|stay| stay.span.microseconds())
            .collect();
        let spread = Histogram::new(
            HistogramUnit::Seconds,
            lengths.iter().map(|&length| length as f64 / 1e6).collect(),
        );

        let name = |node: NodeId| node.activity().map(|index| log.activities()[index].clone());
        let filter = match part {
            GraphElement::Node(node) => Filter::With {
                activity: name(node).unwrap_or_default(),
            },
            GraphElement::Edge(EdgeId { from, to }) => {
                let skipping = shown
                    .dropped
                    .ones()
                    .map(|index| log.activities()[index].clone())
                    .collect();
                Filter::Path {
                    from: name(from),
                    to: name(to),
                    skipping,
                }
            }
        };
        Ok(Inspection {
            part,
            frequency,
            all_cases: summary.cases(),
            seconds: DurationStats::from_microseconds(&mut lengths),
            spread,
            neighbours,
            filter,
        })
    }
}
