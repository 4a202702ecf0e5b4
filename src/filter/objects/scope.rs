//! What a filter on the objects of one type does to the other types and to the events.
//!
//! The filter spreads from its type in rounds, and never back:
//!
//! 1. The objects of the type stay if they pass.
//! 2. Each round takes the types that have events in common with those of the round before. Their
//!    objects stay if they are in an event that an earlier round has kept.
//! 3. An event is decided in the first round that has one of its objects, and stays if one of that
//!    round's objects in it stays.
//!
//! Shared types take no part unless the filter is on them, since a clerk or a product would connect
//! everything. They and the types that no round reaches keep those of their events that stay.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;

use super::find_object_type;
use crate::filter::{Filter, Filters, UnknownName, select};
use crate::log::objects::{ObjectIndex, ObjectTypeRole};
use crate::log::{ActivityInstance, EventLog};
use crate::support::human::printable;

/// A sentence names at most this many types, and counts the others.
const MAX_NAMED_TYPES: usize = 4;

/// The objects and the events that the filters on objects leave out.
pub(in crate::filter) struct ObjectScope {
    removed_objects: FixedBitSet,
    removed_events: FixedBitSet,
}

/// The types that a filter on one type spreads to.
struct ObjectFilterReach {
    /// The first round has only the type of the filter.
    rounds: Vec<Vec<usize>>,
}

impl ObjectFilterReach {
    fn new(objects: &ObjectIndex, filtered_type: usize) -> Self {
        let mut reached = BTreeSet::from([filtered_type]);
        let mut rounds = Vec::new();
        let mut round = vec![filtered_type];
        while !round.is_empty() {
            let neighbours = round
                .iter()
                .flat_map(|&known| &objects.types[known].neighbours);
            let mut next = BTreeSet::from_iter(neighbours.copied());
            next.retain(|other| {
                objects.types[*other].role != ObjectTypeRole::Shared && !reached.contains(other)
            });
            reached.extend(&next);
            rounds.push(round);
            round = Vec::from_iter(next);
        }
        Self { rounds }
    }

    /// Says in plain sentences what the filter does to each other type.
    fn sentences(&self, objects: &ObjectIndex) -> Vec<String> {
        let names = |types: &[usize]| {
            let named = types.iter().take(MAX_NAMED_TYPES);
            let mut names =
                Vec::from_iter(named.map(|&index| printable(&objects.types[index].name)));
            if types.len() > MAX_NAMED_TYPES {
                names.push(format!("{} more", types.len() - MAX_NAMED_TYPES));
            }
            let last = names.pop().unwrap_or_default();
            match names.is_empty() {
                true => last,
                false => format!("{} and {last}", names.join(", ")),
            }
        };
        let mut kept = vec![format!("the matching {}", names(&self.rounds[0]))];
        for round in &self.rounds[1..] {
            kept.push(format!(
                "then the {} that share an event with those",
                names(round)
            ));
        }
        let mut sentences = vec![format!("The filter keeps {}.", kept.join(", "))];
        let reached = self.rounds.concat();
        let others = objects.used_types().map(|(index, _)| index);
        let meets_reached = |index: &usize| {
            let neighbours = &objects.types[*index].neighbours;
            neighbours.iter().any(|other| reached.contains(other))
        };
        let (shared, unconnected): (Vec<usize>, Vec<usize>) = others
            .filter(|index| !reached.contains(index))
            .partition(meets_reached);
        if !shared.is_empty() {
            sentences.push(format!(
                "The {} lose the events of what is left out.",
                names(&shared)
            ));
        }
        if !unconnected.is_empty() {
            sentences.push(format!(
                "The {} share no event with these, and stay as they are.",
                names(&unconnected)
            ));
        }
        sentences
    }
}

/// Says what the filters on objects do to the other types, in one text for each filtered type.
pub(crate) fn describe_reach(objects: &ObjectIndex, filters: &Filters) -> Vec<String> {
    let names = filtered_types(filters).into_iter();
    names
        .filter_map(|name| describe_reach_of_type(objects, name))
        .collect()
}

/// Says what a filter on one type does to the others, unless the log lacks that type.
pub(crate) fn describe_reach_of_type(objects: &ObjectIndex, name: &str) -> Option<String> {
    let reach = ObjectFilterReach::new(objects, find_object_type(objects, name).ok()?);
    Some(reach.sentences(objects).join(" "))
}

fn filtered_types(filters: &[Filter]) -> BTreeSet<&str> {
    let names = filters.iter().filter_map(|filter| match filter {
        Filter::OfObjects { object_type, .. } => Some(object_type.as_str()),
        _ => None,
    });
    names.collect()
}

impl ObjectScope {
    /// Returns `None` if no step is a filter on objects. The conditions on one type hold together,
    /// and what the filter of any type leaves out is left out.
    pub(in crate::filter) fn new(
        log: &EventLog,
        steps: &Filters,
    ) -> Result<Option<Self>, UnknownName> {
        let names = filtered_types(steps);
        let Some(objects) = log.objects().filter(|_| !names.is_empty()) else {
            return Ok(None);
        };
        let mut scope = Self {
            removed_objects: FixedBitSet::with_capacity(log.case_count()),
            removed_events: FixedBitSet::with_capacity(objects.event_count),
        };
        for name in names {
            let passing = select(log, &steps.conditions_on(name))?.cases;
            let reach = ObjectFilterReach::new(objects, find_object_type(objects, name)?);
            scope.spread(log, objects, &reach, &passing);
        }
        Ok(Some(scope))
    }

    fn spread(
        &mut self,
        log: &EventLog,
        objects: &ObjectIndex,
        reach: &ObjectFilterReach,
        passing: &FixedBitSet,
    ) {
        let no_events = FixedBitSet::with_capacity(objects.event_count);
        let mut decided = no_events.clone();
        let mut kept = no_events.clone();
        for (number, round) in reach.rounds.iter().enumerate() {
            let mut of_round = no_events.clone();
            let mut of_staying = no_events.clone();
            for object in round
                .iter()
                .flat_map(|&index| objects.types[index].cases.clone())
            {
                let events = || log.events_of([object]);
                let stays = match number {
                    0 => passing[object],
                    _ => events().any(|event| kept[event]),
                };
                of_round.extend(events());
                if stays {
                    of_staying.extend(events());
                } else {
                    self.removed_objects.insert(object);
                }
            }
            of_staying.difference_with(&decided);
            kept.union_with(&of_staying);
            decided.union_with(&of_round);
        }
        self.removed_events.extend(decided.difference(&kept));
    }

    pub(in crate::filter) fn apply(
        &self,
        log: &EventLog,
        case: usize,
        instances: &mut Vec<ActivityInstance>,
    ) {
        if self.removed_objects[case] {
            instances.clear();
        }
        instances.retain(|&instance| !self.removed_events[log.event_of(instance)]);
    }
}
