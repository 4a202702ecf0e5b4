//! The combined map of an object-centric log: filter, count each type, and merge their graphs.

mod details;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

pub(crate) use self::details::{
    ActivityDetails, ObjectDetails, ObjectDetailsRequest, TypedPathDetails,
};
use super::KeptCases;
use super::map::UnplacedView;
use crate::analysis::{Document, LayoutKind, RequestError, ViewRequest, ViewSummary};
use crate::filter::Selection;
use crate::filter::objects::{describe_reach, describe_reach_of_type, find_object_type};
use crate::graph::{Metric, MetricSource, Metrics, ObjectTypeId, TypeTerminals};
use crate::log::objects::{ObjectIndex, ObjectTypeRole};
use crate::mining::objects::{self, SimplifiedTypes, TypeGraph};
use crate::mining::{Coverage, durations};
use crate::scene::{TypeLayer, UnplacedScene};
use crate::support::job::Job;
use crate::support::timings::Timings;

/// How much of an object-centric log a view shows.
#[derive(Clone, Debug)]
pub(crate) struct ObjectSummary {
    /// The events that the filters keep, also those that have no object of a drawn type.
    pub(crate) events: u64,
    pub(crate) all_events: u64,
    /// Only the types whose objects have events are listed, the main ones first.
    pub(crate) types: Vec<TypeSummary>,
    /// Each text says what the filters on one type do to the others.
    pub(crate) reach: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct TypeSummary {
    pub(crate) id: ObjectTypeId,
    pub(crate) name: String,
    /// The objects that the filters keep.
    pub(crate) objects: u64,
    pub(crate) all_objects: u64,
    /// Only a type that is drawn has this.
    pub(crate) paths: Option<Coverage>,
}

struct CountedTypes {
    /// This has the objects of all types that the filters keep.
    kept: Selection,
    /// This has only those of the drawn types.
    drawn: Selection,
    types: Vec<ObjectTypeId>,
    /// The distinct events of each activity.
    events: Vec<u64>,
    /// This many of them have an object of a drawn type.
    drawn_events: Vec<u64>,
    simplified: SimplifiedTypes,
}

impl CountedTypes {
    /// Returns what one type's graph is counted from: its objects, without the hidden activities.
    fn shown_of(&self, objects: &ObjectIndex, object_type: ObjectTypeId) -> Selection {
        Selection {
            cases: objects.types[object_type.index()].objects_among(&self.drawn.cases),
            dropped: &self.drawn.dropped | &self.simplified.hidden,
        }
    }
}

impl Document {
    /// Says whether the log has objects of several types in place of cases. Only its map, the
    /// details of that map and its facets can then be asked for.
    pub(crate) fn is_object_centric(&self) -> bool {
        self.log.objects().is_some()
    }

    /// Says in plain sentences what a filter on this type would do to the others.
    pub(crate) fn reach_of_filter_on(&self, object_type: &str) -> Option<String> {
        describe_reach_of_type(self.log.objects()?, object_type)
    }

