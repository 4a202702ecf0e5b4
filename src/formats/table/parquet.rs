//! Apache Parquet.

use bytes::Bytes;
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};
use parquet::basic::{LogicalType, TimeUnit};
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::Field;
use parquet::record::reader::RowIter;
use parquet::schema::types::Type;

use super::{Row, Table};
use crate::formats::{ImportOptions, Problem, contained, limits};
use crate::log::Report;
use crate::support::job::Job;

const WHAT: &str = "Parquet file";

/// What a column's type says beyond its values.
#[derive(Clone, Copy)]
struct Stamp {
    /// Otherwise it is a clock's reading, with no zone.
    is_utc: bool,
    is_in_nanoseconds: bool,
}

/// The header counts as line 1, as it would in a CSV file.
pub(in crate::formats) fn open(
    bytes: Bytes,
    options: &ImportOptions,
    job: &Job,
) -> Result<Table<'static>, Problem> {
    let file = contained(WHAT, || SerializedFileReader::new(bytes))?;
    let about = file.metadata().file_metadata();
    let (count, fields) = (
        about.num_rows(),
        contained(WHAT, || {
            Ok::<_, Problem>(about.schema().get_fields().to_vec())
        })?,
    );
    if count > limits::MOST_EVENTS as i64 {
        return Err(limits::too_many("events", limits::MOST_EVENTS));
    }
    let header = Row {
        line: 1,
        cells: fields.iter().map(|field| field.name().to_owned()).collect(),
    };
    let stamps: Vec<Option<Stamp>> = fields.iter().map(|field| stamp_of(field)).collect();
    let (mut records, job) = (RowIter::from_file_into(Box::new(file)), job.clone());
    let rows = (2..count.max(0) as u64 + 2).map(move |line| {
        job.set_progress(line as f32 / count as f32);
        let record = contained(WHAT, || records.next().transpose())?
            .ok_or_else(|| Problem::truncated("before its last row"))?;
        let cells = record
            .into_columns()
            .into_iter()
            .zip(&stamps)
            .map(|((_, field), &stamp)| text_of(field, stamp));
        Ok(Row {
            line,
            cells: cells.collect(),
        })
    });
    Table::of_cells(
        [Ok(header)].into_iter().chain(rows),
        options,
        Report::default(),
    )
}

fn stamp_of(field: &Type) -> Option<Stamp> {
    let LogicalType::Timestamp(stamp) = field.get_basic_info().logical_type_ref()? else {
        return None;
    };
    Some(Stamp {
        is_utc: stamp.is_adjusted_to_u_t_c,
        is_in_nanoseconds: stamp.unit == TimeUnit::NANOS,
    })
}

fn text_of(field: Field, stamp: Option<Stamp>) -> String {
    let clock = |since_1970: SignedDuration| {
        Timestamp::from_duration(since_1970).map(|time| Offset::UTC.to_datetime(time))
    };
    let zone = if stamp.is_none_or(|stamp| stamp.is_utc) {
        "Z"
    } else {
        ""
    };
    let time = |since_1970: SignedDuration| clock(since_1970).map(|clock| format!("{clock}{zone}"));
    let text = match field {
        Field::Null => return String::new(),
        Field::Str(text) => {
            return if text.trim().len() == text.len() {
                text
            } else {
                text.trim().to_owned()
            };
        }
        Field::Bytes(bytes) => return String::from_utf8_lossy(bytes.data()).trim().to_owned(),
        Field::Double(number) => {
            return if number.is_nan() {
                String::new()
            } else {
                number.to_string()
            };
        }
        Field::Float(number) => {
            return if number.is_nan() {
                String::new()
            } else {
                number.to_string()
            };
        }
        Field::Long(count) if stamp.is_some_and(|stamp| stamp.is_in_nanoseconds) => {
            time(SignedDuration::from_nanos(count))
        }
        Field::TimestampMicros(count) => time(SignedDuration::from_micros(count)),
        Field::TimestampMillis(count) => time(SignedDuration::from_millis(count)),
        Field::Date(days) => clock(SignedDuration::from_hours(24 * i64::from(days)))
            .map(|clock| clock.date().to_string()),
        other => {
            return contained(WHAT, || Ok::<_, Problem>(other.to_string())).unwrap_or_default();
        }
    };
    text.unwrap_or_else(|_| "out of range".to_owned())
}
