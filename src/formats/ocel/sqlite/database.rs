//! Opens an SQLite file without changing it, and reads whole tables as text.

use std::fmt::Write;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use percent_encoding::{NON_ALPHANUMERIC, percent_encode};
use rusqlite::types::ValueRef;
use rusqlite::{Connection, OpenFlags};
use tempfile::TempPath;

use crate::formats::{ReadError, limits};
use crate::log::LineIndex;
use crate::support::human::quoted;
use crate::support::job::Job;
use crate::support::paths;

/// A database on disk. SQLite can't read a stream.
pub(in crate::formats) enum SqliteFile {
    Original(PathBuf),
    /// The database came from an archive or a pipe, and this copy is deleted afterwards.
    Copy(TempPath),
}

impl SqliteFile {
    pub(in crate::formats) fn copy_of(mut stream: impl Read) -> io::Result<Self> {
        let mut copy = tempfile::NamedTempFile::new()?;
        io::copy(&mut stream, &mut copy)?;
        Ok(Self::Copy(copy.into_temp_path()))
    }

    fn path(&self) -> &Path {
        match self {
            Self::Original(path) => path,
            Self::Copy(path) => path,
        }
    }
}

pub(super) struct SqliteDatabase<'a> {
    connection: Connection,
    /// Views are not among these, since a view can compute anything for any time.
    tables: Vec<String>,
    lines: LineIndex,
    rows_read: u64,
    tables_read: usize,
    job: &'a Job,
}

/// One row of a table. `NULL` is empty.
pub(super) struct SqliteRow<'a> {
    columns: &'a [String],
    cells: &'a [String],
    /// The number of the row among all that have been read.
    pub(super) line: u64,
}

impl SqliteRow<'_> {
    /// Returns the cell in this column, which is empty if the table has no such column.
    pub(super) fn get(&self, column: &str) -> &str {
        let found = self
            .cells()
            .find(|(name, _)| name.eq_ignore_ascii_case(column));
        found.map_or("", |(_, cell)| cell)
    }

    /// Returns each column's name with its cell.
    pub(super) fn cells(&self) -> impl Iterator<Item = (&str, &str)> {
        let cells = self.columns.iter().zip(self.cells);
        cells.map(|(name, cell)| (name.as_str(), cell.as_str()))
    }
}

impl<'a> SqliteDatabase<'a> {
    pub(super) fn open(file: &SqliteFile, job: &'a Job) -> Result<Self, ReadError> {
        let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
        let connection =
            Connection::open_with_flags(uri_of(file.path())?, flags).map_err(damaged)?;
        connection
            .pragma_update(None, "trusted_schema", false)
            .map_err(damaged)?;
        let query = "SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0";
        let tables = connection
            .prepare(query)
            .and_then(|mut statement| statement.query_map([], |row| row.get(0))?.collect());
        Ok(Self {
            tables: tables.map_err(damaged)?,
            connection,
            lines: LineIndex::default(),
            rows_read: 0,
            tables_read: 0,
            job,
        })
    }

    pub(super) fn has_table(&self, name: &str) -> bool {
        self.tables
            .iter()
            .any(|table| table.eq_ignore_ascii_case(name))
    }

    /// Returns the index that finds the table of each row's line.
    pub(super) fn into_lines(self) -> LineIndex {
        self.lines
    }

    /// Passes the rows of a table to `read`, in the order in which they are stored.
    pub(super) fn for_each_row(
        &mut self,
        table: &str,
        required_columns: &[&str],
        mut read: impl FnMut(&SqliteRow<'_>) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        // An index that holds all columns would give the rows in its own order.
        let query = format!(
            "SELECT * FROM \"{}\" NOT INDEXED",
            table.replace('"', "\"\"")
        );
        let mut statement = self.connection.prepare(&query).map_err(damaged)?;
        let columns = column_names(&self.connection, table).map_err(damaged)?;
        let lacks = |wanted: &&&str| !columns.iter().any(|name| name.eq_ignore_ascii_case(wanted));
        if let Some(missing) = required_columns.iter().find(lacks) {
            let cause = format!(
                "its table {} has no column {}",
                quoted(table),
                quoted(missing)
            );
            return Err(ReadError::new(cause));
        }
        self.lines
            .add_file(format!("the table {}", quoted(table)), self.rows_read);
        self.job
            .set_progress(self.tables_read as f32 / self.tables.len() as f32);
        self.tables_read += 1;

        let mut cells = vec![String::new(); columns.len()];
        let mut rows = statement.query([]).map_err(damaged)?;
        while let Some(row) = rows.next().map_err(damaged)? {
            self.job.check()?;
            self.rows_read += 1;
            let line = self.rows_read;
            for (column, cell) in cells.iter_mut().enumerate() {
                let value = row.get_ref(column).map_err(damaged)?;
                write_as_text(value, cell).map_err(|error| error.on_line(line))?;
            }
            read(&SqliteRow {
                columns: &columns,
                cells: &cells,
                line,
            })?;
        }
        Ok(())
    }
}

/// rusqlite's own list of a statement's columns panics on a name that is not UTF-8.
fn column_names(connection: &Connection, table: &str) -> rusqlite::Result<Vec<String>> {
    let mut statement = connection.prepare("SELECT name FROM pragma_table_xinfo(?1)")?;
    statement.query_map([table], |row| row.get(0))?.collect()
}

/// Even a reader would leave files beside a database that keeps a write-ahead log. So the file is
/// opened as immutable, unless a log or a journal is there already, and may hold a part of it.
fn uri_of(path: &Path) -> io::Result<String> {
    // SQLite keeps those files beside the target of a symbolic link.
    let path = paths::resolved(path)?;
    let has_companion = ["-wal", "-journal"].into_iter().any(|suffix| {
        let mut companion = path.clone().into_os_string();
        companion.push(suffix);
        Path::new(&companion).exists()
    });
    let encoded = percent_encode(path.as_os_str().as_encoded_bytes(), NON_ALPHANUMERIC);
    Ok(format!(
        "file:{encoded}?immutable={}",
        u8::from(!has_companion)
    ))
}

/// A whole number reads the same in a column of any type, since one id can be in several.
fn write_as_text(value: ValueRef<'_>, text: &mut String) -> Result<(), ReadError> {
    text.clear();
    let written = match value {
        ValueRef::Null => Ok(()),
        ValueRef::Integer(number) => write!(text, "{number}"),
        ValueRef::Real(number) => write!(text, "{number}"),
        ValueRef::Text(bytes) | ValueRef::Blob(bytes) if bytes.len() > limits::MAX_VALUE_BYTES => {
            return Err(limits::value_too_long());
        }
        ValueRef::Text(bytes) | ValueRef::Blob(bytes) => {
            text.write_str(&String::from_utf8_lossy(bytes))
        }
    };
    written.map_err(|error| ReadError::new(error.to_string()))
}

fn damaged(error: rusqlite::Error) -> ReadError {
    ReadError::damaged("database", error)
}
