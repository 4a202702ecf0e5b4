//! The public form of a map's nodes and edges, for programs that draw it themselves.

use kurbo::{Point, Rect};

use crate::graph::NodeKind;
use crate::scene::{Scene, SceneEdge, SceneNode};

/// Where the parts of a [`Map`](super::Map) are, in the coordinates of its SVG. The y axis points
/// down.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Geometry {
    /// The area that the SVG and the PNG show, with the heading and the legend.
    pub frame: MapRect,
    /// The activities, the start and the end.
    pub nodes: Vec<MapNode>,
    /// The paths that are drawn.
    pub edges: Vec<MapEdge>,
}

/// A box or a circle of a map.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MapNode {
    /// What the node stands for.
    pub kind: MapNodeKind,
    /// The activity's name.
    pub name: String,
    /// The number of its events, or of the cases that start or end.
    pub count: u64,
    /// The area that it covers.
    pub rect: MapRect,
}

/// What a [`MapNode`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MapNodeKind {
    /// Where the cases start, or the objects of one type.
    Start,
    /// An activity.
    Activity,
    /// Where the cases end, or the objects of one type.
    End,
}

/// An arrow of a map.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MapEdge {
    /// The index of its source in [`Geometry::nodes`].
    pub from: usize,
    /// The index of its target in [`Geometry::nodes`].
    pub to: usize,
    /// In an object-centric log, the type whose objects take it.
    pub object_type: Option<String>,
    /// The number of times that it is taken, also through activities that the view hides.
    pub count: u64,
    /// The part of [`Self::count`] that passes through no hidden activity.
    pub direct_count: u64,
    /// The start, and then two control points and an end for each cubic Bézier piece.
    pub curve: Vec<MapPoint>,
    /// The tip of the arrowhead, whose base is the end of the curve.
    pub tip: MapPoint,
    /// The area that is kept free for its label.
    pub label: MapRect,
}

/// A position on a map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MapPoint {
    /// The distance to the right of the origin.
    pub x: f64,
    /// The distance below the origin.
    pub y: f64,
}

/// A rectangle on a map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MapRect {
    /// The x of its left side.
    pub left: f64,
    /// The y of its upper side.
    pub top: f64,
    /// Its width.
    pub width: f64,
    /// Its height.
    pub height: f64,
}

impl Geometry {
    pub(super) fn new(scene: &Scene, frame: Rect) -> Self {
        let edges = scene.edges.iter();
        Self {
            frame: MapRect::new(frame),
            nodes: scene.nodes.iter().map(MapNode::new).collect(),
            edges: edges.filter_map(|edge| MapEdge::new(edge, scene)).collect(),
        }
    }
}

impl MapNode {
    fn new(node: &SceneNode) -> Self {
        let kind = match node.appearance.kind {
            NodeKind::Start => MapNodeKind::Start,
            NodeKind::End => MapNodeKind::End,
            _ => MapNodeKind::Activity,
        };
        Self {
            kind,
            name: node.appearance.name.clone(),
            count: node.frequency.count,
            rect: MapRect::new(node.rect),
        }
    }
}

impl MapEdge {
    fn new(edge: &SceneEdge, scene: &Scene) -> Option<Self> {
        let count = edge.frequency.count;
        let curve = edge.route.curve.points().iter().copied();
        Some(Self {
            from: scene.node_index(edge.id.from)?,
            to: scene.node_index(edge.id.to)?,
            object_type: edge.object_type.as_ref().map(|style| style.name.clone()),
            count,
            direct_count: edge.indirect.as_ref().map_or(count, |path| path.direct),
            curve: curve.map(MapPoint::new).collect(),
            tip: MapPoint::new(edge.route.tip),
            label: MapRect::new(edge.route.label),
        })
    }
}

impl MapPoint {
    fn new(Point { x, y }: Point) -> Self {
        Self { x, y }
    }
}

impl MapRect {
    fn new(rect: Rect) -> Self {
        Self {
            left: rect.x0,
            top: rect.y0,
            width: rect.width(),
            height: rect.height(),
        }
    }
}
