//! The paper's global order (its algorithm 3): backbone, connectedness sort, components, balance.

use std::cmp::Reverse;

use foldhash::HashMap;
use petgraph::unionfind::UnionFind;

use super::{GlobalOrder, Home};
use crate::layout::stable::behaviour::{Behaviour, END, START};
use crate::layout::stable::ranking::{GlobalRanking, Sequence};

/// A node of the node sequence graph: a real one, or all the virtual ones of a sequence edge.
#[derive(Clone, Copy)]
enum Part {
    Node(usize),
    Edge(usize, usize),
}

pub(super) fn arrange(
    behaviour: &Behaviour,
    ranking: &GlobalRanking,
    sequences: &[Sequence],
) -> GlobalOrder {
    let mut order = backbone(behaviour, ranking, sequences);
    let is_backbone: Vec<bool> = order.nodes.iter().map(|home| home.is_backbone()).collect();
    let virtual_nodes =
        |from: usize, to: usize| ranking.ranks[from].abs_diff(ranking.ranks[to]) - 1;

    // The sequence graph without its backbone, from the best connected sequence to the least.
    let mut parts: Vec<Part> = Vec::new();
    for sequence in by_connectedness(behaviour, sequences, &is_backbone) {
        parts.extend(
            sequence
                .nodes
                .iter()
                .filter(|&&node| !is_backbone[node])
                .map(|&node| Part::Node(node)),
        );
        let is_lane = |&(from, to): &(usize, usize)| {
            virtual_nodes(from, to) > 0 && order.edge_home(from, to).is_none()
        };
        parts.extend(
            sequence
                .edges()
                .filter(is_lane)
                .map(|(from, to)| Part::Edge(from, to)),
        );
    }

    let mut joined = UnionFind::new(behaviour.node_count);
    for (from, to) in sequences
        .iter()
        .flat_map(Sequence::edges)
        .filter(|&(from, to)| !is_backbone[from] && !is_backbone[to])
    {
        joined.union(from, to);
    }
    let component_and_size = |(index, part): (usize, &Part)| match *part {
        Part::Node(node) => (joined.find(node), 1),
        Part::Edge(from, to) => {
            let end = [from, to].into_iter().find(|&end| !is_backbone[end]);
            (
                end.map_or(behaviour.node_count + index, |end| joined.find(end)),
                virtual_nodes(from, to),
            )
        }
    };
    let members: Vec<(usize, usize)> = parts.iter().enumerate().map(component_and_size).collect();
    let is_left = balance(&members, behaviour.node_count + parts.len());

    for ((distance, part), (component, _)) in (1..).zip(parts).zip(members) {
        let home = Home {
            offset: if is_left[component] {
                -distance
            } else {
                distance
            },
            is_skeleton: true,
            x: 0.0,
        };
        match part {
            Part::Node(node) => order.nodes[node] = home,
            Part::Edge(from, to) => drop(order.edges.insert((from, to), home)),
        }
    }
    order
}

/// The main path, and on each rank that it leaves free the node that was discovered first.
/// All other nodes are put to its right.
fn backbone(behaviour: &Behaviour, ranking: &GlobalRanking, sequences: &[Sequence]) -> GlobalOrder {
    let on_backbone = Home {
        offset: 0,
        is_skeleton: true,
        x: 0.0,
    };
    let mut order = GlobalOrder {
        nodes: vec![
            Home {
                offset: 1,
                ..on_backbone
            };
            behaviour.node_count
        ],
        edges: HashMap::default(),
        walls: Vec::new(),
    };
    let mut is_taken = vec![false; ranking.ranks[END] + 1];
    let main_path = behaviour.main_path();
    let heaviest = |test: &dyn Fn(usize, usize) -> bool| {
        behaviour
            .edges
            .iter()
            .map(|edge| edge.0)
            .find(|&(from, to)| test(from, to))
    };
    for pair in main_path.windows(2) {
        let (upper, lower) = (pair[0], pair[1]);
        // Where most cases go on past the main variant's last step, the backbone follows them.
        let is_main_way = match (upper, lower) {
            (_, END) => heaviest(&|from, _| from == upper) == Some((upper, lower)),
            (START, _) => heaviest(&|_, to| to == lower) == Some((upper, lower)),
            _ => heaviest(&|from, to| (from, to) == (upper, lower)).is_some(),
        };
        if is_main_way {
            order.edges.insert((upper, lower), on_backbone);
            is_taken[ranking.ranks[upper] + 1..ranking.ranks[lower]].fill(true);
        }
    }
    for &node in main_path
        .iter()
        .chain(sequences.iter().flat_map(|sequence| &sequence.nodes))
    {
        if !std::mem::replace(&mut is_taken[ranking.ranks[node]], true) {
            order.nodes[node] = on_backbone;
        }
    }
    order
}

/// By the weight of the edges between a sequence's other nodes and the backbone.
fn by_connectedness<'a>(
    behaviour: &Behaviour,
    sequences: &'a [Sequence],
    is_backbone: &[bool],
) -> Vec<&'a Sequence> {
    let mut weights = vec![0; behaviour.node_count];
    for &((from, to), weight) in behaviour
        .edges
        .iter()
        .filter(|((from, to), _)| is_backbone[*from] != is_backbone[*to])
    {
        weights[if is_backbone[from] { to } else { from }] += weight;
    }
    let mut sorted: Vec<&Sequence> = sequences.iter().collect();
    sorted.sort_by_cached_key(|sequence| {
        Reverse(
            sequence
                .nodes
                .iter()
                .map(|&node| weights[node])
                .sum::<u64>(),
        )
    });
    sorted
}

/// From the largest component to the smallest, each goes left if that evens out the two sides.
fn balance(members: &[(usize, usize)], component_count: usize) -> Vec<bool> {
    let mut sizes = vec![0; component_count];
    for &(component, size) in members {
        sizes[component] += size;
    }
    let mut components: Vec<usize> = (0..component_count).collect();
    components.sort_by_key(|&component| Reverse(sizes[component]));
    let (mut left, mut right) = (0, sizes.iter().sum::<usize>());
    let mut is_left = vec![false; component_count];
    for component in components {
        let size = sizes[component];
        if (left + size).abs_diff(right - size) < left.abs_diff(right) {
            (left, right, is_left[component]) = (left + size, right - size, true);
        }
    }
    is_left
}
