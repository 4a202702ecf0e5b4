//! Which nodes and flows of a model are drawn, given the sub-processes that are collapsed.

use std::collections::BTreeMap;

use super::DiagramMode;
use crate::graph::{AuthorRoute, Flow, Model};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum InsideState {
    Expanded,
    Collapsed,
    /// The file has no positions for the inside, or none that are within the sub-process.
    Undrawable,
}

pub(super) struct VisibleModel<'a> {
    pub(super) model: &'a Model,
    /// The indices of the nodes that are drawn, in ascending order.
    pub(super) nodes: Vec<usize>,
    /// Their ends are indices into `nodes`, and they are sorted by those.
    pub(super) flows: Vec<Flow>,
    /// Each sub-process that has nodes inside has a state, by its index in the model.
    pub(super) insides: BTreeMap<usize, InsideState>,
}

impl<'a> VisibleModel<'a> {
    pub(super) fn new(
        model: &'a Model,
        mode: DiagramMode,
        is_collapsed: impl Fn(&str) -> bool,
    ) -> Self {
        let mut insides = BTreeMap::new();
        for (pool, own) in model.pools.iter().enumerate() {
            let Some(node) = own.sub_process else {
                continue;
            };
            let state = if mode == DiagramMode::Author && !has_drawn_inside(model, node, pool) {
                InsideState::Undrawable
            } else if is_collapsed(&model.nodes[node].id) {
                InsideState::Collapsed
            } else {
                InsideState::Expanded
            };
            insides.insert(node, state);
        }

        // A node comes after the sub-process that it is in.
        let mut stand_ins: Vec<Option<usize>> = Vec::new();
        let mut nodes = Vec::new();
        for (index, node) in model.nodes.iter().enumerate() {
            let outer = model.pools[node.pool].sub_process;
            let is_open = |outer: usize| {
                insides[&outer] == InsideState::Expanded && nodes.binary_search(&outer).is_ok()
            };
            stand_ins.push(match outer {
                Some(outer) if !is_open(outer) => stand_ins[outer],
                _ if mode == DiagramMode::Author && !model.has_position(node) => None,
                _ => {
                    nodes.push(index);
                    Some(nodes.len() - 1)
                }
            });
        }
        let flows = flows_between(model, &nodes, &stand_ins);
        Self {
            model,
            nodes,
            flows,
            insides,
        }
    }

    pub(super) fn index_of(&self, model_node: usize) -> Option<usize> {
        self.nodes.binary_search(&model_node).ok()
    }

    pub(super) fn is_expanded(&self, model_node: usize) -> bool {
        self.insides.get(&model_node) == Some(&InsideState::Expanded)
            && self.index_of(model_node).is_some()
    }
}

fn has_drawn_inside(model: &Model, sub_process: usize, pool: usize) -> bool {
    let Some(outer) = model.nodes[sub_process].shape else {
        return false;
    };
    let inner_nodes = model.nodes.iter().filter(|node| node.pool == pool);
    let mut shapes = inner_nodes.filter_map(|node| node.shape);
    model.is_bpmn
        && !outer.is_collapsed
        && shapes.any(|shape| outer.bounds.contains(shape.bounds.center()))
}

/// A flow to the inside of a collapsed sub-process ends at the sub-process.
fn flows_between(model: &Model, nodes: &[usize], stand_ins: &[Option<usize>]) -> Vec<Flow> {
    let mut flows: BTreeMap<[usize; 2], Flow> = BTreeMap::new();
    for flow in &model.flows {
        let (Some(from), Some(to)) = (stand_ins[flow.from], stand_ins[flow.to]) else {
            continue;
        };
        let mut drawn = Flow {
            from,
            to,
            ..flow.clone()
        };
        if nodes[from] == flow.from && nodes[to] == flow.to {
            flows.insert([from, to], drawn);
        } else if from != to {
            drawn.route = AuthorRoute::Orthogonal;
            flows.entry([from, to]).or_insert(drawn);
        }
    }
    flows.into_values().collect()
}
