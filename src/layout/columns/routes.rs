//! From the grid and its trunks to boxes and curves.
//!
//! A line slants only within a gap between rows, and is upright only in its own column or in a lane, so none meets a node.

use std::collections::BTreeMap;

use kurbo::{Point, Rect, Size};

use super::Grid;
use super::labels::Labels;
use super::trunks::Trunk;
use crate::layout::{Drawing, Role, Route, SizedEdge, SizedGraph, Slot};

/// In points.
const LEAST_GAP: f64 = 46.0;
const MOST_GAP: f64 = 170.0;
const LANE_PITCH: f64 = 11.0;
const BETWEEN_COLUMNS: f64 = 22.0;
const BETWEEN_POOLS: f64 = 44.0;
const LEAST_STUB: f64 = 20.0;
const PORT_PITCH: f64 = 14.0;

/// A node's bottom, top, left and right.
type Border = (usize, usize);

/// The x of each column, trunk and wall.
struct Across {
    xs: Vec<f64>,
    trunk_xs: Vec<f64>,
    walls: Vec<f64>,
}

pub(super) fn draw(graph: &SizedGraph, grid: &Grid, trunks: &[Trunk], anchor: usize) -> Drawing {
    let Across {
        xs,
        trunk_xs,
        walls,
    } = across(graph, grid, trunks, grid.columns[anchor]);
    let bands = down(graph, grid, &xs);
    let centre = |node: usize| {
        Point::new(
            xs[grid.columns[node]],
            f64::midpoint(bands[grid.rows[node]][0], bands[grid.rows[node]][1]),
        )
    };
    let nodes: Vec<Rect> = graph
        .nodes
        .iter()
        .enumerate()
        .map(|(index, node)| Rect::from_center_size(centre(index), node.size))
        .collect();
    let mut trunk_of = vec![None; graph.edges.len()];
    trunks.iter().enumerate().for_each(|(number, trunk)| {
        trunk
            .edges
            .iter()
            .for_each(|&edge| trunk_of[edge] = Some(number))
    });

    // Each end of each edge asks for a port. Those of one trunk on one side of a node share theirs.
    let request = |index: usize, end: usize| -> (Border, (f64, usize)) {
        let (edge, role) = (&graph.edges[index], grid.roles[index]);
        let (own, other) = if end == 0 {
            (edge.from, edge.to)
        } else {
            (edge.to, edge.from)
        };
        match trunk_of[index].map(|number| (number, &trunks[number])) {
            Some((number, trunk)) if trunk.column == grid.columns[own] => {
                let goes_up = if role == Role::Loop {
                    end == 1
                } else {
                    grid.rows[other] < grid.rows[own]
                };
                let nearness = if role == Role::Loop {
                    1e-3
                } else {
                    1.0 / (1.0 + trunk.lane as f64)
                };
                (
                    (own, 2 + trunk.side),
                    (if goes_up { -nearness } else { nearness }, number),
                )
            }
            trunk => {
                let toward = trunk.map_or(nodes[other].center().x, |(number, _)| trunk_xs[number]);
                (
                    (own, usize::from(grid.rows[other] < grid.rows[own])),
                    (toward - nodes[own].center().x, index),
                )
            }
        }
    };
    let mut borders: BTreeMap<Border, Vec<(f64, usize)>> = BTreeMap::new();
    for (border, key) in
        (0..graph.edges.len()).flat_map(|index| [request(index, 0), request(index, 1)])
    {
        borders.entry(border).or_default().push(key);
    }
    for keys in borders.values_mut() {
        keys.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        keys.dedup();
    }
    let port = |index: usize, end: usize| {
        let ((node, border), key) = request(index, end);
        let (keys, rect) = (&borders[&(node, border)], nodes[node]);
        let place = keys.partition_point(|other| *other < key) as f64;
        if border >= 2 {
            // A caption has the upper half of the right side.
            let is_halved = border == 3 && graph.nodes[node].caption.width > 0.0;
            let (first, share) = if is_halved {
                (0.0, 0.35)
            } else {
                ((keys.len() - 1) as f64 / 2.0, 0.7)
            };
            let offset =
                (place - first) * PORT_PITCH.min(share * rect.height() / keys.len() as f64);
            return Point::new([rect.x0, rect.x1][border - 2], rect.center().y + offset);
        }
        // The middle is the path's.
        let (left, right) = (
            keys.partition_point(|other| other.0 < 0.0) as f64,
            keys.partition_point(|other| other.0 <= 0.0) as f64,
        );
        let pitch =
            PORT_PITCH.min(0.42 * rect.width() / (left.max(keys.len() as f64 - right) + 0.7));
        let steps = if key.0 < 0.0 {
            place - left
        } else if key.0 > 0.0 {
            place - right + 1.0
        } else {
            0.0
        };
        Point::new(rect.center().x + steps * pitch, [rect.y1, rect.y0][border])
    };

    let corners = |index: usize| {
        let (edge, from, to) = (&graph.edges[index], port(index, 0), port(index, 1));
        let (row, is_down) = (
            grid.rows[edge.from],
            grid.rows[edge.from] < grid.rows[edge.to],
        );
        let gap = || {
            if is_down {
                [bands[row][1], bands[row + 1][0]]
            } else {
                [bands[row][0], bands[row - 1][1]]
            }
        };
        // The slant leaves room at both ends of the gap for its corners and for an arrowhead.
        let slant = |x: f64| {
            [
                Point::new(from.x, gap()[0] + 5.0_f64.copysign(gap()[1] - gap()[0])),
                Point::new(x, gap()[1] - 15.0_f64.copysign(gap()[1] - gap()[0])),
            ]
        };
        let inner: Vec<Point> = match trunk_of[index].map(|number| trunk_xs[number]) {
            Some(x) if edge.from == edge.to => [from.y, to.y]
                .map(|y| Point::new(from.x + LEAST_STUB.copysign(x - from.x), y))
                .into(),
            Some(x) if grid.columns[edge.from] == grid.columns[edge.to] => {
                vec![Point::new(x, from.y), Point::new(x, to.y)]
            }
            Some(x) => slant(x).into_iter().chain([Point::new(x, to.y)]).collect(),
            None if grid.roles[index] == Role::Path => Vec::new(),
            None => slant(to.x).into(),
        };
        [from]
            .into_iter()
            .chain(inner)
            .chain([to])
            .collect::<Vec<Point>>()
    };
    let lines: Vec<Vec<Point>> = (0..graph.edges.len()).map(corners).collect();
    let labels = Labels::place(graph, &nodes, &lines, &grid.roles, &trunk_of);
    let route = |((edge, line), label): ((&SizedEdge, &Vec<Point>), Point)| {
        Route::rounded(
            line,
            edge.thickness,
            Rect::from_center_size(label, edge.label),
        )
    };
    Drawing {
        edges: graph
            .edges
            .iter()
            .zip(&lines)
            .zip(labels)
            .map(route)
            .collect(),
        slots: grid
            .columns
            .iter()
            .map(|&column| Slot::Column(column))
            .collect(),
        roles: grid.roles.clone(),
        nodes,
        walls,
        ..Drawing::default()
    }
}

