//! The spanning tree of tight arcs, and the pivot that exchanges one of its arcs for a better one.

use std::mem;

use super::arc::SimplexArc;

/// The root of the tree is variable 0, which never moves.
const ROOT: usize = 0;
/// This index stands for the missing parent arc of a variable that still hangs freely from the
/// root.
const NO_ARC: usize = usize::MAX;

/// The state says which of an arc's two slopes applies.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ArcState {
    Short,
    /// The arc is in the tree, and so it has exactly its length.
    Tight,
    Long,
}

impl ArcState {
    fn opposite(self) -> Self {
        match self {
            Self::Short => Self::Long,
            Self::Tight => Self::Tight,
            Self::Long => Self::Short,
        }
    }

    /// Returns what it costs to lengthen `arc` by one unit, or 0 for an arc of the tree.
    fn slope_of(self, arc: &SimplexArc) -> i64 {
        match self {
            Self::Short => -arc.short_slope,
            Self::Tight => 0,
            Self::Long => arc.long_slope,
        }
    }
}

/// A pivot either increases or decreases all values of one subtree.
#[derive(Clone, Copy, PartialEq, Eq)]
enum PivotDirection {
    Increase,
    Decrease,
}

impl PivotDirection {
    fn sign(self) -> i64 {
        match self {
            Self::Increase => 1,
            Self::Decrease => -1,
        }
    }

    /// Returns the state toward which `arc` goes when only its end `moving` moves.
    fn effect_on(self, arc: &SimplexArc, moving: usize) -> ArcState {
        if (arc.head == moving) == (self == Self::Increase) {
            ArcState::Long
        } else {
            ArcState::Short
        }
    }
}

/// An arc that leaves the moving subtree reaches its length after the subtree has moved `distance`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Breakpoint {
    distance: i64,
    arc: usize,
}

/// An arc as seen from one of its ends. The indices are narrow because the pivot scans these lists.
#[derive(Clone, Copy, Default)]
struct IncidentArc {
    arc: u32,
    other_end: u32,
}

/// The arcs of all variables lie in one vector, and those of `v` at `starts[v]..starts[v + 1]`.
struct IncidenceLists {
    entries: Vec<IncidentArc>,
    starts: Vec<usize>,
}

impl IncidenceLists {
    fn new(variable_count: usize, arcs: &[SimplexArc]) -> Self {
        let mut starts = vec![0; variable_count + 1];
        for arc in arcs {
            starts[arc.tail] += 1;
            starts[arc.head] += 1;
        }
        for variable in 0..variable_count {
            starts[variable + 1] += starts[variable];
        }
        // Each start is now at the end of its list, and moves to the front as the list fills.
        let entries = vec![IncidentArc::default(); 2 * arcs.len()];
        let mut lists = Self { entries, starts };
        for (index, arc) in arcs.iter().enumerate() {
            lists.prepend(arc.tail, index, arc.head);
            lists.prepend(arc.head, index, arc.tail);
        }
        lists
    }

    fn prepend(&mut self, variable: usize, arc: usize, other_end: usize) {
        self.starts[variable] -= 1;
        self.entries[self.starts[variable]] = IncidentArc {
            arc: arc as u32,
            other_end: other_end as u32,
        };
    }

    fn of(&self, variable: usize) -> &[IncidentArc] {
        &self.entries[self.starts[variable]..self.starts[variable + 1]]
    }
}

/// A spanning tree of tight arcs. At first each variable hangs from the root by no arc at all.
pub(super) struct SpanningTree<'a> {
    values: &'a mut [i64],
    arcs: &'a [SimplexArc],
    arc_states: Vec<ArcState>,
    incident_arcs: IncidenceLists,
    parents: Vec<usize>,
    parent_arcs: Vec<usize>,
    /// A variable's cut value is what increasing its whole subtree by one unit costs on the arcs
    /// outside the tree.
    cut_values: Vec<i64>,
    work_done: usize,
    // The remaining fields are buffers that every pivot reuses.
    subtree: Vec<usize>,
    is_in_subtree: Vec<bool>,
    breakpoints: Vec<Breakpoint>,
}

impl<'a> SpanningTree<'a> {
    pub(super) fn new(values: &'a mut [i64], arcs: &'a [SimplexArc]) -> Self {
        let variable_count = values.len();
        let mut tree = Self {
            values,
            arcs,
            arc_states: vec![ArcState::Tight; arcs.len()],
            incident_arcs: IncidenceLists::new(variable_count, arcs),
            parents: vec![ROOT; variable_count],
            parent_arcs: vec![NO_ARC; variable_count],
            cut_values: vec![0; variable_count],
            work_done: 0,
            subtree: Vec::new(),
            is_in_subtree: vec![false; variable_count],
            breakpoints: Vec::new(),
        };
        for (index, arc) in arcs.iter().enumerate() {
            let state = if arc.slack(tree.values) < 0 {
                ArcState::Short
            } else {
                ArcState::Long
            };
            tree.set_state(index, state);
        }
        tree
    }

    /// Returns how many arcs have been visited so far.
    pub(super) fn work_done(&self) -> usize {
        self.work_done
    }

    /// Moves the subtree under `top` as far as that lowers the cost, and returns whether it did.
    pub(super) fn try_pivot(&mut self, top: usize) -> bool {
        for direction in [PivotDirection::Increase, PivotDirection::Decrease] {
            let unit_cost = self.cost_of_moving(top, direction);
            if unit_cost < 0 {
                self.pivot(top, direction, unit_cost);
                return true;
            }
        }
        false
    }

