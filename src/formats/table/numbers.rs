//! Columns of numbers, whichever mark they have before their decimals.

use crate::formats::times::is_missing;
use crate::log::{Attribute, ValueKind};

/// Gives a column of text the kind Number if all of it is, with a decimal point and no marks between thousands.
pub(super) fn recognise(column: &mut Attribute) {
    let values = || {
        column
            .values
            .iter()
            .filter(|&value| value == "0" || !is_missing(value))
    };
    let fits = |marks: [char; 2]| values().all(|value| plain(value, marks).is_some());
    let marks = match (fits(['.', ',']), fits([',', '.'])) {
        // 1,234 could be either of two numbers, and stays text.
        (true, true) if values().any(|value| value.contains(',')) => return,
        (true, _) => ['.', ','],
        (false, true) => [',', '.'],
        (false, false) => return,
    };
    if values().next().is_some() {
        let needs_respelling =
            values().any(|value| value.contains([marks[1], ',', ' ', '\u{a0}', '\u{202f}', '\'']));
        column.kind = ValueKind::Number;
        if needs_respelling {
            column.respell(|value| {
                plain(value, marks).map_or_else(|| value.to_owned(), |parts| spelled(value, parts))
            });
        }
    }
}

/// The whole part and the decimals. Leading zeros and long runs of digits mark an id, not a number.
fn plain(value: &str, [decimal, thousands]: [char; 2]) -> Option<(&str, &str)> {
    let unsigned = value.strip_prefix('-').unwrap_or(value);
    let (whole, decimals) = unsigned.split_once(decimal).unwrap_or((unsigned, ""));
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = whole.split([thousands, ' ', '\u{a0}', '\u{202f}', '\'']);
    let first = groups
        .next()
        .filter(|first| is_digits(first) && (1..=15).contains(&first.len()))?;
    let is_grouped = first.len() <= 3 && groups.all(|group| group.len() == 3 && is_digits(group));
    let has_leading_zero = first.starts_with('0') && whole.len() > 1;
    ((first == whole || is_grouped)
        && !has_leading_zero
        && is_digits(decimals)
        && !value.ends_with(decimal))
    .then_some((whole, decimals))
}

fn spelled(value: &str, (whole, decimals): (&str, &str)) -> String {
    let sign = if value.starts_with('-') { "-" } else { "" };
    let digits: String = whole.chars().filter(char::is_ascii_digit).collect();
    format!(
        "{sign}{digits}{}{decimals}",
        if decimals.is_empty() { "" } else { "." }
    )
}
