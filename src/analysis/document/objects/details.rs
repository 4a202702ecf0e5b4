//! The details of one activity or path on the map of an object-centric log.

use std::sync::Arc;

use super::CountedTypes;
use crate::analysis::document::details::filter_for;
use crate::analysis::{Document, LogRequest, RequestError, ViewRequest};
use crate::filter::Filter;
use crate::graph::{
    self, DurationStats, EdgeId, Frequency, GraphElement, IndirectCount, ObjectTypeId,
};
use crate::log::ActivityId;
use crate::log::objects::ObjectIndex;
use crate::mining::objects::{self, TypeAtActivity};
use crate::mining::{self, durations};
use crate::support::durations::TimeBasis;
use crate::support::job::Job;
use crate::support::timings::Timings;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ObjectDetailsRequest {
    pub(crate) view: ViewRequest,
    pub(crate) element: GraphElement,
}

#[derive(Debug)]
pub(crate) enum ObjectDetails {
    Activity(ActivityDetails),
    Path(TypedPathDetails),
    /// The element is a start or an end, or a path of a type that is not drawn.
    None,
}

#[derive(Debug)]
pub(crate) struct ActivityDetails {
    pub(crate) name: String,
    pub(crate) events: u64,
    /// This many of the events have no object of a drawn type.
    pub(crate) events_off_map: u64,
    /// The drawn types that take part in the activity.
    pub(crate) types: Vec<TypeAtActivity>,
    pub(crate) basis: TimeBasis,
}

#[derive(Debug)]
pub(crate) struct TypedPathDetails {
    pub(crate) edge: EdgeId,
    pub(crate) object_type: ObjectTypeId,
    /// Its cases are objects.
    pub(crate) frequency: Frequency,
    /// The number of the type's objects in the view.
    pub(crate) view_objects: u64,
    pub(crate) event_pairs: u64,
    pub(crate) indirect: Option<IndirectCount>,
    pub(crate) waits: Option<DurationStats>,
    pub(crate) basis: TimeBasis,
    /// The objects that take the path meet this condition.
    pub(crate) condition: Filter,
}

impl ActivityDetails {
    /// Returns the type with the highest mean lag, unless all types always arrive together.
    pub(crate) fn longest_awaited(&self) -> Option<(ObjectTypeId, DurationStats)> {
        let lags = self
            .types
            .iter()
            .filter_map(|part| Some((part.object_type, part.lags?)));
        let lagging = lags.filter(|(_, lags)| lags.mean > 0.0);
        lagging.min_by(|(_, a), (_, b)| b.mean.total_cmp(&a.mean))
    }
}

impl LogRequest for ObjectDetailsRequest {
    type Response = ObjectDetails;

    fn answer(&self, document: &Arc<Document>, job: &Job) -> Result<ObjectDetails, RequestError> {
        let Some(objects) = document.log.objects() else {
            return Ok(ObjectDetails::None);
        };
        let counted = document.count_types(objects, &self.view, job, &mut Timings::default())?;
        job.check()?;
        let details = match self.element {
            GraphElement::Node(node) => {
                let activity = node
                    .activity()
                    .filter(|&index| index < counted.events.len());
                activity.map(|index| {
                    ObjectDetails::Activity(document.activity_details(objects, &counted, index))
                })
            }
            GraphElement::Edge(edge) => document
                .path_details(objects, &counted, edge)
                .map(ObjectDetails::Path),
        };
        Ok(details.unwrap_or(ObjectDetails::None))
    }
}

impl Document {
    fn activity_details(
        &self,
        objects: &ObjectIndex,
        counted: &CountedTypes,
        index: usize,
    ) -> ActivityDetails {
        let activity = ActivityId(index as u32);
        let events = counted.events[index];
        ActivityDetails {
            name: self.log.name(activity).to_owned(),
            events,
            events_off_map: events - counted.drawn_events[index],
            types: objects::types_at_activity(
                &self.log,
                objects,
                &counted.drawn,
                &counted.types,
                activity,
            ),
            basis: self.log.clock().basis(),
        }
    }

    fn path_details(
        &self,
        objects: &ObjectIndex,
        counted: &CountedTypes,
        edge: EdgeId,
    ) -> Option<TypedPathDetails> {
        let object_type = edge.object_type?;
        let graphs = &counted.simplified.graphs;
        let type_graph = graphs
            .iter()
            .find(|graph| graph.object_type == object_type)?;
        let own_edge = self.terminals_of(object_type).own_edge(edge);
        let element = GraphElement::Edge(own_edge);
        let shown = counted.shown_of(objects, object_type);
        let whole_graph = mining::directly_follows(&self.log, &shown);
        let frequency = graph::elements(&whole_graph)
            .find_map(|(other, frequency)| (other == element).then_some(frequency));
        Some(TypedPathDetails {
            edge,
            object_type,
            frequency: frequency.unwrap_or_default(),
            view_objects: shown.cases.count_ones(..) as u64,
            event_pairs: objects::event_pairs(&self.log, &shown)
                .remove(&element)
                .unwrap_or(0),
            indirect: type_graph.indirect.get(&own_edge).cloned(),
            waits: durations::duration_stats(&self.log, &shown).remove(&element),
            basis: self.log.clock().basis(),
            condition: filter_for(&self.log, element, &shown.dropped),
        })
    }
}