    /// Returns what it costs to move the subtree under `top` by one unit.
    fn cost_of_moving(&self, top: usize, direction: PivotDirection) -> i64 {
        let parent_arc_cost = match self.arcs.get(self.parent_arcs[top]) {
            Some(arc) if direction.effect_on(arc, top) == ArcState::Long => arc.long_slope,
            Some(arc) => arc.short_slope,
            None => 0,
        };
        direction.sign() * self.cut_values[top] + parent_arc_cost
    }

    fn pivot(&mut self, top: usize, direction: PivotDirection, unit_cost: i64) {
        self.collect_subtree(top);
        self.collect_breakpoints(direction);
        // Costs are never negative, so some arc always stops the move.
        if let Some(entering) = self.pass_breakpoints(unit_cost) {
            let leaving = self.parent_arcs[top];
            if let Some(arc) = self.arcs.get(leaving) {
                self.set_state(leaving, direction.effect_on(arc, top));
            }
            self.set_state(entering.arc, ArcState::Tight);
            self.reattach_subtree(top, entering.arc);
            let shift = direction.sign() * entering.distance;
            for &variable in &self.subtree {
                self.values[variable] += shift;
            }
        }
        for &variable in &self.subtree {
            self.is_in_subtree[variable] = false;
        }
    }

    fn collect_subtree(&mut self, top: usize) {
        self.subtree.clear();
        self.subtree.push(top);
        let mut next = 0;
        while let Some(&variable) = self.subtree.get(next) {
            self.is_in_subtree[variable] = true;
            let incident_arcs = self.incident_arcs.of(variable);
            for incident in incident_arcs {
                let other_end = incident.other_end as usize;
                if self.parent_arcs[other_end] == incident.arc as usize {
                    self.subtree.push(other_end);
                }
            }
            self.work_done += incident_arcs.len() + 1;
            next += 1;
        }
    }

    /// Finds the arcs that leave the subtree and that the move brings closer to their length.
    fn collect_breakpoints(&mut self, direction: PivotDirection) {
        self.breakpoints.clear();
        for &variable in &self.subtree {
            for incident in self.incident_arcs.of(variable) {
                if self.is_in_subtree[incident.other_end as usize] {
                    continue;
                }
                let index = incident.arc as usize;
                let arc = &self.arcs[index];
                if self.arc_states[index] == direction.effect_on(arc, variable).opposite() {
                    self.breakpoints.push(Breakpoint {
                        distance: arc.slack(self.values).abs(),
                        arc: index,
                    });
                }
            }
        }
    }

    /// Passes breakpoints while the move still lowers the cost, and returns the one where it stops.
    fn pass_breakpoints(&mut self, mut unit_cost: i64) -> Option<Breakpoint> {
        // No move passes a hard arc, so the breakpoints beyond the first one need no sorting.
        let breakpoints = self.breakpoints.iter().copied();
        let hard = breakpoints.filter(|breakpoint| self.arcs[breakpoint.arc].is_hard());
        if let Some(limit) = hard.min() {
            self.breakpoints.retain(|&breakpoint| breakpoint <= limit);
        }
        self.breakpoints.sort_unstable();
        for index in 0..self.breakpoints.len() {
            let breakpoint = self.breakpoints[index];
            let arc = &self.arcs[breakpoint.arc];
            unit_cost += arc.short_slope + arc.long_slope;
            if unit_cost >= 0 {
                return Some(breakpoint);
            }
            self.set_state(breakpoint.arc, self.arc_states[breakpoint.arc].opposite());
        }
        None
    }

    /// Changes the state of an arc, and keeps the cut values up to date.
    fn set_state(&mut self, index: usize, state: ArcState) {
        let arc = self.arcs[index];
        let change = state.slope_of(&arc) - self.arc_states[index].slope_of(&arc);
        self.arc_states[index] = state;
        self.add_to_cut_values(arc.head, change);
        self.add_to_cut_values(arc.tail, -change);
    }

    /// Adds `change` to the cut values of `variable` and of all its ancestors.
    fn add_to_cut_values(&mut self, mut variable: usize, change: i64) {
        while variable != ROOT && change != 0 {
            self.cut_values[variable] += change;
            variable = self.parents[variable];
            self.work_done += 1;
        }
    }

    /// Cuts off the subtree under `top`, and hangs it from the outer end of the arc `entering`.
    fn reattach_subtree(&mut self, top: usize, entering: usize) {
        let SimplexArc { tail, head, .. } = self.arcs[entering];
        let is_head_inside = self.is_in_subtree[head];
        let mut variable = if is_head_inside { head } else { tail };
        let mut parent = if is_head_inside { tail } else { head };

        let subtree_cut_value = self.cut_values[top];
        self.add_to_cut_values(self.parents[top], -subtree_cut_value);
        self.add_to_cut_values(parent, subtree_cut_value);

        // The path from the inner end up to `top` is reversed. Each variable on it then has the
        // whole subtree under it, except for what was under its new parent before.
        let mut parent_arc = entering;
        let mut parent_cut_value = 0;
        loop {
            let old_parent = mem::replace(&mut self.parents[variable], parent);
            parent_arc = mem::replace(&mut self.parent_arcs[variable], parent_arc);
            let cut_value = subtree_cut_value - parent_cut_value;
            parent_cut_value = mem::replace(&mut self.cut_values[variable], cut_value);
            if variable == top {
                return;
            }
            parent = variable;
            variable = old_parent;
        }
    }
}
