//! A finished part of a folded drawing, and how it is moved into a larger one.

use kurbo::{Point, Rect, Size, Vec2};

use crate::layout::sides::HorizontalSide;
use crate::layout::{Drawing, DrawnOutline, LayoutSlot, OutlineKind, Route, SizedGraph};

/// Nodes, edges and outlines around a spine at y = 0, with the flow to the right.
#[derive(Default)]
pub(super) struct Fragment {
    /// The box around everything in the fragment.
    pub(super) bounds: Rect,
    /// The box at whose border connectors end. For a node, it leaves out the caption and self-loop.
    pub(super) body: Rect,
    pub(super) entry: SpinePort,
    pub(super) exit: SpinePort,
    nodes: Vec<FragmentNode>,
    edges: Vec<FragmentEdge>,
    outlines: Vec<DrawnOutline>,
}

/// The node through which the flow enters or leaves a fragment, and the x at which it does.
#[derive(Clone, Copy, Default)]
pub(super) struct SpinePort {
    pub(super) node: usize,
    pub(super) x: f64,
}

struct FragmentNode {
    /// The index of the node in the graph.
    index: usize,
    center: Point,
    slot: LayoutSlot,
}

struct FragmentEdge {
    /// The index of the edge in the graph.
    index: usize,
    corners: Vec<Point>,
    label_center: Point,
}

/// Where a fragment stands within a larger one.
#[derive(Clone, Copy, Debug)]
pub(super) struct FragmentPlacement {
    /// The point to which the middle of the fragment's spine moves.
    pub(super) center: Point,
    pub(super) row: usize,
    /// A fragment that heads left is mirrored.
    pub(super) heading: HorizontalSide,
}

impl FragmentPlacement {
    /// Returns a placement in a part of the drawing that is not folded.
    pub(super) fn unmirrored_at(x: f64, y: f64) -> Self {
        Self {
            center: Point::new(x, y),
            row: 0,
            heading: HorizontalSide::Right,
        }
    }

    /// Returns the point on the spine that the flow passes `distance` before the center.
    pub(super) fn before_center(self, distance: f64) -> Point {
        self.center - Vec2::new(self.heading.sign() * distance, 0.0)
    }

    pub(super) fn entry_of(self, fragment: &Fragment) -> Point {
        self.transform(fragment, Point::new(fragment.entry.x, 0.0))
    }

    pub(super) fn exit_of(self, fragment: &Fragment) -> Point {
        self.transform(fragment, Point::new(fragment.exit.x, 0.0))
    }

    pub(super) fn bounds_of(self, fragment: &Fragment) -> Rect {
        let Rect { x0, y0, x1, y1 } = fragment.bounds;
        Rect::from_points(
            self.transform(fragment, Point::new(x0, y0)),
            self.transform(fragment, Point::new(x1, y1)),
        )
    }

    /// Converts a point from the fragment's own coordinates to those of the larger fragment.
    fn transform(self, fragment: &Fragment, point: Point) -> Point {
        let along_spine = point.x - fragment.bounds.center().x;
        self.center + Vec2::new(self.heading.sign() * along_spine, point.y)
    }

    fn transform_all(self, fragment: &Fragment, points: &[Point]) -> Vec<Point> {
        points
            .iter()
            .map(|&point| self.transform(fragment, point))
            .collect()
    }
}

impl Fragment {
    /// Returns a fragment that holds one node, whose box is `body`.
    pub(super) fn of_node(node: usize, body: Rect, bounds: Rect) -> Self {
        Self {
            bounds,
            body,
            entry: SpinePort { node, x: body.x0 },
            exit: SpinePort { node, x: body.x1 },
            nodes: vec![FragmentNode {
                index: node,
                center: Point::ZERO,
                slot: LayoutSlot::Free,
            }],
            edges: Vec::new(),
            outlines: Vec::new(),
        }
    }

    pub(super) fn node_indices(&self) -> impl Iterator<Item = usize> {
        self.nodes.iter().map(|node| node.index)
    }

    /// Copies everything in `inner` to `placement`, and gives all its nodes the same `slot`.
    pub(super) fn add_fragment(
        &mut self,
        inner: &Self,
        placement: FragmentPlacement,
        slot: LayoutSlot,
    ) {
        for node in &inner.nodes {
            self.nodes.push(FragmentNode {
                index: node.index,
                center: placement.transform(inner, node.center),
                slot,
            });
        }
        for edge in &inner.edges {
            self.edges.push(FragmentEdge {
                index: edge.index,
                corners: placement.transform_all(inner, &edge.corners),
                label_center: placement.transform(inner, edge.label_center),
            });
        }
        for outline in &inner.outlines {
            self.outlines.push(DrawnOutline {
                kind: outline.kind,
                corners: placement.transform_all(inner, &outline.corners),
            });
        }
        self.bounds = self.bounds.union(placement.bounds_of(inner));
    }

    pub(super) fn add_edge(
        &mut self,
        index: usize,
        corners: Vec<Point>,
        label_center: Point,
        label_size: Size,
    ) {
        let label = Rect::from_center_size(label_center, label_size);
        self.bounds = grown_to_include(self.bounds.union(label), &corners);
        self.edges.push(FragmentEdge {
            index,
            corners,
            label_center,
        });
    }

    pub(super) fn add_outline(&mut self, kind: OutlineKind, corners: Vec<Point>) {
        self.bounds = grown_to_include(self.bounds, &corners);
        self.outlines.push(DrawnOutline { kind, corners });
    }

    /// Finishes a fragment of several nodes, which connectors reach only as a whole.
    pub(super) fn into_group(self, entry: SpinePort, exit: SpinePort) -> Self {
        Self {
            body: self.bounds,
            entry,
            exit,
            ..self
        }
    }

    /// Converts the outermost fragment, which holds every node and edge of the graph.
    pub(super) fn into_drawing(mut self, graph: &SizedGraph) -> Drawing {
        self.nodes.sort_by_key(|node| node.index);
        self.edges.sort_by_key(|edge| edge.index);
        let node_rect =
            |node: &FragmentNode| Rect::from_center_size(node.center, graph.nodes[node.index].size);
        let route = |edge: &FragmentEdge| {
            Route::from_polyline(&graph.edges[edge.index], &edge.corners, edge.label_center)
        };
        Drawing {
            nodes: self.nodes.iter().map(node_rect).collect(),
            edges: self.edges.iter().map(route).collect(),
            slots: self.nodes.iter().map(|node| node.slot).collect(),
            outlines: self.outlines,
            raises_captions: true,
            ..Drawing::default()
        }
    }
}

pub(super) fn grown_to_include(rect: Rect, points: &[Point]) -> Rect {
    points
        .iter()
        .fold(rect, |rect, &point| rect.union_pt(point))
}
