//! Builds the pieces of a nest from the inside out, and folds the outermost row.

use std::collections::BTreeMap;

use kurbo::{Point, Rect, Size};

use super::blocks::blocks_of;
use super::piece::{Piece, stacked};
use super::{Connector, Folding, LOOP, Nest, PADDING, Place, TURN, fold, outlines};
use crate::graph::NodeId;
use crate::layout::{Drawing, Outline, Route, SizedGraph, Slot};
use crate::support::job::{Cancelled, Job};

/// In points.
const LEAST_SPINE: f64 = 30.0;
const BETWEEN_BRANCHES: f64 = 14.0;
const LANE: f64 = 7.0;

/// A line of pieces before it is folded.
#[derive(Default)]
struct Line {
    pieces: Vec<Piece>,
    /// Each with its ends among the pieces, and what sits on it.
    ways_back: Vec<(usize, usize, Option<Piece>)>,
    /// The first and the last piece of each, and how many levels of others it holds. Inner ones come first.
    optionals: Vec<(usize, usize, f64)>,
}

struct Builder<'a> {
    graph: &'a SizedGraph,
    /// Those that have no line yet, by their ends.
    edges: BTreeMap<(usize, usize), usize>,
    job: &'a Job,
}

/// `aspect` is the width over the height to fill. An edge that the nest does not imply becomes a connector.
pub(crate) fn draw(
    graph: &SizedGraph,
    nest: &Nest,
    aspect: f64,
    job: &Job,
) -> Result<Drawing, Cancelled> {
    let edges = graph
        .edges
        .iter()
        .enumerate()
        .map(|(index, edge)| ((edge.from, edge.to), index))
        .collect();
    let mut whole = Builder { graph, edges, job }.row(nest, Some(aspect))?;
    whole.nodes.sort_by_key(|&(node, ..)| node);
    whole.lines.sort_by_key(|&(edge, ..)| edge);
    let route = |(edge, corners, label): &(usize, Vec<Point>, Point)| {
        Route::rounded(
            corners,
            graph.edges[*edge].thickness,
            Rect::from_center_size(*label, graph.edges[*edge].label),
        )
    };
    Ok(Drawing {
        nodes: whole
            .nodes
            .iter()
            .map(|&(node, centre, _)| Rect::from_center_size(centre, graph.nodes[node].size))
            .collect(),
        edges: whole.lines.iter().map(route).collect(),
        slots: whole.nodes.iter().map(|&(.., slot)| slot).collect(),
        outlines: whole.outlines,
        ..Drawing::default()
    })
}

