//! The paper's ranking (its algorithms 1 and 2): variants add their new parts to a rank graph.
//!
//! The start and the end take no part. They are pinned above and below everything afterwards.

use foldhash::HashSet;

use crate::layout::stable::behaviour::Behaviour;

/// Nodes that one variant was the first to pass in a row, and the known nodes on either side.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::layout::stable) struct Sequence {
    pub(in crate::layout::stable) before: Option<usize>,
    pub(in crate::layout::stable) nodes: Vec<usize>,
    pub(in crate::layout::stable) after: Option<usize>,
}

impl Sequence {
    pub(in crate::layout::stable) fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        let path = self
            .before
            .into_iter()
            .chain(self.nodes.iter().copied())
            .chain(self.after);
        path.clone().zip(path.skip(1))
    }
}

/// Each activity's rank, not normalised, and the sequences in the order of their discovery.
pub(super) fn discover(behaviour: &Behaviour) -> (Vec<i64>, Vec<Sequence>) {
    let mut graph = RankGraph::new(behaviour.node_count);
    let mut sequences = Vec::new();
    let mut is_known = vec![false; behaviour.node_count];
    for (path, _) in &behaviour.variants {
        let path = &path[1..path.len() - 1];
        let mut at = 0;
        while at < path.len() {
            let before = at.checked_sub(1).map(|index| path[index]);
            let is_new = |node: &usize| !std::mem::replace(&mut is_known[*node], true);
            let nodes: Vec<usize> = path[at..].iter().copied().take_while(is_new).collect();
            if nodes.is_empty() {
                if let Some(before) = before {
                    graph.add_single_edge(before, path[at]);
                }
                at += 1;
            } else {
                at += nodes.len();
                // A sequence that returns into itself ends there. The way back is then a single edge.
                let after = path.get(at).copied().filter(|node| !nodes.contains(node));
                let sequence = Sequence {
                    before,
                    nodes,
                    after,
                };
                graph.add_sequence(&sequence);
                sequences.push(sequence);
            }
        }
    }
    (graph.ranks, sequences)
}

struct RankGraph {
    ranks: Vec<i64>,
    /// By node, a node that stands for its component. `None` until the node is placed.
    components: Vec<Option<usize>>,
    neighbours: Vec<Vec<usize>>,
    edges: HashSet<(usize, usize)>,
}

impl RankGraph {
    fn new(count: usize) -> Self {
        Self {
            ranks: vec![0; count],
            components: vec![None; count],
            neighbours: vec![Vec::new(); count],
            edges: HashSet::default(),
        }
    }

    /// Type II.
    fn add_single_edge(&mut self, from: usize, to: usize) {
        if self.edges.contains(&(from, to)) {
            return;
        }
        if self.components[from] != self.components[to] {
            self.join_below(from, to);
        } else if self.ranks[from] == self.ranks[to] {
            self.shift_nodes(to, 1);
        }
        self.connect(from, to);
    }

    fn add_sequence(&mut self, sequence: &Sequence) {
        let nodes = sequence.nodes.as_slice();
        let (length, last) = (nodes.len() as i64, nodes[nodes.len() - 1]);
        match (sequence.before, sequence.after) {
            // Types I and V: a component of its own, from the top.
            (None, None) => {
                let placed = self
                    .ranks
                    .iter()
                    .zip(&self.components)
                    .filter(|(_, component)| component.is_some());
                let top = placed.map(|(&rank, _)| rank).min().unwrap_or(0);
                self.place(nodes, top, 1, Some(last));
            }
            // Type III: above the node that it leads to.
            (None, Some(m)) => self.place(nodes, self.ranks[m] - length, 1, self.components[m]),
            // Type IV: below the node that it leaves.
            (Some(n), None) => self.place_below(n, nodes),
            // Type VI, returning to the node that it left.
            (Some(n), Some(m)) if n == m => self.place_below(n, nodes),
            // Type VI, between two components.
            (Some(n), Some(m)) if self.components[n] != self.components[m] => {
                self.place_below(n, nodes);
                self.join_below(last, m);
            }
            // Type VI, forward.
            (Some(n), Some(m)) if self.ranks[m] >= self.ranks[n] => {
                self.shift_nodes(m, self.ranks[n] + length + 1 - self.ranks[m]);
                self.place_below(n, nodes);
            }
            // Type VI, looping back: a chain of back edges.
            (Some(n), Some(m)) => {
                self.shift_nodes(n, self.ranks[m] + length + 1 - self.ranks[n]);
                self.place(nodes, self.ranks[n] - 1, -1, self.components[n]);
            }
        }
        for (from, to) in sequence.edges() {
            self.connect(from, to);
        }
    }

