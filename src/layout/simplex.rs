//! Network simplex (Gansner et al. 1993), for ranks and for x positions.
//!
//! It places integer variables so that the summed cost of the arcs between them is least. An arc
//! has a slope on each side of its length, so `weight × |a − b|` is one arc where Gansner's
//! auxiliary graph spends a node and two. Every step keeps the placement feasible and never makes
//! it worse, so the search can stop at a budget.

/// The slope that forbids.
const HARD: i64 = i64::MAX / 4;
const NONE: usize = usize::MAX;

/// Costs nothing where `head − tail = length`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arc {
    tail: usize,
    head: usize,
    length: i64,
    /// The cost of each unit that the arc is too short, and too long.
    short_slope: i64,
    long_slope: i64,
}

impl Arc {
    /// `head − tail ≥ length`, with `weight` for each unit beyond that.
    pub(super) fn at_least(tail: usize, head: usize, length: i64, weight: i64) -> Self {
        Self {
            tail,
            head,
            length,
            short_slope: HARD,
            long_slope: weight,
        }
    }

    /// `weight` for each unit that `head − tail` is off `length`.
    pub(super) fn pull(tail: usize, head: usize, length: i64, weight: i64) -> Self {
        Self {
            tail,
            head,
            length,
            short_slope: weight,
            long_slope: weight,
        }
    }

    fn slack(&self, places: &[i64]) -> i64 {
        places[self.head] - places[self.tail] - self.length
    }
}

/// Improves feasible `places` until they are optimal or `budget` arcs were looked at. Variable 0 stays.
pub(super) fn solve(places: &mut [i64], arcs: &[Arc], budget: usize) {
    debug_assert!(
        arcs.iter()
            .all(|arc| arc.short_slope < HARD || arc.slack(places) >= 0)
    );
    let mut tree = Tree::new(places, arcs);
    let count = tree.places.len();
    let mut settled = 0;
    for variable in (1..count).cycle() {
        if settled >= count || tree.work > budget {
            break;
        }
        settled = if tree.improve(variable) {
            0
        } else {
            settled + 1
        };
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Short,
    /// In the tree, and so at its length.
    Tight,
    Long,
}

/// A spanning tree of tight arcs. At first each variable hangs from variable 0 by no arc at all.
struct Tree<'a> {
    places: &'a mut [i64],
    arcs: &'a [Arc],
    states: Vec<State>,
    /// Each variable's arcs with their other ends, at `first_incident[v]..first_incident[v + 1]`.
    incident: Vec<(u32, u32)>,
    first_incident: Vec<usize>,
    parents: Vec<usize>,
    parent_arcs: Vec<usize>,
    /// What moving a variable's whole subtree up by one unit costs on the arcs outside the tree.
    cut_values: Vec<i64>,
    subtree: Vec<usize>,
    is_in_subtree: Vec<bool>,
    /// Distances at which an arc that leaves the moving subtree reaches its length.
    bends: Vec<(i64, usize)>,
    work: usize,
}

impl<'a> Tree<'a> {
    fn new(places: &'a mut [i64], arcs: &'a [Arc]) -> Self {
        let count = places.len();
        let mut first_incident = vec![0; count + 1];
        for arc in arcs {
            first_incident[arc.tail] += 1;
            first_incident[arc.head] += 1;
        }
        for variable in 0..count {
            first_incident[variable + 1] += first_incident[variable];
        }
        let mut incident = vec![(0, 0); 2 * arcs.len()];
        for (index, arc) in arcs.iter().enumerate() {
            for (end, other) in [(arc.tail, arc.head), (arc.head, arc.tail)] {
                first_incident[end] -= 1;
                incident[first_incident[end]] = (index as u32, other as u32);
            }
        }
        let mut tree = Self {
            places,
            arcs,
            states: vec![State::Tight; arcs.len()],
            incident,
            first_incident,
            parents: vec![0; count],
            parent_arcs: vec![NONE; count],
            cut_values: vec![0; count],
            subtree: Vec::new(),
            is_in_subtree: vec![false; count],
            bends: Vec::new(),
            work: 0,
        };
        for (index, arc) in arcs.iter().enumerate() {
            tree.set_state(
                index,
                if arc.slack(tree.places) < 0 {
                    State::Short
                } else {
                    State::Long
                },
            );
        }
        tree
    }

