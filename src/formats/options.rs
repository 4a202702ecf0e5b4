//! The options that say how to read a file.

use std::path::PathBuf;

use encoding_rs::Encoding;
use jiff::tz::TimeZone;
use serde::{Deserialize, Serialize};

use super::ReadError;
use crate::log::{Lifecycle, Remedies};
use crate::support::human::{nearest, quoted};

/// The user's choices for reading a file. The importer guesses every option that is `None`, and an
/// empty name for a role says that no column has that role.
///
/// Workspaces and the window's settings hold this value, so its saved field names never change.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct ImportOptions {
    /// The column that holds the case id.
    pub(crate) case: Option<String>,
    /// The column, XES attribute or classifier that names the activity; several are joined with +.
    pub(crate) activity: Vec<String>,
    /// The column or attribute that holds the time (the end, if there is a start); "" for none.
    pub(crate) time: Option<String>,
    /// The column or attribute that holds the start time; "" for none.
    pub(crate) start: Option<String>,
    /// The column or attribute that holds the lifecycle transition; "" for none.
    pub(crate) transition: Option<String>,
    /// The column or attribute that names the resource.
    pub(crate) resource: Option<String>,
    /// The column or attribute that orders events with equal times.
    pub(crate) tie_break: Option<String>,
    /// How times are written, as in '%d/%m/%Y %H:%M'.
    pub(crate) time_format: Option<String>,
    /// The zone of times that have no offset, as in Europe/Berlin [default: UTC].
    pub(crate) time_zone: Option<String>,
    /// What separates the columns: one character, or "tab".
    pub(crate) delimiter: Option<String>,
    /// The text's encoding, as in windows-1252.
    pub(crate) encoding: Option<String>,
    /// The sheet of a workbook, or the file in a zip archive.
    pub(crate) sheet: Option<String>,
    /// How lifecycle transitions are read.
    pub(crate) lifecycle: Lifecycle,

    // The fields below are saved only where they are used, so that an earlier release can still
    // open work that needs none of them.
    /// Further columns of the case id.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) more_case: Vec<String>,
    /// The column with the time of day of the dates in `time`; "" for none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) time_of_day: Option<String>,
    /// The column with the time of day of the dates in `start`, or else in `time`; "" for none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) start_time_of_day: Option<String>,
    /// Whether the table has one row for each case, and one time column for each activity.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) wide: bool,
    /// The columns of a wide table that hold times, but are no activities.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) attributes: Vec<String>,
    /// Further sheets, or files in a zip archive, with more events.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) more_sheets: Vec<String>,
    /// Further files or folders with more events.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) append: Vec<PathBuf>,
    /// A table with one row for each case, whose columns become attributes of the cases.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) case_table: Option<PathBuf>,
    #[serde(skip_serializing_if = "Remedies::is_empty")]
    pub(crate) remedies: Remedies,
    /// The type whose objects become the cases of an object-centric log. Other logs ignore it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) flatten: Option<String>,
}

impl ImportOptions {
    /// Returns the paths of the other files that the options name.
    pub(crate) fn other_files(&self) -> impl Iterator<Item = &PathBuf> {
        self.append.iter().chain(&self.case_table)
    }

    pub(crate) fn other_files_mut(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        self.append.iter_mut().chain(&mut self.case_table)
    }

    /// Returns the options that also suit another file with the same header.
    pub(crate) fn without_other_files(self) -> Self {
        Self {
            append: Vec::new(),
            case_table: None,
            ..self
        }
    }

    /// Returns the options with every role left to be guessed.
    pub(crate) fn without_roles(self) -> Self {
        Self {
            case: None,
            more_case: Vec::new(),
            activity: Vec::new(),
            time: None,
            time_of_day: None,
            start: None,
            start_time_of_day: None,
            transition: None,
            resource: None,
            tie_break: None,
            attributes: Vec::new(),
            ..self
        }
    }

    pub(crate) fn sheets(&self) -> Vec<String> {
        self.sheet
            .iter()
            .chain(&self.more_sheets)
            .cloned()
            .collect()
    }

    /// Returns the columns of the case id, as far as the options name them.
    pub(crate) fn case_columns(&self) -> Vec<String> {
        let names = self.case.iter().chain(&self.more_case);
        names.filter(|name| !name.is_empty()).cloned().collect()
    }

    pub(crate) fn set_case_columns(&mut self, names: Vec<String>) {
        let mut names = names.into_iter();
        self.case = Some(names.next().unwrap_or_default());
        self.more_case = names.collect();
    }

    /// An unknown zone gives UTC here, because the import itself reports it as an error.
    pub(crate) fn zone_or_utc(&self) -> TimeZone {
        self.zone().ok().flatten().unwrap_or(TimeZone::UTC)
    }

    pub(super) fn zone(&self) -> Result<Option<TimeZone>, ReadError> {
        let Some(name) = self.time_zone.as_deref().map(str::trim) else {
            return Ok(None);
        };
        let zone = jiff::fmt::temporal::DateTimeParser::new()
            .parse_time_zone(name)
            .ok();
        zone.filter(|zone| !zone.is_unknown())
            .map(Some)
            .ok_or_else(|| {
                let names: Vec<String> = jiff::tz::db()
                    .available()
                    .map(|name| name.to_string())
                    .collect();
                let near = nearest(name, names.iter().map(String::as_str));
                let example = quoted(near.unwrap_or("Europe/Berlin"));
                ReadError::new(format!("the time zone {} is unknown", quoted(name)))
                    .with_option_help(
                        format!("pass --time-zone with a name such as {example}"),
                        &format!("Type a name such as {example}."),
                    )
            })
    }

    pub(super) fn delimiter(&self) -> Result<Option<u8>, ReadError> {
        match self.delimiter.as_deref().map(str::as_bytes) {
            None => Ok(None),
            Some(b"tab" | b"\\t") => Ok(Some(b'\t')),
            Some(&[byte]) if !b"\"\r\n".contains(&byte) => Ok(Some(byte)),
            Some(other) => Err(ReadError::new(format!(
                "{} can't separate columns",
                quoted(&String::from_utf8_lossy(other))
            ))
            .with_option_help(
                "pass --delimiter with one ASCII character, or tab",
                "Choose another delimiter.",
            )),
        }
    }

    pub(super) fn encoding(&self) -> Result<Option<&'static Encoding>, ReadError> {
        let Some(name) = &self.encoding else {
            return Ok(None);
        };
        // Python's spellings are taken as well as the web's.
        let lower = name.to_lowercase();
        let without_separators = lower.replace(['-', '_'], "");
        let labels = [
            lower.replace("-sig", ""),
            lower.replace('_', "-"),
            without_separators.clone(),
        ];
        let aliases = [
            ("cp932", "shift_jis"),
            ("cp936", "gbk"),
            ("cp949", "euc-kr"),
            ("cp950", "big5"),
            ("macroman", "mac"),
        ];
        let alias = aliases
            .into_iter()
            .find(|(alias, _)| *alias == without_separators)
            .map(|(_, label)| label);
        let mut labels = labels.iter().map(String::as_str).chain(alias);
        labels
            .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
            .map(Some)
            .ok_or_else(|| {
                ReadError::new(format!("the encoding {} is unknown", quoted(name))).with_option_help(
                    "pass --encoding with a name such as utf-8, utf-16, windows-1252 or shift_jis",
                    "Choose another encoding.",
                )
            })
    }
}
