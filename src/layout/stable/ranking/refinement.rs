//! Past the paper: less weight on back edges, and then short edges.

use fixedbitset::FixedBitSet;

use crate::layout::simplex::{self, SimplexArc};
use crate::layout::stable::behaviour::{Behaviour, END, START};

const MOST_ROUNDS: usize = 24;
/// Rounds stop after looking at this many places.
const SIFTING_BUDGET: usize = 30_000_000;
const SIMPLEX_BUDGET: usize = 20_000_000;

/// Ranks from 0, with the main path in order and the start and the end alone on theirs.
pub(super) fn refine(behaviour: &Behaviour, discovered: &[i64]) -> Vec<usize> {
    let main_path = behaviour.main_path();
    let mut order: Vec<usize> = (END + 1..behaviour.node_count).collect();
    order.sort_by_key(|&node| discovered[node]);
    let mut line = Line::new(behaviour, &main_path, order);
    line.improve();
    shortest_ranks(behaviour, &main_path, &line.order)
}

/// The activities in one line, from top to bottom.
struct Line {
    order: Vec<usize>,
    /// By node: other nodes, with the weight by which edges to them outweigh edges from them.
    leads: Vec<Vec<(usize, i64)>>,
    is_main: Vec<bool>,
    /// The `leads` of the node that is being moved, by node.
    scratch: Vec<i64>,
}

impl Line {
    fn new(behaviour: &Behaviour, main_path: &[usize], mut order: Vec<usize>) -> Self {
        let mut leads = vec![Vec::new(); behaviour.node_count];
        for &((from, to), weight) in &behaviour.edges {
            leads[from].push((to, weight as i64));
            leads[to].push((from, -(weight as i64)));
        }
        let mut is_main = vec![false; behaviour.node_count];
        for &node in main_path {
            is_main[node] = true;
        }
        // Discovery can put a main activity that follows a repeat above an earlier one.
        for (place, &node) in order
            .iter_mut()
            .filter(|node| is_main[**node])
            .zip(&main_path[1..])
        {
            *place = node;
        }
        Self {
            order,
            leads,
            is_main,
            scratch: vec![0; behaviour.node_count],
        }
    }

    /// Nodes slide down in one round and up in the next, which clears the way for different moves.
    fn improve(&mut self) {
        let rounds = (SIFTING_BUDGET / self.order.len().pow(2).max(1)).min(MOST_ROUNDS);
        let mut idle_rounds = 0;
        for round in 0..rounds {
            let mut gain = 0;
            for turn in 0..self.order.len() {
                let place = if round % 2 == 0 {
                    self.order.len() - 1 - turn
                } else {
                    turn
                };
                gain += self.sift(self.order[place]).unwrap_or_else(|| {
                    self.slide(place, if round % 2 == 0 { 1 } else { -1 });
                    0
                });
            }
            idle_rounds = if gain == 0 { idle_rounds + 1 } else { 0 };
            if idle_rounds == 3 {
                break;
            }
        }
    }

    /// Moves the node at `place` until it meets a neighbour. That turns no edge round.
    fn slide(&mut self, mut place: usize, step: isize) {
        let node = self.order[place];
        let neighbours: FixedBitSet = self.leads[node].iter().map(|&(other, _)| other).collect();
        while let Some(next) = place
            .checked_add_signed(step)
            .filter(|&next| next < self.order.len())
        {
            let other = self.order[next];
            if neighbours.contains(other) || (self.is_main[node] && self.is_main[other]) {
                break;
            }
            self.order.swap(place, next);
            place = next;
        }
    }

    /// Moves a node to the nearest place with the least weight on back edges, and returns the gain if there is any.
    fn sift(&mut self, node: usize) -> Option<i64> {
        let from = self.order.iter().position(|&other| other == node)?;
        for &(other, lead) in &self.leads[node] {
            self.scratch[other] += lead;
        }
        let mut best = (0, from);
        let mut search = |places: &mut dyn Iterator<Item = usize>, sign: i64| {
            let mut gain = 0;
            for place in
                places.take_while(|&place| !(self.is_main[node] && self.is_main[self.order[place]]))
            {
                gain += sign * self.scratch[self.order[place]];
                if gain > best.0 {
                    best = (gain, place);
                }
            }
        };
        search(&mut (0..from).rev(), 1);
        search(&mut (from + 1..self.order.len()), -1);
        for &(other, _) in &self.leads[node] {
            self.scratch[other] = 0;
        }
        self.order.remove(from);
        self.order.insert(best.1, node);
        Some(best.0).filter(|&gain| gain > 0)
    }
}

/// The ranks with the least weighted edge length that keep every edge's direction in `order`.
fn shortest_ranks(behaviour: &Behaviour, main_path: &[usize], order: &[usize]) -> Vec<usize> {
    let mut places = vec![0; behaviour.node_count];
    for (place, &node) in (1..).zip(order.iter().chain(&[END])) {
        places[node] = place;
    }
    let downward = |(a, b): (usize, usize), weight: u64| {
        let (upper, lower) = if places[a] < places[b] {
            (a, b)
        } else {
            (b, a)
        };
        SimplexArc::at_least(upper, lower, 1, weight as i64)
    };
    let pinned = order.iter().flat_map(|&node| [(START, node), (node, END)]);
    let required = pinned.chain(main_path.windows(2).map(|pair| (pair[0], pair[1])));
    let arcs: Vec<SimplexArc> = behaviour
        .edges
        .iter()
        .map(|&(ends, weight)| downward(ends, weight))
        .chain(required.map(|ends| downward(ends, 0)))
        .collect();
    simplex::solve(&mut places, &arcs, SIMPLEX_BUDGET);

    let mut used = places.clone();
    used.sort_unstable();
    used.dedup();
    places
        .iter()
        .map(|place| used.partition_point(|other| other < place))
        .collect()
}
