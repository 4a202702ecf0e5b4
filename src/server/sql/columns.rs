//! Reads a table's columns as the text and the times that a file of the same rows would give.

use super::{identifier, text};
use crate::server::client::ResultColumn;

/// A file's reader takes these characters off both ends of a cell.
const PADDING: &str = " \t\n\u{b}\u{c}\r\u{85}\u{a0}\u{1680}\u{2000}\u{2001}\u{2002}\u{2003}\u{2004}\u{2005}\u{2006}\
                       \u{2007}\u{2008}\u{2009}\u{200a}\u{200b}\u{2028}\u{2029}\u{202f}\u{205f}\u{3000}\u{feff}";

#[derive(Clone, Debug)]
pub(in crate::server) struct ServerColumn {
    /// The name as options and filters write it.
    pub(in crate::server) key: String,
    identifier: String,
    pub(in crate::server) kind: SqlType,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::server) enum SqlType {
    Text,
    /// An integer or a decimal.
    Exact,
    Float,
    /// A date, or a timestamp without a zone.
    LocalTime,
    Instant,
    /// Any other type that can be cast to text.
    Other,
}

/// How times that are text are meant.
#[derive(Clone, Copy)]
pub(in crate::server) struct TimeReading<'a> {
    pub(in crate::server) zone: &'a str,
    pub(in crate::server) is_month_first: bool,
}

impl ServerColumn {
    /// Returns `None` for a column of lists, records or bytes, which have no text.
    pub(in crate::server) fn new(column: &ResultColumn) -> Option<Self> {
        let base_name = column.type_name.split(['(', ' ']).next()?;
        let kind = match base_name {
            "varchar" | "char" => SqlType::Text,
            "tinyint" | "smallint" | "integer" | "bigint" | "decimal" => SqlType::Exact,
            "real" | "double" => SqlType::Float,
            "timestamp" if column.type_name.ends_with("with time zone") => SqlType::Instant,
            "timestamp" | "date" => SqlType::LocalTime,
            "boolean" | "time" | "uuid" | "ipaddress" => SqlType::Other,
            _ => return None,
        };
        Some(Self {
            key: column.name.clone(),
            identifier: identifier(&column.name),
            kind,
        })
    }

    /// Returns the trimmed text of a cell, which is NULL if it is empty.
    pub(in crate::server) fn text(&self) -> String {
        let column = &self.identifier;
        let cast = format!("CAST({column} AS varchar)");
        match self.kind {
            SqlType::Text => {
                let trimmed = format!("trim({cast}, {})", text(PADDING));
                format!(
                    "nullif(IF({}, trim({cast}), {trimmed}), '')",
                    is_ascii(&cast)
                )
            }
            // A cast would write 35 as 3.5E1.
            SqlType::Float => format!(
                "CASE WHEN {column} = round({column}) AND abs({column}) < 1e15 THEN CAST(CAST({column} AS bigint) AS varchar) \
                 WHEN {column} IS NOT NULL THEN format('%s', {column}) END"
            ),
            SqlType::Instant => format!("to_iso8601({column})"),
            SqlType::Exact | SqlType::LocalTime | SqlType::Other => cast,
        }
    }

    /// Like [`Self::text`], with one spelling for ids and activities that look exactly alike.
    pub(in crate::server) fn name(&self) -> String {
        if self.kind != SqlType::Text {
            return self.text();
        }
        let cast = format!("CAST({} AS varchar)", self.identifier);
        let normalized = format!(
            "normalize(replace(trim({cast}, {}), chr(160), ' '))",
            text(PADDING)
        );
        format!(
            "nullif(IF({}, trim({cast}), {normalized}), '')",
            is_ascii(&cast)
        )
    }

    /// Returns the microseconds since 1970, or NULL for a cell that is no time.
    pub(in crate::server) fn time(
        &self,
        time_of_day: Option<&Self>,
        reading: TimeReading<'_>,
    ) -> String {
        let column = &self.identifier;
        if let Some(clock) = time_of_day {
            let date = format!("regexp_extract({}, '^[^T ]*')", self.text());
            return time_of_text(&format!("({date} || ' ' || {})", clock.text()), reading);
        }
        match self.kind {
            SqlType::Instant => microseconds(column),
            SqlType::LocalTime => microseconds(&in_zone(
                &format!("CAST({column} AS timestamp(6))"),
                reading,
            )),
            SqlType::Exact | SqlType::Float => time_of_number(column),
            SqlType::Text | SqlType::Other => time_of_text(&self.text(), reading),
        }
    }
}

/// Returns the number that a text is, or NULL. A cast alone would also take `1d` for a number.
pub(in crate::server) fn number_of(value: &str) -> String {
    let pattern = r"'^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$|^[+-]?Infinity$'";
    format!("IF(regexp_like({value}, {pattern}), try_cast({value} AS double))")
}

fn is_ascii(value: &str) -> String {
    format!("length({value}) = length(to_utf8({value}))")
}

/// Of the two readings of a time in a repeated hour, a file's reader takes the first, and a server
/// may take either. The offset of the day before gives the first.
fn in_zone(local_time: &str, reading: TimeReading<'_>) -> String {
    let zone = text(reading.zone);
    if reading.zone == "UTC" {
        return format!("with_timezone({local_time}, {zone})");
    }
    let first = format!("with_timezone(clock - INTERVAL '24' HOUR, {zone}) + INTERVAL '24' HOUR");
    format!(
        "transform(ARRAY[{local_time}], clock -> \
         IF(CAST({first} AS timestamp(6)) = clock, {first}, with_timezone(clock, {zone})))[1]"
    )
}

fn microseconds(instant: &str) -> String {
    format!("CAST(round(to_unixtime({instant}) * 1e6) AS bigint)")
}

/// The size of a number tells its unit, within the ranges that a file's reader uses.
fn time_of_number(number: &str) -> String {
    format!(
        "CAST(CASE WHEN {number} >= 1e17 THEN round({number} / 1000) \
         WHEN {number} BETWEEN 1e14 AND 1e16 THEN round({number}) \
         WHEN {number} BETWEEN 1e11 AND 1e13 THEN round({number} * BIGINT '1000') \
         WHEN {number} BETWEEN 1e8 AND 1e10 THEN round({number} * BIGINT '1000000') END AS bigint)"
    )
}

/// Reads ISO times, those with a date such as 18.03.2024, and numbers.
fn time_of_text(value: &str, reading: TimeReading<'_>) -> String {
    let year_first = if reading.is_month_first {
        "$3-$1-$2"
    } else {
        "$3-$2-$1"
    };
    let with_iso_date =
        format!(r"regexp_replace({value}, '^(\d\d?)[./-](\d\d?)[./-](\d{{4}})', '{year_first}')");
    let literal = format!(
        r"regexp_replace({with_iso_date}, '^(\d{{4}})[./-](\d\d?)[./-](\d\d?)T? ?', '$1-$2-$3 ')"
    );
    let local = in_zone("try_cast(trim(cell) AS timestamp(6))", reading);
    let instant = format!(
        r"IF(regexp_like(cell, '^[\d-]+ [\d:.]*$'), {local}, try_cast(cell AS timestamp(6) with time zone))"
    );
    let of_number = time_of_number("try_cast(cell AS bigint)");
    format!(
        "transform(ARRAY[{literal}], cell -> coalesce({}, {of_number}))[1]",
        microseconds(&instant)
    )
}
