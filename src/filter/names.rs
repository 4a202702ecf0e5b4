//! Looks up the activities, attributes and values that filters name.

use super::objects::names_of_other_types;
use super::{Filter, NEEDS_MODEL};
use crate::log::{ActivityId, Attribute, EventLog, NO_VALUE};
use crate::support::human::{nearest, quoted};

/// A filter names something that the log lacks, or is not for this kind of log.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub(crate) struct UnknownName {
    message: String,
    help: Option<String>,
}

impl UnknownName {
    /// Builds the error, and suggests the most similar of the `known` names. `noun` is the kind of
    /// thing that was looked for, such as "activity".
    pub(crate) fn new<'a>(
        noun: &'static str,
        name: &str,
        known: impl Iterator<Item = &'a str>,
    ) -> Self {
        Self {
            message: format!("the log has no {noun} {}", quoted(name)),
            help: suggest(name, known),
        }
    }

    pub(crate) fn of_step<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Self {
        Self {
            message: format!("the model has no step {}", quoted(name)),
            help: suggest(name, known),
        }
    }

    pub(super) fn of_missing_model() -> Self {
        Self {
            message: NEEDS_MODEL.to_owned(),
            help: None,
        }
    }

    pub(super) fn with_help(message: String, help: &str) -> Self {
        Self {
            message,
            help: Some(help.to_owned()),
        }
    }

    pub(crate) fn help(&self) -> Option<String> {
        self.help.clone()
    }
}

fn suggest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<String> {
    Some(format!("did you mean {}?", quoted(nearest(name, known)?)))
}

pub(crate) fn find_activity(log: &EventLog, name: &str) -> Result<ActivityId, UnknownName> {
    let known = log.activities().iter().map(String::as_str);
    log.activity_named(name)
        .ok_or_else(|| UnknownName::new("activity", name, known))
}

/// Returns the attribute of cases with this key, the attribute of events with it, or both.
pub(crate) fn attributes_named<'a>(
    log: &'a EventLog,
    key: &str,
) -> Result<Vec<&'a Attribute>, UnknownName> {
    let all = log.attributes();
    let named: Vec<&Attribute> = all.iter().filter(|other| other.key == key).collect();
    if named.is_empty() {
        let known = all.iter().map(|attribute| attribute.key.as_str());
        return Err(UnknownName::new("attribute", key, known));
    }
    Ok(named)
}

/// Returns the attribute of events with this key. If only cases have one, that stands for it.
pub(crate) fn attribute_of_events<'a>(
    log: &'a EventLog,
    key: &str,
) -> Result<&'a Attribute, UnknownName> {
    let named = attributes_named(log, key)?;
    // The attributes of events come after those of cases.
    Ok(named[named.len() - 1])
}

/// Returns the attribute values that the filters ask for and that the log lacks, and the names
/// that a filter on objects asks of a type that lacks them.
///
/// Neither is an error, but most likely a mistake.
pub(crate) fn unknown_values(log: &EventLog, filters: &[Filter]) -> Vec<UnknownName> {
    let mut unknown = Vec::new();
    for filter in filters {
        if let Filter::OfObjects {
            object_type,
            filter,
        } = filter
        {
            unknown.extend(names_of_other_types(log, object_type, filter));
            unknown.extend(unknown_values(log, std::slice::from_ref(filter)));
        }
        let (Filter::Attribute { key, values } | Filter::Only { key, values }) = filter else {
            continue;
        };
        let Ok(attributes) = attributes_named(log, key) else {
            continue;
        };
        let is_on_events = matches!(filter, Filter::Only { .. });
        for wanted in values
            .iter()
            .filter(|wanted| !(is_on_events && *wanted == NO_VALUE))
        {
            if !attributes.iter().any(|column| has_value(column, wanted)) {
                let known = attributes.iter().flat_map(|column| column.values.iter());
                unknown.push(UnknownName::new("value", wanted, known));
            }
        }
    }
    unknown
}

fn has_value(attribute: &Attribute, wanted: &str) -> bool {
    let mut values = attribute.values.iter();
    values.any(|value| attribute.equals(value, wanted))
}
