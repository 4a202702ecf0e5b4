//! Names the activity of each event after one attribute or several, as an XES classifier does.

use std::borrow::Cow;

use foldhash::HashMap;

use super::codes::ValueCodes;
use super::{Attribute, EventTable, StringPool};

/// The activity of each event. It borrows the attribute if a single one names the activities.
pub(super) struct ActivityColumn<'a> {
    pub(super) names: Cow<'a, StringPool>,
    /// For each event that has an activity, this holds its code into `names`.
    pub(super) codes: Cow<'a, ValueCodes>,
}

impl<'a> ActivityColumn<'a> {
    pub(super) fn new(table: &'a EventTable, keys: &[String]) -> Self {
        let attributes: Vec<Option<&Attribute>> = keys
            .iter()
            .map(|key| table.event_attributes.named(key))
            .collect();
        match attributes[..] {
            [Some(only)] => Self {
                names: Cow::Borrowed(&only.values),
                codes: Cow::Borrowed(&only.codes),
            },
            _ => Self::joining(&attributes, table.len()),
        }
    }

    /// Joins the values of the attributes with `+`. An attribute that the file lacks is `None`.
    fn joining(attributes: &[Option<&Attribute>], event_count: usize) -> Self {
        let mut names = StringPool::default();
        let mut name_codes = ValueCodes::default();
        // The text is built once for each combination of values, and not once for each event.
        let mut known: HashMap<Vec<Option<u32>>, u32> = HashMap::default();
        let mut combination = Vec::new();
        for event in 0..event_count {
            combination.clear();
            for attribute in attributes {
                combination.push(attribute.and_then(|attribute| attribute.codes.get(event)));
            }
            if let Some(&code) = known.get(&combination) {
                name_codes.set(event, code);
            } else if let Some(name) = joined_name(attributes, event) {
                let code = names.intern(&name);
                known.insert(combination.clone(), code);
                name_codes.set(event, code);
            }
        }
        Self {
            names: Cow::Owned(names),
            codes: Cow::Owned(name_codes),
        }
    }
}

/// Returns `None` if all of the event's values are blank.
fn joined_name(attributes: &[Option<&Attribute>], event: usize) -> Option<String> {
    let values = attributes.iter().map(|attribute| {
        let value = attribute.and_then(|attribute| attribute.value(event));
        value.unwrap_or_default()
    });
    if values.clone().all(|value| value.trim().is_empty()) {
        return None;
    }
    Some(values.collect::<Vec<&str>>().join("+"))
}