    /// Moves the subtree of `top` as far as that pays, and says whether it did.
    fn improve(&mut self, top: usize) -> bool {
        let (up_slope, down_slope) = match self.arcs.get(self.parent_arcs[top]) {
            Some(arc) if arc.head == top => (arc.long_slope, arc.short_slope),
            Some(arc) => (arc.short_slope, arc.long_slope),
            None => (0, 0),
        };
        let (direction, rate) = match self.cut_values[top] {
            cut if cut + up_slope < 0 => (1, cut + up_slope),
            cut if down_slope - cut < 0 => (-1, down_slope - cut),
            _ => return false,
        };
        self.collect_subtree(top);
        self.collect_bends(direction);
        // Costs are never negative, so some arc always stops the move.
        if let Some((distance, entering)) = self.pass_bends(rate) {
            let leaving = self.parent_arcs[top];
            if let Some(arc) = self.arcs.get(leaving) {
                self.set_state(
                    leaving,
                    if (arc.head == top) == (direction > 0) {
                        State::Long
                    } else {
                        State::Short
                    },
                );
            }
            self.set_state(entering, State::Tight);
            self.hang_from(top, entering);
            for &variable in &self.subtree {
                self.places[variable] += direction * distance;
            }
        }
        for &variable in &self.subtree {
            self.is_in_subtree[variable] = false;
        }
        true
    }

    fn collect_subtree(&mut self, top: usize) {
        self.subtree.clear();
        self.subtree.push(top);
        let mut next = 0;
        while let Some(&variable) = self.subtree.get(next) {
            self.is_in_subtree[variable] = true;
            let incident =
                &self.incident[self.first_incident[variable]..self.first_incident[variable + 1]];
            let children = incident
                .iter()
                .filter(|&&(arc, other)| self.parent_arcs[other as usize] == arc as usize);
            self.subtree
                .extend(children.map(|&(_, child)| child as usize));
            self.work += incident.len() + 1;
            next += 1;
        }
    }

    fn collect_bends(&mut self, direction: i64) {
        self.bends.clear();
        for &variable in &self.subtree {
            for &(index, other) in
                &self.incident[self.first_incident[variable]..self.first_incident[variable + 1]]
            {
                if self.is_in_subtree[other as usize] {
                    continue;
                }
                let arc = &self.arcs[index as usize];
                let is_growing = (arc.head == variable) == (direction > 0);
                if self.states[index as usize]
                    == if is_growing {
                        State::Short
                    } else {
                        State::Long
                    }
                {
                    self.bends
                        .push((arc.slack(self.places).abs(), index as usize));
                }
            }
        }
    }

    /// Goes past arcs while the move still pays, and returns the one at which it stops.
    fn pass_bends(&mut self, mut rate: i64) -> Option<(i64, usize)> {
        let is_hard = |&&(_, index): &&(i64, usize)| self.arcs[index].short_slope == HARD;
        if let Some(&wall) = self.bends.iter().filter(is_hard).min() {
            self.bends.retain(|&bend| bend <= wall);
        }
        self.bends.sort_unstable();
        for at in 0..self.bends.len() {
            let (distance, index) = self.bends[at];
            rate += self.arcs[index].short_slope + self.arcs[index].long_slope;
            if rate >= 0 {
                return Some((distance, index));
            }
            self.set_state(
                index,
                if self.states[index] == State::Long {
                    State::Short
                } else {
                    State::Long
                },
            );
        }
        None
    }

    fn set_state(&mut self, index: usize, state: State) {
        let arc = self.arcs[index];
        let slope = |state: State| match state {
            State::Short => -arc.short_slope,
            State::Tight => 0,
            State::Long => arc.long_slope,
        };
        let change = slope(state) - slope(self.states[index]);
        self.states[index] = state;
        self.add_upward(arc.head, change);
        self.add_upward(arc.tail, -change);
    }

