//! Recognises the words that occur in times: months, weekdays, eras, and morning and afternoon.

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
/// Each calendar's name, and the year before its year 1. These are the eras of Japan and Taiwan.
pub(super) const ERAS: [(&str, u32); 4] = [
    ("令和", 2018),
    ("平成", 1988),
    ("昭和", 1925),
    ("民國", 1911),
];
/// These stand before the hour in Chinese, Japanese and Korean, and after it elsewhere.
pub(super) const MORNING: [&str; 12] = [
    "AM",
    "a.m.",
    "a. m.",
    "a.\u{a0}m.",
    "上午",
    "早上",
    "凌晨",
    "午前",
    "오전",
    "πμ",
    "π.μ.",
    "vorm.",
];
pub(super) const AFTERNOON: [&str; 12] = [
    "PM",
    "p.m.",
    "p. m.",
    "p.\u{a0}m.",
    "下午",
    "中午",
    "晚上",
    "午後",
    "오후",
    "μμ",
    "μ.μ.",
    "nachm.",
];
/// These follow a number in Chinese, Japanese and Korean.
pub(super) const HOUR_SIGNS: [&str; 5] = ["時", "时", "点", "點", "시"];
pub(super) const MINUTE_SIGNS: [&str; 2] = ["分", "분"];
pub(super) const SECOND_SIGNS: [&str; 2] = ["秒", "초"];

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

/// Returns the text after an East Asian weekday at its start, such as (月), 星期一 or 월요일.
pub(super) fn after_east_asian_weekday(text: &str) -> Option<&str> {
    let first_letter_length = |text: &'_ str| text.chars().next().map(char::len_utf8);
    if let Some(inner) = text.strip_prefix('(') {
        return inner.split_once(')').map(|(_, rest)| rest);
    }
    for prefix in ["星期", "周", "週"] {
        if let Some(rest) = text.strip_prefix(prefix) {
            return rest.get(first_letter_length(rest)?..);
        }
    }
    let rest = text.get(first_letter_length(text)?..)?;
    rest.strip_prefix("曜日").or(rest.strip_prefix("요일"))
}
