//! Reads OCEL in JSON. Version 2.0 lists its records, and version 1.0 maps their ids to them.

use super::collector::{ObjectCollector, TimedValue};
use super::json_records::{JsonAttributes, JsonRecord};
use super::json_stream::JsonStream;
use crate::formats::ReadError;
use crate::formats::source::ByteStream;
use crate::log::objects::ObjectEvent;

/// Only an object-centric log has a list or a map under one of these keys.
const DISTINCT_KEYS: [&str; 7] = [
    "objectTypes",
    "eventTypes",
    "ocel:events",
    "ocel:objects",
    "ocel:global-log",
    "ocel:global-event",
    "ocel:global-object",
];
/// A row of JSON Lines could have these too.
const COMMON_KEYS: [&str; 2] = ["events", "objects"];
const WHOLE_LOG_KEYS: [&str; 3] = ["objectTypes", "events", "objects"];

#[derive(Clone, Copy)]
enum RecordKind {
    Event,
    Object,
    /// pm4py extends version 1.0 by a list of the changes of objects' attributes.
    ObjectChange,
}

/// Says whether a file that starts with these bytes, the first of which is `{`, is OCEL.
pub(in crate::formats) fn starts_object_centric_log(head: &[u8]) -> bool {
    let key_offset = |key: &str| {
        let quoted_key = format!("\"{key}\"");
        memchr::memmem::find_iter(head, &quoted_key).find(|offset| {
            let after_key = head[offset + quoted_key.len()..].trim_ascii_start();
            let value = after_key.strip_prefix(b":").map(<[u8]>::trim_ascii_start);
            matches!(value, Some([b'[' | b'{', ..]))
        })
    };
    let mut lines = head.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    let is_first_line_closed = lines.next().is_some_and(|line| line.ends_with(b"}"));
    let second_line = lines.find(|line| !line.is_empty());
    if is_first_line_closed && second_line.is_some_and(|line| line.starts_with(b"{")) {
        // These are JSON Lines, unless they are whole logs that have been joined.
        return WHOLE_LOG_KEYS
            .into_iter()
            .all(|key| key_offset(key).is_some());
    }
    let is_first_key = |offset: usize| head[1..offset].trim_ascii().is_empty();
    let has_common_key = |key: &str| {
        key_offset(key).is_some_and(|offset| is_first_key(offset) || second_line.is_some())
    };
    DISTINCT_KEYS
        .into_iter()
        .any(|key| key_offset(key).is_some())
        || COMMON_KEYS.into_iter().any(has_common_key)
}

pub(super) fn read(text: ByteStream<'_>, collector: &mut ObjectCollector) -> Result<(), ReadError> {
    let mut stream = JsonStream::new(text);
    stream.for_each_member(|stream, key| match key {
        "events" | "ocel:events" => read_records(stream, RecordKind::Event, collector),
        "objects" | "ocel:objects" => read_records(stream, RecordKind::Object, collector),
        "ocel:objectChanges" => read_records(stream, RecordKind::ObjectChange, collector),
        _ => stream.skip_value(),
    })?;
    if stream.peek()?.is_some() {
        return Err(ReadError::new("more text follows the end of the log").on_line(stream.line()));
    }
    Ok(())
}

fn read_records(
    stream: &mut JsonStream<'_>,
    kind: RecordKind,
    collector: &mut ObjectCollector,
) -> Result<(), ReadError> {
    let mut read_record = |stream: &mut JsonStream<'_>, key: Option<&str>| {
        stream.read_value(|pending| {
            let line = pending.line;
            if matches!(kind, RecordKind::ObjectChange) {
                let parsed = pending.parse()?;
                add_change(&parsed.value, line, collector);
                return Ok(parsed.length);
            }
            let parsed = pending.parse::<JsonRecord<'_>>()?;
            let id = key.unwrap_or(parsed.value.id.as_str());
            match kind {
                RecordKind::Event => add_event(id, &parsed.value, line, collector),
                _ => add_object(id, &parsed.value, line, collector),
            }
            Ok(parsed.length)
        })?;
        collector.check_limits(stream.line())
    };
    match stream.peek()? {
        Some(b'{') => stream.for_each_member(|stream, key| read_record(stream, Some(key))),
        Some(b'n') => stream.skip_value(),
        _ => stream.for_each_element(|stream| read_record(stream, None)),
    }
}

fn add_event(id: &str, record: &JsonRecord<'_>, line: u64, collector: &mut ObjectCollector) {
    let activity = record.type_name.as_str();
    let Some(event) = collector.add_event(ObjectEvent { id, activity, line }) else {
        return;
    };
    collector.set_time(event, record.time.as_str(), line);
    let table = &mut collector.table;
    for attribute in &record.attributes.0 {
        table.set_event_value(event, attribute.name.as_str(), attribute.value.as_str());
    }
    for relationship in record.relationships.iter().flatten() {
        table.link(event, relationship.object_id.as_str());
    }
    for object_id in record.object_ids.iter().flatten() {
        table.link(event, object_id.as_str());
    }
}

fn add_object(id: &str, record: &JsonRecord<'_>, line: u64, collector: &mut ObjectCollector) {
    if !collector.add_object(id, record.type_name.as_str(), line) {
        return;
    }
    for attribute in &record.attributes.0 {
        let value = TimedValue {
            key: attribute.name.as_str(),
            value: attribute.value.as_str(),
            since: attribute.time.as_str(),
        };
        collector.set_object_value(id, value, line);
    }
    collector.object_relations += record.relationships.as_ref().map_or(0, Vec::len) as u64;
}

/// A change names the attribute in `ocel:field`, and has the new value under that name.
fn add_change(fields: &JsonAttributes<'_>, line: u64, collector: &mut ObjectCollector) {
    let field = |name: &str| {
        let found = fields.0.iter().find(|field| field.name.as_str() == name);
        found.map_or("", |field| field.value.as_str())
    };
    let key = field("ocel:field");
    let value = TimedValue {
        key,
        value: field(key),
        since: field("ocel:timestamp"),
    };
    collector.set_object_value(field("ocel:oid"), value, line);
}
