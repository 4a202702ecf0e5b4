//! The activity instances of a case, as arrays of equal length in a [`CaseQuery`].

use super::case_query::{CaseQuery, SORTED_ROWS};
use super::rows::{NO_TIME, transition_code};
use super::{clock, constant, of_neighbours, positions, without_nulls};
use crate::filter::{self, FilterStage, Filters, UnknownName};
use crate::graph::NodeId;
use crate::log::{ActivityId, EventLog, Lifecycle, LogClock};
use crate::server::ServerError;

/// An edge is one number, in which its source counts this many times. There are fewer nodes.
pub(in crate::server) const NODE_BASE: u64 = 10_000;

/// Each array is a name that the query has bound. Times are microseconds since 1970, or NULL.
#[derive(Clone)]
pub(in crate::server) struct CaseEvents {
    pub(in crate::server) nodes: String,
    pub(in crate::server) starts: String,
    pub(in crate::server) ends: String,
    /// The positions among the sorted rows of each instance's first and completing event.
    pub(super) first_rows: String,
    pub(super) completing_rows: Option<String>,
    /// The names of the nodes, sorted, from the first activity's on.
    pub(in crate::server) names: Vec<String>,
    pub(in crate::server) clock: LogClock,
    /// The filters that have made these events: the preparation, and then each reshaping.
    pub(in crate::server) history: Vec<Filters>,
}

impl CaseEvents {
    pub(in crate::server) fn node_named(&self, name: &str) -> Result<usize, UnknownName> {
        match self
            .names
            .binary_search_by(|other| other.as_str().cmp(name))
        {
            Ok(index) => Ok(NodeId::of_activity(index).index()),
            Err(_) => Err(UnknownName::new(
                "activity",
                name,
                self.names.iter().map(String::as_str),
            )),
        }
    }
}

