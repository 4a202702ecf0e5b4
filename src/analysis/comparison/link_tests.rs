//! The promises of the links in a picture.

use kurbo::{ParamCurve, ParamCurveArclen, Point, Rect};

use super::tests::{compared, for_random_comparisons, pane};
use super::*;
use crate::graph::LinkStrength;
use crate::layout::Curve;
use crate::log::testing::log;

/// Curves are sampled at about this distance, in points.
const STEP: f64 = 2.0;

struct PaintedLink {
    link: SceneLink,
    group: usize,
    points: Vec<Point>,
}

fn points_on(curve: &Curve) -> Vec<Point> {
    let mut points = vec![curve.start()];
    for piece in curve.pieces() {
        let count = (piece.arclen(0.1) / STEP).ceil() as u32;
        points.extend((1..=count).map(|step| piece.eval(f64::from(step) / f64::from(count))));
    }
    points
}

/// Calls `check` with every link and every pane's offset, for panes that flow either way.
fn for_random_pictures(check: impl Fn(&ComparisonScene, &[PaintedLink], &[kurbo::Vec2], u64)) {
    for_random_comparisons(&[Alignment::None], |untouched, seed| {
        let mut request = untouched.request.clone();
        request.shows_all_links = true;
        request.alignment =
            [Alignment::None, Alignment::Stretch, Alignment::Merged][seed as usize % 3];
        if seed % 2 == 1 {
            request.panes[0].view.layout.direction = FlowDirection::Right;
        }
        let scene = request
            .compare(&Job::default(), &mut Timings::default())
            .unwrap()
            .scene;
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
        assert_eq!(links.len(), scene.links.len(), "seed {seed}");
        let offsets = Vec::from_iter(arrangement.panes.iter().map(|pane| pane.offset));
        check(&scene, &links, &offsets, seed);
    });
}

#[test]
fn a_link_joins_its_own_nodes_and_passes_through_none() {
    for_random_pictures(|scene, links, offsets, seed| {
        let mut boxes: Vec<Rect> = Vec::new();
        for (pane, &offset) in scene.panes.iter().zip(offsets) {
            boxes.extend(
                pane.scene
                    .nodes
                    .iter()
                    .map(|node| node.rect.inset(-0.01) + offset),
            );
        }
        for PaintedLink { link, points, .. } in links {
            let ends = BySide::new(points[0], points[points.len() - 1]);
            for side in crate::compare::Side::BOTH {
                let pane = side.pane_of(link.pair);
                let node = scene.panes[pane].scene.node(link.ends[side]).unwrap();
                assert!(
                    (node.rect.inset(0.01) + offsets[pane]).contains(ends[side]),
                    "seed {seed}"
                );
            }
            let is_in_a_node = |point: &&Point| boxes.iter().any(|rect| rect.contains(**point));
            assert_eq!(points.iter().find(is_in_a_node), None, "seed {seed}");
        }
    });
}

#[test]
fn links_of_different_groups_cross_but_never_run_together() {
    const NEAR: f64 = 3.0;
    const MAX_LENGTH_TOGETHER: f64 = 20.0;
    for_random_pictures(|_, links, _, seed| {
        let cell_of = |point: &Point| {
            [
                (point.x / NEAR).floor() as i64,
                (point.y / NEAR).floor() as i64,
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
                assert!(STEP * longest as f64 <= MAX_LENGTH_TOGETHER, "seed {seed}");
            }
        }
    });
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
