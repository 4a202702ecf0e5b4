//! Marking what one side lacks, and colouring what differs.

use crate::graph::EdgeId;
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use super::ComparisonRequest;
use crate::analysis::{Subject, ViewSummary};
use crate::compare::Link;
use crate::compare::differences::{self, Difference, DifferenceMeasure, PanePair};
use crate::filter::Selection;
use crate::graph::GraphElement;
use crate::graph::NodeCategory;
use crate::log::Log;
use crate::mining::profile::{Profile, Samples};
use crate::scene::comparison::DifferenceScale;
use crate::scene::{MetricLabel, Tint, UnplacedScene};

/// Two logs that hardly differ should not be painted in the strongest colours.
const MIN_SHARE_SCALE: f64 = 0.1;

/// Returns the differences between neighbouring logs, and the scale if the sketches are coloured by them.
pub(super) fn add(
    request: &ComparisonRequest,
    summaries: &[Option<ViewSummary>],
    links: &[BTreeSet<Link>],
    unplaced_scenes: &mut [UnplacedScene],
) -> (Vec<Difference>, Option<DifferenceScale>) {
    if links.is_empty() {
        return (Vec::new(), None);
    }
    let profile_of = |log: &Log, selection: &Selection| match request.measure {
        DifferenceMeasure::Share => Profile::of_shares(log, selection),
        DifferenceMeasure::Duration => Profile::of_durations(log, selection),
    };
    let view_of = |pane: usize| match (&request.panes[pane].subject, &summaries[pane]) {
        (Subject::Log(document), Some(summary)) => Some((&document.log, &summary.selection)),
        _ => None,
    };
    let profile = |pane: usize| {
        view_of(pane).map_or_else(
            || profile_of_model(&unplaced_scenes[pane]),
            |(log, selection)| profile_of(log, selection),
        )
    };
    let profiles: Vec<Profile> = (0..unplaced_scenes.len()).map(profile).collect();

    // Cases that two views of one log share count only for the smaller view, so that the groups are independent.
    let tested = |pane: usize, other: usize| match (view_of(pane), view_of(other)) {
        (Some((log, own)), Some((other_log, others)))
            if std::ptr::eq(log, other_log)
                && !own.cases.is_disjoint(&others.cases)
                && (profiles[pane].cases, pane) > (profiles[other].cases, other) =>
        {
            let mut rest = own.clone();
            rest.cases.difference_with(&others.cases);
            Cow::Owned(profile_of(log, &rest))
        }
        _ => Cow::Borrowed(&profiles[pane]),
    };
    let tested: Vec<[Cow<'_, Profile>; 2]> = (0..links.len())
        .map(|pane| [tested(pane, pane + 1), tested(pane + 1, pane)])
        .collect();
    let pair = |pane: usize| PanePair {
        pane,
        links: &links[pane],
        shown: [&profiles[pane], &profiles[pane + 1]],
        tested: [&tested[pane][0], &tested[pane][1]],
    };
    let are_logs = |pair: &PanePair<'_>| view_of(pair.pane).and(view_of(pair.pane + 1)).is_some();
    for pair in (0..links.len()).map(pair) {
        mark_one_sided(&pair, are_logs(&pair), unplaced_scenes);
    }

    let pairs_of_logs: Vec<PanePair<'_>> = (0..links.len()).map(pair).filter(are_logs).collect();
    let differences = differences::differences(&pairs_of_logs, request.measure);
    let compared: Vec<usize> = pairs_of_logs.iter().map(|pair| pair.pane).collect();
    let contrast = (request.shows_differences && !compared.is_empty())
        .then(|| colour(&differences, request.measure, &compared, unplaced_scenes));
    (differences, contrast)
}

fn profile_of_model(unplaced: &UnplacedScene) -> Profile {
    Profile {
        cases: 1,
        elements: unplaced
            .scene
            .nodes
            .iter()
            .map(|node| (GraphElement::Node(node.id), Samples::default()))
            .collect(),
    }
}

/// By what the selections hold, so that nothing is marked only because a slider hides it.
fn mark_one_sided(pair: &PanePair<'_>, has_edges: bool, unplaced_scenes: &mut [UnplacedScene]) {
    let correspondences = pair.correspondences();
    for side in 0..2 {
        let occurs_opposite = |parts: &&[Option<GraphElement>; 2]| {
            parts[1 - side].is_some_and(|other| pair.shown[1 - side].elements.contains_key(&other))
        };
        let matched: BTreeSet<GraphElement> = correspondences
            .iter()
            .filter(occurs_opposite)
            .filter_map(|parts| parts[side])
            .collect();
        let is_one_sided = |part: GraphElement| {
            pair.shown[side].elements.contains_key(&part) && !matched.contains(&part)
        };
        let marks = &mut unplaced_scenes[pair.pane + side].scene;
        for node in marks.nodes.iter_mut().filter(|node| {
            node.appearance.kind.category() == NodeCategory::Activity
                && !node.appearance.name.is_empty()
        }) {
            node.tint.is_one_sided |= is_one_sided(GraphElement::Node(node.id));
        }
        // An edge of a node that is marked goes without saying.
        for edge in marks.edges.iter_mut().filter(|_| has_edges) {
            let EdgeId { from, to } = edge.id;
            edge.tint.is_one_sided |= is_one_sided(GraphElement::Edge(EdgeId { from, to }))
                && !is_one_sided(GraphElement::Node(from))
                && !is_one_sided(GraphElement::Node(to));
        }
    }
}

/// A pane shows how it differs from its left neighbour, or from its right one if that is all it has.
/// `compared` are the left panes of the pairs of logs.
fn colour(
    differences: &[Difference],
    measure: DifferenceMeasure,
    compared: &[usize],
    unplaced_scenes: &mut [UnplacedScene],
) -> DifferenceScale {
    let source_of = |pane: usize| {
        [(pane.checked_sub(1), 1), (Some(pane), 0)]
            .into_iter()
            .find(|(pair, _)| pair.is_some_and(|pair| compared.contains(&pair)))
    };
    let by_part = |pane: usize| {
        let (pair, side) = source_of(pane)?;
        // Of several counterparts, the one that is listed first holds.
        let of_pair = differences
            .iter()
            .rev()
            .filter(|difference| Some(difference.pane) == pair);
        Some(
            of_pair
                .filter_map(|difference| Some((difference.elements[side]?, (difference, side))))
                .collect::<BTreeMap<GraphElement, (&Difference, usize)>>(),
        )
    };
    let found: Vec<_> = (0..unplaced_scenes.len()).map(by_part).collect();
    let shown = unplaced_scenes
        .iter()
        .zip(&found)
        .flat_map(|(unplaced, found)| {
            let nodes = unplaced
                .scene
                .nodes
                .iter()
                .map(|node| GraphElement::Node(node.id));
            nodes
                .chain(
                    unplaced
                        .scene
                        .edges
                        .iter()
                        .map(|edge| GraphElement::Edge(edge.id)),
                )
                .filter_map(move |part| found.as_ref()?.get(&part))
        });
    let least = if measure == DifferenceMeasure::Share {
        MIN_SHARE_SCALE
    } else {
        0.0
    };
    let contrast = DifferenceScale {
        measure,
        max_change: shown
            .map(|(difference, _)| difference.change().abs())
            .fold(least, f64::max),
    };

    for (unplaced, found) in unplaced_scenes.iter_mut().zip(&found) {
        let Some(found) = found else { continue };
        let restyle = |part: GraphElement, accent: &mut Tint| {
            let entry = found.get(&part);
            (accent.difference_weight, accent.difference) = (
                1.0,
                entry.map_or(0.0, |(difference, _)| contrast.shift(difference.change())),
            );
            let figure = |&(difference, side): &(&Difference, usize)| {
                measure.value_text(difference.values[side])
                    + if difference.is_significant() {
                        " *"
                    } else {
                        ""
                    }
            };
            MetricLabel::from(entry.map(figure).unwrap_or_default())
        };
        for node in &mut unplaced.scene.nodes {
            node.metric_label = restyle(GraphElement::Node(node.id), &mut node.tint);
        }
        for edge in &mut unplaced.scene.edges {
            let figure = restyle(GraphElement::Edge(edge.id), &mut edge.tint);
            edge.set_metric_label(figure);
        }
    }
    contrast
}
