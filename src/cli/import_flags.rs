//! The flags that say how to read a file.

use std::path::PathBuf;

use clap::Args;

use crate::formats::ImportOptions;
use crate::log::{Lifecycle, Remedy};

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Reading (what is not given is guessed)")]
pub(super) struct ImportArguments {
    /// The column that holds the case id; repeat it for an id of several columns
    #[arg(long, value_name = "COL")]
    case: Vec<String>,
    /// The column, XES attribute or classifier that names the activity; several are joined with +
    #[arg(long, value_name = "COL")]
    activity: Vec<String>,
    /// The column or attribute that holds the time (the end, if there is a start); "" for none
    #[arg(long, value_name = "COL")]
    time: Option<String>,
    /// The column or attribute that holds the start time; "" for none
    #[arg(long, value_name = "COL")]
    start: Option<String>,
    /// The column with the time of day, if --time holds only dates; "" for none
    #[arg(long, value_name = "COL")]
    time_of_day: Option<String>,
    /// The column with the start's time of day, on the date in --start or else in --time; "" for
    /// none
    #[arg(long, value_name = "COL")]
    start_time_of_day: Option<String>,
    /// The column or attribute that holds the lifecycle transition; "" for none
    #[arg(long, value_name = "COL")]
    transition: Option<String>,
    /// The column or attribute that names the resource
    #[arg(long, value_name = "COL")]
    resource: Option<String>,
    /// The column or attribute that orders events with equal times
    #[arg(long, value_name = "COL")]
    tie_break: Option<String>,
    /// How times are written, as in '%d/%m/%Y %H:%M'
    #[arg(long, value_name = "STRFTIME")]
    time_format: Option<String>,
    /// The zone of times that have no offset, as in Europe/Berlin [default: UTC]
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    time_zone: Option<String>,
    /// What separates the columns: one character, or "tab"
    #[arg(long, value_name = "C")]
    delimiter: Option<String>,
    /// The text's encoding, as in windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The sheet of a workbook, or the file in a zip archive; several are read as one log
    #[arg(long, value_name = "NAME")]
    sheet: Vec<String>,
    /// How lifecycle transitions, such as start and complete, are read
    #[arg(long, value_name = "MODE", value_enum, default_value_t)]
    lifecycle: Lifecycle,
    /// The table has one row for each case, and one time column for each activity
    #[arg(long, conflicts_with_all = ["activity", "time", "start", "time_of_day", "start_time_of_day", "transition"])]
    wide: bool,
    /// A time column of a wide table that is no activity, such as a due date; it can be repeated
    #[arg(long, value_name = "COL", requires = "wide")]
    attribute: Vec<String>,
    /// A file or a folder with more events of the same log; it can be repeated
    #[arg(long, value_name = "FILE")]
    append: Vec<PathBuf>,
    /// A table with one row for each case, whose columns become attributes of the cases
    #[arg(long, value_name = "FILE")]
    case_table: Option<PathBuf>,
    /// Read an object-centric log as an ordinary one, whose cases are the objects of this type
    #[arg(long, value_name = "TYPE")]
    flatten: Option<String>,
    /// Apply the remedy that a warning names; it can be repeated
    #[arg(long, value_name = "REMEDY", value_enum, value_delimiter = ',')]
    fix: Vec<Remedy>,
}

impl ImportArguments {
    pub(super) fn to_options(&self) -> ImportOptions {
        ImportOptions {
            case: self.case.first().cloned(),
            more_case: self.case.iter().skip(1).cloned().collect(),
            activity: self.activity.clone(),
            time: self.time.clone(),
            start: self.start.clone(),
            transition: self.transition.clone(),
            resource: self.resource.clone(),
            tie_break: self.tie_break.clone(),
            time_format: self.time_format.clone(),
            time_zone: self.time_zone.clone(),
            delimiter: self.delimiter.clone(),
            encoding: self.encoding.clone(),
            sheet: self.sheet.first().cloned(),
            more_sheets: self.sheet.iter().skip(1).cloned().collect(),
            time_of_day: self.time_of_day.clone(),
            start_time_of_day: self.start_time_of_day.clone(),
            wide: self.wide,
            attributes: self.attribute.clone(),
            append: self.append.clone(),
            case_table: self.case_table.clone(),
            remedies: self.fix.iter().copied().collect(),
            lifecycle: self.lifecycle,
            flatten: self.flatten.clone(),
        }
    }
}
