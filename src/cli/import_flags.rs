//! The flags that say how to read a file.

use clap::Args;

use crate::formats::ImportOptions;
use crate::log::Lifecycle;

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Reading (what is not given is guessed)")]
pub(super) struct ImportArguments {
    /// The column that holds the case id
    #[arg(long, value_name = "COL")]
    case: Option<String>,
    /// The column, XES attribute or classifier that names the activity; several are joined with +
    #[arg(long, value_name = "COL")]
    activity: Vec<String>,
    /// The column or attribute that holds the time (the end, if there is a start); "" for none
    #[arg(long, value_name = "COL")]
    time: Option<String>,
    /// The column or attribute that holds the start time; "" for none
    #[arg(long, value_name = "COL")]
    start: Option<String>,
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
    /// The sheet of a workbook, or the file in a zip archive
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// How lifecycle transitions, such as start and complete, are read
    #[arg(long, value_name = "MODE", value_enum, default_value_t)]
    lifecycle: Lifecycle,
}

impl ImportArguments {
    pub(super) fn to_options(&self) -> ImportOptions {
        ImportOptions {
            case: self.case.clone(),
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
            sheet: self.sheet.clone(),
            lifecycle: self.lifecycle,
        }
    }
}
