//! Reads XES from start to end with one quick-xml reader, and reports errors with their lines.

use quick_xml::events::BytesStart;

use super::classifier::{XesClassifier, split_keys};
use super::collector::{LOG_CHILD_DEPTH, TraceCollector};
use super::parallel::{self, Chunking};
use crate::formats::ReadError;
use crate::formats::batch::EventBatch;
use crate::formats::xml::{self, XmlEvent, XmlReader};

const CLASSIFIER: &str = "classifier";
/// These children of `<log>` mark an object-centric log.
const OCEL_ELEMENTS: [&str; 4] = ["events", "objects", "object-types", "event-types"];

/// Reads what follows the start tag of `<log>`, and returns the log's classifiers.
///
/// With `chunking`, the parallel parsers take over after the first trace for as long as they can.
pub(super) fn read(
    xml: &mut XmlReader<'_>,
    collector: &mut TraceCollector<'_>,
    mut chunking: Option<Chunking>,
    should_continue: impl Fn(&EventBatch) -> Result<bool, ReadError>,
) -> Result<Vec<XesClassifier>, ReadError> {
    let mut classifiers = Vec::new();
    let mut buffer = Vec::new();
    loop {
        let depth = xml.depth();
        let event = xml.next_event(&mut buffer)?;
        if let XmlEvent::Start(tag) | XmlEvent::Empty(tag) = &event {
            let line = xml.line();
            let opened = if is_about_whole_log(tag.local_name().as_ref(), depth) {
                read_log_metadata(tag, &mut classifiers)
            } else {
                collector.open_tag(tag, depth, || line)
            };
            opened.map_err(|error| error.on_line(line))?;
        }
        let has_trace_ended = match event {
            XmlEvent::Empty(_) | XmlEvent::End => collector.close(xml.depth()),
            XmlEvent::EndOfFile => return Ok(classifiers),
            _ => false,
        };
        if !has_trace_ended {
            continue;
        }
        if !should_continue(&collector.batch)? {
            return Ok(classifiers);
        }
        if let Some(chunking) = chunking.take() {
            parallel::read_traces(xml, chunking, collector.time_attributes, |batch| {
                collector.batch.append(batch);
                should_continue(&collector.batch)?;
                Ok(())
            })?;
        }
    }
}

/// Whether an element describes the whole log. Only the streaming reader handles such elements.
#[inline]
pub(super) fn is_about_whole_log(name: &str, depth: usize) -> bool {
    depth == LOG_CHILD_DEPTH && (name == CLASSIFIER || OCEL_ELEMENTS.contains(&name))
}

fn read_log_metadata(
    tag: &BytesStart<'_>,
    classifiers: &mut Vec<XesClassifier>,
) -> Result<(), ReadError> {
    if tag.local_name().as_ref() != CLASSIFIER {
        return Err(ReadError::object_centric_xml());
    }
    if let [Some(name), Some(keys), scope] = xml::attribute_values(tag, ["name", "keys", "scope"])?
    {
        classifiers.push(XesClassifier {
            name: name.into_owned(),
            keys: split_keys(&keys),
            is_of_traces: scope.as_deref() == Some("trace"),
        });
    }
    Ok(())
}
