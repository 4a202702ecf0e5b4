//! Writes a log as XES.

use std::collections::BTreeSet;
use std::io::{self, Write};

use super::xml::{XmlWriter, distinct_legal_names};
use super::{Excerpt, ExportedAttribute, UniqueCaseIds, keys};
use crate::log::{Attribute, Time, ValueKind};

const NAMESPACE: &str = "http://www.xes-standard.org/";

pub(crate) fn write(excerpt: &Excerpt<'_>, out: &mut dyn Write) -> io::Result<()> {
    let log = excerpt.log;
    let activities = distinct_legal_names(log.activities());
    let mut case_attributes = with_types(&excerpt.case_attributes);
    remove_case_prefixes(&mut case_attributes);
    let event_attributes = with_types(&excerpt.event_attributes);
    let has_starts = log.has_durations();

    let xml = &mut XmlWriter::new(out)?;
    xml.start_tag("log", &[("xes.version", "1849-2016"), ("xmlns", NAMESPACE)])?;
    write_extension(xml, "Concept", "concept")?;
    write_extension(xml, "Time", "time")?;
    write_extension(xml, "Organizational", "org")?;
    write_extension(xml, "Lifecycle", "lifecycle")?;
    let mut case_ids = UniqueCaseIds::default();
    for &case in &excerpt.cases {
        xml.start_tag("trace", &[])?;
        write_attribute(xml, "string", keys::NAME, &case_ids.assign(log, case))?;
        for typed in &case_attributes {
            if let Some(value) = typed.attribute.value(case) {
                write_attribute(xml, typed.element, typed.key, value)?;
            }
        }
        for event in excerpt.events(case) {
            xml.start_tag("event", &[])?;
            write_attribute(
                xml,
                "string",
                keys::NAME,
                &activities[event.activity.index()],
            )?;
            if has_starts && let Some(start) = event.start {
                write_attribute(xml, "date", keys::START, &start.in_full())?;
            }
            if let Some(end) = event.end {
                write_attribute(xml, "date", keys::TIME, &end.in_full())?;
            }
            for typed in &event_attributes {
                if let Some(value) = log.value(typed.attribute, case, event) {
                    write_attribute(xml, typed.element, typed.key, value)?;
                }
            }
            xml.end_tag("event")?;
        }
        xml.end_tag("trace")?;
    }
    xml.end_tag("log")
}

/// An attribute with the name of the XES element that holds its values.
struct TypedAttribute<'a> {
    element: &'static str,
    key: &'a str,
    attribute: &'a Attribute,
}

fn with_types<'a>(attributes: &'a [ExportedAttribute<'a>]) -> Vec<TypedAttribute<'a>> {
    attributes
        .iter()
        .map(|ExportedAttribute { key, attribute }| TypedAttribute {
            element: element_name(attribute),
            key,
            attribute,
        })
        .collect()
}

/// pm4py marks an attribute of cases with a prefix in a table, and adds that prefix when it reads
/// XES. A key keeps the prefix only if it would otherwise be taken.
fn remove_case_prefixes(attributes: &mut [TypedAttribute<'_>]) {
    let mut taken: BTreeSet<&str> = attributes.iter().map(|typed| typed.key).collect();
    taken.extend([keys::NAME, ""]);
    for typed in attributes {
        if let Some(key) = typed.key.strip_prefix(keys::CASE_PREFIX)
            && taken.insert(key)
        {
            typed.key = key;
        }
    }
}

/// Spells a number that is not finite so that both Java, and so ProM, and Python read it.
fn float_text(value: &str) -> &str {
    match value.parse::<f64>() {
        Ok(number) if number.is_nan() => "NaN",
        Ok(f64::INFINITY) => "Infinity",
        Ok(f64::NEG_INFINITY) => "-Infinity",
        _ => value,
    }
}

/// A column with a value that its type can't hold, such as NA among numbers, is written as text.
fn element_name(attribute: &Attribute) -> &'static str {
    let all = |test: fn(&str) -> bool| attribute.values.iter().all(test);
    match attribute.kind {
        ValueKind::Number if all(|value| value.parse::<i64>().is_ok()) => "int",
        ValueKind::Number if all(|value| value.parse::<f64>().is_ok()) => "float",
        ValueKind::Time if all(|value| Time::parse_iso(value).is_some()) => "date",
        ValueKind::Boolean => "boolean",
        _ => "string",
    }
}

fn write_extension(xml: &mut XmlWriter<'_>, name: &str, prefix: &str) -> io::Result<()> {
    let uri = format!("{NAMESPACE}{prefix}.xesext");
    let attributes = [("name", name), ("prefix", prefix), ("uri", &uri)];
    xml.empty_tag("extension", &attributes)
}

fn write_attribute(
    xml: &mut XmlWriter<'_>,
    element: &str,
    key: &str,
    value: &str,
) -> io::Result<()> {
    let value = if element == "float" {
        float_text(value)
    } else {
        value
    };
    xml.indent()?;
    xml.empty_tag(element, &[("key", key), ("value", value)])
}
