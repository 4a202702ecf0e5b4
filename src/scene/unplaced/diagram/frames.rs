//! Lists the pools, lanes and expanded sub-processes of a diagram, and which of them each node is in.

use std::collections::BTreeMap;

use super::DiagramMode;
use super::visibility::VisibleModel;
use crate::graph::{AuthorShape, BorderStyle, ModelNode, NodeKind};
use crate::layout::diagram::FrameKind;

#[derive(Clone, Debug)]
pub(super) struct PlannedFrame {
    /// The key is the same whichever sub-processes are collapsed.
    pub(super) key: usize,
    pub(super) kind: FrameKind,
    pub(super) parent: Option<usize>,
    pub(super) title: String,
    pub(super) border: BorderStyle,
    pub(super) shape: Option<AuthorShape>,
}

pub(super) struct FramePlan {
    pub(super) frames: Vec<PlannedFrame>,
    /// Each node that is drawn has the innermost frame around it.
    pub(super) frame_of_nodes: Vec<usize>,
    /// Some nodes are the titles of frames. They are listed by their indices in the model.
    pub(super) frame_of_titles: BTreeMap<usize, usize>,
}

struct FramePlanner<'a> {
    visible: &'a VisibleModel<'a>,
    mode: DiagramMode,
    plan: FramePlan,
}

impl FramePlan {
    pub(super) fn new(visible: &VisibleModel<'_>, mode: DiagramMode) -> Self {
        let plan = Self {
            frames: Vec::new(),
            frame_of_nodes: vec![0; visible.nodes.len()],
            frame_of_titles: BTreeMap::new(),
        };
        let mut planner = FramePlanner {
            visible,
            mode,
            plan,
        };
        let pools = &visible.model.pools;
        let outer_pools = (0..pools.len()).filter(|&pool| pools[pool].sub_process.is_none());
        for pool in in_authors_order(outer_pools.collect(), |pool| pools[pool].shape) {
            planner.add_pool(pool);
        }
        for (pool, own) in pools.iter().enumerate() {
            match own.sub_process.filter(|&node| visible.is_expanded(node)) {
                Some(_) if mode == DiagramMode::Flat => planner.add_pool(pool),
                Some(node) => planner.add_sub_process(pool, node),
                None => {}
            }
        }
        if mode == DiagramMode::Author {
            planner.add_expanded_calls();
        }
        planner.plan
    }
}

/// The keys of pools come first, then those of lanes, of lanes without a name, and of sub-processes.
pub(super) fn sub_process_key(visible: &VisibleModel<'_>, node: usize) -> usize {
    2 * named_frame_count(visible) + node
}

fn named_frame_count(visible: &VisibleModel<'_>) -> usize {
    visible.model.pools.len() + visible.model.lanes.len()
}

