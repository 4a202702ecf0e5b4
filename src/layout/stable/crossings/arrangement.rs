//! One left-to-right order of all blocks, and what it costs.

use super::count::weighted_crossings;
use crate::layout::stable::blocks::{Block, Blocks};

/// The room that the estimate of x leaves beside a block, in points.
const ESTIMATED_GAP: f64 = 12.0;
/// The paper's ε: the initial value of an edge between two backbone nodes.
const BESIDE_BACKBONE: f64 = 1e-6;
/// A detour of this many points is as bad as crossing an edge of one's own weight.
const DETOUR_PER_CROSSING: f64 = 1000.0;

/// Each row is this order, less the blocks that are not in it. The backbone is one unbroken run.
#[derive(Clone, Debug)]
pub(in crate::layout::stable) struct Arrangement {
    pub(in crate::layout::stable) order: Vec<usize>,
    /// By block, its index in `order`.
    pub(in crate::layout::stable) places: Vec<usize>,
    /// Where the backbone's run starts in `order`, and its length.
    pub(super) middle: usize,
    pub(super) backbone_length: usize,
    /// By block, its x if all blocks were packed against the backbone.
    pub(super) xs: Vec<f64>,
    pub(super) mean_weight: f64,
}

impl Arrangement {
    /// InitOrder: what has a place in the global order takes it, and other edges follow their outer end.
    pub(in crate::layout::stable) fn initial(blocks: &Blocks) -> Self {
        let of_home = |block: usize| blocks[block].home.map(|home| f64::from(home.offset));
        let of_ends = |block: usize| {
            let span = blocks.span_of(block)?;
            let (upper, lower) = (of_home(span.upper)?, of_home(span.lower)?);
            let outer = if upper.abs() > lower.abs() {
                upper
            } else {
                lower
            };
            let beside = if span.is_back {
                BESIDE_BACKBONE
            } else {
                -BESIDE_BACKBONE
            };
            Some(if outer == 0.0 { beside } else { outer })
        };
        let keys: Vec<f64> = (0..blocks.len())
            .map(|block| of_home(block).or_else(|| of_ends(block)).unwrap_or(0.0))
            .collect();
        // Among equals, the longer and then the lighter edge goes further out.
        let outwardness = |block: usize| {
            let weight = blocks.span_of(block).map_or(0.0, |span| span.weight);
            ((blocks[block].bottom - blocks[block].top) as f64 + 1.0 / (weight + 1.0))
                * keys[block].signum()
        };
        let mut order: Vec<usize> = (0..blocks.len()).collect();
        order.sort_by(|&a, &b| {
            keys[a]
                .total_cmp(&keys[b])
                .then_with(|| outwardness(a).total_cmp(&outwardness(b)))
        });

        let weights: f64 = blocks.links.iter().map(|link| link.weight).sum();
        let mut arrangement = Self {
            order,
            places: vec![0; blocks.len()],
            middle: keys.iter().filter(|&&key| key < 0.0).count(),
            backbone_length: blocks
                .blocks
                .iter()
                .filter(|block| block.is_backbone())
                .count(),
            xs: vec![0.0; blocks.len()],
            mean_weight: weights / blocks.links.len().max(1) as f64,
        };
        arrangement.pack(blocks);
        arrangement
    }

    /// The blocks left of the backbone, from the inside out.
    pub(in crate::layout::stable) fn left(&self) -> impl Iterator<Item = usize> + Clone {
        self.order[..self.middle].iter().rev().copied()
    }

    pub(in crate::layout::stable) fn backbone(&self) -> &[usize] {
        &self.order[self.middle..self.middle + self.backbone_length]
    }

    /// The blocks right of the backbone, from the inside out.
    pub(in crate::layout::stable) fn right(&self) -> impl Iterator<Item = usize> + Clone {
        self.order[self.middle + self.backbone_length..]
            .iter()
            .copied()
    }

