//! Tests the invariants of a comparison on random logs, and its figures on small ones.

use super::*;
use crate::analysis::testing::{
    assert_edge_avoids_nodes, document, document_from_csv, random_request, request,
};
use crate::log::EventLog;
use crate::log::testing::{log, random_log};

pub(super) fn pane(log: EventLog) -> PaneRequest {
    PaneRequest {
        title: String::new(),
        subject: Subject::Log(document(log)),
        view: request(&[]),
    }
}

pub(super) fn compared(panes: &[PaneRequest], alignment: Alignment) -> Comparison {
    let request = ComparisonRequest {
        alignment,
        ..ComparisonRequest::new(panes.to_vec())
    };
    request
        .compare(&Job::default(), &mut Timings::default())
        .unwrap()
}

/// Calls `check` with two or three views, of one log or of several, with some links that cross.
pub(super) fn for_random_comparisons(alignments: &[Alignment], check: impl Fn(&Comparison, u64)) {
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
                for edge in &scene.edges {
                    assert_edge_avoids_nodes(scene, edge, seed);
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

#[test]
fn each_side_has_its_key_figures_and_says_which_cases_it_shares() {
    let all = pane(log("3: a b; 1: a b b; 4: a c"));
    let mut with_b = all.clone();
    let activity = "b".to_owned();
    with_b
        .view
        .filters
        .push(crate::filter::Filter::With { activity });
    let panes = compared(&[all, with_b], Alignment::None).scene.panes;
    let counts = |pane: &PaneScene| {
        pane.figures
            .map(|own| [own.cases, own.variants, own.rework_cases])
    };
    assert_eq!(
        panes.iter().map(counts).collect::<Vec<_>>(),
        [Some([8, 3, 1]), Some([4, 2, 1])]
    );
    assert_eq!(panes[1].omissions[0], "4 cases also in the pane before");
}

#[test]
fn an_activity_that_the_other_side_hides_is_marked_and_not_as_one_sided() {
    let mut left = pane(log("9: a b; 1: a c b"));
    left.view.sliders.activities = Some(0.0);
    let right = pane(log("1: a c b; 1: a x b"));
    let scene = compared(&[left, right], Alignment::Stretch).scene;
    let tint_of = |name: &str| {
        let mut nodes = scene.panes[1].scene.nodes.iter();
        nodes
            .find(|node| node.appearance.name == name)
            .unwrap()
            .tint
    };
    assert!(tint_of("c").has_hidden_counterpart && !tint_of("c").is_one_sided);
    assert!(tint_of("x").is_one_sided && !tint_of("x").has_hidden_counterpart);
    assert!(!tint_of("a").has_hidden_counterpart);
}

#[test]
fn one_map_has_the_true_figures_of_what_one_side_hides() {
    let mut left = pane(log("9: a b; 1: a c b"));
    left.view.sliders.activities = Some(0.0);
    left.view.sliders.paths = Some(0.0);
    let right = pane(log("1: a c b; 1: a x b"));
    let scene = compared(&[left, right], Alignment::OneMap).scene;
    let map = scene.merged_map.unwrap().scene;
    let describe = |name: &str| {
        let node = map
            .nodes
            .iter()
            .find(|node| node.appearance.name == name)
            .unwrap();
        (
            node.metric_label.text.replace(['\u{a0}', '\u{202f}'], " "),
            node.tint.is_one_sided,
        )
    };
    assert_eq!(describe("c"), ("10 % | 50 %".to_owned(), false));
    assert_eq!(describe("x"), ("0 % | 50 %".to_owned(), true));
    assert_eq!(
        scene.panes[0].hidden.map(|hidden| hidden.activities),
        Some(0)
    );
}

#[test]
fn a_path_that_only_one_side_has_shows_its_time() {
    let side = |rows: &str| PaneRequest {
        subject: Subject::Log(document_from_csv(&format!("case,activity,time\n{rows}"))),
        ..pane(log("1: a"))
    };
    let mut request = ComparisonRequest::new(vec![
        side("1,check,2024-03-20\n1,fix,2024-03-22\n1,pay,2024-03-27\n"),
        side("1,check,2024-03-20\n1,pay,2024-03-21\n"),
    ]);
    request.measure = DifferenceMeasure::Duration;
    request.shows_differences = true;
    let labels_in = |alignment: Alignment| {
        let request = ComparisonRequest {
            alignment,
            ..request.clone()
        };
        let comparison = request.compare(&Job::default(), &mut Timings::default());
        let scene = comparison.unwrap().scene;
        assert_eq!(scene.difference_scale.unwrap().max_change, 5.0 * 86_400.0);
        let edges = scene.drawn_scenes()[0].edges.iter();
        assert!(edges.clone().any(|edge| edge.tint.difference == -1.0));
        let texts = edges.map(|edge| edge.metric_label.text.replace(['\u{a0}', '\u{202f}'], " "));
        BTreeSet::from_iter(texts.filter(|text| !text.is_empty()))
    };
    assert_eq!(
        Vec::from_iter(labels_in(Alignment::Stretch)),
        ["2.0 d", "5.0 d"]
    );
    assert_eq!(
        Vec::from_iter(labels_in(Alignment::OneMap)),
        ["2.0 d | –", "5.0 d | –", "– | 1.0 d"]
    );
}

#[test]
fn one_map_merges_a_renamed_activity_and_leaves_a_group_apart() {
    let mut request =
        ComparisonRequest::new(vec![pane(log("3: a b x; 2: a c x")), pane(log("4: a d y"))]);
    request.alignment = Alignment::OneMap;
    let node = |pane: usize, name: &str| {
        let nodes = request.panes[pane].subject.linkable_nodes();
        nodes.iter().find(|node| node.name == name).unwrap().node
    };
    let names = [["b", "d"], ["c", "d"], ["x", "y"]];
    for link in names.map(|[left, right]| Link::new(node(0, left), node(1, right))) {
        request.links[0].add(link);
    }
    let compared = request.compare(&Job::default(), &mut Timings::default());
    let scene = compared.unwrap().scene;
    assert_eq!(scene.panes[0].omissions[0], "Not merged: 2 links in groups");
    let map = scene.merged_map.unwrap().scene;
    let activities = map.nodes.iter().filter(|node| node.id.activity().is_some());
    let changes = BTreeMap::from_iter(activities.map(|node| {
        (
            node.appearance.name.as_str(),
            node.metric_label.value.unwrap(),
        )
    }));
    assert_eq!(
        changes,
        [
            ("a", 0.0),
            ("b", -0.6),
            ("c", -0.4),
            ("d", 1.0),
            ("x | y", 0.0)
        ]
        .into()
    );
}

#[test]
fn one_map_has_every_node_and_edge_of_both_sides() {
    for_random_comparisons(&[Alignment::OneMap], |comparison, seed| {
        let scene = &comparison.scene;
        assert_eq!(scene.merged_map.is_some(), scene.panes.len() == 2);
        let Some(merged) = &scene.merged_map else {
            return;
        };
        let mut edges = BTreeSet::new();
        for (index, pane) in scene.panes.iter().enumerate() {
            edges.extend(
                pane.scene
                    .edges
                    .iter()
                    .map(|edge| merged.ids.edge(index, edge.id)),
            );
            for node in &pane.scene.nodes {
                let drawn = merged.scene.node(merged.ids.get(index, node.id));
                assert_eq!(
                    drawn.map(|drawn| drawn.rect),
                    Some(node.rect),
                    "seed {seed}"
                );
            }
        }
        assert!(
            merged.scene.edges.iter().map(|edge| edge.id).eq(edges),
            "seed {seed}"
        );
    });
}
