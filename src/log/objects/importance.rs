//! Tells the object types that explain a log from those that are only shared by its events.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;

use super::assembly::ObjectHistory;
use super::{Flattening, ObjectTypeRole};
use crate::log::StringPool;

/// A type is shared if its objects have this many events on average, and have each of their
/// activities this often.
const MIN_SHARED_EVENTS_PER_OBJECT: u64 = 20;
const MIN_SHARED_REPETITIONS: u64 = 5;

/// The first map has this many types, if so many are in enough events.
const USUAL_MAIN_TYPES: usize = 3;
const MIN_MAIN_EVENT_SHARE: f64 = 0.02;
/// It has more types, up to a maximum, while each explains this share of the events for the first
/// time.
const MIN_EXTRA_EVENT_SHARE: f64 = 0.1;
const MAX_MAIN_TYPES: usize = 4;
/// An event that a chosen type has already is worth this much to the next type.
const KNOWN_EVENT_WORTH: f64 = 0.25;

/// How the objects of one type take part in the events.
pub(super) struct TypeUsage {
    pub(super) flattening: Flattening,
    events: FixedBitSet,
    is_shared: bool,
}

pub(super) struct RankedType {
    pub(super) type_code: usize,
    pub(super) role: ObjectTypeRole,
}

impl TypeUsage {
    pub(super) fn shares_events_with(&self, other: &Self) -> bool {
        !self.events.is_disjoint(&other.events)
    }

    pub(super) fn count(
        objects: &[ObjectHistory<'_>],
        all_events: usize,
        activity_of: impl Fn(u32) -> u32,
    ) -> Self {
        let mut events = FixedBitSet::with_capacity(all_events);
        let mut duplicated = FixedBitSet::with_capacity(all_events);
        let mut links = 0;
        let mut distinct_activities = 0;
        let mut activities = Vec::new();
        for object in objects {
            for event in object.events() {
                let was_seen = events.put(event as usize);
                if was_seen {
                    duplicated.insert(event as usize);
                }
            }
            activities.clear();
            activities.extend(object.events().map(&activity_of));
            links += activities.len() as u64;
            activities.sort_unstable();
            activities.dedup();
            distinct_activities += activities.len() as u64;
        }
        let has_long_histories = links >= MIN_SHARED_EVENTS_PER_OBJECT * objects.len() as u64;
        let is_repetitive = links >= MIN_SHARED_REPETITIONS * distinct_activities;
        let kept_events = events.count_ones(..) as u64;
        Self {
            flattening: Flattening {
                all_events: all_events as u64,
                dropped_events: all_events as u64 - kept_events,
                duplicated_events: duplicated.count_ones(..) as u64,
                copies: links - kept_events,
            },
            events,
            is_shared: links > 0 && has_long_histories && is_repetitive,
        }
    }
}

/// Returns all types, the main ones first. `usages` and `names` go by the types' codes.
pub(super) fn rank_types(usages: &[TypeUsage], names: &StringPool) -> Vec<RankedType> {
    let mut others: Vec<usize> = (0..usages.len()).collect();
    others.sort_by_key(|&code| {
        let usage = &usages[code];
        let name = names.get(code as u32);
        (
            usage.is_shared,
            Reverse(usage.flattening.kept_events()),
            name,
        )
    });
    let main_types = choose_main_types(usages, &others);
    others.retain(|code| !main_types.contains(code));

    let mut ranked = Vec::new();
    for type_code in main_types {
        let role = ObjectTypeRole::Main;
        ranked.push(RankedType { type_code, role });
    }
    for type_code in others {
        let role = match usages[type_code].is_shared {
            true => ObjectTypeRole::Shared,
            false => ObjectTypeRole::Other,
        };
        ranked.push(RankedType { type_code, role });
    }
    ranked
}

/// Chooses greedily, and in the order of `sorted_codes` where types are worth the same. If no type
/// qualifies, the one with the most events is chosen, so that the first map is not empty.
fn choose_main_types(usages: &[TypeUsage], sorted_codes: &[usize]) -> Vec<usize> {
    let all_events = usages.first().map_or(0, |usage| usage.events.len());
    let kept_events = |code: usize| usages[code].flattening.kept_events() as f64;
    let mut candidates = sorted_codes.to_vec();
    candidates.retain(|&code| {
        !usages[code].is_shared && kept_events(code) >= MIN_MAIN_EVENT_SHARE * all_events as f64
    });
    if candidates.is_empty() {
        let codes = sorted_codes.iter().copied();
        return Vec::from_iter(codes.min_by_key(|&code| usages[code].flattening.dropped_events));
    }

    let mut chosen = Vec::new();
    let mut explained = FixedBitSet::with_capacity(all_events);
    while chosen.len() < MAX_MAIN_TYPES {
        let new_events = |code: usize| usages[code].events.difference_count(&explained) as f64;
        let worth = |code: usize| {
            let known_events = kept_events(code) - new_events(code);
            new_events(code) + KNOWN_EVENT_WORTH * known_events
        };
        let remaining = candidates.iter().copied();
        let Some(best) = remaining.min_by(|&a, &b| worth(b).total_cmp(&worth(a))) else {
            break;
        };
        let adds_much = new_events(best) >= MIN_EXTRA_EVENT_SHARE * all_events as f64;
        if chosen.len() >= USUAL_MAIN_TYPES && !adds_much {
            break;
        }
        explained.union_with(&usages[best].events);
        candidates.retain(|&code| code != best);
        chosen.push(best);
    }
    chosen
}
