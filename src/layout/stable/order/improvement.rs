//! Past the paper: the global order is improved once, by weighted crossings on the whole log.

use kurbo::Size;

use super::GlobalOrder;
use crate::graph::NodeId;
use crate::layout::stable::behaviour::Behaviour;
use crate::layout::stable::blocks::Blocks;
use crate::layout::stable::crossings::Arrangement;
use crate::layout::stable::positions;
use crate::layout::stable::ranking::{GlobalRanking, Sequence};
use crate::layout::{SizedEdge, SizedGraph, SizedNode};
use crate::support::job::Job;

/// Besides the skeleton, this many of the heaviest edges take part and get a home.
const MOST_EDGES: usize = 200;
/// The pairs of blocks that the search may compare.
const BUDGET: usize = 2_500_000;
const MOST_ROUNDS: usize = 3;
/// A node's global x is the one that it has in a view of about this density.
const HOME_EDGES_PER_NODE: usize = 2;

pub(super) fn improve(
    mut order: GlobalOrder,
    behaviour: &Behaviour,
    ranking: &GlobalRanking,
    sequences: &[Sequence],
    sizes: &[Size],
) -> GlobalOrder {
    let graph = heaviest_edges(behaviour, sizes, MOST_EDGES, &order);
    let mut blocks = Blocks::new(&graph, ranking.ranks.clone(), &order);
    let mut arrangement = Arrangement::initial(&blocks);
    for block in &mut blocks.blocks {
        block.home = block.home.filter(|home| home.is_backbone());
    }
    search(&mut arrangement, &blocks, sequences);

    let left = arrangement.left().zip((1..).map(|distance: i32| -distance));
    for (block, offset) in left.chain(arrangement.right().zip(1..)) {
        match blocks[block].edge.map(|edge| graph.edges[edge]) {
            Some(edge) => order.edges.entry((edge.from, edge.to)).or_default().offset = offset,
            None => order.nodes[block].offset = offset,
        }
    }

    let graph = heaviest_edges(behaviour, sizes, HOME_EDGES_PER_NODE * sizes.len(), &order);
    let blocks = Blocks::new(&graph, ranking.ranks.clone(), &order);
    let xs = positions::home_xs(&graph, &blocks, &Arrangement::initial(&blocks));
    for (home, x) in order.nodes.iter_mut().zip(xs) {
        home.x = x;
    }
    order
}

/// All nodes, the `count` heaviest edges, and the skeleton's.
fn heaviest_edges(
    behaviour: &Behaviour,
    sizes: &[Size],
    count: usize,
    order: &GlobalOrder,
) -> SizedGraph {
    let nodes = (0..)
        .zip(sizes)
        .map(|(id, &size)| SizedNode {
            id: NodeId(id),
            size,
            caption: Size::ZERO,
        })
        .collect();
    let is_skeleton = |(from, to): (usize, usize)| {
        order
            .edge_home(from, to)
            .is_some_and(|home| home.is_skeleton)
    };
    let chosen = behaviour
        .edges
        .iter()
        .enumerate()
        .filter(|&(place, &(ends, _))| place < count || is_skeleton(ends));
    let edges = chosen.map(|(_, &((from, to), count))| SizedEdge {
        from,
        to,
        count,
        thickness: 1.0,
        label: Size::new(16.0, 0.0),
    });
    SizedGraph {
        nodes,
        edges: edges.collect(),
    }
}

/// Transposes, and then tries each sequence and each node on the other side with its edges in tow,
/// which no single transposition can do.
fn search(best: &mut Arrangement, blocks: &Blocks, sequences: &[Sequence]) {
    let whole_sequences = sequences
        .iter()
        .map(|sequence| sequence.nodes.as_slice())
        .filter(|nodes| nodes.len() > 1);
    let single_nodes = sequences
        .iter()
        .flat_map(|sequence| sequence.nodes.chunks(1));
    let movable = |nodes: &[usize]| {
        nodes
            .iter()
            .copied()
            .filter(|&node| !blocks[node].is_backbone())
            .collect::<Vec<usize>>()
    };
    let groups: Vec<Vec<usize>> = whole_sequences
        .chain(single_nodes)
        .map(movable)
        .filter(|nodes| !nodes.is_empty())
        .collect();

    let mut sifts_left = BUDGET / blocks.len();
    for _ in 0..MOST_ROUNDS {
        for _ in 0..2 {
            if sifts_left < blocks.len() || best.transpose(blocks, &Job::default()) != Ok(true) {
                break;
            }
            sifts_left -= blocks.len();
        }
        let before = best.cost(blocks);
        let mut least = before;
        for nodes in &groups {
            let neighbours = nodes
                .iter()
                .flat_map(|&node| blocks.neighbours(node))
                .map(|&(other, _)| other);
            let mut lanes: Vec<usize> = neighbours
                .filter(|&other| other >= blocks.node_count)
                .collect();
            lanes.sort_unstable();
            lanes.dedup();
            // Packing and counting cost about as much as twenty sifts.
            let Some(rest) = sifts_left.checked_sub(2 * lanes.len() + nodes.len() + 20) else {
                return;
            };
            sifts_left = rest;

            let mut trial = best.clone();
            trial.mirror(nodes.iter().chain(&lanes).copied());
            trial.pack(blocks);
            for &block in lanes.iter().chain(nodes).chain(&lanes) {
                trial.sift(blocks, block);
            }
            trial.pack(blocks);
            let cost = trial.cost(blocks);
            if cost < least {
                (*best, least) = (trial, cost);
            }
        }
        if least == before {
            break;
        }
    }
}
