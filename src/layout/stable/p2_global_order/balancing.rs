//! The rest of the skeleton goes beside the backbone: the better a sequence is connected to the
//! backbone the closer it stands, and whole components go left or right so that the sides balance.

use std::cmp::Reverse;

use petgraph::unionfind::UnionFind;

use super::order::{GlobalOrder, GlobalPosition};
use crate::graph::{EdgeId, NodeId};
use crate::layout::sides::HorizontalSide;
use crate::layout::stable::p1_global_ranking::{GlobalRanking, NodeSequence};
use crate::layout::stable::shared::{PerNode, WeightedEdge, WeightedVariants};

#[derive(Clone, Copy)]
enum SkeletonElement {
    Node(NodeId),
    /// The lane stands for all virtual nodes of a long edge.
    Lane(EdgeId),
}

/// A member of the paper's node sequence graph that is not on the backbone.
struct SkeletonMember {
    element: SkeletonElement,
    /// Members have the same component if they are connected without the backbone.
    component: usize,
    /// The size is the number of real or virtual nodes.
    size: usize,
}

pub(super) fn place_beside_backbone(
    order: &mut GlobalOrder,
    variants: &WeightedVariants,
    ranking: &GlobalRanking,
) {
    let members = members_by_connectedness(order, variants, ranking);
    let sides = balance_components(&members, variants.node_count + members.len());
    for (distance, member) in (1..).zip(members) {
        let position = GlobalPosition::in_skeleton(match sides[member.component] {
            HorizontalSide::Left => -distance,
            HorizontalSide::Right => distance,
        });
        match member.element {
            SkeletonElement::Node(node) => order.nodes[node] = position,
            SkeletonElement::Lane(edge) => {
                order.edges.insert(edge, position);
            }
        }
    }
}

/// Returns the skeleton without its backbone, starting with the best connected sequence.
fn members_by_connectedness(
    order: &GlobalOrder,
    variants: &WeightedVariants,
    ranking: &GlobalRanking,
) -> Vec<SkeletonMember> {
    let is_backbone: PerNode<bool> = order.nodes.iter().map(|node| node.is_backbone()).collect();
    let components = components_without_backbone(&ranking.sequences, &is_backbone);
    let rank_of = |node: NodeId| ranking.ranks[node].index();

    let mut members = Vec::new();
    for sequence in sort_by_connectedness(&ranking.sequences, variants, &is_backbone) {
        for &node in sequence.nodes.iter().filter(|&&node| !is_backbone[node]) {
            members.push(SkeletonMember {
                element: SkeletonElement::Node(node),
                component: components.find(node.index()),
                size: 1,
            });
        }
        for edge in sequence.edges() {
            let virtual_nodes = rank_of(edge.from).abs_diff(rank_of(edge.to)) - 1;
            if virtual_nodes == 0 || order.edge_position(edge).is_some() {
                continue;
            }
            let component = if !is_backbone[edge.from] {
                components.find(edge.from.index())
            } else if !is_backbone[edge.to] {
                components.find(edge.to.index())
            } else {
                // A lane between two nodes of the backbone is a component of its own.
                variants.node_count + members.len()
            };
            members.push(SkeletonMember {
                element: SkeletonElement::Lane(edge),
                component,
                size: virtual_nodes,
            });
        }
    }
    members
}

fn components_without_backbone(
    sequences: &[NodeSequence],
    is_backbone: &PerNode<bool>,
) -> UnionFind<usize> {
    let mut components = UnionFind::new(is_backbone.len());
    for edge in sequences.iter().flat_map(NodeSequence::edges) {
        if !is_backbone[edge.from] && !is_backbone[edge.to] {
            components.union(edge.from.index(), edge.to.index());
        }
    }
    components
}

/// A sequence's connectedness is the weight of the edges between the backbone and those of its
/// nodes that are not on it. The highest comes first.
fn sort_by_connectedness<'a>(
    sequences: &'a [NodeSequence],
    variants: &WeightedVariants,
    is_backbone: &PerNode<bool>,
) -> Vec<&'a NodeSequence> {
    let mut weight_to_backbone = PerNode::filled(0, variants.node_count);
    for &WeightedEdge { edge, weight } in &variants.edges {
        match (is_backbone[edge.from], is_backbone[edge.to]) {
            (true, false) => weight_to_backbone[edge.to] += weight,
            (false, true) => weight_to_backbone[edge.from] += weight,
            _ => {}
        }
    }
    let mut sorted: Vec<&NodeSequence> = sequences.iter().collect();
    sorted.sort_by_cached_key(|sequence| {
        let weights = sequence.nodes.iter().map(|&node| weight_to_backbone[node]);
        Reverse(weights.sum::<u64>())
    });
    sorted
}

/// Returns the side of each component. All start on the right. From the largest to the smallest,
/// each one moves to the left if that makes the two sides more even.
fn balance_components(members: &[SkeletonMember], component_count: usize) -> Vec<HorizontalSide> {
    let mut sizes = vec![0; component_count];
    for member in members {
        sizes[member.component] += member.size;
    }
    let mut largest_first: Vec<usize> = (0..component_count).collect();
    largest_first.sort_by_key(|&component| Reverse(sizes[component]));

    let mut sides = vec![HorizontalSide::Right; component_count];
    let mut left_size: usize = 0;
    let mut right_size: usize = sizes.iter().sum();
    for component in largest_first {
        let size = sizes[component];
        if (left_size + size).abs_diff(right_size - size) < left_size.abs_diff(right_size) {
            sides[component] = HorizontalSide::Left;
            left_size += size;
            right_size -= size;
        }
    }
    sides
}
