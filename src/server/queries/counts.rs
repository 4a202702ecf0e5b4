//! Counts all that a map and its histograms show, in one pass over the cases.
//!
//! Each case lists what it has as numbers, and the server counts those. A number is a
//! [`CountedKind`] and up to three nodes, or some other value.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use jiff::Span;
use jiff::civil::date;

use super::durations::{bucket_middle, duration_bucket};
use super::parts::{HiddenEvents, MapPart, PartsQuery};
use super::{KeyCount, count_keys_sql};
use crate::filter::{Filters, TimeDisplay};
use crate::graph::{
    self, EdgeId, Frequency, GraphElement, IndirectCount, NodeCount, NodeId, ProcessGraph,
};
use crate::log::Time;
use crate::mining::distributions::NeighbourCounts;
use crate::mining::histogram::ValueCount;
use crate::server::sql::case_query::CaseQuery;
use crate::server::sql::clock::local_day_of;
use crate::server::sql::conditions::edge_number;
use crate::server::sql::events::{CaseEvents, NODE_BASE};
use crate::server::sql::selecting::SelectedEvents;
use crate::server::sql::{concat, list, of_neighbours, positions, without_nulls};
use crate::server::{ServerCases, ServerError, ServerLog};
use crate::support::job::Job;

const KIND_BASE: i64 = NODE_BASE.pow(3) as i64;
/// This is added to the days since 1970, so that none is negative.
const DAY_OFFSET: i64 = 10_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum CountedKind {
    Node,
    Edge,
    /// An edge passes hidden activities.
    Indirect,
    /// An edge passes this hidden activity.
    Through,
    WholeStartDay,
    WholeEndDay,
    StartDay,
    EventCount,
    DurationBucket,
    HasActivityDurations,
    /// Two different activities start at the same time.
    HasTies,
}

impl CountedKind {
    const ALL: [Self; 11] = [
        Self::Node,
        Self::Edge,
        Self::Indirect,
        Self::Through,
        Self::WholeStartDay,
        Self::WholeEndDay,
        Self::StartDay,
        Self::EventCount,
        Self::DurationBucket,
        Self::HasActivityDurations,
        Self::HasTies,
    ];

    fn key(self, value: &str) -> String {
        format!("{} + {value}", self as i64 * KIND_BASE)
    }
}

/// The counts of some cases. If activities are hidden, there are only those of the map.
#[derive(Debug, Default)]
pub(crate) struct ServerCounts {
    nodes: BTreeMap<NodeId, Frequency>,
    edges: Vec<(EdgeId, Frequency)>,
    pub(crate) indirect: BTreeMap<EdgeId, IndirectCount>,
    /// The cases by the beginning of the day on which they start and end, before any reshaping.
    pub(crate) whole_start_days: BTreeMap<Time, u64>,
    pub(crate) whole_end_days: BTreeMap<Time, u64>,
    /// The cases by the beginning of the day on which they start, after reshaping.
    pub(crate) start_days: BTreeMap<Time, u64>,
    pub(crate) event_counts: Vec<ValueCount>,
    /// These seconds give the same histogram as the true ones.
    pub(crate) case_durations: Vec<ValueCount>,
    pub(crate) has_activity_durations: bool,
    /// This is counted only if there is no tie-breaker.
    pub(crate) cases_with_ties: u64,
}

impl ServerCounts {
    pub(crate) fn case_count(&self) -> u64 {
        self.of_node(NodeId::START).cases
    }

    pub(crate) fn event_count(&self) -> u64 {
        let activities = self
            .nodes
            .iter()
            .filter(|(node, _)| node.activity().is_some());
        activities.map(|(_, frequency)| frequency.count).sum()
    }

    pub(crate) fn of_node(&self, node: NodeId) -> Frequency {
        self.nodes.get(&node).copied().unwrap_or_default()
    }

    pub(crate) fn graph(&self) -> ProcessGraph {
        graph::from_edges(self.edges.clone(), |node| self.of_node(node))
    }

