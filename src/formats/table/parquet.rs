//! Reads the rows of an Apache Parquet file as text.

use std::convert::Infallible;

use bytes::Bytes;
use jiff::civil::DateTime;
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};
use parquet::basic::{LogicalType, TimeUnit};
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::Field;
use parquet::record::reader::RowIter;
use parquet::schema::types::Type;

use super::InputTable;
use super::sample::InputRow;
use crate::formats::error::catch_damage;
use crate::formats::{ImportOptions, ReadError, limits};
use crate::log::ImportReport;
use crate::support::job::Job;

const FILE_KIND: &str = "Parquet file";
/// Rows are numbered like the lines of a CSV file, where the header comes first.
const HEADER_LINE: u64 = 1;
const OUT_OF_RANGE: &str = "out of range";

/// What the schema says about a column of timestamps, and its values don't.
#[derive(Clone, Copy)]
struct TimestampType {
    /// If this is false, the values are local times with no zone.
    is_utc: bool,
    is_in_nanoseconds: bool,
}

pub(in crate::formats) fn open(
    bytes: Bytes,
    options: &ImportOptions,
    job: &Job,
) -> Result<InputTable<'static>, ReadError> {
    let file = catch_damage(FILE_KIND, || SerializedFileReader::new(bytes))?;
    let metadata = file.metadata().file_metadata();
    let fields = catch_panic(|| metadata.schema().get_fields().to_vec())?;
    let row_count = metadata.num_rows().max(0) as u64;
    if row_count > limits::MAX_EVENTS as u64 {
        return Err(limits::too_many("events", limits::MAX_EVENTS));
    }
    let header = InputRow {
        line: HEADER_LINE,
        cells: fields.iter().map(|field| field.name().to_owned()).collect(),
    };
    let mut reader = ParquetRowReader {
        records: RowIter::from_file_into(Box::new(file)),
        timestamp_types: fields.iter().map(|field| timestamp_type(field)).collect(),
        row_count,
        line: HEADER_LINE,
        job: job.clone(),
    };
    let rows = std::iter::repeat_with(move || reader.read_row()).take(row_count as usize);
    let all_rows = std::iter::once(Ok(header)).chain(rows);
    InputTable::from_rows(all_rows, options, ImportReport::default())
}

struct ParquetRowReader {
    records: RowIter<'static>,
    /// Each column's entry is `None` unless it holds timestamps.
    timestamp_types: Vec<Option<TimestampType>>,
    row_count: u64,
    line: u64,
    job: Job,
}

impl ParquetRowReader {
    fn read_row(&mut self) -> Result<InputRow, ReadError> {
        self.line += 1;
        let progress = self.line as f32 / self.row_count as f32;
        self.job.set_progress(progress);
        let record = catch_damage(FILE_KIND, || self.records.next().transpose())?
            .ok_or_else(|| ReadError::truncated("before its last row"))?;
        let fields = record.into_columns().into_iter().map(|(_, field)| field);
        let cells = fields
            .zip(&self.timestamp_types)
            .map(|(field, &timestamp_type)| cell_text(field, timestamp_type));
        Ok(InputRow {
            line: self.line,
            cells: cells.collect(),
        })
    }
}

/// Calls a function of the parquet crate that returns no error, but panics on a damaged file.
fn catch_panic<T>(call: impl FnOnce() -> T) -> Result<T, ReadError> {
    catch_damage(FILE_KIND, || Ok::<T, Infallible>(call()))
}

fn timestamp_type(field: &Type) -> Option<TimestampType> {
    let LogicalType::Timestamp(timestamp) = field.get_basic_info().logical_type_ref()? else {
        return None;
    };
    Some(TimestampType {
        is_utc: timestamp.is_adjusted_to_u_t_c,
        is_in_nanoseconds: timestamp.unit == TimeUnit::NANOS,
    })
}

fn cell_text(field: Field, timestamp_type: Option<TimestampType>) -> String {
    let is_utc = timestamp_type.is_none_or(|column| column.is_utc);
    let is_in_nanoseconds = timestamp_type.is_some_and(|column| column.is_in_nanoseconds);
    match field {
        Field::Null => String::new(),
        Field::Str(text) if text.trim().len() == text.len() => text,
        Field::Str(text) => text.trim().to_owned(),
        Field::Bytes(bytes) => String::from_utf8_lossy(bytes.data()).trim().to_owned(),
        Field::Double(number) if number.is_nan() => String::new(),
        Field::Double(number) => number.to_string(),
        Field::Float(number) if number.is_nan() => String::new(),
        Field::Float(number) => number.to_string(),
        Field::Long(count) if is_in_nanoseconds => {
            timestamp_text(SignedDuration::from_nanos(count), is_utc)
        }
        Field::TimestampMicros(count) => timestamp_text(SignedDuration::from_micros(count), is_utc),
        Field::TimestampMillis(count) => timestamp_text(SignedDuration::from_millis(count), is_utc),
        Field::Date(days) => date_text(SignedDuration::from_hours(24 * i64::from(days))),
        other => catch_panic(|| other.to_string()).unwrap_or_default(),
    }
}

fn timestamp_text(since_1970: SignedDuration, is_utc: bool) -> String {
    match to_datetime(since_1970) {
        Some(datetime) if is_utc => format!("{datetime}Z"),
        Some(datetime) => datetime.to_string(),
        None => OUT_OF_RANGE.to_owned(),
    }
}

fn date_text(since_1970: SignedDuration) -> String {
    match to_datetime(since_1970) {
        Some(datetime) => datetime.date().to_string(),
        None => OUT_OF_RANGE.to_owned(),
    }
}

fn to_datetime(since_1970: SignedDuration) -> Option<DateTime> {
    let timestamp = Timestamp::from_duration(since_1970).ok()?;
    Some(Offset::UTC.to_datetime(timestamp))
}