/// The column `anchor` stands at x = 0.
fn across(graph: &SizedGraph, grid: &Grid, trunks: &[Trunk], anchor: usize) -> Across {
    // By column and side: how far its boxes reach, the room for labels on its stubs, and its lanes.
    let mut sides = vec![[(0.0_f64, 0.0_f64, 0); 2]; grid.column_count];
    for (node, &column) in graph.nodes.iter().zip(&grid.columns) {
        for (side, beyond) in sides[column].iter_mut().zip([0.0, node.caption.width]) {
            side.0 = side.0.max(node.size.width / 2.0 + beyond);
        }
    }
    for trunk in trunks {
        let (_, stub, lanes) = &mut sides[trunk.column][trunk.side];
        let within = trunk
            .edges
            .iter()
            .map(|&edge| &graph.edges[edge])
            .filter(|edge| grid.columns[edge.from] == trunk.column);
        *stub = within
            .map(|edge| edge.label.width + LEAST_STUB)
            .fold(stub.max(LEAST_STUB), f64::max);
        *lanes = (trunk.lane + 1).max(*lanes);
    }
    let reach = |column: usize, side: usize, lane: usize| {
        sides[column][side].0 + sides[column][side].1 + lane as f64 * LANE_PITCH
    };
    let whole = |column: usize, side: usize| reach(column, side, sides[column][side].2.max(1) - 1);
    let gap = |column: usize| {
        if grid.walled.contains(&column) {
            BETWEEN_POOLS
        } else {
            BETWEEN_COLUMNS
        }
    };
    let mut xs = vec![0.0];
    (1..grid.column_count).for_each(|column| {
        xs.push(xs[column - 1] + whole(column - 1, 1) + gap(column) + whole(column, 0))
    });
    let xs: Vec<f64> = xs.iter().map(|x| x - xs[anchor]).collect();
    let trunk_xs = trunks
        .iter()
        .map(|trunk| {
            xs[trunk.column] + [-1.0, 1.0][trunk.side] * reach(trunk.column, trunk.side, trunk.lane)
        })
        .collect();
    let walls = grid
        .walled
        .iter()
        .map(|&column| xs[column] - whole(column, 0) - BETWEEN_POOLS / 2.0)
        .collect();
    Across {
        xs,
        trunk_xs,
        walls,
    }
}

/// The top and the bottom of each row. A gap grows with how far edges travel sideways in it.
fn down(graph: &SizedGraph, grid: &Grid, xs: &[f64]) -> Vec<[f64; 2]> {
    let count = grid.rows.iter().max().map_or(0, |last| last + 1);
    let (mut heights, mut travel) = (vec![0.0_f64; count], vec![0.0; count]);
    for (node, &row) in graph.nodes.iter().zip(&grid.rows) {
        heights[row] = heights[row]
            .max(node.size.height)
            .max(2.0 * (node.caption_rise() + node.caption.height / 2.0));
    }
    for edge in graph.edges.iter().filter(|edge| edge.from != edge.to) {
        let gap = grid.rows[edge.from] - usize::from(grid.rows[edge.to] < grid.rows[edge.from]);
        travel[gap] += (xs[grid.columns[edge.from]] - xs[grid.columns[edge.to]]).abs();
    }
    let tallest = graph
        .edges
        .iter()
        .fold(Size::ZERO, |most, edge| most.max(edge.label))
        .height;
    let band = |top: &mut f64, (height, travel): (f64, f64)| {
        let band = [*top, *top + height];
        *top +=
            height + (LEAST_GAP + 1.3 * travel.sqrt()).min(MOST_GAP) + (tallest - 13.0).max(0.0);
        Some(band)
    };
    heights.into_iter().zip(travel).scan(0.0, band).collect()
}