    pub(in crate::layout::stable) fn is_left(&self, block: usize) -> bool {
        self.places[block] < self.middle
    }

    /// Estimates every x anew, and sorts by it. That changes no row, but it brings together
    /// blocks that are close in the picture, which is where a transposition looks.
    pub(in crate::layout::stable) fn pack(&mut self, blocks: &Blocks) {
        let mut inner = vec![0.0; blocks.row_count];
        for &block in self.backbone() {
            inner[blocks[block].rows()].fill(reach(&blocks[block]));
        }
        let (left, rest) = self.order.split_at(self.middle);
        let sides: [(&mut dyn Iterator<Item = &usize>, f64); 2] = [
            (&mut left.iter().rev(), -1.0),
            (&mut rest[self.backbone_length..].iter(), 1.0),
        ];
        for (side, sign) in sides {
            let mut filled = inner.clone();
            for &block in side {
                let rows = &mut filled[blocks[block].rows()];
                let distance = rows.iter().fold(
                    0.0,
                    |most, &filled| if filled > most { filled } else { most },
                ) + reach(&blocks[block]);
                rows.fill(distance + reach(&blocks[block]));
                self.xs[block] = sign * distance;
            }
        }
        self.sort_by_x();
    }

    pub(super) fn sort_by_x(&mut self) {
        self.order
            .sort_by(|&a, &b| self.xs[a].total_cmp(&self.xs[b]));
        self.middle = self.order.partition_point(|&block| self.xs[block] < 0.0);
        for (place, &block) in self.order.iter().enumerate() {
            self.places[block] = place;
        }
    }

    /// Takes a block out and puts it in at `place`, counted without it.
    pub(in crate::layout::stable) fn relocate(&mut self, block: usize, place: usize, x: f64) {
        let from = self.places[block];
        self.middle = self.middle + usize::from(x < 0.0) - usize::from(self.is_left(block));
        self.xs[block] = x;
        let (first, last) = (from.min(place), from.max(place));
        if from < place {
            self.order[first..=last].rotate_left(1)
        } else {
            self.order[first..=last].rotate_right(1)
        }
        for place in first..=last {
            self.places[self.order[place]] = place;
        }
    }

    /// Moves a block across the backbone, to the same distance on the other side.
    pub(in crate::layout::stable) fn mirror(&mut self, blocks: impl Iterator<Item = usize>) {
        for block in blocks {
            self.xs[block] = -self.xs[block];
        }
        self.sort_by_x();
    }

    /// Crossings by the product of the edges' weights, plus detours and changes of side.
    pub(in crate::layout::stable) fn cost(&self, blocks: &Blocks) -> f64 {
        let detours = blocks.links.iter().map(|link| {
            self.detour_price(link.weight) * (self.xs[link.upper] - self.xs[link.lower]).abs()
        });
        let strays = (blocks.node_count..blocks.len())
            .map(|lane| self.side_price(blocks, lane, self.is_left(lane)));
        weighted_crossings(blocks, &self.places) + detours.sum::<f64>() + strays.sum::<f64>()
    }

    /// For each point that a link runs sideways.
    pub(super) fn detour_price(&self, weight: f64) -> f64 {
        weight * (weight + 0.1 * self.mean_weight) / DETOUR_PER_CROSSING
    }

    /// For a lane that is not on the side where the global order has it: it would swing across the map.
    /// That is as bad as crossing an average edge.
    pub(super) fn side_price(&self, blocks: &Blocks, block: usize, is_left: bool) -> f64 {
        match (blocks[block].home, blocks.span_of(block)) {
            (Some(home), Some(span)) if (home.offset < 0) != is_left => {
                span.weight * self.mean_weight
            }
            _ => 0.0,
        }
    }
}

/// From a block's centre to the middle of the gap beside it.
pub(super) fn reach(block: &Block) -> f64 {
    (block.width + ESTIMATED_GAP) / 2.0
}
