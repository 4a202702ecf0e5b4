//! A top-to-bottom order for the nodes of a model, which has no variants to rank them by.

use petgraph::Incoming;
use petgraph::graphmap::{DiGraphMap, NodeTrait};
use petgraph::visit::DfsPostOrder;

/// Returns all nodes in the reverse post-order of a depth-first search that starts at the sources.
///
/// Only an edge that closes a cycle leads to an earlier node. A self-loop does not keep a node from
/// being a source. Ties follow the order in which the nodes and edges were added.
pub(crate) fn depth_first_order<N: NodeTrait>(graph: &DiGraphMap<N, ()>) -> Vec<N> {
    let is_source = |&node: &N| {
        graph
            .neighbors_directed(node, Incoming)
            .all(|other| other == node)
    };
    let mut order = Vec::with_capacity(graph.node_count());
    let mut search = DfsPostOrder::empty(graph);
    // A cycle that no source leads to is entered at its first node.
    for root in graph.nodes().filter(is_source).chain(graph.nodes()) {
        search.move_to(root);
        while let Some(node) = search.next(graph) {
            order.push(node);
        }
    }
    order.reverse();
    order
}

#[cfg(test)]
mod tests {
    use petgraph::algo::has_path_connecting;

    use super::*;

    #[test]
    fn only_an_edge_that_closes_a_cycle_leads_to_an_earlier_node() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let edges = (0..rng.usize(1..14)).map(|_| (rng.u8(..9), rng.u8(..9)));
            let graph = DiGraphMap::<u8, ()>::from_edges(edges);
            let order = depth_first_order(&graph);
            assert_eq!(order.len(), graph.node_count());
            let position = |node: u8| order.iter().position(|&other| other == node).unwrap();
            for (from, to, ()) in graph.all_edges() {
                let closes_cycle = has_path_connecting(&graph, to, from, None);
                assert!(position(from) < position(to) || closes_cycle, "{graph:?}");
            }
        }
    }
}
