//! Recognises the words that occur in times: months, weekdays, zones and marks of a missing value.

/// The names of each month in English, German, Dutch, French and Spanish.
const MONTHS: [&str; 12] = [
    "january januar jänner januari janvier enero",
    "february februar februari février fevrier febrero",
    "march märz maerz mrz maart mrt mars marzo",
    "april avril abril",
    "may mai mei mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august augustus août aout agosto",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember décembre decembre diciembre",
];
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday \
                        montag dienstag mittwoch donnerstag freitag samstag sonntag";
/// Maps the abbreviations of zones to their hours east of UTC.
/// CST, IST and BST each name several zones, so they are left out.
const ZONE_HOURS: [(&str, i32); 9] = [
    ("Z UTC GMT WET", 0),
    ("CET MEZ WEST", 1),
    ("CEST MESZ EET", 2),
    ("EEST", 3),
    ("JST", 9),
    ("EDT", -4),
    ("EST", -5),
    ("PDT", -7),
    ("PST", -8),
];
const MISSING_VALUES: [&str; 14] = [
    "",
    "-",
    "?",
    "0",
    "NA",
    "N/A",
    "#N/A",
    "NaN",
    "NaT",
    "NULL",
    "None",
    "\\N",
    "00000000",
    "00.00.0000",
];

/// Accepts any prefix of three letters or more that only one month has.
pub(super) fn month_number(word: &str) -> Option<u32> {
    let word = word.to_lowercase();
    if word.len() < 3 {
        return None;
    }
    let mut matches = (1..)
        .zip(MONTHS)
        .filter(|(_, names)| names.split(' ').any(|name| name.starts_with(&word)));
    let (number, _) = matches.next()?;
    matches.next().is_none().then_some(number)
}

/// Accepts any prefix of two letters or more.
pub(super) fn is_weekday(word: &str) -> bool {
    let prefix = word.to_lowercase();
    word.len() >= 2 && WEEKDAYS.split(' ').any(|name| name.starts_with(&prefix))
}

/// Returns the seconds east of UTC for the abbreviation of a zone.
pub(super) fn zone_offset(word: &str) -> Option<i32> {
    // Every ISO time in UTC ends like this, so it is tested before the search.
    if word == "Z" {
        return Some(0);
    }
    let is_word = |name: &str| name.eq_ignore_ascii_case(word);
    let (_, hours) = ZONE_HOURS
        .into_iter()
        .find(|(names, _)| names.split(' ').any(is_word))?;
    Some(hours * 3_600)
}

/// Whether the text is empty, or a placeholder that programs write for a missing value.
pub(in crate::formats) fn is_missing(text: &str) -> bool {
    let is_text = |placeholder: &&str| placeholder.eq_ignore_ascii_case(text);
    MISSING_VALUES.iter().any(is_text) || text.starts_with("0000-00-00")
}
