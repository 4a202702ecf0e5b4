//! Checks for case ids that join unrelated rows, or that split one case in two.

use std::collections::BTreeMap;

use super::{count_events, events_with};
use crate::log::missing::is_null_name;
use crate::log::{AttributeRoles, EventTable, ImportReport, Phrase, Remedy, StringPool};
use crate::support::human::quoted;

/// Excel keeps this many digits of a number, and turns the others into zeros.
const EXCEL_DIGITS: usize = 15;
/// The look of a column's ids is judged by this many of them.
const SAMPLE_IDS: usize = 100;

pub(in crate::log) fn check(
    table: &mut EventTable,
    roles: &AttributeRoles,
    report: &mut ImportReport,
) {
    // A trace is one case, whatever its id is.
    let case_keys = if table.has_traces() {
        &[]
    } else {
        roles.case_keys()
    };
    if roles.remedies.contains(&Remedy::FillCases) {
        fill_cases(table, case_keys, roles, report);
    }
    check_nulls(table, case_keys, roles, report);
    for key in case_keys {
        check_rounded_ids(table, key, roles, report);
        check_decimal_ids(table, key, roles, report);
        check_padded_ids(table, key, roles, report);
    }
}

/// Reports and pivot tables write a case's id only in its first row.
fn fill_cases(
    table: &mut EventTable,
    keys: &[String],
    roles: &AttributeRoles,
    report: &mut ImportReport,
) {
    let event_count = table.len();
    let mut filled = Vec::new();
    for key in keys {
        let Some(ids) = table.event_attributes.named_mut(key) else {
            continue;
        };
        for event in 1..event_count {
            if ids.codes.get(event).is_none()
                && let Some(above) = ids.codes.get(event - 1)
            {
                ids.codes.set(event, above);
                filled.push(event);
            }
        }
    }
    filled.sort_unstable();
    filled.dedup();
    let phrase = Phrase::new("gave", "row", "the case of the row above");
    report.changed(
        Remedy::FillCases,
        count_events(table, &filled, roles),
        phrase,
    );
}

fn check_nulls(
    table: &mut EventTable,
    case_keys: &[String],
    roles: &AttributeRoles,
    report: &mut ImportReport,
) {
    let mut events = Vec::new();
    for key in case_keys {
        // Among ids such as MZ and NB, NA is one more.
        let has_letter_ids = table
            .event_attributes
            .named(key)
            .is_some_and(|ids| are_letter_codes(&ids.values));
        let is_null =
            |id: &str| is_null_name(id) && !(has_letter_ids && matches!(id, "NA" | "NAN" | "NAT"));
        events.extend(events_with(table, key, is_null));
    }
    if let [key] = &roles.activity[..] {
        events.extend(events_with(table, key, is_null_name));
    }
    events.sort_unstable();
    events.dedup();
    let problems = count_events(table, &events, roles);
    let reason = "with NULL or the like as the case or the activity";
    if roles.remedies.contains(&Remedy::DropNulls) {
        for event in events {
            table.leave_out(event);
        }
        report.changed(
            Remedy::DropNulls,
            problems,
            Phrase::new("left out", "row", reason),
        );
    } else {
        report.offer(
            Remedy::DropNulls,
            problems,
            Phrase::new("found", "row", reason),
        );
    }
}

/// Whether the first ids are all short codes in capitals, as those of countries or airports are.
fn are_letter_codes(ids: &StringPool) -> bool {
    let is_short_word =
        |id: &str| id.len() <= 4 && id.bytes().all(|byte| byte.is_ascii_uppercase());
    ids.iter().take(SAMPLE_IDS).all(is_short_word)
}

/// The digits are gone from the file, so there is no remedy.
fn check_rounded_ids(
    table: &EventTable,
    key: &str,
    roles: &AttributeRoles,
    report: &mut ImportReport,
) {
    let Some(ids) = table.event_attributes.named(key) else {
        return;
    };
    let is_long_number = |id: &&str| id.len() > EXCEL_DIGITS && is_digits(id);
    let long_numbers = ids.values.iter().filter(is_long_number);
    let mut last_digits = long_numbers.flat_map(|id| id.bytes().skip(EXCEL_DIGITS));
    // One zero alone is chance.
    let has_two_zeros = last_digits.next() == Some(b'0') && last_digits.next() == Some(b'0');
    let are_all_cut = has_two_zeros && last_digits.all(|digit| digit == b'0');
    let is_rounded = |id: &str| has_exponent(id) || (are_all_cut && is_long_number(&id));
    let problems = count_events(table, &events_with(table, key, is_rounded), roles);
    let reason = format!(
        "whose id Excel seems to have rounded, which merges cases (export {} again as text)",
        quoted(key)
    );
    report.warn(problems, "found", "row", &reason);
}

