//! Gives a scene's sizes to a layout, and applies the drawing that the layout returns.

use kurbo::{Point, Rect, Size, Vec2};

use super::UnplacedScene;
use crate::compare::strips::PaneLanes;
use crate::graph::{NodeId, NodeKind};
use crate::layout::{
    CAPTION_DROP, Drawing, DrawnOutline, FlowDirection, Route, SizedEdge, SizedGraph, SizedNode,
};
use crate::scene::appearance::CAPTION_GAP;
use crate::scene::shapes::FRAME_TITLE_HEIGHT;
use crate::scene::{FrameStyle, Scene, SceneFrame, SceneNode, edge_thickness, silhouette};
use crate::support::human;

const FRAME_PADDING: f64 = 14.0;
const FRAME_GAP: f64 = 8.0;
/// The width that is assumed for each character when a title is shortened to fit its frame.
const TITLE_CHARACTER_WIDTH: f64 = 7.5;
/// The keys of outlines start past those of any model's pools, so that a transition never turns
/// one into the other.
const FIRST_OUTLINE_KEY: usize = 1 << 20;

impl UnplacedScene {
    pub(crate) fn sized_graph(&self) -> SizedGraph {
        let scene = &self.scene;
        let index_of = |id: NodeId| scene.node_index(id).unwrap_or_default();
        let weighted_edges = scene.edges.iter().zip(&self.edge_weights);
        let edges = weighted_edges.map(|(edge, &weight)| SizedEdge {
            from: index_of(edge.id.from),
            to: index_of(edge.id.to),
            count: weight,
            thickness: edge_thickness(edge.weight),
            label: edge.route.label.size(),
            object_type: edge.id.object_type,
        });
        SizedGraph {
            nodes: scene.nodes.iter().map(sized_node).collect(),
            edges: edges.collect(),
        }
    }

    /// Returns the lanes or pools between which a layered layout has to put dividers.
    pub(crate) fn lanes(&self) -> PaneLanes {
        let ids = self.scene.nodes.iter().map(|node| node.id);
        let Some(diagram) = &self.diagram else {
            return PaneLanes {
                count: self.pools.titles.len(),
                of_nodes: ids.zip(self.pools.of_nodes.iter().copied()).collect(),
            };
        };
        let lanes = diagram.structure.innermost_lanes();
        let nodes = diagram.structure.nodes.iter();
        let of_nodes = nodes.map(|node| lanes.binary_search(&node.frame).unwrap_or(0));
        PaneLanes {
            count: lanes.len(),
            of_nodes: ids.zip(of_nodes).collect(),
        }
    }

    /// Finishes the scene with a drawing of [`Self::sized_graph`].
    pub(crate) fn place(self, drawing: Drawing) -> Scene {
        let mut scene = self.scene;
        scene.direction = drawing.direction;
        for (index, node) in scene.nodes.iter_mut().enumerate() {
            node.rect = drawing.nodes[index];
            node.caption_offset = caption_offset(node, index, &drawing);
        }
        if let Some(diagram) = &self.diagram {
            scene.frames = diagram.scene_frames(&drawing);
        }
        for (node, slot) in scene.nodes.iter_mut().zip(drawing.slots) {
            node.slot = slot;
        }
        for (index, route) in drawing.edges.into_iter().enumerate() {
            set_route(&mut scene, index, route, self.diagram.is_some());
        }
        for (edge, role) in scene.edges.iter_mut().zip(drawing.roles) {
            edge.role = Some(role);
        }
        // The layout lists inner outlines first, but the outer ones must be painted first.
        let outlines = drawing.outlines.into_iter().rev();
        for (key, outline) in (FIRST_OUTLINE_KEY..).zip(outlines) {
            scene.frames.push(outline_frame(key, outline));
        }
        let has_pools = drawing.dividers.len() + 1 == self.pools.titles.len();
        if scene.frames.is_empty() && has_pools {
            scene.frames = pool_frames(&scene, &drawing.dividers, &self.pools.titles);
        }
        scene
    }
}

fn sized_node(node: &SceneNode) -> SizedNode {
    SizedNode {
        id: node.id,
        size: node.appearance.size,
        caption: node.appearance.caption,
    }
}

