//! Applies all stages of a list of filters to a [`CaseQuery`].

use std::collections::BTreeSet;

use super::all;
use super::case_query::CaseQuery;
use super::events::CaseEvents;
use crate::filter::{Filter, Filters};
use crate::server::{ServerCases, ServerError};

/// The events of the cases that a list of filters keeps.
pub(in crate::server) struct SelectedEvents {
    /// What the conditions look at.
    pub(in crate::server) prepared: CaseEvents,
    /// The events after any steps that reshape the log. Activities that are only dropped remain.
    pub(in crate::server) reshaped: CaseEvents,
    /// What maps and tables show.
    pub(in crate::server) remaining: CaseEvents,
    /// Whether the filters keep the case.
    pub(in crate::server) is_kept: String,
}

impl CaseQuery<'_> {
    /// Leaves out all other cases.
    pub(in crate::server) fn select(
        &mut self,
        cases: &ServerCases,
    ) -> Result<SelectedEvents, ServerError> {
        let selected = self.apply(&cases.filters)?;
        self.keep(selected.is_kept.clone());
        if let Some(excluded) = &cases.excluded {
            let is_excluded = self.apply(excluded)?.is_kept;
            self.keep(format!("NOT {is_excluded}"));
        }
        Ok(selected)
    }

    /// Leaves out no case.
    pub(in crate::server) fn apply(
        &mut self,
        filters: &Filters,
    ) -> Result<SelectedEvents, ServerError> {
        let prepared = self.prepared_events(filters)?;
        let passes = self.passes_all(&prepared, filters)?;
        let steps = filters.reshaping_steps();
        let mut dropped = BTreeSet::new();
        let mut reshaped = prepared.clone();
        if steps.is_empty() {
            for filter in filters.iter() {
                if let Filter::Drop { activity } = filter {
                    dropped.insert(prepared.node_named(activity)?);
                }
            }
        } else {
            reshaped = self.reshaped(&prepared, &steps)?;
        }
        let has_events = format!("cardinality({}) > 0", reshaped.nodes);
        Ok(SelectedEvents {
            is_kept: self.bind(all([has_events, passes])),
            remaining: self.without_nodes(&reshaped, &dropped),
            prepared,
            reshaped,
        })
    }

    /// Returns whether the case passes one more filter.
    pub(in crate::server) fn passes(
        &mut self,
        selected: &SelectedEvents,
        filter: &Filter,
    ) -> Result<String, ServerError> {
        self.passes_all(&selected.prepared, std::slice::from_ref(filter))
    }

    /// Makes again the events that have this [history](CaseEvents::history), for all cases.
    pub(in crate::server) fn events_after(
        &mut self,
        history: &[Filters],
    ) -> Result<CaseEvents, ServerError> {
        let mut events = self.prepared_events(history.first().unwrap_or(&Filters::default()))?;
        for steps in history.iter().skip(1) {
            events = self.reshaped(&events, steps)?;
        }
        Ok(events)
    }
}
