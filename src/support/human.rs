//! Numbers and names as people read them.

const UNITS: [(f64, &str); 5] = [
    (31_557_600.0, "y"),
    (86_400.0, "d"),
    (3_600.0, "h"),
    (60.0, "min"),
    (1.0, "s"),
];

/// `150370` as `150,370`.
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

/// `1 case`, `2 cases`, `3 activities`.
pub(crate) fn counted(count: u64, noun: &str) -> String {
    match (count, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{} {stem}ies", number(count)),
        (_, None) => format!("{} {noun}s", number(count)),
    }
}

/// A share in per cent. Only nothing reads `0 %`, and only everything `100 %`.
pub(crate) fn share(part: u64, whole: u64) -> String {
    percent(part as f64 / whole.max(1) as f64)
}

/// Likewise, of a share from 0 to 1.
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

/// A duration in the largest unit that it fills: `3.2 d`.
pub(crate) fn duration(seconds: f64) -> String {
    match UNITS.iter().find(|(length, _)| seconds >= *length) {
        Some((length, unit)) if seconds / length >= 99.95 => {
            format!("{} {unit}", number((seconds / length).round() as u64))
        }
        Some((length, unit)) => format!("{:.1} {unit}", seconds / length),
        None if seconds > 0.0 => format!("{:.0} ms", seconds * 1e3),
        None => "0 s".to_owned(),
    }
}

/// A duration that [`parse_duration`] reads back as it is: `45 d`, `1.5 h`.
pub(crate) fn exact_duration(seconds: f64) -> String {
    let fits =
        |&(length, _): &(f64, &str)| seconds >= length && (4.0 * seconds / length).fract() == 0.0;
    let (length, unit) = UNITS.into_iter().find(fits).unwrap_or((1.0, "s"));
    format!("{} {unit}", seconds / length)
}

/// In seconds, from `45d`, `1.5 h` or `2d 12h`.
pub(crate) fn parse_duration(text: &str) -> Result<f64, &'static str> {
    const HELP: &str =
        "write a number and a unit, as in 45d; the units are ms, s, min, h, d, w and y";
    let (mut rest, mut seconds) = (text.trim(), None);
    while !rest.is_empty() {
        let (number, after) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
        let (unit, after) = after.split_at(
            after
                .find(|letter: char| !letter.is_alphabetic())
                .unwrap_or(after.len()),
        );
        let others = [
            (0.001, "ms"),
            (60.0, "m"),
            (604_800.0, "w"),
            (1.0, "second"),
            (60.0, "minute"),
            (3_600.0, "hour"),
            (86_400.0, "day"),
            (604_800.0, "week"),
        ];
        let is_named = |(_, name): &(f64, &str)| {
            *name == unit || (name.len() > 2 && unit.strip_suffix('s') == Some(name))
        };
        let number: f64 = number
            .trim()
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite() && *number >= 0.0)
            .ok_or(HELP)?;
        let length = UNITS
            .into_iter()
            .chain(others)
            .find(is_named)
            .map(|(length, _)| length);
        seconds = Some(
            seconds.unwrap_or(0.0)
                + number * length.or((number == 0.0).then_some(0.0)).ok_or(HELP)?,
        );
        rest = after;
    }
    seconds.filter(|seconds| seconds.is_finite()).ok_or(HELP)
}

/// Someone's text inside a message: quoted, on one line, and of a bounded length.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(&printable(text), 80))
}

/// At most `most` characters, of which the last is an ellipsis if any were cut.
pub(crate) fn shortened(text: &str, most: usize) -> String {
    if text.chars().nth(most).is_none() {
        return text.to_owned();
    }
    text.chars()
        .take(most.saturating_sub(1))
        .chain(['…'])
        .collect()
}

/// Replaces with a space what neither a terminal nor XML can carry as text.
pub(crate) fn printable(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'),
        " ",
    )
}

/// The name that `wanted` was most likely meant to be.
pub(crate) fn nearest<'a>(
    wanted: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let wanted = wanted.to_lowercase();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        strsim::jaro_winkler(&wanted, &name) + if name.contains(&wanted) { 0.5 } else { 0.0 }
    };
    let scored = names.into_iter().map(|name| (likeness(name), name));
    scored
        .min_by(|a, b| b.0.total_cmp(&a.0))
        .map(|(_, name)| name)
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
    fn durations_take_the_largest_unit() {
        assert_eq!(
            [0.0, 0.25, 90.0, 276_480.0, 1.728e7].map(duration),
            ["0 s", "250 ms", "1.5 min", "3.2 d", "200 d"]
        );
    }

    #[test]
    fn durations_are_read_as_they_are_written() {
        assert_eq!(
            ["45d", "1.5 h", "2d 12h", "30 minutes", "0"].map(parse_duration),
            [3_888_000.0, 5_400.0, 216_000.0, 1_800.0, 0.0].map(Ok)
        );
        assert!(
            ["", "45", "-1d", "3 months", "d"]
                .into_iter()
                .all(|text| parse_duration(text).is_err())
        );
        assert_eq!(
            [3_888_000.0, 5_400.0, 90_000.0, 0.5].map(exact_duration),
            ["45 d", "1.5 h", "25 h", "0.5 s"]
        );
    }

    #[test]
    fn the_nearest_name_forgives_slips_and_prefixes() {
        assert_eq!(
            nearest("paymnet", ["Create Fine", "Payment"]),
            Some("Payment")
        );
        assert_eq!(
            nearest("resource", ["result", "org:resource"]),
            Some("org:resource")
        );
    }
}
