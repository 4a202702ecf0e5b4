//! Object-centric logs, in which one event belongs to any number of objects of several types.
//!
//! Such a log is an [`EventLog`] whose cases are the objects, sorted by type. So the cases of one
//! type are an ordinary log, which is filtered and counted like any other. An event has an activity
//! instance in each of its objects, and the log's [`ObjectIndex`] says which instances are one
//! event. The events that have no object share one last case, which is of no type.

mod assembly;
mod attributes;
mod flattening;
mod importance;
mod quality;
mod table;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;

use std::ops::Range;

use fixedbitset::FixedBitSet;

pub(crate) use self::flattening::Flattening;
pub(crate) use self::table::{ObjectEvent, ObjectTable};
use super::{ActivityInstance, EventLog};

/// The attributes with the ids of objects and of events have the keys that other tools give them.
pub(crate) const OBJECT_ID_KEY: &str = "ocel:oid";
pub(crate) const EVENT_ID_KEY: &str = "ocel:eid";

/// Says which cases of a log are of which object type, and which instances are one event.
#[derive(Debug)]
pub(crate) struct ObjectIndex {
    /// The types are sorted by their role, and then by how much they explain.
    pub(crate) types: Vec<ObjectType>,
    /// The number of distinct events, also of those that have no object.
    pub(crate) event_count: usize,
    /// The number of objects in the file, also of those that have no event.
    pub(crate) object_count: usize,
    /// For each row of the attributes of events, this holds its event. Events are numbered in the
    /// order of their times.
    row_events: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ObjectType {
    pub(crate) name: String,
    /// The objects that have an event are these cases of the log.
    pub(crate) cases: Range<usize>,
    pub(crate) role: ObjectTypeRole,
    pub(crate) flattening: Flattening,
    /// The indices of the other types that have an event in common with this one.
    pub(crate) neighbours: Vec<usize>,
    /// The keys of the attributes that objects of this type have.
    attribute_keys: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum ObjectTypeRole {
    /// The type is one of the few that explain the most events, and so is on the first map.
    Main,
    Other,
    /// Each object is in many events and keeps repeating its activities, as a product or an
    /// employee does. Its path is no run of a process.
    Shared,
}

impl ObjectIndex {
    /// Says whether the attribute is one of objects, and not one that events have of their own.
    pub(crate) fn is_attribute_of_objects(&self, key: &str) -> bool {
        self.types.iter().any(|known| known.has_attribute(key))
    }

    /// Returns the index of the type with this name.
    pub(crate) fn type_named(&self, name: &str) -> Option<usize> {
        self.types.iter().position(|known| known.name == name)
    }

    /// Returns the types whose objects have events, each with its index.
    pub(crate) fn used_types(&self) -> impl Iterator<Item = (usize, &ObjectType)> {
        used_types(&self.types)
    }
}

/// Returns those of the types whose objects have events, each with its index.
pub(crate) fn used_types(types: &[ObjectType]) -> impl Iterator<Item = (usize, &ObjectType)> {
    let types = types.iter().enumerate();
    types.filter(|(_, object_type)| !object_type.cases.is_empty())
}

impl ObjectType {
    pub(crate) fn has_attribute(&self, key: &str) -> bool {
        key == OBJECT_ID_KEY || self.attribute_keys.iter().any(|known| known == key)
    }

    /// Returns those of `cases` that are objects of this type.
    pub(crate) fn objects_among(&self, cases: &FixedBitSet) -> FixedBitSet {
        let mut objects = FixedBitSet::with_capacity(cases.len());
        objects.insert_range(self.cases.clone());
        objects.intersect_with(cases);
        objects
    }
}

impl EventLog {
    /// Returns `None` for a log that is not object-centric, and for one that has been flattened.
    pub(crate) fn objects(&self) -> Option<&ObjectIndex> {
        self.objects.as_deref()
    }

    /// Returns the number of the instance's event. In an object-centric log, all instances of one
    /// event have the same number.
    pub(crate) fn event_of(&self, instance: ActivityInstance) -> usize {
        let row = self.first_events[instance.row as usize];
        match &self.objects {
            Some(objects) => objects.row_events[row as usize] as usize,
            None => row as usize,
        }
    }

    /// Returns the numbers of the events of these cases, each as often as it occurs in them.
    pub(crate) fn events_of(
        &self,
        cases: impl IntoIterator<Item = usize>,
    ) -> impl Iterator<Item = usize> {
        let instances = cases.into_iter().flat_map(|case| self.instances(case));
        instances.map(|instance| self.event_of(instance))
    }
}
