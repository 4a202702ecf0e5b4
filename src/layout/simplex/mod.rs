//! Network simplex (Gansner et al. 1993), which the stable layout uses for ranks and x coordinates.
//!
//! It chooses values for integer variables so that the total cost of the arcs between them is
//! minimal. An arc has a slope on each side of its length, so `weight × |a − b|` is one arc, where
//! Gansner's auxiliary graph needs a node and two arcs. Every pivot keeps the values feasible and
//! never raises their cost, so the search can stop at a budget.

mod arc;
mod spanning_tree;
#[cfg(test)]
mod tests;

pub(super) use self::arc::SimplexArc;
use self::spanning_tree::SpanningTree;

/// Improves `values` until they are optimal, or until `budget` arcs have been visited.
///
/// The values must satisfy every hard arc at the start. Variable 0 keeps its value.
pub(super) fn solve(values: &mut [i64], arcs: &[SimplexArc], budget: usize) {
    debug_assert!(arcs.iter().all(|arc| arc.is_satisfied_by(values)));
    let variable_count = values.len();
    let mut tree = SpanningTree::new(values, arcs);
    let mut tries_since_pivot = 0;
    for variable in (1..variable_count).cycle() {
        if tries_since_pivot >= variable_count || tree.work_done() > budget {
            break;
        }
        if tree.try_pivot(variable) {
            tries_since_pivot = 0;
        } else {
            tries_since_pivot += 1;
        }
    }
}
