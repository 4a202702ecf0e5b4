//! Tests the invariants of the links in a picture.

use kurbo::{ParamCurve, ParamCurveArclen, Point, Rect};

use super::diagram_tests::pane_of;
use super::random_bpmn::RandomBpmn;
use super::tests::{compared, for_random_comparisons, pane};
use super::*;
use crate::compare::Side;
use crate::graph::LinkStrength;
use crate::layout::Curve;
use crate::log::testing::log;

/// Curves are sampled at about this distance, in points.
const SAMPLE_DISTANCE: f64 = 2.0;

struct PaintedLink {
    link: SceneLink,
    group: usize,
    points: Vec<Point>,
}

fn points_on(curve: &Curve) -> Vec<Point> {
    let mut points = vec![curve.start()];
    for piece in curve.pieces() {
        let count = (piece.arclen(0.1) / SAMPLE_DISTANCE).ceil() as u32;
        points.extend((1..=count).map(|step| piece.eval(f64::from(step) / f64::from(count))));
    }
    points
}

/// Calls `check` with comparisons of logs and of BPMN models, whose panes flow either way.
pub(super) fn for_random_scenes(check: impl Fn(&ComparisonScene, u64)) {
    let check_request = |mut request: ComparisonRequest, seed: u64| {
        request.shows_all_links = true;
        request.alignment =
            [Alignment::None, Alignment::Stretch, Alignment::Merged][seed as usize % 3];
        if seed % 2 == 1 {
            request.panes[0].view.layout.direction = FlowDirection::Right;
        }
        check(&scene_of(&request), seed);
    };
    for_random_comparisons(&[Alignment::None], |untouched, seed| {
        check_request(untouched.request.clone(), seed);
    });
    for seed in 100..130 {
        let panes = [seed, 2 * seed].map(|seed| pane_of(&RandomBpmn::file(seed)));
        let mut request = ComparisonRequest::new(panes.into());
        let mut rng = fastrand::Rng::with_seed(seed);
        for _ in 0..8 {
            let subjects = request.subjects(0);
            let link = subjects.map(|side| rng.choice(side.linkable_nodes()).unwrap().node);
            request.links[0].add(link);
        }
        check_request(request, seed);
    }
}

/// Returns every link as an export has it.
fn painted_links(scene: &ComparisonScene) -> Vec<PaintedLink> {
    let arrangement = scene.arrangement(&scene.groups);
    let mut links = Vec::new();
    for (index, group) in scene.groups.iter().enumerate() {
        for &link in &scene.links {
            if let Some(members) = group.members_of(link.pair, link.ends) {
                let points = points_on(&arrangement.curves_of(group).curve(members));
                links.push(PaintedLink {
                    link,
                    group: index,
                    points,
                });
            }
        }
    }
    assert_eq!(links.len(), scene.links.len());
    links
}

fn assert_links_join_their_nodes_and_pass_through_none(scene: &ComparisonScene, seed: u64) {
    let placements = scene.arrangement(&scene.groups).panes;
    let mut boxes: Vec<Rect> = Vec::new();
    for (pane, placement) in scene.panes.iter().zip(&placements) {
        let nodes = pane.scene.nodes.iter();
        boxes.extend(nodes.map(|node| node.rect + placement.offset));
    }
    for PaintedLink { link, points, .. } in painted_links(scene) {
        let ends = BySide::new(points[0], points[points.len() - 1]);
        let mut forbidden = boxes.clone();
        for side in Side::BOTH {
            let pane = side.pane_of(link.pair);
            let node = scene.panes[pane].scene.node(link.ends[side]).unwrap();
            let own = node.rect + placements[pane].offset;
            assert!(own.inset(0.01).contains(ends[side]), "seed {seed}");
            // A link goes on from the box of a round node or a gateway to its outline.
            if own.inset(-0.01).contains(ends[side]) {
                forbidden.retain(|&rect| rect != own);
            }
        }
        let is_in_a_node = |point: &&Point| {
            forbidden
                .iter()
                .any(|rect| rect.inset(-0.01).contains(**point))
        };
        assert_eq!(points.iter().find(is_in_a_node), None, "seed {seed}");
    }
}

