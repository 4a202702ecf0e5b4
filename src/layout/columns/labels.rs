//! Labels stand on their own edge, where it runs alone if there is room.

use foldhash::HashMap;
use kurbo::{Point, Rect};

use crate::layout::{Role, SizedGraph};

/// Of the squares by which boxes are looked up, in points.
const CELL: f64 = 96.0;
/// Places along a piece of an edge, the best first.
const SHARES: [f64; 9] = [0.5, 0.35, 0.65, 0.2, 0.8, 0.43, 0.57, 0.1, 0.9];

#[derive(Default)]
pub(super) struct Labels {
    taken: HashMap<(i64, i64), Vec<Rect>>,
}

impl Labels {
    /// The centre of each. Heavy edges choose first, and shortcuts last, so that hiding those leaves no holes.
    pub(super) fn place(
        graph: &SizedGraph,
        nodes: &[Rect],
        lines: &[Vec<Point>],
        roles: &[Role],
        trunks: &[Option<usize>],
    ) -> Vec<Point> {
        let (mut labels, mut centres) = (Self::default(), vec![Point::ZERO; lines.len()]);
        let mut order: Vec<usize> = (0..lines.len())
            .filter(|&edge| graph.edges[edge].label.width > 0.0)
            .collect();
        order.sort_by_key(|&edge| {
            (
                roles[edge] == Role::Shortcut,
                std::cmp::Reverse(graph.edges[edge].count),
            )
        });
        for (rect, node) in nodes.iter().zip(&graph.nodes).filter(|_| !order.is_empty()) {
            labels.take(*rect);
            labels.take(node.caption_rect(*rect));
        }
        let mut sharing: HashMap<(usize, usize), usize> = HashMap::default();
        graph
            .edges
            .iter()
            .zip(trunks)
            .filter_map(|(edge, trunk)| Some(((*trunk)?, edge.from)))
            .for_each(|source| *sharing.entry(source).or_default() += 1);
        for edge in order {
            let (line, size) = (&lines[edge], graph.edges[edge].label);
            if roles[edge] == Role::Loop {
                centres[edge] = line[1].midpoint(line[2])
                    + (
                        (size.width / 2.0 + 2.0).copysign(line[1].x - line[0].x),
                        0.0,
                    );
                labels.take(Rect::from_center_size(centres[edge], size));
                continue;
            }
            let is_sideways = line.len() == 4 && trunks[edge].is_some();
            let pieces: &[usize] = match line.len() {
                2 => &[0],
                // A bundle from one node parts only at its other ends.
                _ if is_sideways
                    && trunks[edge]
                        .is_some_and(|trunk| sharing[&(trunk, graph.edges[edge].from)] > 1) =>
                {
                    &[2, 1]
                }
                _ if is_sideways => &[0, 1, 2],
                _ => &[1, 2],
            };
            let mut places = pieces
                .iter()
                .flat_map(|&piece| SHARES.map(|share| line[piece].lerp(line[piece + 1], share)));
            let first = line[pieces[0]].midpoint(line[pieces[0] + 1]);
            centres[edge] = places
                .find(|&centre| labels.is_free(Rect::from_center_size(centre, size)))
                .unwrap_or(first);
            labels.take(Rect::from_center_size(centres[edge], size));
        }
        centres
    }

    fn take(&mut self, rect: Rect) {
        cells(rect).for_each(|cell| self.taken.entry(cell).or_default().push(rect));
    }

    fn is_free(&self, rect: Rect) -> bool {
        cells(rect)
            .filter_map(|cell| self.taken.get(&cell))
            .flatten()
            .all(|other| !other.overlaps(rect))
    }
}

fn cells(rect: Rect) -> impl Iterator<Item = (i64, i64)> {
    let [left, top, right, bottom] =
        [rect.x0, rect.y0, rect.x1, rect.y1].map(|side| (side / CELL).floor() as i64);
    (left..=right).flat_map(move |x| (top..=bottom).map(move |y| (x, y)))
}
