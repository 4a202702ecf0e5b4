//! An x for every block, by network simplex, with the backbone at 0 and room for labels and loops.

use super::blocks::{Blocks, FULL_WEIGHT};
use super::crossings::Arrangement;
use super::routes::loop_room;
use crate::layout::SizedGraph;
use crate::layout::simplex::{self, SimplexArc};

/// Clear room between neighbours in a row, in points.
const NODE_TO_NODE: f64 = 24.0;
const NODE_TO_LANE: f64 = 12.0;
const LANE_TO_LANE: f64 = 7.0;
const LABEL_TO_LANE: f64 = 3.0;
/// As shares of the most frequent edge's weight: how a node is drawn to its global x, and what
/// every edge pulls on top of its own weight.
const HOME_PULL: f64 = 0.02;
const LEAST_PULL: f64 = 0.01;
const SIMPLEX_BUDGET: usize = 30_000_000;

pub(super) struct Placement {
    /// By block.
    pub(super) xs: Vec<f64>,
    /// Each row's blocks, from left to right.
    pub(super) rows: Vec<Vec<usize>>,
    pub(super) room: Room,
}

/// What each block keeps free around its centre.
pub(super) struct Room {
    /// By block: to its left and to its right.
    extents: Vec<[f64; 2]>,
    /// By block. For a lane, the row in which its label stands, and half the label's width.
    labels: Vec<Option<(usize, f64)>>,
    /// By node: on which side a self-loop goes.
    pub(super) loops_left: Vec<bool>,
}

pub(super) fn place(view: &SizedGraph, blocks: &Blocks, order: &Arrangement) -> Placement {
    let rows = rows_of(blocks, order);
    let room = Room::new(view, blocks, order, &rows);
    // Homes know nothing of a model's columns, and would pull each column's main path against its wall.
    let home_pull = if blocks.walls().next().is_some() {
        0.0
    } else {
        HOME_PULL
    };
    let xs = solve(blocks, order, &rows, &room, home_pull);
    Placement { xs, rows, room }
}

/// Positions that no earlier ones pull at.
pub(super) fn home_xs(view: &SizedGraph, blocks: &Blocks, order: &Arrangement) -> Vec<f64> {
    let rows = rows_of(blocks, order);
    solve(
        blocks,
        order,
        &rows,
        &Room::new(view, blocks, order, &rows),
        0.0,
    )
}

fn rows_of(blocks: &Blocks, order: &Arrangement) -> Vec<Vec<usize>> {
    let mut rows = vec![Vec::new(); blocks.row_count];
    for &block in &order.order {
        for row in &mut rows[blocks[block].rows()] {
            row.push(block);
        }
    }
    rows
}

fn solve(
    blocks: &Blocks,
    order: &Arrangement,
    rows: &[Vec<usize>],
    room: &Room,
    home_pull: f64,
) -> Vec<f64> {
    // The whole backbone is variable 0, which makes it straight by construction.
    let variable = |block: usize| {
        if blocks[block].is_backbone() {
            0
        } else {
            block + 1
        }
    };
    let separations = room.separations(blocks, order, rows);
    let mut places = vec![0; blocks.len() + 1];
    // A feasible start: everything as close to the backbone as it can be.
    for &(left, right, distance) in separations
        .iter()
        .rev()
        .filter(|&&(left, ..)| order.is_left(left))
    {
        places[variable(left)] = places[variable(left)].min(places[variable(right)] - distance);
    }
    for &(left, right, distance) in separations
        .iter()
        .filter(|&&(_, right, _)| !order.is_left(right) && variable(right) != 0)
    {
        places[variable(right)] = places[variable(right)].max(places[variable(left)] + distance);
    }

    let mut arcs: Vec<SimplexArc> = separations
        .iter()
        .map(|&(left, right, distance)| {
            SimplexArc::at_least(variable(left), variable(right), distance, 0)
        })
        .collect();
    let floor = FULL_WEIGHT * LEAST_PULL;
    for link in blocks
        .links
        .iter()
        .filter(|link| variable(link.upper) != variable(link.lower))
    {
        // Gansner's 1 between nodes and 2 between a node and a lane. His 8 is the lane's own stiffness.
        let stiffness = if link.upper.max(link.lower) < blocks.node_count {
            1.0
        } else {
            2.0
        };
        arcs.push(SimplexArc::pull(
            variable(link.upper),
            variable(link.lower),
            0,
            (stiffness * (link.weight + floor)) as i64,
        ));
    }
    for node in (0..blocks.node_count).filter(|&node| variable(node) != 0) {
        let home = blocks[node].home.map_or(0.0, |home| home.x);
        arcs.push(SimplexArc::pull(
            0,
            variable(node),
            home as i64,
            (home_pull * FULL_WEIGHT) as i64,
        ));
    }
    simplex::solve(&mut places, &arcs, SIMPLEX_BUDGET);
    (0..blocks.len())
        .map(|block| places[variable(block)] as f64)
        .collect()
}

