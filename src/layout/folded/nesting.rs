//! Phase 2 divides the connectors into properly nested sets, and gives each set a margin.
//!
//! **Expects** spans whose first block comes before their last.
//!
//! **Guarantees** that no two connectors of a set cross, and that moving one set to the other
//! margin would not reduce the crossings between sets. The fewest crossings are NP-hard to find, so
//! this follows the heuristic in section 3.3 of the paper. The sweep for very large lines guarantees
//! only the first.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::types::{BlockSpan, NestedSet};
use crate::layout::sides::{HorizontalSide, LeftAndRight};
use crate::support::job::{Cancelled, Job};

/// Returns the set of each connector.
pub(super) fn assign_sets(spans: &[BlockSpan], job: &Job) -> Result<Vec<NestedSet>, Cancelled> {
    let set_of = split_into_nested_sets(spans, job)?;
    let crossings = crossings_between_sets(spans, &set_of, job)?;

    let mut next_level = LeftAndRight::both(0);
    let mut sets = Vec::with_capacity(crossings.len());
    for margin in choose_margins(&crossings) {
        let level = next_level[margin];
        next_level[margin] += 1;
        sets.push(NestedSet { margin, level });
    }
    Ok(set_of.into_iter().map(|set| sets[set]).collect())
}

/// Puts each connector into the set that encloses it most tightly, and alternates the sets' margins.
pub(super) fn assign_sets_in_one_sweep(spans: &[BlockSpan]) -> Vec<NestedSet> {
    /// The next connector of a set must end at or before this block.
    #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
    struct SetLimit {
        block: usize,
        set: usize,
    }
    const UNLIMITED: usize = usize::MAX;

    let mut limits: BTreeSet<SetLimit> = BTreeSet::new();
    // For each set, these are the limits that hold again once its inner connectors have ended.
    let mut outer_limits: Vec<Vec<usize>> = Vec::new();
    let mut set_of = vec![0; spans.len()];
    for index in outermost_first(spans) {
        let BlockSpan { first, last } = spans[index];
        while let Some(&SetLimit { block, set }) = limits.first()
            && block <= first
        {
            limits.pop_first();
            let block = outer_limits[set].pop().unwrap_or(UNLIMITED);
            limits.insert(SetLimit { block, set });
        }
        let tightest = limits
            .range(
                SetLimit {
                    block: last,
                    set: 0,
                }..,
            )
            .next();
        let set = match tightest.copied() {
            Some(limit) => {
                limits.remove(&limit);
                outer_limits[limit.set].push(limit.block);
                limit.set
            }
            None => {
                outer_limits.push(Vec::new());
                outer_limits.len() - 1
            }
        };
        limits.insert(SetLimit { block: last, set });
        set_of[index] = set;
    }
    let nested_set = |set: usize| NestedSet {
        margin: if set.is_multiple_of(2) {
            HorizontalSide::Right
        } else {
            HorizontalSide::Left
        },
        level: set / 2,
    };
    set_of.into_iter().map(nested_set).collect()
}

/// Returns the indices of the spans by their first block, and the longer first among equals.
fn outermost_first(spans: &[BlockSpan]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..spans.len()).collect();
    order.sort_by_key(|&index| (spans[index].first, Reverse(spans[index].last)));
    order
}

/// Takes out a largest nested set until no connector is left. Returns the number of each one's set.
fn split_into_nested_sets(spans: &[BlockSpan], job: &Job) -> Result<Vec<usize>, Cancelled> {
    let mut set_of = vec![0; spans.len()];
    let mut remaining: Vec<usize> = (0..spans.len()).collect();
    let mut set = 0;
    while !remaining.is_empty() {
        job.check()?;
        let remaining_spans: Vec<BlockSpan> = remaining.iter().map(|&index| spans[index]).collect();
        let is_in_set = largest_nested_subset(&remaining_spans);
        for (connector, is_in_set) in std::mem::take(&mut remaining).into_iter().zip(is_in_set) {
            if is_in_set {
                set_of[connector] = set;
            } else {
                remaining.push(connector);
            }
        }
        set += 1;
    }
    Ok(set_of)
}

/// Returns a symmetric matrix of how often two sets would cross if they had the same margin.
fn crossings_between_sets(
    spans: &[BlockSpan],
    set_of: &[usize],
    job: &Job,
) -> Result<Vec<Vec<u64>>, Cancelled> {
    let set_count = set_of.iter().max().map_or(0, |last| last + 1);
    let mut crossings = vec![vec![0; set_count]; set_count];
    for (&span, &set) in spans.iter().zip(set_of).filter(|&(_, &set)| set > 0) {
        job.check()?;
        for (&other_span, &other_set) in spans.iter().zip(set_of) {
            if other_set < set && span.crosses(other_span) {
                crossings[set][other_set] += 1;
                crossings[other_set][set] += 1;
            }
        }
    }
    Ok(crossings)
}

