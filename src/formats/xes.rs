//! XES (IEEE 1849), streamed.
//!
//! Only an event's or a trace's own attributes count: nested ones, lists and the defaults under
//! `<global>`, which tools fill with placeholders such as `UNKNOWN`, are passed over.

use quick_xml::events::BytesStart;

use super::xml::{self, Tag, XmlReader};
use super::{ImportOptions, Problem};
use crate::log::{Event, EventTable, Report, Strings, Tally, Time, ValueKind};
use crate::support::human::{nearest, quoted};

const NAME: &str = "concept:name";
const TIME: &str = "time:timestamp";
const TRANSITION: &str = "lifecycle:transition";
const INSTANCE: &str = "concept:instance";

/// Takes over after the start tag of `<log>`.
pub(super) fn read(
    mut xml: XmlReader<'_>,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<EventTable, Problem> {
    if options.case.is_some() {
        report.warnings.push("--case is not used: the cases of an XES log are its traces".to_owned());
    }
    let mut log = LogReader::new(options);
    let mut buffer = Vec::new();
    loop {
        let depth = xml.depth();
        let outcome = match xml.next(&mut buffer)? {
            Tag::Open(element) => log.open(&element, depth, &mut xml),
            Tag::Empty(element) => log.open(&element, depth, &mut xml).map(|()| log.close(depth)),
            Tag::Close => {
                log.close(xml.depth());
                Ok(())
            }
            Tag::Text(_) | Tag::Other => Ok(()),
            Tag::EndOfFile => return log.finish(report),
        };
        outcome.map_err(|problem| problem.on_line(xml.line()))?;
    }
}

struct LogReader<'a> {
    options: &'a ImportOptions,
    activity_keys: Vec<&'a str>,
    table: EventTable,
    /// The number of traces that have ended.
    case: u32,
    /// The open trace's line, and the number of events in the log before it.
    trace: Option<(u64, usize)>,
    /// The open event's line.
    event: Option<u64>,
    fields: Fields,
    activity: String,
    /// Keys of events that had no activity, to suggest when none has.
    other_keys: Strings,
    has_times: [bool; 2],
    nameless: Tally,
    traceless: Tally,
    empty_traces: Tally,
}

impl<'a> LogReader<'a> {
    fn new(options: &'a ImportOptions) -> Self {
        let chosen = options.activity.iter().map(String::as_str);
        Self {
            options,
            activity_keys: if options.activity.is_empty() { vec![NAME] } else { chosen.collect() },
            table: EventTable::default(),
            case: 0,
            trace: None,
            event: None,
            fields: Fields::default(),
            activity: String::new(),
            other_keys: Strings::default(),
            has_times: [false; 2],
            nameless: Tally::default(),
            traceless: Tally::default(),
            empty_traces: Tally::default(),
        }
    }

