//! Formats numbers and names for people.

const MAX_ID_CHARS: usize = 40;
const MAX_QUOTED_CHARS: usize = 80;
const MAX_LISTED_NAMES: usize = 20;
/// A suggested name differs from the typed one in at most one letter out of this many.
const LETTERS_PER_TYPO: usize = 3;
/// A typed text of this many letters is close to any name that contains it, or that it contains.
const MIN_SHARED_LETTERS: usize = 3;

/// Formats `150370` as `150,370`.
pub(crate) fn number(value: u64) -> String {
    let digits = value.to_string();
    let mut text = String::with_capacity(digits.len() * 4 / 3);
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// Formats a count with its noun: `1 case`, `2 cases`, `3 activities`.
pub(crate) fn counted(count: u64, noun: &str) -> String {
    match (count, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) if !stem.ends_with('a') => format!("{} {stem}ies", number(count)),
        _ => format!("{} {noun}s", number(count)),
    }
}

/// Formats `3 of 8 cases`, or `8 cases` if the part is the whole.
pub(crate) fn part_of(part: u64, whole: u64, noun: &str) -> String {
    if part < whole {
        format!("{} of {}", number(part), counted(whole, noun))
    } else {
        counted(whole, noun)
    }
}

/// Formats `part` as a percentage of `whole`, rounded as by [`percent`].
pub(crate) fn share(part: u64, whole: u64) -> String {
    percent(part as f64 / whole.max(1) as f64)
}

/// Formats a share from 0 to 1. Only exactly 0 reads `0 %`, and only exactly 1 reads `100 %`.
pub(crate) fn percent(share: f64) -> String {
    let percent = 100.0 * share;
    match percent {
        ..=0.0 => "0 %".to_owned(),
        100.0.. => "100 %".to_owned(),
        ..0.1 => "<0.1 %".to_owned(),
        ..9.95 => format!("{percent:.1} %"),
        ..99.5 => format!("{percent:.0} %"),
        _ => format!("{:.1} %", percent.min(99.9)),
    }
}

/// Puts a noun such as "Case" before an id, unless the id begins with that word.
pub(crate) fn named_id(noun: &str, id: &str) -> String {
    let first_word = id.split(|c: char| !c.is_alphabetic()).next();
    let shown_id = shortened(id, MAX_ID_CHARS);
    if first_word.is_some_and(|word| word.eq_ignore_ascii_case(noun)) {
        shown_id
    } else {
        format!("{noun} {shown_id}")
    }
}

/// Prepares text from a user or a file for a message: quoted, on one line, and of a bounded length.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(&printable(text), MAX_QUOTED_CHARS))
}

/// Returns at most `max_chars` characters, of which the last is an ellipsis if any were cut.
pub(crate) fn shortened(text: &str, max_chars: usize) -> String {
    if text.chars().nth(max_chars).is_none() {
        return text.to_owned();
    }
    text.chars()
        .take(max_chars.saturating_sub(1))
        .chain(['…'])
        .collect()
}

/// Replaces each character that a terminal or XML cannot carry as text with a space.
pub(crate) fn printable(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'),
        " ",
    )
}

/// Returns the name that `wanted` was most likely meant to be, unless none is close. Of equally
/// likely ones, the first wins.
pub(crate) fn nearest<'a>(
    wanted: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let wanted = wanted.to_lowercase();
    let close_names = names.into_iter().filter_map(|name| {
        let distance = distance_if_close(&wanted, &name.to_lowercase())?;
        Some((name, distance))
    });
    let (name, _) = close_names.min_by_key(|&(_, distance)| distance)?;
    Some(name)
}

/// Returns the number of letters to add, remove, change or swap, if the two texts are close.
fn distance_if_close(a: &str, b: &str) -> Option<usize> {
    let [a_length, b_length] = [a, b].map(|text| text.chars().count());
    let difference = a_length.abs_diff(b_length);
    if a_length.min(b_length) >= MIN_SHARED_LETTERS && (a.contains(b) || b.contains(a)) {
        return Some(difference);
    }
    let max_typos = a_length.max(b_length) / LETTERS_PER_TYPO;
    if difference > max_typos {
        return None;
    }
    let typos = strsim::osa_distance(a, b);
    (typos <= max_typos).then_some(typos)
}

/// Returns help for a name that is unknown: the closest of the `names`, or else the first few.
pub(crate) fn suggest(wanted: &str, names: &[String]) -> String {
    match nearest(wanted, names.iter().map(String::as_str)) {
        Some(name) => format!("did you mean {}?", quoted(name)),
        None => format!("choose one of {}", listed(names)),
    }
}

/// Quotes the first names and counts the others: `"a", "b" and 3 more`.
pub(crate) fn listed(names: &[String]) -> String {
    let first_names = names.iter().take(MAX_LISTED_NAMES);
    let text = Vec::from_iter(first_names.map(|name| quoted(name))).join(", ");
    match names.len().saturating_sub(MAX_LISTED_NAMES) {
        0 => text,
        others => format!("{text} and {} more", number(others as u64)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_have_separators() {
        assert_eq!(
            [0, 999, 1_000, 150_370, 1_234_567].map(number),
            ["0", "999", "1,000", "150,370", "1,234,567"]
        );
        assert_eq!(
            [counted(1, "activity"), counted(2, "activity")],
            ["1 activity", "2 activities"]
        );
    }

    #[test]
    fn shares_never_round_to_all_or_nothing() {
        let shares = [0, 1, 420, 37_600, 99_999, 100_000].map(|part| share(part, 100_000));
        assert_eq!(
            shares,
            ["0 %", "<0.1 %", "0.4 %", "38 %", "99.9 %", "100 %"]
        );
    }

    #[test]
    fn the_noun_before_an_id_is_said_once() {
        assert_eq!(
            ["100", "Case 100", "case_7", "Casey"].map(|id| named_id("Case", id)),
            ["Case 100", "Case 100", "case_7", "Case Casey"]
        );
    }

    #[test]
    fn the_nearest_name_tolerates_typos_and_prefixes() {
        assert_eq!(
            nearest("paymnet", ["Create Fine", "Payment"]),
            Some("Payment")
        );
        assert_eq!(
            nearest("resource", ["result", "org:resource"]),
            Some("org:resource")
        );
    }

    #[test]
    fn a_name_that_is_not_close_is_never_suggested() {
        let names = ["Create Fine", "Payment", "b"];
        for wanted in ["Zebra", "Parcel", "a", ""] {
            assert_eq!(nearest(wanted, names), None, "{wanted}");
        }
        assert_eq!(
            suggest("Zebra", &names.map(str::to_owned)),
            "choose one of \"Create Fine\", \"Payment\", \"b\""
        );
    }
}
