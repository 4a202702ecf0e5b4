//! The paths of each object type, weighted for the global layout, and the activities that it owns.

use super::{events_by_activity, selection_of_type};
use crate::filter::Selection;
use crate::graph::{NodeId, ObjectTypeId, TypePaths, TypeTerminals, WeightedPath};
use crate::log::EventLog;
use crate::log::objects::{ObjectIndex, ObjectTypeRole};
use crate::mining::variant_counts::VariantCounts;
use crate::mining::{path_of, selected_variants};

/// Each main type's transitions weigh this much in all, however many objects it has.
const MAIN_TYPE_WEIGHT: f64 = 1e9;
const OTHER_TYPE_WEIGHT: f64 = MAIN_TYPE_WEIGHT / 8.0;
/// The path of a shared object jumps between the runs of a process, and says little of their order.
const SHARED_TYPE_WEIGHT: f64 = MAIN_TYPE_WEIGHT / 1000.0;

/// How well a type stands for an activity. The lowest claim wins, by these fields in turn.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ActivityClaim {
    is_in_few_events: bool,
    role: ObjectTypeRole,
    /// An activity is about the type of which each event has one object: an order is placed, not its
    /// items. This is the distance from that, in tenths of an object.
    distance_from_one_object: u64,
    /// It is also about the type whose objects have it once: an application is submitted, not its
    /// applicant. This is how often an object repeats it, in halves.
    repetitions: u64,
    /// The type that explains more gets the longer backbone.
    object_type: usize,
}

/// Returns an entry for each type of the log, in their order.
pub(crate) fn paths_by_type(log: &EventLog, objects: &ObjectIndex) -> Vec<TypePaths> {
    let all = Selection::all_cases(log);
    let events = events_by_activity(log, &all);
    let mut claims: Vec<Option<ActivityClaim>> = vec![None; events.len()];
    let mut types = Vec::new();
    for (index, object_type) in objects.types.iter().enumerate() {
        let own = selection_of_type(&all, object_type);
        let variant_counts = VariantCounts::new(log, &own);
        let counts = variant_counts.activity_counts();
        let objects_with = variant_counts.activity_cases();
        let own_events = events_by_activity(log, &own);
        for activity in (0..counts.len()).filter(|&activity| counts[activity] > 0) {
            let claim = ActivityClaim {
                is_in_few_events: 2 * own_events[activity] < events[activity],
                role: object_type.role,
                distance_from_one_object: 10 * counts[activity].abs_diff(events[activity])
                    / events[activity],
                repetitions: 2 * counts[activity] / objects_with[activity],
                object_type: index,
            };
            claims[activity] = Some(claims[activity].map_or(claim, |known| known.min(claim)));
        }

        let total_weight = match object_type.role {
            ObjectTypeRole::Main => MAIN_TYPE_WEIGHT,
            ObjectTypeRole::Other => OTHER_TYPE_WEIGHT,
            ObjectTypeRole::Shared => SHARED_TYPE_WEIGHT,
        };
        let transitions = counts.iter().sum::<u64>() + object_type.cases.len() as u64;
        let weight_per_object = total_weight / transitions.max(1) as f64;
        let paths = selected_variants(log, &own)
            .into_iter()
            .map(|variant| WeightedPath {
                nodes: path_of(&variant.activities).collect(),
                weight: (weight_per_object * variant.cases as f64).ceil() as u64,
            });
        types.push(TypePaths {
            terminals: TypeTerminals::new(ObjectTypeId::new(index), events.len()),
            paths: paths.collect(),
            own_activities: Vec::new(),
        });
    }
    for (activity, claim) in claims.into_iter().enumerate() {
        // An activity whose events have no objects is never drawn, but needs a place all the same.
        let owner = claim.map_or(0, |claim| claim.object_type);
        types[owner]
            .own_activities
            .push(NodeId::of_activity(activity));
    }
    types
}
