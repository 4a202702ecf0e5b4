//! The facets of a log whose cases have been counted elsewhere.

use std::ops::RangeInclusive;
use std::sync::Arc;

use petgraph::visit::EdgeRef;

use super::{
    ActivityCases, AttributeFacet, CodeCases, Facets, describes_activity, most_cases_first,
};
use crate::graph::{NodeId, ProcessGraph};
use crate::log::{AttributeRoles, EventLog, StringPool};
use crate::mining::histogram::Histogram;
use crate::mining::starts::StartHistogram;

pub(crate) struct CountedFacets {
    pub(crate) case_count: u64,
    /// The directly-follows graph of all cases.
    pub(crate) graph: ProcessGraph,
    pub(crate) attributes: Arc<[AttributeFacet]>,
    pub(crate) starts: Option<StartHistogram>,
    pub(crate) durations: Option<Histogram>,
    pub(crate) event_counts: Option<Histogram>,
    pub(crate) has_activity_durations: bool,
    pub(crate) share_in_working_time: Option<f64>,
}

/// An attribute with its most frequent values, the one with the most cases first.
pub(crate) struct ListedValues {
    pub(crate) key: String,
    pub(crate) values: Vec<ListedValue>,
    /// This includes the values that are not listed.
    pub(crate) value_count: u64,
    pub(crate) cases_with_value: u64,
    pub(crate) range: Option<RangeInclusive<f64>>,
    pub(crate) is_of_events: bool,
}

pub(crate) struct ListedValue {
    pub(crate) value: String,
    pub(crate) cases: u64,
}

impl Facets {
    /// The outline has the names, the roles and the most frequent variant.
    pub(crate) fn of_counts(outline: &EventLog, counted: CountedFacets) -> Self {
        let graph = &counted.graph;
        let named = |node: NodeId, cases: u64| {
            let name = outline.activities()[node.activity()?].clone();
            Some(ActivityCases { name, cases })
        };
        let activities = graph
            .node_weights()
            .filter_map(|node| named(node.id, node.frequency.cases));
        let mut start_activities = Vec::new();
        let mut end_activities = Vec::new();
        for edge in graph.edge_references() {
            let (from, to) = (graph[edge.source()].id, graph[edge.target()].id);
            if from == NodeId::START {
                start_activities.extend(named(to, edge.weight().cases));
            }
            if to == NodeId::END {
                end_activities.extend(named(from, edge.weight().cases));
            }
        }
        let ranked = |mut activities: Vec<ActivityCases>| {
            activities.sort_unstable_by(|a, b| a.name.cmp(&b.name));
            most_cases_first(activities.into_iter())
        };
        let main_variant = outline.variants().first();
        Self {
            case_count: counted.case_count,
            main_variant: main_variant
                .map_or_else(Vec::new, |variant| outline.names(&variant.activities)),
            activities: ranked(activities.collect()),
            start_activities: ranked(start_activities),
            end_activities: ranked(end_activities),
            attributes: counted.attributes,
            starts: counted.starts,
            durations: counted.durations,
            event_counts: counted.event_counts,
            has_activity_durations: counted.has_activity_durations,
            share_in_working_time: counted.share_in_working_time,
            resource_key: outline.roles().resource.clone(),
            counts_objects: false,
            objects: None,
        }
    }
}

impl AttributeFacet {
    pub(crate) fn of_listed(listed: ListedValues, roles: &AttributeRoles) -> Self {
        let mut texts = StringPool::default();
        let counts = listed.values.iter().map(|listed| CodeCases {
            code: texts.intern(&listed.value),
            cases: listed.cases,
        });
        Self {
            counts: counts.collect(),
            texts,
            unlisted_values: (listed.value_count as usize).saturating_sub(listed.values.len()),
            cases_with_value: listed.cases_with_value,
            range: listed.range,
            describes_activity: describes_activity(roles, &listed.key),
            can_group_events: listed.is_of_events && roles.activity != [listed.key.as_str()],
            key: listed.key,
        }
    }
}
