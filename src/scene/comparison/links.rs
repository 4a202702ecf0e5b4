//! The links between the scenes of a comparison, and their routes.

use kurbo::{Point, Rect};

use crate::compare::routing::{
    GroupBoxes, GroupRoute, LinkGroup, LinkRouter, PaneObstacles, group_links,
};
use crate::compare::{ALIGNMENT_TOLERANCE, BySide, Link, Side, chain};
use crate::graph::{LinkStrength, NodeId};
use crate::layout::FlowDirection;
use crate::scene::{Scene, SceneNode, silhouette};

/// A piece of an edge that is longer and flatter than this could be taken for a link beside it.
const MIN_FLAT_LENGTH: f64 = 24.0;
const MAX_FLAT_RISE: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SceneLink {
    /// A pair has the index of its left pane.
    pub(crate) pair: usize,
    pub(crate) ends: Link,
    pub(crate) strength: LinkStrength,
    /// The centre of the node at each end.
    pub(crate) centres: BySide<Point>,
    pub(crate) is_aligned: bool,
    /// Whether the link is in the heaviest set that could be aligned together.
    pub(crate) is_in_chain: bool,
    /// A link that only repeats what the names say is drawn only while the user points at it.
    pub(crate) is_drawn: bool,
}

/// A link that the user or the names have made, before it is known where its nodes are.
pub(crate) struct UnplacedLink {
    pub(crate) ends: Link,
    pub(crate) strength: LinkStrength,
    pub(crate) is_drawn: bool,
}

/// One link, or several that are drawn as one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RoutedGroup {
    pub(crate) pair: usize,
    pub(crate) nodes: LinkGroup,
    /// The route is that of panes that flow down.
    pub(crate) route: GroupRoute,
    /// Whether any of its links is aligned, and whether any is in the chain.
    pub(crate) is_aligned: bool,
    pub(crate) is_in_chain: bool,
    /// The highest measure of its links.
    pub(crate) measure: f64,
}

impl SceneLink {
    /// Returns the links of which both ends are shown.
    pub(crate) fn all_of(
        pair: usize,
        links: impl Iterator<Item = UnplacedLink>,
        scenes: BySide<&Scene>,
        direction: FlowDirection,
    ) -> Vec<Self> {
        let mut shown = Vec::new();
        let mut positions = Vec::new();
        for link in links {
            let nodes = BySide::from_fn(|side| scenes[side].node(link.ends[side]));
            let Some(nodes) = nodes.transpose() else {
                continue;
            };
            let centres = nodes.map(|node| node.rect.center());
            let along = centres.map(|centre| direction.along(centre));
            positions.push(along);
            shown.push(Self {
                pair,
                ends: link.ends,
                strength: link.strength,
                centres,
                is_aligned: (along.left - along.right).abs() < ALIGNMENT_TOLERANCE,
                is_in_chain: false,
                is_drawn: link.is_drawn,
            });
        }
        let weights: Vec<f64> = shown.iter().map(|link| link.strength.measure).collect();
        let membership = chain::chain_membership(&positions, &weights);
        for (link, is_in_chain) in shown.iter_mut().zip(membership) {
            link.is_in_chain = is_in_chain;
        }
        shown
    }
}

impl RoutedGroup {
    /// Routes links whose nodes are all in the scenes.
    pub(crate) fn all_of(
        links: &[SceneLink],
        scenes: &[&Scene],
        direction: FlowDirection,
    ) -> Vec<Self> {
        if links.is_empty() {
            return Vec::new();
        }
        let obstacles = Vec::from_iter(scenes.iter().map(|scene| obstacles_of(scene, direction)));
        let mut router = LinkRouter::new(&obstacles);
        let mut routed = Vec::new();
        for pair in 0..scenes.len() - 1 {
            let links: Vec<&SceneLink> = links.iter().filter(|link| link.pair == pair).collect();
            let groups = group_links(links.iter().map(|link| link.ends));
            let members_of = |group: &LinkGroup| {
                BySide::from_fn(|side| nodes_in(scenes[side.pane_of(pair)], &group[side]))
            };
            let members: Vec<BySide<Vec<&SceneNode>>> = groups.iter().map(members_of).collect();
            let boxes: Vec<GroupBoxes> = members
                .iter()
                .map(|nodes| boxes_of(nodes, direction))
                .collect();
            let routes = router.route_pair(pair, &boxes);
            for ((nodes, mut route), members) in groups.into_iter().zip(routes).zip(&members) {
                extend_to_silhouettes(&mut route, members, direction);
                let own_links = || {
                    links
                        .iter()
                        .filter(|link| nodes.left.contains(&link.ends.left))
                };
                routed.push(Self {
                    pair,
                    route,
                    is_aligned: own_links().any(|link| link.is_aligned),
                    is_in_chain: own_links().any(|link| link.is_in_chain),
                    measure: own_links()
                        .map(|link| link.strength.measure)
                        .fold(0.0, f64::max),
                    nodes,
                });
            }
        }
        routed
    }

    /// Returns the index of each end among the group's nodes, if the group has the link.
    pub(crate) fn members_of(&self, pair: usize, link: Link) -> Option<BySide<usize>> {
        if pair != self.pair {
            return None;
        }
        BySide::from_fn(|side| self.nodes[side].binary_search(&link[side]).ok()).transpose()
    }

    pub(crate) fn is_single_link(&self) -> bool {
        self.nodes.left.len() == 1 && self.nodes.right.len() == 1
    }
}

fn nodes_in<'a>(scene: &'a Scene, ids: &[NodeId]) -> Vec<&'a SceneNode> {
    ids.iter().filter_map(|&id| scene.node(id)).collect()
}

fn boxes_of(members: &BySide<Vec<&SceneNode>>, direction: FlowDirection) -> GroupBoxes {
    members.as_ref().map(|nodes| {
        let boxes = nodes.iter().map(|node| direction.oriented_rect(node.rect));
        boxes.collect()
    })
}

fn extend_to_silhouettes(
    route: &mut GroupRoute,
    members: &BySide<Vec<&SceneNode>>,
    direction: FlowDirection,
) {
    for side in Side::BOTH {
        for (corners, node) in route.legs[side].iter_mut().zip(&members[side]) {
            let port = direction.oriented(corners[0]);
            let inward = silhouette::offset_from_port(node.appearance.kind, node.rect, port);
            corners[0] = direction.oriented(port + inward);
        }
    }
}

fn obstacles_of(scene: &Scene, direction: FlowDirection) -> PaneObstacles {
    let mut obstacles = PaneObstacles::default();
    let has_area = |rect: Rect| rect.area() > 0.0;
    let oriented = |rect: Rect| direction.oriented_rect(rect);
    for node in &scene.nodes {
        if has_area(node.rect) {
            obstacles.nodes.push(oriented(node.rect));
        }
        if has_area(node.caption()) {
            obstacles.captions.push(oriented(node.caption()));
        }
    }
    for edge in &scene.edges {
        if has_area(edge.route.label) {
            obstacles.clutter.push(oriented(edge.route.label));
        }
        for piece in edge.route.curve.pieces() {
            let chord = oriented(Rect::from_points(piece.p0, piece.p3));
            if chord.width() >= MIN_FLAT_LENGTH && chord.height() <= MAX_FLAT_RISE {
                obstacles.clutter.push(chord);
            }
        }
    }
    for frame in &scene.frames {
        let rect = oriented(frame.rect);
        obstacles.clutter.push(Rect {
            y1: rect.y0,
            ..rect
        });
        obstacles.clutter.push(Rect {
            y0: rect.y1,
            ..rect
        });
    }
    obstacles
}
