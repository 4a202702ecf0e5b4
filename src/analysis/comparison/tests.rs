//! The promises of a comparison, for random logs.

use kurbo::ParamCurve;

use super::*;
use crate::analysis::testing::{document, random_request, request};
use crate::log::EventLog;
use crate::log::testing::{log, random_log};

fn pane(log: EventLog) -> PaneRequest {
    PaneRequest {
        title: String::new(),
        subject: Subject::Log(document(log)),
        view: request(&[]),
    }
}

fn compared(panes: &[PaneRequest], alignment: Alignment) -> Comparison {
    let request = ComparisonRequest {
        alignment,
        ..ComparisonRequest::new(panes.to_vec())
    };
    request
        .compare(&Job::default(), &mut Timings::default())
        .unwrap()
}

/// Two or three views, of one log or of several, with some links that cross.
fn for_random_comparisons(alignments: &[Alignment], check: impl Fn(&Comparison, u64)) {
    for seed in 0..60 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut panes = vec![pane(random_log(&mut rng))];
        for _ in 0..rng.usize(1..3) {
            let mut next = if rng.bool() {
                panes[0].clone()
            } else {
                pane(random_log(&mut rng))
            };
            let Subject::Log(document) = &next.subject else {
                unreachable!()
            };
            next.view = random_request(document.log(), &mut rng);
            panes.push(next);
        }
        let mut request = ComparisonRequest::new(panes);
        for pair in 0..request.links.len() {
            for _ in 0..rng.usize(..5) {
                let link = request
                    .subjects(pair)
                    .map(|side| rng.choice(side.linkable_nodes()).unwrap().node);
                request.links[pair].add(link);
            }
        }
        for &alignment in alignments {
            let request = ComparisonRequest {
                alignment,
                ..request.clone()
            };
            check(
                &request
                    .compare(&Job::default(), &mut Timings::default())
                    .unwrap(),
                seed,
            );
        }
    }
}

#[test]
fn aligned_nodes_overlap_nothing_and_edges_stay_clear_of_them() {
    for_random_comparisons(
        &[Alignment::Gaps, Alignment::Stretch, Alignment::Merged],
        |comparison, seed| {
            for scene in comparison.scene.panes.iter().map(|pane| &pane.scene) {
                for (index, node) in scene.nodes.iter().enumerate() {
                    assert!(
                        scene.nodes[..index]
                            .iter()
                            .all(|other| !other.rect.overlaps(node.rect)),
                        "seed {seed}"
                    );
                }
                let pieces = scene
                    .edges
                    .iter()
                    .flat_map(|edge| edge.route.curve.pieces());
                for point in pieces
                    .flat_map(|piece| (0..=20).map(move |step| piece.eval(f64::from(step) / 20.0)))
                {
                    assert!(
                        scene
                            .nodes
                            .iter()
                            .all(|node| !node.rect.inset(-0.01).contains(point)),
                        "seed {seed}"
                    );
                }
            }
        },
    );
}

#[test]
fn gaps_and_stretching_align_a_heaviest_chain_of_the_untouched_drawings() {
    for_random_comparisons(&[Alignment::None], |untouched, seed| {
        let most = untouched
            .scene
            .links
            .iter()
            .filter(|link| link.is_in_chain)
            .count();
        for alignment in [Alignment::Gaps, Alignment::Stretch] {
            let request = ComparisonRequest {
                alignment,
                ..untouched.request.clone()
            };
            let links = request
                .compare(&Job::default(), &mut Timings::default())
                .unwrap()
                .scene
                .links;
            assert_eq!(
                links.iter().filter(|link| link.is_aligned).count(),
                most,
                "seed {seed}"
            );
        }
    });
}

#[test]
fn merging_puts_linked_nodes_in_the_same_place() {
    let comparison = compared(
        &[pane(log("3: a b c")), pane(log("2: x a y z C; 1: a C"))],
        Alignment::Merged,
    );
    let centre = |pane: usize, name: &str| {
        comparison.scene.panes[pane]
            .scene
            .nodes
            .iter()
            .find(|node| node.appearance.name == name)
            .unwrap()
            .rect
            .center()
    };
    assert_eq!(
        [centre(0, "a"), centre(0, "c")],
        [centre(1, "a"), centre(1, "C")]
    );
}

#[test]
fn the_same_shares_are_significant_among_many_cases_and_not_among_few() {
    let is_significant = |scale: u32| {
        let side = |with: u32| {
            pane(log(&format!(
                "{}: a b; {}: a",
                with * scale,
                (4 - with) * scale
            )))
        };
        let comparison = compared(&[side(3), side(1)], Alignment::None);
        let b = comparison
            .differences
            .iter()
            .find(|difference| comparison.name_of(difference) == "b")
            .unwrap();
        assert_eq!(b.values, BySide::new(0.75, 0.25));
        b.is_significant()
    };
    assert_eq!([1, 20].map(is_significant), [false, true]);
}

#[test]
fn panes_share_a_scale_of_repeats_and_not_one_of_counts() {
    use crate::graph::Metric;
    let node_maxima = |metric: Metric| {
        let mut panes = ["1: a a a", "9: a"].map(|text| pane(log(text)));
        for pane in &mut panes {
            pane.view.metrics.first = metric;
        }
        let scenes = compared(&panes, Alignment::None).scene.panes;
        [0, 1].map(|side| scenes[side].scene.scale.unwrap().max.node)
    };
    assert_eq!(
        [Metric::Repeats, Metric::Count].map(node_maxima),
        [[3.0, 3.0], [3.0, 9.0]]
    );
}

#[test]
fn a_new_reading_keeps_the_links_of_the_activities_that_it_still_has() {
    let link = |request: &ComparisonRequest, pair: usize, left: &str, right: &str| {
        let nodes = request.subjects(pair).map(Subject::nodes_by_id);
        Link::new(nodes.left[left], nodes.right[right])
    };
    let panes = ["1: x y", "1: a b c", "1: x y"].map(|cases| pane(log(cases)));
    let mut request = ComparisonRequest::new(panes.to_vec());
    for added in [link(&request, 0, "x", "a"), link(&request, 0, "y", "c")] {
        request.links[0].add(added);
    }
    request.links[1].rejected = [link(&request, 1, "b", "x")].into();

    request.replace_reading(1, pane(log("1: b c")).subject);

    assert_eq!(
        Vec::from_iter(request.links[0].added.keys()),
        [&link(&request, 0, "y", "c")]
    );
    assert_eq!(
        request.links[1].rejected,
        [link(&request, 1, "b", "x")].into()
    );
}
