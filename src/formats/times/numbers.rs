//! Times that are written as one number. Its size tells its unit.

/// From 30 December 1899, which is Excel's day 0, to 1970.
const EXCEL_EPOCH_DAYS: f64 = 25_569.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unit {
    /// A clock's reading, with no zone.
    ExcelDays,
    Seconds,
    Milliseconds,
    Microseconds,
    Nanoseconds,
}

impl Unit {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::ExcelDays => "Excel's day numbers",
            Self::Seconds => "seconds since 1970",
            Self::Milliseconds => "milliseconds since 1970",
            Self::Microseconds => "microseconds since 1970",
            Self::Nanoseconds => "nanoseconds since 1970",
        }
    }
}

/// The digits before and after the decimal mark.
pub(super) fn split(text: &str) -> Option<(&str, &str)> {
    let (whole, fraction) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let fraction = if fraction.is_empty() {
        fraction
    } else {
        fraction.strip_prefix(['.', ','])?
    };
    (!whole.is_empty() && fraction.bytes().all(|byte| byte.is_ascii_digit()))
        .then_some((whole, fraction))
}

/// In microseconds since 1970. Each unit covers at least the years from 1973 to 2100.
pub(super) fn parse(whole: &str, fraction: &str) -> Option<(Unit, i64)> {
    let count: i64 = whole.parse().ok()?;
    let share = if fraction.is_empty() {
        0.0
    } else {
        format!("0.{fraction}").parse::<f64>().ok()?
    };
    let scaled =
        |microseconds: i64| count * microseconds + (share * microseconds as f64).round() as i64;
    Some(match count {
        20_000..80_000 => {
            // Few decimals can't hold a second exactly, and no float holds a microsecond.
            let step = if fraction.len() <= 8 { 1e6 } else { 1e3 };
            let days = count as f64 - EXCEL_EPOCH_DAYS + share;
            (
                Unit::ExcelDays,
                ((days * 86_400e6 / step).round() * step) as i64,
            )
        }
        100_000_000..10_000_000_000 => (Unit::Seconds, scaled(1_000_000)),
        100_000_000_000..10_000_000_000_000 => (Unit::Milliseconds, scaled(1_000)),
        100_000_000_000_000..10_000_000_000_000_000 => (Unit::Microseconds, count),
        100_000_000_000_000_000.. => (Unit::Nanoseconds, count / 1_000),
        _ => return None,
    })
}