    fn add(&mut self, row: &KeyCount, TimeDisplay { zone, basis }: &TimeDisplay) {
        let value = row.key % KIND_BASE;
        let Some(kind) = CountedKind::ALL.get((row.key / KIND_BASE) as usize) else {
            return;
        };
        let cases = |value: f64| ValueCount {
            value,
            count: row.cases,
        };
        let day = || {
            let days = Span::new().try_days(value - DAY_OFFSET).unwrap_or_default();
            zone.start_of(date(1970, 1, 1).saturating_add(days))
        };
        match kind {
            CountedKind::Node => {
                self.nodes.insert(node_of(value), row.frequency());
            }
            CountedKind::Edge => self.edges.push((edge_of(value), row.frequency())),
            CountedKind::Indirect => {
                self.indirect.entry(edge_of(value)).or_default().count = row.count
            }
            CountedKind::Through => {
                let indirect = self
                    .indirect
                    .entry(edge_of(value / NODE_BASE as i64))
                    .or_default();
                indirect.through.push(NodeCount {
                    node: node_of(value),
                    count: row.count,
                });
            }
            CountedKind::WholeStartDay => {
                self.whole_start_days.insert(day(), row.cases);
            }
            CountedKind::WholeEndDay => {
                self.whole_end_days.insert(day(), row.cases);
            }
            CountedKind::StartDay => {
                self.start_days.insert(day(), row.cases);
            }
            CountedKind::EventCount => self.event_counts.push(cases(value as f64)),
            CountedKind::DurationBucket => self
                .case_durations
                .push(cases(bucket_middle(value, *basis))),
            CountedKind::HasTies => self.cases_with_ties = row.cases,
            CountedKind::HasActivityDurations => self.has_activity_durations = true,
        }
    }
}

impl ServerLog {
    /// The `hidden` activities are those that the slider hides.
    pub(crate) fn counts(
        &self,
        cases: &ServerCases,
        hidden: &FixedBitSet,
        job: &Job,
    ) -> Result<ServerCounts, ServerError> {
        let sql = counts_sql(PartsQuery::new(self, cases, hidden, job)?);
        let mut counts = ServerCounts::default();
        let display = cases.filters.time_display();
        for row in self.connection.rows(&sql, job)? {
            counts.add(&row, &display);
        }
        for indirect in counts.indirect.values_mut() {
            indirect
                .through
                .sort_unstable_by_key(|entry| (Reverse(entry.count), entry.node));
        }
        Ok(counts)
    }

    /// Counts all that the filters keep, with nothing hidden.
    pub(crate) fn counts_with_nothing_hidden(
        &self,
        filters: &Filters,
        job: &Job,
    ) -> Result<ServerCounts, ServerError> {
        self.counts(&ServerCases::kept_by(filters), &FixedBitSet::new(), job)
    }

    /// Makes [`Self::counts`] immediate for each of the parts.
    pub(crate) fn fetch_counts(
        &self,
        base: &Filters,
        parts: &[MapPart],
        job: &Job,
    ) -> Result<(), ServerError> {
        self.fetch_parts(base, parts, counts_sql, job)
    }

    /// Returns how many of the cases have each activity before any reshaping.
    pub(crate) fn whole_activity_cases(
        &self,
        cases: &ServerCases,
        job: &Job,
    ) -> Result<BTreeMap<NodeId, u64>, ServerError> {
        if cases
            .filters
            .of_stage(crate::filter::FilterStage::Events)
            .is_empty()
        {
            let nodes = self
                .counts(cases, &FixedBitSet::new(), job)?
                .nodes
                .into_iter();
            return Ok(nodes
                .map(|(node, frequency)| (node, frequency.cases))
                .collect());
        }
        let mut query = CaseQuery::new(self, job);
        let nodes = query.select(cases)?.prepared.nodes;
        let rows = self.count_keys(&query, &nodes, job)?;
        Ok(rows
            .iter()
            .map(|row| (node_of(row.key), row.cases))
            .collect())
    }

    pub(crate) fn neighbours(
        &self,
        cases: &ServerCases,
        hidden: &FixedBitSet,
        element: GraphElement,
        job: &Job,
    ) -> Result<NeighbourCounts, ServerError> {
        let mut parts = PartsQuery::new(self, cases, hidden, job)?;
        let shown = parts.shown();
        let query = &mut parts.query;
        let path = query.whole_path(&shown.nodes);
        let wanted = Vec::from_iter(element.nodes().map(NodeId::index));
        let all = positions(&path);
        let found = query.bind(format!(
            "filter({all}, i -> slice({path}, i, {}) = ARRAY[{}])",
            wanted.len(),
            list(&wanted)
        ));
        // The nodes that come after are told from the others by a second digit.
        let before = format!("transform({found}, i -> IF(i > 1, {path}[i - 1]))");
        let after = format!(
            "transform({found}, i -> {NODE_BASE} + element_at({path}, i + {}))",
            wanted.len()
        );
        let mut counts = NeighbourCounts::default();
        for row in self.count_keys(query, &without_nulls(&concat(&[before, after])), job)? {
            let side = if row.key < NODE_BASE as i64 {
                &mut counts.before
            } else {
                &mut counts.after
            };
            side.insert(node_of(row.key), row.count);
        }
        Ok(counts)
    }
}

