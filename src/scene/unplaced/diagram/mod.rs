//! Builds the scene of a model that is drawn as a diagram: BPMN in swim lanes, or any model as its
//! author drew it.

mod author;
mod frames;
mod placing;
mod visibility;

use std::collections::BTreeSet;
use std::sync::Arc;

use self::frames::{FramePlan, PlannedFrame};
use self::placing::CollapsedFrame;
use self::visibility::{InsideState, VisibleModel};
use super::model::{model_edge, model_node};
use super::{ScenePools, UnplacedScene};
use crate::graph::{EdgeId, EdgeKind, Flow, Model, NodeId, NodeKind};
use crate::layout::diagram::{
    DiagramFrame, DiagramNode, DiagramPlacement, DiagramStructure, FlowClass, FrameKind,
    NodeOutline, NodeRole,
};
use crate::scene::appearance::{self, NodeBody};
use crate::scene::text::TextMeasurer;
use crate::scene::{NodeAppearance, Scene, SceneKind, silhouette};
use crate::support::human::counted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DiagramMode {
    /// Sub-processes stand inside their lanes, and boundary events on their tasks.
    Lanes,
    /// Every node has a place of its own, and the inside of a sub-process a pool of its own, since
    /// a layered layout places the nodes.
    Flat,
    Author,
}

/// What the scene of a diagram has besides its nodes and edges.
#[derive(Clone, Debug)]
pub(crate) struct DiagramPlan {
    pub(crate) structure: DiagramStructure,
    /// Only the author's drawing has its places already.
    pub(crate) placement: Option<DiagramPlacement>,
    frames: Vec<PlannedFrame>,
    collapsed_frames: Vec<CollapsedFrame>,
    /// The author's drawing is enlarged by this factor.
    scale: Option<f64>,
}

struct DiagramSceneBuilder<'a> {
    visible: VisibleModel<'a>,
    plan: FramePlan,
    mode: DiagramMode,
    scale: Option<f64>,
}

impl UnplacedScene {
    /// `whole` is the scene of the whole model, and `collapsed` has the ids of sub-processes.
    pub(crate) fn of_diagram(
        model: &Model,
        whole: &Self,
        mode: DiagramMode,
        collapsed: &BTreeSet<String>,
    ) -> Self {
        let mut measurer = TextMeasurer::new();
        let visible = VisibleModel::new(model, mode, |id| collapsed.contains(id));
        let scale = match mode {
            DiagramMode::Author => Some(author::choose_scale(model, &mut measurer)),
            DiagramMode::Lanes | DiagramMode::Flat => None,
        };
        let builder = DiagramSceneBuilder {
            plan: FramePlan::new(&visible, mode),
            visible,
            mode,
            scale,
        };
        let structure = builder.structure(&mut measurer);
        let scene = builder.scene(&structure, &mut measurer);
        let weight_of = |id: EdgeId| {
            let found = whole.scene.edges.binary_search_by_key(&id, |edge| edge.id);
            found.map_or(1, |index| whole.edge_weights[index])
        };
        let sizes = Vec::from_iter(scene.nodes.iter().map(|node| node.appearance.size));
        let plan = DiagramPlan {
            placement: builder.scale.map(|scale| {
                author::place(&builder.visible, &builder.plan, &structure, &sizes, scale)
            }),
            structure,
            collapsed_frames: builder.collapsed_frames(),
            frames: builder.plan.frames,
            scale: builder.scale,
        };
        Self {
            edge_weights: scene.edges.iter().map(|edge| weight_of(edge.id)).collect(),
            scene,
            pools: ScenePools::default(),
            hierarchy: None,
            diagram: Some(plan),
        }
    }
}

