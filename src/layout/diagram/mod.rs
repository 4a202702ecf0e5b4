//! Diagrams as modellers draw them: nodes in frames, flows with right angles, and labels beside.
//!
//! | Step | Module | Result |
//! |---|---|---|
//! | Place the nodes and frames, unless a file or another layout has | `lanes` | `DiagramPlacement` |
//! | Open gaps, for a comparison | `placement` | `DiagramPlacement` |
//! | Route the flows that have no route | `orthogonal` | Corners |
//! | Find free places for captions and labels | `labels` | `Drawing` |

mod frames;
mod labels;
mod lanes;
mod orthogonal;
mod placement;

use std::iter::successors;

pub(crate) use self::frames::HEADER_THICKNESS;
pub(crate) use self::lanes::place_in_lanes;
pub(crate) use self::placement::{DiagramPlacement, FlowRouting};

/// The search for routes grows with the area of a diagram, so a larger one is drawn without it.
const MAX_ROUTED_NODES: usize = 400;
const MAX_ROUTED_EDGES: usize = 600;

/// What a diagram has besides its [`SizedGraph`](super::SizedGraph). Nodes and edges are in that graph's order.
#[derive(Clone, Debug, Default)]
pub(crate) struct DiagramStructure {
    pub(crate) nodes: Vec<DiagramNode>,
    pub(crate) edges: Vec<FlowClass>,
    /// A frame comes before those inside it, and pools and lanes are in their order on the page.
    pub(crate) frames: Vec<DiagramFrame>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct DiagramNode {
    pub(crate) outline: NodeOutline,
    /// The innermost frame around the node.
    pub(crate) frame: usize,
    pub(crate) role: NodeRole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NodeOutline {
    /// Flows may meet a box anywhere.
    Box,
    /// Flows meet a circle or a diamond only at the four points on its axes.
    Circle,
    Diamond,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NodeRole {
    Step,
    /// The node sits on the border of the node with this index.
    OnBorderOf(usize),
    /// The node is the title of the frame with this index, at whose border its flows end.
    TitleOf(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FlowClass {
    Sequence,
    Message,
    /// One node is drawn inside the other or on its border, so the edge needs no line.
    Implied,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DiagramFrame {
    pub(crate) kind: FrameKind,
    pub(crate) parent: Option<usize>,
    /// The title of a pool or a lane needs this much room across the flow. It is 0 if there is none.
    pub(crate) title_length: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FrameKind {
    Pool,
    Lane,
    SubProcess,
}

pub(crate) fn can_route(node_count: usize, edge_count: usize) -> bool {
    node_count <= MAX_ROUTED_NODES && edge_count <= MAX_ROUTED_EDGES
}

impl DiagramStructure {
    /// Returns the pools and lanes that have no lanes inside. Every step is in one of them.
    pub(crate) fn innermost_lanes(&self) -> Vec<usize> {
        let is_lane_in = |frame: &DiagramFrame, outer: usize| {
            frame.kind == FrameKind::Lane && frame.parent == Some(outer)
        };
        let is_innermost = |&index: &usize| {
            self.frames[index].kind != FrameKind::SubProcess
                && !self.frames.iter().any(|frame| is_lane_in(frame, index))
        };
        (0..self.frames.len()).filter(is_innermost).collect()
    }

    /// Puts each step that is in a frame with lanes, but in none of those, into the first.
    pub(crate) fn move_steps_into_lanes(&mut self) {
        let lanes = self.innermost_lanes();
        for node in 0..self.nodes.len() {
            let DiagramNode { frame, role, .. } = self.nodes[node];
            let mut inner_lanes = lanes
                .iter()
                .filter(|&&lane| self.frame_and_outer(lane).any(|outer| outer == frame));
            if let (NodeRole::Step, Some(&lane)) = (role, inner_lanes.next()) {
                self.nodes[node].frame = lane;
            }
        }
    }

    /// Returns a frame and those around it, from the inside out.
    fn frame_and_outer(&self, frame: usize) -> impl Iterator<Item = usize> {
        successors(Some(frame), |&inner| self.frames[inner].parent)
    }
}
