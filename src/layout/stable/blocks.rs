//! A view as the things that stand side by side: nodes, and the lanes of long edges.
//!
//! An edge's chain of virtual nodes is kept as one upright block (Eiglsperger et al. 2005), so the
//! work follows the number of edges and not their length, and no edge wiggles.

use std::ops::RangeInclusive;

use super::order::{GlobalOrder, Home};
use crate::layout::SizedGraph;

/// The weight of a view's most frequent edge. Weights are whole numbers, so that sums are exact.
pub(super) const FULL_WEIGHT: f64 = 4096.0;
/// Below 1, so that a rare edge would rather cross one frequent edge than dozens of rare ones.
const WEIGHT_POWER: f64 = 0.6;
/// In points. A wall is so heavy that no edge crosses it unless it must.
const WALL_WIDTH: f64 = 28.0;
const WALL_WEIGHT: f64 = 1024.0 * FULL_WEIGHT;

/// Blocks `0..node_count` are the view's nodes, in its order. The walls between columns follow, then the lanes.
pub(super) struct Blocks {
    pub(super) blocks: Vec<Block>,
    pub(super) node_count: usize,
    pub(super) row_count: usize,
    /// By edge. A self-loop has none.
    pub(super) spans: Vec<Option<Span>>,
    /// Ordered by the row of their upper block.
    pub(super) links: Vec<Link>,
    /// Each block's neighbours above it, then those below it, with the links' weights.
    neighbours: Vec<(usize, f64)>,
    first_neighbours: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    pub(super) top: usize,
    pub(super) bottom: usize,
    pub(super) width: f64,
    /// What crossing it weighs, for a lane or a wall.
    pub(super) weight: f64,
    /// For a lane, its edge.
    pub(super) edge: Option<usize>,
    /// Its place in the global order, which only a rare edge's lane lacks.
    pub(super) home: Option<Home>,
}

/// An edge from top to bottom, whatever its direction.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub(super) upper: usize,
    pub(super) lower: usize,
    pub(super) lane: Option<usize>,
    pub(super) is_back: bool,
    pub(super) weight: f64,
}

/// The part of an edge that crosses one gap between rows, other than within a lane.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub(super) upper: usize,
    pub(super) lower: usize,
    pub(super) edge: usize,
    pub(super) weight: f64,
}

impl Block {
    pub(super) fn rows(&self) -> RangeInclusive<usize> {
        self.top..=self.bottom
    }

    pub(super) fn shares_row_with(&self, other: &Self) -> bool {
        self.top <= other.bottom && other.top <= self.bottom
    }

    pub(super) fn is_backbone(&self) -> bool {
        self.home.is_some_and(|home| home.is_backbone())
    }

    /// Whether the global order binds it, rather than only suggesting its place.
    pub(super) fn is_constrained(&self) -> bool {
        self.home.is_some_and(|home| home.is_skeleton)
    }
}