/// Each set first takes the margin in which it crosses the earlier sets least. Sets then change
/// their margin while that helps. The paper chooses at random, which would not be reproducible.
fn choose_margins(crossings: &[Vec<u64>]) -> Vec<HorizontalSide> {
    let mut margins = Vec::with_capacity(crossings.len());
    for of_set in crossings {
        let counts = crossings_per_margin(of_set, &margins);
        margins.push(if counts.left < counts.right {
            HorizontalSide::Left
        } else {
            HorizontalSide::Right
        });
    }

    let is_better_opposite = |set: usize, margins: &[HorizontalSide]| {
        let counts = crossings_per_margin(&crossings[set], margins);
        counts[margins[set].opposite()] < counts[margins[set]]
    };
    while let Some(set) = (0..margins.len()).find(|&set| is_better_opposite(set, &margins)) {
        margins[set] = margins[set].opposite();
    }
    margins
}

/// Sums one set's crossings with the sets that have a margin so far.
fn crossings_per_margin(crossings: &[u64], margins: &[HorizontalSide]) -> LeftAndRight<u64> {
    let mut counts = LeftAndRight::both(0);
    for (&margin, count) in margins.iter().zip(crossings) {
        counts[margin] += count;
    }
    counts
}

/// Returns for each span whether it belongs to a largest subset in which no two cross.
pub(super) fn largest_nested_subset(spans: &[BlockSpan]) -> Vec<bool> {
    let order = outermost_first(spans);
    let sorted_spans: Vec<BlockSpan> = order.iter().map(|&index| spans[index]).collect();

    let mut is_in_subset = vec![false; spans.len()];
    for position in NestingTable::new(&sorted_spans).best_subset() {
        is_in_subset[order[position]] = true;
    }
    is_in_subset
}

/// The paper's dynamic program, whose table has columns only for the blocks at which a span ends.
struct NestingTable<'a> {
    /// The spans are sorted by their first block, and the longer comes first among equals.
    spans: &'a [BlockSpan],
    /// The distinct last blocks of the spans, in ascending order.
    last_blocks: Vec<usize>,
    /// The size of the largest nested subset for each [`NestingSubproblem`], row by row.
    sizes: Vec<u32>,
}

/// The spans from position `first_span` on that end at or before `last_blocks[end_limit]`.
#[derive(Clone, Copy)]
struct NestingSubproblem {
    first_span: usize,
    end_limit: usize,
}

impl<'a> NestingTable<'a> {
    fn new(spans: &'a [BlockSpan]) -> Self {
        let mut last_blocks: Vec<usize> = spans.iter().map(|span| span.last).collect();
        last_blocks.sort_unstable();
        last_blocks.dedup();
        // The extra row of zeros stands for no spans at all.
        let sizes = vec![0; (spans.len() + 1) * last_blocks.len()];
        let mut table = Self {
            spans,
            last_blocks,
            sizes,
        };
        for position in (0..spans.len()).rev() {
            table.fill_row(position);
        }
        table
    }

    /// Fills one row from the rows after it. The span at `position` is either left out, or taken
    /// together with the best subset inside it and the best subset after it:
    ///
    /// `size[span][limit] = max(size[span + 1][limit], 1 + size_inside + size[after][limit])`
    fn fill_row(&mut self, position: usize) {
        let inside = self.inside(position);
        let size_inside = self.size(inside);
        let rows_skipped = self.first_span_after(position) - (position + 1);

        let width = self.last_blocks.len();
        let (row, later_rows) = self.sizes[position * width..].split_at_mut(width);
        let sizes_without = &later_rows[..width];
        let sizes_after = &later_rows[rows_skipped * width..];
        row.copy_from_slice(sizes_without);
        // The span can be taken only under the limits that it does not exceed.
        for (size, size_after) in row.iter_mut().zip(sizes_after).skip(inside.end_limit) {
            *size = (*size).max(size_inside + 1 + size_after);
        }
    }

    /// Returns the positions of the spans in a largest nested subset of all spans.
    fn best_subset(&self) -> Vec<usize> {
        let mut subset = Vec::new();
        let Some(end_limit) = self.last_blocks.len().checked_sub(1) else {
            return subset;
        };
        let mut pending = vec![NestingSubproblem {
            first_span: 0,
            end_limit,
        }];
        while let Some(problem) = pending.pop() {
            if self.size(problem) == 0 {
                continue;
            }
            let position = problem.first_span;
            let without = NestingSubproblem {
                first_span: position + 1,
                ..problem
            };
            if self.size(without) == self.size(problem) {
                pending.push(without);
            } else {
                subset.push(position);
                pending.push(self.inside(position));
                pending.push(NestingSubproblem {
                    first_span: self.first_span_after(position),
                    ..problem
                });
            }
        }
        subset
    }

    fn size(&self, problem: NestingSubproblem) -> u32 {
        self.sizes[problem.first_span * self.last_blocks.len() + problem.end_limit]
    }

    /// Returns the subproblem of the spans that lie inside the one at `position`.
    fn inside(&self, position: usize) -> NestingSubproblem {
        let last = self.spans[position].last;
        NestingSubproblem {
            first_span: position + 1,
            end_limit: self.last_blocks.partition_point(|&block| block < last),
        }
    }

    /// Returns the position of the first span that starts at or after the end of this one.
    fn first_span_after(&self, position: usize) -> usize {
        let last = self.spans[position].last;
        self.spans.partition_point(|other| other.first < last)
    }
}