    fn add_upward(&mut self, mut variable: usize, change: i64) {
        while variable != 0 && change != 0 {
            self.cut_values[variable] += change;
            variable = self.parents[variable];
            self.work += 1;
        }
    }

    /// Cuts off the subtree of `top`, and hangs it from the outer end of `entering`.
    fn hang_from(&mut self, top: usize, entering: usize) {
        let Arc { tail, head, .. } = self.arcs[entering];
        let (mut variable, mut parent) = if self.is_in_subtree[head] {
            (head, tail)
        } else {
            (tail, head)
        };
        let whole = self.cut_values[top];
        self.add_upward(self.parents[top], -whole);
        self.add_upward(parent, whole);
        let (mut arc, mut above) = (entering, 0);
        loop {
            let old_parent = std::mem::replace(&mut self.parents[variable], parent);
            arc = std::mem::replace(&mut self.parent_arcs[variable], arc);
            above = std::mem::replace(&mut self.cut_values[variable], whole - above);
            if variable == top {
                return;
            }
            (parent, variable) = (variable, old_parent);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `None` where a constraint is broken.
    fn cost(places: &[i64], arcs: &[Arc]) -> Option<i64> {
        let of_arc = |arc: &Arc| match arc.slack(places) {
            slack @ 0.. => Some(slack * arc.long_slope),
            slack => (arc.short_slope < HARD).then(|| -slack * arc.short_slope),
        };
        arcs.iter().map(of_arc).sum()
    }

    /// Lengths are at most 2 either way, so some optimum lies within `2 × (count − 1)` of variable 0.
    fn random_problem(rng: &mut fastrand::Rng) -> (Vec<i64>, Vec<Arc>) {
        let count = rng.usize(2..=5);
        let places: Vec<i64> = (0..count)
            .map(|variable| if variable == 0 { 0 } else { rng.i64(-6..=6) })
            .collect();
        let mut arcs = Vec::new();
        for _ in 0..rng.usize(..12) {
            let (tail, head, length, weight) = (
                rng.usize(..count),
                rng.usize(..count),
                rng.i64(-2..=2),
                rng.i64(0..6),
            );
            let is_hard = rng.bool() && places[head] - places[tail] >= length;
            arcs.push(if is_hard {
                Arc::at_least(tail, head, length, weight)
            } else {
                Arc::pull(tail, head, length, weight)
            });
        }
        (places, arcs)
    }

    fn brute_force(count: usize, arcs: &[Arc]) -> Option<i64> {
        let reach = 2 * (count as i64 - 1);
        let choices = 2 * reach + 1;
        let mut places = vec![0; count];
        let cost_of = |number: i64| {
            for (digit, place) in (0..).zip(&mut places[1..]) {
                *place = number / choices.pow(digit) % choices - reach;
            }
            cost(&places, arcs)
        };
        (0..choices.pow(count as u32 - 1)).filter_map(cost_of).min()
    }

    #[test]
    fn finds_what_brute_force_finds() {
        for seed in 0..400 {
            let (mut places, arcs) = random_problem(&mut fastrand::Rng::with_seed(seed));
            solve(&mut places, &arcs, usize::MAX);
            assert_eq!(places[0], 0);
            assert_eq!(
                cost(&places, &arcs),
                brute_force(places.len(), &arcs),
                "seed {seed}"
            );
        }
    }

    #[test]
    fn any_budget_leaves_a_feasible_placement_that_is_no_worse() {
        for seed in 0..400 {
            let (start, arcs) = random_problem(&mut fastrand::Rng::with_seed(seed));
            let costs = [0, 5, 20, 60].map(|budget| {
                let mut places = start.clone();
                solve(&mut places, &arcs, budget);
                cost(&places, &arcs).unwrap()
            });
            assert!(
                costs[0] <= cost(&start, &arcs).unwrap() && costs.is_sorted_by(|a, b| a >= b),
                "seed {seed}"
            );
        }
    }
}
