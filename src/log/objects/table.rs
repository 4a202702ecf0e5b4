//! The events, objects and links of a file as they were read, in any order.

use super::EVENT_ID_KEY;
use crate::log::attribute::normalized_name;
use crate::log::{Attribute, AttributeTable, ProblemCount, StringPool, Time, TimeSlot, ValueKind};

#[derive(Debug)]
pub(crate) struct ObjectTable {
    /// Events are numbered in the file's order.
    pub(super) events: Vec<EventRecord>,
    pub(super) event_ids: Attribute,
    pub(super) event_attributes: AttributeTable,
    pub(super) activities: StringPool,
    /// An object has a code as soon as a link or a value names it, which may be before the file
    /// declares it.
    pub(super) object_ids: StringPool,
    /// For each object that is declared, this holds its type's code. It may be shorter than the ids.
    object_types: Vec<Option<u32>>,
    pub(super) type_names: StringPool,
    pub(super) links: Vec<EventObjectLink>,
    pub(super) object_keys: StringPool,
    pub(super) object_texts: StringPool,
    pub(super) object_values: Vec<ObjectValue>,
    pub(super) repeated_event_ids: ProblemCount,
    pub(super) repeated_objects: ProblemCount,
    pub(super) retyped_objects: ProblemCount,
}

/// What a file says of one event, besides its time, its attributes and its objects.
#[derive(Clone, Copy)]
pub(crate) struct ObjectEvent<'a> {
    /// The id may be empty.
    pub(crate) id: &'a str,
    pub(crate) activity: &'a str,
    pub(crate) line: u64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct EventRecord {
    pub(super) activity: u32,
    pub(super) line: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct EventObjectLink {
    pub(super) object: u32,
    pub(super) event: u32,
}

/// An attribute of an object has a value from some time on.
#[derive(Clone, Copy, Debug)]
pub(super) struct ObjectValue {
    pub(super) key: u32,
    pub(super) object: u32,
    /// A value without a time holds from the beginning.
    pub(super) since: TimeSlot,
    pub(super) text: u32,
}

impl Default for ObjectTable {
    fn default() -> Self {
        Self {
            events: Vec::new(),
            event_ids: Attribute::new(EVENT_ID_KEY, ValueKind::Text),
            event_attributes: AttributeTable::default(),
            activities: StringPool::default(),
            object_ids: StringPool::default(),
            object_types: Vec::new(),
            type_names: StringPool::default(),
            links: Vec::new(),
            object_keys: StringPool::default(),
            object_texts: StringPool::default(),
            object_values: Vec::new(),
            repeated_event_ids: ProblemCount::default(),
            repeated_objects: ProblemCount::default(),
            retyped_objects: ProblemCount::default(),
        }
    }
}

impl ObjectTable {
    /// Adds an event, and returns its number.
    pub(crate) fn add_event(
        &mut self,
        ObjectEvent { id, activity, line }: ObjectEvent<'_>,
    ) -> usize {
        let event = self.events.len();
        self.events.push(EventRecord {
            activity: self.activities.intern(activity),
            line: line.try_into().unwrap_or(u32::MAX),
        });
        if !id.is_empty() {
            let known_ids = self.event_ids.values.len();
            self.event_ids.set(event, id);
            if self.event_ids.values.len() == known_ids {
                self.repeated_event_ids.add_example(line, || id.to_owned());
            }
        }
        event
    }

    /// An empty value is no value.
    #[inline]
    pub(crate) fn set_event_value(&mut self, event: usize, key: &str, value: &str) {
        if !value.is_empty() {
            let column = self.event_attributes.column(key, ValueKind::Text);
            column.set(event, value);
        }
    }

    #[inline]
    pub(crate) fn link(&mut self, event: usize, object_id: &str) {
        self.links.push(EventObjectLink {
            object: self.object_ids.intern(object_id),
            event: event as u32,
        });
    }

    /// An object that is declared again keeps its first type.
    pub(crate) fn declare_object(&mut self, id: &str, type_name: &str, line: u64) {
        let object = self.object_ids.intern(id) as usize;
        let type_code = match self.type_names.code_of(type_name) {
            Some(code) => code,
            None => self.type_names.intern(&normalized_name(type_name)),
        };
        if self.object_types.len() <= object {
            self.object_types.resize(object + 1, None);
        }
        let describe = || format!("{id}, {type_name}");
        match self.object_types[object] {
            None => self.object_types[object] = Some(type_code),
            Some(first) if first == type_code => self.repeated_objects.add_example(line, describe),
            Some(_) => self.retyped_objects.add_example(line, describe),
        }
    }

    /// An empty value is no value.
    pub(crate) fn set_object_value(
        &mut self,
        id: &str,
        key: &str,
        value: &str,
        since: Option<Time>,
    ) {
        if !value.is_empty() {
            self.object_values.push(ObjectValue {
                key: self.object_keys.intern(key),
                object: self.object_ids.intern(id),
                since: since.into(),
                text: self.object_texts.intern(value),
            });
        }
    }

    pub(crate) fn event_count(&self) -> usize {
        self.events.len()
    }

    pub(crate) fn link_count(&self) -> usize {
        self.links.len()
    }

    pub(crate) fn first_linked_id(&self) -> Option<&str> {
        let id = self.object_ids.get(self.links.first()?.object);
        (!id.is_empty()).then_some(id)
    }

    pub(crate) fn activity_count(&self) -> usize {
        self.activities.len()
    }

    pub(crate) fn type_count(&self) -> usize {
        self.type_names.len()
    }

    /// Returns the number of keys that events have, or that objects have if those are more.
    pub(crate) fn attribute_count(&self) -> usize {
        let of_events = self.event_attributes.columns.len();
        of_events.max(self.object_keys.len())
    }

    /// Returns `None` for an object that the file never declares.
    pub(super) fn type_of(&self, object: u32) -> Option<u32> {
        *self.object_types.get(object as usize)?
    }

    pub(super) fn declared_object_count(&self) -> usize {
        self.object_types.iter().flatten().count()
    }

    /// Counts an event as having a problem. `detail` follows its id and activity in the example.
    pub(super) fn count(&self, problems: &mut ProblemCount, event: usize, detail: Option<&str>) {
        let EventRecord { activity, line } = self.events[event];
        problems.add_example(line.into(), || {
            let activity = Some(self.activities.get(activity));
            let parts = [self.event_ids.value(event), activity, detail];
            Vec::from_iter(parts.into_iter().flatten()).join(", ")
        });
    }
}
