//! The global order of an object-centric log gives each type a column.
//!
//! A column has the type's start, its end and the activities that it owns. The heaviest path through
//! those is the type's backbone, and its other activities stand beside that. Types with many edges
//! between their columns are neighbours.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::backbone::heaviest_path;
use super::order::{GlobalOrder, GlobalPosition};
use crate::graph::{EdgeId, NodeId, TypePaths, WeightedPath};
use crate::layout::stable::p1_global_ranking::GlobalRanking;
use crate::layout::stable::shared::{PerNode, WeightedEdge, WeightedVariants};

/// The columns are sifted at most this often.
const MAX_SIFTING_ROUNDS: usize = 4;
/// All rounds together sift at most this many columns, each in quadratic time.
const MAX_SIFTED_COLUMNS: usize = 400;

/// `combined` has the paths of all types, each from its own start to its own end.
pub(in crate::layout::stable) fn order_by_types(
    types: &[TypePaths],
    combined: &WeightedVariants,
    ranking: &GlobalRanking,
) -> GlobalOrder {
    let mut owners = PerNode::filled(0, combined.node_count);
    for (index, paths) in types.iter().enumerate() {
        for &node in paths
            .own_activities
            .iter()
            .chain(&[paths.terminals.start, paths.terminals.end])
        {
            owners[node] = index;
        }
    }
    let columns = arrange_columns(&weights_between_columns(types.len(), combined, &owners));
    let pulls = sideways_pulls(combined, &owners, &columns);

    let mut order = GlobalOrder {
        nodes: PerNode::filled(GlobalPosition::BACKBONE, combined.node_count),
        edges: HashMap::default(),
        dividers: Vec::new(),
        divider_width: 0.0,
        orders_across_rows: true,
    };
    // The column of the first type is the one at x = 0. The others are added outward from it.
    let centre = columns.iter().position(|&column| column == 0).unwrap_or(0);
    let column_of = |index: usize| TypeColumn::new(&types[index], ranking, &pulls);
    let central = column_of(0);
    let mut left_to_right: Vec<ColumnMember> = Vec::new();
    for &index in &columns[..centre] {
        left_to_right.extend(column_of(index).members());
    }
    left_to_right.extend(&central.left);
    let left_count = left_to_right.len() as i32;
    left_to_right.extend(&central.right);
    for &index in &columns[centre + 1..] {
        left_to_right.extend(column_of(index).members());
    }

    let offsets = (-left_count..).filter(|&offset| offset != 0);
    let on_central_backbone = central.backbone.iter().map(|&member| (member, 0));
    for (member, offset) in left_to_right
        .into_iter()
        .zip(offsets)
        .chain(on_central_backbone)
    {
        let position = GlobalPosition::in_skeleton(offset);
        match member {
            ColumnMember::Beside(node) => order.nodes[node] = position,
            ColumnMember::OnBackbone(node) => {
                let type_backbone = Some(types[owners[node]].terminals.object_type);
                order.nodes[node] = GlobalPosition {
                    type_backbone,
                    ..position
                };
            }
            ColumnMember::Lane(edge) => {
                let type_backbone = edge.object_type;
                order.edges.insert(
                    edge,
                    GlobalPosition {
                        type_backbone,
                        ..position
                    },
                );
            }
        }
    }
    order
}

#[derive(Clone, Copy)]
enum ColumnMember {
    Beside(NodeId),
    OnBackbone(NodeId),
    /// The edge joins two neighbours on the backbone.
    Lane(EdgeId),
}

/// Each side lists its members from left to right.
struct TypeColumn {
    left: Vec<ColumnMember>,
    backbone: Vec<ColumnMember>,
    right: Vec<ColumnMember>,
}

/// What the edges of a node say about its side of its column.
#[derive(Clone, Copy, Default)]
struct SidewaysPull {
    /// The weight of the edges to columns on the right, minus that of those to the left.
    to_right: i64,
    total_weight: u64,
}

impl TypeColumn {
    fn new(paths: &TypePaths, ranking: &GlobalRanking, pulls: &PerNode<SidewaysPull>) -> Self {
        let terminals = paths.terminals;
        if paths.own_activities.is_empty() {
            // The start and the end are then free to stand by the activities that they lead to.
            return Self {
                left: vec![ColumnMember::Beside(terminals.start)],
                backbone: Vec::new(),
                right: vec![ColumnMember::Beside(terminals.end)],
            };
        }
        let path = backbone_of(paths, ranking);
        let nodes = path
            .iter()
            .map(|&node| ColumnMember::OnBackbone(terminals.combined_node(node)));
        let lanes =
            EdgeId::along(&path).map(|edge| ColumnMember::Lane(terminals.combined_edge(edge)));
        let mut column = Self {
            left: Vec::new(),
            backbone: nodes.chain(lanes).collect(),
            right: Vec::new(),
        };

        let mut others = paths.own_activities.clone();
        others.retain(|node| !path.contains(node));
        others.sort_by_key(|&node| Reverse(pulls[node].total_weight));
        // A node that no other column pulls at keeps out of the way of the edges to those.
        let column_pull: i64 = paths
            .own_activities
            .iter()
            .map(|&node| pulls[node].to_right)
            .sum();
        for node in others {
            let pull = match pulls[node].to_right {
                0 => -column_pull,
                pull => pull,
            };
            if pull < 0 || (pull == 0 && column.left.len() < column.right.len()) {
                column.left.insert(0, ColumnMember::Beside(node));
            } else {
                column.right.push(ColumnMember::Beside(node));
            }
        }
        column
    }

