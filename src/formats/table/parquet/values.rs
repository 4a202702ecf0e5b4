//! Turns the values of Parquet into text, so that different values never give the same text.

use std::fmt::{Display, Write};

use jiff::SignedDuration;
use jiff::civil::{self, DateTime};
use parquet::basic::{ConvertedType, LogicalType, TimeUnit};
use parquet::data_type::Int96;
use parquet::schema::types::ColumnDescriptor;

const OUT_OF_RANGE: &str = "out of range";
const UNIX_EPOCH: DateTime = civil::datetime(1970, 1, 1, 0, 0, 0, 0);
/// No decimal that a database writes has more digits than this.
const MAX_DECIMAL_SCALE: usize = 100;
const UUID_BYTES: usize = 16;

/// What the schema says about a column's integers or bytes.
#[derive(Clone, Copy)]
pub(super) enum ValueMeaning {
    Plain,
    Text,
    Unsigned,
    Decimal {
        scale: usize,
    },
    Date,
    TimeOfDay(fn(i64) -> SignedDuration),
    /// If `is_utc` is false, the values are local times with no zone.
    Timestamp {
        unit: fn(i64) -> SignedDuration,
        is_utc: bool,
    },
    Uuid,
    Interval,
    HalfFloat,
}

fn duration_in(unit: &TimeUnit) -> fn(i64) -> SignedDuration {
    match unit {
        TimeUnit::MILLIS => SignedDuration::from_millis,
        TimeUnit::MICROS => SignedDuration::from_micros,
        TimeUnit::NANOS => SignedDuration::from_nanos,
    }
}

impl ValueMeaning {
    /// Older files have only a converted type, and newer ones a logical type that says more.
    pub(super) fn of(column: &ColumnDescriptor) -> Self {
        let in_utc = |unit| Self::Timestamp { unit, is_utc: true };
        match (column.logical_type_ref(), column.converted_type()) {
            (Some(LogicalType::Timestamp(timestamp)), _) => Self::Timestamp {
                unit: duration_in(&timestamp.unit),
                is_utc: timestamp.is_adjusted_to_u_t_c,
            },
            (Some(LogicalType::Time(time)), _) => Self::TimeOfDay(duration_in(&time.unit)),
            (Some(LogicalType::Uuid), _) => Self::Uuid,
            (Some(LogicalType::Float16), _) => Self::HalfFloat,
            (_, ConvertedType::TIMESTAMP_MILLIS) => in_utc(SignedDuration::from_millis),
            (_, ConvertedType::TIMESTAMP_MICROS) => in_utc(SignedDuration::from_micros),
            (_, ConvertedType::TIME_MILLIS) => Self::TimeOfDay(SignedDuration::from_millis),
            (_, ConvertedType::TIME_MICROS) => Self::TimeOfDay(SignedDuration::from_micros),
            (_, ConvertedType::DATE) => Self::Date,
            (_, ConvertedType::DECIMAL) => Self::Decimal {
                scale: (column.type_scale().max(0) as usize).min(MAX_DECIMAL_SCALE),
            },
            (_, ConvertedType::UINT_32 | ConvertedType::UINT_64) => Self::Unsigned,
            (_, ConvertedType::INTERVAL) => Self::Interval,
            (_, ConvertedType::UTF8 | ConvertedType::ENUM | ConvertedType::JSON) => Self::Text,
            _ => Self::Plain,
        }
    }

    pub(super) fn int32_text(self, value: i32) -> String {
        match self {
            Self::Unsigned => value.cast_unsigned().to_string(),
            Self::Date => {
                let midnight =
                    UNIX_EPOCH.checked_add(SignedDuration::from_hours(24 * i64::from(value)));
                text_or_out_of_range(midnight.map(DateTime::date), "")
            }
            _ => self.int64_text(value.into()),
        }
    }

    pub(super) fn int64_text(self, value: i64) -> String {
        match self {
            Self::Unsigned => value.cast_unsigned().to_string(),
            Self::Decimal { scale } => decimal_text(value.into(), scale),
            Self::TimeOfDay(unit) => {
                text_or_out_of_range(civil::Time::midnight().checked_add(unit(value)), "")
            }
            Self::Timestamp { unit, is_utc } => text_or_out_of_range(
                UNIX_EPOCH.checked_add(unit(value)),
                if is_utc { "Z" } else { "" },
            ),
            _ => value.to_string(),
        }
    }