impl FramePlanner<'_> {
    fn add(&mut self, frame: PlannedFrame) -> usize {
        self.plan.frames.push(frame);
        self.plan.frames.len() - 1
    }

    fn nodes_where(&self, is_wanted: impl Fn(&ModelNode) -> bool) -> Vec<usize> {
        let visible = self.visible;
        (0..visible.nodes.len())
            .filter(|&node| is_wanted(&visible.model.nodes[visible.nodes[node]]))
            .collect()
    }

    fn add_pool(&mut self, pool: usize) {
        let own = &self.visible.model.pools[pool];
        let title = match own.sub_process {
            Some(node) => format!("Sub-process: {}", self.visible.model.nodes[node].name),
            None => own.title.clone(),
        };
        let frame = self.add(PlannedFrame {
            key: pool,
            kind: FrameKind::Pool,
            parent: None,
            title,
            border: BorderStyle::Plain,
            shape: own.shape,
        });
        if self.mode != DiagramMode::Flat {
            let is_participant =
                |node: &ModelNode| node.pool == pool && node.kind == NodeKind::Participant;
            for node in self.nodes_where(is_participant) {
                self.plan
                    .frame_of_titles
                    .insert(self.visible.nodes[node], frame);
            }
        }
        self.add_lanes(pool, None, frame);
    }

    /// Adds the lanes right inside a pool or a lane, and finds a frame for its own nodes.
    fn add_lanes(&mut self, pool: usize, outer_lane: Option<usize>, outer_frame: usize) {
        let model = self.visible.model;
        let frame_count = self.plan.frames.len();
        let is_inside = |&lane: &usize| {
            model.lanes[lane].pool == pool && model.lanes[lane].parent == outer_lane
        };
        let lanes = (0..model.lanes.len()).filter(is_inside).collect();
        for lane in in_authors_order(lanes, |lane| model.lanes[lane].shape) {
            let frame = self.add(PlannedFrame {
                key: model.pools.len() + lane,
                kind: FrameKind::Lane,
                parent: Some(outer_frame),
                title: model.lanes[lane].title.clone(),
                border: BorderStyle::Plain,
                shape: model.lanes[lane].shape,
            });
            self.add_lanes(pool, Some(lane), frame);
            // A layered layout has no room for an empty lane.
            let is_empty =
                self.plan.frames.len() == frame + 1 && !self.plan.frame_of_nodes.contains(&frame);
            if is_empty && self.mode == DiagramMode::Flat {
                self.plan.frames.pop();
            }
        }

        let has_lanes = self.plan.frames.len() > frame_count;
        let mut unnamed_lane = None;
        for node in self.nodes_where(|node| node.pool == pool && node.lane == outer_lane) {
            let kind = model.nodes[self.visible.nodes[node]].kind;
            let needs_no_lane = matches!(kind, NodeKind::Participant | NodeKind::BoundaryEvent)
                && self.mode != DiagramMode::Flat;
            self.plan.frame_of_nodes[node] = if has_lanes && !needs_no_lane {
                *unnamed_lane.get_or_insert_with(|| self.add_unnamed_lane(outer_frame))
            } else {
                outer_frame
            };
        }
    }

    /// A step that no lane lists must not look like the work of one.
    fn add_unnamed_lane(&mut self, outer_frame: usize) -> usize {
        self.add(PlannedFrame {
            key: named_frame_count(self.visible) + self.plan.frames[outer_frame].key,
            kind: FrameKind::Lane,
            parent: Some(outer_frame),
            title: String::new(),
            border: BorderStyle::Plain,
            shape: None,
        })
    }

    fn add_sub_process(&mut self, pool: usize, node: usize) {
        let frame = self.add_frame_of(node);
        for inner in self.nodes_where(|inner| inner.pool == pool) {
            self.plan.frame_of_nodes[inner] = frame;
        }
    }

    /// An author may draw the process that a call activity calls inside that activity.
    fn add_expanded_calls(&mut self) {
        let visible = self.visible;
        let bounds_of = |node: &ModelNode| node.shape.map(|shape| shape.bounds);
        for call in self.nodes_where(|node| node.marks.border == BorderStyle::Thick) {
            let call = visible.nodes[call];
            let own = &visible.model.nodes[call];
            let is_inside = |node: &ModelNode| {
                let both = bounds_of(own).zip(bounds_of(node));
                node.pool != own.pool
                    && both.is_some_and(|(outer, inner)| outer.contains_rect(inner))
            };
            if !self.nodes_where(is_inside).is_empty() {
                self.add_frame_of(call);
            }
        }
    }

    fn add_frame_of(&mut self, node: usize) -> usize {
        let own = &self.visible.model.nodes[node];
        let frame = self.add(PlannedFrame {
            key: sub_process_key(self.visible, node),
            kind: FrameKind::SubProcess,
            parent: self
                .visible
                .index_of(node)
                .map(|index| self.plan.frame_of_nodes[index]),
            title: String::new(),
            border: own.marks.border,
            shape: own.shape,
        });
        self.plan.frame_of_titles.insert(node, frame);
        frame
    }
}

/// Pools and lanes keep the order that they have in the author's drawing, if that has all of them.
fn in_authors_order(
    mut indices: Vec<usize>,
    shape_of: impl Fn(usize) -> Option<AuthorShape>,
) -> Vec<usize> {
    let position_of = |&index: &usize| {
        let shape = shape_of(index)?;
        Some(if shape.runs_horizontally() {
            shape.bounds.y0 as i64
        } else {
            shape.bounds.x0 as i64
        })
    };
    if indices.iter().all(|index| position_of(index).is_some()) {
        indices.sort_by_key(position_of);
    }
    indices
}
