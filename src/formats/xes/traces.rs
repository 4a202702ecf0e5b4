//! From the elements of traces to events, however they were parsed.

use quick_xml::events::BytesStart;

use crate::formats::batch::{Batch, Oddity};
use crate::formats::times::TimeReader;
use crate::formats::{Problem, xml};
use crate::log::ValueKind;

/// Which attributes hold the start and the end, and how to read them.
pub(super) struct Clock {
    pub(super) keys: [String; 2],
    pub(super) reader: TimeReader,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Trace,
    Event,
    Attribute(ValueKind),
    Other,
}

impl Kind {
    /// Ignores a namespace prefix, but looks for one only if the whole name is unknown.
    #[inline]
    fn of_tag(tag: &BytesStart<'_>) -> Self {
        match Self::of(tag.name().as_ref()) {
            Self::Other => Self::of(tag.local_name().as_ref()),
            known => known,
        }
    }

    #[inline]
    pub(super) fn of(element: &str) -> Self {
        match element {
            "string" | "id" => Self::Attribute(ValueKind::Text),
            "int" | "float" => Self::Attribute(ValueKind::Number),
            "date" => Self::Attribute(ValueKind::Time),
            "boolean" => Self::Attribute(ValueKind::Boolean),
            "event" => Self::Event,
            "trace" => Self::Trace,
            _ => Self::Other,
        }
    }
}

pub(super) struct Traces<'a> {
    pub(super) batch: Batch,
    clock: &'a Clock,
    /// The open trace's line, and the number of events before it.
    trace: Option<(u64, usize)>,
    is_in_event: bool,
}

impl<'a> Traces<'a> {
    pub(super) fn new(clock: &'a Clock) -> Self {
        Self {
            batch: Batch::default(),
            clock,
            trace: None,
            is_in_event: false,
        }
    }

    /// Opens an element that quick-xml has parsed.
    #[inline]
    pub(super) fn open_tag(
        &mut self,
        tag: &BytesStart<'_>,
        depth: usize,
        line: impl FnOnce() -> u64,
    ) -> Result<(), Problem> {
        let kind = Kind::of_tag(tag);
        if !matches!(depth, 2 | 3) {
            return self.open(depth, kind, None, line);
        }
        let [key, value] = xml::attributes(tag, ["key", "value"])?;
        self.open(depth, kind, key.as_deref().zip(value.as_deref()), line)
    }

    /// `depth` is 1 for a child of `<log>`. `pair` is the key and the value, if the element has both.
    #[inline]
    pub(super) fn open(
        &mut self,
        depth: usize,
        kind: Kind,
        pair: Option<(&str, &str)>,
        line: impl FnOnce() -> u64,
    ) -> Result<(), Problem> {
        let table = &mut self.batch.table;
        match (depth, kind, pair) {
            (3, Kind::Attribute(kind), Some((key, value))) if self.is_in_event => {
                let event = table.len() - 1;
                match self
                    .clock
                    .keys
                    .iter()
                    .position(|time| time == key && !key.is_empty())
                {
                    Some(end) => {
                        self.batch.times[end].set(
                            event,
                            value.trim(),
                            table.line(event),
                            &self.clock.reader,
                        );
                    }
                    None => table.event_attributes.column(key, kind).set(event, value),
                }
            }
            (2, Kind::Attribute(kind), Some((key, value))) if self.trace.is_some() => {
                table
                    .case_attributes
                    .column(key, kind)
                    .set(table.traces as usize, value);
            }
            (2, Kind::Event, _) if self.trace.is_some() => {
                table.add_event(line());
                table.event_traces.push(table.traces);
                self.is_in_event = true;
            }
            (1, Kind::Trace, _) => self.trace = Some((line(), table.len())),
            (1, Kind::Event, _) => self.batch.note(Oddity::LooseEvent, line()),
            (0, ..) => return Err(Problem::new("another element follows the end of the log")),
            (_, Kind::Trace | Kind::Event, _) => {
                return Err(Problem::new(
                    "a trace or an event stands inside an element that can't hold one",
                ));
            }
            _ => {}
        }
        self.batch.check_columns()
    }

    /// Says whether a trace has ended.
    #[inline]
    pub(super) fn close(&mut self, depth: usize) -> bool {
        self.is_in_event &= depth > 2;
        let Some((line, events_before)) = self.trace.take_if(|_| depth == 1) else {
            return false;
        };
        if self.batch.table.len() == events_before {
            self.batch.note(Oddity::EmptyTrace, line);
        }
        self.batch.table.traces += 1;
        true
    }
}
