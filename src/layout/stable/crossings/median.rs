//! The constrained weighted median.

use super::Arrangement;
use crate::layout::stable::blocks::Blocks;

/// Keeps two blocks apart that may not pass each other, in points.
const HAIR: f64 = 1e-3;

impl Arrangement {
    /// Sweeps down in odd iterations and up in even ones. Each block goes to the weighted median of
    /// its neighbours in the row before, but a constrained block never passes another.
    pub(super) fn weighted_median(&mut self, blocks: &Blocks, iteration: usize) {
        let is_downward = iteration % 2 == 1;
        let constrained: Vec<usize> = self
            .order
            .iter()
            .copied()
            .filter(|&block| blocks[block].is_constrained())
            .collect();
        let mut sweep: Vec<usize> = self.left().chain(self.right()).collect();
        sweep.sort_by_key(|&block| {
            if is_downward {
                blocks[block].top
            } else {
                blocks.row_count - blocks[block].bottom
            }
        });
        let mut neighbours = Vec::new();
        for block in sweep {
            let before = if is_downward {
                blocks.above(block)
            } else {
                blocks.below(block)
            };
            neighbours.clear();
            neighbours.extend(
                before
                    .iter()
                    .map(|&(other, weight)| (self.xs[other], weight)),
            );
            // A median on the backbone does not say which side to take, so the block stays.
            let Some(median) = median_of(&mut neighbours).filter(|&x| x != 0.0) else {
                continue;
            };
            let (mut least, mut most) = (f64::MIN, f64::MAX);
            if blocks[block].is_constrained() {
                (least, most) = if self.is_left(block) {
                    (least, -HAIR)
                } else {
                    (HAIR, most)
                };
                for &other in constrained
                    .iter()
                    .filter(|&&other| blocks[other].shares_row_with(&blocks[block]))
                {
                    if self.places[other] < self.places[block] {
                        least = least.max(self.xs[other] + HAIR);
                    } else if other != block {
                        most = most.min(self.xs[other] - HAIR);
                    }
                }
            }
            if least <= most {
                self.xs[block] = median.clamp(least, most);
            }
        }
        self.sort_by_x();
        self.pack(blocks);
    }
}

/// The first x at which half of the weight is reached.
fn median_of(weighted: &mut [(f64, f64)]) -> Option<f64> {
    weighted.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut rest = weighted.iter().map(|&(_, weight)| weight).sum::<f64>() / 2.0;
    weighted.iter().find_map(|&(x, weight)| {
        rest -= weight;
        (rest <= 0.0).then_some(x)
    })
}