    fn open(&mut self, element: &BytesStart<'_>, depth: usize, xml: &mut XmlReader<'_>) -> Result<(), Problem> {
        let name = element.local_name();
        match (depth, name.as_ref()) {
            (0, _) => return Err(Problem::new("another element follows the end of the log")),
            (1, "trace") => self.trace = Some((xml.line(), self.table.len())),
            (1, "event") => self.traceless.add(xml.line()),
            (2, "event") if self.trace.is_some() => self.event = Some(xml.line()),
            (_, name @ ("trace" | "event")) => {
                return Err(Problem::new(format!("a <{name}> stands inside an element that can't hold one")));
            }
            (2, name) if self.trace.is_some() => with_attribute(element, name, |key, kind, value| {
                self.table.case_attributes.set(self.case as usize, key, kind, value);
            })?,
            (3, name) if self.event.is_some() => {
                with_attribute(element, name, |key, kind, value| self.fields.push(key, kind, value))?;
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, depth: usize) {
        if depth == 2
            && let Some(line) = self.event.take()
        {
            self.add_event(line);
            self.fields.clear();
        } else if depth == 1
            && let Some((line, events_before)) = self.trace.take()
        {
            if self.table.len() == events_before {
                self.empty_traces.add(line);
            }
            self.case += 1;
        }
    }

    fn add_event(&mut self, line: u64) {
        let fields = &self.fields;
        super::columns::join_activity(self.activity_keys.iter().map(|key| fields.get(key)), &mut self.activity);
        if self.activity.is_empty() {
            self.nameless.add(line);
            for (key, ..) in fields.iter() {
                self.other_keys.intern(key);
            }
            return;
        }
        let time_key = self.options.time.as_deref().unwrap_or(TIME);
        let start_key = self.options.start.as_deref();
        for (key, kind, value) in fields.iter().filter(|&(key, ..)| key != time_key && Some(key) != start_key) {
            self.table.event_attributes.set(self.table.len(), key, kind, value);
        }
        let (start, end) =
            (start_key.and_then(|key| Time::parse_iso(fields.get(key))), Time::parse_iso(fields.get(time_key)));
        self.has_times[0] |= start.is_some();
        self.has_times[1] |= end.is_some();
        let transition = fields.get(self.options.transition.as_deref().unwrap_or(TRANSITION));
        let instance = fields.get(INSTANCE);
        self.table.push(Event { case: self.case, activity: &self.activity, transition, instance, start, end, line });
    }

    fn finish(self, report: &mut Report) -> Result<EventTable, Problem> {
        let keys = || self.table.event_attributes.keys().chain(self.other_keys.iter());
        let missing = |what: &str, key: &str, flag: &str| {
            let hint = nearest(key, keys()).map(|near| format!(", such as {}", quoted(near))).unwrap_or_default();
            Problem::new(format!("no event has {what} {}", quoted(key)))
                .help(format!("pass {flag} with another key{hint}"))
        };
        if keys().next().is_some() {
            let named = self.activity_keys.iter().map(|&key| (key, "--activity"));
            for (key, flag) in named.chain(self.options.transition.as_deref().map(|key| (key, "--transition"))) {
                if !keys().any(|other| other == key) {
                    return Err(missing("the attribute", key, flag));
                }
            }
            let timed = [(&self.options.start, "--start"), (&self.options.time, "--time")];
            for ((key, flag), found) in timed.into_iter().zip(self.has_times) {
                if let (Some(key), false) = (key, found) {
                    return Err(missing("a time in", key, flag));
                }
            }
        }
        report.warn(self.nameless, "left out", "event", "with no activity");
        report.warn(self.traceless, "left out", "event", "outside any trace");
        report.warn(self.empty_traces, "left out", "trace", "with no events");
        Ok(self.table)
    }
}

/// Hands over an element that is a plain XES attribute with a value.
fn with_attribute(
    element: &BytesStart<'_>,
    name: &str,
    take: impl FnOnce(&str, ValueKind, &str),
) -> Result<(), Problem> {
    let kind = match name {
        "string" | "id" => ValueKind::Text,
        "int" | "float" => ValueKind::Number,
        "date" => ValueKind::Time,
        "boolean" => ValueKind::Boolean,
        _ => return Ok(()),
    };
    if let [Some(key), Some(value)] = xml::attributes(element, ["key", "value"])? {
        take(&key, kind, &value);
    }
    Ok(())
}

/// The open event's attributes, in one buffer that serves every event.
#[derive(Default)]
struct Fields {
    text: String,
    /// Where the key starts, where the value starts, and where it ends.
    spans: Vec<([usize; 3], ValueKind)>,
}

impl Fields {
    fn push(&mut self, key: &str, kind: ValueKind, value: &str) {
        let start = self.text.len();
        self.text.push_str(key);
        self.text.push_str(value);
        self.spans.push(([start, start + key.len(), self.text.len()], kind));
    }

    fn iter(&self) -> impl DoubleEndedIterator<Item = (&str, ValueKind, &str)> {
        self.spans.iter().map(|&([key, value, end], kind)| (&self.text[key..value], kind, &self.text[value..end]))
    }

    /// Empty if the event lacks the key. Of a repeated key, the last value holds.
    fn get(&self, key: &str) -> &str {
        self.iter().rfind(|&(other, ..)| other == key).map_or("", |(.., value)| value)
    }

    fn clear(&mut self) {
        self.text.clear();
        self.spans.clear();
    }
}