fn counts_sql(mut parts: PartsQuery<'_>) -> String {
    let shown = parts.shown();
    let PartsQuery {
        query,
        selected,
        part,
        hiding,
    } = &mut parts;
    let path = query.whole_path(&shown.nodes);
    let edges = query.edges_along(&path);
    let mut keys = vec![
        path,
        format!(
            "transform({edges}, edge -> {})",
            CountedKind::Edge.key("edge")
        ),
    ];
    keys.push(match hiding {
        Some(hiding) => indirect_keys(query, &selected.remaining, hiding, &edges),
        None => keys_of_case(query, selected),
    });
    count_keys_sql(query, part, &concat(&keys))
}

fn indirect_keys(
    query: &mut CaseQuery<'_>,
    events: &CaseEvents,
    hiding: &HiddenEvents,
    edges: &str,
) -> String {
    let nodes = &events.nodes;
    let stops = query.bind(format!(
        "concat(ARRAY[BIGINT '0'], {}, ARRAY[cardinality({nodes}) + 1])",
        hiding.shown_positions
    ));
    let passed = of_neighbours(
        &stops,
        &format!("(i, j) -> array_distinct(slice({nodes}, i + 1, j - i - 1))"),
    );
    let through = CountedKind::Through.key(&format!("edge * {NODE_BASE} + node"));
    format!(
        "flatten(zip_with({edges}, {passed}, (edge, passed) -> \
         IF(cardinality(passed) = 0, passed, concat(ARRAY[{}], transform(passed, node -> {through})))))",
        CountedKind::Indirect.key("edge")
    )
}

fn keys_of_case(query: &mut CaseQuery<'_>, selected: &SelectedEvents) -> String {
    let SelectedEvents {
        prepared,
        reshaped,
        remaining,
        ..
    } = selected;
    let span = query.log.outline.span();
    let day = |time: String| {
        format!(
            "{DAY_OFFSET} + {}",
            local_day_of(&time, &prepared.clock.zone, span)
        )
    };
    let duration = query.case_duration(remaining);
    let mut keys = vec![
        CountedKind::WholeStartDay.key(&day(query.case_start(prepared))),
        CountedKind::WholeEndDay.key(&day(query.case_end(prepared))),
        CountedKind::StartDay.key(&day(query.case_start(reshaped))),
        CountedKind::EventCount.key(&format!("cardinality({})", remaining.nodes)),
        CountedKind::DurationBucket.key(&duration_bucket(&duration, prepared.clock.basis())),
    ];
    let CaseEvents { starts, ends, .. } = reshaped;
    if query.log.rows.roles.tie_break.is_none() {
        let nodes = &reshaped.nodes;
        let is_tie =
            format!("IF(i > 1, {starts}[i] = {starts}[i - 1] AND {nodes}[i] <> {nodes}[i - 1])");
        keys.push(CountedKind::HasTies.key(&format!(
            "IF(any_match({}, i -> {is_tie}), 0)",
            positions(nodes)
        )));
    }
    if starts != ends {
        keys.push(
            CountedKind::HasActivityDurations
                .key(&format!("IF({starts} IS DISTINCT FROM {ends}, 0)")),
        );
    }
    without_nulls(&format!("ARRAY[{}]", list(keys)))
}

/// Returns the node in the last digit of a key.
pub(super) fn node_of(key: i64) -> NodeId {
    NodeId((key % NODE_BASE as i64) as u32)
}

pub(super) fn edge_of(key: i64) -> EdgeId {
    EdgeId::new(node_of(key / NODE_BASE as i64), node_of(key))
}

/// Returns the number by which queries know a node or an edge between activities.
pub(super) fn element_number(element: GraphElement) -> u64 {
    match element {
        GraphElement::Node(node) => node.index() as u64,
        GraphElement::Edge(edge) => edge_number(edge.from.index(), edge.to.index()),
    }
}

/// Undoes [`element_number`].
pub(super) fn element_of(number: i64) -> GraphElement {
    if number < NODE_BASE as i64 {
        GraphElement::Node(node_of(number))
    } else {
        GraphElement::Edge(edge_of(number))
    }
}
