//! Reads the rows of an Apache Parquet file as text.

mod values;

use std::convert::Infallible;
use std::sync::Arc;

use bytes::Bytes;
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::DataType;
use parquet::errors::ParquetError;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::Field;
use parquet::record::reader::RowIter;
use parquet::schema::types::{Type, TypePtr};

use self::values::ValueMeaning;
use super::sample::InputRow;
use super::{InputTable, ReadRequest};
use crate::formats::error::catch_damage;
use crate::formats::{ReadError, limits};
use crate::log::ImportReport;
use crate::support::job::Job;

const FILE_KIND: &str = "Parquet file";
/// Rows are numbered like the lines of a CSV file, where the header comes first.
const HEADER_LINE: u64 = 1;
/// This many values of each column are decoded at a time.
const BATCH_ROWS: usize = 1_024;

pub(in crate::formats) fn open(
    bytes: Bytes,
    request: ReadRequest<'_>,
    report: ImportReport,
    job: &Job,
) -> Result<InputTable<'static>, ReadError> {
    let file = catch_damage(FILE_KIND, || SerializedFileReader::new(bytes.clone()))?;
    let metadata = file.metadata().file_metadata();
    let fields = catch_panic(|| metadata.schema().get_fields().to_vec())?;
    let row_count = metadata.num_rows().max(0) as u64;
    if row_count > limits::MAX_EVENTS as u64 {
        return Err(limits::too_many("events", limits::MAX_EVENTS));
    }
    if fields.len() > limits::MAX_COLUMNS {
        return Err(limits::too_many("columns", limits::MAX_COLUMNS));
    }
    let header = InputRow {
        line: HEADER_LINE,
        cells: fields.iter().map(|field| field.name().to_owned()).collect(),
    };
    let mut reader = ParquetRowReader {
        nested_records: catch_damage(FILE_KIND, || nested_records(bytes, metadata.schema()))?,
        file,
        fields,
        next_group: 0,
        rows_left_in_group: 0,
        columns: Vec::new(),
        batch: Vec::new().into_iter(),
        row_count,
        line: HEADER_LINE,
        job: job.clone(),
    };
    let rows = std::iter::repeat_with(move || reader.read_row()).take(row_count as usize);
    InputTable::from_rows(Some(header), rows, request, report)
}

/// Whether each row has at most one value in this field, and that value is no list or group.
fn is_flat(field: &Type) -> bool {
    field.is_primitive()
        && field.get_basic_info().repetition() != parquet::basic::Repetition::REPEATED
}

/// Lists and groups are read by the crate's reader of records. That can't serve for all columns,
/// because it rounds INT96 times and refuses intervals.
fn nested_records(bytes: Bytes, schema: &Type) -> Result<Option<RowIter<'static>>, ParquetError> {
    let nested = schema.get_fields().iter().filter(|field| !is_flat(field));
    let fields: Vec<TypePtr> = nested.map(Arc::clone).collect();
    if fields.is_empty() {
        return Ok(None);
    }
    let projection = Type::group_type_builder(schema.name())
        .with_fields(fields)
        .build()?;
    let records = RowIter::from_file_into(Box::new(SerializedFileReader::new(bytes)?));
    records.project(Some(projection)).map(Some)
}

struct ParquetRowReader {
    file: SerializedFileReader<Bytes>,
    fields: Vec<TypePtr>,
    nested_records: Option<RowIter<'static>>,
    next_group: usize,
    rows_left_in_group: usize,
    /// The flat columns of the current row group.
    columns: Vec<FlatColumn>,
    /// The cells of the rows that are decoded but not yet returned.
    batch: std::vec::IntoIter<Vec<String>>,
    row_count: u64,
    line: u64,
    job: Job,
}

struct FlatColumn {
    /// The column's index among the fields.
    field: usize,
    reader: ColumnReader,
    meaning: ValueMeaning,
}

impl ParquetRowReader {
    fn read_row(&mut self) -> Result<InputRow, ReadError> {
        if self.batch.len() == 0 {
            self.batch = catch_damage(FILE_KIND, || self.read_batch())?.into_iter();
            self.job
                .set_progress(self.line as f32 / self.row_count as f32);
        }
        self.line += 1;
        let cells = self
            .batch
            .next()
            .ok_or_else(|| ReadError::truncated("before its last row"))?;
        Ok(InputRow {
            line: self.line,
            cells,
        })
    }