    fn members(self) -> Vec<ColumnMember> {
        [self.left, self.backbone, self.right].concat()
    }
}

/// Returns the heaviest path downward from the start to the end, of the type's paths without the
/// activities that others own.
fn backbone_of(paths: &TypePaths, ranking: &GlobalRanking) -> Vec<NodeId> {
    let is_own = |node: &NodeId| {
        node.activity().is_none() || paths.own_activities.binary_search(node).is_ok()
    };
    let own_paths = paths.paths.iter().map(|path| WeightedPath {
        nodes: path.nodes.iter().copied().filter(is_own).collect(),
        weight: path.weight,
    });
    let node_count = ranking.vertical_indices.len();
    let vertical_index = |node: NodeId| ranking.vertical_indices[node];
    let mut edges = WeightedVariants::new(own_paths, node_count).edges;
    edges.retain(|WeightedEdge { edge, .. }| vertical_index(edge.from) < vertical_index(edge.to));
    edges.sort_by_key(|weighted| vertical_index(weighted.edge.from));
    heaviest_path(EdgeId::new(NodeId::START, NodeId::END), &edges, node_count)
}

/// Returns the weight of the edges between each two columns, in both directions together.
fn weights_between_columns(
    count: usize,
    combined: &WeightedVariants,
    owners: &PerNode<usize>,
) -> Vec<Vec<f64>> {
    let mut weights = vec![vec![0.0; count]; count];
    for &WeightedEdge { edge, weight } in &combined.edges {
        let [from, to] = [owners[edge.from], owners[edge.to]];
        weights[from][to] += weight as f64;
        weights[to][from] += weight as f64;
    }
    weights
}

/// Returns the columns from left to right, so that the edges between them are short. Each column is
/// inserted where it costs least, and then sifted in the same way.
fn arrange_columns(weights: &[Vec<f64>]) -> Vec<usize> {
    let mut columns = Vec::new();
    for column in 0..weights.len() {
        insert_at_best_index(&mut columns, column, weights);
    }
    for _ in 0..MAX_SIFTING_ROUNDS.min(MAX_SIFTED_COLUMNS / weights.len().max(1)) {
        for column in 0..weights.len() {
            columns.retain(|&other| other != column);
            insert_at_best_index(&mut columns, column, weights);
        }
    }
    columns
}

/// The cost of an order is the weight that passes each gap between two columns, summed over the
/// gaps. Moving a column one place to the right changes that for only one gap.
fn insert_at_best_index(columns: &mut Vec<usize>, column: usize, weights: &[Vec<f64>]) {
    // This is how much more weight passes the gap on the right of a column than that on its left.
    let outflow = |one: usize, left: &[usize], right: &[usize]| {
        let weight_to =
            |others: &[usize]| others.iter().map(|&other| weights[one][other]).sum::<f64>();
        weight_to(right) - weight_to(left)
    };
    let mut cost = 0.0;
    let mut best_cost = cost;
    let mut best_index = 0;
    for (index, &passed) in columns.iter().enumerate() {
        let left = &columns[..index];
        let right = &columns[index + 1..];
        cost += outflow(passed, left, right) - outflow(column, left, right);
        if cost < best_cost {
            best_cost = cost;
            best_index = index + 1;
        }
    }
    columns.insert(best_index, column);
}

fn sideways_pulls(
    combined: &WeightedVariants,
    owners: &PerNode<usize>,
    columns: &[usize],
) -> PerNode<SidewaysPull> {
    let mut places = vec![0_i64; columns.len()];
    for (place, &column) in (0..).zip(columns) {
        places[column] = place;
    }
    let mut pulls = PerNode::filled(SidewaysPull::default(), combined.node_count);
    for &WeightedEdge { edge, weight } in &combined.edges {
        let direction = (places[owners[edge.to]] - places[owners[edge.from]]).signum();
        pulls[edge.from].to_right += direction * weight as i64;
        pulls[edge.to].to_right -= direction * weight as i64;
        pulls[edge.from].total_weight += weight;
        pulls[edge.to].total_weight += weight;
    }
    pulls
}

#[cfg(test)]
mod tests {
    use super::insert_at_best_index;

    #[test]
    fn a_column_is_inserted_where_the_edges_are_shortest() {
        for seed in 0..200 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let count = rng.usize(1..8);
            let half = Vec::from_iter((0..count * count).map(|_| f64::from(rng.u8(..9))));
            let row =
                |a: usize| Vec::from_iter((0..count).map(|b| half[a.min(b) * count + a.max(b)]));
            let weights = Vec::from_iter((0..count).map(row));
            let length = |columns: &[usize]| {
                let pairs = (0..count).flat_map(|right| (0..right).map(move |left| (left, right)));
                pairs
                    .map(|(left, right)| {
                        weights[columns[left]][columns[right]] * (right - left) as f64
                    })
                    .sum::<f64>()
            };
            let mut columns = Vec::from_iter(1..count);
            let tried = (0..count)
                .map(|index| length(&[&columns[..index], &[0], &columns[index..]].concat()));
            let shortest = tried.fold(f64::MAX, f64::min);
            insert_at_best_index(&mut columns, 0, &weights);
            assert_eq!(length(&columns), shortest, "seed {seed}");
        }
    }
}
