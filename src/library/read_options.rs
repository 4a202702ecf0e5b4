//! The public form of the choices for reading a file.

use std::path::PathBuf;

use serde::de::DeserializeOwned;
use serde::de::value::{Error as NameError, StrDeserializer};

use super::Error;
use crate::formats::ImportOptions;

/// Says how to read a log. What is not given is guessed.
///
/// Each field takes the values of the command line's flag of the same name. An empty name says that
/// no column has that role.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The columns that make the case id.
    pub case: Vec<String>,
    /// The columns, XES attributes or classifiers that name the activity.
    pub activity: Vec<String>,
    /// The column with the time, which is the end if there is a start.
    pub time: Option<String>,
    /// The column with the start time.
    pub start: Option<String>,
    /// The column with the time of day, if [`Self::time`] holds only dates.
    pub time_of_day: Option<String>,
    /// The column with the time of day of the start.
    pub start_time_of_day: Option<String>,
    /// The column with the lifecycle transition.
    pub transition: Option<String>,
    /// The column that names the resource.
    pub resource: Option<String>,
    /// The column that orders events with equal times.
    pub tie_break: Option<String>,
    /// How times are written, as in `%d/%m/%Y %H:%M`.
    pub time_format: Option<String>,
    /// The zone of times that have no offset, as in `Europe/Berlin`. The default is UTC.
    pub time_zone: Option<String>,
    /// What separates the columns: one character, or `tab`.
    pub delimiter: Option<String>,
    /// The text's encoding, as in `windows-1252`.
    pub encoding: Option<String>,
    /// The sheets of a workbook, or the files in a zip archive.
    pub sheet: Vec<String>,
    /// How transitions are read: `auto`, `pair`, `events`, `complete` or `split`.
    pub lifecycle: Option<String>,
    /// Whether the table has one row for each case, and one time column for each activity.
    pub wide: bool,
    /// The time columns of a wide table that are no activities.
    pub attribute: Vec<String>,
    /// Further files or folders with events of the same log.
    pub append: Vec<PathBuf>,
    /// A table with one row for each case, whose columns become attributes of the cases.
    pub case_table: Option<PathBuf>,
    /// The type whose objects become the cases of an object-centric log.
    pub flatten: Option<String>,
    /// The remedies to apply, as in `drop-duplicates`.
    pub fix: Vec<String>,
}

impl ReadOptions {
    pub(super) fn to_import_options(&self) -> Result<ImportOptions, Error> {
        let options = self.clone();
        let mut case_columns = options.case.into_iter();
        let mut sheets = options.sheet.into_iter();
        let lifecycle = options.lifecycle.map(|name| parse("lifecycle", &name));
        let remedies = options.fix.iter().map(|name| parse("fix", name));
        Ok(ImportOptions {
            case: case_columns.next(),
            more_case: case_columns.collect(),
            activity: options.activity,
            time: options.time,
            start: options.start,
            time_of_day: options.time_of_day,
            start_time_of_day: options.start_time_of_day,
            transition: options.transition,
            resource: options.resource,
            tie_break: options.tie_break,
            time_format: options.time_format,
            time_zone: options.time_zone,
            delimiter: options.delimiter,
            encoding: options.encoding,
            sheet: sheets.next(),
            more_sheets: sheets.collect(),
            lifecycle: lifecycle.transpose()?.unwrap_or_default(),
            wide: options.wide,
            attributes: options.attribute,
            append: options.append,
            case_table: options.case_table,
            flatten: options.flatten,
            remedies: remedies.collect::<Result<_, _>>()?,
        })
    }
}

/// Returns the enum's variant that is saved under this name. The error lists all its names.
fn parse<T: DeserializeOwned>(field: &str, name: &str) -> Result<T, Error> {
    T::deserialize(StrDeserializer::<NameError>::new(name))
        .map_err(|cause| Error::new(format!("can't use the option {field}: {cause}")))
}
