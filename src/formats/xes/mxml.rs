//! MXML, the forerunner of XES, read as the XES that it stands for.

use super::traces::{Kind, Traces};
use super::{NAME, RESOURCE, TIME, TRANSITION};
use crate::formats::Problem;
use crate::formats::xml::{self, Tag, XmlReader};
use crate::log::ValueKind;

/// Takes over after the start tag of `<WorkflowLog>`. `goes_on` is asked after each trace.
pub(super) fn read(
    xml: &mut XmlReader<'_>,
    traces: &mut Traces<'_>,
    goes_on: impl Fn(&Traces<'_>) -> Result<bool, Problem>,
) -> Result<(), Problem> {
    // For each open element: its depth in XES if it is a trace or an event, and its key if it is an attribute.
    let mut open: Vec<(Option<usize>, Option<String>)> = Vec::new();
    let (mut buffer, mut text) = (Vec::new(), String::new());
    loop {
        let depth = open.iter().rev().find_map(|&(depth, _)| depth).unwrap_or(0) + 1;
        let tag = xml.next(&mut buffer)?;
        let (line, closes) = (xml.line(), matches!(tag, Tag::Close | Tag::Empty(_)));
        let here = |problem: Problem| problem.on_line(line);
        match tag {
            Tag::Open(element) | Tag::Empty(element) => {
                let [id, name] = xml::attributes(&element, ["id", "name"]).map_err(here)?;
                let (kind, key) = match element.local_name().as_ref() {
                    "ProcessInstance" => (Some(Kind::Trace), None),
                    "AuditTrailEntry" => (Some(Kind::Event), None),
                    "WorkflowModelElement" => (None, Some(NAME)),
                    "EventType" => (None, Some(TRANSITION)),
                    "Timestamp" => (None, Some(TIME)),
                    "Originator" => (None, Some(RESOURCE)),
                    "Attribute" => (None, name.as_deref()),
                    _ => (None, None),
                };
                if let Some(kind) = kind {
                    traces.open(depth, kind, None, || line).map_err(here)?;
                    let name = id
                        .as_deref()
                        .filter(|_| kind == Kind::Trace)
                        .map(|id| (NAME, id));
                    traces
                        .open(depth + 1, Kind::Attribute(ValueKind::Text), name, || line)
                        .map_err(here)?;
                }
                open.push((kind.map(|_| depth), key.map(str::to_owned)));
                text.clear();
            }
            Tag::Text(part) => text.push_str(&part),
            Tag::EndOfFile => return Ok(()),
            Tag::Close | Tag::Other => {}
        }
        match closes.then(|| open.pop()).flatten() {
            Some((Some(depth), _)) if traces.close(depth) && !goes_on(traces)? => return Ok(()),
            Some((_, Some(key))) if !text.trim().is_empty() => {
                let kind = if text.trim().parse().is_ok_and(f64::is_finite) {
                    ValueKind::Number
                } else {
                    ValueKind::Text
                };
                traces
                    .open(
                        depth,
                        Kind::Attribute(kind),
                        Some((&key, text.trim())),
                        || line,
                    )
                    .map_err(here)?;
            }
            _ => {}
        }
    }
}