impl Room {
    fn new(view: &SizedGraph, blocks: &Blocks, order: &Arrangement, rows: &[Vec<usize>]) -> Self {
        let mut extents: Vec<[f64; 2]> = blocks
            .blocks
            .iter()
            .map(|block| [block.width / 2.0; 2])
            .collect();
        let loops_left: Vec<bool> = (0..blocks.node_count)
            .map(|node| order.is_left(node) || view.nodes[node].caption.width > 0.0)
            .collect();
        for (extent, node) in extents.iter_mut().zip(&view.nodes) {
            extent[1] += node.caption.width;
        }
        for edge in view.edges.iter().filter(|edge| edge.from == edge.to) {
            extents[edge.from][usize::from(!loops_left[edge.from])] += loop_room(edge);
        }
        let mut labels: Vec<Option<(usize, f64)>> = vec![None; blocks.len()];
        for &lane in &order.order {
            let Some(edge) = blocks[lane].edge else {
                continue;
            };
            // Two labels side by side would push their lanes twice as far apart.
            let is_free = |&row: &usize| {
                let at =
                    rows[row].partition_point(|&other| order.places[other] < order.places[lane]);
                at == 0 || labels[rows[row][at - 1]].is_none_or(|(taken, _)| taken != row)
            };
            let middle = usize::midpoint(blocks[lane].top, blocks[lane].bottom);
            let nearby = [middle, middle + 1, middle - 1]
                .into_iter()
                .filter(|row| blocks[lane].rows().contains(row));
            let row = nearby.into_iter().find(is_free).unwrap_or(middle);
            labels[lane] = Some((row, view.edges[edge].label.width / 2.0));
        }
        Self {
            extents,
            labels,
            loops_left,
        }
    }

    pub(super) fn label_row(&self, lane: usize) -> Option<usize> {
        self.labels[lane].map(|(row, _)| row)
    }

    /// How far a block reaches in a row, to its left and to its right.
    pub(super) fn extent(&self, block: usize, row: usize) -> [f64; 2] {
        match self.labels[block] {
            Some((label_row, half)) if label_row == row => {
                self.extents[block].map(|extent| extent.max(half))
            }
            _ => self.extents[block],
        }
    }

    /// Neighbours and the least distance between their centres, in the order of the left ones.
    fn separations(
        &self,
        blocks: &Blocks,
        order: &Arrangement,
        rows: &[Vec<usize>],
    ) -> Vec<(usize, usize, i64)> {
        let mut separations: Vec<(usize, usize, i64)> = Vec::new();
        // Two lanes are often neighbours for many rows, and need only one constraint.
        let mut latest = vec![usize::MAX; blocks.len()];
        for (row, members) in rows.iter().enumerate() {
            for pair in members.windows(2) {
                let (left, right) = (pair[0], pair[1]);
                let clear = match pair
                    .iter()
                    .filter(|&&block| block < blocks.node_count)
                    .count()
                {
                    2 => NODE_TO_NODE,
                    1 => NODE_TO_LANE,
                    _ if pair.iter().any(|&lane| self.label_row(lane) == Some(row)) => {
                        LABEL_TO_LANE
                    }
                    _ => LANE_TO_LANE,
                };
                let distance =
                    (self.extent(left, row)[1] + clear + self.extent(right, row)[0] + 0.99) as i64;
                match separations
                    .get_mut(latest[left])
                    .filter(|known| known.1 == right)
                {
                    Some(known) => known.2 = known.2.max(distance),
                    None => {
                        latest[left] = separations.len();
                        separations.push((left, right, distance));
                    }
                }
            }
        }
        separations.sort_unstable_by_key(|&(left, right, _)| (order.places[left], right));
        separations
    }
}