impl DiagramSceneBuilder<'_> {
    fn structure(&self, measurer: &mut TextMeasurer) -> DiagramStructure {
        let mut nodes =
            Vec::from_iter((0..self.visible.nodes.len()).map(|node| self.diagram_node(node)));
        let mut edges = Vec::new();
        for flow in &self.visible.flows {
            let can_attach = self.mode != DiagramMode::Flat
                && !self.is_of_kind(flow.from, NodeKind::BoundaryEvent)
                && !self.is_of_kind(flow.from, NodeKind::Participant);
            edges.push(match flow.kind {
                EdgeKind::Attachment if can_attach => {
                    nodes[flow.to].role = NodeRole::OnBorderOf(flow.from);
                    nodes[flow.to].frame = nodes[flow.from].frame;
                    FlowClass::Implied
                }
                EdgeKind::Expansion if self.mode != DiagramMode::Flat => FlowClass::Implied,
                EdgeKind::Message | EdgeKind::Expansion => FlowClass::Message,
                _ => FlowClass::Sequence,
            });
        }

        let mut frames = Vec::new();
        for (index, frame) in self.plan.frames.iter().enumerate() {
            let is_node = nodes
                .iter()
                .any(|node| node.role == NodeRole::TitleOf(index));
            let needs_header =
                frame.kind != FrameKind::SubProcess && (is_node || !frame.title.is_empty());
            frames.push(DiagramFrame {
                kind: frame.kind,
                parent: frame.parent,
                title_length: if needs_header {
                    placing::title_length(&frame.title, measurer)
                } else {
                    0.0
                },
            });
        }
        let mut structure = DiagramStructure {
            nodes,
            edges,
            frames,
        };
        structure.move_steps_into_lanes();
        structure
    }

    fn is_of_kind(&self, node: usize, kind: NodeKind) -> bool {
        self.visible.model.nodes[self.visible.nodes[node]].kind == kind
    }

    fn diagram_node(&self, index: usize) -> DiagramNode {
        let model = self.visible.model;
        let model_index = self.visible.nodes[index];
        let node = &model.nodes[model_index];
        let own_frame = self.plan.frame_of_titles.get(&model_index);
        let role = own_frame.map_or(NodeRole::Step, |&frame| NodeRole::TitleOf(frame));
        let outline = if silhouette::is_diamond(node.kind) {
            NodeOutline::Diamond
        } else if silhouette::is_circle(node.kind) {
            NodeOutline::Circle
        } else {
            NodeOutline::Box
        };
        DiagramNode {
            outline,
            frame: self.plan.frame_of_nodes[index],
            role,
        }
    }

    fn scene(&self, structure: &DiagramStructure, measurer: &mut TextMeasurer) -> Scene {
        let visible = &self.visible;
        let mut scene = Scene {
            kind: SceneKind::Model,
            omissions: self.omissions(),
            ..Scene::default()
        };
        for (index, &node) in visible.nodes.iter().enumerate() {
            let appearance = self.appearance(index, structure, measurer);
            scene
                .nodes
                .push(model_node(NodeId::of_activity(node), &Arc::new(appearance)));
        }
        for flow in &visible.flows {
            let flow = Flow {
                from: visible.nodes[flow.from],
                to: visible.nodes[flow.to],
                ..flow.clone()
            };
            scene.edges.push(model_edge(&flow, measurer));
        }
        scene
    }

    fn appearance(
        &self,
        index: usize,
        structure: &DiagramStructure,
        measurer: &mut TextMeasurer,
    ) -> NodeAppearance {
        let model_index = self.visible.nodes[index];
        let mut node = self.visible.model.nodes[model_index].clone();
        let is_in_sub_process =
            structure.frames[structure.nodes[index].frame].kind == FrameKind::SubProcess;
        // The note of a task names its lane, which the drawing now shows.
        if matches!(node.kind, NodeKind::Task | NodeKind::SubProcess) && !is_in_sub_process {
            node.note.clear();
        }
        let event_count = structure
            .nodes
            .iter()
            .filter(|other| other.role == NodeRole::OnBorderOf(index))
            .count();
        node.marks.has_boundary_event = event_count > 0 && self.scale.is_some();
        let mut appearance = match (structure.nodes[index].role, self.scale) {
            (NodeRole::TitleOf(_), _) => return appearance::measure_frame_title(&node, measurer),
            (_, Some(scale)) => appearance::fit_to(
                &node,
                author::scaled_bounds(node.shape, scale).size(),
                measurer,
            ),
            (_, None) => appearance::measure_bpmn_node(&node, measurer),
        };
        if event_count > 0 && self.scale.is_none() {
            appearance.make_room_for_border_events(event_count);
        }
        appearance.body = match self.visible.insides.get(&model_index) {
            Some(InsideState::Collapsed) => NodeBody::Collapsed,
            Some(InsideState::Expanded) => NodeBody::ExpandedElsewhere,
            Some(InsideState::Undrawable) | None => NodeBody::Plain,
        };
        appearance
    }

    fn collapsed_frames(&self) -> Vec<CollapsedFrame> {
        let mut frames = Vec::new();
        for (&node, &state) in &self.visible.insides {
            if let (Some(index), InsideState::Collapsed) = (self.visible.index_of(node), state) {
                frames.push(CollapsedFrame {
                    key: frames::sub_process_key(&self.visible, node),
                    node: index,
                });
            }
        }
        frames
    }

    fn omissions(&self) -> Vec<String> {
        let all = self.visible.model.nodes.len() as u64;
        let hidden = all - self.visible.nodes.len() as u64;
        if hidden == 0 {
            return Vec::new();
        }
        let reason = match self.mode {
            DiagramMode::Author => "collapsed or without a position in the file",
            DiagramMode::Lanes | DiagramMode::Flat => "inside collapsed sub-processes",
        };
        vec![format!("Hidden: {}, {reason}", counted(hidden, "node"))]
    }
}
