//! Checks for activities and resources whose names differ only in letter case or spacing.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::{count_events, events_with};
use crate::log::{Attribute, AttributeRoles, EventTable, ImportReport, Phrase, Remedy};
use crate::support::human::quoted;

pub(in crate::log) fn check(
    table: &mut EventTable,
    roles: &AttributeRoles,
    report: &mut ImportReport,
) {
    let mut events = Vec::new();
    let mut example = None;
    let mut spellings_by_key = BTreeMap::new();
    for key in roles.activity.iter().chain(&roles.resource) {
        let attribute = table.event_attributes.named(key);
        let spellings = attribute.map(usual_spellings).unwrap_or_default();
        if let Some((rare, usual)) = spellings.first_key_value() {
            example.get_or_insert([quoted(rare), quoted(usual)]);
            events.extend(events_with(table, key, |name| spellings.contains_key(name)));
            spellings_by_key.insert(key, spellings);
        }
    }
    let Some([rare, usual]) = example else {
        return;
    };
    events.sort_unstable();
    events.dedup();
    let problems = count_events(table, &events, roles);
    if !roles.remedies.contains(&Remedy::MergeNames) {
        let reason = format!(
            "whose activity or resource differs from another only in letter case or spacing, as {rare} from {usual}"
        );
        return report.offer(
            Remedy::MergeNames,
            problems,
            Phrase::new("found", "event", &reason),
        );
    }
    for (key, spellings) in spellings_by_key {
        if let Some(attribute) = table.event_attributes.named_mut(key) {
            attribute.respell(|name| spellings.get(name).map_or(name, String::as_str).to_owned());
        }
    }
    let reason = format!("with a rarer one, so that {rare} became {usual}");
    let phrase = Phrase::new("gave the most frequent spelling to", "event", &reason);
    report.changed(Remedy::MergeNames, problems, phrase);
}

/// Returns what all spellings of a name have in common.
pub(in crate::log) fn letters_of(name: &str) -> String {
    String::from_iter(name.split_whitespace()).to_lowercase()
}

/// Maps each rarer spelling of a name to its most frequent one. The first in the file wins a tie.
fn usual_spellings(attribute: &Attribute) -> BTreeMap<String, String> {
    let mut groups: BTreeMap<String, Vec<u32>> = BTreeMap::new();
    for (code, name) in (0..).zip(attribute.values.iter()) {
        groups.entry(letters_of(name)).or_default().push(code);
    }
    groups.retain(|letters, codes| codes.len() > 1 && !letters.is_empty());
    let mut spellings = BTreeMap::new();
    if groups.is_empty() {
        return spellings;
    }
    let mut counts = vec![0_u32; attribute.values.len()];
    for (_, code) in attribute.codes.iter() {
        counts[code as usize] += 1;
    }
    let name_of = |code: u32| attribute.values.get(code).to_owned();
    for mut codes in groups.into_values() {
        codes.sort_by_key(|&code| Reverse(counts[code as usize]));
        for &rare in &codes[1..] {
            spellings.insert(name_of(rare), name_of(codes[0]));
        }
    }
    spellings
}