    fn place(&mut self, nodes: &[usize], first_rank: i64, step: i64, component: Option<usize>) {
        for (offset, &node) in (0..).zip(nodes) {
            self.ranks[node] = first_rank + step * offset;
            self.components[node] = component;
        }
    }

    fn place_below(&mut self, above: usize, nodes: &[usize]) {
        self.place(nodes, self.ranks[above] + 1, 1, self.components[above]);
    }

    /// Moves the component of `lower` until that lies one rank below `upper`, and makes the two one.
    fn join_below(&mut self, upper: usize, lower: usize) {
        let (moved, distance) = (
            self.components[lower],
            self.ranks[upper] + 1 - self.ranks[lower],
        );
        for node in 0..self.ranks.len() {
            if self.components[node] == moved {
                self.ranks[node] += distance;
                self.components[node] = self.components[upper];
            }
        }
    }

    /// ShiftNodes: moves `first` down, with every node that it would otherwise reach or overtake.
    fn shift_nodes(&mut self, first: usize, distance: i64) {
        if distance <= 0 {
            return;
        }
        let mut is_visited = vec![false; self.ranks.len()];
        let mut stack = vec![first];
        while let Some(node) = stack.pop() {
            if !std::mem::replace(&mut is_visited[node], true) {
                let is_close_below = |other: &&usize| {
                    (1..=distance).contains(&(self.ranks[**other] - self.ranks[node]))
                };
                stack.extend(self.neighbours[node].iter().filter(is_close_below));
            }
        }
        for (rank, is_visited) in self.ranks.iter_mut().zip(is_visited) {
            *rank += if is_visited { distance } else { 0 };
        }
    }

    fn connect(&mut self, from: usize, to: usize) {
        self.edges.insert((from, to));
        self.neighbours[from].push(to);
        self.neighbours[to].push(from);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::stable::tests::{behaviour_of, random_behaviour};

    /// Variants from the most important, as words of the letters a, b, c…; then each letter's rank.
    fn ranks(variants: &str) -> Vec<i64> {
        let ranks = discover(&behaviour_of(variants)).0.split_off(2);
        let top = *ranks.iter().min().unwrap();
        ranks.iter().map(|rank| rank - top).collect()
    }

    #[test]
    fn each_type_of_sequence_is_placed_as_the_paper_says() {
        assert_eq!(ranks("abc d"), [0, 1, 2, 0], "type I");
        assert_eq!(ranks("abc de"), [0, 1, 2, 0, 1], "type V");
        assert_eq!(ranks("abc ca ac"), [0, 1, 2], "type II, back and forward");
        assert_eq!(ranks("ab cd bc"), [0, 1, 2, 3], "type II, two components");
        assert_eq!(ranks("abc ad db"), [0, 2, 3, 1], "type II, horizontal");
        assert_eq!(ranks("ab cdb"), [1, 2, 0, 1], "type III");
        assert_eq!(ranks("ab acd"), [0, 1, 1, 2], "type IV");
        assert_eq!(
            ranks("ab cd befc"),
            [0, 1, 4, 5, 2, 3],
            "type VI, two components"
        );
        assert_eq!(ranks("abcd aed"), [0, 1, 2, 3, 1], "type VI, enough room");
        assert_eq!(
            ranks("abc adefc"),
            [0, 1, 4, 1, 2, 3],
            "type VI, too little room"
        );
        assert_eq!(ranks("abc bdea"), [0, 3, 4, 2, 1], "type VI, looping back");
        assert_eq!(
            ranks("ab acda"),
            [0, 1, 1, 2],
            "returning to the node that it left"
        );
        assert_eq!(ranks("abcb"), [0, 1, 2], "returning into itself");
    }

    #[test]
    fn shifting_leaves_a_node_behind_a_long_edge_where_it_is() {
        assert_eq!(ranks("abcd ae ed be"), [0, 1, 2, 3, 2]);
    }

    #[test]
    fn no_edge_is_horizontal_and_every_activity_is_in_one_sequence() {
        for seed in 0..500 {
            let behaviour = random_behaviour(seed);
            let (ranks, sequences) = discover(&behaviour);
            for &((from, to), _) in behaviour
                .edges
                .iter()
                .filter(|((from, to), _)| *from.min(to) >= 2)
            {
                assert_ne!(ranks[from], ranks[to], "seed {seed}");
            }
            let mut nodes: Vec<usize> = sequences
                .into_iter()
                .flat_map(|sequence| sequence.nodes)
                .collect();
            nodes.sort_unstable();
            assert!(nodes.into_iter().eq(2..behaviour.node_count), "seed {seed}");
        }
    }
}
