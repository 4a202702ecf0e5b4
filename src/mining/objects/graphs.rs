//! The graphs of several object types, as the sliders leave them.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use super::selection_of_type;
use crate::filter::Selection;
use crate::graph::{EdgeId, IndirectCount, ObjectTypeId, ProcessGraph};
use crate::log::EventLog;
use crate::log::objects::ObjectIndex;
use crate::mining::indirect::count_indirect;
use crate::mining::sliders::{AutomaticPaths, CasesByActivity, hide_activities, hide_edges};
use crate::mining::variant_counts::VariantCounts;
use crate::mining::{Coverage, Sliders};

/// The directly-follows graph of one type, whose cases are its objects.
#[derive(Debug)]
pub(crate) struct TypeGraph {
    pub(crate) object_type: ObjectTypeId,
    pub(crate) graph: ProcessGraph,
    pub(crate) indirect: BTreeMap<EdgeId, IndirectCount>,
    pub(crate) paths: Coverage,
}

#[derive(Debug)]
pub(crate) struct SimplifiedTypes {
    pub(crate) graphs: Vec<TypeGraph>,
    /// The activities that the types have, and that are not shown.
    pub(crate) hidden: FixedBitSet,
    pub(crate) activities: Coverage,
    pub(crate) paths: Coverage,
}

/// Hides the same activities for all types, and then the rarest edges within each type. Otherwise
/// the type with the most objects would crowd out the others.
///
/// `selection` has the objects of the `types`, and `events` its distinct events by activity.
pub(crate) fn simplify_types(
    log: &EventLog,
    objects: &ObjectIndex,
    selection: &Selection,
    types: &[ObjectTypeId],
    events: &[u64],
    sliders: Sliders,
    pinned: &FixedBitSet,
) -> SimplifiedTypes {
    let all_counts = VariantCounts::new(log, selection);
    let count_cases = || CasesByActivity::of(&all_counts);
    let activities = hide_activities(events, count_cases, sliders.activities, pinned);
    let off_map = &activities.hidden | &selection.dropped;

    let mut graphs = Vec::new();
    for &object_type in types {
        let own = selection_of_type(selection, &objects.types[object_type.index()]);
        let variant_counts = VariantCounts::new(log, &own);
        let full_graph = variant_counts.directly_follows(&off_map);
        let paths = hide_edges(&full_graph, sliders.paths, AutomaticPaths::OF_OBJECT_TYPE);
        graphs.push(TypeGraph {
            object_type,
            graph: paths.graph,
            indirect: count_indirect(&variant_counts, &activities.hidden, &selection.dropped),
            paths: paths.coverage,
        });
    }
    SimplifiedTypes {
        paths: Coverage::sum(graphs.iter().map(|graph| graph.paths)),
        graphs,
        hidden: activities.hidden,
        activities: activities.coverage,
    }
}
