//! These tests compare the solver with brute force on small random problems.

use super::{SimplexArc, solve};

const MAX_ARC_LENGTH: i64 = 2;

struct SimplexProblem {
    feasible_values: Vec<i64>,
    arcs: Vec<SimplexArc>,
}

impl SimplexProblem {
    fn random(seed: u64) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let variable_count = rng.usize(2..=5);
        let mut values = vec![0; variable_count];
        for value in &mut values[1..] {
            *value = rng.i64(-6..=6);
        }
        let mut arcs = Vec::new();
        for _ in 0..rng.usize(..12) {
            let tail = rng.usize(..variable_count);
            let head = rng.usize(..variable_count);
            let length = rng.i64(-MAX_ARC_LENGTH..=MAX_ARC_LENGTH);
            let weight = rng.i64(0..6);
            let is_hard = rng.bool() && values[head] - values[tail] >= length;
            arcs.push(if is_hard {
                SimplexArc::at_least(tail, head, length, weight)
            } else {
                SimplexArc::pull(tail, head, length, weight)
            });
        }
        Self {
            feasible_values: values,
            arcs,
        }
    }

    fn solution(&self, budget: usize) -> Vec<i64> {
        let mut values = self.feasible_values.clone();
        solve(&mut values, &self.arcs, budget);
        values
    }

    /// Returns `None` if the values break a constraint.
    fn cost(&self, values: &[i64]) -> Option<i64> {
        let cost_of_arc = |arc: &SimplexArc| match arc.slack(values) {
            slack @ 0.. => Some(slack * arc.long_slope),
            _ if arc.is_hard() => None,
            slack => Some(-slack * arc.short_slope),
        };
        self.arcs.iter().map(cost_of_arc).sum()
    }

    /// Some optimum has every variable within one arc's length of another one, so only the values
    /// that a chain of arcs from variable 0 can reach are tried.
    fn min_cost_by_brute_force(&self) -> Option<i64> {
        let variable_count = self.feasible_values.len();
        let max_value = MAX_ARC_LENGTH * (variable_count as i64 - 1);
        let choices = 2 * max_value + 1;
        let mut values = vec![0; variable_count];
        let mut costs = Vec::new();
        for combination in 0..choices.pow(variable_count as u32 - 1) {
            for (digit, value) in (0..).zip(&mut values[1..]) {
                *value = combination / choices.pow(digit) % choices - max_value;
            }
            costs.extend(self.cost(&values));
        }
        costs.into_iter().min()
    }
}

#[test]
fn finds_what_brute_force_finds() {
    for seed in 0..400 {
        let problem = SimplexProblem::random(seed);
        let values = problem.solution(usize::MAX);
        assert_eq!(values[0], 0);
        assert_eq!(
            problem.cost(&values),
            problem.min_cost_by_brute_force(),
            "seed {seed}"
        );
    }
}

#[test]
fn any_budget_leaves_feasible_values_that_are_no_worse() {
    for seed in 0..400 {
        let problem = SimplexProblem::random(seed);
        let initial_cost = problem.cost(&problem.feasible_values).unwrap();
        let costs = [0, 5, 20, 60].map(|budget| problem.cost(&problem.solution(budget)).unwrap());
        assert!(costs[0] <= initial_cost, "seed {seed}");
        assert!(costs.is_sorted_by(|a, b| a >= b), "seed {seed}");
    }
}
