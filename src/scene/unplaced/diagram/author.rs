//! Places a diagram as its author did, enlarged as a whole until the names fit their boxes.

use std::collections::BTreeSet;

use kurbo::{Point, Rect, Size, Vec2};

use super::frames::FramePlan;
use super::visibility::VisibleModel;
use crate::graph::{AuthorRoute, AuthorShape, EdgeKind, Flow, Model, ModelNode, NodeKind};
use crate::layout::FlowDirection;
use crate::layout::diagram::{DiagramPlacement, DiagramStructure, FlowRouting, NodeRole};
use crate::scene::appearance::{self, has_name_inside};
use crate::scene::text::TextMeasurer;

/// The drawing gets the first of these scales at which this share of the names fit in a
/// readable font.
const SCALES: [f64; 9] = [1.0, 1.1, 1.2, 1.35, 1.5, 1.7, 1.9, 2.2, 2.5];
const SHARE_OF_FITTING_NAMES: f64 = 0.75;
const MAX_MEASURED_NAMES: usize = 100;
/// A drawing in small units is first enlarged until its typical node is this many points high.
const MIN_TYPICAL_HEIGHT: f64 = 28.0;
/// Editors give the title of a pool or a lane a strip of this thickness, in the file's units.
pub(super) const AUTHORS_HEADER_THICKNESS: f64 = 30.0;
/// The title of an expanded sub-process stands this far from its top left corner.
const TITLE_OFFSET: Vec2 = Vec2::new(6.0, 4.0);

impl Model {
    /// Some programs give no positions, or the same to every node.
    pub(crate) fn has_authors_drawing(&self) -> bool {
        let is_outer = |node: &&ModelNode| self.pools[node.pool].sub_process.is_none();
        let outer_nodes = || self.nodes.iter().filter(is_outer);
        let centres = outer_nodes().filter_map(|node| Some(node.shape?.bounds.center()));
        let places: BTreeSet<[i64; 2]> = centres
            .map(|centre| [centre.x as i64, centre.y as i64])
            .collect();
        2 * places.len() > outer_nodes().count()
    }

    /// A participant is drawn as its pool.
    pub(crate) fn has_position(&self, node: &ModelNode) -> bool {
        let is_drawn_pool =
            node.kind == NodeKind::Participant && self.pools[node.pool].shape.is_some();
        node.shape.is_some() || is_drawn_pool
    }

    /// Returns the way that most of the author's flows go.
    pub(crate) fn authors_direction(&self) -> FlowDirection {
        let mut sum = Vec2::ZERO;
        for flow in self.flows.iter().filter(|flow| flow.kind == EdgeKind::Flow) {
            if let (Some(from), Some(to)) = (self.nodes[flow.from].shape, self.nodes[flow.to].shape)
            {
                let offset = to.bounds.center() - from.bounds.center();
                sum += offset / offset.length().max(1.0);
            }
        }
        if sum.x.abs() > sum.y.abs() {
            FlowDirection::Right
        } else {
            FlowDirection::Down
        }
    }
}

pub(super) fn choose_scale(model: &Model, measurer: &mut TextMeasurer) -> f64 {
    let shapes = model.nodes.iter().filter_map(|node| node.shape);
    let mut heights: Vec<f64> = shapes.map(|shape| shape.bounds.size().min_side()).collect();
    heights.sort_by(f64::total_cmp);
    let min_scale = heights
        .get(heights.len() / 2)
        .map_or(1.0, |typical| (MIN_TYPICAL_HEIGHT / typical).max(1.0));

    let named = model
        .nodes
        .iter()
        .filter(|node| has_name_inside(node.kind) && node.shape.is_some());
    let named: Vec<&ModelNode> = named.take(MAX_MEASURED_NAMES).collect();
    let mut scale = min_scale;
    for factor in SCALES {
        scale = min_scale * factor;
        let fits = |node: &&&ModelNode| {
            appearance::fits_readably(node, scaled_bounds(node.shape, scale).size(), measurer)
        };
        if named.iter().filter(fits).count() as f64 >= SHARE_OF_FITTING_NAMES * named.len() as f64 {
            break;
        }
    }
    scale
}

pub(super) fn scaled_bounds(shape: Option<AuthorShape>, scale: f64) -> Rect {
    shape.unwrap_or_default().bounds.scale_from_origin(scale)
}

/// `sizes` are those of the nodes that are drawn.
pub(super) fn place(
    visible: &VisibleModel<'_>,
    plan: &FramePlan,
    structure: &DiagramStructure,
    sizes: &[Size],
    scale: f64,
) -> DiagramPlacement {
    let scaled = |point: Point| (scale * point.to_vec2()).to_point();
    let frames = Vec::from_iter(
        plan.frames
            .iter()
            .map(|frame| scaled_bounds(frame.shape, scale)),
    );
    let mut nodes = Vec::new();
    let mut caption_centres = Vec::new();
    for (index, &model_node) in visible.nodes.iter().enumerate() {
        let node = &visible.model.nodes[model_node];
        nodes.push(match structure.nodes[index].role {
            NodeRole::TitleOf(frame) if node.kind == NodeKind::Participant => {
                let thickness = scale * AUTHORS_HEADER_THICKNESS;
                frames[frame].with_size(match plan.frames[frame].authors_direction() {
                    FlowDirection::Down => (frames[frame].width(), thickness),
                    FlowDirection::Right => (thickness, frames[frame].height()),
                })
            }
            NodeRole::TitleOf(frame) => {
                Rect::from_origin_size(frames[frame].origin() + TITLE_OFFSET, sizes[index])
            }
            NodeRole::Step | NodeRole::OnBorderOf(_) => scaled_bounds(node.shape, scale),
        });
        caption_centres.push(node.shape.and_then(|shape| shape.label_centre).map(scaled));
    }

    let all_scaled = |points: &[Point]| points.iter().copied().map(scaled).collect();
    let routing_of = |flow: &Flow| match &flow.route {
        AuthorRoute::Waypoints { waypoints, .. } if waypoints.len() > 1 => {
            FlowRouting::Fixed(all_scaled(waypoints))
        }
        AuthorRoute::Bends(bends) => FlowRouting::Through(all_scaled(bends)),
        AuthorRoute::Straight if !visible.model.is_bpmn => FlowRouting::Through(Vec::new()),
        _ => FlowRouting::Orthogonal,
    };
    let label_centre_of = |flow: &Flow| match flow.route {
        AuthorRoute::Waypoints { label_centre, .. } => label_centre.map(scaled),
        _ => None,
    };
    DiagramPlacement {
        nodes,
        frames,
        routings: visible.flows.iter().map(routing_of).collect(),
        caption_centres,
        label_centres: visible.flows.iter().map(label_centre_of).collect(),
        direction: visible.model.authors_direction(),
    }
}