    /// Bytes that are not plain text become hexadecimal digits.
    pub(super) fn bytes_text(self, bytes: &[u8]) -> String {
        let text = match self {
            Self::Text => str::from_utf8(bytes)
                .ok()
                .map(|text| text.trim().to_owned()),
            Self::Decimal { scale } => {
                big_endian_integer(bytes).map(|digits| decimal_text(digits, scale))
            }
            Self::Uuid => uuid_text(bytes),
            Self::Interval => interval_text(bytes),
            Self::HalfFloat => bytes
                .try_into()
                .ok()
                .map(|bits| float_text(half_float(bits))),
            // Older writers don't mark their strings.
            _ => str::from_utf8(bytes)
                .ok()
                .filter(|text| !text.contains(is_binary))
                .map(|text| text.trim_matches(' ').to_owned()),
        };
        text.unwrap_or_else(|| format!("0x{}", hexadecimal(bytes)))
    }
}

fn is_binary(character: char) -> bool {
    character.is_control() && !matches!(character, '\t' | '\n' | '\r')
}

/// Impala, Hive and Spark write times in this form, and mean UTC.
pub(super) fn int96_text(value: &Int96) -> String {
    let since_1970 = SignedDuration::from_micros(value.to_micros());
    text_or_out_of_range(UNIX_EPOCH.checked_add(since_1970), "Z")
}

/// pandas writes NaN for a missing number.
pub(super) fn float_text<F: Display + Copy + Into<f64>>(value: F) -> String {
    if value.into().is_nan() {
        String::new()
    } else {
        value.to_string()
    }
}

fn text_or_out_of_range(time: Result<impl Display, jiff::Error>, suffix: &str) -> String {
    match time {
        Ok(time) => format!("{time}{suffix}"),
        Err(_) => OUT_OF_RANGE.to_owned(),
    }
}

/// Returns `None` if the two's complement number needs more than 128 bits.
fn big_endian_integer(bytes: &[u8]) -> Option<i128> {
    let (&first, rest) = bytes.split_first()?;
    rest.iter()
        .try_fold(i128::from(first.cast_signed()), |number, &byte| {
            number.checked_mul(256)?.checked_add(byte.into())
        })
}

fn decimal_text(digits: i128, scale: usize) -> String {
    let mut text = format!("{:01$}", digits.unsigned_abs(), scale + 1);
    if scale > 0 {
        text.insert(text.len() - scale, '.');
    }
    if digits < 0 {
        text.insert(0, '-');
    }
    text
}

fn hexadecimal(bytes: &[u8]) -> String {
    let mut text = String::new();
    for byte in bytes {
        write!(text, "{byte:02x}").ok();
    }
    text
}

fn uuid_text(bytes: &[u8]) -> Option<String> {
    if bytes.len() != UUID_BYTES {
        return None;
    }
    let groups = [0..4, 4..6, 6..8, 8..10, 10..16].map(|group| hexadecimal(&bytes[group]));
    Some(groups.join("-"))
}

/// Writes an interval's months, days and milliseconds as a duration of ISO 8601.
fn interval_text(bytes: &[u8]) -> Option<String> {
    let (&[months, days, milliseconds], []) = bytes.as_chunks::<4>() else {
        return None;
    };
    let [months, days, milliseconds] = [months, days, milliseconds].map(u32::from_le_bytes);
    let seconds = f64::from(milliseconds) / 1_000.0;
    Some(format!("P{months}M{days}DT{seconds}S"))
}

/// Decodes IEEE 754's 16 bits: a sign, 5 bits of exponent and 10 of fraction.
fn half_float(bytes: [u8; 2]) -> f32 {
    let bits = u16::from_le_bytes(bytes);
    let exponent = i32::from(bits >> 10 & 0x1f);
    let fraction = f32::from(bits & 0x3ff) / 1024.0;
    let magnitude = match exponent {
        0 => fraction * 2_f32.powi(-14),
        31 if fraction == 0.0 => f32::INFINITY,
        31 => f32::NAN,
        _ => (1.0 + fraction) * 2_f32.powi(exponent - 15),
    };
    if bits >> 15 == 1 {
        -magnitude
    } else {
        magnitude
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_keep_their_sign_and_scale() {
        let decimal = |scale: usize| ValueMeaning::Decimal { scale };
        assert_eq!(decimal(0).int32_text(5), "5");
        assert_eq!(decimal(3).int64_text(-5), "-0.005");
        assert_eq!(decimal(2).bytes_text(&[0xff, 0x00]), "-2.56");
        assert_eq!(decimal(1).bytes_text(&[[0; 30], [0; 30]].concat()), "0.0");
    }

    #[test]
    fn bytes_that_are_no_text_stay_different() {
        let texts = [&b"\x80"[..], b"\x81", b"\0a", b"a\0", b"a"]
            .map(|bytes| ValueMeaning::Plain.bytes_text(bytes));
        assert_eq!(texts, ["0x80", "0x81", "0x0061", "0x6100", "a"]);
    }

    #[test]
    fn half_floats_and_the_last_date_are_read() {
        assert_eq!([[0x00, 0x3e], [0x00, 0xc0]].map(half_float), [1.5, -2.0]);
        assert_eq!(ValueMeaning::Date.int32_text(2_932_896), "9999-12-31");
    }
}
