//! The constrained transposition.
//!
//! The paper swaps two neighbours while that pays. Here a block is swapped through its whole row
//! and stays where the sum was best (sifting), so that a lane can cross a bad place to a good one.

use super::Arrangement;
use super::arrangement::reach;
use crate::layout::stable::blocks::Blocks;
use crate::support::job::{Cancelled, Job};

/// A place for the block that is being moved.
#[derive(Clone, Copy)]
struct Candidate {
    cost: f64,
    place: usize,
    x: f64,
}

impl Arrangement {
    /// Sifts every block once, and says whether any moved.
    pub(in crate::layout::stable) fn transpose(
        &mut self,
        blocks: &Blocks,
        job: &Job,
    ) -> Result<bool, Cancelled> {
        let mut has_moved = false;
        for block in (0..blocks.len())
            .rev()
            .filter(|&block| !blocks[block].is_backbone())
        {
            job.check()?;
            has_moved |= self.sift(blocks, block);
        }
        self.pack(blocks);
        Ok(has_moved)
    }

    pub(in crate::layout::stable) fn sift(&mut self, blocks: &Blocks, block: usize) -> bool {
        let (mut inner, mut crossing_backbone) = (0.0_f64, 0.0);
        for &other in self
            .backbone()
            .iter()
            .filter(|&&other| blocks[other].shares_row_with(&blocks[block]))
        {
            inner = inner.max(reach(&blocks[other]));
            crossing_backbone += self.swap_cost(blocks, block, other);
        }
        let was_left = self.is_left(block);
        let middle = self.middle - usize::from(was_left);
        let mut search = Search {
            blocks,
            block,
            arrangement: self,
            best: None,
            present: 0.0,
        };
        // The global order also fixes on which side of the backbone a constrained block stands.
        if was_left || !blocks[block].is_constrained() {
            search.side(
                self.left(),
                -1.0,
                Candidate {
                    cost: 0.0,
                    place: middle,
                    x: inner,
                },
            );
        }
        if !was_left || !blocks[block].is_constrained() {
            let place = middle + self.backbone_length;
            search.side(
                self.right(),
                1.0,
                Candidate {
                    cost: crossing_backbone,
                    place,
                    x: inner,
                },
            );
        }
        let better = search.best.filter(|best| best.cost < search.present - 1e-6);
        better
            .inspect(|best| self.relocate(block, best.place, best.x))
            .is_some()
    }

    /// What the weighted crossings grow by when `moving` goes from just left of `other` to just right
    /// of it. Only the gaps above and below their common rows can change.
    #[inline]
    fn swap_cost(&self, blocks: &Blocks, moving: usize, other: usize) -> f64 {
        let (a, b) = (&blocks[moving], &blocks[other]);
        // A lane that passes through a gap is its own neighbour there, and both stand at `other`.
        let passing = |lane: usize| [(other, blocks[lane].weight)];
        let above = match a.top.cmp(&b.top) {
            std::cmp::Ordering::Less => self.inversions(&passing(moving), blocks.above(other)),
            std::cmp::Ordering::Equal => self.inversions(blocks.above(moving), blocks.above(other)),
            std::cmp::Ordering::Greater => self.inversions(blocks.above(moving), &passing(other)),
        };
        let below = match a.bottom.cmp(&b.bottom) {
            std::cmp::Ordering::Less => self.inversions(blocks.below(moving), &passing(other)),
            std::cmp::Ordering::Equal => self.inversions(blocks.below(moving), blocks.below(other)),
            std::cmp::Ordering::Greater => self.inversions(&passing(moving), blocks.below(other)),
        };
        above + below
    }

    /// The weight of the pairs that are in order, less that of the pairs that are not.
    #[inline]
    fn inversions(&self, firsts: &[(usize, f64)], seconds: &[(usize, f64)]) -> f64 {
        let mut sum = 0.0;
        for &(first, first_weight) in firsts {
            for &(second, second_weight) in seconds {
                sum += f64::from(self.places[second].cmp(&self.places[first]) as i8)
                    * first_weight
                    * second_weight;
            }
        }
        sum
    }
}

struct Search<'a> {
    blocks: &'a Blocks,
    block: usize,
    arrangement: &'a Arrangement,
    best: Option<Candidate>,
    /// The cost of the place where the block is.
    present: f64,
}

impl Search<'_> {
    /// Walks outward from `at`, which lies against the backbone and whose x is the room taken so far.
    fn side(&mut self, outward: impl Iterator<Item = usize>, sign: f64, mut at: Candidate) {
        let Self {
            blocks,
            block,
            arrangement,
            ..
        } = *self;
        let moving = &blocks[block];
        at.cost += arrangement.side_price(blocks, block, sign < 0.0);
        let mut has_passed_itself = false;
        let mut here = self.consider(at, sign);
        for other in outward {
            if other == block {
                (self.present, has_passed_itself) = (here, true);
                continue;
            }
            at.place = if sign < 0.0 {
                at.place - 1
            } else {
                at.place + 1
            };
            if !blocks[other].shares_row_with(moving) {
                continue;
            }
            if moving.is_constrained() && blocks[other].is_constrained() {
                if has_passed_itself {
                    return;
                }
                self.best = None;
            }
            at.cost += sign * arrangement.swap_cost(blocks, block, other);
            at.x =
                at.x.max(arrangement.xs[other].abs() + reach(&blocks[other]));
            here = self.consider(at, sign);
        }
    }

    /// Adds the detours to a place's cost, and returns that.
    fn consider(&mut self, at: Candidate, sign: f64) -> f64 {
        let Self {
            blocks,
            block,
            arrangement,
            ..
        } = *self;
        let x = sign * (at.x + reach(&blocks[block]));
        let detour = |&(other, weight): &(usize, f64)| {
            arrangement.detour_price(weight) * (x - arrangement.xs[other]).abs()
        };
        let cost = at.cost + blocks.neighbours(block).iter().map(detour).sum::<f64>();
        if self.best.is_none_or(|best| cost < best.cost) {
            self.best = Some(Candidate {
                cost,
                place: at.place,
                x,
            });
        }
        cost
    }
}
