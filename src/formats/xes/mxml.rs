//! Reads MXML, the forerunner of XES, by translating its elements into those of XES.

use quick_xml::events::BytesStart;

use super::collector::{LOG_CHILD_DEPTH, TraceCollector, XesAttribute, XesElement};
use super::keys;
use crate::formats::ReadError;
use crate::formats::batch::EventBatch;
use crate::formats::xml::{self, XmlEvent, XmlReader};
use crate::log::ValueKind;

/// What an open element of MXML stands for in XES.
enum MxmlElement {
    TraceOrEvent,
    /// The element's text is the attribute's value.
    Attribute {
        key: String,
    },
    /// An `<EventType>` that has a type of the system's own in its attribute `unknowntype`.
    OwnEventType(String),
    Other,
}

/// Reads what follows the start tag of `<WorkflowLog>`. `should_continue` is asked after each
/// trace.
pub(super) fn read(
    xml: &mut XmlReader<'_>,
    collector: &mut TraceCollector<'_>,
    should_continue: impl Fn(&EventBatch) -> Result<bool, ReadError>,
) -> Result<(), ReadError> {
    let mut translator = MxmlTranslator {
        collector,
        open_elements: Vec::new(),
        xes_depth: LOG_CHILD_DEPTH,
        text: String::new(),
    };
    let mut buffer = Vec::new();
    loop {
        let event = xml.next_event(&mut buffer)?;
        let line = xml.line();
        let add_line = |error: ReadError| error.on_line(line);
        match &event {
            XmlEvent::Start(tag) | XmlEvent::Empty(tag) => {
                translator.open(tag, line).map_err(add_line)?;
            }
            XmlEvent::Text(text) => {
                xml::append_text(&mut translator.text, text).map_err(add_line)?
            }
            XmlEvent::EndOfFile => return Ok(()),
            XmlEvent::End | XmlEvent::Other => {}
        }
        if matches!(event, XmlEvent::End | XmlEvent::Empty(_)) {
            let has_trace_ended = translator.close(line).map_err(add_line)?;
            if has_trace_ended && !should_continue(&translator.collector.batch)? {
                return Ok(());
            }
        }
    }
}

struct MxmlTranslator<'a, 'b> {
    collector: &'a mut TraceCollector<'b>,
    open_elements: Vec<MxmlElement>,
    /// The depth that the next element would have in XES, where only traces and events nest.
    xes_depth: usize,
    /// The text since the last start tag.
    text: String,
}

impl MxmlTranslator<'_, '_> {
    fn open(&mut self, tag: &BytesStart<'_>, line: u64) -> Result<(), ReadError> {
        let [id, name, own_type] = xml::attribute_values(tag, ["id", "name", "unknowntype"])?;
        let attribute = |key: &str| MxmlElement::Attribute {
            key: key.to_owned(),
        };
        let element = match tag.local_name().as_ref() {
            "ProcessInstance" => {
                self.open_trace(id.as_deref(), line)?;
                MxmlElement::TraceOrEvent
            }
            "AuditTrailEntry" => {
                self.open_container(XesElement::Event, line)?;
                MxmlElement::TraceOrEvent
            }
            "WorkflowModelElement" => attribute(keys::NAME),
            "EventType" => match own_type.filter(|name| !name.trim().is_empty()) {
                Some(name) => MxmlElement::OwnEventType(name.into_owned()),
                None => attribute(keys::TRANSITION),
            },
            "Timestamp" => attribute(keys::TIME),
            "Originator" => attribute(keys::RESOURCE),
            "Attribute" => name.as_deref().map_or(MxmlElement::Other, attribute),
            _ => MxmlElement::Other,
        };
        self.open_elements.push(element);
        self.text.clear();
        Ok(())
    }

    fn open_trace(&mut self, id: Option<&str>, line: u64) -> Result<(), ReadError> {
        self.open_container(XesElement::Trace, line)?;
        let name = XesElement::new("string", Some(keys::NAME), id);
        self.collector.open(name, self.xes_depth, || line)
    }

    fn open_container(&mut self, element: XesElement<'_>, line: u64) -> Result<(), ReadError> {
        self.collector.open(element, self.xes_depth, || line)?;
        self.xes_depth += 1;
        Ok(())
    }

    /// Closes the innermost element, and returns whether it was a trace.
    fn close(&mut self, line: u64) -> Result<bool, ReadError> {
        match self.open_elements.pop() {
            Some(MxmlElement::TraceOrEvent) => {
                self.xes_depth -= 1;
                Ok(self.collector.close(self.xes_depth))
            }
            Some(MxmlElement::Attribute { key }) => {
                self.add_text_as_attribute(&key, line)?;
                Ok(false)
            }
            Some(MxmlElement::OwnEventType(name)) => {
                if self.text.trim().is_empty() || self.text.trim().eq_ignore_ascii_case("unknown") {
                    self.text = name;
                }
                self.add_text_as_attribute(keys::TRANSITION, line)?;
                Ok(false)
            }
            Some(MxmlElement::Other) | None => Ok(false),
        }
    }

    fn add_text_as_attribute(&mut self, key: &str, line: u64) -> Result<(), ReadError> {
        let value = self.text.trim();
        if value.is_empty() {
            return Ok(());
        }
        // MXML gives its values no types.
        let kind = if value.parse().is_ok_and(f64::is_finite) {
            ValueKind::Number
        } else {
            ValueKind::Text
        };
        let attribute = XesElement::Attribute(XesAttribute { kind, key, value });
        self.collector.open(attribute, self.xes_depth, || line)
    }
}