impl Builder<'_> {
    fn label(&self, from: usize, to: usize) -> Size {
        self.edges
            .get(&(from, to))
            .map_or(Size::ZERO, |&edge| self.graph.edges[edge].label)
    }

    /// The room that the edge takes along a spine.
    fn room(&self, from: usize, to: usize) -> f64 {
        LEAST_SPINE.max(self.label(from, to).width + 22.0)
    }

    /// Does nothing if the graph has no such edge.
    fn line(
        &mut self,
        piece: &mut Piece,
        (from, to): (usize, usize),
        corners: Vec<Point>,
        label: Point,
    ) {
        let size = self.label(from, to);
        if let Some(edge) = self.edges.remove(&(from, to)) {
            piece.bounds = corners.iter().fold(
                piece.bounds.union(Rect::from_center_size(label, size)),
                |bounds, &corner| bounds.union_pt(corner),
            );
            piece.lines.push((edge, corners, label));
        }
    }

    fn node(&mut self, node: usize) -> Piece {
        let sized = self.graph.nodes[node];
        let core = Rect::from_center_size(Point::ZERO, sized.size);
        // A caption stays on the right when its row turns round, so it takes room on both sides.
        let bounds = Rect {
            y0: core.y0.min(sized.caption_rect(core).y0),
            ..core
        }
        .inflate(sized.caption.width, 0.0);
        let mut piece = Piece {
            bounds,
            core,
            gates: [(node, core.x0), (node, core.x1)],
            nodes: vec![(node, Point::ZERO, Slot::Free)],
            ..Piece::default()
        };
        let (half, top) = ((LOOP.width / 2.0).min(core.x1 / 2.0), core.y0 - LOOP.height);
        let corners =
            [(half, core.y0), (half, top), (-half, top), (-half, core.y0)].map(Point::from);
        self.line(
            &mut piece,
            (node, node),
            corners.into(),
            Point::new(0.0, top - 2.0 - self.label(node, node).height / 2.0),
        );
        piece
    }

    fn stack(&mut self, nodes: &[usize]) -> Piece {
        let members: Vec<Piece> = nodes.iter().map(|&node| self.node(node)).collect();
        let mut piece = Piece::default();
        for (member, y) in members.iter().zip(stacked(&members, PADDING)) {
            piece.absorb(
                member,
                Place {
                    centre: Point::new(0.0, y),
                    row: 0,
                    direction: 1.0,
                },
                Slot::Free,
            );
        }
        piece.outline(
            Outline::Overlap,
            outlines::around(&[piece.bounds.inset(PADDING)]),
        );
        Piece {
            core: piece.bounds,
            gates: [
                (nodes[0], piece.bounds.x0),
                (nodes[nodes.len() - 1], piece.bounds.x1),
            ],
            ..piece
        }
    }

    fn fork(&mut self, ends: [usize; 2], branches: &[Nest]) -> Result<Piece, Cancelled> {
        let branches: Vec<Piece> = branches
            .iter()
            .map(|branch| self.row(branch, None))
            .collect::<Result<_, _>>()?;
        let widest = branches
            .iter()
            .map(|branch| branch.bounds.width())
            .fold(0.0, f64::max);
        let lead = branches
            .iter()
            .map(|branch| self.room(ends[0], branch.gates[0].0))
            .fold(0.0, f64::max);
        let ([split, join], mut piece) = (ends.map(|node| self.node(node)), Piece::default());
        let xs = [
            -(widest / 2.0 + lead + split.core.x1),
            widest / 2.0 + 0.7 * LEAST_SPINE + join.core.x1,
        ];
        let at = |x: f64, y: f64| Place {
            centre: Point::new(x, y),
            row: 0,
            direction: 1.0,
        };
        for (branch, y) in branches.iter().zip(stacked(&branches, BETWEEN_BRANCHES)) {
            piece.absorb(branch, at(0.0, y), Slot::Free);
            // A branch leaves a gateway at its top or bottom, unless it is level with it.
            let beside = |gateway: &Piece, x: f64| {
                if y.abs() < gateway.core.y1 + LANE {
                    vec![Point::new(
                        x - gateway.core.x1.copysign(x),
                        y.clamp(-4.0, 4.0),
                    )]
                } else {
                    vec![Point::new(x, gateway.core.y1.copysign(y)), Point::new(x, y)]
                }
            };
            let (entry, exit) = (at(0.0, y).gate(branch, 0), at(0.0, y).gate(branch, 1));
            let label = Point::new(-widest / 2.0 - lead / 2.0 - 4.0, y);
            self.line(
                &mut piece,
                (ends[0], branch.gates[0].0),
                beside(&split, xs[0]).into_iter().chain([entry]).collect(),
                label,
            );
            self.line(
                &mut piece,
                (branch.gates[1].0, ends[1]),
                [exit]
                    .into_iter()
                    .chain(beside(&join, xs[1]).into_iter().rev())
                    .collect(),
                exit,
            );
        }
        [&split, &join]
            .into_iter()
            .zip(xs)
            .for_each(|(gateway, x)| piece.absorb(gateway, at(x, 0.0), Slot::Free));
        piece.outline(
            Outline::Block,
            outlines::around(&[Rect {
                x0: xs[0],
                x1: xs[1],
                ..piece.bounds
            }
            .inset(PADDING)]),
        );
        Ok(Piece {
            core: piece.bounds,
            gates: [
                (ends[0], xs[0] + split.core.x0),
                (ends[1], xs[1] + join.core.x1),
            ],
            ..piece
        })
    }

    fn flatten(&mut self, nest: &Nest, line: &mut Line) -> Result<(), Cancelled> {
        let first = line.pieces.len();
        match nest {
            Nest::Node(node) => line.pieces.push(self.node(*node)),
            Nest::Stack(nodes) => line.pieces.push(self.stack(nodes)),
            Nest::Fork(ends, branches) => line.pieces.push(self.fork(*ends, branches)?),
            Nest::Row(members) => members
                .iter()
                .try_for_each(|member| self.flatten(member, line))?,
            Nest::Optional(inner) => {
                self.flatten(inner, line)?;
                let levels = line
                    .optionals
                    .iter()
                    .filter(|inner| inner.0 >= first)
                    .map(|inner| inner.2)
                    .fold(0.0, f64::max);
                line.optionals
                    .push((first, line.pieces.len() - 1, levels + 1.0));
            }
            Nest::Loop(ends, body, redos) => {
                for part in [&Nest::Node(ends[0]), body, &Nest::Node(ends[1])] {
                    self.flatten(part, line)?;
                }
                for redo in redos {
                    line.ways_back.push((
                        line.pieces.len() - 1,
                        first,
                        redo.as_ref().map(|redo| self.row(redo, None)).transpose()?,
                    ));
                }
            }
        }
        Ok(())
    }

    /// Only the outermost row has an aspect ratio.
    fn row(&mut self, nest: &Nest, aspect: Option<f64>) -> Result<Piece, Cancelled> {
        let mut line = Line::default();
        self.flatten(nest, &mut line)?;
        let Line {
            pieces,
            mut ways_back,
            optionals,
        } = line;
        let spine = |index: usize| (pieces[index - 1].gates[1].0, pieces[index].gates[0].0);
        let mut ends: Vec<(usize, usize)> = ways_back
            .iter()
            .map(|&(from, to, _)| (pieces[from].gates[1].0, pieces[to].gates[0].0))
            .collect();
        if aspect.is_some() {
            let owners: BTreeMap<usize, usize> = pieces
                .iter()
                .enumerate()
                .flat_map(|(index, piece)| piece.nodes.iter().map(move |node| (node.0, index)))
                .collect();
            for &(from, to) in self
                .edges
                .keys()
                .filter(|&pair| !ends.contains(pair))
                .collect::<Vec<_>>()
            {
                if let Some((&a, &b)) = owners
                    .get(&from)
                    .zip(owners.get(&to))
                    .filter(|&(&a, &b)| a != b && (a + 1 != b || spine(b) != (from, to)))
                {
                    ways_back.push((a, b, None));
                    ends.push((from, to));
                }
            }
        }
        let connector = |((from, to, rider), &(source, target)): (
            &(usize, usize, Option<Piece>),
            &(usize, usize),
        )| {
            let rider = rider.as_ref().map_or(self.label(source, target), |rider| {
                Size::new(
                    rider.bounds.width() + 2.0 * self.room(source, rider.gates[0].0),
                    2.0 * rider.bounds.y1.max(-rider.bounds.y0) + LANE,
                )
            });
            let around = optionals
                .iter()
                .filter(|optional| optional.0 <= *from.min(to) && *from.max(to) <= optional.1)
                .count();
            Connector {
                from: *from,
                to: *to,
                thickness: LANE + 2.0 * PADDING * around as f64,
                rider,
            }
        };
        let connectors: Vec<Connector> = ways_back.iter().zip(&ends).map(connector).collect();
        let rooms: Vec<f64> = (0..pieces.len())
            .map(|index| {
                if index == 0 {
                    0.0
                } else {
                    self.room(spine(index).0, spine(index).1)
                }
            })
            .collect();
        let mut blocks = blocks_of(&pieces, &rooms, &connectors, &optionals);
        for (index, block) in blocks.iter_mut().enumerate().skip(1) {
            let (from, to) = spine(index);
            block.is_tied_back = self.graph.nodes[from].id == NodeId::START
                || self.graph.nodes[to].id == NodeId::END;
        }
        let folding = fold(&blocks, &connectors, aspect, self.job)?;

        let (places, last) = (&folding.places, pieces.len() - 1);
        let gates = [
            (pieces[0].gates[0].0, places[0].gate(&pieces[0], 0).x),
            (
                pieces[last].gates[1].0,
                places[last].gate(&pieces[last], 1).x,
            ),
        ];
        let mut whole = Piece {
            gates,
            bounds: places[0].rect(&pieces[0], pieces[0].bounds),
            ..Piece::default()
        };
        let (mut guide, mut is_broken) = (Vec::new(), false);
        for (index, (piece, &place)) in pieces.iter().zip(places).enumerate() {
            whole.absorb(
                piece,
                place,
                Slot::Folded {
                    row: place.row,
                    position: index,
                },
            );
            let Some(before) = index.checked_sub(1) else {
                continue;
            };
            let (from, to) = (
                places[before].gate(&pieces[before], 1),
                place.gate(piece, 0),
            );
            let turn = (place.row != places[before].row).then(|| {
                if place.direction < 0.0 {
                    folding.width + TURN
                } else {
                    -TURN
                }
            });
            let corners = [from]
                .into_iter()
                .chain(
                    turn.into_iter()
                        .flat_map(|x| [from.y, to.y].map(|y| Point::new(x, y))),
                )
                .chain([to]);
            let levels = optionals
                .iter()
                .filter(|optional| optional.0 == index)
                .map(|optional| optional.2);
            let padding = PADDING * levels.fold(0.0, f64::max);
            let label = place.centre
                - (
                    place.direction
                        * (blocks[index].width / 2.0 + padding + rooms[index] / 2.0 + 4.0),
                    0.0,
                );
            let corners: Vec<Point> = corners.collect();
            is_broken |= !self.edges.contains_key(&spine(index));
            guide.extend(&corners);
            self.line(&mut whole, spine(index), corners, label);
        }
        if is_broken {
            whole.outline(Outline::Spine, guide);
        }
        let reaches: Vec<Rect> = (0..connectors.len())
            .map(|index| {
                self.connect(
                    &mut whole,
                    &pieces,
                    &folding,
                    (index, &ways_back[index]),
                    ends[index],
                )
            })
            .collect();
        for &(first, last, levels) in &optionals {
            let inner = connectors.iter().zip(&reaches).filter(|(connector, _)| {
                first <= connector.from.min(connector.to)
                    && connector.from.max(connector.to) <= last
            });
            let level = inner
                .filter(|(connector, _)| places[connector.from].row == places[connector.to].row)
                .map(|(connector, &reach)| (places[connector.from].row, reach));
            let members = (first..=last).map(|index| {
                (
                    places[index].row,
                    places[index].rect(&pieces[index], pieces[index].bounds),
                )
            });
            whole.outline(
                Outline::Optional,
                outlines::around(&outlines::boxes_by_row(
                    members.chain(level),
                    folding.width,
                    levels * PADDING,
                )),
            );
        }
        Ok(Piece {
            core: whole.bounds,
            ..whole
        })
    }

    /// Draws one connector, and returns how far it reaches.
    fn connect(
        &mut self,
        whole: &mut Piece,
        pieces: &[Piece],
        folding: &Folding,
        (index, way): (usize, &(usize, usize, Option<Piece>)),
        (source, target): (usize, usize),
    ) -> Rect {
        let (mut corners, place) = (
            folding.runs[index].corners.clone(),
            folding.runs[index].rider,
        );
        let last = corners.len() - 1;
        for (block, end, next) in [(way.0, 0, 1), (way.1, last, last - 1)] {
            corners[end].y += if corners[next].y < corners[end].y {
                pieces[block].core.y0
            } else {
                pieces[block].core.y1
            };
        }
        let reach = corners.iter().fold(
            Rect::from_center_size(place.centre, self.label(source, target)),
            |reach, &corner| reach.union_pt(corner),
        );
        let Some(rider) = &way.2 else {
            self.line(whole, (source, target), corners, place.centre);
            return reach;
        };
        // It sits on the last level stretch of a way back, which parts there into two edges.
        whole.absorb(
            rider,
            place,
            Slot::Folded {
                row: place.row,
                position: way.1,
            },
        );
        let (entry, exit, room) = (
            place.gate(rider, 0),
            place.gate(rider, 1),
            self.room(source, rider.gates[0].0),
        );
        let onward = [exit]
            .into_iter()
            .chain(corners.split_off(last - 1))
            .collect();
        corners.push(entry);
        self.line(
            whole,
            (source, rider.gates[0].0),
            corners,
            place.centre
                - (
                    place.direction * (rider.bounds.width() + room + 8.0) / 2.0,
                    0.0,
                ),
        );
        self.line(whole, (rider.gates[1].0, target), onward, exit);
        reach.union(place.rect(rider, rider.bounds))
    }
}
