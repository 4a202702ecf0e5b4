//! Reads OCEL in XML, one event or object at a time.
//!
//! Version 2.0 writes `<event id=… type=… time=…>` with `<attributes>` and `<objects>`. Version 1.0
//! writes each field as in XES, and has lists named `omap`, `vmap` and `ovmap`.

use quick_xml::events::BytesStart;

use super::collector::{ObjectCollector, TimedValue};
use crate::formats::xml::{self, XmlEvent, XmlReader};
use crate::formats::{ReadError, limits};
use crate::log::objects::ObjectEvent;

// The depth of an element is the number of elements around it.
const SECTION_DEPTH: usize = 1;
const RECORD_DEPTH: usize = 2;
const FIELD_DEPTH: usize = 3;
const ENTRY_DEPTH: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum XmlSection {
    Events,
    Objects,
    Other,
}

/// What the entries of a record's open child are.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum EntryKind {
    Values,
    Links,
    #[default]
    Other,
}

/// The event or object that is open. Version 1.0 can list its fields in any order.
#[derive(Default)]
struct XmlRecord {
    line: u64,
    id: String,
    /// The type of an event is its activity.
    type_name: String,
    time: String,
    values: Vec<XmlValue>,
    object_ids: Vec<String>,
    entry_kind: EntryKind,
    /// Whether text belongs to the last of the values.
    is_in_value: bool,
    bytes: usize,
}

struct XmlValue {
    key: String,
    value: String,
    since: String,
}

/// Reads what follows the start tag of `<log>`.
pub(super) fn read(
    mut xml: XmlReader<'_>,
    collector: &mut ObjectCollector,
) -> Result<(), ReadError> {
    let mut section = XmlSection::Other;
    let mut open_record: Option<XmlRecord> = None;
    let mut buffer = Vec::new();
    loop {
        let depth = xml.depth();
        let event = xml.next_event(&mut buffer)?;
        let outcome = match (&event, &mut open_record) {
            (XmlEvent::EndOfFile, _) => return Ok(()),
            (XmlEvent::Start(tag) | XmlEvent::Empty(tag), Some(record)) => record.open(tag, depth),
            (XmlEvent::Text(text), Some(record)) => record.add_text(text),
            (XmlEvent::Start(tag) | XmlEvent::Empty(tag), None) => match depth {
                0 => Err(ReadError::new("another element follows the end of the log")),
                SECTION_DEPTH => XmlSection::of(tag).map(|next| section = next),
                RECORD_DEPTH if section.has_record(tag) => {
                    XmlRecord::new(tag, xml.line()).map(|record| open_record = Some(record))
                }
                _ => Ok(()),
            },
            _ => Ok(()),
        };
        outcome.map_err(|error| error.on_line(xml.line()))?;

        if matches!(event, XmlEvent::Empty(_) | XmlEvent::End)
            && let Some(record) = &mut open_record
        {
            record.is_in_value = false;
            if xml.depth() == RECORD_DEPTH {
                match section {
                    XmlSection::Events => record.add_as_event(collector),
                    _ => record.add_as_object(collector),
                }
                collector.check_limits(record.line)?;
                open_record = None;
            }
        }
    }
}

impl XmlSection {
    fn of(tag: &BytesStart<'_>) -> Result<Self, ReadError> {
        match tag.local_name().as_ref() {
            "events" => Ok(Self::Events),
            "objects" => Ok(Self::Objects),
            "trace" => Err(ReadError::new(
                "it mixes the traces of XES with the elements of OCEL",
            )),
            _ => Ok(Self::Other),
        }
    }

    fn has_record(self, tag: &BytesStart<'_>) -> bool {
        let name = tag.local_name();
        matches!(
            (self, name.as_ref()),
            (Self::Events, "event") | (Self::Objects, "object")
        )
    }
}

fn owned_values<const N: usize>(
    tag: &BytesStart<'_>,
    names: [&str; N],
) -> Result<[String; N], ReadError> {
    let values = xml::attribute_values(tag, names)?;
    Ok(values.map(|value| value.unwrap_or_default().into_owned()))
}

impl XmlRecord {
    fn new(tag: &BytesStart<'_>, line: u64) -> Result<Self, ReadError> {
        let [id, type_name, time] = owned_values(tag, ["id", "type", "time"])?;
        Ok(Self {
            line,
            id,
            type_name,
            time,
            ..Self::default()
        })
    }

    fn open(&mut self, tag: &BytesStart<'_>, depth: usize) -> Result<(), ReadError> {
        self.count_bytes(tag.len())?;
        match (depth, self.entry_kind) {
            (FIELD_DEPTH, _) => self.open_field(tag)?,
            (ENTRY_DEPTH, EntryKind::Links) => {
                let [object_id, value] = owned_values(tag, ["object-id", "value"])?;
                self.object_ids.push(if object_id.is_empty() {
                    value
                } else {
                    object_id
                });
            }
            (ENTRY_DEPTH, EntryKind::Values) => {
                let [name, key, value, since] =
                    owned_values(tag, ["name", "key", "value", "time"])?;
                self.is_in_value = value.is_empty();
                let key = if name.is_empty() { key } else { name };
                self.values.push(XmlValue { key, value, since });
            }
            _ => {}
        }
        Ok(())
    }

    fn open_field(&mut self, tag: &BytesStart<'_>) -> Result<(), ReadError> {
        let [key, value] = owned_values(tag, ["key", "value"])?;
        let element_name = tag.local_name();
        let name = match key.strip_prefix("ocel:").unwrap_or(&key) {
            "" => element_name.as_ref(),
            key => key,
        };
        self.entry_kind = EntryKind::Other;
        match name {
            "id" => self.id = value,
            "activity" | "type" => self.type_name = value,
            "timestamp" => self.time = value,
            "attributes" | "vmap" | "ovmap" => self.entry_kind = EntryKind::Values,
            "objects" | "relationships" | "omap" => self.entry_kind = EntryKind::Links,
            _ => {}
        }
        Ok(())
    }

    fn add_text(&mut self, text: &str) -> Result<(), ReadError> {
        if self.is_in_value
            && let Some(last) = self.values.last_mut()
        {
            last.value.push_str(text);
            self.count_bytes(text.len())?;
        }
        Ok(())
    }

    /// A record is held in memory, so the limit on a row applies to it.
    fn count_bytes(&mut self, count: usize) -> Result<(), ReadError> {
        self.bytes += count;
        if self.bytes > limits::MAX_VALUE_BYTES {
            return Err(limits::value_too_long());
        }
        Ok(())
    }

    fn add_as_event(&self, collector: &mut ObjectCollector) {
        let event = ObjectEvent {
            id: &self.id,
            activity: &self.type_name,
            line: self.line,
        };
        let Some(event) = collector.add_event(event) else {
            return;
        };
        collector.set_time(event, &self.time, self.line);
        for XmlValue { key, value, .. } in &self.values {
            collector.table.set_event_value(event, key, value.trim());
        }
        for object_id in &self.object_ids {
            collector.table.link(event, object_id);
        }
    }

    fn add_as_object(&self, collector: &mut ObjectCollector) {
        if !collector.add_object(&self.id, &self.type_name, self.line) {
            return;
        }
        for XmlValue { key, value, since } in &self.values {
            let value = value.trim();
            collector.set_object_value(&self.id, TimedValue { key, value, since }, self.line);
        }
        collector.object_relations += self.object_ids.len() as u64;
    }
}
