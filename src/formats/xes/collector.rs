//! Turns the elements of traces into events, whichever parser found them.

use quick_xml::events::BytesStart;

use super::keys;
use crate::formats::batch::{EventBatch, RowProblem};
use crate::formats::times::{StartAndEnd, TimeCell, TimeParser};
use crate::formats::{ImportOptions, ReadError, xml};
use crate::log::{NO_TRACE, ValueKind};
use crate::support::human::quoted;

// The depth of an element is the number of elements around it.
const ROOT_DEPTH: usize = 0;
pub(super) const LOG_CHILD_DEPTH: usize = 1;
const TRACE_CHILD_DEPTH: usize = 2;
const EVENT_CHILD_DEPTH: usize = 3;

/// The attributes that hold an event's times, and the parser for their values.
#[derive(Default)]
pub(super) struct TimeAttributes {
    /// An empty key says that no attribute holds this time.
    pub(super) keys: StartAndEnd<String>,
    pub(super) parser: TimeParser,
}

impl TimeAttributes {
    pub(super) fn new(options: &ImportOptions) -> Result<Self, ReadError> {
        let end = options.time.as_deref().unwrap_or(keys::TIME);
        let default_start = if end == keys::START { "" } else { keys::START };
        let start = options.start.as_deref().unwrap_or(default_start);
        Ok(Self {
            keys: StartAndEnd {
                start: start.to_owned(),
                end: end.to_owned(),
            },
            parser: TimeParser::new(options)?,
        })
    }

    /// Returns what messages call the start and the end.
    pub(super) fn labels(&self) -> StartAndEnd<String> {
        self.keys
            .clone()
            .map(|key| format!("attribute {}", quoted(&key)))
    }
}

#[derive(Clone, Copy)]
pub(super) enum XesElement<'a> {
    Trace,
    Event,
    Attribute(XesAttribute<'a>),
    /// Any other element, or an attribute that lacks its key or its value.
    Other,
}

#[derive(Clone, Copy)]
pub(super) struct XesAttribute<'a> {
    pub(super) kind: ValueKind,
    pub(super) key: &'a str,
    pub(super) value: &'a str,
}

impl<'a> XesElement<'a> {
    /// `key` and `value` are the XML attributes of those names.
    #[inline]
    pub(super) fn new(name: &str, key: Option<&'a str>, value: Option<&'a str>) -> Self {
        let kind = match name {
            "string" | "id" => ValueKind::Text,
            "int" | "float" => ValueKind::Number,
            "date" => ValueKind::Time,
            "boolean" => ValueKind::Boolean,
            "event" => return Self::Event,
            "trace" => return Self::Trace,
            _ => return Self::Other,
        };
        match (key, value) {
            (Some(key), Some(value)) => Self::Attribute(XesAttribute { kind, key, value }),
            _ => Self::Other,
        }
    }
}

struct OpenTrace {
    line: u64,
    first_event: usize,
}

/// A parser calls [`Self::open`] at the start of each element, and [`Self::close`] at its end.
pub(super) struct TraceCollector<'a> {
    pub(super) batch: EventBatch,
    pub(super) time_attributes: &'a TimeAttributes,
    open_trace: Option<OpenTrace>,
    /// The depth of the open event's attributes.
    event_child_depth: Option<usize>,
}

impl<'a> TraceCollector<'a> {
    pub(super) fn new(time_attributes: &'a TimeAttributes) -> Self {
        Self {
            batch: EventBatch::default(),
            time_attributes,
            open_trace: None,
            event_child_depth: None,
        }
    }

    /// Opens an element that quick-xml has parsed.
    #[inline]
    pub(super) fn open_tag(
        &mut self,
        tag: &BytesStart<'_>,
        depth: usize,
        line: impl FnOnce() -> u64,
    ) -> Result<(), ReadError> {
        let [key, value] = match depth {
            TRACE_CHILD_DEPTH | EVENT_CHILD_DEPTH => xml::attribute_values(tag, ["key", "value"])?,
            _ => [None, None],
        };
        let element_named = |name: &str| XesElement::new(name, key.as_deref(), value.as_deref());
        // The search for a namespace prefix takes time, so it waits until the whole name is
        // unknown.
        let element = match element_named(tag.name().as_ref()) {
            XesElement::Other => element_named(tag.local_name().as_ref()),
            known => known,
        };
        self.open(element, depth, line)
    }

    /// `line` is a function because counting lines takes time, and only traces and events need it.
    #[inline]
    pub(super) fn open(
        &mut self,
        element: XesElement<'_>,
        depth: usize,
        line: impl FnOnce() -> u64,
    ) -> Result<(), ReadError> {
        let table = &mut self.batch.table;
        let is_in_trace = self.open_trace.is_some();
        match (depth, element) {
            (_, XesElement::Attribute(attribute)) if self.event_child_depth == Some(depth) => {
                self.set_event_attribute(attribute);
            }
            (TRACE_CHILD_DEPTH, XesElement::Attribute(attribute)) if is_in_trace => {
                let column = table.case_attributes.column(attribute.key, attribute.kind);
                column.set(table.traces as usize, attribute.value);
            }
            (TRACE_CHILD_DEPTH, XesElement::Event) if is_in_trace => {
                table.add_event(line());
                table.event_traces.push(table.traces);
                self.event_child_depth = Some(depth + 1);
            }
            (LOG_CHILD_DEPTH, XesElement::Trace) => {
                self.open_trace = Some(OpenTrace {
                    line: line(),
                    first_event: table.len(),
                });
            }
            (LOG_CHILD_DEPTH, XesElement::Event) => {
                table.add_event(line());
                table.event_traces.push(NO_TRACE);
                self.event_child_depth = Some(depth + 1);
            }
            (ROOT_DEPTH, _) => {
                return Err(ReadError::new("another element follows the end of the log"));
            }
            (_, XesElement::Trace | XesElement::Event) => {
                return Err(ReadError::new(
                    "a trace or an event is inside an element that can't contain one",
                ));
            }
            _ => {}
        }
        self.batch.check_attribute_count()
    }

    #[inline]
    fn set_event_attribute(&mut self, XesAttribute { kind, key, value }: XesAttribute<'_>) {
        let EventBatch { table, times, .. } = &mut self.batch;
        let TimeAttributes { keys, parser } = self.time_attributes;
        let event = table.len() - 1;
        let is_key = |time_key: &str| key == time_key && !key.is_empty();
        let time_column = if is_key(&keys.start) {
            &mut times.start
        } else if is_key(&keys.end) {
            &mut times.end
        } else {
            table.event_attributes.column(key, kind).set(event, value);
            return;
        };
        let cell = TimeCell {
            event,
            line: table.line(event),
            text: value.trim(),
        };
        time_column.set(cell, parser.parse(cell.text));
    }

    /// Closes the element at `depth`, and returns whether it was a trace.
    #[inline]
    pub(super) fn close(&mut self, depth: usize) -> bool {
        if self
            .event_child_depth
            .is_some_and(|child_depth| depth < child_depth)
        {
            self.event_child_depth = None;
        }
        if depth != LOG_CHILD_DEPTH {
            return false;
        }
        let Some(trace) = self.open_trace.take() else {
            return false;
        };
        if self.batch.table.len() == trace.first_event {
            self.batch
                .count(RowProblem::EmptyTrace, trace.line, String::new);
        }
        self.batch.table.traces += 1;
        true
    }
}
