//! Where edges meet their nodes: fanned out along the top and bottom borders, in the order of their ways.

use crate::layout::stable::blocks::{Blocks, Span};
use crate::layout::{SizedGraph, arrow_width};

/// Ports keep this far from a node's corners, and their arrowheads this far from each other, in points.
const CORNER: f64 = 10.0;
const BETWEEN_ARROWS: f64 = 6.0;
const BETWEEN_REVERSES: f64 = 8.0;
/// Slanting edges come closer than their ports are, so those move apart by this share of the way sideways.
const SLANT_SPREAD: f64 = 0.15;

const UPPER: usize = 0;
const LOWER: usize = 1;

#[derive(Clone, Copy)]
struct Port {
    node: usize,
    edge: usize,
    /// The x of the lane or node to which the edge goes next.
    toward: f64,
    span: Span,
    width: f64,
}

/// By edge, the x of its upper and its lower end.
pub(super) fn spread(view: &SizedGraph, blocks: &Blocks, xs: &[f64]) -> Vec<[f64; 2]> {
    let range = |node: usize| {
        let half = (blocks[node].width / 2.0 - CORNER).max(blocks[node].width / 8.0);
        (xs[node] - half, xs[node] + half)
    };
    let mut borders = [UPPER, LOWER].map(|_| Vec::with_capacity(view.edges.len()));
    let mut ports = vec![[0.0; 2]; view.edges.len()];
    for (edge, span) in blocks.spans.iter().enumerate() {
        let Some(span) = *span else { continue };
        let mut width = arrow_width(view.edges[edge].thickness) + BETWEEN_ARROWS;
        // An edge and its reverse run side by side, and each needs room for its label.
        if span.lane.is_none()
            && blocks
                .below(span.upper)
                .iter()
                .filter(|&&(other, _)| other == span.lower)
                .count()
                > 1
        {
            width += BETWEEN_REVERSES
                + (SLANT_SPREAD * (xs[span.upper] - xs[span.lower]).abs())
                    .min(3.0 * BETWEEN_REVERSES);
        }
        for (end, node, other) in [
            (UPPER, span.upper, span.lower),
            (LOWER, span.lower, span.upper),
        ] {
            borders[end].push(Port {
                node,
                edge,
                toward: xs[span.lane.unwrap_or(other)],
                span,
                width,
            });
        }
        // A short edge is upright if its nodes overlap at all, and then in the middle of the overlap.
        let (upper, lower) = (range(span.upper), range(span.lower));
        ports[edge] = [f64::midpoint(upper.0.max(lower.0), upper.1.min(lower.1)); 2];
    }
    for border in &mut borders {
        border.sort_unstable_by(|a, b| {
            (a.node.cmp(&b.node))
                .then(a.toward.total_cmp(&b.toward))
                .then(a.span.is_back.cmp(&b.span.is_back))
        });
    }
    let mut fan = Fan::default();
    // Each end of a short edge aims at where the other end came to lie.
    for end in [UPPER, LOWER, UPPER] {
        for border in borders[end].chunk_by(|a, b| a.node == b.node) {
            let wishes = border.iter().map(|port| {
                if port.span.lane.is_some() {
                    port.toward
                } else {
                    ports[port.edge][1 - end]
                }
            });
            let is_main = |port: &Port| {
                let Span {
                    upper, lower, lane, ..
                } = port.span;
                [upper, lower]
                    .into_iter()
                    .chain(lane)
                    .all(|block| blocks[block].is_backbone())
            };
            let main = (0..border.len())
                .filter(|&at| is_main(&border[at]))
                .min_by_key(|&at| border[at].span.is_back);
            for (port, &x) in
                border
                    .iter()
                    .zip(fan.spread(border, wishes, range(border[0].node), main))
            {
                ports[port.edge][end] = x;
            }
        }
    }
    ports
}

/// Spreads the ports of one border. It keeps its buffers from border to border.
#[derive(Default)]
struct Fan {
    xs: Vec<f64>,
    /// Runs of ports that push against each other: their number, weight and weighted wish.
    pools: Vec<(usize, f64, f64)>,
}

impl Fan {
    /// The backbone's own edge, at index `main`, stays exactly in the middle.
    fn spread(
        &mut self,
        ports: &[Port],
        wishes: impl Iterator<Item = f64>,
        (least, most): (f64, f64),
        main: Option<usize>,
    ) -> &[f64] {
        self.xs.clear();
        self.xs.extend(wishes.map(|wish| wish.clamp(least, most)));
        let Some(main) = main else {
            self.separate(ports, 0, (least, most));
            return &self.xs;
        };
        let middle = f64::midpoint(least, most);
        // Where a side is crowded, its distance from the middle shrinks like all its others.
        let clearance = |side: &[Port]| {
            side.first().map_or(0.0, |_| {
                ports[main].width.min((most - middle) / side.len() as f64)
            })
        };
        let (left, right) = (&ports[..main], &ports[main + 1..]);
        self.separate(left, 0, (least, middle - clearance(left)));
        self.separate(right, main + 1, (middle + clearance(right), most));
        self.xs[main] = middle;
        &self.xs
    }

    /// The positions nearest to the wishes from index `first` on that keep the ports apart, by pooling
    /// adjacent violators. Where the border is too short, all distances shrink alike.
    fn separate(&mut self, ports: &[Port], first: usize, (least, most): (f64, f64)) {
        let distances = || {
            ports
                .windows(2)
                .map(|pair| f64::midpoint(pair[0].width, pair[1].width))
        };
        let (needed, length) = (distances().sum::<f64>(), (most - least).max(0.0));
        let scale = if needed > length {
            length / needed
        } else {
            1.0
        };
        let offsets = || {
            [0.0]
                .into_iter()
                .chain(distances())
                .scan(0.0, |offset, distance| {
                    *offset += distance * scale;
                    Some(*offset)
                })
        };
        self.pools.clear();
        for ((port, wish), offset) in ports.iter().zip(&self.xs[first..]).zip(offsets()) {
            let mut pool = (1, port.span.weight, port.span.weight * (wish - offset));
            while let Some(before) = self
                .pools
                .pop_if(|before| before.2 / before.1 > pool.2 / pool.1)
            {
                pool = (before.0 + pool.0, before.1 + pool.1, before.2 + pool.2);
            }
            self.pools.push(pool);
        }
        let latest = least + (length - needed).max(0.0);
        let bases = self
            .pools
            .iter()
            .flat_map(|&(count, weight, wish)| std::iter::repeat_n(wish / weight, count));
        for ((x, base), offset) in self.xs[first..].iter_mut().zip(bases).zip(offsets()) {
            *x = base.clamp(least, latest) + offset;
        }
    }
}