fn assert_no_links_run_together(links: &[PaintedLink], seed: u64) {
    const CELL_SIZE: f64 = 3.0;
    const MAX_LENGTH_TOGETHER: f64 = 20.0;
    let cell_of = |point: &Point| {
        [
            (point.x / CELL_SIZE).floor() as i64,
            (point.y / CELL_SIZE).floor() as i64,
        ]
    };
    for (index, first) in links.iter().enumerate() {
        let cells: BTreeSet<[i64; 2]> = first.points.iter().map(cell_of).collect();
        for second in links[..index]
            .iter()
            .filter(|other| other.group != first.group)
        {
            let runs = second
                .points
                .split(|point| !cells.contains(&cell_of(point)));
            let longest = runs.map(<[Point]>::len).max().unwrap_or(0);
            assert!(
                SAMPLE_DISTANCE * longest as f64 <= MAX_LENGTH_TOGETHER,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_link_joins_its_own_nodes_and_passes_through_none() {
    for_random_scenes(assert_links_join_their_nodes_and_pass_through_none);
}

#[test]
fn links_of_different_groups_cross_but_never_run_together() {
    for_random_scenes(|scene, seed| assert_no_links_run_together(&painted_links(scene), seed));
}

#[test]
fn links_reach_the_events_on_a_task_from_outside_it() {
    let event =
        |name: char| format!("<boundaryEvent id='{name}' name='{name}' attachedToRef='t'/>");
    let events = String::from_iter("abc".chars().map(event));
    let text = format!(
        "<definitions><process id='p'><task id='t' name='t'/>{events}</process></definitions>"
    );
    for direction in [FlowDirection::Down, FlowDirection::Right] {
        let mut request = ComparisonRequest::new(vec![pane_of(&text); 2]);
        request.shows_all_links = true;
        request.panes[0].view.layout.direction = direction;
        let scene = scene_of(&request);
        assert_eq!(scene.links.len(), 4);
        assert_links_join_their_nodes_and_pass_through_none(&scene, 0);
        assert_no_links_run_together(&painted_links(&scene), 0);
    }
}

fn link(request: &ComparisonRequest, left: &str, right: &str) -> Link {
    let nodes = request.subjects(0).map(Subject::nodes_by_id);
    Link::new(nodes.left[left], nodes.right[right])
}

fn scene_of(request: &ComparisonRequest) -> ComparisonScene {
    let comparison = request
        .clone()
        .compare(&Job::default(), &mut Timings::default());
    comparison.unwrap().scene
}

#[test]
fn a_group_has_only_nodes_that_are_all_linked_with_each_other() {
    let mut request = ComparisonRequest::new(vec![pane(log("1: a b c")), pane(log("1: x y"))]);
    for (left, right) in [("a", "x"), ("a", "y"), ("b", "x"), ("b", "y"), ("c", "y")] {
        let link = link(&request, left, right);
        request.links[0].add(link);
    }
    let groups = scene_of(&request).groups;
    let sizes = Vec::from_iter(
        groups
            .iter()
            .map(|group| group.nodes.as_ref().map(Vec::len)),
    );
    assert_eq!(sizes, [BySide::new(2, 2), BySide::new(1, 1)]);
}

#[test]
fn one_sure_link_is_aligned_rather_than_two_doubtful_ones() {
    let mut request = ComparisonRequest::new(vec![pane(log("1: a b c")), pane(log("1: x y z"))]);
    for (left, right, measure) in [("a", "y", 0.3), ("b", "z", 0.3), ("c", "x", 1.0)] {
        let link = link(&request, left, right);
        let strength = LinkStrength {
            measure,
            ..LinkStrength::default()
        };
        request.links[0].add_with_strength(link, strength);
    }
    let aligned = Vec::from_iter(scene_of(&request).links.iter().map(|link| link.is_aligned));
    assert_eq!(aligned, [false, false, true]);
}

#[test]
fn links_of_equal_names_are_left_out_where_nearly_every_node_has_one() {
    let drawn = |request: &ComparisonRequest| scene_of(request).groups.len();
    let alike = [pane(log("1: a b c d e x")), pane(log("1: a b c d e y"))];
    let mut request = compared(&alike, Alignment::Stretch).request;
    assert_eq!(drawn(&request), 0);
    let own_link = link(&request, "x", "y");
    request.links[0].add(own_link);
    assert_eq!(drawn(&request), 1);
    request.shows_all_links = true;
    assert_eq!(drawn(&request), 6);

    let unlike = [pane(log("1: a b c d e x")), pane(log("1: a b v w y z"))];
    assert_eq!(drawn(&compared(&unlike, Alignment::Stretch).request), 2);
}
