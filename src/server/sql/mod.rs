//! Writes Trino's SQL. Whatever comes from a user or a table enters it through this file's
//! [`text`], [`identifier`] or [`constant`], and so stays text.

pub(super) mod case_query;
pub(super) mod clock;
pub(super) mod columns;
pub(super) mod conditions;
pub(super) mod events;
mod pairing;
mod reshaping;
pub(super) mod rows;
pub(super) mod selecting;

use serde::Serialize;

/// An array constructor takes at most 254 values.
const MAX_ARRAY_ITEMS: usize = 200;
/// A server also limits the arguments of a function, so more arrays are joined in groups.
const MAX_CONCAT_ARGUMENTS: usize = 100;
/// `sequence` gives at most this many numbers.
const MAX_SEQUENCE_LENGTH: usize = 10_000;

pub(super) fn text(value: &str) -> String {
    format!("'{}'", value.replace('\'', "''"))
}

pub(super) fn identifier(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// Writes an array or a map of any size, which the server builds once.
pub(super) fn constant(value: &impl Serialize, sql_type: &str) -> String {
    let json = serde_json::to_string(value).unwrap_or_default();
    format!("CAST(JSON {} AS {sql_type})", text(&json))
}

pub(super) fn double(number: f64) -> String {
    match number {
        f64::INFINITY => "infinity()".to_owned(),
        f64::NEG_INFINITY => "-infinity()".to_owned(),
        _ => format!("DOUBLE '{number:e}'"),
    }
}

pub(super) fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(", ")
}

/// There must be at least one item.
pub(super) fn array(items: &[String]) -> String {
    let parts = items
        .chunks(MAX_ARRAY_ITEMS)
        .map(|part| format!("ARRAY[{}]", list(part)));
    concat(&Vec::from_iter(parts))
}

/// Joins at least one array.
pub(super) fn concat(arrays: &[String]) -> String {
    match arrays {
        [only] => only.clone(),
        _ if arrays.len() > MAX_CONCAT_ARGUMENTS => concat(&Vec::from_iter(
            arrays.chunks(MAX_CONCAT_ARGUMENTS).map(concat),
        )),
        _ => format!("concat({})", list(arrays)),
    }
}

pub(super) fn all(conditions: impl IntoIterator<Item = String>) -> String {
    match &Vec::from_iter(conditions)[..] {
        [] => "true".to_owned(),
        conditions => format!("({})", conditions.join(" AND ")),
    }
}

pub(super) fn is_among(value: &str, items: impl IntoIterator<Item = impl ToString>) -> String {
    match list(items).as_str() {
        "" => "false".to_owned(),
        items => format!("{value} IN ({items})"),
    }
}

/// Both bounds are inclusive. Even without any, NULL is not within them.
pub(super) fn is_within(
    value: &str,
    min: Option<impl ToString>,
    max: Option<impl ToString>,
) -> String {
    let mut conditions = vec![format!("{value} IS NOT NULL")];
    conditions.extend(min.map(|min| format!("{value} >= {}", min.to_string())));
    conditions.extend(max.map(|max| format!("{value} <= {}", max.to_string())));
    all(conditions)
}

/// Returns the array of the numbers from 1 to the length of another, however long that is.
pub(super) fn positions(array: &str) -> String {
    let length = format!("cardinality({array})");
    let step = MAX_SEQUENCE_LENGTH;
    format!(
        "CASE WHEN {length} = 0 THEN CAST(ARRAY[] AS array(bigint)) \
         WHEN {length} <= {step} THEN sequence(1, {length}) \
         ELSE flatten(transform(sequence(1, {length}, {step}), low -> sequence(low, least(low + {step} - 1, {length})))) END"
    )
}

/// Applies a function of two arguments to each item and the next.
pub(super) fn of_neighbours(array: &str, function: &str) -> String {
    format!(
        "zip_with({}, {}, {function})",
        all_but_last(array),
        all_but_first(array)
    )
}

pub(super) fn all_but_last(array: &str) -> String {
    format!("slice({array}, 1, greatest(cardinality({array}) - 1, 0))")
}

pub(super) fn all_but_first(array: &str) -> String {
    format!("slice({array}, 2, cardinality({array}))")
}

pub(super) fn without_nulls(array: &str) -> String {
    format!("filter({array}, item -> item IS NOT NULL)")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_stay_inside_their_literal() {
        assert_eq!(text("x'); DROP TABLE t --"), "'x''); DROP TABLE t --'");
        assert_eq!(identifier("a\" FROM b"), "\"a\"\" FROM b\"");
        assert_eq!(constant(&["'\""], "t"), r#"CAST(JSON '["''\""]' AS t)"#);
    }
}
