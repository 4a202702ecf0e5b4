//! A lower bound on the cost of aligning the rest of a case, for each position and marking.
//!
//! It is the sum of the exact costs in the components, each of which sees only its own activities.
//! A move lowers the bound by no more than its cost, so the search never has to reopen a state.

use super::components::{ActivityCharge, MachineMove, NetComponents, StateMachine};
use crate::log::ActivityId;

const UNREACHABLE: u32 = u32::MAX;
/// A longer case is aligned without the components, whose tables would take too much memory.
const MAX_TABLE_ENTRIES: usize = 8_000_000;

pub(super) struct CostEstimate<'a> {
    components: &'a NetComponents,
    /// The rows of all components. A row holds the remaining cost for each state.
    costs: Vec<u32>,
    /// The rows for the end of a case come first, and stay from one case to the next.
    final_rows: Vec<u32>,
    final_length: usize,
    /// For each position from the last to the first, this holds where each component's row starts.
    row_starts: Vec<u32>,
    /// For each position from the last to the first, this counts the later events that no
    /// transition stands for.
    unmatched: Vec<u32>,
    lowered_states: Vec<u32>,
}

impl<'a> CostEstimate<'a> {
    pub(super) fn new(components: &'a NetComponents) -> Self {
        let mut costs = Vec::new();
        let mut final_rows = Vec::new();
        for machine in &components.machines {
            let start = costs.len();
            final_rows.push(start as u32);
            costs.resize(start + machine.moves_into.len(), UNREACHABLE);
            let row = &mut costs[start..];
            for &state in &machine.final_states {
                row[state as usize] = 0;
            }
            spread_backwards(machine, row, &mut machine.final_states.clone());
        }
        Self {
            components,
            final_length: costs.len(),
            costs,
            final_rows,
            row_starts: Vec::new(),
            unmatched: Vec::new(),
            lowered_states: Vec::new(),
        }
    }

    pub(super) fn prepare(&mut self, sequence: &[ActivityId]) {
        let machine_count = self.final_rows.len();
        let has_tables = self.table_entries(sequence) <= MAX_TABLE_ENTRIES;
        self.costs.truncate(self.final_length);
        self.row_starts.clear();
        if has_tables {
            self.row_starts.extend(&self.final_rows);
        }
        self.unmatched.clear();
        self.unmatched.push(0);
        let mut unmatched = 0;
        for activity in sequence.iter().rev() {
            let charge = &self.components.activities[activity.index()];
            unmatched += u32::from(matches!(charge, ActivityCharge::Always));
            self.unmatched.push(unmatched);
            if !has_tables {
                continue;
            }
            let first = self.row_starts.len();
            self.row_starts.extend_from_within(first - machine_count..);
            if let ActivityCharge::InMachine {
                machine,
                sync_moves,
            } = charge
            {
                let later_row = self.row_starts[first + machine] as usize;
                self.row_starts[first + machine] = self.add_row(*machine, later_row, sync_moves);
            }
        }
    }

    /// Returns `None` if no final marking can be reached. `states` are those of the components.
    pub(super) fn remaining_cost(&self, remaining_events: usize, states: &[u32]) -> Option<u32> {
        let mut sum = self.unmatched[remaining_events];
        let rows = self.row_starts.get(remaining_events * states.len()..);
        for (&row, &state) in rows.unwrap_or_default().iter().zip(states) {
            let cost = self.costs[(row + state) as usize];
            if cost == UNREACHABLE {
                return None;
            }
            sum += cost;
        }
        Some(sum)
    }

    fn table_entries(&self, sequence: &[ActivityId]) -> usize {
        let machines = &self.components.machines;
        let row_length = |activity: &ActivityId| match self.components.activities[activity.index()]
        {
            ActivityCharge::InMachine { machine, .. } => machines[machine].moves_into.len(),
            ActivityCharge::Always | ActivityCharge::Never => 0,
        };
        sequence.iter().map(row_length).sum::<usize>() + sequence.len() * machines.len()
    }

    /// Adds the row for one more event before those of `later_row`, and returns where it starts.
    fn add_row(&mut self, machine: usize, later_row: usize, sync_moves: &[MachineMove]) -> u32 {
        let machine = &self.components.machines[machine];
        let start = self.costs.len();
        self.costs
            .extend_from_within(later_row..later_row + machine.moves_into.len());
        let (earlier_rows, row) = self.costs.split_at_mut(start);
        for cost in row.iter_mut() {
            *cost = cost.saturating_add(1);
        }
        for sync in sync_moves {
            let cost = earlier_rows[later_row + sync.to as usize];
            if cost < row[sync.from as usize] {
                row[sync.from as usize] = cost;
                self.lowered_states.push(sync.from);
            }
        }
        spread_backwards(machine, row, &mut self.lowered_states);
        start as u32
    }
}

/// Lowers the cost of each state from which moves without an event lead to a lowered one.
fn spread_backwards(machine: &StateMachine, row: &mut [u32], lowered_states: &mut Vec<u32>) {
    while let Some(state) = lowered_states.pop() {
        for model_move in &machine.moves_into[state as usize] {
            let cost = row[state as usize] + model_move.cost;
            if cost < row[model_move.from as usize] {
                row[model_move.from as usize] = cost;
                lowered_states.push(model_move.from);
            }
        }
    }
}
