//! Gives each item its first row.
//!
//! A sequence flow leads to a later row unless it closes a cycle. A message leads to the same row
//! or a later one, unless that contradicts the flows and messages before it.

use petgraph::algo::{has_path_connecting, toposort};
use petgraph::graphmap::DiGraphMap;
use petgraph::{Incoming, Outgoing};

use super::ItemFlow;
use crate::graph::depth_first_order;
use crate::layout::diagram::FlowClass;

/// An edge says how many rows its target starts below its source, at least.
type RowConstraints = DiGraphMap<usize, i32>;

pub(super) fn assign_rows(row_counts: &[i32], flows: &[ItemFlow]) -> Vec<i32> {
    let sequences = sequence_constraints(row_counts, flows);
    let mut constraints = sequences.clone();
    let mut messages: Vec<&ItemFlow> = flows
        .iter()
        .filter(|flow| flow.class == FlowClass::Message)
        .collect();
    // A message that starts a process matters more than the reply to it.
    messages.sort_by_key(|message| {
        sequences
            .neighbors_directed(message.to, Incoming)
            .next()
            .is_some()
    });
    for message in messages {
        let is_constrained = constraints.contains_edge(message.from, message.to);
        if !is_constrained && !has_path_connecting(&constraints, message.to, message.from, None) {
            constraints.add_edge(message.from, message.to, message.from_row - message.to_row);
        }
    }

    // No constraint closes a cycle.
    let order = toposort(&constraints, None).unwrap_or_default();
    let mut rows = vec![0; row_counts.len()];
    for &item in &order {
        for (_, next, distance) in constraints.edges(item) {
            rows[next] = rows[next].max(rows[item] + distance);
        }
    }
    // A start stands right before what it leads to, however late a message makes that.
    for &item in order.iter().rev() {
        let has_flow = |direction| {
            sequences
                .neighbors_directed(item, direction)
                .next()
                .is_some()
        };
        if !has_flow(Incoming) && has_flow(Outgoing) {
            let latest_rows = constraints
                .edges(item)
                .map(|(_, next, distance)| rows[next] - distance);
            rows[item] = latest_rows.min().unwrap_or(rows[item]);
        }
    }
    rows
}

fn sequence_constraints(row_counts: &[i32], flows: &[ItemFlow]) -> RowConstraints {
    let mut graph = DiGraphMap::new();
    let mut constraints = RowConstraints::new();
    for item in 0..row_counts.len() {
        graph.add_node(item);
        constraints.add_node(item);
    }
    for flow in flows
        .iter()
        .filter(|flow| flow.class == FlowClass::Sequence)
    {
        graph.add_edge(flow.from, flow.to, ());
    }
    let mut positions = vec![0; row_counts.len()];
    for (position, item) in depth_first_order(&graph).into_iter().enumerate() {
        positions[item] = position;
    }
    for (from, to, ()) in graph.all_edges() {
        if positions[from] < positions[to] {
            constraints.add_edge(from, to, row_counts[from]);
        }
    }
    constraints
}