impl Blocks {
    pub(super) fn new(view: &SizedGraph, rows: Vec<usize>, order: &GlobalOrder) -> Self {
        let id = |node: usize| view.nodes[node].id.index();
        let node_block = |(node, &row): (usize, &usize)| {
            let home = Some(order.node_home(id(node)));
            Block {
                top: row,
                bottom: row,
                width: view.nodes[node].size.width,
                weight: 0.0,
                edge: None,
                home,
            }
        };
        let mut blocks: Vec<Block> = rows.iter().enumerate().map(node_block).collect();
        let row_count = rows.iter().max().map_or(0, |last| last + 1);
        let wall = |&home: &Home| Block {
            top: 0,
            bottom: row_count - 1,
            width: WALL_WIDTH,
            weight: WALL_WEIGHT,
            edge: None,
            home: Some(home),
        };
        blocks.extend(order.walls.iter().map(wall));
        let heaviest = view
            .edges
            .iter()
            .filter(|edge| edge.from != edge.to)
            .map(|edge| edge.count)
            .max()
            .unwrap_or(1)
            .max(1);
        let mut spans = vec![None; view.edges.len()];
        let mut links = Vec::with_capacity(2 * view.edges.len());
        for (index, edge) in view
            .edges
            .iter()
            .enumerate()
            .filter(|(_, edge)| edge.from != edge.to)
        {
            let is_back = rows[edge.from] > rows[edge.to];
            let (upper, lower) = if is_back {
                (edge.to, edge.from)
            } else {
                (edge.from, edge.to)
            };
            let weight = (FULL_WEIGHT * (edge.count as f64 / heaviest as f64).powf(WEIGHT_POWER))
                .ceil()
                .max(1.0);
            let link = |upper: usize, lower: usize| Link {
                upper,
                lower,
                edge: index,
                weight,
            };
            let lane = (rows[lower] > rows[upper] + 1).then_some(blocks.len());
            if let Some(lane) = lane {
                let home = order.edge_home(id(edge.from), id(edge.to));
                blocks.push(Block {
                    top: rows[upper] + 1,
                    bottom: rows[lower] - 1,
                    width: edge.thickness,
                    weight,
                    edge: Some(index),
                    home,
                });
                links.extend([link(upper, lane), link(lane, lower)]);
            } else {
                links.push(link(upper, lower));
            }
            spans[index] = Some(Span {
                upper,
                lower,
                lane,
                is_back,
                weight,
            });
        }
        links.sort_by_key(|link| blocks[link.upper].bottom);

        let mut first_neighbours = vec![0; 2 * blocks.len() + 1];
        let lists = |link: &Link| {
            [
                (2 * link.lower, link.upper),
                (2 * link.upper + 1, link.lower),
            ]
        };
        for (list, _) in links.iter().flat_map(lists) {
            first_neighbours[list] += 1;
        }
        for list in 1..first_neighbours.len() {
            first_neighbours[list] += first_neighbours[list - 1];
        }
        let mut neighbours = vec![(0, 0.0); 2 * links.len()];
        for link in &links {
            for (list, other) in lists(link) {
                first_neighbours[list] -= 1;
                neighbours[first_neighbours[list]] = (other, link.weight);
            }
        }
        Self {
            blocks,
            node_count: rows.len(),
            row_count,
            spans,
            links,
            neighbours,
            first_neighbours,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.blocks.len()
    }

    pub(super) fn above(&self, block: usize) -> &[(usize, f64)] {
        &self.neighbours[self.first_neighbours[2 * block]..self.first_neighbours[2 * block + 1]]
    }

    pub(super) fn below(&self, block: usize) -> &[(usize, f64)] {
        &self.neighbours[self.first_neighbours[2 * block + 1]..self.first_neighbours[2 * block + 2]]
    }

    /// Above and below.
    pub(super) fn neighbours(&self, block: usize) -> &[(usize, f64)] {
        &self.neighbours[self.first_neighbours[2 * block]..self.first_neighbours[2 * block + 2]]
    }

    pub(super) fn walls(&self) -> impl Iterator<Item = usize> {
        (self.node_count..self.len()).take_while(|&block| self.blocks[block].edge.is_none())
    }

    /// For a lane, its edge's span.
    pub(super) fn span_of(&self, block: usize) -> Option<Span> {
        self.spans[self.blocks[block].edge?]
    }

    /// The links of each gap that has any.
    pub(super) fn links_by_gap(&self) -> impl Iterator<Item = (usize, &[Link])> {
        let gap = |link: &Link| self.blocks[link.upper].bottom;
        self.links
            .chunk_by(move |a, b| gap(a) == gap(b))
            .map(move |links| (gap(&links[0]), links))
    }
}

impl std::ops::Index<usize> for Blocks {
    type Output = Block;

    fn index(&self, block: usize) -> &Block {
        &self.blocks[block]
    }
}