/// Whether the id has the form of 1.23E+11.
fn has_exponent(id: &str) -> bool {
    let Some((mantissa, exponent)) = id.split_once('+') else {
        return false;
    };
    let is_number = |digits: &str| digits.replace(',', ".").parse::<f64>().is_ok();
    is_digits(exponent) && mantissa.strip_suffix(['E', 'e']).is_some_and(is_number)
}

/// pandas writes whole numbers as 101.0 once their column has had a gap.
fn check_decimal_ids(
    table: &mut EventTable,
    key: &str,
    roles: &AttributeRoles,
    report: &mut ImportReport,
) {
    let Some(ids) = table.event_attributes.named(key) else {
        return;
    };
    // Beside 1.1, the id 1.0 is a number of its own.
    let has_decimals = |id: &str| {
        id.split_once('.')
            .is_some_and(|(whole, _)| is_digits(whole))
    };
    let is_fraction = |id: &str| has_decimals(id) && without_zero_decimals(id).is_none();
    if ids.values.iter().take(SAMPLE_IDS).any(is_fraction) {
        return;
    }
    let has_twin = |id: &str| {
        without_zero_decimals(id).is_some_and(|whole| ids.values.code_of(whole).is_some())
    };
    let problems = count_events(table, &events_with(table, key, has_twin), roles);
    if !roles.remedies.contains(&Remedy::MergeIds) {
        let reason = "with an id such as 1.0, which splits a case that also has the id 1";
        report.offer(
            Remedy::MergeIds,
            problems,
            Phrase::new("found", "row", reason),
        );
    } else if problems.count > 0
        && let Some(ids) = table.event_attributes.named_mut(key)
    {
        ids.respell(|id| without_zero_decimals(id).unwrap_or(id).to_owned());
        let phrase = Phrase::new("read the id of", "row", "as a whole number");
        report.changed(Remedy::MergeIds, problems, phrase);
    }
}

/// Excel drops the zeros of 00101 when it saves a file. Within one file, 007 and 7 are two ids.
fn check_padded_ids(
    table: &mut EventTable,
    key: &str,
    roles: &AttributeRoles,
    report: &mut ImportReport,
) {
    let attribute = table.event_attributes.named(key);
    let Some(ids) = attribute.filter(|_| !report.lines.is_one_file()) else {
        return;
    };
    let mut padded_ids = BTreeMap::new();
    for id in ids.values.iter() {
        let plain = id.trim_start_matches('0');
        if plain != id && is_digits(plain) && ids.values.code_of(plain).is_some() {
            padded_ids.insert(plain.to_owned(), id.to_owned());
        }
    }
    if padded_ids.is_empty() {
        return;
    }
    let events = events_with(table, key, |id| padded_ids.contains_key(id));
    let problems = count_events(table, &events, roles);
    let remedy = Remedy::RestoreZeros;
    if !roles.remedies.contains(&remedy) {
        let reason = "with an id such as 101, which splits a case that also has the id 00101";
        report.offer(remedy, problems, Phrase::new("found", "row", reason));
    } else if let Some(ids) = table.event_attributes.named_mut(key) {
        ids.respell(|id| padded_ids.get(id).map_or(id, String::as_str).to_owned());
        let phrase = Phrase::new("restored the leading zeros of the id in", "row", "");
        report.changed(remedy, problems, phrase);
    }
}

/// Returns 101 for 101.0 and for 101,00.
pub(in crate::log) fn without_zero_decimals(id: &str) -> Option<&str> {
    let whole = id
        .strip_suffix('0')?
        .trim_end_matches('0')
        .strip_suffix(['.', ','])?;
    is_digits(whole).then_some(whole)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