    /// Returns no rows at the end of the file.
    fn read_batch(&mut self) -> Result<Vec<Vec<String>>, ParquetError> {
        while self.rows_left_in_group == 0 && self.next_group < self.file.num_row_groups() {
            self.open_next_group()?;
        }
        let row_count = self.rows_left_in_group.min(BATCH_ROWS);
        self.rows_left_in_group -= row_count;
        let mut rows = vec![vec![String::new(); self.fields.len()]; row_count];
        for column in &mut self.columns {
            let texts = column.read(row_count)?;
            for (row, text) in rows.iter_mut().zip(texts) {
                row[column.field] = text;
            }
        }
        if let Some(records) = &mut self.nested_records {
            for (row, record) in rows.iter_mut().zip(records) {
                let cells = row
                    .iter_mut()
                    .zip(&self.fields)
                    .filter(|(_, field)| !is_flat(field));
                for ((cell, _), (_, value)) in cells.zip(record?.into_columns()) {
                    if value != Field::Null {
                        *cell = catch_panic(|| value.to_string()).unwrap_or_default();
                    }
                }
            }
        }
        Ok(rows)
    }

    fn open_next_group(&mut self) -> Result<(), ParquetError> {
        let group = self.file.get_row_group(self.next_group)?;
        self.next_group += 1;
        self.rows_left_in_group = group.metadata().num_rows().try_into()?;
        let schema = group.metadata().schema_descr();
        self.columns.clear();
        for leaf in 0..schema.num_columns() {
            let field = schema.get_column_root_idx(leaf);
            if is_flat(&self.fields[field]) {
                self.columns.push(FlatColumn {
                    field,
                    reader: group.get_column_reader(leaf)?,
                    meaning: ValueMeaning::of(&schema.column(leaf)),
                });
            }
        }
        Ok(())
    }
}

impl FlatColumn {
    fn read(&mut self, count: usize) -> Result<Vec<String>, ParquetError> {
        let meaning = self.meaning;
        match &mut self.reader {
            ColumnReader::BoolColumnReader(reader) => read_texts(reader, count, bool::to_string),
            ColumnReader::Int32ColumnReader(reader) => {
                read_texts(reader, count, |&value| meaning.int32_text(value))
            }
            ColumnReader::Int64ColumnReader(reader) => {
                read_texts(reader, count, |&value| meaning.int64_text(value))
            }
            ColumnReader::Int96ColumnReader(reader) => {
                read_texts(reader, count, values::int96_text)
            }
            ColumnReader::FloatColumnReader(reader) => {
                read_texts(reader, count, |&value| values::float_text(value))
            }
            ColumnReader::DoubleColumnReader(reader) => {
                read_texts(reader, count, |&value| values::float_text(value))
            }
            ColumnReader::ByteArrayColumnReader(reader) => {
                read_texts(reader, count, |value| meaning.bytes_text(value.data()))
            }
            ColumnReader::FixedLenByteArrayColumnReader(reader) => {
                read_texts(reader, count, |value| meaning.bytes_text(value.data()))
            }
        }
    }
}

/// Returns the text of the next `count` rows. A null is empty.
fn read_texts<T: DataType>(
    reader: &mut ColumnReaderImpl<T>,
    count: usize,
    to_text: impl Fn(&T::T) -> String,
) -> Result<Vec<String>, ParquetError> {
    let mut levels = Vec::new();
    let mut values = Vec::new();
    let (rows_read, ..) = reader.read_records(count, Some(&mut levels), None, &mut values)?;
    if rows_read < count {
        return Err(ParquetError::EOF(
            "a column ends before its last row".to_owned(),
        ));
    }
    let mut texts = values.iter().map(to_text);
    // A column that can't hold nulls has no levels, and in any other, level 0 is a null.
    let is_null = |row: usize| levels.get(row) == Some(&0);
    let text_of = |row: usize| if is_null(row) { None } else { texts.next() };
    Ok((0..count)
        .map(text_of)
        .map(Option::unwrap_or_default)
        .collect())
}

/// Calls a function of the parquet crate that returns no error, but panics on a damaged file.
fn catch_panic<T>(call: impl FnOnce() -> T) -> Result<T, ReadError> {
    catch_damage(FILE_KIND, || Ok::<T, Infallible>(call()))
}