    pub(super) fn unplaced_object_view(
        &self,
        objects: &ObjectIndex,
        request: &ViewRequest,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<UnplacedView, RequestError> {
        if !matches!(
            request.layout.kind,
            None | Some(LayoutKind::Stable | LayoutKind::Author)
        ) {
            return Err(RequestError::NeedsCases("that layout"));
        }
        let counted = self.count_types(objects, request, job, timings)?;
        let mut layers = Vec::new();
        for graph in &counted.simplified.graphs {
            job.check()?;
            let shown = counted.shown_of(objects, graph.object_type);
            layers.push(timings.measure("count", || self.layer_of(graph, &shown, request.metrics)));
        }
        let basis = self.log.clock().basis();
        let scene = UnplacedScene::of_object_map(
            &layers,
            &counted.events,
            &counted.drawn_events,
            &self.appearances,
            request.metrics,
            basis,
        );
        let object_summary = ObjectSummary {
            events: counted.events.iter().sum(),
            all_events: objects.event_count as u64,
            types: summarise_types(objects, &counted),
            reach: describe_reach(objects, &request.filters),
        };
        let summary = ViewSummary {
            kept: KeptCases::InMemory(counted.kept),
            hidden: counted.simplified.hidden,
            indirect: BTreeMap::new(),
            activities: counted.simplified.activities,
            paths: counted.simplified.paths,
            node_noun: self.node_noun(),
            has_joined_repeats: false,
            calendar_warning: self.calendar_warning(),
            conformance: None,
            flattened_type: None,
            objects: Some(object_summary),
        };
        Ok(UnplacedView { scene, summary })
    }

    /// Forgets the types that the log lacks, and a layout that it can't have.
    pub(super) fn adapt_to_types(&self, view: &mut ViewRequest) {
        let Some(objects) = self.log.objects() else {
            view.object_types = None;
            return;
        };
        if let Some(names) = &mut view.object_types {
            names.retain(|name| find_object_type(objects, name).is_ok());
        }
        if view.layout.kind != Some(LayoutKind::Stable) {
            view.layout.kind = None;
        }
    }

    fn count_types(
        &self,
        objects: &ObjectIndex,
        request: &ViewRequest,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<CountedTypes, RequestError> {
        let types = chosen_types(objects, request)?;
        let kept = timings.measure("filter", || self.select(&request.filters, job))?;
        job.check()?;
        let mut drawn = Selection {
            cases: FixedBitSet::with_capacity(kept.cases.len()),
            dropped: kept.dropped.clone(),
        };
        for object_type in &types {
            drawn
                .cases
                .insert_range(objects.types[object_type.index()].cases.clone());
        }
        drawn.cases.intersect_with(&kept.cases);
        let pinned = self.pinned_activities(request);
        Ok(timings.measure("count", || {
            let events = objects::events_by_activity(&self.log, &kept);
            let drawn_events = objects::events_by_activity(&self.log, &drawn);
            let simplified = objects::simplify_types(
                &self.log,
                objects,
                &drawn,
                &types,
                &drawn_events,
                request.sliders,
                &pinned,
            );
            CountedTypes {
                drawn_events,
                kept,
                drawn,
                types,
                events,
                simplified,
            }
        }))
    }

    fn layer_of<'a>(
        &self,
        graph: &'a TypeGraph,
        shown: &Selection,
        metrics: Metrics,
    ) -> TypeLayer<'a> {
        let mut source = MetricSource {
            cases: shown.cases.count_ones(..) as u64,
            basis: self.log.clock().basis(),
            indirect: graph.indirect.clone(),
            ..MetricSource::default()
        };
        if metrics.needs_durations() {
            source.durations = durations::duration_stats(&self.log, shown);
        }
        if metrics.includes(Metric::Events) {
            source.event_pairs = objects::event_pairs(&self.log, shown);
        }
        TypeLayer {
            terminals: self.terminals_of(graph.object_type),
            graph: &graph.graph,
            source,
        }
    }

    fn terminals_of(&self, object_type: ObjectTypeId) -> TypeTerminals {
        TypeTerminals::new(object_type, self.log.activities().len())
    }
}

/// Returns the types of the request, or else the main ones, in the order of their ids.
fn chosen_types(
    objects: &ObjectIndex,
    request: &ViewRequest,
) -> Result<Vec<ObjectTypeId>, RequestError> {
    let mut indices = Vec::new();
    match &request.object_types {
        Some(names) => {
            for name in names {
                indices.push(find_object_type(objects, name)?);
            }
        }
        None => {
            let main_types = objects
                .used_types()
                .filter(|(_, known)| known.role == ObjectTypeRole::Main);
            indices.extend(main_types.map(|(index, _)| index));
        }
    }
    indices.sort_unstable();
    Ok(indices.into_iter().map(ObjectTypeId::new).collect())
}

fn summarise_types(objects: &ObjectIndex, counted: &CountedTypes) -> Vec<TypeSummary> {
    let mut summaries = Vec::new();
    for (index, object_type) in objects.used_types() {
        let id = ObjectTypeId::new(index);
        let graph = counted
            .simplified
            .graphs
            .iter()
            .find(|graph| graph.object_type == id);
        summaries.push(TypeSummary {
            id,
            name: object_type.name.clone(),
            objects: counted.kept.cases.count_ones(object_type.cases.clone()) as u64,
            all_objects: object_type.cases.len() as u64,
            paths: graph.map(|graph| graph.paths),
        });
    }
    summaries
}
