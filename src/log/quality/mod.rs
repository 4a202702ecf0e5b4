//! Finds what looks wrong with a log's data, and applies the remedies that the user has chosen.
//!
//! A check warns only on evidence that a clean log doesn't give. `docs/importing.md` lists them.

pub(super) mod duplicates;
pub(super) mod ids;
pub(super) mod midnights;
pub(super) mod names;
pub(super) mod ties;
pub(super) mod times;

use super::{AttributeRoles, EventTable, ProblemCount};

/// Returns the events whose value of an attribute passes `test`, which sees each value once.
fn events_with(table: &EventTable, key: &str, test: impl Fn(&str) -> bool) -> Vec<usize> {
    let Some(attribute) = table.event_attributes.named(key) else {
        return Vec::new();
    };
    let passes: Vec<bool> = attribute.values.iter().map(test).collect();
    if !passes.contains(&true) {
        return Vec::new();
    }
    let rows = attribute.codes.iter();
    let passing =
        rows.filter(|&(event, code)| passes[code as usize] && !table.left_out.contains(event));
    passing.map(|(event, _)| event).collect()
}

fn count_events(table: &EventTable, events: &[usize], roles: &AttributeRoles) -> ProblemCount {
    let mut problems = ProblemCount::default();
    for &event in events {
        table.count(&mut problems, event, roles);
    }
    problems
}
