//! Marking what one side lacks, and colouring what differs.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use super::ComparisonRequest;
use crate::analysis::{Subject, Summary};
use crate::compare::Link;
use crate::compare::differences::{self, Difference, Measure, Pair};
use crate::filter::Selection;
use crate::graph::Part;
use crate::graph::Purpose;
use crate::log::Log;
use crate::mining::profile::{Profile, Samples};
use crate::scene::comparison::Contrast;
use crate::scene::{Accent, Figure, Sketch};

/// Two logs that hardly differ should not be painted in the strongest colours.
const LEAST_SHARE_SCALE: f64 = 0.1;

/// Returns the differences between neighbouring logs, and the scale if the sketches are coloured by them.
pub(super) fn add(
    request: &ComparisonRequest,
    summaries: &[Option<Summary>],
    links: &[BTreeSet<Link>],
    sketches: &mut [Sketch],
) -> (Vec<Difference>, Option<Contrast>) {
    if links.is_empty() {
        return (Vec::new(), None);
    }
    let profile_of = |log: &Log, selection: &Selection| match request.measure {
        Measure::Share => Profile::of_shares(log, selection),
        Measure::Duration => Profile::of_durations(log, selection),
    };
    let view_of = |pane: usize| match (&request.panes[pane].subject, &summaries[pane]) {
        (Subject::Log(document), Some(summary)) => Some((&document.log, &summary.selection)),
        _ => None,
    };
    let profile = |pane: usize| {
        view_of(pane).map_or_else(
            || profile_of_model(&sketches[pane]),
            |(log, selection)| profile_of(log, selection),
        )
    };
    let profiles: Vec<Profile> = (0..sketches.len()).map(profile).collect();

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
    let pair = |pane: usize| Pair {
        pane,
        links: &links[pane],
        shown: [&profiles[pane], &profiles[pane + 1]],
        tested: [&tested[pane][0], &tested[pane][1]],
    };
    let are_logs = |pair: &Pair<'_>| view_of(pair.pane).and(view_of(pair.pane + 1)).is_some();
    for pair in (0..links.len()).map(pair) {
        mark_one_sided(&pair, are_logs(&pair), sketches);
    }

    let pairs_of_logs: Vec<Pair<'_>> = (0..links.len()).map(pair).filter(are_logs).collect();
    let differences = differences::differences(&pairs_of_logs, request.measure);
    let compared: Vec<usize> = pairs_of_logs.iter().map(|pair| pair.pane).collect();
    let contrast = (request.shows_contrast && !compared.is_empty())
        .then(|| colour(&differences, request.measure, &compared, sketches));
    (differences, contrast)
}

fn profile_of_model(sketch: &Sketch) -> Profile {
    Profile {
        cases: 1,
        parts: sketch
            .marks
            .nodes
            .iter()
            .map(|node| (Part::Node(node.id), Samples::default()))
            .collect(),
    }
}

/// By what the selections hold, so that nothing is marked only because a slider hides it.
fn mark_one_sided(pair: &Pair<'_>, has_edges: bool, sketches: &mut [Sketch]) {
    let correspondences = pair.correspondences();
    for side in 0..2 {
        let occurs_opposite = |parts: &&[Option<Part>; 2]| {
            parts[1 - side].is_some_and(|other| pair.shown[1 - side].parts.contains_key(&other))
        };
        let matched: BTreeSet<Part> = correspondences
            .iter()
            .filter(occurs_opposite)
            .filter_map(|parts| parts[side])
            .collect();
        let is_one_sided =
            |part: Part| pair.shown[side].parts.contains_key(&part) && !matched.contains(&part);
        let marks = &mut sketches[pair.pane + side].marks;
        for node in marks
            .nodes
            .iter_mut()
            .filter(|node| node.face.kind.purpose() == Purpose::Step && !node.face.name.is_empty())
        {
            node.accent.is_one_sided |= is_one_sided(Part::Node(node.id));
        }
        // An edge of a node that is marked goes without saying.
        for edge in marks.edges.iter_mut().filter(|_| has_edges) {
            let (from, to) = edge.ends;
            edge.accent.is_one_sided |= is_one_sided(Part::Edge(from, to))
                && !is_one_sided(Part::Node(from))
                && !is_one_sided(Part::Node(to));
        }
    }
}

/// A pane shows how it differs from its left neighbour, or from its right one if that is all it has.
/// `compared` are the left panes of the pairs of logs.
fn colour(
    differences: &[Difference],
    measure: Measure,
    compared: &[usize],
    sketches: &mut [Sketch],
) -> Contrast {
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
                .filter_map(|difference| Some((difference.parts[side]?, (difference, side))))
                .collect::<BTreeMap<Part, (&Difference, usize)>>(),
        )
    };
    let found: Vec<_> = (0..sketches.len()).map(by_part).collect();
    let shown = sketches.iter().zip(&found).flat_map(|(sketch, found)| {
        let nodes = sketch.marks.nodes.iter().map(|node| Part::Node(node.id));
        nodes
            .chain(
                sketch
                    .marks
                    .edges
                    .iter()
                    .map(|edge| Part::Edge(edge.ends.0, edge.ends.1)),
            )
            .filter_map(move |part| found.as_ref()?.get(&part))
    });
    let least = if measure == Measure::Share {
        LEAST_SHARE_SCALE
    } else {
        0.0
    };
    let contrast = Contrast {
        measure,
        most: shown
            .map(|(difference, _)| difference.change().abs())
            .fold(least, f64::max),
    };

    for (sketch, found) in sketches.iter_mut().zip(&found) {
        let Some(found) = found else { continue };
        let restyle = |part: Part, accent: &mut Accent| {
            let entry = found.get(&part);
            (accent.strength, accent.shift) = (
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
            Figure::from(entry.map(figure).unwrap_or_default())
        };
        for node in &mut sketch.marks.nodes {
            node.figure = restyle(Part::Node(node.id), &mut node.accent);
        }
        for edge in &mut sketch.marks.edges {
            let figure = restyle(Part::Edge(edge.ends.0, edge.ends.1), &mut edge.accent);
            edge.set_figure(figure);
        }
    }
    contrast
}