impl CaseQuery<'_> {
    /// Returns the events with the names and the clock that the filters set.
    pub(in crate::server) fn prepared_events(
        &mut self,
        filters: &Filters,
    ) -> Result<CaseEvents, ServerError> {
        let preparation = filters.of_stage(FilterStage::Preparation);
        let outline: &EventLog = &self.log.outline;
        let prepared = filter::prepare(outline, &preparation)?;
        let new_names = preparation.new_names();
        let mut events = self.imported_events();
        events.names = prepared.activities().to_vec();
        events.clock = prepared.clock().clone();
        events.history = vec![preparation];
        if !new_names.is_empty() {
            let mut new_nodes = vec![NodeId::END.index()];
            for name in outline.activities() {
                new_nodes.push(events.node_named(new_names.get(name).unwrap_or(name))?);
            }
            let new_nodes = constant(&new_nodes, "array(bigint)");
            events.nodes = self.bind(format!(
                "transform({}, node -> {new_nodes}[node])",
                events.nodes
            ));
        }
        Ok(events)
    }

    fn imported_events(&mut self) -> CaseEvents {
        let events = CaseEvents {
            nodes: self.column_of_rows(self.sort_keys.node_field),
            starts: self.time_column(self.sort_keys.start_field),
            ends: self.time_column(self.sort_keys.end_field),
            first_rows: self.bind(positions(SORTED_ROWS)),
            completing_rows: None,
            names: Vec::new(),
            clock: LogClock::default(),
            history: Vec::new(),
        };
        if !self.rows().reads_transitions() {
            return events;
        }
        let transitions = self.column_of_rows(self.sort_keys.transition_field);
        if self.rows().roles.lifecycle == Lifecycle::Pair {
            return self.paired(&events, &transitions);
        }
        let whole = format!("{}, {}", transition_code::COMPLETE, transition_code::ABSENT);
        self.events_where(&events, &format!("{transitions}[i] IN ({whole})"))
    }

    pub(super) fn column_of_rows(&mut self, field: usize) -> String {
        self.bind(format!("transform({SORTED_ROWS}, event -> event[{field}])"))
    }

    fn time_column(&mut self, field: usize) -> String {
        self.bind(format!(
            "transform({SORTED_ROWS}, event -> nullif(event[{field}], {NO_TIME}))"
        ))
    }

    /// Returns the instances that pass a condition, in which their position is called `i`.
    pub(in crate::server) fn events_where(
        &mut self,
        events: &CaseEvents,
        condition: &str,
    ) -> CaseEvents {
        let kept = self.positions_where(events, condition);
        self.events_at(events, &kept)
    }

    pub(in crate::server) fn positions_where(
        &mut self,
        events: &CaseEvents,
        condition: &str,
    ) -> String {
        let all = self.bind(positions(&events.nodes));
        self.bind(format!("filter({all}, i -> coalesce({condition}, false))"))
    }

    pub(in crate::server) fn events_at(&mut self, events: &CaseEvents, kept: &str) -> CaseEvents {
        let mut select =
            |column: &String| self.bind(format!("transform({kept}, i -> {column}[i])"));
        CaseEvents {
            nodes: select(&events.nodes),
            starts: select(&events.starts),
            ends: select(&events.ends),
            first_rows: select(&events.first_rows),
            completing_rows: events.completing_rows.as_ref().map(select),
            ..events.clone()
        }
    }

    /// Returns each instance's value of an attribute, or NULL. A completing event's goes first.
    pub(in crate::server) fn values(
        &mut self,
        events: &CaseEvents,
        key: &str,
    ) -> Result<String, UnknownName> {
        let field = self.field(&self.rows().value(key)?);
        let value_in = |row: &str| format!("nullif({SORTED_ROWS}[{row}][{field}], '')");
        let first_rows = &events.first_rows;
        Ok(self.bind(match &events.completing_rows {
            Some(completing_rows) => format!(
                "zip_with({completing_rows}, {first_rows}, (i, j) -> coalesce({}, {}))",
                value_in("i"),
                value_in("j")
            ),
            None => format!("transform({first_rows}, i -> {})", value_in("i")),
        }))
    }

    /// Returns the readings of the log's clock at these times. Their differences are durations.
    pub(in crate::server) fn clock_readings(&mut self, events: &CaseEvents, times: &str) -> String {
        match events.clock.working_time() {
            Some(working_time) => self.bind(format!(
                "transform({times}, {})",
                clock::count_until(working_time)
            )),
            None => times.to_owned(),
        }
    }

    /// Returns the duration of each instance, or NULL.
    pub(in crate::server) fn instance_durations(&mut self, events: &CaseEvents) -> String {
        let starts = self.clock_readings(events, &events.starts);
        let ends = self.clock_readings(events, &events.ends);
        self.bind(format!(
            "zip_with({starts}, {ends}, (early, late) -> {})",
            duration("early", "late")
        ))
    }

    /// Returns the wait before each instance but the first, or NULL.
    pub(in crate::server) fn waits(&mut self, events: &CaseEvents) -> String {
        let starts = super::all_but_first(&self.clock_readings(events, &events.starts));
        let ends = super::all_but_last(&self.clock_readings(events, &events.ends));
        self.bind(format!(
            "zip_with({ends}, {starts}, (early, late) -> {})",
            duration("early", "late")
        ))
    }

    /// Returns the edge into each instance but the first.
    pub(in crate::server) fn inner_edges(&mut self, events: &CaseEvents) -> String {
        self.edges_along(&events.nodes)
    }

    /// Returns the nodes with the start before them and the end after them.
    pub(in crate::server) fn whole_path(&mut self, nodes: &str) -> String {
        let [start, end] = [NodeId::START, NodeId::END].map(NodeId::index);
        self.bind(format!(
            "concat(ARRAY[BIGINT '{start}'], {nodes}, ARRAY[BIGINT '{end}'])"
        ))
    }

    pub(in crate::server) fn edges_along(&mut self, path: &str) -> String {
        self.bind(of_neighbours(
            path,
            &format!("(source, target) -> source * {NODE_BASE} + target"),
        ))
    }

    pub(in crate::server) fn case_start(&mut self, events: &CaseEvents) -> String {
        self.bind(format!("array_min({})", without_nulls(&events.starts)))
    }

    pub(in crate::server) fn case_end(&mut self, events: &CaseEvents) -> String {
        self.bind(format!("array_max({})", without_nulls(&events.ends)))
    }

    pub(in crate::server) fn case_duration(&mut self, events: &CaseEvents) -> String {
        let span = format!(
            "ARRAY[{}, {}]",
            self.case_start(events),
            self.case_end(events)
        );
        let readings = self.clock_readings(events, &span);
        self.bind(duration(
            &format!("{readings}[1]"),
            &format!("{readings}[2]"),
        ))
    }
}

/// Returns the time between two readings of a clock. It is never negative, and NULL if one is.
pub(super) fn duration(early: &str, late: &str) -> String {
    format!("greatest({late} - {early}, 0)")
}

/// Returns how often the most frequent of the nodes occurs.
pub(in crate::server) fn max_repetitions(nodes: &str) -> String {
    format!("coalesce(array_max(map_values(array_histogram({nodes}))), 0)")
}

/// Returns the nodes as one text, by which variants are grouped.
pub(in crate::server) fn variant_text(nodes: &str) -> String {
    format!("array_join({nodes}, ',')")
}

/// Returns what [`variant_text`] gives for a case with these activities.
pub(in crate::server) fn text_of_sequence(sequence: &[ActivityId]) -> String {
    let nodes = sequence
        .iter()
        .map(|activity| NodeId::of_activity(activity.index()));
    Vec::from_iter(nodes.map(|node| node.index().to_string())).join(",")
}

/// Reads what [`variant_text`] writes.
pub(in crate::server) fn sequence_of_text(variant: &str) -> Vec<ActivityId> {
    sequence_of_nodes(variant.split(',').filter_map(|node| node.parse().ok()))
}

pub(in crate::server) fn sequence_of_nodes(
    nodes: impl IntoIterator<Item = u32>,
) -> Vec<ActivityId> {
    let activities = nodes.into_iter().filter_map(|node| NodeId(node).activity());
    activities.map(|index| ActivityId(index as u32)).collect()
}
