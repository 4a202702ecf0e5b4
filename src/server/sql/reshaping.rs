//! The steps that change the events of the cases, in the order of `filter/reshaping.rs`.

use std::collections::{BTreeMap, BTreeSet};

use super::case_query::CaseQuery;
use super::conditions::is_in_period;
use super::events::CaseEvents;
use super::{all, constant, is_among, text, without_nulls};
use crate::filter::{Filter, Filters, TimeRange};
use crate::graph::NodeId;
use crate::log::NO_VALUE;
use crate::server::ServerError;

/// The positions of a case's first `first`, and of the first `then` after it. Both may be NULL.
pub(super) struct StretchPositions {
    pub(super) first: String,
    pub(super) then: String,
}

impl CaseQuery<'_> {
    pub(super) fn reshaped(
        &mut self,
        prepared: &CaseEvents,
        steps: &Filters,
    ) -> Result<CaseEvents, ServerError> {
        let mut events = prepared.clone();
        for step in steps.iter() {
            if let Filter::Between { first, then } = step {
                let StretchPositions { first, then } = self.stretch(&events, first, then)?;
                events = self.events_where(&events, &format!("i BETWEEN {first} AND {then}"));
            }
        }
        let conditions = self.conditions_on_events(&events, steps)?;
        if !conditions.is_empty() {
            events = self.events_where(&events, &all(conditions));
        }
        if let Some(key) = steps.perspective() {
            events = self.in_perspective(&events, key)?;
        }
        if steps.contains(&Filter::JoinRepeats) {
            events = self.with_repeats_joined(&events);
        }
        events.history.push(steps.clone());
        Ok(events)
    }

    pub(super) fn stretch(
        &mut self,
        events: &CaseEvents,
        first: &str,
        then: &str,
    ) -> Result<StretchPositions, ServerError> {
        let nodes = &events.nodes;
        let (first_node, then_node) = (events.node_named(first)?, events.node_named(then)?);
        let first = self.bind(format!("nullif(array_position({nodes}, {first_node}), 0)"));
        let rest = format!("slice({nodes}, {first} + 1, cardinality({nodes}))");
        let then = self.bind(format!(
            "{first} + nullif(array_position({rest}, {then_node}), 0)"
        ));
        Ok(StretchPositions { first, then })
    }

    /// In the conditions, an event's position is called `i`.
    fn conditions_on_events(
        &mut self,
        events: &CaseEvents,
        steps: &Filters,
    ) -> Result<Vec<String>, ServerError> {
        let mut conditions = Vec::new();
        let mut kept_values: BTreeMap<&str, BTreeSet<String>> = BTreeMap::new();
        for step in steps.iter() {
            match step {
                &Filter::TrimToPeriod { since, until } if since.or(until).is_some() => {
                    conditions.push(is_in_period(
                        &format!("{}[i]", events.starts),
                        TimeRange { since, until },
                    ));
                }
                Filter::Only { key, values } => kept_values
                    .entry(key)
                    .or_default()
                    .extend(values.iter().cloned()),
                Filter::Drop { activity } => conditions.push(format!(
                    "{}[i] <> {}",
                    events.nodes,
                    events.node_named(activity)?
                )),
                _ => {}
            }
        }
        for (key, wanted) in kept_values {
            let value = format!("{}[i]", self.values(events, key)?);
            let has_value = self.equals_any(key, &value, &wanted)?;
            conditions.push(format!(
                "IF({value} IS NULL, {}, {has_value})",
                wanted.contains(NO_VALUE)
            ));
        }
        Ok(conditions)
    }

    fn in_perspective(
        &mut self,
        events: &CaseEvents,
        key: &str,
    ) -> Result<CaseEvents, ServerError> {
        let names = self.log.perspective_names(key, self.job)?;
        let nodes = names.iter().zip(NodeId::TERMINALS..);
        let nodes = constant(&BTreeMap::from_iter(nodes), "map(varchar, bigint)");
        let values = self.values(events, key)?;
        Ok(CaseEvents {
            nodes: self.bind(format!(
                "transform({values}, value -> {nodes}[coalesce(value, {})])",
                text(NO_VALUE)
            )),
            names,
            ..events.clone()
        })
    }

    fn with_repeats_joined(&mut self, events: &CaseEvents) -> CaseEvents {
        let nodes = &events.nodes;
        let firsts = self.positions_where(
            events,
            &format!("IF(i = 1, true, {nodes}[i] <> {nodes}[i - 1])"),
        );
        let lasts = self.positions_where(
            events,
            &format!("{nodes}[i] IS DISTINCT FROM element_at({nodes}, i + 1)"),
        );
        let of_run = |times: &str| without_nulls(&format!("slice({times}, i, j - i + 1)"));
        let (starts, ends) = (of_run(&events.starts), of_run(&events.ends));
        CaseEvents {
            starts: self.bind(format!(
                "zip_with({firsts}, {lasts}, (i, j) -> element_at({starts}, 1))"
            )),
            ends: self.bind(format!(
                "zip_with({firsts}, {lasts}, (i, j) -> array_max({ends}))"
            )),
            ..self.events_at(events, &firsts)
        }
    }

    /// Returns the events of all other nodes than these.
    pub(in crate::server) fn without_nodes(
        &mut self,
        events: &CaseEvents,
        nodes: &BTreeSet<usize>,
    ) -> CaseEvents {
        if nodes.is_empty() {
            return events.clone();
        }
        let is_dropped = is_among(&format!("{}[i]", events.nodes), nodes);
        self.events_where(events, &format!("NOT {is_dropped}"))
    }
}
