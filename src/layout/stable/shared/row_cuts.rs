//! Cuts a line of nodes into rows, so that no edge stays in one row and the edges are short.
//!
//! An edge is as long as the number of cuts that it crosses. So each possible cut has a cost of its
//! own, and a dynamic program finds the cheapest set of cuts that has one under every edge.

/// A row for every node costs as much as making every edge this many rows longer.
const COST_OF_ALL_ROWS: f64 = 1.0;

/// Returns the cost of one row of a view, whose edges have weights that add up to 1.
pub(crate) fn row_cost(node_count: usize) -> f64 {
    COST_OF_ALL_ROWS / node_count.max(1) as f64
}

/// An edge between two positions of the line, whatever its direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LineEdge {
    upper: usize,
    lower: usize,
    weight: f64,
}

impl LineEdge {
    /// The two positions must differ.
    pub(crate) fn between(one: usize, other: usize, weight: f64) -> Self {
        Self {
            upper: one.min(other),
            lower: one.max(other),
            weight,
        }
    }
}

/// What is known of the cut just before one position.
#[derive(Clone, Copy, Default)]
struct PossibleCut {
    /// The weight of the edges across this cut, minus the weight across the one before.
    weight_change: f64,
    /// A row that has this position may not begin before `earliest_row_start`.
    earliest_row_start: usize,
    /// The least cost of all cuts up to this one, if it is made.
    cost: f64,
    /// The row that ends at this cut then begins here.
    row_start: usize,
}

/// Holds the dynamic program's table, which a search uses many times.
#[derive(Default)]
pub(crate) struct RowCutter {
    cuts: Vec<PossibleCut>,
}

impl RowCutter {
    /// Returns the least sum of the edges' weighted lengths, plus `row_cost` for each row.
    pub(crate) fn cut(
        &mut self,
        len: usize,
        edges: impl Iterator<Item = LineEdge>,
        row_cost: f64,
    ) -> f64 {
        let cuts = &mut self.cuts;
        cuts.clear();
        cuts.resize(len + 1, PossibleCut::default());
        for LineEdge {
            upper,
            lower,
            weight,
        } in edges
        {
            cuts[upper + 1].weight_change += weight;
            cuts[lower + 1].weight_change -= weight;
            cuts[lower].earliest_row_start = cuts[lower].earliest_row_start.max(upper + 1);
        }
        let mut weight_across = 0.0;
        let mut earliest_start = 0;
        for end in 1..=len {
            weight_across += cuts[end].weight_change;
            earliest_start = earliest_start.max(cuts[end - 1].earliest_row_start);
            let mut row_start = end - 1;
            for start in (earliest_start..end - 1).rev() {
                if cuts[start].cost < cuts[row_start].cost {
                    row_start = start;
                }
            }
            cuts[end].cost = cuts[row_start].cost + weight_across + row_cost;
            cuts[end].row_start = row_start;
        }
        cuts[len].cost
    }

    /// Returns the row of each position, as the last call of [`Self::cut`] found it.
    pub(crate) fn rows(&self) -> Vec<usize> {
        let mut row_lengths = Vec::new();
        let mut end = self.cuts.len().saturating_sub(1);
        while end > 0 {
            let start = self.cuts[end].row_start;
            row_lengths.push(end - start);
            end = start;
        }
        let from_top = row_lengths.into_iter().rev().enumerate();
        from_top
            .flat_map(|(row, length)| std::iter::repeat_n(row, length))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns `None` if an edge stays in one row.
    fn cost_of(rows: &[usize], edges: &[LineEdge], row_cost: f64) -> Option<f64> {
        let mut cost = row_cost * (rows[rows.len() - 1] + 1) as f64;
        for edge in edges {
            let length = std::num::NonZero::new(rows[edge.lower] - rows[edge.upper])?;
            cost += edge.weight * length.get() as f64;
        }
        Some(cost)
    }

    #[test]
    fn no_other_set_of_cuts_is_cheaper() {
        for seed in 0..300 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let len = rng.usize(2..10);
            let mut edges = Vec::new();
            for _ in 0..rng.usize(..10) {
                let lower = rng.usize(1..len);
                edges.push(LineEdge::between(
                    rng.usize(..lower),
                    lower,
                    f64::from(rng.u8(..9)),
                ));
            }
            let row_cost = f64::from(rng.u8(..9));
            let rows_of = |cuts: usize| -> Vec<usize> {
                (0..len)
                    .map(|position| (cuts % (1 << position)).count_ones() as usize)
                    .collect()
            };
            let costs =
                (0..1 << (len - 1)).filter_map(|cuts| cost_of(&rows_of(cuts), &edges, row_cost));
            let cheapest = costs.reduce(f64::min);

            let mut cutter = RowCutter::default();
            let cost = cutter.cut(len, edges.iter().copied(), row_cost);
            assert_eq!(Some(cost), cheapest, "seed {seed}");
            assert_eq!(
                cost_of(&cutter.rows(), &edges, row_cost),
                cheapest,
                "seed {seed}"
            );
        }
    }
}
