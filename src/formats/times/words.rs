//! The words that occur in times.

/// In English, German, Dutch, French and Spanish. Any start of three letters or more counts, if only one month has it.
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
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag freitag samstag sonntag";
/// With their hours east of UTC. CST, IST and BST each name several zones, and are left out.
const ZONES: [(&str, i32); 9] = [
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
const MISSING: [&str; 14] = [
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

pub(super) fn month(word: &str) -> Option<u32> {
    let word = Some(word.to_lowercase()).filter(|word| word.len() >= 3)?;
    let mut fitting = (1..)
        .zip(MONTHS)
        .filter(|(_, names)| names.split(' ').any(|name| name.starts_with(&word)));
    fitting
        .next()
        .filter(|_| fitting.next().is_none())
        .map(|(month, _)| month)
}

pub(super) fn is_weekday(word: &str) -> bool {
    word.len() >= 2
        && WEEKDAYS
            .split(' ')
            .any(|name| name.starts_with(&word.to_lowercase()))
}

/// In seconds east of UTC.
pub(super) fn zone(word: &str) -> Option<i32> {
    let is_named = |names: &str| names.split(' ').any(|name| name.eq_ignore_ascii_case(word));
    if word == "Z" {
        Some(0)
    } else {
        ZONES
            .into_iter()
            .find(|(names, _)| is_named(names))
            .map(|(_, hours)| hours * 3_600)
    }
}

/// Whether it is how a program writes that there is no value.
pub(in crate::formats) fn is_missing(text: &str) -> bool {
    MISSING.iter().any(|mark| mark.eq_ignore_ascii_case(text)) || text.starts_with("0000-00-00")
}
