//! Recognises what programs write in place of a missing value.

/// These say that there is no value, whatever kind of value the column holds.
const NULL_WORDS: [&str; 22] = [
    "NULL",
    "NA",
    "N/A",
    "NaN",
    "NaT",
    "None",
    "\\N",
    "<NA>",
    "(null)",
    "<null>",
    "[NULL]",
    "undefined",
    "#N/A",
    "#NV",
    "#N/B",
    "#REF!",
    "#VALUE!",
    "#WERT!",
    "(blank)",
    "(Leer)",
    "(leeg)",
    "(vide)",
];
/// These stand for a missing time, but could be real values in another kind of column.
const EMPTY_TIMES: [&str; 6] = ["", "-", "?", "0", "00000000", "00.00.0000"];

/// Whether a case id or an activity says that there is none. Na, Nan and Nat are names.
pub(super) fn is_null_name(text: &str) -> bool {
    matches!(text, "-" | "?") || (is_null_word(text) && !matches!(text, "Na" | "Nan" | "Nat"))
}

fn is_null_word(text: &str) -> bool {
    NULL_WORDS
        .iter()
        .any(|word| word.eq_ignore_ascii_case(text))
}

/// Whether the text is empty, or stands for a missing time or value.
pub(crate) fn is_missing(text: &str) -> bool {
    EMPTY_TIMES.contains(&text) || is_null_word(text) || text.starts_with("0000-00-00")
}
