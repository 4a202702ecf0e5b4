//! Sifting fits the vertical order to the typical views, so that those need few rows and have short
//! edges that point downward.
//!
//! This is not in the paper. A view's rows are runs of the one vertical order, so two activities
//! can share a row only if nothing that is joined to either stands between them.

use super::typical_views::TypicalView;
use crate::graph::NodeId;
use crate::layout::stable::shared::{LineEdge, PerNode, RowCutter, row_cost};

/// An edge that points upward costs as much as one that is this many rows longer. A reader takes
/// "further down" for "later", so that matters far more than a row.
const BACK_EDGE_COST: f64 = 20.0;
/// Each position between the ends of an edge costs this many rows. That decides between orders
/// that are equal in the typical views, in favour of the views that are not.
const DISTANCE_COST: f64 = 0.02;
const MAX_ROUNDS: usize = 6;
/// A node moves only for a gain above this, so that rounding errors move nothing.
const MIN_GAIN: f64 = 1e-9;

/// Returns the nodes of the `views` from top to bottom, between the start and the end.
///
/// `vertical_indices` is the order to begin with. The nodes of `fixed_path` are always included,
/// and keep their order.
pub(super) fn fit_order(
    views: &[TypicalView],
    vertical_indices: &PerNode<usize>,
    fixed_path: &[NodeId],
) -> Vec<NodeId> {
    let edges = views.iter().flat_map(|view| &view.edges);
    let mut order: Vec<NodeId> = edges
        .flat_map(|weighted| [weighted.edge.from, weighted.edge.to])
        .collect();
    order.extend(fixed_path);
    order.sort_unstable_by_key(|&node| vertical_indices[node]);
    order.dedup();

    let mut is_fixed = PerNode::filled(false, vertical_indices.len());
    for &node in fixed_path {
        is_fixed[node] = true;
    }
    let mut search = OrderSearch {
        views: views
            .iter()
            .map(|view| FittedView::new(view, vertical_indices))
            .collect(),
        order,
        is_fixed,
        cutter: RowCutter::default(),
    };
    for _ in 0..MAX_ROUNDS {
        let mut has_moved = false;
        for node in search.order.clone() {
            if node.activity().is_some() {
                has_moved |= search.sift(node);
            }
        }
        if !has_moved {
            break;
        }
    }
    search.order
}

struct OrderSearch {
    order: Vec<NodeId>,
    is_fixed: PerNode<bool>,
    views: Vec<FittedView>,
    cutter: RowCutter,
}

impl OrderSearch {
    /// Tries a node at every index that it may reach, leaves it at the best one, and returns whether
    /// that is a new one.
    fn sift(&mut self, node: NodeId) -> bool {
        let Some(start) = self.order.iter().position(|&other| other == node) else {
            return false;
        };
        let mut best_index = start;
        let mut best_cost = self.cost();
        let mut index = start;
        while self.may_swap(index - 1) {
            index -= 1;
            self.swap(index);
        }
        loop {
            let cost = self.cost();
            if cost < best_cost - MIN_GAIN {
                best_index = index;
                best_cost = cost;
            }
            if !self.may_swap(index) {
                break;
            }
            self.swap(index);
            index += 1;
        }
        while index > best_index {
            index -= 1;
            self.swap(index);
        }
        best_index != start
    }

    /// Says whether the node at `index` may change places with the next one.
    fn may_swap(&self, index: usize) -> bool {
        let upper = self.order[index];
        let lower = self.order[index + 1];
        let are_both_fixed = self.is_fixed[upper] && self.is_fixed[lower];
        upper != NodeId::START && lower != NodeId::END && !are_both_fixed
    }

    fn swap(&mut self, index: usize) {
        let upper = self.order[index];
        let lower = self.order[index + 1];
        self.order.swap(index, index + 1);
        for view in &mut self.views {
            view.swap(upper, lower);
        }
    }

    fn cost(&mut self) -> f64 {
        let costs = self
            .views
            .iter_mut()
            .map(|view| view.update_cost(&mut self.cutter));
        costs.sum()
    }
}

/// An edge between two of a view's nodes, with its share of the weight of all its edges.
struct ViewEdge {
    from: usize,
    to: usize,
    share: f64,
}

/// A typical view under the current order. Its nodes are numbered from 0.
struct FittedView {
    numbers: PerNode<Option<usize>>,
    /// Each node has this position among the view's nodes, from the top.
    positions: Vec<usize>,
    edges: Vec<ViewEdge>,
    /// The cost is `None` once the positions have changed.
    cost: Option<f64>,
}

impl FittedView {
    fn new(view: &TypicalView, vertical_indices: &PerNode<usize>) -> Self {
        let ends = view
            .edges
            .iter()
            .flat_map(|weighted| [weighted.edge.from, weighted.edge.to]);
        let mut nodes: Vec<NodeId> = ends.collect();
        nodes.sort_unstable_by_key(|&node| vertical_indices[node]);
        nodes.dedup();
        let mut numbers = PerNode::filled(None, vertical_indices.len());
        for (number, &node) in nodes.iter().enumerate() {
            numbers[node] = Some(number);
        }
        let total_weight: f64 = view
            .edges
            .iter()
            .map(|weighted| weighted.weight as f64)
            .sum();
        let edges = view.edges.iter().filter_map(|weighted| {
            Some(ViewEdge {
                from: numbers[weighted.edge.from]?,
                to: numbers[weighted.edge.to]?,
                share: weighted.weight as f64 / total_weight.max(1.0),
            })
        });
        Self {
            edges: edges.collect(),
            positions: (0..nodes.len()).collect(),
            numbers,
            cost: None,
        }
    }

    /// Follows a swap of two nodes that are neighbours in the order of all nodes.
    fn swap(&mut self, one: NodeId, other: NodeId) {
        if let (Some(one), Some(other)) = (self.numbers[one], self.numbers[other]) {
            self.positions.swap(one, other);
            self.cost = None;
        }
    }

    fn update_cost(&mut self, cutter: &mut RowCutter) -> f64 {
        if let Some(cost) = self.cost {
            return cost;
        }
        let positions = &self.positions;
        let line_edges = self
            .edges
            .iter()
            .map(|edge| LineEdge::between(positions[edge.from], positions[edge.to], edge.share));
        let mut cost = cutter.cut(positions.len(), line_edges, row_cost(positions.len()));
        let mean_share = 1.0 / self.edges.len() as f64;
        for edge in &self.edges {
            let from = positions[edge.from];
            let to = positions[edge.to];
            cost += DISTANCE_COST * edge.share * from.abs_diff(to) as f64;
            if from > to {
                // A rare back edge misleads too, so each one counts for an average edge on top.
                cost += BACK_EDGE_COST * (edge.share + mean_share);
            }
        }
        *self.cost.insert(cost)
    }
}
