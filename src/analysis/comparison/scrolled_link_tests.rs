//! Tests the invariants of the links between panes that the user has scrolled.

use kurbo::{Point, Rect, Vec2};

use super::link_tests::for_random_scenes;
use crate::compare::{BySide, Side};
use crate::scene::comparison::{
    ComparisonScene, PanePlacement, RoutedGroup, ScrolledPane, scrolled_curves,
};

/// The left pane ends at 0, and the right one starts here.
const GUTTER_WIDTH: f64 = 400.0;
const PANE_WIDTH: f64 = 300.0;
const PANE_HEIGHT: f64 = 1e5;

/// One link of the first pair, in a picture that flows down.
struct ScrolledLink {
    group: usize,
    /// These are the ends of the curve's pieces.
    points: Vec<Point>,
    own_nodes: BySide<Rect>,
}

struct ScrolledPair {
    links: Vec<ScrolledLink>,
    nodes: BySide<Vec<Rect>>,
}

/// Scrolls each pane of the first pair at random, so that the gutter cuts through its map.
fn scrolled(scene: &ComparisonScene, seed: u64) -> ScrolledPair {
    let direction = scene.direction;
    let mut rng = fastrand::Rng::with_seed(seed);
    let areas = BySide::new(
        Rect::new(-PANE_WIDTH, -PANE_HEIGHT, 0.0, PANE_HEIGHT),
        Rect::new(
            GUTTER_WIDTH,
            -PANE_HEIGHT,
            GUTTER_WIDTH + PANE_WIDTH,
            PANE_HEIGHT,
        ),
    );
    let borders = BySide::new(0.0, GUTTER_WIDTH);
    let panes = BySide::from_fn(|side| {
        let scene = scene.panes[side.pane_of(0)].scene.as_ref();
        let bounds = direction.oriented_rect(scene.bounds());
        let cut = bounds.x0 + rng.f64() * bounds.width();
        let offset = Vec2::new(borders[side] - cut, 300.0 * rng.f64());
        let placement = PanePlacement {
            offset: direction.oriented_vector(offset),
            area: direction.oriented_rect(areas[side]),
        };
        ScrolledPane { placement, scene }
    });
    let placed =
        |side: Side, rect: Rect| direction.oriented_rect(rect + panes[side].placement.offset);

    let groups: Vec<&RoutedGroup> = scene
        .groups
        .iter()
        .filter(|group| group.pair == 0)
        .collect();
    let mut links = Vec::new();
    for (group, curves) in scrolled_curves(&groups, panes, direction)
        .iter()
        .enumerate()
    {
        for members in curves.covering_links() {
            let curve = curves.curve(members);
            let mut points = vec![direction.oriented(curve.start())];
            points.extend(curve.pieces().map(|piece| direction.oriented(piece.p3)));
            let own_nodes = BySide::from_fn(|side| {
                let node = groups[group].nodes[side][members[side]];
                placed(side, panes[side].scene.node(node).unwrap().rect)
            });
            links.push(ScrolledLink {
                group,
                points,
                own_nodes,
            });
        }
    }
    let nodes = BySide::from_fn(|side| {
        let nodes = panes[side].scene.nodes.iter();
        nodes.map(|node| placed(side, node.rect)).collect()
    });
    ScrolledPair { links, nodes }
}

/// Returns the straight stretches of a link in the gutter, but for the steps at its borders.
fn stretches_in_gutter(link: &ScrolledLink) -> Vec<Rect> {
    let inside = Rect::new(8.0, -PANE_HEIGHT, GUTTER_WIDTH - 8.0, PANE_HEIGHT);
    let mut stretches = Vec::new();
    for &[from, to] in link.points.array_windows() {
        let stretch = Rect::from_points(from, to);
        if stretch.size().min_side() < 0.01 && stretch.overlaps(inside) {
            stretches.push(stretch.intersect(inside));
        }
    }
    stretches
}

/// Two stretches that only cross have a small square in common.
fn run_together(first: Rect, second: Rect) -> bool {
    let common = first.inset(2.0).intersect(second.inset(2.0));
    common.area() > 0.0 && common.size().max_side() > 4.5
}

#[test]
fn links_do_not_run_together_in_the_gutter_when_one_pane_moves() {
    for_random_scenes(|scene, seed| {
        let links = scrolled(scene, seed).links;
        for link in &links {
            let others = links.iter().filter(|other| other.group != link.group);
            for other in others.flat_map(stretches_in_gutter) {
                let mut own = stretches_in_gutter(link).into_iter();
                assert_eq!(
                    own.find(|&own| run_together(own, other)),
                    None,
                    "seed {seed}"
                );
            }
        }
    });
}

#[test]
fn a_link_to_a_node_out_of_sight_ends_in_sight_and_on_no_other_node() {
    for_random_scenes(|scene, seed| {
        let ScrolledPair { links, nodes } = scrolled(scene, seed);
        for link in links {
            let ends = BySide::new(link.points[0], link.points[link.points.len() - 1]);
            assert!(ends.left.x >= -PANE_WIDTH, "seed {seed}");
            assert!(ends.right.x <= GUTTER_WIDTH + PANE_WIDTH, "seed {seed}");
            for side in Side::BOTH {
                let is_at_end = |node: &Rect| node.inset(0.01).contains(ends[side]);
                let is_on_a_node = nodes[side].iter().any(is_at_end);
                assert!(
                    !is_on_a_node || is_at_end(&link.own_nodes[side]),
                    "seed {seed}"
                );
            }
        }
    });
}
