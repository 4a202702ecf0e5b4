//! Decides which attributes of an XES log hold the activity, the resource and the other roles.

use super::{XesClassifier, keys};
use crate::formats::batch::EventBatch;
use crate::formats::{ImportOptions, ReadError};
use crate::log::{AttributeRoles, AttributeTable};
use crate::support::human::{nearest, quoted};

/// Returns the keys or the classifiers that name the activity.
pub(super) fn activity_names(options: &ImportOptions) -> Vec<String> {
    if options.activity.is_empty() {
        vec![keys::NAME.to_owned()]
    } else {
        options.activity.clone()
    }
}

pub(super) fn resolve(
    options: &ImportOptions,
    classifiers: &[XesClassifier],
    batch: &EventBatch,
) -> AttributeRoles {
    let attributes = &batch.table.event_attributes;
    let mut activity = Vec::new();
    for name in &options.activity {
        activity.extend(keys_of(name, classifiers, attributes));
    }
    if options.activity.is_empty() {
        activity.push(keys::NAME.to_owned());
    }
    let has_only_states =
        attributes.named(keys::TRANSITION).is_none() && attributes.named(keys::STATE).is_some();
    let usual_transition = if has_only_states {
        keys::STATE
    } else {
        keys::TRANSITION
    };
    AttributeRoles {
        case: keys::NAME.to_owned(),
        activity,
        transition: non_empty(options.transition.as_deref().unwrap_or(usual_transition)),
        instance: Some(keys::INSTANCE.to_owned()),
        resource: non_empty(options.resource.as_deref().unwrap_or(keys::RESOURCE)),
        tie_break: options.tie_break.as_deref().and_then(non_empty),
        lifecycle: options.lifecycle,
        remedies: options.remedies.clone(),
        zone: Some(options.zone_or_utc()),
        ..AttributeRoles::default()
    }
}

/// Returns the keys whose values say which trace an event outside any trace belongs to.
pub(super) fn trace_keys(
    options: &ImportOptions,
    classifiers: &[XesClassifier],
    attributes: &AttributeTable,
) -> Vec<String> {
    let given = options.case_columns();
    if !given.is_empty() {
        return given
            .iter()
            .flat_map(|name| keys_of(name, classifiers, attributes))
            .collect();
    }
    match classifiers
        .iter()
        .find(|classifier| classifier.is_of_traces)
    {
        Some(classifier) => classifier.keys.clone(),
        None => vec![keys::CASE_NAME.to_owned()],
    }
}

fn non_empty(key: &str) -> Option<String> {
    (!key.is_empty()).then(|| key.to_owned())
}

/// Returns the keys that `name` stands for. An attribute wins over a classifier of the same name.
fn keys_of(name: &str, classifiers: &[XesClassifier], attributes: &AttributeTable) -> Vec<String> {
    let is_attribute = |key: &str| attributes.named(key).is_some();
    if !is_attribute(name)
        && let Some(classifier) = classifiers.iter().find(|other| other.name == name)
    {
        return classifier.keys.clone();
    }
    vec![name.to_owned()]
}

/// Fails if no event has an attribute that is required or that an option names.
pub(super) fn check_attributes_exist(
    options: &ImportOptions,
    roles: &AttributeRoles,
    batch: &EventBatch,
) -> Result<(), ReadError> {
    if batch.table.len() == 0 {
        return Ok(());
    }
    let attributes = &batch.table.event_attributes;
    let check = |flag: &str, key: Option<&String>| match key {
        Some(key) if !key.is_empty() && attributes.named(key).is_none() => {
            Err(missing_attribute_error(flag, key, attributes))
        }
        _ => Ok(()),
    };
    for key in &roles.activity {
        check("activity", Some(key))?;
    }
    check("transition", options.transition.as_ref())?;
    check("resource", options.resource.as_ref())?;
    check("tie-break", options.tie_break.as_ref())?;

    // Times are not kept among the attributes, so their own columns show whether they occur.
    if let Some(key) = options.start.as_deref()
        && !key.is_empty()
        && batch.times.start.is_blank()
    {
        return Err(missing_attribute_error("start", key, attributes));
    }
    if let Some(key) = options.time.as_deref()
        && !key.is_empty()
        && batch.times.end.is_blank()
    {
        return Err(missing_attribute_error("time", key, attributes));
    }
    Ok(())
}

fn missing_attribute_error(flag: &str, key: &str, attributes: &AttributeTable) -> ReadError {
    let existing_keys = attributes.columns.iter().map(|column| column.key.as_str());
    let suggestion = match nearest(key, existing_keys) {
        Some(similar) => format!(", such as {}", quoted(similar)),
        None => String::new(),
    };
    ReadError::new(format!("no event has the attribute {}", quoted(key))).with_option_help(
        format!("pass --{flag} with another key{suggestion}"),
        "Choose the role above the attribute that has it.",
    )
}
