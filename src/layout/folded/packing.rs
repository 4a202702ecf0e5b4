//! Which blocks share a row: the folding of least height for a width, and the width for an aspect ratio.
//!
//! Side 0's connectors pass other rows on the right, and side 1's on the left. So they run above a row that heads
//! for their side, to its end, and below one that comes from there, to its start.

use super::nesting::Span;
use super::{BETWEEN_ROWS, Block};
use crate::support::job::{Cancelled, Job};

/// A connector as packing sees it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Load {
    pub(super) span: Span,
    pub(super) side: usize,
    pub(super) set: usize,
    pub(super) thickness: f64,
}

pub(super) struct Packer<'a> {
    blocks: &'a [Block],
    /// By side and block: the other end of each of its connectors, and that connector.
    ends: [Vec<Vec<(usize, Load)>>; 2],
    sets: usize,
}

#[derive(Clone, Copy)]
struct Sweep {
    side: usize,
    is_above: bool,
    width: f64,
}

#[derive(Debug)]
pub(super) struct Packing {
    /// The first block of each row.
    pub(super) firsts: Vec<usize>,
    pub(super) height: f64,
}

impl<'a> Packer<'a> {
    pub(super) fn new(blocks: &'a [Block], loads: &[Load]) -> Self {
        let mut ends = [0, 1].map(|_| vec![Vec::new(); blocks.len()]);
        for &load in loads {
            ends[load.side][load.span.0].push((load.span.1, load));
            ends[load.side][load.span.1].push((load.span.0, load));
        }
        Self {
            blocks,
            ends,
            sets: loads.iter().map(|load| load.set + 1).max().unwrap_or(1),
        }
    }

    /// The folding that can be drawn largest in an area of this width over height. `margins` are beside the rows.
    pub(super) fn for_aspect(
        &self,
        aspect: f64,
        margins: f64,
        job: &Job,
    ) -> Result<Packing, Cancelled> {
        let fits = |width: f64| {
            job.check()
                .map(|()| width + margins >= aspect * self.for_width(width).height)
        };
        let all: f64 = self.blocks.iter().map(Block::length).sum();
        // Doubling from below keeps the rows short, and the work follows their length.
        let (mut narrow, mut wide) = (0.0, self.widest_tie());
        while wide < all && !fits(wide)? {
            (narrow, wide) = (wide, all.min(2.0 * wide));
        }
        while narrow > 0.0 && wide - narrow > 0.004 * wide {
            let middle = f64::midpoint(narrow, wide);
            *(if fits(middle)? {
                &mut wide
            } else {
                &mut narrow
            }) = middle;
        }
        // The height falls in jumps, so the side of the jump that is too tall may still be the better one.
        let extent =
            |packing: &Packing| (self.widest_row(packing) + margins).max(aspect * packing.height);
        let (wide, narrow) = (
            self.for_width(wide),
            (narrow > 0.0).then(|| self.for_width(narrow)),
        );
        Ok(narrow
            .filter(|narrow| extent(narrow) < extent(&wide))
            .unwrap_or(wide))
    }

    /// A row always takes one block and those tied to it. Rows alternate, so the table has the direction as a second index.
    pub(super) fn for_width(&self, width: f64) -> Packing {
        let count = self.blocks.len();
        let (mut loads, mut tops, mut bottoms) =
            (vec![(0.0, 0.0); self.sets], Vec::new(), Vec::new());
        // The tops of the rows that start at a block in a direction lie between two neighbours here.
        let mut bounds = vec![0];
        for (first, direction) in (0..count).flat_map(|first| [(first, 0), (first, 1)]) {
            self.sweep(
                first..count,
                Sweep {
                    side: direction,
                    is_above: true,
                    width,
                },
                &mut loads,
                &mut tops,
            );
            bounds.push(tops.len());
        }
        // By the number of blocks, and the direction of the row that comes next: the least height, and its last row's start.
        let mut least = vec![[(f64::INFINITY, 0); 2]; count + 1];
        least[0][0].0 = -BETWEEN_ROWS;
        for (last, direction) in (0..count).flat_map(|last| [(last, 0), (last, 1)]) {
            bottoms.clear();
            let below = Sweep {
                side: 1 - direction,
                is_above: false,
                width,
            };
            self.sweep((0..=last).rev(), below, &mut loads, &mut bottoms);
            for (more, bottom) in bottoms.iter().enumerate() {
                let own = 2 * (last - more) + direction;
                let Some(top) = tops[bounds[own]..bounds[own + 1]].get(more) else {
                    break;
                };
                if self.blocks[last - more].is_tied_back {
                    continue;
                }
                let height = least[last - more][direction].0 + BETWEEN_ROWS + top + bottom;
                // Of equal foldings, the one whose earlier rows are fuller wins.
                if height < least[last + 1][1 - direction].0 - 1e-9 {
                    least[last + 1][1 - direction] = (height, last - more);
                }
            }
        }
        let mut direction = usize::from(least[count][1].0 < least[count][0].0);
        let (height, mut firsts) = (least[count][direction].0, vec![count]);
        while let Some(&end) = firsts.last().filter(|&&end| end > 0) {
            firsts.push(least[end][direction].1);
            direction = 1 - direction;
        }
        firsts.reverse();
        firsts.pop();
        Packing { firsts, height }
    }

    pub(super) fn widest_row(&self, packing: &Packing) -> f64 {
        let ends = packing
            .firsts
            .iter()
            .copied()
            .skip(1)
            .chain([self.blocks.len()]);
        packing
            .firsts
            .iter()
            .zip(ends)
            .map(|(&first, end)| self.blocks[first..end].iter().map(Block::length).sum())
            .fold(0.0, f64::max)
    }

    fn widest_tie(&self) -> f64 {
        let ties = self.blocks.chunk_by(|_, next| next.is_tied_back);
        ties.map(|tie| tie.iter().map(Block::length).sum())
            .fold(1.0, f64::max)
    }

    /// Adds the height on one side of the spine of each row that holds the first so many of `blocks`. What lies over
    /// a block does not depend on where the row stops, so one sweep gives them all. `loads` is scratch: by set, what
    /// lies over the sweep now and the most so far. The first set's most includes the blocks.
    fn sweep(
        &self,
        blocks: impl Iterator<Item = usize>,
        Sweep {
            side,
            is_above,
            width,
        }: Sweep,
        loads: &mut [(f64, f64)],
        heights: &mut Vec<f64>,
    ) {
        loads.fill((0.0, 0.0));
        let (mut room, mut total, mut origin) = (width + 1e-6, 0.0, None);
        for at in blocks {
            let origin = *origin.get_or_insert(at);
            let (first, last) = (origin.min(at), origin.max(at));
            let own = if is_above {
                self.blocks[at].top
            } else {
                self.blocks[at].bottom
            };
            room -= self.blocks[at].length();
            if room < 0.0
                && !self.blocks[first + 1..=last]
                    .iter()
                    .all(|block| block.is_tied_back)
            {
                break;
            }
            let mut note = |(now, most): &mut (f64, f64), base: f64| {
                if *now + base > *most {
                    total += *now + base - *most;
                    *most = *now + base;
                }
            };
            note(&mut loads[0], own);
            let ends = &self.ends[side][at];
            for &(other, load) in ends {
                loads[load.set].0 += if (first..=last).contains(&other) {
                    -load.thickness
                } else {
                    load.thickness
                };
            }
            ends.iter().for_each(|(_, load)| {
                note(&mut loads[load.set], if load.set == 0 { own } else { 0.0 })
            });
            heights.push(total);
        }
    }
}