fn caption_offset(node: &SceneNode, index: usize, drawing: &Drawing) -> Vec2 {
    if let Some(&centre) = drawing.captions.get(index)
        && node.appearance.caption.width > 0.0
    {
        return centre - node.rect.center() - Vec2::new(CAPTION_GAP / 2.0, 0.0);
    }
    let to_neighbour = (node.rect.size() + node.appearance.caption).to_vec2() / 2.0;
    match drawing.direction {
        // A caption's box includes a gap on its left, which must not put its text off centre.
        FlowDirection::Right if node.appearance.caption.width > 0.0 => {
            Vec2::new(-CAPTION_GAP / 2.0, to_neighbour.y + CAPTION_DROP)
        }
        _ if drawing.raises_captions => Vec2::new(to_neighbour.x, -sized_node(node).caption_rise()),
        _ => Vec2::new(to_neighbour.x, 0.0),
    }
}

/// Gives an edge its route, extended from the boxes of its two nodes to their silhouettes.
fn set_route(scene: &mut Scene, edge_index: usize, mut route: Route, is_diagram: bool) {
    let id = scene.edges[edge_index].id;
    let offset_to_silhouette = |id: NodeId, port: Point| {
        let node = &scene.nodes[scene.node_index(id).unwrap_or_default()];
        // The routes of a diagram end on circles and diamonds already.
        if is_diagram && node.appearance.kind != NodeKind::Event {
            return Vec2::ZERO;
        }
        silhouette::offset_from_port(node.appearance.kind, node.rect, port)
    };
    let start_shift = offset_to_silhouette(id.from, route.curve.start());
    let tip_shift = offset_to_silhouette(id.to, route.tip);
    route.shift_ends(start_shift, tip_shift);
    // An edge without a label still needs a position for one. The window points at it, and a label
    // grows from it in a transition.
    let has_label = route.label.width() > 0.0;
    if !has_label {
        let points = route.curve.points();
        route.label = Rect::from_origin_size(points[points.len() / 2], Size::ZERO);
    }
    scene.edges[edge_index].route = route;
}

fn outline_frame(key: usize, outline: DrawnOutline) -> SceneFrame {
    let mut rect = Rect::from_points(outline.corners[0], outline.corners[0]);
    for &corner in &outline.corners {
        rect = rect.union_pt(corner);
    }
    SceneFrame {
        outline: Some(outline),
        ..SceneFrame::new(key, String::new(), FrameStyle::TitleBar, rect)
    }
}

/// Returns a frame for each pool, unless there is only one pool and it has no title.
/// `borders` holds the x between each two pools, or the y if the scene flows to the right.
fn pool_frames(scene: &Scene, borders: &[f64], titles: &[String]) -> Vec<SceneFrame> {
    let mut outer = scene.bounds().inset(FRAME_PADDING);
    outer.y0 -= FRAME_TITLE_HEIGHT;
    let mut frames = Vec::new();
    for (pool, title) in titles.iter().enumerate() {
        if title.is_empty() && borders.is_empty() {
            continue;
        }
        let start = pool
            .checked_sub(1)
            .map(|previous| borders[previous] + FRAME_GAP / 2.0);
        let end = borders.get(pool).map(|border| border - FRAME_GAP / 2.0);
        let rect = match scene.direction {
            FlowDirection::Down => Rect {
                x0: start.unwrap_or(outer.x0),
                x1: end.unwrap_or(outer.x1),
                ..outer
            },
            // The lower pool gets more of the divider, for its title.
            FlowDirection::Right => Rect {
                y0: start.map_or(outer.y0, |y| y - FRAME_TITLE_HEIGHT / 2.0),
                y1: end.map_or(outer.y1, |y| y - FRAME_TITLE_HEIGHT / 2.0),
                ..outer
            },
        };
        let max_characters = (rect.width() / TITLE_CHARACTER_WIDTH) as usize;
        let title = human::printable(&human::shortened(title, max_characters));
        frames.push(SceneFrame::new(pool, title, FrameStyle::TitleBar, rect));
    }
    frames
}
